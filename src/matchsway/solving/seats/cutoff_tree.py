"""Branch and bound over cutoffs: admit a left agent who is not yet where the goal wants it, or never do.

It counts seats, whatever their prices and limits. Where those differ it still gives a bound.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.seats.probing import probe, within
from matchsway.solving.seats.problem import Problem
from matchsway.solving.seats.state import CutoffState, admit, loss_at, undo
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import NONE, Ints

_FOUND = -2


class _ProbeScratch(NamedTuple):
    least: Ints  # per pair
    bounds: Ints  # per left agent who has a loss: the fewest seats that end it


@lean_kernel
def _examine(
    lists: Lists, state: CutoffState, limit: Ints, tolerance: int, allowance: int, scratch: _ProbeScratch
) -> tuple[int, int]:
    """The pair to branch on (NONE: a dead end), and how many of `scratch.bounds` were filled."""
    if state.totals.loss <= tolerance:
        return _FOUND, 0
    least, unplaced = scratch.least, 0
    for a in range(lists.n_left):
        lost = loss_at(lists, state, a, state.at[a])
        unplaced += lost > 0 and state.at[a] == lists.start[a + 1]
        for pair in range(lists.start[a], lists.start[a + 1]):
            least[pair] = allowance + 1 if pair < state.at[a] and state.pair_loss[pair] < lost else NONE
    probe(lists, state, limit, state.totals.placed + max(unplaced - tolerance, 0), allowance, least)
    chosen, hardest, hopeless, count = NONE, 0.0, 0, 0
    for a in range(lists.n_left):
        if loss_at(lists, state, a, state.at[a]) == 0:
            continue
        cheapest, ease = NONE, 0.0
        for pair in range(lists.start[a], state.at[a]):
            if 0 <= least[pair] <= allowance:
                ease += allowance + 1.0 - least[pair]
                cheapest = pair if cheapest == NONE or least[pair] < least[cheapest] else cheapest
        scratch.bounds[count] = allowance + 1 if cheapest == NONE else least[cheapest]
        count, hopeless = count + 1, hopeless + (cheapest == NONE)
        if cheapest != NONE and (chosen == NONE or ease < hardest):
            chosen, hardest = cheapest, ease
    return NONE if hopeless > tolerance else chosen, count


class _CutoffTree:
    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.once(Problem)
        self.lists, self.state = self.problem.lists, self.problem.state()
        self.scratch = _ProbeScratch(
            np.empty(self.lists.n_pairs, np.int64), np.empty(self.lists.n_left, np.int64)
        )
        self.found: int | None = None

    def examine(self, limit: Ints, tolerance: int, allowance: int) -> tuple[int, int]:
        return _examine(self.lists, self.state, limit, tolerance, allowance, self.scratch)

    def root_bound(self, tolerance: int) -> int:
        """In seats. All but `tolerance` of the losses must be ended, so the dearest of those is paid for."""
        limit, everything = self.lists.start[1:].astype(np.int64), self.lists.n_pairs
        pair, count = self.examine(limit, tolerance, everything)
        if pair < 0:
            return 0 if pair == _FOUND else IMPOSSIBLE
        return int(np.sort(self.scratch.bounds[:count])[count - 1 - tolerance])

    def explore(self, tolerance: int, allowance: int) -> Iterator[None]:
        """Offer plans within the allowance, each with fewer seats than the last, which is `found`."""
        lists, state, search = self.lists, self.state, self.search
        stack, self.found = [(0, lists.start[1:].astype(np.int64))], None
        while stack:
            top, limit = stack.pop()
            undo(lists, state, top)
            while (
                state.totals.added <= allowance
                and (pair := self.examine(limit, tolerance, allowance)[0]) != NONE
            ):
                yield
                if pair == _FOUND:
                    self.found, allowance = int(state.totals.added), int(state.totals.added) - 1
                    if not state.totals.excess:
                        search.consider(self.problem.plan(self.problem.choice(state.at)))
                    if search.question.spend is not None:
                        stack.clear()
                    break
                b = int(lists.partner[pair])
                entry = int(lists.mirror[pair])
                top = int(state.totals.moves)
                stack.append((top, limit.copy()))
                stack[-1][1][b] = entry
                admit(lists, state, b, entry + 1)
                if not within(state, limit, lists.n_left, top):
                    break
        undo(lists, state, 0)


def run(search: Search) -> Iterator[None]:
    tree = _CutoffTree(search)
    yield from _fewest_seats(search, tree) if search.question.spend is None else _most_placed(search, tree)


def _fewest_seats(search: Search, tree: _CutoffTree) -> Iterator[None]:
    tolerance, unit, everything = tree.problem.tally.tolerance, tree.problem.unit, tree.lists.n_pairs
    bound = tree.root_bound(tolerance)
    while bound <= everything:
        search.prove(min(bound * unit, search.ceiling + 1))
        yield
        # A growing allowance keeps the bound rising, where one search for the optimum might never end.
        allowance = bound + max(min(search.ceiling // unit, 2 * bound) - bound, 0) // 8
        yield from tree.explore(tolerance, allowance)
        if tree.found is not None:
            search.prove(min(tree.found * unit, search.ceiling + 1))
            return
        bound = allowance + 1
    search.prove(search.ceiling + 1)


def _most_placed(search: Search, tree: _CutoffTree) -> Iterator[None]:
    allowance = min(search.allowance // tree.problem.unit, tree.lists.n_pairs)
    while not search.settled:
        loss = search.bound
        yield from tree.explore(loss, allowance)
        if tree.found is not None:
            return
        search.prove(loss + 1)
        yield
