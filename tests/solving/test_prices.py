"""The bound by prices. test_methods.py and test_mixes.py run the whole method against exhaustive search."""

import random
from itertools import permutations, product
from math import inf

import exhaustive
import numpy as np
import pytest
from cases import (
    assert_consistent,
    assert_sound,
    medium_case,
    opposed_case,
    priced_case,
    question_of,
    randoms,
    splitting_at_random,
)
from hypothesis import given

import matchsway as ms
from matchsway.market.market import arrays_of
from matchsway.questions.question import pose
from matchsway.research import school_choice, uniform
from matchsway.solving.pricing import relaxation, rounding
from matchsway.solving.pricing.ascent import Ascent
from matchsway.solving.pricing.diagram import draw
from matchsway.solving.pricing.exact import NO_WAY, Prices, no_prices, worth
from matchsway.solving.pricing.relaxation import Relaxation
from matchsway.solving.pricing.tariff import Fact
from matchsway.solving.pricing.tree import PriceTree

ACTIONS = ["swap", "reorder", "forbid", "delete"]
AIMS = ["include", "exclude", "stable"]

pytestmark = pytest.mark.usefixtures("impatient")


def posed(case):
    market, goal, action = question_of(case)
    return pose(arrays_of(market), goal, action)


def random_prices(rng, question, unit):
    tolls = [rng.randint(0, 3 * unit) for _ in range(question.lists.n_pairs)]
    return Prices(unit, np.array(tolls), np.array([rng.randint(-2 * unit, 4 * unit) for _ in tolls]))


def least_by_trying_every_order(case, agent, toll, share, unit):
    """What the agent pays for its swaps and its pairs, straight from the definitions."""
    listed, seats, least = case.lists[agent], case.seats.get(agent, 1), inf
    for order, held in product(permutations(listed), product([False, True], repeat=len(listed))):
        partners = [other for other, holds in zip(order, held, strict=True) if holds]
        mine = {other for pair in case.pairs if agent in pair for other in pair} - {agent}
        if len(partners) > seats or not mine <= set(partners):
            continue
        cutoff = len(order) if len(partners) < seats else order.index(partners[-1]) + 1 if seats else 0
        swaps = exhaustive.edit_cost(case, case, agent, list(order)) * unit
        charges = ((share if other in partners else toll)[agent, other] for other in order[:cutoff])
        least = min(least, swaps + sum(charges))
    return least


@given(rng=randoms)
def test_a_whole_diagram_prices_an_agent_as_trying_every_order_does(rng):
    case = priced_case(rng, "include", "swap")
    case.protect = []
    question, unit = posed(case), 7
    if question.obstacle:
        return
    relaxed, prices = Relaxation(question), random_prices(rng, question, unit)
    toll, share = {}, {}
    for number, (a, b) in enumerate(exhaustive.acceptable_pairs(case.lists)):
        toll[a, b] = toll[b, a] = prices.toll[number] * relaxed.tariff.grain
        share[a, b] = prices.share[number] * relaxed.tariff.grain
        share[b, a] = toll[a, b] - share[a, b]
    expected = sum(least_by_trying_every_order(case, agent, toll, share, unit) for agent in case.lists)
    expected -= sum(toll.values()) // 2

    def at(depth):
        diagram = draw(relaxed.lists, relaxed.tariff, np.full_like(relaxed.depth, depth))
        return worth(relaxed.lists, relaxed.tariff, diagram, relaxed.barred({}), prices)

    assert at(9) * relaxed.tariff.grain == expected
    assert max(at(2), at(3)) <= at(9)


@pytest.mark.parametrize("action", [*ACTIONS, "mix"])
@pytest.mark.parametrize("aim", AIMS)
@pytest.mark.parametrize("checkable", [False, True], ids=["ruling out", "checkable"])
@pytest.mark.parametrize("splits", [0, 3])
def test_with_no_plan_to_stop_it_the_tree_ends_at_the_optimum(aim, action, checkable, splits, monkeypatch):
    """A plan of that cost must survive all that is ruled out, and the bound must not pass it."""
    monkeypatch.setattr(relaxation, "_FIRST_DEPTH", 2)
    asked = reached = 0
    for seed in range(30):
        case = priced_case(random.Random(seed), aim, action)
        low, high = exhaustive.optimum_range(case, effort=200)
        if 0 < low == high < inf:
            relaxed = Relaxation(posed(case))
            optimum = high // relaxed.tariff.grain
            tree = PriceTree(relaxed, lambda ceiling=optimum + seed % 2: ceiling, checkable)
            with splitting_at_random(splits):
                for _ in tree.grow():
                    assert tree.bound <= optimum, seed
            assert tree.bound <= optimum, seed
            asked, reached = asked + 1, reached + (tree.bound == optimum)
    assert reached == asked >= 5


@pytest.mark.parametrize("action", ACTIONS)
@pytest.mark.parametrize("aim", AIMS[:2])
def test_the_method_proves_what_the_model_does_on_medium_markets(aim, action):
    for seed in range(15):
        question = question_of(medium_case(random.Random(seed), aim, action, 9))
        result, model = (ms.solve(*question, method=name) for name in ("prices", "cp-sat"))
        assert (result.status, result.cost) == (model.status, model.cost), seed


