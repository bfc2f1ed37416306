"""Tries each cutoff in turn, to see what it costs at least and which are beyond the allowance."""

from __future__ import annotations

from matchsway.market.lists import Lists
from matchsway.solving.seats.state import CutoffState, admit, undo
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import Ints


@lean_kernel
def within(state: CutoffState, limit: Ints, n_left: int, top: int) -> bool:
    """Whether the cutoffs that have moved since `top` keep to their limits."""
    for i in range(top, state.totals.moves):
        if state.moved[i] >= n_left and state.at[state.moved[i]] > limit[state.moved[i]]:
            return False
    return True


@lean_kernel
def probe(lists: Lists, state: CutoffState, limit: Ints, placed: int, allowance: int, least: Ints) -> None:
    """Lower each `limit` to the first cutoff that takes more than `allowance` seats or passes another limit.

    `placed` left agents will be placed in the end. Only pairs with `least` of 0 or more are tried, and each
    within the limits gets there the seats that any plan admitting it adds.
    """
    totals, top = state.totals, state.totals.moves
    for b in range(lists.n_left, len(lists.seats)):
        for entry in range(state.at[b], limit[b]):
            pair = lists.mirror[entry]
            if least[pair] < 0:
                continue
            before = totals.moves
            admit(lists, state, b, entry + 1)
            seats = totals.added + max(placed - totals.placed, 0)
            if seats > allowance or not within(state, limit, lists.n_left, before):
                limit[b] = entry
                break
            least[pair] = seats
        undo(lists, state, top)


@lean_kernel
def consequences(lists: Lists, state: CutoffState, limit: Ints, rows: Ints) -> int:
    """Fill `rows`, as far as they go, with an entry and another that admitting it admits too."""
    top, found = state.totals.moves, 0
    for b in range(lists.n_left, len(lists.seats)):
        for entry in range(state.at[b], limit[b]):
            before = state.totals.moves
            admit(lists, state, b, entry + 1)
            for i in range(before, state.totals.moves):
                x = state.moved[i]
                if x >= lists.n_left and state.at[x] != entry + 1 and found < len(rows):
                    rows[found, 0], rows[found, 1] = entry, state.at[x] - 1
                    found += 1
        undo(lists, state, top)
    return found
