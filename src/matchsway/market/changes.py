"""Who gains and who loses between two matchings, by the lists as given."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.support.integers import NONE, Ints


def worse_off(arrays: Arrays, before: Ints, after: Ints) -> Ints:
    """The left agents who lose their place, then those who get one that they like less."""
    agents = np.flatnonzero(before != after)
    agents = agents[arrays.choice_numbers(after, agents) > arrays.choice_numbers(before, agents)]
    return agents[np.argsort(after[agents] != NONE, kind="stable")]


def changes(arrays: Arrays, before: Ints, after: Ints, losses_first: bool = False) -> Iterator[str]:
    lists, label = arrays.lists, arrays.roster.label
    was, now = map(arrays.choice_numbers, (before, after))
    agents = np.flatnonzero(before != after)
    if losses_first:
        agents = agents[
            np.argsort(np.select([after == NONE, now > was, now < was], [0, 1, 2], 3)[agents], kind="stable")
        ]
    for a in agents.tolist():
        old, new = (label(lists.partner[choice[a]]) for choice in (before, after))
        if before[a] == NONE:
            yield f"{label(a)} gains {new}"
        elif after[a] == NONE:
            yield f"{label(a)} loses {old}"
        elif was[a] == now[a]:
            yield f"{label(a)} moves from {old} to {new}, an equal choice"
        else:
            yield f"{label(a)} moves {'up' if now[a] < was[a] else 'down'} from {old} to {new}"