@pytest.mark.parametrize("action", ["swap", "reorder", "forbid"])
def test_the_cases_of_include_in_every_matching_lose_no_plan_and_raise_the_bound(action, monkeypatch):
    monkeypatch.setattr(rounding, "look_for_plans", lambda *_: iter([None]))  # a plan would cap a false bound
    monkeypatch.setattr(rounding, "offer_likeliest", lambda *_: None)
    raised = 0
    for seed in range(30):
        rng = random.Random(seed)
        case = opposed_case(rng, action, 3, 4 if seed % 2 else 6)
        case.aim, case.pairs = "include-every", [rng.choice(case.pairs)]
        market, goal, edit = question_of(case)
        result = ms.solve(market, goal, edit, method="prices")
        assert_sound(case, result, effort=100)
        assert_consistent(result, ms.solve(market, goal, edit, method="cp-sat"))
        raised += (result.lower_bound or 0) > (ms.solve(market, ms.Include(case.pairs), edit).cost or 0)
    assert raised >= 10


@pytest.mark.parametrize("kind", ["matched", "behind", "reordered", "deleted"])
@given(rng=randoms)
def test_the_two_sides_of_a_split_leave_out_no_choice(kind, rng):
    question = posed(priced_case(rng, "exclude", "mix"))
    relaxed, prices, lists = Relaxation(question), random_prices(rng, question, 5), question.lists
    diagram = draw(lists, relaxed.tariff, relaxed.depth)
    fact = Fact(kind, rng.randrange(len(lists.partner) if kind == "behind" else lists.n_agents))
    if kind == "matched":  # its agents must come to agree, so here a split can raise both sides
        fact, prices = Fact(kind, rng.randrange(lists.n_pairs)), no_prices(lists)
    whole, yes, no = (
        worth(lists, relaxed.tariff, diagram, relaxed.barred(facts), prices)
        for facts in ({}, {fact: True}, {fact: False})
    )
    assert min(yes, no) == whole or (kind == "matched" and whole < min(yes, no))
    sides = relaxed.barred({fact: True}), relaxed.barred({fact: False})
    for before, if_true, if_false in zip(relaxed.barred({}), *sides, strict=True):
        assert ((if_true & if_false) == before).all()  # nothing new is barred on both sides


def test_rounded_prices_stay_within_what_keeps_a_bound_true():
    market = uniform(6, seed=1)
    actions = [ms.Swap(price=10**9), ms.Forbid(price=3)]
    relaxed = Relaxation(pose(arrays_of(market), ms.Include([(0, market.left[0][-1])]), actions))
    lists, tariff = relaxed.lists, relaxed.tariff
    diagram = draw(lists, tariff, relaxed.depth)
    ascent = Ascent(lists, tariff, diagram, no_prices(lists), heat=1)
    ascent.position.prices[:] = 1e30
    prices = ascent.rounded()
    assert (prices.toll <= np.where(tariff.forbid > 0, 3 * prices.unit, tariff.most)).all()
    assert -NO_WAY < worth(lists, tariff, diagram, relaxed.barred({}), prices) <= 0


def test_it_proves_a_dear_wish_that_the_conflicts_cannot():
    market = uniform(20, seed=5)
    wish = 0, market.left[0][-1]
    conflicts, priced = (
        ms.solve(market, ms.Include([wish]), ms.Swap(), method=name) for name in ("first-look", "prices")
    )
    assert priced.status == "optimal"
    assert priced.cost > 3 * conflicts.lower_bound


def test_high_prices_show_at_once_that_there_is_no_plan(monkeypatch):
    rivals = [f"rival{i}" for i in range(200)]
    left = {"ana": ["hall"], "bo": ["hall"]} | {name: ["room"] for name in rivals}
    market = ms.Market(left, {"hall": ["bo", "ana"], "room": rivals})
    action = ms.Swap(protect=["hall"])
    rounds, advance = [], Ascent.advance
    monkeypatch.setattr(Ascent, "advance", lambda *arguments: rounds.append(1) or advance(*arguments))
    result = ms.solve(market, ms.Include([("ana", "hall")]), action, method="prices")
    assert (result.status, len(rounds) <= 2) == ("infeasible", True)


def test_a_diagram_is_not_deepened_beyond_what_is_affordable():
    relaxed = Relaxation(pose(arrays_of(school_choice(60, right=4, seed=0)), ms.Exclude([(0, 0)]), ms.Swap()))
    ascent = Ascent(
        relaxed.lists,
        relaxed.tariff,
        draw(relaxed.lists, relaxed.tariff, relaxed.depth),
        no_prices(relaxed.lists),
        heat=1,
    )
    ascent.chances.uncounted[:] = 1
    before = relaxed.affordable = relaxed.size
    assert (relaxed.deepen(ascent.chances), relaxed.size) == (False, before)
    relaxed.affordable = inf
    assert relaxed.deepen(ascent.chances)
    assert relaxed.size > before


@pytest.mark.parametrize("name", ["one-way", "one-way-coarse"])
def test_the_released_names_of_the_bound_that_it_replaced_still_work(name):
    market = ms.Market({"a": ["x"], "b": ["x"], "c": ["x"]}, {"x": ["b", "c", "a"]}, {"x": 2})
    assert (
        ms.solve(market, ms.Include([("a", "x")]), ms.Reorder(edit_goal_agents=True), method=name).cost == 1
    )
