"""Each reason that a student can be sent is true by the definitions, and names nobody else."""

import json
import random
import re
from collections import Counter

import pytest
from departments import OBJECTIVES, random_department

import matchsway as ms


def departments(number, **options):
    return [random_department(random.Random(seed), **options) for seed in range(number)]


def refusals(department, explain):
    for a in department.students:
        placement = explain(a)
        assert set(re.findall(r"\bs\d+", " ".join(placement.sentences))) == {a}
        for refusal in placement.better:
            yield a, refusal.right, refusal.sentence


def test_how_many_asked_and_which_ticket_was_needed():
    seen = 0
    for department in departments(150):
        market = department.market(ties="tickets", seed=5)
        matching = ms.stable_matching(market)
        for a, b, sentence in refusals(department, lambda a, market=market: ms.explain(market, a)):
            ranks, taken = department.number[b], [other for other in matching if matching[other] == b]
            if taken:
                assert f"{len(ranks)} asked for its {department.seats[b]} place" in sentence
                assert ("its list" in sentence) == (len(set(ranks.values())) > 1)
            equals = [ms.ticket(5, other) for other in taken if ranks[other] == ranks[a]]
            told = re.search(r"last that did begins (\w+), and s\d's begins (\w+)", sentence)
            assert bool(told) == bool(equals)
            if told:
                assert max(equals).startswith(told[1])
                assert ms.ticket(5, a).startswith(told[2])
                assert told[1] < told[2]
                seen += 1
    assert seen > 50


def price_holds(department, matching, a, b, sentence, objective):
    """Which kind of price the sentence names. Every allocation that has the pair must pay it."""
    granting = [other for other in department.allocations if other.get(a) == b]
    as_many = [department.profile(other) for other in granting if len(other) == len(matching)]
    mine = department.profile(matching)
    total = sum(mine.elements())
    if "just as good" in sentence:
        assert department.score(matching, objective) in [department.score(m, objective) for m in granting]
        return "equal"
    if "without any place" in sentence:
        assert max(map(len, granting)) == len(matching) - 1
        return "placed"
    if told := re.search(r"add at least (\d+) to the sum", sentence):
        assert min(sum(other.elements()) for other in as_many) >= total + int(told[1])
        return "sum"
    if told := re.search(r"be (\d+) choices? better, but others would move down at least (\d+)", sentence):
        assert int(told[1]) == department.number[a][matching[a]] - department.number[a][b]
        assert min(sum(other.elements()) for other in as_many) >= total - int(told[1]) + int(told[2])
        return "steps"
    if told := re.search(r"at least (\d+) fewer (\d)", sentence):
        n = int(told[2])
        rivals = [other for other in as_many if all(other[k] >= mine[k] for k in range(1, n))]
        assert max(other[n] for other in rivals) <= mine[n] - int(told[1])
        return "fewer"
    told = re.search(r"at least (\d+) more at their (\d)", sentence)
    n = int(told[2])
    rivals = [other for other in as_many if all(other[k] <= mine[k] for k in range(n + 1, 9))]
    assert min(other[n] for other in rivals) >= mine[n] + int(told[1])
    return "worse"


@pytest.mark.parametrize(
    ("objective", "kinds"),
    [("ranks", {"sum", "steps"}), ("first", {"fewer"}), ("fairest", {"worse"})],
)
def test_what_giving_the_place_would_cost_the_others(objective, kinds):
    seen = Counter()
    for department in departments(250, opinions=False):
        found = ms.allocate(department.market(), objective)
        for a, b, sentence in refusals(department, found.explain):
            assert "list" not in sentence
            if department.seats[b]:
                seen[price_holds(department, found.matching, a, b, sentence, objective)] += 1
    assert set(seen) == {"equal", "placed", *kinds}


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_with_opinions_no_price_is_claimed_that_ignores_them(objective):
    market = ms.Market({a: ["x"] for a in "abc"}, {"x": [["a", "b"], "c"]})
    found = ms.allocate(market, objective)
    loser = "b" if "a" in found.matching else "a"
    assert "places were chosen with the aim of placing the most" in found.explain(loser).sentences[1]


def test_an_allocation_that_was_saved_is_recognised_as_the_best():
    market = ms.Market({"a": ["x", "y"], "b": ["x"]}, {"x": [["a", "b"]], "y": ["a"]})
    told = ms.explain(market, "a", matching={"a": "y", "b": "x"}).sentences[1]
    assert told.endswith("Giving it to a would leave one more person without any place.")


GRADES = (
    "Name,GPA,Year,1st choice\nAna,3.9,2,Dams\nBo,3.50,3,Dams\nCy,3.5,2,Dams\nDi,,2,Dams\nEd,2.8,4,Dams\n"
)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("Ed", "Its places go by GPA, highest first. The last place went at 3.50, and Ed's is 2.8."),
        ("Di", "Its places go by GPA, highest first. The last place went at 3.50, and Di has none."),
        (
            "Cy",
            "Among those with GPA 3.5, its places go by Year, highest first. The last place went at 3",
        ),
    ],
)
def test_the_grade_that_was_needed(write, name, reason):
    columns = {"GPA": "high-first", "Year": "high-first"}
    market = ms.read_market(write("s.csv", GRADES), capacities={"Dams": 2}, columns=columns)
    told = ms.explain(market, name).sentences[1]
    assert told.startswith(f"Dams (1st choice) is full: 5 asked for its 2 places. {reason}")


def test_every_hint_of_match_is_true(command, write):
    seen = Counter()
    for department in departments(120):
        market = department.market()
        notices = command("match", write("m.json", json.dumps(market.to_dict())))[2]
        matching = dict(ms.stable_matching(market))
        now, scores = (
            department.score(matching, "ranks"),
            [department.score(m, "ranks") for m in department.unopposed],
        )
        if told := re.search(r"places (\d+), not (\d+); see matchsway allocate", notices):
            assert -int(told[1]) in [score[0] for score in scores]
            assert int(told[1]) > int(told[2]) == len(matching)
            seen["more"] += 1
        elif told := re.search(r"better choices, by (\d+) step", notices):
            assert [now[0], now[1] - int(told[1])] in scores
            seen["better"] += 1
        elif all(len(groups) < 2 for groups in department.projects.values()):
            assert now == min(scores)
        if told := re.search(r"who gets a place: in another order (\d+)", notices):
            assert int(told[1]) in [len(matching.keys() - other.keys()) for other in department.unopposed]
            seen["order"] += 1
    assert set(seen) == {"more", "better", "order"}
