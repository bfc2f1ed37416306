"""Reads back the file of `--write-results`, which the organiser may have edited."""

from __future__ import annotations

import re
from collections.abc import Sequence

from matchsway.formats.asking import fault
from matchsway.formats.containers.sources import Book, Document
from matchsway.formats.containers.table import Table, cell
from matchsway.formats.layouts.records import Record
from matchsway.formats.layouts.reshaping import HEADER_WITHIN
from matchsway.formats.reading import Reading
from matchsway.formats.words.marks import is_refusal
from matchsway.market.tickets import DRAWN_FOR
from matchsway.support.wording import listing, quoted

RESULTS, BY_PLACE, ACCOUNT = "Results", "By place", "How it was made"  # sheets
SET_BY_HAND = "Places set by hand"
HELD = "Held by the organiser"
PERSON, PLACE, CHOICE_NUMBER, REASON = "Listed as", "Allocation", "Choice number", "Reason"
CHOICE_NUMBERS = "Choice numbers"  # where people have timetables
TICKET, PUBLISHED_BEFORE, PLACED = "Ticket", "Published before", "Placed"
_OWN_HEADERS = PERSON, PLACE, CHOICE_NUMBER, REASON, TICKET, DRAWN_FOR, PUBLISHED_BEFORE, HELD


class ResultsFile:
    def __init__(self, table: Table) -> None:
        """The `table` starts with its header."""
        self.table, self.header = table, _as_written(table.row(0))
        if PLACE not in self.header and CHOICE_NUMBERS in self.header:
            raise fault("results-with-several", table.place(0))
        if missing := [quoted(text) for text in (PERSON, PLACE) if text not in self.header]:
            raise fault(
                "results-header-missing", table.place(0), person=PERSON, place=PLACE, missing=listing(missing)
            )
        self.set_by_hand: dict[
            str, int
        ] = {}  # of a workbook: the capacities given beside the files, by label
        self._person, self._place = self.header.index(PERSON), self.header.index(PLACE)

    @classmethod
    def found_in(cls, document: Document, reading: Reading) -> ResultsFile | None:
        """It is known by some of its own headers, so that no other column is taken for one that is lost."""
        table = (
            document.sheet(RESULTS, reading)
            if isinstance(document, Book) and RESULTS in document.sheets
            else document
        )
        if not isinstance(table, Table):
            return None
        for top in range(min(len(table), HEADER_WITHIN)):
            header = set(_as_written(table.row(top)))
            if PERSON in header or {CHOICE_NUMBER, REASON} <= header:
                table.report_titles(top, reading)
                found = cls(table.below(top))
                if isinstance(document, Book) and BY_PLACE in document.sheets:
                    found._compare_with(document.sheet(BY_PLACE, reading.trial()), reading)
                if isinstance(document, Book):
                    found.set_by_hand = _set_by_hand(document, reading.trial())
                return found
        return None

    def column(self, header: str) -> dict[str, str]:
        """By the name as listed. It is empty if there is no such column."""
        if header not in self.header:
            return {}
        names, texts = (self.table.column(c, 1) for c in (self._person, self.header.index(header)))
        return dict(zip(names, texts, strict=True))

    def held(self) -> list[str]:
        """Those whose place the organiser set."""
        if HELD in self.header:
            return [name for name, text in self.column(HELD).items() if text and not is_refusal(text)]
        # A file of release e352a2b has this fact only as a sentence, which is part of its format.
        reasons = self.column(REASON).items()
        return [name for name, text in reasons if text.endswith("The organiser decided this.")]

    def pairs(self) -> list[Record]:
        table, records = self.table, list[Record]()
        names, places = table.column(self._person), table.column(self._place)
        for r in range(1, len(table)):
            at_name, at_place = table.place(r, self._person), table.place(r, self._place)
            if places[r] and not names[r]:
                raise fault("place-without-name", at_name, place=places[r], person=PERSON)
            records.append([(names[r], at_name), (places[r], at_place)])
        return records

    def _compare_with(self, by_place: Table, reading: Reading) -> None:
        """An edit to that sheet has no effect, which whoever made it needs to know."""
        header, places = by_place.row(0), self.column(PLACE)
        if PLACED not in header:
            return
        rows = (by_place.row(r) for r in range(1, len(by_place)))
        there = {cell(row, header.index(PLACED) + 1): row[0] for row in rows}
        if differing := [quoted(a) for a, b in there.items() if a and places.get(a) != b]:
            reading.note("sheets-disagree", by_place.source, names=listing(differing), sheet=RESULTS)


def _as_written(header: Sequence[str]) -> list[str]:
    """Restores the case of the headers that matchsway wrote, such as "ALLOCATION" to "Allocation".

    Of two that differ only in case, the later is ours: the form's own columns come first.
    """
    columns, found = {text.casefold(): c for c, text in enumerate(header)}, list(header)
    if PERSON.casefold() in columns and PLACE.casefold() in columns:
        for own in _OWN_HEADERS:
            if own not in header and own.casefold() in columns:
                found[columns[own.casefold()]] = own
    return found


def _set_by_hand(book: Book, reading: Reading) -> dict[str, int]:
    if SET_BY_HAND in book.sheets:
        table = book.sheet(SET_BY_HAND, reading)
        rows = zip(table.column(0, 1), table.column(1, 1), strict=True)
        return {label: int(places) for label, places in rows if places.isdecimal()}
    # A workbook of release e352a2b has these facts only in two sentences, which are part of its format.
    found: dict[str, int] = {}
    for line in book.sheet(ACCOUNT, reading).column(1) if ACCOUNT in book.sheets else ():
        if changed := re.fullmatch(r"the capacity of (.*) was changed from [\d,]+ to ([\d,]{1,12})", line):
            found[changed[1]] = int(changed[2].replace(",", ""))
        elif line.startswith("cancelled, and so with no places: "):
            found |= {name: 0 for _, name in re.findall(r"""(['"])(.*?)\1(?=, | and |$)""", line)}
    return found
