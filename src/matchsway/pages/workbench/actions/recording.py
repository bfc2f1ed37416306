"""Publishing, named copies, the report, and going back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.downloads import prepared_report
from matchsway.pages.workbench.forms import Form
from matchsway.season.promises import Memory
from matchsway.season.proposals import Step, comings_and_goings
from matchsway.season.settling import gives_it, settled
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.wording import listing

_MOST_COPIES, _REPORT_SECONDS = 12, 60


@action
def _publish(desk: Desk, form: Form) -> str:
    work = desk.work
    if work.published and not work.to_tell:
        raise InputError("nobody's result has changed since it was published")
    title = (
        f"Told {work.roster.nouns.left.counted(len(work.to_tell))} again"
        if work.published
        else "Published the results"
    )
    desk.advance(Step(title, work.telling(), form.why))
    return "publish"


@action
def _copy(desk: Desk, form: Form) -> None:
    work, name = desk.work, form.line("name", "the name")
    if not name or name in work.copies:
        raise InputError("give the copy a name that no other has")
    if len(work.copies) >= _MOST_COPIES:
        raise InputError(f"there are {_MOST_COPIES} copies already; delete one first")
    copies = {**work.copies, name: replace(work, told=None, memory=Memory(), log=(), copies={})}
    desk.advance(Step(f"Kept a copy named “{name}”", replace(work, copies=copies)))


def _copy_named(work: Work, form: Form) -> str:
    if (number := form.number("copy", "the copy")) >= len(work.copies):
        raise InputError("there is no such copy")
    return list(work.copies)[number]


@action
def _restore(desk: Desk, form: Form) -> None:
    """Those who have come or gone since stay so, unless the copy was made from other files."""
    now, name = desk.work, _copy_named(desk.work, form)
    work, intake = now.copies[name], now.intake
    same_files = (work.sources.files, work.sources.schema) == (now.sources.files, now.sources.schema)
    doubts: Sequence[str] = ()
    if same_files and (work.intake.withdrawn, work.intake.late) != (intake.withdrawn, intake.late):
        opened = tuple(pair for pair in work.intake.opened if pair[0] in now.market.left)
        draft = work.with_intake(replace(intake, read=work.intake.read, opened=opened))
        work, _, doubts = settled(work, draft)
    work = work.continuing(now)
    notes = [] if same_files else ["The copy has the files as they were then."]
    notes += comings_and_goings(now, work)
    title = f"Went back to the copy “{name}”"
    desk.offer(Step(title, replace(work, by_proposals=gives_it(work)), form.why, notes=notes), doubts)


@action
def _forget(desk: Desk, form: Form) -> str:
    work, name = desk.work, _copy_named(desk.work, form)
    copies = {other: copy for other, copy in work.copies.items() if other != name}
    desk.advance(Step(f"Deleted the copy “{name}”", replace(work, copies=copies)))
    return "copies"


@action
def _report(desk: Desk, form: Form) -> None:
    work, appendix = desk.work, bool(form.appendix)
    if over := [work.roster.called("right", fill.right) for fill in work.overview.overfills]:
        raise InputError(
            f"the allocation overfills {listing(over)}; mend that under Adjust, and then ask for the report"
        )
    desk.start("The report", lambda job: prepared_report(work, appendix, job), _REPORT_SECONDS)


@action
def _open(desk: Desk, form: Form) -> str:
    if len(form.files) != 1:
        raise InputError("choose the one file that holds the saved work")
    desk.open(form.files[0])
    return "allocation"


@action
def _undo(desk: Desk, form: Form) -> None:
    desk.undo()
