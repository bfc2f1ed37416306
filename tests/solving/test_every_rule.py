"""Every rule, alone and with others, against exhaustive search. The matrix comes from the list of rules."""

import random
from dataclasses import replace

import pytest
from departments import OBJECTIVES
from every_rule import MATRIX, with_rules
from ortools.sat.python import cp_model
from ruled import a_season

import matchsway as ms
from matchsway.market.market import arrays_of
from matchsway.market.matching import as_choice
from matchsway.market.rules.rule_set import ON_PEOPLE
from matchsway.questions.question import pose
from matchsway.solving.cpsat.formula import Formula
from matchsway.solving.engine.search import Search
from matchsway.solving.flows.contenders import any_opinion
from matchsway.solving.rules import first_allocations
from matchsway.solving.rules.clash import _with_just, clash_in
from matchsway.solving.rules.exact import allocated_in
from matchsway.solving.rules.unopposed import Unopposed
from matchsway.stability.keeping import Kept
from matchsway.stability.occupancy import Occupancy

pytestmark = pytest.mark.parametrize("keys", MATRIX, ids="+".join)


def departments(keys, number, opinions=None):
    rng = random.Random(f"{keys} {number}")
    return ((rng, with_rules(rng, keys, opinions)) for _ in range(number))


def test_what_is_broken_and_who_objects(keys):
    for rng, department in departments(keys, 60):
        market = department.market()
        for matching in rng.sample(department.allocations, min(len(department.allocations), 12)):
            assert bool(ms.Overview(market, matching).breaches) == bool(department.broken(matching))
        for matching in rng.sample(department.lawful, min(len(department.lawful), 12)):
            assignment = [(a, b, None) for a, b in matching.items()]
            said = ms.blocking_pairs(market, assignment, "weak")
            assert sorted(said) == sorted(department.objections(matching))


def test_the_model_has_just_the_allocations_with_no_objection(keys):
    for rng, department in departments(keys, 28, opinions=True):
        if (arrays := arrays_of(department.market())).rules is None:
            continue
        others = [*department.lawful, *department.allocations[-3:]]
        for matching in [*department.unopposed[:4], *rng.sample(others, min(len(others), 8))]:
            search = Search(pose(arrays, ms.Placed(at_least=0), ms.Tiebreak(price=0)), None, 60, 0)
            allocated = allocated_in(formula := Formula(search.check), search)
            Unopposed(allocated).require()
            held = arrays.lists.held(as_choice(arrays, matching))
            for literal, is_held in zip(allocated.held, held, strict=False):
                formula.clause(literal if is_held else ~literal)
            solver = cp_model.CpSolver()
            solver.parameters.num_workers = 1
            assert (solver.solve(formula.model) == cp_model.OPTIMAL) == (matching in department.unopposed)


@pytest.mark.parametrize("guessing", [True, False])
def test_the_best_allocation(keys, guessing, monkeypatch):
    if not guessing:  # so that the models must find it
        monkeypatch.setattr(first_allocations, "settled", lambda *_: None)
    for rng, department in departments(keys, 22 + guessing):
        found = ms.allocate(department.market(), objective := rng.choice(OBJECTIVES), seed=rng.randrange(9))
        assert found.status == ("optimal" if department.unopposed else "infeasible")
        if department.unopposed:
            assert {a: b for a, b, _ in found.assignment} in department.unopposed
            assert department.score(found.matching, objective) == department.best(objective)


def test_held_pairs_count_towards_the_rules(keys):
    for rng, department in departments(keys, 26, opinions=False):
        start = rng.choice(department.lawful or [{}])
        held = {a: start.get(a) for a in rng.sample(list(department.students), 2)}
        around = [m for m in department.lawful if all(m.get(a) == b for a, b in held.items())]
        if around:
            found = dict(ms.allocate(department.market(), keep=held).matching)
            assert found in around
            assert department.score(found, "ranks") == min(department.score(m, "ranks") for m in around)


def test_the_rest_of_a_market_asks_just_what_the_whole_does(keys):
    for rng, department in departments(keys, 25):
        start, market = rng.choice(department.lawful or [{}]), department.market()
        held = {a: start.get(a) for a in rng.sample(list(department.students), rng.randint(1, 2))}
        rest = arrays_of(Kept(market, held).rest)
        for matching in department.allocations:
            if all(matching.get(a) == b for a, b in held.items()):
                others = as_choice(rest, {a: b for a, b in matching.items() if a not in held})
                assert Occupancy(rest, others).keeps_rules == (not department.broken(matching))


