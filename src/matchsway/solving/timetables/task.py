"""What is asked of a market of timetables, in numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from matchsway.market.groups import Groups
from matchsway.solving.engine.allowance import Affords
from matchsway.solving.timetables.levels import Added, Loss
from matchsway.stability.timetables.granting import unopposed
from matchsway.support.integers import NONE, Flags, Ints


@dataclass(frozen=True, eq=False)
class Task:
    """Its flags are per booking."""

    groups: Groups
    levels: Sequence[Loss]
    possible: Flags
    fixed: Flags  # held by the organiser's hand
    promised: Flags
    goals: Sequence[tuple[Loss, int]] = ()  # each with the most that it may be
    granting_helps: bool = True  # an objection that puts nobody out loses nothing, at any level or goal
    running: Ints | None = None  # groups that must reach their lower limits
    copies: Ints | None = None  # if it is pooled: per place, the most groups that its one stands for

    @classmethod
    def of(cls, groups: Groups, levels: Sequence[Loss], fixed: Flags | None = None) -> Task:
        nothing = groups.flags(np.arange(0))
        fixed = nothing if fixed is None else fixed
        possible = groups.listed & groups.is_open[groups.group] & (groups.limits.barred == NONE)
        return cls(groups, levels, possible | fixed, fixed, nothing)

    @cached_property
    def added(self) -> Added | None:
        """If seats may be added."""
        return next((level for level in self.levels if isinstance(level, Added)), None)

    @cached_property
    def bookable(self) -> Flags:
        """The `possible` ones, but for those whose group has no seat and can gain none."""
        groups = self.groups
        can_gain = self.added.most[groups.place] > 0 if self.added else False
        return self.possible & ((groups.limits.most[groups.group] > 0) | can_gain | self.fixed)

    def losses(self, held: Ints) -> list[int]:
        return [level.of(self.groups, held) for level in self.levels]

    def groups_for(self, held: Ints) -> Groups:
        """With any seats added that these bookings need."""
        if self.added is None:
            return self.groups
        added = np.minimum(self.added.seats(self.groups, held), self.added.most)
        return self.groups.with_seats(self.groups.arrays.seats + added)

    def allows(self, held: Ints) -> bool:
        """All but the rules."""
        flags = self.groups.flags(held)
        is_within = self.possible[held].all() and flags[self.fixed].all()
        return bool(is_within) and all(goal.of(self.groups, held) <= most for goal, most in self.goals)

    def answer_from(self, held: Ints, affords: Affords) -> Ints | None:
        """Once its objections are granted. None if that does not give an answer."""
        found = unopposed(self.groups_for(held), held, self.promised, self.fixed, affords)
        return found if found is not None and self.allows(found) else None

    def only(self, possible: Flags, fixed: Flags | None = None) -> Task:
        fixed = self.fixed if fixed is None else self.fixed | fixed
        return replace(self, possible=self.possible & possible | fixed, fixed=fixed)

    @cached_property
    def pooled(self) -> Task | None:
        """With the periods of each place taken as one, so that its bookings are this market's pairs.

        None unless most bookings are at places that have several periods, and each loss can be pooled.
        """
        groups = self.groups
        losses = [each.pooled(groups) for each in (*self.levels, *(goal for goal, _ in self.goals))]
        pooled = [each for each in losses if each is not None]
        if len(pooled) < len(losses) or groups.is_eased or 2 * len(groups) <= 3 * groups.arrays.lists.n_pairs:
            return None
        whole, n = Groups(groups.arrays, groups.opened, pooled=True), len(self.levels)
        possible, fixed, promised = (
            whole.flags(groups.pair[x]) for x in (self.bookable, self.fixed, self.promised)
        )
        goals = [(goal, most) for goal, (_, most) in zip(pooled[n:], self.goals, strict=True)]
        return Task(whole, pooled[:n], possible, fixed, promised, goals, copies=groups.runs)
