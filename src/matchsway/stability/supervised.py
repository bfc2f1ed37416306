"""Deferred acceptance with supervisors (Abraham, Irving and Manlove, 2007).

Claim: if each supervisor has one strict order of the left agents, and its right agents' lists follow it,
this gives the matching with no objection that every left agent likes best.

Why: as without supervisors, someone is put out only when a right agent, or now a supervisor, is full of
people whom it ranks higher and who have nowhere better left. So no matching without objections has that
pair. Each of the two keeps a cutoff that only rises, so every pair is looked at a fixed number of times.

Lee can take one in all. Bees has room for Bo, but Lee ranks Ana higher:

>>> import matchsway as ms
>>> lee = {"offers": ["Dams", "Bees"], "capacity": 1, "ranking": ["Ana", "Bo"]}
>>> left, right = {"Bo": ["Bees"], "Ana": ["Dams"]}, {"Dams": ["Ana"], "Bees": ["Bo"]}
>>> ms.stable_matching(ms.Market(left, right, supervisors={"Lee": lee}))
{'Ana': 'Dams'}
"""

from __future__ import annotations

from collections import Counter, defaultdict
from heapq import heapify, heappop, heappush
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import Lists
from matchsway.market.rules.limits import Limits
from matchsway.market.ties import tie_starts
from matchsway.support.compiling.jit import kernel
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Flags, Ints, stable_order, starts


class NoCommonOrder(InputError):
    """The lists of one supervisor's right agents contradict each other."""


class Queues(NamedTuple):
    """Each supervisor's pairs, the best first. A pair's place in them is its *slot*."""

    supervisor: Ints  # per agent, counted from 0; or NONE
    start: Ints  # per supervisor
    pair: Ints  # per slot
    slot: Ints  # per pair


def has_left_optimal(arrays: Arrays) -> bool:
    """Any market without rules has."""
    if arrays.rules is None:
        return True
    if not arrays.limits.suits_proposals:
        return False
    try:
        common_order(arrays)
    except NoCommonOrder:
        return False
    return True


def lottery_is_safe(arrays: Arrays) -> bool:
    """Whether no left agent can gain by an untrue list once tickets break the ties.

    That needs each supervisor's order to be fixed. Where it is pieced together from its right agents' own
    lists, someone can move up in it by leaving one of them out.
    """
    _, lists, ties, rules = arrays
    if rules is None:
        return True
    if not arrays.limits.suits_proposals:
        return False
    entries = np.arange(lists.n_pairs, len(lists.partner))
    owner, standing = lists.sorted_owner(entries), rules.supervisors.standings(lists)[lists.mirror[entries]]
    starts_tie = tie_starts(lists, ties)[entries[1:]] == entries[1:]
    own_view = starts_tie & (np.diff(owner) == 0) & (np.diff(standing) == 0)
    supervisors = rules.supervisors.over[owner[1:][own_view]]
    return all(len(rules.supervisors.offers(x)) == 1 for x in set(supervisors.tolist()) - {NONE})


def left_optimal(arrays: Arrays) -> Ints:
    """An error says why there is none to speak of."""
    rules = arrays.rules
    assert rules is not None
    if not arrays.limits.suits_proposals:
        what = arrays.limits.beyond_proposals[0]
        raise InputError(
            f"with {what}, no one stable matching need be the best for everyone, and there may be none; "
            "use allocate, which keeps these rules"
        )
    return supervised_choice(arrays.limits, arrays.lists.seats, queues_of(arrays, common_order(arrays)))


def common_order(arrays: Arrays) -> Ints:
    """Per pair: a number by which its supervisor orders its left agents, and that agrees with every list."""
    roster, lists, _, rules = arrays
    assert rules is not None
    supervisors = rules.supervisors
    ranked = supervisors.ranking_entries(lists)
    turn = np.where(ranked == NONE, rules.draw[lists.owner(slice(lists.n_pairs))], ranked)
    entries = np.arange(lists.n_pairs, len(lists.partner))
    owner = lists.sorted_owner(entries)
    against = (np.diff(turn[lists.mirror[entries]]) < 0) & (np.diff(owner) == 0)
    for supervisor in sorted(set(supervisors.over[owner[1:][against]].tolist()) - {NONE}):
        rows = [np.array(lists.entries(b), dtype=np.int32) for b in supervisors.offers(supervisor).tolist()]
        merged = _merged([lists.partner[row].tolist() for row in rows], rules.draw)
        if merged is None:
            ties = f" once their ties are broken by {arrays.tie_break}" if arrays.ties else ""
            raise NoCommonOrder(
                f"the lists of the {roster.nouns.right.many} of supervisor {roster.quoted(supervisor)} "
                f"do not fit one order{ties}, so there may be no stable matching; use allocate"
            )
        for row in rows:
            turn[lists.mirror[row]] = [merged[a] for a in lists.partner[row].tolist()]
    return turn


