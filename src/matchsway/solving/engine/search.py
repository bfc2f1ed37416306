"""What the methods share while they work on one question: the best answer, the bound and the clock."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TypeVar, cast

from matchsway.questions.plan import Plan
from matchsway.questions.question import Question
from matchsway.questions.verify import Outcome, attempt, verify
from matchsway.solving.engine.progress import Progress, Stopped
from matchsway.support import machine
from matchsway.support.compiling import jit
from matchsway.support.errors import Contradiction, InputError

T = TypeVar("T")

IMPOSSIBLE = 2**62  # a bound above every cost
STRICT_VARIABLE = "MATCHSWAY_STRICT"  # if 1, the failure of any method is an error
_WORK_TO_VERIFY, _WORK_PER_PAIR = 2e-3, 1e-6


def countable(cost: int) -> int:
    """As a bound, a larger cost would read as "impossible"."""
    if cost >= IMPOSSIBLE:
        raise InputError("prices: the edits could cost 2**62 or more in all; use smaller prices")
    return cost


class Search(Progress):
    def __init__(self, question: Question, budget: int | None, time_limit: float, seed: int) -> None:
        super().__init__(time_limit, seed)
        self.question, self.budget = question, budget
        self.best: Outcome | None = None
        self.threads = machine.threads()  # that the method in the foreground may use
        self.notes: list[str] = []
        self.reason: str | None = None  # why a method found the goal impossible
        self.lock = threading.Lock()
        self.failures: dict[str, Exception] = {}  # of the methods that were left out for it
        self.against_clock = False  # kernels are then compiled by another process
        self.waited = False  # for a kernel
        self._bounds: dict[str, int] = {}  # each method's best
        self._known: dict[object, object] = {}
        self._sharing = threading.Lock()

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
    def standing(self) -> str:
        """For a progress line."""
        goal, best = self.question.goal, self.best
        found = "none yet" if best is None else f"{goal.value(self.question, best.score):,}"
        return f"best {goal.measure} {found}, bound {goal.value(self.question, self.bound):,}"

    @property
    def turn_remaining(self) -> float:
        """Of the calling method's share of the time."""
        until: float = getattr(self._local, "until", float("inf"))
        return max(0.0, until - time.monotonic())

    @property
    def work_to_verify(self) -> float:
        """One plan, and to make it from a matching."""
        return _WORK_TO_VERIFY + _WORK_PER_PAIR * self.question.lists.n_pairs

    def left_undone(self) -> None:
        """A method tells of something that it left undone, and that another run might do."""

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
