"""The kinds of rule that there are, and the rules of one market."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.names import Roster
from matchsway.market.rules.apart import Apart
from matchsway.market.rules.limits import Limits
from matchsway.market.rules.minimums import Minimums
from matchsway.market.rules.must_run import MustRun
from matchsway.market.rules.of_timetables import OfTimetables
from matchsway.market.rules.on_people import OnPeople, Respelling
from matchsway.market.rules.periods import Periods
from matchsway.market.rules.quotas import Quotas
from matchsway.market.rules.rule import Rule
from matchsway.market.rules.runs import Runs
from matchsway.market.rules.supervisors import Supervisors
from matchsway.market.rules.takes import Takes
from matchsway.market.rules.teams import Teams
from matchsway.market.rules.wishes import Wishes
from matchsway.market.ties import BY_ORDER
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.wording import listing

RULES: dict[str, type[Rule]] = {
    kind.key: kind
    for kind in (Supervisors, Minimums, MustRun, Quotas, Teams, Apart, Takes, Periods, Runs, Wishes)
}
OF_TIMETABLES = {key: kind for key, kind in RULES.items() if issubclass(kind, OfTimetables)}
ON_PEOPLE = {key: kind for key, kind in RULES.items() if issubclass(kind, OnPeople)}
RESPELT: dict[str, type[OnPeople] | type[OfTimetables]] = {**ON_PEOPLE, **OF_TIMETABLES}  # see `respelt`
SETS_OF_PEOPLE = {key: kind for key, kind in ON_PEOPLE.items() if kind is not Quotas}  # each a list of names
_Kind = TypeVar("_Kind", bound=Rule)


@dataclass(frozen=True, eq=False)
class RuleSet:
    """All but the capacities, which are in the lists."""

    supervisors: Supervisors  # there may be none in it
    others: tuple[Rule, ...]  # in the order of `RULES`
    draw: Ints  # per left agent: its turn where a rule must choose between equals
    tie_rule: str = BY_ORDER  # that made the draw
    promised: Ints | None = None  # per left agent: the right agent at which nobody can object to it, or NONE
    _latest: list[Limits] = field(default_factory=list, init=False, repr=False)

    @classmethod
    def none(cls, lists: Lists) -> RuleSet:
        return cls(Supervisors.none(lists.n_agents), (), np.arange(lists.n_left))

    def __iter__(self) -> Iterator[Rule]:
        """Those that ask for anything."""
        return filter(None, (self.supervisors, *self.others))

    def of_kind(self, kind: type[_Kind]) -> _Kind | None:
        return next((rule for rule in self if isinstance(rule, kind)), None)

    def checked(self, roster: Roster, lists: Lists) -> RuleSet:
        """Against each other. With no periods, taking one place each is no rule."""
        periods, takes, wishes = self.of_kind(Periods), self.of_kind(Takes), self.of_kind(Wishes)
        for rule in (wishes, self.of_kind(Runs)):
            if rule and not periods:
                raise InputError(f"{rule.key} needs periods")
        if periods and wishes:
            wishes.check(roster, lists, periods)
        if takes and not periods and (takes.of_each(lists.n_left, 1) == 1).all():
            return replace(self, others=tuple(rule for rule in self.others if rule is not takes))
        return self

    @property
    def of_timetables(self) -> str:
        """Those of the `kinds` that make it a market of timetables. Empty if it is none."""
        return listing([rule.kind for rule in self.others if isinstance(rule, OfTimetables) and rule])

    def having(self, rules: Iterable[Rule]) -> RuleSet:
        """With these in the place of any of the same kinds."""
        by_key = {rule.key: rule for rule in (self.supervisors, *self.others, *rules)}
        supervisors, *others = (by_key[key] for key in RULES if key in by_key)
        assert isinstance(supervisors, Supervisors)
        return replace(self, supervisors=supervisors, others=tuple(others))

    def each(self, change: Callable[[Rule], Rule]) -> RuleSet:
        return self.having(map(change, (self.supervisors, *self.others)))

    @property
    def kinds(self) -> str:
        """For a message. Empty if there are no rules."""
        return listing([kind for rule in self for kind in rule.kinds], 2 * len(RULES))

    @property
    def outlive_removals(self) -> bool:
        return all(rule.outlives_removals for rule in self)

    def limits(self, lists: Lists) -> Limits:
        for latest in self._latest:
            if latest.lists is lists:
                return latest
        self._latest[:] = [limits := Limits(lists, self.supervisors, [rule for rule in self.others if rule])]
        return limits

    def stated(self, roster: Roster) -> dict[str, Any]:
        """As `Market` takes them."""
        return {rule.key: stated for rule in self if (stated := rule.stated(roster))}

    def as_text(self, roster: Roster) -> Any:
        """For a fingerprint: the same whatever the order of the agents, and whether a name is 7 or "7"."""
        return _as_text(self.stated(roster))

    def drawn(self, draw: Ints, rule: str) -> RuleSet:
        """With ties broken by this draw."""
        return replace(self, supervisors=self.supervisors.drawn(draw), draw=draw, tie_rule=rule)

    def with_seats(self, gained: Ints, of_supervisors: Ints) -> RuleSet:
        """The agents have `gained` so many, and the supervisors have so many."""
        supervisors = replace(self.supervisors, most=of_supervisors.astype(np.int64))
        return replace(self, supervisors=supervisors, others=tuple(x.reseated(gained) for x in self.others))

    def without(self, gone: Flags) -> RuleSet:
        """For the market without these agents, in which the rest are numbered anew."""
        stays = np.append(~gone, np.ones(len(self.supervisors.holder), dtype=np.bool_))
        return self.renumbered(np.where(stays, np.cumsum(stays) - 1, NONE))

    def renumbered(self, number: Ints) -> RuleSet:
        """With each holder given this `number`. One that is NONE is gone."""
        people = number[: len(self.draw)]
        order = np.argsort(people)[np.count_nonzero(people == NONE) :]
        promised = None if self.promised is None else np.append(number, NONE)[self.promised[order]]
        return replace(
            self.each(lambda rule: rule.renumbered(number)), draw=self.draw[order], promised=promised
        )

    def beside(self, held: Flags, place: Ints) -> RuleSet:
        """What the rules ask of the rest, once the `held` left agents are to have their `place`, or NONE."""
        places = place[held & (place != NONE)]
        taken = self.supervisors.totals(np.bincount(places, minlength=len(self.supervisors.over)))
        return self.each(lambda rule: rule.beside(held, place, taken))


def respelt(stated: Mapping[str, Any], today: Respelling) -> dict[str, Any]:
    """With those of these rules that name people in today's names."""
    return {key: RESPELT[key].respelt(x, today) if key in RESPELT else x for key, x in stated.items()}


def for_those_present(stated: Mapping[str, Any], roster: Roster) -> dict[str, Any]:
    return respelt(stated, lambda side, name: name if name in roster.numbers[side] else None)


def _as_text(value: Any, in_order: bool = False) -> Any:
    if isinstance(value, Mapping):
        return sorted(
            (str(key), _as_text(x, in_order or key in ("ranking", Wishes.key))) for key, x in value.items()
        )
    if not isinstance(value, list):
        return str(value)
    texts = [_as_text(x, in_order) for x in value]
    return texts if in_order else sorted(texts)
