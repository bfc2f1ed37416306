"""A team gets one place for all its members, or none. At each place it is so many, or nobody."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Self, TypeVar

import numpy as np

from matchsway.market.names import Roster
from matchsway.market.rules.on_people import OnPeople
from matchsway.market.rules.rule import NO_LIMIT, Gate, Limit, Term, span
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.wording import counted

_Member = TypeVar("_Member")


class Teams(OnPeople):
    key = code = "together"
    kind, one, wish = "teams", "A team", "be together"
    gate = Gate.ITSELF

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        teams = joined(cls.sets_in(stated, roster))
        return cls.at_every_place(teams, map(len, teams), NO_LIMIT)

    def renumbered(self, number: Ints) -> Self:
        return super(Teams, self._less(number[self.members.agent] == NONE)).renumbered(number)

    def _less(self, gone: Flags) -> Self:
        """Without these of the members."""
        lost = np.bincount(self.members.item[gone], minlength=len(self.least))
        least = np.where((lost > 0) & (self.least - lost < 2), 0, self.least - lost)
        return replace(self, least=least, members=self.members.at(~gone))

    def tolerating(self, broken: Sequence[Limit], held: Flags) -> Self:
        """Whoever was moved out of a team has left it. One that is parted otherwise is no team."""
        item, people = self.members
        parted = np.isin(item, [limit.item for limit in broken])
        return self._less(parted & (held[people] | ~np.isin(item, item[held[people]])))

    def easier(self, term: Term) -> Iterator[int]:
        yield 0

    def fault(self, limit: Limit) -> Hashable:
        return self.key, limit.item

    def topic(self, item: int) -> str:
        return "keeping teams together"

    def summary(self, roster: Roster) -> list[str]:
        sizes = self.least[self.least > 0]
        return [f"{counted(len(sizes), 'team')} of {span(sizes)} kept together"]

    def demand(self, roster: Roster, term: Term) -> str:
        return f"{self.who(roster, term.item)} must be together"

    def eased(self, roster: Roster, term: Term) -> str:
        return f"{self.who(roster, term.item)} need not be together"

    def breach(self, roster: Roster, limit: Limit) -> str:
        has = f"{roster.label(limit.holder)} has only {limit.load:,} of them"
        return f"{self.who(roster, limit.item)} must be together, but {has}"

    def refusal(self, roster: Roster, limit: Limit) -> str:
        if limit.size < limit.least:
            return "is not among the choices of everyone in your team"
        return f"could take you only with your whole team of {limit.least:,}"

    def need(self, roster: Roster, limit: Limit) -> str:
        return "you are placed together with your team"


def joined(sets: Iterable[Sequence[_Member]]) -> list[list[_Member]]:
    """With those that share anyone made one.

    >>> joined([["Ana", "Bo"], ["Cy", "Di"], ["Ed", "Bo"]])
    [['Ana', 'Bo', 'Ed'], ['Cy', 'Di']]
    """
    team: dict[_Member, list[_Member]] = {}
    for each in sets:
        touched = list({id(mine := team.setdefault(x, [x])): mine for x in each}.values())
        whole = max(touched, key=len, default=[])
        for other in (other for other in touched if other is not whole):
            whole += other
            team |= dict.fromkeys(other, whole)
    return list({id(each): each for each in team.values()}.values())
