"""The edited market as literals: the actions' encodings put together, for the goals to speak of."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

import numpy as np

from matchsway.questions.actions.action import Action, Terms
from matchsway.questions.plan import Plan
from matchsway.questions.question import Question
from matchsway.solving.cpsat.encoding import Encoding
from matchsway.solving.cpsat.formula import TRUE, Formula, Literal, Value
from matchsway.solving.cpsat.orders import OrderEncoding, Orders
from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.support.integers import Flags, Ints


def encoding_of(terms: Terms) -> type[Encoding]:
    kind = terms.action.kind
    encoding: type[Encoding] = getattr(
        import_module(f"{__package__}.actions.{kind}"), f"{kind.title()}Encoding"
    )
    return encoding


class PlanSubset(NamedTuple):
    """The plans that one model looks at. By default, all of them."""

    root: int | None = None  # an agent that nobody courts
    committed: Ints | None = None  # what each agent's edit costs at least in these plans
    elsewhere: int = IMPOSSIBLE  # a bound for the plans left to later parts
    watched: Flags | None = None  # rotations may remain, unless all their agents are among these
    linear: bool = False  # the linear relaxation is strong


class EditedMarket:
    def __init__(self, formula: Formula, question: Question, allowance: Ints, part: PlanSubset) -> None:
        self.formula, self.question, self.part = formula, question, part
        self.lists = lists = question.lists
        self.start, self.partner, self.mirror = (array.tolist() for array in lists[1:-1])
        self.seats = np.minimum(question.arrays.seats, question.ample_seats).tolist()  # per holder
        # Under rules, ties are free with no edit.
        edits = [terms for terms in question.terms if question.rules is None or terms.action.price]
        self._all = [encoding_of(terms)(formula, question, terms, allowance) for terms in edits]
        self._others = [each for each in self._all if not isinstance(each, OrderEncoding)]
        self.orders = Orders(formula, lists, [each for each in self._all if isinstance(each, OrderEncoding)])
        self.present = [
            formula.all_of(*(each.present(x) for each in self._others)) for x in range(lists.n_agents)
        ]
        self.extra_seats = [
            [step for each in self._others for step in each.extra_seats(x)] for x in range(len(self.seats))
        ]
        self.objective: list[tuple[Literal, int]] | None = None  # if it is not the cost

    def seat_range(self, agent: int) -> range:
        steps = [step for _, step in self.extra_seats[agent]]
        return range(self.seats[agent] - steps.count(-1), self.seats[agent] + steps.count(1) + 1)

    @property
    def cost(self) -> list[tuple[Literal, int]]:
        return [term for each in self._all for term in each.cost]

    def edits(self) -> Iterator[tuple[Action, Literal, int]]:
        """Each edit that has a price: its action, its literal, and the agent or pair that it edits."""
        for each in self._all:
            for (literal, _), subject in zip(each.cost, each.subjects, strict=True):
                yield each.terms.action, literal, subject

    def acceptable(self, entry: int) -> list[Literal]:
        """The pair is in the market if all of these hold."""
        if not self._others:
            return []
        pair = min(entry, self.mirror[entry])
        a, b = self.partner[self.mirror[pair]], self.partner[pair]
        conditions = [
            self.present[a],
            self.present[b],
            *(each.acceptable(pair, a, b) for each in self._others),
        ]
        return [literal for literal in conditions if literal != TRUE]

    def movable(self, agent: int) -> bool:
        """Whether the agent's order can change."""
        return bool(self.orders.movers[agent])

    def plan(self, value: Value, witness: Ints | None) -> Plan:
        changes = {each.terms.action.kind: each.change(value) for each in self._others}
        return Plan(changes | self.orders.changes(value), witness)
