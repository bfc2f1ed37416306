"""What is said and handed out where people have timetables must be true of them."""

import csv
import random
from collections import Counter

import openpyxl
import pytest
from timetabled import numbered, random_day

import matchsway as ms
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.analysis.timetables.reasons import Reasons


def _is_true(day, given, a, missed):
    wish, group = (a, missed.right, missed.period), (missed.right, missed.period)
    load, own = sum(x[1:] == group for x in given), [x for x in given if x[0] == a]
    running = len({x[1:] for x in given if x[1] == missed.right})
    at_once = [x for x in own if x[2] == missed.period is not None]
    return {
        "objection": wish[:2] in set(day.objections(given)),
        "closed": not day.offered[group],
        "barred": not any(
            wish in x for x in day.with_added(Counter(dict.fromkeys([*day.seats, "S"], 9))).lawful
        )
        if missed.answer == "barred"
        else None,
        "not held": not load and running >= day.rules.get("runs", {}).get(missed.right, 9),
        "full": load >= day.offered[group],
        "busy": bool(at_once) and day.number[at_once[0]] <= day.number[wish],
        "rule": load < day.offered[group]
        and not any(
            day.keeps_rules(given - {x} | {wish})
            for x in [None, *own]
            if x is None or day.number[x] > day.number[wish]
        ),
    }[missed.answer]


@pytest.mark.parametrize("seed", range(10))
def test_every_reason_is_true_and_no_better_choice_goes_without_one(seed):
    rng, answers = random.Random(seed), Counter()
    for day in (random_day(rng) for _ in range(40)):
        for given in sorted(rng.sample(day.lawful, min(len(day.lawful), 6)), key=len)[-2:]:
            reasons = Reasons(TimetableOverview(day.market(), given))
            for number, a in enumerate(day.left):
                told = reasons.of(number)
                own = {x for x in given if x[0] == a}
                assert set(told.assignment) == own
                assert list(told.choices) == [day.number[x] for x in told.assignment]
                assert all(_is_true(day, given, a, missed) for missed in told.missed), told
                assert not any(other in " ".join(told.sentences) for other in day.left)
                answers.update(missed.answer for missed in told.missed)
                if own and "wishes" not in day.rules:
                    worst = max(day.number[x] for x in own)
                    better = {b for b, n in numbered(day.left[a]).items() if n < worst} - {x[1] for x in own}
                    assert better <= {missed.right for missed in told.missed}
    assert answers.keys() >= {"objection", "closed", "full", "rule"}


def test_the_overview_counts_what_there_is():
    rng = random.Random(1)
    for day in (random_day(rng) for _ in range(60)):
        given = rng.choice(day.assignments)
        overview = TimetableOverview(day.market(), given)
        assert overview.ranks == Counter(day.number[x] for x in given)
        assert {x[:2]: x.placed for x in overview.fill if x.placed} == Counter(x[1:] for x in given)
        assert bool(overview.breaches) != day.keeps_rules(given)
        firsts = len({x[0] for x in given if day.number[x] == 1})
        assert f", and {firsts} ha" in overview.sentences[0]


def test_a_team_that_keeps_a_place_from_someone_higher_is_named():
    left, right = {"a": ["x"], "b": ["x"], "c": ["x"]}, {"x": ["c", "a", "b"]}
    market = ms.Market(left, right, {"x": 2}, takes=2, together=[["a", "b"]])
    said = "A team keeps a place from someone who is ranked higher, and who cannot object: c at x."
    assert said in ms.allocate(market).sentences


@pytest.fixture
def market(tmp_path):
    pupils = "Name,Class,Choice 1,Choice 2,Choice 3\n"
    pupils += "=Ana,10A,Art,Band,<b>Chess\nBo,7B,Art,Band,<b>Chess\nCy,7B,Art,,\n"
    places = "Workshop,Period,Room,Places\nArt,Mon,Hall,1\nArt,Tue,Gym,1\nBand,Mon,R1,2\n<b>Chess,Tue,R2,2\n"
    for name, text in (("pupils.csv", pupils), ("places.csv", places)):
        (tmp_path / name).write_text(text)
    return ms.read_market(tmp_path / "pupils.csv", tmp_path / "places.csv", columns={"Period": "period"})


