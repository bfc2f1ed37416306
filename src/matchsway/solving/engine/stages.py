"""Runs methods side by side, so that the answer does not depend on which of them is quicker.

The `Runner` lets methods race and share each plan at once, so the plan that wins is a matter of luck. Here
they work in *stages*. In a stage each method has a *lane*: a search of its own, which starts from the best
of the stages before, hears nothing of the other lanes, and does a fixed amount of work (see `allowance`).
Of equally good plans, that of the earliest stage and then the first lane is kept.

So the plan depends on the question and the seed alone. The number of threads only says how many lanes run at
once. The clock can only cut the sequence short, and the allowance is told when it has.
"""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import count

from matchsway.questions.verify import Outcome
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Stopped
from matchsway.solving.engine.runner import INTERRUPTED, Runner
from matchsway.solving.engine.schedule import Stage, Turn
from matchsway.solving.engine.search import Search
from matchsway.support.compiling import jit

_GROWTH = 2  # of the work, each time that a stage is repeated
_ORDINARY_CORES = 2


class Lane(Search):
    def __init__(self, stages: Stages, turn: Turn) -> None:
        whole = stages.whole
        super().__init__(whole.question, None, whole.remaining, whole.seed)
        self.turn, self.threads, self.against_clock, self.in_lane = turn, 1, True, True
        self.method, self.position = turn.method.name, 0  # in its stage
        self._seeds = count(whole.seed)  # a solver that starts again should not do the same again
        self.wants_more = True  # it had not the work to do all that it could
        self._stages, self._whole = stages, whole
        self._steps: Iterator[None] | None = None

    def ready(self, position: int, work: float) -> None:
        self.position, self.work_left, self.worked, self.wants_more = position, work, 0.0, False
        self.seed = next(self._seeds)
        self.best, self.bound, self.notes = self._whole.best, self._whole.bound, []

    @property
    def remaining(self) -> float:
        return min(super().remaining, self._whole.remaining)

    def affords(self, work: float, grace: float = 0) -> bool:
        if work > self.work_left:
            self.wants_more = True
            return False
        if not (in_time := super().affords(work, grace)):
            self.left_undone()
        return in_time

    def left_undone(self) -> None:
        self._stages.allowance.cut_short()

    def wait_for_kernel(self) -> None:
        self._whole.waited = True
        self.check()

    def accept(self, outcome: Outcome) -> None:
        super().accept(outcome)
        self._stages.hand_in(self, outcome)

    def prove(self, bound: int) -> None:
        super().prove(bound)
        self._whole.prove(bound)

    def work(self) -> None:
        """Until this stage's work is done. A walk goes on where it paused, and a solver starts again."""
        with suppress(Stopped), jit.compiling_elsewhere(self.wait_for_kernel):
            self.check()
            self._steps = self._steps or self.turn.method.steps(self, 0)
            for _ in self._steps:
                self.check()
                if self.work_left <= 0:
                    break
            else:
                self._steps = None
        self.wants_more |= self.work_left <= 0


class Stages(Runner[Search]):
    def __init__(self, search: Search, stages: Sequence[Stage], allowance: Allowance) -> None:
        turns = {turn.method.name: turn for stage in stages for turn in stage.turns}
        super().__init__(search, list(turns.values()), dispensable=True)
        self.whole, self.allowance, self._stages = search, allowance, stages
        self._lanes = {name: Lane(self, turn) for name, turn in turns.items()}
        self._finder: Lane | None = None  # of the best plan, if that is from the stage in hand
        self._handing_in = threading.Lock()
        self._finished = False

    def run(self, watch: Callable[[Search], None] | None) -> None:
        def watching(search: Search) -> None:
            assert watch is not None
            watch(search)
            if search.stopped:
                self.allowance.end()

        whole = self.whole
        super().run(watch and watching)
        if INTERRUPTED in whole.notes:
            self.allowance.end()
        if not self._finished or whole.failures:
            self.allowance.cut_short()
        whole.notes += [note for lane in self._lanes.values() for note in lane.notes]

    def hand_in(self, lane: Lane, outcome: Outcome) -> None:
        whole = self.whole
        with self._handing_in:
            if outcome.score <= whole.ceiling:
                whole.accept(outcome)
                self._finder = lane
            elif (
                outcome.score == whole.ceiling + 1 and self._finder and lane.position < self._finder.position
            ):
                whole.best, self._finder = outcome, lane

    def _stop(self) -> None:
        for search in (self.whole, *self._lanes.values()):
            search.stop()

    def _in_order(self) -> None:
        for stage in self._stages:
            self._go_through(stage)
        self._finished = True
        self._over.set()

    def _go_through(self, stage: Stage) -> None:
        work = stage.work
        while not self.whole.settled and self.allowance.work:
            shares = {self._lanes[turn.method.name]: turn.share for turn in stage.turns}
            if not (lanes := [lane for lane in shares if lane.wants_more]):
                return
            is_last = work >= self.allowance.work
            for position, lane in enumerate(lanes):
                lane.ready(position, shares[lane] * min(work, self.allowance.work))
            self._side_by_side(lanes)
            if is_last or not stage.repeats:
                return
            work *= _GROWTH

    def _side_by_side(self, lanes: list[Lane]) -> None:
        waiting, self._finder = deque(lanes), None
        take_turns = partial(self._take_turns, waiting, lanes)
        for thread in [self._start(take_turns) for _ in lanes[: self.whole.threads]]:
            thread.join()
        if not self.whole.remaining or self._failures:
            raise Stopped
        # How far the lanes behind one that settled the question had got is a matter of luck.
        counted = next((lane.position + 1 for lane in lanes if lane.settled), len(lanes))
        worked = [lane.worked for lane in lanes[:counted]]
        self.allowance.spend(max(*worked, sum(worked) / _ORDINARY_CORES))

    def _take_turns(self, waiting: deque[Lane], lanes: list[Lane]) -> None:
        while True:
            try:
                lane = waiting.popleft()
            except IndexError:
                return
            with self.whole.turn_of(lane.method, dispensable=True):
                try:
                    lane.work()
                except MemoryError:
                    lane.left_undone()
                    raise
            if lane.settled:  # a lane before it might yet find as good a plan, which would come first
                for later in lanes[lane.position + 1 :]:
                    later.stop()
