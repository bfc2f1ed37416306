"""The same input and seed place the same people, or the answer says that they may not."""

import json
import random
import threading
import time
from functools import partial

import pytest
from crowded import banded, indifferent

import matchsway as ms
from matchsway.market.market import arrays_of
from matchsway.market.matching import as_choice
from matchsway.questions.goals.levels import AtLevel, Levels
from matchsway.questions.question import pose
from matchsway.solving.engine import stages
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.catalogue import Method
from matchsway.solving.engine.schedule import Stage, Turn
from matchsway.solving.engine.search import Search
from matchsway.solving.ties.tie_walk import offer

MAY_DIFFER = "another run may differ"


def late_changes(seed, shuffled=False):
    """Today's market, in which six have left and a project has closed, and what was published."""
    rng, projects = random.Random(seed), [f"p{j}" for j in range(20)]
    left = {f"s{i}": list(dict.fromkeys(rng.choices(projects, range(1, 21), k=9)))[:3] for i in range(60)}
    staff = {f"t{j}": {"offers": projects[j : j + 4], "capacity": 9} for j in range(0, 20, 4)}
    seats = dict.fromkeys(projects, 3)
    published = dict(ms.stable_matching(indifferent(left, seats, supervisors=staff, ties="tickets")))
    staying = [a for a in left if a not in list(published)[:6]]
    if shuffled:
        rng.shuffle(staying)
    today = indifferent({a: left[a] for a in staying}, seats | {"p19": 0}, supervisors=staff, ties="tickets")
    return today, published


@pytest.fixture
def under_any_conditions(monkeypatch):
    """Each answer to a question: with 1, 2 and 4 threads, and with the first or the later methods held up."""
    work = stages.Lane.work

    def held_up(first, lane):
        time.sleep(0.3 * ((lane.position == 0) == first))
        work(lane)

    def answers(ask):
        for threads, slow in ((1, None), (2, True), (4, False)):
            monkeypatch.setenv("MATCHSWAY_THREADS", str(threads))
            monkeypatch.setattr(
                stages.Lane, "work", work if slow is None else lambda x, s=slow: held_up(s, x)
            )
            yield ask()

    return lambda ask: list(answers(ask))


def assert_same(answers, status):
    assert {(x.status, x.repeatable) for x in answers} == {(status, True)}
    assert all(
        (dict(x.matching), x.levels) == (dict(answers[0].matching), answers[0].levels) for x in answers
    )
    assert MAY_DIFFER not in " ".join(answers[0].sentences)


@pytest.mark.parametrize(("students", "seed", "minimum"), [(40, 1, 0), (40, 2, 0), (51, 3, 0), (36, 1, 2)])
def test_a_proven_allocation_is_always_the_same(under_any_conditions, students, seed, minimum):
    limits = iter([None, 200, 1000])
    market = banded(students, seed, minimum)
    assert_same(under_any_conditions(lambda: ms.allocate(market, time_limit=next(limits))), "optimal")


@pytest.mark.parametrize("seed", [40, 41])
def test_a_proven_revision_is_always_the_same(under_any_conditions, seed):
    answers = under_any_conditions(partial(ms.revise, *late_changes(seed), time_limit=None))
    assert_same([*answers, ms.revise(*late_changes(seed, shuffled=True), time_limit=None)], "optimal")


@pytest.mark.parametrize("minimum", [0, 2])
def test_an_effort_gives_the_same_answer_without_a_proof(under_any_conditions, minimum):
    market = banded(240, 1, minimum)
    answers = under_any_conditions(lambda: ms.allocate(market, time_limit=0, effort=2))
    assert_same(answers, "feasible")
    hurried = ms.allocate(market, effort=0)
    assert [answers[0].levels[0].value, -answers[0].levels[1].value] > [
        hurried.levels[0].value,
        -hurried.levels[1].value,
    ]


