"""What is said of quotas, teams and people kept apart is true, by the definitions."""

import random
import re
from collections import Counter
from dataclasses import replace

import pytest
from every_rule import ONE_PLACE, with_rules

import matchsway as ms
from matchsway.market.rules.rule_set import ON_PEOPLE


def schools(seed, number, opinions=None):
    rng = random.Random(seed)
    for _ in range(number):
        keys = {
            *rng.sample(list(ONE_PLACE), rng.randint(0, 2)),
            *rng.sample(list(ON_PEOPLE), rng.randint(1, 2)),
        }
        if (school := with_rules(rng, [key for key in ONE_PLACE if key in keys], opinions)).lawful:
            yield rng, school


def is_true(sentence, school, market, matching, a, b):
    """The kind of claim, if the sentence makes one about these rules; and whether it holds."""
    there = {x for x, place in matching.items() if place == b}
    quotas = {x["name"]: x for x in market.quotas}
    team = next((team for team in market.together if a in team), [a])

    def count(name, place):
        assert place in quotas[name].get("at", [place])
        return sum(matching.get(x) == place for x in quotas[name]["members"])

    if found := re.search(r"is not open to (set \d)", sentence):
        quota = quotas[found[1]]
        return "barred", a in quota["members"] and quota["most"] == count(found[1], b) == 0
    if found := re.search(r"takes at most (\d) of (set \d), and has (\d) already", sentence):
        quota = quotas[found[2]]
        return "most", a in quota["members"] and quota["most"] == int(found[1]) == int(found[3]) == count(
            found[2], b
        )
    if found := re.search(r"does not run: it needs at least (\d) of (set \d)", sentence):
        quota = quotas[found[2]]
        return "least", not there and quota["least"] == int(found[1]) > (a in quota["members"])
    if found := re.search(r"but (p\d) needs at least (\d) of (set \d) and would then", sentence):
        return "needed", matching[a] == found[1] and a in quotas[found[3]]["members"] and count(
            found[3], found[1]
        ) <= int(found[2]) + 1
    if "choices of everyone in your team" in sentence:
        return "not common", any(b not in school.number[x] for x in team)
    if found := re.search(r"whole team of (\d)", sentence):
        return "team", len(team) == int(found[1])
    if "who shares a group" in sentence:
        return "apart", any(a in rivals and there & set(rivals) for rivals in market.apart)
    if "whom a rule keeps there" in sentence:
        return "shielded", any(school.outranks(a, b, x, matching[x]) for x in matching)
    if "ranks all who won a place above you" in sentence:
        return "outranked", all(school.number[b][x] < school.number[b][a] for x in there)
    return "other", True


def test_each_reason_is_true():
    seen = Counter()
    for rng, school in schools(1, 500):
        market, matching = school.market(), rng.choice(school.lawful)
        objections = school.objections(matching)
        for a in school.students:
            letter = ms.explain(market, a, matching=matching)
            assert not any(other in " ".join(letter.sentences) for other in school.students)
            for refusal in letter.better:
                b, sentence = refusal.right, refusal.sentence
                kind, holds = is_true(sentence, school, market, matching, a, b)
                assert holds, sentence
                seen[kind] += 1
                assert ("grounds for an objection" in sentence) == ((a, b) in objections)
                free = school.seats[b] - school.load(matching, b)
                assert not re.search("It is full|is full: ", sentence) or free == 0
                assert all(int(n) == free for n in re.findall(r"has (\d) free", sentence))
                if refusal.reason == "barred":
                    assert all(
                        m.get(a) != b for m in replace(school, seats=dict.fromkeys(school.seats, 9)).lawful
                    )
    assert set(seen) == {
        "barred",
        "most",
        "least",
        "needed",
        "not common",
        "team",
        "apart",
        "shielded",
        "outranked",
        "other",
    }


def test_it_is_said_where_a_team_keeps_a_place_from_someone_ranked_higher():
    left = {"Ana": ["Dams"], "Bo": ["Dams"], "Cy": ["Dams"]}
    market = ms.Market(left, {"Dams": ["Cy", "Ana", "Bo"]}, {"Dams": 2}, together=[["Ana", "Bo"]])
    found = ms.allocate(market)
    assert found.matching == {"Ana": "Dams", "Bo": "Dams"}
    assert (
        "A team keeps a place from someone who is ranked higher, and who cannot object: Cy at Dams."
        in found.sentences
    )


