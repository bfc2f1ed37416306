"""A kernel cannot look at the clock, so it is given as many steps as take a moment."""

from __future__ import annotations

import time
from collections.abc import Iterator

SLICE = 0.03  # seconds between looks at the clock
FIRST_CHUNK = 16  # steps

# How a search tree ends its steps: with a plan, with none left to find, or with neither yet.
FOUND, EXHAUSTED, PAUSED = range(3)


def next_chunk(steps: int, *, seconds: float) -> int:
    """After this many steps have taken so long."""
    return steps * 2 if seconds < SLICE else max(steps // 2, 1)


def paced() -> Iterator[int]:
    """Numbers of steps. Each follows from how long the caller took over the one before."""
    steps = FIRST_CHUNK
    while True:
        started = time.monotonic()
        yield steps
        steps = next_chunk(steps, seconds=time.monotonic() - started)
