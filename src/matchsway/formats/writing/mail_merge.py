"""A sheet laid out for Word's mail merge.

Word reads a workbook through a database driver. That sees only 255 columns, and cuts a column's text at 255
characters unless one of its first 8 rows has more. So long text is repeated in parts that are short enough.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from matchsway.formats.writing.sheets import Sheet, beginning
from matchsway.support.wording import listing, quoted

MOST = 255  # columns, and characters
_MOST_PARTS = 20  # of a column that a letter can do without; an essay would fill the sheet


class _MergeColumn(NamedTuple):
    header: str
    cells: Sequence[object]
    needed: bool


def parts_of(text: str) -> list[str]:
    """With a space between them they are the text, unless one word is too long for a part.

    >>> [len(part) for part in parts_of("word " * 100 + "end.")]
    [254, 249]
    """
    parts = []
    while len(head := beginning(text, MOST)) < len(text):
        space = text.rfind(" ", 1, len(head) + 1)
        parts.append(head if space < 0 else text[:space])
        text = text[len(head) if space < 0 else space + 1 :]
    return [*parts, text]


def for_mail_merge(sheet: Sheet, needed: Collection[str]) -> tuple[Sheet, list[str]]:
    """Also what whoever merges it should know. The `needed` columns are kept where Word sees them."""
    cells = zip(*sheet.rows, strict=True) if sheet.rows else [()] * len(sheet.headers)
    columns = [
        _MergeColumn(header, x, header in needed) for header, x in zip(sheet.headers, cells, strict=True)
    ]
    taken, notes = {header.casefold() for header in sheet.headers}, []
    for column in [
        x for x in columns if any(isinstance(y, str) and beginning(y, MOST) != y for y in x.cells)
    ]:
        parts = _in_parts(column, taken)
        cuts = f"Word's mail merge may cut {quoted(column.header)} at {MOST} characters."
        if len(parts) > _MOST_PARTS and not column.needed:
            notes.append(cuts)
            continue
        columns += parts
        first, last = quoted(parts[0].header), quoted(parts[-1].header)
        notes.append(f"{cuts} Use {first} to {last} there, with a space between them.")
    others = [x for x in columns if not x.needed]
    if unseen := {x.header: x for x in others[max(MOST - len(columns) + len(others), 0) :]}:
        columns = [*(x for x in columns if x.header not in unseen), *unseen.values()]
        notes.append(
            f"Word's mail merge sees only {MOST} columns, and so not {listing([*map(quoted, unseen)])}."
        )
    rows = [list(row) for row in zip(*(x.cells for x in columns), strict=True)]
    return Sheet(sheet.name, [x.header for x in columns], rows), notes


def _in_parts(column: _MergeColumn, taken: set[str]) -> list[_MergeColumn]:
    """`taken` are the headers so far, to which these are added."""
    split = [parts_of(str(cell)) for cell in column.cells]
    numbers, stem = range(max(map(len, split))), f"{column.header} part"
    while any(f"{stem} {k + 1}".casefold() in taken for k in numbers):
        stem += " no."
    taken.update(f"{stem} {k + 1}".casefold() for k in numbers)
    return [
        _MergeColumn(f"{stem} {k + 1}", [x[k] if k < len(x) else "" for x in split], column.needed)
        for k in numbers
    ]