def test_in_a_lottery_each_takes_the_best_that_is_left_at_their_turn():
    rng = random.Random(2)
    for seed in range(60):
        school = with_rules(rng, ["quotas", "together", "apart"], opinions=False)
        school.on_people["quotas"] = [{**x, "least": 0} for x in school.on_people["quotas"] if "most" in x]
        market, matching = school.market(), {}
        if any(len(tie) > 1 for ties in school.students.values() for tie in ties):
            continue
        teams = [
            *market.together,
            *([a] for a in school.students if all(a not in x for x in market.together)),
        ]
        for team in sorted(map(sorted, teams), key=lambda team: ms.ticket(seed, team[0])):
            common = [b for b in school.number[team[0]] if all(b in school.number[a] for a in team)]
            for b in sorted(common, key=lambda b, team=team: sum(school.number[a][b] for a in team)):
                if not school.broken(more := {**matching, **dict.fromkeys(team, b)}):
                    matching = more
                    break
        found = ms.lottery(market, seed)
        assert (found.matching, found.moved) == (matching, [])


@pytest.mark.parametrize("method", [ms.allocate, ms.lottery])
def test_the_order_of_rows_and_of_rules_decides_nothing(method):
    rng, names = random.Random(4), [f"p{j}" for j in range(8)]
    pupils = {f"s{i}": rng.sample(names, 4) for i in range(36)}
    people = list(pupils)

    def placed(step, seed):
        left = dict(list(pupils.items())[::step])
        right = {b: [[a for a in left if b in left[a]]] for b in names[::step]}
        rules = {
            "quotas": [{"name": i, "members": people[i::3][::step], "most": 2} for i in range(3)][::step],
            "together": [people[i : i + 2][::step] for i in range(0, 12, 2)][::step],
            "apart": [people[i : i + 3][::step] for i in range(20, 30, 2)][::step],
        }
        return dict(method(ms.Market(left, right, dict.fromkeys(names, 5), **rules), seed=seed).matching)

    drawn = [placed(1, seed) for seed in range(4)]
    assert drawn == [placed(-1, seed) for seed in range(4)]
    assert any(each != drawn[0] for each in drawn)


def test_what_a_rule_costs_is_the_difference_between_two_best_allocations():
    topics, seen = {"together": "keeping teams together", "apart": "keeping people apart"}, Counter()
    for _, school in schools(3, 70, opinions=False):
        costs = {cost.rule: cost for cost in ms.rule_costs(school.market(), "first")}
        for key in topics.keys() & school.on_people.keys():
            free = replace(school, on_people={k: x for k, x in school.on_people.items() if k != key})
            own, theirs = school.best("first"), free.best("first")
            cost = costs[topics[key]]
            assert (cost.placed, cost.first_choices, cost.proven) == (
                own[0] - theirs[0],
                own[1] - theirs[1],
                True,
            )
            seen[own == theirs] += 1
    assert min(seen[True], seen[False]) > 5


def test_a_clash_names_the_few_rules_that_do():
    left = {"Ana": ["Dams"], "Bo": ["Dams"], "Cy": ["Dams", "Bees"], "Di": ["Bees"]}
    right = {"Dams": [["Ana", "Bo", "Cy"]], "Bees": [["Cy", "Di"]]}
    quotas = [
        {"name": "Year 7", "members": ["Cy"], "at": ["Dams"], "most": 0},
        {"name": "7A", "members": ["Di"], "most": 1},
    ]
    rules = {
        "minimums": {"Dams": 2},
        "must_run": ["Dams"],
        "apart": [["Ana", "Bo"], ["Cy", "Di"]],
        "quotas": quotas,
    }
    found = ms.allocate(ms.Market(left, right, {"Dams": 3, "Bees": 2}, **rules))
    assert found.sentences[1] == (
        "These clash: Dams must run; Dams needs 2 to run; Ana and Bo must be kept apart; "
        "Dams is closed to Year 7."
    )
    assert found.to_dict()["clash"]["rules"][2] == {"rule": "apart", "members": ["Ana", "Bo"], "value": 1}


def test_an_assignment_is_taken_wherever_it_is_given():
    market = ms.Market({"a": ["x"], "b": ["x"]}, {"x": ["b", "a"]})
    results = (
        ms.allocate(market),
        ms.lottery(market),
        ms.revise(market, [("b", "x", None)]),
        ms.Season(market),
        ms.Overview(market),
    )
    for result in (*results, ms.solve(market, ms.Include([("b", "x")]), ms.Seats())):
        assert result.assignment == result.to_dict()["assignment"] == [("b", "x", None)]
    for given, message in (
        ([("a", "x", "Mon")], "no periods"),
        ([("a", "x", None), ("a", "y", None)], "two places"),
    ):
        with pytest.raises(ms.InputError, match=message):
            ms.blocking_pairs(market, given)
