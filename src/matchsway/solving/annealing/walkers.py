"""Runs several walks in turn, each in a case of its own, and offers the plans that they find."""

from __future__ import annotations

import time
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from matchsway.questions.actions import Add, Delete
from matchsway.questions.plan import Plan
from matchsway.questions.setting import Aim
from matchsway.solving.annealing.penalty import EditWalk, WalkCounters, anneal
from matchsway.solving.cases.splitting import split
from matchsway.solving.engine.pace import FIRST_CHUNK, SLICE, next_chunk
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.incremental.case import Case, as_asked
from matchsway.solving.incremental.extremes import ABOUT_EVERY, extremes_of
from matchsway.solving.incremental.opening import make_edits, open_edits, open_live, plan_of
from matchsway.solving.polynomial.repair import REPAIRS, repair
from matchsway.support.integers import Ints
from matchsway.support.sampling import random_state

_HEATS = (0.15, 0.08, 0.04, 0.11)  # no one heat suits every market, so they take turns
_COOLEST = _HEATS.index(min(_HEATS))
_GUESS_PENALTY = 3  # times the usual one, so that a walk from a guess does not begin by undoing it
_SEASON = 30_000  # steps at one heat
_DEAREST = 10**15  # a float still holds it exactly
_PATIENCE = 3000  # steps per entry without a better plan, after which the walks give up
_WALKS = 12  # at most, each in a case of its own
_ENTRIES = 20_000_000  # in all walks together, if there are several


class _Start(NamedTuple):
    bound: int
    case: Case
    known: Plan | None = None  # edits to begin with, which need not meet the goal


class _Walker:
    def __init__(self, search: Search, start: _Start, random: Ints) -> None:
        question, (self.bound, case, known) = search.question, start
        self.search, self.extremes, self.best = search, extremes_of(question), IMPOSSIBLE
        self.chunk = FIRST_CHUNK
        self.live, self.edits = live, edits = open_live(question, case), open_edits(question, case)
        if question.by(Delete, Add):  # the live market takes the goal's pairs to be there or not for good
            edits.price[question.goal_agents] = 0
        cost = question.required[0] if known is None else make_edits(question, known, live, edits)
        now = WalkCounters.new(cost=cost, best_cost=IMPOSSIBLE, penalty=question.cheapest_edit or 1)
        self.walk = EditWalk(now, random, live.order.copy(), live.marks.copy(), edits.amount.copy())

    def advance(self, copy: int, most: int = IMPOSSIBLE) -> int:
        """Returns the number of steps."""
        search, now, taken, started = self.search, self.walk.now, min(self.chunk, most), time.monotonic()
        now.worth_paying = min(search.ceiling + 2 * (search.question.cheapest_edit or 1), _DEAREST)
        heat = _HEATS[(now.steps // _SEASON + copy) % len(_HEATS)]
        anneal.compiled(search.question.lists, self.live, self.edits, self.extremes, self.walk, taken, heat)
        self.chunk = next_chunk(taken, seconds=time.monotonic() - started)
        if now.best_cost < self.best:
            self.best = int(now.best_cost)
            self._offer()
        return taken

    def _offer(self) -> None:
        search, question = self.search, self.search.question
        plan = plan_of(question, self.walk.order, self.walk.marks, self.walk.amount)
        if self.best <= search.ceiling:  # a target also says who has no partner, which pins do not
            (search.consider if question.aim == Aim.UNIQUE else search.offer)(plan)
        if question.by(*REPAIRS) and question.aim not in ABOUT_EVERY and plan.witness is not None:
            # The walk's edits are one way to make its matching stable; the cheapest way is polynomial.
            cheapest = repair(search, plan.witness)
            if cheapest is not None and cheapest[0] <= search.ceiling:
                search.offer(cheapest[1])


def run(search: Search, copy: int) -> Iterator[None]:
    entries = len(search.question.lists.partner)
    random = random_state(search.seed, copy)
    if not entries:
        return
    waiting, idle = _starts(search)[: max(min(_WALKS, _ENTRIES // entries), 1)], 0
    walkers: list[_Walker] = []
    for turn in count(1):
        walkers = sorted((w for w in walkers if w.bound <= search.ceiling), key=lambda w: w.best)
        waiting = [start for start in waiting if start.bound <= search.ceiling]
        # Every other turn goes to the best walk so far, and the rest go round.
        rank = 0 if turn % 2 else turn // 2 % max(len(walkers), 1)
        if waiting and (not rank or not walkers) and (not turn % 2 or not walkers):
            rank = len(walkers)
            walkers.append(_Walker(search, waiting.pop(0), random))
        if not walkers or idle >= _PATIENCE * entries:
            return
        before, started = walkers[rank].best, time.monotonic()
        while time.monotonic() - started < SLICE and idle < _PATIENCE * entries:
            idle += walkers[rank].advance(copy)
            yield
        idle *= walkers[rank].best == before


def walk_from(search: Search, guess: Plan, steps: int, random: Ints) -> Iterator[None]:
    """A short walk, to mend edits that nearly meet the goal."""
    walker = _Walker(search, _Start(0, as_asked(search.question), guess), random)
    walker.walk.now.penalty *= _GUESS_PENALTY
    while steps > 0:
        steps -= walker.advance(_COOLEST, steps)
        yield


def _starts(search: Search) -> list[_Start]:
    """The goal as it was asked, and then its cheapest cases, which show a walk how far it has to go."""
    question, asked = search.question, as_asked(search.question)
    starts = [_Start(0, asked)]
    # Conflicts are no guide to all stable matchings, so there a walk also starts from the first answer.
    if question.aim in ABOUT_EVERY and search.best is not None and not question.by(Delete, Add):
        warm = _Start(0, Case() if asked.outdone else asked, search.best.plan)
        starts = [warm] if question.aim == Aim.UNIQUE else [*starts, warm]
    if len(question.pairs) > 1:
        return starts
    cases = search.shared(split)
    return starts + [_Start(*pair) for pair in zip(cases.bounds, cases.each, strict=True) if pair[1] != asked]
