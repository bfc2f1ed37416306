"""Each of several goals on its own.

A plan for them all is a plan for each, so the bound of each holds for them all. Goals in different corners
of a market hardly meet, so the plans of the single goals, alone and put together, are guesses worth trying.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from matchsway.questions.goals import Goal
from matchsway.questions.plan import ActionEdits, Plan, WrongPlan
from matchsway.questions.question import pose
from matchsway.questions.verify import replayed
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.engine.subsearch import Subsearch
from matchsway.solving.first_answers.first_look import avoiding, pairs_to_avoid
from matchsway.support.integers import NONE


class OneGoal(Subsearch):
    def __init__(self, whole: Search, goal: Goal) -> None:
        question = whole.question
        alone = pose(question.arrays, goal, [terms.action for terms in question.terms])
        super().__init__(whole, alone, valid_to=IMPOSSIBLE)

    def hand_on(self, plan: Plan) -> None:
        _try(self.whole, plan)


def run(search: Search) -> Iterator[None]:
    """Every goal's quick plans come first, so that there is soon an answer."""
    goals = [goal for goal, _ in search.question.goal.one_by_one(search.question)]
    until = time.monotonic() + min(search.turn_remaining, search.remaining)
    for is_quick in (True, False):
        plans = []
        for done, goal in enumerate(goals):
            one = OneGoal(search, goal)
            if is_quick:
                one.quickly()
            else:
                one.thoroughly((until - time.monotonic()) / (len(goals) - done))
            plans += [] if one.best is None else [one.best.plan]
        _try(search, _together(plans))
        yield


def _together(plans: list[Plan]) -> Plan:
    """Where two give one agent a list or a capacity, the first has its way."""
    changes: dict[str, ActionEdits] = {}
    for kind, change in (each for plan in plans for each in plan.changes.items()):
        before = changes.get(kind, change)
        values = {**change.values, **before.values}
        changes[kind] = ActionEdits.of(values or np.union1d(before.subjects, change.subjects))
    return Plan(changes)


def _try(search: Search, plan: Plan) -> None:
    """With the stable matching that comes nearest to all the goals after these edits."""
    with suppress(WrongPlan):  # it may touch what another goal spares
        edited = replayed(search.question, plan)[0].edited()
        included, excluded = map(edited.forward, (search.question.included, search.question.excluded))
        if (included != NONE).all():
            avoided = pairs_to_avoid(edited.lists, included, excluded[excluded != NONE])
            witness = avoiding(edited.lists, avoided, edited.present)
            search.consider(replace(plan, witness=edited.back(witness)))
