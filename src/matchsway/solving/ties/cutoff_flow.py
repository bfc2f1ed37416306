"""Annealing over cutoffs, where a flow makes the best use of all ties at once.

A right agent's cutoff is one of its ties: it may take anyone in that tie or above, and those strictly
above *must* be placed at least as well. Given the cutoffs, placing the most is a matching problem. If it
places all who must be, nobody is envied, and filling the wanted free seats then places no fewer.
"""

from __future__ import annotations

from typing import NamedTuple

from matchsway.market.lists import Lists
from matchsway.solving.engine.cooling import Best
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.records import Record
from matchsway.support.sampling import below, luck

_PENALTY = 1  # for leaving out someone who must be placed, beside the loss of one


class Done(Record):
    visits: int  # of entries, as a measure of the work done


class CutoffFlow(NamedTuple):
    first: Ints  # per entry: the first of its tie, or itself if its agent keeps its order
    stop: Ints
    limit: Ints  # a right agent takes entries before this; a left agent must have one before it
    must: Flags
    choice: Ints
    free: Ints  # seats
    saved: Ints  # `choice` before a move
    via: Ints  # the pair by which a search reached a right agent
    queue: Ints
    sought: Ints  # the right agents that cannot take everyone
    random: Ints
    best: Best  # by the number unplaced
    best_choice: Ints
    done: Done


@lean_kernel
def _seat(lists: Lists, flow: CutoffFlow, a: int, pair: int) -> None:
    if flow.choice[a] != NONE:
        flow.free[lists.partner[flow.choice[a]]] += 1
    flow.choice[a] = pair
    if pair != NONE:
        flow.free[lists.partner[pair]] -= 1


@lean_kernel
def _review(lists: Lists, flow: CutoffFlow, a: int) -> None:
    """Bring a left agent in line with the cutoffs."""
    flow.limit[a], flow.must[a] = lists.start[a + 1], False
    flow.done.visits += lists.start[a + 1] - lists.start[a]
    for pair in range(lists.start[a], lists.start[a + 1]):
        if flow.stop[lists.mirror[pair]] < flow.limit[lists.partner[pair]]:
            flow.limit[a], flow.must[a] = flow.stop[pair], True
            break
    pair = flow.choice[a]
    if pair != NONE and (pair >= flow.limit[a] or lists.mirror[pair] >= flow.limit[lists.partner[pair]]):
        _seat(lists, flow, a, NONE)


@lean_kernel
def _set_cutoff(lists: Lists, flow: CutoffFlow, b: int, limit: int) -> None:
    low, high = min(flow.limit[b], limit), max(flow.limit[b], limit)
    flow.limit[b] = limit
    for entry in range(flow.first[low - 1], high):
        _review(lists, flow, lists.partner[entry])


@lean_kernel
def _place(lists: Lists, flow: CutoffFlow, origin: int) -> bool:
    """By a path to a free seat, or for one who must be placed, to the seat of one who need not."""
    via, queue, at, end, b, out = flow.via, flow.queue, 0, 1, NONE, NONE
    queue[0] = origin
    while at < end and b == NONE:
        a, at = queue[at], at + 1
        flow.done.visits += flow.limit[a] - lists.start[a]
        for pair in range(lists.start[a], flow.limit[a]):
            c = lists.partner[pair]
            if via[c] != NONE or lists.mirror[pair] >= flow.limit[c]:
                continue
            via[c] = pair
            if flow.free[c] > 0:
                b, out = c, NONE
                break
            flow.done.visits += flow.limit[c] - lists.start[c]
            for entry in range(lists.start[c], flow.limit[c]):
                if flow.choice[lists.partner[entry]] == lists.mirror[entry]:
                    queue[end], end = lists.partner[entry], end + 1
                    if flow.must[origin] and not flow.must[lists.partner[entry]]:
                        b, out = c, lists.partner[entry]
            if b != NONE:
                break
    if b == NONE:
        return False  # the marks stay: no later path can get through there
    if out != NONE:
        _seat(lists, flow, out, NONE)
    while b != NONE:
        a = lists.partner[lists.mirror[via[b]]]
        pair, b = via[b], NONE if a == origin else lists.partner[flow.choice[a]]
        _seat(lists, flow, a, pair)
    for a in queue[:at]:
        for pair in range(lists.start[a], flow.limit[a]):
            if via[lists.partner[pair]] == pair:
                via[lists.partner[pair]] = NONE
    return True


@lean_kernel
def _fill(lists: Lists, flow: CutoffFlow, tolerated: float) -> tuple[int, int]:
    """The energy of the best matching, if up to `tolerated`, and how many it wrongs by leaving them out."""
    energy = wronged = 0
    for x in range(len(flow.via)):
        flow.via[x] = NONE
    for must in (True, False):
        for a in range(lists.n_left):
            if flow.choice[a] == NONE and flow.must[a] == must and not _place(lists, flow, a):
                energy, wronged = energy + 1 + _PENALTY * must, wronged + must
                if energy > tolerated:
                    return energy, wronged
    return energy, wronged


@lean_kernel
def wander(lists: Lists, flow: CutoffFlow, steps: int, heat: float) -> None:
    for a in range(lists.n_left):
        _review(lists, flow, a)
    energy, wronged = _fill(lists, flow, 3.0 * lists.n_left)
    for _ in range(steps + 1):
        if wronged == 0 and energy < flow.best.score:
            flow.best.score = energy
            for a in range(lists.n_left):
                flow.best_choice[a] = flow.choice[a]
        b = flow.sought[below(flow.random, len(flow.sought))]
        old, step = flow.limit[b], 1 + below(flow.random, 1 << below(flow.random, 6))
        entry = old - 1 + step if below(flow.random, 2) == 0 else flow.first[old - 1] - step
        limit = flow.stop[min(max(entry, lists.start[b]), lists.start[b + 1] - 1)]
        if limit == old:
            continue
        for a in range(lists.n_left):
            flow.saved[a] = flow.choice[a]
        _set_cutoff(lists, flow, b, limit)
        tolerated = energy + heat * luck(flow.random)
        after = _fill(lists, flow, tolerated)
        if after[0] <= tolerated:
            energy, wronged = after
            continue
        _set_cutoff(lists, flow, b, old)
        for a in range(lists.n_left):
            if flow.choice[a] != flow.saved[a]:
                _seat(lists, flow, a, flow.saved[a])
