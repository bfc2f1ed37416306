"""Swap: exchange two neighbours in one list."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from matchsway.questions.actions.ordering import Ordering
from matchsway.questions.plan import ActionEdits, Replay
from matchsway.support.compiling.jit import kernel
from matchsway.support.integers import Ints


@dataclass(frozen=True)
class Swap(Ordering):
    """Exchange two neighbours in one list. An agent's price is paid for each swap in its list."""

    kind = noun = "swap"

    def rearrange(self, agent: int, ranks: Ints, replay: Replay) -> int:
        super().rearrange(agent, ranks, replay)
        if agent in replay.orders:  # swaps count from the list as an earlier action left it
            ranks = np.argsort(replay.orders[agent]).astype(np.int32)[ranks]
        return _inversions(ranks)

    def lessened(self, change: ActionEdits, subject: int, replay: Replay) -> Iterator[ActionEdits]:
        yield from super().lessened(change, subject, replay)
        order = change.values[subject]
        was_at = np.argsort(replay.order(subject))[order - replay.lists.start[subject]]
        for place in np.flatnonzero(np.diff(was_at) < 0).tolist():  # two neighbours that were swapped
            undone = order.copy()
            undone[[place, place + 1]] = order[[place + 1, place]]
            yield ActionEdits.of({**change.values, subject: undone})


@kernel
def _inversions(ranks: Ints) -> int:
    """The fewest swaps of neighbours that give this order, counted with a Fenwick tree."""
    tree = np.zeros(len(ranks) + 1, dtype=np.int64)
    total = 0
    for placed in range(len(ranks)):
        total += placed
        i = ranks[placed] + 1
        while i > 0:
            total -= tree[i]
            i -= i & -i
        i = ranks[placed] + 1
        while i < len(tree):
            tree[i] += 1
            i += i & -i
    return total
