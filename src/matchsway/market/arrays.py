"""A market in numbers: the form in which the rest of the package works on it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists, rearranged
from matchsway.market.messages import worded
from matchsway.market.names import Name, Roster
from matchsway.market.rules.limits import Limits
from matchsway.market.rules.rule_set import RuleSet
from matchsway.market.rules.supervisors import Supervisors
from matchsway.market.tickets import ticket_places
from matchsway.market.ties import Ties, by_tickets, draw_rule, tie_starts
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Flags, Ints, spans, starts


class Arrays(NamedTuple):
    roster: Roster
    lists: Lists
    ties: Ties | None
    rules: RuleSet | None = None

    @property
    def limits(self) -> Limits:
        """Those of the capacities, and of any rules."""
        if self.rules is None:
            return Limits(self.lists, Supervisors.none(self.lists.n_agents))
        return self.rules.limits(self.lists)

    @property
    def supervisors(self) -> Supervisors:
        """There may be none."""
        return Supervisors.none(self.lists.n_agents) if self.rules is None else self.rules.supervisors

    @property
    def tie_break(self) -> str | None:
        if self.ties is not None:
            return worded(self.ties.rule, self.roster.nouns)
        if self.rules is None or not self.rules.supervisors.face_ties:
            return None
        return worded(self.rules.tie_rule, self.roster.nouns)

    @property
    def has_timetables(self) -> bool:
        """Whether anyone takes several places, or places have periods. See `market.groups`."""
        return bool(self.timetable_kinds)

    @property
    def timetable_kinds(self) -> str:
        """Of the rules that make it so, for a message."""
        return "" if self.rules is None else self.rules.of_timetables

    def refuse_timetables(self, what: str) -> None:
        """For whatever needs one place each. `what` completes "... cannot"."""
        if kinds := self.timetable_kinds:
            raise InputError(f"{what} cannot take account of {kinds}; use allocate, lottery or revise")

    def refuse_rules(self, what: str) -> None:
        """For whatever is defined only without rules. `what` completes "... cannot"."""
        if self.rules is not None:
            raise InputError(
                f"{what} cannot take account of {self.rules.kinds}; "
                "use allocate, or ask about the market without its rules"
            )

    def choice_numbers(self, choice: Ints, agents: Ints | slice = slice(None)) -> Ints:
        """Per left agent: 1 plus the number of partners that it strictly prefers to what it has."""
        lists, ties, choice = self.lists, self.ties, choice[agents]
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
        """A hash of names, lists, ties, capacities and rules, whatever the order of the agents."""
        roster, lists, ties, rules = self
        names = [(roster.side(x), str(name)) for x, name in enumerate(roster.everyone)]
        agents = np.array(sorted(range(len(names)), key=names.__getitem__), dtype=np.int32)
        entries = spans(lists.start[agents], lists.start[agents + 1])
        number = np.argsort(agents).astype("<i4")
        digest = hashlib.sha256(json.dumps(sorted(names)).encode())
        tied = [] if ties is None else [entries - ties.first[entries]]
        for array in (lists.seats[agents], lists.lengths[agents], number[lists.partner[entries]], *tied):
            digest.update(np.ascontiguousarray(array, dtype="<i4").data)
        if rules is not None:
            digest.update(json.dumps(rules.as_text(roster)).encode())
        return digest.hexdigest()

    def relisted(self, lists: Lists, source: Ints | None, untied: Iterable[int] = ()) -> Arrays:
        """With these `lists`, whose entries come from `source`. The `untied` agents lose their ties."""
        if self.ties is None or source is None:
            return self._replace(lists=lists)
        tier = self.ties.first[source]
        for agent in untied:
            tier[lists.start[agent] : lists.start[agent + 1]] = lists.entries(agent)
        return self._replace(lists=lists, ties=Ties.of(lists, tier, self.ties.rule))

    def with_partners_first(self, choice: Ints, rule: str) -> Arrays:
        """The tie-break under which a matching with no objection is stable."""
        if self.ties is None:
            return self
        source = np.argsort(2 * self.ties.first.astype(np.int64) - self.lists.held(choice), kind="stable")
        return self._replace(lists=rearranged(self.lists, source)[0], ties=self.ties._replace(rule=rule))

    def with_tickets(self, seed: int) -> Arrays:
        """With the ties broken by tickets, whatever broke them before."""
        if self.tie_break is None:
            return self
        places, rule = ticket_places(self.roster, seed), draw_rule("tickets", seed)
        rules = self.rules and self.rules.drawn(places[: self.lists.n_left], rule)
        if self.ties is None:
            return self._replace(rules=rules)
        source = by_tickets(self.ties.first, places[self.lists.partner])
        return Arrays(self.roster, rearranged(self.lists, source)[0], self.ties._replace(rule=rule), rules)

    def renumbered(self, number: Ints) -> Arrays:
        """With each holder given this `number`, which is one of those of its own kind."""
        roster, lists, ties, rules = self
        order, n_left, n = np.argsort(number), lists.n_left, lists.n_agents
        source = spans(lists.start[order[:n]], lists.start[order[:n] + 1])
        moved = np.argsort(source).astype(np.int32)
        names = [roster.holders[x] for x in order.tolist()]
        entries = number[lists.partner[source]], moved[lists.mirror[source]]
        return Arrays(
            replace(roster, left=names[:n_left], right=names[n_left:n], supervisors=names[n:]),
            Lists.frozen(n_left, starts(lists.lengths[order[:n]]), *entries, lists.seats[order[:n]]),
            ties and ties._replace(first=moved[ties.first[source]]),
            rules and rules.renumbered(number),
        )

    def promising(self, places: Ints) -> Arrays:
        """With each left agent promised this right agent, or NONE."""
        return self._replace(rules=replace(self.rules or RuleSet.none(self.lists), promised=places))

    def with_seats(self, seats: Ints) -> Arrays:
        """`seats` are per holder."""
        n = self.lists.n_agents
        rules = self.rules and self.rules.with_seats(seats[:n] - self.lists.seats, seats[n:])
        return self._replace(lists=self.lists.with_seats(seats[:n]), rules=rules)

    @property
    def seats(self) -> Ints:
        """Per holder."""
        return self.lists.seats if self.rules is None else np.append(self.lists.seats, self.supervisors.most)

    def without(self, gone: Flags) -> Arrays:
        source = np.flatnonzero(~gone[self.lists.partner] & ~self.lists.per_entry(gone))
        _, lists, ties, rules = self.relisted(rearranged(self.lists, source)[0], source)
        sides = zip(self.roster.names.values(), np.split(~gone, [lists.n_left]), strict=True)
        left, right = (tuple(compress(names, stays)) for names, stays in sides)
        roster = replace(self.roster, left=left, right=right)
        number, start = np.cumsum(~gone, dtype=np.int32) - 1, starts(lists.lengths[~gone])
        lists = Lists.frozen(roster.n_left, start, number[lists.partner], lists.mirror, lists.seats[~gone])
        rules = rules and rules.without(gone)
        return Arrays(
            roster, lists, ties, rules if rules and (rules.kinds or rules.promised is not None) else None
        )
