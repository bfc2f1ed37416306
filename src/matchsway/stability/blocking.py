"""Who wants whom under a matching, and the pairs that block it."""

from __future__ import annotations

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.ties import Ties, tie_stops
from matchsway.support.compiling.jit import kernel
from matchsway.support.integers import NONE, Flags, Ints


def loads(lists: Lists, choice: Ints) -> Ints:
    """How many partners each agent has."""
    load = np.bincount(lists.partner[choice[choice != NONE]], minlength=lists.n_agents)
    load[: lists.n_left] = choice != NONE
    return load


def cutoffs(lists: Lists, choice: Ints) -> Ints:
    """An agent wants the entries before its cutoff: its worst partner, or its list's end if it has room."""
    pairs = choice[choice != NONE]
    worst = lists.start[:-1].copy()
    worst[lists.owner(pairs)] = pairs
    np.maximum.at(worst, lists.partner[pairs], lists.mirror[pairs])
    return np.where(loads(lists, choice) >= lists.seats, worst, lists.start[1:])


def blocking(lists: Lists, choice: Ints, present: Flags | None = None) -> Ints:
    """The blocking pairs in ascending order, among the agents `present`."""
    if present is None:
        cutoff = cutoffs(lists, choice)
    else:
        cutoff = np.where(present, cutoffs(lists, restricted(lists, choice, present)), lists.start[:-1])
    return wanting_each_other(lists, cutoff)


def is_stable(lists: Lists, choice: Ints) -> bool:
    """Whether `choice` is a matching at all, fits the seats, and has no blocking pair."""
    return len(choice) == lists.n_left and _is_stable(lists, np.array(choice, dtype=np.int32))


def wanting_each_other(lists: Lists, cutoff: Ints) -> Ints:
    """The pairs that lie before both their agents' cutoffs, in ascending order."""
    flags = np.zeros(lists.n_pairs, dtype=np.bool_)
    _mark_blocking(lists, cutoff, flags)
    return np.flatnonzero(flags).astype(np.int32)


def tied_blocking(lists: Lists, ties: Ties | None, choice: Ints, stability: str) -> Ints:
    """The pairs that block in the lists as given, ties and all, in ascending order."""
    if ties is None:
        return blocking(lists, choice)
    cutoff, stops = cutoffs(lists, choice), tie_stops(lists, ties)
    full = np.flatnonzero((cutoff < lists.start[1:]) & (lists.seats > 0))
    gains, bears = cutoff.copy(), cutoff.copy()  # an agent gains, or does not lose, before these entries
    gains[full], bears[full] = ties.first[cutoff[full]], stops[cutoff[full]]
    flags = np.zeros((2, lists.n_pairs), dtype=np.bool_)
    sides = {"weak": [(gains, gains)], "strong": [(gains, bears), (bears, gains)], "super": [(bears, bears)]}
    for (left, right), marks in zip(sides[stability], flags, strict=False):
        _mark_blocking(lists, np.append(left[: lists.n_left], right[lists.n_left :]), marks)
    flags[:, choice[choice != NONE]] = False
    return np.flatnonzero(flags.any(axis=0)).astype(np.int32)


def restricted(lists: Lists, choice: Ints, present: Flags) -> Ints:
    """The pairs of a matching whose agents are both present."""
    pairs = choice[choice != NONE]
    return lists.choice(pairs[present[lists.owner(pairs)] & present[lists.partner[pairs]]])


@kernel
def _mark_blocking(lists: Lists, cutoff: Ints, flags: Flags) -> None:
    for a in range(lists.n_left):
        for entry in range(lists.start[a], cutoff[a]):
            flags[entry] = lists.mirror[entry] < cutoff[lists.partner[entry]]


@kernel
def _is_stable(lists: Lists, at: Ints) -> bool:
    """Each right agent's list is read down to its last seat. Every pair must be met on the way."""
    unmet, blocked = 0, False
    for a in range(lists.n_left):
        unmet += at[a] != NONE
        at[a] = NONE if lists.seats[a] == 0 else lists.start[a + 1] if at[a] == NONE else at[a]
    for b in range(lists.n_left, len(lists.seats)):
        free, entry = lists.seats[b], lists.start[b]
        while free > 0 and entry < lists.start[b + 1]:
            free -= lists.mirror[entry] == at[lists.partner[entry]]
            blocked |= lists.mirror[entry] < at[lists.partner[entry]]
            entry += 1
        unmet -= lists.seats[b] - free
    return unmet == 0 and not blocked
