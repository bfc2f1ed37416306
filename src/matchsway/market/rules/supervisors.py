"""A supervisor offers some right agents, and takes at most and at least so many at all of them together.

Supervisors are numbered after all the agents, so that one array can speak of every holder. One that has a
ranking can also put out someone at one of its right agents, to make room at another.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any, Self

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.names import Name, Roster, as_name
from matchsway.market.rankings import Numbered, numbered_row
from matchsway.market.rules.by_holder import ByHolder
from matchsway.market.rules.rule import NO_LIMIT, Bound, Gate, Limit, Term, check_keys, names_in, span
from matchsway.market.ties import Ties, by_tickets, tie_starts
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.wording import counted, quoted

KEYS = ("offers", "capacity", "minimum", "ranking")


@dataclass(frozen=True, eq=False)
class Supervisors(ByHolder):
    key = kind = "supervisors"

    over: Ints  # per agent: the holder that supervises it, or NONE
    ranked: Flags  # per supervisor: it has a ranking
    ranking: Numbered  # of left agents by supervisors, counted from 0. Its tiers rise, and ties are broken

    def __bool__(self) -> bool:
        return bool(len(self.holder))

    @classmethod
    def none(cls, n_agents: int) -> Self:
        nothing = np.empty(0, dtype=np.int64)
        ranking = Numbered(nothing, nothing, nothing)
        return cls(nothing, nothing, nothing, nothing, np.full(n_agents, NONE), nothing > 0, ranking)

    @staticmethod
    def names(stated: object) -> tuple[Name, ...]:
        """For the roster, which must have them before any rule is read."""
        if not isinstance(stated, Mapping):
            raise InputError(f"supervisors must map names to what each offers, not be {quoted(stated)}")
        names = tuple(as_name(name, "supervisors") for name in stated)
        if len(set(map(str, names))) < len(names):
            raise InputError(
                "supervisors: a number and its text are both names, which no file can tell apart"
            )
        return names

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        n = len(roster.everyone)
        least, most, over = list[int](), list[int](), np.full(n, NONE)
        for holder, (name, own) in enumerate(stated.items(), n):
            who = f"supervisor {quoted(name)}"
            if not isinstance(own, Mapping):
                raise InputError(f"{who} must be a mapping with offers and a capacity, not {quoted(own)}")
            check_keys(own, who, KEYS, needed=("offers", "capacity"))
            limit = NO_LIMIT if own["capacity"] is None else own["capacity"]
            most.append(whole_number(limit, f"the capacity of {who}", 0))
            least.append(whole_number(own.get("minimum", 0), f"the minimum of {who}", 0))
            for offer in names_in(own["offers"], f"the offers of {who}"):
                b = roster.number("right", offer, f"the offers of {who}")
                if over[b] not in (NONE, holder):
                    other = quoted(roster.holders[over[b]])
                    raise InputError(f"{quoted(offer)} has two supervisors, {other} and {quoted(name)}")
                over[b] = holder
        rankings = [own.get("ranking") for own in stated.values()]
        return cls(
            least=np.array(least, dtype=np.int64),
            most=np.array(most, dtype=np.int64),
            holder=n + np.arange(len(stated)),
            gate=np.full(len(stated), Gate.ALWAYS),
            over=over,
            ranked=np.array([ranking is not None for ranking in rankings], dtype=np.bool_),
            ranking=_numbered(roster, rankings),
        )

    def stated(self, roster: Roster) -> dict[Name, dict[str, Any]]:
        names, numbers = roster.holders, (x.tolist() for x in (self.most, self.least, self.ranked))
        found: dict[Name, dict[str, Any]] = {
            name: {"offers": [], "capacity": None if most == NO_LIMIT else most}
            | ({"minimum": least} if least else {})
            | ({"ranking": []} if ranked else {})
            for name, most, least, ranked in zip(roster.supervisors, *numbers, strict=True)
        }
        for b in np.flatnonzero(self.over != NONE).tolist():
            found[names[self.over[b]]]["offers"].append(names[b])
        entries = zip(*(array.tolist() for array in self.ranking), strict=True)
        for (supervisor, _), tie in groupby(entries, lambda entry: (entry[0], entry[2])):
            group = [names[a] for _, a, _ in tie]
            found[roster.supervisors[supervisor]]["ranking"].append(group if len(group) > 1 else group[0])
        return found

    def renumbered(self, number: Ints) -> Self:
        agents = np.flatnonzero(number[: len(self.over)] != NONE)
        over, item = np.full(len(agents), NONE), number[self.holder] - len(agents)
        over[number[agents]] = np.append(number, NONE)[self.over[agents]]
        owner, partner, tier = self.ranking.at(number[self.ranking.partner] != NONE)
        ranking = Numbered(item[owner], number[partner], tier).at(np.argsort(item[owner], kind="stable"))
        ranked = self.ranked[np.argsort(item)]
        return replace(
            super().renumbered(number), over=over, ranked=ranked, ranking=ranking.with_rising_tiers()
        )

    def totals(self, per_agent: Ints) -> Ints:
        """Per holder: an agent's own number, and a supervisor's sum over those that it offers."""
        offered = self.over != NONE
        sums = np.bincount(self.over[offered] - len(self.over), per_agent[offered], len(self.holder))
        return np.concatenate([per_agent, sums.astype(np.int64)])

    def offers(self, supervisor: int) -> Ints:
        return np.flatnonzero(self.over == supervisor)

    # Their rankings.

    @property
    def has_opinions(self) -> bool:
        """Whether one of them ranks one left agent above another."""
        return bool(self.ranking.groups > len(np.unique(self.ranking.owner)))

    @property
    def face_ties(self) -> bool:
        """One of them can, even if none of its right agents does."""
        return bool(not self.ranked.all() or (np.diff(self.ranking.tier) == 0).any())

    @property
    def ranks_for(self) -> Flags:
        """Per agent: its supervisor has a ranking."""
        return np.append(self.ranked, False)[np.where(self.over == NONE, NONE, self.over - len(self.over))]

    @cached_property
    def _by_name(self) -> tuple[Ints, Ints]:
        keys = self.ranking.pairs()
        order = np.argsort(keys)
        return np.append(keys[order], 2**62), np.append(order, NONE)

    def ranking_entries(self, lists: Lists) -> Ints:
        """Per pair: where its right agent's supervisor ranks its left agent, or NONE."""
        pairs, (keys, entries) = slice(lists.n_pairs), self._by_name
        wanted = (self.over[lists.partner[pairs]] - len(self.over)) << 32 | lists.owner(pairs)
        at = np.searchsorted(keys, wanted)
        return np.where(keys[at] == wanted, entries[at], NONE)

    def standings(self, lists: Lists) -> Ints:
        """Per pair: a supervisor strictly prefers a lower one. With no ranking, all are 0."""
        return np.append(self.ranking.tier, 0)[self.ranking_entries(lists)]

    def drawn(self, draw: Ints) -> Self:
        """With their ties broken by this draw."""
        return replace(
            self, ranking=self.ranking.at(by_tickets(self.ranking.tier, draw[self.ranking.partner]))
        )

    def without_opinions(self) -> Self:
        return replace(self, ranked=self.ranked & False, ranking=self.ranking.at(np.arange(0)))

    def in_their_order(self, roster: Roster, lists: Lists, ties: Ties | None) -> Ints:
        """All entries, with each tie of a ranked supervisor's right agents in the order of its ranking.

        It is an error if their lists do not agree with that ranking.
        """
        entries, source = np.flatnonzero(lists.per_entry(self.ranks_for)), np.arange(len(lists.partner))
        at, owner = self.ranking_entries(lists)[lists.mirror[entries]], lists.sorted_owner(entries)

        def whose(i: int) -> str:
            return f"the ranking of its supervisor, {roster.quoted(self.over[owner[i]])}"

        for i in np.flatnonzero(at == NONE)[:1].tolist():
            b, a = roster.quoted(owner[i]), roster.quoted(lists.partner[entries[i]])
            raise InputError(f"{b} lists {a}, who is not in {whose(i)}")
        theirs, own = np.diff(self.ranking.tier[at]), np.diff(tie_starts(lists, ties)[entries])
        for i in np.flatnonzero((np.diff(owner) == 0) & (np.sign(theirs) != np.sign(own)))[:1].tolist():
            one, other = (roster.quoted(a) for a in lists.partner[entries[i : i + 2]].tolist())
            how = f"puts {one} above {other}" if own[i] else f"ties {one} with {other}"
            b = roster.quoted(owner[i])
            raise InputError(f"the list of {b} {how}, which does not agree with {whose(i)}")
        source[entries] = entries[np.lexsort((at, owner))]
        return source

    # In words.

    def code_of(self, bound: Bound) -> str:
        return "capacity" if bound == "most" else "minimum"

    def topic(self, item: int) -> str:
        return "keeping the supervisors' limits"

    def summary(self, roster: Roster) -> list[str]:
        asked = {"limit": self.most[self.most < NO_LIMIT], "minimum": self.least[self.least > 0]}
        return [
            f"a {what} of {span(numbers)} for {counted(len(numbers), 'supervisor')}"
            for what, numbers in asked.items()
            if len(numbers)
        ]

    def demand(self, roster: Roster, term: Term) -> str:
        takes = "takes at most" if term.bound == "most" else "must have at least"
        return f"{self.who(roster, term)} {takes} {term.value:,}"

    def refusal(self, roster: Roster, limit: Limit) -> str:
        takes = f"takes at most {limit.most:,} and is full" if limit.most else "takes nobody"
        return f"has room, but its supervisor, {self.who(roster, limit)}, {takes}"

    def need(self, roster: Roster, limit: Limit) -> str:
        return f"{self.who(roster, limit)} must have at least {limit.least:,} and would then have too few"


def _numbered(roster: Roster, rankings: list[Any]) -> Numbered:
    lengths, partners, sizes = [], list[int](), list[int]()
    for name, ranking in zip(roster.supervisors, rankings, strict=True):
        row, ties = numbered_row([] if ranking is None else ranking, roster, "right", name)
        if len(set(row)) < len(row):
            twice = next(a for i, a in enumerate(row) if a in row[:i])
            raise InputError(f"the ranking of {quoted(name)} names {roster.quoted(twice)} twice")
        lengths.append(len(row))
        partners += row
        sizes += ties
    owner, tier = (np.repeat(np.arange(len(counts)), counts) for counts in (lengths, sizes))
    return Numbered(owner, np.array(partners, dtype=np.int64), tier)
