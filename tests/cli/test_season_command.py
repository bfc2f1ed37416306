"""`matchsway season` takes the steps of `Season`, on a file that the workbench shares."""

import inspect
import json

import pytest
from seasons import FORM, PLAIN, chosen
from served import serving

import matchsway as ms
from matchsway.cli.season import STEPS


@pytest.fixture
def season(command, write, tmp_path):
    def run(*words):
        return command("season", run.path, *words)

    run.path = tmp_path / "season.json"
    assert run("start", write("form.csv", FORM), write("projects.csv", PLAIN), "--seed", 1)[0] == 0
    assert run("choose", "lottery")[0] == 0
    return run


def test_each_step_is_the_method_with_its_name(season, write, tmp_path):
    ms.write_results(results := tmp_path / "results.csv", chosen(method="ranks"))
    newer = write("form.csv", FORM + "Hal Orr,hal@x.example,Coral,\n")
    (class_list := season.path.with_name("list.csv")).write_text("Name\nUma Gale\n")
    steps = [
        ("choose first --effort 1", ["first"], {}),
        ("break_ties tickets --seed 2", ["tickets"], {"seed": 2}),
        ("keep-copy A", ["A"], {}),
        ("move ann@x.example --no-place", ["Ann Lee", None], {}),
        ("release ann@x.example", ["Ann Lee"], {}),
        ("move eve@x.example Bridges", ["Eve Po", "Bridges"], {}),
        ("make_room Bridges", ["Bridges"], {}),
        ("pin fay@x.example Engines", ["Fay Oz", "Engines"], {}),
        ("set_capacities Coral=1 Drones=1", [{"Coral": 1, "Drones": 1}], {}),
        ("set_minimums Engines=1", [{"Engines": 1}], {}),
        ("set_limits --capacities Engines=3 --minimums Engines=0", [{"Engines": 3}, {"Engines": 0}], {}),
        ("add_places 1", [1], {}),
        ("restore A", ["A"], {}),
        ("delete_copy A", ["A"], {}),
        ("tie_break_for gus@x.example Bridges", ["Gus Ito", "Bridges"], {}),
        ("places_for cat@x.example Bridges", ["Cat Fox", "Bridges"], {}),
        ("add_rules apart gus@x.example eve@x.example", [], {"apart": [["Gus Ito", "Eve Po"]]}),
        ("limit_each Email --most 1", ["Email"], {"most": 1}),
        ("admit_only Coral Email gus@x.example", ["Coral", "Email", "gus@x.example"], {}),
        ("drop_rule 3", [3], {}),
        (f"add_class_list {class_list}", [class_list], {}),
        ("fill --left-over", [], {"left_over": True}),
        ("stop_filling", [], {}),
        ("publish", [], {}),
        ("withdraw dan@x.example bob@x.example", ["Dan Wu", "Bob Ray"], {}),
        ("take_back dan@x.example", ["Dan Wu"], {}),
        (
            "add Zed Coral Drones --details Email=z=1@x.example",
            ["Zed", ["Coral", "Drones"]],
            {"details": {"Email": "z=1@x.example"}},
        ),
        ("cancel Drones", ["Drones"], {}),
        ("place_everyone", [], {}),
        ("tell", [], {}),
        (f"update {newer}", [newer], {}),
        (f"adopt {results}", [results], {}),
    ]
    for line, arguments, options in steps:
        name, content = line.split()[0].replace("-", "_"), season.path.read_bytes()
        step = getattr(ms.Season.open(season.path), name)(*arguments, reason="why", **options)
        expected = json.loads(json.dumps(step.to_dict()))
        assert json.loads(season("--json", *line.split(), "--reason", "why", "--dry-run")[1]) == expected | {
            "saved": False
        }
        assert season.path.read_bytes() == content
        code, out, _ = season(*line.split(), "--reason", "why")
        saved = ms.Season.open(season.path)
        assert (code, out.startswith(step.title), step.has_effect) == (0, True, True), line
        assert (saved.matching, saved.log[-1][1:]) == (step.season.matching, step.season.log[-1][1:])
    assert "Keeping people apart costs" in season("rule_costs")[1]
    methods = inspect.getmembers(ms.Season, inspect.isfunction)
    previews = {name for name, x in methods if x.__annotations__.get("return") == "Step" and name[0] != "_"}
    assert (
        {line.split()[0].replace("-", "_") for line, *_ in steps}
        | {"rule_costs", "reopen"}  # the second needs periods
        == set(STEPS)
        == previews - {"undo", "take_in"}
    )


