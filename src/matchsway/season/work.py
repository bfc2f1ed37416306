"""One state of an organiser's work: the allocation, what it is an allocation of, and how it came about."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from matchsway.analysis.overview import Overview
from matchsway.analysis.reasons.cost_to_others import AIMS, Optimised
from matchsway.analysis.reasons.refusals import Refusals
from matchsway.analysis.repeatability import Run
from matchsway.analysis.revision.causes import Causes, Change, changes_since, has_lost
from matchsway.analysis.revision.differences import Differences
from matchsway.market.market import Market, arrays_of, market_of, origin_of
from matchsway.market.matching import as_choice
from matchsway.market.names import Name, Roster
from matchsway.market.ties import CHOSEN
from matchsway.season.amendments import Intake, Limits
from matchsway.season.files.sources import Sources
from matchsway.season.promises import Memory
from matchsway.season.promises import Places as Places

BY_TIE_RULE = "tie-rule"
METHODS = (BY_TIE_RULE, *AIMS)
TITLES = {
    BY_TIE_RULE: "Lottery",
    "ranks": "Best on average",
    "first": "Most first choices",
    "fairest": "Fewest bad choices",
}


class Search(NamedTuple):
    """The one by which a method was carried out."""

    objective: str  # another method's, if that did better at this one's aim
    run: Run
    held: Places
    fingerprint: str  # of the market as it was then


class Entry(NamedTuple):
    """One line of the log."""

    time: str  # ISO 8601, with the offset
    title: str
    reason: str
    effect: str


@dataclass(frozen=True, eq=False)
class Work:
    """A *draft* is one whose market or holds have changed, and whose allocation is yet to follow."""

    intake: Intake
    allocation: Mapping[Name, Name]
    limits: Limits = field(default_factory=Limits)
    method: str | None = None  # one of METHODS, once it is chosen
    favoured: Mapping[Name, Name] | None = None  # ties are broken for this matching
    by_proposals: bool = False  # deferred acceptance around the pins gives the allocation, but for the moves
    pins: Places = field(default_factory=dict)
    moves: Places = field(default_factory=dict)
    # For each pinned or moved person: where everyone whom that step moved had been, for Release to put back.
    displaced: Mapping[Name, Places] = field(default_factory=dict)
    told: Places | None = None  # everyone's place as it was last published
    revised: bool = False  # since it was first published
    memory: Memory = field(default_factory=Memory)
    search: Search | None = None
    log: tuple[Entry, ...] = ()
    copies: Mapping[str, Work] = field(default_factory=dict)

    @property
    def sources(self) -> Sources:
        return self.intake.read.sources

    @property
    def roster(self) -> Roster:
        return arrays_of(self.intake.market).roster

    @property
    def held(self) -> Places:
        return {**self.pins, **self.moves}

    @property
    def published(self) -> bool:
        return self.told is not None

    @property
    def begun(self) -> bool:
        """Until then the allocation is a first look, and there is nothing to keep."""
        return bool(self.method or self.pins or self.moves or self.published)

    @cached_property
    def market(self) -> Market:
        market = self.limits.applied_to(self.intake.market)
        if self.favoured is None:
            return market
        arrays = arrays_of(market)
        # Those who have left stay in it, so that taking them back restores the tie-break.
        favoured = {a: b for a, b in self.favoured.items() if self.intake.accepts(a, b)}
        choice = as_choice(arrays, favoured, overfill=True)
        return market_of(arrays.with_partners_first(choice, CHOSEN), origin_of(market))

    @property
    def promises(self) -> Places | None:
        """The places from which a revision starts."""
        return None if self.told is None else {**self.told, **self.memory.adopted}

    @cached_property
    def overview(self) -> Overview:
        return Overview(self.market, self.allocation, self.promises)

    @property
    def method_title(self) -> str | None:
        by_order = self.method == BY_TIE_RULE and self.sources.ties == "order"
        return "The order of the rows" if by_order else TITLES.get(self.method or "")

    @property
    def places(self) -> Places:
        return {a: self.allocation.get(a) for a in self.roster.names["left"]}

    @cached_property
    def reasons(self) -> Refusals:
        """The reasons for each person, as fit the way in which the allocation was made."""
        got, held = self.overview.got, [self.roster.numbers["left"][name] for name in self.held]
        optimised = None
        if self.method in AIMS and not self.revised:
            optimised = Optimised(got, str(self.method), self.sources.seed)
        revised = None
        if self.revised and (promises := self.promises) is not None:
            by_the_rule = self.favoured is None and got.follows_tie_break
            revised = self._causes.for_reasons(by_the_rule, self.memory.losses)
            if self.memory.told_before is not None and promises.items() >= self.places.items():
                # Telling people changes no reason: the places that were given out anew still were.
                revised = revised._replace(
                    published=Differences(self.market, self.memory.told_before).published.pair
                )
        first_rule = self.intake.market.tie_break if self.method == BY_TIE_RULE else None
        return Refusals(got, origin_of(self.market), False, optimised, held, revised, first_rule)

    @cached_property
    def _causes(self) -> Causes:
        return Causes(Differences(self.market, self.told or {}), self.overview.got)

    @cached_property
    def untold(self) -> list[Change]:
        return [] if self.told is None else changes_since(self.told, self.overview)

    @cached_property
    def to_tell(self) -> list[Name]:
        """Those whose result has changed since it was published, and those who have had none."""
        told = self.told
        new = [] if told is None else [a for a in self.roster.names["left"] if a not in told]
        return list(dict.fromkeys([*(change.left for change in self.untold), *new]))

    @property
    def fingerprint(self) -> str:
        """Of all that an allocation has to fit."""
        held = sorted(map(repr, self.held.items()))
        return hashlib.sha256(f"{arrays_of(self.market).fingerprint()}{held!a}".encode()).hexdigest()

    @property
    def is_as_told(self) -> bool:
        """Whether every change has been taken back. A namesake with the same choices is still a change."""
        same_people = (self.told or {}).keys() == self.places.keys()
        return same_people and not self.memory.adopted and self.fingerprint == self.memory.as_told

    def telling(self) -> Work:
        """Once everyone has been told their place."""
        memory = Memory(self.fingerprint)
        if self.revised and self.published:
            losses = {
                a: [loss for loss in mine if has_lost(self.overview.got, a, loss.place)]
                for a, mine in self.memory.losses.items()
                if a in self.market.left
            }
            for a, loss in self._causes.losses.items():
                if a not in self.held:
                    losses[a] = [*losses.get(a, ()), loss]
            memory = memory._replace(
                told_before=self.told, losses={a: mine for a, mine in losses.items() if mine}
            )
        return replace(self, told=self.places, memory=memory, by_proposals=False, displaced={})

    def adopting(self, *people: Name) -> Work:
        """With the places of these `people`, or of all, taken as the start of later revisions.

        This is for a step that sets out to replace what was told, which the next change must not undo.
        """
        if (told := self.told) is None:
            return self
        places = {a: self.allocation.get(a) for a in people} or self.places
        adopted = {a: b for a, b in {**self.memory.adopted, **places}.items() if (a, b) not in told.items()}
        return replace(self, memory=self.memory._replace(adopted=adopted))

    def logged(self, entry: Entry) -> Work:
        work = replace(self, log=(*self.log, entry))
        vars(work).update(market=self.market, overview=self.overview)  # they cost more than all the rest
        return work

    def continuing(self, other: Work) -> Work:
        """In the place of the other, with its log, its copies and what it has published."""
        return replace(self, told=other.told, memory=other.memory, log=other.log, copies=other.copies)

    def with_intake(self, intake: Intake) -> Work:
        """A draft. A hold on a person or a pair that is no longer there goes."""
        if intake is self.intake:
            return self

        def possible(left: Name, right: Name | None) -> bool:
            return left in intake.market.left if right is None else intake.accepts(left, right)

        pins, moves = ({a: b for a, b in x.items() if possible(a, b)} for x in (self.pins, self.moves))
        work, memory, present = (
            replace(self, intake=intake, pins=pins, moves=moves),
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
        held, was_open = [*pins.items(), *moves.items()], self.intake.opened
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
        return self.holding(pins, moves)

    def pinned(self, left: Name, right: Name | None) -> Work:
        return self.holding({**self.pins, left: right}, {a: b for a, b in self.moves.items() if a != left})

    def limited(self, limits: Limits) -> Work:
        return replace(self, limits=self.limits.updated(limits, self.intake.as_read))

    @property
    def adjustments(self) -> list[str]:
        """All that the organiser has set by hand, in words. The market tells of its capacities itself."""
        called = self.roster.called
        found = [
            f"{called('left', a)} is {how} {'no place' if b is None else called('right', b)}"
            for how, places in (("pinned to", self.pins), ("moved by hand to", self.moves))
            for a, b in places.items()
        ]
        found += [f"{called('left', a)} has withdrawn" for a in self.intake.withdrawn]
        found += [f"{called('left', a)} was added by hand" for a in self.intake.late]
        return found + [
            f"the minimum of {called(*x)} was set to {n:,}" for x, n in self.limits.minimums.items()
        ]
