"""A target matching by Delete or Add, on a model that grows by what its solutions get wrong.

Leaving out a pair that is not in the target leaves out only the demand that it does not block. Rotations are
forbidden only among *watched* agents, whose lists are kept whole, so each is one of the whole market too.
Every model is thus a relaxation, and the first solution that holds in the whole market is cheapest.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from matchsway.market.lists import Lists, rearranged
from matchsway.questions.actions import Delete
from matchsway.questions.goals import Stable, Unique
from matchsway.questions.plan import Plan
from matchsway.questions.question import Question
from matchsway.questions.verify import replayed
from matchsway.solving.cpsat.edited import PlanSubset
from matchsway.solving.cpsat.whole_model import solve_part
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.engine.subsearch import Subsearch
from matchsway.stability.blocking import blocking, restricted
from matchsway.stability.deferred_acceptance import extremes
from matchsway.support.integers import Flags, Ints

_EACH = 8  # new blocking pairs per agent and round


class _UniqueIfWatched(Stable):
    """Modelled as Unique. It is verified as Stable only, since the other agents may well form rotations."""

    kind, aim = Unique.kind, Unique.aim


class _Relaxed(Subsearch):
    def __init__(self, whole: Search, kept: Flags, watched: Flags) -> None:
        question, lists = whole.question, whole.question.lists
        left, right = lists.owner(slice(lists.n_pairs)), lists.partner[: lists.n_pairs]
        near = watched[left] | watched[right]
        involved = _with_partners(question, kept | near)
        pairs = np.flatnonzero(kept | near | involved)
        fewer, moved = rearranged(lists, np.append(pairs, np.sort(lists.mirror[pairs])))
        # A free seat can end a rotation, but never a blocking pair.
        useful = kept | near | (_with_partners(question, near) if question.by(Delete) else involved)
        terms = (question.only._replace(editable=question.editable & _agents_of(lists, useful)),)
        target = np.flatnonzero(involved)
        goal = _UniqueIfWatched({}) if watched.any() else Stable({})
        relaxed = replace(question, lists=fewer, ties=None, pairs=moved[target], terms=terms)
        super().__init__(whole, replace(relaxed, goal=goal, aim=goal.aim), 0, IMPOSSIBLE)

    def hand_on(self, plan: Plan) -> None:
        self.whole.consider(plan)


def run(search: Search) -> Iterator[None]:
    question, lists = search.question, search.question.lists
    kept = np.zeros(lists.n_pairs, dtype=np.bool_)
    watched = np.zeros(lists.n_agents, dtype=np.bool_)
    plan = Plan()
    while True:
        present = replayed(question, plan)[0].present
        if len(pairs := blocking(lists, question.target, present)):
            kept[_first_of_each(lists, pairs)] = True
        elif question.aim == Unique.aim:
            watched[_unsettled(question, present)] = True
        relaxed = _Relaxed(search, kept, watched)
        with relaxed.in_this_thread():
            solve_part(relaxed, PlanSubset(watched=watched, linear=True))
        yield
        if not relaxed.settled or relaxed.best is None:
            return
        plan = relaxed.best.plan


def _agents_of(lists: Lists, pairs: Flags) -> Flags:
    agents = np.zeros(lists.n_agents, dtype=np.bool_)
    agents[lists.owner(np.flatnonzero(pairs))] = agents[lists.partner[np.flatnonzero(pairs)]] = True
    return agents


def _with_partners(question: Question, pairs: Flags) -> Flags:
    """The target pairs of the agents of these pairs."""
    lists, target, agents = question.lists, question.pairs, _agents_of(question.lists, pairs)
    flags = np.zeros_like(pairs)
    flags[target] = agents[lists.owner(target)] | agents[lists.partner[target]]
    return flags


def _first_of_each(lists: Lists, pairs: Ints) -> Ints:
    """The first few of each agent, in its own order."""
    entries = np.append(pairs, np.sort(lists.mirror[pairs]))
    place = np.arange(len(entries)) - np.searchsorted(entries, lists.start)[lists.sorted_owner(entries)]
    first: Ints = np.minimum(entries, lists.mirror[entries])[place < _EACH]
    return first


def _unsettled(question: Question, present: Flags) -> Ints:
    """The agents who have worse partners in some stable matching. Among them, successors go round."""
    lists = question.lists
    choice = restricted(lists, question.target, present)
    best, worst = extremes(lists, lists.seats * present)
    return np.append(np.flatnonzero(worst != choice), lists.partner[best[best != choice]])
