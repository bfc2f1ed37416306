"""Every reason and every cause is true by the definitions, after random revisions and with pins."""

import random
import re
from collections import Counter
from functools import partial
from graphlib import TopologicalSorter

from claims import LATER, LOSSES, Outcome, check_letter, holds
from crowded import indifferent
from departments import OBJECTIVES
from ruled import Ruled, a_season, any_department, random_ruled

import matchsway as ms

# Too rare to come by chance: s0 gives way to an equal, who would otherwise put s2 out for good.
GIVING_WAY = (
    Ruled(
        {"s0": [["p0"], ["p2"]], "s1": [["p0"], ["p1"]], "s2": [["p1"]]},
        {"p0": [["s0", "s1"]], "p1": [["s1"], ["s2"]], "p2": [["s0"]]},
        {"p0": 1, "p1": 1, "p2": 1},
    ),
    {"s0": "p0", "s2": "p1"},
)


def check_reasons(outcome, explain, seen):
    for a in outcome.department.students:
        told, lost = explain(a), outcome.published is not None and outcome.has_lost(a)
        check_letter(outcome, a, told, seen)
        loss = re.search(r"had been given (p\d), but (.*)\.$", told.verdict)
        assert bool(loss) == lost
        if loss:
            assert loss[1] == outcome.published[a]
            assert holds(loss[2], outcome.about_loss(a, seen), seen), told.verdict


def check_causes(outcome, found, seen):
    it, then, now = outcome.department, outcome.published, outcome.matching
    assert {x.left for x in found.changes} == {a for a in it.students if now.get(a) != then.get(a)}
    assert found.differences.withdrawn == [a for a in then if a not in it.students]
    freeing = [x.freed_by for x in found.changes if x.freed_by]
    assert len(set(freeing)) == len(freeing)
    rests_on = {}
    for left, before, after, effect, freed_by, cause, _ in found.changes:
        assert (before, after) == (then.get(left), now.get(left))
        old, new = (it.number[left].get(b) for b in (before, after))
        compared = old and new and ("better" if new < old else "worse" if new > old else "equal")
        assert effect == ("placed" if not before else "unplaced" if not after else compared or "moved")
        assert freed_by is None or then[freed_by] == after != now.get(freed_by)
        for part in cause.split("; "):
            assert holds(part, outcome.about_change(left), seen), (part, outcome)
        rests_on[left] = re.findall(r"(s\d) moved out of", cause) + re.findall(r"no longer has (s\d)", cause)
    TopologicalSorter(rests_on).prepare()  # no change is, in the end, its own cause
    gave_way = {x.left for x in found.changes if "went to someone else" in x.cause}
    assert gave_way.isdisjoint(x for others in rests_on.values() for x in others)


def test_every_kind_of_reason_and_cause_is_true():
    rng, seen = random.Random(29), set()
    for seed in range(600):
        options = {"ties": rng.choice(["order", "tickets"]), "seed": seed}
        (today, published), promised = (a_season(rng), rng.random() < 0.6) if seed else (GIVING_WAY, False)
        found = ms.revise(today.market(**options), published, promised)
        if found.matching is not None:
            outcome = Outcome(
                today,
                dict(found.matching),
                seed,
                published=published,
                promised=promised,
                ties=options["ties"],
            )
            check_reasons(outcome, found.explain, seen)
            check_causes(outcome, found, seen)

        department, objective = any_department(rng), rng.choice(OBJECTIVES)
        lawful = rng.choice(department.lawful or [{}])
        held = {a: lawful.get(a) for a in department.students if rng.random() < 0.15}
        found = ms.allocate(department.market(**options), objective, held, seed=seed)
        if found.matching is not None:
            check_reasons(
                Outcome(department, dict(found.matching), seed, objective, held, ties=options["ties"]),
                found.explain,
                seen,
            )

        if not department.minimums and not department.must_run and not department.supervisors:
            market = department.market(**options)
            outcome = Outcome(department, dict(ms.stable_matching(market)), seed, ties=options["ties"])
            check_reasons(outcome, partial(ms.explain, market), seen)

        # Any allocation that keeps the rules, such as one that was made by hand.
        department = random_ruled(rng, largest=6) if seed % 3 else any_department(rng)
        market = department.market(ties="tickets", seed=seed)
        for matching in rng.sample(department.lawful, min(len(department.lawful), 1)):
            for before in (None, rng.choice(department.allocations), rng.choice(department.lawful)):
                outcome = Outcome(department, matching, seed, published=before, promised=True)
                check_reasons(outcome, partial(ms.explain, market, matching=matching, published=before), seen)

    any_one = Outcome(random_ruled(rng), {}, published={})
    a = next(iter(any_one.department.students))
    every_kind = {
        *any_one.about_choice(a, next(iter(any_one.department.number[a]))),
        *any_one.about_change(a),
        *LOSSES,
    }
    assert {words for words in every_kind - seen if not any(x in words for x in LATER)} == set()


def test_no_cost_is_stated_that_leaves_out_the_minimums():
    """A flow may meet a wish at no cost by leaving a group with too few."""
    rng, seen = random.Random(3), set()
    for seed in range(300):
        department, objective = random_ruled(rng, opinions=False, largest=6), rng.choice(OBJECTIVES)
        found = ms.allocate(department.market(), objective, seed=seed)
        if found.matching is not None:
            check_reasons(
                Outcome(department, dict(found.matching), seed, objective, ties="order"), found.explain, seen
            )
    assert any("as good overall" in words for words in seen)


def test_a_lottery_is_called_safe_only_where_no_shorter_list_gains():
    rng, claims = random.Random(7), Counter()
    for seed in range(400):
        department = random_ruled(rng, minimums=False)
        market = department.market(ties="tickets", seed=seed)
        found = ms.allocate(market, seed=seed)
        if found.lottery is None:
            continue
        claims[safe := "Under a lottery they cannot" in (found.warning or "")] += 1
        for a, b in department.wishes({}) if safe else ():
            shorter = department.edited([("forbid", (a, b))]).market(ties="tickets", seed=seed)
            honest, gained = (
                department.number[a].get(ms.stable_matching(x).get(a), 9) for x in (market, shorter)
            )
            assert gained >= honest
    assert min(claims[True], claims[False]) > 20


def test_a_supervisor_whose_order_comes_from_the_lists_makes_no_lottery_safe():
    left = {"Ana": ["Bees", "Dams"], "Bo": ["Dams"], "Cy": ["Moss"]}
    right = {"Bees": ["Ana"], "Dams": ["Bo", "Ana"], "Moss": ["Cy"]}
    market = ms.Market(left, right, supervisors={"Lee": {"offers": list(right), "capacity": 1}})
    assert "lottery" not in ms.allocate(market).warning


def test_no_waiting_list_is_passed_over_for_the_sake_of_better_choices():
    left = {"Ana": ["Dams", "Moss", "Bees"], "Bo": ["Moss", "Dams"], "Cy": ["Bees", "Dams", "Moss"]}
    left |= {"Di": ["Moss", "Bees"], "Ed": ["Moss"], "Flo": ["Dams"]}
    found = ms.revise(indifferent(left, dict.fromkeys(["Bees", "Dams", "Moss"], 1)), {"Bo": "Dams"})
    assert (found.matching, found.about_waiting) == ({"Ana": "Moss", "Bo": "Dams", "Cy": "Bees"}, [])
