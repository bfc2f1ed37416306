"""New orders for lists."""

from __future__ import annotations

import numpy as np

from matchsway.lists import Flags, Ints, Lists


def lowered(first: int, low: Flags) -> Ints:
    """A list's entries, numbered from `first`, with the `low` ones moved behind the rest."""
    return (np.concatenate([np.flatnonzero(~low), np.flatnonzero(low)]) + first).astype(np.int32)


def partners_raised(lists: Lists, held: Flags, agents: Ints, pairs: Ints) -> dict[int, Ints]:
    """Each of `agents` moves its partners just above everyone it forms one of `pairs` with."""
    highest = lists.start[1:].copy()
    for entries in (pairs, lists.mirror[pairs]):
        np.minimum.at(highest, lists.owner(entries), entries)
    orders = {}
    for agent in agents.tolist():
        first, stop = lists.start[agent : agent + 2]
        if highest[agent] < stop:
            low = ~held[first:stop]
            low[: highest[agent] - first] = False
            orders[agent] = lowered(first, low)
    return orders
