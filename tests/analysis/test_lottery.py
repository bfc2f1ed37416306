"""The lottery keeps every rule, and `odds` says how often it gives what. `revise` holds what is held."""

import json
import random
from collections import Counter

import pytest
from crowded import indifferent
from ruled import a_season, any_department

import matchsway as ms


def test_a_lottery_keeps_the_rules_whenever_any_allocation_does():
    rng, kinds = random.Random(1), Counter()
    for seed in range(300):
        department = any_department(rng)
        found = ms.lottery(department.market(), seed)
        assert (found.status == "infeasible") == (not department.unopposed)
        assert found.matching is None or found.matching in department.unopposed
        said = any("draw alone" in sentence for sentence in found.sentences)
        assert said == bool(found.moved)
        assert all(found.explain(a).how != "draw" for a in found.moved)
        kinds[found.status, said] += 1
    assert len(kinds) == 3


def test_without_rules_it_is_the_stable_matching_by_tickets_whatever_broke_the_ties_before():
    left = {f"s{i}": random.Random(i).sample("wxyz", 2) for i in range(12)}
    markets = [
        indifferent(left, dict.fromkeys("wxyz", 2), ties=ties, seed=7) for ties in ("tickets", "lottery")
    ]
    expected = ms.stable_matching(markets[0])
    assert ms.lottery(markets[0]).matching == ms.lottery(markets[1], seed=7).matching == expected
    assert ms.lottery(markets[1]).matching != expected
    assert ms.lottery(markets[0], keep={"s0": None}).matching == ms.stable_matching(
        markets[0], keep={"s0": None}
    )


def test_the_example_has_the_lottery_that_the_workbench_of_a_release_drew(command, root):
    files = (root / "examples/season" / name for name in ("responses.csv", "projects.csv"))
    out = command("lottery", *files, "--rules", "--columns", "Average grade=ignore", "--json")[1]
    assert json.loads(out)["matching"] == json.loads((root / "tests/stored/lottery-0.json").read_text())


def test_odds_under_a_minimum():
    """If Cy loses Moss, he makes Dams run, and Ana has it too."""
    left = {"Ana": ["Dams"], "Bo": ["Moss"], "Cy": ["Moss", "Dams"]}
    found = ms.odds(indifferent(left, {"Dams": 2, "Moss": 1}, minimums={"Dams": 2}), draws=200)
    assert found.chance("Ana", "Dams") == found.chance("Bo", "Moss") == found.placed[3] / 200
    assert (0.4 < found.chance("Ana", "Dams") < 0.6, set(found.placed)) == (True, {1, 3})
    with pytest.raises(ms.InputError, match="Dams must run"):
        ms.odds(indifferent(left, {"Dams": 3, "Moss": 1}, minimums={"Dams": 3}, must_run=["Dams"]))


def test_a_revision_around_pairs_that_are_kept_disturbs_the_least():
    rng, compared = random.Random(2), 0
    for _ in range(150):
        today, published = a_season(rng)
        if not today.lawful or any(len(groups) > 1 for groups in today.projects.values()):
            continue
        if any(len(own.get("ranking", ())) > 1 for own in today.supervisors.values()):
            continue
        a = rng.choice([*today.students, None])
        keep = {} if a is None else {a: rng.choice(today.lawful).get(a)}
        found = ms.revise(today.market(), published, keep=keep)
        rivals = [
            m
            for m in today.lawful
            if m.get(a) == keep.get(a) and all(x == a for x, _ in today.objections(m, published))
        ]
        least = min(today.disturbance(m, published) for m in rivals)
        assert found.matching in rivals
        assert today.disturbance(found.matching, published) == least
        assert [level.bound for level in found.levels] == [*least[:2], -least[2]]
        compared += bool(keep)
    assert compared > 20


WISHES = {"Farah": ["Upstairs", "Ground floor"], "Leon": ["Upstairs"]}


@pytest.mark.parametrize("kind", ["csv", "xlsx", "released", "capitals.csv"])
def test_a_revision_holds_the_pins_of_a_results_file(kind, tmp_path, root):
    places, path = {"Upstairs": 1, "Ground floor": 1}, tmp_path / f"results.{kind}"
    if kind == "released":
        path = root / "tests/stored/results-1-held.csv"
    else:
        ms.write_results(path, ms.allocate(indifferent(WISHES, places), keep={"Farah": "Ground floor"}))
    if kind == "capitals.csv":
        header, _, rows = path.read_bytes().partition(b"\n")
        path.write_bytes(header.upper() + b"\n" + rows)

    def revised(wishes=WISHES["Farah"], seats=1, **options):
        today = indifferent({"Farah": wishes}, places | {"Ground floor": seats}, **options)
        return ms.revise(today, ms.read_published(path, today))

    for found in (revised(), revised(["Upstairs"])):
        assert (found.matching, found.kept, found.explain("Farah").held) == (
            {"Farah": "Ground floor"},
        ) * 2 + (True,)
        ms.write_results(again := tmp_path / "again.csv", found)
        assert ms.revise(found.market, ms.read_published(again, found.market)).kept == found.kept
    for found in (revised(seats=0), revised(seats=2, minimums={"Ground floor": 2})):
        assert (found.matching, found.released) == ({"Farah": "Upstairs"}, ("Farah",))
        assert "No longer held where the organiser put them" in " ".join(found.sentences)


def test_the_command_keeps_pairs(command, write):
    words = (
        write("m.txt", "Ana: x > y\n\nx: Ana\ny: Ana\n"),
        "--published",
        write("p.csv", "Ana,y\n"),
        "--json",
    )
    found = json.loads(command("revise", *words, "--keep", write("k.csv", "Ana,y\n"))[1])
    assert (found["matching"], found["kept"]) == ({"Ana": "y"},) * 2
    assert json.loads(command("revise", *words)[1])["matching"] == {"Ana": "x"}
