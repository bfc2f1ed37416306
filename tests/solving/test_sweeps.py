"""An audit's wishes, priced together, and what one answer tells another."""

import random
from dataclasses import replace

import exhaustive
import numpy as np
import pytest
from cases import market_of, medium_case, random_case, randoms
from hypothesis import given

import matchsway as ms
from matchsway.analysis.auditing import exposure
from matchsway.analysis.auditing.wish_prices import Ledger, Price
from matchsway.market.market import arrays_of
from matchsway.questions.actions import ACTIONS
from matchsway.research import school_choice, xor
from matchsway.solving.engine.result import reconciled
from matchsway.solving.sweeps import sweep


def swept(market, kind):
    arrays = arrays_of(market)
    for pair, change in sweep(arrays, ACTIONS[kind](), np.arange(arrays.lists.n_pairs)):
        yield arrays.named_pairs(np.array([pair]))[0], change and change.cost


@pytest.mark.parametrize("kind", ["delete", "seats"])
@given(rng=randoms)
def test_a_sweep_agrees_with_exhaustive_search(kind, rng):
    case = random_case(rng, "include", kind)
    for pair, cost in swept(market_of(case.lists, case.seats), kind):
        low, high = exhaustive.optimum_range(
            exhaustive.Case(case.lists, case.seats, "include", [pair], kind), 100
        )
        assert low <= (float("inf") if cost is None else cost) <= high


@pytest.mark.parametrize("kind", ["delete", "seats"])
def test_a_sweep_agrees_with_solve_on_longer_lists(kind):
    costs = []
    for seed in range(6):
        case = medium_case(random.Random(seed), "include", kind, 10)
        market = market_of(case.lists, case.seats)
        for pair, cost in swept(market, kind):
            assert cost == ms.solve(market, ms.Include([pair]), ACTIONS[kind]()).cost
            costs.append(cost)
    assert len(set(costs)) > 3


@pytest.mark.parametrize("kind", ["delete", "seats"])
def test_an_audit_finds_the_same_with_and_without_sweeps(kind, monkeypatch):
    market = school_choice(90, right=9, places=0.9, seed=1)
    together = ms.audit(market, by=kind, time_limit=None).exposure
    monkeypatch.setattr(exposure, "can_sweep", lambda actions: False)
    apart = ms.audit(market, by=kind, time_limit=None).exposure
    assert [wish[:6] for wish in together] == [wish[:6] for wish in apart]


def test_a_change_serves_every_wish_that_it_meets():
    ledger, touched = Ledger(4), np.array([7])
    ledger.enter(
        [Price(0, 9, 2), Price(1, 3, 3, touched, np.array([0, 2, 3])), Price(2, 1, 1), Price(3, None, 3)]
    )
    assert [(price.cost, price.bound, price.settled) for price in ledger] == [
        (3, 2, False),
        (3, 3, True),
        (1, 1, True),
        (3, 3, True),
    ]
    assert ledger.best(0).touched is touched


def test_a_reorder_that_edits_a_wisher_does_not_serve_that_wish():
    for seed in range(4):
        case = medium_case(random.Random(seed), "include", "reorder", 7)
        market = market_of(case.lists, case.seats)
        for wish in ms.audit(market, by="reorder", time_limit=None).exposure:
            assert wish.cost == ms.solve(market, ms.Include([wish[:2]]), ms.Reorder()).cost


def test_stable_and_unique_share_plans_and_bounds():
    market = xor(4)
    target = {0: 1, 1: 2, 2: 3, 3: 0}
    stable, unique = (ms.solve(market, goal(target), ms.Delete()) for goal in (ms.Stable, ms.Unique))
    assert 0 < stable.cost <= unique.cost
    lost = {"status": "unknown", "cost": None, "lower_bound": 0, "_outcome": None}
    weaker, stronger = reconciled(replace(stable, **lost), unique)
    assert (weaker.status, weaker.cost, weaker.edits, stronger.cost) == (
        "feasible",
        unique.cost,
        unique.edits,
        unique.cost,
    )
    assert reconciled(stable, replace(unique, **lost))[1].lower_bound == stable.cost
