"""Quotas, eligibility, teams and people kept apart, as files state them."""

import io
import json

import pytest

import matchsway as ms
from matchsway.formats.words.admissions import admitted

PUPILS = """Name,Class,Year,{header},Choice 1,Choice 2
Ana Li,7A,7,{0},Welding,Chess
Bo Sen,7a,7,{1},Welding,Chess
Cy Ott,9B,9,{2},Welding,Drama
Di Roy,9B,10,{3},Drama,Chess
"""


def read(column=None, beside=None, **options):
    """Each of the two further columns is its header, and then its cells."""
    header, *cells = column or ["Remark", "", "", "", ""]
    theirs, *more = beside or ["Room", "A", "B", "C"]
    rows = [f'{name},3,"{cell}"' for name, cell in zip(("Welding", "Chess", "Drama"), more, strict=True)]
    texts = (
        PUPILS.format(*(f'"{x}"' for x in cells), header=header),
        "\n".join([f"Workshop,Places,{theirs}", *rows]),
    )
    return ms.read_market(*(io.BytesIO(text.encode()) for text in texts), **options)


def codes(market):
    return {notice.code for notice in market.notices}


def barred(market):
    return {(a, b) for x in market.quotas if x.get("most") == 0 for a in x["members"] for b in x["at"]}


YOUNG, OLD = {("Ana Li", "Welding"), ("Bo Sen", "Welding")}, {("Di Roy", "Welding")}


@pytest.mark.parametrize(
    ("beside", "expected"),
    [
        (["Years", "8-10", "7-10", ""], YOUNG),
        (["Years", "9", "all", "7+"], YOUNG | OLD),
        (["Open to years", "Year 9 and up", "any", ""], YOUNG),
        (["Year groups", "8-10", "", ""], YOUNG),
        (["From year", "9", "7", "7"], YOUNG),
        (["Minimum year", "9", "", ""], YOUNG),
        (["Max year", "9", "12", "12"], OLD),
        (["Classes", "9B", "7A; 9B", "7a, 9b"], YOUNG),
        (["Open to", "9B", "7A; 9B", ""], YOUNG),
    ],
    ids=lambda x: x[0] if isinstance(x, list) else "",
)
def test_whom_a_place_admits(beside, expected):
    market = read(beside=beside, rules=True)
    assert barred(market) == expected
    assert market.capacities == dict.fromkeys(["Welding", "Chess", "Drama"], 3)
    assert read(beside=beside, schema=market.schema) == market
    unasked = read(beside=beside)
    assert (unasked.has_rules, "rule-not-asked-for" in codes(unasked)) == (False, True)


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("8–9", "Year 9", "10"),
        ("8 to 9", "8B", "7B"),
        ("8th-9th", "8", "7"),
        ("up to 12", "12", "13"),
        ("7, 9", "9", "8"),
        ("12 and under", "3", "12.5"),
        ("Art and Design; Maths", "art and design", "Physics"),
        ("Maths", "Physics; Maths", ""),
    ],
)
def test_the_ways_to_write_whom(text, inside, outside):
    assert (admitted(text).has(inside), admitted(text).has(outside)) == (True, False)


def test_numbers_that_a_rule_goes_by_are_not_asked_about_as_priorities():
    grades = ["Grade", "3", "3", "5", "6"], ["Grades", "5-6", "", ""]
    market = read(*grades, rules=True)
    assert (barred(market), "numbers-unused" in codes(market)) == (YOUNG, False)


def test_a_barred_choice_keeps_its_number_and_the_reason_says_why():
    found = ms.allocate(read(beside=["Years", "8-10", "", ""], rules=True))
    assert found.explain("Ana Li").sentences == (
        "You have Chess, your 2nd choice.",
        "Welding (your 1st choice) is not open to Year 7.",
    )
    assert found.overview.waiting["Welding"] == []


def test_a_rule_that_is_not_applied_says_what_the_result_breaks():
    market = read(beside=["Years", "8-10", "", ""])
    said = "this result breaks 1 rule that the files state: Welding has 2 of Year 7, to whom it is not open"
    assert ms.allocate(market).overview.about_unapplied == [said]
    after = ms.Season(market).withdraw("Bo Sen").season.overview.about_unapplied
    assert after == [said.replace("has 2", "has 1")]


