"""What one action's encoding offers. The defaults change nothing; an action overrides what it can change."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from matchsway.questions.actions.action import Terms
from matchsway.questions.plan import ActionEdits
from matchsway.questions.question import Question
from matchsway.solving.cpsat.formula import FALSE, TRUE, Formula, Literal, Value
from matchsway.support.integers import Ints


class Encoding:
    def __init__(self, formula: Formula, question: Question, terms: Terms, allowance: Ints) -> None:
        """`allowance` is the most that edits to each agent can cost in a plan that is of interest."""
        self.formula, self.question, self.terms, self.allowance = formula, question, terms, allowance
        self.cost: list[tuple[Literal, int]] = []
        self.subjects: list[int] = []  # of each term of the cost
        self.prepare()

    @staticmethod
    def extra_size(question: Question, terms: Terms, allowance: Ints) -> int:
        """Constraints per matching, beyond the few that every entry needs."""
        return 0

    def prepare(self) -> None:
        """By default, one literal for each subject."""
        on_pairs, price = self.terms.action.on_pairs, self.terms.price
        affordable = price <= (self.allowance.max(initial=0) if on_pairs else self.allowance[: len(price)])
        allowed, prices = (self.terms.editable & affordable).tolist(), price.tolist()
        self.chosen = list(map(self.paid, range(len(allowed)), allowed, prices))

    def change(self, value: Value) -> ActionEdits:
        return ActionEdits.of(true_ones(self.chosen, value))

    def present(self, agent: int) -> Literal:
        return TRUE

    def acceptable(self, pair: int, left: int, right: int) -> Literal:
        """Apart from both agents being present."""
        return TRUE

    def extra_seats(self, agent: int) -> list[tuple[Literal, int]]:
        """Literals that each add a seat (1) or take one away (-1)."""
        return []

    def paid(self, subject: int, allowed: bool, price: int) -> Literal:
        """A new edit."""
        if not allowed:
            return FALSE
        if not price:
            return TRUE
        self.subjects.append(subject)
        self.cost.append((self.formula.boolean(), price))
        return self.cost[-1][0]


def true_ones(literals: Sequence[Literal], value: Value) -> Ints:
    return np.flatnonzero([value(literal) for literal in literals]).astype(np.int32)
