"""Follows the searches of one step, limits their time, and can stop them."""

from __future__ import annotations

import threading
import time

from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch

SEARCH_SECONDS = 30


class Monitor:
    """A step that is stopped hands in the best that it has. With a `watch`, Ctrl-C stops it too."""

    def __init__(self, seconds: float = SEARCH_SECONDS, watch: Watch | None = None) -> None:
        self.seconds, self.watch, self._started = seconds, watch, time.monotonic()
        self.stop = threading.Event()
        self.searching = threading.Event()  # the step has checked what it was given, and may now take long
        self.stage = "starting"
        self.topic = ""  # of the search in hand, if there are several

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        """For a search that goes by the clock."""
        self.searching.set()
        return 0.0 if self.stop.is_set() else max(self.seconds - self.elapsed, 0.0)

    def allowance(self, effort: float) -> Allowance:
        """For a search whose answer is to be the same on every computer, however slow."""
        self.searching.set()
        allowance = Allowance(work=effort)
        if self.stop.is_set():
            allowance.end()
        return allowance

    def tell(self, stage: str) -> None:
        self.stage = stage
