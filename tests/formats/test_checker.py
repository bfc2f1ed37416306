"""The checker shows no more than is true, whatever the proof, and refuses what is not one."""

import ast
import copy
import json
import random
import shutil
import subprocess
import sys
from functools import cache
from math import inf
from pathlib import Path

import exhaustive
import pytest
from cases import priced_case, question_of, random_matching, set_prices, splitting_at_random

import matchsway as ms
from matchsway import checker

KINDS = [
    (aim, action)
    for aim in ("include", "exclude", "stable")
    for action in ("swap", "reorder", "forbid", "delete", "mix")
]
MARKET = ms.Market({"ana": ["x"], "bo": ["x"], "cy": ["x"]}, {"x": ["bo", "cy", "ana"]})
BEHIND = {"split": ["behind", "right", "x", "bo"]}


def certificate_of(case, seconds=20):
    return ms.certify(ms.solve(*question_of(case), method="cp-sat"), seconds).to_dict()


@cache
def proven(aim, action):
    """Small questions with their optimum and a certificate."""
    found = []
    for seed in range(25):
        case = priced_case(random.Random(seed), aim, action)
        low, high = exhaustive.optimum_range(case, effort=200)
        if 0 < low == high < inf:
            with splitting_at_random(seed % 3):
                found.append((case, high, certificate_of(case)))
    assert len(found) >= 4
    return found


def shown(certificate):
    try:
        return checker.check(certificate)[1]
    except checker.Refused:
        return -1


