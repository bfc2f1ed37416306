"""Sweeps of one's own generators, markets, goals and actions, and asking their rows again."""

import json
import subprocess
import sys
import threading
from functools import partial

import pytest

import matchsway as ms
from matchsway import checker, research
from matchsway.research import ask_again, named, read_rows, run_experiment, sweep


def lopsided(size, seed):
    return research.uniform(size, right=size - 1, seed=seed)


def last_choice(market):
    return ms.Include([(0, market.left[0][-1])])


def dear_right(market):
    return [ms.Swap(prices={("right", b): 2 for b in market.right}), ms.Delete(price=3)]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "rows.jsonl"


def test_a_row_has_the_cost_of_ones_own_question_and_gives_it_back(path):
    runs = sweep([lopsided], [5, 6], [last_choice], [dear_right, "swap, delete:3"], range(2))
    rows = run_experiment(runs, path)
    assert rows == read_rows(path)
    assert {(row["generator"], row["goal"]) for row in rows} == {("lopsided", "last_choice")}
    for row in read_rows(path):
        market = lopsided(row["size"], row["seed"])
        action = {"dear_right": dear_right(market), "swap,delete:3": [ms.Swap(), ms.Delete(price=3)]}
        assert ask_again(row, runs) == (market, last_choice(market), action[row["action"]])
        assert row["cost"] == ms.solve(market, last_choice(market), action[row["action"]]).cost
    assert any(row["cost"] for row in rows)
    with pytest.raises(ms.InputError, match="'lopsided' is your own, so pass the runs"):
        ask_again(rows[0])


def test_a_row_of_built_in_things_needs_nothing_else(path, root):
    runs = sweep(["mallows:length=4,ties=0.3"], [6], ["include", "stable"], ["add:2,tiebreak:0"], range(2))
    rows = [*run_experiment(runs, path), *read_rows(root / "tests/stored/rows-1.jsonl")]
    for row in [*rows, read_rows(path).to_frame().iloc[1]]:
        assert ms.solve(*ask_again(row)).status == row["status"]
    assert [ms.solve(*ask_again(row)).cost for row in rows] == [row["cost"] for row in rows]


def test_stored_rows_keep_their_fingerprints(root):
    rows = read_rows(root / "tests/stored/rows-1-fingerprints.jsonl")
    assert [ask_again(row).fingerprint for row in rows] == [row["fingerprint"] for row in rows] != []


def test_what_is_built_in_has_one_name_however_it_is_given():
    generators = [research.master_list, partial(research.mallows, phi=0.5)]
    given = sweep(generators, [5], ["placed"], [ms.Swap(), [ms.Swap(), ms.Delete(price=3)]], [0])
    assert given == sweep(["master-list", "mallows:phi=0.5"], [5], ["placed"], ["swap", "swap,delete:3"], [0])


def test_a_function_gets_the_seed_if_it_has_a_place_for_it(path):
    generators = [named("a", lambda n, s=0: lopsided(n, s)), named("b", lambda n, *, seed: lopsided(n, seed))]
    goal = lambda market, seed: [ms.Placed([seed]), ms.Exclude([(0, 0)])]  # noqa: E731
    runs = sweep(generators, [4], [goal], [ms.Swap(protect=[("left", 0)])], [1, 2])
    for row in run_experiment(runs, path):
        market, several, _ = ask_again(row, runs)
        assert (market, several.goals[1]) == (lopsided(4, row["seed"]), ms.Placed([row["seed"]]))
        assert (row["goal"], row["action"], row["status"]) == ("lambda", "Swap", "optimal")


def test_saved_markets_have_their_own_size(path, command, tmp_path, caplog):
    ms.write_market(file := tmp_path / "town.json", research.uniform(7))
    runs = sweep([file, research.uniform(4), "uniform"], [5, 6], ["include"], ["swap"], [0])
    assert [run.size for run in runs] == [7, 4, 5, 6]
    rows = run_experiment(runs, path)
    assert ask_again(rows[0]).market == ms.read_market(file)
    assert ask_again(rows[1], runs).market == research.uniform(4)
    words = ["--markets", file, "--goals", "include", "--actions", "swap", "swap,delete:3", "--seeds", 1]
    assert command("experiment", *words, "-o", path)[0] == 0
    assert [row["action"] for row in read_rows(path)[len(rows) :]] == ["swap,delete:3"]
    file.write_text('{"left": {"a": ["x", "y"]}, "right": {"x": ["a"], "y": []}}')
    sweep([str(file)], [], ["include"], ["swap"], [0])
    assert "town.json: " in caplog.text  # what was dropped


def test_a_file_that_needs_options_points_to_convert(root):
    with pytest.raises(ms.InputError, match="first save the market with matchsway convert"):
        sweep([root / "examples/students.csv"], [], ["include"], ["swap"], [0])


def test_it_resumes_unless_the_function_has_changed(path):
    def runs(make, seeds):
        return sweep([named("mine", make)], [5], [last_choice], ["swap"], range(seeds))

    before = run_experiment(runs(lopsided, 2), path)
    assert run_experiment(runs(lopsided, 3), path)[:2] == before
    with pytest.raises(ms.InputError, match=r"cannot resume .* on mine, size 5, seed 2 now gives another"):
        run_experiment(runs(research.uniform, 4), path)
    assert len(read_rows(path)) == 3


def test_the_order_of_a_set_of_agents_is_no_change():
    def fingerprint(agents):
        agents = [("left", a) for a in agents]
        return research.Instance(research.uniform(3), ms.Unique(), [ms.Swap(protect=agents)]).fingerprint

    assert fingerprint([0, 1]) == fingerprint([1, 0]) != fingerprint([0, 2])


