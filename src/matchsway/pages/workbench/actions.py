"""What each button does."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import cast, get_args

from matchsway.market.market import TieBreak
from matchsway.market.names import Name
from matchsway.pages.workbench import menus
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.pages.workbench.jobs import Job, Proposal
from matchsway.pages.workbench.searches import Searches
from matchsway.pages.workbench.sources import HOLDS
from matchsway.pages.workbench.work import Work
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, listing, quoted

Action = Callable[[Desk, Form], None]
ACTIONS: dict[str, Action] = {}
_TIMELESS = ("upload", "open", "stop")  # these mean the same on a page that is out of date
_SEARCH_SECONDS, _REPORT_SECONDS = 30, 60


def act(desk: Desk, form: Form) -> None:
    if form.do not in ACTIONS:
        raise InputError(f"there is no action {quoted(form.do)}")
    if form.do not in _TIMELESS and form.revision != str(desk.revision):
        raise InputError("that page was out of date, so nothing was done; this one is current")
    ACTIONS[form.do](desk, form)


def _action(function: Action) -> Action:
    ACTIONS[function.__name__.strip("_")] = function
    return function


@_action
def _upload(desk: Desk, form: Form) -> None:
    desk.take(form.files, adding=bool(form.adding))


@_action
def _open(desk: Desk, form: Form) -> None:
    if len(form.files) != 1:
        raise InputError("choose the one file that holds the saved work")
    desk.open(form.files[0])


@_action
def _read(desk: Desk, form: Form) -> None:
    sources = desk.sources
    parts = [form.fields.get(f"holds{i}", file.holds) for i, file in enumerate(sources.files)]
    if not set(parts) <= set(HOLDS):
        raise InputError(f"a file holds one of {listing(list(HOLDS))}")
    files = tuple(file._replace(holds=part) for file, part in zip(sources.files, parts, strict=True))
    columns = menus.columns((desk.pending or desk.work).roles, sources.options)
    chosen = {option.name: option.chosen(form.fields) for option in (menus.NOUNS, *menus.OPTIONS)}
    chosen["columns"] = {
        c.key: role for i, c in enumerate(columns) if c.key and (role := form.fields.get(f"role{i}"))
    }
    options = {name: value for name, value in chosen.items() if value is not None and value != {}}
    desk.amend(replace(sources, files=files, options=options))


@_action
def _discard(desk: Desk, form: Form) -> None:
    desk.pending, desk.revision = None, desk.revision + 1


@_action
def _ties(desk: Desk, form: Form) -> None:
    if form.rule not in get_args(TieBreak):
        raise InputError(f"the tie rule must be one of {listing(get_args(TieBreak))}")
    sources = replace(desk.work.sources, ties=cast(TieBreak, form.rule), seed=form.number("seed", "the seed"))
    work = Work.of(sources.read()).adjusted_as(desk.work)
    desk.advance(f"Broke ties by {work.market.tie_break or 'a new rule'}", work)


def _pair(work: Work, form: Form) -> tuple[Name, Name | None, str, str]:
    """Also how a sentence calls each. No right agent stands for no place."""
    roster = work.roster
    a = form.agent("left", "left", roster)
    if not form.right:
        return roster.everyone[a], None, roster.label(a), "no place"
    b = form.agent("right", "right", roster)
    return roster.everyone[a], roster.everyone[b], roster.label(a), roster.label(b)


def _fitting(work: Work) -> Work:
    for right, pinned in Counter(work.pins.values()).items():
        if right is not None and pinned > (seats := work.market.capacities[right]):
            raise InputError(
                f"{work.roster.called('right', right)} would have {counted(seats, 'place')} and "
                f"{pinned:,} pinned to it; release someone or add a place, or use Move, which may overfill"
            )
    return work


@_action
def _move(desk: Desk, form: Form) -> None:
    left, right, who, where = _pair(desk.work, form)
    desk.advance(f"Moved {who} to {where}", desk.work.moved(left, right), left)


@_action
def _pin(desk: Desk, form: Form) -> None:
    left, right, who, where = _pair(desk.work, form)
    desk.advance(f"Pinned {who} to {where}", _fitting(desk.work.pinned(left, right)), left)


@_action
def _release(desk: Desk, form: Form) -> None:
    left, _, who, _ = _pair(desk.work, form)
    desk.advance(f"Released {who}", desk.work.released(left))


@_action
def _capacity(desk: Desk, form: Form) -> None:
    roster = desk.work.roster
    b, seats = form.agent("right", "right", roster), form.number("seats", "the capacity")
    work = _fitting(desk.work.resized({roster.everyone[b]: seats}))
    desk.advance(f"Set the capacity of {roster.label(b)} to {seats:,}", work)


@_action
def _fit(desk: Desk, form: Form) -> None:
    """The new places are for those who were moved there. Unless they are pinned, others would take them."""
    work, b = desk.work, form.agent("right", "right", desk.work.roster)
    right, seats = work.roster.everyone[b], int(work.overview.lots.load[b])
    for left in [a for a, place in work.moves.items() if place == right]:
        work = work.pinned(left, right)
    title = f"Set the capacity of {work.roster.label(b)} to {seats:,}, and pinned those who were moved there"
    desk.advance(title, _fitting(work.resized({right: seats})))


@_action
def _undo(desk: Desk, form: Form) -> None:
    desk.undo()


def _start(
    desk: Desk, title: str, ask: Callable[[Searches], Proposal], seconds: int = _SEARCH_SECONDS
) -> None:
    work = desk.work
    desk.end_job()
    desk.job, desk.revision = Job(title, seconds, lambda job: ask(Searches(job, work))), desk.revision + 1


@_action
def _most(desk: Desk, form: Form) -> None:
    _start(desk, "Which tie-break places the most?", Searches.most)


@_action
def _everyone(desk: Desk, form: Form) -> None:
    _start(desk, "How many more places would place everyone?", Searches.everyone)


@_action
def _budget(desk: Desk, form: Form) -> None:
    seats = whole_number(form.number("seats", "the number of places"), "the number of places", 1)
    _start(desk, f"What would {counted(seats, 'more place')} do?", lambda searches: searches.budget(seats))


def _start_wish(desk: Desk, form: Form, title: str, ask: Callable[[Searches, Name, Name], Proposal]) -> None:
    left, right, who, where = _pair(desk.work, form)
    if right is None:
        raise InputError(f"say which {desk.work.roster.nouns.right} is wanted")
    _start(desk, f"{title} {who} with {where}?", lambda searches: ask(searches, left, right))


@_action
def _seats_for(desk: Desk, form: Form) -> None:
    _start_wish(desk, form, "How many more places would match", Searches.seats_for)


@_action
def _ties_for(desk: Desk, form: Form) -> None:
    _start_wish(desk, form, "Would another tie-break match", Searches.ties_for)


@_action
def _report(desk: Desk, form: Form) -> None:
    if over := [desk.work.roster.called("right", fill.right) for fill in desk.work.overview.overfills]:
        raise InputError(f"a report needs an allocation that fits, but this one overfills {listing(over)}")
    _start(desk, "The report", Searches.report, _REPORT_SECONDS)


@_action
def _stop(desk: Desk, form: Form) -> None:
    if desk.job:
        desk.job.stop.set()


@_action
def _dismiss(desk: Desk, form: Form) -> None:
    desk.end_job()


@_action
def _apply(desk: Desk, form: Form) -> None:
    proposal = desk.job.proposal if desk.job else None
    if proposal is None or proposal.work is None:
        raise InputError("there is no proposal to apply")
    desk.advance(proposal.title, proposal.work)
