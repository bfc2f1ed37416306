"""Tiebreak: one agent breaks its ties in another order."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from matchsway.market.rules.rule_set import RuleSet
from matchsway.questions.actions.action import Terms, subject
from matchsway.questions.actions.ordering import Ordering, moves
from matchsway.questions.edits import Called, Edit
from matchsway.questions.plan import Replay, require
from matchsway.questions.setting import Setting
from matchsway.support.integers import Flags, Ints


@dataclass(frozen=True)
class Tiebreak(Ordering):
    """Break one agent's ties in another order; no strict preference changes. `price=0` is *free ties*."""

    kind, noun, stage, least_price = "tiebreak", "tie-break", 0, 0
    idle = "no list has a tie"

    def works_under(self, rules: RuleSet) -> bool:
        return not self.price and not self.prices and not self.protect  # there, ties are free already

    def eligible(self, setting: Setting) -> Flags:
        flags = np.zeros(setting.lists.n_agents, dtype=np.bool_)
        if setting.ties is not None:
            first = setting.ties.first
            flags[setting.lists.sorted_owner(np.flatnonzero(first != np.arange(len(first))))] = True
        return flags

    def rearrange(self, agent: int, ranks: Ints, replay: Replay) -> int:
        ties, entries = replay.setting.ties, slice(*replay.lists.start[agent : agent + 2])
        require(
            ties is not None and (ties.first[entries][ranks] == ties.first[entries]).all(),
            "overturn a strict preference",
        )
        replay.rule = "the order that was chosen"
        return 1

    def proviso(self, terms: Terms) -> str:
        return (
            ""
            if terms.price[terms.editable].any() or not terms.editable.any()
            else " with ties broken freely"
        )

    @staticmethod
    def sentence(called: Called, edit: Edit) -> str:
        return f"{subject(called, edit)} {moves(called, edit)} among equals"
