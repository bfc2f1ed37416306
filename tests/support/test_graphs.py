from itertools import product

import numpy as np
from cases import randoms
from hypothesis import given, settings
from ortools.graph.python.max_flow import SimpleMaxFlow

from matchsway.support.graphs.arborescence import BARRED, ROOT, cheapest_skips
from matchsway.support.graphs.components import strong_components
from matchsway.support.graphs.cut import UNCUTTABLE, minimum_cut
from matchsway.support.integers import starts


@settings(max_examples=200)
@given(rng=randoms)
def test_minimum_cut_agrees_with_or_tools(rng):
    n, random = rng.randint(2, 60), np.random.default_rng(rng.getrandbits(32))
    supply = random.integers(-6, 7, n)
    tails, heads, capacities = random.integers(0, [[n], [n], [5]], (3, rng.randint(0, 4 * n)))
    tails, heads, capacities = (array[tails != heads] for array in (tails, heads, capacities))
    flow, nodes = SimpleMaxFlow(), np.arange(n)
    flow.add_arcs_with_capacity(tails, heads, capacities)
    flow.add_arcs_with_capacity(np.full(n, n), nodes, supply.clip(0))
    flow.add_arcs_with_capacity(nodes, np.full(n, n + 1), (-supply).clip(0))
    flow.solve(n, n + 1)
    value, sink_side = minimum_cut(supply, tails, heads, capacities, lambda: None)
    assert value == flow.optimal_flow()
    assert {*np.flatnonzero(sink_side), n + 1} == set(flow.get_sink_side_min_cut())


@settings(max_examples=200)
@given(rng=randoms)
def test_minimum_cut_is_exact_when_supplies_add_up_past_64_bits(rng):
    n, sizes = rng.randint(2, 8), [1, 5, UNCUTTABLE // 3, UNCUTTABLE - 1, UNCUTTABLE]
    supply = [rng.choice([rng.choice(sizes), -rng.choice(sizes), UNCUTTABLE, -3]) for _ in range(n)]
    arcs = [
        (*rng.sample(range(n), 2), rng.choice([*sizes, UNCUTTABLE])) for _ in range(rng.randint(1, 2 * n))
    ]

    def cost(sink_side):
        ends = sum(
            abs(amount) for amount, sunk in zip(supply, sink_side, strict=True) if sunk == (amount > 0)
        )
        return ends + sum(capacity for u, v, capacity in arcs if sink_side[v] and not sink_side[u])

    best = min(map(cost, product([False, True], repeat=n)))
    value, sink_side = minimum_cut(np.array(supply), *np.array(arcs).T, lambda: None)
    assert value == min(best, UNCUTTABLE)
    assert best >= UNCUTTABLE or cost(sink_side) == best


@settings(max_examples=300)
@given(rng=randoms)
def test_arborescence_agrees_with_exhaustive_search(rng):
    n = rng.randint(1, 6)
    heads = [rng.choices([ROOT, *range(n), *range(n)], k=rng.randint(1, 3)) for _ in range(n)]
    prices = [rng.choices([1, 1, 2, 3, 5, BARRED], k=len(row)) for row in heads]

    def cost(skips):
        step = {x: [*heads[x], ROOT][k] for x, k in enumerate(skips)} | {ROOT: ROOT}
        ends = set(range(n))
        for _ in range(n):
            ends = {step[x] for x in ends}
        return sum(sum(prices[x][:k]) for x, k in enumerate(skips)) if ends == {ROOT} else BARRED

    best = min(map(cost, product(*(range(len(row) + 1) for row in heads))))
    start = starts([len(row) for row in heads])
    found = cheapest_skips(start, np.concatenate(heads), np.concatenate(prices))
    assert found is None if best >= BARRED else found[0] == cost(found[1] - start[:-1]) == best


@given(randoms)
def test_strong_components_are_those_that_reach_each_other(rng):
    n = rng.randint(1, 12)
    tails, heads = np.array([[rng.randrange(n) for _ in range(3 * n // 2)] for _ in "th"])
    reach = np.eye(n, dtype=bool)
    reach[tails, heads] = True
    reach = np.linalg.matrix_power(reach, n)
    component = strong_components(n, tails, heads)
    assert ((component[:, None] == component) == (reach & reach.T)).all()
