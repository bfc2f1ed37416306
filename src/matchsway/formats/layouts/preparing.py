"""A table as the schema says it is, before its columns are looked at: its shape, its header and its rows."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from matchsway.formats import exports
from matchsway.formats.asking import fault
from matchsway.formats.containers.table import Table, clean
from matchsway.formats.layouts.reshaping import (
    HEADER_WITHIN,
    with_corner,
    with_ranges_apart,
    with_sections_as_columns,
)
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import IDLE_ROLES, Holder, Part
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import only_says_capacity
from matchsway.support.integers import Flags

ROW_NUMBER = "Row ID"  # the header of the names that are given to rows without any


def prepared(table: Table, holder: Holder, reading: Reading) -> Table:
    part = reading.schema.part(holder)
    for option in ("layout", "header", "skip_rows", "name_column"):
        reading.heed(option)
    if part.spaced:
        words = map(str.split, table.column(0))
        table = replace(
            clean(table.source, words, reading.trial(), table.row_numbers), integers=table.integers
        )
    table = _without_skipped(exports.tidied(table, part, reading), holder, reading)
    table = with_ranges_apart(with_sections_as_columns(table, holder, reading), holder, reading)
    if part.cornerless:
        table = with_corner(table, reading)
    if part.name_column == "none" and "none" not in table.top_rows[0]:
        names = [f"Row {row}" for row in table.row_numbers.tolist()]  # unless stated, the first is the header
        headed = table.headed is not False
        table = replace(
            table.adding([ROW_NUMBER if headed else names[0], *names[1:]], ROW_NUMBER), headed=headed
        )
    return table


def header_row(table: Table, part: Part) -> int:
    """The row that the schema names, unless another has more of its headers: titles come and go."""
    named = np.flatnonzero(table.row_numbers == int(part.header or 0)).tolist()
    wanted = {key for key, (role, _) in part.roles.items() if role not in IDLE_ROLES and not key.isdecimal()}
    if not wanted or (named and wanted <= set(map(folded, table.row(named[0])))):
        return named[0] if named else table.lone_cells
    near = range(min(len(table), table.lone_cells + HEADER_WITHIN))
    return max([*named, *near], key=lambda row: len(wanted.intersection(map(folded, table.row(row)))))


def first_row_of_lists(table: Table, part: Part) -> int:
    """In a table with no header. Above it may be titles, and a line such as "Places, 2, 2, 1"."""
    top = table.lone_cells
    return top + (part.layout == "choices" and is_line_of_numbers(table, top))


def is_line_of_numbers(table: Table, row: int) -> bool:
    """One above lists of names. Numbers that count the choices are a header."""
    if row + 1 >= len(table):
        return False
    label, *rest = filter(None, table.row(row))
    numbers = [label, *rest] if label.isdecimal() else rest
    counting = any(rest == list(map(str, range(first, first + len(rest)))) for first in (0, 1))
    return (
        len(numbers) > 1
        and all(map(str.isdecimal, numbers))
        and (only_says_capacity(label) or not counting)
        and not any(text[:1].isdecimal() for below in table.top_rows[row + 1 :] for text in below[1:])
    )


def _without_skipped(table: Table, holder: Holder, reading: Reading) -> Table:
    """Without the rows that the user has set aside, and any above a header that was stated."""
    part = reading.schema.part(holder)
    header = None if part.titles else part.header
    if not (header or part.skip_rows or part.skipped):
        return table
    gone = _set_aside(table, holder, reading)
    if header and header != "none":
        first = int(table.row_numbers[header_row(table, part)]) if part.named("name") else int(header)
        if first not in table.row_numbers[~gone]:
            raise fault("header-is-gone", table.source, row=header)
        gone |= table.row_numbers < first
    if gone.all():
        raise fault("all-skipped", table.source)
    for row in table.row_numbers[gone].tolist():
        reading.assign(table.source, f"row {row}", "", None, "skipped")
    return replace(
        table.only(~gone), headed=header != "none" if header else None, whole_rows=part.skip_rows == "none"
    )


def _set_aside(table: Table, holder: Holder, reading: Reading) -> Flags:
    """Per row: it is skipped by its number or by its text. Either way the text is logged, for the schema."""
    part, gone = reading.schema.part(holder), np.zeros(len(table), dtype=np.bool_)
    for span in () if part.skip_rows in (None, "none") else str(part.skip_rows).split():
        first, _, last = span.partition("-")
        gone |= (table.row_numbers >= int(first)) & (table.row_numbers <= int(last or first))
    if not (gone.any() or part.skipped):
        return gone
    cells, start, seen = table.cells.listed(), table.start.tolist(), Counter[str]()
    logged = reading.log.skipped[holder] = {}
    for r in range(len(table)):
        seen[text := " | ".join(cells[start[r] : start[r + 1]])] += 1
        gone[r] |= seen[text] in part.skipped.get(text, ())
        if gone[r]:
            logged[int(table.row_numbers[r])] = text, seen[text]
    if absent := [text for text, which in part.skipped.items() if max(which, default=0) > seen[text]]:
        reading.note("skipped-row-absent", table.source, rows=absent)
    return gone
