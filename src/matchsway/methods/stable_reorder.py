"""Stable by Reorder (Proposition th:ex-ex-reor): a cheapest vertex cover of the blocking pairs."""

from __future__ import annotations

import numpy as np

from matchsway.graphs.cut import UNCUTTABLE, minimum_cut
from matchsway.lists import Ints
from matchsway.methods.orders import partners_raised
from matchsway.question import Plan
from matchsway.search import Search
from matchsway.stability.blocking import blocking, loads


def repair(search: Search, choice: Ints) -> tuple[int, Plan] | None:
    question, lists = search.question, search.question.lists
    pairs = blocking(lists, choice)
    left, right = lists.owner(pairs), lists.partner[pairs]
    # No order helps an agent with a free seat: it wants everyone on its list.
    able = question.editable & (loads(lists, choice) == lists.seats)
    if not (able[left] | able[right]).all():
        return None
    is_left = np.arange(lists.n_agents) < lists.n_left
    weight = np.where(able, question.price, question.price.sum() + 1)
    cost, sink_side = minimum_cut(
        np.where(is_left, -weight, weight), right, left, np.full(len(pairs), UNCUTTABLE), search.check
    )
    cover = np.flatnonzero(sink_side != is_left)
    return cost, Plan(orders=partners_raised(lists, lists.held(choice), cover, pairs), witness=choice)
