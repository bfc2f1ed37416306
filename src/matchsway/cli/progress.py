"""A live line on standard error while a long search runs."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from matchsway.solving.engine.progress import Progress

_QUIET_SECONDS = 1.0  # a quick answer needs no progress, nor the time to import Rich


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """Yields a function that replaces the line. It does nothing unless standard error is a terminal."""
    with ExitStack() as stack:
        status = None

        def show(text: str) -> None:
            nonlocal status
            if not sys.stderr.isatty():
                return
            if status is None:
                from rich.console import Console

                status = stack.enter_context(Console(stderr=True).status(text))
            status.update(text)

        yield show


@contextmanager
def watching() -> Iterator[Callable[[Progress], None]]:
    with status_line() as show:

        def watch(search: Progress) -> None:
            if search.elapsed >= _QUIET_SECONDS:
                show(f"{search.elapsed:.0f} s, {search.standing} (Ctrl-C stops here)")

        yield watch


@contextmanager
def stages() -> Iterator[Callable[[str], None]]:
    """For a command that asks many questions: the time so far, and what it is working on."""
    started = time.monotonic()
    with status_line() as show:
        yield lambda stage: show(f"{time.monotonic() - started:.0f} s, {stage}")


@contextmanager
def bar() -> Iterator[Callable[[int, int], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    parts = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(
        *parts, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as shown:
        task = shown.add_task("")
        yield lambda done, total: shown.update(task, completed=done, total=total)
