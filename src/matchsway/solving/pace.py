"""A kernel cannot look at the clock, so it is given as many steps as take a moment."""

from __future__ import annotations

import time
from collections.abc import Iterator

SLICE = 0.03  # seconds between looks at the clock


def paced() -> Iterator[int]:
    """Numbers of steps. Each follows from how long the caller took over the one before."""
    steps = 16
    while True:
        started = time.monotonic()
        yield steps
        steps = steps * 2 if time.monotonic() - started < SLICE else max(steps // 2, 1)
