"""Does the goal hold already? If not, it takes at least one edit. True of every action and mix."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from matchsway.market.lists import Lists
from matchsway.questions.question import Question
from matchsway.questions.setting import EXCLUDING, INCLUDING, Aim
from matchsway.questions.verify import attempt
from matchsway.solving.bounds.conflicts import goal_conflicts
from matchsway.solving.bounds.first_bounds import prove_first_bounds
from matchsway.solving.engine.catalogue import PAPER_ACTIONS
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.support.integers import NONE, Flags, Ints, spans


def witness_as_it_is(question: Question) -> Ints | None:
    """A matching that is stable and meets the goal if any does. None if the goal asks for none."""
    lists = question.lists
    if question.aim in INCLUDING:
        return goal_conflicts(question).choice
    if question.aim in (*EXCLUDING, Aim.SEVERAL):
        return avoiding(lists, pairs_to_avoid(lists, question.included, question.excluded), question.present)
    return optimal_choice(lists, seats=lists.seats * question.present) if question.aim == Aim.PLACED else None


def run(search: Search) -> None:
    question = search.question
    witness = search.once(goal_conflicts).choice if question.aim in INCLUDING else witness_as_it_is(question)
    paid, required = question.required
    if outcome := attempt(question, replace(required, witness=witness)):
        search.prove(paid)
        search.accept(outcome)
    else:
        search.prove(IMPOSSIBLE if question.cheapest_edit is None else paid + question.cheapest_edit)
        if question.by(*PAPER_ACTIONS):
            search.check()
            prove_first_bounds(search)


def pairs_to_avoid(lists: Lists, included: Ints, excluded: Ints) -> Ints:
    """The left agent of an included pair must not do better than that."""
    return np.append(excluded, spans(lists.start[lists.owner(included)], included))


def avoiding(lists: Lists, pairs: Ints, present: Flags) -> Ints:
    """A matching without the pairs. If any stable matching is without them, it is the left-optimal of those.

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
