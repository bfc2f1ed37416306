"""Strongly connected components (Tarjan, 1972), in time linear in the arcs."""

from __future__ import annotations

import numpy as np

from matchsway.support.integers import NONE, Ints, stable_order, starts


def strong_components(n: int, tails: Ints, heads: Ints) -> Ints:
    """Per node: a number that it shares with just those nodes that lie on a cycle with it.

    >>> strong_components(4, np.array([0, 1, 1, 3]), np.array([1, 0, 2, 2])).tolist()
    [0, 0, 2, 3]
    """
    start, to = starts(np.bincount(tails, minlength=n)).tolist(), heads[stable_order(tails)].tolist()
    next_arc, component = start[:-1], [NONE] * n
    seen_at, reaches = [NONE] * n, [0] * n  # the earliest open node that it is known to reach
    still_open, clock = list[int](), 0
    for root in range(n):
        path = [root] if seen_at[root] == NONE else []
        while path:
            x = path[-1]
            if seen_at[x] == NONE:
                seen_at[x] = reaches[x] = clock = clock + 1
                still_open.append(x)
            if next_arc[x] == start[x + 1]:
                path.pop()
                while reaches[x] == seen_at[x] and component[x] == NONE:
                    component[still_open.pop()] = x
            elif seen_at[y := to[next_arc[x]]] == NONE:
                path.append(y)  # this arc is looked at again on the way back
            else:
                if component[y] == NONE:
                    reaches[x] = min(reaches[x], reaches[y])
                next_arc[x] += 1
    return np.array(component, dtype=np.int64)
