"""A table as the user, or the form that it came from, says it is: its header, and the rows to skip."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from matchsway.formats import exports
from matchsway.formats.containers.table import Table
from matchsway.formats.layouts.reshaping import (
    with_partners_joined,
    with_ranges_apart,
    with_sections_as_columns,
)
from matchsway.formats.reading import Reading
from matchsway.market.names import Side
from matchsway.support.errors import InputError
from matchsway.support.integers import Flags

ROW_NUMBER = "Row ID"  # the header of the names that are given to rows without any


def as_stated(table: Table, side: Side, reading: Reading) -> Table:
    table = exports.recognise(table, side, reading)
    header, skipped = reading.option("header", side), reading.option("skip_rows", side)
    if header or skipped:
        gone = _listed(table, skipped)
        if header and header != "none":
            if int(header) not in table.row_numbers[~gone]:
                raise InputError(f"{table.source}: --header names row {header}, which is empty or skipped")
            gone |= table.row_numbers < int(header)
        if gone.all():
            raise InputError(f"{table.source}: --skip-rows leaves no row")
        for row in table.row_numbers[gone].tolist():
            reading.assign(table.source, f"row {row}", "", None, "skipped")
        headed = header != "none" if header else None
        table = replace(table.only(~gone), headed=headed, whole_rows=skipped == "none")
    for reshaped in (with_sections_as_columns, with_partners_joined, with_ranges_apart):
        table = reshaped(table, side, reading)
    if reading.option("name_column", side) == "none" and "none" not in table.top_rows[0]:
        table = _numbered(table, side, reading)
    return table


def _listed(table: Table, rows: str | None) -> Flags:
    listed = np.zeros(len(table), dtype=np.bool_)
    for part in () if rows in (None, "none") else str(rows).split():
        first, _, last = part.partition("-")
        listed |= (table.row_numbers >= int(first)) & (table.row_numbers <= int(last or first))
    return listed


def _numbered(table: Table, side: Side, reading: Reading) -> Table:
    """Each row is called by its number in the file. Unless stated otherwise, the first is the header."""
    names = [f"Row {row}" for row in table.row_numbers.tolist()]
    if table.headed is False:
        reading.presume(side, {str(table.column_number(table.width)): "name"})
        return table.with_column(table.width, names)
    reading.presume(side, {ROW_NUMBER: "name"})
    return replace(table.with_column(table.width, [ROW_NUMBER, *names[1:]]), headed=True)
