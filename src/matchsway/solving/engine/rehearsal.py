"""Goes through a question in a detached process, to compile what its search did not get to."""

from __future__ import annotations

import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from matchsway.questions.question import Question
from matchsway.solving.engine.catalogue import Method
from matchsway.solving.engine.search import Search
from matchsway.support.compiling import jit

_TURN = 1.5  # seconds that a method runs after it last waited for a kernel
_LARGEST = 10_000_000  # pairs; a copy of more would take memory that the user may need
_rehearsed: set[str] = set()


def rehearse_elsewhere(search: Search, methods: Sequence[Method]) -> None:
    from matchsway.support.compiling import detached, kernel_cache

    question, lock = search.question, kernel_cache.lock_file(_rehearse)
    kind = f"{question.aim}-{question.kinds}-{len(methods)}-{methods[0].name}"
    if lock is None or kind in _rehearsed or question.lists.n_pairs > _LARGEST:
        return
    _rehearsed.add(kind)
    lock = lock.with_suffix(f".{kind}.lock")
    methods = [method._replace(scopes=()) for method in methods]  # their conditions do not pickle
    with suppress(detached.Taken):
        detached.DetachedJob(lock, _rehearse, question, search.budget, search.seed, methods, lock)


def _rehearse(
    question: Question, budget: int | None, seed: int, methods: Sequence[Method], lock: Path
) -> None:
    search = Search(question, budget, _TURN, seed)
    search.threads = 1

    def renew_turn() -> None:
        if not lock.exists():
            raise SystemExit  # the cache was a temporary one
        search.deadline = time.monotonic() + _TURN

    for method in methods:
        renew_turn()
        with suppress(Exception), jit.compiling_elsewhere(renew_turn):
            search.check()
            for _ in method.steps(search, 0):
                search.check()
