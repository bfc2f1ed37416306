"""Several places each, as files state it: how many, in which periods, and choices for each period."""

import io
import json

import pytest

import matchsway as ms
from matchsway.market.market import origin_of

PUPILS = """Pupil,Class,Choice 1,Choice 2,Choice 3
Ana,7A,Kiln,Loom,Oven
Bo,7A,Loom,Oven,Kiln
Cy,8B,Oven,Kiln,
"""
PLAIN = "Workshop,Places\nKiln,2\nLoom,2\nOven,3\n"
IN_ONE_CELL = "Workshop,Period,Places\nKiln,T1; T2,2\nLoom,T2,2\nOven,T1; T2,3\n"
BY_ROWS = "Workshop,Period,Places,Room\nKiln,T1,2,A\nKiln,T2,1,B\nLoom,T2,2,C\nOven,T1,3,D\nOven,T2,3,D\n"
BY_DAYS = "Workshop,Days,Places\nKiln,Mon; Tue,2\nLoom,Tue,2\nOven,Mon; Tue,3\n"
ANSWERS = "Ana,Kiln,Oven,Loom,Kiln\nBo,Oven,,Oven,Loom\nCy,Oven,Kiln,Kiln,\n"
FORM = f"Pupil,Mon: 1st choice,Mon: 2nd choice,Tue: 1st choice,Tue: 2nd choice\n{ANSWERS}"


def read(left=PUPILS, right=PLAIN, capacities=None, **options):
    files = [text and io.BytesIO(text.encode()) for text in (left, right, capacities)]
    for file, name in zip(files, ("pupils.csv", "workshops.csv", "places.csv"), strict=True):
        if file:
            file.name = name
    return ms.read_market(*files, **options)


def refused(*files, **options):
    with pytest.raises(ms.InputError) as caught:
        read(*files, **options)
    return caught.value


def codes(market):
    return {x.values["problem"].code if x.code == "repair" else x.code for x in market.notices}


def doubts(error):
    return [getattr(x, "doubt", x).code for x in error.messages]


def beside(text, header, *cells):
    return "".join(f'{row},"{x}"\n' for row, x in zip(text.splitlines(), (header, *cells), strict=True))


def wishes(one, two):
    return {
        "Ana": {one: ["Kiln", "Oven"], two: ["Loom", "Kiln"]},
        "Bo": {one: ["Oven"], two: ["Oven", "Loom"]},
        "Cy": {one: ["Oven", "Kiln"], two: ["Kiln"]},
    }


def test_one_number_for_everyone():
    market = read(takes=2)
    assert market.to_dict()["takes"] == 2
    assert read(schema=market.schema) == market
    assert "--takes" in str(refused(takes=0))


@pytest.mark.parametrize(
    "header",
    ["Number of courses", "numCourses", "Max workshops", "Anzahl Kurse", "Nombre d'ateliers", "Takes"],
)
def test_a_column_counts_before_the_option(header):
    market = read(beside(PUPILS, header, 3, "", 1), takes=2)
    assert market.takes == {"Ana": 3, "Bo": 2, "Cy": 1}
    assert read(beside(PUPILS, header, 3, "", 1), schema=market.schema) == market


def test_a_blank_number_of_places_has_a_notice():
    market = read(beside(PUPILS, "N", 3, "", 2), columns={"N": "takes"})
    assert (market.takes["Bo"], "takes-one" in codes(market)) == (1, True)


