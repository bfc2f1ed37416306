"""`revise` against exhaustive search, and what it says of its changes."""

import random
from itertools import accumulate
from math import inf

import pytest
from crowded import indifferent
from hypothesis import given
from hypothesis import strategies as st
from ruled import a_season, any_department

import matchsway as ms
from matchsway.solving import revise
from matchsway.solving.engine.catalogue import METHODS
from matchsway.solving.engine.schedule import STAGES, Stage, Turn
from matchsway.solving.revising.disturbance import BROKEN


def disturbance(today, published, promised, matching):
    moved = [a for a in published if a in today.students and matching.get(a) != published[a]]
    let_down = [
        a
        for a in moved
        if published[a] in today.number[a]
        and today.seats[published[a]]
        and today.number[a].get(matching.get(a), inf) >= today.number[a][published[a]]
    ]
    return len(let_down) * promised, len(moved), -len(matching)


@pytest.mark.parametrize(("part", "nearby_first"), [(0, False), (1, False), (2, False), (3, True)])
@pytest.mark.parametrize("promised", [True, False])
def test_it_is_the_least_disturbing(promised, part, nearby_first, monkeypatch):
    if nearby_first:  # markets this small are settled before `rules-nearby` has its turn
        last = STAGES["revising"][-1]
        nearby = Stage([Turn(METHODS["rules-nearby"])], last.work)
        monkeypatch.setitem(STAGES, "revising", [nearby, last])
    rng = random.Random(f"{promised} {part}")
    for _ in range(90):
        today, published = a_season(rng)
        allowed = [m for m in today.lawful if not today.objections(m, published if promised else None)]
        found = ms.revise(today.market(), published, promised)
        if not allowed:
            assert (found.status, found.matching, found.changes) == ("infeasible", None, ())
            continue
        best = min(disturbance(today, published, promised, m) for m in allowed)
        assert (found.status, disturbance(today, published, promised, found.matching)) == ("optimal", best)
        assert dict(found.matching) in allowed
        assert [abs(n) for n in best[not promised :]] == [level.value for level in found.levels]
        assert sorted(found.held_off) == sorted(today.objections(dict(found.matching)))
        hurried = ms.revise(today.market(), published, promised, time_limit=0)
        if hurried.matching is not None:
            assert dict(hurried.matching) in allowed
            assert hurried.levels[0].bound <= found.levels[0].value
            assert hurried.status == "feasible" or hurried.levels == found.levels


def test_pricing_moves_keeps_more_promises_where_those_alone_are_not_settled(monkeypatch):
    monkeypatch.setitem(revise._SHARES, BROKEN, 0)  # markets this small are otherwise always settled
    rng, try_moving_few, kept = random.Random(3), revise._try_moving_few, []

    def counted(search, watch):
        before = search.losses[BROKEN]
        try_moving_few(search, watch)
        kept.append(before - search.losses[BROKEN])

    monkeypatch.setattr(revise, "_try_moving_few", counted)
    for _ in range(250):
        today, published = a_season(rng)
        if allowed := [m for m in today.lawful if not today.objections(m, published)]:
            found = ms.revise(today.market(), published, effort=10)
            fewest = min(disturbance(today, published, True, m)[BROKEN] for m in allowed)
            assert dict(found.matching) in allowed
            assert found.levels[0].bound <= fewest == found.levels[0].value
    assert min(kept) >= 0 < max(kept)


def test_a_large_revision_is_proven_to_place_the_most():
    rng, projects = random.Random(0), [f"p{j}" for j in range(3000)]
    demand = list(accumulate(rng.lognormvariate(0, 0.8) for _ in projects))
    draws = (rng.choices(projects, cum_weights=demand, k=12) for _ in range(6000))
    left = {f"s{i}": list(dict.fromkeys(x))[:5] for i, x in enumerate(draws)}
    seats = dict.fromkeys(projects, 3)
    published = ms.stable_matching(indifferent(left, seats))
    for name in rng.sample(sorted(left), 300):
        del left[name]
    assert ms.revise(indifferent(left, seats), published, effort=20).status == "optimal"


