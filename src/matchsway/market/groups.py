"""A market in which people take several places, or places have periods, as one of groups.

A *group* is a place in one period, and a *booking* is a person in a group. Without periods, each place is one
group. The groups are numbered as right agents and the bookings as pairs, so that one table of limits serves
here too: each limit at a place is repeated for each of its groups.

Three rules are not in that table, so code that uses it must check them too:

- a person has no more bookings than they take;
- a person has at most one booking at each place, and at most one in each period;
- a place has people in no more periods than its `runs` allow.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import Lists
from matchsway.market.market import Market, arrays_of, origin_of
from matchsway.market.matching import Assignment, Given, as_assignment
from matchsway.market.names import Name, Roster
from matchsway.market.rules.capacities import Capacities
from matchsway.market.rules.limits import Limits
from matchsway.market.rules.periods import Periods
from matchsway.market.rules.rule import NO_LIMIT, Limit, LimitRows, Rule
from matchsway.market.rules.rule_set import RuleSet
from matchsway.market.rules.runs import Runs
from matchsway.market.rules.takes import Takes
from matchsway.market.rules.wishes import Wishes
from matchsway.support.errors import Faults, InputError
from matchsway.support.integers import NONE, Flags, Ints, spans, starts
from matchsway.support.wording import isolated, quoted


def group_called(roster: Roster, place: Name, period: Name | None) -> str:
    """Such as "Chess in Mon". The market need no longer have it."""
    return roster.called("right", place) + ("" if period is None else f" in {isolated(period)}")


class Groups:
    """Arrays per group begin with an idle entry for each person, since the groups are numbered after them."""

    def __init__(
        self, arrays: Arrays, opened: Collection[tuple[Name, Name]] = (), pooled: bool = False
    ) -> None:
        """The `opened` pairs were not listed. If `pooled`, the periods of each place are taken as one."""
        self.arrays, self.roster, self.opened = arrays, arrays.roster, opened
        self.rules, lists = arrays.rules or RuleSet.none(arrays.lists), arrays.lists
        self.n_left, stated = lists.n_left, self.rules.of_kind(Periods)
        self.has_periods = stated is not None and not pooled
        self.periods: list[Name | None] = [*stated.names] if stated and not pooled else [None]
        usual, takes = len(stated.names) if stated else 1, self.rules.of_kind(Takes)
        self.takes = takes.of_each(self.n_left, usual) if takes else np.full(self.n_left, usual)
        self._lay_out(stated if self.has_periods else None)
        self._book()
        self.number, self.listed = self._choices(stated if self.has_periods else None)
        self.withheld = np.zeros(len(self), dtype=np.bool_)  # see `withholding`
        runs = self.rules.of_kind(Runs)
        # Per place: the most groups that it can have.
        self.runs = np.minimum(np.diff(self.first_group), runs.most if runs and not pooled else NO_LIMIT)
        self.limits, self.is_eased = self._limits(), False  # see `tolerating`

    @classmethod
    def of(cls, market: Market) -> Groups:
        return cls(arrays_of(market), origin_of(market).opened)

    def _lay_out(self, periods: Periods | None) -> None:
        """A place that is never offered has one group all the same, which is closed."""
        n = self.arrays.lists.n_agents
        place, period, most = (
            (periods.place, periods.period, periods.most)
            if periods
            else (
                np.arange(self.n_left, n),
                np.zeros(n - self.n_left, np.int64),
                np.full(n - self.n_left, NO_LIMIT),
            )
        )
        rest = np.setdiff1d(np.arange(n), place)
        order = np.argsort(np.append(place, rest), kind="stable")
        self.place_of, self.period_of, self._own_seats = (
            np.append(x, y)[order] for x, y in ((place, rest), (period, 0 * rest), (most, 0 * rest))
        )
        self.first_group = starts(np.bincount(self.place_of, minlength=n))  # per place

    def _book(self) -> None:
        lists, n_pairs = self.arrays.lists, self.arrays.lists.n_pairs
        first, stop = (self.first_group[lists.partner[:n_pairs] + x] for x in (0, 1))
        self.first_booking = starts(stop - first)  # per pair
        # Per booking.
        self.pair, self.group = np.repeat(np.arange(n_pairs), stop - first), spans(first, stop)
        self.person, self.place = lists.owner(self.pair), self.place_of[self.group]
        self.period = self.period_of[self.group]
        self.slot = self.person.astype(np.int64) * len(self.periods) + self.period
        theirs = np.lexsort((lists.mirror[self.pair], self.group))
        seats = np.minimum(lists.seats[self.place_of], self._own_seats)
        seats[: self.n_left] = NO_LIMIT
        self.lists = Lists.frozen(
            self.n_left,
            starts(np.bincount(np.append(self.person, self.group), minlength=len(seats))),
            np.append(self.group, self.person[theirs]),
            np.append(len(theirs) + np.argsort(theirs), theirs),
            seats,
        )

    def _choices(self, periods: Periods | None) -> tuple[Ints, Flags]:
        """Per booking: its choice number, and whether its person asked for it. If not, it comes last."""
        arrays = self.arrays
        number, listed = arrays.pair_choice_numbers()[self.pair], np.ones(len(self.pair), dtype=np.bool_)
        if self.opened:
            pairs = [arrays.lists.entry(*self.roster.ends(pair, "a pair")) for pair in self.opened]
            listed &= ~np.isin(self.pair, pairs)
        if periods and (wishes := self.rules.of_kind(Wishes)):
            a, t, b, numbers = wishes.entries.T
            t = np.array([periods.number(name, wishes.key) for name in wishes.names])[t]
            own = self.find(a, b, t)
            listed &= ~np.isin(self.person, a)
            number[own], listed[own] = numbers, True
        return np.where(listed, number, number[listed].max(initial=0) + 1), listed

    def _limits(self) -> Limits:
        own, shift = self.rules.supervisors, self.lists.n_agents - self.arrays.lists.n_agents
        over = own.over[self.place_of]
        supervisors = replace(own, holder=own.holder + shift, over=np.where(over == NONE, NONE, over + shift))
        return Limits(self.lists, supervisors, [rule for rule in self.rules.others if rule], self._spread)

    def _spread(self, rule: Rule) -> LimitRows:
        """Its limits at places, as limits at groups."""
        item, place, least, most, gate, counted = rule.rows(self.arrays.lists)
        first, stop = self.first_group[place], self.first_group[place + 1]
        if not rule.holds_in_each_period:
            row = np.full(len(self.first_group), NONE)
            row[place] = np.arange(len(place))
            bookings = np.flatnonzero(row[self.place] != NONE)
            return LimitRows(
                item, np.full(len(item), NONE), least, most, gate, (row[self.place[bookings]], bookings)
            )
        copies = np.repeat(np.arange(len(item)), stop - first)
        if counted is not None:
            rows, pairs = counted
            own = starts(stop - first)
            bookings = spans(self.first_booking[pairs], self.first_booking[pairs + 1])
            counted = spans(own[rows], own[rows + 1]), bookings
        return LimitRows(item[copies], spans(first, stop), least[copies], most[copies], gate[copies], counted)

    # What follows from those.

    def __len__(self) -> int:
        """The number of bookings."""
        return len(self.pair)

    @cached_property
    def is_open(self) -> Flags:
        """Per group: it is offered, whatever the capacity of its place."""
        return self._own_seats > 0

    @property
    def has_seats(self) -> Flags:
        """Per group: it is offered, and can take somebody."""
        return self.is_open & (self.limits.most[: len(self.is_open)] > 0)

    @cached_property
    def full(self) -> Ints:
        """Per person: the number of places that fills their timetable."""
        return np.minimum(self.takes, len(self.periods)) if self.has_periods else self.takes

    @property
    def has_wishes(self) -> bool:
        return self.rules.of_kind(Wishes) is not None

    @property
    def rationed(self) -> Flags:
        """Per place: it cannot run in all the periods in which it is offered."""
        return self.runs < np.diff(self.first_group)

    @cached_property
    def wanted(self) -> Ints:
        """Per person: as many places as they take, or as they list if that is fewer."""
        lists = self.arrays.lists
        listed = np.bincount(lists.owner(np.unique(self.pair[self.listed])), minlength=self.n_left)
        return np.minimum(self.takes, listed)

    def groups_at(self, place: int) -> range:
        return range(self.first_group[place], self.first_group[place + 1])

    def flags(self, bookings: Ints) -> Flags:
        flags = np.zeros(len(self), dtype=np.bool_)
        flags[bookings] = True
        return flags

    def with_seats(self, seats: Ints) -> Groups:
        """`seats` are per holder of the market: its agents, and then its supervisors."""
        if np.array_equal(seats, self.arrays.seats):
            return self
        return Groups(self.arrays.with_seats(seats), self.opened).withholding(self.withheld)

    def withholding(self, bookings: Flags) -> Groups:
        """The organiser keeps these from their people, who so do not wish for them."""
        other = copy(self)
        other.listed, other.withheld = self.listed & ~bookings, self.withheld | bookings
        return other

    def signature(self, row: int, load: Ints) -> Hashable:
        """Of a broken limit: the same in any market that has it, however that is numbered."""
        (rule, limit), group = self.limit(row, load), self.limits.holder[row]
        when = self.periods[self.period_of[group]] if 0 <= group < len(self.place_of) else None
        return rule.key, self.roster.holders[limit.holder], when, getattr(limit, limit.bound)

    def tolerating(self, held: Ints, by_hand: Ints, excused: Collection[Hashable]) -> Groups:
        """With each `excused` limit eased to what is `held`; an upper one only if it counts one `by_hand`."""
        limits, places = self.limits, self.place[by_hand]
        load, has_part = limits.load(held), limits.load(by_hand) > 0
        broken = np.flatnonzero(limits.short(load) | ((load > limits.most) & has_part)).tolist()
        rows = [row for row in broken if self.signature(row, load) in excused]
        running = np.bincount(self.place_of[np.unique(self.group[held])], minlength=len(self.runs))
        if not rows and (running <= self.runs)[places].all():
            return self
        eased = copy(self)
        eased.limits, eased.runs, eased.is_eased = self._limits(), self.runs.copy(), True
        eased.limits.most[rows] = np.maximum(limits.most[rows], load[rows])
        eased.limits.least[rows] = np.minimum(limits.least[rows], load[rows])
        eased.runs[places] = np.maximum(self.runs[places], running[places])
        return eased

    # By name.

    @cached_property
    def _by_key(self) -> tuple[Ints, Ints]:
        keys = self._key(self.person, self.place, self.period)
        order = np.argsort(keys)
        return np.append(keys[order], 2**62), np.append(order, NONE)

    def _key(self, person: Ints, place: Ints, period: Ints) -> Ints:
        return (person.astype(np.int64) * len(self.first_group) + place) * len(self.periods) + period

    def find(self, person: Ints, place: Ints, period: Ints) -> Ints:
        """The booking of each of these, or NONE."""
        (keys, bookings), wanted = self._by_key, self._key(person, place, period)
        at = np.searchsorted(keys, wanted)
        return np.where(keys[at] == wanted, bookings[at], NONE)

    def bookings_of(self, given: Iterable[Given]) -> Ints:
        """The booking of each, or NONE if the market has no such person, group or pair."""
        (left, right), periods = self.roster.numbers.values(), {str(x): t for t, x in enumerate(self.periods)}
        ends = [(left.get(a, NONE), right.get(b, NONE), periods.get(str(t), NONE)) for a, b, t in given]
        numbers = np.array(ends, dtype=np.int64).reshape(-1, 3)
        return np.where((numbers == NONE).any(axis=1), NONE, self.find(*numbers.T))

    def booked(self, given: Any, what: str = "the assignment") -> Ints:
        """The bookings of a caller's assignment, in order. It may break any rule."""
        roster, periods = self.roster, self.rules.of_kind(Periods)
        named = []
        for a, b, t in as_assignment(given, what):
            if periods is None and t is not None:
                raise InputError(f"{what} has the period {quoted(t)}, but the market has no periods")
            if periods is not None and t is None:
                raise InputError(
                    f"{what} gives {quoted(a)} {quoted(b)} in no period, but the market has periods"
                )
            person, place = roster.named_ends((a, b), what)
            named.append((person, place, periods.names[periods.number(t, what)] if periods else None))
        bookings = self.bookings_of(named)
        lacking = (x for x, booking in zip(named, bookings.tolist(), strict=True) if booking == NONE)
        if faults := [f"{what}: {self._why_not(*each)}" for each in lacking]:
            raise InputError(faults[0]) if len(faults) == 1 else Faults(what, faults)
        return np.unique(bookings)

    def _why_not(self, person: Name, place: Name, period: Name | None) -> str:
        if self.arrays.lists.entry(*self.roster.ends((person, place), "")) == NONE:
            return (
                f"{quoted(person)} and {quoted(place)} are not an acceptable pair (each must list the other)"
            )
        return f"{quoted(person)} cannot have {quoted(place)} in {quoted(period)}, when it is not offered"

    def named(self, bookings: Ints) -> Assignment:
        """By person, and then by period or else from their best."""
        names, bookings = self.roster.everyone, bookings[np.lexsort((bookings, self.slot[bookings]))]
        ends = zip(*(x[bookings].tolist() for x in (self.person, self.place, self.period)), strict=True)
        return [(names[a], names[b], self.periods[t]) for a, b, t in ends]

    def when(self, group: int) -> str:
        """Such as " in Mon". It is empty if there are no periods."""
        return f" in {isolated(self.periods[self.period_of[group]])}" if self.has_periods else ""

    def label(self, group: int) -> str:
        return f"{self.roster.label(int(self.place_of[group]))}{self.when(group)}"

    def limit(self, row: int, load: Ints) -> tuple[Rule, Limit]:
        """A row of the table as its rule knows it, which is at a place or a supervisor."""
        rule, limit, n = self.limits.rule_of(row), self.limits.limit(row, load), self.lists.n_agents
        if limit.holder == NONE:
            return rule, limit._replace(holder=int(rule.rows(self.arrays.lists).holder[limit.item]))
        if limit.holder >= n:
            return self.rules.supervisors, limit._replace(
                holder=limit.holder - n + self.arrays.lists.n_agents
            )
        place = int(self.place_of[limit.holder])
        if row < n:
            return Capacities.of(self.arrays.lists), limit._replace(item=place, holder=place)
        return rule, limit._replace(holder=place)
