"""From two drafts to a market."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from matchsway.formats.asking import ReadingAnswer, fault, unsettled
from matchsway.formats.assembling.acceptance import Acceptance
from matchsway.formats.assembling.accounts import Accounts, Stated
from matchsway.formats.assembling.capacities import CapacityFile, by_agent
from matchsway.formats.assembling.master_list import by_standing, standings
from matchsway.formats.assembling.offers import Cell
from matchsway.formats.assembling.own_columns import records_of
from matchsway.formats.assembling.people import people_of
from matchsway.formats.assembling.resolving import Resolver, misspellings
from matchsway.formats.assembling.timetables import TimetableColumns
from matchsway.formats.containers.coded import Coded
from matchsway.formats.layouts.draft import Fact
from matchsway.formats.layouts.ranking_text import split_rankings
from matchsway.formats.layouts.seats import Seat
from matchsway.formats.layouts.sides import Drafts
from matchsway.formats.reading import Reading
from matchsway.formats.rules.rulebook import Rulebook
from matchsway.formats.rules.sources import RuleSources
from matchsway.formats.rules.supervisors_file import from_keys, read_supervisors
from matchsway.formats.schema.schema import CATEGORY_ROLES, COMPANION_ROLES, MASTER_ROLES, RULE_ROLES
from matchsway.formats.words.admissions import compact
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import is_blank
from matchsway.market.amending import cannot_run
from matchsway.market.market import Market, from_entries, market_of, with_rules
from matchsway.market.messages import Message
from matchsway.market.names import SIDES, Name, Roster, Side, declared, opposite
from matchsway.market.origin import Origin
from matchsway.market.priorities import Priorities, Priority
from matchsway.market.rankings import Numbered
from matchsway.market.ratings import Ratings
from matchsway.market.records import Records, ShortNames
from matchsway.market.tickets import as_typed
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import quoted

_SAYS_PLACES = re.compile(r"\b(max\w*\.?|up to) *\d|\d +(places|seats|spots)\b", re.IGNORECASE)


class Assembly:
    def __init__(self, drafts: Drafts, rules: RuleSources, reading: Reading) -> None:
        self.rule_sources, self.schema = rules, reading.schema
        self.drafts = drafts.sides
        self.reading, self.resolver = reading, Resolver(reading)
        self.people = {
            side: people_of(draft, self.drafts[opposite(side)], side, reading)
            for side, draft in self.drafts.items()
        }
        self.agents = {side: people.lists for side, people in self.people.items()}
        listed = Directory(drafts.left.entries.names.compact().texts)
        self.files = [CapacityFile(seats, reading) for seats in drafts.capacities]
        for file in self.files:
            self.agents["right"] |= dict.fromkeys(
                file.newcomers(Directory(self.agents["right"]), listed), NONE
            )
        self._cancelled = self._admit_cancelled(listed)
        self.known = {side: Directory(names, side) for side, names in self.agents.items()}
        reading.log.agents = {side: [*known.exact] for side, known in self.known.items()}
        self.accounts = Accounts(drafts, self.known, reading)
        self.records = self._records()
        self.known["left"] = Directory(self.agents["left"], "left", ShortNames(self.records["left"]))
        self._acceptance = Acceptance(self.drafts, self.agents, self._cancelled, reading)
        self._timetables = TimetableColumns(self.accounts, self._cells, reading)
        self._priorities: Priorities | None = None
        self._ratings: Ratings | None = None

    def _admit_cancelled(self, listed: Directory) -> list[Name]:
        """The right agents that the user has cancelled. Those with no row of their own join as listed."""
        offered, found = Directory(self.agents["right"], "right"), []
        for text in self.schema.cancelled:
            name = offered.get(text) if text in offered else listed.get(text)
            if name is None:
                raise fault("cancelled-unknown", unknown=offered.unknown(text))
            self.agents["right"].setdefault(name, NONE)
            found.append(name)
        if found:
            self.reading.note("cancelled", names=found)
        return found

    def listed(self) -> tuple[dict[Side, Numbered], Rulebook]:
        """Everything that can end in a question."""
        by_period = self._timetables.wishes is not None
        listed = {
            side: self.resolver.entries(
                draft, side, self.agents[side], self.known[opposite(side)], by_period and side == "left"
            )
            for side, draft in self.drafts.items()
        }
        vetoes = {side: self._vetoes(side) for side in SIDES}
        self.resolver.check()
        if by_period:
            listed["left"] = self._timetables.one_list_each(*listed["left"])
        elif len(scale := self.drafts["left"].scale) > 1:
            entries = listed["left"][0]
            left, right = map(list, self.agents.values())
            self._ratings = Ratings(scale, left, right, entries._replace(tier=entries.tier % len(scale)))
        return self._acceptance.lists(listed, vetoes), self._rulebook()

    def check_not_empty(self, sides: dict[Side, Numbered]) -> None:
        for side, draft in self.drafts.items():
            ranks_nobody = not len(draft.entries.owner) and not self.schema.part(side).unlisted
            if ranks_nobody and (draft.ranks or not self.drafts[opposite(side)].ranks):
                raise fault("ranks-nobody", draft.source, side=side)
        if not len(sides["left"].owner):
            raise fault("no-mutual-pair", self.drafts["left"].source)

    def market(self, sides: dict[Side, Numbered], rulebook: Rulebook, drawn_as: Mapping[Name, str]) -> Market:
        """With its ties in the order of appearance. `drawn_as` is what a saved market says of its tickets."""
        left, right = sides["left"], sides["right"]
        if rulebook.has_rankings:
            right = by_standing(right, [rulebook.standings(right)])
        left = self._by_master_lists("left", left, self.drafts["left"].ranks)
        right = self._by_master_lists("right", right, self.drafts["right"].ranks or rulebook.has_rankings)
        own_names = self.people["left"].own_names
        roster = Roster(
            declared(self.agents["left"], "left"),
            declared(self.agents["right"], "right"),
            self.schema.given_nouns,
            drawn_as={**{label: as_typed(name) for label, name in own_names.items() if name}, **drawn_as},
            short_names=ShortNames(self.records["left"]) if self.records["left"].names[1:] else {},
        )
        places = self._places() | dict.fromkeys(self._cancelled, 0)
        usual = 1 if self.schema.default_capacity is None else self.schema.default_capacity
        seats = [1] * roster.n_left + [places.get(name, usual) for name in roster.right]
        arrays = from_entries(roster, left, right, np.array(seats))
        masters = [column.standing for column in self._priorities.columns] if self._priorities else []
        by_masters = bool(masters and rulebook.supervisors) and not self.drafts["right"].ranks
        if self.schema.wants_several:
            capacities = dict(zip(roster.right, seats[roster.n_left :], strict=True))
            rulebook.of_timetables = self._timetables.stated(rulebook.of_timetables, left, capacities)
        plain, stated = arrays, rulebook.stated(right, masters, by_masters)
        arrays = with_rules(plain, stated, "order", 0)
        if (
            any(self.accounts.of(*COMPANION_ROLES))
            and (teams := rulebook.companions.to_keep(arrays)) is not None
        ):
            arrays = with_rules(plain, {**stated, "together": teams}, "order", 0)
        if self.schema.rules and arrays.rules is None:
            self.reading.note("rules-idle")
        if self.schema.several and not arrays.has_timetables:
            self.reading.note("several-idle")
        self.reading.log.notes |= dict.fromkeys(cannot_run(arrays))
        return market_of(arrays, self._origin(roster)._replace(by_column=rulebook.by_column))

    def _origin(self, roster: Roster) -> Origin:
        inputs: list[str] = [
            Message("input", draft.source, side=side, layout=draft.layout)
            for side, draft in self.drafts.items()
        ]
        inputs += [f"{file.draft.source}: the capacities" for file in self.files]
        if self.rule_sources.supervisors is not None:
            inputs.append(f"{self.rule_sources.supervisors.source}: the supervisors")
        return Origin(
            inputs=tuple(inputs),
            unreturned=self._acceptance.unreturned,
            priorities=self._priorities,
            ratings=self._ratings,
            named=self._acceptance.named,
            records=self.records,
            unapplied=self._unapplied(),
            set_by_hand={roster.called("right", name): 0 for name in self._cancelled},
        )

    def _enter(self, columns: Iterable[Stated], rulebook: Rulebook) -> None:
        for stated in columns:
            role = stated.role
            state: Callable[[Name, str, str], None] = partial(rulebook.state, role)
            if role in COMPANION_ROLES:
                state = partial(rulebook.companions.state, role, stated.header)
            elif role in CATEGORY_ROLES:
                if not (about := rulebook.categories.speaks_of(stated.header, stated.draft.source)):
                    continue
                state = partial(rulebook.categories.state, role, about)
            cells = self._cells(stated, self._filled(stated))
            if any(stated.draft is x.draft for x in self.accounts.of("period")):
                cells = self._one_each(stated, cells, rulebook.reading)
            for agent, _, text, where in cells:
                state(agent, text, where)

    def _one_each(self, stated: Stated, filled: list[Cell], reading: Reading) -> list[Cell]:
        """A rule holds in all of a place's periods, so its rows must agree."""
        first: dict[Name, Cell] = {}
        for cell in filled:
            if compact((one := first.setdefault(cell.agent, cell)).text) != compact(cell.text):
                ignore = [ReadingAnswer.role("ignore", f"right:{stated.header}")]
                both = [one.text, cell.text]
                raise unsettled(
                    "rule-by-period", cell.where, ignore, name=cell.agent, header=stated.header, texts=both
                )
        for cell in (x for x in self._cells(stated) if is_blank(x.text) and x.agent in first):
            reading.repair("rule-from-other-row", cell.where, header=stated.header)
        return list(first.values())

    def _cells(self, stated: Stated, facts: list[Fact] | None = None) -> list[Cell]:
        """Of these facts, or else of every row that counts."""
        facts = [fact for fact in self._counting(stated) if fact[0][0]] if facts is None else facts
        names, place = list(self.agents[stated.side]), stated.draft.place
        return [
            Cell(names[agent], place(name), value[0], place(value, name[0]))
            for agent, (name, value) in zip(self._whose(stated, facts).tolist(), facts, strict=True)
        ]

    def _rulebook(self) -> Rulebook:
        rulebook, (keys, supervisors) = (
            Rulebook(self.known, self.records["left"], self.reading),
            self.rule_sources,
        )
        if keys is not None:
            from_keys(keys, rulebook)
        self._enter(self.accounts.of("supervisor"), rulebook)
        if supervisors is not None:
            read_supervisors(supervisors, rulebook, self.schema.right.layout != "listed")
        self._enter(self.accounts.of(*set(RULE_ROLES) - {"supervisor"}), rulebook)
        if keys is None:
            rulebook.check()
        rulebook.categories.tell()
        return rulebook

    def _unapplied(self) -> dict[str, Any] | None:
        """The rules that were recognised and not asked for, if they can be read."""
        columns = sorted(self.accounts.unapplied, key=lambda stated: stated.role != "supervisor")
        if any(stated.role != "supervisor" for stated in columns):
            with suppress(InputError):
                self._enter(
                    columns, rulebook := Rulebook(self.known, self.records["left"], self.reading.trial())
                )
                return {key: stated for key, stated in rulebook.stated().items() if stated} or None
        return None

    def _records(self) -> dict[Side, Records]:
        others = {
            "left": [self.drafts["right"]],
            "right": [self.drafts["left"], *(f.draft for f in self.files)],
        }
        return {
            side: records_of(
                side, self.drafts[side], others[side], self.people[side], self.known, self.reading
            )
            for side in SIDES
        }

    def _counting(self, stated: Stated) -> list[Fact]:
        """Under the names that the agents have in the market, and without what earlier submissions said."""
        if stated.draft is not self.drafts[stated.side]:
            return stated.facts
        _, counting, earlier, *_ = self.people[stated.side]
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
            partners = self.resolver.numbers(names, known, places.__getitem__, misspellings)
            refused = Numbered(self._whose(stated, facts)[owner], partners, owner).at(partners >= 0)
            pairs.append(refused.pairs(side == "right"))
        return np.concatenate(pairs)

    def _by_master_lists(self, side: Side, entries: Numbered, ranks: bool) -> Numbered:
        """If the side `ranks`, they only break its ties."""
        masters = [stated for stated in self.accounts.of(*MASTER_ROLES) if stated.side != side]
        if not masters:
            if not ranks:
                self.reading.note("indifferent", self.drafts[side].source, side=side)
            return entries
        columns = [self._priority(stated) for stated in masters]
        result = by_standing(entries, [column.standing[entries.partner] for column in columns])
        if side == "right":  # for telling a left agent what it would have needed
            as_read = np.concatenate([np.arange(len(agents)) for agents in self.agents.values()])
            self._priorities = Priorities(columns, entries if ranks else None, as_read)
        # A supervisor's order is the master list's too, and that compares people who share no list.
        if result.groups == entries.groups and not (side == "right" and self.schema.wants_rules):
            self.reading.note("master-list-idle", header=masters[0].header, side=side)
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
            raise fault("two-values", place(i), name=names[agents[i]], header=stated.header)
        if len(blank := np.flatnonzero(result == len(facts))):
            where = f"{stated.draft.source}, for {quoted(names[blank[0]])}"
            self.reading.repair("no-priority", where, len(blank), side=stated.side)
        written = np.full(len(names), "", dtype=object)
        written[agents] = [value[0] for _, value in facts]
        return Priority(stated.header, stated.role == "high-first", result, written.tolist())

    def _places(self) -> dict[Name, int]:
        offers, known = self._timetables.offers, self.known["right"]
        seats = [
            Seat(name[0], amount[0], stated.draft.place(name), stated.draft.place(amount, name[0]))
            for stated in self.accounts.of("capacity")
            for name, amount in self._counting(stated)
        ]
        places = by_agent(
            offers.largest(seats, known), known, self.reading, self.people["right"].added_up, counted=True
        )
        for file in self.files:
            places = file.over(places, known, offers.largest(file.seats, known))
        places = offers.places | places
        hinting = (
            name for name in self.agents["right"] if name not in places and _SAYS_PLACES.search(str(name))
        )
        if (name := next(hinting, None)) is not None:
            self.reading.note("name-sets-no-capacity", name=name)
        n_left, n_right = map(len, self.agents.values())
        is_given = places or self.files or self.schema.default_capacity is not None
        if not is_given and n_left > max(1.5 * n_right, n_right + 2):
            self.reading.note("no-capacities", people=n_left, places=n_right)
        return places
