"""Every entry of the method table against exhaustive search, on every kind of question it claims."""

import random
from dataclasses import replace
from types import SimpleNamespace

import exhaustive
import pytest
from cases import (
    assert_consistent,
    assert_method_is_sound,
    assert_sound,
    extreme_case,
    market_of,
    opposed_case,
    question_of,
    random_case,
    random_lists,
    random_matching,
    randoms,
)
from exhaustive import Case
from hypothesis import given, settings

import matchsway as ms
from matchsway.market.market import arrays_of
from matchsway.questions.actions import ACTIONS
from matchsway.questions.question import pose
from matchsway.questions.setting import SOLVING
from matchsway.solving.annealing import walkers
from matchsway.solving.engine import conditions as needs
from matchsway.solving.engine.catalogue import METHODS
from matchsway.solving.engine.schedule import SEARCHES
from matchsway.solving.polynomial import stable_reorder

MATRIX = [
    pytest.param(method, scope, aim, action.kind, id=f"{method.name}:{aim}/{action.kind}")
    for method in METHODS.values()
    for scope in method.scopes
    if not scope.ruled  # test_under_rules.py has those
    for aim in scope.aims
    for action in scope.actions
]
SKIPPED_WHEN_SMALL = {turn.method.name for _, turns in SEARCHES for turn in turns if turn.from_pairs}


def methods_for(question):
    posed = pose(arrays_of(question[0]), *question[1:])
    return [method for method in METHODS.values() if method.applies(posed)]


@pytest.mark.usefixtures("impatient")
@pytest.mark.parametrize(("method", "scope", "aim", "action"), MATRIX)
@given(rng=randoms)
def test_method_agrees_with_exhaustive_search(method, scope, aim, action, rng):
    assert_method_is_sound(rng, random_case(rng, aim, action, scope.conditions), method, scope)


