"""Revising from a results file that has been edited, against files that have changed."""

import csv

import openpyxl
import pytest

import matchsway as ms

FORM = """Name,Email,1st choice,2nd choice
Ana Roy,ana@u.org,Glacier photography,Bees
Bo Lin,bo@u.org,Glacier photography,Tides
Cy Fox,cy@u.org,Bees,Glacier photography
"""
PROJECTS = "Project,Places\nGlacier photography,2\nBees,1\nTides,1\n"
HAL = "Hal Orr,hal@u.org,Glacier photography,\n"
PUBLISHED = {"Ana Roy": "Glacier photography", "Bo Lin": "Glacier photography", "Cy Fox": "Bees"}


@pytest.fixture
def results(write, tmp_path):
    def results(ending="csv", **options):
        market = ms.read_market(write("form.csv", FORM), write("projects.csv", PROJECTS), **options)
        ms.write_results(path := tmp_path / f"results.{ending}", PUBLISHED, market)
        return path

    return results


@pytest.fixture
def revise(write):
    def revise(published, form=FORM, projects=PROJECTS, reading=None, **options):
        market = ms.read_market(write("form.csv", form), write("projects.csv", projects), **reading or {})
        return ms.revise(market, ms.read_published(published, market), **options)

    return revise


def edited(path, edit):
    rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
    edit(rows)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def with_cell(path, row, header, text):
    return edited(path, lambda rows: rows[row].__setitem__(rows[0].index(header), text))


def first_answer(attempt):
    with pytest.raises(ms.InputError) as caught:
        attempt()
    return caught.value.questions[0].answers[0].options


def test_a_slip_in_one_cell_closes_no_project(results, revise):
    published = with_cell(results(), 2, "Allocation", "Glacier photograpy")
    answer = first_answer(lambda: revise(published, FORM + HAL))
    assert revise(published, FORM + HAL, **answer).matching == PUBLISHED


def test_projects_of_a_series_are_not_slips_for_each_other():
    market = ms.Market({"Ana": ["Project A"], "Bo": ["Project A"]}, {"Project A": ["Ana", "Bo"]})
    found = ms.revise(market, {"Ana": "Project A", "Bo": "Project B"})
    assert found.differences.closed == ["Project B"]
    assert "taken to have closed: 'Project B'" in found.differences.notices[0]


@pytest.mark.parametrize("title", ["Ice from above", "Glacier photography and film"])
def test_a_new_title_is_a_question(results, revise, title):
    published = results()
    today = [text.replace("Glacier photography", title) for text in (FORM + HAL, PROJECTS)]
    answer = first_answer(lambda: revise(published, *today))
    assert answer == {"renamed": {"Glacier photography": title}}
    assert not revise(published, *today, **answer).changes


def test_an_address_shows_that_a_name_is_respelt(results, revise):
    found = revise(results(), FORM.replace("Bo Lin", "B. Lin") + HAL)
    assert (found.matching["B. Lin"], found.differences.withdrawn) == ("Glacier photography", [])


def test_an_address_with_an_unlike_name_is_a_question(results, revise):
    published = results()
    assert first_answer(lambda: revise(published, FORM.replace("Bo Lin", "Zoe Ash"))) == {
        "renamed": {"Bo Lin": "Zoe Ash"}
    }


def test_a_name_with_another_address_has_a_notice(results, revise):
    (notice,) = revise(results(), FORM.replace("ana@", "other@")).differences.notices
    assert notice.endswith("taken to be who they were: 'Ana Roy'")


def test_withdrawn_is_no_project(results, revise):
    published = with_cell(results(), 3, "Allocation", "Withdrawn")
    with pytest.raises(ms.InputError, match="'Cy Fox' is marked 'Withdrawn', but is still in today's files"):
        revise(published)
    differences = revise(published, FORM.partition("Cy Fox")[0]).differences
    assert (differences.withdrawn, differences.closed) == (["Cy Fox"], [])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"gone": ["Ana Roy"]}, "still in today's files"),
        ({"gone": "Bees"}, "give it no places"),
        ({"renamed": ["Ana Roy"]}, "renamed must map"),
    ],
)
def test_an_answer_that_can_have_no_effect_is_refused(results, revise, options, words):
    with pytest.raises(ms.InputError, match=words):
        revise(results(), **options)


@pytest.mark.parametrize(
    ("row", "header", "words"),
    [
        (0, "Allocation", "no header 'Allocation'"),
        (0, "Listed as", "no header 'Listed as'"),
        (1, "Listed as", "no name under"),
    ],
)
def test_no_other_column_stands_in_for_a_lost_one(results, revise, row, header, words):
    with pytest.raises(ms.InputError, match=words):
        revise(with_cell(results(), row, header, ""))


