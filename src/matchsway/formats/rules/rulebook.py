"""The rules that have been read so far, by name. Two sources that disagree are an error."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from matchsway.formats.asking import ReadingAnswer, ReadingQuestion, fault, refusal
from matchsway.formats.reading import Reading
from matchsway.formats.rules.categories import Categories, at_each_place, quotas_of
from matchsway.formats.rules.companions import Companions
from matchsway.formats.rules.headers import NO, YES
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import count, is_blank, without_unit
from matchsway.formats.words.spelling import ALIKE, folded
from matchsway.market.names import Name, Side
from matchsway.market.origin import ByColumn
from matchsway.market.rankings import Numbered
from matchsway.market.records import Records
from matchsway.market.rules.rule_set import ON_PEOPLE
from matchsway.support.integers import Ints
from matchsway.support.wording import quoted, suggestion


@dataclass
class Supervisor:
    name: Name
    where: str  # it was first named
    limits: dict[str, int | None] = field(default_factory=dict)  # its capacity and its minimum
    tiers: dict[Name, int] | None = None  # of the left agents in its ranking


class Rulebook:
    def __init__(self, known: Mapping[Side, Directory], records: Records, reading: Reading) -> None:
        """The `records` are the people's own columns."""
        self.known, self.reading, self._records = known, reading, records
        self._people = list(known["left"].exact.values())
        self.categories = Categories(records, self._people, reading)
        self.companions = Companions(known["left"], records, reading)
        self.supervisors: dict[str, Supervisor] = {}  # by their folded names
        self.over: dict[Name, Supervisor] = {}
        self.minimums: dict[Name, int] = {}
        self.must_run: dict[Name, bool] = {}
        self.on_people: dict[str, list[Any]] = {}  # as `Market` takes them
        self.of_timetables: dict[str, Any] = {}  # the same

    def find(self, side: Side, text: object, where: str) -> Name:
        return self.known[side].find(str(text), partial(str, where), self.reading)

    def supervisor(self, name: Name, where: str, exactly: bool = False) -> Supervisor:
        """Unless the name is `exactly` as it is meant, its case, spacing and full stops do not count."""
        found = self.supervisors.setdefault(
            str(name) if exactly else supervisor_key(str(name)), Supervisor(name, where)
        )
        if str(found.name) != str(name):
            self.reading.repair("supervisor-in-another-form", where)
        return found

    def knows(self, text: str) -> bool:
        return supervisor_key(text) in self.supervisors

    def offer(self, supervisor: Supervisor, right: Name, where: str) -> None:
        if (other := self.over.setdefault(right, supervisor)) is not supervisor:
            both = f"{quoted(other.name)} and {quoted(supervisor.name)}"
            raise fault("two-supervisors", where, name=right, both=both)

    def _amount(self, text: str, what: str, where: str) -> int:
        if (bare := without_unit(text)) != text:
            self.reading.repair("word-beside-number", where, what=what)
        return count(bare, where, f"the {what}", 0)

    def limit(self, supervisor: Supervisor, what: str, text: str, where: str) -> None:
        if not is_blank(text):
            _agree(
                supervisor.limits,
                what,
                self._amount(text, what, where),
                where,
                what,
                supervisor.name,
            )

    def rank(self, supervisor: Supervisor, ties: Iterable[Sequence[object]], where: str) -> None:
        tiers = dict[Name, int]()
        for tier, tie in enumerate(ties):
            for name in (name for text in tie for name in self._ranked(str(text), where)):
                if tiers.setdefault(name, tier) != tier:
                    self.reading.repair("repeated-in-ranking", where)
        if supervisor.tiers not in (None, tiers):
            raise fault("two-rankings", where, name=supervisor.name)
        supervisor.tiers = tiers

    def _ranked(self, text: str, where: str) -> list[Name]:
        """Whom a ranking means, if anyone. One who has withdrawn is often left standing in it."""
        known, reading = self.known["left"], self.reading
        text = reading.as_meant(text, known)
        if text in known:
            return [self.find("left", text, where)]
        if reading.is_unranked(text):
            return []
        answers = [ReadingAnswer(f"{text} has left; ignore that name", {"unranked": [text]})]
        for meant in known.nearest(text)[:1]:
            misspelt = ReadingAnswer(f"Read {text} as {meant}", {"spellings": {text: meant}})
            answers.insert(0 if suggestion(text, [meant], ALIKE) else 1, misspelt)
        raise refusal(
            [ReadingQuestion(where, known.unknown(text, meant=() if answers[1:] else None), answers)]
        )

    def state(self, role: str, right: Name, text: str, where: str) -> None:
        """What one cell says of a right agent. Its supervisor must have been stated before any limit."""
        if role == "supervisor":
            self.offer(self.supervisor(text, where), right, where)
        elif role == "minimum":
            _agree(
                self.minimums,
                right,
                self._amount(text, role, where),
                where,
                role,
                right,
            )
        elif role == "must-run":
            if folded(text) not in YES | NO:
                raise fault("must-run-unclear", where, name=right, text=text)
            _agree(self.must_run, right, folded(text) in YES, where, "duty to run", right)
        elif right in self.over:
            self.limit(self.over[right], role.removeprefix("supervisor-"), text, where)
        else:
            raise fault("limit-without-supervisor", where, name=right)

    def check(self) -> None:
        """A supervisor with a limit and nothing to offer, beside one with no limit, may be a misspelling."""
        offering = {id(supervisor) for supervisor in self.over.values()}
        idle = [each for each in self.supervisors.values() if id(each) not in offering]
        if idle and not offering:
            raise fault("no-offers", idle[0].where)
        for each in (each for each in self.supervisors.values() if "capacity" not in each.limits):
            if hint := suggestion(each.name, [other.name for other in idle[:200] if other is not each], 0.75):
                raise fault("limit-misspelt", each.where, name=each.name, hint=hint)
            self.reading.repair("supervisor-without-limit", f"{each.where}, {quoted(each.name)}")
        for each in idle:
            self.reading.repair("supervisor-without-offers", f"{each.where}, {quoted(each.name)}")

    @property
    def has_rankings(self) -> bool:
        return any(each.tiers is not None for each in self.supervisors.values())

    def standings(self, entries: Numbered) -> Ints:
        """Per entry of the right side's lists: its tier in the supervisor's ranking, or the last."""
        left, right = (list(known.exact.values()) for known in self.known.values())
        standing = np.zeros(len(entries.owner), dtype=np.int64)
        for i, (b, a) in enumerate(zip(entries.owner.tolist(), entries.partner.tolist(), strict=True)):
            if (supervisor := self.over.get(right[b])) and supervisor.tiers is not None:
                if left[a] not in supervisor.tiers:
                    where = f"{supervisor.where}, for {quoted(left[a])}"
                    self.reading.repair("applicant-unranked", where)
                    supervisor.tiers[left[a]] = len(left) + 10**6
                standing[i] = supervisor.tiers[left[a]]
        return standing

    def stated(
        self, entries: Numbered | None = None, masters: Sequence[Ints] = (), by_masters: bool = False
    ) -> dict[str, Any]:
        """As `Market` takes them. The `masters` break a ranking's ties, and `by_masters` they are one too."""
        specs: dict[Name, dict[str, Any]] = {
            each.name: {"offers": [], "capacity": None, **each.limits} for each in self.supervisors.values()
        }
        for right, supervisor in self.over.items():
            specs[supervisor.name]["offers"].append(right)
        if entries is not None and (by_masters or self.has_rankings):
            for name, ranking in self._rankings(entries, masters, by_masters).items():
                specs[name]["ranking"] = ranking
        must_run = [right for right, must in self.must_run.items() if must]
        found = {"supervisors": specs, "minimums": self.minimums, "must_run": must_run, **self.of_timetables}
        by_columns: dict[str, list[Any]] = {
            "quotas": quotas_of(self.by_column, self._records, self._people),
            **self.companions.stated(),
        }
        return found | {key: self.on_people.get(key, []) + by_columns.get(key, []) for key in ON_PEOPLE}

    @property
    def by_column(self) -> tuple[ByColumn, ...]:
        return tuple(at_each_place(self.categories.rules, self.known["right"].exact.values()))

    def _rankings(
        self, entries: Numbered, masters: Sequence[Ints], by_masters: bool
    ) -> dict[Name, list[list[Name]]]:
        left, right = (list(known.exact.values()) for known in self.known.values())
        columns = [master.tolist() for master in masters]
        merit = {name: [column[a] for column in columns] for a, name in enumerate(left)}
        tiers = {
            each.name: each.tiers or {}
            for each in self.supervisors.values()
            if by_masters or each.tiers is not None
        }
        order = np.argsort(entries.partner, kind="stable")
        for b, a in zip(entries.owner[order].tolist(), entries.partner[order].tolist(), strict=True):
            if (supervisor := self.over.get(right[b])) and supervisor.name in tiers:
                tiers[supervisor.name].setdefault(left[a], 0)
        rankings = {}
        for name, mine in tiers.items():
            key = {a: (tier, merit[a]) for a, tier in mine.items()}.__getitem__
            rankings[name] = [list(tie) for _, tie in groupby(sorted(mine, key=key), key)]
        return rankings


def supervisor_key(name: str) -> str:
    """Dr Lee and Dr. Lee are one supervisor."""
    return folded(re.sub(r"(?<=[^\W\d])\.", " ", name))


def _agree(values: dict[Any, Any], key: object, value: object, where: str, what: str, name: Name) -> None:
    if values.setdefault(key, value) != value:
        raise fault("given-twice", where, what=what, name=name, one=values[key], other=value)
