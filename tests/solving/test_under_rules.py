"""`allocate`, `solve` and `improve` under rules, against exhaustive search."""

import random
from dataclasses import replace

import pytest
from departments import OBJECTIVES
from ruled import Ruled, random_ruled
from written_models import written_optimum

import matchsway as ms
from matchsway.solving.engine.catalogue import METHODS
from matchsway.solving.rules import first_allocations, relaxed

ACTIONS = {"seats": ms.Seats, "delete": ms.Delete, "forbid": ms.Forbid}
MIXES = [["seats"], ["delete"], ["forbid"], ["seats", "delete"], ["forbid", "seats"]]
DEAREST = 2  # cost up to which every plan is tried


@pytest.mark.parametrize("guessing", [True, False])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_best_allocation(objective, guessing, monkeypatch):
    if not guessing:  # so that the models must find it
        monkeypatch.setattr(first_allocations, "settled", lambda *_: None)
    rng, statuses = random.Random(objective), set()
    for seed in range(70):
        department = random_ruled(rng)
        found = ms.allocate(department.market(), objective, seed=seed)
        statuses.add(found.status)
        if department.unopposed:
            assert dict(found.matching) in department.unopposed
            assert department.score(found.matching, objective) == department.best(objective)
            assert found.bound == len(found.matching)
        else:
            assert (found.status, found.matching, found.to_dict()["placed"]) == ("infeasible", None, None)
    assert statuses == {"optimal", "infeasible"}


def test_held_pairs_count_towards_the_rules():
    rng, tried = random.Random(3), 0
    while tried < 50:
        department = random_ruled(rng, opinions=False)
        if held := dict(list(rng.choice(department.lawful or [{}]).items())[:2]):
            tried += 1
            around = [m for m in department.lawful if held.items() <= m.items()]
            found = dict(ms.allocate(department.market(), keep=held).matching)
            assert found in around
            assert department.score(found, "ranks") == min(department.score(m, "ranks") for m in around)


def test_with_minimums_the_order_of_rows_decides_nothing():
    rng, names = random.Random(4), [f"p{j}" for j in range(16)]
    students = {f"s{i}": rng.sample(names, 3) for i in range(40)}

    def allocated(step, seed):
        left = dict(list(students.items())[::step])
        right = {b: [[a for a in left if b in left[a]]] for b in names[::step]}
        market = ms.Market(left, right, dict.fromkeys(names, 5), minimums=dict.fromkeys(names, 4))
        found = ms.allocate(market, seed=seed)
        assert found.seed_chose
        return dict(found.matching)

    drawn = [allocated(1, seed) for seed in range(4)]
    assert drawn == [allocated(-1, seed) for seed in range(4)]
    assert any(each != drawn[0] for each in drawn)


def just(department, rules):
    """The department with only these rules of a clash. A later value replaces an earlier."""
    values = {(rule["rule"], rule["name"]): rule["value"] for rule in rules}
    supervisors = {
        s: {**own, "capacity": values.get(("capacity", s), 99), "minimum": values.get(("minimum", s), 0)}
        for s, own in department.supervisors.items()
    }
    seats, least = (
        {b: values.get((kind, b), n) for b in department.projects}
        for kind, n in (("capacity", 99), ("minimum", 0))
    )
    must_run = [b for b in department.projects if values.get(("must-run", b))]
    return Ruled(department.students, department.projects, seats, supervisors, least, must_run)


def every_rule(department):
    rules = [("capacity", b, n) for b, n in department.seats.items()]
    rules += [("minimum", b, n) for b, n in department.minimums.items()]
    rules += [("must-run", b, 1) for b in department.must_run]
    rules += [
        (kind, s, own.get(kind, 0))
        for s, own in department.supervisors.items()
        for kind in ("capacity", "minimum")
    ]
    return [dict(zip(("rule", "name", "value"), rule, strict=True)) for rule in rules]


def test_the_rules_that_are_named_clash_and_each_remedy_ends_that():
    rng, tried = random.Random(5), 0
    while tried < 40:
        if (department := random_ruled(rng)).lawful:
            continue
        tried += 1
        clash = ms.allocate(department.market()).to_dict()["clash"]
        assert not clash["by_objections"]
        assert not just(department, clash["rules"]).lawful
        assert all(
            just(department, [x for x in clash["rules"] if x != rule]).lawful for rule in clash["rules"]
        )
        assert clash["remedies"]
        for remedy in clash["remedies"]:
            assert just(department, [*clash["rules"], remedy]).lawful
            assert bool(just(department, [*every_rule(department), remedy]).unopposed) == remedy["enough"]


