"""From the pairs that the pooled market gives, back to groups."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from matchsway.market.groups import Groups
from matchsway.solving.engine.allowance import Affords
from matchsway.solving.timetables.sorting import in_periods
from matchsway.solving.timetables.task import Task
from matchsway.support.integers import Flags, Ints

_STEPS_PER_PAIR = 5  # of sorting


class Pooled:
    """Everyone's places, without their periods."""

    def __init__(self, task: Task, pairs: Ints) -> None:
        assert task.pooled is not None
        self._task, self._pooled, self.pairs = task, task.pooled, pairs
        limits = self._pooled.groups.limits
        self._load, self.copies = limits.load(pairs), task.groups.runs.copy()
        # The limits that hold for each group. A team's is of its people, however many groups there are.
        self._of_groups = (limits.holder >= 0) & (limits.holder < len(self.copies))
        self._of_groups &= limits.gate != np.arange(len(limits))
        # Per place: as many groups as these pairs can fill to their lower limits.
        waiting = np.flatnonzero(self._of_groups & (limits.least > 0))
        np.minimum.at(self.copies, limits.holder[waiting], self._load[waiting] // limits.least[waiting])

    @property
    def keeps_limits(self) -> bool:
        """As far as the totals show."""
        limits = self._pooled.groups.limits
        too_many = self._load > limits.most * self.copies[np.where(self._of_groups, limits.holder, 0)]
        return not np.where(self._of_groups, too_many, limits.broken(self._load)).any()

    @cached_property
    def groups(self) -> Groups:
        """With any seats added that these pairs need."""
        own, added = self._task.groups, self._pooled.added
        if added is None:
            return own
        seats = replace(added, copies=self.copies).seats(self._pooled.groups, self.pairs)
        return own.with_seats(own.arrays.seats + np.minimum(seats, added.most))

    @property
    def running(self) -> Flags | None:
        """Per group. None if some place has people in only some of its periods, which are to be chosen."""
        groups = self._task.groups
        if ((self.copies > 0) & (self.copies < np.diff(groups.first_group))).any():
            return None
        flags: Flags = (self.copies[groups.place_of] > 0) & groups.is_open
        return flags

    @cached_property
    def bookings(self) -> Flags:
        """Those of these pairs. Where periods are liked differently, only each pair's best."""
        task, groups = self._task, self._task.groups
        pinned = np.isin(groups.pair, groups.pair[task.fixed])
        possible = np.where(pinned, task.fixed, task.bookable & np.isin(groups.pair, self.pairs))
        best = np.full(len(groups.first_booking), 2**30)
        np.minimum.at(best, groups.pair[possible], groups.number[possible])
        flags: Flags = possible & (groups.number == best[groups.pair])
        return flags

    def sorted_into(self, running: Flags, seed: int, affords: Affords) -> Ints:
        """It may still break some limits."""
        possible = self.bookings & (running[self.groups.group] | self._task.fixed)
        return in_periods(self.groups, possible, running, _STEPS_PER_PAIR * len(self.pairs), seed, affords)