def test_a_table_of_ranks_may_say_how_many_each_takes():
    market = read("Pupil,Number of courses,Kiln,Loom,Oven\nAna,2,1,2,3\nBo,1,2,1,3\n", several=True)
    assert (market.takes, market.left["Bo"]) == ({"Ana": 2, "Bo": 1}, ("Loom", "Kiln", "Oven"))


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Periods", ["T1; T2; T3", "T2", "all"], ["T1 T2 T3", "T2", "T1 T2 T3"]),
        ("Days", ["Mon, Tue", "tue", "Monday and Tue"], ["Mon Tue", "Tue", "Mon Tue"]),
        ("Session", ["1-3", "2", "1, 3"], ["1 2 3", "2", "1 3"]),
        ("Slot", ["T1-T3", "T1 T2", "t 3"], ["T1 T2 t_3", "T1 T2", "t_3"]),
        ("Wochentag", ["Mo/Mi", "Di", "Mo-Mi"], ["Mo Mi", "Di", "Mo Di Mi"]),
        (
            "Créneau",
            ["matin et après-midi", "matin", "tous"],
            ["matin après-midi", "matin", "matin après-midi"],
        ),
        ("Ronde", ["1 en 2", "2", "1+2"], ["1 2", "2", "1 2"]),
        ("Block", ["9-10; 10-11", "9-10", "10-11"], ["9-10 10-11", "9-10", "10-11"]),
        ("Time", ["9:00-10:30", "11:00-12:30", "9:00-10:30"], ["9:00-10:30", "11:00-12:30", "9:00-10:30"]),
        ("Sessions", ["Session 1, 2", "Session 2", "none"], ["Session_1 Session_2", "Session_2", ""]),
    ],
)
def test_periods_in_one_cell(header, cells, expected):
    places = beside(PLAIN, header, *cells)
    market = read(right=places, several=True)
    assert [" ".join(x.replace(" ", "_") for x in offer) for offer in market.periods.values()] == expected
    assert read(right=places, schema=market.schema) == market
    unasked = read(right=places, rules=True)
    assert (unasked.to_dict(), "several-not-asked-for" in codes(unasked)) == (read().to_dict(), True)


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        (["T1; T2", "", "T1"], "period-blank"),
        (["T1; T2", "t 2", "T2"], "period-in-another-form"),
        (["Mon", "Mon", "Mon"], "one-period-unused"),
        (["1-3", "2", "3"], "range-of-periods"),
        (["T1; T2", "-", "T1"], "offered-in-no-period"),
        (["Morning; Evening", "Morning", "Mornig"], "period-named-once"),
    ],
)
def test_nothing_about_a_period_is_guessed_in_silence(cells, code):
    assert code in codes(read(right=beside(PLAIN, "Period", *cells), takes=2))


@pytest.mark.parametrize(
    ("places", "code"),
    [
        (beside(PLAIN, "Period", "all", "all", ""), "no-period-named"),
        (beside(PLAIN, "Period", "", "", ""), "no-period-named"),
        (beside(PLAIN, "Period", "1", "03-Jan", "2"), "periods-became-date"),
        (BY_ROWS + "Kiln,T2,1,E\n", "offered-twice"),
    ],
)
def test_periods_that_cannot_be_read(places, code):
    assert doubts(refused(PUPILS, places, columns={"Period": "period"})) == [code]


def test_the_periods_can_be_stated():
    assert read(periods=["late", "early"]).periods["Kiln"] == ["late", "early"]
    assert read(right=beside(PLAIN, "Period", "all", "B", "A"), periods=["A", "B", "C"]).periods["Kiln"] == [
        *"ABC"
    ]
    assert doubts(refused(PUPILS, IN_ONE_CELL, periods=["T1"])) == ["period-unknown"]


@pytest.mark.parametrize(
    "places",
    [
        BY_ROWS,
        "Period,Room,Workshop,Places\nT1,A,Kiln,2\nT1,D,Oven,3\nT2,B,Kiln,1\nT2,C,Loom,2\nT2,D,Oven,3\n",
        "Workshop,Period,Places\nKiln,T1,2\n,T2,1\nLoom,T2,2\nOven,T1,3\n,T2,\n",
        "Workshop,Period,Places\nKiln,T1,2\nkiln,T2,1\nLoom,T2,2\nOven,T1; T2,3\n",
        "Workshop,T1,T2\nKiln,2,1\nLoom,,2\nOven,3,3\n",
        "Workshop,Places T1,Places T2\nKiln,2,1\nLoom,0,2\nOven,3,3\n",
    ],
)
def test_places_for_each_period_never_add_up(places):
    market = read(right=places, several=True)
    assert market.capacities == {"Kiln": 2, "Loom": 2, "Oven": 3}
    assert market.to_dict()["periods"] == {
        "Kiln": {"T1": None, "T2": 1},
        "Loom": ["T2"],
        "Oven": ["T1", "T2"],
    }
    assert "places-added" not in codes(market)
    assert read(right=places, schema=market.schema) == market


def test_rows_for_periods_in_the_file_of_capacities():
    assert read(PUPILS, None, BY_ROWS, takes=2, strict=True) == read(right=BY_ROWS, takes=2, strict=True)


def test_one_schema_reads_both_layouts():
    schema = read(right=IN_ONE_CELL, takes=2).schema
    assert read(right=BY_ROWS, schema=schema, columns={"Room": "ignore"}) == read(right=BY_ROWS, takes=2)


