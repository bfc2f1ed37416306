"""All that the server remembers: the work and its history, files that await an answer, and a search."""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from matchsway.market.market import arrays_of
from matchsway.season.amendments import Intake
from matchsway.season.files.dropped import File
from matchsway.season.files.newer_files import carried
from matchsway.season.files.results_dropped import from_results, is_results
from matchsway.season.files.sources import Attempt, Sources
from matchsway.season.methods import Comparison
from matchsway.season.monitor import Job, Proposal
from matchsway.season.proposals import Step, comings_and_goings
from matchsway.season.saving import stored
from matchsway.season.saving.work_file import WorkFile
from matchsway.season.settling import first_look, settled
from matchsway.season.work import BY_TIE_RULE, Entry, Work
from matchsway.support.compiling import jit
from matchsway.support.errors import InputError
from matchsway.support.wording import listing

SEARCH_SECONDS = 30
_REVISING = 20  # the effort of a preview
_REMEMBERED = 200  # steps that can be undone
_QUICK_UNCOMPILED = 500  # pairs
_BREAKS_PROMISES = "The results are out, and this does not try to keep the published places."
_NO_FLICKER = 1.5  # seconds to wait for a preview, rather than show its progress


class Pending(NamedTuple):
    """Sources that could not be read. The work is as before."""

    attempt: Attempt
    afresh: bool  # they are to replace it
    names: Mapping[str, Any]  # the answers so far on who is `renamed` and who is `gone`


