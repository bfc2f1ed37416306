"""The page of files asks whether each takes several places, and its menus say how."""

import html
import re

import msgspec
import pytest
from browsing import JARGON
from pressing import press

from matchsway.pages.workbench import menus, views
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.season.files.dropped import File
from matchsway.season.files.sources import Sources
from matchsway.season.saving import shapes
from matchsway.season.saving.stored_outcome import outcome_as_json, outcome_of

PUPILS = "Pupil,Choice 1,Choice 2\nAna,Kiln,Loom\nBo,Loom,Kiln\n"
FORM = "Pupil,Mon 1st choice,Mon 2nd choice,Tue 1st choice\nAna,Kiln,Loom,Loom\nBo,Loom,Kiln,Kiln\n"
PLACES = "Workshop,Period,Places\nKiln,Mon,2\nKiln,Tue,1\nLoom,Mon,2\nLoom,Tue,2\n"
QUESTION = "Does each pupil take several places?"


def files(pupils):
    return [File("pupils.csv", pupils.encode()), File("workshops.csv", PLACES.encode())]


def started(pupils):
    (desk := Desk()).drop(files(pupils))
    return desk


def page(desk):
    text = html.unescape(re.sub("<[^>]*>", "", views.page(desk, "files", {})))
    assert not JARGON.search(text)
    return " ".join(text.split())


def test_no_is_remembered():
    desk = started(PUPILS)
    assert QUESTION in page(desk)
    press(desk, "several", apply="no")
    assert (QUESTION in page(desk), desk.attempt.market.has_timetables) == (False, False)


@pytest.mark.parametrize(("typed", "takes"), [("", 2), ("1", 1)])
def test_yes_reads_the_files_afresh(typed, takes, monkeypatch):
    desk, read = started(PUPILS), []
    monkeypatch.setattr(Desk, "amend", lambda desk, sources, *_: read.append(sources.read()))
    press(desk, "several", apply="yes", takes=typed)
    (attempt,) = read
    assert (attempt.market.takes["Ana"], attempt.market.capacities["Kiln"]) == (takes, 2)
    assert not attempt.signs_of_several


def test_it_is_the_first_question_about_a_form_that_cannot_be_read_otherwise():
    desk = started(FORM)
    assert QUESTION in page(desk)
    yes, no = (desk.sources.stating(**x.options).read() for x in desk.attempt.questions[0].answers)
    assert yes.market.to_dict()["wishes"]["Bo"] == {"Mon": ["Loom", "Kiln"], "Tue": ["Kiln"]}
    assert [x.doubt.code for x in no.questions] == ["what-are-these-names"]


def test_saved_work_still_asks(tmp_path):
    started(PUPILS).season.save(path := tmp_path / "work")
    (desk := Desk()).drop([File("day.matchsway", path.read_bytes())])
    assert QUESTION in page(desk)


def test_the_period_of_a_column_can_be_changed():
    attempt = Sources().with_files(files(FORM)).stating(several=True).read()
    numbers = {x.header: i for i, x in enumerate(menus.columns(attempt)) if x.period}
    assert [*numbers] == FORM.splitlines()[0].split(",")[1:]
    stated = menus.stated_in(
        Form({"several": "yes", f"period{numbers['Mon 2nd choice']}": "Tue"}, []), attempt
    )
    market = Sources(attempt.sources.files, stated).read().market
    assert market.to_dict()["wishes"]["Bo"] == {"Mon": ["Loom"], "Tue": ["Kiln"]}


def test_what_was_read_is_saved_whole():
    attempt = Sources().with_files(files(FORM)).stating(takes=2).read()
    saved = msgspec.json.decode(outcome_as_json(attempt.outcome), type=shapes.SavedOutcome)
    again = outcome_of(saved, attempt.schema)
    assert (again.market, list(again.summary)) == (attempt.market, attempt.outcome.summary)
    assert again.market.schema == attempt.market.schema


def test_each_column_of_choices_shows_its_period():
    (desk := Desk()).read(Sources().with_files(files(FORM.replace("Ana,Kiln", "Ana,Kilm"))).stating(takes=2))
    shown = re.findall(r'<input name="period\d+" value="(\w+)"', views.page(desk, "files", {}))
    assert shown == ["Mon", "Mon", "Tue"]
