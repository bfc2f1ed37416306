"""One allocation beside the rules: which it breaks, and who can object to it.

A left agent *objects* if it strictly prefers a right agent that accepts it, and could move there without
breaking a rule, putting out at most one person whom it outranks (see `precedence`).

So each wish has a few *ways in*: to a free place, or instead of someone lower. Each way is a move, and
the table of limits says what a move would break. Nothing here knows one rule from another.
"""

from __future__ import annotations

from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import relocate
from matchsway.market.rules.limits import Moves
from matchsway.market.rules.rule import NO_LIMIT
from matchsway.market.ties import tie_starts
from matchsway.stability.precedence import Precedence
from matchsway.support.integers import NONE, Flags, Ints, spans


class Why(IntEnum):
    """A right agent's answer to someone who would rather have it. From `FREE` on, they are objections."""

    FULL = 0  # of those it ranks higher
    TIED = 1  # full, and its last is ranked the same
    CLOSED = 2  # it has no places, or fewer than its minimum
    NOT_RUNNING = 3  # it is empty, and one is fewer than its minimum
    SUPERVISOR_FULL = 4
    NEEDED = 5  # leaving would break a limit where the left agent is
    BARRED = 6  # a rule keeps the left agent from it in every allocation
    RULE = 7  # joining would break a limit on who is in its group
    SHIELDED = 8  # someone lower is there, and putting them out would break such a limit
    PROMISED = 9  # it would be an objection, but for the promise to someone lower
    FREE = 10  # it has a free place
    OUTRANKS = 11  # it took someone ranked lower
    OUTRANKS_ELSEWHERE = 12  # it has room, and its supervisor took someone ranked lower


class WishAnswers(NamedTuple):
    """Per wish."""

    why: Ints
    row: Ints  # of the limit that stands in the way, from `NEEDED` to `SHIELDED`


class Occupancy:
    """Arrays per holder end with one more holder, which has no limits. So NONE, as an index, stands for
    "no place" and "no supervisor" alike. A left agent with no seat is absent, and wishes for nothing."""

    def __init__(self, arrays: Arrays, choice: Ints) -> None:
        self.arrays, self.lists, self.choice = arrays, arrays.lists, choice
        self.limits = limits = arrays.limits
        self.supervisors, n = limits.supervisors, limits.n_holders
        self.first = tie_starts(self.lists, arrays.ties)
        self.place = relocate(choice, self.lists.partner)
        self.counts = limits.load(choice[choice != NONE])  # per row of the limits
        self.load, self.seats = np.append(self.counts[:n], 0), np.append(limits.most[:n], NO_LIMIT)
        self.minimum, self.may_be_empty = limits.minimum, limits.may_be_empty
        self.over = np.append(self.supervisors.over, np.full(n + 1 - self.lists.n_agents, NONE))
        self._promised = None if arrays.rules is None else arrays.rules.promised

    @cached_property
    def broken(self) -> Ints:
        """Rows of the limits."""
        return np.flatnonzero(self.limits.broken(self.counts))

    @cached_property
    def short(self) -> Ints:
        """The holders that have too few."""
        return np.flatnonzero(np.where(self.load == 0, ~self.may_be_empty, self.load < self.minimum))

    @property
    def keeps_rules(self) -> bool:
        return not len(self.broken)

    @cached_property
    def has_room(self) -> Flags:
        """Per holder: by its numbers alone, one more could join."""
        is_right = np.arange(len(self.load)) < self.lists.n_agents
        room: Flags = (self.load < self.seats) & ~(is_right & (self.load == 0) & (self.minimum > 1))
        return room

    @cached_property
    def can_spare(self) -> Flags:
        """Per holder: by its numbers alone, one could leave."""
        spare: Flags = np.where(self.load == 1, self.may_be_empty, self.load != self.minimum)
        spare[self.load == 0] = True
        return spare

    @cached_property
    def standings(self) -> Ints:
        return self.supervisors.standings(self.lists)

    @cached_property
    def precedence(self) -> Precedence:
        return Precedence.of(self.arrays)

    @cached_property
    def wishes(self) -> Ints:
        """The pairs that their left agents strictly prefer to what they have, in order."""
        starts, present = self.lists.start[: self.lists.n_left], self.lists.seats[: self.lists.n_left] > 0
        return spans(starts, starts + (self.arrays.choice_numbers(self.choice) - 1) * present)

    @cached_property
    def claims(self) -> Claims:
        promised = self._promised
        return Claims(self, (self.choice != NONE) & (True if promised is None else self.place != promised))

    @cached_property
    def answers(self) -> WishAnswers:
        """A promise is given as the reason only where nothing else stands in the way."""
        answers = self.claims.answers
        if self._promised is None:
            return answers
        why, row = Claims(self, self.choice != NONE).answers
        objects = answers.why >= Why.FREE
        return WishAnswers(np.select([objects, why >= Why.FREE], [answers.why, Why.PROMISED], why), row)

    @cached_property
    def objections(self) -> Ints:
        return self.wishes[self.claims.granted.wish]

    @property
    def stable(self) -> bool:
        """Whether `choice` is a matching at all, keeps the rules, and has no objection."""
        placed = np.flatnonzero(self.choice != NONE)
        own = (self.lists.owner(self.choice[placed]) == placed).all()
        return bool(own) and self.keeps_rules and not len(self.objections)