def test_a_column_that_fits_none_of_the_peoples_is_not_guessed():
    beside = ["Ages", "12-14", "", ""]
    assert "rule-not-applied" in codes(read(beside=beside, rules=True))
    with pytest.raises(ms.InputError, match="which of the") as error:
        read(beside=beside, columns={"Ages": "admits"})
    answer = next(x for x in error.value.questions[0].answers if x.label.endswith("Year"))
    market = read(beside=beside, columns={"Ages": "admits"}, **answer.options)
    assert len(barred(market)) == 4


@pytest.mark.parametrize("cell", ["2026-08-09", "09/08/2026", "9-Aug"])
def test_a_range_that_a_spreadsheet_has_made_a_date(cell):
    with pytest.raises(ms.InputError, match="is a date"):
        read(beside=["Years", cell, "7-9", "7-9"], rules=True)


def test_a_place_that_admits_nobody_is_told_of():
    assert "admits-nobody" in codes(read(beside=["Years", "7A-7C", "", ""], rules=True))


def test_a_blank_value_and_one_that_nobody_has_are_told_of():
    market = read(["House", "Oak", "", "Oak", "Oak"], ["Houses", "Oak; Ash", "", ""], quota={"House": 1})
    assert {"not-admitted-unknown", "in-no-quota", "nobody-has-value"} <= codes(market)
    assert barred(market) == {("Bo Sen", "Welding")}


@pytest.mark.parametrize(
    ("options", "beside", "expected"),
    [
        ({"class": 1}, None, [("Class 7A", None, None, 1), ("Class 9B", None, None, 1)]),
        ({"Class:9b": "1-2"}, None, [("Class 9B", None, None, 2), ("Class 9B", None, 1, None)]),
        ({"Year:7": "1-"}, None, [("Year 7", None, 1, None)]),
        ({}, ["Max Year 7", "1", "", ""], [("Year 7", ["Welding"], None, 1)]),
        ({}, ["Min 9B", "", "", "2"], [("Class 9B", ["Drama"], 2, None)]),
        (
            {"Class": 1},
            ["Max per class", "", "2", ""],
            [
                (x, at, None, n)
                for x in ("Class 7A", "Class 9B")
                for at, n in ((["Welding", "Drama"], 1), (["Chess"], 2))
            ],
        ),
    ],
)
def test_quotas(options, beside, expected):
    market = read(beside=beside, quota=options, rules=True)
    assert [tuple(map(x.get, ("name", "at", "least", "most"))) for x in market.quotas] == expected
    assert read(beside=beside, schema=market.schema) == market


@pytest.mark.parametrize(
    ("quota", "message"),
    [
        ({"Clas": 1}, "did you mean 'Class'"),
        ({"Class": "many"}, "write a number"),
        ({"Class": "3-2"}, "write a number"),
    ],
)
def test_a_quota_that_makes_no_sense(quota, message):
    with pytest.raises(ms.InputError, match=message):
        read(quota=quota)


@pytest.mark.parametrize(
    ("column", "key"),
    [
        (["Together with", "Bo Sen", "ana li", "", "nobody"], "together"),
        (["Who would you like to work with?", "Bo Sen", "Ana Li", "", ""], "together"),
        (["Team", "Red", "red", "Blue", ""], "together"),
        (["Team no.", "1", "1", "2", "3"], "together"),
        (["Not with", "Bo Sen", "Ana Li", "", ""], "apart"),
        (["Keep apart from", "Bo Sen", "", "", ""], "apart"),
    ],
    ids=lambda x: x[0] if isinstance(x, list) else x,
)
def test_who_is_with_whom(column, key):
    market = read(column, rules=True)
    assert {x: getattr(market, x) for x in ("together", "apart")} == {
        "together": [],
        "apart": [],
        key: [["Ana Li", "Bo Sen"]],
    }
    assert not read(column).has_rules


@pytest.mark.parametrize(
    "column", [["Team", "yes", "yes", "no", "no"], ["Partner last year", "Bo Sen", "Ana Li", "", ""]]
)
def test_what_only_looks_like_a_team(column):
    assert not read(column, rules=True).has_rules


def test_a_wish_that_is_not_returned_is_said_and_can_be_left_out():
    column = ["Together with", "Bo Sen", "", "", ""]
    counted, ignored = read(column, rules=True), read(column, rules=True, unreturned="ignore")
    assert (counted.together, ignored.together) == ([["Ana Li", "Bo Sen"]], [])
    assert ["'Ana Li' for 'Bo Sen'" in " ".join(x.notices) for x in (counted, ignored)] == [True, True]


