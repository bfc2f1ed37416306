"""A table of limits as linear constraints on one literal for each pair."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matchsway.market.rules.limits import Limits
from matchsway.solving.cpsat.formula import FALSE, TRUE, Formula, Literal
from matchsway.support.integers import NONE

Sum = list[tuple[Literal, int]]


class Holders(NamedTuple):
    """As edits may change them."""

    seats: Sequence[int]
    extra_seats: Sequence[Sum]
    present: Sequence[Literal]  # per agent


class Limited:
    def __init__(self, formula: Formula, limits: Limits, held: list[Literal], holders: Holders) -> None:
        self.formula, self.limits, self.lists, self.held = formula, limits, limits.lists, held
        self._holders, self._runs = holders, dict[int, Literal]()
        self.least, self.gate = limits.least.tolist(), limits.gate.tolist()
        self._touched = limits.touched(np.arange(self.lists.n_pairs))
        self.load: list[Sum] = [[] for _ in self.least]  # per row
        pairs = np.flatnonzero(np.array(held, dtype=np.int64) != FALSE)
        at, column = np.nonzero((self._touched[0][pairs] != NONE) & (self._touched[1][pairs] > 0))
        for pair, row in zip(pairs[at].tolist(), self._touched[0][pairs[at], column].tolist(), strict=True):
            self.load[row].append((held[pair], 1))
        for row in range(self.lists.n_left, len(limits) - 1):
            self._limit(row)

    def touched(self, pair: int) -> list[tuple[int, int]]:
        """The rows, each with 1 if the pair is counted there."""
        line = zip(*(x[pair].tolist() for x in self._touched), strict=True)
        return [(row, count) for row, count in line if row != NONE]

    def runs(self, row: int) -> Literal:
        """That this gate counts somebody. Tying each pair to it, and not only their sum, makes the relaxation
        close. It cannot be true of an empty one, since a limit that waits on it then has too few."""
        if row not in self._runs:
            self._runs[row] = runs = self.formula.boolean()
            if row < self.lists.n_agents:
                added = [(literal, -1) for literal, step in self._holders.extra_seats[row] if step > 0]
                self.formula.linear([*self.load[row], (runs, -self._holders.seats[row]), *added], high=0)
                if not self.limits.may_be_empty[row]:
                    self.formula.clause(~self._holders.present[row], runs)
            for literal, _ in self.load[row]:
                self.formula.clause(~literal, runs)
        return self._runs[row]

    def beyond_most(self, row: int) -> Sum:
        """Its load less its most, which for a holder's capacity the edits may change."""
        if row >= self.limits.n_holders:
            return [*self.load[row], (TRUE, -int(self.limits.most[row]))]
        steps = [(literal, -step) for literal, step in self._holders.extra_seats[row]]
        return [*self.load[row], *steps, (TRUE, -self._holders.seats[row])]

    def asks(self, row: int) -> int:
        """Its least, or 0 if that is met whenever it binds."""
        by_itself = self.gate[row] != NONE and (self.limits.counts_all[row] or self.gate[row] == row)
        least: int = self.least[row]
        return 0 if least == 1 and by_itself else least

    def _limit(self, row: int) -> None:
        if row < self.limits.n_holders or self.limits.most[row] < len(self.load[row]):
            self.formula.linear(self.beyond_most(row), high=0)
        if least := self.asks(row):
            holder, gate = int(self.limits.holder[row]), self.gate[row]
            # A right agent that is deleted takes its rules along.
            there = self._holders.present[holder] if holder < self.lists.n_agents else TRUE
            self.formula.linear(
                [*self.load[row], (there if gate == NONE else self.runs(gate), -least)], low=0
            )
