"""Swap: one literal for each two entries of a list that end the other way round."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from matchsway.questions.actions.action import Terms
from matchsway.questions.question import Question
from matchsway.questions.setting import TALLIED, Aim
from matchsway.solving.cpsat.formula import FALSE, TRUE, Literal
from matchsway.solving.cpsat.orders import Content, Liberty, OrderEncoding, Split
from matchsway.support.integers import Ints


class SwapEncoding(OrderEncoding):
    @staticmethod
    def extra_size(question: Question, terms: Terms, allowance: Ints) -> int:
        lists, in_pairs = question.lists, terms.editable
        if question.aim in (Aim.INCLUDE, Aim.EXCLUDE, Aim.STABLE, *TALLIED) and len(question.terms) == 1:
            in_pairs = in_pairs & (lists.seats > 1)
        lengths = lists.lengths[in_pairs].astype(np.int64)
        return 2 * int((lengths * np.minimum(lengths // 2, (allowance // terms.price)[in_pairs])).sum())

    def prepare(self) -> None:
        self.price = self.terms.price.tolist()
        self.reach = (self.allowance // self.terms.price * self.terms.editable).tolist()  # in swaps
        self.inverted: dict[tuple[int, int, int], Literal] = {}

    def moves(self, agent: int) -> bool:
        return bool(self.reach[agent] > 0)

    def charge(self, agent: int, ahead: Split, liberties: Sequence[Liberty]) -> None:
        formula, reach = self.formula, self.reach[agent]
        whole = [liberty.literal for liberty in liberties if not any(liberty.first)]
        partial = [liberty for liberty in liberties if any(liberty.first)]
        first = partial[-1].first if partial else range(len(ahead))
        far, far_ones_ahead = 0, TRUE
        for j, later in enumerate(ahead if TRUE not in whole else ()):
            # To invert two entries, one of them must pass each entry between their blocks.
            while first[j] > reach and far < first[first[j] - reach]:
                far, far_ones_ahead = far + 1, formula.all_of(far_ones_ahead, ahead[far])
            formula.clause(~later, far_ones_ahead, *whole)
            for i in range(far, j) if later != FALSE else ():
                excuses = [liberty.literal for liberty in partial if liberty.first[j] <= i]
                if ahead[i] not in (TRUE, later) and TRUE not in excuses:
                    if (agent, i, j) not in self.inverted:
                        self.inverted[agent, i, j] = self.paid(agent, True, self.price[agent])
                    formula.clause(self.inverted[agent, i, j], ahead[i], ~later, *whole, *excuses)

    def shortcut(self, agent: int, held: Split, above: Split) -> tuple[Content, list[Split]] | None:
        """With one seat it is enough to raise the partner, paying for each entry that it passes."""
        if self.question.latitude.most_seats[agent] > 1 or not self.question.latitude.fewest_seats[agent]:
            return None
        given_up = []
        for wanted in above[1:]:
            passed = self.paid(agent, wanted != FALSE, self.price[agent])
            given_up.append(self.formula.any_of(passed, ~wanted))
            self.formula.clause(~passed, wanted)
        for earlier, later in pairwise([*given_up, ~above[-1]]):
            self.formula.clause(~earlier, later)
        return [(literal,) for literal in given_up], [held, [~literal for literal in given_up]]
