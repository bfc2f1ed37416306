"""Seeded random markets. Each has `n` left agents, and both sides are named 0, 1, 2 and so on.

All of them also take the `ListSettings`, for short lists and ties.
"""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from functools import partial
from typing import Unpack

import numpy as np

from matchsway.formats import limits
from matchsway.market.market import Market
from matchsway.research.coarsening import ListSettings, coarsened
from matchsway.support.checks import amount, whole_number
from matchsway.support.compiling.jit import kernel
from matchsway.support.errors import InputError
from matchsway.support.integers import Ints
from matchsway.support.wording import listing, quoted, suggestion


def _begin(n: int, right: int | None, seed: int) -> tuple[np.random.Generator, tuple[int, int]]:
    shape = whole_number(n, "the size", 1), whole_number(n if right is None else right, "right", 1)
    limits.within(shape[0] * shape[1], 4 * limits.PAIRS, f"a market of {shape[0]:,} × {shape[1]:,}", "pairs")
    return np.random.default_rng(whole_number(seed, "the seed", 0, None)), shape


def _both_sides(side: Callable[[int, int], Ints], shape: tuple[int, int]) -> Market:
    return Market.from_arrays(side(*shape), side(*shape[::-1]))


def uniform(n: int, *, right: int | None = None, seed: int = 0, **lists: Unpack[ListSettings]) -> Market:
    """Every list is a uniformly random order. `right` is the number of right agents, by default `n`.

    Like every generator, it takes `length` to cut each left agent's list, and `ties` as the chance that an
    entry is tied with the one before it. `right_ties` sets that chance for the right side alone.
    """
    random, shape = _begin(n, right, seed)
    market = _both_sides(
        lambda rows, m: random.permuted(np.tile(np.arange(m, dtype=np.int32), (rows, 1)), axis=1), shape
    )
    return coarsened(market, random, **lists)


def mallows(
    n: int, *, phi: float = 0.8, right: int | None = None, seed: int = 0, **lists: Unpack[ListSettings]
) -> Market:
    """An order k swaps away from 0, 1, 2, ... has weight phi**k: 0 gives one list for all, 1 is uniform."""
    (random, shape), phi = _begin(n, right, seed), amount(phi, "phi", 1)

    def side(rows: int, m: int) -> Ints:
        # Repeated insertion: item i passes j earlier items with weight phi**j. This inverts that law.
        options, draw = np.arange(1, m + 1), random.random((rows, m))
        passed = (
            draw * options if phi == 1 else np.log1p(-draw * (1 - phi**options)) / math.log(phi or 1e-300)
        )
        table = np.minimum(passed, options - 1).astype(np.int32)
        _insert(table)
        return table

    return coarsened(_both_sides(side, shape), random, **lists)


@kernel
def _insert(table: Ints) -> None:
    """Turn how many items each item passes into the orders themselves, in place."""
    for row in table:
        for item in range(len(row)):
            place = item - row[item]
            for k in range(item, place, -1):
                row[k] = row[k - 1]
            row[place] = item


def euclidean(
    n: int, *, dimensions: int = 2, right: int | None = None, seed: int = 0, **lists: Unpack[ListSettings]
) -> Market:
    """Agents are random points in a unit cube, and nearer is better. There is one stable matching."""
    random, shape = _begin(n, right, seed)
    distance = np.zeros(shape)
    for _ in range(whole_number(dimensions, "dimensions", 1, 1000)):
        distance += np.subtract.outer(random.random(shape[0]), random.random(shape[1])) ** 2
    return coarsened(Market.from_arrays(np.argsort(distance), np.argsort(distance.T)), random, **lists)


def master_list(
    n: int, *, noise: float = 0.2, right: int | None = None, seed: int = 0, **lists: Unpack[ListSettings]
) -> Market:
    """Quality falls evenly from 1 to 0 along each side; everyone sees it with Gaussian `noise`."""
    (random, shape), noise = _begin(n, right, seed), amount(noise, "noise")
    market = _both_sides(
        lambda rows, m: np.argsort(np.arange(m) / m + random.normal(0, noise, (rows, m))), shape
    )
    return coarsened(market, random, **lists)


def xor(n: int, *, seed: int = 0, **lists: Unpack[ListSettings]) -> Market:
    """Left i ranks j in place i XOR j, and the right side in reverse: very many stable matchings.

    `n` is a power of two. Nothing is random but any ties.
    """
    random, (n, _) = _begin(n, None, seed)
    if n & (n - 1):
        raise InputError(f"the size of an xor market must be a power of two, not {n}")
    table = np.bitwise_xor.outer(np.arange(n, dtype=np.int32), np.arange(n, dtype=np.int32))
    return coarsened(Market.from_arrays(table, table[:, ::-1]), random, **lists)


def school_choice(
    n: int,
    *,
    right: int | None = None,
    choices: int = 4,
    skew: float = 1.0,
    places: float = 1.1,
    seed: int = 0,
    **lists: Unpack[ListSettings],
) -> Market:
    """`n` pupils list up to `choices` of `right` schools (by default n / 6), which each hold a lottery.

    Demand is log-normal with the deviation `skew`. There are `places` seats a pupil, spread at random.
    """
    random, (n, _) = _begin(n, 1, seed)
    schools = whole_number(max(1, n // 6) if right is None else right, "right", 1, limits.PAIRS)
    limits.within(n * whole_number(choices, "choices", 1), limits.PAIRS, "this market", "pairs")
    demand = random.lognormal(0, min(amount(skew, "skew"), 30), schools)
    drawn = random.choice(schools, (n, choices), p=demand / demand.sum())
    _, firsts = np.unique(np.arange(n)[:, None] * schools + drawn, return_index=True)  # a repeat is dropped
    pupil, school = np.sort(firsts) // choices, drawn.ravel()[np.sort(firsts)]
    lottery = np.lexsort((random.random(len(pupil)), school))
    seats = random.multinomial(min(round(amount(places, "places") * n), 10**9), np.full(schools, 1 / schools))
    market = Market.from_arrays(
        np.split(school, np.searchsorted(pupil, np.arange(1, n))),
        np.split(pupil[lottery], np.searchsorted(school[lottery], np.arange(1, schools))),
        seats.tolist(),
    )
    return coarsened(market, random, **lists)


GENERATORS: dict[str, Callable[..., Market]] = {
    make.__name__.replace("_", "-"): make
    for make in (uniform, mallows, euclidean, master_list, xor, school_choice)
}


def generator(spec: str) -> Callable[..., Market]:
    """A generator by its name and settings, as in "mallows:phi=0.5,right=20"."""
    name, _, settings = spec.partition(":")
    if name not in GENERATORS:
        raise InputError(
            f"no generator is named {quoted(name)}{suggestion(name, GENERATORS)} (there are "
            f"{listing(list(GENERATORS), 9)})"
        )
    parameters = (*inspect.signature(GENERATORS[name]).parameters, *ListSettings.__annotations__)
    known = [key for key in parameters if key not in ("n", "seed", "lists")]
    options = {}
    for setting in filter(None, settings.split(",")):
        key, _, value = setting.partition("=")
        if key not in known:
            raise InputError(f"{name} has no setting {quoted(key)}; it has {listing(known, 9)}")
        try:
            options[key] = float(value)
        except ValueError:
            raise InputError(f"{name}: {key} must be a number, not {quoted(value)}") from None
    whole = {key: int(value) for key, value in options.items() if value.is_integer()}
    return partial(GENERATORS[name], **(options | whole))
