"""The method `prices`: grows the tree, reports its bound, and looks for plans on the way."""

from __future__ import annotations

import time
from collections.abc import Iterator

from matchsway.questions.setting import Aim
from matchsway.solving.cases.splitting import Cases, has_roots, split
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.incremental.extremes import ABOUT_EVERY
from matchsway.solving.pricing import rounding
from matchsway.solving.pricing.relaxation import Relaxation
from matchsway.solving.pricing.tariff import Fact, dearest_plan
from matchsway.solving.pricing.tree import PriceTree
from matchsway.support.integers import NONE

_PLANS_SHARE = 0.3  # of the time
_NEARLY_DECIDED = 8  # pairs in doubt, with which the likeliest choices are always worth a look
_SECONDS_PER_NODE = 1e-6  # to a first bound
_HOT_ROUNDS = 15


def run(search: Search) -> Iterator[None]:
    question, cases = search.question, _left_empty(search)
    relaxation = Relaxation(question, cases.each[0].pins[0] if cases else NONE)
    relaxation.affordable = search.remaining / _SECONDS_PER_NODE
    if not relaxation.fits(relaxation.size):
        return
    grain, dearest = relaxation.tariff.grain, dearest_plan(question)
    if search.ceiling >= dearest:  # no plan is known, and no budget limits the search
        yield from _try_impossible(search, dearest)
    tree = PriceTree(relaxation, lambda: min(search.ceiling, dearest) // grain)
    if cases:
        bounds = (min(bound, cases.limit) // grain for bound in cases.bounds)
        tree.start_from(zip((Fact("single", case.roots[0]) for case in cases.each), bounds, strict=True))
    started, spent_on_plans, attempts = time.monotonic(), 0.0, 0

    def report() -> None:
        bound = tree.bound * grain
        if bound > dearest:
            search.prove(IMPOSSIBLE)
        elif bound < IMPOSSIBLE:
            search.prove(bound)

    for ascent in tree.grow():
        report()
        yield
        relaxation.affordable = search.remaining / _SECONDS_PER_NODE
        if search.ceiling >= dearest and time.monotonic() - started > search.remaining:
            return  # there may be no plan at all, which other methods prove better
        if ascent is None:  # the prices are still improving
            continue
        if tree.bound * grain < search.bound and _better_left_to_others(search):
            return
        if rounding.n_undecided(ascent) <= _NEARLY_DECIDED:
            rounding.offer_likeliest(search, ascent)
        while spent_on_plans <= _PLANS_SHARE * (time.monotonic() - started):
            before = time.monotonic()
            yield from rounding.look_for_plans(search, ascent, attempts)
            spent_on_plans, attempts = spent_on_plans + time.monotonic() - before, attempts + 1
    report()


def _better_left_to_others(search: Search) -> bool:
    """Whether to stop, given that the best prices fall short of another method's bound.

    If that is the sieve's, it usually makes better use of the time than splitting would. And most of what
    makes a goal about every stable matching dearer is hidden from the prices, however they are split.
    """
    return search.proved_by == "sieve" or search.question.aim in ABOUT_EVERY


def _try_impossible(search: Search, dearest: int) -> Iterator[None]:
    """If prices can show that there is no plan, very high ones do so in a few rounds."""
    relaxation = Relaxation(search.question)
    relaxation.affordable = relaxation.size  # beside such prices, swaps are not worth counting
    most = dearest // relaxation.tariff.grain
    tree = PriceTree(relaxation, lambda: most, impossible=True)
    rounds = tree.grow()
    for _ in range(_HOT_ROUNDS):
        if search.ceiling < dearest:  # another method has found one
            return
        next(rounds, None)
        if tree.bound > most:
            search.prove(IMPOSSIBLE)
        yield


def _left_empty(search: Search) -> Cases | None:
    """If Include in every stable matching is best split by who is single once the pair is turned down."""
    if search.question.aim != Aim.INCLUDE_EVERY or not has_roots(search.question):
        return None
    cases = search.shared(split)
    return cases if cases.each[0].single else None
