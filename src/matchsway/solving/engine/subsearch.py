"""A search on a simpler question, whose plans and bounds say something about a whole one."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from matchsway.questions.plan import Plan
from matchsway.questions.question import Question
from matchsway.questions.verify import Outcome
from matchsway.solving.engine.progress import Stopped
from matchsway.solving.engine.runner import Runner, run_polynomial
from matchsway.solving.engine.schedule import turns_for
from matchsway.solving.engine.search import Search

_LONGEST = 300  # seconds for one turn, even with no time limit


class Subsearch(Search):
    def __init__(self, whole: Search, question: Question, paid: int = 0, valid_to: int = 0) -> None:
        """Its plans cost `paid` more in the `whole`, and its bounds hold there up to `valid_to`."""
        super().__init__(question, whole.ceiling - paid, whole.remaining, whole.seed)
        self.whole, self._paid, self._valid_to = whole, paid, valid_to
        self.threads, self.against_clock = whole.threads, whole.against_clock
        self._passed: object = None
        self._at_once = False

    def lifted(self, plan: Plan) -> Plan:
        """As a plan for the whole question."""
        raise NotImplementedError

    def hand_on(self, plan: Plan) -> None:
        self.whole.offer(self.lifted(plan))

    @property
    def remaining(self) -> float:
        return 0.0 if self.whole.settled else min(super().remaining, self.whole.remaining)

    def quickly(self) -> None:
        """With the polynomial methods."""
        if self.question.obstacle is None:
            run_polynomial(self, turns_for(self.question))
            self._pass_on()

    def thoroughly(self, seconds: float) -> None:
        if self.question.obstacle is None:
            self.deadline = time.monotonic() + min(seconds, _LONGEST)
            Runner(self, turns_for(self.question), dispensable=True).run(Subsearch._pass_on)
            self._pass_on()

    @contextmanager
    def in_this_thread(self) -> Iterator[None]:
        """For calling a method directly. The whole search can stop it, and hears of its results at once."""
        self.method, self._at_once = self.whole.method, True
        with self.whole.interruptible(self.stop, lambda: None), suppress(Stopped):
            yield

    def accept(self, outcome: Outcome) -> None:
        super().accept(outcome)
        if self._at_once:
            self._pass_on()

    def prove(self, bound: int) -> None:
        super().prove(bound)
        if self._at_once:
            self._pass_on()

    def _pass_on(self) -> None:
        with self.lock:
            best, bound = self.best, self.bound
        if best is not None and best is not self._passed:
            self._passed = best
            self.hand_on(best.plan)
        self.whole.prove(min(self._paid + bound, self._valid_to, self.whole.ceiling + 1))
        self.whole.waited |= self.waited
