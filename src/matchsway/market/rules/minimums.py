"""A right agent takes at least so many, or nobody."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Self

from matchsway.market.names import Name, Roster
from matchsway.market.rules.by_holder import ByHolder
from matchsway.market.rules.rule import Gate, Limit, Term, span
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted


class Minimums(ByHolder):
    key = kind = "minimums"
    code = "minimum"

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        if not isinstance(stated, Mapping):
            raise InputError(f"minimums must map right agents to numbers, not be {quoted(stated)}")
        least = {
            roster.number("right", name, cls.key): whole_number(number, f"the minimum of {quoted(name)}", 0)
            for name, number in stated.items()
        }
        return cls.at_least(least, Gate.GROUP)

    def stated(self, roster: Roster) -> dict[Name, int]:
        return {roster.holders[b]: least for b, least in self.least_by_holder().items()}

    def summary(self, roster: Roster) -> list[str]:
        least = self.least[self.least > 0]
        return [f"a minimum of {span(least)} for {roster.nouns.everyday.right.counted(len(least))}"]

    def demand(self, roster: Roster, term: Term) -> str:
        return f"{self.who(roster, term)} needs {term.value:,} to run"

    def need(self, roster: Roster, limit: Limit) -> str:
        return f"{self.who(roster, limit)} needs {limit.least:,} to run and would then have too few"
