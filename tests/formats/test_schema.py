"""What detection decides is a value, and reading by it guesses nothing."""

import inspect
import io
import json

import pytest
from samples import LAYOUTS, as_csv, save_workbook, tables

import matchsway as ms
from matchsway.formats import markets
from matchsway.formats.schema.schema import OPTIONS

FORM = "Timestamp,Email,Name,1st choice,2nd choice,Note\n" + "".join(
    f"2026-03-01 10:0{i},{name.lower()}@x.example,{name},{wishes},hello\n"
    for i, (name, wishes) in enumerate([("Ida", "Kiln,Loom"), ("Bo", "Loom,Kiln"), ("Cy", "Kiln,")])
)
PLACES = "Project,Places\nKiln,1\nLoom,2\n"


def read(form=FORM, places=PLACES, **options):
    return ms.read_market(io.BytesIO(form.encode()), places and io.BytesIO(places.encode()), **options)


def asked(*files, **options):
    with pytest.raises(ms.InputError) as caught:
        read(*files, **options)
    return caught.value.questions


@pytest.fixture
def no_detection(monkeypatch):
    return lambda: monkeypatch.setattr(markets, "detect", None)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_reads_the_same_from_its_schema_and_in_another_container(
    layout, write, tmp_path, no_detection
):
    paths = [write(f"{i}.csv", as_csv(rows)) for i, rows in enumerate(tables(layout))]
    schema = json.loads(json.dumps((first := ms.read_market(*paths)).schema))
    books = [save_workbook(tmp_path / f"{i}.xlsx", {"Any": rows}) for i, rows in enumerate(tables(layout))]
    no_detection()
    for files in (paths, books):
        market = ms.read_market(*files, schema=schema)
        assert (market, market.schema) == (first, schema)


def test_it_says_what_was_decided():
    assert read().schema == {
        "schema": 1,
        "left": {
            "layout": "choices",
            "header": "1",
            "titles": True,
            "time": "Timestamp",
            "columns": {
                "Name": "name",
                "1st choice": "choice 1",
                "2nd choice": "choice 2",
                "Email": "contact",
                "Note": "unused",
            },
        },
        "right": {
            "layout": "names",
            "header": "1",
            "titles": True,
            "nouns": "project",
            "columns": {"Project": "name", "Places": "capacity"},
        },
    }


def test_the_order_of_a_schemas_keys_does_not_count():
    schema = read().schema
    schema["left"]["columns"] = dict(reversed(schema["left"]["columns"].items()))
    assert read(schema=schema) == read()
    schema["left"]["columns"] |= {"1st choice": "choice 10", "2nd choice": "choice 9"}
    assert read(schema=schema).left["Ida"] == read().left["Ida"][::-1]


def test_an_edit_is_obeyed_and_so_is_an_option_beside_it():
    schema = read().schema
    schema["left"]["columns"] = {
        "Email": "name",
        "2nd choice": "choice",
        "1st choice": "choice",
        "Name": "ignore",
        "Note": "ignore",
    }
    assert read(schema=schema).left["ida@x.example"] == ("Loom", "Kiln")
    assert read().schema != schema
    assert read(
        schema=schema, columns={"1st choice": "choice", "2nd choice": "choice"}, name_column="Name,"
    ).left["Ida"] == ("Kiln", "Loom")
    assert read(schema=schema, cancelled="Loom").capacities["Loom"] == 0


def test_newer_numbers_are_not_judged_again():
    schema = read("Name,Kiln,Loom\nIda,10,55\nBo,70,20\n").schema
    assert read("Name,Kiln,Loom\nIda,1,2\nBo,2,1\n", schema=schema).left["Ida"] == ("Loom", "Kiln")


def test_numbers_that_made_no_difference_were_not_decided():
    schema = read("Name,Kiln,Loom\nIda,1,\nBo,,1\n").schema
    (question,) = asked("Name,Kiln,Loom\nIda,1,2\nBo,2,1\n", schema=schema)
    assert question.doubt.code == "ranks-or-scores"


def test_a_newer_export_may_have_titles_other_rows_and_another_order_of_columns():
    newer = "Spring round\nName,2nd choice,1st choice,Timestamp\nDi,Kiln,Loom,2026-03-02 09:00\n"
    assert dict(read(newer, schema=read().schema).left) == {"Di": ("Loom", "Kiln")}


@pytest.mark.parametrize(("role", "wishes"), [("ignore", ("Kiln",)), ("choice", ("Kiln", "Loom"))])
def test_only_what_is_new_is_asked_about(role, wishes):
    header, *rows = FORM.splitlines()
    newer, schema = "\n".join([f"{header},Extra", *rows[:2], f"{rows[2]},Loom"]), read().schema
    (question,) = asked(newer, schema=schema)
    assert (question.doubt.code, question.doubt.values) == ("new-column", {"header": "Extra"})
    (answer,) = (x for x in question.answers if x.options == {"columns": {"Extra": role}})
    market = read(newer, schema=schema, **answer.options)
    assert (market.left["Cy"], market.schema["left"]["columns"]["Extra"].split()[0]) == (wishes, role)


