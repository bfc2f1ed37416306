"""Taking files in, and saying how to read them."""

from __future__ import annotations

from dataclasses import replace

from matchsway.formats.asking import ReadingAnswer
from matchsway.pages.workbench import menus, starters
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.season.files.dropped import HOLDS
from matchsway.support.errors import InputError
from matchsway.support.wording import listing


@action
def _upload(desk: Desk, form: Form) -> str | None:
    desk.drop(form.files, bool(form.adding), form.is_careful)
    return None if form.adding and not desk.pending else "files"


@action
def _example(desk: Desk, form: Form) -> None:
    desk.drop(starters.example_day() if form.which == "day" else starters.example())


@action
def _answer(desk: Desk, form: Form) -> None:
    """To the first of the reader's questions. Those that remain come up again."""
    if not desk.pending or not (questions := desk.pending.attempt.questions):
        raise InputError("there is no question to answer")
    question, waiting = questions[0], desk.pending.waiting
    if form.answer == "meant" and question.doubt.code == "unknown-name":
        answer = ReadingAnswer(
            "", {"spellings": {question.doubt.values["name"]: form.fields.get("meant", "")}}
        )
    elif (number := form.number("answer", "the answer")) < len(question.answers):
        answer = question.answers[number]
    else:
        raise InputError("there is no such answer")
    waiting = waiting.answered(answer, desk.own_sources)
    desk.amend(waiting.sources, "Read the newer files", waiting.names, form.is_careful)


@action
def _rules(desk: Desk, form: Form) -> None:
    wanted = form.apply == "yes"
    title = "Applied the rules in the files" if wanted else "Left the rules in the files unapplied"
    listed = menus.rule_columns(desk.attempt) if wanted and form.listed and desk.attempt else []
    unticked = [x for i, x in enumerate(listed) if len(listed) > 1 and not getattr(form, f"rule{i}")]
    if unticked:
        title += f", but for {listing([column.header for column in unticked])}"
    sources = desk.sources.stating(rules=wanted, columns={column.key: "ignore" for column in unticked})
    desk.amend(sources, title, {}, form.is_careful)


@action
def _several(desk: Desk, form: Form) -> None:
    if form.apply != "yes":
        return desk.amend(desk.sources.stating(several=False), "Kept to one place each", {}, form.is_careful)
    takes = form.number("takes", "the number of places") if form.takes else None
    # Columns that were passed over, or read as one list, are to be detected anew.
    sources = replace(desk.sources.stating(several=True, takes=takes), schema=None)
    return desk.amend(sources, "Gave each several places", {}, form.is_careful)


@action
def _read(desk: Desk, form: Form) -> None:
    """Whatever the menus leave "as found" is detected anew."""
    if (attempt := desk.attempt) is None:
        raise InputError("there are no files to read")
    sources = attempt.sources
    parts = [form.fields.get(f"holds{i}", file.holds) for i, file in enumerate(sources.files)]
    if not set(parts) <= set(HOLDS):
        raise InputError(f"a file holds one of {listing(list(HOLDS))}")
    files = tuple(file._replace(holds=part) for file, part in zip(sources.files, parts, strict=True))
    sources = replace(sources, files=files, stated=menus.stated_in(form, attempt), schema=None)
    desk.amend(sources, "Read the files again", careful=form.is_careful)


@action
def _afresh(desk: Desk, form: Form) -> None:
    """With the files that await an answer, and none of the work."""
    desk.read(replace(desk.sources, drawn_as={}))


@action
def _discard(desk: Desk, form: Form) -> None:
    desk.ask(None)