@pytest.mark.parametrize(
    ("column", "beside", "code"),
    [
        (["Friends", "Bo Sen and Cy Ott", "", "Di Roy", ""], None, "team-too-large"),
        (["Team", "Red", "", "Red", "Red"], None, "team-no-common-choice"),
        (["Team", "Red", "", "Red", ""], ["Years", "9+", "", ""], "team-against-rules"),
    ],
)
def test_the_organiser_decides_about_a_team_that_no_place_could_take(column, beside, code):
    with pytest.raises(ms.InputError) as error:
        read(column, beside, rules=True)
    (question,) = error.value.questions
    assert question.doubt.code == code
    parted, kept = (read(column, beside, rules=True, **answer.options) for answer in question.answers[:2])
    assert (parted.together, "team-parted" in codes(parted), "team-kept" in codes(kept)) == ([], True, True)
    found = ms.allocate(kept)
    assert set(found.matching).isdisjoint(kept.together[0])
    assert any(x.endswith("so they cannot be placed.") for x in found.sentences)


@pytest.mark.parametrize("cell", ["Bo", "Bo Senn"])
def test_a_column_with_no_exact_name_is_asked_about_and_never_dropped(cell):
    with pytest.raises(ms.InputError, match="did you mean 'Bo Sen'"):
        read(["Not with", cell, "", "", ""], rules=True)
    assert "rule-not-applied" in codes(read(["Not with", "Xq", "", "", ""], rules=True))
    assert len(read(["Not with", "Bo Sen / Cy Ott", "", "", ""], rules=True).apart) == 2


def test_a_quota_finds_a_column_that_is_a_question_and_ignores_spaces():
    market = read(["Which house are you in?", "Red 1", "red1", "Blue", "Blue"], quota={"House": 1})
    assert [(x["name"], len(x["members"])) for x in market.quotas] == [("House Blue", 2), ("House Red 1", 2)]


def test_a_friend_who_is_misspelt_or_absent():
    column = ["Together with", "Bo Senn", "Ana Li", "Zacharias", ""]
    with pytest.raises(ms.InputError, match="did you mean 'Bo Sen'") as error:
        read(column, rules=True)
    market = read(column, rules=True, **error.value.questions[0].answers[0].options)
    assert market.together == [["Ana Li", "Bo Sen"]]
    assert any("Zacharias" in notice for notice in market.notices)


def test_a_market_with_them_has_a_format_that_earlier_releases_refuse(tmp_path):
    market = read(["Team", "Red", "Red", "", ""], quota={"Class": 2})
    ms.write_market(tmp_path / "m.json", market)
    assert json.loads((tmp_path / "m.json").read_text())["format"] == 3
    assert ms.read_market(market.to_dict()) == ms.read_market(tmp_path / "m.json") == market
    with pytest.raises(ms.InputError, match="cannot hold quotas and teams"):
        ms.write_market(tmp_path / "m.csv", market)


def test_the_same_keys_in_another_programs_file():
    lists = {"left": {"a": ["x"], "b": ["x"]}, "right": {"x": ["a", "b"]}}
    assert ms.read_market({**lists, "quotas": {"x": 2}}).capacities == {"x": 2}
    foreign = {**lists, "apart": [["a", "b"]]}
    assert (ms.read_market(foreign).apart, ms.read_market(foreign, rules=True).apart) == ([], [["a", "b"]])
    assert any("apart" in notice for notice in ms.read_market(foreign).notices)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"quotas": {"x": 1}}, "quotas must be a list"),
        ({"quotas": [{"name": "q", "members": ["a"]}]}, "neither a most nor a least"),
        (
            {"quotas": [{"name": "q", "members": ["c"], "most": 1}]},
            "members of quota 'q': no left agent is named 'c'",
        ),
        ({"quotas": [{"name": "q", "members": ["a"], "max": 1}]}, "unknown key 'max'"),
        ({"quotas": [{"name": "q", "members": ["a"], "at": "x", "most": 1}]}, "must be a list of names"),
        ({"together": ["a", "b"]}, "each entry of together must be a list of names"),
        ({"apart": [["a", "x"]]}, "on the right side"),
    ],
)
def test_rules_that_are_stated_wrongly(rules, message):
    with pytest.raises(ms.InputError, match=message):
        ms.Market({"a": ["x"], "b": ["x"]}, {"x": ["a", "b"]}, **rules)
