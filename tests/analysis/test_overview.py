"""What an organiser is told of any allocation must be true of the lists as given."""

import json
import random
import re
from collections import Counter

import exhaustive
import pytest
import tied
from cases import random_lists, random_matching, randoms
from hypothesis import given, settings

import matchsway as ms

MANY = settings(max_examples=settings().max_examples * 10)


def drawn(rng, largest=5):
    lists, seats = random_lists(rng, largest=largest)
    tiers = tied.random_tiers(rng, lists)
    return lists, seats, tiers, tied.tied_market(lists, seats, tiers)


def any_allocation(rng, market):
    """It may overfill."""
    if rng.random() < 0.3:
        return dict(ms.stable_matching(market))
    return {a: rng.choice(mine) for a, mine in market.left.items() if mine and rng.random() < 0.8}


def reason(market, tiers, matching, a, b):
    taken = [tiers[b][x] for x in matching if matching[x] == b]
    if len(taken) < market.capacities[b]:
        return "free"
    if not taken:
        return "closed"
    return "outranks" if max(taken) > tiers[b][a] else "tied" if max(taken) == tiers[b][a] else "full"


def wishes(market, tiers, matching):
    return [
        (a, b)
        for a, mine in market.left.items()
        for b in mine
        if tiers[a][b] < tied.choice_number(tiers, a, matching.get(a))
    ]


@MANY
@given(rng=randoms)
def test_one_persons_answer(rng):
    _, _, tiers, market = drawn(rng)
    matching, a = any_allocation(rng, market), rng.choice(list(market.left))
    answer, wished = ms.explain(market, a, matching=matching), wishes(market, tiers, matching)
    assert (answer.partner, answer.choice) == (matching.get(a), tiers[a].get(matching.get(a)))
    assert [(a, each.right) for each in answer.better] == [pair for pair in wished if pair[0] == a]
    for b, choice, why, ahead, sentence in answer.better:
        taken, mine = [x for x in matching if matching[x] == b], tiers[b][a]
        assert (choice, why) == (tiers[a][b], reason(market, tiers, matching, a, b))
        assert ahead == sum(y == b and tiers[b][x] < mine for x, y in wished)
        assert ("objection" in sentence) == (why in ("free", "outranks"))
        assert set(re.findall(r"\bl\d", sentence)) <= {a}
        later = [x for x in taken if market.right[b].index(x) > market.right[b].index(a)]
        as_the_best = re.search("Another allocation|Giving it", sentence)  # tested with the other reasons
        assert as_the_best or ("departs from it" in sentence) == (why == "tied" and bool(later))
        claims = {
            rf"{a} is (?:joint )?(\d)": mine,
            r"took (?:is|are) (?:joint )?(\d)": max((tiers[b][x] for x in taken), default=0),
            r"level with (\d)": sum(tiers[b][x] == mine for x in taken),
            r"took (\d) left": sum(tiers[b][x] > mine for x in taken),
            r"has (\d) free": market.capacities[b] - len(taken),
        }
        for pattern, truth in claims.items():
            assert set(re.findall(pattern, sentence)) <= {str(truth)}
    assert json.loads(json.dumps(answer.to_dict()))["sentences"] == list(answer.sentences)


@MANY
@given(rng=randoms)
def test_the_overview(rng):
    lists, seats, tiers, market = drawn(rng)
    matching = any_allocation(rng, market)
    overview, wished, load = (
        ms.Overview(market, matching),
        wishes(market, tiers, matching),
        Counter(matching.values()),
    )
    why = {pair: reason(market, tiers, matching, *pair) for pair in wished}
    assert overview.objections == [pair for pair in wished if why[pair] in ("free", "outranks")]
    if not overview.overfills:
        assert overview.objections == tied.blocking_pairs(lists, seats, tiers, matching.items(), "weak")
    assert overview.fill == [
        (
            b,
            market.capacities[b],
            load[b],
            sum(tiers[a][b] == 1 for a in theirs),
            len(theirs),
            sum(y == b for _, y in wished),
        )
        for b, theirs in market.right.items()
    ]
    assert [row.left for row in overview.unplaced] == [a for a in market.left if a not in matching]
    for a, choices, text in overview.unplaced:
        words = {
            "higher-ranked": "full",
            "equal priority": "tied",
            "no places": "closed",
            "a free place": "free",
            "took someone": "outranks",
        }
        said = {
            b: kind
            for part in text.split("; ")
            for phrase, kind in words.items()
            if phrase in part
            for b in re.findall(r"r\d+", part)
        }
        assert (choices, said) == (len(market.left[a]), {b: why[a, b] for b in market.left[a]})
    text = " ".join(overview.sentences)
    empty = [n - load[b] for b, n in market.capacities.items() if n > load[b]]
    for found in re.findall(r"(\d+) places? stands? empty in (\d+)", text):
        assert tuple(map(int, found)) == (sum(empty), len(empty))
    if "None of the unplaced" in text:
        assert "free" not in [kind for (a, _), kind in why.items() if a not in matching]


