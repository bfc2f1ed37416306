"""Several places each, periods and runs, against exhaustive search and under every other rule."""

import random
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import combinations_with_replacement

import numpy as np
import pytest
from ortools.sat.python import cp_model
from timetabled import MATRIX, Day, activity_day, numbered, random_day
from written_models import written_optimum

import matchsway as ms
from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.solving.cpsat.formula import Formula
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.solving.timetables import search
from matchsway.solving.timetables.levels import by_objective, placing
from matchsway.solving.timetables.model import Booked
from matchsway.solving.timetables.unopposed import UnopposedTimetables

OBJECTIVES = ("ranks", "first", "fairest", "even")
every_kind = pytest.mark.parametrize("keys", MATRIX, ids="+".join)


def days(keys, n, salt=""):
    rng = random.Random(f"{salt} {keys}")
    return ((rng, random_day(rng, keys)) for _ in range(n))


def assert_is_best(day, found, score, best, **safe):
    if best is None:
        assert (found.status, found.assignment) == ("infeasible", None)
        assert "This is proven." in " ".join(found.sentences)
        return
    given = frozenset(found.assignment)
    assert day.keeps_rules(given)
    assert not list(day.objections(given, **safe))
    assert (found.status, score(given)) == ("optimal", best)


@every_kind
def test_objections_and_breaches_are_those_of_the_definition(keys):
    for rng, day in days(keys, 12):
        market = day.market()
        for given in rng.sample(day.lawful, min(len(day.lawful), 12)):
            assert sorted(ms.blocking_pairs(market, given)) == sorted(set(day.objections(given)))
        for given in (
            x for x in rng.sample(day.assignments, min(len(day.assignments), 3)) if x not in day.lawful
        ):
            with pytest.raises(ms.InputError, match="the assignment breaks"):
                ms.blocking_pairs(market, given)


@every_kind
def test_allocate_is_the_best(keys):
    for _, day in days(keys, 6):
        for objective in OBJECTIVES:
            score = partial(day.score, objective=objective)
            found = ms.allocate(day.market(), objective)
            assert_is_best(day, found, score, day.best(score))
            assert all(level.value == level.bound for level in found.levels)


@pytest.mark.parametrize("seed", range(12))
def test_every_bound_holds_whichever_steps_find_it(seed, monkeypatch):
    """With the sizes lowered, small markets take the steps of large ones. Each bound is checked by itself."""
    monkeypatch.setattr(search, "SMALL", 0)
    monkeypatch.setattr(search, "LARGE", seed % 2 * 10**6)
    monkeypatch.setattr(search, "_PATIENCE", 2)
    monkeypatch.setattr(search, "_FEW", 8)
    for rng, day in days(None, 20, seed):
        task, objective = TimetableHolds().task(day.market(), seed), rng.choice(OBJECTIVES)
        groups = task.groups
        task = replace(task, levels=[*placing(groups), *by_objective(groups, objective)])
        found = search.best_timetables(task, Allowance(), seed)
        losses = [task.losses(groups.booked(x)) for x in day.lawful if not any(day.objections(x))]
        assert found.losses == min(losses, default=[IMPOSSIBLE] * len(task.levels))
        for earlier, least in found.bounds:
            fitting = [x[len(earlier)] for x in losses if all(map(int.__le__, x, earlier))]
            assert least <= min(fitting, default=least)


def _clauses_allow(day, given):
    task = TimetableHolds().task(day.market(), 0)
    UnopposedTimetables(model := Booked(Formula(lambda: None), task)).require()
    for literal, is_held in zip(model.held, task.groups.flags(task.groups.booked(given)), strict=True):
        model.formula.clause(literal if is_held else ~literal)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return solver.solve(model.formula.model) == cp_model.OPTIMAL


@pytest.mark.parametrize("seed", range(8))
def test_the_clauses_forbid_just_the_objections(seed):
    verdicts = Counter()
    for rng, day in days(None, 25, f"clauses {seed}"):
        unopposed = [x for x in day.lawful if not any(day.objections(x))]
        nearly = [x for x in day.lawful if len(list(day.objections(x))) == 1]
        for given in (x for each in (unopposed, nearly) for x in rng.sample(each, min(len(each), 6))):
            verdicts[given in unopposed] += 1
            assert _clauses_allow(day, given) == (given in unopposed)
    assert min(verdicts[True], verdicts[False]) > 20


