"""The files that the workbench hands out. None of them touches the server's disk."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial

from matchsway.analysis.auditing.examine import examine
from matchsway.analysis.placing_more import prospects
from matchsway.analysis.reasons.cost_to_others import AIMS, method_in_words
from matchsway.analysis.repeatability import holds_in_words
from matchsway.analysis.results_file import Results
from matchsway.analysis.revision.telling import telling_again
from matchsway.analysis.shared_clock import Enquiry
from matchsway.formats.companions.results_file import DRAWN_FOR
from matchsway.formats.writing.sheets import Sheet, csv_text, workbook
from matchsway.pages import tables
from matchsway.pages.report import report, seconds_to_write
from matchsway.pages.tables import Table
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.starters import template
from matchsway.season.monitor import Job, Proposal
from matchsway.season.saving.stored import saved
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.wording import inert_sentence
from matchsway.support.workers import Workers

Making = Callable[[], bytes]


def _csv(work: Work) -> bytes:
    table = tables.allocation(work.overview, unplaced="")
    return csv_text([table.headers, *(row.cells for row in table.rows)]).encode(errors="backslashreplace")


def _xlsx(work: Work) -> bytes:
    overview = work.overview
    shown = tables.allocation(overview, unplaced=""), tables.fill(overview)
    return workbook([*map(_sheet, shown), _sheet(tables.objections(overview), sentences_from=3)])


def _sheet(table: Table, sentences_from: int | None = None) -> Sheet:
    """A workbook has no use for the marks that keep a name from rearranging a sentence."""
    first = len(table.headers) if sentences_from is None else sentences_from
    rows = [[*row.cells[:first], *(inert_sentence(x, "{}") for x in row.cells[first:])] for row in table.rows]
    return Sheet(table.id.title(), table.headers, rows)


def log_of(work: Work) -> Table:
    rows = (
        (f"{datetime.fromisoformat(time):%Y-%m-%d %H:%M}", title, reason, effect)
        for time, title, reason, effect in work.log
    )
    return Table.of("log", ["When", "Step", "Reason", "Effect"], rows)


def _results(work: Work) -> Results:
    if work.method in AIMS:
        method = [method_in_words(str(work.method))]
    else:
        ties = work.intake.market.tie_break
        method = [f"Ties were broken by {ties}."] if ties and (work.by_proposals or work.method) else []
    if work.sources.ties == "tickets":
        other = f", or by the text under {DRAWN_FOR}" if work.roster.drawn_as else ""
        method.append(
            f"A ticket is the SHA-256 hash of “{work.sources.seed}:” followed by the name as listed{other}."
        )
    method += ["The sheet Log has every step since.", *work.adjustments]
    columns, sheets = telling_again(work.told or {}, work.untold, work.to_tell) if work.to_tell else ({}, [])
    sheets.append(_sheet(log_of(work), sentences_from=1))
    return Results(work.overview, work.reasons, method, columns, sheets, True, _how_to_repeat(work))


def _how_to_repeat(work: Work) -> list[str]:
    """The search by which its method was carried out. The log has what was done to the result."""
    if work.search is None:
        return []
    objective, run, held, fingerprint = work.search
    command = f"allocate with the objective {objective}, the tie rule {work.sources.ties}"
    inputs = f"The lists and places then had the fingerprint {fingerprint}."
    return [
        *run.recipe(command, "The allocation that was chosen", work.roster.nouns),
        *holds_in_words(work.roster, held),
        inputs,
        "The log has every step after that.",
    ]


def prepared_report(work: Work, appendix: bool, job: Job) -> Proposal:
    seed = work.sources.seed

    def enquiry(share: float) -> Enquiry:
        allowed = share * max(job.remaining - seconds_to_write(work.overview), 0)
        return Enquiry(work.market, (), allowed, seed, job.tell, stop=job.stop)

    held = {**work.allocation, **work.held} if work.published else work.held
    ahead, audit = prospects(enquiry(1 / 3), work.allocation, held, work.limits.cancelled), None
    if appendix:
        rest = enquiry(1)
        audit = examine(rest, work.overview.matching, "seats", Workers(1, None, deadline=rest.deadline))
    page = report(work.overview, ahead, seed, [*work.adjustments, *_how_to_repeat(work)], audit, log_of(work))
    return Proposal(["The report is ready."], report=page)


def _work(desk: Desk) -> Making:
    content, desk.saved_log = saved(desk.work), desk.work.log
    return lambda: content


def _report(desk: Desk) -> Making:
    if not (desk.job and desk.job.proposal and desk.job.proposal.report):
        raise InputError("the report has not been prepared for this allocation")
    return partial(desk.job.proposal.report.encode, errors="backslashreplace")


def _results_file(kind: str, work: Work) -> bytes:
    return _results(work).content(kind)


def _of_work(make: Callable[[Work], bytes]) -> Callable[[Desk], Making]:
    return lambda desk: partial(make, desk.work)


_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Each takes what it needs from the desk, and leaves the slow part for when others may use the desk again.
DOWNLOADS: dict[str, tuple[Callable[[Desk], Making], str]] = {
    "template.xlsx": (lambda desk: template, _WORKBOOK),
    "results.xlsx": (_of_work(partial(_results_file, "xlsx")), _WORKBOOK),
    "results.csv": (_of_work(partial(_results_file, "csv")), "text/csv"),
    "allocation.csv": (_of_work(_csv), "text/csv"),
    "allocation.xlsx": (_of_work(_xlsx), _WORKBOOK),
    "report.html": (_report, "text/html"),
    "work.json": (_work, "application/json"),
}
