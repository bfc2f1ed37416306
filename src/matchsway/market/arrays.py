"""A market in numbers: the form in which the rest of the package works on it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from itertools import compress
from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists, rearranged
from matchsway.market.names import Name, Roster
from matchsway.market.ties import Ties, tie_starts
from matchsway.support.integers import NONE, Flags, Ints, spans, starts


class Arrays(NamedTuple):
    roster: Roster
    lists: Lists
    ties: Ties | None

    @property
    def tie_break(self) -> str | None:
        return None if self.ties is None else self.ties.rule

    def choice_numbers(self, choice: Ints, agents: Ints | slice = slice(None)) -> Ints:
        """Per left agent: 1 plus the number of partners that it strictly prefers to what it has."""
        (_, lists, ties), choice = self, choice[agents]
        place, matched = lists.start[1 : lists.n_left + 1][agents].astype(np.int64), choice != NONE
        place[matched] = choice[matched] if ties is None else ties.first[choice[matched]]
        return place - lists.start[: lists.n_left][agents] + 1

    def pair_choice_numbers(self) -> Ints:
        """Per pair: the choice number that its right agent has for its left agent."""
        lists = self.lists
        first = np.repeat(lists.start[: lists.n_left], lists.lengths[: lists.n_left])
        return tie_starts(lists, self.ties)[: lists.n_pairs] - first + 1

    def named_pairs(self, pairs: Ints) -> list[tuple[Name, Name]]:
        names = self.roster.everyone
        ends = zip(self.lists.owner(pairs).tolist(), self.lists.partner[pairs].tolist(), strict=True)
        return [(names[a], names[b]) for a, b in ends]

    def fingerprint(self) -> str:
        """A hash of names, lists, ties and capacities, whatever the order of the agents."""
        roster, lists, ties = self
        names = [(roster.side(x), str(name)) for x, name in enumerate(roster.everyone)]
        agents = np.array(sorted(range(len(names)), key=names.__getitem__), dtype=np.int32)
        entries, number = (
            spans(lists.start[agents], lists.start[agents + 1]),
            np.argsort(agents).astype("<i4"),
        )
        digest = hashlib.sha256(json.dumps(sorted(names)).encode())
        tied = [] if ties is None else [entries - ties.first[entries]]
        for array in (lists.seats[agents], lists.lengths[agents], number[lists.partner[entries]], *tied):
            digest.update(np.ascontiguousarray(array, dtype="<i4").data)
        return digest.hexdigest()

    def relisted(self, lists: Lists, source: Ints | None, untied: Iterable[int] = ()) -> Arrays:
        """With these `lists`, whose entries come from `source`. The `untied` agents lose their ties."""
        if self.ties is None or source is None:
            return self._replace(lists=lists)
        tier = self.ties.first[source]
        for agent in untied:
            tier[lists.start[agent] : lists.start[agent + 1]] = lists.entries(agent)
        return Arrays(self.roster, lists, Ties.of(lists, tier, self.ties.rule))

    def with_partners_first(self, choice: Ints, rule: str) -> Arrays:
        """The tie-break under which a matching with no objection is stable."""
        if self.ties is None:
            return self
        source = np.argsort(2 * self.ties.first.astype(np.int64) - self.lists.held(choice), kind="stable")
        return Arrays(self.roster, rearranged(self.lists, source)[0], self.ties._replace(rule=rule))

    def without(self, gone: Flags) -> Arrays:
        source = np.flatnonzero(~gone[self.lists.partner] & ~self.lists.per_entry(gone))
        _, lists, ties = self.relisted(rearranged(self.lists, source)[0], source)
        sides = zip(self.roster.names.values(), np.split(~gone, [lists.n_left]), strict=True)
        left, right = (tuple(compress(names, stays)) for names, stays in sides)
        roster = Roster(left, right, self.roster.nouns)
        number, start = np.cumsum(~gone, dtype=np.int32) - 1, starts(lists.lengths[~gone])
        lists = Lists.frozen(roster.n_left, start, number[lists.partner], lists.mirror, lists.seats[~gone])
        return Arrays(roster, lists, ties)