RARE = {
    "putting someone out lets a place run in another period": Day(
        {"a": [["y"], ["x"]], "b": [["x"]]},
        {"x": [["a"], ["b"]], "y": [["a"]]},
        {"x": 1, "y": 1},
        {
            "periods": {"x": ["Mon", "Tue"], "y": ["Mon"]},
            "runs": {"x": 1},
            "supervisors": {"S": {"offers": ["x"], "capacity": 1, "ranking": [["a"], ["b"]]}},
        },
    ),
    "giving up a place of the same supervisor frees no other period": Day(
        {"a": [["z"], ["w"], ["x"]]},
        {b: [["a"]] for b in "wxz"},
        dict.fromkeys("wxz", 1),
        {
            "periods": {"w": ["Tue"], "x": ["Mon"], "z": ["Tue"]},
            "supervisors": {"S": {"offers": ["w", "x"], "capacity": 1}},
        },
    ),
}


@pytest.mark.parametrize("day", RARE.values(), ids=RARE)
def test_rare_ways_in(day):
    for given in day.lawful:
        objections = set(day.objections(given))
        assert set(ms.blocking_pairs(day.market(), given)) == objections
        assert _clauses_allow(day, given) != bool(objections)


def test_an_added_seat_counts_in_each_period():
    people = list("abcdef")
    market = ms.Market({a: ["x"] for a in people}, {"x": [people]}, periods=["Mon", "Tue", "Wed"])
    result = ms.solve(market, ms.Placed(), ms.Seats())
    assert (result.status, result.cost) == ("optimal", 1)
    # One seat in three periods is cheaper than three seats in one.
    people, periods = list("abcdefg"), {"x": ["Mon", "Tue", "Wed"], "y": ["Mon"]}
    market = ms.Market(
        {a: ["x", "y"] for a in people}, {"x": [people], "y": [people]}, takes=1, periods=periods
    )
    result = ms.solve(market, ms.Placed(), ms.Seats(prices={"x": 2, "y": 1}))
    assert (result.status, result.cost) == ("optimal", 2)


def test_a_promised_place_in_another_period_makes_up_for_no_other():
    market = ms.Market(
        {"a": ["x", "y"]}, {"x": ["a"], "y": ["a"]}, periods={"x": {"Mon": 0, "Tue": 1}, "y": ["Tue"]}
    )
    found = ms.revise(market, [("a", "x", "Mon"), ("a", "y", "Tue")])
    assert (found.assignment, found.levels[0]) == ([("a", "x", "Tue")], ("broken", 1, 1))


@pytest.mark.parametrize("seed", range(6))
def test_places_that_are_kept_stay(seed):
    for rng, day in days(None, 12, f"keep {seed}"):
        if some := [x for x in day.lawful if x]:
            kept = frozenset(rng.sample(sorted(rng.choice(some), key=str), 1))
            found, score = ms.allocate(day.market(), keep=kept), partial(day.score, objective="ranks")
            assert_is_best(day, found, score, day.best(score, pinned=kept), pinned=kept)
            assert found.assignment is None or kept <= set(found.assignment)


def _changed(rng, day):
    """With other capacities, and perhaps without one person."""
    day = replace(day, seats={b: max(n + rng.choice([-2, -1, 0, 0, 1]), 0) for b, n in day.seats.items()})
    if rng.random() < 0.5 or day.rules.keys() & {"supervisors", "quotas", "together", "apart", "wishes"}:
        return day
    right = {b: [rest for tie in x if (rest := [a for a in tie if a != "a1"])] for b, x in day.right.items()}
    takes = day.rules.get("takes")
    rules = day.rules | (
        {"takes": {a: n for a, n in takes.items() if a != "a1"}} if isinstance(takes, dict) else {}
    )
    return Day({a: x for a, x in day.left.items() if a != "a1"}, right, day.seats, rules)


@every_kind
def test_revise_disturbs_the_least(keys):
    for rng, day in days(keys, 8, "revise"):
        if not day.lawful:
            continue
        published = max(rng.sample(day.lawful, min(len(day.lawful), 5)), key=len)
        today, is_promised = _changed(rng, day), rng.random() < 0.7
        promised = published if is_promised else frozenset()
        score = partial(today.disturbance, published=published, is_promised=is_promised)
        found = ms.revise(today.market(), sorted(published, key=str), is_promised, gone=[])
        assert_is_best(today, found, score, today.best(score, promised), promised=promised)
        if found.assignment is not None:
            changed = {a for a, _, _ in published ^ set(found.assignment) if a in today.left}
            assert {change.left for change in found.changes} == changed


def _has(pair, is_wanted, given):
    return any(x[:2] == pair for x in given) == is_wanted


