"""The method `prices`: grows the tree, reports its bound, and looks for plans on the way."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import replace

from matchsway.questions.goals.pairs import PairGoal
from matchsway.questions.plan import Plan
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.engine.subsearch import Subsearch
from matchsway.solving.pricing import rounding
from matchsway.solving.pricing.relaxation import Relaxation
from matchsway.solving.pricing.tariff import dearest_plan
from matchsway.solving.pricing.tree import Tree

_PLANS_SHARE = 0.3  # of the time
_NEARLY_DECIDED = 8  # pairs in doubt, with which the likeliest choices are always worth a look
_SECONDS_PER_NODE = 1e-6  # to a first bound


class _InSomeMatching(Subsearch):
    """A goal about every stable matching asks for no less than the same goal about some stable matching."""

    def __init__(self, whole: Search, goal: PairGoal) -> None:
        weaker = replace(whole.question, goal=type(goal)(goal.pairs), aim=goal.aims[False])
        super().__init__(whole, weaker, valid_to=IMPOSSIBLE)

    @property
    def ceiling(self) -> int:
        return min(super().ceiling, self.whole.ceiling)

    def hand_on(self, plan: Plan) -> None:
        self.whole.consider(plan)


def run(search: Search) -> Iterator[None]:
    goal = search.question.goal
    if not (isinstance(goal, PairGoal) and goal.every):
        yield from _bound(search)
        return
    weaker = _InSomeMatching(search, goal)
    with weaker.in_this_thread():
        for _ in _bound(weaker):
            if weaker.ceiling < search.bound:  # it has nothing more to prove
                break
            yield
    if weaker.best is not None:
        yield from rounding.mend(search, weaker.best.plan)


def _bound(search: Search) -> Iterator[None]:
    relaxation = Relaxation(search.question)
    if not relaxation.fits(relaxation.size) or relaxation.size * _SECONDS_PER_NODE > search.remaining:
        return
    grain, dearest = relaxation.tariff.grain, dearest_plan(search.question)
    tree = Tree(relaxation, lambda: min(search.ceiling, dearest) // grain)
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
        if ascent is not None and rounding.n_undecided(ascent) <= _NEARLY_DECIDED:
            rounding.offer_likeliest(search, ascent)
        while ascent is not None and spent_on_plans <= _PLANS_SHARE * (time.monotonic() - started):
            before = time.monotonic()
            yield from rounding.look_for_plans(search, ascent, attempts)
            spent_on_plans, attempts = spent_on_plans + time.monotonic() - before, attempts + 1
    report()
