"""All stable matchings: each is the left-optimal one with a closed set of rotations applied."""

from __future__ import annotations

import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists, relocate
from matchsway.stability.blocking import cutoffs
from matchsway.stability.rotations import Chain, chain
from matchsway.support.compiling.jit import kernel
from matchsway.support.integers import NONE, Flags, Ints, starts
from matchsway.support.records import Record

_WORTH_COMPILING = 20_000  # matchings times agents


class RotationOrder(NamedTuple):
    """The rotations, and arcs whose transitive closure says which must come before which."""

    rotations: Chain
    start: Ints  # rotation r must precede those in later[start[r] : start[r + 1]]
    later: Ints


def order(lists: Lists) -> RotationOrder:
    """Linear in the number of pairs. No rotation has more than O(n) arcs."""
    rotations = chain(lists)
    count, moves = len(rotations.start) - 1, len(rotations.joins)
    room = int((rotations.joins - rotations.leaves).sum()) + moves
    before, after, mover = (np.empty(room, dtype=np.int32) for _ in range(3))
    found = _precede(
        lists, rotations, cutoffs(lists, rotations.first), lists.held(rotations.first), before, after, mover
    )
    # One agent's rotations form a chain, so of the arcs from a rotation into that chain the first will do.
    _, firsts = np.unique(before[:found].astype(np.int64) * lists.n_left + mover[:found], return_index=True)
    arcs = np.unique(before[firsts].astype(np.int64) * count + after[firsts])
    earlier, later = np.divmod(arcs, max(count, 1))
    return RotationOrder(rotations, starts(np.bincount(earlier, minlength=count)), later.astype(np.int32))


@kernel
def _precede(
    lists: Lists, rotations: Chain, cutoff: Ints, held: Flags, before: Ints, after: Ints, mover: Ints
) -> int:
    """A move waits for the last rotations of its two agents, and for those that make the right agents
    that it passes over lose interest."""
    last = np.full(len(cutoff), NONE, dtype=np.int32)
    closed_by = np.full(len(held), NONE, dtype=np.int32)
    found = 0
    for r in range(len(rotations.start) - 1):
        moves = range(rotations.start[r], rotations.start[r + 1])
        for move in moves:
            a, b = lists.partner[lists.mirror[rotations.joins[move]]], lists.partner[rotations.joins[move]]
            for entry in range(rotations.leaves[move], rotations.joins[move] + 1):
                earlier = closed_by[lists.mirror[entry]]
                if entry in (rotations.leaves[move], rotations.joins[move]):
                    earlier = last[a] if entry == rotations.leaves[move] else last[b]
                if earlier != NONE:
                    before[found], after[found], mover[found] = earlier, r, a
                    found += 1
        for move in moves:
            theirs, b = lists.mirror[rotations.joins[move]], lists.partner[rotations.joins[move]]
            last[lists.partner[theirs]] = last[b] = r
            held[theirs], held[cutoff[b]] = True, False
            while not held[cutoff[b]]:
                closed_by[cutoff[b]] = r
                cutoff[b] -= 1
    return found


class _Lengths(Record):
    exposed: int
    trail: int


class _RotationWalk(NamedTuple):
    """Takes an exposed rotation and visits all sets with it, then all sets without it."""

    waiting: Ints  # per rotation: arcs into it from rotations that are not applied
    exposed: Ints
    trail: Ints  # r if applied, ~r if ruled out
    lengths: _Lengths
    partners: Ints


def _begin(lists: Lists, poset: RotationOrder, exposed: Ints, waiting: Ints) -> _RotationWalk:
    stack = np.empty(len(waiting), dtype=np.int32)
    stack[: len(exposed)] = exposed
    return _RotationWalk(
        waiting,
        stack,
        stack.copy(),
        _Lengths.new(exposed=len(exposed)),
        relocate(poset.rotations.first, lists.partner),
    )


