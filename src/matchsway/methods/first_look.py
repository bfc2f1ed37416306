"""Does the goal hold already? If not, what must it cost at least? Polynomial for every question."""

from __future__ import annotations

import numpy as np

from matchsway.lists import NONE, Flags, Ints, Lists
from matchsway.methods.conflicts import conflict_bound, find_conflicts
from matchsway.methods.repair import REPAIRS, repair
from matchsway.question import INCLUDING, Aim, Plan, Question
from matchsway.search import IMPOSSIBLE, Search
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.verify import attempt


def run(search: Search) -> None:
    question = search.question
    added = question.needed_candidates
    if not question.editable[added].all():
        search.prove(IMPOSSIBLE)
        return
    paid, present = int(question.price[added].sum()), question.present_after(added)
    witness = None
    if question.aim in INCLUDING:
        conflicts = find_conflicts(question.lists, question.pairs, present)
        witness = conflicts.choice
        if _claims_are_fixed(question):
            search.prove(min(paid + conflict_bound(question, conflicts), IMPOSSIBLE))
    elif question.aim == Aim.EXCLUDE:
        witness = avoiding(question.lists, question.pairs, present)
    elif question.aim == Aim.UNIQUE and question.action in REPAIRS:
        stable = repair(search, question.target)
        search.prove(IMPOSSIBLE if stable is None else stable[0])
    if outcome := attempt(question, Plan(added, witness=witness)):
        search.prove(paid)
        search.accept(outcome)
    else:
        search.prove(IMPOSSIBLE if question.cheapest_edit is None else paid + question.cheapest_edit)


def _claims_are_fixed(question: Question) -> bool:
    return question.action != "reorder" or not question.editable[question.goal_agents].any()


def avoiding(lists: Lists, pairs: Ints, present: Flags) -> Ints:
    """A matching without the pairs, which is stable if any stable matching is without them.

    If the left-optimal matching has a pair, any without it is worse for the left agent, so the right
    agent does better than that pair and its list can be cut there.
    """
    limit = lists.start[1:].copy()
    while True:
        choice = optimal_choice(lists, limit=limit, seats=lists.seats * present)
        met = np.intersect1d(choice[choice != NONE], pairs)
        if not len(met):
            return choice
        np.minimum.at(limit, lists.partner[met], lists.mirror[met])
