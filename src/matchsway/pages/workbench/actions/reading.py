"""Taking files in, and saying how to read them."""

from __future__ import annotations

from dataclasses import replace

from matchsway.formats.asking import Answer
from matchsway.pages.workbench import menus, starters
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.season.files.dropped import HOLDS
from matchsway.season.files.newer_files import FURTHER_ROWS
from matchsway.support.errors import InputError
from matchsway.support.wording import listing


@action
def _upload(desk: Desk, form: Form) -> str | None:
    desk.take(form.files, adding=bool(form.adding))
    return None if form.adding and not desk.pending else "files"


@action
def _example(desk: Desk, form: Form) -> None:
    desk.take(starters.example())


@action
def _answer(desk: Desk, form: Form) -> None:
    """To the first of the reader's questions. Those that remain come up again."""
    if not desk.pending or not (questions := desk.pending.attempt.questions):
        raise InputError("there is no question to answer")
    question, sources, names = questions[0], desk.sources, desk.pending.names
    if form.answer == "meant" and question.doubt.code == "unknown-name":
        answer = Answer("", {"spellings": {question.doubt.values["name"]: form.fields.get("meant", "")}})
    elif (number := form.number("answer", "the answer")) < len(question.answers):
        answer = question.answers[number]
    else:
        raise InputError("there is no such answer")
    if FURTHER_ROWS in answer.options:
        earlier = [x for x in desk.work.sources.files if x.holds == "left" and x not in sources.files]
        sources = replace(sources, files=(*earlier, *sources.files))
    elif answer.options.keys() & {"renamed", "gone"}:
        names = answer.added_to(names)
    else:
        sources = sources.stating(**answer.options)
    desk.amend(sources, "Read the newer files", names)


@action
def _rules(desk: Desk, form: Form) -> None:
    wanted = form.apply == "yes"
    title = "Applied the rules in the files" if wanted else "Left the rules in the files unapplied"
    desk.amend(desk.sources.stating(rules=wanted), title)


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
    desk.amend(sources, "Read the files again", desk.pending.names if desk.pending else {})


@action
def _afresh(desk: Desk, form: Form) -> None:
    """With the files that await an answer, and none of the work."""
    desk.read(replace(desk.sources, drawn_as={}))


@action
def _discard(desk: Desk, form: Form) -> None:
    desk.pending, desk.revision = None, desk.revision + 1
