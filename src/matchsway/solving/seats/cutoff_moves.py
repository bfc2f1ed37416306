"""Annealing over closed cutoffs: take some seats back, give others, and mend what that breaks."""

from __future__ import annotations

from typing import NamedTuple

from matchsway.market.lists import Lists
from matchsway.solving.engine.cooling import Best
from matchsway.solving.seats.state import CutoffState, admit, loss_at, next_taker, undo, withdraw
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import NONE, Ints
from matchsway.support.sampling import any_in, below, luck, size

_THRIFT = 0.2  # with a budget, what a seat must gain to be worth keeping


class CutoffWalk(NamedTuple):
    spend: int  # the budget, or NONE if the cost is minimised
    tolerance: int  # of loss, if the cost is minimised
    unit: int  # the price of the cheapest seat
    wishful: Ints  # the left agents whose loss today could be less
    sought: Ints  # the right agents with a waiting list
    random: Ints
    best: Best
    best_at: Ints  # the state's `at` there


@lean_kernel
def _room_on_trail(lists: Lists, state: CutoffState) -> bool:
    return bool(state.totals.moves < len(lists.partner) * 2)


@lean_kernel
def _several(random: Ints) -> int:
    """Mostly 1 or 2, and now and then very many."""
    return 1 + below(random, 1 << below(random, 1 + below(random, 8)))


@lean_kernel
def lift(lists: Lists, state: CutoffState, walk: CutoffWalk, a: int, careful: bool) -> None:
    """Admit a left agent where it loses less: at the least cost per gain if `careful`, else anywhere."""
    totals, now = state.totals, loss_at(lists, state, a, state.at[a])
    top, cost, loss = totals.moves, totals.cost, totals.loss
    chosen, rate, options = NONE, 0.0, 0
    for entry in range(lists.start[a], state.at[a]):
        if state.pair_loss[entry] >= now or state.most[lists.partner[entry]] == 0:
            continue
        options += 1
        if careful:
            admit(lists, state, lists.partner[entry], lists.mirror[entry] + 1)
            mine = (totals.cost - cost) / max(loss - max(totals.loss, walk.tolerance), 1)
            mine *= 1 + luck(walk.random) / 4
            if totals.excess == 0 and (chosen == NONE or mine < rate):
                chosen, rate = entry, mine
            undo(lists, state, top)
        elif below(walk.random, options) == 0:
            chosen = entry
    if chosen != NONE:
        admit(lists, state, lists.partner[chosen], lists.mirror[chosen] + 1)


@lean_kernel
def _someone_wishful(lists: Lists, state: CutoffState, walk: CutoffWalk) -> int:
    for _ in range(20):
        a = walk.wishful[below(walk.random, len(walk.wishful))]
        if loss_at(lists, state, a, state.at[a]) > state.pair_loss[lists.start[a]]:
            break
    return int(a)


@lean_kernel
def _take_back(lists: Lists, state: CutoffState, b: int, seats: int) -> None:
    for _ in range(min(seats, state.load[b] - lists.seats[b])):
        if _room_on_trail(lists, state):
            withdraw(lists, state, b)