def _merged(rows: list[list[int]], draw: Ints) -> dict[int, int] | None:
    """Each one's place in an order that extends all the rows. The draw decides where they leave it open."""
    after, waits = defaultdict[int, list[int]](list), Counter[int]()
    for row in rows:
        for earlier, later in pairwise(row):
            after[earlier].append(later)
            waits[later] += 1
    ready = list({(int(draw[row[0]]), row[0]) for row in rows if row and not waits[row[0]]})
    order = dict[int, int]()
    heapify(ready)
    while ready:
        a = heappop(ready)[1]
        order[a] = len(order)
        for later in after[a]:
            waits[later] -= 1
            if not waits[later]:
                heappush(ready, (int(draw[later]), later))
    return None if waits.total() else order


def queues_of(arrays: Arrays, turn: Ints) -> Queues:
    lists, over = arrays.lists, arrays.supervisors.over
    supervisor = np.where(over == NONE, NONE, over - lists.n_agents)
    pairs = np.flatnonzero(supervisor[lists.partner[: lists.n_pairs]] != NONE)
    theirs, slot = supervisor[lists.partner[pairs]], np.zeros(lists.n_pairs, dtype=np.int32)
    pairs = pairs[stable_order(theirs * (turn.max(initial=0) + 1) + turn[pairs])]
    slot[pairs] = np.arange(len(pairs))
    start = starts(np.bincount(theirs, minlength=len(arrays.supervisors.holder)))
    return Queues(supervisor.astype(np.int32), start, pairs.astype(np.int32), slot)


def supervised_choice(limits: Limits, seats: Ints, queues: Queues) -> Ints:
    """With these `seats` per agent. Of the other limits, it keeps the supervisors' most and any bars."""
    lists, spare = limits.lists.with_seats(seats), limits.supervisors.most.astype(np.int32)
    choice = np.full(lists.n_left, NONE, dtype=np.int32)
    _propose(lists, queues, limits.barred != NONE, lists.seats.copy(), spare, choice)
    return choice


@kernel
def _propose(lists: Lists, queues: Queues, barred: Flags, free: Ints, spare: Ints, choice: Ints) -> None:
    """`free` are each right agent's places and `spare` each supervisor's. Offers at a cutoff are refused."""
    partner, mirror = lists.partner, lists.mirror
    tried = lists.start.copy()
    cutoff = lists.start[1:].copy()
    last_slot = queues.start[1:].copy()
    for newcomer in range(lists.n_left):
        a = newcomer if lists.seats[newcomer] > 0 else NONE
        while a != NONE and tried[a] < lists.start[a + 1]:
            pair = tried[a]
            tried[a] += 1
            b = partner[pair]
            s = queues.supervisor[b]
            if barred[pair] or mirror[pair] >= cutoff[b] or (s != NONE and queues.slot[pair] >= last_slot[s]):
                continue
            choice[a], put_out = pair, NONE
            free[b] -= 1
            if s != NONE:
                spare[s] -= 1
            if free[b] < 0:
                cutoff[b] -= 1
                while choice[partner[cutoff[b]]] != mirror[cutoff[b]]:
                    cutoff[b] -= 1
                put_out = mirror[cutoff[b]]
            elif s != NONE and spare[s] < 0:
                last_slot[s] -= 1
                while choice[partner[mirror[queues.pair[last_slot[s]]]]] != queues.pair[last_slot[s]]:
                    last_slot[s] -= 1
                put_out = queues.pair[last_slot[s]]
            a = NONE
            if put_out != NONE:
                a = partner[mirror[put_out]]
                choice[a] = NONE
                free[partner[put_out]] += 1
                if s != NONE:
                    spare[s] += 1
