"""What is dropped on the workbench is told apart by its content, and spoken of in plain words."""

import html
import re
from itertools import permutations

import pytest
from browsing import JARGON

from matchsway.pages.workbench import starters, views
from matchsway.pages.workbench.desk import Desk
from matchsway.season.files.dropped import File, joined, with_parts

FORM = "Timestamp,Name,1st choice,2nd choice\n2026-10-05,Ana,Dams,Bees\n2026-10-06,Bo,Bees,Dams\n"
GRID = "Email,Rank [Dams],Rank [Bees]\na@x.example,1,2\nb@x.example,2,1\n"
PROJECTS = "Title,Lecturer,Places\nDams,Lee,1\nBees,Moss,2\nTides,Lee,2\n"
RANKING = "Project,Ranking\nDams,Ana > Bo\nBees,Bo > Ana\n"
PLACES, STAFF = "Project,Places\nDams,1\nBees,2\n", "Supervisor,Capacity\nLee,2\nMoss,1\n"
MISLEADING = ("Project choices (Responses).csv", "Student options.csv", "Sheet 3.csv")


def files(*texts):
    return [File(name, text.encode()) for name, text in zip(MISLEADING, texts, strict=False)]


@pytest.mark.parametrize(
    "parts",
    [
        {"left": FORM, "right": PROJECTS},
        {"left": GRID, "right": PROJECTS},
        {"left": "Ana,Dams,Bees\nBo,Bees,Dams\n", "right": "Dams,2\nBees,1\nTides,1\n"},
        {"left": FORM, "capacities": PLACES},
        {"left": FORM, "right": RANKING, "capacities": PLACES},
        {"left": FORM, "right": PROJECTS, "supervisors": STAFF},
    ],
)
def test_the_content_decides_whatever_the_names_and_the_order(parts):
    for order in permutations(files(*parts.values())):
        assert {file.holds: file.data.decode() for file in with_parts(order)} == parts
    first, *later = files(*parts.values())[::-1]
    if len(parts) == 2:
        assert {file.holds: file.data.decode() for file in joined(with_parts([first]), later)} == parts


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (FORM + "2026-10-07,Cy,Dams,\n", "left"),
        (GRID, "left"),
        (PROJECTS.replace("2", "3"), "right"),
        (STAFF, "supervisors"),
    ],
)
def test_a_newer_file_finds_its_part(text, part):
    now = joined(with_parts(files(FORM, PROJECTS)), [File("download (1).csv", text.encode())])
    expected = {"left": FORM, "right": PROJECTS, part: text}
    assert {file.holds: file.data.decode() for file in now} == expected


@pytest.mark.parametrize(
    "texts",
    [
        [FORM],
        [FORM.replace("Ana,Dams", "Ana,Damms"), PROJECTS],
        [FORM, "Title,Openings\nDams,2\nBees,3\n"],
        [FORM, "Title,Places,Minimum\nDams,2,2\nBees,3,1\n"],
        [FORM, "Title\nDams\nBees\n"],
        [",x,y\nAna,1,3\nBo,3,3\n", ",Ana,Bo\nx,1,2\ny,1,2\n"],
        ["1,2\n2,1\n", "2,1\n1,2\n"],
        ["Name,1st choice,Last year\nAna,Dams,Bees\nAna,Bees,Dams\n", PLACES],
    ],
)
def test_no_question_or_refusal_shows_a_flag_or_jargon(texts):
    desk = Desk()
    desk.drop(files(*texts))
    assert not JARGON.search(html.unescape(re.sub("<[^>]*>", " ", views.page(desk, "files", {}))))


def test_the_example_is_the_one_in_the_docs(root):
    assert {file.name: file.data for file in starters.example()} == {
        path.name: path.read_bytes() for path in (root / "examples/season").iterdir()
    }


def test_the_template_reads_as_it_comes():
    desk = Desk()
    desk.drop([File("template.xlsx", starters.template())])
    assert "Should every allocation keep these rules?" in views.page(desk, "files", {})
    assert desk.work.market.left["Bo Example"] == ("Bees", "Dams")
