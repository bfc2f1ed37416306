"""Moodle's Fair Allocation: for each option a number, the same in words, and whether it was allocated.

In every one of its strategies the highest number is best, and 0 or a blank is not acceptable.
"""

from __future__ import annotations

import numpy as np

from matchsway.formats.containers.table import Table
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Part


def _options(header: list[str]) -> list[int]:
    """The words after the dash depend on the language."""
    return [
        c
        for c, title in enumerate(header[:-2])
        if title
        and all(text.removeprefix(title).lstrip()[:2] == "- " != text[:2] for text in header[c + 1 : c + 3])
    ]


def fits(table: Table) -> bool:
    header = table.top_rows[0]
    options = _options(header)
    endings = {tuple(text[len(header[c]) :] for text in header[c + 1 : c + 3]) for c in options}
    return len(options) > 1 and len(endings) == 1 and options[0] > 0


def presumed(table: Table) -> Part:
    header = table.row(0)
    roles = {text: "ignore" for c in _options(header) for text in header[c + 1 : c + 3]}
    return Part(numbers="scores", layout="table", header=str(table.row_numbers[0]), columns=roles)


def tidied(table: Table, part: Part, reading: Reading) -> Table:
    if table.across[table.start[1]] < _options(table.row(0))[0]:
        return table
    # A row with no person in it lists the groups to which each option is restricted.
    reading.skip("moodle-groups", table.source, table.spot(1))
    return table.only(np.arange(len(table)) != 1)
