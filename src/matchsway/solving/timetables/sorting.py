"""Puts the places that people have been given into periods, so that every group keeps its limits.

Each party starts with its places in the emptiest periods. Then, for as long as a limit is broken, someone at
that place is moved to another period, and their other places shift to make way. A move that passes the
fault on to another group is taken too, so a fault wanders until it meets a group with room.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Mapping

import numpy as np

from matchsway.market.groups import Groups
from matchsway.solving.engine.allowance import Affords
from matchsway.stability.timetables.bundles import Bundle, bundles_of
from matchsway.support.integers import Flags, Ints

_TRIED, _HEAT = 4, 0.2  # moves, of which the best is taken; and how readily one for the worse is
WORK_PER_STEP, _PAID_AT_ONCE = 6e-5, 500
Options = Mapping[int, Bundle]  # of one place, by period
Day = dict[int, Options]  # of one party, by the period that each has now


def in_periods(
    groups: Groups, possible: Flags, running: Flags, steps: int, seed: int, affords: Affords
) -> Ints:
    """One of the `possible` bookings of each pair that has any. The groups that are `running` must.

    After so many steps, some limits may still be broken. A place that cannot fit into a day is left out.
    """
    return _Sorting(groups, running, seed).sorted(bundles_of(groups, possible), steps, affords)


class _Sorting:
    def __init__(self, groups: Groups, running: Flags, seed: int) -> None:
        limits, self._random = groups.limits, random.Random(seed)
        at_group = (limits.holder >= 0) & (limits.holder < len(running))
        group = np.where(at_group, limits.holder, 0)
        self._most = np.where(at_group, limits.most, 2**30).tolist()  # no move changes the others
        self._least = (limits.least * (at_group & running[group] & (limits.gate == group))).tolist()
        self._place, self._period = groups.place_of[group].tolist(), groups.period_of[group].tolist()
        self._load = [0] * len(self._most)
        self._faulty = {row: None for row, least in enumerate(self._least) if least}
        self._at: dict[int, list[tuple[Day, Options]]] = {}  # by place

    def sorted(self, parties: Mapping[int, list[Bundle]], steps: int, affords: Affords) -> Ints:
        days: list[Day] = []
        for bundles in sorted(parties.values(), key=len):  # those with the least freedom first
            places: dict[int, dict[int, Bundle]] = {}
            for bundle in bundles:
                places.setdefault(bundle.place, {})[bundle.period] = bundle
            days.append(day := Day())
            for place, options in places.items():
                if self._fits(day, options, set(), self._fullness):
                    self._at.setdefault(place, []).append((day, options))
            self._count(day, 1)
        for step in range(1, steps + 1):
            if not self._faulty or (not step % _PAID_AT_ONCE and not affords(_PAID_AT_ONCE * WORK_PER_STEP)):
                break
            self._step(self._random.choice([*self._faulty]))
        held = [x for day in days for period, options in day.items() for x in options[period].bookings]
        return np.array(held, dtype=np.int64)

    def _fullness(self, bundle: Bundle) -> float:
        return float(max((self._load[row] + n) / (self._most[row] + 0.1) for row, n in bundle.counts.items()))

    def _fits(self, day: Day, options: Options, taken: set[int], key: Callable[[Bundle], float]) -> bool:
        """Adds a place to a day, in a period that is not `taken`. Others shift to make way."""
        for bundle in sorted(options.values(), key=lambda x: (x.period in day, key(x))):
            if (period := bundle.period) not in taken:
                taken.add(period)
                if period not in day or self._fits(day, day[period], taken, key):
                    day[period] = options
                    return True
        return False

    def _step(self, row: int) -> None:
        period, is_over = self._period[row], self._load[row] > self._most[row]
        movers = [
            (day, options)
            for day, options in self._at.get(self._place[row], ())
            if len(options) > 1 and (day.get(period) is options) == is_over
            if period in options and row in options[period].counts
        ]
        moves = []
        for day, options in self._random.sample(movers, min(_TRIED, len(movers))):
            wanted = self._random.choice([t for t in options if t != period]) if is_over else period
            after = {t: each for t, each in day.items() if each is not options}
            if wanted not in after or self._fits(
                after, after[wanted], {wanted}, lambda _: self._random.random()
            ):
                after[wanted] = options
                moves.append((self._worsening(day, after), day, after))
        if moves:
            worse, day, after = min(moves, key=lambda move: move[0])
            if worse <= 0 or self._random.random() < math.exp(-worse / _HEAT):
                self._count(day, -1)
                day.clear()
                day.update(after)
                self._count(day, 1)

    def _excess(self, row: int, load: int) -> int:
        excess: int = max(load - self._most[row], self._least[row] - load, 0)
        return excess

    def _worsening(self, before: Day, after: Day) -> int:
        change: dict[int, int] = {}
        for day, other, sign in ((before, after, -1), (after, before, 1)):
            for period, options in day.items():
                if other.get(period) is not options:
                    for row, count in options[period].counts.items():
                        change[row] = change.get(row, 0) + sign * count
        load = self._load
        return sum(
            self._excess(row, load[row] + by) - self._excess(row, load[row]) for row, by in change.items()
        )

    def _count(self, day: Day, sign: int) -> None:
        for period, options in day.items():
            for row, count in options[period].counts.items():
                self._load[row] += sign * count
                if self._least[row] <= self._load[row] <= self._most[row]:
                    self._faulty.pop(row, None)
                else:
                    self._faulty[row] = None
