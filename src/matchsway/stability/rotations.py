"""Rotations: the cyclic exchanges that lead from the left-optimal to the right-optimal matching."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists
from matchsway.stability.blocking import cutoffs
from matchsway.stability.deferred_acceptance import extremes
from matchsway.support.compiling.jit import kernel
from matchsway.support.integers import NONE, Flags, Ints


class Chain(NamedTuple):
    """Every rotation, in an order in which they can be applied to the matching `first`."""

    first: Ints
    start: Ints  # rotation r is the moves start[r] to start[r + 1] - 1
    leaves: Ints  # the pair that a move ends
    joins: Ints  # the pair that the same left agent forms instead

    @property
    def stable_pairs(self) -> Ints:
        """The pairs that some stable matching has, in ascending order."""
        return np.sort(np.concatenate([self.first[self.first != NONE], self.joins]))


def chain(lists: Lists) -> Chain:
    """Linear in the number of pairs (Gusfield's algorithm, with capacities)."""
    first, last = extremes(lists)
    most = int((last - first).sum())  # each move takes a left agent at least one place down
    start, leaves, joins = (np.zeros(most + 1, dtype=np.int32) for _ in range(3))
    count = _rotate(lists, first.copy(), last, cutoffs(lists, first), lists.held(first), start, leaves, joins)
    return Chain(first, start[: count + 1], leaves[: start[count]], joins[: start[count]])


@kernel
def _rotate(
    lists: Lists, choice: Ints, last: Ints, cutoff: Ints, held: Flags, start: Ints, leaves: Ints, joins: Ints
) -> int:
    """Walk from a left agent to the next right agent that wants it, on to that one's worst partner,
    and so on. A cycle on this walk is a rotation."""
    partner, mirror = lists.partner, lists.mirror
    successor = choice + 1
    path = np.empty(lists.n_left + 1, dtype=np.int32)
    place = np.full(lists.n_left, NONE, dtype=np.int32)
    count = moves = depth = 0
    for origin in range(lists.n_left):
        while depth > 0 or choice[origin] != last[origin]:
            if depth == 0:
                path[0], place[origin], depth = origin, 0, 1
            a = path[depth - 1]
            while mirror[successor[a]] >= cutoff[partner[successor[a]]]:
                successor[a] += 1
            displaced = partner[cutoff[partner[successor[a]]]]
            if place[displaced] == NONE:
                path[depth], place[displaced] = displaced, depth
                depth += 1
                continue
            bottom = int(place[displaced])
            for a in path[bottom:depth]:
                entry, b = successor[a], partner[successor[a]]
                leaves[moves], joins[moves] = choice[a], entry
                moves += 1
                held[mirror[entry]], held[cutoff[b]] = True, False
                while not held[cutoff[b]]:
                    cutoff[b] -= 1
                choice[a], place[a] = entry, NONE
                successor[a] += 1
            depth = bottom
            count += 1
            start[count] = moves
    return count
