"""An editable market that keeps one stable matching of its cut lists up to date (see this package).

To change anything about an agent, call `leave`, make the change, and call `enter`.
"""

from __future__ import annotations

from typing import NamedTuple

from matchsway.market.lists import Lists
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.records import Record
from matchsway.support.sampling import Bag, put

# The marks of an entry, as bits.
HELD = 1  # the pair is in the matching
FORBIDDEN = 2  # by an edit
DEAD = 4  # the pair is one of the goal, pinned or to be avoided, so nobody proposes along it
PIN = 8  # the owner keeps a seat for it
CLAIM = 16  # the owner must fill its seats at least this well
EITHER = 32  # the claim may be handed over to the pair's other agent

_PER_PROPOSAL = 8  # visits


class LiveTotals(Record):
    conflicts: int
    worth: int  # of the pairs held
    visits: int  # of positions, as a measure of the work done


class Live(NamedTuple):
    order: Ints  # the entry at each position; positions are numbered like entries
    place: Ints  # the position of each entry
    marks: Ints
    absent: Flags
    seats: Ints  # less the pins
    free: Ints
    cutoff: Ints  # the position before which an agent takes offers
    claim: Ints  # the position of its first claim, or NONE
    conflicts: Ints  # its empty seats if it is claimed, and 1 for a clash
    in_conflict: Bag
    worth: Ints  # per pair, or empty
    total: LiveTotals


@lean_kernel
def _add_conflicts(live: Live, x: int, amount: int) -> None:
    live.conflicts[x] += amount
    live.total.conflicts += amount
    put(live.in_conflict, x, live.conflicts[x] > 0)


@lean_kernel
def limit(lists: Lists, live: Live, x: int) -> int:
    """The position at which x's cut list ends."""
    return int(lists.start[x + 1] if live.claim[x] == NONE else live.claim[x] + 1)


@lean_kernel
def worst_pin(lists: Lists, live: Live, x: int) -> int:
    """Its position, or NONE."""
    if live.seats[x] < lists.seats[x]:
        for position in range(lists.start[x + 1] - 1, lists.start[x] - 1, -1):
            if live.marks[live.order[position]] & PIN:
                return position
    return NONE


@lean_kernel
def _unseat(lists: Lists, live: Live, entry: int) -> int:
    """The agent that `entry` names loses this pair. Returns the position from which it looks further."""
    x = lists.partner[entry]
    live.marks[entry] &= ~HELD
    live.marks[lists.mirror[entry]] &= ~HELD
    if len(live.worth):
        live.total.worth -= live.worth[min(entry, lists.mirror[entry])]
    position = live.cutoff[x] + 1
    live.free[x] += 1
    live.cutoff[x] = limit(lists, live, x)
    if live.claim[x] != NONE:
        _add_conflicts(live, x, 1)
    return int(position)


@lean_kernel
def _fill_seat(lists: Lists, live: Live, newcomer: int, position: int) -> int:
    """One chain of proposals. Returns the position at which the newcomer's own search stopped."""
    order, marks, cutoff = live.order, live.marks, live.cutoff
    x, reached = newcomer, NONE
    while True:
        end, began = cutoff[x], position
        while position < end:
            entry = order[position]
            wanted = live.place[lists.mirror[entry]] < cutoff[lists.partner[entry]]
            if wanted and not marks[entry] & (HELD | FORBIDDEN | DEAD):
                break
            position += 1
        live.total.visits += _PER_PROPOSAL + position - began
        if reached == NONE:
            reached = position
        if position >= end:
            return reached
        entry = order[position]
        y, offer = lists.partner[entry], lists.mirror[entry]
        marks[entry] |= HELD
        marks[offer] |= HELD
        if len(live.worth):
            live.total.worth += live.worth[min(entry, offer)]
        live.free[x] -= 1
        if live.free[x] == 0:
            cutoff[x] = position
        if live.claim[x] != NONE:
            _add_conflicts(live, x, -1)
        if live.free[y] > 0:
            live.free[y] -= 1
            if live.claim[y] != NONE:
                _add_conflicts(live, y, -1)
            x = NONE
        else:
            x = lists.partner[order[cutoff[y]]]
            position = _unseat(lists, live, int(order[cutoff[y]]))
        if live.seats[y] == 1:
            cutoff[y] = live.place[offer]
        elif live.free[y] == 0:
            cutoff[y] -= 1
            while not marks[order[cutoff[y]]] & HELD:
                cutoff[y] -= 1
        if x == NONE:
            return reached


@lean_kernel
def leave(lists: Lists, live: Live, x: int) -> None:
    """Each of x's partners goes on down its list."""
    position, holding = min(live.cutoff[x], lists.start[x + 1] - 1), live.seats[x] - live.free[x]
    live.cutoff[x], live.free[x], live.claim[x] = lists.start[x], live.seats[x], NONE
    _add_conflicts(live, x, -live.conflicts[x])
    while holding > 0:
        entry = int(live.order[position])
        if live.marks[entry] & HELD:
            holding -= 1
            _fill_seat(lists, live, int(lists.partner[entry]), _unseat(lists, live, entry))
        position -= 1


@lean_kernel
def enter(lists: Lists, live: Live, x: int) -> None:
    """Cut x's list at its first claim, and let it propose until its seats are full."""
    if live.absent[x]:
        return
    for position in range(lists.start[x], lists.start[x + 1]):
        if live.marks[live.order[position]] & (CLAIM | FORBIDDEN) == CLAIM:
            live.claim[x] = position
            _add_conflicts(live, x, live.free[x] + (worst_pin(lists, live, x) > position))
            break
    position = int(lists.start[x])
    if live.seats[x] > 0:
        live.cutoff[x] = limit(lists, live, x)
    while live.free[x] > 0 and position < live.cutoff[x]:
        position = _fill_seat(lists, live, x, position) + 1


@lean_kernel
def restate_claims(lists: Lists, live: Live, x: int, is_open: bool) -> None:
    """Bring a pinned agent's claims in line with its order. Once the market `is_open`, it must follow."""
    worst = worst_pin(lists, live, x)
    for position in range(lists.start[x], lists.start[x + 1] if worst != NONE else 0):
        theirs = lists.mirror[live.order[position]]
        if (position < worst and not live.marks[theirs] & PIN) != (live.marks[theirs] & CLAIM != 0):
            y = int(lists.partner[live.order[position]])
            live.marks[theirs] ^= CLAIM
            if is_open:
                leave(lists, live, y)
                enter(lists, live, y)


@lean_kernel
def open_market(lists: Lists, live: Live) -> None:
    for x in range(len(lists.seats)):
        restate_claims(lists, live, x, False)
    for x in range(len(lists.seats)):
        enter(lists, live, x)
