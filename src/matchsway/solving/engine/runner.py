"""Runs methods against the clock.

They work in threads, so the time limit holds even while one waits for a kernel or is inside a solver.
"""

from __future__ import annotations

import atexit
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Generic, TypeVar

from matchsway.solving.engine.progress import Stopped
from matchsway.solving.engine.rehearsal import rehearse_elsewhere
from matchsway.solving.engine.schedule import Turn
from matchsway.solving.engine.search import Search
from matchsway.support.compiling import jit
from matchsway.support.machine import THREAD_NAME
from matchsway.support.platforms import around_forks

S = TypeVar("S", bound=Search)

INTERRUPTED = "the search was interrupted"
_GRACE = 0.7  # seconds that a stopped method gets to hand in what it has
_TICK = 0.1
_HEAD_START = 0.3  # seconds; a good first answer makes the exact model smaller

_stragglers: set[threading.Thread] = set()  # stopped, but still inside an import or a solver


def _join(threads: Iterable[threading.Thread], seconds: float) -> None:
    until = time.monotonic() + seconds
    for thread in list(threads):
        if thread is not threading.current_thread():
            thread.join(max(0, until - time.monotonic()))


atexit.register(_join, _stragglers, 2)  # native code may not survive the interpreter's shutdown
# The child of a fork would inherit their locks.
around_forks(before=partial(_join, _stragglers, 30), after_in_child=_stragglers.clear)


class _TurnOver(Exception):
    """A method has spent its share of the time on waiting for a kernel."""


def run_polynomial(search: Search, turns: Sequence[Turn]) -> None:
    """In this thread: they are quick, and starting threads is not."""
    with suppress(Stopped):
        for method in (turn.method for turn in turns if turn.method.polynomial):
            with search.turn_of(method.name, dispensable=True):
                for _ in method.steps(search, 0):
                    search.check()
            search.check()


class Runner(Generic[S]):
    def __init__(self, search: S, turns: Sequence[Turn], dispensable: bool) -> None:
        self._search, self._turns, self._dispensable = search, turns, dispensable
        search.against_clock = True
        self._threads: list[threading.Thread] = []
        self._failures: list[BaseException] = []
        self._over = threading.Event()
        self._core_free = threading.Event()

    def run(self, watch: Callable[[S], None] | None) -> None:
        """With a `watch`, Ctrl-C ends the search and is not raised."""
        search = self._search
        try:
            self._start(self._in_order)
            while not self._over.wait(min(_TICK, search.remaining)) and search.remaining:
                if watch:
                    watch(search)
        except KeyboardInterrupt:
            if not watch:
                raise
            search.notes.append(INTERRUPTED)
        finally:
            self._stop()
            self._core_free.set()
            _join(self._threads, _TICK if search.settled else _GRACE)
            self._stop()  # a solver that was just starting has missed the first call
            _stragglers.difference_update([thread for thread in list(_stragglers) if not thread.is_alive()])
            _stragglers.update(thread for thread in self._threads if thread.is_alive())
        if search.waited:
            rehearse_elsewhere(search, [turn.method for turn in self._turns])
            if not search.settled:
                search.notes.append(
                    "part of the time went on compiling, which happens once; ask again in 30 s"
                )
        if self._failures:
            raise self._failures[0]

    def _stop(self) -> None:
        self._search.stop()

    def _start(self, work: Callable[[], None]) -> threading.Thread:
        def guarded() -> None:
            try:
                work()
            except Stopped:
                self._over.set()
            except BaseException as failure:
                self._failures.append(failure)
                self._over.set()

        thread = threading.Thread(target=guarded, name=THREAD_NAME, daemon=True)
        thread.start()
        self._threads.append(thread)
        return thread

    def _in_order(self) -> None:
        search, beside = self._search, []
        for turn in self._turns:
            if not turn.beside:
                self._perform(turn, 0, min(turn.share * search.remaining, turn.longest))
                continue
            self._core_free.set()
            beside.append((turn, self._start(partial(self._perform, turn, 0))))
            beside[-1][1].join(min(_HEAD_START, search.remaining / 10))
            search.check()
            if search.threads == 1:
                self._core_free.clear()
            search.threads = max(search.threads - 1, 1)
        had_own_core = self._core_free.is_set()
        self._core_free.set()
        for turn, thread in beside:  # the core that the other turns have left goes to a second copy
            if turn.method.random and had_own_core and turn.method.name not in search.failures:
                self._perform(turn, 1)
            thread.join()
        self._over.set()

    def _perform(self, turn: Turn, copy: int, seconds: float = float("inf")) -> None:
        search, method = self._search, turn.method
        until = time.monotonic() + (float("inf") if turn is self._turns[-1] else seconds)

        def waiting() -> None:
            search.wait_for_kernel()
            if not method.polynomial and time.monotonic() > until:
                raise _TurnOver

        at_work = search.turn_of(method.name, self._dispensable, until)
        with at_work, suppress(_TurnOver), jit.compiling_elsewhere(waiting):
            for _ in method.steps(search, copy):
                search.check()
                if turn.beside:
                    self._core_free.wait()
                if time.monotonic() > until:
                    break
        search.check()
