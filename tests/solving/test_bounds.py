"""The searches that prove bounds, on markets with room for chains of moves, roots and large agents."""

import random

import numpy as np
import pytest
from cases import (
    assert_consistent,
    assert_sound,
    medium_case,
    opposed_case,
    question_of,
    random_matching,
    unpopular_case,
)

import matchsway as ms
from matchsway.research import school_choice, uniform
from matchsway.solving.cases import rooted


def compared(cases, method):
    """Each answer beside the whole model's, with which it is consistent."""
    for case in cases:
        result, model = (ms.solve(*question_of(case), method=name) for name in (method, "cp-sat"))
        assert_consistent(result, model)
        yield result, model


@pytest.mark.usefixtures("impatient")
@pytest.mark.parametrize("action", ["swap", "reorder", "forbid", "delete", "add"])
@pytest.mark.parametrize("aim", ["include", "exclude"])
def test_the_sieve_loses_no_plan_and_mostly_proves(aim, action):
    cases = (medium_case(random.Random(seed), aim, action, 7) for seed in range(24))
    assert sum(result.status == model.status for result, model in compared(cases, "sieve")) >= 10


@pytest.mark.usefixtures("impatient")
@pytest.mark.parametrize("action", ["swap", "reorder", "forbid"])
@pytest.mark.parametrize("aim", ["include-every", "unique-any"])
def test_cases_from_roots_agree_with_exhaustive_search(aim, action, monkeypatch):
    monkeypatch.setattr(rooted, "_KEPT", 5)  # so that some cases are known by their conflicts alone
    for seed in range(12):
        rng = random.Random(seed)
        case = opposed_case(rng, action, 4, 4 if seed % 2 else 6)
        case.aim, case.pairs = aim, [rng.choice(case.pairs)] * (aim == "include-every")
        for result, _ in compared([case], "sieve"):
            assert_sound(case, result, effort=100)


@pytest.mark.usefixtures("impatient")
def test_roots_bound_what_conflicts_alone_cannot():
    market = uniform(70, seed=3)
    pair = 0, market.left[0][0]
    for goal in (ms.Unique(), ms.Include([pair], every=True)):
        plain = ms.solve(market, goal, ms.Reorder(), method="first-look")
        assert ms.solve(market, goal, ms.Reorder(), method="sieve").lower_bound > plain.lower_bound


@pytest.mark.parametrize("action", ["delete", "reorder"])
def test_closing_right_agents_loses_no_plan(action):
    proven = 0
    for seed in range(40):
        case = unpopular_case(random.Random(seed), action, 12 if seed % 2 else 6)
        for result, _ in compared([case], "sieve"):
            if not seed % 2:
                assert_sound(case, result, effort=100)
            proven += result.status == "optimal" and len(result.edits) > 1
    assert proven >= 5


def test_a_closure_that_is_not_enough_alone_may_be_with_a_small_edit():
    left = {"ana": ["room"], "ben": ["hall", "room"], "cy": ["hall", "room"], "di": ["lab", "room"]}
    right = {"room": ["ben", "cy", "di", "ana"], "hall": ["ben", "cy", "ed", "flo"], "lab": ["di"]}
    market = ms.Market(left | {"ed": ["hall"], "flo": ["hall"]}, right, {"room": 3, "hall": 2})
    question = market, ms.Exclude([("ana", "room")]), ms.Reorder()
    assert ms.solve(*question, method="sieve").lower_bound == ms.solve(*question, method="cp-sat").cost == 2


def test_the_extreme_cuts_bound_holds_where_it_exceeds_the_cost_of_stability():
    raised = 0
    for seed in range(200):
        rng = random.Random(seed)
        case = opposed_case(rng, "swap", 3, 5)
        case.pairs, case.prices = random_matching(rng, case, 1), case.prices if seed % 4 == 0 else {}
        market, goal, action = question_of(case)
        result = ms.solve(market, goal, action, method="extreme-cuts")
        if (
            stable := ms.solve(market, ms.Stable(dict(case.pairs)), action).cost
        ) and result.lower_bound > stable:
            raised += 1
            assert_sound(case, result, effort=60)
            assert_consistent(result, ms.solve(market, goal, action, method="cp-sat"))
    assert raised >= 20


def test_parting_a_pair_is_bounded_by_the_partners_it_could_have_instead():
    rivals = [f"rival{i}" for i in range(6)]
    left = {"ana": ["hall", "room"]} | {name: ["hall"] for name in rivals}
    market = ms.Market(left, {"hall": [*rivals, "ana"], "room": ["ana"]}, {"hall": 2})
    goal = ms.Exclude([("ana", "room")])
    assert ms.solve(market, goal, ms.Delete(), method="first-look").lower_bound == 1
    assert ms.solve(market, goal, ms.Delete(), budget=4, method="sieve").status == "infeasible"
    assert ms.solve(market, goal, ms.Delete(), method="sieve").cost == 5


@pytest.mark.parametrize("goal", [ms.Stable, ms.Unique])
def test_the_growing_model_agrees_with_the_whole_one_on_an_adjusted_allocation(goal):
    for seed in range(4):
        market = school_choice(60, right=8, choices=5, places=0.9, seed=seed)
        today = dict(ms.stable_matching(market, "right"))
        swaps = [
            (a, c) for a in today for c in today if today[c] in market.left[a] and today[a] in market.left[c]
        ]
        a, c = random.Random(seed).choice([pair for pair in swaps if today[pair[0]] != today[pair[1]]])
        adjusted = goal(today | {a: today[c], c: today[a]})
        grown, whole = (
            ms.solve(market, adjusted, ms.Delete(), method=m) for m in ("growing-model", "cp-sat")
        )
        assert (grown.status, grown.cost) == ("optimal", whole.cost)


def test_a_first_answer_for_unique_sets_off_no_avalanche_of_deletions():
    tables = np.random.default_rng(2).permuted(np.tile(np.arange(1500), (2, 1500, 1)), axis=2)
    market = ms.Market.from_arrays(*tables)
    assert ms.solve(market, ms.Unique(ms.stable_matching(market)), ms.Delete(), method="greedy").cost < 50


@pytest.mark.parametrize("seed", range(6))
def test_the_compiled_obstacle_tree_loses_no_remedy_of_a_long_rotation(seed):
    tables = np.random.default_rng(seed).permuted(np.tile(np.arange(30), (2, 30, 1)), axis=2)
    market = ms.Market.from_arrays(*tables)
    question = market, ms.Unique(ms.stable_matching(market)), ms.Delete()
    assert ms.solve(*question, method="obstacle-tree").cost == ms.solve(*question, method="cp-sat").cost
