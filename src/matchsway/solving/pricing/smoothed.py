"""Each agent's cheapest choice, smoothed so that it has a slope in the prices.

Where two ways differ by less than the *heat*, the agent takes each with some chance. The smooth minimum is a
parabola between the two, which needs no exponential and is exact once they are further apart. The chances
are the slope: a pair that is kept in front too often needs a higher toll, and one that only one agent wants
needs another share.

All of this is in floating point, and proves nothing. It only finds prices for `exact`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matchsway.market.lists import Lists
from matchsway.solving.pricing.diagram import FIRST, MANNER, NODE, NOWHERE, PASSED, TOP, Diagram, most_nodes
from matchsway.solving.pricing.tariff import BEHIND, FRONT, MANNERS, PARTNER, Tariff
from matchsway.support.compiling.jit import lean_kernel

Reals = NDArray[np.float64]

_FAR = 1e100  # the cost of a path that does not exist
_NEGLIGIBLE = 1e-6  # a chance


class Chances(NamedTuple):
    roles: Reals  # per entry, of FRONT and of PARTNER; the rest is BEHIND
    manners: Reals  # per agent and manner
    swaps: Reals  # per agent: how many it makes, on average
    uncounted: Reals  # per agent: how many entries it puts behind at the count where its diagram stops


class AgentScratch(NamedTuple):
    """For one agent at a time."""

    onward: Reals  # per node: the smooth cost from there to the top
    chance: Reals  # per node: of passing through it
    earlier: Reals  # per start: the smooth minimum of the starts before it


def no_chances(lists: Lists) -> Chances:
    n = lists.n_agents
    return Chances(np.zeros((len(lists.partner), 2)), np.zeros((n, len(MANNERS))), np.zeros(n), np.zeros(n))


def scratch_for(lists: Lists, diagram: Diagram) -> AgentScratch:
    n_nodes, n_starts = most_nodes(lists, diagram), int(np.diff(diagram.opening).max(initial=0))
    return AgentScratch(np.zeros(n_nodes), np.zeros(n_nodes), np.zeros(n_starts))


@lean_kernel
def choose(
    lists: Lists,
    tariff: Tariff,
    diagram: Diagram,
    charges: Reals,
    heat: float,
    chances: Chances,
    scratch: AgentScratch,
) -> float:
    """Fills in the `chances`, and returns the sum of everyone's smooth minimum.

    `charges` has what each entry costs in FRONT and as a PARTNER.
    """
    total = 0.0
    for x in range(len(lists.seats)):
        first, stop, per_swap = lists.start[x], lists.start[x + 1], float(tariff.swap[x])
        _price_nodes(diagram, first, stop, per_swap, charges, heat, scratch.onward)
        total += _choose_start(tariff, diagram, x, heat, chances.manners, scratch)
        chances.swaps[x], chances.uncounted[x] = _follow(
            diagram, first, stop, per_swap, diagram.depth[x], charges, heat, chances.roles, scratch
        )
    return total


@lean_kernel
def _least(a: float, b: float, heat: float, bend: float) -> float:
    """`bend` is 1 / (4 * heat), which the caller works out once."""
    if a > b + heat:
        return b
    if b > a + heat:
        return a
    near = heat - abs(a - b)
    return min(a, b) - near * near * bend


@lean_kernel
def _chance_of_first(a: float, b: float, bend: float) -> float:
    lead = 2 * bend * (b - a)
    if abs(lead) < 0.5:
        return 0.5 + lead
    return 1.0 if lead > 0 else 0.0


@lean_kernel
def _price_nodes(
    diagram: Diagram, first: int, stop: int, per_swap: float, charges: Reals, heat: float, onward: Reals
) -> None:
    nodes, bend, node = diagram.nodes, 0.25 / heat, np.uint64(TOP)
    onward[NOWHERE], onward[TOP] = _FAR, 0.0
    for entry in range(np.uint32(first), np.uint32(stop)):
        toll, share = charges[entry, FRONT], charges[entry, PARTNER]
        for row in range(diagram.layer[entry], diagram.layer[entry + 1]):
            kept = _least(onward[nodes[row, FRONT]] + toll, onward[nodes[row, PARTNER]] + share, heat, bend)
            node += np.uint64(1)
            onward[node] = _least(
                kept, onward[nodes[row, BEHIND]] + per_swap * nodes[row, PASSED], heat, bend
            )


@lean_kernel
def _choose_start(
    tariff: Tariff, diagram: Diagram, x: int, heat: float, manners: Reals, scratch: AgentScratch
) -> float:
    first, stop, bend = int(diagram.opening[x]), int(diagram.opening[x + 1]), 0.25 / heat
    least = _FAR
    for k in range(first, stop):
        scratch.earlier[k - first] = least
        cost = scratch.onward[diagram.starts[k, NODE]] + tariff.fee[x, diagram.starts[k, MANNER]]
        least = _least(least, cost, heat, bend)
    for manner in range(manners.shape[1]):
        manners[x, manner] = 0.0
    left = 1.0
    for k in range(stop - 1, first - 1, -1):
        node, manner = diagram.starts[k, NODE], diagram.starts[k, MANNER]
        cost = scratch.onward[node] + tariff.fee[x, manner]
        chance = left * _chance_of_first(cost, scratch.earlier[k - first], bend)
        scratch.chance[node] += chance
        manners[x, manner] += chance
        left -= chance
    return least


@lean_kernel
def _follow(
    diagram: Diagram,
    first: int,
    stop: int,
    per_swap: float,
    depth: int,
    charges: Reals,
    heat: float,
    roles: Reals,
    scratch: AgentScratch,
) -> tuple[float, float]:
    """Carries the chances up the list, and leaves those of the nodes at 0 for the next agent."""
    nodes, onward, chance, bend = diagram.nodes, scratch.onward, scratch.chance, 0.25 / heat
    swaps = uncounted = 0.0
    if first == stop:
        return swaps, uncounted
    shift = int(diagram.layer[first]) - FIRST  # from a node to its row
    low, high = (
        int(diagram.layer[stop - 1]) - shift,
        int(diagram.layer[stop]) - shift - 1,
    )  # that can be reached
    for back in range(stop - first):
        entry = np.uint32(stop - 1 - back)
        toll, share = charges[entry, FRONT], charges[entry, PARTNER]
        in_front = as_partner = 0.0
        reached, low, high = range(np.uint32(low), np.uint32(high + 1)), len(chance), 0
        for node in reached:
            here, chance[node] = chance[node], 0.0
            if here <= _NEGLIGIBLE:
                continue
            row = np.uint32(node + shift)
            front, partner = onward[nodes[row, FRONT]] + toll, onward[nodes[row, PARTNER]] + share
            behind = onward[nodes[row, BEHIND]] + per_swap * nodes[row, PASSED]
            to_behind = here * _chance_of_first(behind, _least(front, partner, heat, bend), bend)
            to_front = (here - to_behind) * _chance_of_first(front, partner, bend)
            to_partner = here - to_behind - to_front
            low, high = _pass_on(chance, nodes[row, FRONT], to_front, low, high)
            low, high = _pass_on(chance, nodes[row, PARTNER], to_partner, low, high)
            low, high = _pass_on(chance, nodes[row, BEHIND], to_behind, low, high)
            in_front, as_partner = in_front + to_front, as_partner + to_partner
            swaps += to_behind * nodes[row, PASSED]
            uncounted += to_behind * (nodes[row, PASSED] == depth)
        roles[entry, FRONT], roles[entry, PARTNER] = in_front, as_partner
    return swaps, uncounted


@lean_kernel
def _pass_on(chance: Reals, node: int, part: float, low: int, high: int) -> tuple[int, int]:
    """Returns the range of the nodes that have been reached."""
    if part <= 0:
        return low, high
    chance[np.uint32(node)] += part
    return min(low, node), max(high, node)
