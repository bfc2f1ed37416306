"""A step or a search that runs while the page shows its progress, and can be stopped."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from matchsway.season.monitor import Monitor
from matchsway.season.season import Step
from matchsway.support.errors import InputError, in_words
from matchsway.support.machine import THREAD_NAME

if TYPE_CHECKING:
    from matchsway.solving.engine.progress import Progress


class Finding(NamedTuple):
    """What a job ends with: sentences, and perhaps a step to apply or a report to download."""

    sentences: Sequence[str] = ()
    step: Step | None = None
    report: str = ""

    @classmethod
    def of(cls, step: Step) -> Finding:
        return cls(step.findings, step) if step.has_effect else cls(step.sentences)


class Job(Monitor):
    def __init__(self, title: str, seconds: float, task: Callable[[Job], Finding]) -> None:
        """With no `title`, it is a preview, and takes that of its step."""
        super().__init__(seconds, self._watch)
        self._title = title
        self.finding: Finding | None = None  # until it ends
        self.refusal: InputError | None = None
        self.thread = threading.Thread(target=self._run, args=(task,), name=THREAD_NAME, daemon=True)
        self.thread.start()

    def _run(self, task: Callable[[Job], Finding]) -> None:
        try:
            self.finding = task(self)
        except InputError as error:
            self.refusal, self.finding = error, Finding(str(error).split("\n"))
        except Exception as error:
            self.finding = Finding([f"No answer: {in_words(error)}"])
        finally:
            self.searching.set()

    @property
    def title(self) -> str:
        step = self.finding and self.finding.step
        return self._title or (f"Preview: {step.title}" if step else "Preview")

    @property
    def running(self) -> bool:
        return self.finding is None

    @property
    def progress(self) -> str:
        stage = "stopping" if self.stop.is_set() else self.stage
        return f"{self.elapsed:.0f} s of about {self.seconds:.0f}: {stage}"

    def _watch(self, search: Progress) -> None:
        self.tell(self.topic or search.standing)
        if self.stop.is_set():
            search.stop()
