"""A guess that nothing checks is a question; a question has the true answer; what is stated is obeyed."""

import io

import pytest
from samples import as_csv, save_workbook

import matchsway as ms

FORM = "Name,Class,1st choice,2nd choice\nIda,7A,Kiln,Loom\nBo,7B,Loom,Kiln\nCy,7A,Kiln,\n"
PLACES = "Project,Places\nKiln,2\nLoom,2\n"


def read(*texts, **options):
    return ms.read_market(
        *(x if not isinstance(x, str) else io.BytesIO(x.encode()) for x in texts), **options
    )


def outcomes(*texts, **options):
    """The left side's lists under every way to answer the questions."""
    try:
        return [{a: list(mine) for a, mine in read(*texts, **options).left.items()}]
    except ms.InputError as error:
        answers = error.questions[0].answers if error.questions else ()
    return [found for answer in answers for found in outcomes(*texts, **answer.added_to(options))]


BY_NUMBER = {"Ida": ["14", "9"], "Bo": ["7", "14"], "Cy": ["9", "3"]}
BY_NAME = {"Ida": ["Loom", "Kiln"], "Bo": ["Kiln", "Loom"], "Cy": ["Loom", "Kiln"]}


@pytest.mark.parametrize(
    ("text", "lists"),
    [
        ("Name,Rank these-Kiln,Rank these-Loom\nIda,2,1\nBo,1,2\nCy,2,1", BY_NAME),
        ("Name,Which do you like?_Kiln,Which do you like?_Loom\nIda,2,1\nBo,1,2\nCy,2,1", BY_NAME),
        (" Kiln Loom\nIda 2 1\nBo 1 2\nCy 2 1", BY_NAME),
        ('"Kiln","Loom"\n"Ida",2,1\n"Bo",1,2\n"Cy",2,1', BY_NAME),
        ("Ida 14 9\nBo 7 14\nCy 9 3", BY_NUMBER),
        ("Name,Wishes\nIda,14 9\nBo,7 14\nCy,9 3", BY_NUMBER),
        ("Name,Antwort\nIda,{Loom} {Kiln}\nBo,{Kiln} {Loom}\nCy,{Loom} {Kiln}", BY_NAME),
        ("Name,Lab-A,Lab-B\nIda,2,1\nBo,1,2", {"Ida": ["Lab-B", "Lab-A"], "Bo": ["Lab-A", "Lab-B"]}),
    ],
)
def test_with_no_second_file_what_is_plain_is_read(text, lists):
    assert outcomes(text, default_capacity=1) == [lists]


@pytest.mark.parametrize(
    ("text", "lists"),
    [
        ("Name,Erstwahl,Zweitwahl\nIda,14,9\nBo,7,14\nCy,9,3", BY_NUMBER),
        ("Name,Wunsch A,Wunsch B\nIda,14,9\nBo,7,14\nCy,9,3", BY_NUMBER),
        ("Name,Mark,P1,P2\nIda,14,Loom,Kiln\nBo,13,Kiln,Loom\nCy,12,Loom,Kiln", BY_NAME),
        ("Name,slots,Loom,Kiln\nIda,2,9,-5\nBo,1,-5,9\nCy,2,9,1", BY_NAME),
        (
            "3,1,2\n1,3,2\n3,2,1",
            {"Row 1": ["3", "1", "2"], "Row 2": ["1", "3", "2"], "Row 3": ["3", "2", "1"]},
        ),
        ("Name,Thema1,Thema2\nIda,14,9\nBo,7,14\nCy,9,3", BY_NUMBER),
        ("Name,Stufe,Punkte,Sortiere\nIda,7,,Loom;Kiln\nBo,8,,Kiln;Loom\nCy,7,,Loom;Kiln", BY_NAME),
        ("Name,Stufe,Haus,Sortiere\nIda,7,30,Loom;Kiln\nBo,8,20,Kiln;Loom\nCy,7,20,Loom;Kiln", BY_NAME),
        (
            "Ida,2,4,2\nBo,1,9,7\nCy,8,6,2",
            {"Ida": ["2", "1", "3"], "Bo": ["2", "3", "1"], "Cy": ["1", "2", "3"]},
        ),
    ],
)
def test_with_no_second_file_a_guess_that_has_a_rival_is_a_question(text, lists):
    with pytest.raises(ms.InputError):
        read(text, default_capacity=1)
    assert lists in outcomes(text, default_capacity=1)


