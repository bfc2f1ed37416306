"""Runs the annealing over cutoffs and flows, to place the most by tie-breaks."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from matchsway.solving.engine.cooling import Best, cooling
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.ties.cutoff_flow import CutoffFlow, Done, wander
from matchsway.solving.ties.favoured import stable_near
from matchsway.solving.ties.rebroken import tie_terms
from matchsway.solving.ties.tie_walk import offer, tie_bounds
from matchsway.stability.blocking import cutoffs, loads
from matchsway.support.integers import NONE
from matchsway.support.sampling import random_state

_HEATS = (0.25, 0.08)
_FIRST_SEASON = 100  # steps per right agent
_WORK_PER_VISIT = 4e-9


def run(search: Search, copy: int) -> Iterator[None]:
    question, editable = search.question, tie_terms(search.question).editable
    lists = question.lists
    sought = np.flatnonzero(
        (lists.seats > 0) & (lists.seats < lists.lengths) & (np.arange(lists.n_agents) >= lists.n_left)
    )
    if not editable.any() or not len(sought):
        return
    first, stop = tie_bounds(question)
    choice = stable_near(question, None).astype(np.int64)
    worst, limit = cutoffs(lists, choice), lists.start[1:].astype(np.int64)
    full = np.flatnonzero((worst < limit) & (lists.seats > 0))
    limit[full], limit[lists.seats == 0] = stop[worst[full]], lists.start[:-1][lists.seats == 0]
    free, must = lists.seats - loads(lists, choice), np.zeros(lists.n_left, np.bool_)
    via, queue = np.full((2, lists.n_agents), NONE)
    saved, best_choice = np.tile(choice, (2, 1))
    best, random = Best.new(score=IMPOSSIBLE), random_state(search.seed, copy)
    done = Done.new()
    flow = CutoffFlow(
        first, stop, limit, must, choice, free, saved, via, queue, sought, random, best, best_choice, done
    )

    def walking(steps: int, heat: float) -> float:
        done.visits = 0
        wander.compiled(lists, flow, steps, heat)
        return _WORK_PER_VISIT * (int(done.visits) + steps * lists.n_left)

    for improved in cooling(search, walking, best, _FIRST_SEASON * len(sought), _HEATS):
        if improved:
            offer(search, stable_near(question, best_choice))
        yield
