"""`write_model`. The tests of rules and of timetables solve its files too."""

import random
from math import inf

import exhaustive
import pytest
from cases import mixed_case, question_of, random_case
from written_models import solved, written_optimum

import matchsway as ms
from matchsway.questions.actions import ACTIONS
from matchsway.questions.setting import SOLVING
from matchsway.research import uniform

FILES = ["examples/students.csv", "examples/supervisors.csv"]


@pytest.mark.parametrize("aim", SOLVING)
def test_the_optimum_of_the_file_is_that_of_exhaustive_search(aim, tmp_path):
    rng, compared = random.Random(aim), 0
    for action in [*ACTIONS, "mix"] * 3:
        case = mixed_case(rng, aim, largest=3) if action == "mix" else random_case(rng, aim, action)
        budget, (low, high) = rng.choice([None, None, 1]), exhaustive.optimum_range(case, 200)
        optimum = written_optimum(tmp_path, *question_of(case), budget)
        if low == high:
            compared += 1
            assert optimum == (None if low == inf or low > (budget or inf) else low)
    assert compared > 15


def test_the_command_writes_the_model_and_still_answers(command, root, tmp_path):
    words = ["--include", "Esme", "Drones", "--by", "swap", "--write-model", tmp_path / "model.txt"]
    code, out, _ = command("solve", *(root / name for name in FILES), *words)
    optimum, names = solved(tmp_path / "model.txt")
    assert (code, "It takes 2 swaps" in out, optimum) == (0, True, 2)
    assert sum(name.startswith("swap: ") for name in names) == 2


def test_a_solution_names_its_edits_and_pairs_whatever_they_are_called(tmp_path):
    odd = 'B"o\n# é\\'
    market = ms.Market({"Ana": ["x"], odd: ["x", "y"]}, {"x": [odd, "Ana"], "y": [odd]})
    ms.write_model(tmp_path / "model.txt", market, ms.Exclude([(odd, "x")]), ms.Swap(protect=[odd]))
    optimum, names = solved(tmp_path / "model.txt")
    assert (optimum, sorted(names)) == (1, ["matched: Ana, x", f"matched: {odd}, y", "swap: right, x"])


def test_a_model_beyond_the_memory_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("matchsway.support.machine.free_memory", lambda: 10**5)
    with pytest.raises(ms.InputError, match="would not fit in memory"):
        ms.write_model(tmp_path / "model.txt", uniform(20), ms.Unique(), ms.Swap())
    assert not list(tmp_path.iterdir())


def test_the_market_is_not_overwritten(command, write):
    market = write("market.json", '{"left": {"a": ["x"]}, "right": {"x": ["a"]}}')
    code, _, err = command("solve", market, "--placed", "--by", "seats", "--write-model", market)
    assert (code, "also uses that file" in err, market.read_text()[:7]) == (2, True, '{"left"')
