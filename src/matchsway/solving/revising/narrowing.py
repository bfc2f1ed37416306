"""The part of a market that can still change, once it is known who may have a promise broken.

Everyone else keeps their place or moves up. So the rest of their list can be cut, and those who have nothing
better that is open leave the market with their seats. Nobody could have objected to them.
"""

from __future__ import annotations

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import rearranged, relocate
from matchsway.market.ties import tie_starts
from matchsway.questions.setting import Tally
from matchsway.solving.revising.disturbance import Published
from matchsway.stability.blocking import loads
from matchsway.support.integers import NONE, Flags, Ints


def _better(arrays: Arrays, published: Published) -> Flags:
    """Per pair: it has seats, and is strictly better than its left agent's published one."""
    lists, pairs = arrays.lists, np.arange(arrays.lists.n_pairs)
    own, first = published.pair[lists.owner(pairs)], tie_starts(lists, arrays.ties)
    better: Flags = (own != NONE) & (first[pairs] < first[own]) & (lists.seats[lists.partner[pairs]] > 0)
    return better


def _at_their_best(arrays: Arrays, published: Published) -> Flags:
    flags: Flags = published.pair != NONE
    flags[arrays.lists.owner(np.flatnonzero(_better(arrays, published)))] = False
    return flags


def crowded_out(arrays: Arrays, published: Published) -> tuple[int, Flags]:
    """How many promises must be broken where a place has shrunk below those who have nothing better.

    If no more than that are broken, they are among the left agents that are returned.
    """
    lists, stuck = arrays.lists, _at_their_best(arrays, published)
    excess = np.maximum(loads(lists, np.where(stuck, published.pair, NONE)) - lists.seats, 0)
    return int(excess.sum()), stuck & (excess[relocate(published.pair, lists.partner)] > 0)


class Narrowed:
    def __init__(self, whole: Arrays, published: Published, breakable: Flags) -> None:
        assert whole.rules is not None
        lists = whole.lists
        pairs = np.arange(whole.lists.n_pairs)
        safe = (published.pair != NONE) & ~breakable
        owner, self._stays = lists.owner(pairs), safe & _at_their_best(whole, published)
        self._fixed, self._whole = np.where(self._stays, published.pair, NONE), lists
        useful = ~safe[owner] | _better(whole, published) | (pairs == published.pair[owner])
        self._pairs = pairs[useful & ~self._stays[owner] & (lists.seats[lists.partner[pairs]] > 0)]
        source = np.concatenate([self._pairs, np.sort(lists.mirror[self._pairs])])
        taken = loads(lists, self._fixed)
        cut = whole.relisted(rearranged(lists, source)[0].with_seats(lists.seats - taken), source)
        gone = np.append(self._stays, np.zeros(lists.n_agents - lists.n_left, dtype=np.bool_))
        rules = whole.rules.beside(self._stays, relocate(self._fixed, lists.partner))
        self.arrays = cut._replace(rules=rules).without(gone)

    def tally(self, tally: Tally) -> Tally:
        """Those who stay lose nothing at any level."""
        return Tally(tally.pair[self._pairs], tally.single[~self._stays])

    def inward(self, choice: Ints) -> Ints:
        mine = choice[~self._stays]
        return np.where(mine == NONE, NONE, np.searchsorted(self._pairs, mine)).astype(np.int32)

    def outward(self, choice: Ints) -> Ints:
        whole = self._fixed.copy()
        whole[~self._stays] = relocate(choice, self._pairs)
        return whole
