import errno
import json
import subprocess
import sys
import time

import pytest

import matchsway as ms
from matchsway.research import read_rows, run_experiment, sweep, uniform
from matchsway.research.paper import paper_runs
from matchsway.research.questions import GOALS
from matchsway.research.rows import appending
from matchsway.research.summary import summarise
from matchsway.support.workers import WorkerLost

RUNS = sweep(["uniform", "mallows:phi=0.9"], [8, 12], ["include", "stable"], ["delete", "swap"], range(3))


def costs(rows):
    assert {row["status"] for row in rows} == {"optimal"}
    return sorted(
        (row["generator"], row["size"], row["goal"], row["action"], row["seed"], row["cost"]) for row in rows
    )


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    return costs(run_experiment(RUNS, tmp_path_factory.mktemp("local") / "rows.jsonl"))


def test_a_killed_sweep_resumes_with_no_row_lost_or_repeated(local, tmp_path):
    path = tmp_path / "rows.jsonl"
    words = "--generators uniform mallows:phi=0.9 --sizes 8 12 --goals include stable"
    words += " --actions delete swap --seeds 3"
    process = subprocess.Popen(
        [sys.executable, "-m", "matchsway", "experiment", *words.split(), "-o", path, "--jobs", "2"]
    )
    while process.poll() is None and not (path.exists() and path.read_bytes().count(b"\n") >= 3):
        time.sleep(0.002)
    process.kill()
    process.wait()
    before = read_rows(path)
    assert 3 <= len(before) < len(RUNS)
    with path.open("ab") as file:
        file.write(b'{"format": 1, "generator": "unif')
    run_experiment(RUNS, path, jobs=2)
    assert read_rows(path)[: len(before)] == before
    assert costs(read_rows(path)) == local


def test_a_cluster_that_loses_a_worker_gives_the_same_costs(local, tmp_path):
    from distributed import Client, LocalCluster

    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster:
        address = cluster.scheduler_address
        worker = [
            sys.executable,
            "-m",
            "dask",
            "worker",
            address,
            "--nthreads",
            "1",
            "--no-nanny",
            "--no-dashboard",
            "--host",
            "127.0.0.1",
        ]
        workers = [subprocess.Popen(worker, cwd=tmp_path, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            with Client(address) as client:
                client.wait_for_workers(2, timeout=60)

            def kill_one(done, total):
                if done == 5:
                    workers[0].kill()

            run_experiment(RUNS, tmp_path / "rows.jsonl", cluster=address, progress=kill_one)
            assert workers[0].poll() is not None
            assert ms.audit(uniform(8), cluster=address).exposure == ms.audit(uniform(8)).exposure
        finally:
            for process in workers:
                process.kill()
                process.wait()
    assert costs(read_rows(tmp_path / "rows.jsonl")) == local


def test_an_audit_in_two_processes_is_the_same():
    assert ms.audit(uniform(8), jobs=2).exposure == ms.audit(uniform(8)).exposure


def test_a_script_needs_no_main_guard(write, tmp_path):
    script = """from matchsway.research import run_experiment, sweep
rows = run_experiment(sweep(["uniform"], [5], ["stable"], ["swap"], range(2)), "rows.jsonl", jobs=2)
print(*(row["status"] for row in rows))"""
    ran = subprocess.run(
        [sys.executable, write("s.py", script)], cwd=tmp_path, capture_output=True, text=True
    )
    assert (ran.stdout, ran.stderr) == ("optimal optimal\n", "")


@pytest.mark.parametrize(
    "error", [WorkerLost("died"), MemoryError(), OSError("disk"), ImportError("ortools")]
)
def test_a_run_that_the_machine_let_down_is_made_next_time(error, tmp_path, monkeypatch):
    def solve(*question, seed, **options):
        if seed == 1:
            raise error
        return ms.solve(*question, seed=seed, **options)

    path = tmp_path / "rows.jsonl"
    with monkeypatch.context() as patch:
        patch.setattr("matchsway.research.experiment.solve", solve)
        with pytest.raises(ms.InputError, match="1 run could not be made"):
            run_experiment(RUNS[:3], path)
    assert [row["seed"] for row in read_rows(path)] == [0, 2]
    assert len(costs(run_experiment(RUNS[:3], path))) == 3


def test_a_bad_setting_saves_no_failed_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("MATCHSWAY_THREADS", "many")
    with pytest.raises(ms.InputError, match="MATCHSWAY_THREADS"):
        run_experiment(RUNS, tmp_path / "rows.jsonl")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_will_do(code, tmp_path, monkeypatch):
    def flock(*_):
        raise OSError(code, "no locks")

    monkeypatch.setattr("fcntl.flock", flock)
    assert costs(run_experiment(RUNS[:1], tmp_path / "rows.jsonl"))


def test_a_failed_run_is_recorded_and_the_rest_go_on(command, tmp_path):
    words = [
        "--generators",
        "xor",
        "--sizes",
        3,
        4,
        "--goals",
        *GOALS,
        "--actions",
        "add",
        "forbid",
        "--seeds",
        1,
    ]
    code, out, err = command(
        "experiment", *words, "-o", tmp_path / "rows.jsonl", "--plot", tmp_path / "plot.svg", "--json"
    )
    assert code == 1
    assert "power of two" in err
    assert all((row["status"] == "failed") == (row["size"] == 3) for row in json.loads(out)["rows"])
    assert "unique-optimal by forbid" in (tmp_path / "plot.svg").read_text()


def test_bounded_values_stay_out_of_the_means():
    row = {
        "goal": "include",
        "action": "delete",
        "generator": "uniform",
        "size": 5,
        "agents": 10,
        "lower_bound": 2,
    }
    (line,) = summarise([row | {"status": "optimal", "cost": 2}, row | {"status": "feasible", "cost": 9}])
    assert (line["mean_cost"], line["mean_share"], line["statuses"]) == (
        2,
        0.2,
        {"optimal": 1, "feasible": 1},
    )
    assert (line["mean_low"], line["mean_high"]) == (2, 5.5)


def test_another_file_or_a_busy_one_is_left_alone(write):
    path = write("notes.txt", "my notes")
    with pytest.raises(ms.InputError, match="line 1: not a row"):
        run_experiment(RUNS, path)
    assert path.read_text() == "my notes"
    with appending(write("rows.jsonl", "")), pytest.raises(ms.InputError, match="another experiment"):
        run_experiment(RUNS, path.with_name("rows.jsonl"))


def test_the_papers_sweep_covers_30_to_200_agents():
    sizes = {
        run.size
        for run in paper_runs()
        if (run.goal, run.action) in (("include", "delete"), ("stable", "reorder"))
    }
    assert (2 * min(sizes), 2 * max(sizes)) == (30, 200)
