"""Holding some pairs as they are, while the rest of the market is matched around them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import relocate
from matchsway.market.market import Market, arrays_of, market_of
from matchsway.market.matching import Matching, as_choice
from matchsway.market.names import Name
from matchsway.market.rules.on_people import OnPeople
from matchsway.market.rules.rule import Limit, Rule
from matchsway.stability.blocking import blocking, cutoffs, loads
from matchsway.stability.breaches import breaches
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.stability.occupancy import Occupancy
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Flags, Ints, spans


def named_pairs(market: Market, keep: Mapping[Any, Any]) -> dict[Name, Name | None]:
    """A caller's pairs to keep, checked, in the market's own names."""
    arrays = arrays_of(market)
    placed = Matching.of(arrays, as_choice(arrays, keep, lambda _: "the pairs to keep"))
    people = (arrays.roster.everyone[arrays.roster.number("left", name, "keep")] for name in keep)
    return {name: placed.get(name) for name in people}


def tolerant(
    arrays: Arrays, choice: Ints, held: Flags, is_excused: Callable[[Rule, Limit], bool] = lambda *_: True
) -> Arrays:
    """With the limits on people that this choice breaks eased to what it has, if they are excused.

    One that the `held` left agents overfill by themselves always is.
    """
    if arrays.rules is None or not (limits := arrays.limits).counts_people:
        return arrays
    load, theirs = (limits.load(choice[(choice != NONE) & among]) for among in (True, held))
    broken: dict[OnPeople, list[Limit]] = {}
    for row in np.flatnonzero(limits.broken(load) & ~limits.counts_all).tolist():
        rule, limit = limits.rule_of(row), limits.limit(row, load)
        assert isinstance(rule, OnPeople)
        if is_excused(rule, limit):
            broken.setdefault(rule, []).append(limit)
        elif theirs[row] > limit.most:
            broken.setdefault(rule, []).append(limits.limit(row, theirs))
    return arrays._replace(rules=arrays.rules.having(x.tolerating(mine, held) for x, mine in broken.items()))


class Kept:
    """A left agent whose partner in `pairs` is None is held without a place."""

    def __init__(self, market: Market, pairs: Mapping[Any, Any]) -> None:
        self._arrays = roster, lists, *_ = arrays_of(market)
        self._choice = as_choice(self._arrays, pairs, lambda _: "the pairs to keep")
        self._held = np.zeros(lists.n_agents, dtype=np.bool_)
        self._held[[roster.number("left", name, "keep") for name in pairs]] = True
        self._taken = loads(lists, self._choice)
        self._seats = (lists.seats - self._taken) * ~self._held
        if self._arrays.rules is not None:
            for breach in breaches(Occupancy(self._arrays, self._choice), "most"):
                raise InputError(f"the pairs to keep break a rule: {breach.sentence}")

    @cached_property
    def rest(self) -> Market:
        """The market without the held left agents and their seats. Its rules ask only for what they lack."""
        return market_of(self.rest_of(self._arrays))

    def rest_of(self, arrays: Arrays) -> Arrays:
        """The same, for this market with other limits."""
        lists, rules = arrays.lists, arrays.rules
        seats = (lists.seats - self._taken) * ~self._held
        rules = rules and rules.beside(self._held[: lists.n_left], relocate(self._choice, lists.partner))
        return arrays._replace(lists=lists.with_seats(seats), rules=rules).without(self._held)

    @property
    def places(self) -> dict[int, int]:
        """Each held left agent's right agent, or NONE."""
        agents = np.flatnonzero(self._held)
        places = relocate(self._choice[agents], self._arrays.lists.partner)
        return dict(zip(agents.tolist(), places.tolist(), strict=True))

    def joined(self, matching: Mapping[Name, Name]) -> Matching:
        """A matching of the `rest`, with the held pairs."""
        lists, rest = self._arrays.lists, arrays_of(self.rest)
        choice, theirs = self._choice.copy(), as_choice(rest, matching)
        placed = np.flatnonzero(theirs != NONE)
        agents = np.flatnonzero(~self._held)[placed]
        choice[agents] = theirs[placed] - rest.lists.start[placed] + lists.start[agents]  # the list is whole
        return Matching.of(self._arrays, choice)

    def optimal(self, left: bool) -> Matching:
        """The best for one side that honours every claim of its held agents that can be honoured.

        The rest's own best could set a held agent against someone it would have displaced. The other
        extreme honours the most claims, and cutting lists at those leaves a stable matching of the rest.
        So if some stable matching has the held pairs, this is the best of them.
        """
        lists = self._arrays.lists
        agents = np.array(lists.side(left), dtype=np.int32)
        pinned = lists.with_seats(np.maximum(self._taken, self._held))
        claims = spans(lists.start[agents], cutoffs(pinned, self._choice)[agents])
        lost = blocking(lists, self._around(not left, None))
        claims = claims[~np.isin(np.minimum(claims, lists.mirror[claims]), lost)]
        limit = lists.start[1:].copy()
        np.minimum.at(limit, lists.partner[claims], lists.mirror[claims] + 1)
        return Matching.of(self._arrays, self._around(left, limit))

    def _around(self, left: bool, limit: Ints | None) -> Ints:
        rest = optimal_choice(self._arrays.lists, left, limit, self._seats)
        return np.where(self._held[: len(rest)], self._choice, rest)
