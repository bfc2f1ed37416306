"""What the organiser has changed in the files' content: who takes part, the rules, and the limits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from matchsway.formats.rules.categories import QUOTA_ROLES, quotas_of
from matchsway.formats.words.numbers import count, without_unit
from matchsway.market.amending import (
    Holder,
    Pair,
    with_groups_closed,
    with_minimums,
    with_newcomers,
    with_rules_restated,
    without_people,
)
from matchsway.market.market import Market, arrays_of, market_of, origin_of
from matchsway.market.names import Name, Roster, Side
from matchsway.market.origin import ByColumn
from matchsway.market.rules.rule_set import ON_PEOPLE, for_those_present
from matchsway.season.files.sources import Attempt
from matchsway.support.integers import NONE
from matchsway.support.wording import isolated, quoted


class Latecomer(NamedTuple):
    choices: Sequence[Name]
    details: Mapping[str, str]  # by the headers of the form


class AddedRule(NamedTuple):
    """One that the organiser has added, in no file."""

    key: str  # of a kind of rule, or `BY_COLUMN`
    stated: Any  # one item, as `Market` takes it; or some `ByColumn`s of one column

    @property
    def by_column(self) -> list[ByColumn]:
        return [ByColumn(*each) for each in self.stated] if self.key == BY_COLUMN else []


BY_COLUMN = "by_column"
Filling = Literal["no choices", "anyone"]  # who is put wherever there is room


WHO: dict[Filling | None, str] = {"no choices": "those with no choices", "anyone": "anyone who is left over"}


def rule_in_words(rule: AddedRule, roster: Roster) -> str:
    if rule.by_column:
        _, column, text, place, _ = rule.by_column[0]
        if place is not None:
            return f"{roster.called('right', place)} is open only to {isolated(column)} {isolated(text)}"
        numbers = " and ".join(f"at {QUOTA_ROLES[each.role]} {each.text}" for each in rule.by_column)
        return f"each {roster.nouns.everyday.right} takes {numbers} of each {isolated(column)}"
    named: dict[Side, dict[Name, None]] = {"left": {}, "right": {}}
    ON_PEOPLE[rule.key].respelt([rule.stated], lambda side, name: named[side].setdefault(name))
    own = Roster(list(named["left"]), list(named["right"]), roster.nouns)  # some may have withdrawn
    alone = ON_PEOPLE[rule.key].read([rule.stated], own)
    return ", and ".join(alone.demand(own, term) for term in alone.terms())


@dataclass(frozen=True, eq=False)
class Intake:
    """Who takes part. Steps that do not change it share it, and so build its market once."""

    read: Attempt
    withdrawn: tuple[Name, ...] = ()  # they may be missing from today's files, and back in the next
    late: Mapping[Name, Latecomer] = field(default_factory=dict)
    opened: tuple[Pair, ...] = ()  # not on the lists, but given by hand
    added: tuple[AddedRule, ...] = ()
    filling: Filling | None = None
    filled: tuple[Pair, ...] = ()  # given since there was room; a few may be their own choices
    closed: tuple[tuple[Name, Name], ...] = ()  # places that are cancelled in just one period, each with that

    @property
    def as_read(self) -> Market:
        if self.read.market is None:
            raise self.read.worded_refusal
        return self.read.market

    @cached_property
    def market(self) -> Market:
        sources = self.read.sources
        lists = {name: each.choices for name, each in self.late.items() if name not in self.withdrawn}
        staying = without_people(self.as_read, [name for name in self.withdrawn if name in self.as_read.left])
        filled = [pair for pair in self.filled if pair[0] not in self.withdrawn and pair not in self.opened]
        filled = [(a, b) for a, b in filled if b not in (lists[a] if a in lists else staying.left.get(a, ()))]
        takes = {name: n for name in lists if (n := self.takes_stated(name)) is not None}
        market = with_newcomers(staying, lists, (*self.opened, *filled), sources.ties, sources.seed, takes)
        origin = origin_of(market)
        if self.late and (records := origin.records.get("left")):
            for name, latecomer in self.late.items():
                records = records.with_row(name, latecomer.details)
            market = market_of(
                arrays_of(market), origin._replace(records={**origin.records, "left": records})
            )
        market = with_groups_closed(market, self.closed, sources.ties, sources.seed)
        if self.added or (self.late and origin.by_column):
            return with_rules_restated(market, self._rules_on_people(market), sources.ties, sources.seed)
        return market

    @property
    def takes_headers(self) -> list[str]:
        """Of the columns that say how many places each person takes."""
        return self.read.schema.left.named("takes") if self.as_read.has_timetables else []

    def takes_stated(self, latecomer: Name) -> int | None:
        for header in self.takes_headers:
            if text := self.late[latecomer].details.get(header):
                return count(without_unit(text), "", f"the number under {quoted(header)}", 0)
        return None

    def _rules_on_people(self, market: Market) -> dict[str, list[Any]]:
        """Those that go by a column are worked out again, so that they cover the latecomers."""
        origin, people = origin_of(market), list(market.left)
        records, by_column = origin.records.get("left"), origin.by_column
        stated = {key: list(getattr(market, key)) for key in ON_PEOPLE}
        outdated = {
            quota["name"] for quota in quotas_of(by_column, records, [*records.rows] if records else [])
        }
        stated["quotas"] = [quota for quota in stated["quotas"] if quota["name"] not in outdated]
        stated["quotas"] += quotas_of(by_column, records, people)
        for rule in self.added:
            if rule.by_column:
                stated["quotas"] += quotas_of(rule.by_column, records, people)
            else:
                stated[rule.key].append(rule.stated)
        return for_those_present(stated, arrays_of(market).roster)

    def accepts(self, left: Name, right: Name) -> bool:
        roster, lists, *_ = arrays_of(self.market)
        a, b = roster.numbers["left"].get(left), roster.numbers["right"].get(right)
        return a is not None and b is not None and lists.entry(a, b) != NONE

    def without(self, names: Sequence[Name]) -> Intake:
        opened = tuple(pair for pair in self.opened if pair[0] not in names)
        return replace(self, withdrawn=(*self.withdrawn, *names), opened=opened)


class OwnLimits(NamedTuple):
    """Those that differ from the files'. A right agent with no places is cancelled, and need not run."""

    capacities: Mapping[Holder, int] = {}
    minimums: Mapping[Holder, int] = {}

    @property
    def cancelled(self) -> list[Holder]:
        return [holder for holder, n in self.capacities.items() if holder[0] == "right" and not n]

    def applied_to(self, market: Market) -> Market:
        cancelled = [name for _, name in self.cancelled]
        return with_minimums(market.with_capacities(self.capacities), self.minimums, cancelled)

    def updated(self, new: OwnLimits, as_read: Market) -> OwnLimits:
        capacities, minimums = (
            {holder: n for holder, n in {**mine, **theirs}.items() if n != stated.get(holder, 0)}
            for mine, theirs, stated in zip(self, new, limits_of(as_read), strict=True)
        )
        return OwnLimits(capacities, minimums)


def limits_of(market: Market) -> OwnLimits:
    """Of every holder."""
    roster, _, _, rules = arrays = arrays_of(market)
    holders: list[Holder] = [("right", name) for name in roster.names["right"]]
    holders += [("supervisor", name) for name in roster.supervisors]
    least = arrays.limits.minimum[roster.n_left : -1].tolist() if rules else []
    minimums = dict(zip(holders, least, strict=False))
    return OwnLimits(dict(zip(holders, arrays.seats[roster.n_left :].tolist(), strict=True)), minimums)
