"""Stating takes, periods, runs and wishes, and what every function makes of a market that has them."""

import inspect
import random

import pytest
from timetabled import random_day

import matchsway as ms

LEFT, RIGHT = {"a": ["x", "y"], "b": ["y", "x"]}, {"x": ["a", "b"], "y": [["a", "b"]]}
KINDS = {"several places each": {"takes": 2}, "periods": {"periods": ["Mon", "Tue"]}}


def test_the_defaults():
    market = ms.Market(LEFT, RIGHT, periods={"x": ["Tue"], "y": ["Mon", "Tue"]}, takes={"a": 1})
    assert (market.takes, market.runs, market.has_timetables) == ({"a": 1, "b": 2}, {}, True)
    assert ms.Market(LEFT, RIGHT, periods={"x": ["Tue", "Wed"]}).periods["y"] == ["Tue", "Wed"]
    assert ms.Market(LEFT, RIGHT, takes=1) == (plain := ms.Market(LEFT, RIGHT))
    assert (plain.takes, plain.periods, plain.has_timetables) == ({"a": 1, "b": 1}, {}, False)


def test_there_is_a_matching_only_if_nobody_takes_several():
    assert ms.allocate(ms.Market(LEFT, RIGHT, periods=["Mon", "Tue"], takes=1)).matching == {
        "a": "x",
        "b": "y",
    }
    market = ms.Market(LEFT, RIGHT, takes=2)
    for found in (
        ms.allocate(market),
        ms.lottery(market),
        ms.revise(market, []),
        ms.solve(market, ms.Placed(), ms.Seats()),
    ):
        assert (found.to_dict()["matching"], found.to_dict()["assignment"]) == (None, found.assignment)
        with pytest.raises(ms.InputError, match="use the assignment"):
            _ = found.matching


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"takes": 0}, "takes must be a whole number, 1 or more"),
        ({"takes": {"x": 2}}, "'x' is on the right side"),
        ({"takes": {"a": -1}}, "takes for 'a' must be a whole number"),
        ({"runs": 1}, "runs needs periods"),
        ({"periods": "Mon"}, "periods must be a list"),
        ({"periods": {"x": "Mon"}}, "the periods of 'x' must be a list"),
        ({"periods": {"z": ["Mon"]}}, "no right agent is named 'z'"),
        ({"periods": {"x": [], "y": []}}, "from 1 to 60 periods"),
        ({"periods": {"x": {"Mon": "many"}}}, "must be a whole number"),
        ({"wishes": {"a": {"Mon": ["x"]}}}, "wishes needs periods"),
        ({"periods": ["Mon"], "wishes": {"a": ["x"]}}, "a list for each period"),
        ({"periods": ["Mon"], "wishes": {"a": {"Mom": ["x"]}}}, "did you mean 'Mon'"),
        ({"periods": ["Mon"], "wishes": {"a": {"Mon": ["x", "x"]}}}, "name a place twice"),
        (
            {"periods": {"x": ["Mon"], "y": ["Tue"]}, "wishes": {"a": {"Mon": ["y"]}}},
            "it is not offered then",
        ),
    ],
)
def test_what_cannot_be_meant_is_refused(rules, words):
    with pytest.raises(ms.InputError, match=words):
        ms.Market(LEFT, RIGHT, **rules)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ([("a", "x", None)], "in no period"),
        ([("a", "x", "Sun")], "no period is named 'Sun'"),
        ([("a", "x", "Tue")], "'a' cannot have 'x' in 'Tue', when it is not offered"),
        ([("a", "x", "Mon"), ("a", "y", "Mon")], "a has two places in one period"),
        ([("a", "y", "Mon"), ("a", "y", "Tue")], "a has the same place in two periods"),
        ([("a", "y", "Tue"), ("b", "y", "Tue")], "y has 2 left agents, and may take only 1 .in Tue"),
    ],
)
def test_an_assignment_that_does_not_fit_is_refused(given, words):
    with pytest.raises(ms.InputError, match=words):
        ms.blocking_pairs(ms.Market(LEFT, RIGHT, periods={"x": ["Mon"], "y": ["Mon", "Tue"]}), given)


def test_a_market_is_saved_whole(tmp_path):
    rng = random.Random(0)
    markets = [random_day(rng).market() for _ in range(60)]
    for market in (*markets, ms.Market({1: [2]}, {2: [1]}, periods={2: [3, 4]}, runs={2: 1}, takes={1: 2})):
        ms.write_market(path := tmp_path / "market.json", market)
        assert ms.read_market(path) == market == ms.Market(**market.to_dict())


def _asking(market, path):
    """A call of each public function that takes a market, or what was made of one."""
    given, seats = {"a": "x"}, ms.solve(market, ms.Placed(), ms.Seats())
    path.write_text("a,x\n")
    return {
        "audit": lambda: ms.audit(market),
        "certify": lambda: ms.certify(seats),
        "count_stable_matchings": lambda: ms.count_stable_matchings(market),
        "explain": lambda: ms.explain(market, "a", "x"),
        "improve": lambda: ms.improve(market, ms.Seats(), 1),
        "odds": lambda: ms.odds(market),
        "Overview": lambda: ms.Overview(market),
        "read_matching": lambda: ms.read_matching(path, market),
        "read_result": lambda: ms.read_result(seats.to_dict(), market),
        "rotations": lambda: ms.rotations(market),
        "solve": lambda: ms.solve(market, ms.Stable(given), ms.Seats()),
        "solve by swaps": lambda: ms.solve(market, ms.Include(given), ms.Swap()),
        "solve by deletions": lambda: ms.solve(market, ms.Include(given), [ms.Seats(), ms.Delete()]),
        "solve in every matching": lambda: ms.solve(market, ms.Include(given, every=True), ms.Seats()),
        "solve by fewer seats": lambda: ms.solve(market, ms.Include(given), ms.Seats(remove=1)),
        "solve by a method": lambda: ms.solve(market, ms.Placed(), ms.Seats(), method="rules-model"),
        "stable_matching": lambda: ms.stable_matching(market),
        "stable_matchings": lambda: ms.stable_matchings(market),
        "stable_pairs": lambda: ms.stable_pairs(market),
        "write_market": lambda: ms.write_market(path, market),
        "write_report": lambda: ms.write_report(path, ms.Season(market)),
    }


@pytest.mark.parametrize("kind", KINDS)
def test_every_function_works_or_is_refused_by_name(kind, tmp_path):
    refused = _asking(ms.Market(LEFT, RIGHT, **KINDS[kind]), tmp_path / "file.csv")
    working = {
        "allocate",
        "lottery",
        "revise",
        "blocking_pairs",
        "rule_costs",
        "read_market",
        "read_published",
    }
    working |= {
        "ticket",
        "write_matching",
        "write_model",
        "write_results",
        "write_tickets",
        "write_timetables",
    }
    assert {name for name in ms.__all__ if inspect.isfunction(getattr(ms, name))} <= working | refused.keys()
    for name, call in refused.items():
        with pytest.raises(ms.InputError) as error:
            call()
        assert kind in str(error.value), name


def test_what_a_limit_on_runs_costs():
    people = ["a", "b"]
    market = ms.Market({a: ["x"] for a in people}, {"x": [people]}, periods=["Mon", "Tue"], runs=1)
    assert [*map(str, ms.rule_costs(market))] == [
        "Running each only so often costs 1 place and 1 first choice."
    ]
