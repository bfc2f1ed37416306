"""The report on a season: that on its allocation, with how each place came about and the log."""

from __future__ import annotations

from matchsway.analysis.auditing.examine import examine
from matchsway.analysis.overview import Overview
from matchsway.analysis.placing_more import prospects
from matchsway.analysis.shared_clock import Enquiry
from matchsway.formats.containers.decoding import PathLike
from matchsway.formats.writing.saving import check_destination, save
from matchsway.market.market import arrays_of
from matchsway.pages import tables
from matchsway.pages.report import History, report, seconds_to_write
from matchsway.season import account
from matchsway.season.monitor import Monitor
from matchsway.season.season import Season
from matchsway.support.checks import seconds
from matchsway.support.errors import InputError
from matchsway.support.wording import listing, quoted
from matchsway.support.workers import Workers

REPORT_SECONDS = 60
_MOST_NAMED = 50  # for one step


def write_report(
    path: PathLike, season: Season, *, appendix: bool = False, time_limit: float | None = REPORT_SECONDS
) -> None:
    """Save one page of HTML on a season, for a head of department. Its `appendix` is for researchers."""
    if not isinstance(season, Season):
        raise InputError(f"expected a Season, not {quoted(season)}; for any other allocation, see audit")
    check_destination(path)
    save(
        path, season_report(season, appendix, Monitor(seconds(time_limit))).encode(errors="backslashreplace")
    )


def season_report(season: Season, appendix: bool, monitor: Monitor) -> str:
    work, seed = season.work, season.seed
    if work.has_timetables:
        kinds = arrays_of(work.market).timetable_kinds
        raise InputError(
            f"the report cannot take account of {kinds}; write the timetables and the results file"
        )
    if over := [work.roster.called("right", fill.right) for fill in work.overview.overfills]:
        raise InputError(f"the allocation overfills {listing(over)}; mend that, and then ask for the report")
    overview = Overview(work.tie_broken, work.allocation, work.promises)

    def enquiry(share: float) -> Enquiry:
        allowed = share * max(monitor.remaining - seconds_to_write(overview), 0)
        return Enquiry(overview.market, (), allowed, seed, monitor.tell, stop=monitor.stop)

    held = {**work.allocation, **work.held} if work.published else work.held
    ahead, audit = prospects(enquiry(1 / 3), work.allocation, held, work.limits.cancelled), None
    if appendix:
        rest = enquiry(1)
        audit = examine(rest, overview.matching, "seats", Workers(1, None, deadline=rest.deadline))
    ways = account.ways(work)
    rows = ((x.when, x.title, x.reason, " ".join([x.effect, *x.people(_MOST_NAMED)])) for x in season.log)
    history = History(
        [*account.about_the_method(work), account.about_publishing(work)],
        {a: ways[work.provenance.how(a)] for a in work.allocation},
        tables.PageTable.of("log", ["When", "Step", "Reason", "Effect"], rows),
    )
    return report(
        overview, ahead, seed, [*account.adjustments(work), *account.how_to_repeat(work)], audit, history
    )
