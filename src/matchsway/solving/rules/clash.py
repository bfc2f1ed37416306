"""Why there is no allocation: a few rules that cannot be kept even when all the others are lifted.

Rules are lifted in ever smaller batches for as long as the rest still clash. Whether some rules can be kept
at all is asked of the market with its opinions erased, since there the best allocation has no objection.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from typing import NamedTuple

from matchsway.market.arrays import Arrays
from matchsway.market.rules.capacities import Capacities
from matchsway.market.rules.rule import Term
from matchsway.market.rules.runs import Runs
from matchsway.market.ties import BY_ORDER, Ties, tie_starts
from matchsway.questions.actions import Tiebreak
from matchsway.questions.goals import Placed
from matchsway.questions.question import pose
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.search import Search
from matchsway.solving.rules.first_allocations import best_flow
from matchsway.solving.solve import run_methods
from matchsway.solving.timetables.search import any_timetables
from matchsway.stability.keeping import Kept
from matchsway.stability.occupancy import Occupancy

_MOST_REMEDIES = 6


class Concession(NamedTuple):
    term: Term  # with the nearest value that was found to end the clash
    enough: bool  # the whole market then has an allocation


class Clash(NamedTuple):
    terms: list[Term]
    by_objections: bool  # they can be kept, but not without an objection
    remedies: list[Concession]


def _with_just(arrays: Arrays, kept: Sequence[Term]) -> Arrays:
    _, lists, _, rules = arrays
    assert rules is not None
    seats = Capacities.of(lists).with_just(kept).most
    seats[: lists.n_left] = 1
    return arrays._replace(lists=lists.with_seats(seats), rules=rules.each(lambda rule: rule.with_just(kept)))


def _without_opinions(arrays: Arrays) -> Arrays:
    _, lists, ties, rules = arrays
    assert rules is not None
    tier = tie_starts(lists, ties).copy()
    tier[lists.n_pairs :] = 0
    rules = rules.having([rules.supervisors.without_opinions()])
    return arrays._replace(ties=Ties.of(lists, tier, BY_ORDER), rules=rules)


class _Trials:
    def __init__(self, seconds: float, seed: int, held: Kept | None) -> None:
        self.deadline, self.seed, self._held = time.monotonic() + seconds, seed, held

    def possible(self, arrays: Arrays, indifferent: bool) -> bool | None:
        """None if there is no time to tell."""
        if time.monotonic() > self.deadline:
            return None
        arrays = self._held.rest_of(arrays) if self._held else arrays
        if arrays.rules is None:
            return True
        if arrays.has_timetables:
            return any_timetables(arrays, Allowance(self.deadline - time.monotonic()), self.seed)
        placing = pose(arrays, Placed(at_least=0), Tiebreak(price=0))
        if indifferent:  # two flows settle most
            if best_flow(arrays, [placing.tallied], self.seed) is None:
                return False
            needed = ~arrays.limits.may_be_empty[: arrays.lists.n_agents]
            choice = best_flow(arrays, [placing.tallied], self.seed, needed)
            if choice is not None and Occupancy(arrays, choice).keeps_rules:
                return True
        search = Search(placing, None, max(self.deadline - time.monotonic(), 0), self.seed)
        run_methods(search)
        return search.best is not None or (False if search.settled else None)


def clash_in(arrays: Arrays, seconds: float, seed: int, held: Kept | None = None) -> Clash:
    """For a market that is proven to have no allocation around the pairs that are `held`.

    With too little time, it names more rules.
    """
    trials, plain = _Trials(seconds, seed, held), _without_opinions(arrays)
    indifferent = trials.possible(plain, True) is False
    market, everything = plain if indifferent else arrays, arrays.limits.terms()
    if arrays.rules and (runs := arrays.rules.of_kind(Runs)):  # it makes no limits
        everything = [*runs.terms(), *everything]
    kept, batch = everything, len(everything)
    while batch > 1:
        batch, at = (batch + 1) // 2, 0
        while at < len(kept):
            fewer = kept[:at] + kept[at + batch :]
            if trials.possible(_with_just(market, fewer), indifferent) is False:
                kept = fewer
            else:
                at += batch
    remedies = []
    for term in kept[::-1][:_MOST_REMEDIES]:
        for eased in (term._replace(value=value) for value in term.rule.easier(term)):
            if trials.possible(_with_just(market, [*kept, eased]), indifferent):
                enough = trials.possible(_with_just(arrays, [*everything, eased]), False)
                remedies.append(Concession(eased, bool(enough)))
                break
    return Clash(kept[::-1], not indifferent, remedies)
