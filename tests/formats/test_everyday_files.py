"""Forms and sheets as organisers make them, in which a plain guess would go wrong without a word."""

import csv
import io

import openpyxl
import pytest

import matchsway as ms

PROJECTS = "Project,Capacity\nKiln,2\nLoom,2\nMill,2\n"
FORM = "Name,1st choice,2nd choice\nInes,Kiln,Loom\nJoss,Mill,Kiln\nKemi,Loom,Mill\n"
LISTS = {"Ines": ("Kiln", "Loom"), "Joss": ("Mill", "Kiln"), "Kemi": ("Loom", "Mill")}


@pytest.fixture
def read(write):
    def read(form=FORM, projects=PROJECTS, **options):
        return ms.read_market(write("form.csv", form), write("projects.csv", projects), **options)

    return read


def answered(read, *files, answer=0, **options):
    """There must be a question, and following this answer to it must read the files."""
    with pytest.raises(ms.InputError) as caught:
        read(*files, **options)
    return read(*files, **caught.value.questions[0].answers[answer].added_to(options))


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for row in csv.reader(text.splitlines()):
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def results(market, tmp_path):
    ms.write_results(tmp_path / "results.csv", ms.stable_matching(market), market)
    return list(csv.DictReader((tmp_path / "results.csv").read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    "header",
    ["Zeitstempel,Name des Kindes,1. Wunsch,2. Wunsch", "Aika,Lapsi,Toive yksi,Toive kaksi"],
)
def test_a_time_is_nobodys_name(read, header):
    rows = "Ines,Mill,Loom", "Joss,Mill,Kiln", "Kemi,Loom,Mill", "Ines,Kiln,Loom"
    form = "".join(f"01.03.2026 1{i}:00:00,{row}\n" for i, row in enumerate(rows))
    assert read(f"{header}\n{form}").left == LISTS


@pytest.mark.parametrize(
    ("question", "values"),
    [
        ("Rate each (1 = most wanted, 5 = least wanted)", "1,2,5"),
        ("Rate each, 1 being your favourite", "1,2,3"),
        ("Rank them (3 = favourite)", "3,2,1"),
        ("Rank them (1 = lowest)", "3,2,1"),
        ("Rank from 1 to 3 - most preferred first", "1,2,3"),
        ("Week 2: rank your top three", "1,2,3"),
        ("Rank (1 = the unit you would most like to undertake)", "1,2,3"),
        ("Rank 1 to 3 with 1 being your first choice and no repeats", "1,2,3"),
        ("Score out of 10 for how unique it is", "9,5,2"),
        ("Rate (1 = very little interest, 5 = strong interest)", "5,3,1"),
        ("Rate each (1 = not at all, 5 = very much)", "5,4,1"),
        ("Rank them (1 = first choice, 0 = not at all)", "1,2,3"),
    ],
)
def test_a_scale_runs_the_way_that_its_header_says(read, question, values):
    header = ",".join(f'"{question} [{option}]"' for option in ("Kiln", "Loom", "Mill"))
    market = read(f"Name,{header}\nInes,{values}\nJoss,{values}\n")
    assert market.ranking(("left", "Ines")) == [["Kiln"], ["Loom"], ["Mill"]]


@pytest.mark.parametrize(
    "header",
    [
        "Deuxième vœu,Premier vœu",
        "Segunda opción,Primera opción",
        "2. Wahl,1. Wahl",
        "Backup choice,Top choice",
    ],
)
def test_choices_are_in_the_order_that_their_headers_say(read, header):
    assert read(f"Name,{header}\nInes,Loom,Kiln\nJoss,Kiln,Mill\nKemi,Mill,Loom\n").left == LISTS


def test_boxes_that_were_to_be_ticked_are_a_question(read):
    market = answered(read, 'Name,Projects (tick all that apply)\nInes,"Kiln, Loom"\nJoss,"Loom, Mill"\n')
    assert market.ranking(("left", "Ines")) == [["Kiln", "Loom"]]


def test_any_column_of_names_can_be_called_a_veto(read):
    form = "Name,1st choice,2nd choice,Ei kiitos\nInes,Kiln,Loom,Loom\nJoss,Mill,Kiln,Loom\n"
    assert answered(read, form, answer=-1).left == {"Ines": ("Kiln",), "Joss": ("Mill", "Kiln")}


def test_a_parent_answers_for_two_children(read):
    rows = "Pat Ott,Ines,Kiln,Loom", "Pat Ott,Joss,Mill,Kiln", "Lee Ray,Kemi,Loom,Mill"
    form = "".join(f"2026-03-01 1{i}:00,{row}\n" for i, row in enumerate(rows))
    assert read(f"Timestamp,Your name,Child's name,1st choice,2nd choice\n{form}").left == LISTS


def test_a_date_of_birth_is_no_time_of_submission(read):
    rows = "Ines,2013-04-02,Kiln", "Ines,2013-11-20,Loom", *(f"P{i},2013-01-0{i},Mill" for i in range(1, 9))
    assert len(answered(read, "Name,Date of birth,1st choice\n" + "\n".join(rows)).left) == 10


def test_a_blank_second_answer_does_not_replace_the_first_in_silence(read):
    form = FORM + "Lars,Kiln,\nMina,Kiln,\nInes,,\n"
    assert answered(read, form).left["Ines"] == LISTS["Ines"]
    assert answered(read, form, answer=1).left["Ines"] == ()


def test_headings_are_nobody_and_tell_namesakes_apart(read, tmp_path):
    form = (
        "Name,1st choice,2nd choice\nClass 7A,,\nInes,Kiln,Loom\nJoss,Mill,Kiln\nClass 7B,,\nKemi,Loom,Mill\n"
    )
    assert (market := read(form)).left == LISTS
    assert [row["Class"] for row in results(market, tmp_path)] == ["Class 7A", "Class 7A", "Class 7B"]
    assert len(answered(read, form + "Ines,Mill,\n").left) == 4


def test_classes_that_are_matched_are_no_headings(read):
    form = "Name,1st choice,2nd choice\nClass 7A,,\nClass 7B,Kiln,Loom\nClass 7C,,\n"
    assert list(read(form).left) == ["Class 7A", "Class 7B", "Class 7C"]


@pytest.mark.parametrize(
    ("last", "is_person"),
    [("Demand,2,2,2", False), ("Number of first choices,2,1,0", False), ("Sum,3,1,2", True)],
)
def test_the_last_row_of_a_rank_table(read, last, is_person):
    market = read(f"Name,Kiln,Loom,Mill\nInes,1,2,3\nJoss,2,1,3\nKemi,1,3,2\n{last}\n")
    assert len(market.left) == 3 + is_person


def test_a_total_of_places_is_no_project(read):
    assert list(read(FORM, PROJECTS + "Total places,6\n").right) == ["Kiln", "Loom", "Mill"]
    assert "Total recall" in read(FORM, PROJECTS + "Total recall,6\n").right


def test_a_stray_note_does_not_become_the_names(read):
    form = "Name,Note,1st choice,2nd choice,\nInes,a,Kiln,Loom,ring\nJoss,b,Mill,Kiln,\nKemi,c,Loom,Mill,\n"
    assert answered(read, form).left == LISTS


def test_a_range_is_a_minimum_and_a_capacity(read):
    projects = "Project,{}\nKiln,2-3\nLoom,1 to 4\nMill,2\n"
    for market in (
        read(FORM, projects.format("Min-Max"), rules=True),
        answered(read, FORM, projects.format("Group size"), rules=True),
    ):
        assert (market.capacities, market.minimums["Kiln"]) == ({"Kiln": 3, "Loom": 4, "Mill": 2}, 2)
    assert not read(FORM, projects.format("Places")).has_rules


def test_capacities_in_words_under_an_unknown_header_are_a_question(read):
    market = answered(read, FORM, "Projekt,Teilnehmer\nKiln,max. 3\nLoom,max. 2\nMill,max. 2\n")
    assert market.capacities == {"Kiln": 3, "Loom": 2, "Mill": 2}


def test_options_that_mention_their_places_stay_options(write):
    form = write("form.csv", "Name,Kiln (max 1),Loom (max 3)\nInes,1,2\nJoss,2,1\nKemi,1,2\n")
    market = ms.read_market(form, default_capacity=2)
    assert list(market.left) == list(LISTS)
    assert "'Kiln (max 1)' sets no capacity" in market.notices[-1]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ((FORM, "Project,Places,Available?\nKiln,2,No\nLoom,2,Yes\nMill,2,Yes\n"), "marks 'Kiln'"),
        ((FORM, "Project,Places,Years\nKiln,2,7-9\nLoom,2,7-8\nMill,2,8-9\n"), "'Years' looks like a rule"),
        ((FORM, "Project,Places,Weeks\nKiln,2,7-9\nLoom,2,7-8\nMill,2,8-9\n"), "ranges in 'Weeks'"),
        (
            ("Name,Status,1st choice\nInes,Active,Kiln\nJoss,Withdrawn,Mill\n", PROJECTS),
            "marks 'Joss'",
        ),
        (("Name,Withdrawn,1st choice\nInes,yes,Kiln\nJoss,no,Mill\n", PROJECTS), "marks 'Ines'"),
    ],
)
def test_a_column_that_may_rule_someone_out_has_a_notice(read, files, words):
    assert any(words in notice for notice in read(*files).notices)


