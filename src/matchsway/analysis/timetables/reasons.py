"""What one person has, and why not more. It is addressed to them, and names nobody else."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from matchsway.analysis.reasons.provenance import How
from matchsway.analysis.timetables.changes import by_person, in_words
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.market.matching import Assignment, Given
from matchsway.market.names import Name
from matchsway.market.rules.minimums import Minimums
from matchsway.market.rules.rule import Limit, Rule
from matchsway.solving.engine.result import FORMAT
from matchsway.stability.timetables.timetables import moves_at
from matchsway.support.integers import NONE, Ints, starts
from matchsway.support.notebooks import Tabular, Tabulation, tabulated
from matchsway.support.wording import counted, isolated, listing, nth

Answer = Literal["objection", "closed", "barred", "promised", "not held", "full", "busy", "rule"]
_IN_DETAIL = 4  # choices that are not simply full. The rest are counted, so that a letter stays short
_WORDS: dict[Answer, str] = {
    "objection": "could take you, which is grounds for an objection",
    "closed": "is closed",
    "promised": "is promised to others",
    "not held": "is not held",
    "full": "is full",
    "busy": "clashes with a choice that you rank at least as high",
}
_BY_HAND = {"hand": "The organiser decided on {}.", "room": "You were given {} because there was room."}


class Missed(NamedTuple):
    """One group of a choice that someone did not get."""

    right: Name
    period: Name | None
    choice: int
    answer: Answer
    words: str  # they follow the name of the choice


@dataclass(frozen=True)
class OwnTimetable(Tabular):
    left: Name
    assignment: Assignment
    choices: tuple[int | None, ...]  # the number of each place; None if they did not ask for it
    missed: tuple[Missed, ...]  # best first
    verdict: str
    reasons: tuple[str, ...]

    @property
    def sentences(self) -> tuple[str, ...]:
        return (self.verdict, *self.reasons)

    def _table(self) -> Tabulation:
        return tabulated(Missed._fields, self.missed)

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway explain MARKET LEFT --json` prints."""
        return {
            "format": FORMAT,
            **{key: getattr(self, key) for key in ("left", "assignment", "choices", "sentences")},
            "missed": [each._asdict() for each in self.missed],
        }


