"""A pass over a workbook's XML, before the reader lays out each sheet's whole area.

It measures the sheets, finds long runs of empty rows, and notes merged cells, doubtful formulas and the
numbers whose formats matter.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from bisect import bisect_right
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, Literal
from xml.parsers import expat

from matchsway.formats import limits
from matchsway.formats.asking import fault
from matchsway.formats.containers.number_formats import NumberFormats

Doubt = Literal["error", "no value", "zero"]

_CELLS = ("c", "table-cell", "covered-table-cell")
_WAYS = ("rows", "columns")
_STYLES = "xl/styles.xml"  # it is followed first, since the cells refer to it
_GAP = 1000  # empty rows, of which a longer run is taken out
_XLSX_ROW = re.compile(rb"""(<(?:\w+:)?(?:row|c)\s(?:[^<>]*?\s)?r=["'][A-Za-z]*)(\d+)""")
_ODS_REPEAT = re.compile(rb"""(table:number-rows-repeated=["'])(\d+)""")


@dataclass
class SurveyedSheet:
    part: str
    name: str | None = None
    height: int = 0
    width: int = 0
    gaps: list[tuple[int, int]] = field(default_factory=list)  # the first row and the count of each
    doubts: list[tuple[Doubt, int, int]] = field(default_factory=list)  # with the row and column
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # top, left, bottom, right
    formatted: list[tuple[int, int, str]] = field(default_factory=list)  # the row, column and format
    taken: int = 0

    @property
    def area(self) -> int:
        return (self.height - self.taken) * self.width

    def take_out(self, first: int, count: int) -> None:
        self.gaps.append((first, count))
        self.taken += count

    def row_numbers(self) -> list[int]:
        """Of the rows that stay."""
        firsts = [1, *(first + count for first, count in self.gaps)]
        stops = [*(first for first, _ in self.gaps), self.height + 1]
        return [row for first, stop in zip(firsts, stops, strict=True) for row in range(first, stop)]


def _spot(reference: str) -> tuple[int, int] | None:
    """
    >>> _spot("AB3")
    (3, 28)
    """
    if found := re.fullmatch(r"([A-Z]+)(\d+)", reference.upper()):
        return int(found[2]), sum((ord(letter) - 64) * 26**i for i, letter in enumerate(found[1][::-1][:9]))
    return None


class Survey:
    """Follows the cell positions in sheet XML of either format."""

    def __init__(self, data: bytes, source: str) -> None:
        self._data, self._source = data, source
        self._sheets = [SurveyedSheet("")]
        self._names: dict[str, str] = {}  # of the sheets, by the id of their relationship
        self._targets: dict[str, str] = {}
        self._repeats: list[bool] = []  # per repeated row of OpenDocument: it is taken out
        self._empty_run: tuple[int, int, int] | None = None  # its first row, count and repeat
        self._pending: list[tuple[int, int, int]] = []  # empty runs, which count once a cell follows
        self._earlier = self._row = self._column = 0
        self._numbered = False  # the row says which it is, so it can be moved
        self._formats = NumberFormats()
        formulas = _Formulas(self)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = sorted(archive.infolist(), key=lambda part: not part.filename.endswith(_STYLES))
            limits.within(
                sum(part.file_size for part in parts), limits.UNPACKED_BYTES, source, "bytes unpacked"
            )
            for part in parts:
                self._follow(archive, part, formulas)
        self.stale = formulas.stale and not formulas.calculated

    def _follow(self, archive: zipfile.ZipFile, part: zipfile.ZipInfo, formulas: _Formulas) -> None:
        self._part = part.filename
        if self._part.lower().endswith(".bin") and "sheet" in self._part.lower():
            raise fault("binary-workbook", self._source)
        parser = expat.ParserCreate()
        formulas.follow(parser)
        # Reading a part to its end also shows that it is no larger than it claims.
        with archive.open(part) as file:
            piece = file.read(1 << 20)
            is_xml = not self._part.endswith(".vml") and piece.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<")
            while piece:
                if is_xml:
                    parser.Parse(piece)
                piece = file.read(1 << 20)

    def see(self, tag: str, attributes: dict[str, Any]) -> None:
        if tag == "c":
            self._column += 1
            self._row, self._column = _spot(attributes.get("r", "")) or (self._row, self._column)
            if code := self._formats.of_style.get(attributes.get("s", "")):
                self._sheets[-1].formatted.append((self._row, self._column, code))
        elif tag == "mergeCell":
            first, last = map(_spot, attributes.get("ref", "").partition(":")[::2])
            self._sheets[-1].merged += [(*first, *last)] if first and last else []
        elif tag in ("v", "is"):
            self._fill()
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            self._numbered = "r" in attributes
        elif tag == "table-row":
            self._next_ods_row(attributes.get("table:number-rows-repeated"))
        elif tag in ("table-cell", "covered-table-cell"):
            self._next_ods_cell(attributes)
        else:
            self._see_outside_cells(tag, attributes)

    def _see_outside_cells(self, tag: str, attributes: dict[str, Any]) -> None:
        if self._part.endswith(_STYLES):
            self._formats.see(tag, attributes)
        elif tag == "sheetData" or (tag == "table" and "table:name" in attributes):
            self._earlier += self._sheets[-1].area
            self._sheets.append(SurveyedSheet(self._part, attributes.get("table:name")))
            self._row, self._empty_run, self._pending, self._numbered = 0, None, [], False
        elif tag == "sheet":
            self._names |= {
                value: attributes.get("name", "") for key, value in attributes.items() if key.endswith(":id")
            }
        elif tag == "Relationship" and self._part.endswith("workbook.xml.rels"):
            self._targets[posixpath.basename(attributes.get("Target", ""))] = attributes.get("Id", "")

    def _next_ods_cell(self, attributes: dict[str, Any]) -> None:
        self._column += int(attributes.get("table:number-columns-repeated", 1))
        if any(name.startswith("office:") or name == "table:formula" for name in attributes):
            self._empty_run = None
            self._fill()
            down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) - 1 for way in _WAYS)
            if down or across:
                self._sheets[-1].merged.append(
                    (self._row, self._column, self._row + down, self._column + across)
                )

    def _next_ods_row(self, repeated: str | None) -> None:
        if self._empty_run:
            self._pending.append(self._empty_run)
        count = int(repeated or 1)
        self._empty_run = (self._row + 2, count - 1, len(self._repeats)) if count > _GAP else None
        if repeated is not None:
            self._repeats.append(False)
        self._row, self._column = self._row + count, 0

    def _fill(self) -> None:
        sheet = self._sheets[-1]
        if self._numbered and self._row > sheet.height + _GAP:
            sheet.take_out(sheet.height + 2, self._row - sheet.height - 2)
        while self._pending:
            first, count, repeat = self._pending.pop(0)
            sheet.take_out(first, count)
            self._repeats[repeat] = True
        sheet.height = max(sheet.height, self._row)
        sheet.width = max(sheet.width, self._column)
        limits.within(self._earlier + sheet.area, limits.CELLS, self._source, "cells")

    def note(self, doubt: Doubt) -> None:
        self._sheets[-1].doubts.append((doubt, self._row, self._column))

    def sheet(self, name: str) -> SurveyedSheet:
        for sheet in self._sheets[1:]:
            if name in (sheet.name, self._names.get(self._targets.get(posixpath.basename(sheet.part), ""))):
                return sheet
        return self._sheets[0]

    def compact(self) -> bytes:
        """The workbook without its long runs of empty rows."""
        sheets = {sheet.part: sheet for sheet in self._sheets if sheet.gaps}
        if not sheets:
            return self._data
        result = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(self._data)) as archive, zipfile.ZipFile(result, "w") as copy:
            for name in archive.namelist():
                xml = archive.read(name)
                copy.writestr(name, self._closed_up(xml, sheets[name]) if name in sheets else xml)
        return result.getvalue()

    def _closed_up(self, xml: bytes, sheet: SurveyedSheet) -> bytes:
        if sheet.name is not None:
            taken = iter(self._repeats)
            return _ODS_REPEAT.sub(lambda found: found[1] + b"1" if next(taken, False) else found[0], xml)
        firsts = [first for first, _ in sheet.gaps]
        above = [0, *accumulate(count for _, count in sheet.gaps)]

        def moved(found: re.Match[bytes]) -> bytes:
            gaps = bisect_right(firsts, row := int(found[2]))
            return found[1] + b"%d" % max(
                row - above[gaps], firsts[gaps - 1] - above[gaps - 1] - 1 if gaps else 0
            )

        return _XLSX_ROW.sub(moved, xml)