def test_a_full_stop_makes_no_second_supervisor(read):
    projects = "Project,Places,Supervisor,Supervisor limit\nKiln,2,Dr Ott,2\nLoom,2,Dr. Ott,2\nMill,2,Ray,2\n"
    assert read(FORM, projects, rules=True).supervisors["Dr Ott"]["offers"] == ["Kiln", "Loom"]


def long_rows(header, *people):
    return header + "".join(f"\n{who},{b},{k}" for who, mine in people for k, b in enumerate(mine, 1))


def test_namesakes_in_long_rows_are_a_question(read, tmp_path):
    form = long_rows(
        "Student,Class,Project,Rank", *zip(["Ines,7A", "Ines,7B", "Kemi,7A"], LISTS.values(), strict=True)
    )
    market = answered(read, form)
    assert market.left == dict(zip(["Ines 7A", "Ines 7B", "Kemi 7A"], LISTS.values(), strict=True))
    assert [(row["Student"], row["Class"]) for row in results(market, tmp_path)][1] == ("Ines", "7B")


def test_a_second_submission_in_long_rows_replaces_the_first(read):
    people = [("Ines", ("Mill", "Loom")), *LISTS.items()]
    form = long_rows(
        "Timestamp,Student,Project,Rank",
        *((f"2026-03-0{i} 10:00,{a}", x) for i, (a, x) in enumerate(people, 1)),
    )
    assert read(form).left == LISTS


