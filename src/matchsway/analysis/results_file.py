"""The results file: for each person their own columns, their place and a reason, ready for a mail merge."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, Protocol, runtime_checkable

from matchsway.analysis.overview import Overview
from matchsway.analysis.reasons.placement import letter
from matchsway.analysis.reasons.provenance import Provenance
from matchsway.analysis.reasons.refusals import Refusals
from matchsway.analysis.results_workbook import Column, ResultsWorkbook, distinct
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.analysis.timetables.reasons import Reasons
from matchsway.analysis.timetables.results import TimetableResults
from matchsway.formats.companions.results_file import (
    BY_PLACE,
    CHOICE_NUMBER,
    HELD,
    PERSON,
    PLACE,
    PLACED,
    REASON,
    RESULTS,
    TICKET,
)
from matchsway.formats.containers.decoding import PathLike
from matchsway.formats.writing.mail_merge import for_mail_merge
from matchsway.formats.writing.saving import save
from matchsway.formats.writing.sheets import Sheet
from matchsway.formats.writing.writers import format_of
from matchsway.market.market import Market, arrays_of, origin_of
from matchsway.market.names import Name
from matchsway.market.tickets import DRAWN_FOR, drawn_as, ticket_of, ticket_seed
from matchsway.support.errors import InputError
from matchsway.support.wording import inert_sentence, nth

RESULT_FORMATS = {".csv": "csv", ".xlsx": "xlsx"}
_OWN_COLUMNS, _WISHES_EACH = 8, 2
_SECONDS_PER_CELL, _SECONDS_PER_WISH = {"csv": 3e-6, "xlsx": 1.5e-5}, 3e-5


@dataclass(frozen=True)
class Results(ResultsWorkbook):
    """An allocation, and what is to be said of it."""

    overview: Overview
    refusals: Refusals
    method: Sequence[str]  # how it was made, in sentences
    columns: Mapping[str, Column] = field(default_factory=dict)  # further ones, by their headers
    more_sheets: Sequence[Sheet] = ()
    waiting_lists: bool = False
    repeat: Sequence[str] = ()  # what it takes to get it again

    @classmethod
    def of(
        cls,
        market: Market,
        matching: Mapping[Any, Any],
        method: Sequence[str] = (),
        held: Iterable[Name] = (),
    ) -> Results:
        """`held` are those whose places the organiser set."""
        overview = Overview(market, matching)
        provenance = Provenance.recognised(overview.got, 0, {a: overview.matching.get(a) for a in held})
        return cls(overview, Refusals(overview.got, origin_of(market), provenance), method)

    def reason(self, name: Name) -> str:
        a = self.overview.got.roster.numbers["left"][name]
        return inert_sentence(" ".join(letter(self.refusals, a)), "{}")

    @cached_property
    def _waiting(self) -> dict[Name, list[Name]]:
        return self.refusals.waiting.by_name()

    @cached_property
    def _positions(self) -> dict[Name, list[str]]:
        positions: dict[Name, list[str]] = {}
        for right, waiting in self._waiting.items():
            for i, left in enumerate(waiting, 1):
                positions.setdefault(left, []).append(f"{right} ({nth(i)} of {len(waiting):,})")
        return positions

    @cached_property
    def _for_letters(self) -> tuple[Sheet, list[str]]:
        """With what a mail merge needs to know."""
        market, matching, choices = self.overview.market, self.overview.matching, self.overview.choices
        (mine, own), (theirs, of_place) = self._own("left"), self._own("right")
        columns, seats = dict(self.columns), dict(market.capacities)
        over = {b: str(load.supervisor) for load in self.overview.loads for b in load.offers}
        if over and not any(set(over.values()) >= {of_place(b)[c] for b in over} for c in range(len(theirs))):
            columns["Supervisor"] = lambda name: over.get(matching.get(name, ""), "")  # no column has them
        if by_hand := self.refusals.provenance.by_hand:
            columns[HELD] = lambda name: "yes" * (name in by_hand)
        if self.waiting_lists:
            columns["Waiting lists"] = lambda name: "; ".join(self._positions.get(name, ()))
        if (seed := ticket_seed(market.tie_break)) is not None and (
            self.refusals.provenance.usual == "draw" or self.waiting_lists
        ):
            roster = self.overview.got.roster
            columns[TICKET] = partial(ticket_of, roster, seed)
            if roster.drawn_as:
                columns[DRAWN_FOR] = partial(drawn_as, roster)
        ours = [
            PERSON,
            PLACE,
            *(f"{PLACE}: {header}" for header in [*theirs, "Places"]),
            CHOICE_NUMBER,
            REASON,
            *columns,
        ]
        rows = [
            [
                *own(a),
                str(a),
                *(
                    [str(matching[a]), *of_place(matching[a]), seats[matching[a]]]
                    if a in matching
                    else [""] * (2 + len(theirs))
                ),
                choices.get(a, ""),
                self.reason(a),
                *(column(a) for column in columns.values()),
            ]
            for a in market.left
        ]
        headers = distinct([*ours, *mine])
        ours, mine = headers[: len(ours)], headers[len(ours) :]
        records = origin_of(market).records.get("left")
        needed = {
            *ours[:2],
            *ours[2 + len(theirs) :],
            *(mine[c] for c in (records.identities if records else ())),
        }
        return for_mail_merge(Sheet(RESULTS, [*mine, *ours], rows), needed)

    def _sheets(self) -> Iterator[Sheet]:
        people, market = self.people, self.overview.market
        yield people
        yield self._by_place()
        placed = self.overview.matching
        yield Sheet(
            "Unplaced",
            people.headers,
            [x for x, a in zip(people.rows, market.left, strict=True) if a not in placed],
        )
        yield from self._about_rules()
        yield from self.more_sheets
        if self.waiting_lists:
            rows = [
                [str(b), i, str(a), str(placed.get(a, ""))]
                for b, waiting in self._waiting.items()
                for i, a in enumerate(waiting, 1)
            ]
            yield Sheet("Waiting lists", [PLACE, "Position", "Name", "Has now"], rows)

    def _by_place(self) -> Sheet:
        overview, records = self.overview, origin_of(self.overview.market).records.get("left")
        (mine, own), (theirs, of_place) = self._own("left"), self._own("right")
        contact, nouns = records.identities if records else (), overview.got.roster.nouns
        taken: dict[Name, list[list[object]]] = {b: [] for b in overview.market.right}
        for a, b in overview.matching.items():
            taken[b].append([str(a), *(own(a)[c] for c in contact), overview.choices.get(a, "")])
        rows = [
            [str(fill.right), *of_place(fill.right), fill.capacity, fill.placed, *person]
            for fill in overview.fill
            for person in taken[fill.right] or [[""] * (2 + len(contact))]
        ]
        headers = [nouns.right.title if nouns.right.given else PLACE, *theirs, "Places", PLACED]
        headers += [
            nouns.left.title if nouns.left.given else "Name",
            *(mine[c] for c in contact),
            CHOICE_NUMBER,
        ]
        return Sheet(BY_PLACE, distinct(headers), rows)

    def _about_rules(self) -> Iterator[Sheet]:
        if loads := self.overview.loads:
            rows = [
                [
                    str(x.supervisor),
                    x.placed,
                    "" if x.capacity is None else x.capacity,
                    x.minimum or "",
                    "; ".join(map(str, x.offers)),
                ]
                for x in loads
            ]
            yield Sheet("Supervisors", ["Supervisor", "Placed", "At most", "At least", "Offers"], rows)
        if in_force := self.overview.rules_in_force:
            lines = [[inert_sentence(x.sentence, "{}"), "yes" if x.kept else "no"] for x in in_force]
            yield Sheet("Rules", ["Rule", "Kept"], lines)
        if idle := self.overview.idle:
            headers = [PLACE, "Minimum", "Could come", "Would rather have it"]
            yield Sheet("Not running", headers, [[str(name), *numbers] for name, *numbers in idle])

    def _about_the_method(self) -> Iterator[str]:
        yield from super()._about_the_method()
        if self.waiting_lists:
            rule = self.overview.market.tie_break
            equals = f", and among equals by {rule}" if rule else ""
            yield f"A waiting list goes by that place's own ranking{equals}."
            yield "A freed place may pass someone on it by, if that moves fewer people."


def seconds_to_write(market: Market, kind: str) -> float:
    """About how long a results file takes on an ordinary computer, before the allocation is known."""
    lists, records = arrays_of(market).lists, origin_of(market).records
    columns = _OWN_COLUMNS + sum(len(each.headers) for each in records.values())
    wishes = min(lists.n_pairs, _WISHES_EACH * lists.n_left)
    return lists.n_left * columns * _SECONDS_PER_CELL[kind] + wishes * _SECONDS_PER_WISH


@runtime_checkable
class _HasResults(Protocol):
    def results(self) -> ResultsWorkbook: ...


def write_results(path: PathLike, outcome: Any, market: Market | None = None) -> list[str]:
    """Save everyone's result with their own columns and a reason, as .csv or .xlsx.

    The `outcome` is a `Season`, what `allocate`, `lottery` or `revise` returned, or else any matching of the
    `market`. Returns a notice for each cell that was too long for a workbook, and was cut.
    """
    kind = format_of(path, RESULT_FORMATS, "csv")
    if isinstance(outcome, _HasResults):
        outcome = outcome.results()
    elif not isinstance(outcome, ResultsWorkbook):
        if market is None:
            raise InputError("write_results needs the market of this matching")
        if arrays_of(market).has_timetables:
            overview = TimetableOverview(market, outcome)
            outcome = TimetableResults(overview, Reasons(overview), ())
        else:
            outcome = Results.of(market, outcome)
    save(path, outcome.content(kind))
    return list(outcome.notices(kind))
