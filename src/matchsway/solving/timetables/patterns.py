"""Chooses in which periods each place runs, by annealing on prices.

Put a price on a seat in each group, and let everyone choose their best day by themselves. That ignores the
capacities, but the prices stand in for them. Now take one group out. What it is worth in some period is the
sum of what it would save those who gain the most by it, as many as it has seats. It goes back into a period
where it is worth much, and gets the price at which just so many would come.

The seats' prices so follow the pattern as it changes, and a step costs only a look at one place's people.
It knows no quotas and no teams: a pattern is a proposal, which the model then fills under all the rules.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matchsway.market.groups import Groups
from matchsway.support.compiling.jit import kernel
from matchsway.support.integers import Flags, Ints
from matchsway.support.sampling import luck, random_state

Reals = NDArray[np.float64]
MOST_PERIODS = 8  # a best day is found over all sets of periods
_NO = 1e9
_JITTER = 0.05  # so that no two people gain just the same, where prices would stall
_WORK_PER_STATE = 2e-9
_SWEEPS, _PRICING_SWEEPS = 150, 15  # over all places. In the last ones no group moves
_COLD = 0.3  # a heat is in choice numbers


class _PairWishes(NamedTuple):
    """By pairs of the market."""

    start: Ints  # per agent, as in `Lists`
    partner: Ints
    mirror: Ints
    cost: Reals  # per pair and period
    takes: Ints
    missing: float  # what each place costs that someone goes without


class _GroupOffers(NamedTuple):
    """Per place and period."""

    seats: Ints
    least: Ints
    runs: Flags
    price: Reals


class Patterns:
    def __init__(self, groups: Groups, possible: Flags, fixed: Flags, copies: Ints, seed: int) -> None:
        """Each place is to have so many `copies`, and its groups are to hold the `possible` bookings."""
        lists, self._groups, self._copies = groups.arrays.lists, groups, copies
        self._random, self._state = np.random.default_rng(seed), random_state(seed)
        cost = np.full((lists.n_pairs, len(groups.periods)), _NO)
        jitter = _JITTER * (self._random.random(len(groups)) - 0.5)
        cost[groups.pair[possible], groups.period[possible]] = (groups.number + jitter)[possible]
        missing = 3.0 * groups.number.max(initial=1)
        start, partner, mirror = (x.astype(np.int64) for x in (lists.start, lists.partner, lists.mirror))
        self._wishes = _PairWishes(start, partner, mirror, cost, groups.takes.astype(np.int64), missing)
        limits, n = groups.limits, groups.lists.n_agents
        self._seats, self._least = np.zeros((2, lists.n_agents, len(groups.periods)), dtype=np.int64)
        self._seats[groups.place_of, groups.period_of] = limits.most[:n] * groups.is_open
        self._least[groups.place_of, groups.period_of] = limits.minimum[:n]
        self._needed = np.isin(np.arange(n), groups.group[fixed])
        self.work = (
            _SWEEPS
            * _WORK_PER_STATE
            * float((lists.lengths[: lists.n_left] ** 2).sum())
            * 2 ** len(groups.periods)
            * len(groups.periods)
        )

    def annealed(self, heat: float, start: Flags | None = None) -> tuple[Flags, float]:
        """Per group, whether it runs; and about what everyone's days then cost. It cools from this `heat`."""
        groups, liking = self._groups, self._random.random(self._seats.shape)
        if start is not None:
            liking[groups.place_of, groups.period_of] += start
        order = np.argsort(np.argsort(-liking * (self._seats > 0), axis=1), axis=1)
        runs = (order < self._copies[:, None]) & (self._seats > 0)
        offer = _GroupOffers(self._seats, self._least, runs, np.zeros(runs.shape))
        heats = np.append(np.geomspace(heat, _COLD, _SWEEPS), np.zeros(_PRICING_SWEEPS))
        cost = _anneal.compiled(self._wishes, offer, heats, self._state)
        return runs[groups.place_of, groups.period_of] | self._needed, cost


