"""Runs the walk over cutoffs, and offers what it finds."""

from __future__ import annotations

import time
from collections.abc import Iterator

import numpy as np

from matchsway.questions.setting import Aim
from matchsway.solving.engine.cooling import Best, cooling
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.seats.cutoff_moves import CutoffWalk, begin, wander
from matchsway.solving.seats.problem import Problem
from matchsway.support.integers import NONE
from matchsway.support.sampling import random_state

_HEATS = {Aim.PLACED: (0.5, 0.08), Aim.MOST_PLACED: (0.4, 0.08), Aim.BEST_RANKS: (3.0, 0.3)}  # from, to
_FIRST_SEASON = 50  # steps per right agent


def run(search: Search, copy: int) -> Iterator[None]:
    question, problem = search.question, search.once(Problem)
    lists, tally, state = problem.lists, problem.tally, problem.state()
    listing = np.flatnonzero(lists.lengths[: lists.n_left])
    wishful = listing[tally.losses(problem.today)[listing] > tally.pair[lists.start[listing]]]
    sought = lists.n_left + np.flatnonzero((problem.most > lists.seats)[lists.n_left :])
    if not len(wishful) or not len(sought):
        return
    spend = NONE if question.spend is None else question.spend
    random = random_state(search.seed, copy)
    best = Best.new(score=IMPOSSIBLE)
    walk = CutoffWalk(spend, tally.tolerance, problem.unit, wishful, sought, random, best, state.at.copy())
    if spend == NONE:
        begin.compiled(lists, state, walk)
        if best.score == IMPOSSIBLE:
            return

    def walking(steps: int, heat: float) -> float:
        """It runs in no lane, so its work can be read from the clock."""
        started = time.monotonic()
        wander.compiled(lists, state, walk, steps, heat)
        return time.monotonic() - started

    for improved in cooling(search, walking, best, _FIRST_SEASON * len(sought), _HEATS[question.aim]):
        if improved and best.score <= search.ceiling:
            search.offer(problem.plan(problem.choice(walk.best_at)))
        yield
