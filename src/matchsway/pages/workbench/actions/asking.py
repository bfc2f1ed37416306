"""The questions that take a search, and what becomes of their answers."""

from __future__ import annotations

from collections.abc import Callable

from matchsway.market.names import Name
from matchsway.pages.workbench.actions.adjusting import pair_in
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.season.monitor import Proposal
from matchsway.season.searches import Searches
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import counted


def _start(desk: Desk, title: str, ask: Callable[[Searches], Proposal]) -> None:
    work = desk.work
    desk.start(title, lambda job: ask(Searches(job, work)))


@action
def _most(desk: Desk, form: Form) -> None:
    _start(desk, "Which tie-break places the most?", Searches.most)


@action
def _everyone(desk: Desk, form: Form) -> None:
    _start(desk, "How many more places would place everyone?", Searches.everyone)


@action
def _budget(desk: Desk, form: Form) -> None:
    seats = whole_number(form.number("seats", "the number of places"), "the number of places", 1)
    _start(desk, f"What would {counted(seats, 'more place')} do?", lambda searches: searches.budget(seats))


def _start_wish(desk: Desk, form: Form, title: str, ask: Callable[[Searches, Name, Name], Proposal]) -> None:
    left, right, who, where = pair_in(desk.work, form)
    if right is None:
        raise InputError(f"say which {desk.work.roster.nouns.right} is wanted")
    _start(desk, f"{title} {who} into {where}?", lambda searches: ask(searches, left, right))


@action
def _seats_for(desk: Desk, form: Form) -> None:
    _start_wish(desk, form, "How many more places would get", Searches.seats_for)


@action
def _ties_for(desk: Desk, form: Form) -> None:
    _start_wish(desk, form, "Would another tie-break get", Searches.ties_for)


@action
def _stop(desk: Desk, form: Form) -> None:
    if desk.job:
        desk.job.stop.set()


@action
def _dismiss(desk: Desk, form: Form) -> None:
    desk.end_job()


@action
def _apply(desk: Desk, form: Form) -> str | None:
    proposal = desk.job.proposal if desk.job else None
    if proposal is None or proposal.step is None:
        raise InputError("there is no proposal to apply")
    desk.advance(proposal.step._replace(reason=form.why or proposal.step.reason))
    return "publish" if desk.work.to_tell else None
