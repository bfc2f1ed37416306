"""Minimum-cost flows by one cost after another, where weights that rank the costs would overflow.

A flow is cheapest exactly when no cycle of changes to it has a negative cost. Then shortest paths give each
node a *potential*, and the cheapest flows are those that differ from it only on arcs whose cost equals the
difference of their ends' potentials. So the next cost is minimised over those arcs alone.
"""

from __future__ import annotations

import numpy as np

from matchsway.support.errors import InternalError
from matchsway.support.graphs.components import strong_components
from matchsway.support.integers import Flags, Ints, spans, stable_order, starts


class Network:
    """Every `cost` is per arc of `free`."""

    def __init__(self, supply: Ints, tails: Ints, heads: Ints, capacities: Ints, floors: Ints) -> None:
        """An arc carries at least its floor, which is at most its capacity."""
        self._supply = supply.astype(np.int64)
        self._capacities = capacities.astype(np.int64)
        self.floors = floors.astype(np.int64)
        self.tails, self.heads = tails.astype(np.int32), heads.astype(np.int32)
        self.flow = np.zeros(len(tails), dtype=np.int64)
        self.free: Ints = np.arange(len(tails))  # the arcs whose flow may still change
        self.arcs_solved = 0

    def send(self, arcs: Ints, cost: Ints) -> None:
        """Send as much of the supply as these arcs can take, at the least cost. The others keep their flow.

        OR-Tools cannot be interrupted while it does so.
        """
        from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

        floors, solver = self.floors[arcs], SimpleMinCostFlow()
        self.flow[arcs], self.arcs_solved = floors, self.arcs_solved + len(arcs)
        solver.add_arcs_with_capacity_and_unit_cost(
            self.tails[arcs], self.heads[arcs], self._capacities[arcs] - floors, cost.astype(np.int64)
        )
        solver.set_nodes_supplies(np.arange(len(self._supply), dtype=np.int32), self.unsent)
        if (status := solver.solve_max_flow_with_min_cost()) != solver.OPTIMAL:
            raise InternalError(f"the minimum-cost flow ended with {status}")
        self.flow[arcs] += solver.flows(np.arange(len(arcs), dtype=np.int32))

    @property
    def unsent(self) -> Ints:
        """Per node: what is left of its supply."""
        n = len(self._supply)
        sent = np.bincount(self.tails, self.flow, n) - np.bincount(self.heads, self.flow, n)
        return self._supply - sent.astype(np.int64)

    def narrow(self, cost: Ints) -> Ints:
        """Keep free only the arcs on which cheapest flows can differ. It fails if this flow is not one.

        Returns, for each arc that was free, the least that a flow with one more unit on it costs more.
        """
        potential = self._potentials(cost)
        reduced: Ints = cost + potential[self.tails[self.free]] - potential[self.heads[self.free]]
        self.free = self.free[reduced == 0]
        return reduced

    def on_a_cycle(self, arcs: Ints) -> Flags:
        """Per arc of these: whether a change to them alone can alter its flow, if that is at a limit."""
        component = strong_components(len(self._supply), *self._changes(arcs)[:2])
        together: Flags = component[self.tails[arcs]] == component[self.heads[arcs]]
        return together

    def _changes(self, arcs: Ints) -> tuple[Ints, Ints, Flags, Flags]:
        """Tails and heads of the arcs that can carry more, then backwards of those that can carry less."""
        more, less = self.flow[arcs] < self._capacities[arcs], self.flow[arcs] > self.floors[arcs]
        tails = np.concatenate([self.tails[arcs[more]], self.heads[arcs[less]]])
        return tails, np.concatenate([self.heads[arcs[more]], self.tails[arcs[less]]]), more, less

    def _potentials(self, cost: Ints) -> Ints:
        """The least cost of one more unit from anywhere to each node (Bellman and Ford)."""
        tails, heads, more, less = self._changes(self.free)
        n, order = len(self._supply), stable_order(tails)
        tails, heads, cost = tails[order], heads[order], np.concatenate([cost[more], -cost[less]])[order]
        start, distance = starts(np.bincount(tails, minlength=n)), np.zeros(n, dtype=np.int64)
        changed: Ints = np.arange(n)
        for _ in range(n + 1):
            if not len(changed):
                return distance
            out = spans(start[changed], start[changed + 1])
            out = out[distance[tails[out]] + cost[out] < distance[heads[out]]]
            np.minimum.at(distance, heads[out], distance[tails[out]] + cost[out])
            changed = np.unique(heads[out])
        raise InternalError("a flow that was to be the cheapest is not")
