import json
import subprocess
import sys

import pytest

from matchsway.solving.engine.catalogue import METHODS


@pytest.fixture
def example(root):
    return root / "examples/projects.txt", "--capacities", root / "examples/places.csv"


def test_match_prints_what_check_accepts(command, example, write):
    code, out, _ = command("match", *example, "--json")
    assert (code, json.loads(out)["unmatched"]) == (0, ["Esme"])
    code, out, _ = command("check", *example, "--matching", write("saved.json", out))
    assert (code, out) == (0, "Stable, and the only stable matching.\n")


def test_check_says_when_another_matching_is_stable_too(command, write):
    market = write("m.txt", "a: x > y\nb: y > x\n\nx: b > a\ny: a > b\n")
    code, out, _ = command("check", market, "--matching", write("t.csv", "a,x\nb,y\n"))
    assert (code, out) == (0, "Stable, but not the only stable matching.\n")


def test_check_lists_the_blocking_pairs(command, example, root):
    code, out, _ = command("check", *example, "--matching", root / "examples/adjusted.csv", "--json")
    assert (code, json.loads(out)["blocking_pairs"]) == (1, [["Amara", "Drones"], ["Dmitri", "Drones"]])


def test_protected_agents_prices_and_budget_change_the_answer(command, example, root, write):
    def solve(*options):
        code, out, _ = command(
            "solve", *example, "--stable", root / "examples/adjusted.csv", *options, "--json"
        )
        return code, json.loads(out)["cost"]

    assert solve("--by", "swap") == (0, 2)
    assert solve("--by", "swap", "--prices", write("p.csv", "agent,price\nDrones,5\n")) == (0, 10)
    assert solve("--by", "forbid", "--prices", write("q.csv", "Amara,Drones,7\n")) == (0, 8)
    assert solve("--by", "swap", "--protect", "Esme,Farid", "right:Drones") == (1, None)
    assert solve("--by", "swap", "--budget", "1") == (1, None)


def test_long_lists_are_cut_with_a_count(command, write):
    names = [f"s{i}" for i in range(30)]
    market = write("m.json", json.dumps({"left": {a: ["x"] for a in names}, "right": {"x": names}}))
    _, out, _ = command("solve", market, "--stable", write("t.csv", "s29,x\n"), "--by", "forbid")
    assert out.count("may not be matched") == 20
    assert "and 9 more" in out


def test_names_cannot_act_on_the_terminal(command, write):
    name = "\x1b[2J[bold]a\nb"
    _, out, _ = command("match", write("m.json", json.dumps({"left": {name: ["x"]}, "right": {"x": [name]}})))
    assert r"\x1b[2J[bold]a\nb" in out


def test_methods_lists_the_table(command):
    rows = json.loads(command("methods", "--json")[1])["methods"]
    assert {row["name"] for row in rows} == set(METHODS)
    assert {row["name"] for row in rows if not row["automatic"]} == {"xp", "search-tree", "completions"}
    assert (
        "unique by swap: annealing (beside the rest; from 300 pairs), by-root (70%" in command("methods")[1]
    )
    assert "needs capacities of 1" in command("methods")[1]
    assert "rules: rules-relaxed; then rules-model\n" in command("methods")[1]


@pytest.mark.parametrize(
    ("words", "target", "message"),
    [
        (
            "--include Amra Drones --by delete",
            "",
            "--include: no left agent is named 'Amra'; did you mean 'Amara'",
        ),
        ("--include Amara --by delete", "", "takes pairs"),
        ("--stable FILE --by swap", "Amara,Coral\nBruno,Coral", "row 2, column 2: 'Coral' has capacity 1"),
        (
            "--stable FILE --by swap",
            "Dmitri,Bridges",
            "row 1, column 2: 'Dmitri' and 'Bridges' are not an acceptable",
        ),
        ("--stable FILE --by swap", "Amara,Corl", "did you mean 'Coral'"),
        ("--stable FILE --by swap --budget -1", "Amara,Coral", "budget must be a whole number, 0 or more"),
        ("--stable missing.csv --by swap", "", "missing.csv: No such file"),
        ("--unique-any --every --by swap", "", "--every goes with"),
        ("--unique-any --by add", "", "--candidates"),
        ("--unique-any --by bribe", "", "invalid choice"),
    ],
)
def test_bad_input_is_one_line_and_exit_code_2(command, example, write, words, target, message):
    path = write("target.csv", target)
    code, out, err = command("solve", *example, *(path if word == "FILE" else word for word in words.split()))
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_small_polynomial_question_loads_nothing_heavy(example, root):
    script = "import sys; from matchsway import cli; cli.run(sys.argv[1:]); print(*sys.modules)"
    words = ["solve", *example, "--stable", root / "examples/adjusted.csv", "--by", "swap"]
    done = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, text=True, check=True)
    assert "proven minimum" in done.stdout
    assert not {"numba", "ortools", "rich", "pandas"} & set(done.stdout.split())


@pytest.mark.parametrize("by", ["swap", "reorder", "forbid", "delete"])
@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_check_confirms_the_saved_answer(command, example, tmp_path, by, suffix):
    market, matching = tmp_path / "edited.json", tmp_path / f"matching.{suffix}"
    goal = ["--include", "Bruno", "Drones", "--every"]
    assert (
        command("solve", *example, *goal, "--by", by, "--write-market", market, "--write-matching", matching)[
            0
        ]
        == 0
    )
    assert command("check", market, "--matching", matching)[0] == 0
    assert json.loads(command("match", market, "--json")[1])["matching"]["Bruno"] == "Drones"


def test_check_confirms_an_answer_that_empties_a_side(command, write, tmp_path):
    market, edited, matching = (
        write("m.txt", "a: x\nb: x\n\nx: a > b\n"),
        tmp_path / "e.json",
        tmp_path / "e.csv",
    )
    saving = ["--write-market", edited, "--write-matching", matching]
    assert (
        "x leaves"
        in command("solve", market, "--stable", write("t.json", "{}"), "--by", "delete", *saving)[1]
    )
    assert command("check", edited, "--matching", matching)[0] == 0


def test_an_input_is_never_overwritten(command, write, tmp_path):
    market = write("m.txt", "a: x\n\nx: a\n")
    (tmp_path / "link.json").symlink_to(market)
    code, _, err = command(
        "solve", market, "--unique-any", "--by", "swap", "--write-market", tmp_path / "link.json"
    )
    assert (code, market.read_text()) == (2, "a: x\n\nx: a\n")
    assert "will not write" in err


def test_options_may_stand_between_the_files_and_the_names(command, example):
    code, out, _ = command("explain", *example, "Esme", "Drones", "--json")
    assert (code, json.loads(out)["holders"]) == (0, ["Carys", "Dmitri"])