@lean_kernel
def _spend_otherwise(lists: Lists, state: CutoffState, walk: CutoffWalk) -> None:
    totals, random, seats = state.totals, walk.random, _several(walk.random)
    if size(state.enlarged) and below(random, 4) > 0:
        _take_back(lists, state, any_in(random, state.enlarged), seats)
    if below(random, 2) == 0:
        lift(lists, state, walk, _someone_wishful(lists, state, walk), below(random, 4) == 0)
    else:
        b = walk.sought[below(random, len(walk.sought))]
        for _ in range(seats):
            entry = next_taker(lists, state, b)
            if entry < lists.start[b + 1] and state.load[b] < state.most[b] and _room_on_trail(lists, state):
                admit(lists, state, b, entry + 1)
    if totals.cost - walk.spend > 8 * walk.unit and below(random, 8) > 0:
        return  # seldom worth mending
    while totals.cost > walk.spend and _room_on_trail(lists, state):
        b = any_in(random, state.enlarged)
        _take_back(lists, state, b, min(_several(random), -((walk.spend - totals.cost) // state.price[b])))


@lean_kernel
def _place_otherwise(lists: Lists, state: CutoffState, walk: CutoffWalk) -> None:
    totals, random = state.totals, walk.random
    if below(random, 4) == 0:
        a = walk.wishful[below(random, len(walk.wishful))]
        entry = lists.start[a] + below(random, lists.start[a + 1] - lists.start[a])
        admit(lists, state, lists.partner[entry], lists.mirror[entry] + 1)
    elif size(state.enlarged):
        _take_back(lists, state, any_in(random, state.enlarged), _several(random))
        for _ in range(below(random, 3) if totals.moves else 0):  # and where those who fell could go
            a = state.moved[below(random, totals.moves)]
            if a < lists.n_left:
                b = lists.partner[lists.start[a] + below(random, lists.start[a + 1] - lists.start[a])]
                _take_back(lists, state, b, _several(random))
    fallen, careful = totals.moves, below(random, 4) > 0
    first = below(random, fallen + 1)
    for i in range(fallen if walk.tolerance == 0 else 4 * fallen):
        if totals.loss <= walk.tolerance or not _room_on_trail(lists, state):
            break
        a = state.moved[(first + i) % fallen]
        if walk.tolerance > 0 and below(random, 2) == 0:
            a = _someone_wishful(lists, state, walk)
        if a < lists.n_left:
            lift(lists, state, walk, a, careful)
    for i in range(totals.moves if totals.loss <= walk.tolerance else 0):  # seats that are needed no more
        a, entry = state.moved[i], state.was_at[i]
        if a < lists.n_left and state.at[a] < entry < lists.start[a + 1]:
            trim(lists, state, walk, lists.partner[entry])


@lean_kernel
def trim(lists: Lists, state: CutoffState, walk: CutoffWalk, b: int) -> None:
    while state.load[b] > lists.seats[b] and _room_on_trail(lists, state):
        top = state.totals.moves
        withdraw(lists, state, b)
        if state.totals.loss > walk.tolerance:
            undo(lists, state, top)
            return


@lean_kernel
def _energy(state: CutoffState, walk: CutoffWalk) -> float:
    seats = state.totals.cost / walk.unit
    return float(seats if walk.spend == NONE else state.totals.loss + _THRIFT * seats)


@lean_kernel
def _remember(state: CutoffState, walk: CutoffWalk) -> None:
    score = state.totals.cost if walk.spend == NONE else state.totals.loss
    if score < walk.best.score:
        walk.best.score = score
        for x in range(len(state.at)):
            walk.best_at[x] = state.at[x]


@lean_kernel
def begin(lists: Lists, state: CutoffState, walk: CutoffWalk) -> None:
    """Get the loss within the tolerance, which the most seats everywhere must be known to do."""
    totals, agents = state.totals, range(lists.n_left, len(lists.seats))
    for a in walk.wishful:
        totals.moves = 0
        if totals.loss > walk.tolerance:
            lift(lists, state, walk, a, True)
    before = NONE
    while totals.loss > walk.tolerance and before != 0:  # the limits were in the way
        before = 0
        for b in agents:
            while state.load[b] < state.most[b] and next_taker(lists, state, b) < lists.start[b + 1]:
                totals.moves, before = 0, 1
                admit(lists, state, b, next_taker(lists, state, b) + 1)
    if totals.loss <= walk.tolerance:
        for b in agents:
            totals.moves = 0
            trim(lists, state, walk, b)
        _remember(state, walk)


@lean_kernel
def wander(lists: Lists, state: CutoffState, walk: CutoffWalk, steps: int, heat: float) -> None:
    totals = state.totals
    for _ in range(steps):
        totals.moves, before = 0, _energy(state, walk)
        if walk.spend == NONE:
            _place_otherwise(lists, state, walk)
        else:
            _spend_otherwise(lists, state, walk)
        allowed = totals.loss <= walk.tolerance if walk.spend == NONE else totals.cost <= walk.spend
        if allowed and totals.excess == 0:
            _remember(state, walk)
            if _energy(state, walk) <= before + heat * luck(walk.random):
                continue
        undo(lists, state, 0)