@pytest.mark.parametrize(
    "text",
    [
        "Ida Ott\nBo Ray\nCy Fox",
        "Name,Class\nIda,7A\nBo,7A\nCy,7B",
        PLACES,
        "Title,Teacher,Places\nKiln,Lee,2\nLoom,Lee,3",
    ],
)
def test_a_file_with_no_choices_in_it_is_not_read_as_if_it_had(text):
    with pytest.raises(ms.InputError):
        read(text, default_capacity=1)


@pytest.mark.parametrize(
    ("files", "options", "lists"),
    [
        (["Ida,Kiln,day,Loom,Kiln\nBo,Loom,night,Kiln,Loom\nCy,Kiln,day,Loom,Kiln", PLACES], {}, BY_NAME),
        (
            ["Name,frist choice,second choice\nIda,2,1\nBo,1,2", "Project,Places\n1,1\n2,1"],
            {},
            {"Ida": ["2", "1"], "Bo": ["1", "2"]},
        ),
        (
            ["Name,1st,2nd\nIda,Loom,\n", "Kiln\nLoom\nMill"],
            {"unlisted": "last,"},
            {"Ida": ["Loom", "Kiln", "Mill"]},
        ),
        (
            [
                "Name,Keen [Kiln],Keen [Loom]\nIda,Rather not,Sure\nBo,Sure,No thanks\nCy,Not really,Perhaps",
                PLACES,
            ],
            {},
            {"Ida": ["Loom"], "Bo": ["Kiln"], "Cy": ["Loom"]},
        ),
    ],
)
def test_some_answer_is_the_true_one(files, options, lists):
    found = outcomes(*files, **options)
    assert lists in found
    assert len(found) > 1


def test_a_second_table_of_the_same_people_may_be_the_other_sides(tmp_path):
    sheets = {
        "Projects": [["Project", "Places"], ["Kiln", 1], ["Loom", 2]],
        "Students": [["", "Kiln", "Loom"], ["Ida", 1, 2], ["Bo", 1, 2], ["Cy", 2, 1]],
        "Staff views": [["", "Kiln", "Loom"], ["Ida", 3, 1], ["Bo", 1, 2], ["Cy", 2, 3]],
    }
    with pytest.raises(ms.InputError) as caught:
        ms.read_market(path := save_workbook(tmp_path / "book.xlsx", sheets))
    market = ms.read_market(path, **caught.value.questions[0].answers[0].options)
    assert (market.right["Kiln"], market.capacities) == (("Bo", "Cy", "Ida"), {"Kiln": 1, "Loom": 2})


@pytest.mark.parametrize("text", ["ecology; water", "Grade > 60", "Lee <lee@x.example>"])
def test_an_organisers_own_text_costs_no_rule(text):
    places = as_csv([["Project", "Places", "Minimum", "About"], ["Kiln", 2, 2, text], ["Loom", 2, 2, text]])
    assert read(FORM, places, rules=True).minimums == {"Kiln": 2, "Loom": 2}


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("From year", "9 7"),
        ("Max age", "12 14"),
        ("Open to", "girls all"),
        ("Who may attend", "seniors anyone"),
        ("Target group", "seniors anyone"),
        ("Jahrgang", "5-6 7-8"),
        ("Who", "7A 7A;7B"),
        ("Classes allowed", "7A 7B"),
    ],
)
def test_a_column_that_says_who_may_come_has_a_notice(header, values):
    first, second = values.split()
    market = read(FORM, as_csv([["Project", "Places", header], ["Kiln", 2, first], ["Loom", 2, second]]))
    assert list(market.left) == ["Ida", "Bo", "Cy"]
    code = "rule-not-asked-for" if header == "Classes allowed" else "rule-not-applied"
    assert [x.values["header"] for x in market.notices if x.code == code] == [header]


def test_a_stated_order_holds_beside_a_numbered_series():
    form = "Name,Choice 1,Choice 2,Choice 3\nIda,Kiln,Loom,Mill"
    assert read(form, PLACES + "Mill,1", columns={"Choice 2": "choice", "Choice 1": "choice"}).left[
        "Ida"
    ] == ("Loom", "Kiln", "Mill")


