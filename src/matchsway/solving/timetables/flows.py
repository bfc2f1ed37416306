"""Timetables as a flow that keeps only the capacities, and so bounds each level that it can count.

Each person sends a unit for each place that they could have. It goes through one of their periods to a group,
and on through the supervisor; or along an arc that stands for going without a first place, a second, and so
on. The earlier levels make the later of those arcs fill first.

It lets someone have one place in two periods. The flow of the pooled market does not, but knows no periods.
So each is exact where the other is not: this one if each place has one period, and that one if all have all.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.solving.timetables.levels import BookingCosts, Loss, Short
from matchsway.solving.timetables.record import Bound
from matchsway.solving.timetables.task import Task
from matchsway.support.graphs.min_cost import Network
from matchsway.support.integers import NONE, Ints, spans

_WORK_PER_ARC = 4e-6


def best_flow(task: Task, affords: Callable[[float], bool]) -> tuple[Ints | None, list[Bound]]:
    """Its bookings, if there was time for any; and its bounds."""
    flow, held, earlier, bounds = _PeriodFlow(task), None, list[int](), []
    network = flow.network
    for level in task.levels:
        if (cost := flow.cost(level)) is None:
            earlier.append(IMPOSSIBLE)
            continue
        if not affords(_WORK_PER_ARC * len(network.free)):
            break
        network.send(network.free, cost[network.free])
        if network.unsent.any():  # the fixed bookings do not fit
            return None, [Bound([], IMPOSSIBLE)]
        network.narrow(cost[network.free])
        held = flow.bookings[network.flow[: len(flow.bookings)] > 0]
        bounds.append(Bound([*earlier], level.of(task.groups, held)))
        earlier.append(bounds[-1].least)
    return held, bounds


class _PeriodFlow:
    """The nodes are the people, the groups, the supervisors, the sink, and then each person's periods."""

    def __init__(self, task: Task) -> None:
        groups, limits = task.groups, task.groups.limits
        self.bookings = bookings = np.flatnonzero(task.bookable)
        n_left, sink = groups.n_left, limits.n_holders
        places = np.bincount(groups.arrays.lists.owner(np.unique(groups.pair[bookings])), minlength=n_left)
        supply = np.minimum(groups.takes, places)
        self._missed = spans(
            np.ones_like(supply), supply + 1
        )  # which of their places each such arc stands for
        slots, slot = np.unique(groups.slot[bookings], return_inverse=True)
        holders, seats = np.arange(n_left, sink), limits.most[:sink].copy()
        if task.copies is not None:
            seats[: len(task.copies)] *= task.copies
        over = np.append(limits.supervisors.over, np.full(sink, NONE))[holders]
        people = slots // len(groups.periods)
        arcs = (  # tails, heads and capacities
            (sink + 1 + slot, groups.group[bookings], 1),
            (np.repeat(np.arange(n_left), supply), sink, 1),
            (people, sink + 1 + np.arange(len(slots)), 1 if groups.has_periods else supply[people]),
            (holders, np.where(over == NONE, sink, over), seats[holders]),
        )
        tails, heads, capacities = map(
            np.concatenate, zip(*(np.broadcast_arrays(*x) for x in arcs), strict=True)
        )
        supply = np.concatenate([supply, np.zeros(sink - n_left), [-supply.sum()], np.zeros(len(slots))])
        self.network = Network(
            supply, tails, heads, capacities, self._padded(task.fixed[bookings], len(tails))
        )

    @staticmethod
    def _padded(first: np.ndarray, length: int) -> Ints:
        return np.pad(first.astype(np.int64), (0, length - len(first)))

    def cost(self, level: Loss) -> Ints | None:
        """Per arc. None if the level is no sum over arcs."""
        if isinstance(level, BookingCosts):
            return self._padded(level.cost[self.bookings], len(self.network.tails))
        if isinstance(level, Short) and level.kind == "placed":
            return self._padded(
                np.append(0 * self.bookings, self._missed == level.number), len(self.network.tails)
            )
        return None
