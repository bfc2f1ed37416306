"""A list of goals. The tests of the methods compare its answers with exhaustive search."""

import json

import pytest
from cases import as_on_a_large_market, assert_method_is_sound, random_case, randoms
from hypothesis import given

import matchsway as ms
from matchsway.questions.actions import ACTIONS
from matchsway.research import uniform

# The two stable matchings are a with x and b with y, and the reverse.
CROSSED = ms.Market({"a": ["x", "y"], "b": ["y", "x"]}, {"x": ["b", "a"], "y": ["a", "b"]})
FILES = ["examples/students.csv", "examples/supervisors.csv"]


def test_one_matching_must_meet_them_all():
    goals = [ms.Include([("a", "x")]), ms.Exclude([("b", "y")])]
    assert [ms.solve(CROSSED, goal, ms.Swap()).cost for goal in goals] == [0, 0]
    assert ms.solve(CROSSED, goals, ms.Swap()).status == "infeasible"


def test_a_list_of_one_kind_is_that_goal_and_has_its_certificate():
    result = ms.solve(uniform(6), [ms.Include([(0, 0)]), ms.Include([(2, 2)])], ms.Swap())
    assert result.cost == ms.solve(uniform(6), ms.Include([(0, 0), (2, 2)]), ms.Swap()).cost > 0
    assert (result.goal, ms.certify(result).bound) == ("include", result.cost)
    assert ms.solve(CROSSED, [ms.Unique()], ms.Swap()).goal == "unique-any"
    with pytest.raises(ms.InputError, match="no certificate for several goals at once"):
        ms.certify(ms.solve(CROSSED, [ms.Include([("a", "x")]), ms.Placed()], ms.Swap()))


def test_goals_that_contradict_each_other_say_so():
    result = ms.solve(CROSSED, [ms.Include([("a", "x")]), ms.Exclude([("a", "x")])], ms.Swap())
    assert (result.status, result.reason) == (
        "infeasible",
        "the pair of a and x is both included and excluded",
    )


@pytest.mark.parametrize(
    ("goals", "message"),
    [
        ([], "expected a goal"),
        ([ms.Placed(), "include"], "expected a goal"),
        ([ms.Placed(), ms.Stable({})], "but not stable"),
        ([ms.Placed(), ms.Include([("a", "x")], every=True)], "every stable matching"),
    ],
)
def test_what_cannot_be_asked_together(goals, message):
    with pytest.raises(ms.InputError, match=message):
        ms.solve(CROSSED, goals, ms.Swap())


@pytest.mark.parametrize("action", ACTIONS)
@given(rng=randoms)
@pytest.mark.usefixtures("impatient")
def test_the_schedule_of_a_large_market_is_sound(action, rng):
    with as_on_a_large_market():
        assert_method_is_sound(rng, random_case(rng, "several", action))


def test_the_model_of_the_cutoffs_keeps_each_goals_own_tolerance():
    left = {"a": ["x"], "b": ["x"], "c": ["y"], "d": ["y"], "e": ["y"]}
    market = ms.Market(left, {"x": ["b", "a"], "y": ["c", "d", "e"]})
    goals = ([ms.Include([("a", "x")]), ms.Placed(at_least=number)] for number in (3, 4, 5))
    assert [ms.solve(market, goal, ms.Seats(), method="cutoff-model").cost for goal in goals] == [1, 2, 3]


def test_the_plans_of_single_goals_are_put_together():
    left = {"a": ["x"], "b": ["x"], "c": ["y"], "d": ["y"]}
    market = ms.Market(left, {"x": ["b", "a"], "y": ["d", "c"]})
    result = ms.solve(market, [ms.Include([("a", "x")]), ms.Placed(["c"])], ms.Seats(), method="each-goal")
    assert (result.cost, result.lower_bound) == (2, 1)


def test_the_flags_combine_and_the_result_replays(command, root, write):
    files = [root / name for name in FILES]
    words = ["--include", "Esme", "Drones", "--exclude", "Amara", "Bridges", "--placed", "--by", "swap,seats"]
    code, out, _ = command("solve", *files, *words)
    assert code == 0
    assert "match Esme with Drones, avoid matching Amara with Bridges, and place all 7, in one stable" in out
    saved = command("solve", *files, *words, "--json")[1]
    matching = json.loads(saved)["matching"]
    assert (matching["Esme"], matching["Amara"] != "Bridges", len(matching)) == ("Drones", True, 7)
    assert command("verify", *files, write("result.json", saved))[0] == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [([], "say what the goal is"), (["--placed", "--unique-any"], "--placed and --unique-any cannot be")],
)
def test_the_command_needs_goals_that_go_together(words, message, command, root):
    code, _, err = command("solve", *(root / name for name in FILES), *words, "--by", "swap")
    assert (code, message in err) == (2, True)
