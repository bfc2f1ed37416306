"""The pairs that a matching with no objection could have.

Say that a left agent *insists* on a right agent if it has no other as good left. If as many insist on x as it
has seats, and x strictly prefers them all to Ana, then Ana cannot have x: one of them would object. Striking
her out there may leave her insisting elsewhere. Without ties this is deferred acceptance.
"""

from __future__ import annotations

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import Lists
from matchsway.market.ties import opinionated, tie_starts, tie_stops
from matchsway.support.compiling.jit import kernel
from matchsway.support.integers import NONE, Flags, Ints


def any_opinion(arrays: Arrays) -> bool:
    """Whether anyone's ranking of the left agents can matter."""
    _, lists, ties, rules = arrays
    crowded = lists.seats < lists.lengths
    if rules is not None:
        if rules.supervisors.has_opinions:
            return True
        crowded |= (rules.supervisors.over != NONE) | arrays.limits.weighs_people  # another limit may bind
    return bool((opinionated(lists, ties) & (lists.seats > 0) & crowded)[lists.n_left :].any())


def contenders(arrays: Arrays) -> Ints:
    _, lists, ties, rules = arrays
    limit = np.where(lists.seats > 0, lists.start[1:], lists.start[:-1])
    # Someone who insists cannot object if a rule holds them elsewhere, or a promise protects their rival.
    can_object = rules is None or (arrays.limits.suits_proposals and rules.promised is None)
    open_ = np.ones(lists.n_pairs, dtype=np.bool_) if rules is None else arrays.limits.barred == NONE
    if can_object and any_opinion(arrays):
        _strike(lists, tie_starts(lists, ties), tie_stops(lists, ties), open_, limit)
    pairs = slice(lists.n_pairs)
    kept = open_ & (lists.mirror[pairs] < limit[lists.partner[pairs]])
    return np.flatnonzero(kept & (lists.seats[lists.owner(pairs)] > 0))


@kernel
def _strike(lists: Lists, first: Ints, stop: Ints, open_: Flags, limit: Ints) -> None:
    """Lower each right agent's `limit`, at and past which its entries are struck out."""
    head, insists = lists.start.copy(), np.zeros(len(lists.partner), dtype=np.bool_)
    insisting = np.zeros(len(lists.seats), dtype=np.int64)
    in_tie = np.zeros(len(lists.partner), dtype=np.int32)  # at its first entry: how many of it insist
    waiting = [a for a in range(lists.n_left) if lists.seats[a] > 0]
    while waiting:
        a, only, options = waiting.pop(), NONE, 0
        while options == 0 and head[a] < lists.start[a + 1]:
            for pair in range(head[a], stop[head[a]]):
                if open_[pair] and lists.mirror[pair] < limit[lists.partner[pair]]:
                    only, options = pair, options + 1
            head[a] = head[a] if options else stop[head[a]]
        if options != 1 or insists[only]:
            continue
        b, insists[only] = lists.partner[only], True
        insisting[b] += 1
        in_tie[first[lists.mirror[only]]] += 1
        while insisting[b] - in_tie[first[limit[b] - 1]] >= lists.seats[b]:
            last_tie = first[limit[b] - 1]
            for entry in range(last_tie, limit[b]):
                if lists.seats[lists.partner[entry]] > 0:
                    waiting.append(int(lists.partner[entry]))
            insisting[b], limit[b] = insisting[b] - in_tie[last_tie], last_tie