@kernel
def _anneal(wishes: _PairWishes, offer: _GroupOffers, heats: Reals, random: Ints) -> float:
    n_left, n_periods = len(wishes.takes), offer.runs.shape[1]
    best, costs = np.empty(1 << n_periods), np.empty((n_left, n_periods + 1))
    for heat in heats:
        for b in range(n_left, len(offer.runs)):
            first, n = wishes.start[b], wishes.start[b + 1] - wishes.start[b]
            for i in range(n):
                _best_days(wishes, offer, wishes.partner[first + i], wishes.mirror[first + i], best, costs[i])
            if np.count_nonzero(offer.runs[b]) > 1:
                _price_together(offer, b, costs[:n])
            for t in np.flatnonzero(offer.runs[b]):
                _place_again(offer, b, int(t), costs[:n], heat, random)
    total = 0.0
    for a in range(n_left):
        _best_days(wishes, offer, a, -1, best, costs[0])
        total += costs[0, n_periods]
    for b in range(n_left, len(offer.runs)):
        for t in np.flatnonzero(offer.runs[b]):
            total -= offer.price[b, t] * (offer.seats[b, t] if offer.price[b, t] > 0 else offer.least[b, t])
    return total


@kernel
def _best_days(
    wishes: _PairWishes, offer: _GroupOffers, a: int, pair: int, best: Reals, costs: Reals
) -> None:
    """The `costs` of their best day with the `pair` at no price in each period, and last without it."""
    n_periods = offer.runs.shape[1]
    best[:], best[0] = _NO, 0.0  # per set of periods: the cheapest way to fill just those
    for other in range(wishes.start[a], wishes.start[a + 1]):
        b = wishes.partner[other]
        for filled in range(len(best) - 2, -1, -1) if other != pair else range(0, 0, -1):
            if best[filled] < _NO:
                for t in range(n_periods):
                    if offer.runs[b, t] and not filled >> t & 1:
                        cost = best[filled] + wishes.cost[other, t] + offer.price[b, t]
                        best[filled | 1 << t] = min(best[filled | 1 << t], cost)
    costs[:] = _NO
    for filled in range(len(best)):
        free = wishes.takes[a]
        for t in range(n_periods):
            free -= filled >> t & 1
        if free >= 0:
            costs[n_periods] = min(costs[n_periods], best[filled] + free * wishes.missing)
        for t in range(n_periods if free > 0 and pair >= 0 else 0):
            if not filled >> t & 1:
                costs[t] = min(costs[t], best[filled] + wishes.cost[pair, t] + (free - 1) * wishes.missing)


@kernel
def _place_again(offer: _GroupOffers, b: int, now: int, costs: Reals, heat: float, random: Ints) -> None:
    """The place's group of the period `now`. `costs` has a line of `_best_days` for each of its people."""
    offer.runs[b, now], n_periods = False, offer.runs.shape[1]
    without = costs[:, n_periods].copy()
    for other in np.flatnonzero(offer.runs[b]):
        without = np.minimum(without, costs[:, other] + offer.price[b, other])
    chosen, most, price = now, -np.inf, 0.0
    for t in range(n_periods):
        if offer.runs[b, t] or not offer.seats[b, t] or (t != now and not heat):
            continue
        worth, its_price = _cleared(without - costs[:, t], offer.least[b, t], offer.seats[b, t])
        worth -= heat * np.log(luck(random) + 1e-12)
        if worth > most:
            chosen, most, price = t, worth, its_price
    offer.runs[b, chosen], offer.price[b, chosen] = True, price


@kernel
def _price_together(offer: _GroupOffers, b: int, costs: Reals) -> None:
    """One at a time, no group's price could rise: its people would only change to another of the place's."""
    periods, cheapest = np.flatnonzero(offer.runs[b]), np.full(len(costs), _NO)
    lowest = offer.price[b][periods].min()
    for t in periods:
        offer.price[b, t] -= lowest
        cheapest = np.minimum(cheapest, costs[:, t] + offer.price[b, t])
    price = _cleared(costs[:, -1] - cheapest, offer.least[b][periods].sum(), offer.seats[b][periods].sum())[1]
    for t in periods:
        offer.price[b, t] += price


@kernel
def _cleared(gains: Reals, least: int, most: int) -> tuple[float, float]:
    """What the seats are worth to those who gain the most by one, and the price at which just they come."""
    gains = np.sort(np.maximum(gains, -1e3))[::-1]
    keen = int(np.count_nonzero(gains > 0))
    n = min(max(keen, least), most, len(gains))
    return gains[:n].sum(), 0.0 if n == keen or not n else (gains[n - 1] + gains[min(n, len(gains) - 1)]) / 2