def test_an_effort_gives_the_same_revision_without_a_proof(under_any_conditions):
    published = dict(ms.stable_matching(banded(300, 2)))
    ask = partial(ms.revise, banded(300, 1, 3), published, False, effort=1)
    assert_same(under_any_conditions(ask), "feasible")


def test_an_answer_that_the_clock_cut_short_says_so():
    market, published = banded(300, 1, 3), dict(ms.stable_matching(banded(300, 2)))
    for seconds in (0, 0.5):
        for found in (
            ms.allocate(banded(300, 1), time_limit=seconds),
            ms.allocate(market, time_limit=seconds),
            ms.revise(market, published, False, time_limit=seconds),
        ):
            assert (found.status, found.repeatable, found.to_dict()["repeatable"]) == (
                "feasible",
                False,
                False,
            )
            assert MAY_DIFFER in " ".join(found.sentences)
    assert MAY_DIFFER in " ".join(ms.explain(market, "s0", time_limit=0.2).sentences)
    assert MAY_DIFFER in " ".join(ms.audit(market, time_limit=0.2).findings)


@pytest.mark.parametrize("effort", [-1, "5", True, float("nan")])
def test_an_effort_is_a_number(effort):
    with pytest.raises(ms.InputError, match="the effort must be"):
        ms.allocate(banded(9, 0), effort=effort)


def test_the_account_has_what_it_takes_to_repeat_a_result(command, tmp_path):
    import openpyxl

    ms.write_market(market := tmp_path / "m.json", banded(240, 1))

    def account(*words):
        code, out, err = command(*words, "--write-results", tmp_path / "r.xlsx", "--json")
        rows = openpyxl.load_workbook(tmp_path / "r.xlsx")["How it was made"].iter_rows(values_only=True)
        assert code == 0
        return json.loads(out), " ".join(what for about, what in rows if about == "To repeat it"), err

    options = "--objective", "fairest", "--seed", 7
    found, said, err = account("allocate", market, *options, "--effort", 0.7, "--time-limit", 0)
    assert "the objective fairest, the seed 7 and the effort 0.7, in matchsway" in said
    assert "ortools" in said
    assert "gives the same allocation" in said
    assert "--effort takes the place of --time-limit" in err
    assert found["matching"] == dict(
        ms.allocate(ms.read_market(market), "fairest", seed=7, effort=0.7).matching
    )

    ms.write_matching(published := tmp_path / "p.csv", found["matching"], ms.read_market(market))
    _, said, _ = account("revise", market, "--published", published, "--effort", 3)
    assert "revise with promises, the seed 0 and the effort 3" in said

    _, said, _ = account("allocate", market, "--time-limit", 0)
    assert MAY_DIFFER in said
    assert MAY_DIFFER in command("match", market, "--free-ties", "--time-limit", 0)[1]


@pytest.mark.parametrize("proves", [True, False])
def test_of_equal_plans_the_first_lanes_is_kept_although_it_comes_last(monkeypatch, proves):
    monkeypatch.setenv("MATCHSWAY_THREADS", "2")
    arrays, second_is_done = arrays_of(indifferent({"a": ["x"], "b": ["x"]}, {"x": 1})), threading.Event()

    class Placing(Method):
        def steps(self, search, copy):
            if self.name == "a":
                assert second_is_done.wait(60)
                time.sleep(0.2)  # for the second lane to end
                search.check()
            offer(search, as_choice(arrays, {self.name: "x"}))
            search.prove(int(proves))
            second_is_done.set()
            yield

    search = Search(pose(arrays, AtLevel(Levels(arrays, "ranks"), []), ms.Tiebreak(price=0)), None, 100, 0)
    turns = [Turn(Placing(name, "", "", [])) for name in "ab"]
    stages.Stages(search, [Stage(turns, 1)], allowance := Allowance()).run(None)
    assert (ms.Matching.of(arrays, search.best.choice), allowance.repeatable) == ({"a": "x"}, True)
