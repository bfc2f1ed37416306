"""What given prices prove, in whole numbers. No bound is reported that has not been through here."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists
from matchsway.solving.pricing.diagram import (
    FIRST,
    MANNER,
    NODE,
    NOWHERE,
    PASSED,
    TOP,
    Diagram,
    empty_diagram,
    filled_part,
    most_nodes,
)
from matchsway.solving.pricing.tariff import BEHIND, FRONT, PARTNER, Barred, Tariff
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import Ints

NO_WAY = 2**61  # the cost of a path that does not exist; two of them can still be added


class Prices(NamedTuple):
    """Per pair, in parts of which `unit` make one grain."""

    unit: int
    toll: Ints  # paid by each agent that keeps the pair in front; at most the price of forbidding it
    share: Ints  # of the toll, paid by the left agent if it is matched; the right agent pays the rest


def no_prices(lists: Lists) -> Prices:
    return Prices(1, np.zeros(lists.n_pairs, np.int64), np.zeros(lists.n_pairs, np.int64))


def worth(lists: Lists, tariff: Tariff, diagram: Diagram, barred: Barred, prices: Prices) -> int:
    """Everyone's cheapest choice less the tolls, in parts. NO_WAY if someone has no choice at all."""
    return int(
        _worth.compiled(
            lists, tariff, diagram, barred, prices, np.empty(most_nodes(lists, diagram), np.int64)
        )
    )


