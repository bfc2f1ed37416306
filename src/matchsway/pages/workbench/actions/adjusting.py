"""Moving and pinning people, and setting limits."""

from __future__ import annotations

from matchsway.market.amending import Holder, cannot_run
from matchsway.market.market import arrays_of
from matchsway.market.matching import as_choice
from matchsway.market.names import Name
from matchsway.market.rules import NO_LIMIT
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.season.amendments import Limits, limits_of
from matchsway.season.proposals import Step
from matchsway.season.settling import moved, taken_back
from matchsway.season.tolerance import loads
from matchsway.season.work import Work
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, listing


def pair_in(work: Work, form: Form) -> tuple[Name, Name | None, str, str]:
    """Also how a sentence calls each. No right agent stands for no place."""
    roster = work.roster
    a = form.agent("left", "left", roster)
    if not form.right:
        return roster.everyone[a], None, roster.label(a), "no place"
    b = form.agent("right", "right", roster)
    if not form.anywhere:
        as_choice(arrays_of(work.market), {roster.everyone[a]: roster.everyone[b]}, overfill=True)
    return roster.everyone[a], roster.everyone[b], roster.label(a), roster.label(b)


def _fitting(work: Work) -> Work:
    capacities = limits_of(work.market).capacities if work.pins else {}
    for holder, pinned in loads(work.market, work.pins).items():
        if pinned > capacities.get(holder, 0):
            raise InputError(
                f"{work.roster.called(*holder)} would have {counted(capacities[holder], 'place')} and "
                f"{pinned:,} pinned to it; release someone or add a place, or use Move, which may overfill"
            )
    return work


@action
def _move(desk: Desk, form: Form) -> None:
    left, right, who, where = pair_in(desk.work, form)
    desk.advance(Step(f"Moved {who} to {where}", moved(desk.work, left, right), form.why, left))


@action
def _pin(desk: Desk, form: Form) -> None:
    left, right, who, where = pair_in(desk.work, form)
    desk.change(Step(f"Pinned {who} to {where}", _fitting(desk.work.pinned(left, right)), form.why, left))


@action
def _release(desk: Desk, form: Form) -> None:
    left, _, who, _ = pair_in(desk.work, form)
    desk.change(Step(f"Released {who}", taken_back(desk.work, left), form.why))


def _set(desk: Desk, wanted: Limits, reason: str) -> None:
    work, now = desk.work, limits_of(desk.work.market)
    changed = Limits(
        *({x: n for x, n in new.items() if n != old[x]} for new, old in zip(wanted, now, strict=True))
    )
    words = {"right": ("places", "minimum"), "supervisor": ("limit", "minimum")}
    settings = [
        f"the {words[holder[0]][i]} of {work.roster.called(*holder)} to {'none' if n == NO_LIMIT else n}"
        for i, limits in enumerate(changed)
        for holder, n in limits.items()
    ]
    if not settings:
        raise InputError("no number was changed")
    draft = _fitting(work.limited(changed))
    lifted = [work.roster.called("right", b) for b in work.market.must_run if b not in draft.market.must_run]
    notes = [f"With no places, {listing(lifted)} need no longer run."] if lifted else []
    if (short := cannot_run(arrays_of(draft.market))) != cannot_run(arrays_of(work.market)):
        notes += [f"Notice: {notice}." for notice in short]
    desk.change(Step(f"Set {listing(settings, 12)}", draft, reason, notes=notes))


@action
def _capacity(desk: Desk, form: Form) -> None:
    roster = desk.work.roster
    holder: Holder = "right", roster.everyone[form.agent("right", "right", roster)]
    _set(desk, Limits({holder: form.number("seats", "the number of places")}), form.why)


@action
def _limits(desk: Desk, form: Form) -> None:
    """Every field of the page at once. Each is named for its holder's number."""
    roster = desk.work.roster
    capacities = dict[Holder, int]()
    minimums = dict[Holder, int]()
    for x in range(roster.n_left, len(roster.holders)):
        holder = roster.party(x), roster.holders[x]
        if f"most{x}" in form.fields:
            unlimited = holder[0] == "supervisor" and not getattr(form, f"most{x}")
            capacities[holder] = (
                NO_LIMIT if unlimited else form.number(f"most{x}", f"the places of {roster.label(x)}")
            )
        if f"least{x}" in form.fields and desk.work.market.has_rules:
            what = f"the minimum of {roster.label(x)}"
            minimums[holder] = whole_number(form.number(f"least{x}", what), what, 0)
    _set(desk, Limits(capacities, minimums), form.why)


@action
def _fit(desk: Desk, form: Form) -> None:
    """The new places are for those who were moved there. Unless they are pinned, others would take them."""
    work, b = desk.work, form.agent("right", "right", desk.work.roster)
    right, seats = work.roster.everyone[b], int(work.overview.got.load[b])
    title = f"Set the places of {work.roster.label(b)} to {seats:,}, and pinned those who were moved there"
    for left in [a for a, place in work.moves.items() if place == right]:
        work = work.pinned(left, right)
    desk.change(Step(title, _fitting(work.limited(Limits({("right", right): seats}))), form.why))
