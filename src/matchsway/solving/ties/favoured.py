"""Break the free ties in the goal's favour, and ask the other actions' polynomial methods.

For Stable, partners first among equals leaves the fewest wishes, whoever stays and whatever is cut, so the
other actions' bounds carry over; for Unstable, partners last leaves the most. Only swaps can gain from the
order of the rest. For Stable by Swap that is still one minimum cut, with no arcs between tied entries.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from matchsway.market.lists import rearranged, relocate
from matchsway.market.ties import tie_stops
from matchsway.questions.actions import Swap
from matchsway.questions.plan import ActionEdits, Plan
from matchsway.questions.question import Question
from matchsway.questions.setting import EXCLUDING, INCLUDING, TALLIED, Aim
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.first_answers.first_look import witness_as_it_is
from matchsway.solving.polynomial import stable_swap
from matchsway.solving.ties.rebroken import Rebroken, broken, free_agents, orders_in, other_terms, tie_terms
from matchsway.stability.blocking import cutoffs, loads
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.stability.promotion import promoted
from matchsway.support.integers import Flags, Ints, spans


def favouring(question: Question, agents: Flags, choice: Ints | None = None) -> Ints:
    """A tie-break of these agents that helps the goal, and keeps a matching `choice` stable."""
    lists = question.lists
    if choice is None and question.aim in TALLIED:
        return promoted(lists.with_seats(lists.seats * question.present), question.ties, agents)
    key = np.zeros(len(lists.partner), dtype=np.int32)
    if choice is not None:
        key[lists.held(choice)] = -1
    key[question.pairs] = key[lists.mirror[question.pairs]] = (
        1 if question.aim in (*EXCLUDING, Aim.UNSTABLE) else -2
    )
    if question.aim in INCLUDING:  # whoever is claimed prefers its equals to the claimant
        worst_pin = cutoffs(lists.with_seats(loads(lists, question.target)), question.target)
        claims = lists.mirror[spans(lists.start[:-1], worst_pin)]
        key[claims[key[claims] == 0]] = 1
    return broken(question, agents, key)


def stable_near(question: Question, choice: Ints | None) -> Ints:
    """The left-optimal matching under the tie-break that favours a matching, or with none the goal.

    If nobody has justified envy in that matching, this one is no worse for any left agent.
    """
    source = favouring(question, tie_terms(question).editable, choice)
    return relocate(optimal_choice(rearranged(question.lists, source)[0]), source)


def carries_over(question: Question) -> int:
    """The cost up to which a bound under the favouring tie-break holds under every other."""
    if not tie_terms(question).editable.any():
        return IMPOSSIBLE
    if (
        question.aim not in (Aim.STABLE, Aim.UNSTABLE)
        or (free_agents(question) != tie_terms(question).editable).any()
    ):
        return 0
    swaps = (terms.cheapest for terms in other_terms(question) if isinstance(terms.action, Swap))
    return next(swaps, None) or IMPOSSIBLE


def run(search: Search) -> None:
    question, free = search.question, free_agents(search.question)
    source = favouring(question, free)
    if len(question.terms) == 1:
        lists, moved = rearranged(question.lists, source)
        witness = witness_as_it_is(replace(question, lists=lists, pairs=moved[question.pairs]))
        witness = None if witness is None else relocate(witness, source)
        search.consider(Plan({question.kinds: ActionEdits.of(orders_in(question, source))}, witness))
        if question.spend is None and carries_over(question) and not search.settled:
            search.prove(search.ceiling + 1)
        return
    rest = Rebroken(search, source, carries_over(question))
    if question.aim == Aim.STABLE and rest.question.by(Swap) and (free == tie_terms(question).editable).all():
        lists = rest.question.lists
        apart = np.where(
            lists.per_entry(free), tie_stops(lists, rest.question.ties), np.arange(1, len(source) + 1)
        )
        answer = stable_swap.repair(rest, rest.question.target, apart)
        search.settle(answer and (answer[0], rest.lifted(answer[1])))
    else:
        rest.quickly()
