"""Publishing, named copies, the report, and going back."""

from __future__ import annotations

from matchsway.pages.season_report import REPORT_SECONDS, season_report
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.pages.workbench.jobs import Finding, Job
from matchsway.support.errors import InputError


@action
def _publish(desk: Desk, form: Form) -> str:
    if desk.season.told is not None and not desk.season.to_tell:
        raise InputError("nobody's result has changed since it was published")
    desk.take(desk.season.publish(reason=form.why))
    return "publish"


@action
def _copy(desk: Desk, form: Form) -> None:
    desk.take(desk.season.keep_copy(form.line("name", "the name")), keeps_job=True)


def _copy_named(desk: Desk, form: Form) -> str:
    if (number := form.number("copy", "the copy")) >= len(names := list(desk.season.copies)):
        raise InputError("there is no such copy")
    return names[number]


@action
def _restore(desk: Desk, form: Form) -> None:
    name = _copy_named(desk, form)
    desk.propose(lambda season: season.restore(name, reason=form.why), form.is_careful)


@action
def _forget(desk: Desk, form: Form) -> str:
    desk.take(desk.season.delete_copy(_copy_named(desk, form)), keeps_job=True)
    return "copies"


@action
def _report(desk: Desk, form: Form) -> None:
    season = desk.season

    def task(job: Job) -> Finding:
        return Finding(["The report is ready."], report=season_report(season, bool(form.appendix), job))

    desk.start("The report", task, REPORT_SECONDS)


@action
def _open(desk: Desk, form: Form) -> str:
    if len(form.files) != 1:
        raise InputError("choose the one file that holds the saved work")
    desk.open(form.files[0])
    return "allocation"


@action
def _undo(desk: Desk, form: Form) -> None:
    desk.undo()