def test_a_column_that_was_empty_is_asked_about_once_it_is_not():
    schema = read(FORM.replace("hello", "")).schema
    assert [x.doubt.values for x in asked(schema=schema)] == [{"header": "Note"}]


def test_with_no_second_file_a_new_column_is_no_option_unasked():
    schema = read("Name,Kiln,Loom\nIda,1,2\nBo,2,1\n", None, default_capacity=1).schema
    (question,) = asked("Name,Kiln,Loom,Year\nIda,1,2,7\nBo,2,1,8\n", None, schema=schema)
    assert question.doubt.values == {"header": "Year"}


def test_a_longer_list_runs_on_where_there_is_no_header():
    schema = read("Ida,Kiln\nBo,Loom\nCy,Kiln\n").schema
    assert read("Ida,Kiln,Loom\nBo,Loom\n", schema=schema).left["Ida"] == ("Kiln", "Loom")


def test_a_column_that_counted_cannot_go_in_silence():
    schema = read().schema
    (question,) = asked(places="Project\nKiln\nLoom\n", schema=schema)
    assert question.doubt.values == {"keys": ["Places"], "role": "capacity"}
    assert (
        read(places="Project\nKiln\nLoom\n", schema=schema, **question.answers[0].options).capacities["Loom"]
        == 1
    )
    with pytest.raises(ms.InputError, match="reads 'Name' as the name, but this has no such column"):
        read(FORM.replace("Name", "Who"), schema=schema)


def test_a_rule_that_is_not_applied_is_told_of_each_time():
    first = read(places="Project,Places,Minimum,From year\nKiln,2,2,9\nLoom,2,1,7\n")
    again = read(places="Project,Places,Minimum,From year\nKiln,2,2,9\nLoom,2,1,7\n", schema=first.schema)
    assert again.notices == first.notices
    assert {"rule-not-applied", "rule-not-asked-for"} <= {notice.code for notice in again.notices}


def test_a_skipped_row_is_known_by_its_text():
    schema = read(skip_rows="3,").schema
    header, ida, bo, cy = FORM.splitlines()
    assert list(read("\n".join([header, ida, cy, bo]), schema=schema).left) == ["Ida", "Cy"]
    market = read("\n".join([header, ida, cy]), schema=schema)
    assert (list(market.left), market.notices[0].code) == (["Ida", "Cy"], "skipped-row-absent")


def test_of_two_equal_rows_only_the_one_meant_is_skipped():
    form = "Name,1st choice\nIda,Kiln\nBo,Kiln\nIda,Kiln\n"
    assert list(read(form, schema=read(form, skip_rows="2,").schema).left) == ["Bo", "Ida"]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        ({"schema": 2}, "needs a newer matchsway"),
        ({"lefft": {}}, "unknown key 'lefft'; did you mean 'left'"),
        ({"left": []}, "'left' must be an object"),
        ({"left": {"titles": "yes"}}, "'titles' cannot be 'yes'"),
        ({"left": {"numbers": "both"}}, "takes one of ranks and scores"),
        ({"left": {"layout": "choices", "columns": {"Name": "nme"}}}, "did you mean 'name'"),
        ({"left": {"layout": "choices", "header": 1, "columns": {"Name": "name"}}}, "'1st choice' is new"),
        ({"left": {"layout": "glasgow"}}, "not laid out as the schema says"),
        ({"left": {}}, "gives no layout"),
        ({"default_capacity": -1}, "default-capacity"),
    ],
)
def test_a_faulty_schema_is_refused_with_its_fault(edit, words):
    with pytest.raises(ms.InputError, match=words):
        read(schema=read().schema | edit)


def test_the_command_line_writes_it_and_reads_by_it(command, write, tmp_path):
    files, path = [write("form.csv", FORM), write("places.csv", PLACES)], tmp_path / "schema.json"
    assert command("inspect", *files, "--columns", "Timestamp=high-first", "--write-schema", path)[0] == 0
    assert json.loads(command("match", *files, "--schema", path, "--json")[1])["matching"]["Cy"] == "Kiln"
    assert command("inspect", *files, "--write-schema", files[0])[0] == 2


def test_each_option_is_a_keyword_and_a_flag(command, capsys):
    assert set(OPTIONS) < set(inspect.signature(ms.read_market).parameters)
    with pytest.raises(SystemExit):
        command("inspect", "--help")
    assert {option.flag for option in OPTIONS.values()} < set(capsys.readouterr().out.split())
    with pytest.raises(TypeError, match="colums"):
        read(colums={})