class Desk:
    def __init__(self, file: WorkFile | None = None) -> None:
        self.lock, self.file = threading.Lock(), file
        self.history: list[Step] = []
        self.latest: Step | None = None  # an undo is not in the history
        self.pending: Pending | None = None
        self.job: Job | None = None
        self.comparison: Comparison | None = None
        self.saved_log: tuple[Entry, ...] | None = None  # of the work that was last saved or opened
        self.landed = ""  # the page that the last action led to
        self.revision = 0  # a form from an earlier one may mean other people by its numbers

    @property
    def work(self) -> Work:
        if self.latest is None:
            raise InputError("there is nothing to work on yet; drop in the files first")
        return self.latest.work

    @property
    def attempt(self) -> Attempt | None:
        """The one that the page of files shows."""
        return self.pending.attempt if self.pending else self.work.intake.read if self.latest else None

    @property
    def sources(self) -> Sources:
        return self.attempt.sources if self.attempt else Sources()

    @property
    def unsaved(self) -> bool:
        return self.latest is not None and self.file is None and self.saved_log is not self.work.log

    def change(self, step: Step) -> None:
        """Settles the step's draft. That is only proposed if the results are out, or if it is not proven."""
        before = self.work
        if not before.published:
            with _compiling(step.work):
                work, proofs, doubts = settled(before, step.work)
            return self.offer(step._replace(work=work), doubts, proofs)

        def revise(job: Job) -> Proposal:
            job.topic = "looking for the fewest moves"
            work, proofs, doubts = settled(before, step.work, job.allowance(_REVISING), job.watch)
            settled_step = step._replace(work=work, notes=[*step.notes, *doubts])
            return Proposal(_warnings(work), settled_step.after(before, with_causes=True), proofs)

        self.start(f"Preview: {step.title}", revise).thread.join(_NO_FLICKER)

    def offer(self, step: Step, doubts: Sequence[str] = (), proofs: Sequence[str] = ()) -> None:
        """For a step that is settled already, and may move many. The `doubts` are about how it was."""
        before = self.work
        if not before.published and not doubts:
            return self.advance(step)
        step = step._replace(work=step.work.adopting(), notes=[*step.notes, *doubts])
        warnings = [_BREAKS_PROMISES] * before.published + _warnings(step.work)
        self.start(
            f"Preview: {step.title}", lambda job: Proposal(warnings, step.after(before), proofs)
        ).thread.join()

    def advance(self, step: Step) -> None:
        step = self._compared(step)
        entry = Entry(
            datetime.now().astimezone().isoformat(timespec="seconds"), step.title, step.reason, step.effect
        )
        self._keep(step._replace(work=step.work.logged(entry)))

    def undo(self) -> None:
        if len(self.history) < 2:
            raise InputError("there is nothing to undo")
        undone, work = self.history[-1], replace(self.history[-2].work)
        notes = [] if undone.afresh else comings_and_goings(self.work, work)
        self._show(
            self._compared(
                Step(f"Undid: {undone.title}", work, notes=notes, afresh=undone.afresh, undoes=True)
            )
        )
        self.history.pop()

    def _compared(self, step: Step) -> Step:
        with _compiling(step.work):
            _ = step.work.overview  # any fault comes before a change
        return step if step.afresh or step.changes else step.after(self.work)

    def _keep(self, step: Step) -> None:
        self._show(step)
        # A copy of the work has none of its arrays.
        self.history = [
            *self.history[-_REMEMBERED:],
            Step(step.title, replace(step.work), afresh=step.afresh),
        ]

    def _show(self, step: Step) -> None:
        """A step that cannot be saved is not taken."""
        if self.file:
            if step.afresh and self.latest and self.work.begun:
                step = step._replace(
                    notes=[*step.notes, f"The work before it is kept in {self.file.set_aside()}."]
                )
            self.file.write(stored.saved(step.work))
        self.end_job()
        self.latest, self.revision = step, self.revision + 1

    def start(self, title: str, task: Callable[[Job], Proposal], seconds: int = SEARCH_SECONDS) -> Job:
        self.end_job()
        self.job, self.revision = Job(title, seconds, task), self.revision + 1
        return self.job

    def end_job(self) -> None:
        if self.job:
            self.job.stop.set()
        self.job = None

    def take(self, files: Sequence[File], adding: bool = False) -> None:
        if not files:
            raise InputError("no file was chosen")
        if len(files) == 1 and stored.is_saved(files[0]):
            return self.open(files[0])
        if results := [file for file in files if is_results(file)]:
            if len(files) > 1 or self.latest is None or self.pending:
                raise InputError(
                    f"{results[0].name} is a results file. To go on from it, first drop in the choices and "
                    "what is on offer, and check them. Then drop it in by itself"
                )
            return self.offer(*from_results(self.work, results[0]))
        if adding and self.attempt:
            return self.amend(self.sources.with_files(files), f"Read {listing([x.name for x in files])}")
        self.read(Sources().with_files(files))

    def open(self, file: File) -> None:
        self._keep(self._compared(Step(f"Opened {file.name}", stored.opened(file), afresh=True)))
        self.pending, self.saved_log = None, self.work.log

    def read(self, sources: Sources) -> None:
        """Starts again with these."""
        attempt = sources.read()
        if attempt.market is None:
            return self._ask(Pending(attempt, True, {}))
        with _compiling(draft := Work(Intake(attempt), {})):
            work = first_look(draft)
        if sources.ties != "order" and work.by_proposals:  # the command line has chosen a lottery
            work = replace(work, method=BY_TIE_RULE)
        self.advance(Step(f"Read {listing([file.name for file in sources.files])}", work, afresh=True))
        self.pending = None

    def amend(self, sources: Sources, title: str, names: Mapping[str, Any] | None = None) -> None:
        """An answer to the reader's question belongs to the files that raised it."""
        if self.latest is None or (self.pending and self.pending.afresh):
            return self.read(sources)
        attempt, names = sources.read(), names or {}
        if attempt.market is None:
            return self._ask(Pending(attempt, False, names))
        try:
            self.change(carried(self.work, attempt, names, title))
            self.pending = None
        except InputError as error:
            self._ask(Pending(replace(attempt, refusal=error), False, names))

    def _ask(self, pending: Pending) -> None:
        self.pending, self.revision = pending, self.revision + 1


def _warnings(work: Work) -> list[str]:
    """A revision has no objection of its own, but may have some to a place that was set by hand."""
    overview = work.overview
    at_fault = overview.objections or overview.breaches
    return [f"If you apply it: {' '.join(overview.complaints)}"] if at_fault else []


def _compiling(work: Work) -> AbstractContextManager[None]:
    return jit.eagerly(arrays_of(work.intake.market).lists.n_pairs > _QUICK_UNCOMPILED)
