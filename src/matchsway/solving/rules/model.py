"""An allocation of the edited market as literals, and its limits as linear constraints on them."""

from __future__ import annotations

import numpy as np

from matchsway.questions.setting import Aim, Tally
from matchsway.solving.cpsat.edited import EditedMarket
from matchsway.solving.cpsat.formula import FALSE, TRUE, Literal, Value
from matchsway.support.integers import NONE, Flags

Sum = list[tuple[Literal, int]]


class Allocated:
    """It keeps the rules and meets the question's goal. `Unopposed` adds that nobody objects."""

    def __init__(self, market: EditedMarket, possible: Flags | None = None) -> None:
        """Only `possible` pairs can be held."""
        question = market.question
        self.market = market
        self.formula = market.formula
        self.lists = market.lists
        assert question.rules is not None
        self.promised, self.limits = question.rules.promised, question.arrays.limits
        limits, self._runs = self.limits, dict[int, Literal]()
        self.least, self.gate = limits.least.tolist(), limits.gate.tolist()
        self.held = self._pairs((limits.barred == NONE) & (True if possible is None else possible))
        self.single = [self._single(a) for a in range(self.lists.n_left)]
        rows, counts = (x.tolist() for x in limits.touched(np.arange(self.lists.n_pairs)))
        # Per pair: the rows that it touches, each with 1 if it is counted there.
        self.touched = [
            [(row, count) for row, count in zip(*line, strict=True) if row != NONE]
            for line in zip(rows, counts, strict=True)
        ]
        self.load: list[Sum] = [[] for _ in self.least]  # per row
        for literal, touched in zip(self.held, self.touched, strict=True):
            for row, count in touched if literal != FALSE else ():
                self.load[row] += [(literal, 1)] * count
        for row in range(self.lists.n_left, len(limits) - 1):
            self._limit(row)
        self.objective = self._goal()

    def _pairs(self, possible: Flags) -> list[Literal]:
        market, question, formula = self.market, self.market.question, self.formula
        if question.aim == Aim.EXCLUDE:
            possible[question.pairs] = False
        elif question.aim == Aim.STABLE:
            possible[:] = False
        elif question.aim == Aim.INCLUDE:
            possible[np.isin(self.lists.owner(slice(self.lists.n_pairs)), question.named)] = False
        held = [formula.boolean() if may else FALSE for may in possible.tolist()]
        for pair in question.pairs.tolist() if question.aim != Aim.EXCLUDE else ():
            ends = market.partner[pair], market.partner[market.mirror[pair]]  # who may drop out of a target
            held[pair] = (
                TRUE if question.aim == Aim.INCLUDE else formula.all_of(*(market.present[x] for x in ends))
            )
        for pair, literal in enumerate(held):
            for condition in market.acceptable(pair) if literal != FALSE else ():
                formula.clause(~literal, condition)
        return held

    def _single(self, a: int) -> Literal:
        """That this left agent has no place."""
        mine = [
            literal
            for literal in self.held[self.market.start[a] : self.market.start[a + 1]]
            if literal != FALSE
        ]
        if not mine:
            return TRUE
        single = self.formula.boolean()
        self.formula.exactly_one(single, *mine)
        return single

    def runs(self, row: int) -> Literal:
        """That this gate counts somebody. Tying each pair to it, and not only their sum, makes the relaxation
        close. It cannot be true of an empty one, since a limit that waits on it then has too few."""
        if row not in self._runs:
            self._runs[row] = runs = self.formula.boolean()
            if row < self.lists.n_agents:
                added = [(literal, -1) for literal, step in self.market.extra_seats[row] if step > 0]
                self.formula.linear([*self.load[row], (runs, -self.market.seats[row]), *added], high=0)
                if not self.limits.may_be_empty[row]:
                    self.formula.clause(~self.market.present[row], runs)
            for literal, _ in self.load[row]:
                self.formula.clause(~literal, runs)
        return self._runs[row]

    def beyond_most(self, row: int) -> Sum:
        """Its load less its most, which for a holder's capacity the edits may change."""
        if row >= self.limits.n_holders:
            return [*self.load[row], (TRUE, -int(self.limits.most[row]))]
        steps = [(literal, -step) for literal, step in self.market.extra_seats[row]]
        return [*self.load[row], *steps, (TRUE, -self.market.seats[row])]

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
            there = self.market.present[holder] if holder < self.lists.n_agents else TRUE
            self.formula.linear(
                [*self.load[row], (there if gate == NONE else self.runs(gate), -least)], low=0
            )

    def loss(self, tally: Tally) -> Sum:
        losses = zip([*self.held, *self.single], [*tally.pair.tolist(), *tally.single.tolist()], strict=True)
        return [(literal, loss) for literal, loss in losses if loss and literal != FALSE]

    def _goal(self) -> Sum:
        """Returns what is to be minimised."""
        question, cost = self.market.question, self.market.cost
        limited = list(question.held) if question.tally else []
        if question.tally and question.aim == Aim.PLACED:
            limited.append(question.tallied)
        for tally in limited:
            self.formula.linear(self.loss(tally), high=tally.tolerance)
        if question.spend is None:
            return cost
        self.formula.linear(cost, high=min(question.spend, self.formula.largest(cost)))
        return self.loss(question.tallied)

    def running(self, value: Value) -> Flags:
        """Per agent."""
        flags = ~self.limits.may_be_empty[: self.lists.n_agents]
        flags[[b for b, runs in self._runs.items() if b < len(flags) and value(runs)]] = True
        return flags
