"""An assignment as one literal for each booking, with all the rules as linear constraints.

In a pooled task the one group of a place stands for several. A whole number says for how many, and each limit
on a group is multiplied by that.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from matchsway.solving.cpsat.formula import FALSE, TRUE, Formula, Literal, Value
from matchsway.solving.rules.limited import Holders, Limited, Sum
from matchsway.solving.timetables.levels import Added, BookingCosts, Broken, Largest, Loss, Short
from matchsway.solving.timetables.task import Task
from matchsway.support.integers import NONE, Flags, Ints


class Booked(Limited):
    def __init__(self, formula: Formula, task: Task) -> None:
        self.formula, self.task, self.groups = formula, task, task.groups
        groups, self._bookable = task.groups, np.flatnonzero(task.bookable)
        held = np.full(len(groups), FALSE)
        held[self._bookable] = [TRUE if x else formula.boolean() for x in task.fixed[self._bookable].tolist()]
        # Per person: the bookings that they could have.
        ends = np.searchsorted(groups.person[self._bookable], np.arange(groups.n_left + 1))
        self.own = [self._bookable[first:stop] for first, stop in pairwise(ends.tolist())]
        self.added: list[
            int
        ] = []  # per holder of the market: the variable of the seats that it gains, or NONE
        self._copies: dict[int, Sum] = {}
        self._counts: dict[tuple[int, int], list[Literal]] = {}
        super().__init__(formula, groups.limits, held.tolist(), self._seats())
        self._at_most_one_for_each(groups.pair)
        if groups.has_periods:
            self._at_most_one_for_each(groups.slot)
        for a in range(groups.n_left):
            self.has(a, 1)
        for place in np.flatnonzero(groups.rationed).tolist():
            formula.linear([(self.runs(x), 1) for x in groups.groups_at(place)], high=int(groups.runs[place]))
        for group in () if task.running is None else task.running.tolist():
            formula.clause(self.runs(group))
        for goal, most in task.goals:
            formula.linear(self.loss(goal), high=most)

    def _seats(self) -> Holders:
        """No limit needs to be more than the number that it could count, which keeps the weights small."""
        groups, limits, added = self.groups, self.groups.limits, self.task.added
        n, n_holders = groups.lists.n_agents, limits.n_holders
        seats = np.minimum(limits.most, limits.size)[:n_holders]
        extra: list[Sum] = [[] for _ in seats]
        if added is not None:
            holder = np.append(groups.place_of, len(groups.runs) + np.arange(n_holders - n))
            useful = np.zeros_like(added.most)
            np.maximum.at(useful, holder, limits.size[:n_holders] - seats)
            self.added = [
                self.formula.integer(0, x) if x else NONE for x in np.minimum(useful, added.most).tolist()
            ]
            for row in np.flatnonzero(np.append(groups.is_open, np.ones(n_holders - n))).tolist():
                extra[row] += [(x, 1) for x in [self.added[holder[row]]] if x != NONE]
        return Holders(seats.tolist(), extra, [TRUE] * n)

    def _at_most_one_for_each(self, key: Ints) -> None:
        bookings = self._bookable[np.argsort(key[self._bookable], kind="stable")]
        ends = np.append(np.flatnonzero(np.diff(key[bookings], prepend=NONE)), len(bookings)).tolist()
        literals = [(self.held[x], 1) for x in bookings.tolist()]
        for first, stop in pairwise(ends):
            if stop - first > 1:
                self.formula.linear(literals[first:stop], high=1)

    def has(self, a: int, number: int, counted: Flags | None = None) -> Literal:
        """That this person has at least so many places, or so many of the `counted` bookings.

        With one literal for each number, the relaxation cannot spread one missing place over several people.
        """
        if (key := (a, id(counted))) not in self._counts:
            own = self.own[a] if counted is None else self.own[a][counted[self.own[a]]]
            literals, most = [self.held[x] for x in own.tolist()], min(len(own), int(self.groups.takes[a]))
            sure = min(literals.count(TRUE), most)
            self._counts[key] = steps = [TRUE] * sure + [self.formula.boolean() for _ in range(most - sure)]
            if sure < len(own):
                self.formula.linear([*((x, 1) for x in literals), *((x, -1) for x in steps)], 0, 0)
            for fewer, more in pairwise(steps):
                self.formula.clause(fewer, ~more)
        steps = [TRUE, *self._counts[key]]
        return steps[number] if number < len(steps) else FALSE

    def loss(self, level: Loss) -> Sum:
        """At least that of the solution, and just that where the solver keeps it low."""
        match level:
            case Short(need=need, counted=counted):
                return [(~self.has(a, n, counted), 1) for a, n in enumerate(need.tolist()) if n]
            case BookingCosts(cost=cost, besides=besides):
                return [*self._weighed(np.flatnonzero(cost), cost), (TRUE, besides)]
            case Largest(cost=cost):
                largest = self.formula.integer(0, int(cost.max(initial=0) * self.groups.takes.max(initial=0)))
                for own in self.own:
                    self.formula.linear([*self._weighed(own, cost), (largest, -1)], high=0)
                return [(largest, 1)]
            case Broken(owed=owed, new=new):
                return [(self._is_broken(booking, new), 1) for booking in owed.tolist()]
            case Added(price=prices):
                return [(x, price) for x, price in zip(self.added, prices.tolist(), strict=True) if x != NONE]
        raise NotImplementedError(level)

    def _weighed(self, bookings: Ints, cost: Ints) -> Sum:
        terms = zip(bookings.tolist(), cost[bookings].tolist(), strict=True)
        return [(self.held[x], weight) for x, weight in terms if self.held[x] != FALSE]

    def _is_broken(self, booking: int, new: Flags) -> Literal:
        own, number, broken = (
            self.own[self.groups.person[booking]],
            self.groups.number,
            self.formula.boolean(),
        )
        better = own[new[own] & (number[own] < number[booking])]
        self.formula.clause(broken, self.held[booking], *(self.held[x] for x in better.tolist()))
        return broken

    def solution(self, value: Value) -> Ints:
        return np.array([x for x in self._bookable.tolist() if value(self.held[x])], dtype=np.int64)

    # In a pooled task.

    def _limit(self, row: int) -> None:
        place, copies = int(self.limits.holder[row]), self.task.copies
        if (
            copies is None or not 0 <= place < len(copies) or self.gate[row] == row
        ):  # a team's is of its people
            return super()._limit(row)
        load, most_copies = self.load[row], int(copies[place])
        most = min(int(self.limits.most[row]), len(load))
        if most < len(load):
            extra = self._holders.extra_seats[row] if row == place else []
            allowed = [
                *((x, -most * n) for x, n in self._groups(place)),
                *((x, -most_copies) for x, _ in extra),
            ]
            self.formula.linear([*load, *allowed], high=0)
        if least := self.asks(row):
            self.formula.linear([*load, *((x, -least * n) for x, n in self._groups(place))], low=0)
        return None

    def _groups(self, place: int) -> Sum:
        """How many a place has. More never harm, unless a lower limit waits on each."""
        if place not in self._copies:
            assert self.task.copies is not None
            most = int(self.task.copies[place])
            if self.limits.least[self.limits.gate == place].any():
                self._copies[place] = [(number := self.formula.integer(0, most), 1)]
                for literal, _ in self.load[place]:
                    self.formula.linear([(literal, 1), (number, -1)], high=0)
            else:
                self._copies[place] = [(TRUE, most)]
        return self._copies[place]
