"""Files that a release has written must open, whole, in every later one."""

import json
from base64 import b64encode
from pathlib import Path

import pytest
from pressing import press

import matchsway as ms
from matchsway import checker
from matchsway.market.tickets import ticket_of
from matchsway.pages.workbench.desk import Desk
from matchsway.research import read_rows, run_experiment, sweep
from matchsway.season.files import sources
from matchsway.season.files.dropped import File
from matchsway.season.saving import stored


def market(two):
    return ms.Market(
        {"=a": [["x", two]], "Zoë": [two, "x"]}, {"x": ["Zoë", "=a"], two: ["=a", "Zoë"]}, {"x": 2}
    )


@pytest.mark.parametrize(("suffix", "two"), [("json", 2), ("csv", "2"), ("txt", "2")])
def test_markets(suffix, two, root):
    assert ms.read_market(root / f"tests/stored/market-1.{suffix}", strict=True) == market(two)


@pytest.mark.parametrize("name", ["matching-1.json", "matching-1.csv", "result-1.json"])
def test_matchings(name, root):
    assert ms.read_matching(root / "tests/stored" / name, market(2), strict=True) == {"=a": "x", "Zoë": 2}


def test_experiment_rows_are_resumed_and_not_run_again(root, write):
    stored = (root / "tests/stored/rows-1.jsonl").read_bytes()
    path = write("rows.jsonl", stored)
    assert run_experiment(sweep(["uniform"], [4], ["include"], ["delete"], range(2)), path) == read_rows(path)
    assert path.read_bytes() == stored


@pytest.mark.parametrize(
    "form",
    [
        b"Name,Email,1st choice\nIda,a@x.org,Kiln\nBo,c@x.org,Kiln\nIda,b@x.org,Loom\n",
        b"Name,Surname,1st choice\nIda,Ott,Kiln\nBo,Ray,Kiln\nIda,Sun,Loom\n",
    ],
)
def test_saved_work_names_the_same_people_though_the_reader_now_tells_namesakes_apart(form):
    files = [("form.csv", "left", form), ("places.csv", "right", b"Project,Places\nKiln,1\nLoom,1\n")]
    content = {
        "files": [
            {"name": name, "holds": holds, "base64": b64encode(data).decode()} for name, holds, data in files
        ],
        "options": {},
        "ties": "order",
        "seed": 0,
        "favoured": None,
        "capacities": [],
        "pins": [],
        "moves": [],
        "allocation": [["Ida", "Loom"], ["Bo", "Kiln"]],
    }
    work = stored.opened(File("work.json", json.dumps({"format": 1, "workbench": content}).encode()))[0]
    assert work.overview.matching == {"Ida": "Loom", "Bo": "Kiln"}


def test_a_certificate_with_a_split(root):
    question, bound = checker.check(checker.load(root / "tests/stored/certificate-1.json"))
    assert (question.named, bound) == ({("Zoë", "x")}, 3)


def test_a_market_with_rules(root):
    lee = {"offers": ["Dams", "Bees"], "capacity": 4, "minimum": 1, "ranking": ["Bo", "Ana"]}
    lists = {"Ana": ["Dams"], "Bo": [["Dams", "Bees"]]}, {"Dams": ["Bo", "Ana"], "Bees": ["Bo"]}
    rules = {"minimums": {"Dams": 2}, "must_run": ["Dams"], "supervisors": {"Lee": lee}}
    stored = ms.read_market(root / "tests/stored/market-2.json", strict=True)
    assert stored == ms.Market(*lists, {"Dams": 3}, **rules)


def test_a_market_with_rules_on_people(root):
    stored = ms.read_market(root / "tests/stored/market-3.json", strict=True)
    assert stored.quotas == [{"name": "7A", "members": ["Ana", 7], "at": ["Dams"], "most": 2, "least": 1}]
    assert (stored.together, stored.apart) == ([["Ana", "Bo"]], [["Bo", 7]])


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_results_files(suffix, root):
    left = {"Ana": ["Dams", "Bees"], "Bo": ["Dams"], "Cy": ["Bees"], "Di": ["Bees"]}
    today = ms.read_market(left, capacities={"Dams": 1, "Bees": 1})
    published = ms.read_published(root / f"tests/stored/results-1.{suffix}", today)
    assert dict(published) == {"Ana": "Dams", "Bo": None, "Cy": "Bees", "Di": None}


PEOPLE = json.loads((Path(__file__).parent.parent / "stored/work-2-people.json").read_text())


def people(work):
    """Each one's ticket, place and list."""
    return {
        a: [ticket_of(work.roster, 7, a), work.allocation.get(a), *mine]
        for a, mine in work.market.left.items()
    }


@pytest.mark.parametrize("name", PEOPLE)
def test_work_that_today_would_be_read_otherwise_has_the_same_names_tickets_and_places(
    name, root, monkeypatch
):
    work = stored.opened(File("work.json", (root / f"tests/stored/work-2-{name}.json").read_bytes()))[0]
    assert (people(work), work.by_proposals) == (PEOPLE[name], True)
    monkeypatch.setattr(sources, "understand", None)  # from now on it needs no reader
    again = stored.opened(File("work.json", stored.saved(work, None)))[0]
    assert (people(again), again.market.notices, stored.saved(again, None)) == (
        PEOPLE[name],
        work.market.notices,
        stored.saved(work, None),
    )


def test_an_answer_that_was_saved_as_a_row_number_follows_its_person(root):
    (desk := Desk()).open(File("work.json", (root / "tests/stored/work-2-row-number.json").read_bytes()))
    header, *rows = desk.sources.files[0].data.splitlines()
    newer = b"\n".join([header, b"2026-03-01 09:00,Di,Mill,", *rows])
    press(desk, "upload", [File("form.csv", newer)], adding="yes")
    assert dict(desk.work.market.left) == {
        "Di": ("Mill",),
        **{a: tuple(x[2:]) for a, x in PEOPLE["row-number"].items()},
    }


def test_a_place_is_kept_though_another_answer_now_counts_as_the_latest(root):
    form = "Timestamp,Name,1st choice\n2026/3/2 上午 10:05:00,Ida,Kiln\n2026/3/2 下午 2:15:30,Ida,Loom\n"
    data = json.loads((root / "tests/stored/work-2-namesakes.json").read_text())
    data["workbench"]["files"][0]["base64"] = b64encode(form.encode()).decode()
    data["workbench"]["allocation"] = [["Ida", "Kiln"]]
    work = stored.opened(File("work.json", json.dumps(data).encode()))[0]
    assert work.allocation == work.pins == {"Ida": "Kiln"}