def test_unasked_the_rows_add_up_as_groups():
    market = read(right=BY_ROWS, rules=True)
    assert (market.capacities["Kiln"], market.has_rules) == (3, False)
    assert any("--takes" in notice for notice in market.notices)
    assert "several-not-asked-for" in codes(read(right=BY_ROWS, schema=market.schema))
    assert "several-not-asked-for" not in codes(read(right=BY_ROWS, several=False))


def test_a_schema_from_before_is_asked_about():
    options = {"schema": read(right=BY_ROWS).schema, "takes": 2}
    (question,) = refused(PUPILS, BY_ROWS, **options).questions
    assert read(right=BY_ROWS, **question.answers[0].added_to(options)) == read(right=BY_ROWS, takes=2)


def test_a_role_in_a_schema_asks_for_it():
    schema = read(right=IN_ONE_CELL).schema
    schema["right"]["columns"]["Period"] = "period"
    assert read(right=IN_ONE_CELL, schema=schema).takes["Ana"] == 2


def test_own_columns_have_a_text_for_each_period():
    records = origin_of(read(right=BY_ROWS, takes=2)).records["right"]
    assert [records.of(name) for name in ("Kiln", "Oven")] == [["T1; T2", "A; B"], ["T1; T2", "D"]]


@pytest.mark.parametrize(
    ("header", "same", "other"), [("Classes", "7A", "8B"), ("Max per class", 1, 2), ("Minimum", 1, 0)]
)
def test_a_rule_holds_in_all_periods(header, same, other):
    agreeing = read(right=beside(BY_ROWS, header, same, "", other, same, same), takes=2, rules=True)
    assert "rule-from-other-row" in codes(agreeing)
    differing = beside(BY_ROWS, header, same, other, other, same, same)
    assert doubts(refused(PUPILS, differing, takes=2, rules=True)) == ["rule-by-period"]


@pytest.mark.parametrize("places", [IN_ONE_CELL, BY_ROWS])
def test_periods_beside_the_rules(places):
    places = beside(places, "Classes", *("7A" if "Loom" in row else "all" for row in places.splitlines()[1:]))
    market = read(right=places, rules=True, columns={"Period": "period"}, quota={"Class": "1"})
    assert (market.takes["Cy"], market.capacities["Oven"]) == (2, 3)
    assert [x["at"] for x in market.quotas if x["most"] == 0] == [["Loom"]]


def test_the_other_rules_keep_their_own_notice():
    market = read(right=beside(IN_ONE_CELL, "Minimum", 1, 1, 2), columns={"Period": "period"})
    assert (market.minimums, "rule-not-asked-for" in codes(market)) == ({}, True)


@pytest.mark.parametrize("tick", ["x", "1", "yes"])
def test_a_tick_column_for_each_period(tick):
    places = f"Workshop,Places,Session 1,Session 2\nKiln,2,{tick},{tick}\nLoom,2,,{tick}\nOven,3,{tick},no\n"
    market = read(right=places, takes=2)
    assert market.periods == {
        "Kiln": ["Session 1", "Session 2"],
        "Loom": ["Session 2"],
        "Oven": ["Session 1"],
    }
    assert (market.capacities["Oven"], read(right=places, schema=market.schema)) == (3, market)


def test_a_day_and_a_slot_make_one_period():
    places = "Workshop,Places,Day,TimeSlot\nKiln,2,Mon,1\nKiln,2,Tue,2\nLoom,2,Mon,2\nOven,3,Tue,1; 2\n"
    expected = {"Kiln": ["Mon 1", "Tue 2"], "Loom": ["Mon 2"], "Oven": ["Tue 1", "Tue 2"]}
    assert read(right=places, takes=2).periods == expected


@pytest.mark.parametrize(
    "header", ["Runs", "Times offered", "Max sessions", "Max. Veranstaltungen", "Aantal rondes"]
)
def test_how_often_a_place_runs(header):
    market = read(right=beside(IN_ONE_CELL, header, 1, "", 2), columns={"Period": "period"})
    assert (market.runs, market.capacities["Kiln"]) == ({"Kiln": 1, "Oven": 2}, 2)


def test_runs_need_periods():
    places = beside(PLAIN, "Runs", 1, 2, 2)
    (question,) = refused(PUPILS, places, takes=2).questions
    assert read(right=places, **question.answers[0].added_to({"takes": 2})).periods["Kiln"] == ["1", "2"]


