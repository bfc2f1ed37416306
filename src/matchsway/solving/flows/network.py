"""A market as a flow: each left agent sends one unit, through a right agent or through "no place".

A right agent passes its units on through its supervisor. Whoever may not be left empty has a floor. That
leaves out two things: a group that need not run may get fewer than its minimum, and no limit is kept that
counts only some of the people at a place. `Limits.suits_flows` says when there is neither.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.rules.limits import Limits
from matchsway.market.tickets import ticket_order
from matchsway.questions.goals.levels import Levels
from matchsway.questions.setting import Tally
from matchsway.stability.blocking import loads
from matchsway.support.graphs.min_cost import Network
from matchsway.support.integers import NONE, Flags, Ints, stable_order

_SECONDS_PER_PAIR = 1e-5


def flow_seconds(n_pairs: int) -> float:
    """About how long one flow takes, during which nothing can stop it."""
    return n_pairs * _SECONDS_PER_PAIR


class NoFlow(Exception):
    """The floors cannot all be reached."""


def _range(limits: Limits, running: Flags | None) -> tuple[Ints, Ints]:
    """Per holder: the fewest and the most that it can have, if the `running` agents must."""
    n, minimum, needed = limits.n_holders, limits.minimum[:-1], ~limits.may_be_empty[:-1]
    if running is not None:
        needed[: len(running)] |= running
    seats = limits.most[:n]
    if limits.has_minimums:
        seats = np.where(np.minimum(seats, limits.size[:n]) < minimum, 0, seats)
    return np.maximum(minimum, 1) * needed, seats


class Flow:
    """Nodes and arcs are in the order of the agents' tickets. So which of several equally good matchings
    comes out depends on the names and the seed, and not on the order of anything written.

    The arcs are the `pairs`, then each left agent's to "no place", then each holder's, and last the one
    from "no place" to the sink. Building or using it raises `NoFlow` if the rules cannot be kept.
    """

    def __init__(self, arrays: Arrays, pairs: Ints, seed: int, running: Flags | None = None) -> None:
        self._lists, self._limits = lists, limits = arrays.lists, arrays.limits
        (fewest, most), n_left, n = _range(limits, running), lists.n_left, limits.n_holders
        if (fewest > most).any():
            raise NoFlow
        node, no_place, sink = ticket_order(arrays.roster, seed), n, n + 1
        self._pairs = pairs = pairs[stable_order(node[lists.owner(pairs)] * n + node[lists.partner[pairs]])]
        self._left, self._right = np.split(np.argsort(node), [n_left])
        over = np.append(limits.supervisors.over, np.full(n - lists.n_agents, NONE))
        onward = np.append(node, sink)[over[self._right]]
        single = np.ones(len(pairs) + n_left)
        self._network = Network(
            supply=np.concatenate([np.ones(n_left), np.zeros(n + 1 - n_left), [-n_left]]),
            tails=np.concatenate([node[lists.owner(pairs)], np.arange(n + 1)]),
            heads=np.concatenate([node[lists.partner[pairs]], np.full(n_left, no_place), onward, [sink]]),
            capacities=np.concatenate([single, most[self._right], [n_left]]),
            floors=np.concatenate([0 * single, fewest[self._right], [0]]),
        )
        numbers = arrays.pair_choice_numbers()
        self._numbers = self._per_arc(Tally(numbers, np.full(n_left, numbers.max(initial=0) + 1)))
        # Each level, the arcs that were free for it, and the least that each adds to its loss.
        self._narrowed: list[tuple[int, Ints, Ints]] = []

    @property
    def work(self) -> float:
        """So far. See `allowance`."""
        return flow_seconds(self._network.arcs_solved)

    def _per_arc(self, tally: Tally) -> Ints:
        to_sink = np.zeros(len(self._right) + 1, dtype=np.int64)
        return np.concatenate([tally.pair[self._pairs], tally.single[self._left], to_sink])

    @property
    def choice(self) -> Ints:
        return self._lists.choice(self._pairs[self._network.flow[: len(self._pairs)] > 0])

    @choice.setter
    def choice(self, choice: Ints) -> None:
        lists, unplaced = self._lists, choice[self._left] == NONE
        load = self._limits.supervisors.totals(loads(lists, choice))[self._right]
        held = choice[lists.owner(self._pairs)] == self._pairs
        self._network.flow = np.concatenate([held, unplaced, load, [unplaced.sum()]]).astype(np.int64)

    def place_most(self) -> None:
        """And among the ways to do that, give the least sum of choice numbers."""
        network = self._network
        unplaced = network.heads == self._limits.n_holders
        if network.floors.any():
            self._least([unplaced.astype(np.int64)])
            network.free = np.arange(len(unplaced))
            return
        arcs = np.flatnonzero(~unplaced)  # with no floors, a largest flow without them is quicker
        network.send(arcs, self._numbers[arcs])
        self.choice = self.choice  # which sends the rest there

    def lose_least(self, *tallies: Tally) -> None:
        """By one after another. And among the ways to do that, leave no seat free that anyone could take."""
        self._least(map(self._per_arc, tallies))

    def _least(self, costs: Iterable[Ints]) -> None:
        network = self._network
        for cost in costs:
            network.send(network.free, cost[network.free])
            if network.unsent.any():
                raise NoFlow
            network.narrow(cost[network.free])
        network.send(network.free, self._numbers[network.free])

    def optimise(self, levels: Levels, best: Ints | None = None) -> Iterator[int]:
        """Yields the least loss of each level in turn. The matching then has that loss, and all before it.

        If the `best` matching is known already, it is only checked, which is quicker.
        """
        if best is None:
            self.place_most()
        else:
            self.choice = best
        network, losses = self._network, levels.losses(self.choice)
        for i in range(len(levels)):
            # A level that loses only the unplaced says nothing new between two others that do so too.
            if not (1 < i < len(levels) - 1 and losses[i - 1] == losses[i] == losses[i + 1] == losses[0]):
                cost = levels.table(i)[self._numbers[network.free]]
                if best is None and levels[i].choice is not None and losses[i] > levels.floor(i, losses):
                    network.send(network.free, cost)
                    losses = levels.losses(self.choice)
                self._narrowed.append((i, network.free, network.narrow(cost)))
            yield losses[i]

    def least_loss(self, table: Ints, choice: Ints) -> int:
        """By one level alone, among the matchings that place just as many as this one."""
        self.choice = choice
        network, arcs = self._network, np.arange(len(self._numbers) - 1)  # the last carries the unplaced
        network.send(arcs, table[self._numbers[arcs]])
        return int(table[self._numbers] @ network.flow)

    def prices(self) -> tuple[Ints, Ints]:
        """After `optimise`, for each pair that is not matched: the first level that must lose more if it is,
        and at least how much more. The level is NONE if an equally good matching has the pair.

        A pair is in a matching that is as good up to some level just when it lies on a cycle of changes
        among the arcs which that level leaves free. So one pass for each level prices every pair.
        """
        level, more = np.full(len(self._numbers), NONE), np.zeros(len(self._numbers), dtype=np.int64)
        for i, arcs, adds in self._narrowed:
            barred = adds != 0
            barred[~barred] = ~self._network.on_a_cycle(arcs[~barred])
            first = barred & (level[arcs] == NONE)
            level[arcs[first]], more[arcs[first]] = i, np.maximum(adds[first], 1)
        per_pair = np.full((2, self._lists.n_pairs), NONE)
        per_pair[:, self._pairs] = level[: len(self._pairs)], more[: len(self._pairs)]
        return per_pair[0], per_pair[1]
