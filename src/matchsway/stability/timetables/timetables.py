"""Everyone's timetable beside the rules: which are broken, and who can object.

A person *objects* if they could join a group of a place that they list and do not have, and keep every rule.
They may give up one place that they like strictly less, and put out one person whom they outrank. As in
`stability.occupancy`, each way to do so is a move, and the table of limits says what it would break.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from matchsway.market.groups import Groups
from matchsway.market.rules.limits import Moves
from matchsway.stability.precedence import Precedence
from matchsway.support.integers import NONE, Flags, Ints, spans, starts


def precedence_in(groups: Groups) -> Precedence:
    """Per group and per booking. A place with no ranked supervisor judges each of its groups by itself."""
    (judge, rank), over = Precedence.of(groups.arrays), groups.limits.supervisors.over
    is_own = judge[groups.place_of] == groups.place_of
    return Precedence(np.where(is_own, np.arange(len(over)), over), rank[groups.pair])


def moves_at(moves: Moves, which: Ints | Flags) -> Moves:
    return Moves(*(column[which] for column in moves))


class Timetables:
    def __init__(
        self, groups: Groups, held: Ints, promised: Flags | None = None, fixed: Flags | None = None
    ) -> None:
        """Nobody is put out of a `promised` booking. A `fixed` one is not even given up."""
        self.groups, self.held, nothing = groups, np.sort(held), groups.flags(held[:0])
        self._fixed = nothing if fixed is None else fixed
        self._safe = self._fixed if promised is None else promised | self._fixed
        self.load = groups.limits.load(held)  # per row of the limits, of which the first are the groups
        self.count = np.bincount(groups.person[held], minlength=groups.n_left)
        self.running = np.bincount(groups.place_of[np.unique(groups.group[held])], minlength=len(groups.runs))

    @cached_property
    def broken(self) -> Ints:
        """Rows of the limits."""
        return np.flatnonzero(self.groups.limits.broken(self.load))

    @property
    def overrun(self) -> Ints:
        """The places that run in too many periods."""
        return np.flatnonzero(self.running > self.groups.runs)

    @cached_property
    def overbooked(self) -> dict[str, Ints]:
        """The people who have too many places, one place twice, or two at once."""
        groups, held = self.groups, self.held

        def repeating(keys: Ints) -> Ints:
            order = np.argsort(keys)
            return np.unique(groups.person[held[order[1:][np.diff(keys[order]) == 0]]])

        return {
            "takes": np.flatnonzero(self.count > groups.takes),
            "twice": repeating(groups.pair[held]),
            "at-once": repeating(groups.slot[held]) if groups.has_periods else held[:0],
        }

    @property
    def keeps_rules(self) -> bool:
        return not any(map(len, (self.broken, self.overrun, *self.overbooked.values())))

    @cached_property
    def in_slot(self) -> Ints:
        """Per booking: what its person has in that period, or NONE. Without periods it is always NONE."""
        groups = self.groups
        held = np.full(groups.n_left * len(groups.periods), NONE)
        if groups.has_periods:
            held[groups.slot[self.held]] = self.held
        return held[groups.slot]

    @cached_property
    def wishes(self) -> Ints:
        """The bookings that were asked for, at places that their people do not have."""
        groups = self.groups
        has = np.zeros(len(groups.first_booking), dtype=np.bool_)
        has[groups.pair[self.held]] = True
        return np.flatnonzero(groups.listed & ~has[groups.pair])

    @cached_property
    def openings(self) -> Moves:
        """Each way to fit a wish into its person's own timetable. Nobody is put out yet."""
        groups, wishes, first = self.groups, self.wishes, starts(self.count)
        person = groups.person[wishes]
        joins = np.repeat(wishes, self.count[person])
        leaves = self.held[spans(first[person], first[person + 1])]
        frees_slot = (self.in_slot[joins] == NONE) | (self.in_slot[joins] == leaves)
        gains = frees_slot & (groups.number[joins] < groups.number[leaves]) & ~self._fixed[leaves]
        added = wishes[(self.in_slot[wishes] == NONE) & (self.count[person] < groups.takes[person])]
        joins, leaves = np.append(added, joins[gains]), np.append(np.full(len(added), NONE), leaves[gains])
        return Moves(joins, leaves, np.full(len(joins), NONE))

    def _with_rivals(self, moves: Moves, exposed: Ints) -> Moves:
        """Each move, with each whom it could put out. Of those who are alike to the limits, the last."""
        groups, (judge, rank) = self.groups, precedence_in(self.groups)
        theirs, lowest = judge[groups.group[exposed]], np.full(groups.limits.n_holders, NONE)
        np.maximum.at(lowest, theirs, rank[exposed])
        moves = moves_at(moves, rank[moves.joins] < lowest[judge[groups.group[moves.joins]]])
        if not len(moves.joins):
            return moves
        alike = groups.limits.alike[exposed]
        order = np.lexsort((groups.lists.mirror[exposed], rank[exposed], alike, theirs))
        last = order[np.append(np.diff(alike[order]) != 0, True)]
        mine = judge[groups.group[moves.joins]]
        first, stop = (np.searchsorted(theirs[last], mine, side) for side in ("left", "right"))
        moves = moves_at(moves, np.repeat(np.arange(len(mine)), stop - first))
        moves = moves._replace(puts_out=exposed[last[spans(first, stop)]])
        return moves_at(moves, rank[moves.joins] < rank[moves.puts_out])

    def ways(self, despite_promises: bool = False) -> Moves:
        """The moves for which the wanted group has a seat, and its place may run then."""
        groups = self.groups
        exposed = self.held if despite_promises else self.held[~self._safe[self.held]]
        moves = Moves(*map(np.append, self.openings, self._with_rivals(self.openings, exposed)))
        group, place = groups.group[moves.joins], groups.place[moves.joins]
        vacated = np.append(groups.group, NONE)[moves.puts_out]
        has_seat = (self.load[group] < groups.limits.most[group]) | (vacated == group)
        ceases = (np.append(groups.place, NONE)[moves.puts_out] == place) & (self.load[vacated] == 1)
        may_run = (self.load[group] > 0) | (self.running[place] - ceases < groups.runs[place])
        return moves_at(moves, has_seat & may_run)

    def allowed(self, moves: Moves) -> Moves:
        return moves_at(moves, (self.groups.limits.barring(self.load, moves) == NONE).all(axis=1))

    @cached_property
    def granted(self) -> Moves:
        """Every move that is an objection."""
        return self.allowed(self.ways())

    @property
    def objections(self) -> Ints:
        """As pairs of the market."""
        return np.unique(self.groups.pair[self.granted.joins])

    @property
    def stable(self) -> bool:
        return self.keeps_rules and not len(self.granted.joins)
