"""The files that the workbench hands out. None of them touches the server's disk."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from matchsway.formats.writing.sheets import Sheet, csv_text, workbook
from matchsway.pages import tables
from matchsway.pages.tables import PageTable
from matchsway.pages.timetables import timetables_of, timetables_page
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.starters import template
from matchsway.season.season import Season, saved
from matchsway.support.errors import InputError
from matchsway.support.wording import inert_sentence

Making = Callable[[], bytes]


def _assignment(season: Season) -> Sheet:
    """With a row for each place that is given."""
    nouns, width = season.work.roster.nouns, 2 + bool(season.market.periods)
    rows: list[Sequence[object]] = [[*map(str, each[:width])] for each in season.assignment]
    return Sheet("Allocation", [nouns.left.title, nouns.right.title, "Period"][:width], rows)


def _timetables(season: Season) -> bytes:
    return timetables_page(timetables_of(season)).encode(errors="backslashreplace")


def _csv(season: Season) -> bytes:
    if season.work.has_timetables:
        sheet = _assignment(season)
        return csv_text([sheet.headers, *sheet.rows]).encode(errors="backslashreplace")
    table = tables.allocation(season.overview, unplaced="")
    return csv_text([table.headers, *(row.cells for row in table.rows)]).encode(errors="backslashreplace")


def _xlsx(season: Season) -> bytes:
    if season.work.has_timetables:
        return workbook([_assignment(season)])
    overview = season.overview
    shown = tables.allocation(overview, unplaced=""), tables.fill(overview)
    return workbook([*map(_sheet, shown), _sheet(tables.objections(overview), sentences_from=3)])


def _sheet(table: PageTable, sentences_from: int | None = None) -> Sheet:
    """A workbook has no use for the marks that keep a name from rearranging a sentence."""
    first = len(table.headers) if sentences_from is None else sentences_from
    rows = [[*row.cells[:first], *(inert_sentence(x, "{}") for x in row.cells[first:])] for row in table.rows]
    return Sheet(table.id.title(), table.headers, rows)


def _work(desk: Desk) -> Making:
    content, desk.saved_log = saved(desk.season, None), desk.season.log
    return lambda: content


def _report(desk: Desk) -> Making:
    if not (desk.job and desk.job.finding and desk.job.finding.report):
        raise InputError("the report has not been prepared for this allocation")
    return partial(desk.job.finding.report.encode, errors="backslashreplace")


def _results_file(kind: str, season: Season) -> bytes:
    return season.results().content(kind)


def _of_season(make: Callable[[Season], bytes]) -> Callable[[Desk], Making]:
    return lambda desk: partial(make, desk.season)


def file_name(desk: Desk, name: str) -> str:
    """A draft must not be taken for what was sent."""
    return (
        f"draft-{name}" if name.startswith(("results.", "timetables.")) and not desk.work.published else name
    )


_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Each takes what it needs from the desk, and leaves the slow part for when others may use the desk again.
DOWNLOADS: dict[str, tuple[Callable[[Desk], Making], str]] = {
    "template.xlsx": (lambda desk: template, _WORKBOOK),
    "results.xlsx": (_of_season(partial(_results_file, "xlsx")), _WORKBOOK),
    "results.csv": (_of_season(partial(_results_file, "csv")), "text/csv"),
    "allocation.csv": (_of_season(_csv), "text/csv"),
    "allocation.xlsx": (_of_season(_xlsx), _WORKBOOK),
    "report.html": (_report, "text/html"),
    "timetables.html": (_of_season(_timetables), "text/html"),
    "work.json": (_work, "application/json"),
}
