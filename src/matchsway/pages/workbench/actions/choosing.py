"""Comparing the methods, and taking one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import LOTTERY_FIELD, Form
from matchsway.pages.workbench.jobs import Finding, Job
from matchsway.support.errors import InputError

_COMPARING_SECONDS = 45


def _seed_in(form: Form) -> int | None:
    return form.number("seed", "the draw number") if form.seed else None


def _start_comparing(desk: Desk, seed: int | None, remarks: Sequence[str] = ()) -> str:
    season = desk.season

    def task(job: Job) -> Finding:
        comparison = season.watched(job).compare(seed)
        with desk.lock:
            if desk.job is job:  # or a later one would be overwritten
                desk.comparison = comparison
        return Finding(remarks)

    desk.start("Working out each method", task, _COMPARING_SECONDS)
    desk.comparison = None
    return "choose"


@action
def _compare(desk: Desk, form: Form) -> str:
    return _start_comparing(desk, _seed_in(form))


@action
def _choose(desk: Desk, form: Form) -> str:
    seed, comparison = _seed_in(form), desk.comparison
    if comparison is None:
        raise InputError("that method has not been worked out for the files as they are now")
    if seed not in (None, comparison.seed):
        remark = f"You changed the draw number, so nothing is chosen yet. These are the results for {seed}."
        return _start_comparing(desk, seed, [remark])
    method = "lottery" if form.method == LOTTERY_FIELD else form.method
    desk.offer(desk.season.choose(method, reason=form.why, among=comparison))
    return "allocation"


@action
def _ties(desk: Desk, form: Form) -> str:
    rule: Any = form.rule
    step = desk.season.break_ties(rule, reason=form.why, seed=form.number("seed", "the draw number"))
    desk.offer(step, form.is_careful)
    return "allocation"
