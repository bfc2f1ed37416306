"""What would bar a move, as literals. The clauses which say that nobody objects are made of these.

An *excuse* is a literal that can be true only if what it says is so. The solver need not make it true, so
nothing has to say the reverse. A move has one for each limit that it could break.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from functools import cache

import numpy as np

from matchsway.solving.cpsat.formula import FALSE, TRUE, Formula, Literal
from matchsway.solving.rules.limited import Limited, Sum
from matchsway.stability.precedence import Precedence
from matchsway.support.integers import NONE, Flags


class Rivals:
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


class Excuses:
    def __init__(self, limited: Limited, precedence: Precedence, promised: Flags) -> None:
        """Nobody is put out of a pair that is `promised`."""
        limits, lists = limited.limits, limited.lists
        self._limited, self.formula = limited, limited.formula
        self._judge = precedence.judge[lists.partner[: lists.n_pairs]].tolist()
        self._rank, self._alike = precedence.rank.tolist(), limits.alike.tolist()
        # One person alone can neither make nor give up these pairs.
        self.fixed: Flags = (limits.barred != NONE) | (limits.bundle != NONE)
        self._rivals = self._by_judge(~self.fixed & ~promised)
        self._excuses: dict[tuple[int, int, int], list[Literal]] = {}
        self._breaks = cache(self._would_break)

    def _by_judge(self, exposed: Flags) -> dict[int, list[Rivals]]:
        held, alike = self._limited.held, dict[int, list[int]]()
        for pair in np.flatnonzero(exposed).tolist():
            if held[pair] != FALSE:
                alike.setdefault(self._alike[pair], []).append(pair)
        found: dict[int, list[Rivals]] = {}
        for pairs in alike.values():
            rivals = Rivals(self.formula, pairs[0], ((self._rank[x], held[x]) for x in pairs))
            found.setdefault(self._judge[pairs[0]], []).append(rivals)
        return found

    def ways(self, pair: int) -> Iterable[tuple[int, Literal]]:
        """A pair like the one that each way puts out, or NONE; and a literal that is true if there is one."""
        yield NONE, TRUE
        for rivals in self._rivals.get(self._judge[pair], ()):
            if (is_there := rivals.below(self._rank[pair])) != FALSE:
                yield rivals.sample, is_there

    def barring(self, *move: int) -> list[Literal]:
        """The excuses for a move: the pair that it makes, and two that it gives up. Each may be NONE."""
        joins, leaves, puts_out = (NONE if pair == NONE else self._alike[pair] for pair in move)
        if (key := (joins, leaves, puts_out)) not in self._excuses:
            change, gate = Counter[int](), self._limited.gate
            for pair, sign in zip(move, (1, -1, -1), strict=True):
                for row, count in () if pair == NONE else self._limited.touched(pair):
                    change[row] += sign * count
            excuses = (self._breaks(row, by, change.get(gate[row], 0)) for row, by in change.items())
            self._excuses[key] = [excuse for excuse in excuses if excuse != FALSE]
        return self._excuses[key]

    def _would_break(self, row: int, by: int, at_gate: int) -> Literal:
        """An excuse: this limit is kept, and is not once its load and that of its gate have changed so."""
        limited = self._limited
        least, gate, excuses = limited.asks(row), limited.gate[row], []
        if by > 0:
            excuses.append(self.at_most([(x, -weight) for x, weight in limited.beyond_most(row)], by - 1))
        if by < least and at_gate > 0:
            excuses.append(~limited.runs(gate))
        if by < 0 < least:
            still_open = TRUE
            if gate != NONE and least + at_gate < 1:  # the move may leave nobody for it to wait on
                still_open = self.at_most([(x, -1) for x, _ in limited.load[gate]], at_gate - 1)
            excuses.append(self.both(self.at_most(limited.load[row], least - by - 1), still_open))
        return self.formula.any_of(*excuses)

    def at_most(self, terms: Sum, most: int) -> Literal:
        """An excuse."""
        if self.formula.largest(terms) <= most:
            return TRUE
        if -self.formula.largest([(x, -weight) for x, weight in terms]) > most:
            return FALSE
        excuse = self.formula.boolean()
        self.formula.linear(terms, high=most, when=[excuse])
        return excuse

    def both(self, one: Literal, other: Literal) -> Literal:
        """An excuse."""
        if {one, other} & {TRUE, FALSE}:
            return self.formula.all_of(one, other)
        excuse = self.formula.boolean()
        self.formula.clause(~excuse, one)
        self.formula.clause(~excuse, other)
        return excuse
