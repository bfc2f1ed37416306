"""The fewest added seats that give everyone a full timetable, or someone their wish."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from matchsway.market.groups import Groups
from matchsway.market.market import Market, arrays_of, market_of, origin_of
from matchsway.market.matching import Assignment, as_matching, timetables_as_dict
from matchsway.market.names import Name
from matchsway.questions.actions import Seats
from matchsway.questions.edits import Edit
from matchsway.questions.goals import Exclude, Goal, Goals, Include, Placed, as_one_goal
from matchsway.questions.goals.several import Several, at_once
from matchsway.questions.question import UNDER_THE_RULES, Actions, as_actions
from matchsway.questions.setting import Setting
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.result import Result, Status
from matchsway.solving.engine.search import IMPOSSIBLE, countable
from matchsway.solving.timetables.levels import Added, BookingCosts, Loss, Short
from matchsway.solving.timetables.search import FoundTimetables, best_timetables
from matchsway.solving.timetables.task import Task
from matchsway.stability.timetables.reach import attainable
from matchsway.support.errors import InputError
from matchsway.support.integers import Flags, Ints
from matchsway.support.wording import listing, nth

METHOD = "timetables"


@dataclass(frozen=True, eq=False, kw_only=True)
class TimetableResult(Result):
    _wish: str = field(repr=False)
    _asked: dict[str, Any] = field(repr=False)
    _before: Market = field(repr=False)
    _edits: tuple[Edit, ...] = field(repr=False)
    _assignment: Assignment | None = field(repr=False)

    @cached_property
    def edits(self) -> tuple[Edit, ...]:
        return self._edits

    @property
    def amounts(self) -> dict[str, int]:
        seats = sum((edit.capacity or 0) - (edit.previous_capacity or 0) for edit in self.edits)
        return {Seats.kind: seats} if seats else {}

    @property
    def assignment(self) -> Assignment | None:
        return self._assignment

    @cached_property
    def matching(self) -> Mapping[Name, Name] | None:
        return as_matching(self._assignment, self._before.takes)

    @cached_property
    def market(self) -> Market | None:
        seats = {(edit.side, edit.agent): edit.capacity or 0 for edit in self.edits}
        return None if self._assignment is None else market_of(arrays_of(self._before.with_capacities(seats)))

    @property
    def proviso(self) -> str:
        return UNDER_THE_RULES

    @property
    def size(self) -> str:
        seats = sum(self.amounts.values())
        return (Seats.amount(seats) if seats else "no paid edit") + f" costing {self.cost or 0:,}" * (
            seats != self.cost
        )

    @property
    def advice(self) -> str | None:
        words = Seats.advice(arrays_of(self._before).roster.called, self.edits) if self.edits else None
        return words and words + ", in each period" * bool(self._before.periods) * all(
            x.side == "right" for x in self.edits
        )

    @property
    def wish_in_words(self) -> str:
        return self._wish

    @property
    def aim_in_words(self) -> str:
        return f"{self._wish} with no objection{self.proviso}"

    def _places_as_dict(self) -> dict[str, Any]:
        return timetables_as_dict(self._assignment, self._before.takes)

    def _details(self) -> dict[str, Any]:
        return super()._details() | self._asked


class SeatsQuestion(NamedTuple):
    goal: Goal
    seats: Seats
    setting: Setting
    task: Task  # its one level is the price of the seats
    wish: str
    obstacle: str | None  # why the goal cannot be met, if that is plain

    def to_dict(self) -> dict[str, Any]:
        roster = self.setting.roster
        return {"goal": self.goal.to_dict(roster), "actions": [self.seats.to_dict(roster)]}


def pose_for_timetables(market: Market, goals: Goals, actions: Actions, budget: int | None) -> SeatsQuestion:
    goal = as_one_goal(goals)
    seats, setting = _checked(market, goal, actions)
    terms, (_, most) = seats.terms(setting), seats.span(setting)
    groups = Groups.of(market)
    added = Added("seats", None, terms.price, (most - setting.arrays.seats) * terms.editable)
    countable(sum(terms.price.tolist()) * groups.n_left * len(groups.periods))
    task, singles = Task.of(groups, [added]), list(goal.one_by_one(setting))
    wanted, wishes, obstacles = zip(*(_goal(task, *single) for single in singles), strict=True)
    task = replace(
        task,
        goals=[*wanted, *([] if budget is None else [(added, min(budget, IMPOSSIBLE))])],
        granting_helps=all(isinstance(single, Placed) for single, _ in singles),
    )
    return SeatsQuestion(goal, seats, setting, task, at_once(wishes), next(filter(None, obstacles), None))


def solve_for_timetables(
    market: Market,
    goals: Goals,
    actions: Actions,
    budget: int | None,
    seconds: float,
    seed: int,
    watch: Watch | None,
) -> TimetableResult:
    started, arrays = time.monotonic(), arrays_of(market)
    question = pose_for_timetables(market, goals, actions, budget)
    _, seats, setting, task, wish, why_not = question
    groups, added = task.groups, task.added
    assert added is not None
    found = (
        FoundTimetables(None, [IMPOSSIBLE], [IMPOSSIBLE], ())
        if why_not
        else best_timetables(task, Allowance(seconds), seed, watch)
    )
    held, (cost,), (least,) = found.held, found.losses, found.least
    status: Status = "optimal" if cost == least else "feasible"
    return TimetableResult(
        status=status if held is not None else "infeasible" if found.impossible else "unknown",
        cost=None if held is None else cost,
        lower_bound=None if found.impossible else least,
        method=METHOD,
        bound_method=METHOD,
        goal=setting.aim.value,
        action=seats.kind,
        budget=budget,
        seconds=time.monotonic() - started,
        notes=(why_not,) if why_not else (),
        reason=why_not,
        _question=None,
        _outcome=None,
        _wish=wish,
        _asked={
            "question": question.to_dict(),
            "fingerprint": arrays.fingerprint(),
        },
        _before=market_of(arrays, origin_of(market)),
        _edits=() if held is None else edits_of(groups, added, held),
        _assignment=None if held is None else groups.named(held),
    )


def _checked(market: Market, goal: Goal, actions: Actions) -> tuple[Seats, Setting]:
    arrays, (action, *more) = arrays_of(market), as_actions(actions)
    unfit = [f"edits by {x.kind}" for x in (action, *more) if not isinstance(x, Seats)]
    if not isinstance(goal, Include | Exclude | Placed | Several) or getattr(goal, "every", False):
        unfit.insert(0, f"the goal {goal.kind}{' in every matching' * getattr(goal, 'every', False)}")
    elif isinstance(action, Seats):
        setting = goal.setting(arrays, np.zeros(arrays.lists.n_agents, dtype=np.bool_), True)
        unfit += ["removing seats"] * bool((action.span(setting)[0] < arrays.seats).any())
        if not unfit:
            return action, setting
    raise InputError(
        f"{unfit[0]} cannot take account of {arrays.timetable_kinds}; "
        "ask for include, exclude or placed, by added seats"
    )


def _goal(task: Task, goal: Goal, setting: Setting) -> tuple[tuple[Loss, int], str, str | None]:
    """As a loss with the most that it may be; in words; and why it cannot be met, if that is plain."""
    groups, label = task.groups, task.groups.roster.label
    if isinstance(goal, Placed):
        return _placed(task, goal, setting)
    assert isinstance(goal, Include | Exclude)
    ends, asked = goal.ends(groups.roster), np.isin(groups.pair, setting.pairs)
    if isinstance(goal, Exclude):
        return (BookingCosts("exclude", None, 1 * asked), 0), goal.wish(setting), None
    pairs = (groups.arrays.lists.entry(a, b) for a, b in ends)
    barred = [x for x, pair in zip(ends, pairs, strict=True) if not task.possible[groups.pair == pair].any()]
    why_not = next(
        (
            f"{label(a)} cannot have {label(b)} under the rules and lists, whatever the seats"
            for a, b in barred
        ),
        None,
    )
    return (BookingCosts("include", None, -1 * asked, len(ends)), 0), goal.wish(setting), why_not


def _placed(task: Task, goal: Placed, setting: Setting) -> tuple[tuple[Loss, int], str, str | None]:
    groups, spare, named = task.groups, setting.tallied.tolerance, setting.tallied.single > 0
    counted: Flags = groups.listed & (groups.number <= (goal.top or np.inf))
    lists = groups.arrays.lists
    listed = np.bincount(lists.owner(np.unique(groups.pair[counted])), minlength=groups.n_left)
    need = np.minimum(groups.takes, np.maximum(listed, 1)) * named
    people = [*map(groups.roster.label, np.flatnonzero(named).tolist())]
    whom = listing(people) if len(people) <= 3 else f"all {len(people):,}"
    whom = f"at least {len(people) - spare:,} of {len(people):,}" if spare else whom
    within = f", each a {nth(goal.top)} choice{' or better' * (goal.top > 1)}" if goal.top else ""
    hopeless = np.flatnonzero(attainable(groups, task.possible & counted) < need).tolist()
    why_not = None
    if len(hopeless) > spare:
        names = listing([*map(groups.roster.label, hopeless)], 3)
        why_not = f"the choices of {names} do not make a full timetable under the rules, whatever the seats"
    loss = Short("short", None, need, counted if goal.top else None)
    return (loss, spare), f"give {whom} as many places as they take or list{within}", why_not


def edits_of(groups: Groups, added: Added, held: Ints) -> tuple[Edit, ...]:
    roster, before, gained = groups.roster, groups.arrays.seats.tolist(), added.seats(groups, held).tolist()
    return tuple(
        Edit(
            Seats.kind,
            gained[x] * int(added.price[x]),
            roster.party(x),
            roster.holders[x],
            capacity=before[x] + gained[x],
            previous_capacity=before[x],
            _sentence=partial(Seats.sentence, roster.called),
        )
        for x in np.flatnonzero(gained).tolist()
    )
