"""New orders for lists."""

from __future__ import annotations

import numpy as np

from matchsway.market.lists import Lists
from matchsway.stability.blocking import cutoffs
from matchsway.support.integers import Flags, Ints


def lowered(first: int, low: Flags) -> Ints:
    """A list's entries, numbered from `first`, with the `low` ones moved behind the rest."""
    return (np.concatenate([np.flatnonzero(~low), np.flatnonzero(low)]) + first).astype(np.int32)


def partners_raised(lists: Lists, choice: Ints, agents: Ints) -> dict[int, Ints]:
    """Each of `agents` moves its partners just above everyone it forms a blocking pair with."""
    held, cutoff, orders = lists.held(choice), cutoffs(lists, choice), {}
    for agent in agents.tolist():
        first, stop = lists.start[agent : agent + 2]
        wanted, low = slice(first, cutoff[agent]), ~held[first:stop]
        blocks = (lists.mirror[wanted] < cutoff[lists.partner[wanted]]) & ~held[wanted]
        if blocks.any():
            low[: blocks.argmax()] = False
            orders[agent] = lowered(first, low)
    return orders
