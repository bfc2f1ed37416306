"""Annealing over tie-breaks: exchange two tied entries, on a market that is kept stable as it changes."""

from __future__ import annotations

from typing import NamedTuple

from matchsway.market.lists import Lists
from matchsway.solving.engine.cooling import Best
from matchsway.solving.incremental.live import CLAIM, DEAD, HELD, Live, enter, leave
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import NONE, Ints
from matchsway.support.sampling import any_in, below, luck, size


class TieWalk(NamedTuple):
    first: Ints  # per position: the first of its tie, or itself if its agent keeps its order
    stop: Ints
    agents: Ints  # the left agents with a list
    random: Ints
    best: Best  # by energy
    best_choice: Ints


@lean_kernel
def _energy(live: Live) -> int:
    return live.total.conflicts - live.total.worth


@lean_kernel
def _exchange(lists: Lists, live: Live, one: int, other: int, shifts: bool) -> None:
    """Two positions of one list. The left agents concerned leave meanwhile, if that `shifts` anyone."""
    x, y = int(lists.partner[live.order[one]]), int(lists.partner[live.order[other]])
    if x >= lists.n_left:
        x = y = int(lists.partner[lists.mirror[live.order[one]]])
    for a in (x, y) if shifts else (NONE, NONE):
        if a != NONE:
            leave(lists, live, a)
    live.order[one], live.order[other] = live.order[other], live.order[one]
    live.place[live.order[one]], live.place[live.order[other]] = one, other
    if shifts:
        enter(lists, live, x)
        if y != x:
            enter(lists, live, y)


@lean_kernel
def _someone(lists: Lists, live: Live, walk: TieWalk) -> int:
    """A left agent; often one who holds a seat that another wants."""
    random = walk.random
    a = int(walk.agents[below(random, len(walk.agents))])
    if size(live.in_conflict) and below(random, 2) == 0:
        a = any_in(random, live.in_conflict)
        if a >= lists.n_left:
            return int(
                lists.partner[live.order[lists.start[a] + below(random, live.cutoff[a] - lists.start[a])]]
            )
    while below(random, 2) == 0 and live.cutoff[a] > lists.start[a]:
        b = lists.partner[live.order[lists.start[a] + below(random, live.cutoff[a] - lists.start[a])]]
        if live.free[b] or live.seats[b] == 0:
            break
        a = int(lists.partner[live.order[_holder(live, lists.start[b], live.cutoff[b], random)]])
    return a


@lean_kernel
def _holder(live: Live, first: int, last: int, random: Ints) -> int:
    """A held position from `first` to `last`, which is held."""
    position = first + below(random, last + 1 - first)
    while not live.marks[live.order[position]] & HELD:
        position += 1
    return position


@lean_kernel
def _propose(lists: Lists, live: Live, walk: TieWalk) -> tuple[int, int]:
    """A held position, and one behind it in the same tie whose agent would come; or NONE."""
    a, random = _someone(lists, live, walk), walk.random
    at, top = live.cutoff[a], lists.start[a]
    if live.seats[a] == 0 or live.absent[a]:
        return NONE, NONE
    if live.free[a] == 0 and walk.stop[at] > at + 1 and (at == top or below(random, 4) > 0):
        for _ in range(4):
            other = at + 1 + below(random, walk.stop[at] - at - 1)
            if live.place[lists.mirror[live.order[other]]] < live.cutoff[lists.partner[live.order[other]]]:
                break
        return int(at), int(other)
    if at > top:
        theirs = lists.mirror[live.order[top + below(random, at - top)]]
        b, other = lists.partner[lists.mirror[theirs]], live.place[theirs]
        if live.free[b] == 0 and live.seats[b] > 0 and walk.first[other] <= live.cutoff[b] < other:
            return _holder(live, walk.first[other], live.cutoff[b], random), int(other)
    return NONE, NONE


@lean_kernel
def _shuffle(lists: Lists, live: Live, walk: TieWalk) -> None:
    """Two tied entries on the same side of their agent's cutoff. That matters only after later moves."""
    one = below(walk.random, len(live.order))
    other = walk.first[one] + below(walk.random, walk.stop[one] - walk.first[one])
    cutoff = live.cutoff[lists.partner[lists.mirror[live.order[one]]]]
    marks = live.marks[live.order[one]] | live.marks[live.order[other]]
    if (min(one, other) > cutoff or max(one, other) < cutoff) and not marks & (CLAIM | DEAD):
        _exchange(lists, live, one, other, False)


@lean_kernel
def _remember(lists: Lists, live: Live, walk: TieWalk) -> None:
    if _energy(live) < walk.best.score:
        walk.best.score = _energy(live)
        for a in range(lists.n_left):
            walk.best_choice[a] = live.order[live.cutoff[a]] if live.seats[a] > live.free[a] else NONE


@lean_kernel
def wander(lists: Lists, live: Live, walk: TieWalk, steps: int, heat: float) -> None:
    _remember(lists, live, walk)
    for _ in range(steps):
        _shuffle(lists, live, walk)
        one, other = _propose(lists, live, walk)
        if one == NONE or (live.marks[live.order[one]] | live.marks[live.order[other]]) & (CLAIM | DEAD):
            continue
        before = _energy(live)
        _exchange(lists, live, one, other, True)
        if _energy(live) > before + heat * luck(walk.random):
            _exchange(lists, live, one, other, True)
        _remember(lists, live, walk)
