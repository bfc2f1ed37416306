"""Runs methods against the clock.

They work in threads, so the time limit holds even while one is being compiled or is inside a solver.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Sequence
from functools import partial

from matchsway import jit
from matchsway.methods import Method
from matchsway.search import Search, Stopped

THREAD_NAME = "matchsway"
_GRACE = 0.7  # seconds that a stopped method gets to hand in what it has
_TICK = 0.1
_HEAD_START = 0.3  # seconds; a good first answer makes the exact model smaller


class Runner:
    def __init__(self, search: Search, methods: Sequence[Method]) -> None:
        self._search, self._methods = search, methods
        self._threads: list[threading.Thread] = []
        self._failures: list[BaseException] = []
        self._over = threading.Event()
        self._core_free = threading.Event()

    def run(self, watch: Callable[[Search], None] | None) -> None:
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
            search.notes.append("the search was interrupted")
        finally:
            search.stop()
            self._core_free.set()
            patience = time.monotonic() + (_TICK if search.settled else _GRACE)
            for thread in self._threads:
                thread.join(max(0, patience - time.monotonic()))
            search.stop()  # a solver that was just starting has missed the first call
        if not search.settled and jit.compiling():
            search.notes.append("a method was still being compiled, which happens once; allow 30 s next time")
        if self._failures:
            raise self._failures[0]

    def _start(self, work: Callable[[], None]) -> threading.Thread:
        def guarded() -> None:
            try:
                work()
            except Stopped:
                self._over.set()
            except BaseException as failure:
                self._failures.append(failure)
                self._over.set()

        thread = threading.Thread(target=guarded, name=THREAD_NAME)
        thread.start()
        self._threads.append(thread)
        return thread

    def _in_order(self) -> None:
        search, beside = self._search, []
        for method in self._methods:
            if not method.background:
                self._perform(method, 0, method.share * search.remaining)
                continue
            self._core_free.set()
            beside.append((method, self._start(partial(self._perform, method, 0))))
            beside[-1][1].join(min(_HEAD_START, search.remaining / 10))
            search.check()
            if search.threads == 1:
                self._core_free.clear()
            search.threads = max(search.threads - 1, 1)
        had_own_core = self._core_free.is_set()
        self._core_free.set()
        for method, thread in beside:
            if method.random and had_own_core:
                self._perform(method, 1)
            thread.join()
        self._over.set()

    def _perform(self, method: Method, lane: int, seconds: float = float("inf")) -> None:
        search = self._search
        search.method = method.name
        until = time.monotonic() + seconds
        try:
            for _ in method.steps(search, lane):
                search.check()
                if method.background:
                    self._core_free.wait()
                if time.monotonic() > until and method is not self._methods[-1]:
                    break
        except MemoryError:
            search.notes.append(f"{method.name} ran out of memory")
        search.check()