def mutated(rng, case, proof):
    """With other numbers or depths, or with a case split, dropped or moved."""
    proof = copy.deepcopy(proof)
    steps, at = proof["steps"], rng.randrange(len(proof["steps"]))
    a, b = rng.choice(exhaustive.acceptable_pairs(case.lists))
    side, agent, other = rng.choice([("left", a, b), ("right", b, a)])
    facts = (
        ["matched", a, b],
        ["behind", side, agent, other],
        ["reordered", side, agent],
        ["deleted", side, agent],
    )
    change, step = rng.random(), steps[at]
    if change < 0.05:
        proof["depth"][side][agent] = rng.randint(0, 6)
    elif change < 0.1 and len(steps) > 1:
        steps.insert(rng.randrange(len(steps)), steps.pop(at))
    elif change < 0.15 and len(steps) > 1:
        del steps[at]
    elif step is None or "split" in step:
        steps[at] = {"split": rng.choice(facts)}
    elif change < 0.25 and len(steps) < 7:
        steps[at : at + 1] = {"split": rng.choice(facts)}, step, copy.deepcopy(step)
    elif change < 0.35:
        step["unit"] = max(step["unit"] * rng.choice([1, 2, 3]) // 4, 1)
    else:
        pair, amount = rng.randrange(len(step["tolls"])), rng.randint(-2, 4) * step["unit"] // 2
        for key in rng.choice([["tolls"], ["shares"], ["tolls", "shares"]]):
            step[key][pair] += amount
    return proof


@pytest.mark.parametrize(("aim", "action"), KINDS)
def test_no_mutation_of_a_proof_shows_more_than_the_optimum(aim, action):
    """The forger keeps each mutation that loses nothing, and so wanders among the strongest proofs."""
    rng, accepted = random.Random(0), 0
    for case, optimum, certificate in proven(aim, action):
        assert shown(certificate) == optimum
        for _ in range(150):
            forged = certificate | {"proof": mutated(rng, case, certificate["proof"])}
            bound = shown(forged)
            assert bound <= optimum
            if bound == optimum:
                certificate, accepted = forged, accepted + 1
    assert accepted >= 100


def neighbour(rng, case):
    """A question with the same pairs, so that the proof has the right shape for it."""
    other = copy.deepcopy(case)
    for _ in range(rng.randint(1, 2)):
        part, agent = rng.choice(exhaustive.parts(other)), rng.choice(list(case.lists))
        change = rng.randrange(6)
        if change == 0:
            rng.shuffle(other.lists[agent])
        elif change == 1 and agent[0] == "r" and case.aim != "stable":
            other.seats[agent] = rng.randint(0, 3)
        elif change == 2:
            part.protect, part.price = [], 1
            part.edit_goal_agents = part.action in ("reorder", "delete") and case.aim != "stable"
        elif change == 3:
            set_prices(rng, part, [1, 1, 2])
        elif change == 4 and not case.others and not case.edit_goal_agents:
            other.action, other.prices = rng.choice(["swap", "reorder", "forbid", "delete"]), {}
            other.edit_goal_agents = False
        else:
            other.pairs = random_matching(rng, other, 0.7)[: 9 if case.aim == "stable" else 2] or other.pairs
    return other


@pytest.mark.parametrize(("aim", "action"), KINDS)
def test_a_proof_moved_to_another_question_shows_no_more_than_is_true_there(aim, action):
    rng, cheaper = random.Random(0), 0
    for case, optimum, certificate in proven(aim, action):
        for _ in range(6):
            other = neighbour(rng, case)
            theirs = exhaustive.optimum_range(other, effort=100)[1]
            if theirs < inf:
                assert 0 <= shown(certificate_of(other, 0) | {"proof": certificate["proof"]}) <= theirs
                cheaper += theirs < optimum
    assert cheaper >= 3


@pytest.fixture(scope="module")
def sample():
    return ms.certify(ms.solve(MARKET, ms.Include([("ana", "x")]), ms.Swap())).to_dict()


def with_steps(sample, *steps):
    """Each `...` stands for the sample's one case."""
    case = sample["proof"]["steps"][0]
    return sample | {"proof": sample["proof"] | {"steps": [case if step is ... else step for step in steps]}}


def test_the_weakest_case_decides(sample):
    assert shown(with_steps(sample, BEHIND, ..., ...)) == 2
    assert shown(with_steps(sample, BEHIND, ..., None)) == shown(with_steps(sample, BEHIND, None, ...)) == 0


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([], "do not cover"),
        ([BEHIND], "do not cover"),
        ([BEHIND, ...], "do not cover"),
        ([BEHIND, {"split": ["matched", "cy", "x"]}, ..., ...], "do not cover"),
        ([..., ...], "goes on after"),
        ([BEHIND, BEHIND, ..., ..., ...], "step 2 has no new fact"),
        ([BEHIND, ..., BEHIND, ..., ...], "step 3 has no new fact"),
        ([{"split": ["single", "left", "bo"]}, ..., ...], "step 1 has no new fact"),
        ([{"split": ["matched", "x", "bo"]}, ..., ...], "step 1 has no new fact"),
        ([{"unit": 0, "tolls": [0] * 3, "shares": [0] * 3}], "a unit"),
        ([{"unit": 1, "tolls": [0, -1, 0], "shares": [0] * 3}], "one of the tolls"),
        ([{"unit": 1, "tolls": [0, 0.5, 0], "shares": [0] * 3}], "one of the tolls"),
        ([{"unit": 1, "tolls": [0, True, 0], "shares": [0] * 3}], "one of the tolls"),
        ([{"unit": 1, "tolls": [0] * 3, "shares": [0, 10**100, 0]}], "one of the shares"),
        ([{"unit": 1, "tolls": [0] * 2, "shares": [0] * 3}], "tolls are per pair"),
        ([{"unit": 1}], "missing"),
        ([7], "wrong shape"),
    ],
)
def test_a_malformed_proof_is_refused(sample, steps, cause):
    with pytest.raises(checker.Refused, match=cause):
        checker.check(with_steps(sample, *steps))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda c: c.update(format=2), "format is not 1"),
        (lambda c: c.update(bound=20), "not a certificate"),
        (lambda c: c["market"].update(minimums={"x": 1}), "left, right and capacities"),
        (lambda c: c["market"]["right"].update(x=["bo", "ana"]), "do not agree"),
        (lambda c: c["market"]["right"].update(x=["bo", "bo", "cy", "ana"]), "do not agree"),
        (lambda c: c["market"]["left"].update(bo=["x", "x"]), "do not agree"),
        (lambda c: c["market"]["left"].update(bo="x"), "no list"),
        (lambda c: c["market"]["right"].update(x=[["bo", "cy"], "ana"]), "wrong shape"),
        (lambda c: c["market"]["capacities"].update(x=-1), "a capacity"),
        (lambda c: c["question"]["goal"].update(every=True), "not covered"),
        (lambda c: c["question"]["goal"].update(kind="unique"), "'unique' is not covered"),
        (lambda c: c["question"]["goal"].update(pairs=[["di", "x"]]), "no 'left' agent 'di'"),
        (lambda c: c["question"]["actions"][0].update(kind="seats"), "'seats' is not covered"),
        (lambda c: c["question"]["actions"][0].update(price=0), "a price"),
        (lambda c: c["question"]["actions"][0].update(candidates=[]), "unknown option"),
        (lambda c: c["question"]["actions"].extend(c["question"]["actions"]), "repeated"),
        (lambda c: c["proof"]["depth"]["right"].update(x=1), "a depth"),
    ],
)
def test_a_question_that_it_does_not_understand_is_refused(sample, change, cause):
    changed = copy.deepcopy(sample)
    change(changed)
    with pytest.raises(checker.Refused, match=cause):
        checker.check(changed)


