"""What the methods share while they work on one question: the best answer, the bound and the clock."""

from __future__ import annotations

import math
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TypeVar, cast

from matchsway.questions.plan import Plan
from matchsway.questions.question import Question
from matchsway.questions.verify import Outcome, attempt, verify
from matchsway.support import machine
from matchsway.support.compiling import jit
from matchsway.support.errors import Contradiction, InputError

T = TypeVar("T")

IMPOSSIBLE = 2**62  # a bound above every cost
STRICT_VARIABLE = "MATCHSWAY_STRICT"  # if 1, the failure of any method is an error
_WORK_TO_VERIFY, _WORK_PER_PAIR = 2e-3, 1e-6


class Stopped(Exception):
    """Unwinds a method once the search is over."""


def countable(cost: int) -> int:
    """As a bound, a larger cost would read as "impossible"."""
    if cost >= IMPOSSIBLE:
        raise InputError("prices: the edits could cost 2**62 or more in all; use smaller prices")
    return cost


class Search:
    def __init__(self, question: Question, budget: int | None, time_limit: float, seed: int) -> None:
        self.question, self.budget, self.seed = question, budget, seed
        self.started = time.monotonic()
        self.deadline = self.started + time_limit
        self.best: Outcome | None = None
        self.bound = 0
        self.found_by = self.proved_by = ""
        self.threads = machine.threads()  # that the method in the foreground may use
        self._local = threading.local()
        self.notes: list[str] = []
        self.reason: str | None = None  # why a method found the goal impossible
        self.lock = threading.Lock()
        self.failures: dict[str, Exception] = {}  # of the methods that were left out for it
        self.against_clock = False  # kernels are then compiled by another process
        self.waited = False  # for a kernel
        self.in_lane = False  # of `stages`: what a method does may then depend on work, but not on the clock
        self.work_left, self.worked = math.inf, 0.0
        self.stopped = False
        self._bounds: dict[str, int] = {}  # each method's best
        self._known: dict[object, object] = {}
        self._sharing = threading.Lock()
        self._last_method = ""
        self._interrupts: list[Callable[[], None]] = []
        self._listeners: list[Callable[[], None]] = []

    @property
    def method(self) -> str:
        """The method at work in the calling thread; in a solver's own threads, the last one started."""
        return getattr(self._local, "method", self._last_method)

    @method.setter
    def method(self, name: str) -> None:
        self._local.method = self._last_method = name

    @property
    def ceiling(self) -> int:
        """The highest cost (see `Outcome.score`) that is still of interest."""
        if self.best is not None:
            return self.best.score - 1
        return IMPOSSIBLE - 1 if self.budget is None else min(self.budget, IMPOSSIBLE - 1)

    @property
    def allowance(self) -> int:
        """The most that a plan of interest can cost."""
        return self.ceiling if self.question.spend is None else self.question.spend

    @property
    def settled(self) -> bool:
        return self.bound > self.ceiling

    @property
    def standing(self) -> str:
        """For a progress line."""
        goal, best = self.question.goal, self.best
        found = "none yet" if best is None else f"{goal.value(self.question, best.score):,}"
        return f"best {goal.measure} {found}, bound {goal.value(self.question, self.bound):,}"

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        return 0.0 if self.stopped else max(0.0, self.deadline - time.monotonic())

    @property
    def turn_remaining(self) -> float:
        """Of the calling method's share of the time."""
        until: float = getattr(self._local, "until", float("inf"))
        return max(0.0, until - time.monotonic())

    @property
    def work_to_verify(self) -> float:
        """One plan, and to make it from a matching."""
        return _WORK_TO_VERIFY + _WORK_PER_PAIR * self.question.lists.n_pairs

    def spend(self, work: float) -> None:
        """See `allowance`."""
        self.work_left, self.worked = self.work_left - work, self.worked + work

    def affords(self, work: float, grace: float = 0) -> bool:
        """Spends this work, if there is still time for it. So much `grace` is there even at the end."""
        if in_time := work <= max(self.remaining, grace):
            self.spend(work)
        return in_time

    def left_undone(self) -> None:
        """A method tells of something that it left undone, and that another run might do."""

    def check(self) -> None:
        """Methods call this between steps."""
        if self.settled or not self.remaining:
            raise Stopped

    def once(self, work: Callable[[Question], T]) -> T:
        """For what several methods need to know of the question."""
        if work not in self._known:
            self._known[work] = work(self.question)
        return cast(T, self._known[work])

    def shared(self, work: Callable[[Search], T]) -> T:
        """As `once`, for work that needs the clock. A second thread waits for the first."""
        with self._sharing:
            if work not in self._known:
                self._known[work] = work(self)
        return cast(T, self._known[work])

    def wait_for_kernel(self) -> None:
        self.waited = True
        self.check()

    def offer(self, plan: Plan) -> None:
        """Verify a plan that meets the goal, and keep it if it is the best so far."""
        # The caller may be a solver's own thread, which the runner has not set up.
        with jit.compiling_elsewhere(self.wait_for_kernel) if self.against_clock else nullcontext():
            self.accept(verify(self.question, plan))

    def consider(self, plan: Plan) -> None:
        """As `offer`, for a guess: a plan that misses the goal is dropped."""
        if outcome := attempt(self.question, plan):
            self.accept(outcome)

    def accept(self, outcome: Outcome) -> None:
        with self.lock:
            if outcome.score < self.bound:
                raise Contradiction(f"cost {outcome.score} is below the bound claimed by {self.proved_by}")
            if outcome.score <= self.ceiling:
                self.best, self.found_by = outcome, self.method
                for listener in list(self._listeners):
                    listener()

    def prove(self, bound: int) -> None:
        """Record that no plan costs less than `bound`."""
        with self.lock:
            if self.best is not None and bound > self.best.score:
                raise Contradiction(f"the bound {bound} is above the verified cost {self.best.score}")
            if self.method in self.failures:
                return
            self._bounds[self.method] = max(int(bound), self._bounds.get(self.method, 0))
            if bound > self.bound:
                self.bound, self.proved_by = int(bound), self.method

    def settle(self, answer: tuple[int, Plan] | None) -> None:
        """Take an exact method's cost and plan, or None if it found the goal impossible."""
        self.prove(IMPOSSIBLE if answer is None else answer[0])
        if answer is not None and not self.settled:
            self.offer(answer[1])

    @contextmanager
    def turn_of(self, method: str, dispensable: bool, until: float = float("inf")) -> Iterator[None]:
        """If a dispensable method fails, its bounds are withdrawn. Its plans were verified, and stay."""
        self.method, self._local.until = method, until
        try:
            yield
        except (Stopped, Contradiction, InputError):
            raise
        except MemoryError:
            self.notes.append(f"{method} ran out of memory")
        except Exception as failure:
            if not dispensable or os.environ.get(STRICT_VARIABLE) == "1":
                raise
            self._withdraw(method, failure)

    def _withdraw(self, method: str, failure: Exception) -> None:
        with self.lock:
            if method in self.failures:
                return
            self.failures[method] = failure
            self._bounds.pop(method, None)
            if self.proved_by == method:
                self.proved_by = max(self._bounds, key=self._bounds.__getitem__, default="")
                self.bound = self._bounds.get(self.proved_by, 0)
            cause = ": ".join([type(failure).__name__, *str(failure).strip().splitlines()[:1]])
            self.notes.append(f"{method} failed ({cause}), so the search went on without it")

    def stop(self) -> None:
        self.stopped = True
        for interrupt in list(self._interrupts):
            interrupt()

    @contextmanager
    def interruptible(self, interrupt: Callable[[], None], on_better: Callable[[], None]) -> Iterator[None]:
        """For a long call that cannot `check`: `interrupt` asks it to return, `on_better` tells of a plan."""
        self._interrupts.append(interrupt)
        self._listeners.append(on_better)
        try:
            self.check()
            yield
        finally:
            self._interrupts.remove(interrupt)
            self._listeners.remove(on_better)


Watch = Callable[[Search], None]  # is shown the search ten times a second
