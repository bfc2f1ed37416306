"""A place has people in at most so many of its periods. Which ones is part of the allocation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, Self

import numpy as np

from matchsway.market.names import Name, Roster
from matchsway.market.rules.of_timetables import OfTimetables, moved, number_for_each
from matchsway.market.rules.rule import NO_LIMIT, Limit, Rule, Term, span
from matchsway.support.integers import Ints
from matchsway.support.wording import counted


class Runs(OfTimetables):
    """Its items are the agents."""

    key = code = "runs"
    kind, side = "limits on how often a place runs", "right"

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        most = number_for_each(stated, roster, cls.side, cls.key)
        return cls(np.zeros_like(most), most)

    def stated(self, roster: Roster) -> dict[Name, int]:
        return {roster.everyone[term.item]: term.value for term in self.terms()}

    def renumbered(self, number: Ints) -> Self:
        return replace(self, least=moved(self.least, number), most=moved(self.most, number))

    def terms(self) -> Iterator[Term]:
        return Rule.terms(self)

    def with_just(self, terms: Iterable[Term]) -> Self:
        return Rule.with_just(self, terms)

    def subject(self, roster: Roster, item: int) -> dict[str, Any]:
        return {"side": "right", "name": roster.everyone[item]}

    def topic(self, item: int) -> str:
        return "running each only so often"

    def summary(self, roster: Roster) -> list[str]:
        most = self.most[self.most < NO_LIMIT]
        periods = "period" if most.max() == 1 else "periods"
        return [f"{roster.nouns.everyday.right.counted(len(most))} held in at most {span(most)} {periods}"]

    def demand(self, roster: Roster, term: Term) -> str:
        return f"{roster.label(term.item)} is held in at most {counted(term.value, 'period')}"

    def eased(self, roster: Roster, term: Term) -> str:
        return f"{roster.label(term.item)} can be held in {counted(term.value, 'period')}"

    def breach(self, roster: Roster, limit: Limit) -> str:
        held = f"{roster.label(limit.item)} is held in {counted(limit.load, 'period')}"
        return f"{held}, and may be in only {limit.most:,}"