def test_what_changes_nothing(season, tmp_path):
    content = season.path.read_bytes()
    assert json.loads(season("status", "--json")[1])["matching"] == chosen().matching
    assert "Chose “Lottery”, with draw number 1" in season("status")[1]
    assert json.loads(season("compare", "--json")[1])["methods"]["ranks"]["placed"] == 6
    assert season("explain", "gus ito")[1].startswith(f"To Gus Ito:\n{chosen().explain('Gus Ito').verdict}")
    assert "marked as a draft" in season("results", tmp_path / "r.xlsx")[2]
    assert season("report", tmp_path / "r.html", "--time-limit", 2)[0] == 0
    assert "The method is “Lottery”" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert season.path.read_bytes() == content


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["start", "form.csv"], "holds a season already"),
        (["pin", "Ann Lee"], "either a PLACE or --no-place"),
        (["set_capacities", "Coral"], "NAME=N"),
        (["set_capacities", "Coral=many"], "many"),
        (["--dry-run", "status"], "changes nothing"),
        (["report", "season.json"], "also uses that file"),
        (["update", "late.csv"], "--further-rows"),
        (["shuffle"], "invalid choice"),
    ],
)
def test_bad_input_leaves_the_file_as_it_was(season, words, message, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("late.csv", f"{FORM.splitlines()[0]}\nHal Orr,hal@x.example,Engines,\n")
    content = season.path.read_bytes()
    code, out, err = season(*words)
    assert (code, out, message in err, season.path.read_bytes()) == (2, "", True, content), err
    if message == "--further-rows":
        assert json.loads(season(*words, message, "--json")[1])["matching"]["Hal Orr"] == "Engines"


def test_a_season_goes_back_and_forth_between_a_script_and_the_browser(season):
    with serving("--work", season.path) as server:
        stale = server.revision()
        season("pin", "Ann Lee", "Engines", "--reason", "from a script")
        assert "out of date" in server.do("move", left=1, revision=stale)
        assert (server.allocation()["Ann Lee"], "from a script" in server.text("download")) == (
            "Engines",
            True,
        )
        server.do("publish")
        server.upload(
            {
                "form.csv": FORM.replace(
                    "Cat Fox,cat@x.example,Bridges", "Cat Fox,cat@x.example,Kites"
                ).encode()
            },
            adding="yes",
        )
        ms.Season.open(season.path).withdraw("Dan Wu").season.save(season.path)
        assert ("Dan Wu" in server.allocation(), "'Kites'" in server.text("files")) == (False, True)
    assert "await an answer in the workbench: form.csv" in season("status")[1]
    assert [entry.title for entry in ms.Season.open(season.path).log][2:] == [
        "Pinned Ann Lee to Engines",
        "Published the results",
        "Withdrew Dan Wu",
    ]


def test_a_season_from_python_has_every_page(tmp_path):
    chosen().save(tmp_path / "season.json")
    with serving("--work", tmp_path / "season.json") as server:
        assert "7 people, and 4 projects" in server.text("files")
        page = server.upload(
            {"form.csv": FORM.replace("Ann", "Anna").encode(), "projects.csv": PLAIN.encode()}, adding="yes"
        )
        assert "Ann Lee is now Anna Lee" in page
