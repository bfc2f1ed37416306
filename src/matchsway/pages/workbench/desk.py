"""All that the server remembers: the work and its history, files that await an answer, and a search."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from matchsway.market.market import arrays_of
from matchsway.market.names import Name
from matchsway.pages.workbench import stored
from matchsway.pages.workbench.jobs import Job
from matchsway.pages.workbench.sources import Attempt, File, Sources
from matchsway.pages.workbench.work import Work
from matchsway.support.compiling import jit
from matchsway.support.errors import InputError

_REMEMBERED = 200  # steps that can be undone
_QUICK_UNCOMPILED = 500  # pairs


class Step(NamedTuple):
    title: str
    work: Work
    changes: Sequence[str] | None = None  # none to speak of with a new market
    about: Name | None = None  # the left agent whose own change is in the title


class Desk:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.history: list[Step] = []
        self.latest: Step | None = None  # an undo is not in the history
        self.pending: Attempt | None = None  # sources that could not be read; the work is as before
        self._afresh = False  # whether those are to replace it
        self.job: Job | None = None
        self.errors: dict[str, str] = {}  # by page, until the next action
        self.revision = 0  # a form from an earlier one may mean other people by its numbers

    @property
    def work(self) -> Work:
        if self.latest is None:
            raise InputError("there is no market yet; drop in the files first")
        return self.latest.work

    @property
    def sources(self) -> Sources:
        """Those that the page of files shows."""
        return self.pending.sources if self.pending else self.work.sources if self.latest else Sources()

    def advance(self, title: str, work: Work, about: Name | None = None) -> None:
        self._show(title, work, about)
        # A copy of the work has none of its arrays.
        self.history = [*self.history[-_REMEMBERED:], Step(title, replace(work))]

    def undo(self) -> None:
        if len(self.history) < 2:
            raise InputError("there is nothing to undo")
        self._show(f"Undid: {self.history[-1].title}", replace(self.history[-2].work))
        self.history.pop()

    def _show(self, title: str, work: Work, about: Name | None = None) -> None:
        with jit.eagerly(arrays_of(work.market).lists.n_pairs > _QUICK_UNCOMPILED):
            after, before = work.overview, self.latest and self.latest.work  # any fault comes before a change
        changes = None
        if before and (before.sources.files, before.sources.options) == (
            work.sources.files,
            work.sources.options,
        ):
            changes = after.changes_from(before.overview.matching, () if about is None else [about])
        self.end_job()
        self.latest, self.revision = Step(title, work, changes, about), self.revision + 1

    def end_job(self) -> None:
        if self.job:
            self.job.stop.set()
        self.job = None

    def take(self, files: Sequence[File], adding: bool = False) -> None:
        if not files:
            raise InputError("no file was chosen")
        if len(files) == 1 and stored.is_saved(files[0]):
            return self.open(files[0])
        if adding:
            return self.amend(self.sources.with_files(files))
        self.read(Sources().with_files(files), afresh=True)

    def open(self, file: File) -> None:
        self.advance(f"Opened {file.name}", stored.opened(file))
        self.pending = None

    def read(self, sources: Sources, afresh: bool = False) -> None:
        """Unless it starts `afresh`, the adjustments carry over if the new market allows them all."""
        attempt = sources.read()
        if attempt.market is None:
            self.pending, self._afresh, self.revision = attempt, afresh, self.revision + 1
            return
        work, title = Work.of(attempt), "Read the files"
        if self.latest and not afresh and (old := self.work).is_adjusted:
            try:
                kept = replace(work.adjusted_as(old), favoured=old.favoured)
                _ = kept.overview
                work, title = kept, f"{title}, and kept your adjustments"
            except InputError as error:
                title = f"{title}, without your adjustments, which no longer fit ({error})"
        self.advance(title, work)
        self.pending = None

    def amend(self, sources: Sources) -> None:
        """An answer to the reader's question belongs to the files that raised it."""
        self.read(sources, self.pending is not None and self._afresh)