@given(st.randoms(use_true_random=False), st.booleans())
def test_with_nothing_changed_nobody_moves(rng, promised):
    department = any_department(rng)
    for published in department.unopposed[:4]:
        found = ms.revise(department.market(), published, promised)
        assert all(found.matching.get(a) == b for a, b in published.items())
        assert (found.status, found.levels[-2].value) == ("optimal", 0)


def test_a_freed_place_goes_by_the_tickets_among_those_who_cost_no_move():
    names = ["Bo", "Cy", "Di", "Ed"]
    left = {a: ["x", "y"] if a == "Bo" else ["x"] for a in names}
    for seed in range(12):
        market = ms.Market(left, {"x": [names], "y": ["Bo"]}, ties="tickets", seed=seed)
        winner = min(names[1:], key=lambda a, seed=seed: ms.ticket(seed, a))
        assert ms.revise(market, {"Ana": "x", "Bo": "y"}).matching == {"Bo": "y", winner: "x"}


def test_the_tie_rule_holds_where_the_plain_way_moves_more():
    """Bo and Cy cost one move each at x. Al's move to z would start a chain."""
    left = {"Bo": ["x", "v"], "Cy": ["x", "w"], "Al": ["z", "y"], "Di": ["z", "u"], "Fay": ["y", "t"]}
    right = {
        "x": [["Bo", "Cy"]],
        "z": [["Al", "Di"]],
        "v": ["Bo"],
        "w": ["Cy"],
        "y": [["Al", "Fay"]],
        "u": ["Di"],
        "t": ["Fay"],
    }
    published = {"Bo": "v", "Cy": "w", "Al": "y", "Di": "u", "Fay": "t"}
    for seed in range(10):
        found = ms.revise(ms.Market(left, right, ties="tickets", seed=seed), published)
        assert found.matching["Di"] == "z"
        assert found.matching[min(["Bo", "Cy"], key=lambda a, seed=seed: ms.ticket(seed, a))] == "x"


def test_nobody_unplaced_with_a_lower_ticket_could_have_had_a_freed_place():
    given_out = 0
    for seed in range(280):
        rng, projects = random.Random(seed), [f"p{i}" for i in range(5)]
        lists = {f"s{i}": rng.sample(projects, rng.randint(1, 3)) for i in range(20)}
        capacities = {b: rng.randint(1, 4) for b in projects}
        published = ms.stable_matching(ms.read_market(lists, capacities=capacities, ties="tickets"))
        for name in rng.sample(sorted(lists), 3):
            del lists[name]
        market = ms.read_market(lists, capacities=capacities, ties="tickets")
        found = ms.revise(market, published)
        for change in (change for change in found.changes if change.before is None):
            given_out += 1
            ahead = [a for a in lists if ms.ticket(0, a) < ms.ticket(0, change.left)]
            assert not [a for a in ahead if a not in found.matching and change.after in lists[a]], seed
    assert given_out > 200


def test_what_is_said_of_placing_more_is_true():
    rng, said = random.Random(2), 0
    for _ in range(150):
        today, published = a_season(rng)
        found = ms.revise(today.market(), published)
        if found.matching is None or "No more can be given a place" not in found.proofs[0]:
            continue
        broken, moved, placed = disturbance(today, published, True, found.matching)
        for other in (m for m in today.lawful if not today.objections(m, published) and len(m) > -placed):
            said += 1
            others = disturbance(today, published, True, other)
            assert others[0] > broken or others[1] > moved
    assert said


def test_a_group_that_would_draw_an_objection_is_allowed_for_in_what_is_proven():
    """Bo and Cy could run y with nobody moved, but Ana would then object."""
    left = {"Ana": ["y", "x"], "Bo": ["y"], "Cy": ["y"]}
    market = ms.Market(left, {"x": ["Ana"], "y": [["Ana", "Bo", "Cy"]]}, {"y": 3}, minimums={"y": 2})
    found = ms.revise(market, {"Ana": "x"})
    assert found.matching == {"Ana": "x"}
    assert "without moving someone, breaking a promise or giving someone an objection" in found.proofs[0]


