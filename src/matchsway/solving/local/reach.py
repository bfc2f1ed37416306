"""How many edits it takes at least to end the conflicts of a live market (see `bounds.conflicts`).

An edit ends at most one conflict on each side, unless it takes out or puts in the seats of a large right
agent, or withdraws a claim on one. Then it reaches as far as that agent has seats.
"""

from __future__ import annotations

import numpy as np

from matchsway.market.lists import Lists
from matchsway.questions.actions import Forbid, Swap
from matchsway.questions.question import Question
from matchsway.solving.local.edits import ADD, DELETE, Edits
from matchsway.solving.local.market import CLAIM, Live
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import Ints

_COUNTLESS = 2**31  # edits; more could overflow when priced


def reach_of(question: Question, live: Live, edits: Edits) -> Ints:
    """At k: the most conflicts on one side that k far-reaching edits can end."""
    lists = question.lists
    if question.by(Forbid, Swap):
        claims = lists.n_pairs + np.flatnonzero(live.marks[lists.n_pairs :] & CLAIM)
        claims = claims[live.seats[lists.partner[claims]] == 0]  # the others are the case's own
        seats = lists.seats[lists.owner(claims)]
    else:
        seats = lists.seats[edits.price > 0]
    return np.append(0, np.cumsum(np.sort(seats[seats > 1])[::-1], dtype=np.int64))


@lean_kernel
def conflicts_by_side(lists: Lists, live: Live) -> tuple[int, int]:
    left = right = 0
    for i in range(1, live.in_conflict.items[0] + 1):
        x = live.in_conflict.items[i]
        if x < lists.n_left:
            left += live.conflicts[x]
        else:
            right += live.conflicts[x]
    return left, right


@lean_kernel
def _to_end(reach: Ints, conflicts: int) -> int:
    k = 0
    while k < len(reach) - 1 and reach[k] < conflicts:
        k += 1
    return int(min(k + max(conflicts - reach[k], 0), _COUNTLESS))


@lean_kernel
def edits_needed(lists: Lists, live: Live, reach: Ints, action: int, spare: int) -> int:
    """`spare` is a number of seats that left agents in conflict are taken to get for nothing."""
    left, right = conflicts_by_side(lists, live)
    if action == DELETE:
        return left + _to_end(reach, right)
    if action == ADD:
        return _to_end(reach, left) + min(right, _COUNTLESS)
    return _to_end(reach, max(left - spare, right))
