"""People who withdraw or come late, and what is cancelled."""

from __future__ import annotations

from matchsway.pages.workbench.actions.adjusting import period_in
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.support.errors import InputError

MOST_CHOICES = 8


@action
def _withdraw(desk: Desk, form: Form) -> str:
    person = form.chosen("left", desk.roster)
    desk.propose(lambda season: season.withdraw(person, reason=form.why), form.is_careful)
    return "changes"


@action
def _readmit(desk: Desk, form: Form) -> None:
    withdrawn, number = desk.season.withdrawn, form.number("withdrawn", "the withdrawal")
    if number >= len(withdrawn):
        raise InputError("there is no such withdrawal")
    desk.propose(lambda season: season.take_back(withdrawn[number], reason=form.why), form.is_careful)


@action
def _add(desk: Desk, form: Form) -> None:
    name, headers = form.line("name", "the name"), desk.season.details_asked
    choices = [text for k in range(1, MOST_CHOICES + 1) if (text := getattr(form, f"choice{k}"))]
    details = {header: form.line(f"detail{i}", header) for i, header in enumerate(headers)}
    desk.propose(lambda season: season.add(name, choices, reason=form.why, details=details), form.is_careful)


@action
def _cancel(desk: Desk, form: Form) -> None:
    place, period = form.chosen("right", desk.roster), period_in(desk, form)
    desk.propose(lambda season: season.cancel(place, reason=form.why, period=period), form.is_careful)


@action
def _reopen(desk: Desk, form: Form) -> None:
    place, period = form.chosen("right", desk.roster), period_in(desk, form)
    if period is None:
        raise InputError("say in which period")
    desk.propose(lambda season: season.reopen(place, period, reason=form.why), form.is_careful)
