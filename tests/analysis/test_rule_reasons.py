"""What a student is told about a rule is true of the department."""

import random
import re
from collections import Counter

import pytest
from ruled import random_ruled

import matchsway as ms


def claims(department, matching, a, b):
    """For each way of putting it, whether it is so."""
    own, supervisor = matching.get(a), department.supervisor_of(b)
    limit = department.supervisors.get(supervisor, {}).get("capacity")
    theirs = [
        x for x, place in matching.items() if supervisor and department.supervisor_of(place) == supervisor
    ]
    above = [x for x in theirs if x != a and department.outranks(x, matching[x], a, b)]
    below = [x for x in theirs if x != a and department.outranks(a, b, x, matching[x])]
    load, least = department.load(matching, b), department.minimums.get(b, 0)
    keen = sum(wish[1] == b for wish in department.wishes(matching))
    too_few = department.broken({x: place for x, place in matching.items() if x != a})
    return {
        "has room": load < department.seats[b],
        f"its supervisor, {supervisor}, takes at most {limit} and is full": len(theirs) == limit
        and a not in theirs,
        "ranks all who won those places above": above == theirs,
        "ranks all who won those places at least as high": not below,
        "in groups that cannot spare them": below
        and all(
            department.load(matching, matching[x]) == max(department.minimums.get(matching[x], 0), 1)
            for x in below
        ),
        f"does not run: it needs {least}": load == 0 and least > 1,
        r"\d could come": len(department.number[b]) < least,
        f"only {keen} (is|are) waiting": keen < least,
        "cannot run": department.seats[b] < least,
        f"but {own} (needs|must run)": own in too_few,
        f"but {department.supervisor_of(own)} must have": department.supervisor_of(own) in too_few,
        "took someone ranked below": bool(below),
        "grounds for an objection": (a, b) in department.objections(matching),
    }


def test_each_sentence_is_true():
    rng, seen = random.Random(1), Counter()
    for _ in range(400):
        department = random_ruled(rng, largest=6)
        market = department.market()
        for matching in rng.sample(department.lawful, min(3, len(department.lawful))):
            for a in {a for a, _ in department.wishes(matching)}:
                for refusal in ms.explain(market, a, matching=matching, free_ties=True).better:
                    found = claims(department, matching, a, refusal.right)
                    assert found["grounds for an objection"] == ("objection" in refusal.sentence)
                    assert set(re.findall(r"s\d", refusal.sentence)) <= {a}
                    for i, words in enumerate(found):
                        if re.search(words, refusal.sentence):
                            assert found[words], refusal.sentence
                            seen[i] += 1
    assert len(seen) == len(found)


def test_whether_a_pair_is_ever_or_always_together():
    rng = random.Random(2)
    for _ in range(25):
        if not (department := random_ruled(rng, largest=4)).unopposed:
            continue
        a = rng.choice(list(department.students))
        b = rng.choice(list(department.number[a]))
        together = {m.get(a) == b for m in department.unopposed}
        expected = "some" if len(together) == 2 else "all" if True in together else "none"
        assert ms.explain(department.market(), a, b).together == expected


def test_a_supervisor_who_ranks_strictly_has_no_tie_to_speak_of():
    lee = {"offers": ["x", "y"], "capacity": 1, "ranking": ["Ana", "Bo"]}
    market = ms.Market({"Ana": ["x"], "Bo": ["y"]}, {"x": ["Ana"], "y": ["Bo"]}, supervisors={"Lee": lee})
    assert ms.explain(market, "Bo").sentences[1].endswith("Lee ranks all who won those places above you.")


@pytest.mark.parametrize("own_ranking", [False, True])
def test_a_supervisor_is_said_to_go_by_grade_only_if_it_does(own_ranking, write):
    form = write("form.csv", "Name,Grade,1st choice\nAna,71,Dams\nBo,64,Bees\nCy,68,Dams\nDi,50,Bees\n")
    projects = write("projects.csv", "Project,Places,Supervisor\nDams,2,Lee\nBees,2,Lee\n")
    lee = {"capacity": 2} | ({"ranking": ["Cy", "Ana", "Bo", "Di"]} if own_ranking else {})
    market = ms.read_market(form, projects, columns={"Grade": "high-first"}, supervisors={"Lee": lee})
    by_grade = "Places go by Grade, highest first, and yours is 64. The last place there went at 68."
    expected = "Lee ranks all who won those places above you." if own_ranking else by_grade
    assert ms.explain(market, "Bo").sentences[1].endswith(expected)
