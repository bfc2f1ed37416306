"""The results file of timetables: a row for each person, a column for each period, and each group's list."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import cycle

from matchsway.analysis.results_workbook import Column, ResultsWorkbook, distinct
from matchsway.analysis.revision.causes import EFFECTS, Change
from matchsway.analysis.revision.telling import changes_sheet
from matchsway.analysis.timetables.details import of_groups, of_people
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.analysis.timetables.reasons import Reasons
from matchsway.formats.companions.assignments import place_headers
from matchsway.formats.companions.results_file import (
    CHOICE_NUMBER,
    CHOICE_NUMBERS,
    PERSON,
    PLACE,
    PLACED,
    REASON,
    RESULTS,
    TICKET,
)
from matchsway.formats.writing.mail_merge import for_mail_merge
from matchsway.formats.writing.sheets import Sheet
from matchsway.market.market import origin_of
from matchsway.market.names import Name
from matchsway.market.tickets import ticket_of, ticket_recipe
from matchsway.support.wording import inert_sentence


def cells_of(overview: TimetableOverview, a: int, width: int) -> list[int | None]:
    """This person's bookings: one for each period, or else so many from their best."""
    groups, own = overview.groups, overview.own[a]
    by_column = {int(groups.period[x]): x for x in own} if groups.has_periods else dict(enumerate(own))
    return [by_column.get(column) for column in range(width)]


@dataclass(frozen=True)
class TimetableResults(ResultsWorkbook):
    overview: TimetableOverview
    reasons: Reasons
    method: Sequence[str]
    columns: Mapping[str, Column] = field(default_factory=dict)
    more_sheets: Sequence[Sheet] = ()
    repeat: Sequence[str] = ()
    seed: int | None = None  # of the tickets, if they decided
    changes: Sequence[Change] = ()
    to_tell: Collection[Name] | None = None  # None unless some were told before
    is_draft: bool = False

    def cells(self, a: int) -> list[int | None]:
        return cells_of(self.overview, a, len(self._headers))

    @cached_property
    def _headers(self) -> list[str]:
        groups = self.overview.groups
        return place_headers(groups.periods, max(map(len, self.overview.own), default=0) or 1)

    def _further(self) -> dict[str, Column]:
        columns, roster, effects = dict(self.columns), self.overview.roster, {x.left: x for x in self.changes}
        if self.to_tell is not None:
            again = set(self.to_tell)
            columns["Tell again"] = lambda name: "yes" if name in again else "no"
            columns["Change"] = lambda name: EFFECTS[effects[name].effect] if name in effects else ""
        if (seed := self.seed) is not None:
            columns[TICKET] = lambda name: ticket_of(roster, seed, name)
        return columns

    @cached_property
    def _for_letters(self) -> tuple[Sheet, list[str]]:
        market, groups, columns = self.overview.market, self.overview.groups, self._further()
        (mine, own), about, names = self._own("left"), of_groups(market), groups.roster.everyone
        details = [f"{slot} ({header})" for slot in self._headers for header in about]
        ours = [PERSON, *self._headers, *details, CHOICE_NUMBERS, REASON, *columns]
        rows = []
        for a, name in enumerate(groups.roster.left):
            places = [None if x is None else names[groups.place[x]] for x in self.cells(a)]
            letter = self.reasons.of(a)
            rows.append(
                [
                    *own(name),
                    str(name),
                    *("" if b is None else str(b) for b in places),
                    *(
                        cells.get((b, t), "") if b is not None else ""
                        for b, t in zip(places, cycle(groups.periods))
                        for cells in about.values()
                    ),
                    ", ".join(str(n or "not listed") for n in letter.choices),
                    inert_sentence(" ".join(letter.sentences), "{}"),
                    *(column(name) for column in columns.values()),
                ]
            )
        headers, records = distinct([*ours, *mine]), origin_of(market).records.get("left")
        ours, mine = headers[: len(ours)], headers[len(ours) :]
        needed = {*ours, *(mine[c] for c in (records.identities if records else ()))} - set(details)
        return for_mail_merge(Sheet(RESULTS, [*mine, *ours], rows), needed)

    def _sheets(self) -> Iterator[Sheet]:
        people, overview, short = self.people, self.overview, set(self.overview.short)
        yield people
        yield self._by_group()
        yield self._grid()
        rows = [row for row, a in zip(people.rows, overview.roster.left, strict=True) if a in short]
        yield Sheet("Not full", people.headers, rows)
        if self.to_tell is not None:
            yield changes_sheet(self.changes)
        yield from self.more_sheets

    def _by_group(self) -> Sheet:
        overview, groups, nouns = self.overview, self.overview.groups, self.overview.roster.nouns
        about_place, about_person = of_groups(overview.market), of_people(overview.market)
        taken: dict[tuple[Name, Name | None], list[list[object]]] = {}
        numbers = (groups.number * groups.listed)[groups.bookings_of(overview.assignment)].tolist()
        for (a, b, t), number in zip(overview.assignment, numbers, strict=True):
            taken.setdefault((b, t), []).append(
                [str(a), *(x[a] for x in about_person.values()), number or ""]
            )
        rows = [
            [
                str(x.right),
                *[str(x.period)] * groups.has_periods,
                *(c.get(x[:2], "") for c in about_place.values()),
                x.capacity,
                x.placed,
                *person,
            ]
            for x in overview.fill
            for person in taken.get((x.right, x.period), [[""] * (2 + len(about_person))])
        ]
        place = nouns.right.title if nouns.right.given else PLACE
        headers = [place, *["Period"] * groups.has_periods, *about_place, "Places", PLACED]
        headers += [nouns.left.title if nouns.left.given else "Name", *about_person, CHOICE_NUMBER]
        return Sheet("By group", distinct(headers), rows)

    def _grid(self) -> Sheet:
        (_, *periods), *rows = self.overview.grid
        return Sheet("How full", distinct([PLACE, *(period or PLACED for period in periods)]), rows)

    def _about_the_method(self) -> Iterator[str]:
        yield from super()._about_the_method()
        if self.seed is not None:
            yield ticket_recipe(self.overview.roster, self.seed)