def test_a_clash_in_words():
    market = ms.Market(
        {"Ana": ["Dams"], "Bo": ["Dams"]},
        {"Dams": [["Ana", "Bo"]]},
        {"Dams": 4},
        minimums={"Dams": 3},
        must_run=["Dams"],
    )
    assert ms.allocate(market).sentences == [
        "The rules cannot all be kept. This is proven.",
        "These clash: Dams must run; Dams needs 3 to run.",
        "Only 2 left agents could come: Ana and Bo.",
        "There is an allocation if Dams need not run, or if the minimum of Dams is 2.",
    ]


def test_rules_that_can_be_kept_but_not_without_an_objection():
    rng = random.Random(6)
    departments = (random_ruled(rng, opinions=True) for _ in range(20_000))
    department = next(each for each in departments if each.lawful and not each.unopposed)
    found = ms.allocate(department.market())
    clash = found.to_dict()["clash"]
    assert found.sentences[0].startswith("No allocation keeps the rules without an objection")
    assert not just(department, clash["rules"]).unopposed


def asked(rng, department, kind):
    """The goal, a test of an edited department's allocation, and the goal's pairs."""
    pairs = [(a, b) for a in department.students for b in department.number[a]]
    a, b = rng.choice(pairs)
    target, least = rng.choice(department.allocations), rng.randint(1, len(department.students))
    c, d = rng.choice(pairs)
    return {
        "several": (
            [ms.Include([(a, b)]), ms.Exclude([(c, d)]), ms.Placed(at_least=least)],
            lambda _, m: m.get(a) == b and m.get(c) != d and len(m) >= least,
            [(a, b), (c, d)],
        ),
        "include": (ms.Include([(a, b)]), lambda _, m: m.get(a) == b, [(a, b)]),
        "exclude": (ms.Exclude([(a, b)]), lambda _, m: m.get(a) != b, [(a, b)]),
        "placed": (ms.Placed(at_least=least), lambda _, m: len(m) >= least, []),
        "stable": (
            ms.Stable(target),
            lambda left, m: (
                m == {x: y for x, y in target.items() if x in left.students and y in left.projects}
            ),
            list(target.items()),
        ),
    }[kind]


@pytest.mark.parametrize("kinds", MIXES, ids="+".join)
@pytest.mark.parametrize("kind", ["include", "exclude", "stable", "placed", "several"])
def test_the_smallest_change(kind, kinds, tmp_path):
    rng = random.Random(f"{kind} {kinds}")
    for _ in range(14):
        department = random_ruled(rng, largest=4)
        (goal, holds, pairs), market = asked(rng, department, kind), department.market()
        spared = () if kind == "stable" else [agent for pair in pairs for agent in pair]
        costs = (
            cost
            for cost in range(DEAREST + 1)
            for edited in department.plans(kinds, cost, spared, pairs)
            if any(holds(edited, m) and not edited.objections(m) for m in edited.lawful)
        )
        best, actions = next(costs, None), [ACTIONS[each]() for each in kinds]
        assert written_optimum(tmp_path, market, goal, actions, DEAREST) == best
        for method in ["auto", "rules-model", "rules-first", *["rules-relaxed"] * (kind == "placed")]:
            result = ms.solve(market, goal, actions, budget=DEAREST, method=method)
            if method == "auto" or METHODS[method].exact or result.status in ("optimal", "infeasible"):
                assert (result.status, result.cost) == ("infeasible" if best is None else "optimal", best)
            elif best is not None:
                assert result.lower_bound <= best
        if (result := ms.solve(market, goal, actions, budget=DEAREST)).matching is not None:
            assert ms.blocking_pairs(result.market, result.matching) == []
            assert ms.read_result(result.to_dict(), market).cost == best


@pytest.mark.parametrize("kinds", MIXES[:4], ids="+".join)
@pytest.mark.parametrize("objective", ["placed", "ranks"])
def test_the_best_for_a_budget_spends_no_more_than_it_needs(objective, kinds):
    rng, started = random.Random(f"{objective} {kinds}"), 0
    for _ in range(12):
        department, budget = random_ruled(rng, largest=4), rng.randint(0, DEAREST)

        def loss(matching, number=department.number, students=department.students):
            if objective == "placed":
                return -len(matching)
            return sum(number[a].get(matching.get(a), len(number[a]) + 1) for a in students)

        outcomes = [
            (loss(m), cost)
            for cost in range(budget + 1)
            for edited in department.plans(kinds, cost)
            for m in edited.unopposed
        ]
        actions = [ACTIONS[each]() for each in kinds]
        found = ms.improve(department.market(), actions, budget, objective)
        if outcomes:
            assert (found.status, found.value, found.cost) == (
                "optimal",
                abs(min(outcomes)[0]),
                min(outcomes)[1],
            )
            unedited = [loss for loss, cost in outcomes if not cost]
            assert found.before == (abs(min(unedited)) if unedited else None)
            nearby = ms.improve(department.market(), actions, budget, objective, method="rules-nearby")
            assert nearby.value in (found.value, None)  # it may have had no start
            started += nearby.value is not None
        else:
            assert (found.status, found.value, found.matching) == ("infeasible", None, None)
    assert started


