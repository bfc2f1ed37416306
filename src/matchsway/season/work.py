"""One state of an organiser's work: the allocation, what it is an allocation of, and how it came about."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, cast

from matchsway.analysis.overview import Overview
from matchsway.analysis.reasons.provenance import How, Places, Provenance
from matchsway.analysis.reasons.refusals import Refusals
from matchsway.analysis.revision.causes import Causes
from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.market.market import Market, arrays_of, market_of, origin_of
from matchsway.market.matching import Matching, as_choice
from matchsway.market.names import Name, Roster
from matchsway.market.ties import CHOSEN
from matchsway.questions.goals.levels import SUMS
from matchsway.season.amendments import Intake, OwnLimits
from matchsway.season.files.sources import Sources
from matchsway.season.log import Entry
from matchsway.season.promises import Memory
from matchsway.season.timetables.state import Hold, TimetableState
from matchsway.stability.queries import stable_matching
from matchsway.support.errors import InputError

LOTTERY = "lottery"  # the method that goes by the tie rule, whichever that is
METHODS = (LOTTERY, *SUMS)
TIMETABLE_METHODS = (*METHODS, "even")  # with one place each, "fairest" does that better
TITLES = {
    LOTTERY: "Lottery",
    "ranks": "Best on average",
    "first": "Most first choices",
    "fairest": "Fewest bad choices",
    "even": "Most even",
}
_COSTLY = ("market", "tie_broken", "overview", "places", "by_proposals", "timetables")


@dataclass(frozen=True, eq=False)
class Work:
    """A *draft* is one whose market or holds have changed, and whose allocation is yet to follow."""

    intake: Intake
    allocation: Mapping[Name, Name]
    provenance: Provenance = field(default_factory=lambda: Provenance(None))
    limits: OwnLimits = field(default_factory=OwnLimits)
    favoured: Mapping[Name, Name] | None = None  # later steps break ties for this matching, to move few
    pins: Places = field(default_factory=dict)
    moves: Places = field(default_factory=dict)
    # For each pinned or moved person: where everyone whom that step moved had been, for Release to put back.
    displaced: Mapping[Name, Places] = field(default_factory=dict)
    told: Places | None = None  # everyone's place as it was last published
    memory: Memory = field(default_factory=Memory)
    log: tuple[Entry, ...] = ()
    copies: Mapping[str, Work] = field(default_factory=dict)
    # With timetables, this has the places. Those above are empty, and `told` has only the people.
    state: TimetableState = field(default_factory=TimetableState)

    @property
    def has_timetables(self) -> bool:
        return self.intake.market.has_timetables

    @property
    def methods(self) -> tuple[str, ...]:
        return TIMETABLE_METHODS if self.has_timetables else METHODS

    @property
    def sources(self) -> Sources:
        return self.intake.read.sources

    @property
    def roster(self) -> Roster:
        return arrays_of(self.intake.market).roster

    @property
    def method(self) -> str | None:
        """One of the `METHODS`, once it is chosen."""
        return self.provenance.method

    @property
    def method_title(self) -> str | None:
        by_order = self.method == LOTTERY and self.sources.ties == "order"
        return "The order of the rows" if by_order else TITLES.get(self.method or "")

    @property
    def held(self) -> Places:
        return {**self.pins, **self.moves}

    @property
    def published(self) -> bool:
        return self.told is not None

    @property
    def begun(self) -> bool:
        """Until then the allocation is a first look, and there is nothing to keep."""
        return bool(self.method or self.pins or self.moves or self.state.holds or self.published)

    @cached_property
    def market(self) -> Market:
        return self.limits.applied_to(self.intake.market)

    @cached_property
    def tie_broken(self) -> Market:
        """The market with the tie-break from which searches start."""
        if self.favoured is None:
            return self.market
        arrays = arrays_of(self.market)
        # Those who have left stay in it, so that taking them back restores the tie-break.
        favoured = {a: b for a, b in self.favoured.items() if self.intake.accepts(a, b)}
        choice = as_choice(arrays, favoured, overfill=True)
        return market_of(arrays.with_partners_first(choice, CHOSEN), origin_of(self.market))

    @cached_property
    def places(self) -> Places:
        places: dict[Name, Name | None] = dict.fromkeys(self.roster.left)
        places.update(self.allocation.items())
        return places

    @property
    def promises(self) -> Places | None:
        """The places from which a revision starts."""
        return None if self.told is None else {**self.told, **self.memory.adopted}

    @cached_property
    def overview(self) -> Overview:
        """That of timetables reads alike, as far as the steps and pages that they share go."""
        return (
            cast(Overview, self.timetables)
            if self.has_timetables
            else Overview(self.market, self.allocation, self.promises)
        )

    @cached_property
    def timetables(self) -> TimetableOverview:
        return TimetableOverview(
            self.market, self.state.assignment, self.state.promises if self.published else None
        )

    def with_state(self, **changes: Any) -> Work:
        return self._keeping(("market",), state=self.state._replace(**changes))

    @cached_property
    def reasons(self) -> Refusals:
        return Refusals(self.overview.got, origin_of(self.market), self.provenance)

    def with_moves(self, matching: Mapping[Name, Name]) -> Matching:
        """The moves come last, and displace nobody."""
        arrays = arrays_of(self.market)
        choice = as_choice(arrays, matching, overfill=True)
        moved = [arrays.roster.number("left", name, "the moves") for name in self.moves]
        choice[moved] = as_choice(arrays, self.moves, overfill=True)[moved]
        return Matching.of(arrays, choice)

    def with_allocation(self, allocation: Mapping[Name, Name]) -> Work:
        return self._keeping(("market", "tie_broken"), allocation=allocation)

    def proposed(self) -> Work:
        """With the allocation of deferred acceptance around the pins."""
        work = self.with_allocation(self._proposals())
        vars(work)["by_proposals"] = not self.published
        return work

    def _proposals(self) -> Matching:
        return self.with_moves(stable_matching(self.tie_broken, keep=self.pins))

    @cached_property
    def by_proposals(self) -> bool:
        """Whether its allocation is the `proposed` one, so that the next step can simply match again."""
        with suppress(InputError):
            return not self.published and self._proposals() == self.allocation
        return False

    def _keeping(self, known: tuple[str, ...], **changes: Any) -> Work:
        work = replace(self, **changes)
        vars(work).update({name: value for name, value in vars(self).items() if name in known})
        return work

    def noting(self, **changes: Any) -> Work:
        """With changes to the record alone: the market, the places and the promises stay as they are."""
        return self._keeping(_COSTLY, **changes)

    def following(self, before: Places, how: How = "vacancy") -> Work:
        """With its provenance brought up to date. That is still of the places as they were `before`."""
        provenance = self.provenance.after(before, self.places, self.held, self.memory.tellings, how)
        return self.noting(provenance=provenance)

    def with_losses(self) -> Work:
        """With the reason on record for each promised place that has been lost."""
        if self.told is None:
            return self
        got = self.overview.got
        return self.noting(provenance=self.provenance.with_losses(got, self.untold.losses))

    def causes_since(self, before: Places, was_held: Collection[Name] = ()) -> Causes:
        return Causes(Differences(self.market, before), self.overview.got, self.held, was_held)

    @property
    def untold(self) -> Causes:
        """Of the changes since people were last told."""
        return self.causes_since(self.told or {}, self.memory.provenance.by_hand)

    @cached_property
    def to_tell(self) -> list[Name]:
        """Those whose result has changed since it was published, and those who have had none."""
        if (told := self.told) is None:
            return []
        if self.has_timetables:
            changed = {a for a, _, _ in set(self.state.told) ^ set(self.state.assignment)}
            return [a for a in self.roster.left if a not in told or a in changed]
        return [a for a, place in self.places.items() if a not in told or told[a] != place]

    @property
    def fingerprint(self) -> str:
        """Of all that an allocation has to fit."""
        held = sorted(map(repr, self.held.items()))
        return hashlib.sha256(f"{arrays_of(self.market).fingerprint()}{held!a}".encode()).hexdigest()

    @property
    def is_as_told(self) -> bool:
        """Whether every change has been taken back. A namesake with the same choices is still a change."""
        same_people = (self.told or {}).keys() == self.roster.numbers["left"].keys()
        return same_people and not self.memory.adopted and self.fingerprint == self.memory.as_told

    def telling(self) -> Work:
        """Once everyone has been told their place."""
        memory = Memory(self.fingerprint, tellings=self.memory.tellings + 1, provenance=self.provenance)
        return self._keeping(
            ("market", "places"),
            told=self.places,
            memory=memory,
            displaced={},
            state=self.state._replace(told=self.state.assignment, adopted=None),
        )

    def adopting(self, *people: Name) -> Work:
        """With the places of these `people`, or of all, taken as the start of later revisions.

        This is for a step that sets out to replace what was told, which the next change must not undo.
        """
        if (told := self.told) is None:
            return self
        if self.has_timetables:
            return self.with_state(adopted=self.state.assignment)
        places = {a: self.allocation.get(a) for a in people} or self.places
        adopted = {a: b for a, b in {**self.memory.adopted, **places}.items() if (a, b) not in told.items()}
        work = replace(self, memory=self.memory._replace(adopted=adopted)).with_losses()
        if people:
            provenance = self.memory.provenance.taking(work.provenance, people)
        else:  # whoever is taken back had no part in it, and has only their promise
            absent = [a for a in told if a not in places]
            provenance = work.provenance.with_promised(absent, self.memory.tellings)
        return work.noting(memory=work.memory._replace(provenance=provenance))

    def continuing(self, other: Work) -> Work:
        """In the place of the other, with its log, its copies, and what it has published and broken."""
        provenance = self.provenance._replace(losses=other.provenance.losses)
        return replace(
            self,
            provenance=provenance,
            told=other.told,
            memory=other.memory,
            log=other.log,
            copies=other.copies,
            state=self.state._replace(told=other.state.told, adopted=other.state.adopted),
        )

    def with_intake(self, intake: Intake) -> Work:
        """A draft. A hold on a person or a pair that is no longer there goes."""
        if intake is self.intake:
            return self

        def possible(left: Name, right: Name | None) -> bool:
            return left in intake.market.left if right is None else intake.accepts(left, right)

        def is_offered(hold: Hold) -> bool:
            offered = [*periods.values()] if hold.place is None else [periods.get(hold.place, [])]
            return any(hold.period in x for x in offered) or (
                hold.period is None and (hold.place is None or not periods)
            )

        periods = intake.market.periods if self.state.holds else {}
        state = self.state.holding_only(lambda hold: possible(hold.person, hold.place) and is_offered(hold))
        pins, moves = ({a: b for a, b in x.items() if possible(a, b)} for x in (self.pins, self.moves))
        work, memory, present = (
            replace(self, intake=intake, pins=pins, moves=moves, state=state),
            self.memory,
            intake.market,
        )
        if not self.published:
            return work
        # Whoever is taken back before the next telling is held as they were.
        holds = {**memory.absent_pins, **self.pins}, {**memory.absent_moves, **self.moves}
        absent = [{a: b for a, b in x.items() if a not in present.left} for x in holds]
        work = replace(work, memory=memory._replace(absent_pins=absent[0], absent_moves=absent[1]))
        back = [
            {a: b for a, b in x.items() if a in present.left and (b is None or self._is_open(b, present))}
            for x in (memory.absent_pins, memory.absent_moves)
        ]
        return work.holding({**pins, **back[0]}, {**moves, **back[1]}) if any(back) else work

    def _is_open(self, right: Name, market: Market) -> bool:
        return right in market.right and ("right", right) not in self.limits.cancelled

    def holding(self, pins: Places, moves: Places) -> Work:
        """A draft. A pair that is not on the lists is open for just as long as it is held."""
        held = [*pins.items(), *moves.items(), *(hold[:2] for hold in self.state.holds)]
        was_open = self.intake.opened
        opened = tuple(
            (a, b)
            for a, b in dict.fromkeys(held)
            if b is not None and ((a, b) in was_open or not self.intake.accepts(a, b))
        )
        intake = self.intake if set(opened) == set(was_open) else replace(self.intake, opened=opened)
        displaced = {a: places for a, places in self.displaced.items() if a in pins or a in moves}
        return replace(self, pins=pins, moves=moves, displaced=displaced).with_intake(intake)

    def released(self, *people: Name) -> Work:
        pins, moves = ({a: b for a, b in x.items() if a not in people} for x in (self.pins, self.moves))
        return replace(self, state=self.state.released(people)).holding(pins, moves)

    def pinned(self, left: Name, right: Name | None) -> Work:
        return self.holding({**self.pins, left: right}, {a: b for a, b in self.moves.items() if a != left})

    def limited(self, limits: OwnLimits) -> Work:
        return replace(self, limits=self.limits.updated(limits, self.intake.as_read))
