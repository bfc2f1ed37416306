"""Excel and OpenDocument workbooks."""

from __future__ import annotations

import io
import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from matchsway.formats import limits
from matchsway.formats.asking import fault, roles, unsettled
from matchsway.formats.containers.frames import as_text
from matchsway.formats.containers.number_formats import as_shown
from matchsway.formats.containers.survey import Survey, SurveyedSheet
from matchsway.formats.containers.table import Table, cell, clean, place
from matchsway.formats.reading import Log, Reading
from matchsway.support.errors import InputError

ZIP = b"PK\x03\x04"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"

_TOTALS = ("total", "sum", "average", "mean")


def read_sheets(data: bytes, source: str, reading: Reading) -> dict[str, Callable[[Reading], Table]]:
    """The visible sheets that are not empty. Each is cleaned, and its repairs counted, only if it is used."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    if data.startswith(OLD_EXCEL):
        raise fault("old-excel", source)
    try:
        survey = Survey(data, source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(survey.compact()))
        names = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        sheets = {
            x: book.get_sheet_by_name(x, load_merged_cells=False).to_python(skip_empty_area=False)
            for x in names
        }
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic in the reader's Rust core is no Exception
        raise fault("unreadable-workbook", source, error=error) from None
    for sheet in book.sheets_metadata:
        if sheet.name not in sheets:
            reading.assign(source, "sheet", "", None, "hidden, not used", sheet.name)
    return {
        name: _once(partial(_table, f"{source}, sheet {name}", rows, survey.sheet(name), survey.stale))
        for name, rows in sheets.items()
        if any(value != "" for row in rows for value in row)
    }


def _once(read: Callable[[Reading], Table]) -> Callable[[Reading], Table]:
    """Detection looks at a sheet before it is read, which need not clean it twice."""
    done: list[tuple[Table, Log]] = []

    def again(reading: Reading) -> Table:
        if not done:
            done.append((read(trial := reading.trial()), trial.log))
        reading.absorb(done[0][1])
        return done[0][0]

    return again


def _table(
    source: str, values: list[list[Any]], sheet: SurveyedSheet, stale: bool, reading: Reading
) -> Table:
    rows = [[*map(as_text, row)] for row in values]
    numbers = sheet.row_numbers() if sheet.gaps else range(1, len(rows) + 1)
    by_number = dict(zip(numbers, rows, strict=False))
    tops: dict[int, list[str]] = {}
    for doubt, row, column in sheet.doubts:
        where = place(source, row, column)
        if doubt == "error":
            reading.repair("formula-error", where)
        elif doubt == "no value" or stale:
            if column not in tops:
                tops[column] = [text for top in rows[:12] if (text := cell(top, column - 1).strip())]
            label = next(filter(None, by_number.get(row, ())), "")
            _check_formula(where, [*tops[column], str(column)], label, reading)
    for first, count in sheet.gaps:
        last = by_number.get(first + count, [])
        if sum(map(bool, last)) == 1 and not any(by_number.get(first + count + 1, ())):
            reading.skip("stray-cell", source, f"row {first + count}")
            last.clear()
    _spread_merged(source, by_number, sheet, reading)
    shown = _shown(dict(zip(numbers, values, strict=False)), sheet)
    return replace(clean(source, rows, reading, np.array(numbers)), shown=shown)


def _shown(values: dict[int, list[Any]], sheet: SurveyedSheet) -> dict[tuple[int, int], str]:
    found = {}
    for row, column, code in sheet.formatted:
        for value in values.get(row, [])[column - 1 : column]:
            if type(value) in (int, float) and math.isfinite(value) and (text := as_shown(value, code)):
                found[row, column] = text
    return found


def _spread_merged(source: str, rows: dict[int, list[str]], sheet: SurveyedSheet, reading: Reading) -> None:
    """A merged cell shows its value wherever it reaches. One that is alone in its row is a title."""
    numbers, spread = sorted(rows), 0
    for top, left, bottom, right in sheet.merged:
        text = cell(rows.get(top, ()), left - 1)
        if not text or sum(map(bool, rows[top])) == 1:
            continue
        for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
            row = rows[number]
            row[left - 1 : right] = [text] * len(row[left - 1 : right])
            spread += len(row[left - 1 : right])
        limits.within(spread, limits.CELLS, source, "merged cells")
        reading.repair("merged-cell", place(source, top, left))


def _check_formula(where: str, headers: list[str], label: str, reading: Reading) -> None:
    """One that was never calculated may stand among the totals, or in a column that is ignored."""
    for header in headers:
        if reading.told(header, None) == "ignore":
            return reading.heed_column(header)
    if not any(text.lower().rstrip(": s") in _TOTALS for text in (*headers[:2], label)):
        raise unsettled("uncalculated", where, roles(headers[0], ["ignore"]))
    reading.repair("uncalculated-total", where)