def test_a_title_above_the_results_is_skipped(results, revise):
    assert not revise(edited(results(), lambda rows: rows.insert(0, ["Final list"]))).changes


def test_a_sheet_of_ones_own_is_read_by_its_column_of_allocations(write, revise):
    published = write(
        "own.csv", "Name,Project,Allocation\nBo Lin,Glacier photography,Tides\nCy Fox,Bees,Bees\n"
    )
    assert revise(published).differences.places == {"Bo Lin": "Tides", "Cy Fox": "Bees"}


def test_an_edit_to_the_sheet_by_place_has_a_notice(results, command, tmp_path):
    book = openpyxl.load_workbook(path := results("xlsx"))
    words = "revise", tmp_path / "form.csv", tmp_path / "projects.csv", "--published", path
    assert "By place" not in command(*words)[2]
    book["By place"]["A2"] = "Tides"
    book.save(path)
    assert "gives 'Ana Roy' another place" in command(*words)[2]


@pytest.mark.parametrize(
    ("reading", "noticed"),
    [({}, True), ({"ties": "tickets", "seed": 8}, True), ({"ties": "tickets", "seed": 7}, False)],
)
def test_tickets_that_are_no_longer_used_have_a_notice(results, revise, reading, noticed):
    found = revise(results(ties="tickets", seed=7), reading=reading)
    assert any("tickets that are not in use" in notice for notice in found.differences.notices) == noticed


@pytest.mark.parametrize(
    "projects", ["Project,Places\nBees,1\nTides,1\n", "Project,1st,2nd\nBees,Cy Fox,Ana Roy\nTides,Bo Lin,\n"]
)
def test_a_deleted_project_stays_among_the_choices_as_cancelled(results, revise, projects):
    published = results()
    with pytest.raises(ms.InputError) as caught:
        revise(published, projects=projects)
    found = revise(published, projects=projects, reading=caught.value.questions[0].answers[-1].options)
    assert found.matching == {"Bo Lin": "Tides", "Cy Fox": "Bees"}
    assert found.explain("Bo Lin").sentences == (
        "You have Tides, your 2nd choice. You had been given Glacier photography, but it was then closed.",
    )


def test_only_a_known_name_can_be_cancelled(results, revise):
    assert revise(results(), reading={"cancelled": "bees"}).differences.closed == ["Bees"]
    with pytest.raises(ms.InputError, match="--cancelled: no project is named 'Bess'"):
        revise(results(), reading={"cancelled": "Bess"})


def test_the_reason_says_what_decided_a_freed_place():
    names = ["Bo", "Cy", "Di"]
    lists = {a: ["x", "y"] for a in names} | {"Ed": ["y"]}
    market = ms.read_market(lists, capacities={"x": 1, "y": 1}, ties="tickets")
    found = ms.revise(market, {"Ana": "x", "Ed": "y"})
    _, about_x, about_y, waiting = found.explain(max(names, key=lambda a: ms.ticket(0, a))).sentences
    assert about_x.endswith("1 place there was given out later, to someone ahead of you on its waiting list.")
    assert about_y.endswith("Places had already been promised to others.")
    assert waiting == "On the waiting lists, you are 2nd for x and y."
    assert not found.chance
    by_order = ms.revise(ms.read_market(lists, capacities={"x": 1, "y": 1}), {"Ana": "x", "Ed": "y"})
    assert "order of the rows" in by_order.sentences[-1]


def test_a_supervisor_with_a_lower_limit_is_a_difference():
    lists, rankings = {"Ana": ["x"], "Bo": ["y"]}, {"x": ["Ana"], "y": ["Bo"]}
    market = ms.Market(lists, rankings, supervisors={"Lee": {"offers": ["x", "y"], "capacity": 1}})
    found = ms.revise(market, {"Ana": "x", "Bo": "y"})
    assert found.differences.sentences == ["Lee takes at most 1, and had been given 2."]


def test_the_workbook_names_everyone_who_has_left(tmp_path):
    market = ms.Market({"Ana": ["x"]}, {"x": ["Ana"]})
    ms.write_results(tmp_path / "r.xlsx", ms.revise(market, {"Ana": "x"} | {f"s{i}": "" for i in range(30)}))
    rows = list(openpyxl.load_workbook(tmp_path / "r.xlsx")["What differs"].values)
    assert rows[1:] == [(f"s{i}", "has left") for i in range(30)]


def test_other_commands_say_what_they_leave_aside(results, revise, command, write, tmp_path):
    ms.write_results(tmp_path / "revised.csv", revise(results()))
    files = tmp_path / "form.csv", tmp_path / "projects.csv"
    assert "promises do not count here" in command("audit", *files, "--matching", tmp_path / "revised.csv")[2]
    held = write("keep.csv", "Ana Roy,Bees\nBo Lin,\n")
    assert "are held, so 'Bo Lin' may still get one" in command("allocate", *files, "--keep", held)[2]