def test_the_results_have_a_column_for_each_period_with_its_own_room(market, tmp_path):
    found = ms.allocate(market)
    ms.write_results(path := tmp_path / "results.xlsx", found)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Results", "By group", "How full", "Not full", "How it was made"]
    header, *rows = book["Results"].values
    people = {row["Listed as"]: row for row in (dict(zip(header, x, strict=True)) for x in rows)}
    rooms = {("Art", "Mon"): "Hall", ("Art", "Tue"): "Gym", ("Band", "Mon"): "R1", ("<b>Chess", "Tue"): "R2"}
    for a, b, t in found.assignment:
        assert (people[a][f"Allocation: {t}"], people[a][f"Allocation: {t} (Room)"]) == (b, rooms[b, t])
    assert people["Cy"]["Reason"].endswith("You made only 1 choice.")
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    lists = [(row[5], row[0], row[1]) for row in list(book["By group"].values)[1:] if row[5]]
    assert sorted(lists) == sorted(found.assignment)


@pytest.mark.parametrize("name", ["results.csv", "results.xlsx", "places-given.csv", "places-given.json"])
def test_whatever_is_written_can_be_revised_from(market, tmp_path, name):
    found, path = ms.lottery(market, 2), tmp_path / name
    ms.write_results(path, found) if "results" in name else ms.write_matching(path, found.assignment, market)
    revised = ms.revise(market, ms.read_published(path, market))
    assert (revised.assignment, revised.to_tell, revised.status) == (found.assignment, [], "optimal")


def test_without_periods_the_columns_are_numbered(tmp_path):
    market = ms.Market({"a": ["x", "y"], "b": []}, {"x": ["a"], "y": ["a"]}, takes=2)
    ms.write_results(path := tmp_path / "results.csv", ms.allocate(market).assignment, market)
    with path.open(encoding="utf-8-sig") as file:
        assert [(x["Allocation 1"], x["Allocation 2"]) for x in csv.DictReader(file)] == [
            ("x", "y"),
            ("", ""),
        ]
    published = ms.read_published(path, market)
    assert (published, ms.revise(market, published).to_tell) == ([("a", "x", None), ("a", "y", None)], [])


def test_the_page_to_print_goes_by_class_and_keeps_text_as_text(market, tmp_path):
    ms.write_timetables(path := tmp_path / "day.html", ms.allocate(market))
    page = path.read_text(encoding="utf-8")
    assert page.index("<h1>Class 7B") < page.index("<h1>Class 10A") < page.index("<h1>Groups")
    assert ("&lt;b&gt;Chess" in page, "<b>Chess" in page, "DRAFT<" in page) == (True, False, False)
    ms.write_timetables(path, ms.Season(market))
    assert "DRAFT<" in path.read_text(encoding="utf-8")
    with pytest.raises(ms.InputError, match="no column 'Clas'; did you mean 'Class'"):
        ms.write_timetables(path, ms.allocate(market), by="Clas")
    with pytest.raises(ms.InputError, match="for one place each, use write_results"):
        ms.write_timetables(path, ms.allocate(market.without_rules()))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Listed as,Allocation,Reason\nBo,Art,\n", "needs columns like 'Allocation: Mon'"),
        ("Listed as,Allocation: Mon\n,Art\n", "there is a place, but no name"),
        ("Bo,Art,Mon,and more\n", "each row must have just a person, a place and a period"),
        ("Bo,Art\n", "in no period, but the market has periods"),
    ],
)
def test_a_published_file_that_does_not_fit_is_refused(market, tmp_path, text, words):
    (path := tmp_path / "published.csv").write_text(text)
    with pytest.raises(ms.InputError, match=words):
        ms.revise(market, ms.read_published(path, market))


def test_a_revision_says_what_is_otherwise_today(market):
    published = [
        ("Bo", "Art", "Mon"),
        ("Bo", "Band", "Wed"),
        ("Quentin", "Art", "Tue"),
        ("Cy", "Golf", "Mon"),
    ]
    revised = ms.revise(market, published, gone=["Quentin", "Golf"])
    assert revised.sentences[:3] == [
        "No longer taking part: Quentin.",
        "With no published place until now: =Ana.",
        "Cancelled: Band in Wed and Golf in Mon.",
    ]
    assert revised.notes == ("no period today, and so taken to be cancelled: 'Wed'",)
    assert {x.left: x.cause for x in revised.changes}["Bo"] == "Band in Wed is no longer offered"
