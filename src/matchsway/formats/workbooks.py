"""Excel and OpenDocument workbooks."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from matchsway.errors import InputError
from matchsway.formats import limits
from matchsway.formats.frames import as_text
from matchsway.formats.reading import Reading
from matchsway.formats.table import Table, clean, place

ZIP = b"PK\x03\x04"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read_sheets(data: bytes, source: str, reading: Reading) -> dict[str, Callable[[], Table]]:
    """The visible sheets that are not empty. Each is cleaned, and its repairs counted, only if it is used."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    if data.startswith(OLD_EXCEL):
        raise InputError(f"{source}: an old or password-protected Excel file; save it as .xlsx or .csv")
    try:
        if errors := _measure(data, source):  # the reader gives them as empty cells
            reading.repair("a formula error such as #REF!", "read as blank", errors[0], len(errors))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the reader's Rust core is no Exception
        raise InputError(f"{source}: not a readable .xlsx or .ods workbook ({error})") from None

    def table(name: str) -> Callable[[], Table]:
        return lambda: clean(
            f"{source}, sheet {name}", ([*map(as_text, row)] for row in sheets[name]), reading
        )

    return {
        name: table(name)
        for name, rows in sheets.items()
        if any(value != "" for row in rows for value in row)
    }


def _measure(data: bytes, source: str) -> list[str]:
    """The reader unpacks everything and lays out each sheet's whole area, so both are measured first.

    Returns the places of the cells that hold a formula's error.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        limits.within(sum(part.file_size for part in parts), limits.UNPACKED_BYTES, source, "bytes unpacked")
        area = _Area(source)
        for part in parts:
            # Reading a part to its end also shows that it is no larger than it claims.
            with archive.open(part) as file:
                if part.filename.lower().endswith(".bin") and "sheet" in part.filename.lower():
                    raise InputError(f"{source}: a binary workbook; save it as .xlsx or .csv")
                parser = expat.ParserCreate()
                parser.StartElementHandler = area.see
                piece = file.read(1 << 20)
                is_xml = not part.filename.endswith(".vml") and piece.lstrip(
                    b"\xef\xbb\xbf \r\n\t"
                ).startswith(b"<")
                while piece:
                    if is_xml:
                        parser.Parse(piece)
                    piece = file.read(1 << 20)
    return area.errors


class _Area:
    """Follows the cell positions in sheet XML of either format."""

    def __init__(self, source: str) -> None:
        self._source = source
        self.errors: list[str] = []
        self._earlier = self._row = self._column = self._height = self._width = 0

    def see(self, tag: str, attributes: dict[str, Any]) -> None:
        tag = tag.rpartition(":")[2]
        filled = tag in ("v", "is")
        if tag in ("sheetData", "table"):
            self._earlier += self._height * self._width
            self._row = self._height = self._width = 0
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif tag == "table-row":
            self._row, self._column = self._row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table-cell", "covered-table-cell"):
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            filled = any(name.startswith("office:") or name == "table:formula" for name in attributes)
        elif tag == "c":
            self._column += 1
            if found := re.fullmatch(r"([A-Z]+)(\d+)", attributes.get("r", "").upper()):
                self._row = int(found[2])
                self._column = sum((ord(letter) - 64) * 26**i for i, letter in enumerate(found[1][::-1][:9]))
        if (tag == "c" and attributes.get("t") == "e") or attributes.get("calcext:value-type") == "error":
            self.errors.append(place(self._source, self._row, self._column))
        if filled:
            self._height, self._width = max(self._height, self._row), max(self._width, self._column)
            limits.within(self._earlier + self._height * self._width, limits.CELLS, self._source, "cells")
