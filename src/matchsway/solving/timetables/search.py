"""The steps of the search for timetables, in the order that the package describes."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from matchsway.market.groups import Groups
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.solving.flows.contenders import any_opinion
from matchsway.solving.timetables.descent import Descent, Lookout
from matchsway.solving.timetables.flows import best_flow
from matchsway.solving.timetables.patterns import MOST_PERIODS, Patterns
from matchsway.solving.timetables.record import Bound, Record
from matchsway.solving.timetables.sorting import WORK_PER_STEP, in_periods
from matchsway.solving.timetables.task import Task
from matchsway.stability.timetables.draft import drafted
from matchsway.stability.timetables.timetables import Timetables
from matchsway.support.errors import Contradiction, InternalError
from matchsway.support.integers import Flags, Ints
from matchsway.support.machine import THREAD_NAME

SMALL, LARGE = 300, 12_000  # bookings. The whole model is at once quick for the first, and slow for the second
_GRACE = 1.0  # seconds for flows and first answers, whatever the allowance
_POOLED_SHARE, _PATTERNS_SHARE, _FEW_SHARE = 0.4, 0.8, 0.7  # of what is left
_STEPS_PER_PAIR = 10  # of sorting
_SWEEPS, _PRICING_SWEEPS, _TRIES = 150, 15, 4  # for one pattern; and how many are tried for one that is filled
_FEW, _WORK_FOR_FEW = 2_500, 1.0  # bookings of the people who are placed anew together
_PATIENCE = 40  # patterns, or sets of a few people, that bring nothing
_TICK = 0.1


class Found(NamedTuple):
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
) -> Found:
    """The answer is verified. With a `watch`, Ctrl-C ends the search and is not raised."""
    search = _Search(task, allowance, seed)
    record = search.record
    record.bounds += bounds
    for guess in guesses:
        record.consider(guess)
    if not record.settled:
        _watched(search, watch)
    least = [record.least(i) for i in range(len(task.levels))]
    if (held := record.held) is not None:
        if not (task.allows(held) and Timetables(task.groups_for(held), held, task.promised, task.fixed).stable):
            raise InternalError("the timetables that were found break a rule, or have an objection")
        if any(map(int.__gt__, least, record.losses)):
            raise Contradiction(f"the bounds {least} are above the verified losses {record.losses}")
    return Found(held, record.losses, least, record.bounds)


def _watched(search: _Search, watch: Watch | None) -> None:
    """In a thread of its own, since Ctrl-C does not reach a solver."""
    failures, over = list[BaseException](), threading.Event()

    def work() -> None:
        try:
            search.run()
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


class _Search:
    def __init__(self, task: Task, allowance: Allowance, seed: int) -> None:
        self.task, self.groups, self.allowance, self.seed = task, task.groups, allowance, seed
        self._quickly = allowance.part(least=_GRACE)
        self.record, self.lookout = Record(task, lambda held: task.answer_from(held, self._affords)), Lookout()
        self._size = int(np.count_nonzero(task.bookable))
        self._places: Ints | None = None  # the best pairs of the pooled market so far

    def _affords(self, work: float) -> bool:
        return self._quickly.affords(work)

    def _descent(self, task: Task) -> Descent:
        return Descent(task, self.record, self.seed, self.lookout)

    def run(self) -> None:
        steps = self._flows, self._draft, self._pooled, self._patterns, self._few_at_a_time, self._whole
        for step in steps:
            if not self.record.settled:
                step()

    def _flows(self) -> None:
        task, record = self.task, self.record
        if task.added:
            return
        if task.pooled:
            self._places, bounds = best_flow(task.pooled, self._affords)
            record.bounds += bounds
            if self._places is not None and _keeps_pooled_limits(task.pooled, self._places):
                self._sort(self._places)
        # Where each place has all the periods, a flow by periods gives everyone their first choice in each.
        is_uniform = len(self.groups) == len(self.groups.periods) * self.groups.arrays.lists.n_pairs
        if not record.settled and not (task.pooled and is_uniform and task.bookable.all()):
            held, bounds = best_flow(task, self._affords)
            record.bounds += bounds
            if held is not None:
                record.consider(held)

    def _draft(self, running: Flags | None = None) -> None:
        task, groups = self.task, self.groups
        possible = task.bookable & (True if running is None else running[groups.group])
        if self._affords(WORK_PER_STEP * groups.n_left):
            self.record.consider(drafted(groups, np.arange(groups.n_left), possible, task.fixed | task.promised))

    def _pooled(self) -> None:
        if (task := self.task.pooled) is None:
            return
        record = Record(task, lambda held: held)
        record.bounds += self.record.bounds
        if self.record.held is not None:
            record.consider(np.sort(self.groups.pair[self.record.held]))
        if self._places is not None and _keeps_pooled_limits(task, self._places):
            record.consider(self._places)
        Descent(task, record, self.seed, self.lookout).run(self.allowance.part(_POOLED_SHARE))
        self.record.bounds[:] = record.bounds
        if record.held is not None and record.losses < self.record.losses:
            if self._places is None or not np.array_equal(record.held, self._places):
                self._sort(record.held)
            self._places = record.held

    def _copies(self, pairs: Ints) -> Ints:
        """Per place: as many groups as these pairs can fill to their lower limits."""
        assert self.task.pooled is not None
        limits, copies = self.task.pooled.groups.limits, self.groups.runs.copy()
        rows = np.flatnonzero((limits.least > 0) & (limits.gate == limits.holder) & (limits.holder >= 0))
        np.minimum.at(copies, limits.holder[rows], limits.load(pairs)[rows] // limits.least[rows])
        return copies

    def _seated(self, pairs: Ints) -> Groups:
        """With any seats added that these pairs need."""
        pooled = self.task.pooled
        if pooled is None or pooled.added is None:
            return self.groups
        added = replace(pooled.added, copies=self._copies(pairs)).seats(pooled.groups, pairs)
        return self.groups.with_seats(self.groups.arrays.seats + np.minimum(added, pooled.added.most))

    def _sort(self, pairs: Ints, running: Flags | None = None) -> None:
        """Into periods. If not all the groups of some place can run, it takes a pattern."""
        task, groups, copies = self.task, self._seated(pairs), self._copies(pairs)
        if running is None:
            if ((copies > 0) & (copies < np.diff(groups.first_group))).any():
                return
            running = (copies[groups.place_of] > 0) & groups.is_open
        pinned = np.isin(groups.pair, groups.pair[task.fixed])
        possible = np.where(pinned, task.fixed, task.bookable & np.isin(groups.pair, pairs) & running[groups.group])
        # Where periods differ in how much they are liked, a place goes only into the best that it has.
        best = np.full(len(groups.first_booking), 2**30)
        np.minimum.at(best, groups.pair[possible], groups.number[possible])
        possible &= groups.number == best[groups.pair]
        if self._affords(WORK_PER_STEP * len(pairs)):
            held = in_periods(groups, possible, running, _STEPS_PER_PAIR * len(pairs), self.seed)
            if held is not None:
                self.record.consider(held)

    def _patterns(self) -> None:
        groups, task, record, pairs = self.groups, self.task, self.record, self._places
        if pairs is None or self._size < SMALL or len(groups.periods) > MOST_PERIODS:
            return
        copies = self._copies(pairs)
        if not ((copies > 0) & (copies < np.diff(groups.first_group))).any():
            return
        part, idle, best = self.allowance.part(_PATTERNS_SHARE), 0, None
        patterns = Patterns(self._seated(pairs), task.bookable, copies, self.seed)
        seen = set[bytes]()
        while not record.settled and idle < _PATIENCE:
            if not part.affords(_TRIES * _SWEEPS * patterns.work_per_sweep):
                return
            heats = np.append(np.geomspace(HOT if best is None or idle % 2 else WARM, COLD, _SWEEPS), np.zeros(_PRICING_SWEEPS))
            running, cost = min((patterns.annealed(heats, best) for _ in range(_TRIES)), key=lambda x: x[1])
            running[groups.group[task.fixed]], before = True, record.losses
            if running.tobytes() not in seen:
                seen.add(running.tobytes())
                self._fill(running, part)
            if DEBUG: print(round(cost), record.losses, round(part.seconds, 1))
            idle, best = (0, running) if record.losses < before else (idle + 1, best)

    def _fill(self, running: Flags, allowance: Allowance) -> None:
        self._descent(self.task.only(running[self.groups.group])).run(allowance.part(0.5))

    def _few_at_a_time(self) -> None:
        groups, record, random = self.groups, self.record, np.random.default_rng(self.seed)
        part, idle = self.allowance.part(_FEW_SHARE), 0
        while self._size > LARGE and record.held is not None and not record.settled and idle < _PATIENCE:
            if not part.affords(WORK_PER_STEP * groups.n_left):
                return
            turn = random.random(groups.n_left)
            free = (turn < _FEW / self._size)[groups.person]
            before = record.losses
            self._descent(self.task.only(free, groups.flags(record.held) & ~free)).run(part.part(work=_WORK_FOR_FEW))
            if DEBUG: print("few", record.losses, round(part.seconds, 1))
            idle = 0 if record.losses < before else idle + 1

    def _whole(self) -> None:
        task = self.task
        if task.granting_helps and not any_opinion(self.groups.arrays):
            self._descent(task).run(self.allowance)
        self._descent(task).run(self.allowance, with_objections=True)


def _keeps_pooled_limits(task: Task, pairs: Ints) -> bool:
    """Whether some number of groups at each place would hold these pairs, as far as their totals show."""
    assert task.copies is not None
    limits = task.groups.limits
    load, n = limits.load(pairs), len(task.copies)
    at_group = (limits.holder >= 0) & (limits.holder < n) & (limits.gate != np.arange(len(limits)))
    copies, waiting = task.copies.copy(), np.flatnonzero(at_group & (limits.least > 0))
    np.minimum.at(copies, limits.holder[waiting], load[waiting] // limits.least[waiting])
    too_many = load > limits.most * copies[np.where(at_group, limits.holder, 0)]
    return not np.where(at_group, too_many, limits.broken(load)).any()

HOT, WARM, COLD, DEBUG = 4.0, 2.0, 0.3, False