@pytest.mark.parametrize("action", ACTIONS)
@pytest.mark.parametrize("aim", SOLVING)
@settings(max_examples=settings().max_examples // 6)
@given(rng=randoms)
@pytest.mark.usefixtures("impatient")
def test_methods_agree_at_the_largest_prices_and_capacities(aim, action, rng):
    case = extreme_case(rng, aim, action)
    question = question_of(case)
    model = ms.solve(*question, method="cp-sat")
    assert_sound(case, model, effort=50)
    for method in methods_for(question):
        if method.name != "cp-sat":
            result = ms.solve(*question, method=method.name)
            assert_consistent(result, model)
            assert not method.exact or result.status == model.status


@pytest.mark.parametrize(
    ("name", "action", "markets", "largest"),
    [
        ("by-root", "swap", 36, 6),
        ("obstacle-tree", "reorder", 30, 9),
        ("obstacle-tree", "delete", 20, 9),
        ("obstacle-tree", "add", 20, 9),
        ("arborescence", "forbid", 10, 9),
    ],
)
def test_bounds_for_unique_hold_on_full_opposed_markets(name, action, markets, largest):
    for seed in range(markets):
        question = question_of(opposed_case(random.Random(seed), action, largest=largest))
        assert_consistent(ms.solve(*question, method=name), ms.solve(*question, method="cp-sat"))


def test_the_obstacle_tree_says_impossible_only_when_no_allowance_would_do():
    # With half the agents protected, the only way in can need more of the others than are affordable yet.
    for seed in range(400):
        rng = random.Random(seed)
        case = opposed_case(rng, "reorder")
        case.pairs = sorted(rng.choice(list(ms.stable_matchings(market_of(case.lists, case.seats)))).items())
        case.protect, case.prices = rng.sample(list(case.lists), len(case.lists) // 2), {}
        question = question_of(case)
        if ms.solve(*question, method="obstacle-tree").status == "infeasible":
            assert ms.solve(*question, method="cp-sat").status == "infeasible", seed


@given(rng=randoms)
def test_two_approx_is_within_twice_its_bound(rng):
    case = random_case(rng, "include", "reorder", METHODS["two-approx"].scopes[0].conditions, largest=6)
    case.pairs = case.pairs[:1]
    result = ms.solve(*question_of(case), method="two-approx")
    assert result.lower_bound <= result.cost <= 2 * result.lower_bound


@pytest.mark.parametrize("action", ACTIONS)
@pytest.mark.parametrize("aim", SOLVING)
@settings(max_examples=settings().max_examples // 4)
@given(rng=randoms)
@pytest.mark.usefixtures("impatient")
def test_methods_agree_with_the_model_beyond_exhaustive_search(aim, action, rng):
    question = question_of(random_case(rng, aim, action, largest=5 if "every" in aim else 7))
    auto, model = ms.solve(*question), ms.solve(*question, method="cp-sat")
    assert auto.status in ("optimal", "infeasible")
    assert (auto.status, auto.cost) == (model.status, model.cost)
    # On markets this small auto skips the compiled searches.
    for method in methods_for(question):
        if method.name in SKIPPED_WHEN_SMALL:
            result = ms.solve(*question, method=method.name)
            if model.cost is not None:
                assert result.status != "infeasible"
                assert result.lower_bound <= model.cost


@pytest.mark.parametrize(
    ("name", "aim", "action"),
    [
        *(("obstacle-tree", "unique", action) for action in ("delete", "add", "reorder")),
        *(
            ("annealing", aim, action)
            for aim in ("include", "include-every", "exclude")
            for action in ("swap", "reorder", "forbid", "delete", "add")
        ),
    ],
)
def test_searches_with_no_guarantee_nearly_always_reach_the_optimum(name, aim, action):
    questions = [question_of(random_case(random.Random(seed), aim, action, largest=5)) for seed in range(20)]
    hits = [ms.solve(*q, method=name).cost == ms.solve(*q, method="cp-sat").cost for q in questions]
    assert sum(hits) >= 16


def test_a_walk_takes_more_steps_at_a_time_while_they_take_no_time(monkeypatch):
    """Calling its kernel for each single step gives the same answers, and only takes far longer."""
    chunks, advance = [], walkers._Walker.advance

    def noting(walker, copy):
        chunks.append(advance(walker, copy))
        return chunks[-1]

    monkeypatch.setattr(walkers, "time", SimpleNamespace(monotonic=lambda: 1000.0))
    monkeypatch.setattr(walkers._Walker, "advance", noting)
    market = ms.Market({"a": ["x"], "b": ["x"], "c": ["x"]}, {"x": ["b", "c", "a"]})
    ms.solve(market, ms.Include([("a", "x")]), ms.Swap(), method="annealing")
    assert chunks[:3] == [16, 32, 64]


@pytest.mark.parametrize("seed", range(4))
def test_the_cover_from_a_sample_of_blocking_pairs_is_cheapest(seed, monkeypatch):
    case = Case(*random_lists(random.Random(seed), [needs.COMPLETE, needs.BALANCED, needs.ONE_TO_ONE], 150))
    case.action, case.pairs = "reorder", random_matching(random.Random(seed), case, 1)
    case.prices = {agent: random.Random(agent).randint(1, 9) for agent in case.lists}
    monkeypatch.setattr(stable_reorder, "_SAMPLE", 1)
    sampled = ms.solve(*question_of(case))
    monkeypatch.setattr(stable_reorder, "_SAMPLE", 1000)
    assert (sampled.status, sampled.cost) == ("optimal", ms.solve(*question_of(case)).cost)


@pytest.mark.parametrize(
    ("method", "scope", "aim", "action"),
    [cell for cell in MATRIX if needs.FREE_TIES not in cell.values[1].conditions],
)
def test_a_market_with_no_acceptable_pair(method, scope, aim, action):
    case = Case({"l0": [], "r0": []}, {}, aim, [("l0", "r0")] * ("clude" in aim), action, candidates=["r0"])
    case.candidates *= action == "add"
    case.budget = 1 if aim in exhaustive.OBJECTIVES else None
    if aim == "several":
        case.goals = [replace(case, aim="exclude", pairs=[("l0", "r0")]), replace(case, aim="placed")]
    if method in methods_for(question_of(case)):
        assert_method_is_sound(random.Random(0), case, method)