def test_wishes_that_were_sent_one_by_one_are_one_list(read):
    header, *rows = long_rows("Student,Project,Rank", *LISTS.items()).splitlines()
    assert (
        read(
            f"Timestamp,{header}" + "".join(f"\n2026-03-01 10:0{i},{row}" for i, row in enumerate(rows))
        ).left
        == LISTS
    )


def test_a_name_stands_for_the_rows_below_it(read):
    assert (
        read("Student,Project,Rank\nInes,Kiln,1\n,Loom,2\nJoss,Mill,1\n,Kiln,2\nKemi,Mill,2\n,Loom,1\n").left
        == LISTS
    )


def test_long_rows_with_a_scale_of_words(read):
    form = long_rows("Student,Project,Priority", *LISTS.items()).replace(",1", ",High").replace(",2", ",Low")
    assert answered(read, form).left == LISTS


def test_a_sheet_for_each_class(write, tmp_path):
    header, *rows = FORM.splitlines()
    classes = {"7A": "\n".join([header, *rows[:2]]), "7B": "\n".join([header, rows[2]])}
    alone = answered(ms.read_market, write("a.xlsx", workbook(**classes)), write("p.csv", PROJECTS))
    both = answered(ms.read_market, write("b.xlsx", workbook(Offers=PROJECTS, **classes)))
    assert alone.left == both.left == LISTS
    assert [row["Sheet"] for row in results(both, tmp_path)] == ["7A", "7A", "7B"]