def test_lone_numbers_under_sessions_are_asked_about():
    assert doubts(refused(PUPILS, beside(PLAIN, "Sessions", 1, 2, 2), takes=2)) == ["periods-or-runs"]


@pytest.mark.parametrize(
    ("template", "one", "two"),
    [
        ("{period}: {nth} choice", "Mon", "Tue"),
        ("{period} - choice {n}", "Session 1", "Session 2"),
        ("{period} workshop [{word} choice]", "Morning", "Afternoon"),
        ("Choice {n} ({period})", "Block A", "Block B"),
        ("Which club on {period}? ({nth})", "Monday", "Thursday"),
        ("{period} {n}. Wahl", "Vormittag", "Nachmittag"),
        ("Keuze {n} {period}", "ronde 1", "ronde 2"),
        ("Vœu {n} - {period}", "lundi", "mardi"),
        ("{period}_{n}", "P1", "P2"),
        ("{period}_{n}", "Red", "Blue"),
        ("{word} choice for {period}", "first period", "second period"),
    ],
)
def test_a_form_with_choices_for_each_period(template, one, two):
    numbers = ({"n": 1, "nth": "1st", "word": "First"}, {"n": 2, "nth": "2nd", "word": "Second"})
    headers = [template.format(period=period, **each) for period in (one, two) for each in numbers]
    form = f"Pupil,{','.join(headers)}\n{ANSWERS}"
    market = read(form, several=True, strict=True)
    assert market.to_dict()["wishes"] == wishes(one, two)
    assert market.periods == {"Kiln": [one, two], "Loom": [two], "Oven": [one, two]}
    assert market.ranking(("left", "Ana")) == [["Kiln", "Loom"], ["Oven"]]
    assert "offered-when-chosen" in codes(market)
    assert read(form, schema=json.loads(json.dumps(market.schema, sort_keys=True))) == market
    assert read(form, None, default_capacity=2, several=True).to_dict()["wishes"] == wishes(one, two)
    unasked = refused(form).questions[-1]
    assert (unasked.doubt.code, read(form, **unasked.answers[0].options)) == ("several-or-one", market)


def test_one_column_for_each_period():
    form = "Pupil,Morning,Afternoon\nAna,Kiln;Oven;,Loom;Kiln\nBo,Oven,Oven;Loom\nCy,Oven;Kiln,Kiln\n"
    assert read(form, takes=2).to_dict()["wishes"] == wishes("Morning", "Afternoon")
    assert read(form, None, default_capacity=2, takes=2).to_dict()["wishes"] == wishes("Morning", "Afternoon")


def test_a_period_that_is_blank_or_misspelt_throughout_is_one_all_the_same():
    blank = read("Pupil,Mon 1st,Mon 2nd,Tue 1st\nAna,Kiln,Oven,\nBo,Oven,Kiln,\n", BY_DAYS, takes=2)
    assert blank.to_dict()["wishes"]["Ana"] == {"Mon": ["Kiln", "Oven"]}
    assert doubts(refused("Pupil,Mon,Tue,Wed\nAna,Kiln,Oven,Lom\nBo,Oven,Kiln,Lom\n", takes=2)) == [
        "unknown-name"
    ]


def test_dates_that_come_again_are_periods():
    places = BY_ROWS.replace("Period", "Date").replace("T1", "2026-06-01").replace("T2", "2026-06-02")
    assert read(right=places, takes=2).periods["Kiln"] == ["2026-06-01", "2026-06-02"]


def test_a_grid_for_each_period():
    form = """Pupil,Mon [Kiln],Mon [Oven],Tue [Kiln],Tue [Loom],Tue [Oven]
Ana,1,2,2,1,\nBo,,1,,2,1\nCy,2,1,1,,\n"""
    market = read(form, takes=2)
    assert market.to_dict()["wishes"] == wishes("Mon", "Tue")
    assert read(form, schema=market.schema) == market


def test_numbered_sessions_are_one_list_unless_asked():
    form = "Pupil,Session 1,Session 2\nAna,Kiln,Loom\nBo,Loom,Oven\n"
    plain = read(form)
    assert (plain.left["Ana"], plain.has_rules, "several-not-asked-for" in codes(plain)) == (
        ("Kiln", "Loom"),
        False,
        True,
    )
    options = {"schema": plain.schema, "takes": 2}
    yes, no = (read(form, **x.added_to(options)) for x in refused(form, **options).questions[0].answers)
    assert (yes, no.periods) == (read(form, takes=2), {})