def trimmed(
    lists: Lists, tariff: Tariff, diagram: Diagram, barred: Barred, prices: Prices, slack: int
) -> Diagram:
    """Without the steps that are barred, or that cost their agent over `slack` above its cheapest choice.

    A plan costs at least the `worth`, plus what any one agent pays above its cheapest choice. So this loses
    no plan that costs up to the worth plus the slack.
    """
    kept = empty_diagram(lists, diagram.depth, len(diagram.nodes), len(diagram.starts))
    scratch = np.empty((3, most_nodes(lists, diagram)), np.int64)
    _trim.compiled(lists, tariff, diagram, barred, prices, min(slack, NO_WAY // 2), kept, scratch)
    return filled_part(kept)


@lean_kernel
def _charges(lists: Lists, barred: Barred, prices: Prices, entry: int) -> tuple[int, int, int]:
    """For each role, apart from any swaps."""
    pair = min(entry, int(lists.mirror[entry]))
    toll, share, roles = prices.toll[pair], prices.share[pair], barred.roles[entry]
    return (
        NO_WAY if roles >> FRONT & 1 else toll,
        NO_WAY if roles >> PARTNER & 1 else share if entry == pair else toll - share,
        NO_WAY if roles >> BEHIND & 1 else 0,
    )


@lean_kernel
def _plus(charge: int, rest: int) -> int:
    """A share can be negative, and must not make a path out of none."""
    return NO_WAY if charge >= NO_WAY or rest >= NO_WAY else charge + rest


@lean_kernel
def _fee(tariff: Tariff, barred: Barred, prices: Prices, x: int, manner: int) -> int:
    return NO_WAY if barred.manners[x] >> manner & 1 else int(tariff.fee[x, manner] * prices.unit)


@lean_kernel
def _cheapest(
    lists: Lists, tariff: Tariff, diagram: Diagram, barred: Barred, prices: Prices, x: int, onward: Ints
) -> int:
    """The cost of the agent's cheapest choice. `onward` gets the least cost from each node to the top."""
    onward[NOWHERE], onward[TOP], node = NO_WAY, 0, FIRST
    per_swap, nodes = tariff.swap[x] * prices.unit, diagram.nodes
    for entry in range(lists.start[x], lists.start[x + 1]):
        front, partner, behind = _charges(lists, barred, prices, entry)
        for row in range(diagram.layer[entry], diagram.layer[entry + 1]):
            onward[node] = min(
                _plus(front, onward[nodes[row, FRONT]]),
                _plus(partner, onward[nodes[row, PARTNER]]),
                _plus(behind + per_swap * nodes[row, PASSED], onward[nodes[row, BEHIND]]),
            )
            node += 1
    least = NO_WAY
    for k in range(diagram.opening[x], diagram.opening[x + 1]):
        fee = _fee(tariff, barred, prices, x, int(diagram.starts[k, MANNER]))
        least = min(least, _plus(fee, onward[diagram.starts[k, NODE]]))
    return least


@lean_kernel
def _worth(
    lists: Lists, tariff: Tariff, diagram: Diagram, barred: Barred, prices: Prices, onward: Ints
) -> int:
    total = 0
    for x in range(len(lists.seats)):
        total = _plus(total, _cheapest(lists, tariff, diagram, barred, prices, x, onward))
    for toll in prices.toll:
        total = _plus(total, -toll)
    return total


@lean_kernel
def _trim(
    lists: Lists,
    tariff: Tariff,
    diagram: Diagram,
    barred: Barred,
    prices: Prices,
    slack: int,
    kept: Diagram,
    scratch: Ints,
) -> None:
    onward, so_far, renumbered = scratch[0], scratch[1], scratch[2]
    nodes, n_rows, n_starts = diagram.nodes, 0, 0
    for x in range(len(lists.seats)):
        limit = min(_cheapest(lists, tariff, diagram, barred, prices, x, onward) + slack, NO_WAY - 1)
        _reach(lists, tariff, diagram, barred, prices, x, so_far)
        renumbered[NOWHERE], renumbered[TOP] = NOWHERE, TOP
        node, new = FIRST, FIRST
        for entry in range(lists.start[x], lists.start[x + 1]):
            kept.layer[entry], charges = n_rows, _charges(lists, barred, prices, entry)
            for row in range(diagram.layer[entry], diagram.layer[entry + 1]):
                if _plus(so_far[node], onward[node]) <= limit:
                    for role in range(PASSED):
                        swaps = tariff.swap[x] * prices.unit * nodes[row, PASSED] * (role == BEHIND)
                        if (
                            _plus(so_far[node], _plus(charges[role] + swaps, onward[nodes[row, role]]))
                            <= limit
                        ):
                            kept.nodes[n_rows, role] = renumbered[nodes[row, role]]
                    kept.nodes[n_rows, PASSED], renumbered[node] = nodes[row, PASSED], new
                    n_rows, new = n_rows + 1, new + 1
                node += 1
        for k in range(diagram.opening[x], diagram.opening[x + 1]):
            start, manner = diagram.starts[k, NODE], int(diagram.starts[k, MANNER])
            if _plus(_fee(tariff, barred, prices, x, manner), onward[start]) <= limit:
                kept.starts[n_starts, NODE], kept.starts[n_starts, MANNER] = renumbered[start], manner
                n_starts += 1
        kept.opening[x + 1] = n_starts
    kept.layer[-1] = n_rows


@lean_kernel
def _reach(
    lists: Lists, tariff: Tariff, diagram: Diagram, barred: Barred, prices: Prices, x: int, so_far: Ints
) -> None:
    """The least cost from the foot of the list to each node."""
    per_swap, nodes = tariff.swap[x] * prices.unit, diagram.nodes
    base = int(diagram.layer[lists.start[x]]) - FIRST
    for node in range(int(diagram.layer[lists.start[x + 1]]) - base):
        so_far[node] = NO_WAY
    for k in range(diagram.opening[x], diagram.opening[x + 1]):
        node, manner = int(diagram.starts[k, NODE]), int(diagram.starts[k, MANNER])
        so_far[node] = min(so_far[node], _fee(tariff, barred, prices, x, manner))
    for entry in range(lists.start[x + 1] - 1, lists.start[x] - 1, -1):
        front, partner, behind = _charges(lists, barred, prices, entry)
        for row in range(int(diagram.layer[entry]), int(diagram.layer[entry + 1])):
            paid, (to_front, to_partner, to_behind, passed) = so_far[row - base], nodes[row]
            so_far[to_front] = min(so_far[to_front], _plus(front, paid))
            so_far[to_partner] = min(so_far[to_partner], _plus(partner, paid))
            so_far[to_behind] = min(so_far[to_behind], _plus(behind + per_swap * passed, paid))