def test_any_part_of_the_wrong_type_is_refused_or_harmless(sample):
    def parts(value):
        for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
            yield value, key
            yield from parts(value[key])

    changed = copy.deepcopy(with_steps(sample, BEHIND, ..., ...))
    for (holder, key), wrong in (
        (part, x) for part in list(parts(changed)) for x in (None, "x", 1.5, [[]], {})
    ):
        right, holder[key] = holder[key], wrong
        assert shown(changed) <= 2 or key == "actions", (key, wrong)  # with no action there is no plan
        holder[key] = right


def test_a_proof_that_would_take_too_long_is_refused_before_any_case_is_checked(monkeypatch):
    names = [f"l{i}" for i in range(3000)]
    market = {"left": {a: ["x"] for a in names}, "right": {"x": names}, "capacities": {"x": 1500}}
    case = {"unit": 1, "tolls": [0] * 3000, "shares": [0] * 3000}
    question = {"goal": {"kind": "exclude", "pairs": [["l0", "x"]]}, "actions": []}
    proof = {"depth": {"left": {}, "right": {"x": 10**9}}, "steps": [case]}
    monkeypatch.delattr(checker, "bound_of_case")
    with pytest.raises(checker.Refused, match="checking it would take"):
        checker.check({"format": 1, "market": market, "question": question, "proof": proof})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "as JSON"),
        (b"\xff\xfe\xfd", "as JSON"),
        (b"[" * 200_000, "as JSON"),
        (b"1" * 100_000, "as JSON"),
        (b'{"format": 1, "format": 1}', "a key is repeated"),
        (b" " * 300_000, "larger than"),
    ],
    ids=["empty", "binary", "deep", "long number", "repeated key", "huge"],
)
def test_a_file_that_is_no_json_or_too_large_is_refused(write, content, cause, monkeypatch):
    monkeypatch.setattr(checker, "MOST_BYTES", 250_000)
    with pytest.raises(checker.Refused, match=cause):
        checker.load(write("proof.json", content))


def test_it_runs_by_itself_and_prints_the_question_and_the_bound(sample, write, tmp_path):
    def run(*words):
        alone = shutil.copy(checker.__file__, tmp_path)
        return subprocess.run([sys.executable, "-I", "-S", alone, *words], capture_output=True, text=True)

    done = run(write("proof.json", json.dumps(sample)))
    assert (done.returncode, done.stdout.split()[-1]) == (0, "2")
    assert all(text in done.stdout for text in ("4 agents and 3 pairs", '[["ana", "x"]]', '"kind": "swap"'))
    for words in ([write("proof.json", "{}")], [tmp_path / "none.json"], []):
        done = run(*words)
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)


def test_it_uses_only_the_standard_library_and_whole_numbers():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text())))
    imported = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    imported |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert imported <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Div) for node in nodes)
    assert not any(isinstance(node, ast.Constant) and isinstance(node.value, float) for node in nodes)
