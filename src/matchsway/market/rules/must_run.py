"""A right agent may not be left empty."""

from __future__ import annotations

from typing import Any, Self

from matchsway.market.names import Name, Roster
from matchsway.market.rules.by_holder import ByHolder
from matchsway.market.rules.rule import Gate, Limit, Term, names_in


class MustRun(ByHolder):
    key, kind = "must_run", "groups that must run"
    code = "must-run"
    holds_in_each_period = False

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        places = (roster.number("right", name, cls.key) for name in names_in(stated, cls.key))
        return cls.at_least(dict.fromkeys(places, 1), Gate.ALWAYS)

    def stated(self, roster: Roster) -> list[Name]:
        return [roster.holders[b] for b in self.least_by_holder()]

    def topic(self, item: int) -> str:
        return "running the groups that must run"

    def summary(self, roster: Roster) -> list[str]:
        return [f"{roster.nouns.everyday.right.counted(len(self.least_by_holder()))} must run"]

    def demand(self, roster: Roster, term: Term) -> str:
        return f"{self.who(roster, term)} must run"

    def eased(self, roster: Roster, term: Term) -> str:
        return f"{self.who(roster, term)} need not run"

    def breach(self, roster: Roster, limit: Limit) -> str:
        return f"{self.has(roster, limit)}, and must run"

    def need(self, roster: Roster, limit: Limit) -> str:
        return f"{self.who(roster, limit)} must run and would then have nobody"
