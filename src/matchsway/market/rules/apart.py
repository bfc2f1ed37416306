"""No two of some people share a group."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Self

from matchsway.market.names import Roster
from matchsway.market.rules.on_people import OnPeople
from matchsway.market.rules.rule import NO_LIMIT, Limit, Term
from matchsway.support.wording import counted


class Apart(OnPeople):
    key = code = "apart"
    kind, one, wish = "people kept apart", "Keeping people apart", "be kept apart"

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        sets = cls.sets_in(stated, roster)
        return cls.at_every_place(sets, [0] * len(sets), 1)

    def easier(self, term: Term) -> Iterator[int]:
        yield NO_LIMIT

    def topic(self, item: int) -> str:
        return "keeping people apart"

    def summary(self, roster: Roster) -> list[str]:
        return [f"{counted(len(self.stated(roster)), 'set')} of people kept apart"]

    def demand(self, roster: Roster, term: Term) -> str:
        return f"{self.who(roster, term.item)} must be kept apart"

    def eased(self, roster: Roster, term: Term) -> str:
        return f"{self.who(roster, term.item)} need not be kept apart"

    def breach(self, roster: Roster, limit: Limit) -> str:
        has = f"{roster.label(limit.holder)} has {limit.load:,} of them"
        return f"{self.who(roster, limit.item)} must be kept apart, but {has}"

    def refusal(self, roster: Roster, limit: Limit) -> str:
        """The other person may have asked for it in confidence."""
        return "cannot take you under the organiser's rules on who shares a group"