def test_numbers_come_back_as_the_workbook_shows_them(write, tmp_path):
    form = "Name,Student number,Attendance,1st choice\nInes,,,Kiln\nJoss,,,Mill\n"
    book = openpyxl.load_workbook(
        write("w.xlsx", workbook(Students=form, Projects="Project,Places,Room\nKiln,1\nMill,1"))
    )
    shown = {"B2": (123, "00000"), "B3": (54321, "00000"), "C2": (0.95, "0%"), "C3": (0.125, "0.0%")}
    for spot, (value, code) in shown.items():
        book["Students"][spot].value, book["Students"][spot].number_format = value, code
    book["Projects"]["C2"].value, book["Projects"]["C2"].number_format = 7, "000"
    book.save(tmp_path / "w.xlsx")
    rows = results(ms.read_market(tmp_path / "w.xlsx", columns={"Attendance": "ignore"}), tmp_path)
    assert [(row["Student number"], row["Attendance"]) for row in rows] == [
        ("00123", "95%"),
        ("54321", "12.5%"),
    ]
    assert rows[0]["Allocation: Room"] == "007"


def test_a_qualtrics_export_that_has_been_worked_on(read, tmp_path):
    ids = ",".join(f'"{{""ImportId"":""{code}""}}"' for code in ("startDate", "QID1", "QID2", "QID3"))
    rows = "".join(f"2026-03-01 10:00:00,{a},{b},{c},seen\n" for a, (b, c) in LISTS.items())
    market = read(
        f"Choices\nStartDate,Q1,Q2,Q3,Checked\nStart Date,Name,1st choice,2nd choice,\n{ids},\n{rows}"
    )
    assert market.left == LISTS
    assert results(market, tmp_path)[0]["Checked"] == "seen"


@pytest.mark.parametrize(
    ("header", "more"),
    [
        ("Name,Name of your child's school,1st choice,2nd choice", ("Oak", "Elm", "Ash")),
        ("Name,Name of child (for the creche),1st choice,2nd choice", ("Al", "Bo", "Cy")),
        ("Name,Available on Fridays?,Main choice,Backup choice", ("No", "Yes", "Yes")),
        ("Name,Ever withdrawn?,Primera opción,Segunda opción", ("Yes", "No", "No")),
        ("Name,Open to first years,Erste Wahl,Ersatzwahl", ("Yes", "No", "No")),
    ],
)
def test_a_header_that_only_looks_like_a_sign(read, header, more):
    rows = "".join(f"\n{a},{text},{b},{c}" for text, (a, (b, c)) in zip(more, LISTS.items(), strict=True))
    market = read(header + rows)
    assert market.left == LISTS
    assert not any(" marks " in notice for notice in market.notices)


@pytest.mark.parametrize(
    ("header", "text"), [("Time slots", "9-11"), ("Age (min-max)", "7-9"), ("Max age", "12")]
)
def test_times_and_ages_are_no_capacities(read, header, text):
    projects = f"Project,{header},Students\nKiln,{text},2\nLoom,{text},3\nMill,{text},1\n"
    with pytest.raises(ms.InputError, match="'Students' has numbers beside projects"):
        read(FORM, projects)


