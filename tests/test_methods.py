"""Every entry of the method table against exhaustive search, on every kind of question it claims."""

import pytest
from cases import assert_sound, question_of, random_case, randoms
from hypothesis import given

import matchsway as ms
from matchsway.actions import ACTIONS
from matchsway.methods import METHODS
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
@given(rng=randoms)
def test_auto_is_exact_on_every_kind_of_question(aim, action, rng):
    """Markets beyond exhaustive search, against the general model, which is itself checked above."""
    question = question_of(random_case(rng, aim, action, largest=5))
    auto, model = ms.solve(*question), ms.solve(*question, method="cp-sat")
    assert auto.status in ("optimal", "infeasible")
    assert (auto.status, auto.cost) == (model.status, model.cost)