def partner_arrays(lists: Lists) -> Iterator[Ints]:
    """Each left agent's partner in each stable matching, the left-optimal one first. O(n) a matching."""
    poset = order(lists)
    waiting = np.bincount(poset.later, minlength=len(poset.start) - 1)
    walk = _begin(lists, poset, np.flatnonzero(waiting == 0), waiting)
    yield walk.partners.copy()
    batch, listed = 1, 0
    while True:
        rows = np.empty((batch, lists.n_left), dtype=np.int32)
        found = (_advance if listed * lists.n_left < _WORTH_COMPILING else _advance.compiled)(
            lists, poset, walk, batch, rows
        )
        yield from rows[:found]
        if found < batch:
            return
        listed, batch = listed + found, min(2 * batch, 64)


def count(lists: Lists, poset: RotationOrder, limit: float, seconds: float) -> tuple[int, bool]:
    """The number of stable matchings, and whether it is exact. Rotations that have no bearing on each
    other are counted apart, and `limit` is on the matchings visited for each such group."""
    deadline = time.monotonic() + seconds
    waiting = np.bincount(poset.later, minlength=len(poset.start) - 1)
    total, exact, visited, no_rows = 1, True, 0, np.empty((0, lists.n_left), dtype=np.int32)
    walk = _begin(lists, poset, waiting[:0], waiting)
    for exposed in _independent_starts(poset, waiting):
        walk.exposed[: len(exposed)], walk.lengths.exposed, walk.lengths.trail = exposed, len(exposed), 0
        mine, batch = 1, 64
        while mine <= limit and (batch == 64 or time.monotonic() < deadline):
            wanted = int(min(batch, limit + 1 - mine))
            found = (_advance if visited < _WORTH_COMPILING else _advance.compiled)(
                lists, poset, walk, wanted, no_rows
            )
            mine, visited, batch = mine + found, visited + found, min(2 * batch, 1 << 18)
            if found < wanted:
                break
        else:
            mine, exact = int(min(mine, limit)), False
        total *= mine
    return total, exact


def _independent_starts(poset: RotationOrder, waiting: Ints) -> list[list[int]]:
    """The rotations exposed at the start, by connected component."""
    leader = list(range(len(waiting)))

    def find(r: int) -> int:
        while leader[r] != r:
            leader[r] = r = leader[leader[r]]
        return r

    earlier = np.repeat(np.arange(len(waiting)), np.diff(poset.start))
    for r, s in zip(earlier.tolist(), poset.later.tolist(), strict=True):
        leader[find(s)] = find(r)
    groups: dict[int, list[int]] = {}
    for r in np.flatnonzero(waiting == 0).tolist():
        groups.setdefault(find(r), []).append(r)
    return list(groups.values())


@kernel
def _advance(lists: Lists, poset: RotationOrder, walk: _RotationWalk, wanted: int, rows: Ints) -> int:
    """Visit up to `wanted` more matchings, and write them to `rows` unless that is empty."""
    rotations, exposed, depth = poset.rotations, walk.lengths.exposed, walk.lengths.trail
    found = 0
    while found < wanted:
        applying = exposed > 0
        if applying:
            exposed -= 1
            r = walk.trail[depth] = walk.exposed[exposed]
            depth += 1
        else:
            while depth > 0 and walk.trail[depth - 1] < 0:
                depth -= 1
                walk.exposed[exposed] = ~walk.trail[depth]
                exposed += 1
            if depth == 0:
                break
            r = walk.trail[depth - 1]
            walk.trail[depth - 1] = ~r
        for later in poset.later[poset.start[r] : poset.start[r + 1]]:
            exposed -= walk.waiting[later] == 0
            walk.waiting[later] += -1 if applying else 1
            if walk.waiting[later] == 0:
                walk.exposed[exposed] = later
                exposed += 1
        for move in range(rotations.start[r], rotations.start[r + 1] if len(rows) else 0):
            pair = rotations.joins[move] if applying else rotations.leaves[move]
            walk.partners[lists.partner[lists.mirror[pair]]] = lists.partner[pair]
        for a in range(lists.n_left if applying and len(rows) else 0):
            rows[found, a] = walk.partners[a]
        found += applying
    walk.lengths.exposed, walk.lengths.trail = exposed, depth
    return int(found)