@pytest.mark.parametrize(
    ("goal", "message"),
    [(lambda market: 1 / 0, "'mine' raised ZeroDivisionError"), (lambda market: None, "expected a goal")],
)
def test_a_faulty_function_leaves_no_rows_in_the_way(goal, message, path):
    with pytest.raises(ms.InputError, match=f"2 runs could not be made.*{message}"):
        run_experiment(sweep(["uniform"], [5], [named("mine", goal)], ["swap"], range(2)), path)
    mended = run_experiment(sweep(["uniform"], [5], [named("mine", last_choice)], ["swap"], range(2)), path)
    assert [row["status"] for row in mended] == ["optimal"] * 2


def test_a_market_with_no_such_question_is_a_failed_row(path):
    def unplaced(market):
        raise ms.InputError("everyone is placed")

    runs = sweep(["uniform"], [5], [unplaced], ["swap"], [0])
    (row,) = run_experiment(runs, path)
    assert (row["status"], row["error"]) == ("failed", "InputError: everyone is placed")
    assert run_experiment(runs, path) == [row]
    with pytest.raises(ms.InputError, match="cannot resume"):  # or it would stay failed once it is mended
        run_experiment(sweep(["uniform"], [5], [named("unplaced", last_choice)], ["swap"], [0]), path)


def test_a_run_whose_search_failed_is_no_change(path):
    runs = sweep([lopsided], [5], ["include"], ["swap"], [0], method="min-cut")
    assert run_experiment(runs, path) == run_experiment(runs, path) == read_rows(path)
    assert "does not apply" in read_rows(path)[0]["error"]


def test_joined_sweeps_cannot_give_one_name_to_two_things(path):
    goals = [lambda market: ms.Placed(), lambda market: ms.Unique()]
    first, second = (sweep(["uniform"], [5], [goal], ["swap"], [0]) for goal in goals)
    with pytest.raises(ms.InputError, match="a second goal has the name"):
        run_experiment(first + second, path)


@pytest.mark.parametrize(
    ("field", "given", "message"),
    [
        ("generators", [7], "must be a name, a function"),
        ("generators", "uniform", "must be a list"),
        ("generators", [lambda size: None], "must take the size and the seed"),
        ("generators", [named("uniform", lopsided)], "name of a built-in generator"),
        ("goals", [lambda market: None, lambda market: None], "a second goal has the name 'lambda'"),
        ("goals", [ms.Include], "Include is a class"),
        ("actions", ["swap,swap"], "given twice"),
        ("actions", ["swap:0"], "price of swap"),
        ("actions", ["swop"], "invalid choice 'swop'"),
    ],
)
def test_a_slip_is_refused_before_any_run(field, given, message):
    usual = {"generators": ["uniform"], "goals": ["include"], "actions": ["swap"]}
    with pytest.raises(ms.InputError, match=message):
        sweep(**usual | {field: given}, sizes=[4], seeds=[0])


def test_edits_and_certificates_are_kept(path, caplog):
    run_experiment(sweep(["uniform"], [6], [last_choice], ["swap"], [0]), path)
    runs = sweep(["uniform"], [6], [last_choice], ["swap", "seats"], [0, 1])
    rows = run_experiment(runs, path, keep_edits=True, keep_certificates=True)
    row = rows[1]
    assert (row, row["cost"] > 0) == (read_rows(path)[1], True)
    assert (
        sum(x.cost for x in ms.read_result(row["result"], ask_again(row, runs).market).edits) == row["cost"]
    )
    proof = json.loads((path.parent / row["certificate"]).read_text())
    assert checker.check(proof)[1] == row["certified"] == row["cost"]
    assert "1 row was made earlier without edits" in caplog.text
    assert "2 runs ask a question for which there is no certificate" in caplog.text


def test_what_cannot_travel_says_so(path):
    lock = threading.Lock()
    runs = sweep([lambda size, seed: lock and lopsided(size, seed)], [4], ["include"], ["swap"], [0])
    with pytest.raises(ms.InputError, match="'lambda' cannot be sent to a worker"):
        run_experiment(runs, path, jobs=2)


SCRIPT = """
import sys
import matchsway as ms
from matchsway.research import run_experiment, sweep
from mine import lopsided

goal = lambda market: ms.Include([(0, market.left[0][-1])])
runs = sweep([lopsided, lopsided(5, 9)], [6], [goal], ["swap,delete:3"], range(2))
for i, options in enumerate([{"jobs": 2}, {"cluster": sys.argv[1]}]):
    print([row["cost"] for row in run_experiment(runs, f"{i}.jsonl", keep_certificates=True, **options)])
"""


def test_workers_need_neither_the_script_nor_its_modules(write, tmp_path):
    from distributed import LocalCluster

    module = (
        "from matchsway.research import uniform\ndef lopsided(n, s): return uniform(n, right=n - 1, seed=s)"
    )
    write("mine.py", module)
    with LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        words = [sys.executable, write("study.py", SCRIPT), cluster.scheduler_address]
        ran = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    markets = [lopsided(6, 0), lopsided(6, 1), lopsided(5, 9), lopsided(5, 9)]
    costs = [
        ms.solve(market, last_choice(market), [ms.Swap(), ms.Delete(price=3)]).cost for market in markets
    ]
    assert (ran.stdout, ran.stderr) == (f"{costs}\n" * 2, "")
    assert len(list(tmp_path.glob("1.jsonl.certificates/*.json"))) == 4
