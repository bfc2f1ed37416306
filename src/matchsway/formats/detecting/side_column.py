"""One form that served both sides, with a column that tells them apart."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.table import Table, cell
from matchsway.formats.detecting.glance import Glance, find_header
from matchsway.formats.layouts.reshaping import is_header
from matchsway.formats.layouts.sides import mark
from matchsway.formats.reading import Reading
from matchsway.formats.words.vocabulary import CHOICE, is_summary, ordinal, role, says

_WITHIN = 12  # columns that are tried


def splits(table: Table, reading: Reading) -> Iterator[tuple[Reading, bool]]:
    """By each column that has two values; and whether anything but their order says which side is which."""
    labelled = find_header(table, partial(is_header, side=None, reading=reading))
    for c in range(min(table.width, _WITHIN)):
        # A row that says "student" looks like a header, unless the next rows say so too.
        is_data = labelled is not None and table.column(c).count(cell(table.row(labelled), c)) > 2
        top = None if is_data else labelled
        cells = table.below(table.lone_cells if top is None else top).coded_column(c).compact()
        if len(cells.texts) > _WITHIN:
            continue
        groups = Coded.of(map(mark, cells.texts)).at(cells.code)
        first = int(top is not None or (groups.code == groups.code[0]).sum() == 1)
        columns = Glance(table, table.lone_cells if top is None else top, 1, None, reading)
        rows = columns.body if first else np.arange(len(columns.table))
        rows = rows[: len(rows) - is_summary(cells.text(-1))]
        words = groups.at(rows).in_order()
        if len(words.texts) != 2 or "" in words.texts or c in columns.roles or _is_choice(columns.label(c)):
            continue
        roles = [role(word) for word in words.texts]
        seats = [
            columns.table.coded_column(s).code[rows] > 0 for s in columns.seats + columns.given("capacity")
        ]
        with_seats = [any(filled[words.code == k].any() for filled in seats) for k in (0, 1)]
        left = int(
            roles[0] == "right" or roles[1] == "left"
            if roles[0] != roles[1]
            else with_seats[0] > with_seats[1]
        )
        is_told_apart = roles[0] != roles[1] or with_seats[0] != with_seats[1]
        if len(rows) == 2 and not is_told_apart:  # nearly every column of two rows has two values
            continue
        key = columns.label(c) if first and not columns.label(c).isdecimal() else str(table.column_number(c))
        split = reading.deciding("left", side_column=key, marked=words.texts[left])
        yield split.deciding("right", marked=words.texts[1 - left]), is_told_apart


def _is_choice(header: str) -> bool:
    return ordinal(header) is not None or says(CHOICE, header)
