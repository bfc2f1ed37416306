"""A goal and its actions, checked against a market and put into numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.questions.actions.action import Action, Terms
from matchsway.questions.goals import Goal, Goals, as_one_goal
from matchsway.questions.plan import ActionEdits, Plan
from matchsway.questions.setting import RULED, Aim, Latitude, Setting
from matchsway.support.errors import InputError, InternalError
from matchsway.support.integers import Flags, Ints
from matchsway.support.wording import proviso, quoted

Actions = Action | Sequence[Action]
UNDER_THE_RULES = " under the rules"  # which leave ties free


@dataclass(frozen=True, eq=False, kw_only=True)
class Question(Setting):
    goal: Goal
    terms: tuple[Terms, ...]  # one for each action

    @property
    def kinds(self) -> str:
        return ",".join(terms.action.kind for terms in self.terms)

    def by(self, *actions: type[Action]) -> bool:
        """Whether the question has a single action, and it is one of these."""
        return len(self.terms) == 1 and isinstance(self.terms[0].action, actions)

    @property
    def only(self) -> Terms:
        """For methods that are written for a single action. With a mix, they must not have been chosen."""
        if len(self.terms) != 1:
            raise InternalError(f"a method for one action was asked about {self.kinds}")
        return self.terms[0]

    @property
    def editable(self) -> Flags:
        return self.only.editable

    @property
    def price(self) -> Ints:
        return self.only.price

    def plan(self, edits: Ints | Mapping[int, Any], witness: Ints | None = None) -> Plan:
        return Plan({self.only.action.kind: ActionEdits.of(edits)}, witness)

    @cached_property
    def cheapest_edit(self) -> int | None:
        """None if no edit is allowed."""
        return min((price for terms in self.terms if (price := terms.cheapest) is not None), default=None)

    @cached_property
    def required(self) -> tuple[int, Plan]:
        """The edits that every plan makes, after their cost."""
        subjects = [(terms, terms.action.required(self)) for terms in self.terms]
        changes = {terms.action.kind: ActionEdits.of(mine) for terms, mine in subjects if len(mine)}
        return sum(int(terms.price[mine].sum()) for terms, mine in subjects), Plan(changes)

    @cached_property
    def latitude(self) -> Latitude:
        latitude = Latitude(self.lists)
        for terms in self.terms:
            terms.action.widen(latitude, terms, self)
        return latitude

    @cached_property
    def obstacle(self) -> str | None:
        """Why no plan can help, if that is plain before any search."""
        for terms in self.terms:
            for agent in terms.action.required(self).tolist():
                if not terms.editable[agent]:
                    return f"{self.roster.label(agent)} is absent, and is protected from being added"
        return self.goal.obstacle(self, lambda: self.latitude)

    @property
    def proviso(self) -> str:
        """How a claim about this question depends on ties."""
        if self.rules is not None:
            return UNDER_THE_RULES
        own = (terms.action.proviso(terms) for terms in self.terms)
        return next((words for words in own if words is not None), proviso(self.arrays.tie_break))

    def to_dict(self) -> dict[str, Any]:
        actions = [terms.action.to_dict(self.roster) for terms in self.terms]
        return {"goal": self.goal.to_dict(self.roster), "actions": actions}


def pose(arrays: Arrays, goals: Goals, action: Actions) -> Question:
    goal, actions = as_one_goal(goals), as_actions(action)
    arrays.refuse_timetables("this question")
    absent = np.zeros(arrays.lists.n_agents, dtype=np.bool_)
    for each in actions:
        absent[each.absentees(arrays.roster)] = True
    setting = goal.setting(arrays, absent, overfill=any(each.resizes for each in actions))
    if arrays.rules is not None:
        _check_under_rules(arrays, setting.aim, actions)
    return Question(**vars(setting), goal=goal, terms=tuple(each.terms(setting) for each in actions))


def _check_under_rules(arrays: Arrays, aim: Aim, actions: list[Action]) -> None:
    assert arrays.rules is not None
    unfit = [] if aim in RULED else [aim.in_words]
    unfit += [f"edits by {action.kind}" for action in actions if not action.works_under(arrays.rules)]
    removals = ", delete or forbid" if arrays.rules.outlive_removals else ""
    if unfit:
        raise InputError(
            f"{unfit[0]} cannot take account of {arrays.rules.kinds}; under rules, ask for include, exclude, "
            f"stable or placed, by seats{removals}"
        )


def as_actions(given: object) -> list[Action]:
    """What a caller gave as the action: one, or a mix."""
    actions: list[Any] = list(given) if isinstance(given, list | tuple) else [given]
    for i, action in enumerate(actions or [given]):
        if not isinstance(action, Action):
            raise InputError(f"expected an action such as Swap() or Delete(), not {quoted(action)}")
        if any(other.kind == action.kind for other in actions[:i]):
            raise InputError(f"{action.kind} is given twice; a mix has at most one action of each kind")
    return actions
