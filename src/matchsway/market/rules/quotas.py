"""At most or at least so many of some people in each group. Eligibility is a quota of 0 for the others."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from matchsway.market.names import Roster, as_name
from matchsway.market.rules.on_people import Links, OnPeople, Respelling, numbers_of, present
from matchsway.market.rules.rule import NO_LIMIT, Limit, Term, check_keys, span
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import isolated, listing, quoted

_KEYS = ("name", "members", "at", "most", "least")


@dataclass(frozen=True, eq=False)
class Quotas(OnPeople):
    key = kind = "quotas"
    code, one = "quota", "A quota"

    names: Sequence[str] = ()

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        names, members, places, least, most = [], [], [], [], []
        for name, quota in _checked(stated):
            who = f"quota {quoted(name)}"
            limits = {
                x: whole_number(quota[x], f"the {x} of {who}", 0) for x in ("least", "most") if x in quota
            }
            names.append(name)
            least.append(limits.get("least", 0))
            most.append(limits.get("most", NO_LIMIT))
            members.append(numbers_of("left", quota["members"], roster, f"the members of {who}"))
            places.append(
                numbers_of("right", quota["at"], roster, f"the places of {who}") if "at" in quota else None
            )
        return cls(
            least=np.array(least, dtype=np.int64),
            most=np.array(most, dtype=np.int64),
            members=Links.of(members),
            places=Links.of([each or [] for each in places]),
            everywhere=np.array([each is None for each in places], dtype=np.bool_),
            names=names,
        )

    def stated(self, roster: Roster) -> list[dict[str, Any]]:
        names, found = roster.everyone, []
        for item in self._asking.tolist():
            quota: dict[str, Any] = {"name": self.names[item], **super().subject(roster, item)}
            if not self.everywhere[item]:
                quota["at"] = [names[b] for b in self.places.agents(item)]
            if self.most[item] < NO_LIMIT:
                quota["most"] = int(self.most[item])
            if self.least[item]:
                quota["least"] = int(self.least[item])
            found.append(quota)
        return found

    @classmethod
    def respelt(cls, stated: Any, today: Respelling) -> list[Any]:
        found = []
        for name, quota in _checked(stated):
            quota["members"] = present(
                "left", quota["members"], today, f"the members of quota {quoted(name)}"
            )
            if "at" in quota:
                quota["at"] = present("right", quota["at"], today, f"the places of quota {quoted(name)}")
            found.append(quota)
        return found

    def subject(self, roster: Roster, item: int) -> dict[str, Any]:
        return {"name": self.names[item]}

    # In words.

    @property
    def kinds(self) -> list[str]:
        return [
            kind
            for kind, bars in ((self.kind, False), ("eligibility", True))
            if bars in (self.most[self._asking] == 0)
        ]

    def topic(self, item: int) -> str:
        return "eligibility" if self.most[item] == 0 else "keeping the quotas"

    def _whom(self, about: Term | Limit) -> str:
        return isolated(self.names[about.item])

    def _where(self, roster: Roster, item: int) -> str:
        places = [*map(roster.label, self.places.agents(item))]
        if self.everywhere[item]:
            return f"each {roster.nouns.everyday.right}"
        return places[0] if len(places) == 1 else f"each of {listing(places)}"

    def summary(self, roster: Roster) -> list[str]:
        found, options, asking = [], roster.nouns.everyday.right, self._asking
        bars = asking[self.most[asking] == 0]
        capped = asking[(self.most[asking] > 0) & (self.most[asking] < NO_LIMIT)]
        for words, numbers, items in (
            ("most", self.most, capped),
            ("least", self.least, np.flatnonzero(self.least)),
        ):
            if len(items):
                names = [*dict.fromkeys(isolated(self.names[item]) for item in items.tolist())]
                whom = names[0] if len(names) == 1 else f"each of {listing(names, 4)}"
                n = len(np.unique(self.places.agent[np.isin(self.places.item, items)]))
                where = f"every {options}" if self.everywhere[items].any() else options.counted(n)
                found.append(f"at {words} {span(numbers[items])} of {whom} in {where}")
        if len(bars):
            closed = np.unique(self.places.agent[np.isin(self.places.item, bars)])
            n = len(roster.right) if self.everywhere[bars].any() else len(closed)
            found.append(f"{options.counted(n)} not open to everyone")
        return found

    def demand(self, roster: Roster, term: Term) -> str:
        where, whom = self._where(roster, term.item), self._whom(term)
        if term.bound == "least":
            return f"{where} needs at least {term.value:,} of {whom} to run"
        return (
            f"{where} takes at most {term.value:,} of {whom}"
            if term.value
            else f"{where} is closed to {whom}"
        )

    def eased(self, roster: Roster, term: Term) -> str:
        where, whom = self._where(roster, term.item), self._whom(term)
        if term.bound == "most":
            return f"{where} can take {term.value:,} of {whom}"
        return f"{where} needs {f'only {term.value:,}' if term.value else 'nobody'} of {whom}"

    def breach(self, roster: Roster, limit: Limit) -> str:
        number = f"{limit.load:,}" if limit.load else "nobody"
        has = f"{roster.label(limit.holder)} has {number} of {self._whom(limit)}"
        if limit.bound == "least":
            return f"{has}, and needs at least {limit.least:,}"
        return f"{has}, and may take only {limit.most:,}" if limit.most else f"{has}, to whom it is not open"

    def refusal(self, roster: Roster, limit: Limit) -> str:
        whom = self._whom(limit)
        if not limit.most:
            return f"is not open to {whom}"
        if limit.load >= limit.most:
            return f"takes at most {limit.most:,} of {whom}, and has {limit.load:,} already"
        return f"does not run: it needs at least {limit.least:,} of {whom}"

    def need(self, roster: Roster, limit: Limit) -> str:
        needs = f"needs at least {limit.least:,} of {self._whom(limit)}"
        return f"{roster.label(limit.holder)} {needs} and would then have too few"


def _checked(stated: Any) -> list[tuple[str, dict[str, Any]]]:
    """Each quota after its name, without the keys that are None."""
    if not isinstance(stated, list | tuple):
        raise InputError(
            f"quotas must be a list, each with a name, members and a limit, not {quoted(stated)}"
        )
    found = []
    for number, given in enumerate(stated, 1):
        if not isinstance(given, Mapping):
            raise InputError(f"quota {number} must be a mapping with a name and members, not {quoted(given)}")
        quota = {key: value for key, value in given.items() if value is not None}
        who = f"quota {quoted(quota['name']) if 'name' in quota else number}"
        check_keys(quota, who, _KEYS, needed=("name", "members"))
        if not quota.keys() & {"most", "least"}:
            raise InputError(f"{who} has neither a most nor a least")
        found.append((str(as_name(quota["name"], who)), quota))
    return found
