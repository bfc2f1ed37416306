"""First answers for a revision. Each keeps the rules and has no objection."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import Lists, rearranged, relocate
from matchsway.market.ties import tie_starts
from matchsway.solving.engine.allowance import Affords
from matchsway.solving.revising.disturbance import Published
from matchsway.solving.rules.first_allocations import by_proposals, supervisors_turns
from matchsway.solving.rules.settling import settled
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.stability.weighted import lightest_stable
from matchsway.support.integers import NONE, Ints


def nearest_stable(lists: Lists, published: Ints, numbers: Ints) -> Ints:
    """The stable matching that keeps the most `published` pairs, and then has the least sum of `numbers`."""
    weights = numbers.astype(np.int64)
    weights[published[published != NONE]] -= int(numbers.max(initial=0)) * lists.n_left + 1
    return lightest_stable(lists, weights)


def _favouring(arrays: Arrays, published: Published, promised: bool, needy_first: bool) -> Ints:
    """All entries, with the published pairs first in their ties, or if `promised` first for their places.

    With `needy_first`, a place puts those who have none to keep before their equals, for they cost no move.
    """
    lists, entries = arrays.lists, np.arange(len(arrays.lists.partner))
    own, of_places = lists.held(published.pair), entries >= lists.n_pairs
    settled_elsewhere = np.zeros(len(entries), dtype=np.bool_)
    settled_elsewhere[of_places] = (published.pair != NONE)[lists.partner[of_places]] & needy_first
    keys = settled_elsewhere, ~own, tie_starts(lists, arrays.ties), ~(own & of_places & promised)
    return np.lexsort((*keys, lists.sorted_owner(entries)))


def plain_ways(arrays: Arrays, published: Published, promised: bool, affords: Affords) -> Iterator[Ints]:
    """The first follows the tie rule throughout. The market has its promises."""
    assert arrays.rules is not None
    for needy_first in (False, True) if arrays.ties else (False,):
        source = _favouring(arrays, published, promised, needy_first)
        lists, moved = rearranged(arrays.lists, source)
        if arrays.rules.kinds:
            turn = supervisors_turns(arrays)
            if promised:  # the published people come first, and keep their order among themselves
                turn = turn + ~arrays.lists.held(published.pair)[: lists.n_pairs] * (
                    int(turn.max(initial=0)) + 1
                )
            found = by_proposals(arrays._replace(lists=lists, ties=None), turn[source[: lists.n_pairs]])
            if (choice := settled(arrays, relocate(found, source), affords)) is not None:
                yield choice
        elif promised:  # the places' own best has the fewest moves up
            yield from (relocate(optimal_choice(lists, left), source) for left in (True, False))
        else:
            numbers = arrays.pair_choice_numbers()[source[: lists.n_pairs]]
            yield relocate(nearest_stable(lists, relocate(published.pair, moved), numbers), source)
    if (choice := settled(arrays, published.pair, affords)) is not None:
        yield choice
