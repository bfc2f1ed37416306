"""Every entry of the method table against exhaustive search, on every kind of question it claims."""

import random

import pytest
from cases import assert_sound, question_of, random_case, random_lists, random_matching, randoms
from exhaustive import Case
from hypothesis import given, settings

import matchsway as ms
from matchsway.actions import ACTIONS
from matchsway.methods import METHODS, stable_reorder
from matchsway.methods import conditions as needs
from matchsway.question import Aim

MATRIX = [
    pytest.param(method, aim, action, id=f"{method.name}:{aim}/{action}")
    for method in METHODS
    for aim, action in method.cells
]


@pytest.mark.parametrize(("method", "aim", "action"), MATRIX)
@given(rng=randoms)
def test_method_agrees_with_exhaustive_search(method, aim, action, rng):
    case = random_case(rng, aim, action, method.conditions)
    budget = rng.choice([None, None, None, rng.randint(0, 3)])
    result = ms.solve(*question_of(case), method=method.name, budget=budget)
    assert_sound(case, result)
    assert budget is None or result.cost is None or result.cost <= budget
    if method.exact:
        assert result.status in ("optimal", "infeasible")


@given(rng=randoms)
def test_two_approx_is_within_twice_its_bound(rng):
    method = next(method for method in METHODS if method.name == "two-approx")
    case = random_case(rng, "include", "reorder", method.conditions, largest=6)
    case.pairs = case.pairs[:1]
    result = ms.solve(*question_of(case), method="two-approx")
    assert result.lower_bound <= result.cost <= 2 * result.lower_bound


@pytest.mark.parametrize("action", ACTIONS)
@pytest.mark.parametrize("aim", list(Aim))
@settings(max_examples=settings().max_examples // 4)
@given(rng=randoms)
def test_methods_agree_with_the_model_beyond_exhaustive_search(aim, action, rng):
    question = question_of(random_case(rng, aim, action, largest=5 if "every" in aim else 7))
    auto, model = ms.solve(*question), ms.solve(*question, method="cp-sat")
    assert auto.status in ("optimal", "infeasible")
    assert (auto.status, auto.cost) == (model.status, model.cost)
    # On markets this small auto skips the compiled searches.
    for method in METHODS:
        if method.worthwhile and (aim, action) in method.cells:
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
            for action in ACTIONS
        ),
    ],
)
def test_searches_with_no_guarantee_nearly_always_reach_the_optimum(name, aim, action):
    questions = [question_of(random_case(random.Random(seed), aim, action, largest=5)) for seed in range(20)]
    hits = [ms.solve(*q, method=name).cost == ms.solve(*q, method="cp-sat").cost for q in questions]
    assert sum(hits) >= 16


@pytest.mark.parametrize("seed", range(4))
def test_the_cover_from_a_sample_of_blocking_pairs_is_cheapest(seed, monkeypatch):
    case = Case(*random_lists(random.Random(seed), [needs.COMPLETE, needs.BALANCED, needs.ONE_TO_ONE], 150))
    case.action, case.pairs = "reorder", random_matching(random.Random(seed), case, 1)
    case.prices = {agent: random.Random(agent).randint(1, 9) for agent in case.lists}
    monkeypatch.setattr(stable_reorder, "_SAMPLE", 1)
    sampled = ms.solve(*question_of(case))
    monkeypatch.setattr(stable_reorder, "_SAMPLE", 1000)
    assert (sampled.status, sampled.cost) == ("optimal", ms.solve(*question_of(case)).cost)