def test_children_with_like_names_share_an_address(read):
    rows = "p@x.org,Dan Ott,Kiln\np@x.org,Dana Ott,Loom\nq@x.org,Kemi,Mill\nr@x.org,Lars,Mill\n"
    assert len(read(f"Email,Child's name,1st choice\n{rows}").left) == 4


def test_a_favourite_before_numbered_reserves_is_a_question(read):
    form = "Name,Top choice,Backup choice 1,Backup choice 2\nInes,Kiln,Loom,Mill\nJoss,Mill,Kiln,Loom\n"
    assert answered(read, form).left["Ines"] == ("Kiln", "Loom", "Mill")


@pytest.mark.parametrize(
    "headings", [("Class 1", "Class 2"), ("Group A", "Group B"), ("7A", "7B"), ("Day:", "Evening:")]
)
def test_headings_in_a_rank_table(read, headings):
    form = "Name,Kiln,Loom,Mill\n{}\nInes,1,2,\nJoss,2,,1\n{}\nKemi,,1,2\n".format(*headings)
    assert read(form).left == LISTS


def test_headings_at_two_levels(read, tmp_path):
    form = "Year 7\nName,1st choice\nClass A\nInes,Kiln\nJoss,Mill\nYear 8\nClass A\nKemi,Loom\n"
    assert [results(read(form), tmp_path)[-1][header] for header in ("Year", "Class")] == [
        "Year 8",
        "Class A",
    ]
    assert len(answered(read, form + "Ines,Mill\n").left) == 4


@pytest.mark.parametrize(
    ("values", "again"),
    [
        ("Rank", ["10:00:00,Ines,Mill,1", "10:00:01,Ines,Kiln,2"]),
        ("Score", ["10:00:00,Ines,Mill,2", "10:00:00,Ines,Kiln,1"]),
    ],
)
def test_a_later_list_in_long_rows_is_whole_and_keeps_its_name(read, tmp_path, values, again):
    form = long_rows(
        f"Timestamp,Student,Project,{values}", *((f"2026-03-01 10:00:00,{a}", x) for a, x in LISTS.items())
    )
    market = read(form + "".join(f"\n2026-03-02 {row}" for row in again))
    assert market.left["Ines"] == ("Mill", "Kiln")
    assert results(market, tmp_path)[0]["Student"] == "Ines"


def test_a_remark_in_long_rows_goes_back_to_its_writer_alone(read, tmp_path):
    form = long_rows("Student,Project,Rank,Comment", *LISTS.items()).replace("Kiln,1", "Kiln,1,nut allergy")
    mine, *others = results(read(form), tmp_path)
    assert [header for header, text in mine.items() if text == "nut allergy"] == ["Comment"]
    assert "nut allergy" not in str(others)


def test_wishes_below_a_name_are_its_own_if_that_is_stated(read):
    assert (
        answered(read, "Student,Project\nInes,Kiln\n,Loom\nJoss,Mill\n,Kiln\nKemi,Loom\n,Mill\n").left
        == LISTS
    )


def test_a_sheet_of_late_entries_is_asked_about(write):
    header, *rows = FORM.splitlines()
    sheets = {"Students": "\n".join([header, *rows[:2]]), "Projects": PROJECTS}
    late = write("a.xlsx", workbook(**sheets, Late=f"{header},Notes\n{rows[2]},rang"))
    assert answered(ms.read_market, late).left == LISTS
    assert len(ms.read_market(write("b.xlsx", workbook(**sheets, Backup=sheets["Students"]))).left) == 2


def test_misspelt_choices_can_be_read_without_editing_the_file(read, command, tmp_path):
    form = FORM.replace("Ines,Kiln", "Ines,Klin").replace("Kemi,Loom", "Kemi,Lom")
    assert answered(read, form).left == LISTS
    files = tmp_path / "form.csv", tmp_path / "projects.csv"
    code, _, err = command("match", *files, "--spellings", "Klin=Kiln", "Lom=Loom", "Mil=Mill")
    assert (code, "--spellings has no effect on 'Mil'" in err) == (0, True)


