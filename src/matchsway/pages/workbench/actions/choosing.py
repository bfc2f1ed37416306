"""Comparing the methods, and taking one."""

from __future__ import annotations

from typing import cast, get_args

from matchsway.market.market import TieBreak
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.season.methods import EFFORT, OBJECTIVES, by_tie_rule, compared, with_tie_rule
from matchsway.season.monitor import Job, Proposal
from matchsway.season.proposals import Step
from matchsway.season.work import TITLES
from matchsway.support.errors import InputError
from matchsway.support.wording import listing


@action
def _compare(desk: Desk, form: Form) -> str:
    work = desk.work
    seed = form.number("seed", "the draw number") if form.seed else work.sources.seed

    def task(job: Job) -> Proposal:
        comparison = compared(work, seed, job)
        with desk.lock:
            if desk.job is job:  # or a later one would be overwritten
                desk.comparison = comparison
        return Proposal([])

    desk.comparison = None
    desk.start("Working out each method", task, EFFORT * len(OBJECTIVES))
    return "choose"


@action
def _choose(desk: Desk, form: Form) -> str:
    now, comparison = desk.work, desk.comparison
    candidates = comparison.candidates if comparison and comparison.fits(now) else ()
    if (work := next((each.work for each in candidates if each.method == form.method), None)) is None:
        raise InputError("that method has not been worked out for the files as they are now")
    notes = ["Those whom you had moved are now pinned."] if len(work.moves) < len(now.moves) else []
    title = f"Chose “{TITLES[form.method]}”, with draw number {work.sources.seed}"
    desk.offer(Step(title, work.continuing(now), form.why, notes=notes, first_choice=not now.begun))
    return "allocation"


@action
def _ties(desk: Desk, form: Form) -> str:
    if form.rule not in get_args(TieBreak):
        raise InputError(f"the tie rule must be one of {listing(get_args(TieBreak))}")
    work = by_tie_rule(
        with_tie_rule(desk.work, cast(TieBreak, form.rule), form.number("seed", "the draw number"))
    )
    desk.offer(Step(f"Broke ties by {work.market.tie_break or 'a new rule'}", work, form.why))
    return "allocation"
