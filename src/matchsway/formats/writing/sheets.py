"""Tables as a CSV file or a workbook, in which all text stays text."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from matchsway.formats.containers.formulas import guarded
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

_NARROWEST, _WIDEST, _MEASURED = 8, 70, 200  # letters of a column, and the rows that decide it
_LONGEST, _CUT = 32_767, " [cut]"  # Excel's limit on the text in a cell


class Sheet(NamedTuple):
    name: str
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]  # of text and numbers


def beginning(text: str, most: int) -> str:
    """As much of it as Excel counts as so many characters. An emoji counts twice.

    >>> beginning("a\N{BALLOON}b", 2)
    'a'
    """
    if 2 * len(text) <= most:
        return text
    units = text.encode("utf-16-le", "backslashreplace")
    return text if len(units) <= 2 * most else units[: 2 * most].decode("utf-16-le", "ignore")


def fitted(sheet: Sheet, tell: Callable[[int, str, int], None]) -> Sheet:
    """With all text cut that is too long for a workbook. `tell` hears of its row, header and length."""
    rows = list(sheet.rows)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if isinstance(cell, str) and 2 * len(cell) > _LONGEST and beginning(cell, _LONGEST) != cell:
                rows[r] = [*rows[r][:c], beginning(cell, _LONGEST - len(_CUT)) + _CUT, *rows[r][c + 1 :]]
                tell(r, sheet.headers[c], len(cell))
    return sheet._replace(rows=rows)


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    cells = ([guarded(x) if isinstance(x, str) else x for x in row] for row in rows)
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(cells)
    return ("" if text.getvalue().isascii() else "\ufeff") + text.getvalue()  # Excel needs the mark


def workbook(sheets: Iterable[Sheet]) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        # The text format keeps a leading zero even when the cell is edited.
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for name, headers, rows in sheets:
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for c, column in enumerate(zip(headers, *rows[:_MEASURED], strict=False)):
                sheet.set_column(c, c, min(max(_NARROWEST, *(len(str(x)) + 2 for x in column)), _WIDEST))
            for r, cells in enumerate([headers, *rows]):
                for c, cell in enumerate(cells):
                    if cell != "" and _write(sheet, r, c, cell, text if r else bold):
                        where = f"sheet {quoted(name)}, row {r + 1:,}, column {quoted(headers[c])}"
                        raise InputError(f"{where}: {quoted(cell)} does not fit in a workbook; use CSV")
    return file.getvalue()


def _write(sheet: Any, r: int, c: int, cell: object, style: Any) -> Any:
    """Not 0 if it was cut or left out."""
    if not isinstance(cell, str):
        return sheet.write_number(r, c, cell)
    text = cell.encode(errors="backslashreplace").decode()
    if text.startswith("<r>"):  # XlsxWriter would take it for markup of its own
        return sheet.write_rich_string(r, c, text[:1], style, text[1:])
    if len(text) > 255:  # Excel shows a longer one as ### if its cell is formatted as text
        return sheet.write_string(r, c, text)
    return sheet.write_string(r, c, text, style)