def test_the_branches_of_a_form_are_no_periods():
    form = "Pupil,Junior 1st,Junior 2nd,Senior 1st,Senior 2nd\nAna,Kiln,Loom,,\nBo,,,Oven,Kiln\n"
    assert doubts(refused(form, takes=2)) == ["what-are-these-names"]


def test_the_periods_of_choices_can_be_stated():
    form, periods = f"Pupil,A,B,C,D\n{ANSWERS}", {"A": "Mon", "B": "Mon", "C": "Tue", "D": "Tue"}
    assert read(form, BY_DAYS, period_of=periods).to_dict()["wishes"] == wishes("Mon", "Tue")
    assert doubts(refused(form, BY_DAYS, period_of=periods | {"E": "Mon"})) == ["no-column-for-period"]


def test_a_form_goes_by_the_places_own_periods():
    assert read(FORM.replace("Mon", "Monday"), BY_DAYS, takes=2).to_dict()["wishes"] == wishes("Mon", "Tue")
    options = {"takes": 2}
    for question, pick in zip(refused(FORM, IN_ONE_CELL, **options).questions, (0, 1), strict=True):
        options = question.answers[pick].added_to(options)
    assert read(FORM, IN_ONE_CELL, **options).to_dict()["wishes"] == wishes("T1", "T2")


def test_ticks_under_the_names_of_the_forms_periods():
    form = f"Pupil,Red_1,Red_2,Blue_1,Blue_2\n{ANSWERS}"
    market = read(
        form, "Club,Minimum,Capacity,Red,Blue\nKiln,1,2,1,1\nLoom,1,2,1,1\nOven,1,3,1,1\n", several=True
    )
    assert (market.periods["Loom"], market.to_dict()["wishes"]) == (["Red", "Blue"], wishes("Red", "Blue"))


def test_a_choice_that_is_not_offered_then_has_a_notice():
    form = FORM.replace("Bo,Oven,,", "Bo,Loom,Oven,")
    market = read(form, BY_DAYS, takes=2)
    assert market.to_dict()["wishes"] == wishes("Mon", "Tue")
    assert any("'Loom' for 'Mon'" in notice and "'Bo'" in notice for notice in market.notices)
    assert doubts(refused(form, BY_DAYS, takes=2, strict=True)) == ["strict"]


def test_a_reserve_may_be_for_every_period():
    form, options = (
        beside(FORM, "Reserve", "", "Kiln", "Loom"),
        {"takes": 2, "columns": {"Reserve": "choice"}},
    )
    (question,) = refused(form, BY_DAYS, **options).questions
    found = read(form, BY_DAYS, **question.answers[2].added_to(options)).to_dict()["wishes"]
    assert found["Cy"] == {"Mon": ["Oven", "Kiln"], "Tue": ["Kiln", "Loom"]}


def test_remarks_and_blank_columns_among_the_choices():
    form = beside(beside(FORM, "Why Mon: 1st choice?", "fun", "", "no idea"), "Tue: 3rd choice", "", "", "")
    market = read(form, BY_DAYS, takes=2)
    assert market.to_dict()["wishes"] == wishes("Mon", "Tue")
    assert market.schema["left"]["periods"]["Tue: 3rd choice"] == "Tue"


def test_vetoes_and_the_unlisted_hold_in_each_period():
    form = beside(FORM, "Never", "Oven", "", "")
    found = read(form, BY_DAYS, takes=2, columns={"Never": "veto"}, unlisted="last,").to_dict()["wishes"]
    assert found["Ana"] == {"Mon": ["Kiln"], "Tue": ["Loom", "Kiln"]}
    assert found["Cy"] == {"Mon": ["Oven", "Kiln"], "Tue": ["Kiln", ["Oven", "Loom"]]}


@pytest.mark.parametrize("sides", [("left", "right"), ("students", "courses")])
def test_another_programs_keys_count_when_asked_for(sides):
    lists = {"Ana": ["Kiln", "Loom"]}, {"Kiln": ["Ana"], "Loom": ["Ana"]}
    data = dict(zip(sides, lists, strict=True)) | {"takes": 2, "periods": {"Kiln": ["Mon"], "Loom": ["Tue"]}}
    unasked, asked = ms.read_market(data), ms.read_market(data, several=True)
    assert (unasked.has_rules, "several-not-asked-for" in codes(unasked)) == (False, True)
    assert (asked.takes, asked.periods) == ({"Ana": 2}, data["periods"])


