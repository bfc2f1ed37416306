"""What an assignment can lose. Each kind of loss is counted and pooled here, and stated in the `model`.

No loss by an objective falls when someone goes down their list. So where nobody ranks the people, the best
assignment that keeps the rules has no objection: granting one would make it better still.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from matchsway.market.groups import Groups
from matchsway.support.integers import Flags, Ints
from matchsway.support.wording import counted, nth


@dataclass(frozen=True, eq=False)
class Loss:
    kind: str
    number: int | None  # of places, or of a choice, where a kind has a level for each

    @property
    def measure(self) -> str:
        """For a progress line."""
        return {
            "placed": f"number with fewer than {counted(self.number or 0, 'place')}",
            "ranks": "sum of choice numbers",
            "first": f"number of places worse than a {nth(self.number or 0)} choice",
            "fairest": f"number of {nth(self.number or 0)} choices or worse",
            "even": "largest sum of choice numbers",
            "broken": "number of broken promises",
            "lost": "number of places lost",
        }.get(self.kind, "cost")

    def of(self, groups: Groups, held: Ints) -> int:
        raise NotImplementedError

    def floor(self, groups: Groups, possible: Flags) -> int:
        """The least that it can be, for a plain reason."""
        return 0

    def pooled(self, groups: Groups) -> Self | None:
        """A loss by pairs that is never more than this one by bookings. None if there is no useful one."""
        return None


def _least_per_pair(groups: Groups, per_booking: Ints) -> Ints:
    return np.minimum.reduceat(per_booking, groups.first_booking[:-1]) if len(groups) else per_booking


@dataclass(frozen=True, eq=False)
class Short(Loss):
    """The people who have fewer places than they `need`."""

    need: Ints
    counted: Flags | None = None  # the bookings that count, if not all

    def _short(self, groups: Groups, bookings: Ints) -> int:
        return int(
            np.count_nonzero(np.bincount(groups.person[bookings], minlength=groups.n_left) < self.need)
        )

    def of(self, groups: Groups, held: Ints) -> int:
        return self._short(groups, held if self.counted is None else held[self.counted[held]])

    def floor(self, groups: Groups, possible: Flags) -> int:
        bookings = np.flatnonzero(possible & (True if self.counted is None else self.counted))
        bookings = bookings[self.need[groups.person[bookings]] <= groups.takes[groups.person[bookings]]]
        return self._short(groups, bookings[np.unique(groups.pair[bookings], return_index=True)[1]])

    def pooled(self, groups: Groups) -> Self:
        if self.counted is None:
            return self
        return replace(self, counted=_least_per_pair(groups, 1 - self.counted) == 0)


@dataclass(frozen=True, eq=False)
class BookingCosts(Loss):
    """So much for each booking that is held."""

    cost: Ints
    besides: int = 0  # so that it is never below 0

    def of(self, groups: Groups, held: Ints) -> int:
        return int(self.cost[held].sum()) + self.besides

    def floor(self, groups: Groups, possible: Flags) -> int:
        return max(int(np.minimum(self.cost[possible], 0).sum()) + self.besides, 0)

    def pooled(self, groups: Groups) -> Self:
        return replace(self, cost=_least_per_pair(groups, self.cost))


@dataclass(frozen=True, eq=False)
class Largest(Loss):
    """The largest sum of one person's costs."""

    cost: Ints

    def of(self, groups: Groups, held: Ints) -> int:
        return int(np.bincount(groups.person[held], self.cost[held]).max(initial=0))

    def pooled(self, groups: Groups) -> Self:
        return replace(self, cost=_least_per_pair(groups, self.cost))


@dataclass(frozen=True, eq=False)
class Broken(Loss):
    """The `owed` bookings that are lost by people who gain no place that they like strictly more."""

    owed: Ints
    new: Flags  # per booking: its person was promised no group of its place

    def which(self, groups: Groups, held: Ints) -> Ints:
        gained, best = held[self.new[held]], np.full(groups.n_left, 2**30)
        np.minimum.at(best, groups.person[gained], groups.number[gained])
        lost = np.setdiff1d(self.owed, held)
        return lost[best[groups.person[lost]] >= groups.number[lost]]

    def of(self, groups: Groups, held: Ints) -> int:
        return len(self.which(groups, held))


@dataclass(frozen=True, eq=False)
class Added(Loss):
    """The price of the seats that an assignment needs. Arrays are per holder of the market."""

    price: Ints
    most: Ints  # that each may gain
    copies: Ints | None = None  # per place of a pooled market: the groups that its one stands for

    def seats(self, groups: Groups, held: Ints) -> Ints:
        """The fewest to add. Fewer seats never give anyone a new objection."""
        n, limits = groups.lists.n_agents, groups.limits
        load, most = limits.load(held)[: limits.n_holders], limits.most[: limits.n_holders]
        if self.copies is not None:
            load[:n] = -(-load[:n] // np.maximum(self.copies, 1))
        holder = np.append(groups.place_of, len(groups.runs) + np.arange(len(load) - n))
        added = np.zeros(len(self.price), dtype=np.int64)
        np.maximum.at(added, holder, load - most)
        return added

    def of(self, groups: Groups, held: Ints) -> int:
        return int(self.seats(groups, held) @ self.price)

    def pooled(self, groups: Groups) -> Self:
        return replace(self, copies=groups.runs)


def placing(groups: Groups) -> list[Loss]:
    """The most with at least one place, then with at least two, and so on."""
    lengths = groups.arrays.lists.lengths[: groups.n_left]
    most = np.minimum(groups.full, lengths)
    return [Short("placed", k, np.full(groups.n_left, k)) for k in range(1, int(most.max(initial=1)) + 1)]


def by_objective(groups: Groups, objective: str) -> list[Loss]:
    """What comes after `placing`, which fixes how many places are given. One that was not listed costs 0."""
    number = groups.number * groups.listed
    choices, ranks = np.unique(number[groups.listed]).tolist(), BookingCosts("ranks", None, number)
    if objective == "first":
        return [BookingCosts("first", n, 1 * (number > n)) for n in choices[:-1]]
    if objective == "fairest":
        return [BookingCosts("fairest", n, 1 * (number >= n)) for n in choices[:0:-1]]
    return [Largest("even", None, number), ranks] if objective == "even" else [ranks]
