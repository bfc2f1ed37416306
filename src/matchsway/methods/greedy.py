"""A first answer for a target matching by Delete or Add: remove obstacles until none is left."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from matchsway.lists import Flags, Ints
from matchsway.question import Aim, Plan, Question
from matchsway.search import Search
from matchsway.stability.blocking import blocking, restricted
from matchsway.stability.deferred_acceptance import extremes
from matchsway.verify import attempt


def steps(search: Search, lane: int) -> Iterator[None]:
    question, lists = search.question, search.question.lists
    if question.action == "delete":  # with one side gone, nothing can block
        for left in (True, False):
            _offer_if_met(search, np.intersect1d(lists.side(left), np.flatnonzero(question.editable)))
    taken = np.zeros(lists.n_agents, dtype=np.bool_)
    while question.price[taken].sum() <= search.ceiling:
        blamed = _blamed(question, question.absent == taken)
        if blamed is None:
            search.offer(Plan(np.flatnonzero(taken)))
            return
        merit = np.bincount(blamed, minlength=lists.n_agents) * (question.editable & ~taken) / question.price
        if not merit.any():
            return
        # Taking a growing share at once keeps the number of rounds small.
        best = np.argsort(-merit, kind="stable")[: 1 + taken.sum() // 16]
        taken[best[merit[best] > 0]] = True
        yield


def _offer_if_met(search: Search, agents: Ints) -> None:
    if outcome := attempt(search.question, Plan(agents.astype(np.int64))):
        search.accept(outcome)


def _blamed(question: Question, present: Flags) -> Ints | None:
    """Agents whose edit might help, once for each obstacle; None if the goal holds."""
    lists = question.lists
    pairs = blocking(lists, question.target, present)
    if not len(pairs) and question.aim == Aim.UNIQUE:
        choice = restricted(lists, question.target, present)
        pairs = np.concatenate([other[other != choice] for other in extremes(lists, lists.seats * present)])
    if not len(pairs):
        return None
    agents = np.concatenate([lists.owner(pairs), lists.partner[pairs]])
    if question.action == "delete":
        return agents
    listed = np.isin(lists.owner(slice(None)), agents)
    partners: Ints = lists.partner[listed & lists.held(question.target)]
    missing = partners[~present[partners]]
    return missing if len(missing) else lists.partner[listed]
