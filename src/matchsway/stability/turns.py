"""Deferred acceptance where it matters who else is in a group.

People propose in the order of the draw (with no ties, of the alphabet), and a team proposes as one. A right
agent goes through its offers in its own order, and holds each that still fits under all its upper limits.
Offers that a lower limit needs come first. If nobody ranks the left agents, each so takes the best that is
left when their turn comes.

Unlike plain deferred acceptance, this may leave an objection: a team that is put out can free more places
than were needed. Nor need every lower limit be met. The caller sees to both.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.ties import tie_starts
from matchsway.support.integers import NONE, Ints


class _Offer(NamedTuple):
    turn: int  # at its right agent, or its supervisor
    party: int  # the left agent who speaks for it
    pairs: list[int]
    counts: Counter[int]  # by the rows of the limits


def _offers(arrays: Arrays, turn: Ints, seats: Ints) -> dict[int, Iterator[_Offer]]:
    """Each party's, the best first. A team goes by its sum of choice numbers, and ranks as its lowest.

    Among equals it has the ticket of the member who is first in the alphabet. The best of their tickets would
    favour teams, and the worst would punish them.
    """
    roster, lists, ties, _ = arrays
    limits, everything = arrays.limits, np.arange(lists.n_pairs)
    places, entries = lists.partner[everything], lists.mirror[everything]
    turns = np.where(arrays.supervisors.over[places] == NONE, entries, turn).tolist()
    owner, tier = lists.owner(everything).tolist(), tie_starts(lists, ties)[entries].tolist()
    numbers = arrays.pair_choice_numbers().tolist()
    rows = np.where(*limits.touched(everything)[::-1], NONE).tolist()
    bundles, alone = defaultdict[int, list[int]](list), len(limits) + everything
    keys = np.where(limits.bundle == NONE, alone, limits.bundle).tolist()
    for pair in np.flatnonzero((limits.barred == NONE) & (seats[places] > 0)).tolist():
        bundles[keys[pair]].append(pair)
    offers = defaultdict[int, list[tuple[tuple[int, int], _Offer]]](list)
    for key, pairs in bundles.items():
        if key < len(limits) and len(pairs) < limits.least[key]:
            continue  # another rule bars one of them
        pairs.sort(key=lambda pair: str(roster.everyone[owner[pair]]))
        counts = Counter(row for pair in pairs for row in rows[pair] if row != NONE)
        offer = _Offer(turns[max(pairs, key=tier.__getitem__)], owner[pairs[0]], pairs, counts)
        offers[offer.party].append(((sum(numbers[pair] for pair in pairs), pairs[0]), offer))
    return {party: iter([offer for _, offer in sorted(mine)]) for party, mine in offers.items()}


class _HeldOffers:
    """The offers that one supervisor holds, or one right agent that has none."""

    def __init__(self, least: list[int], most: list[int]) -> None:
        self.offers, self._load, self._least, self._most = list[_Offer](), Counter[int](), least, most

    def _takes(self, offer: _Offer) -> bool:
        if any(self._load[row] + count > self._most[row] for row, count in offer.counts.items()):
            return False
        self.offers.append(offer)
        self._load.update(offer.counts)
        return True

    def _needs(self, offer: _Offer) -> bool:
        return any(self._load[row] < self._least[row] for row in offer.counts)

    def consider(self, offer: _Offer) -> list[_Offer]:
        """Returns those that it turns down."""
        if self._takes(offer):
            return []
        offers = sorted([*self.offers, offer])
        self.offers, self._load = [], Counter()
        rest = [each for each in offers if not (self._needs(each) and self._takes(each))]
        return [each for each in rest if not self._takes(each)]


def choice_by_turns(arrays: Arrays, turn: Ints, seats: Ints) -> Ints:
    """With these `seats` per agent. `turn` is the supervisors' order of the pairs."""
    assert arrays.rules is not None
    lists, limits, over = arrays.lists, arrays.limits, arrays.supervisors.over.tolist()
    reserved = ~limits.counts_all & (limits.gate != np.arange(len(limits)))
    least, most = (limits.least * reserved).tolist(), limits.most.tolist()
    offers, places = _offers(arrays, turn, seats), lists.partner.tolist()
    holdings = defaultdict[int, _HeldOffers](lambda: _HeldOffers(least, most))
    first: Any = arrays.rules.draw if arrays.tie_break else [*map(str, arrays.roster.left)]
    waiting = sorted(offers, key=first.__getitem__, reverse=True)
    while waiting:
        if offer := next(offers[waiting.pop()], None):
            b = places[offer.pairs[0]]
            waiting += [each.party for each in holdings[b if over[b] == NONE else over[b]].consider(offer)]
    held = [pair for holding in holdings.values() for offer in holding.offers for pair in offer.pairs]
    return lists.choice(np.array(held, dtype=np.int64))
