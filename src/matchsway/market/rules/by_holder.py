"""The base of the rules that count everyone at a holder. Each item is one holder, and makes one limit."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.names import Roster
from matchsway.market.rules.rule import NO_LIMIT, Gate, Limit, LimitRows, Rule, Term
from matchsway.support.integers import NONE, Flags, Ints


@dataclass(frozen=True, eq=False)
class ByHolder(Rule):
    holder: Ints  # per item, in rising order
    gate: Ints

    @classmethod
    def at_least(cls, least: Mapping[int, int], gate: Gate) -> Self:
        """So many for each of these holders."""
        holders = sorted(holder for holder, number in least.items() if number)
        numbers, n = np.array([least[holder] for holder in holders], dtype=np.int64), len(holders)
        return cls(numbers, np.full(n, NO_LIMIT), np.array(holders, dtype=np.int64), np.full(n, gate))

    def rows(self, lists: Lists) -> LimitRows:
        return LimitRows(np.arange(len(self.holder)), self.holder, self.least, self.most, self.gate)

    def renumbered(self, number: Ints) -> Self:
        holder = number[self.holder]
        items = np.argsort(holder)[np.count_nonzero(holder == NONE) :]
        return replace(
            self, least=self.least[items], most=self.most[items], holder=holder[items], gate=self.gate[items]
        )

    def waived(self, absent: Flags) -> Self:
        gone = np.isin(self.holder, np.flatnonzero(absent))
        return replace(self, least=np.where(gone, 0, self.least))

    def beside(self, held: Flags, place: Ints, taken: Ints) -> Self:
        theirs = taken[self.holder]
        return replace(
            self,
            least=np.maximum(self.least - theirs, 0),
            most=np.where(self.most == NO_LIMIT, NO_LIMIT, self.most - theirs),
            gate=np.where(theirs > 0, Gate.ALWAYS, self.gate),
        )

    def least_by_holder(self) -> dict[int, int]:
        asked = self.least > 0
        return dict(zip(self.holder[asked].tolist(), self.least[asked].tolist(), strict=True))

    def subject(self, roster: Roster, item: int) -> dict[str, Any]:
        holder = int(self.holder[item])
        return {"side": roster.party(holder), "name": roster.holders[holder]}

    def who(self, roster: Roster, about: Term | Limit) -> str:
        return roster.label(int(self.holder[about.item]))

    def eased(self, roster: Roster, term: Term) -> str:
        who = self.who(roster, term)
        if term.bound == "most":
            return f"{who} can take {term.value:,}"
        return f"the minimum of {who} is {term.value:,}" if term.value else f"{who} has no minimum"

    def breach(self, roster: Roster, limit: Limit) -> str:
        if limit.bound == "most":
            return f"{self.has(roster, limit)}, and may take only {limit.most:,}"
        return f"{self.has(roster, limit)}, and needs at least {limit.least:,}"

    def has(self, roster: Roster, limit: Limit) -> str:
        people = roster.nouns.left.counted(limit.load) if limit.load else "nobody"
        return f"{self.who(roster, limit)} has {people}"