class Ways(NamedTuple):
    wish: Ints  # its place among the `wishes`
    puts_out: Ints  # a pair, or NONE

    def at(self, ways: Ints | Flags) -> Ways:
        return Ways(self.wish[ways], self.puts_out[ways])


class Claims:
    """Every wish, tried against those who are `exposed` to being put out."""

    def __init__(self, occupancy: Occupancy, exposed: Flags) -> None:
        self._it, self._held = occupancy, occupancy.choice[exposed]
        self._wanted = occupancy.lists.partner[occupancy.wishes]

    def _rivals(self) -> Ways:
        """Of those whom the limits cannot tell apart, only the last is tried."""
        it, held, (judge, rank) = self._it, self._held, self._it.precedence
        theirs, lowest = judge[it.lists.partner[held]], np.full(len(it.load), NONE)
        np.maximum.at(lowest, theirs, rank[held])
        hopeful = np.flatnonzero(rank[it.wishes] < lowest[judge[self._wanted]])
        if not len(hopeful):
            return Ways(hopeful, hopeful)
        order = np.lexsort((it.lists.mirror[held], it.limits.alike[held], theirs))
        last = order[np.append(np.diff(it.limits.alike[held[order]]) != 0, True)]
        first, stop = (
            np.searchsorted(theirs[last], judge[self._wanted[hopeful]], x) for x in ("left", "right")
        )
        ways = Ways(np.repeat(hopeful, stop - first), held[last[spans(first, stop)]])
        return ways.at(rank[it.wishes[ways.wish]] < rank[ways.puts_out])

    def _barring(self, ways: Ways) -> Ints:
        it = self._it
        joins = it.wishes[ways.wish]
        return it.limits.barring(it.counts, Moves(joins, it.choice[it.lists.owner(joins)], ways.puts_out))

    @cached_property
    def _tried(self) -> tuple[Ways, Ints]:
        """The ways in that the wanted place has room for, the best first; and the limits that bar each."""
        it, rivals = self._it, self._rivals()
        has_seat = it.has_room[self._wanted]
        elsewhere = it.lists.partner[rivals.puts_out] != self._wanted[rivals.wish]
        lowest_first = np.lexsort((-it.precedence.rank[rivals.puts_out], elsewhere))
        rivals = rivals.at(lowest_first[(has_seat[rivals.wish] | ~elsewhere)[lowest_first]])
        # The limits would refuse a seat under a full supervisor too; leaving those out only saves time.
        free = np.flatnonzero(has_seat)
        over, now = it.over[self._wanted[free]], it.place[it.lists.owner(it.wishes[free])]
        free = free[it.has_room[over] | (over == it.over[now])]
        ways = Ways(np.append(free, rivals.wish), np.append(np.full(len(free), NONE), rivals.puts_out))
        return ways, self._barring(ways) if len(ways.wish) else np.empty((0, 1), dtype=np.int64)

    @cached_property
    def granted(self) -> Ways:
        """The best way in of each wish that is an objection."""
        ways, barring = self._tried
        return _first_of_each(ways.at((barring == NONE).all(axis=1)))[0]

    @cached_property
    def answers(self) -> WishAnswers:
        """Each assignment below overrules those before it."""
        it, wanted, (ways, barring) = self._it, self._wanted, self._tried
        why, row = self._by_numbers(), np.full(len(wanted), NONE)
        if not len(ways.wish) and not it.limits.counts_people:
            return WishAnswers(why, row)

        def answer(wishes: Ints, reason: Ints | Why, rows: Ints) -> None:
            why[wishes], row[wishes] = reason, rows

        at_home, on_people = self._at_home(ways, barring), ~it.limits.counts_all[barring]
        near = (at_home | on_people | (barring == NONE)).all(axis=1)  # the place could take one more so
        for reason, rows in ((Why.SHIELDED, on_people), (Why.NEEDED, at_home)):
            these = np.flatnonzero(near & rows.any(axis=1))
            first, at = _first_of_each(ways.at(these))
            answer(first.wish, reason, _first_row(np.where(rows, barring, NONE)[these[at]]))
        if it.limits.counts_people:
            alone = self._barring(Ways(np.arange(len(wanted)), np.full(len(wanted), NONE)))
            there = ~it.limits.counts_all[alone] & (it.limits.holder[alone] == wanted[:, None])
            wishes = np.flatnonzero(there.any(axis=1) & ~np.isin(why, (Why.CLOSED, Why.NOT_RUNNING)))
            answer(wishes, Why.RULE, _first_row(np.where(there, alone, NONE)[wishes]))
            wishes = np.flatnonzero((it.limits.barred[it.wishes] != NONE) & (why != Why.CLOSED))
            answer(wishes, Why.BARRED, it.limits.barred[it.wishes[wishes]])
        wishes, puts_out = self.granted
        is_there = relocate(puts_out, it.lists.partner) == wanted[wishes]
        why[wishes] = np.select(
            [puts_out == NONE, is_there], [Why.FREE, Why.OUTRANKS], Why.OUTRANKS_ELSEWHERE
        )
        return WishAnswers(why, row)

    def _at_home(self, ways: Ways, barring: Ints) -> Flags:
        """Which of these rows would have too few, and count the one who moves."""
        it = self._it
        rows, counts = it.limits.touched(it.choice[it.lists.owner(it.wishes[ways.wish])])
        theirs = (barring[:, :, None] == np.where(counts > 0, rows, NONE)[:, None]).any(axis=2)
        # A full supervisor bars nobody who is with them already, so each of these is a lower limit.
        flags: Flags = theirs & (barring != NONE)
        return flags

    def _by_numbers(self) -> Ints:
        """What each right agent would answer if it had no way in."""
        it, lists, wanted = self._it, self._it.lists, self._wanted
        last = np.full(len(it.load), NONE)  # per right agent: where the tie of its worst starts
        np.maximum.at(last, lists.partner[self._held], it.first[lists.mirror[self._held]])
        empty, room = it.load[wanted] == 0, it.has_room[wanted]
        answer = {
            Why.CLOSED: empty & (it.seats[wanted] < np.maximum(it.minimum[wanted], 1)),
            Why.NOT_RUNNING: empty & ~room,
            Why.SUPERVISOR_FULL: room,
            Why.TIED: it.first[lists.mirror[it.wishes]] == last[wanted],
        }
        return np.select(list(answer.values()), list(answer), Why.FULL)


def _first_of_each(ways: Ways) -> tuple[Ways, Ints]:
    """One for each wish, in their order; and where those stood."""
    at = np.unique(ways.wish, return_index=True)[1]
    return ways.at(at), at


def _first_row(lines: Ints) -> Ints:
    rows: Ints = lines[np.arange(len(lines)), (lines != NONE).argmax(axis=1)]
    return rows
