"""That nobody objects, as clauses. `stability.occupancy` defines an objection, and this follows it.

For each pair there is a clause for each way in, and each lists the excuses that would bar that way: one for
each limit that the move could break. An excuse is a literal that can be true only if what it says is so. The
solver need not make it true, so nothing has to say the reverse.

A move also leaves a place. Unless that has the same supervisor, it shares no limit with the rest of the move,
and so one excuse for not leaving it serves all the left agent's wishes.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from functools import cache

import numpy as np

from matchsway.market.ties import tie_stops
from matchsway.solving.cpsat.formula import FALSE, TRUE, Formula, Literal
from matchsway.solving.rules.model import Allocated, Sum
from matchsway.stability.precedence import Precedence
from matchsway.support.integers import NONE


class _Rivals:
    """Pairs that can be put out, and that the limits cannot tell apart."""

    def __init__(self, formula: Formula, sample: int, held: Iterable[tuple[int, Literal]]) -> None:
        """Each that may be `held` comes after its rank."""
        at: dict[int, list[Literal]] = {}
        for rank, literal in held:
            at.setdefault(rank, []).append(literal)
        self.sample, self._ranks, self._formula, self._at = sample, sorted(at), formula, at
        self._from = {len(at): FALSE}

    def below(self, rank: int) -> Literal:
        """A literal that is true if any of them is held, and ranked lower."""
        first = bisect_right(self._ranks, rank)
        for i in range(len(self._ranks) - len(self._from), first - 1, -1):
            self._from[i] = self._formula.boolean()
            for literal in (self._from[i + 1], *self._at[self._ranks[i]]):
                self._formula.clause(self._from[i], ~literal)
        return self._from[first]


class Unopposed:
    def __init__(self, allocated: Allocated) -> None:
        self.allocated, self.market, self.formula = allocated, allocated.market, allocated.formula
        arrays, limits, self.held = self.market.question.arrays, allocated.limits, allocated.held
        self.stop = tie_stops(arrays.lists, arrays.ties).tolist()
        self.over, self.alike = arrays.supervisors.over.tolist(), limits.alike.tolist()
        self.judge, self.rank = (x.tolist() for x in Precedence.of(arrays))
        # One person alone can neither make nor give up these pairs.
        self.fixed = ((limits.barred != NONE) | (limits.bundle != NONE)).tolist()
        self.rivals = self._rivals()
        self._excuses: dict[tuple[int, int, int], list[Literal]] = {}
        self._breaks = cache(self._would_break)

    def _rivals(self) -> dict[int, list[_Rivals]]:
        """By their judge."""
        lists, promised, alike = self.market.lists, self.allocated.promised, dict[int, list[int]]()
        exposed = ~np.array(self.fixed, dtype=np.bool_)
        if promised is not None:
            exposed &= lists.partner[: lists.n_pairs] != promised[lists.owner(slice(lists.n_pairs))]
        for pair in np.flatnonzero(exposed).tolist():
            if self.held[pair] != FALSE:
                alike.setdefault(self.alike[pair], []).append(pair)
        found: dict[int, list[_Rivals]] = {}
        for pairs in alike.values():
            rivals = _Rivals(self.formula, pairs[0], ((self.rank[x], self.held[x]) for x in pairs))
            found.setdefault(self.judge[self.market.partner[pairs[0]]], []).append(rivals)
        return found

    def require(self) -> None:
        for a in range(self.market.lists.n_left):
            self._content(a)

    def _content(self, a: int) -> None:
        """That this left agent has no way in to any right agent that it prefers."""
        market, held = self.market, self.held
        entries = range(market.start[a], market.start[a + 1])
        options = [pair for pair in entries if held[pair] != FALSE]
        needed = cache(lambda x: [self._both(held[x], excuse) for excuse in self._barring(NONE, x, NONE)])
        for pair in (pair for pair in entries if not self.fixed[pair]):
            as_good = [held[x] for x in options if x < self.stop[pair]]
            if TRUE in as_good:
                return
            no_wish = [*as_good, *(~condition for condition in market.acceptable(pair))]
            supervisor, worse = self.over[market.partner[pair]], options[len(as_good) :]
            within = [x for x in worse if supervisor != NONE and self.over[market.partner[x]] == supervisor]
            stays = [excuse for x in worse for excuse in ([held[x]] if x in within else needed(x))]
            for puts_out, is_there in self._ways(pair):
                self.formula.clause(*no_wish, *stays, ~is_there, *self._barring(pair, NONE, puts_out))
                for x in within:
                    self.formula.clause(*no_wish, ~held[x], ~is_there, *self._barring(pair, x, puts_out))

    def _ways(self, pair: int) -> Iterable[tuple[int, Literal]]:
        """A pair like the one that each way puts out, or NONE; and a literal that is true if there is one."""
        yield NONE, TRUE
        for rivals in self.rivals.get(self.judge[self.market.partner[pair]], ()):
            if (is_there := rivals.below(self.rank[pair])) != FALSE:
                yield rivals.sample, is_there

    def _barring(self, *move: int) -> list[Literal]:
        """The excuses for a move: the pair that it makes, and two that it gives up. Each may be NONE."""
        joins, leaves, puts_out = (NONE if pair == NONE else self.alike[pair] for pair in move)
        if (key := (joins, leaves, puts_out)) not in self._excuses:
            change, gate = Counter[int](), self.allocated.gate
            for pair, sign in zip(move, (1, -1, -1), strict=True):
                for row, count in () if pair == NONE else self.allocated.touched[pair]:
                    change[row] += sign * count
            excuses = (self._breaks(row, by, change.get(gate[row], 0)) for row, by in change.items())
            self._excuses[key] = [excuse for excuse in excuses if excuse != FALSE]
        return self._excuses[key]

    def _would_break(self, row: int, by: int, at_gate: int) -> Literal:
        """An excuse: this limit is kept, and is not once its load and that of its gate have changed so."""
        allocated = self.allocated
        least, gate, excuses = allocated.asks(row), allocated.gate[row], []
        if by > 0:
            excuses.append(self._at_most([(x, -weight) for x, weight in allocated.beyond_most(row)], by - 1))
        if by < least and at_gate > 0:
            excuses.append(~allocated.runs(gate))
        if by < 0 < least:
            still_open = TRUE
            if gate != NONE and least + at_gate < 1:  # the move may leave nobody for it to wait on
                still_open = self._at_most([(x, -1) for x, _ in allocated.load[gate]], at_gate - 1)
            excuses.append(self._both(self._at_most(allocated.load[row], least - by - 1), still_open))
        return self.formula.any_of(*excuses)

    def _at_most(self, terms: Sum, most: int) -> Literal:
        """An excuse."""
        if self.formula.largest(terms) <= most:
            return TRUE
        if -self.formula.largest([(x, -weight) for x, weight in terms]) > most:
            return FALSE
        excuse = self.formula.boolean()
        self.formula.linear(terms, high=most, when=[excuse])
        return excuse

    def _both(self, one: Literal, other: Literal) -> Literal:
        """An excuse."""
        if {one, other} & {TRUE, FALSE}:
            return self.formula.all_of(one, other)
        excuse = self.formula.boolean()
        self.formula.clause(~excuse, one)
        self.formula.clause(~excuse, other)
        return excuse