@pytest.mark.parametrize(
    "time", ["2026-03-0{}T10:00", "{} Mar 2026 10:00", "Sunday, March {}, 2026", "4608{}.41"]
)
def test_a_time_in_any_usual_form_is_nobodys_name(read, time):
    people = [("Ines", ("Mill", "Loom")), *LISTS.items()]
    sent = ((f'"{time.format(i)}",{a}', mine) for i, (a, mine) in enumerate(people, 1))
    assert read(long_rows("Timestamp,Student,Project,Rank", *sent)).left == LISTS


@pytest.mark.parametrize("name", ["Student{}", "student_{}", "Pupil-{}", "ID{}"])
def test_numbered_people_are_no_further_header(read, name):
    rows = "".join(f"\n{name.format(i)},{' > '.join(mine)}" for i, mine in enumerate(LISTS.values()))
    assert list(read(f"Name,Ranking{rows}").left.values()) == list(LISTS.values())


@pytest.mark.parametrize(
    ("corner", "options"),
    [("Name", ["Room 1", "Room 2", "Room 3"]), ("Email Address", ["2", "3", "40"]), ("", ["2", "3", "40"])],
)
def test_ranks_are_not_taken_for_the_names_of_numbered_options(corner, options, write):
    form = f"{corner},{','.join(options)}\na@x.org,2,3,1\nb@x.org,1,3,2\n"
    market, (x, y, z) = ms.read_market(write("form.csv", form), default_capacity=1), options
    assert (market.left, list(market.right)) == ({"a@x.org": (z, x, y), "b@x.org": (x, z, y)}, options)


def test_a_table_alone_may_have_the_options_as_rows(write):
    def read(text, **options):
        return ms.read_market(write("form.csv", text), default_capacity=1, numbers="scores", **options)

    table = "Course,Ines,Joss\nKiln,3,1\nLoom,2,0\nMill,0,2\n"
    lists = {"Ines": ("Kiln", "Loom"), "Joss": ("Mill", "Kiln")}
    assert answered(read, table).left == lists
    assert list(answered(read, table, answer=1).left) == ["Kiln", "Loom", "Mill"]
    assert read(table + "Total,5,3\n", rows="right").left == lists
    with pytest.raises(ms.InputError, match="'about 3' is not a rank or a score"):
        read(table.replace("3,1", "about 3,1"), rows="right")
    with_legend = table.replace("3,1", "3,1,3 = keen")
    with pytest.raises(ms.InputError, match="row 2, column 4: a cell beyond the last header"):
        read(with_legend, rows="right")
    assert read(with_legend, rows="right", columns={"4": "ignore"}).left == lists


def test_a_column_of_two_scores_does_not_split_a_table_into_sides(write):
    rows = ["2,2,1,1", "2,1,2,2", "2,1,1,2", "1,2,1,2", "1,1,2,1", "1,2,2,1", "1,1,1,2", "2,2,1,2"]
    form = "Name,Mon,Tue,Wed,Thu\n" + "".join(f"P{i},{row}\n" for i, row in enumerate(rows * 2))
    with pytest.raises(ms.InputError, match="a table holds one side"):
        ms.read_market(write("form.csv", form))


def test_a_slot_marked_as_a_conflict_is_not_acceptable(read):
    form = "Name,Kiln,Loom,Mill\nInes,Yes,Conflict,Yes\nJoss,Busy,Yes,Unavailable\n"
    assert read(form).left == {"Ines": ("Kiln", "Mill"), "Joss": ("Loom",)}


def test_a_supervisors_file_in_the_place_of_the_projects_is_named(read):
    with pytest.raises(ms.InputError, match=r"names supervisors .* pass it with --supervisors"):
        read(FORM, "Supervisor,Capacity,Projects\nLee,2,Kiln; Loom\nMoss,1,Mill\n")