class Reasons:
    def __init__(
        self,
        overview: TimetableOverview,
        how: Callable[[Given], How | None] = lambda _: None,
        free: Collection[tuple[Name, Name | None]] = (),
    ) -> None:
        """The organiser keeps some people's periods `free`, or with None all of them."""
        self._free = free
        self._overview, self._groups, self._timetables = overview, overview.groups, overview.timetables
        self._how = how

    @cached_property
    def _better(self) -> Ints:
        """The wishes that someone would rather have than some place of theirs, or than none."""
        groups, it = self._groups, self._timetables
        if groups.has_wishes:  # a choice for one period says nothing of the others
            return np.unique(it.openings.joins)
        worst = np.zeros(groups.n_left, dtype=np.int64)
        np.maximum.at(worst, groups.person[it.held], groups.number[it.held])
        worst[it.count < groups.full] = 2**30
        return it.wishes[groups.number[it.wishes] < worst[groups.person[it.wishes]]]

    @cached_property
    def _first_better(self) -> Ints:
        """Per person: where theirs begin in `_better`."""
        return starts(np.bincount(self._groups.person[self._better], minlength=self._groups.n_left))

    @cached_property
    def _barring(self) -> dict[int, tuple[int, bool]]:
        """For each wish that has a seat and fits the day: a row that bars it, and if that is at its group."""
        it, limits = self._timetables, self._groups.limits
        moves = it.ways()
        moves = moves_at(moves, moves.puts_out == NONE)
        barring = limits.barring(it.load, moves)
        first, n_joined = (barring != NONE).argmax(axis=1), barring.shape[1] // 3
        rows = barring[np.arange(len(first)), first]
        joined = (first < n_joined) & ~limits.short(it.load)[rows]
        return dict(zip(moves.joins.tolist(), zip(rows.tolist(), joined.tolist(), strict=True), strict=True))

    @cached_property
    def _answers(self) -> dict[int, Answer]:
        groups, it, wishes = self._groups, self._timetables, self._better
        group, place, limits = groups.group[wishes], groups.place[wishes], groups.limits
        conditions: dict[Answer, Any] = {
            "objection": np.isin(wishes, it.granted.joins),
            "closed": limits.most[group] == 0,
            "barred": limits.barred[wishes] != NONE,
            "promised": np.isin(wishes, it.allowed(it.ways(despite_promises=True)).joins),
            "not held": (it.load[group] == 0) & (it.running[place] >= groups.runs[place]),
            "full": it.load[group] >= limits.most[group],
            "busy": ~np.isin(wishes, it.openings.joins),
        }
        answers = np.select(list(conditions.values()), list(conditions), "rule").tolist()
        return dict(zip(wishes.tolist(), answers, strict=True))

    @cached_property
    def _called_off(self) -> dict[Name, list[Given]]:
        """Each person's promised places that nobody can have any longer."""
        offered = {x[:2] for x in self._overview.fill if x.capacity or x.placed}
        return by_person([x for x in self._overview.promises if x[1:] not in offered])

    def _missed(self, wish: int) -> Missed:
        groups, it, answer = self._groups, self._timetables, self._answers[wish]
        if answer in _WORDS:
            words = _WORDS[answer]
        else:
            row, at_group = (
                (int(groups.limits.barred[wish]), True) if answer == "barred" else self._barring[wish]
            )
            words = self._by_rule(*groups.limit(row, it.load), at_group)
        place, period = groups.roster.everyone[groups.place[wish]], groups.periods[groups.period[wish]]
        return Missed(place, period, int(groups.number[wish]), answer, words)

    def _by_rule(self, rule: Rule, limit: Limit, at_group: bool) -> str:
        roster = self._groups.roster
        if not at_group:
            return f"has room, but {rule.need(roster, limit)}"
        return (
            f"does not run: it needs {limit.least:,}"
            if isinstance(rule, Minimums)
            else rule.refusal(roster, limit)
        )

    def of(self, a: int) -> OwnTimetable:
        groups, own = self._groups, self._overview.own[a]
        first, stop = self._first_better[a : a + 2]
        missed = sorted(map(self._missed, self._better[first:stop].tolist()), key=lambda each: each.choice)
        assignment = groups.named(np.array(own, dtype=np.int64))
        choices = tuple(int(groups.number[x]) if groups.listed[x] else None for x in own)
        labels = [groups.label(int(groups.group[x])) for x in own]
        places = [
            f"{label} ({nth(n)} choice)" if n else label for label, n in zip(labels, choices, strict=True)
        ]
        by_hand = [
            words.format(listing(these, len(these)))
            for how, words in _BY_HAND.items()
            if (these := [x for x, given in zip(labels, assignment, strict=True) if self._how(given) == how])
        ]
        free = [t for person, t in self._free if person == groups.roster.left[a]]
        by_hand += [
            f"The organiser decided that you have no place{f' in {isolated(t)}' * (t is not None)}."
            for t in free
        ]
        missed = [each for each in missed if each.period not in free and None not in free]
        verdict = f"You have {listing(places, len(places)) or 'no place'}."
        called_off = self._called_off.get(groups.roster.left[a], [])
        missed_otherwise = [x for x in missed if all(x[:2] != given[1:] for given in called_off)]
        reasons = (
            *(f"{in_words([x], groups.roster)} is cancelled." for x in called_off),
            *by_hand,
            *self._in_words(missed_otherwise),
            *self._about_the_list(a, free),
        )
        return OwnTimetable(groups.roster.left[a], assignment, choices, tuple(missed), verdict, reasons)

    def _in_words(self, missed: list[Missed]) -> list[str]:
        by_place: dict[Name, dict[str, list[Name | None]]] = {}
        for each in missed:
            by_place.setdefault(each.right, {}).setdefault(each.words, []).append(each.period)
        full, others, groups = [], [], self._groups
        for place, answers in by_place.items():
            name, b = groups.roster.called("right", place), groups.roster.numbers["right"][place]
            # What holds in every period needs none named, and nor does one in which it is not held.
            everywhere = sum(map(len, answers.values())) == len(groups.groups_at(b))
            answers = {x: when for x, when in answers.items() if x != _WORDS["not held"]} or answers
            if everywhere and len(answers) == 1:
                if _WORDS["full"] in answers:
                    full.append(name)
                else:
                    others.append(f"{name} {next(iter(answers))}.")
                continue
            parts = [f"in {listing([*map(isolated, when)], 9)} it {words}" for words, when in answers.items()]
            others.append(f"{name}: {'; '.join(parts)}.")
        if others[_IN_DETAIL + 1 :]:
            others[_IN_DETAIL:] = [
                f"{counted(len(others) - _IN_DETAIL, 'further choice')} could not be given."
            ]
        return [f"{listing(full, 8)} {'are' if full[1:] else 'is'} full."] * bool(full) + others

    def _about_the_list(self, a: int, free: list[Name | None]) -> list[str]:
        groups, full = self._groups, int(self._groups.full[a])
        if not full:
            return ["The number of places that you take is given as 0."]
        if self._timetables.count[a] >= full:
            return []
        if not (wanted := int(groups.wanted[a])):
            return ["We have no choices of yours."]
        if wanted < full:
            return [f"You made only {counted(wanted, 'choice')}."]
        theirs = slice(*np.searchsorted(groups.person, [a, a + 1]))
        covered = {*groups.period[theirs][groups.listed[theirs]], *groups.period[self._overview.own[a]]}
        bare = [isolated(t) for i, t in enumerate(groups.periods) if i not in covered and t not in free]
        return [f"None of your choices is possible in {listing(bare, 9)}."] * bool(bare and None not in free)