def test_a_supervisors_seats_have_limits_prices_and_protection():
    department = Ruled(
        {"a": [["x"]], "b": [["x"], ["y"]]},
        {"x": [["a", "b"]], "y": [["b"]]},
        {"x": 2, "y": 0},
        {"Lee": {"offers": ["x"], "capacity": 1}},
    )
    market = department.market()

    def edits(**options):
        return [edit.to_dict() for edit in ms.solve(market, ms.Placed(), ms.Seats(**options)).edits]

    at_lee = {"action": "seats", "side": "supervisor", "agent": "Lee", "capacity": 2, "cost": 1}
    assert edits(prices={"y": 2}) == edits(add={"Lee": 1}) == [at_lee]
    assert [x["agent"] for x in edits(protect=[("supervisor", "Lee")]) + edits(prices={"Lee": 2})] == [
        "y",
        "y",
    ]
    fewer = ms.solve(market, ms.Stable({}), ms.Seats(add=0, remove=None))
    assert [str(edit) for edit in fewer.edits] == ["Lee gets 1 fewer place, 0 in all"]
    assert market.with_capacities({"Lee": 2}).supervisors["Lee"]["capacity"] == 2


def tight(rng, opinions):
    """Most projects have a minimum, so that a flow alone seldom keeps the rules."""
    department = random_ruled(rng, opinions, largest=6)
    roomy = {s: own | {"capacity": own["capacity"] + 2} for s, own in department.supervisors.items()}
    least = {b: rng.choice([0, 2, 2, 3]) for b in department.projects}
    seats = {b: max(n, least[b]) for b, n in department.seats.items()}
    return replace(department, supervisors=roomy, minimums=least, seats=seats, must_run=[])


def test_the_bounds_of_highs_hold_without_its_solutions(monkeypatch):
    """A solution that comes first hides a bound that is too high, since no bound is taken above it."""
    for module in (first_allocations, relaxed):
        monkeypatch.setattr(module, "settled", lambda *_: None)
    rng, reached = random.Random(0), 0
    for _ in range(60):
        department = tight(rng, opinions=False)
        if department.unopposed:
            found = ms.improve(department.market(), ms.Seats(), 0, "placed", method="rules-relaxed")
            most = max(map(len, department.unopposed))
            assert found.bound >= most
            reached += found.bound == most < len(department.students)
    assert reached > 5


@pytest.mark.parametrize("kind", ["minimum", "must run", "supervisor's minimum"])
def test_whoever_is_held_back_by_any_kind_of_minimum_bars_nobody(kind):
    """Ana is first at Dams and likes it best, but is needed at Bees. So Bo can have Dams."""
    rules = {
        "minimum": {"minimums": {"Bees": 2}},
        "must run": {"must_run": ["Bees"]},
        "supervisor's minimum": {"supervisors": {"Lee": {"offers": ["Bees"], "capacity": 2, "minimum": 1}}},
    }[kind]
    left = {"Ana": ["Dams", "Bees"], "Bo": ["Dams"]} | ({"Cy": ["Bees"]} if kind == "minimum" else {})
    right = {"Dams": ["Ana", "Bo"], "Bees": [[a for a in left if a != "Bo"]]}
    found = ms.allocate(ms.Market(left, right, {"Bees": 2}, **rules))
    assert (found.status, len(found.matching)) == ("optimal", len(left))


def test_a_clash_around_held_pairs_quotes_the_markets_rules_and_its_remedies_work():
    rng, tried = random.Random(5), 0
    for _ in range(250):
        department = random_ruled(rng)
        fitting = rng.choice(replace(department, minimums={}, must_run=[]).allocations)
        held = {a: fitting.get(a) for a in rng.sample(list(department.students), 2)}
        if any(department.load(held, s) > own["capacity"] for s, own in department.supervisors.items()):
            continue
        found = ms.allocate(department.market(), keep=held)
        if found.status != "infeasible":
            continue
        clash = found.to_dict()["clash"]
        assert "with 2 pairs held" in found.sentences[0]
        for rule in clash["rules"]:
            assert with_rule(department, **rule) == department
        for remedy in (x for x in clash["remedies"] if x.pop("enough")):
            assert ms.allocate(with_rule(department, **remedy).market(), keep=held).matching is not None
            tried += 1
    assert tried > 20


def with_rule(department, rule, side, name, value):
    if rule == "must-run":
        return replace(
            department,
            must_run=[b for b in department.projects if (value if b == name else b in department.must_run)],
        )
    if side == "supervisor":
        return replace(
            department,
            supervisors=department.supervisors | {name: department.supervisors[name] | {rule: value}},
        )
    field = "seats" if rule == "capacity" else "minimums"
    return replace(department, **{field: getattr(department, field) | {name: value}})
