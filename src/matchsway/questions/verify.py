"""Replays a plan and checks its goal. Nothing here comes from the methods, and no answer skips it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import takewhile

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.questions.actions.action import Terms
from matchsway.questions.edits import Edit
from matchsway.questions.plan import ActionEdits, Plan, Replay, WrongPlan, require
from matchsway.questions.question import Question
from matchsway.stability.blocking import loads, tied_blocking
from matchsway.stability.occupancy import Occupancy
from matchsway.support.integers import NONE, Ints


@dataclass(frozen=True, eq=False)
class Outcome:
    """A plan that is allowed and meets the goal."""

    question: Question
    plan: Plan
    cost: int
    costs: Mapping[str, Ints]  # of each edit, by its action's kind
    choice: Ints  # the matching to show, in the unedited market's numbers

    @cached_property
    def score(self) -> int:
        """What is minimised: the cost, or with a budget to spend, the loss."""
        return self.cost if self.question.spend is None else self.question.tallied.loss(self.choice)

    def edits(self) -> Iterator[Edit]:
        replay, called = Replay(self.question), self.question.roster.called
        for terms, change in _in_order(self.question, self.plan):
            action, costs = terms.action, self.costs[terms.action.kind].tolist()
            sentence = partial(action.sentence, called)
            named = list(action.named(change, replay))
            for i in np.argsort(change.subjects).tolist():
                yield Edit(action.kind, costs[i], **named[i], _sentence=sentence)
            action.replay(change, replay)

    def amounts(self) -> dict[str, int]:
        """How many swaps, deletions and so on, whatever their prices."""
        return {
            terms.action.kind: int(
                (self.costs[terms.action.kind] // terms.price[change.subjects].clip(1)).sum()
            )
            for terms, change in _in_order(self.question, self.plan)
            if self.costs[terms.action.kind].any()
        }

    def arrays(self) -> Arrays:
        """Of the market after the edits."""
        return replayed(self.question, self.plan)[0].arrays()


def verify(question: Question, plan: Plan) -> Outcome:
    outcome = attempt(question, plan)
    if outcome is None:
        raise WrongPlan(f"the goal ({question.aim}) does not hold after the edits")
    return outcome


def attempt(question: Question, plan: Plan) -> Outcome | None:
    """None if the goal does not hold. An edit that is not allowed is an error."""
    replay, cost, costs = replayed(question, plan)
    if question.spend is not None and cost > question.spend:
        return None
    edited = replay.edited()
    choice = question.goal.matching_if_met(question, edited, plan.witness)
    return None if choice is None else Outcome(question, plan, cost, costs, edited.back(choice))


def verify_allocation(arrays: Arrays, choice: Ints) -> None:
    """That it is a matching which fits the seats, keeps any rules, and has no objection."""
    _, lists, ties, rules = arrays
    placed = np.flatnonzero(choice != NONE)
    require((lists.owner(choice[placed]) == placed).all(), "give someone another's pair")
    require((loads(lists, choice) <= lists.seats).all(), "overfill an agent")
    if rules is None:
        require(not len(tied_blocking(lists, ties, choice, "weak")), "leave an objection")
    else:
        require(Occupancy(arrays, choice).stable, "break a rule or leave an objection")


def _in_order(question: Question, plan: Plan) -> list[tuple[Terms, ActionEdits]]:
    used = [
        (terms, plan.changes[terms.action.kind])
        for terms in question.terms
        if terms.action.kind in plan.changes
    ]
    require(len(used) == len(plan.changes), "use an action that the question does not allow")
    return sorted(used, key=lambda pair: pair[0].action.stage)


def replayed_before(question: Question, plan: Plan, kind: str) -> Replay:
    """The market as this action of the plan finds it."""
    earlier = takewhile(lambda pair: pair[0].action.kind != kind, _in_order(question, plan))
    return replayed(question, Plan({terms.action.kind: change for terms, change in earlier}))[0]


def replayed(question: Question, plan: Plan) -> tuple[Replay, int, dict[str, Ints]]:
    """The market after the edits, their cost, and the cost of each."""
    replay, cost, costs = Replay(question), 0, {}
    for (action, editable, price), change in _in_order(question, plan):
        subjects = change.subjects
        require(
            ((subjects >= 0) & (subjects < len(editable))).all(), "name something that is not in the market"
        )
        require(editable[subjects].all(), "touch something protected")
        seen = np.zeros(len(editable), dtype=np.bool_)
        seen[subjects] = True
        require(np.count_nonzero(seen) == len(subjects), "repeat themselves")
        units = action.replay(change, replay)
        costs[action.kind] = mine = price[subjects] if units is None else price[subjects] * units
        cost += int(mine.sum()) if units is None else sum(mine.tolist())  # units can take it past 2**63
    return replay, cost, costs
