"""Why there is no allocation: a few rules that cannot be kept even when all the others are lifted.

Rules are lifted in ever smaller batches for as long as the rest still clash. Whether some rules can be kept
at all is asked of the market with its opinions erased, since there the best allocation has no objection.
"""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.rules import NO_LIMIT
from matchsway.market.ties import BY_ORDER, Ties, tie_starts
from matchsway.questions.actions import Tiebreak
from matchsway.questions.goals import Placed
from matchsway.questions.question import pose
from matchsway.solving.engine.search import Search
from matchsway.solving.rules.first_allocations import best_flow, with_only
from matchsway.solving.solve import run_methods
from matchsway.stability.keeping import Kept
from matchsway.support.integers import Ints

_MOST_REMEDIES = 6


class Rule(NamedTuple):
    kind: Literal["must-run", "minimum", "capacity"]
    holder: int
    value: int  # 1 for a group that must run


class Remedy(NamedTuple):
    rule: Rule  # with the nearest value that was found to end the clash
    enough: bool  # the whole market then has an allocation


class Clash(NamedTuple):
    rules: list[Rule]
    by_objections: bool  # they can be kept, but not without an objection
    remedies: list[Remedy]


def rules_of(arrays: Arrays) -> list[Rule]:
    """Those that could bind. Capacities come first, to be lifted first."""
    rules, seats = arrays.rules, arrays.seats
    assert rules is not None
    is_holder = np.arange(len(seats)) >= arrays.lists.n_left
    binding: dict[Literal["must-run", "minimum", "capacity"], tuple[Ints, Ints]] = {
        "capacity": (
            np.flatnonzero(
                is_holder & (seats < np.maximum(rules.totals(arrays.lists.lengths), rules.minimum))
            ),
            seats,
        ),
        "minimum": (np.flatnonzero(rules.minimum), rules.minimum),
        "must-run": (np.flatnonzero(rules.must_run), np.ones_like(seats)),
    }
    return [
        Rule(kind, x, int(value[x])) for kind, (holders, value) in binding.items() for x in holders.tolist()
    ]


def _with_just(arrays: Arrays, kept: Sequence[Rule]) -> Arrays:
    assert arrays.rules is not None
    lists, n = arrays.lists, len(arrays.seats)
    values = {
        "capacity": np.where(np.arange(n) < lists.n_left, 1, NO_LIMIT),
        "minimum": np.zeros(n, dtype=np.int64),
        "must-run": np.zeros(lists.n_agents, dtype=np.int64),
    }
    for kind, holder, value in kept:
        values[kind][holder] = value
    rules = replace(arrays.rules, minimum=values["minimum"], must_run=values["must-run"] > 0)
    return arrays._replace(rules=rules).with_seats(values["capacity"])


def _without_opinions(arrays: Arrays) -> Arrays:
    _, lists, ties, rules = arrays
    assert rules is not None
    tier = tie_starts(lists, ties).copy()
    tier[lists.n_pairs :] = 0
    rules = replace(rules, ranked=rules.ranked & False, ranking=rules.ranking.at(np.arange(0)))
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
        placing = pose(arrays, Placed(at_least=0), Tiebreak(price=0))
        if indifferent:  # two flows settle most
            if best_flow(arrays, [placing.tallied], self.seed) is None:
                return False
            if best_flow(with_only(arrays, arrays.rules.must_run), [placing.tallied], self.seed) is not None:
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
    market, everything = plain if indifferent else arrays, rules_of(arrays)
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
    for rule in kept[::-1][:_MOST_REMEDIES]:
        for eased in _eased(rule):
            if trials.possible(_with_just(market, [*kept, eased]), indifferent):
                enough = trials.possible(_with_just(arrays, [*everything, eased]), False)
                remedies.append(Remedy(eased, bool(enough)))
                break
    return Clash(kept[::-1], not indifferent, remedies)


def _eased(rule: Rule) -> Iterator[Rule]:
    """By one step at a time, and then by ever larger ones."""
    for step in (*range(1, 17), *(2**power for power in range(5, 21))):
        value = rule.value + step if rule.kind == "capacity" else max(rule.value - step, 0)
        yield rule._replace(value=value)
        if not value:
            return