def test_a_closure_is_said_to_break_no_promise():
    market = ms.Market({"Ana": ["x"], "Bo": ["y"]}, {"x": ["Ana"], "y": ["Bo"]}, {"x": 0})
    assert "closed does not count as a broken promise" in ms.revise(market, {"Ana": "x"}).proofs[0]
    assert "closed" not in ms.revise(market, {"Gone": "x", "Bo": "y"}).proofs[0]


def test_a_latecomer_displaces_nobody():
    found = ms.revise(ms.Market({"Ana": ["x"], "Bo": ["x"]}, {"x": ["Bo", "Ana"]}), {"Ana": "x"})
    assert (found.matching, found.held_off, found.to_tell) == ({"Ana": "x"}, [("Bo", "x")], ["Bo"])


def test_a_name_that_may_be_misspelt_is_a_question():
    market = ms.Market({"Ana Ott": ["Dams"], "s13": ["Dams"]}, {"Dams": ["s13", "Ana Ott"]})
    published = {"Anna Ott": "Dams", "s12": None}
    with pytest.raises(ms.InputError, match="'Anna Ott' is missing today, and 'Ana Ott' is new") as raised:
        ms.revise(market, published)
    same, different = (
        ms.revise(market, published, **answer.options) for answer in raised.value.questions[0].answers
    )
    assert (same.matching, same.differences.withdrawn, same.changes) == ({"Ana Ott": "Dams"}, ["s12"], ())
    assert (different.matching, different.differences.new) == ({"s13": "Dams"}, ["Ana Ott", "s13"])
    with pytest.raises(ms.InputError, match="'Damms' is missing today"):
        ms.revise(market, {"Ana Ott": "Damms"})
    assert ms.revise(market, {"ANA OTT": "dams"}).changes == ()
    with pytest.raises(ms.InputError, match="the other way round"):
        ms.revise(market, {"Dams": "Ana Ott"})


@pytest.mark.parametrize("today", ["Daniel Wu", "Dan Wu-Lee", "Dan Wu (d2@x.example)"])
def test_a_longer_form_of_a_name_is_a_question(today):
    with pytest.raises(ms.InputError, match="are they the same"):
        ms.revise(ms.Market({today: ["x"]}, {"x": [today]}), {"Dan Wu": "x"})


def test_leading_zeros_that_a_spreadsheet_dropped_withdraw_nobody():
    market = ms.Market({"7": ["x"], "8": ["x"]}, {"x": ["8", "7"]})
    revised = ms.revise(market, {"007": "x", "008": None})
    assert (revised.matching, len(revised.differences.notices)) == ({"7": "x"}, 2)


@pytest.mark.parametrize("promised", [True, False])
@pytest.mark.parametrize("ranked", [True, False])
def test_when_a_supervisor_takes_fewer_those_who_come_last_lose_their_places(ranked, promised):
    rng, lost = random.Random(4), 0
    for _ in range(30):
        names = [f"s{i}" for i in range(8)]
        published = {a: rng.choice("xy") for a in names}
        order = rng.sample(names, 8) if ranked else sorted(names, key=lambda a: ms.ticket(0, a))
        most = rng.randint(4, 7)
        lee = {"offers": ["x", "y"], "capacity": most} | ({"ranking": order} if ranked else {})
        # A place for a latecomer keeps the plain way from being the answer.
        left = {a: [b] for a, b in published.items()} | {"late": ["z", "w"], "later": ["z"]}
        right = {b: [a for a in order if published[a] == b] for b in "xy"}
        right = {b: mine if ranked else [mine] * bool(mine) for b, mine in right.items()}
        right |= {"z": [["late", "later"]], "w": ["late"]}
        market = ms.Market(left, right, {"x": 8, "y": 8}, ties="tickets", supervisors={"Lee": lee})
        found = ms.revise(market, published, promised)
        assert {a for a in names if a not in found.matching} == set(order[most:])
        lost += 8 - most
    assert lost > 30
