"""Rules that are in no file, and those who sent nothing."""

from __future__ import annotations

from matchsway.market.rules.rule_set import SETS_OF_PEOPLE
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.support.errors import InputError


@action
def _add_set(desk: Desk, form: Form) -> None:
    if form.kind not in SETS_OF_PEOPLE:
        raise InputError("there is no such kind of rule")
    rules = {form.kind: [[name.strip() for name in form.names.splitlines() if name.strip()]]}
    desk.propose(lambda season: season.add_rules(reason=form.why, **rules), form.is_careful)


@action
def _limit_each(desk: Desk, form: Form) -> None:
    fields = {"most": "the most", "least": "the fewest"}
    numbers = {name: form.number(name, what) for name, what in fields.items() if getattr(form, name)}
    desk.propose(lambda season: season.limit_each(form.column, reason=form.why, **numbers), form.is_careful)


@action
def _admit_only(desk: Desk, form: Form) -> None:
    place, whom = form.chosen("right", desk.roster), form.line("whom", "whom it admits")
    desk.propose(lambda season: season.admit_only(place, form.column, whom, reason=form.why), form.is_careful)


@action
def _drop_rule(desk: Desk, form: Form) -> None:
    number = form.number("rule", "the rule")
    desk.propose(lambda season: season.drop_rule(number, reason=form.why), form.is_careful)


@action
def _rule_costs(desk: Desk, form: Form) -> None:
    desk.search("What does each kind of rule cost?", lambda season: season.rule_costs())


@action
def _class_list(desk: Desk, form: Form) -> None:
    if len(form.files) != 1:
        raise InputError("choose one class list")
    desk.propose(lambda season: season.add_class_list(form.files[0], reason=form.why), form.is_careful)


@action
def _fill(desk: Desk, form: Form) -> None:
    desk.propose(lambda season: season.fill(left_over=bool(form.left_over), reason=form.why), form.is_careful)


@action
def _stop_filling(desk: Desk, form: Form) -> None:
    desk.propose(lambda season: season.stop_filling(reason=form.why), form.is_careful)
