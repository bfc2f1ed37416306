"""The steps of the search for timetables, in the order that the package describes."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.groups import Groups
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.solving.flows.contenders import any_opinion
from matchsway.solving.timetables.descent import Descent, Lookout
from matchsway.solving.timetables.flows import best_flow
from matchsway.solving.timetables.levels import BookingCosts
from matchsway.solving.timetables.patterns import MOST_PERIODS, Patterns
from matchsway.solving.timetables.pooling import Pooled
from matchsway.solving.timetables.record import BestSoFar, Bound
from matchsway.solving.timetables.sorting import WORK_PER_STEP
from matchsway.solving.timetables.task import Task
from matchsway.stability.timetables.draft import drafted
from matchsway.stability.timetables.timetables import Timetables
from matchsway.support.errors import Contradiction, InternalError
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.machine import THREAD_NAME

SMALL, LARGE = (
    300,
    12_000,
)  # bookings. The whole model is at once quick for the first, and slow for the second
_GRACE = 1.0  # seconds for flows and first answers, whatever the allowance
_POOLED_SHARE, _PATTERNS_SHARE, _FEW_SHARE = 0.5, 0.8, 0.7  # of what is left
_TRIES, _SORTING_ROUNDS = 6, 3  # patterns, of which the best is taken; and how often, on a large market
_HEATS = (20.0, 4.0, 2.0)  # for the pooled places; afresh; and from the best pattern
_FEW, _WORK_FOR_FEW = 2_500, 6.0  # bookings of the people who are placed anew together
_PATIENCE = 30  # patterns, or sets of a few people, that bring nothing
_TICK = 0.1


class FoundTimetables(NamedTuple):
    held: Ints | None
    losses: list[int]
    least: list[int]  # each holds among the assignments that equal this one at the levels before it
    bounds: Sequence[Bound]

    @property
    def impossible(self) -> bool:
        return self.least[0] >= IMPOSSIBLE


def best_timetables(
    task: Task,
    allowance: Allowance,
    seed: int,
    watch: Watch | None = None,
    guesses: Iterable[Ints] = (),
    bounds: Sequence[Bound] = (),
) -> FoundTimetables:
    """The answer is verified. With a `watch`, Ctrl-C ends the search and is not raised."""
    search = _TimetableSearch(task, allowance, seed)
    record = search.record
    record.bounds += bounds
    for guess in guesses:
        record.consider(guess)
    if not record.settled:
        _watched(search, watch, search.run)
    least = [record.least(i) for i in range(len(task.levels))]
    if (held := record.held) is not None:
        if not (
            task.allows(held) and Timetables(task.groups_for(held), held, task.promised, task.fixed).stable
        ):
            raise InternalError("the timetables that were found break a rule, or have an objection")
        if any(map(int.__gt__, least, record.losses)):
            raise Contradiction(f"the bounds {least} are above the verified losses {record.losses}")
    return FoundTimetables(held, record.losses, least, record.bounds)


def polished(
    task: Task, held: Ints, taken: Sequence[Bound], allowance: Allowance, seed: int, watch: Watch | None
) -> Ints:
    """As good or better, with some bounds `taken` for granted. Nothing is proven."""
    search = _TimetableSearch(task, allowance, seed)
    search.record.bounds += taken
    search.record.consider(held)
    _watched(search, watch, search.whole)
    return held if search.record.held is None else search.record.held


def any_timetables(arrays: Arrays, allowance: Allowance, seed: int) -> bool | None:
    """Whether any keep the rules with no objection. None if there is no time to tell."""
    groups = Groups(arrays)
    found = best_timetables(Task.of(groups, [BookingCosts("any", None, 0 * groups.number)]), allowance, seed)
    return found.held is not None or (False if found.impossible else None)


def _watched(search: _TimetableSearch, watch: Watch | None, steps: Callable[[], None]) -> None:
    """In a thread of its own, since Ctrl-C does not reach a solver."""
    failures, over = list[BaseException](), threading.Event()

    def work() -> None:
        try:
            steps()
        except BaseException as failure:
            failures.append(failure)
        over.set()

    threading.Thread(target=work, name=THREAD_NAME, daemon=True).start()
    try:
        while not over.wait(_TICK):
            if watch and (run := search.lookout.run):
                watch(run)
                if run.stopped:
                    search.allowance.end()
    except KeyboardInterrupt:
        search.allowance.end()
        while not over.wait(_TICK):
            if run := search.lookout.run:
                run.stop()
        if not watch:
            raise
    if failures:
        raise failures[0]


class _TimetableSearch:
    def __init__(self, task: Task, allowance: Allowance, seed: int) -> None:
        self.task, self.groups, self.allowance, self.seed = task, task.groups, allowance, seed
        self._quickly = allowance.part(least=_GRACE)
        self.record, self.lookout = (
            BestSoFar(task, lambda held: task.answer_from(held, self._affords)),
            Lookout(),
        )
        self._size = int(np.count_nonzero(task.bookable))
        self._random = np.random.default_rng(seed)
        self._pooled: Pooled | None = None  # the best of the pooled market so far

    def _affords(self, work: float) -> bool:
        return self._quickly.affords(work)

    def _descent(self, task: Task) -> Descent:
        return Descent(task, self.record, self.seed, self.lookout)

    def run(self) -> None:
        steps = (
            self._flows,
            self._draft,
            self._pooled_model,
            self._sort_into_patterns,
            self._fill_patterns,
            self._few_at_a_time,
            self.whole,
        )
        for step in steps:
            if not self.record.settled:
                step()

    def _flows(self) -> None:
        task, record = self.task, self.record
        if task.added:
            return
        if task.pooled:
            pairs, bounds = best_flow(task.pooled, self._affords)
            record.bounds += bounds
            if pairs is not None and (pooled := Pooled(task, pairs)).keeps_limits:
                self._take(pooled)
        # Where each place has all the periods, a flow by periods gives everyone their first choice in each.
        is_uniform = len(self.groups) == len(self.groups.periods) * self.groups.arrays.lists.n_pairs
        if not record.settled and not (task.pooled and is_uniform and self.groups.listed.all()):
            held, bounds = best_flow(task, self._affords)
            record.bounds += bounds
            if held is not None:
                record.consider(held)

    def _draft(self, kept: Flags | None = None, running: Flags | None = None) -> None:
        task, groups = self.task, self.groups
        possible = task.bookable & (True if running is None else running[groups.group])
        if self._affords(WORK_PER_STEP * groups.n_left):
            turn = np.arange(groups.n_left)
            self.record.consider(
                drafted(groups, turn, possible, task.fixed, task.promised if kept is None else kept)
            )

    def _pooled_model(self) -> None:
        if (task := self.task.pooled) is None:
            return
        record = BestSoFar(task, lambda pairs: pairs)
        record.bounds += self.record.bounds
        if self.record.held is not None:
            record.consider(np.sort(self.groups.pair[self.record.held]))
        if self._pooled:
            record.consider(self._pooled.pairs)
        Descent(task, record, self.seed, self.lookout).run(self.allowance.part(_POOLED_SHARE))
        self.record.bounds[:] = record.bounds
        if record.held is not None and not (self._pooled and record.held is self._pooled.pairs):
            self._take(Pooled(self.task, record.held))

    def _take(self, pooled: Pooled) -> None:
        self._pooled = pooled
        if (running := pooled.running) is not None:
            self._sort(pooled, [running])

    def _sort(self, pooled: Pooled, patterns: Iterable[Flags]) -> None:
        """Into the first pattern that fits. Failing that, some people of the nearest are placed anew."""
        groups, limits, tried = pooled.groups, pooled.groups.limits, list[tuple[Ints, Ints, Flags]]()
        for running in patterns:
            if not self._affords(WORK_PER_STEP * len(pooled.pairs)):
                break
            held = pooled.sorted_into(running, self.seed + len(tried), self._affords)
            faulty = limits.holder[limits.broken(limits.load(held))]
            left_out = groups.arrays.lists.owner(np.setdiff1d(pooled.pairs, groups.pair[held]))
            people = np.union1d(groups.person[held[np.isin(groups.group[held], faulty)]], left_out)
            if not len(people):
                self.record.consider(held)
                return
            tried.append((people, held, running))
        if tried:
            people, held, running = min(tried, key=lambda each: len(each[0]))
            self._draft(groups.flags(held), running)
            if self._size > SMALL and len(people) < self._few:
                self._anew(held, people, self.allowance.part(_POOLED_SHARE))

    @property
    def _few(self) -> int:
        return _FEW * self.groups.n_left // max(self._size, 1)

    def _anew(self, held: Ints, people: Ints, allowance: Allowance) -> None:
        """These people and some others, with everyone else left as they are."""
        groups, turn = self.groups, self._random.random(self.groups.n_left)
        turn[people] = 0
        teams = np.flatnonzero(groups.limits.bundle != NONE)
        shared = np.ones(len(groups.limits))  # a team has one turn
        np.minimum.at(shared, groups.limits.bundle[teams], turn[groups.person[teams]])
        turn[groups.person[teams]] = shared[groups.limits.bundle[teams]]
        free = (turn * groups.n_left < self._few)[groups.person]
        self._descent(self.task.only(free, groups.flags(held) & ~free)).run(
            allowance.part(work=_WORK_FOR_FEW)
        )

    def _patterns(self, only_the_pooled: bool) -> Patterns | None:
        """If periods are to be chosen."""
        pooled = self._pooled
        if pooled is None or pooled.running is not None or self._size < SMALL:
            return None
        possible = pooled.bookings if only_the_pooled else self.task.bookable
        is_feasible = len(self.groups.periods) <= MOST_PERIODS
        return (
            Patterns(pooled.groups, possible, self.task.fixed, pooled.copies, self.seed)
            if is_feasible
            else None
        )

    def _sort_into_patterns(self) -> None:
        """Some pattern may suit the best places of the pooled market, which would then be the best of all."""
        if (patterns := self._patterns(only_the_pooled=True)) is None:
            return
        assert self._pooled is not None
        part = self.allowance.part(_POOLED_SHARE)
        for _ in range(_SORTING_ROUNDS if self._size > LARGE else 1):
            affordable = takewhile(lambda _: part.affords(patterns.work), range(_TRIES))
            if not self.record.settled:
                self._sort(self._pooled, (patterns.annealed(_HEATS[0])[0] for _ in affordable))

    def _fill_patterns(self) -> None:
        if (patterns := self._patterns(only_the_pooled=False)) is None:
            return
        groups, record, part = self.groups, self.record, self.allowance.part(_PATTERNS_SHARE)
        seen, idle, best = set[bytes](), 0, None
        tries = _TRIES // 2 if self._size < LARGE else 1
        while not record.settled and idle < _PATIENCE and part.affords(tries * patterns.work):
            heat, before = _HEATS[1 if best is None or idle % 2 else 2], record.losses
            running, _ = min((patterns.annealed(heat, best) for _ in range(tries)), key=lambda x: x[1])
            if running.tobytes() not in seen:
                seen.add(running.tobytes())
                gates = np.intersect1d(groups.limits.gate[groups.limits.least > 0], np.flatnonzero(running))
                self._descent(replace(self.task.only(running[groups.group]), running=gates)).run(
                    part.part(_POOLED_SHARE)
                )
            idle, best = (0, running) if record.losses < before else (idle + 1, best)

    def _few_at_a_time(self) -> None:
        groups, record, part, idle = self.groups, self.record, self.allowance.part(_FEW_SHARE), 0
        if self._size < (SMALL if self.task.pooled else LARGE):
            return
        while (held := record.held) is not None and not record.settled and idle < _PATIENCE:
            if not part.affords(WORK_PER_STEP * groups.n_left):
                return
            short = np.flatnonzero(np.bincount(groups.person[held], minlength=groups.n_left) < groups.wanted)
            before = record.losses
            self._anew(held, self._random.permutation(short)[: self._few // 2], part)
            idle = 0 if record.losses < before else idle + 1

    def whole(self) -> None:
        task = self.task
        if task.granting_helps and not any_opinion(self.groups.arrays):
            self._descent(task).run(self.allowance)
        self._descent(task).run(self.allowance, with_objections=True)
