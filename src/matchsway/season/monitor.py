"""A search that runs while the page shows its progress, and can be stopped."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from matchsway.analysis.shared_clock import stop_if_set
from matchsway.season.proposals import Step
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.search import Search
from matchsway.support.errors import InputError, in_words
from matchsway.support.machine import THREAD_NAME


class Proposal(NamedTuple):
    """An answer in sentences and, if it found a change, the step that would make it."""

    sentences: Sequence[str]
    step: Step | None = None
    proofs: Sequence[str] = ()  # of the step, which matter less than what it does
    report: str = ""


class Job:
    """Its `task` reports through it. A stopped task hands in the best that it has."""

    def __init__(self, title: str, seconds: float, task: Callable[[Job], Proposal]) -> None:
        self.title, self.seconds, self.stage, self.stop = title, seconds, "starting", threading.Event()
        self.proposal: Proposal | None = None  # until it ends
        self._started = time.monotonic()
        self.topic = ""  # of the search in hand, if there are several
        self.thread = threading.Thread(target=self._run, args=(task,), name=THREAD_NAME, daemon=True)
        self.thread.start()

    def _run(self, task: Callable[[Job], Proposal]) -> None:
        try:
            self.proposal = task(self)
        except InputError as error:
            self.proposal = Proposal(str(error).split("\n"))
        except Exception as error:
            self.proposal = Proposal([f"No answer: {in_words(error)}"])

    @property
    def running(self) -> bool:
        return self.proposal is None

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return 0.0 if self.stop.is_set() else max(self.seconds - self.elapsed, 0.0)

    @property
    def progress(self) -> str:
        stage = "stopping" if self.stop.is_set() else self.stage
        return f"{self.elapsed:.0f} s of about {self.seconds:.0f}: {stage}"

    def allowance(self, effort: float) -> Allowance:
        """For a search whose answer is to be the same on every computer, however slow."""
        allowance = Allowance(work=effort)
        if self.stop.is_set():
            allowance.end()
        return allowance

    def tell(self, stage: str) -> None:
        self.stage = stage

    def watch(self, search: Search) -> None:
        self.tell(self.topic or search.standing)
        stop_if_set(self.stop, search)
