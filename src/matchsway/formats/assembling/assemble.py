"""From two drafts to a market."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from matchsway.formats.asking import refusal
from matchsway.formats.assembling.acceptance import Acceptance
from matchsway.formats.assembling.capacities import CapacityFile, Seat, by_agent
from matchsway.formats.assembling.master_list import by_standing, standings
from matchsway.formats.assembling.nouns import nouns_of
from matchsway.formats.assembling.own_columns import records_of
from matchsway.formats.assembling.people import people_of
from matchsway.formats.assembling.resolving import Resolver
from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.sources import Document
from matchsway.formats.detecting.roles import Accounts, Stated
from matchsway.formats.layouts.draft import Draft, Fact
from matchsway.formats.layouts.ranking_text import split_rankings
from matchsway.formats.reading import MASTER_ROLES, RULE_ROLES, Reading
from matchsway.formats.rules.rulebook import Rulebook
from matchsway.formats.rules.sources import RuleSources
from matchsway.formats.rules.supervisors_file import from_keys, read_supervisors
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import is_blank
from matchsway.market.arrays import Arrays
from matchsway.market.market import Market, TieBreak, from_entries, market_of, with_rules
from matchsway.market.names import SIDES, Name, Roster, Side, declared, opposite
from matchsway.market.nouns import Nouns
from matchsway.market.origin import Origin
from matchsway.market.priorities import Priorities, Priority
from matchsway.market.rankings import Numbered
from matchsway.market.records import Records
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import counted, listing, quoted

_SAYS_PLACES = re.compile(r"\b(max\w*\.?|up to) *\d|\d +(places|seats|spots)\b", re.IGNORECASE)


class Assembly:
    def __init__(
        self, left: Draft, right: Draft, capacities: Sequence[Document], rules: RuleSources, reading: Reading
    ) -> None:
        self.rule_sources = rules
        self.drafts: dict[Side, Draft] = {"left": left, "right": right}
        self.reading, self.resolver = reading, Resolver(reading)
        self.people = {
            side: people_of(draft, self.drafts[opposite(side)], side, reading)
            for side, draft in self.drafts.items()
        }
        self.agents = {side: people.lists for side, people in self.people.items()}
        listed = left.entries.names.compact().texts
        self.files = [
            CapacityFile(document, [*map(str, self.agents["right"])] or listed, reading)
            for document in capacities
        ]
        for file in self.files:
            newcomers = file.newcomers(Directory(self.agents["right"]), Directory(listed))
            self.agents["right"] |= dict.fromkeys(newcomers, NONE)
        self._cancelled = self._admit_cancelled(Directory(listed))
        self.known = {side: Directory(names, f"{side} agent") for side, names in self.agents.items()}
        drafts: list[tuple[Side, Draft]] = [
            *self.drafts.items(),
            *(("right", file.draft) for file in self.files),
        ]
        self.accounts = Accounts(drafts, self.known, bool(self.files), reading)
        self._acceptance = Acceptance(self.drafts, self.agents, self._cancelled, reading)
        self._priorities: Priorities | None = None

    def _admit_cancelled(self, listed: Directory) -> list[Name]:
        """The right agents that the user has cancelled. Those with no row of their own join as listed."""
        offered, found = Directory(self.agents["right"], "right agent"), []
        for text in self.reading.cancelled:
            name = offered.get(text) if text in offered else listed.get(text)
            if name is None:
                raise InputError(f"--cancelled: {offered.unknown(text)}")
            self.agents["right"].setdefault(name, NONE)
            found.append(name)
        if found:
            self.reading.note(f"cancelled, and so with no places: {listing([*map(quoted, found)])}")
        return found

    def market(self, ties: TieBreak, seed: int, may_be_empty: bool) -> Market:
        listed = {
            side: self.resolver.entries(draft, side, self.agents[side], self.known[opposite(side)])
            for side, draft in self.drafts.items()
        }
        vetoes = {side: self._vetoes(side) for side in SIDES}
        self.resolver.check()
        rulebook = self._rulebook()
        self.reading.check_options()
        if self.reading.record.questions:
            raise refusal(self.reading.record.questions)
        if not may_be_empty:
            self._check_someone_ranks()
        sides = self._acceptance.lists(listed, vetoes)
        if not may_be_empty and not len(sides["left"].owner):
            raise InputError(
                f"{self.drafts['left'].source}: no two agents list each other, so nobody can be matched"
            )
        arrays = self._arrays(sides, rulebook, ties, seed)
        if self.reading.rules and arrays.rules is None:
            self.reading.note("--rules has no effect: no column was recognised as a rule (see --columns)")
        return market_of(arrays, self._origin(arrays.roster))

    def _check_someone_ranks(self) -> None:
        for side, draft in self.drafts.items():
            ranks_nobody = not len(draft.entries.owner) and not self.reading.option("unlisted", side)
            if ranks_nobody and (draft.ranks or not self.drafts[opposite(side)].ranks):
                raise InputError(f"{draft.source}: the {side} side ranks nobody from the other side")

    def _arrays(self, sides: dict[Side, Numbered], rulebook: Rulebook, ties: TieBreak, seed: int) -> Arrays:
        left, right = sides["left"], sides["right"]
        if rulebook.has_rankings:
            right = by_standing(right, [rulebook.standings(right)])
        left = self._by_master_lists("left", left, self.drafts["left"].ranks)
        right = self._by_master_lists("right", right, self.drafts["right"].ranks or rulebook.has_rankings)
        nouns = nouns_of(self.drafts, [file.draft for file in self.files], self.reading)
        roster = Roster(declared(self.agents["left"], "left"), declared(self.agents["right"], "right"), nouns)
        places = self._places(nouns) | dict.fromkeys(self._cancelled, 0)
        usual = 1 if self.reading.default_capacity is None else self.reading.default_capacity
        seats = [1] * roster.n_left + [places.get(name, usual) for name in roster.names["right"]]
        arrays = from_entries(roster, left, right, np.array(seats), ties, seed)
        masters = [column.standing for column in self._priorities.columns] if self._priorities else []
        by_masters = bool(masters and rulebook.supervisors) and not self.drafts["right"].ranks
        return with_rules(arrays, rulebook.stated(right, masters, by_masters), ties, seed)

    def _origin(self, roster: Roster) -> Origin:
        inputs = [
            f"{draft.source}: the {roster.noun(side).many}, read as {draft.layout}"
            for side, draft in self.drafts.items()
        ]
        inputs += [f"{file.draft.source}: the capacities" for file in self.files]
        if self.rule_sources.supervisors is not None:
            inputs.append(f"{self.rule_sources.supervisors.source}: the supervisors")
        filled = bool(self.reading.option("unlisted", "left")) or not self.drafts["left"].ranks
        return Origin(
            tuple(self.reading.notices),
            tuple(inputs),
            self._acceptance.unreturned,
            self._priorities,
            filled,
            self._records(),
            self._unapplied(),
        )

    def _enter(self, columns: Iterable[Stated], rulebook: Rulebook) -> None:
        for stated in columns:
            facts, names = self._filled(stated), list(self.agents["right"])
            for b, (name, value) in zip(self._whose(stated, facts).tolist(), facts, strict=True):
                rulebook.state(stated.role, names[b], value[0], stated.draft.place(value, name[0]))

    def _rulebook(self) -> Rulebook:
        rulebook, (keys, supervisors) = Rulebook(self.known, self.reading), self.rule_sources
        if keys is not None:
            from_keys(keys, rulebook)
        self._enter(self.accounts.of("supervisor"), rulebook)
        if supervisors is not None:
            read_supervisors(supervisors, rulebook, not self.drafts["right"].unsourced)
        self._enter(self.accounts.of(*set(RULE_ROLES) - {"supervisor"}), rulebook)
        if keys is None:
            rulebook.check()
        return rulebook

    def _unapplied(self) -> dict[str, Any] | None:
        """The rules that were recognised and not asked for, if they can be read."""
        columns = sorted(self.accounts.unapplied, key=lambda stated: stated.role != "supervisor")
        if any(stated.role != "supervisor" for stated in columns):
            with suppress(InputError):
                self._enter(columns, rulebook := Rulebook(self.known, self.reading.trial()))
                return rulebook.stated()
        return None

    def _records(self) -> dict[Side, Records]:
        others = {
            "left": [self.drafts["right"]],
            "right": [self.drafts["left"], *(f.draft for f in self.files)],
        }
        return {
            side: records_of(side, self.drafts[side], others[side], self.people[side], self.known)
            for side in SIDES
        }

    def _counting(self, stated: Stated) -> list[Fact]:
        """Under the names that the agents have in the market, and without what earlier submissions said."""
        if stated.draft is not self.drafts[stated.side]:
            return stated.facts
        _, counting, earlier, _ = self.people[stated.side]
        return [
            ((str(counting.get(name, name[0])), *name[1:]), value)
            for name, value in stated.facts
            if name not in earlier
        ]

    def _filled(self, stated: Stated) -> list[Fact]:
        return [fact for fact in self._counting(stated) if not is_blank(fact[1][0])]

    def _whose(self, stated: Stated, facts: list[Fact]) -> Ints:
        # Each name has been matched, and any repair counted, as the head of a list.
        resolver = Resolver(self.reading.trial())
        names = Coded.of(name[0] for name, _ in facts)
        agents = resolver.numbers(names, self.known[stated.side], lambda i: stated.draft.place(facts[i][0]))
        resolver.check()
        return agents

    def _vetoes(self, side: Side) -> Ints:
        """The pairs that this side rules out."""
        pairs, known = [np.zeros(0, np.int64)], self.known[opposite(side)]
        for stated in (stated for stated in self.accounts.of("veto") if stated.side == side):
            facts = self._filled(stated)
            names, owner, *_ = split_rankings([value[0] for _, value in facts], known)
            places = [stated.draft.place(facts[i][1], facts[i][0][0]) for i in owner.tolist()]
            partners = self.resolver.numbers(names, known, places.__getitem__)
            pairs.append(Numbered(self._whose(stated, facts)[owner], partners, owner).pairs(side == "right"))
        return np.concatenate(pairs)

    def _by_master_lists(self, side: Side, entries: Numbered, ranks: bool) -> Numbered:
        """If the side `ranks`, they only break its ties."""
        masters = [stated for stated in self.accounts.of(*MASTER_ROLES) if stated.side != side]
        if not masters:
            if not ranks:
                self.reading.note(
                    f"{self.drafts[side].source}: the {side} side has no lists, so each of its agents is "
                    "indifferent among those who list it"
                )
            return entries
        columns = [self._priority(stated) for stated in masters]
        result = by_standing(entries, [column.standing[entries.partner] for column in columns])
        if side == "right":  # for telling a left agent what it would have needed
            as_read = np.concatenate([np.arange(len(agents)) for agents in self.agents.values()])
            self._priorities = Priorities(columns, entries if ranks else None, as_read)
        # A supervisor's order is the master list's too, and that compares people who share no list.
        if result.groups == entries.groups and not (side == "right" and self.reading.wants_rules):
            self.reading.note(f"the master list {quoted(masters[0].header)} breaks no tie of the {side} side")
        return result

    def _priority(self, stated: Stated) -> Priority:
        facts = self._filled(stated)
        agents, names = self._whose(stated, facts), list(self.agents[stated.side])

        def place(i: np.intp) -> str:
            return stated.draft.place(facts[i][1], facts[i][0][0])

        ranks = standings(Coded.of(value[0] for _, value in facts), place)
        ranks = -ranks if stated.role == "high-first" else ranks
        result = np.full(len(names), len(facts))
        result[agents] = ranks
        for i in np.flatnonzero(result[agents] != ranks)[:1]:
            raise InputError(
                f"{place(i)}: {quoted(names[agents[i]])} has two values of {quoted(stated.header)}"
            )
        if len(blank := np.flatnonzero(result == len(facts))):
            where = f"{stated.draft.source}, for {quoted(names[blank[0]])}"
            self.reading.repair("an agent with no value on the master list", "put last", where, len(blank))
        written = np.full(len(names), "", dtype=object)
        written[agents] = [value[0] for _, value in facts]
        return Priority(stated.header, stated.role == "high-first", result, written.tolist())

    def _places(self, nouns: Nouns) -> dict[Name, int]:
        seats = (
            Seat(name[0], amount[0], stated.draft.place(name), stated.draft.place(amount, name[0]))
            for stated in self.accounts.of("capacity")
            for name, amount in self._counting(stated)
        )
        places = by_agent(
            seats, self.known["right"], self.reading, self.people["right"].added_up, counted=True
        )
        for file in self.files:
            places = file.over(places, self.known["right"])
        hinting = (
            name for name in self.agents["right"] if name not in places and _SAYS_PLACES.search(str(name))
        )
        if (name := next(hinting, None)) is not None:
            self.reading.note(f"a name such as {quoted(name)} sets no capacity; see --capacities")
        n_left, n_right = map(len, self.agents.values())
        if (
            not places
            and not self.files
            and self.reading.default_capacity is None
            and n_left > max(1.5 * n_right, n_right + 2)
        ):
            self.reading.note(
                f"no capacities were given, so {n_left:,} {nouns.left.many} have only "
                f"{counted(n_right, 'place')}, one with each {nouns.right}; "
                "see --capacities, --default-capacity and --columns"
            )
        return places
