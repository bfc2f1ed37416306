"""One time limit for a whole command. No test here is timed: the clock is moved by hand."""

import time

import pytest

import matchsway as ms
from matchsway.analysis.shared_clock import Enquiry
from matchsway.cli import inputs
from matchsway.market.lists import Lists
from matchsway.research import school_choice
from matchsway.solving.engine.runner import Runner
from matchsway.support.estimates import seconds_for


@pytest.fixture
def skip(monkeypatch):
    """Call it to move the clock on by so many seconds."""
    real, skipped = time.monotonic, []
    monkeypatch.setattr(time, "monotonic", lambda: real() + sum(skipped))
    return skipped.append


@pytest.fixture
def searches(monkeypatch, skip):
    """The time that each search was given. Each then overruns by 10 s."""
    given, run = [], Runner.run

    def overrunning(runner, watch):
        given.append(runner._search.deadline - runner._search.started)
        run(runner, watch)
        skip(given[-1] + 10)

    monkeypatch.setattr(Runner, "run", overrunning)
    return given


def test_an_audit_starts_no_search_after_its_time(searches):
    found = ms.audit(school_choice(60), time_limit=5)
    assert len(searches) == 1
    assert {result.status for result in found.to_unique.values()} == {"unknown"}


def test_a_matching_is_not_looked_up_pair_by_pair(monkeypatch):
    market = school_choice(60)
    matching = dict(ms.stable_matching(market))
    monkeypatch.delattr(Lists, "entry")
    assert ms.solve(market, ms.Stable(matching), ms.Swap()).cost == 0


def test_budgets_that_there_is_no_time_for_keep_the_answer_before(searches, command, root, tmp_path):
    words = "improve", root / "examples/tied.txt", "--by", "forbid,seats", "--time-limit", 5
    out = command(*words, "--budget", 0, 1, 2)[1]
    assert len(searches) == 1
    assert (out.count("at most 4"), out.count("time ran out before the largest budgets")) == (2, 1)


@pytest.mark.parametrize(
    "words",
    [
        "solve --placed --by seats",
        "improve --by seats --budget 1",
        "explain Bruno Drones",
        "audit",
    ],
)
def test_reading_the_files_comes_out_of_the_time_limit(words, searches, skip, command, root, monkeypatch):
    understand = inputs.understand
    monkeypatch.setattr(inputs, "understand", lambda *given: (skip(99), understand(*given))[1])
    name, *rest = words.split()
    command(name, root / "examples/tied.txt", *rest, "--time-limit", 100)
    assert 0 < searches[0] <= 1


def test_time_is_kept_back_in_proportion_to_the_work_that_must_follow(skip):
    enquiry = Enquiry(school_choice(60), (), 1000, 0, None)
    enquiry.keep_back(seconds_for(lambda rows: skip(len(rows) / 100), range(10_000)))
    assert 800 < enquiry.remaining < 860
