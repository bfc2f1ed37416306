"""What people write in one place for several rows or columns is spelt out."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from matchsway.formats.containers.table import SAMPLE, Table
from matchsway.formats.reading import Reading
from matchsway.formats.rules.headers import limit_named
from matchsway.formats.schema.schema import Holder
from matchsway.formats.words.numbers import limits_in
from matchsway.formats.words.vocabulary import (
    CAPACITY,
    CHOICE,
    HEADCOUNT,
    LABEL,
    MINIMUM,
    SIZE,
    is_lasting,
    ordinal,
    says,
    says_only,
)

HEADER_WITHIN = 12  # rows from the top
MINIMUMS = "Minimum"  # the header of the column that is added for the lower ends of ranges
_HEADING = re.compile(
    r"([^\W\d]+)\s+(?:\d\w{0,3}|[A-Z]{1,2}\d{0,2}):?"  # Class 7A
    r"|\d{1,2} ?[A-Za-z]:?"  # 7A
    r"|[^\W\d][\w ]{0,30}:"  # Late entries:
)
_UNNAMED = "Section"  # the column for headings that do not say what they are


def is_header(row: Sequence[str], side: Holder | None, reading: Reading) -> bool:
    """Names can hold header words too, as in "Project 7", but seldom make a row of nothing else."""
    filled = [text for text in row if text]
    numbered = [text for text in filled if ordinal(text) is not None]
    plain = [text for text in filled if not re.search(r"\d", text)]
    return len(filled) > 1 and (
        any(ordinal(text) in (0, 1) and says(CHOICE, text) for text in numbered)
        or {1, 2} <= set(map(ordinal, numbered))
        or any(says(CHOICE, text) for text in plain)
        or any(all(says(LABEL, word) or says(CAPACITY, word) for word in text.split()) for text in plain)
        or any(reading.told(text, side) for text in filled if not text.isdigit())
    )


def with_sections_as_columns(table: Table, side: Holder, reading: Reading) -> Table:
    """Rows such as "Class 7A" head those below them. They are nobody, but they tell namesakes apart."""
    lone = np.diff(table.start) == 1
    if table.whole_rows or table.headed is False or lone.all():
        return table
    firsts, top = table.cells.at(table.start[:-1]), int(np.argmax(~lone))
    headings = {r: firsts.text(r) for r in np.flatnonzero(lone).tolist() if _kind(firsts.text(r))}
    between = [text for r, text in headings.items() if r > top]
    if not between or not (len(headings) > 1 or between[0].endswith(":")):
        return table
    if firsts.at(~lone).each(_kind).any():  # the classes are what is matched, and these have no lists
        return table
    for row in headings:
        reading.skip("heading", table.source, table.spot(row))
    is_top = np.append(np.zeros(top, dtype=np.bool_), table.below(top).like_first_row())
    header = table.row(top)
    if min(headings) > top or is_top.sum() > 1 or is_header(header, side, reading):
        for kind in dict.fromkeys(kind for text in headings.values() if (kind := _kind(text)) not in header):
            sections = _filled_down(
                {r: text for r, text in headings.items() if _kind(text) == kind}, len(table)
            )
            texts = [kind if heads else text for heads, text in zip(is_top.tolist(), sections, strict=True)]
            table = table.adding(texts, kind)
    return table.only(~np.isin(np.arange(len(table)), list(headings)))


def _kind(text: str) -> str:
    """The header of the column for such headings, or nothing if it is none.

    >>> [_kind(text) for text in ("Year 7", "7A", "Late entries:", "Ana B")]
    ['Year', 'Section', 'Section', '']
    """
    found = _HEADING.fullmatch(text)
    if found is None or found[1] is None:
        return _UNNAMED if found else ""
    return found[1] if is_lasting(found[1]) else ""


def _filled_down(headings: dict[int, str], rows: int) -> list[str]:
    texts = [""]
    for r in range(rows):
        texts.append(headings[r].rstrip(":") if r in headings else texts[-1])
    return texts[1:]


def with_corner(table: Table, reading: Reading) -> Table:
    """For a header that is one cell short, as R writes it."""
    top = table.lone_cells
    reading.repair("no-corner", table.place(top))
    across = table.across + (table.down == top)
    return replace(table, across=across, column_numbers=np.arange(1, across.max() + 2))


def with_ranges_apart(table: Table, side: Holder, reading: Reading) -> Table:
    """A size such as 2-4 is a capacity of 4 and, in a further column, a minimum of 2."""
    top = table.lone_cells
    if side == "left" or table.headed is False or top >= min(len(table), HEADER_WITHIN):
        return table
    header = table.below(top).top_rows[0]
    for c in (c for c in range(len(header)) if _may_hold_sizes(header, c, reading.told(header[c], side))):
        cells = table.column(c)
        ranges = {r: ends for r in range(top + 1, len(cells)) if (ends := limits_in(cells[r]))}
        if not ranges:
            continue
        reading.repair(
            "range",
            table.place(min(ranges), c),
            len(ranges),
        )
        minimums = [""] * len(cells)
        minimums[top] = MINIMUMS
        for r, ends in ranges.items():
            minimums[r], cells[r] = ends
        return table.with_column(c, cells).adding(minimums, MINIMUMS)
    return table


def _may_hold_sizes(header: list[str], column: int, told: str | None) -> bool:
    """Beside a column of its own for either end, a range is only a remark."""
    title, others = header[column], header[:column] + header[column + 1 : SAMPLE]
    sized = (says(CAPACITY, title) or says(SIZE, title)) and says_only(
        title, CAPACITY, MINIMUM, HEADCOUNT, SIZE
    )
    if told not in (None, "capacity") or not (told or sized):
        return False
    if any(limit_named(text) == "minimum" for text in others):
        return False
    return bool(told) or not any(says(CAPACITY, text) for text in others)