@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize(
    ("header", "ida", "bo"),
    [
        ("Wishes", "Kiln;Loom", "Loom;Kiln"),
        ("Choice 1,Choice 2", "Kiln,Loom", "Loom,Kiln"),
        ("Kiln,Loom", "1,2", "2,1"),
    ],
)
def test_first_and_last_may_be_parts_of_a_name(header, ida, bo, alone):
    text = f"First,Last,{header}\nIda,Ott,{ida}\nBo,Ray,{bo}\n"
    market = read(text, default_capacity=1) if alone else read(text, PLACES)
    assert dict(market.left) == {"Ida Ott": ("Kiln", "Loom"), "Bo Ray": ("Loom", "Kiln")}


def test_the_choices_of_several_periods_are_not_run_together():
    text = "CamperID,P1_1,P1_2,P2_1,P2_2\n2041,Kiln,Loom,Loom,Kiln\n2042,Loom,Kiln,Loom,Kiln\n"
    with pytest.raises(ms.InputError, match="P2_1"):
        read(text, PLACES)
    roles = {"P1_1": "choice", "P1_2": "choice", "P2_1": "ignore", "P2_2": "ignore"}
    assert dict(read(text, PLACES, columns=roles).left) == {
        "2041": ("Kiln", "Loom"),
        "2042": ("Loom", "Kiln"),
    }


def test_a_key_beside_a_table_is_no_list_of_choices():
    text = "Code,Ida,Bo,Cy,Di,\nLoom,3,0,3,0,0 = never\nKiln,1,0,2,2,3 = gladly\nMill,2,0,1,1,\n"
    with pytest.raises(ms.InputError, match="may be a table"):
        read(text, default_capacity=1)
    with pytest.raises(ms.InputError, match="left:6=ignore"):
        read(text, default_capacity=1, layout="table", rows="right")
    market = read(
        text, default_capacity=1, layout="table", rows="right", numbers="scores", columns={"6": "ignore"}
    )
    assert market.left["Ida"] == ("Loom", "Mill", "Kiln")


def test_a_places_own_text_in_the_peoples_file_is_no_rule():
    text = "Student,Project,Building,Rank\nIda,Kiln,East,1\nIda,Loom,West,2\nBo,Loom,West,1\nBo,Kiln,East,2\n"
    assert "rule-not-applied" not in [x.code for x in read(text, PLACES).notices]


@pytest.mark.parametrize(
    ("text", "options", "ida", "bo"),
    [
        ("Kiln,Loom,Name\n1,2,Ida\n2,1,Bo", {}, "Ida", "Bo"),
        ("Kiln,Loom,Who\n1,2,Ida\n2,1,Bo", {"name_column": "Who"}, "Ida", "Bo"),
        ("P1,P2,Name\nKiln,Loom,Ida\nLoom,Kiln,Bo", {}, "Ida", "Bo"),
        ("P1,P2,Who\nKiln,Loom,Ida\nLoom,Kiln,Bo", {"name_column": "Who"}, "Ida", "Bo"),
        ("Kiln,Loom\n1,2\n2,1", {"name_column": "none"}, "Row 2", "Row 3"),
        ("P1,P2\nKiln,Loom\nLoom,Kiln", {"name_column": "none"}, "Row 2", "Row 3"),
        ("Kiln,Loom\nLoom,Kiln", {"name_column": "none", "header": "none"}, "Row 1", "Row 2"),
    ],
)
def test_with_no_second_file_the_names_need_not_come_first(text, options, ida, bo):
    assert outcomes(text, default_capacity=1, **options) == [{ida: ["Kiln", "Loom"], bo: ["Loom", "Kiln"]}]


def test_a_row_of_slips_is_first_taken_for_slips():
    with pytest.raises(ms.InputError) as caught:
        read(FORM + "Di,7B,Klin,Lom\n", PLACES)
    answers = caught.value.questions[0].answers
    assert (answers[0].options, [*answers[-1].options]) == (
        {"spellings": {"Klin": "Kiln", "Lom": "Loom"}},
        ["skip_rows"],
    )