def _fewest_seats(day, wanted, most):
    holders = [*day.seats, *day.rules.get("supervisors", ())]
    for cost in range(most + 1):
        for added in map(Counter, combinations_with_replacement(holders, cost)):
            if day.with_added(added).best(lambda _: 0, wanted=wanted) is not None:
                return cost
    return None


@every_kind
def test_seats_are_the_fewest(keys, tmp_path):
    for rng, day in days(keys, 3, "seats"):
        a = rng.choice(list(day.left))
        pair = a, rng.choice(list(numbered(day.left[a])))
        goals = [
            (ms.Placed(), day.is_full),
            (ms.Include([pair]), partial(_has, pair, True)),
            (ms.Exclude([pair]), partial(_has, pair, False)),
        ]
        (full, _), (about_pair, has) = goals[0], rng.choice(goals[1:])
        goals.append(([about_pair, full], lambda given, has=has, day=day: has(given) and day.is_full(given)))
        for goal, wanted in goals:
            result, fewest = ms.solve(day.market(), goal, ms.Seats(), budget=2), _fewest_seats(day, wanted, 2)
            assert (result.status, result.cost) == ("infeasible" if fewest is None else "optimal", fewest)
            assert written_optimum(tmp_path, day.market(), goal, ms.Seats(), 2) == fewest
            if fewest is not None:
                edited = day.with_added(
                    Counter({x.agent: x.capacity - x.previous_capacity for x in result.edits})
                )
                given = frozenset(result.assignment)
                assert (wanted(given), edited.keeps_rules(given), list(edited.objections(given))) == (
                    True,
                    True,
                    [],
                )
                assert sum(edit.cost for edit in result.edits) == fewest
                assert result.market == edited.market()


@every_kind
def test_a_lottery_keeps_the_rules_or_there_is_no_allocation(keys):
    for rng, day in days(keys, 8, "lottery"):
        found = ms.lottery(day.market(), seed=rng.randrange(100))
        if day.best(lambda _: 0) is None:
            assert found.status == "infeasible"
            continue
        given = frozenset(found.assignment)
        assert (day.keeps_rules(given), list(day.objections(given))) == (True, [])
        assert bool(found.moved) == any("The draft alone would" in x for x in found.sentences)


@pytest.mark.parametrize("seed", range(6))
def test_even_with_one_place_each(seed):
    rng = random.Random(seed)
    for _ in range(15):
        day = random_day(
            rng, rng.sample(["supervisors", "minimums", "quotas", "together"], rng.randint(0, 2))
        )
        found, score = ms.allocate(day.market(), "even"), partial(day.score, objective="even")
        assert_is_best(day, found, score, day.best(score))
        assert (
            found.matching is None or [x.value for x in found.levels[1:]] == score(set(found.assignment))[-2:]
        )


def test_a_draft_goes_to_and_fro_by_tickets():
    people, places = ["Ana", "Bo", "Cy"], list("uvwxyz")
    market = ms.Market(dict.fromkeys(people, places), {b: [people] for b in places}, takes=2)
    first, second, third = sorted(people, key=lambda name: ms.ticket(5, name))
    picks = zip([first, second, third, third, second, first], places, strict=True)
    assert set(ms.lottery(market, seed=5).assignment) == {(a, b, None) for a, b in picks}


def test_a_team_picks_once_with_the_ticket_of_its_first_member():
    people = ["Ana", "Bo", "Cy"]
    rules = {"takes": 2, "together": [["Bo", "Ana"]]}
    market = ms.Market(
        {a: list("wxyz") for a in people}, {b: [people] for b in "wxyz"}, dict.fromkeys("wxyz", 2), **rules
    )
    for seed in range(8):
        theirs = "wz" if ms.ticket(seed, "Ana") < ms.ticket(seed, "Cy") else "xy"
        assert {b for a, b, _ in ms.lottery(market, seed).assignment if a == "Bo"} == set(theirs)


def test_a_draft_shifts_the_pickers_own_places_to_make_one_fit():
    periods = {"x": ["Mon", "Tue"], "y": ["Mon"]}
    market = ms.Market({"a": ["x", "y"]}, {"x": ["a"], "y": ["a"]}, periods=periods)
    drawn = ms.lottery(market)
    assert (drawn.assignment, drawn.moved) == ([("a", "y", "Mon"), ("a", "x", "Tue")], [])


def test_a_draft_says_which_rule_it_could_not_keep():
    market = ms.Market({"a": ["x", "y", "z"]}, {b: ["a"] for b in "xyz"}, takes=2, must_run=["z"])
    drawn = ms.lottery(market)
    assert ("a", "z", None) in drawn.assignment
    assert "The draft alone would break 1 rule: z has nobody, and must run." in " ".join(drawn.sentences)