class _Formulas:
    """Checks the value stored with each formula. Libraries that write workbooks store none, or 0."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self.stale = False  # the workbook asks to be calculated when it is opened
        self.calculated = False  # some formula has a value other than 0
        self._tag = ("", "")
        self._cell: dict[str, Any] = {}
        self._text: str | None = None  # of the formula's value, if it has an element for one

    def follow(self, parser: expat.XMLParserType) -> None:
        self._parser = parser
        parser.StartElementHandler = self._start

    def _start(self, tag: str, attributes: dict[str, Any]) -> None:
        prefix, _, tag = tag.rpartition(":")
        previous, self._tag = self._tag, (prefix, tag)
        self._survey.see(tag, attributes)
        if tag in _CELLS:
            self._cell, self._text = attributes, None
            if attributes.get("t") == "e" or attributes.get("calcext:value-type") == "error":
                self._survey.note("error")
            elif "table:formula" in attributes:
                self._parser.EndElementHandler = self._end  # only here: it would slow every other cell
        elif tag == "f" and previous == (prefix, "c") and self._cell.get("t") != "e":  # rules have <f> too
            self._parser.EndElementHandler = self._end
        elif tag in ("v", "is", "p") and self._parser.EndElementHandler:
            self._text = self._text or ""
            self._parser.CharacterDataHandler = self._read
        elif tag == "calcPr":
            self.stale = attributes.get("fullCalcOnLoad") in ("1", "true")

    def _read(self, text: str) -> None:
        self._text = self._text or text.strip()

    def _end(self, tag: str) -> None:
        if (tag := tag.rpartition(":")[2]) not in _CELLS:
            return
        self._parser.EndElementHandler = self._parser.CharacterDataHandler = None
        cell, text = self._cell, self._text
        if tag == "c":
            stored = bool(text) or (text == "" and cell.get("t") in ("str", "inlineStr"))
        else:
            kind = cell.get("office:value-type")
            stored = any(name.startswith("office:") and name.endswith("value") for name in cell) or (
                text is not None if kind == "string" else kind is None and text == ""
            )
        if not stored:
            self._survey.note("no value")
        elif tag == "c" and text == "0":
            self._survey.note("zero")
        else:
            self.calculated = True
