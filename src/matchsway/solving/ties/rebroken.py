"""The question for the other actions, after the free ties are broken in a chosen way."""

from __future__ import annotations

import numpy as np

from matchsway.market.lists import rearranged, relocate
from matchsway.market.ties import tie_starts
from matchsway.questions.actions import ACTIONS, Tiebreak
from matchsway.questions.actions.action import Terms
from matchsway.questions.actions.ordering import Ordering
from matchsway.questions.plan import ActionEdits, Plan
from matchsway.questions.question import Question, pose
from matchsway.solving.engine.search import Search
from matchsway.solving.engine.subsearch import Subsearch
from matchsway.support.integers import Flags, Ints


def tie_terms(question: Question) -> Terms:
    return next(terms for terms in question.terms if isinstance(terms.action, Tiebreak))


def other_terms(question: Question) -> list[Terms]:
    return [terms for terms in question.terms if not isinstance(terms.action, Tiebreak)]


def free_agents(question: Question) -> Flags:
    _, editable, price = tie_terms(question)
    return editable & np.equal(price, 0)


def broken(question: Question, agents: Flags, key: Ints | Flags) -> Ints:
    """All entries, with the ties of these agents in the order of a `key` per entry."""
    lists = question.lists
    return np.lexsort((key * lists.per_entry(agents), tie_starts(lists, question.ties))).astype(np.int32)


def orders_in(question: Question, source: Ints) -> dict[int, Ints]:
    lists = question.lists
    changed = np.unique(lists.sorted_owner(np.flatnonzero(source != np.arange(len(source)))))
    return {x: source[lists.start[x] : lists.start[x + 1]] for x in changed.tolist()}


class Rebroken(Subsearch):
    def __init__(self, whole: Search, source: Ints, valid_to: int = 0) -> None:
        question, self.source = whole.question, source
        arrays = question.arrays.relisted(rearranged(question.lists, source)[0], source)
        actions = [terms.action for terms in other_terms(question)]
        super().__init__(whole, pose(arrays, question.goal, actions), valid_to=valid_to)

    def lifted(self, plan: Plan) -> Plan:
        question, source, changes = self.whole.question, self.source, {}
        first = tie_starts(question.lists, question.ties)
        free = free_agents(question)
        ties = source.copy()
        for kind, change in plan.changes.items():
            if ACTIONS[kind].on_pairs:
                change = ActionEdits.of(source[change.subjects])
            elif issubclass(ACTIONS[kind], Ordering):
                change = ActionEdits.of({x: source[order] for x, order in change.values.items()})
                # The tie-break does what it can for free.
                for x in change.subjects[free[change.subjects]].tolist():
                    order = change.values[x]
                    ties[question.lists.entries(x)] = order[np.argsort(first[order], kind="stable")]
                unpaid = [
                    x
                    for x, order in change.values.items()
                    if (order == ties[question.lists.entries(x)]).all()
                ]
                change = ActionEdits.of({x: order for x, order in change.values.items() if x not in unpaid})
            changes[kind] = change
        witness = None if plan.witness is None else relocate(plan.witness, source)
        return Plan({Tiebreak.kind: ActionEdits.of(orders_in(question, ties)), **changes}, witness)
