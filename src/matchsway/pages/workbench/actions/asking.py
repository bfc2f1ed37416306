"""The questions that take a search, and what becomes of their answers."""

from __future__ import annotations

from matchsway.market.names import Name
from matchsway.pages.workbench.actions.adjusting import pair_in
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.support.errors import InputError
from matchsway.support.wording import counted


@action
def _everyone(desk: Desk, form: Form) -> None:
    desk.search("How many more places would place everyone?", lambda season: season.place_everyone())


@action
def _budget(desk: Desk, form: Form) -> None:
    seats = form.number("seats", "the number of places")
    desk.search(f"What would {counted(seats, 'more place')} do?", lambda season: season.add_places(seats))


def _wish_in(desk: Desk, form: Form) -> tuple[Name, Name, str]:
    """Also how a question ends."""
    (person, place), called = pair_in(desk, form), desk.roster.called
    if place is None:
        raise InputError(f"say which {desk.roster.nouns.right} is wanted")
    return person, place, f"get {called('left', person)} into {called('right', place)}?"


@action
def _seats_for(desk: Desk, form: Form) -> None:
    person, place, wish = _wish_in(desk, form)
    desk.search(f"How many more places would {wish}", lambda season: season.places_for(person, place))


@action
def _ties_for(desk: Desk, form: Form) -> None:
    person, place, wish = _wish_in(desk, form)
    desk.search(f"Would another tie-break {wish}", lambda season: season.tie_break_for(person, place))


@action
def _stop(desk: Desk, form: Form) -> None:
    if desk.job:
        desk.job.stop.set()


@action
def _dismiss(desk: Desk, form: Form) -> None:
    desk.end_job()


@action
def _apply(desk: Desk, form: Form) -> str | None:
    finding = desk.job.finding if desk.job else None
    if finding is None or finding.step is None:
        raise InputError("there is no proposal to apply")
    desk.take(finding.step.applied_to(desk.season, form.why))
    return "publish" if desk.season.to_tell else None