def test_converting_and_inspecting(write, command, tmp_path):
    places = beside(BY_ROWS.replace("T1", "Mon").replace("T2", "Tue"), "Runs", 1, 1, "", 2, 2)
    files, saved = (write("form.csv", FORM), write("places.csv", places)), tmp_path / "market.json"
    assert command("convert", *files, "--takes", "2", "--output", saved)[0] == 0
    assert ms.read_market(saved) == read(FORM, places, takes=2)
    shown = command("inspect", saved)[1]
    assert "Kiln: Mon, Tue (1 place); runs in at most 1" in shown
    assert "Ana, Tue: Loom > Kiln" in shown


def test_the_example_needs_no_answer(root):
    names = ("pupils.csv", "workshops.csv")
    market = ms.read_market(
        *(root / "examples/day" / name for name in names), rules=True, takes=3, strict=True
    )
    assert (len(market.left), market.periods["Chess"]) == (300, ["Morning", "Midday", "Afternoon"])
    assert codes(market) == {"indifferent"}
    for name in names:
        packaged = root / "src/matchsway/pages/workbench/example/day" / name
        assert packaged.read_bytes() == (root / "examples/day" / name).read_bytes()


def test_a_date_beside_a_slot_is_part_of_the_period_if_the_slot_is_on_several_days():
    days = "Workshop,Date,Slot,Places\nKiln,3 May,AM,2\nLoom,4 May,AM,2\nOven,3 May,PM,3\n"
    assert [*read(right=days, takes=2).periods.values()] == [["3 May AM"], ["4 May AM"], ["3 May PM"]]
    assert [*read(right=days.replace("4 May", "3 May"), takes=2).periods.values()] == [
        ["AM"],
        ["AM"],
        ["PM"],
    ]


def test_periods_whose_times_overlap_get_a_notice():
    apart = "Workshop,Session,Places\nKiln,9:00-10:00,2\nLoom,10:00-11:15,2\nOven,9:00-10:00,3\n"
    assert "periods-overlap" not in codes(read(right=apart, takes=2))
    assert "periods-overlap" in codes(read(right=apart.replace("Oven,9:00-10", "Oven,9:00-11"), takes=2))


def test_results_with_several_places_are_known_where_each_takes_one(tmp_path):
    ms.write_results(tmp_path / "results.csv", ms.allocate(read(takes=2), seed=1))
    with pytest.raises(ms.InputError, match="these are results with several places each"):
        ms.read_matching(tmp_path / "results.csv", read())
    ms.write_results(tmp_path / "results.csv", ms.allocate(read(), seed=1))  # it has "Allocation: Places"
    with pytest.raises(ms.InputError, match="a results file needs columns like 'Allocation: T1'"):
        ms.read_published(tmp_path / "results.csv", read(right=BY_ROWS, takes=2))


def test_a_slip_in_one_row_of_a_place_gets_a_notice():
    assert "rows-named-alike" not in codes(read(right=BY_ROWS, takes=2))
    assert "rows-named-alike" in codes(read(right=BY_ROWS.replace("Kiln,T1", "Kiln.,T1"), takes=2))


@pytest.mark.parametrize(
    "text",
    [
        "Our day\n\nperiod,right,left\nT1,Kiln,Ana\nT2,Loom,Ana\n",
        "Allocation: T1 (Room),Allocation: T1,Listed as,Allocation: T2\nA,Kiln,Ana,Loom\n",
        "Allocation: T1,Allocation: 2019,Listed as,Allocation: T1,Allocation: T2\nOven,Oven,Ana,Kiln,Loom\n",
    ],
)
def test_published_timetables_are_read_by_their_headers(text):
    market = read(right=BY_ROWS, takes=2)
    assert ms.read_published(io.BytesIO(text.encode()), market) == [
        ("Ana", "Kiln", "T1"),
        ("Ana", "Loom", "T2"),
    ]


def test_a_period_may_be_named_like_a_detail_of_another(tmp_path):
    market = read(takes=2, periods=["Mon", "Mon (late)"])
    ms.write_results(tmp_path / "results.csv", found := ms.allocate(market, seed=1))
    assert set(ms.read_published(tmp_path / "results.csv", market)) == set(found.assignment)
