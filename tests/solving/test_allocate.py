"""The best allocation and its bounds, against exhaustive search."""

import random

import numpy as np
import pytest
from cases import as_on_a_large_market, randoms
from departments import OBJECTIVES, Department, random_department
from hypothesis import given, settings

import matchsway as ms
from matchsway.market.market import arrays_of
from matchsway.solving.engine import level_search
from matchsway.solving.flows.contenders import contenders
from matchsway.support.compiling import jit

pytestmark = pytest.mark.usefixtures("impatient")
often = settings(max_examples=settings().max_examples * 8)


def measured(department, matching, level):
    profile = department.profile(matching)
    if level.choice:
        return profile[level.choice]
    return len(matching) if level.kind == "placed" else sum(profile.elements())


def assert_bounds_hold(department, found):
    """Each holds among the allocations that equal this one at the levels before."""
    rivals = department.unopposed
    assert dict(found.matching) in rivals
    for level in found.levels:
        values = [measured(department, matching, level) for matching in rivals]
        assert level.value == measured(department, found.matching, level)
        assert level.bound >= max(values) if level.kind in ("placed", "first") else level.bound <= min(values)
        rivals = [matching for matching, value in zip(rivals, values, strict=True) if value == level.value]


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("opinions", [False, True])
@often
@given(rng=randoms)
def test_it_is_the_best_and_proven(objective, opinions, rng):
    department = random_department(rng, opinions)
    found = ms.allocate(department.market(), objective, seed=rng.randrange(9))
    assert_bounds_hold(department, found)
    assert (found.status, department.score(found.matching, objective)) == (
        "optimal",
        department.best(objective),
    )


@pytest.mark.parametrize("objective", OBJECTIVES)
@often
@given(rng=randoms)
def test_the_bounds_hold_with_no_time_to_search(objective, rng):
    department = random_department(rng, opinions=True, largest=7)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(level_search, "_SETTING_UP", np.inf)
        found = ms.allocate(department.market(), objective)
    assert_bounds_hold(department, found)
    assert found.status != "optimal" or department.score(found.matching, objective) == department.best(
        objective
    )


@pytest.mark.parametrize("objective", OBJECTIVES)
@given(rng=randoms)
def test_the_bounds_hold_by_the_searches_of_a_large_market(objective, rng):
    department = random_department(rng, opinions=True, largest=7)
    with as_on_a_large_market():
        assert_bounds_hold(department, ms.allocate(department.market(), objective))


def test_what_is_not_proven_is_said(monkeypatch):
    monkeypatch.setattr(level_search, "_SETTING_UP", np.inf)
    markets = (random_department(random.Random(seed), True, 7).market() for seed in range(2000))
    found = next(found for found in map(ms.allocate, markets) if not found.levels[0].proven)
    assert found.status == "feasible"
    assert (
        f"places more than {found.bound}; whether one beats {len(found.matching)} is not" in found.proofs[0]
    )


@often
@given(rng=randoms)
def test_no_pair_of_an_allocation_without_objections_is_struck_out(rng):
    department = random_department(rng, opinions=True)
    arrays = arrays_of(department.market())
    kept = set(arrays.named_pairs(contenders(arrays)))
    assert kept >= {pair for matching in department.unopposed for pair in matching.items()}


def test_striking_out_is_the_same_when_compiled(monkeypatch):
    markets = [arrays_of(random_department(random.Random(seed), True, 9).market()) for seed in range(60)]
    plain = [contenders(each).tolist() for each in markets]
    assert any(len(pairs) < each.lists.n_pairs for pairs, each in zip(plain, markets, strict=True))
    monkeypatch.setattr(jit, "WORTH_COMPILING", 0)
    assert [contenders(each).tolist() for each in markets] == plain


@pytest.mark.parametrize("objective", OBJECTIVES)
@given(rng=randoms)
def test_without_opinions_the_order_of_rows_decides_nothing(objective, rng):
    department = random_department(rng, opinions=False, largest=12)

    def shuffled(side):
        return {x: [rng.sample(tie, len(tie)) for tie in side[x]] for x in rng.sample([*side], len(side))}

    other = Department(shuffled(department.students), shuffled(department.projects), department.seats)
    one, two = (ms.allocate(each.market(), objective, seed=3) for each in (department, other))
    assert dict(one.matching) == dict(two.matching)


def test_the_seed_gives_each_of_three_equals_the_place_about_as_often():
    market = ms.Market({a: ["x"] for a in "abc"}, {"x": [["a", "b", "c"]]})
    winners = [next(iter(ms.allocate(market, seed=seed).matching)) for seed in range(300)]
    assert all(70 < winners.count(a) < 130 for a in "abc")
    assert "the seed (0) chooses, not the order of the rows" in ms.allocate(market).sentences[-1]


@given(rng=randoms)
def test_the_rest_is_allocated_around_the_pairs_that_are_kept(rng):
    department = random_department(rng)
    kept = dict(list(rng.choice(department.allocations).items())[:2])
    found = ms.allocate(department.market(), keep=kept)
    rest = Department(
        {a: groups for a, groups in department.students.items() if a not in kept},
        {
            b: [others for tie in groups if (others := [a for a in tie if a not in kept])]
            for b, groups in department.projects.items()
        },
        {b: seats - [*kept.values()].count(b) for b, seats in department.seats.items()},
    )
    assert kept.items() <= found.matching.items()
    assert rest.score({a: b for a, b in found.matching.items() if a not in kept}, "ranks") == rest.best(
        "ranks"
    )
    assert [level.value for level in found.levels] == [
        measured(department, found.matching, level) for level in found.levels
    ]


def test_free_ties_in_improve_get_the_flow():
    department = random_department(random.Random(5), opinions=False, largest=7)
    best = ms.improve(department.market(), ms.Tiebreak(price=0), 0)
    assert (best.status, -best.value) == ("optimal", department.best("ranks")[0])


@pytest.mark.parametrize(
    ("options", "words"),
    [({"objective": "best"}, "'ranks', 'first' or 'fairest'"), ({"seed": -1}, "the seed")],
)
def test_bad_arguments(options, words):
    with pytest.raises(ms.InputError, match=words):
        ms.allocate(ms.Market({"a": ["x"]}, {"x": ["a"]}), **options)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_market_with_nothing_to_allocate(objective):
    for market in (ms.Market({}, {}), ms.Market({"a": []}, {"x": []})):
        found = ms.allocate(market, objective)
        assert (found.status, found.bound, dict(found.matching)) == ("optimal", 0, {})