@pytest.mark.parametrize("side", ["left", "right"])
@MANY
@given(rng=randoms)
def test_keeping_pairs_leaves_the_rest_stable_and_finds_a_stable_matching_that_has_them(side, rng):
    lists, seats, _, market = drawn(rng)
    stable = list(map(dict, exhaustive.stable_matchings(lists, seats)))
    source = rng.choice([rng.choice(stable), dict(random_matching(rng, exhaustive.Case(lists, seats), 1))])
    keep = {a: source.get(a) for a in market.left if rng.random() < 0.4}
    found, taken = ms.stable_matching(market, side, keep=keep), Counter(keep.values())
    assert {a: found.get(a) for a in keep} == keep
    rest = {x: [y for y in mine if y not in keep] for x, mine in lists.items() if x not in keep}
    left_over = {b: n - taken[b] for b, n in market.capacities.items()}
    assert frozenset(pair for pair in found.items() if pair[0] not in keep) in exhaustive.stable_matchings(
        rest, left_over
    )
    if fitting := [m for m in stable if all(m.get(a) == b for a, b in keep.items())]:
        best = (min if side == "left" else max)(
            fitting, key=lambda m: sum(lists[a].index(b) for a, b in m.items())
        )
        assert found == best


@pytest.mark.parametrize("words", [[], ["--free-ties"], ["--optimal", "egalitarian"]])
def test_match_keeps_pairs_and_lists_the_objections(words, command, write):
    caused = 0
    for seed in range(12):
        rng = random.Random(seed)
        lists, seats, tiers, market = drawn(rng)
        keep = dict(sorted(random_matching(rng, exhaustive.Case(lists, seats), 1))[:2])
        files = write("m.json", json.dumps(market.to_dict())), "--keep", write("k.json", json.dumps(keep))
        data = json.loads(command("match", *files, *words, "--json")[1])
        objections = tied.blocking_pairs(lists, seats, tiers, data["matching"].items(), "weak")
        assert keep.items() <= data["matching"].items()
        assert list(map(tuple, data["objections"])) == objections
        assert all(a in keep or b in keep.values() for a, b in objections)
        assert re.findall(r"(l\d) \(.*\) and (r\d)", command("match", *files, *words)[1]) == objections
        caused += bool(objections)
    assert caused


def test_a_blank_partner_in_the_file_to_keep_is_matched_again(command, root, write):
    keep = write("keep.csv", "student,project\nEsme,Drones\nAmara,\n")
    files = root / "examples/students.csv", root / "examples/supervisors.csv"
    data = json.loads(command("match", *files, "--keep", keep, "--json")[1])
    assert (data["kept"], data["matching"]["Amara"]) == ({"Esme": "Drones"}, "Bridges")
    assert command("match", *files, "--keep", keep, "--all")[0] == 2


def test_a_choice_that_was_not_returned_is_named(write):
    left, right = {"Ana": ["Dams", "Bees"], "Bo": ["Dams"]}, {"Dams": ["Bo"], "Bees": ["Ana"]}
    for market in (ms.Market(left, right), ms.read_market({"left": left, "right": right})):
        answer = ms.explain(market.with_capacities({"Bees": 2}), "Ana")
        assert answer.unreturned == ("Dams",)
        assert "You also listed Dams, which does not accept you" in answer.sentences[-1]


def test_a_pair_is_explained_in_an_adjusted_allocation(command, root):
    examples = root / "examples"
    words = (
        examples / "projects.txt",
        "--capacities",
        examples / "places.csv",
        "--matching",
        examples / "adjusted.csv",
    )
    data = json.loads(command("explain", *words, "Dmitri", "Drones", "--json")[1])
    assert data["holders"] == ["Carys", "Bruno"]
    assert data["sentences"][:2] == [
        "In this allocation, Dmitri has no place.",
        "Dmitri would be told: “Drones (your 2nd choice) took 1 person whom it ranks below you. "
        "You have grounds for an objection.”",
    ]


def test_with_free_ties_no_rule_is_held_against_an_allocation():
    market = ms.Market({"a": ["x"], "b": ["x"]}, {"x": [["a", "b"]]}, ties="tickets", seed=0)
    assert market.right["x"] == ("a", "b")
    strict, free = (ms.explain(market, "a", matching={"b": "x"}, free_ties=free) for free in (False, True))
    assert "departs from it" in strict.sentences[1]
    assert free.sentences[2] == "Among equals, the places were chosen as a whole."


def test_three_words_are_two_files_and_a_name_or_one_file_and_two_names(command, root, write, monkeypatch):
    files = root / "examples/students.csv", root / "examples/supervisors.csv"
    assert "you have no place" in command("explain", *files, "Esme")[1]
    assert "needs a name after the files" in command("explain", *files)[2]
    assert "No such file" in command("explain", files[0], "missing.csv", "Esme")[2]
    monkeypatch.chdir(write("Esme", "a file with a student's name").parent)
    assert command("explain", root / "examples/projects.txt", "Esme", "Drones")[1].startswith(
        "Esme and Drones"
    )