def test_a_grid_with_no_question_says_what_its_numbers_were_taken_for():
    market = read("Nr,[Kiln],[Loom]\n7,1,2\n9,2,1\n", PLACES)
    assert "numbers-by-look" in [x.code for x in market.notices]


def test_a_favourite_comes_before_a_backup():
    assert read("Name,Backup project,Preferred project\nIda,Kiln,Loom\nBo,Loom,Kiln", PLACES).left["Ida"] == (
        "Loom",
        "Kiln",
    )


def test_what_is_stated_is_obeyed_refused_or_said_to_be_idle():
    assert list(read("Name,1st\nIda,Loom", "Kiln\nLoom", header=",none").right) == ["Kiln", "Loom"]
    with pytest.raises(ms.InputError):
        read(FORM, PLACES, layout=",table")
    assert "--rows has no effect on these files" in read(FORM, PLACES, rows="right").notices
    assert read('{"Ida": ["Kiln", "no idea"]}', PLACES, unranked="no idea").left["Ida"] == ("Kiln",)


def test_each_unknown_name_can_be_answered_alone():
    form, places = (
        "Name,1st,2nd\nIda,Robotics,Kilm\nBo,No preference,Kiln",
        PLACES + "Robotics 1,1\nRobotics 2,1",
    )
    assert {"Ida": ["Robotics 2", "Kiln"], "Bo": ["Kiln"]} in outcomes(form, places)
    assert {"Ida": ["Robotics 1"], "Bo": ["Kiln"]} in outcomes(form, places)


@pytest.mark.parametrize(
    ("start", "kind"),
    [
        (b"%PDF-1.7\n\xe2\xe3\xcf\xd3", "a PDF file"),
        (b"\x89PNG\r\n\x1a\n", "a picture"),
        (b"\xff\xd8\xff\xe0", "a picture"),
    ],
)
def test_a_file_of_another_kind_is_called_what_it_is(start, kind):
    with pytest.raises(ms.InputError, match=f"this is {kind}"):
        read(io.BytesIO(start + bytes(range(256))))


def test_a_minimum_above_the_capacity_has_a_notice():
    market = read(FORM, "Project,Places,Minimum\nKiln,2,3\nLoom,2,2", rules=True)
    assert [x.values["names"] for x in market.notices if x.code == "minimum-above-capacity"] == [["Kiln"]]


@pytest.mark.parametrize("status", range(32))
def test_qualtrics_statuses_are_sums_of_flags(status):
    rows = [
        ["Status", "ResponseId", "Q_who", "Q_1", "Q_Score"],
        ["Response Type", "Response ID", "Name", "1st choice", "Q_Score"],
    ]
    rows += [[status, "R_0", "Trial", "Kiln", 0.3], [0, "R_1", "Ida", "Loom", 0.9]]
    assert list(read(as_csv(rows), PLACES).left) == ["Trial", "Ida"][status not in (0, 4, 16, 20) :]


def test_preflibs_categories_that_refuse_are_not_listed():
    text = "# DATA TYPE: cat\n" + "".join(
        f"# CATEGORY NAME {k}: {x}\n" for k, x in enumerate(["Yes", "Meh", "Conflict"], 1)
    )
    text += "# ALTERNATIVE NAME 1: Kiln\n# ALTERNATIVE NAME 2: Loom\n1: 2,1,{}\n1: {},{},{1,2}\n"
    assert dict(read(text, default_capacity=1).left) == {"1": ("Loom", "Kiln"), "2": ()}
    assert read(text, default_capacity=1, unranked="Meh").left["1"] == ("Loom",)


def test_a_place_that_was_not_listed_is_no_choice():
    market = read(
        "Name,1st,2nd\nIda,Kiln,\nBo,Kiln,\nCy,,",
        capacities={"Kiln": 1, "Loom": 1, "Mill": 1},
        unlisted="last,",
    )
    found = ms.allocate(market)
    assert (found.overview.placed, found.overview.ranks) == (3, {1: 1})
    verdicts = sorted(found.explain(a).verdict.partition(", ")[2] for a in market.left)
    assert verdicts == ["which you did not list.", "which you did not list.", "your 1st choice."]
    assert "1 with their first choice" in found.sentences[0]
