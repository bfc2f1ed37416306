"""Moving and pinning people, and setting limits."""

from __future__ import annotations

from typing import Any

from matchsway.market.amending import Holder
from matchsway.market.names import Name
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.support.errors import InputError


def pair_in(desk: Desk, form: Form) -> tuple[Name, Name | None]:
    """No right agent stands for no place."""
    roster = desk.roster
    person = form.name_of("left", roster)
    place = form.name_of("right", roster) if form.right else None
    if place is not None and not form.anywhere and place not in desk.season.market.left[person]:
        who, where = roster.called("left", person), roster.called("right", place)
        raise InputError(f"{who} and {where} are not an acceptable pair (each must list the other)")
    return person, place


def period_in(desk: Desk, form: Form) -> Name | None:
    """Forms give it by its number."""
    if not form.period:
        return None
    periods = desk.season.periods
    if (number := form.number("period", "the period")) >= len(periods):
        raise InputError("there is no such period")
    return periods[number]


def _hold_in(desk: Desk, form: Form) -> dict[str, Any]:
    """The arguments of a move or a pin. In a timetable, one menu has the place and the period."""
    if form.group:
        right, _, period = form.group.partition(" ")
        form = form._replace(
            fields={**form.fields, "right": right * (right != "none"), "period": period, "anywhere": "yes"}
        )
    person, place = pair_in(desk, form)
    instead = desk.roster.everyone[form.agent("instead", "right", desk.roster)] if form.instead else None
    return {
        "person": person,
        "place": place,
        "period": period_in(desk, form),
        "instead_of": instead,
        "reason": form.why,
    }


@action
def _move(desk: Desk, form: Form) -> None:
    desk.take(desk.season.move(**_hold_in(desk, form)))


@action
def _pin(desk: Desk, form: Form) -> None:
    hold = _hold_in(desk, form)
    desk.propose(lambda season: season.pin(**hold), form.is_careful)


@action
def _release(desk: Desk, form: Form) -> None:
    person = form.name_of("left", desk.roster)
    desk.propose(lambda season: season.release(person, reason=form.why), form.is_careful)


@action
def _capacity(desk: Desk, form: Form) -> None:
    capacities = {form.name_of("right", desk.roster): form.number("seats", "the number of places")}
    desk.propose(lambda season: season.set_capacities(capacities, reason=form.why), form.is_careful)


@action
def _limits(desk: Desk, form: Form) -> None:
    """Every field of the page at once. Each is named for its holder's number."""
    roster, capacities, minimums = desk.roster, dict[Holder, int | None](), dict[Holder, int]()
    for x in range(roster.n_left, len(roster.holders)):
        holder = roster.party(x), roster.holders[x]
        if f"most{x}" in form.fields:
            unlimited = holder[0] == "supervisor" and not getattr(form, f"most{x}")
            capacities[holder] = (
                None if unlimited else form.number(f"most{x}", f"the places of {roster.label(x)}")
            )
        if f"least{x}" in form.fields:
            minimums[holder] = form.number(f"least{x}", f"the minimum of {roster.label(x)}")
    desk.propose(lambda season: season.set_limits(capacities, minimums, reason=form.why), form.is_careful)


@action
def _fit(desk: Desk, form: Form) -> None:
    """It adds places, so nobody expects it to cost anyone theirs."""
    place = form.name_of("right", desk.roster)
    desk.propose(lambda season: season.make_room(place, reason=form.why), careful=True)
