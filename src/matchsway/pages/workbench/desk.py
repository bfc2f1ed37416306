"""All that the server remembers: the season and its history, files that await an answer, and a job."""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

from matchsway.market.market import Market, arrays_of
from matchsway.market.names import Roster
from matchsway.pages.workbench.jobs import Finding, Job
from matchsway.season.files.dropped import File
from matchsway.season.files.results_dropped import is_results
from matchsway.season.files.sources import Attempt, Sources
from matchsway.season.files.waiting import Waiting
from matchsway.season.log import Entry
from matchsway.season.methods import Comparison
from matchsway.season.monitor import SEARCH_SECONDS
from matchsway.season.saving.work_file import WorkFile, is_saved
from matchsway.season.season import Season, Step, opened, saved
from matchsway.season.work import Work
from matchsway.support.compiling import jit
from matchsway.support.errors import InputError
from matchsway.support.wording import listing

Taking = Callable[[Season], Step]

_REMEMBERED = 200  # steps that can be undone
_QUICK_UNCOMPILED = 500  # pairs
_NO_FLICKER = 1.5  # seconds to wait for a preview, rather than show its progress


class Pending(NamedTuple):
    """Files that could not be taken in. The season is as before."""

    waiting: Waiting
    attempt: Attempt


class Earlier(NamedTuple):
    """A state that Undo can go back to."""

    title: str
    season: Season
    is_start: bool  # it has nothing to do with the state before it


