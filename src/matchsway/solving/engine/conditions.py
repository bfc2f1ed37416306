"""What a method may assume about a question."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from matchsway.questions.actions import Delete, Forbid, Reorder, Seats, Swap, Tiebreak
from matchsway.questions.question import Question

PRICED_ACTIONS = (Swap, Reorder, Forbid, Delete)


class Condition(NamedTuple):
    text: str
    holds: Callable[[Question], bool]


def _spares_only_the_goal(question: Question) -> bool:
    """Goal agents aside, anyone may be edited."""
    editable = question.editable.copy()
    editable[question.goal_agents] = True
    return bool(editable.all())


ONE_TO_ONE = Condition("capacities of 1", lambda q: q.lists.one_to_one)
COMPLETE = Condition("complete lists", lambda q: q.lists.complete)
BALANCED = Condition("equal sides", lambda q: q.lists.balanced)
EVERYONE_MATCHED = Condition("a target that matches everyone", lambda q: 2 * len(q.pairs) == q.lists.n_agents)
UNIT_PRICES = Condition("prices of 1", lambda q: bool(np.all(q.price[q.editable] == 1)))
UNPROTECTED = Condition("no protected agents", _spares_only_the_goal)
GOAL_SPARED = Condition("goal agents left alone", lambda q: not q.editable[q.goal_agents].any())
NO_REMOVAL = Condition(
    "no seats removed, or a goal that counts",  # which fewer seats never help
    lambda q: q.tally is not None or bool((q.latitude.fewest_seats == q.lists.seats).all()),
)
TIEBREAK = Condition(
    "Tiebreak among the actions", lambda q: any(isinstance(t.action, Tiebreak) for t in q.terms)
)
FREE_TIES = Condition(
    "free ties",  # or no tie at all that may be broken
    lambda q: any(isinstance(t.action, Tiebreak) and not t.cheapest for t in q.terms),
)
ONE_AT_A_TIME = Condition(
    "only swaps, forbidden pairs, deletions, seats, or reorders that spare the goal",
    lambda q: all(
        isinstance(action, Swap | Forbid | Delete | Seats | Tiebreak)
        or (isinstance(action, Reorder) and not editable[q.goal_agents].any())
        for action, editable, _ in q.terms
    ),
)
PRICED_EDITS = Condition(
    "only swaps, reordered lists, forbidden pairs and deletions",
    lambda q: all(isinstance(terms.action, PRICED_ACTIONS) for terms in q.terms),
)
