"""A method that is wrong must end in an internal error, never in a result."""

import exhaustive
import numpy as np
import pytest
from cases import question_of, random_case, randoms
from hypothesis import given

import matchsway as ms
from matchsway.market.market import arrays_of
from matchsway.questions.plan import ActionEdits, Plan
from matchsway.questions.question import pose
from matchsway.questions.setting import SOLVING
from matchsway.questions.verify import attempt
from matchsway.solving.polynomial import repair

MARKET = ms.Market({"ana": ["x"], "bo": ["x"]}, {"x": ["bo", "ana"]})  # x is agent 2, with entries 2 and 3


def plan(kind, edits):
    return Plan({kind: ActionEdits.of(edits)})


@pytest.mark.parametrize(
    ("action", "claimed", "plan", "fault"),
    [
        (ms.Swap(), 0, Plan(), "does not hold"),
        (ms.Swap(), 2, plan("swap", {2: np.array([3, 2])}), "below the bound"),
        (ms.Swap(), 1, plan("swap", {2: np.array([3, 3])}), "change who is on a list"),
        (ms.Swap(), 1, plan("delete", np.array([1])), "does not allow"),
        (ms.Swap(protect=["x"]), 1, plan("swap", {2: np.array([3, 2])}), "protected"),
        (ms.Forbid(), 1, plan("forbid", np.array([0, 1])), "protected"),
        (ms.Forbid(), 1, plan("forbid", np.array([1, 1])), "repeat"),
    ],
)
def test_a_wrong_answer_is_an_internal_error(monkeypatch, action, claimed, plan, fault):
    monkeypatch.setattr(repair, "repair", lambda search, choice: (claimed, plan))
    with pytest.raises(ms.InternalError, match=fault):
        ms.solve(MARKET, ms.Stable({"ana": "x"}), action)


@pytest.mark.parametrize("action", [ms.Swap(), ms.Reorder(), ms.Forbid(), ms.Delete()])
@pytest.mark.parametrize("seats", [1, 2])
def test_a_witness_must_keep_to_the_capacities(action, seats):
    market = ms.Market({a: ["x"] for a in "abc"}, {"x": ["a", "b", "c"]}, {"x": seats})
    # Nobody blocks a matching that gives everyone their only choice.
    assert (
        attempt(pose(arrays_of(market), ms.Include([("c", "x")]), action), Plan(witness=np.arange(3))) is None
    )


@pytest.mark.parametrize("action", ["forbid", "delete", "add", "split"])
@pytest.mark.parametrize("aim", SOLVING)
@given(rng=randoms)
def test_random_edits_pass_exactly_when_the_goal_holds(aim, action, rng):
    case = random_case(rng, aim, action, largest=5)
    market, goal, how = question_of(case)
    question, number = pose(arrays_of(market), goal, how), list(case.lists).index
    edits = dict.fromkeys(subject for subject in exhaustive.subjects(case, case) if rng.random() < 0.2)
    lists, _ = exhaustive.edited(case, {(action, subject): None for subject in edits})

    def entries(pairs):
        return np.array([question.lists.entry(number(a), number(b)) for a, b in pairs], dtype=np.int32)

    def passes(witness):
        choice = question.lists.choice(entries(witness))
        subjects = entries(edits) if action == "forbid" else np.array([*map(number, edits)], dtype=int)
        return attempt(question, question.plan(subjects, choice)) is not None

    witnesses = exhaustive.stable_matchings(lists, case.seats)
    others = rng.choices(exhaustive.matchings(case.lists, case.seats), k=5)
    # First choices for all: no pair blocks, but the capacities are ignored.
    others.append([(a, lists[a][0]) for a in exhaustive.left_of(lists) if lists[a]])
    assert any(map(passes, witnesses + others)) == exhaustive.goal_holds(case, lists, case.seats)