NUMBERED = "Name,Email,Student number,1st choice\nAna Roy,ana@u.org,101,Bees\nBo Lin,bo@u.org,102,Tides\n"


def test_a_namesake_does_not_inherit_a_published_place(write, revise, tmp_path):
    market = ms.read_market(write("form.csv", NUMBERED), write("projects.csv", PROJECTS))
    ms.write_results(path := tmp_path / "results.csv", ms.allocate(market))
    later = NUMBERED.replace("bo@u.org,102", "lin@u.org,377")
    with pytest.raises(ms.InputError, match="'Bo Lin' has none of the addresses and numbers") as caught:
        revise(path, later)
    same, another = (revise(path, later, **answer.options) for answer in caught.value.questions[0].answers)
    assert (same.to_tell, same.differences.withdrawn) == ([], [])
    assert (another.to_tell, another.differences.withdrawn) == (["Bo Lin"], ["Bo Lin (earlier)"])
    assert revise(path, NUMBERED.replace("bo@u.org", "lin@u.org")).to_tell == []


def test_a_place_typed_in_another_case_is_that_place(results, revise):
    found = revise(with_cell(results(), 1, "Allocation", "glacier Photography"))
    assert (found.matching, found.changes) == (PUBLISHED, ())


def test_a_place_given_by_hand_off_the_list_says_how_to_keep_it(results, revise):
    found = revise(with_cell(results(), 3, "Allocation", "Tides"))
    assert "to keep that of 'Cy Fox', add it to their choices" in found.differences.notices[-1]


CLASSES = [
    "Lena,8a,Bees,Tides",
    "Bo,8a,Glacier photography,",
    "Lena,7b,Tides,Bees",
    "Lena,6c,Glacier photography,Bees",
]


@pytest.mark.parametrize("leaving", range(4))
@pytest.mark.parametrize(
    "reading", [{"repeats": "apart"}, {"name_column": "none,", "columns": {"Name": "ignore"}}]
)
def test_a_name_that_comes_from_the_row_does_not_pass_a_place_on(reading, leaving, write, revise, tmp_path):
    def form(rows):
        return "\n".join(["Name,Class,1st choice,2nd choice", *rows])

    market = ms.read_market(write("form.csv", form(CLASSES)), write("projects.csv", PROJECTS), **reading)
    ms.write_results(path := tmp_path / "results.csv", ms.allocate(market))
    staying = CLASSES[:leaving] + CLASSES[leaving + 1 :]
    found = revise(path, form(staying), reading=reading)
    assert [found.matching[a] for a in found.market.left] == [row.split(",")[2] for row in staying]
    assert (found.to_tell, len(found.differences.withdrawn)) == ([], 1)


def test_numbered_namesakes_are_followed_through_an_edit_or_else_warned_of(write, revise, tmp_path):
    header, reading = "Name,Class,1st choice,2nd choice\n", {"repeats": "apart"}
    market = ms.read_market(
        write("form.csv", header + "\n".join(CLASSES[:3])), write("projects.csv", PROJECTS), **reading
    )
    ms.write_results(path := tmp_path / "results.csv", ms.allocate(market))
    later = header + "Bo,8a,Glacier photography,\nLena,7b,Tides,\n"
    assert revise(path, later, reading=reading).differences.places["Lena"] == "Tides"
    plain = revise(write("plain.csv", "Lena,Bees\nLena (2),Tides\n"), later, reading=reading)
    said = (
        "missing today: 'Lena (2)'; but namesakes are numbered in the order of the rows, "
        "so the one who has left may be a namesake"
    )
    assert said in " ".join(plain.differences.notices)


def test_a_cancellation_that_is_not_repeated_is_pointed_out(write, revise, tmp_path):
    market = ms.read_market(write("form.csv", FORM), write("projects.csv", PROJECTS), cancelled=["Tides"])
    ms.write_results(path := tmp_path / "results.xlsx", ms.allocate(market.with_capacities({"Bees": 2})))
    (notice,) = revise(path).differences.notices
    assert notice.endswith("not now: Tides was cancelled; Bees had 2 places")
    assert "cancelled" not in revise(path, reading={"cancelled": ["Tides"]}).differences.notices[0]


@pytest.mark.parametrize("minimums", [None, {"x": 2}])
def test_explain_takes_no_allocation_of_its_own_for_a_revision(minimums):
    market = ms.Market({"Ana": ["x"], "Bo": ["x"]}, {"x": ["Ana", "Bo"]}, {"x": 2}, minimums=minimums)
    with pytest.raises(ms.InputError, match="needs the matching that revises"):
        ms.explain(market, "Bo", published={"Ana": "x"})