class Desk:
    def __init__(self, file: WorkFile | None = None) -> None:
        self.lock, self.file = threading.Lock(), file
        self.history: list[Earlier] = []
        self.latest: Step | None = None  # an undo is not in the history
        self.pending: Pending | None = None
        self.job: Job | None = None
        self.comparison: Comparison | None = None
        self.saved_log: tuple[Entry, ...] | None = None  # of the season that was last saved or opened
        self.landed = ""  # the page that the last action led to
        self.revision = 0  # a form from an earlier one may mean other people by its numbers

    @property
    def season(self) -> Season:
        if self.latest is None:
            raise InputError("there is nothing to work on yet; drop in the files first")
        return self.latest.season

    @property
    def work(self) -> Work:
        """For the pages to show."""
        return self.season.work

    @property
    def roster(self) -> Roster:
        return self.work.roster

    @property
    def attempt(self) -> Attempt | None:
        """The one that the page of files shows."""
        return self.pending.attempt if self.pending else self.work.intake.read if self.latest else None

    @property
    def sources(self) -> Sources:
        return self.pending.attempt.sources if self.pending else self.own_sources

    @property
    def own_sources(self) -> Sources:
        """The season's, whatever files are pending."""
        return self.work.sources if self.latest else Sources(on_page=True)

    @property
    def unsaved(self) -> bool:
        return self.latest is not None and self.file is None and self.saved_log is not self.season.log

    # Steps.

    def propose(self, taking: Taking, careful: bool = False) -> None:
        """For a step that may need a search. If `careful`, it is only shown should anyone else lose by it."""
        season = self.season
        if season.work.published:
            return self.search("", taking, _NO_FLICKER)
        with _compiling(season.market):
            self.offer(taking(season), careful)

    def search(self, title: str, taking: Taking, wait: float = 0) -> None:
        """Its step is only shown."""
        season = self.season
        self.start(title, lambda job: Finding.of(taking(season.watched(job))), wait=wait)

    def offer(self, step: Step, careful: bool = False) -> None:
        if not step.has_effect:
            raise InputError(step.title[:1].lower() + step.title[1:])
        if step.asks_first or (careful and step.losers):
            return self.start("", lambda job: Finding.of(step), wait=_NO_FLICKER)
        self.take(step)

    def take(self, step: Step, keeps_job: bool = False) -> None:
        self._show(step, self.pending, keeps_job)
        self._remember(step)

    def _remember(self, step: Step) -> None:
        earlier = Earlier(step.title, step.season.without_caches(), step.kind == "start")
        self.history = [*self.history[-_REMEMBERED:], earlier]

    def undo(self) -> None:
        if len(self.history) < 2:
            raise InputError("there is nothing to undo")
        undone, earlier = self.history[-1], self.history[-2].season
        if undone.is_start:
            self._show(self._starting(earlier.without_caches(), f"Undid: {undone.title}"), self.pending)
        else:
            self._show(self.season.undo(earlier), self.pending)
        self.history.pop()

    def _show(self, step: Step, pending: Pending | None, keeps_job: bool = False) -> None:
        """A step that cannot be saved is not taken."""
        self._save(step.season, pending)
        if not keeps_job:
            self.end_job()
        self.latest, self.revision = step, self.revision + 1

    def _save(self, season: Season | None, pending: Pending | None) -> None:
        if self.file and (season or pending):
            self.file.write(saved(season, pending and pending.waiting))
        elif self.file:
            self.file.remove()
        self.pending = pending

    # Jobs.

    def start(
        self, title: str, task: Callable[[Job], Finding], seconds: int = SEARCH_SECONDS, wait: float = 0
    ) -> None:
        """What the task refuses at once is a refusal of the form, and any job before it goes on."""
        job = Job(title, seconds, task)
        job.searching.wait()
        job.thread.join(wait)
        if job.refusal:
            raise job.refusal
        self.end_job()
        self.job, self.revision = job, self.revision + 1

    def end_job(self) -> None:
        if self.job:
            self.job.stop.set()
        self.job = None

    # Files.

    def drop(self, files: Sequence[File], adding: bool = False, careful: bool = False) -> None:
        if not files:
            raise InputError("no file was chosen")
        if len(files) == 1 and is_saved(files[0]):
            return self.open(files[0])
        if results := [file for file in files if is_results(file)]:
            if len(files) > 1 or self.latest is None or self.pending:
                raise InputError(
                    f"{results[0].name} is a results file. To go on from it, first drop in the choices and "
                    "what is on offer, and check them. Then drop it in by itself"
                )
            return self.propose(lambda season: season.adopt(results[0]), careful)
        if adding and self.attempt:
            title = f"Read {listing([file.name for file in files])}"
            return self.amend(self.sources.with_files(files), title, {}, careful)
        self.read(Sources(on_page=True).with_files(files))

    def read(self, sources: Sources) -> None:
        """Starts again with these."""
        if (attempt := sources.read()).market is None:
            return self.ask(Pending(Waiting(attempt.sources, True, {}), attempt))
        with _compiling(attempt.market):
            # Only the command line can have given another tie rule than the order, and so chosen a lottery.
            season = Season.from_files(attempt, as_lottery=sources.ties != "order")
        self._begin(self._starting(season, season.log[0].title))

    def amend(
        self, sources: Sources, title: str, names: Mapping[str, Any] | None = None, careful: bool = False
    ) -> None:
        """An answer to the reader's question belongs to the files that raised it, as do those on `names`."""
        earlier = self.pending
        if self.latest is None or (earlier and earlier.waiting.afresh):
            return self.read(sources)
        known = (earlier.waiting.names if earlier else {}) if names is None else names
        waiting = Waiting((attempt := sources.read()).sources, False, known)
        if attempt.market is None:
            return self.ask(Pending(waiting, attempt))
        self.pending = None
        try:
            self.propose(lambda season: season.take_in(attempt, known, title), careful)
        except InputError as error:
            self.pending = earlier
            return self.ask(Pending(waiting, replace(attempt, refusal=error)))
        if earlier and self.job:  # nothing waits for an answer any more, whatever becomes of the preview
            self._save(self.season, None)

    def ask(self, pending: Pending | None) -> None:
        self._save(self.season if self.latest else None, pending)
        self.revision += 1

    def open(self, file: File) -> None:
        season, waiting = opened(file, on_page=True)
        if season:
            self._begin(self._starting(season, f"Opened {file.name}"), waiting)
            self.saved_log = season.log
        self._ask_again(waiting)

    def follow_file(self) -> None:
        """Goes on from any steps that a script or another workbench has saved in the file."""
        with suppress(InputError):  # the next step is then refused, and nothing is overwritten
            if self.file and (newer := self.file.newer()):
                season, waiting = opened(newer, on_page=True)
                self.file.go_on_from(newer)
                if season:
                    self.history = []
                    note = f"Something else has changed {newer.name}. The record has its steps."
                    self._begin(Step.showing(season, f"Opened {newer.name} again", [note]), waiting)
                self._ask_again(waiting)

    def _ask_again(self, waiting: Waiting | None) -> None:
        if waiting and waiting.afresh:
            self.read(waiting.sources)
        elif waiting:
            self.amend(waiting.sources, "Read the newer files", waiting.names, careful=True)

    def _starting(self, season: Season, title: str) -> Step:
        """In the place of a season that has begun, which the file would otherwise lose."""
        keeps = self.file and self.latest and self.work.begun
        notes = [f"The work before it is kept in {self.file.set_aside()}."] if self.file and keeps else []
        return Step.showing(season, title, notes)

    def _begin(self, step: Step, waiting: Waiting | None = None) -> None:
        with _compiling(step.season.market):
            _ = step.season.overview  # any fault comes before a change
        self._show(step, waiting and Pending(waiting, Attempt(waiting.sources)))
        self._remember(step)


def _compiling(market: Market) -> AbstractContextManager[None]:
    return jit.eagerly(arrays_of(market).lists.n_pairs > _QUICK_UNCOMPILED)
