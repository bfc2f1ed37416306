"""Objections and deferred acceptance under rules, against the definitions."""

import random
from collections import Counter

import pytest
from ruled import random_ruled

import matchsway as ms
from matchsway.stability.occupancy import Why
from matchsway.support.compiling import jit

LEFT, RIGHT = {"Ana": ["Dams"], "Bo": ["Bees", "Dams"]}, {"Dams": ["Ana", "Bo"], "Bees": ["Bo"]}


def lee(**more):
    return {"supervisors": {"Lee": {"offers": ["Dams", "Bees"], "capacity": 1, **more}}}


def test_objections_and_breaches_are_those_of_the_definition():
    rng, seen = random.Random(1), Counter()
    for _ in range(250):
        department = random_ruled(rng, largest=6)
        market = department.market()
        for matching in rng.sample(department.allocations, min(8, len(department.allocations))):
            assert [x.name for x in ms.Overview(market, matching).breaches] == department.broken(matching)
        for matching in rng.sample(department.lawful, min(12, len(department.lawful))):
            assert sorted(ms.blocking_pairs(market, matching)) == sorted(department.objections(matching))
            seen.update(ms.Overview(market, matching).got.occupancy.answers.why.tolist())
    assert set(seen) == set(Why) - {Why.PROMISED, Why.BARRED, Why.RULE, Why.SHIELDED}


def test_a_group_of_two_may_be_emptied_by_its_own_member():
    left = {"Ana": ["Bees", "Dams"], "Bo": ["Dams"]}
    rules = {**lee(ranking=["Ana", "Bo"], capacity=2), "minimums": {"Dams": 2}}
    market = ms.Market(left, {"Dams": ["Ana", "Bo"], "Bees": ["Ana"]}, {"Dams": 2}, **rules)
    assert ms.blocking_pairs(market, {"Ana": "Dams", "Bo": "Dams"}) == [("Ana", "Bees")]


def test_a_matching_that_breaks_a_rule_is_not_called_stable():
    with pytest.raises(ms.InputError, match="Lee has 2 left agents, and may take only 1"):
        ms.blocking_pairs(ms.Market(LEFT, RIGHT, **lee()), {"Ana": "Dams", "Bo": "Bees"})


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("ties", ["order", "tickets", "lottery", "lottery-each"])
def test_the_stable_matching_has_no_objection_and_with_no_ties_is_best_for_all(ties, compiled):
    rng, answered, strict = random.Random(2), 0, 0
    for seed in range(150):
        department = random_ruled(rng, minimums=False)
        market = department.market(ties=ties, seed=seed)
        try:
            with jit.eagerly(compiled):
                found = dict(ms.stable_matching(market))
        except ms.InputError as error:
            assert "do not fit one order" in str(error)  # noqa: PT017
            continue
        assert found in department.unopposed
        answered += 1
        if market.tie_break is None:
            strict += 1
            for other in department.unopposed:
                assert all(
                    department.number[a][found[a]] <= department.number[a][b] for a, b in other.items()
                )
    assert answered > 90
    assert strict > 5


def test_a_supervisor_with_no_opinion_goes_by_the_tickets():
    left, right = {"Ana": ["Dams"], "Bo": ["Bees"]}, {"Dams": ["Ana"], "Bees": ["Bo"]}
    for seed in range(8):
        market = ms.Market(left, right, ties="tickets", seed=seed, **lee())
        assert list(ms.stable_matching(market)) == [min(left, key=lambda a, seed=seed: ms.ticket(seed, a))]
        assert market.tie_break == f"lottery tickets with seed {seed}"


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"minimums": {"Dam": 2}}, "no right agent is named 'Dam'; did you mean 'Dams'"),
        ({"minimums": {"Dams": -1}}, "the minimum of 'Dams' must be a whole number"),
        ({"minimums": ["Dams"]}, "minimums must map"),
        ({"must_run": "Dams"}, "must_run must be a list"),
        ({"supervisors": ["Lee"]}, "supervisors must map"),
        ({"supervisors": {"Lee": 3}}, "must be a mapping with offers"),
        ({"supervisors": {"Lee": {"offers": []}}}, "has no capacity"),
        (lee(capacty=2), "did you mean 'capacity'"),
        (lee(ranking=["Bo", "Ana"]), "puts 'Ana' above 'Bo', which does not agree"),
        (lee(ranking=[["Bo", "Ana"]]), "does not agree"),
        (lee(ranking=["Ana"]), "lists 'Bo', who is not in the ranking"),
        (lee(ranking=["Ana", "Bo", "Ana"]), "names 'Ana' twice"),
        ({"supervisors": {s: {"offers": ["Dams"], "capacity": 1} for s in "AB"}}, "two supervisors"),
    ],
)
def test_faulty_rules_are_named(rules, message):
    with pytest.raises(ms.InputError, match=message):
        ms.Market(LEFT, RIGHT, **rules)
