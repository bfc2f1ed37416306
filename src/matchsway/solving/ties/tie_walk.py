"""Runs the walk over tie-breaks, towards the least loss or the fewest conflicts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from matchsway.market.lists import rearranged, relocate
from matchsway.market.ties import tie_starts, tie_stops
from matchsway.questions.question import Question
from matchsway.solving.engine.cooling import Best, cooling
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.incremental.case import as_asked
from matchsway.solving.incremental.opening import open_live
from matchsway.solving.ties.cover import repair
from matchsway.solving.ties.exchanges import TieWalk, wander
from matchsway.solving.ties.favoured import favouring
from matchsway.solving.ties.rebroken import Rebroken, free_agents, tie_terms
from matchsway.stability.blocking import loads
from matchsway.support.integers import NONE, Ints
from matchsway.support.sampling import random_state

_HEATS, _HEATS_FOR_SUMS = (0.2, 0.06), (1.5, 0.15)  # from, to; the first for a loss that counts agents
_HEAVIEST = 2.0**40  # weight of a loss; sums of such weights still fit 64 bits
_FIRST_SEASON = 50  # steps per left agent
_WORK_PER_STEP, _WORK_PER_VISIT = 3e-7, 1.2e-8


def run(search: Search, copy: int) -> Iterator[None]:
    question, whole, editable = search.question, search.question.lists, tie_terms(search.question).editable
    if not editable.any() or (loads(whole, question.target) > whole.seats).any():
        return
    known = search.best if len(question.terms) == 1 else None
    source = favouring(question, editable, known.choice if known and known.plan.changes else None)
    lists, moved = rearranged(whole, source)
    worth = _worth(question)[source[: lists.n_pairs]] if question.tally else np.zeros(0, dtype=np.int64)
    rebroken = replace(question, lists=lists, pairs=moved[question.pairs])
    live = open_live(rebroken, as_asked(rebroken), worth)
    best = Best.new(score=IMPOSSIBLE)
    agents = np.flatnonzero(lists.lengths[: lists.n_left])
    walk = TieWalk(
        *tie_bounds(question), agents, random_state(search.seed, copy), best, np.full(lists.n_left, NONE)
    )
    heats = _HEATS_FOR_SUMS if question.tally and question.tally.single.max(initial=0) > 1 else _HEATS

    def walking(steps: int, heat: float) -> float:
        live.total.visits = 0
        wander.compiled(lists, live, walk, steps, heat)
        return _WORK_PER_STEP * steps + _WORK_PER_VISIT * int(live.total.visits)

    for improved in cooling(search, walking, best, _FIRST_SEASON * len(agents), heats):
        if improved:
            offer(
                search, np.where(question.target == NONE, relocate(walk.best_choice, source), question.target)
            )
        yield


def _worth(question: Question) -> Ints:
    """Per pair: the loss that holding it saves. A loss that is held outweighs the ones after it."""
    lists, tallies = question.lists, [question.tallied, *question.held[::-1]]
    ratio = min(_HEAVIEST ** (1 / len(tallies)), lists.n_pairs)
    owners = lists.owner(slice(lists.n_pairs))
    worth = np.zeros(lists.n_pairs, dtype=np.int64)
    for i, tally in enumerate(tallies):
        worth += int(ratio**i) * (tally.single[owners].astype(np.int64) - tally.pair)
    return worth


def tie_bounds(question: Question) -> tuple[Ints, Ints]:
    """Per entry: where its tie starts and stops. An agent that may not be edited has no ties."""
    lists, ties = question.lists, question.ties
    movable = lists.per_entry(tie_terms(question).editable)
    entry = np.arange(len(lists.partner), dtype=np.int32)
    first = np.where(movable, tie_starts(lists, ties), entry)
    return first, np.where(movable, tie_stops(lists, ties), entry + 1)


def offer(search: Search, choice: Ints) -> None:
    """The tie-breaks that make a matching stable, alone or as a start for the other actions."""
    question = search.question
    if not len(question.needed_candidates) and (answer := repair(search, choice)):
        search.consider(answer[1])
    if len(question.terms) > 1 and not search.settled:
        Rebroken(search, favouring(question, free_agents(question), choice)).quickly()
