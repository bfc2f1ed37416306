"""The questions that take a search.

Pinned people are held. A search for more places also holds the moves, and once the results are out everyone
who has a place, since what it proposes should disturb none of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from matchsway.analysis.placing_more import seats_added, seats_in_words
from matchsway.analysis.reasons.provenance import How, Places
from matchsway.market.market import arrays_of
from matchsway.market.names import Name
from matchsway.questions.actions import Action, Seats, Tiebreak
from matchsway.questions.goals import Goal, Include, Objective, Placed
from matchsway.questions.goals.levels import SUMS, Best
from matchsway.season.amendments import OwnLimits
from matchsway.season.differing import other_holds
from matchsway.season.methods import MethodResult, best, drawn, with_moves_pinned
from matchsway.season.monitor import Monitor
from matchsway.season.proposals import Kind, Proposal
from matchsway.season.settling import QUICK_EFFORT, anchored, settled
from matchsway.season.work import LOTTERY, TITLES, Work
from matchsway.solving.engine.answer import Answer
from matchsway.solving.engine.result import Result
from matchsway.solving.improve import improve_watched
from matchsway.solving.solve import solve_watched
from matchsway.stability.keeping import Kept
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, listing, proviso

Reached = Callable[[Work], bool]


class Searches:
    def __init__(self, work: Work, monitor: Monitor) -> None:
        self._monitor, self.now, self.work, self.seed = monitor, work, work, work.sources.seed
        self._asker: Name | None = None
        self._seats = Seats(protect=work.limits.cancelled)
        self._hold(work.pins)

    def _hold(self, places: Places) -> None:
        self.kept, self.held = Kept(self.work.tie_broken, places), places

    def _hold_all(self, asker: Name | None = None) -> None:
        """As much as fits: moves may overfill."""
        work = self.work
        promised = {a: b for a, b in work.allocation.items() if a != asker} if work.published else {}
        promised |= {a: b for a, b in work.intake.filled if a != asker and work.allocation.get(a) == b}
        for places in ({**promised, **work.held}, work.held):
            with suppress(InputError):
                return self._hold(places)
        return None

    @property
    def _placed_by_holds(self) -> int:
        return sum(right is not None for right in self.held.values())

    @property
    def _holds_promises(self) -> bool:
        return self.work.published and len(self.held) > len(self.work.held)

    @property
    def _condition(self) -> str:
        """Under rules, ties are free."""
        market, around = self.work.tie_broken, ""
        if self._holds_promises:
            around = ", moving nobody else who has a place"
        elif self.held:
            around = ", around the places that you set"
        return proviso(None if market.has_rules else market.tie_break) + around

    def _best(self, draft: Work, objective: Best, effort: float) -> MethodResult:
        found = best(draft, objective, effort, self._monitor)
        return found._replace(work=found.work and found.work.adopting())

    def everyone(self) -> Proposal:
        """How many more places would place everyone? Perhaps none, by another method."""
        market, monitor = self.work.tie_broken, self._monitor
        self._hold_all()
        placeable = int(np.count_nonzero(arrays_of(self.kept.rest).lists.lengths[: len(self.kept.rest.left)]))
        placeable, sentences, other = placeable + self._placed_by_holds, list[str](), None
        if self.now.overview.placed < placeable and (market.tie_break or market.has_rules):
            other = self._best(self.work, "ranks", monitor.seconds / 3).work
        if other and other.overview.placed > self.now.overview.placed:
            method, more = f"“{TITLES['ranks']}”", other.overview.placed
            if more >= placeable:
                sentences = [f"None are needed: the method {method} places all {more:,} as things are."]
                return self._proposal(sentences, f"Chose {method}, to place everyone", other)
            sentences = [f"With no more places at all, the method {method} would place {more:,}."]
        result = self._solve(Placed(), self._seats)
        aim = f"place all {placeable:,}" if self.held else None  # the search counts only the rest
        sentences.append(seats_in_words(result, self._condition, aim))
        return self._by_seats(sentences, result, lambda work: work.overview.placed >= placeable)

    def budget(self, seats: int) -> Proposal:
        """What would this many buy?"""
        self._hold_all()
        goal, monitor, held = Objective("placed", seats), self._monitor, self._placed_by_holds
        found = improve_watched(
            self.kept.rest, self._seats, goal, monitor.remaining, self.seed, "auto", monitor.watch
        )
        if found.value is None:
            sentence = f"With {counted(seats, 'more place')}, no allocation was found that keeps the rules."
            return self._proposal([sentence], "", None)
        placed = found.value + held
        none = "" if found.before is None else f", against {found.before + held:,} with none"
        sentences = [
            f"With up to {counted(seats, 'more place')}, the best that was found places "
            f"{placed:,}{found.proviso}{none}.",
            "Nothing does better. This is proven."
            if found.status == "optimal"
            else f"This is not proven best: nothing places more than {(found.bound or 0) + held:,}.",
        ]
        return self._by_seats(sentences, found, lambda work: work.overview.placed >= placed)

    def seats_for(self, left: Name, right: Name) -> Proposal:
        """How many would put these two together?"""
        wish = self._wish(left, right)
        self._hold_all(asker=left)
        result = self._solve(wish, self._seats)
        sentences = [seats_in_words(result, self._condition)]
        return self._by_seats(
            sentences, result, lambda work: work.allocation.get(left) == right, (left, right)
        )

    def ties_for(self, left: Name, right: Name) -> Proposal:
        """Would another tie-break?"""
        result = self._solve(self._wish(left, right), Tiebreak(price=0))
        sentence = {
            "infeasible": "No tie-break brings them together with these places. This is proven.",
            "unknown": "Whether any tie-break brings them together was not settled.",
        }.get(result.status, "Some tie-break brings them together, with no added place.")
        work = None if result.cost is None else self._as_found(self.work, result, "hand")
        return self._proposal([sentence], f"Broke ties another way, {self._for(left, right)}", work)

    def _for(self, left: Name, right: Name) -> str:
        called = self.work.roster.called
        return f"to give {called('right', right)} to {called('left', left)}"

    def _wish(self, left: Name, right: Name) -> Goal:
        """Whoever asks is no longer held."""
        self.work, self._asker = self.work.released(left), left
        self._hold(self.work.pins)
        return Include([(left, right)])

    def _solve(self, goal: Goal, action: Action) -> Result:
        monitor = self._monitor
        result = solve_watched(
            self.kept.rest, goal, action, None, monitor.remaining, "auto", self.seed, monitor.watch
        )
        return replace(result, reason=None) if self.held else result  # it counts only the places left

    def _as_found(self, draft: Work, answer: Answer, how: How = "vacancy") -> Work:
        held = {a: b for a, b in self.held.items() if b is not None}
        work = draft.with_allocation(draft.with_moves({**(answer.matching or {}), **held}))
        work = anchored(work).following(self.now.places, how).with_losses()
        if not self._holds_promises:
            return work.adopting()
        return work if self._asker is None else work.adopting(self._asker)

    def _by_seats(
        self, sentences: list[str], answer: Answer, reached: Reached, pair: tuple[Name, Name] | None = None
    ) -> Proposal:
        added = seats_added(answer.edits)
        gains = len(answer.matching or ()) + self._placed_by_holds > self.now.overview.placed
        if answer.matching is None or not (added or pair or gains):
            return self._proposal(sentences, "", None)
        roster, seats = self.work.roster, arrays_of(self.work.tie_broken).seats
        limits = OwnLimits({holder: int(seats[roster.holder(holder, "")]) + n for holder, n in added.items()})
        title = "Made room" if pair else "Filled places that were free"
        if added:
            where = listing([f"{roster.called(*holder)} +{n:,}" for holder, n in added.items()], 50)
            title = f"Added {counted(sum(added.values()), 'place')} ({where})"
        title += f" {self._for(*pair)}" if pair else ""
        tried = []
        for work in self._ways(self.work.limited(limits), answer, pair):
            if reached(work):
                if self.now.method not in (None, work.method):
                    sentences = [*sentences, f"These places do not do it under “{self.now.method_title}”."]
                    title += ", and changed the method"
                return self._proposal(sentences, title, work)
            tried.append(work)
        return self._proposal(sentences, title, tried[0] if tried else None)

    def _ways(self, draft: Work, answer: Answer, pair: tuple[Name, Name] | None) -> Iterator[Work]:
        """Several allocations may follow from the new places. Those that disturb the least come first."""
        as_found = self._as_found(draft, answer) if self._holds_promises else None
        if as_found and len(as_found.overview.objections) <= len(self.now.overview.objections):
            yield as_found
        for each in (draft, *([draft.pinned(*pair)] if pair else [])):
            with suppress(InputError):
                work = self._settled(each)
                if each is draft or len(work.overview.objections) <= len(self.now.overview.objections):
                    yield work
        if not draft.published:
            if not pair:
                yield from self._by_methods(with_moves_pinned(draft))
            yield self._as_found(draft, answer)
        elif as_found:
            yield as_found

    def _settled(self, draft: Work) -> Work:
        work = settled(self.now, Proposal("", draft), self._monitor, QUICK_EFFORT).work
        assert work is not None
        return work

    def _by_methods(self, draft: Work) -> Iterator[Work]:
        """Its own method comes first. Another is only for places that this one cannot use."""
        with suppress(InputError):
            if self.work.moves:
                yield self._settled(draft)
            if draft.method == LOTTERY and (work := drawn(draft).work):
                yield work
        objective: Best = next((each for each in SUMS if each == draft.method), "ranks")
        if work := self._best(draft, objective, QUICK_EFFORT).work:
            yield work

    def _notes(self, work: Work) -> Iterator[str]:
        """On what else it changes, for the log too."""
        yield from other_holds(self.now, work)
        if self.now.method == work.method == LOTTERY and work.favoured != self.now.favoured and work.favoured:
            yield f"Ties are no longer broken by {work.intake.market.tie_break} alone."
        if work.published and work.memory.adopted.keys() - {self._asker, *self.now.memory.adopted}:
            yield "The results are out, and this does not try to keep the published places."

    def _proposal(self, sentences: Sequence[str], title: str, work: Work | None) -> Proposal:
        held = []
        if self.held and not self._holds_promises:
            held.append(
                "The search left pinned and moved people where they are, even if someone could object."
            )
        if self.work.moves.items() - self.held.items():
            held.append("The search did not count moves by hand.")
        if self._holds_promises:
            held.append(
                "The search left everyone who has a place where they are, even if someone could object."
            )
        elif self.work.published:
            held.append("The search started afresh, as if nothing had been published.")
        if work is None:
            return Proposal("There is nothing to apply", None, findings=[*sentences, *held])
        kind: Kind = "amendment" if work.provenance.recipe is self.now.provenance.recipe else "replacement"
        return Proposal(
            title, work, kind, notes=list(self._notes(work)), findings=[*sentences, *held], asks_first=True
        )