@pytest.mark.parametrize("method", [ms.allocate, ms.lottery])
def test_the_order_of_the_rows_decides_nothing(method):
    day = activity_day(random.Random(1), 60, 8, seats=9, together=[["s0", "s1"]], apart=[["s2", "s3"]])
    backwards = Day(*({k: x[k] for k in reversed(x)} for x in (day.left, day.right, day.seats)), day.rules)
    one, other = (set(method(each.market(), seed=3).assignment) for each in (day, backwards))
    assert one == other != set(method(day.market(), seed=4).assignment)


@pytest.mark.parametrize(("pupils", "places", "periods"), [(400, 24, 3), (216, 12, 4), (300, 50, 0)])
def test_where_only_capacities_bind_no_solver_is_needed(pupils, places, periods, monkeypatch):
    monkeypatch.setattr(search.Descent, "run", lambda *_, **__: pytest.fail("a solver was called"))
    day = activity_day(random.Random(2), pupils, places, periods, **({} if periods else {"takes": 3}))
    found = ms.allocate(day.market(), "first")
    assert found.status == "optimal"
    assert day.keeps_rules(frozenset(found.assignment))


@pytest.mark.parametrize("rule", ["runs", "minimums"])
def test_periods_are_chosen_to_within_two_in_a_hundred_of_the_bound(rule):
    places = 17 if rule == "runs" else 11
    day = activity_day(
        random.Random(3), 150, places, **{rule: {f"w{j}": 2 if rule == "runs" else 12 for j in range(places)}}
    )
    found = ms.allocate(day.market(), effort=40)
    *placed, ranks = found.levels
    assert day.keeps_rules(frozenset(found.assignment))
    assert all(level.proven for level in placed)
    assert ranks.value <= 1.02 * ranks.bound


def test_an_effort_gives_the_same_timetables_and_says_what_is_open():
    day = activity_day(random.Random(4), 60, 13, runs={f"w{j}": 1 for j in range(13)})
    one, other = (ms.allocate(day.market(), effort=1.5) for _ in range(2))
    assert (one.status, one.repeatable, one.assignment) == ("feasible", True, other.assignment)
    level = next(x for x in one.levels if not x.proven)
    assert any(
        f"{level.value:,}, is not proven best" in x and f"{level.bound:,}." in x for x in one.sentences
    )


def test_with_no_time_there_is_still_an_answer():
    day = activity_day(random.Random(5), 200, 14, apart=[["s0", "s1", "s2"]], together=[["s3", "s4"]])
    assert day.keeps_rules(frozenset(ms.allocate(day.market(), time_limit=0).assignment))


def test_a_clash_names_how_often_a_place_may_run():
    people = ["a", "b"]
    rules = {
        "periods": ["Mon", "Tue"],
        "runs": 1,
        "supervisors": {"S": {"offers": ["x"], "capacity": 5, "minimum": 2}},
    }
    found = ms.allocate(ms.Market({a: ["x"] for a in people}, {"x": [people]}, **rules))
    said = " ".join(found.sentences)
    assert found.status == "infeasible"
    assert "x is held in at most 1 period" in said
    assert "x can be held in 2 periods" in said


def test_seats_have_prices_and_limits():
    people = ["a", "b"]
    market = ms.Market({a: list("xyz") for a in people}, {b: [people] for b in "xyz"}, takes=2)
    assert [
        x.agent for x in ms.solve(market, ms.Placed(), ms.Seats(prices={"x": 5, "y": 3}, price=4)).edits
    ] == ["y"]
    assert [x.agent for x in ms.solve(market, ms.Placed(), ms.Seats(protect=["x", "y"])).edits] == ["z"]
    assert ms.solve(market, ms.Placed(), ms.Seats(add=0)).status == "infeasible"
    assert ms.solve(market, ms.Placed(at_least=1), ms.Seats()).cost == 0
    assert ms.solve(market, ms.Placed(top=2), ms.Seats()).cost == 2


def test_two_goals_may_count_different_choices():
    people = ["a", "b"]
    market = ms.Market({a: list("xyz") for a in people}, {b: [people] for b in "xyz"}, takes=2)
    assert ms.solve(market, [ms.Placed(top=3), ms.Placed(top=2)], ms.Seats()).cost == 2


def test_a_wrong_answer_is_never_returned(monkeypatch):
    monkeypatch.setattr(search.Task, "answer_from", lambda self, held, affords: np.arange(len(self.groups)))
    people = ["a", "b"]
    with pytest.raises(ms.InternalError, match="break a rule"):
        ms.allocate(ms.Market({a: ["x"] for a in people}, {"x": [people]}, takes=2))
