"""Closed cutoffs that can be raised, lowered and put back, one chain of moves at a time."""

from __future__ import annotations

from typing import NamedTuple

from matchsway.market.lists import Lists
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import Ints
from matchsway.support.records import Record
from matchsway.support.sampling import Bag, put


class SeatTotals(Record):
    added: int  # seats
    cost: int  # of those seats
    excess: int  # those of them that are beyond a limit
    placed: int
    loss: int
    moves: int  # on the trail; to undo, go back to an earlier number


class CutoffState(NamedTuple):
    at: Ints  # a left agent's entry, or its list's end; a right agent's cutoff
    load: Ints
    price: Ints
    most: Ints  # seats
    pair_loss: Ints  # these two are the goal's tally
    single_loss: Ints
    totals: SeatTotals
    moved: Ints  # the trail: who made each move,
    was_at: Ints  # and from where
    pending: Ints  # right agents that may have a seat to fill
    enlarged: Bag  # those with added seats


@lean_kernel
def loss_at(lists: Lists, state: CutoffState, a: int, entry: int) -> int:
    return int(state.single_loss[a] if entry == lists.start[a + 1] else state.pair_loss[entry])


@lean_kernel
def _count(lists: Lists, state: CutoffState, a: int, step: int) -> None:
    """Add a left agent's place to the totals, or take it out."""
    entry, totals = state.at[a], state.totals
    totals.loss += step * loss_at(lists, state, a, entry)
    if entry < lists.start[a + 1]:
        b = lists.partner[entry]
        seat = state.load[b] + (step > 0)  # the one that is taken or given up
        state.load[b] += step
        totals.placed += step
        if seat > lists.seats[b]:
            totals.cost += step * state.price[b]
            totals.added += step
            totals.excess += step * (seat > state.most[b])
            put(state.enlarged, b, state.load[b] > lists.seats[b])


@lean_kernel
def _set(lists: Lists, state: CutoffState, x: int, entry: int) -> None:
    if x < lists.n_left:
        _count(lists, state, x, -1)
    state.at[x] = entry
    if x < lists.n_left:
        _count(lists, state, x, 1)


@lean_kernel
def _move(lists: Lists, state: CutoffState, x: int, entry: int) -> None:
    top = state.totals.moves
    state.moved[top], state.was_at[top], state.totals.moves = x, state.at[x], top + 1
    _set(lists, state, x, entry)


@lean_kernel
def undo(lists: Lists, state: CutoffState, top: int) -> None:
    while state.totals.moves > top:
        state.totals.moves -= 1
        _set(lists, state, state.moved[state.totals.moves], state.was_at[state.totals.moves])


@lean_kernel
def admit(lists: Lists, state: CutoffState, b: int, cutoff: int) -> None:
    """Raise b's cutoff to at least `cutoff`, and fill the seats that this leaves free elsewhere."""
    at, waiting = state.at, 0
    while True:
        entry, end = at[b], lists.start[b + 1]
        while entry < end and (entry < cutoff or state.load[b] < lists.seats[b]):
            a, old = lists.partner[entry], at[lists.partner[entry]]
            if lists.mirror[entry] < old:
                _move(lists, state, a, lists.mirror[entry])
                if (
                    old < lists.start[a + 1]
                    and state.load[lists.partner[old]] == lists.seats[lists.partner[old]] - 1
                ):
                    state.pending[waiting] = lists.partner[old]
                    waiting += 1
            entry += 1
        if entry > at[b]:
            _move(lists, state, b, entry)
        if waiting == 0:
            return
        waiting -= 1
        b, cutoff = state.pending[waiting], 0


@lean_kernel
def next_taker(lists: Lists, state: CutoffState, b: int) -> int:
    """The first entry past b's cutoff whose agent would come, or the list's end."""
    entry = int(state.at[b])
    while entry < lists.start[b + 1] and lists.mirror[entry] > state.at[lists.partner[entry]]:
        entry += 1
    return entry


@lean_kernel
def withdraw(lists: Lists, state: CutoffState, b: int) -> None:
    """Take back one of the seats added to b, and let the rejections run their course."""
    at = state.at
    while state.load[b] > lists.seats[b]:
        worst = at[b] - 1
        while at[lists.partner[worst]] != lists.mirror[worst]:
            worst -= 1
        _move(lists, state, b, worst)
        a, entry = lists.partner[worst], lists.mirror[worst] + 1
        while entry < lists.start[a + 1] and lists.mirror[entry] >= at[lists.partner[entry]]:
            entry += 1
        _move(lists, state, a, entry)
        if entry == lists.start[a + 1]:
            return
        b = lists.partner[entry]
