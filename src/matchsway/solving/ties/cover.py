"""Stable by Tiebreak, a vertex cover: in each blocking pair, someone indifferent puts its partners first."""

from __future__ import annotations

import numpy as np

from matchsway.market.ties import tie_starts
from matchsway.questions.actions import Tiebreak
from matchsway.questions.plan import ActionEdits, Plan
from matchsway.solving.engine.search import Search
from matchsway.solving.ties.rebroken import broken, orders_in, tie_terms
from matchsway.stability.blocking import blocking, cutoffs, loads, tied_blocking
from matchsway.support.graphs.cut import UNCUTTABLE, minimum_cut
from matchsway.support.integers import Ints


def repair(search: Search, choice: Ints) -> tuple[int, Plan] | None:
    """The cheapest tie-breaks that make a matching stable; if all are free, the fewest."""
    question = search.question
    lists = question.lists.with_seats(question.lists.seats * ~question.absent)
    _, editable, price = tie_terms(question)
    pairs = blocking(lists, choice)
    first = tie_starts(lists, question.ties)
    cutoff = cutoffs(lists, choice)
    entries = np.stack([pairs, lists.mirror[pairs]])
    ends = lists.owner(entries)
    able = (editable & (loads(lists, choice) == lists.seats))[ends]
    able[able] = first[entries[able]] == first[cutoff[ends[able]]]
    if not able.any(axis=0).all():
        return None
    cover = np.zeros(lists.n_agents, dtype=np.bool_)
    cover[ends[able & ~able[::-1]]] = True
    left, right = ends[:, ~cover[ends].any(axis=0)]
    weight = price if price[editable].any() else np.ones_like(price)
    is_left = np.arange(len(cover)) < lists.n_left
    _, sink_side = minimum_cut(
        np.where(is_left, -weight, weight), right, left, np.full(len(left), UNCUTTABLE), search.check
    )
    cover[left] |= ~sink_side[left]
    cover[right] |= sink_side[right]
    orders = orders_in(question, broken(question, cover, ~lists.held(choice)))
    return int(price[list(orders)].sum()), Plan({Tiebreak.kind: ActionEdits.of(orders)}, choice)


def run(search: Search) -> None:
    question = search.question
    for pair in tied_blocking(question.lists, question.ties, question.target, "weak")[:1]:
        a, b = map(question.roster.label, question.lists.partner[[question.lists.mirror[pair], pair]])
        search.reason = f"{a} and {b} would both rather be together, which no tie-break changes"
    search.settle(repair(search, question.target))
