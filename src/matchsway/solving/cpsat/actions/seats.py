"""Seats: one literal for each step away from today's capacity."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from matchsway.questions.actions import Seats
from matchsway.questions.plan import ActionEdits
from matchsway.solving.cpsat.encoding import Encoding
from matchsway.solving.cpsat.formula import Literal, Value


class SeatsEncoding(Encoding):
    def prepare(self) -> None:
        assert isinstance(self.terms.action, Seats)
        seats, (fewest, most) = self.question.arrays.seats, self.terms.action.span(self.question)
        self.steps: dict[int, list[tuple[Literal, int, int]]] = {}  # with the capacity before and after
        for agent in (self.terms.editable & (self.terms.price <= self.allowance)).nonzero()[0].tolist():
            now, price = int(seats[agent]), int(self.terms.price[agent])
            reach = int(self.allowance[agent]) // price
            ample = int(self.question.ample_seats[agent])
            more = range(now + 1, min(most[agent], now + reach, ample) + 1)
            fewer = range(min(now, ample) - 1, max(fewest[agent], now - reach) - 1, -1)
            self.steps[agent] = []
            for way in (more, fewer):
                steps = [
                    (self.paid(agent, True, abs(new - old) * price), old, new)
                    for old, new in pairwise([now, *way])
                ]
                for earlier, later in pairwise(steps):
                    self.formula.clause(earlier[0], ~later[0])
                self.steps[agent] += steps

    def extra_seats(self, agent: int) -> list[tuple[Literal, int]]:
        return [(literal, 1 if new > old else -1) for literal, old, new in self.steps.get(agent, ())]

    def change(self, value: Value) -> ActionEdits:
        capacities, seats = {}, np.minimum(self.question.arrays.seats, self.question.ample_seats)
        for agent in self.steps:
            if gain := sum(step for literal, step in self.extra_seats(agent) if value(literal)):
                capacities[agent] = int(seats[agent]) + gain
        return ActionEdits.of(capacities)
