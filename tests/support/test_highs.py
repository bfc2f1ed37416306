"""HiGHS can be stopped at any time, and gives the same answers in a process of its own."""

import _thread
import random
import threading
import time

import psutil
import pytest
from crowded import indifferent

import matchsway as ms
from matchsway.support import highs


def groups(students, least):
    rng, names = random.Random(0), [f"p{j}" for j in range(students // 6)]
    left = {f"s{i}": rng.sample(names, 6) for i in range(students)}
    return indifferent(left, dict.fromkeys(names, 10), minimums=dict.fromkeys(names, least))


@pytest.fixture
def started(monkeypatch):
    processes, start = [], highs.start_python

    def noting(program):
        processes.append(start(program))
        return processes[-1]

    monkeypatch.setattr(highs, "start_python", noting)
    return processes


def test_another_process_gives_the_same_answer(monkeypatch, started):
    here = ms.allocate(groups(120, 8))
    assert not started
    monkeypatch.setattr(highs, "_LARGE", 0)
    there = ms.allocate(groups(120, 8))
    assert (there.status, there.levels, dict(there.matching)) == ("optimal", here.levels, dict(here.matching))
    assert started
    assert all(process.wait(30) is not None for process in started)


def test_where_no_process_can_be_started_it_works_in_this_one(monkeypatch):
    monkeypatch.setattr(highs, "_LARGE", 0)
    monkeypatch.setattr("sys.frozen", True, raising=False)
    assert ms.allocate(groups(120, 8)).status == "optimal"


def test_ctrl_c_ends_the_first_linear_programme(started):
    def press():
        while not started or psutil.Process(started[0].pid).cpu_times().user < 2:
            time.sleep(0.05)
        _thread.interrupt_main()

    threading.Thread(target=press, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        ms.allocate(groups(6000, 8), time_limit=300)
    assert started[0].wait(60) != 0  # it was killed, and did not come to its end


def test_it_ends_with_the_process_that_started_it(monkeypatch, started):
    """The system closes the pipe of a process that is killed."""

    def leave():
        while not started or psutil.Process(started[0].pid).cpu_times().user < 1.5:
            time.sleep(0.05)
        started[0].stdin.close()

    monkeypatch.setenv("MATCHSWAY_STRICT", "1")
    threading.Thread(target=leave, daemon=True).start()
    with pytest.raises(ChildProcessError, match="ended early"):
        ms.allocate(groups(6000, 8), time_limit=300)
