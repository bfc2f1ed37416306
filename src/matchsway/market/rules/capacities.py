"""Each agent takes at most so many. Every market has this rule, and its lists hold the numbers."""

from __future__ import annotations

from typing import Self

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.names import Roster
from matchsway.market.rules.by_holder import ByHolder
from matchsway.market.rules.rule import Gate, Term
from matchsway.support.wording import counted


class Capacities(ByHolder):
    key = kind = "capacities"
    code = "capacity"

    @classmethod
    def of(cls, lists: Lists) -> Self:
        n = lists.n_agents
        return cls(np.zeros(n, np.int64), lists.seats.astype(np.int64), np.arange(n), np.full(n, Gate.ALWAYS))

    def demand(self, roster: Roster, term: Term) -> str:
        return f"{self.who(roster, term)} has {counted(term.value, 'place')}"
