"""Each reason that a student can be sent is true by the definitions, and names nobody else."""

import json
import random
import re
from collections import Counter

import pytest
from claims import Outcome, holds
from crowded import indifferent
from departments import OBJECTIVES, random_department
from ruled import Ruled

import matchsway as ms


def departments(number, **options):
    return [random_department(random.Random(seed), **options) for seed in range(number)]


def refusals(department, explain):
    for a in department.students:
        placement = explain(a)
        assert not re.search(r"\bs\d", " ".join(placement.sentences))
        for refusal in placement.better:
            yield a, refusal.right, refusal.sentence


def test_how_many_put_it_first_and_which_ticket_was_needed():
    seen = 0
    for department in departments(150):
        market = department.market(ties="tickets", seed=5)
        matching = ms.stable_matching(market)
        for a, b, sentence in refusals(department, lambda a, market=market: ms.explain(market, a)):
            ranks, taken = department.number[b], [other for other in matching if matching[other] == b]
            if taken:
                firsts = sum(department.number[x][b] == 1 for x in ranks)
                assert re.findall(r"first choice of (\d+)", sentence) == [str(firsts)] * bool(firsts)
                assert ("It ranks" in sentence) == (len(set(ranks.values())) > 1)
            equals = [ms.ticket(5, other) for other in taken if ranks[other] == ranks[a]]
            told = re.search(r"yours begins (\w+). The last to win there begins (\w+)", sentence)
            assert bool(told) == bool(equals)
            if told:
                assert max(equals).startswith(told[2])
                assert ms.ticket(5, a).startswith(told[1])
                assert told[2] < told[1]
                seen += 1
    assert seen > 50


@pytest.mark.parametrize(
    ("objective", "kinds"),
    [("ranks", ["cost others"]), ("first", ["first choice", "high choice"]), ("fairest", ["low choice"])],
)
def test_what_giving_the_place_would_cost_the_others(objective, kinds):
    seen = set()
    for department in departments(250, opinions=False):
        found = ms.allocate(department.market(), objective)
        outcome = Outcome(
            Ruled(department.students, department.projects, department.seats),
            dict(found.matching),
            objective=objective,
        )
        for a, b, sentence in refusals(department, found.explain):
            if department.seats[b]:
                assert holds(sentence.removesuffix(".").split(". ")[-1], outcome.about_prices(a, b), seen), (
                    sentence
                )
    for kind in ("as good overall", "one more person", "left another", *kinds):
        assert any(kind in words for words in seen), kind


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_with_opinions_no_price_is_claimed_that_ignores_them(objective):
    market = ms.Market({a: ["x"] for a in "abc"}, {"x": [["a", "b"], "c"]})
    found = ms.allocate(market, objective)
    loser = "b" if "a" in found.matching else "a"
    closing = found.explain(loser).sentences[2]
    assert (closing.startswith("We aimed to place as many"), "Giving you" in closing) == (True, False)


def test_an_allocation_that_was_saved_is_recognised_as_the_best():
    market = ms.Market({"a": ["x", "y"], "b": ["x"]}, {"x": [["a", "b"]], "y": ["a"]})
    told = ms.explain(market, "a", matching={"a": "y", "b": "x"}).sentences[2]
    assert told.endswith("Giving you x would have left one more person with no place.")


GRADES = (
    "Name,GPA,Year,1st choice\nAna,3.9,2,Dams\nBo,3.50,3,Dams\nCy,3.5,2,Dams\nDi,,2,Dams\nEd,2.8,4,Dams\n"
)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("Ed", "Places go by GPA, highest first, and yours is 2.8. The last place there went at 3.50."),
        ("Di", "Places go by GPA, highest first, and you have none. The last place there went at 3.50."),
        (
            "Cy",
            "Among those with GPA 3.5, places go by Year, highest first, and yours is 2. "
            "The last place there went at 3.",
        ),
    ],
)
def test_the_grade_that_was_needed(write, name, reason):
    columns = {"GPA": "high-first", "Year": "high-first"}
    market = ms.read_market(write("s.csv", GRADES), capacities={"Dams": 2}, columns=columns)
    told = ms.explain(market, name).sentences[1]
    assert (
        told
        == f"Dams (your 1st choice) is full: it has 2 places, and is the first choice of 5 people. {reason}"
    )


@pytest.mark.parametrize(
    ("cells", "options", "said"),
    [
        (["1", "0.5", "0"], {"numbers": "scores"}, ["1", "0.5"]),
        (["keen", "willing", ""], {"ticks": ["keen", "willing"]}, ["“keen”", "“willing”"]),
    ],
)
def test_ratings_are_spoken_of_as_ratings(write, tmp_path, cells, options, said):
    (high, low, none), (best, worse) = cells, said
    rows = [
        ["Name", "Dams", "Bees", "Moss"],
        ["Ana", high, high, low],
        ["Bo", high, none, low],
        ["Cy", high, high, none],
    ]
    rows += [["Di", low, high, none], ["Ed", high, none, low]]
    form = write("s.csv", "\n".join(map(",".join, rows)))
    market = ms.read_market(form, capacities={"Dams": 1, "Bees": 1, "Moss": 1}, **options)
    told = ms.explain(market, "Di", matching={"Bo": "Dams", "Cy": "Bees", "Ana": "Moss"})
    assert [refusal.sentence.split(". ")[0] for refusal in told.better] == [
        f"Bees (which you rated {best}) is full: it has 1 place, and 3 people rated it {best}",
        f"Dams (which you rated {worse}) is full: it has 1 place, and 5 people rated it {worse} or higher",
    ]
    # They outlast a withdrawal, a latecomer with none, and saving.
    season = ms.Season(market).pin("Bo", "Dams").season.pin("Cy", "Bees").season.withdraw("Ed").season
    season.add("Flo", ["Dams"]).season.save(tmp_path / "season.json")
    season = ms.Season.open(tmp_path / "season.json")
    assert season.explain("Ana").verdict == f"You have Moss, which you rated {worse}."
    assert f"4 people rated it {worse} or higher" in season.explain("Di").better[1].sentence
    assert "Dams (your 1st choice)" in season.explain("Flo").sentences[1]


def test_a_letter_stays_short_however_long_the_list():
    places = [f"Project {j}" for j in range(40)]
    left = {f"s{i}": places for i in range(41)}
    market = indifferent(left, dict.fromkeys([*places, "Spare"], 1))
    found = ms.lottery(market, seed=3)
    (last,) = left.keys() - found.matching.keys()
    told = found.explain(last)
    assert (len(told.better), len(" ".join(told.sentences)) < 800) == (40, True)
    assert told.sentences[-3:] == (
        "Your 37 other choices are full.",
        "On the waiting lists, you are 1st for Project 39, 2nd for Project 38 and 3rd for Project 37.",
        "Outside your choices, there is still room at Spare.",
    )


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


def test_the_choices_that_are_only_counted_are_counted_rightly():
    seats = {"a": 1, "b": 1, "c": 1, "d": 1, "e": 0, "f": 2, "g": 1, "h": 1}
    left = {"Ana": list(seats), **{f"s{b}": [b] for b in "abcdg"}}
    market = indifferent(left, seats, minimums={"f": 2})
    matching = {"Ana": "h", **{f"s{b}": b for b in "abcd"}}
    assert ms.explain(market, "Ana", matching=matching).briefly[3] == (
        "Of your 4 other better choices, 1 is full, 2 do not run and 1 gives you grounds for an objection."
    )