def test_a_negative_number_comes_back_as_typed_and_a_sum_stays_text(read, tmp_path):
    form = "Name,Remark,1st choice\nInes,-0.5,Kiln\nJoss,-2+3,Mill\nKemi,none given,Loom\nLou,see me,Loom\n"
    assert [row["Remark"] for row in results(read(form), tmp_path)][:2] == ["-0.5", "'-2+3"]


def test_the_columns_of_another_grid_are_no_options(write):
    header = "Name,Room with [One],Room with [Two],Rank [Kiln],Rank [Loom],Rank [Mill]"
    form = f"{header}\nInes,my cousin,a friend,2,1,\nJoss,anybody,,1,2,\n"
    assert list(ms.read_market(write("form.csv", form), default_capacity=1).right) == ["Kiln", "Loom", "Mill"]


def test_an_option_may_be_named_in_two_columns_of_long_rows(write):
    lists = {"Ines": ("North Law", "South Law", "North Art"), "Joss": ("South Art", "North Art", "South Law")}

    def read(**options):
        rows = [f"{a},{k},{b.replace(' ', ',')}" for a in lists for k, b in enumerate(lists[a], 1)]
        form = write("form.csv", "\n".join(["student,rank,school,course", *rows]))
        return ms.read_market(form, default_capacity=1, **options)

    assert answered(read).left == lists
    assert read(repeats="latest").left["Ines"] == ("North", "South")


def test_most_rows_do_not_go_unasked_because_the_other_side_lists_the_names(read):
    projects = "Project,Kind,1st,2nd\n" + "".join(
        f"{b},{kind},Ines,Joss\n" for b in ("Kiln", "Loom", "Mill") for kind in "ABC"
    )
    with pytest.raises(ms.InputError, match="6 rows of 9 would be dropped"):
        read(FORM, projects)
    pasted = "Project,1st,2nd\n" + "Kiln,Ines,Joss\nLoom,Kemi,Ines\nMill,Joss,Kemi\n" * 3
    assert list(read(FORM, pasted).right) == ["Kiln", "Loom", "Mill"]


def test_columns_of_grades_do_not_become_options(write):
    def read(**options):
        form = "Name,skill,Kiln,Loom,Mill\nInes,-0.35,1,2,3\nJoss,0.79,2,3,1\n"
        return ms.read_market(write("form.csv", form), default_capacity=1, **options)

    assert answered(read).left == {"Ines": ("Kiln", "Loom", "Mill"), "Joss": ("Mill", "Kiln", "Loom")}


def test_a_french_number_tells_teams_of_one_town_apart(read):
    form = "Numéro d'équipe,Ville,Choix 1\n401,Nantes,Kiln\n407,Nantes,Loom\n420,Brest,Mill\n"
    assert len(read(form).left) == 3


def test_a_first_choice_is_said_to_be_among_those_that_accept_them(write, command):
    form = write("form.csv", "Name,1st,2nd\nInes,Kiln,Loom\nJoss,Kiln,\nKemi,Kiln,\n")
    _, out, err = command("allocate", form, write("projects.csv", "Project,1st\nKiln,Joss\nLoom,Ines\n"))
    assert "2 with their first choice among those that accept them" in out
    assert "1 with no choice that accepts them" in err


@pytest.mark.parametrize(("written", "ranking"), [("Lou Orr", ["Kemi", "Joss"]), ("Iness", ["Kemi", "Ines"])])
def test_a_supervisor_may_rank_someone_who_has_left_or_misspell_them(written, ranking, read, write):
    staff = write(
        "staff.csv", f"Supervisor,Capacity,Projects,Ranking\nLee,3,Kiln; Loom; Mill,Kemi > {written} > Joss\n"
    )
    assert list(answered(read, supervisors=staff).supervisors["Lee"]["ranking"][:2]) == ranking
