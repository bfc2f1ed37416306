"""The page on which the files are checked: their first rows, each column's role, and any question."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from matchsway.analysis.revision.respelling import WHERE
from matchsway.formats.assembling.summary import places_in_all, priorities_in_words, rules_in_words
from matchsway.formats.containers.table import Table as Cells
from matchsway.formats.layouts.reshaping import HEADER_WITHIN
from matchsway.formats.schema.schema import PEOPLE, ROLES
from matchsway.formats.words.spelling import folded
from matchsway.market.market import arrays_of, market_of, origin_of, with_rules
from matchsway.market.messages import Message, worded
from matchsway.pages.workbench import menus
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.views.paging import Query, Values
from matchsway.season.files.dropped import HOLDS
from matchsway.season.files.sources import Attempt
from matchsway.support.wording import counted

_ROWS, _COLUMNS, _MOST_NAMES = 4, 30, 5000
_UNRANKING = ("names", "listed", "capacities")  # layouts


class ColumnHeading(NamedTuple):
    text: str
    role: str  # as it was read
    menu: int | None  # its number among the `menus.columns`


class Preview(NamedTuple):
    source: str
    headings: list[ColumnHeading]
    rows: list[list[str]]
    more_columns: int


def _preview(cells: Cells, attempt: Attempt, columns: Sequence[menus.ColumnMenu]) -> Preview:
    sources = _sources_of(cells, attempt)
    roles = {folded(x.header): x.said for x in attempt.roles if x.source in sources and x.header}
    numbers = {folded(x.header): i for i, x in enumerate(columns) if x.source in sources and x.key}
    top = cells.top_rows
    known = [
        sum(folded(text) in roles and not text.isdecimal() for text in row) for row in top[:HEADER_WITHIN]
    ]
    # With no header, the reader calls a column by its number.
    at = known.index(max(known)) if max(known) or not any(map(str.isdecimal, roles)) else None
    width = min(cells.width, _COLUMNS)
    rows = [[*row, *[""] * width][:width] for row in top[at or 0 :][: _ROWS + 1]]
    headers = [str(cells.column_number(c)) for c in range(width)] if at is None else rows.pop(0)
    headings = [
        ColumnHeading(
            f"Column {text}" if at is None else text,
            roles.get(folded(text), ""),
            numbers.pop(folded(text), None),
        )
        for text in headers
    ]
    return Preview(cells.source, headings, rows[:_ROWS], cells.width - width)


def _sources_of(cells: Cells, attempt: Attempt) -> set[str]:
    """Several files of choices are read as one table. The first stands for it."""
    lefts = [file for file in attempt.sources.files if file.holds == "left"]
    is_first = len(lefts) > 1 and cells in lefts[0].corners(attempt.sources.stated.encoding)
    return {cells.source, *(x.source for x in attempt.roles if is_first and x.holder == "left")}


def _rules_found(attempt: Attempt) -> str | None:
    """In words, if they are yet to be asked about."""
    if attempt.market is None or not attempt.unapplied_rules or attempt.sources.stated.rules is not None:
        return None
    if (stated := origin_of(attempt.market).unapplied) is None:
        return "Some columns, or a sheet, seem to hold rules."
    return rules_in_words(market_of(with_rules(arrays_of(attempt.market), stated, "order", 0)))


def _in_words(attempt: Attempt) -> list[str]:
    if (market := attempt.market) is None:
        return []
    (left, right), places = attempt.nouns, counted(places_in_all(market), "place")
    sizes = f"{left.counted(len(market.left))}, and {right.counted(len(market.right))} with {places}."
    lines = list(map(attempt.worded, attempt.outcome.summary if attempt.outcome else ()))
    if priorities := priorities_in_words(market):
        lines.append(f"Where too many want one {right}, {priorities}.")
    return [sizes, *lines]


def _names(attempt: Attempt) -> Sequence[str]:
    """Those that an unknown name in the lists could stand for."""
    if attempt.outcome is not None:
        market = attempt.outcome.market
        return [
            *map(str, market.right),
            *(map(str, market.left) if attempt.schema.right.layout not in _UNRANKING else ()),
        ]
    noun = attempt.questions[0].doubt.values.get("noun") if attempt.questions else None
    return attempt.log.agents.get(noun.values["side"] if isinstance(noun, Message) else "right", ())


def files(desk: Desk, query: Query) -> Values:
    if (attempt := desk.attempt) is None:
        return {"attempt": None}
    sources, columns = attempt.sources, menus.columns(attempt)
    previews = {
        file.name: [_preview(x, attempt, columns) for x in file.corners(sources.stated.encoding) if len(x)]
        for file in sources.files
    }
    headings = [(x.source, heading) for some in previews.values() for x in some for heading in x.headings]
    shown, named = {x.menu for _, x in headings}, {(source, folded(x.text)) for source, x in headings}

    def role_in_words(said: str) -> str:
        words = ROLES.get(said) or attempt.worded(said)
        return words[:1].upper() + words[1:]

    faults = attempt.refusal.messages if attempt.refusal and not attempt.questions else ()
    return {
        "attempt": attempt,
        "sources": sources,
        "columns": columns,
        "previews": previews,
        "other_columns": [
            (i, x)
            for i, x in enumerate(columns)
            if i not in shown and (x.key or (x.source, folded(x.header)) not in named)
        ],
        "role_in_words": role_in_words,
        "signs_of_several": attempt.signs_of_several if sources.files else (),
        "rules_found": _rules_found(attempt),
        "in_words": _in_words(attempt),
        "notices": attempt.market.notices if attempt.market else (),
        "asked_for": {name for fault in faults for name in worded(fault, attempt.nouns).options},
        "names": [(name, name) for name in _names(attempt)[:_MOST_NAMES]],
        "published": WHERE,
        "holds": HOLDS,
        "roles": ROLES,
        "answers_about_people": PEOPLE,
        "menus": menus,
    }
