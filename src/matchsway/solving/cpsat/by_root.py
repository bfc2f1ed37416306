"""Unique by Swap, one root at a time (see `bounds.roots`).

The solver is slow to find out that some root must be paid for, and quick once it is told which. What
the root costs also limits how far any other entry can move, which makes each model small.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from matchsway.market.lists import rearranged
from matchsway.solving.bounds.roots import roots
from matchsway.solving.cpsat.edited import PlanSubset
from matchsway.solving.cpsat.whole_model import solve_part
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.polynomial.orders import lowered
from matchsway.solving.polynomial.stable_swap import repair
from matchsway.stability.blocking import blocking


def run(search: Search) -> Iterator[None]:
    question, candidates = search.question, roots(search.question)
    if candidates is None:
        return
    if len(blocking(question.lists, question.target)):
        for i, root in enumerate(candidates):
            candidates[i] = root._replace(bound=max(root.bound, _stable_with(search, root.agent)))
            yield
        candidates.sort(key=lambda root: root.bound)
    bounds = [*(root.bound for root in candidates), IMPOSSIBLE]
    search.prove(bounds[0])
    for root, elsewhere in zip(candidates, bounds[1:], strict=True):
        yield
        committed = np.zeros(question.lists.n_agents, dtype=np.int64)
        committed[root.admirers] = root.tolls
        if not solve_part(search, PlanSubset(root.agent, committed, elsewhere)):
            return


def _stable_with(search: Search, root: int) -> int:
    """What it costs to make the target stable with this root. That nobody wants it is the same as that it
    is in no blocking pair when it ranks its partners last and may not be edited."""
    question, lists = search.question, search.question.lists
    source, mine = np.arange(len(lists.partner), dtype=np.int32), lists.entries(root)
    source[mine] = lowered(mine.start, lists.held(question.target)[mine])
    eager, moved = rearranged(lists, source)
    terms = question.only._replace(editable=question.editable & (np.arange(lists.n_agents) != root))
    asked = replace(question, lists=eager, pairs=moved[question.pairs], terms=(terms,))
    answer = repair(Search(asked, None, search.remaining, 0), asked.target)
    return IMPOSSIBLE if answer is None else answer[0]
