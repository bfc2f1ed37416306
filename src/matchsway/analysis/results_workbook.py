"""What every results file has: a first sheet for a mail merge, and an account of how it was made."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Protocol

from matchsway.analysis.repeatability import software
from matchsway.formats.assembling.summary import rules_in_words
from matchsway.formats.companions.results_file import (
    ACCOUNT,
    RESULTS,
    SET_BY_HAND,
)
from matchsway.formats.writing.sheets import Sheet, csv_text, fitted, workbook
from matchsway.market.market import Market, arrays_of, inputs_of, origin_of
from matchsway.market.names import Name, Side
from matchsway.support.wording import inert_sentence, quoted

Column = Callable[[Name], object]  # of a left agent


class _AnyOverview(Protocol):
    market: Market

    @property
    def sentences(self) -> list[str]: ...
    @property
    def about_unapplied(self) -> list[str]: ...


class ResultsWorkbook:
    if TYPE_CHECKING:

        @property
        def overview(self) -> _AnyOverview: ...

    method: Sequence[str]
    repeat: Sequence[str]

    @cached_property
    def _for_letters(self) -> tuple[Sheet, list[str]]:
        """The first sheet, and what a mail merge needs to know."""
        raise NotImplementedError

    def _sheets(self) -> Iterator[Sheet]:
        raise NotImplementedError

    def _about_the_method(self) -> Iterator[str]:
        yield from self.method
        if self.overview.market.has_rules:
            yield rules_in_words(self.overview.market)

    def _own(self, side: Side) -> tuple[Sequence[str], Callable[[Name], list[str]]]:
        records = origin_of(self.overview.market).records.get(side)
        return (records.headers, records.of) if records else ([], lambda _: [])

    @property
    def people(self) -> Sheet:
        return self._for_letters[0]

    @cached_property
    def _workbook(self) -> tuple[list[Sheet], list[str]]:
        """With a notice for each cell that had to be cut."""
        notices, names = list[str](), list(self.overview.market.left)

        def tell(sheet: str, r: int, header: str, length: int) -> None:
            whose = f" ({quoted(names[r])})" if sheet == RESULTS else ""
            notices.append(
                f"sheet {quoted(sheet)}, row {r + 2:,}{whose}, column {quoted(header)}: {length:,} "
                "characters are more than a cell holds, so the end is cut; a CSV file has it whole"
            )

        sheets = [fitted(sheet, partial(tell, sheet.name)) for sheet in self._sheets()]
        lines = [[topic, inert_sentence(x, "{}")] for topic, x in self._account(notices)]
        if given := origin_of(self.overview.market).set_by_hand:
            rows = [[inert_sentence(label, "{}"), places] for label, places in given.items()]
            sheets.append(Sheet(SET_BY_HAND, ["Name", "Places"], rows))
        return [*sheets, fitted(Sheet(ACCOUNT, ["About", "What"], lines), partial(tell, ACCOUNT))], notices

    def sheets(self) -> Iterator[Sheet]:
        return iter(self._workbook[0])

    def _account(self, notices: Sequence[str]) -> Iterator[tuple[str, str]]:
        market = self.overview.market
        yield from (("Result", sentence) for sentence in self.overview.sentences)
        yield from (("Method", sentence) for sentence in self._about_the_method())
        yield from (("To repeat it", sentence) for sentence in self.repeat)
        yield from (("Input", line) for line in inputs_of(market))
        yield from (
            ("Notice", notice) for notice in (*market.notices, *self.overview.about_unapplied, *notices)
        )
        yield from (("Mail merge", note) for note in self._for_letters[1])
        yield "Fingerprint of the lists and places", arrays_of(market).fingerprint()
        yield "Program", software()

    def notices(self, kind: str) -> list[str]:
        """Of what a file of this kind could not hold."""
        return self._workbook[1] if kind == "xlsx" else []

    def content(self, kind: str) -> bytes:
        if kind == "xlsx":
            return workbook(self.sheets())
        people = self.people
        return csv_text([people.headers, *people.rows]).encode(errors="backslashreplace")


def distinct(headers: Sequence[str]) -> list[str]:
    """A mail merge finds a column by its header. The first with a header keeps it.

    >>> distinct(["Reason", "Name", "reason"])
    ['Reason', 'Name', 'reason (2)']
    """
    taken: dict[str, str] = {}
    for header in headers:
        names = (f"{header} ({k})" if k > 1 else header for k in range(1, len(headers) + 2))
        name = next(name for name in names if name.casefold() not in taken)
        taken[name.casefold()] = name
    return list(taken.values())
