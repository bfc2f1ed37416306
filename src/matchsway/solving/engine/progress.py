"""What a solver needs to know of the search that it works for: the clock, the work left, and the bound."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Stopped(Exception):
    """Unwinds a method once the search is over."""


class Progress:
    def __init__(self, time_limit: float, seed: int) -> None:
        self.seed, self.started = seed, time.monotonic()
        self.deadline = self.started + time_limit
        self.bound = 0
        self.found_by = self.proved_by = self._last_method = ""
        self.in_lane = False  # of `stages`: what a method does may then depend on work, but not on the clock
        self.work_left, self.worked = math.inf, 0.0
        self.stopped = False
        self._local = threading.local()
        self._interrupts: list[Callable[[], None]] = []
        self._listeners: list[Callable[[], None]] = []

    @property
    def ceiling(self) -> int:
        """The highest cost that is still of interest."""
        raise NotImplementedError

    @property
    def standing(self) -> str:
        """For a progress line."""
        raise NotImplementedError

    @property
    def work_to_verify(self) -> float:
        """One solution."""
        raise NotImplementedError

    def prove(self, bound: int) -> None:
        """Record that nothing costs less."""
        raise NotImplementedError

    @property
    def method(self) -> str:
        """The method at work in the calling thread; in a solver's own threads, the last one started."""
        return getattr(self._local, "method", self._last_method)

    @method.setter
    def method(self, name: str) -> None:
        self._local.method = self._last_method = name

    @property
    def settled(self) -> bool:
        return self.bound > self.ceiling

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        return 0.0 if self.stopped else max(0.0, self.deadline - time.monotonic())

    def spend(self, work: float) -> None:
        """See `allowance`."""
        self.work_left, self.worked = self.work_left - work, self.worked + work

    def affords(self, work: float, grace: float = 0) -> bool:
        """Spends this work, if there is still time for it. So much `grace` is there even at the end."""
        if in_time := work <= max(self.remaining, grace):
            self.spend(work)
        return in_time

    def check(self) -> None:
        """Methods call this between steps."""
        if self.settled or not self.remaining:
            raise Stopped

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


Watch = Callable[[Progress], None]  # is shown the search ten times a second
