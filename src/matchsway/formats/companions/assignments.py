"""An assignment in a file: a results file with a column for each period, three columns, or JSON."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from matchsway.formats.companions.matchings import directories
from matchsway.formats.companions.results_file import PERSON, PLACE, RESULTS
from matchsway.formats.containers.sources import Book, Data, Document
from matchsway.formats.containers.table import Table, cell
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import is_blank
from matchsway.formats.words.spelling import folded
from matchsway.market.market import Market
from matchsway.market.matching import Given, as_assignment
from matchsway.market.names import Name
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

HEADER = ("left", "right", "period")
_NUMBERED = re.compile(rf"{PLACE} \d+", re.IGNORECASE)
_HEADER_WITHIN = 10  # rows


class WrittenAssignment(list[Given]):
    """The names are as written."""

    people: Sequence[Name] = ()  # everyone who has a row, with a place or without


def place_headers(periods: Sequence[Name | None], most: int) -> list[str]:
    """Of a results file.

    >>> place_headers(["Mon", "Tue"], 2), place_headers([None], 2)
    (['Allocation: Mon', 'Allocation: Tue'], ['Allocation 1', 'Allocation 2'])
    """
    if periods[0] is None:
        return [f"{PLACE} {k}" for k in range(1, most + 1)]
    return [f"{PLACE}: {period}" for period in periods]


def written_in(document: Document, market: Market, reading: Reading) -> WrittenAssignment:
    """It may name people, places and periods that are no longer there."""
    if isinstance(document, Data):
        value = document.value
        whole = value if isinstance(value, Mapping) and "assignment" in value else {"assignment": value}
        found = WrittenAssignment(as_assignment(whole["assignment"], document.source))
        found.people = (
            [str(a) for a in unmatched] if isinstance(unmatched := whole.get("unmatched"), list) else []
        )
        return found
    if isinstance(document, Book) and (RESULTS in document.sheets or len(document.sheets) == 1):
        document = document.sheet(
            RESULTS if RESULTS in document.sheets else next(iter(document.sheets)), reading
        )
    if not isinstance(document, Table) or not len(document):
        raise InputError(
            f"{document.source}: an assignment is a results file, or one table of person, place and period"
        )
    tops = (
        r
        for r in range(min(len(document), _HEADER_WITHIN))
        if PERSON.casefold() in map(str.casefold, document.row(r))
    )
    top = next(tops, None)
    if top is not None:
        document.report_titles(top, reading)
    rows = list(_columns(document, market, reading) if top is None else _results(document.below(top), market))
    found = WrittenAssignment((a, b, t) for a, b, t in rows if not is_blank(b) or b in market.right)
    found.people = list(dict.fromkeys(a for a, _, _ in rows))
    return found


def _place_columns(header: Sequence[str], person: int, market: Market) -> dict[int, str | None]:
    """The period of each. One before the `person` column is the form's own, unless no other has its job."""
    prefix, texts = f"{PLACE}: ".casefold(), [folded(text) for text in header]
    found = {
        c: header[c][len(prefix) :] if text.startswith(prefix) else None
        for c, text in enumerate(texts)
        if text.startswith(prefix) or _NUMBERED.fullmatch(text)
    }
    known: set[str | None] = {str(t) for offer in market.periods.values() for t in offer}
    # A column such as "Allocation: Mon (Room)" says more of the place that another column names.
    details = [c for c in found for other in found if texts[c].startswith(f"{texts[other]} (")]
    found = {c: x for c, x in found.items() if c not in details or x in known}
    later, known = {texts[c] for c in found if c > person}, known or {None}
    return {c: x for c, x in found.items() if c > person or (x in known and texts[c] not in later)}


def _results(table: Table, market: Market) -> Iterator[tuple[str, str, str | None]]:
    header = table.row(0)
    person = max(c for c, text in enumerate(header) if text.casefold() == PERSON.casefold())
    periods = _place_columns(header, person, market)
    has_one_each = folded(PLACE) in map(folded, header[person:])  # then such columns are details of that one
    if has_one_each or not periods or (None in periods.values()) == bool(market.periods):
        wanted = place_headers([*next(iter(market.periods.values()), [None]), "…"], 1)[0]
        raise InputError(
            f"{table.place(0)}: for this market, a results file needs columns like {quoted(wanted)}"
        )
    for r in range(1, len(table)):
        row = table.row(r)
        if not cell(row, person) and any(cell(row, c) for c in periods):
            raise InputError(
                f"{table.place(r, person)}: there is a place, but no name under {quoted(PERSON)}"
            )
        yield from ((row[person], cell(row, c), period) for c, period in periods.items() if cell(row, person))


def _columns(table: Table, market: Market, reading: Reading) -> Iterator[tuple[str, str, str | None]]:
    (left, right), width = directories(market), 3 if market.periods else 2
    wanted = HEADER[:width]
    tops = (r for r in range(min(len(table), _HEADER_WITHIN)) if {*wanted} <= {*map(folded, table.row(r))})
    if (top := next(tops, None)) is not None:
        table.report_titles(top, reading)
        first, columns = top + 1, [[*map(folded, table.row(top))].index(name) for name in wanted]
    else:
        first, columns = (
            int(cell(table.row(0), 0) not in left and cell(table.row(0), 1) not in right),
            [*range(width)],
        )
        table.report_titles(first, reading)
    for r in range(first, len(table)):
        row = table.row(r)
        a, b, t, *_ = (*(cell(row, c) for c in columns), "")
        if any(text for c, text in enumerate(row) if c not in columns) or (b and not a):
            what = "a person, a place and a period" if market.periods else "a person and a place"
            raise InputError(f"{table.place(r)}: each row must have just {what}")
        if a:
            yield a, b, t or None


def assignment_in(document: Document, market: Market, reading: Reading) -> list[Given]:
    """In the market's own names, all of which it must have."""
    (left, right), where = directories(market), partial(str, document.source)
    names = dict.fromkeys(t for offer in market.periods.values() for t in offer)
    periods = Directory(names, "period")
    return [
        (
            left.find(str(a), where, reading),
            right.find(str(b), where, reading),
            t if t is None or not names else periods.find(str(t), where, reading),
        )
        for a, b, t in written_in(document, market, reading)
    ]
