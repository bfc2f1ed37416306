"""Unique by Swap, one root at a time (see `bounds.roots`).

The solver is slow to find out that some root must be paid for, and quick once it is told which. What
the root costs also limits how far any other entry can move, which makes each model small.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from matchsway.solving.bounds.roots import roots
from matchsway.solving.cpsat import solve_part
from matchsway.solving.cpsat.edited import Part
from matchsway.solving.search import IMPOSSIBLE, Search


def steps(search: Search, copy: int) -> Iterator[None]:
    candidates = roots(search.question)
    if candidates is None:
        return
    bounds = [*(root.bound for root in candidates), IMPOSSIBLE]
    search.prove(bounds[0])
    for root, elsewhere in zip(candidates, bounds[1:], strict=True):
        yield
        committed = np.zeros(search.question.lists.n_agents, dtype=np.int64)
        committed[root.admirers] = root.tolls
        if not solve_part(search, Part(root.agent, committed, elsewhere)):
            return