def test_where_no_opinion_is_said_to_matter_none_does(keys):
    for _, department in departments(keys, 40, opinions=True):
        roomy = replace(department, seats=dict.fromkeys(department.seats, 5))
        if not any_opinion(arrays_of(roomy.market())):
            assert all(roomy.objections(m) == roomy.objections(m, promises=m) for m in roomy.lawful[-20:])


def test_the_lottery_keeps_them_with_no_objection(keys):
    for rng, department in departments(keys, 30):
        found = ms.lottery(department.market(), seed=rng.randrange(99))
        assert dict(found.matching) in department.unopposed if department.unopposed else found.impasse


def test_the_least_disturbing_revision(keys):
    for rng, then in departments(keys, 20):
        today, published = a_season(rng, then)
        found = ms.revise(today.market(), published, gone=[x for x in published if x not in today.students])
        fit = [m for m in today.lawful if not today.objections(m, published)]
        assert found.status == ("optimal" if fit else "infeasible")
        if fit:
            assert dict(found.matching) in fit
            assert today.disturbance(found.matching, published) == min(
                today.disturbance(m, published) for m in fit
            )


def test_the_fewest_seats(keys):
    for rng, department in departments(keys, 14):
        a = rng.choice(list(department.students))
        pair = a, rng.choice(list(department.number[a]))
        for goal, met in (
            (ms.Include([pair]), lambda m, pair=pair: pair in m.items()),
            (ms.Placed(), lambda m, everyone=department.students: len(m) == len(everyone)),
        ):
            costs = (
                n for n in range(3) for x in department.plans(["seats"], n) if any(map(met, x.unopposed))
            )
            assert ms.solve(department.market(), goal, ms.Seats(), budget=2).cost == next(costs, None)
        placed = [len(m) for n in range(2) for x in department.plans(["seats"], n) for m in x.unopposed]
        assert ms.improve(department.market(), ms.Seats(), 1).value == max(placed, default=None)


def test_a_clash_is_real_and_needs_each_of_its_terms(keys):
    def can_be_kept(department, terms):
        arrays = _with_just(arrays_of(department.market()), terms)
        roomy = replace(department, seats=dict.fromkeys(department.seats, 9))
        return any(
            Occupancy(arrays, as_choice(arrays, m, overfill=True)).keeps_rules for m in roomy.allocations
        )

    needy = (replace(x, must_run=rng.sample(list(x.projects), 2)) for rng, x in departments(keys, 24))
    for department in [x for x in needy if not x.lawful][:3]:
        terms, by_objections, remedies = clash_in(arrays_of(department.market()), 60, 0)
        assert not by_objections
        assert not can_be_kept(department, terms)
        assert all(can_be_kept(department, [x for x in terms if x is not term]) for term in terms)
        assert all(can_be_kept(department, [*terms, remedy.term]) for remedy in remedies)
        assert ms.allocate(department.market()).sentences[0].startswith("The rules cannot all be kept.")


def test_they_are_saved_and_read_back(keys, tmp_path):
    for _, department in departments(keys, 8):
        market = department.market()
        ms.write_market(tmp_path / "market.json", market)
        ms.Season(market).save(tmp_path / "work.json")
        copies = ms.read_market(tmp_path / "market.json"), ms.Season.open(tmp_path / "work.json").market
        assert arrays_of(copies[0]).fingerprint() == arrays_of(market).fingerprint()
        assert all(
            getattr(copy, key) == getattr(market, key)
            for copy in copies
            for key in keys
            if key != "supervisors"
        )


def test_what_cannot_know_them_refuses_by_name(keys):
    market = next(m for _, x in departments(keys, 40) if all(getattr(m := x.market(), key) for key in keys))
    kinds, a = arrays_of(market).rules.kinds, next(iter(market.left))
    actions = [ms.Swap(), *([ms.Delete(), ms.Forbid()] if ON_PEOPLE.keys() & set(keys) else [])]
    for action in actions:
        with pytest.raises(ms.InputError, match=f"edits by {action.kind} cannot take account of {kinds}"):
            ms.solve(market, ms.Include([(a, market.left[a][0])]), action)
    with pytest.raises(ms.InputError, match=kinds):
        ms.stable_pairs(market)
