"""Everyone's timetables at a glance: how many are full, how full each group is, and who objects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from matchsway.analysis.place_tables import PLACE_HEADERS
from matchsway.analysis.rules_in_force import InForce, in_force
from matchsway.market.groups import Groups, group_called
from matchsway.market.market import Market, arrays_of, origin_of, rules_of, with_rules
from matchsway.market.matching import Assignment, as_matching, timetables_as_dict
from matchsway.market.names import Name
from matchsway.market.rules.of_timetables import OfTimetables
from matchsway.market.rules.on_people import OnPeople
from matchsway.market.rules.rule_set import for_those_present
from matchsway.stability.breaches import Breach, some_broken
from matchsway.stability.timetables.breaches import breaches_of
from matchsway.stability.timetables.reach import attainable
from matchsway.stability.timetables.timetables import Timetables, moves_at
from matchsway.support.integers import NONE, Ints
from matchsway.support.notebooks import Tabular, Tabulation, tabulated
from matchsway.support.wording import counted, listing


class GroupFill(NamedTuple):
    right: Name
    period: Name | None
    capacity: int
    minimum: int
    placed: int


def offered_in(market: Market) -> set[tuple[Name, Name | None]]:
    """Each group as its place and period, whether or not it has any seats."""
    periods = market.periods
    return {(place, period) for place in market.right for period in periods.get(place, [None])}


class TimetableOverview(Tabular):
    """Of any assignment. It may break any rule."""

    def __init__(self, market: Market, assignment: Any, promises: Assignment | None = None) -> None:
        """Nobody can be put out of a place that the `promises` give them."""
        self.market, self.groups = market, Groups.of(market)
        self.roster, self.held = self.groups.roster, self.groups.booked(assignment)
        self.promises = promises or []
        promised = self.groups.bookings_of(self.promises)
        self.timetables = Timetables(self.groups, self.held, self.groups.flags(promised[promised != NONE]))
        self.assignment = self.groups.named(self.held)

    @property
    def matching(self) -> Mapping[Name, Name] | None:
        return as_matching(self.assignment, self.market.takes)

    @cached_property
    def own(self) -> list[list[int]]:
        """Per person: their bookings, by period or else from their best."""
        own: list[list[int]] = [[] for _ in range(self.groups.n_left)]
        for booking in self.held[np.argsort(self.groups.slot[self.held], kind="stable")].tolist():
            own[self.groups.person[booking]].append(booking)
        return own

    def _table(self) -> Tabulation:
        """A row for each place given, and one for each person with none."""
        groups, names, rows = self.groups, self.roster.everyone, list[Sequence[object]]()
        for person, own in zip(self.roster.left, self.own, strict=True):
            for x in own:
                choice = int(groups.number[x]) if groups.listed[x] else None
                rows.append((person, names[groups.place[x]], groups.periods[groups.period[x]], choice))
            rows += [] if own else [(person, None, None, None)]
        return tabulated(PLACE_HEADERS, rows)

    @property
    def placed(self) -> int:
        """Those who have at least one place."""
        return int(np.count_nonzero(self.timetables.count))

    @cached_property
    def short(self) -> list[Name]:
        """Those whose timetable is not full."""
        return [
            self.roster.left[a] for a in np.flatnonzero(self.timetables.count < self.groups.full).tolist()
        ]

    @cached_property
    def within_reach(self) -> Ints:
        """Per person: the most places that their own choices could give them, with seats enough."""
        groups = self.groups
        possible = groups.listed & groups.has_seats[groups.group] & (groups.limits.barred == NONE)
        return attainable(groups, possible | groups.flags(self.held))

    @cached_property
    def counts(self) -> dict[int, int]:
        """How many people have no place, one, and so on."""
        return dict(sorted(Counter(self.timetables.count.tolist()).items()))

    @cached_property
    def ranks(self) -> dict[int, int]:
        """How many of the places are a 1st choice, a 2nd, and so on."""
        return dict(
            sorted(Counter(self.groups.number[self.held[self.groups.listed[self.held]]].tolist()).items())
        )

    @cached_property
    def largest_sum(self) -> int:
        """Of one person's choice numbers."""
        groups, held = self.groups, self.held
        return int(np.bincount(groups.person[held], (groups.number * groups.listed)[held]).max(initial=0))

    @cached_property
    def objections(self) -> list[tuple[Name, Name]]:
        return self.groups.arrays.named_pairs(self.timetables.objections)

    @cached_property
    def _promised_away(self) -> Ints:
        timetables = self.timetables
        pairs = self.groups.pair[timetables.allowed(timetables.ways(despite_promises=True)).joins]
        return np.setdiff1d(pairs, timetables.objections)

    @property
    def held_off(self) -> list[tuple[Name, Name]]:
        """The pairs that would be objections, but for a promise."""
        return self.groups.arrays.named_pairs(self._promised_away)

    @cached_property
    def breaches(self) -> list[Breach]:
        return breaches_of(self.timetables)

    @property
    def broken_limits(self) -> set[Hashable]:
        """Each by its `Groups.signature`, with the places that run too often."""
        timetables = self.timetables
        return {
            *(self.groups.signature(row, timetables.load) for row in timetables.broken.tolist()),
            *timetables.overrun.tolist(),
        }

    @cached_property
    def rules_in_force(self) -> list[InForce]:
        """Each quota, team and the like, and whether it is kept."""
        timetables = self.timetables
        return in_force(
            self.groups.arrays,
            [self.groups.limit(row, timetables.load) for row in timetables.broken.tolist()],
        )

    @cached_property
    def offered(self) -> set[tuple[Name, Name | None]]:
        return offered_in(self.market)

    @cached_property
    def fill(self) -> list[GroupFill]:
        """Of each group that is offered, by place and then by period."""
        groups, limits, load = self.groups, self.groups.limits, self.timetables.load
        return [
            GroupFill(
                self.roster.everyone[groups.place_of[group]],
                groups.periods[groups.period_of[group]],
                *(int(x[group]) for x in (limits.most, limits.minimum, load)),
            )
            for group in np.flatnonzero(groups.is_open | (load[: len(groups.is_open)] > 0)).tolist()
            if group >= groups.n_left
        ]

    # In words.

    @property
    def grid(self) -> list[list[str]]:
        """How full each group is, with a row for each place. The first has the periods."""
        cells, periods = {x[:2]: f"{x.placed:,} of {x.capacity:,}" for x in self.fill}, self.groups.periods
        rows = [[str(b), *(cells.get((b, t), "") for t in periods)] for b in self.market.right]
        return [["", *("" if t is None else str(t) for t in periods)], *rows]

    @property
    def sentences(self) -> list[str]:
        people, everyone = self.roster.nouns.left, self.groups.n_left
        full = everyone - len(self.short)
        kind = "a full timetable" if self.groups.has_periods else "all the places that they take"
        firsts = int(np.unique(self.groups.person[self.held[self.groups.number[self.held] == 1]]).size)
        joint = (
            np.count_nonzero(self.groups.number[np.unique(self.groups.pair, return_index=True)[1]] == 1)
            > everyone
        )
        whose = "a" if joint or self.groups.has_wishes else "their"
        opening = (
            f"{full:,} of {people.counted(everyone)} {'has' if full == 1 else 'have'} {kind}, and {firsts:,} "
            f"{'has' if firsts == 1 else 'have'} {whose} first choice."
        )
        return [opening, *self.vacancies, *self.complaints, *self.about_promises, *self.about_rules]

    @property
    def vacancies(self) -> list[str]:
        """Sentences on those whose timetable is not full."""
        if not self.short:
            return []
        count = self.timetables.count
        short = Counter(count[count < self.groups.full].tolist())
        parts = [
            f"{self.roster.nouns.left.counted(n)} {'has' if n == 1 else 'have'} "
            + (f"only {counted(k, 'place')}" if k else "no place")
            for k, n in sorted(short.items())
        ]
        found = [f"{listing(parts, len(parts))}."]
        if few := int(np.count_nonzero((count < self.groups.full) & (self.within_reach < self.groups.full))):
            found.append(
                f"For {few:,} of them, too few of their choices are open to them"
                f"{' in different periods' * self.groups.has_periods}, however many seats there are."
            )
        return found

    @property
    def complaints(self) -> list[str]:
        n = len(self.objections)
        found = [f"There {'is' if n == 1 else 'are'} {counted(n, 'objection') if n else 'no objections'}."]
        return found + [f"It breaks {some_broken(self.breaches)}."] * bool(self.breaches)

    @property
    def about_promises(self) -> list[str]:
        n = len(self._promised_away)
        return [f"{counted(n, 'objection is', 'objections are')} held off only by a promise."] if n else []

    @property
    def about_rules(self) -> list[str]:
        has_others = any(not isinstance(rule, OfTimetables) for rule in self.groups.rules)
        found = ["Every rule is kept."] * (has_others and not self.breaches)
        runs = self.market.runs
        if idle := [
            x for x in self.fill if x.minimum > 1 and x.capacity and not x.placed and x.right not in runs
        ]:
            names = [group_called(self.roster, x.right, x.period) for x in idle]
            groups = counted(len(idle), "group with a minimum does", "groups with a minimum do")
            found.append(f"{groups} not run: {listing(names)}.")
        return [*([" ".join(found)] if found else []), *self._about_shielding]

    @cached_property
    def _about_shielding(self) -> list[str]:
        """Those who outrank someone in a full group, but cannot object since a rule keeps that one there."""
        timetables, groups = self.timetables, self.groups
        moves = timetables.ways()
        moves = moves_at(
            moves, (moves.puts_out != NONE) & ~np.isin(groups.pair[moves.joins], timetables.objections)
        )
        if not len(moves.joins) or not groups.limits.counts_people:
            return []
        barring, by_rule = groups.limits.barring(timetables.load, moves), dict[str, dict[int, None]]()
        rows, counts = groups.limits.touched(moves.puts_out)
        theirs = (barring[:, :, None] == np.where(counts > 0, rows, NONE)[:, None]).any(axis=2)
        for i in np.flatnonzero((theirs | (barring == NONE)).all(axis=1)).tolist():
            if isinstance(rule := groups.limits.rule_of(int(barring[i].max())), OnPeople):
                by_rule.setdefault(rule.one, {})[int(groups.pair[moves.joins[i]])] = None
        called = self.roster.called
        return [
            f"{one} keeps a place from someone who is ranked higher, and who cannot object: "
            + listing(
                [
                    f"{called('left', a)} at {called('right', b)}"
                    for a, b in groups.arrays.named_pairs(np.array([*pairs]))
                ]
            )
            + "."
            for one, pairs in by_rule.items()
        ]

    @cached_property
    def about_unapplied(self) -> list[str]:
        """What it breaks of the rules that were found in the files, and not asked for."""
        if (stated := origin_of(self.market).unapplied) is None:
            return []
        stated = {**for_those_present(stated, self.roster), **rules_of(self.market)}
        ruled = Groups(
            with_rules(arrays_of(self.market)._replace(rules=None), stated, "order", 0), self.groups.opened
        )
        broken = breaches_of(Timetables(ruled, ruled.bookings_of(self.assignment)))
        if not (broken := [each for each in broken if each not in self.breaches]):
            return ["this result happens to keep the rules that were not applied"]
        return [f"this result breaks {some_broken(broken, ' that the files state')}"]

    def to_dict(self) -> dict[str, Any]:
        return {
            **timetables_as_dict(self.assignment, self.market.takes),
            "placed": self.placed,
            "unmatched": [a for a, own in zip(self.roster.left, self.own, strict=True) if not own],
            **{key: getattr(self, key) for key in ("short", "counts", "ranks", "objections")},
            "groups": [row._asdict() for row in self.fill],
            "breaches": [row._asdict() for row in self.breaches],
        }

    def __repr__(self) -> str:
        return f"<Overview: {' '.join(self.sentences)}>"
