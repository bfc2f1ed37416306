"""A sweep in one process, in two, and on a Dask cluster of two workers on this machine."""

import tempfile
from pathlib import Path

from distributed import LocalCluster

from benchmarks.measure import best_seconds, header, row
from matchsway.research import run_experiment, sweep


def main() -> None:
    runs = sweep(["uniform"], [400], ["stable"], ["swap"], range(200))

    def seconds(**options: object) -> float:
        with tempfile.TemporaryDirectory() as folder:
            return best_seconds(lambda: run_experiment(runs, Path(folder, "rows.jsonl"), **options), 1)

    header(f"{len(runs)} runs of Stable by Swap, n = 400", "Time", "Speed-up")
    times = {"one process": seconds(), "`--jobs 2`": seconds(jobs=2)}
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        times["`--cluster`, 2 workers"] = seconds(cluster=cluster.scheduler_address)
    for name, taken in times.items():
        row(name, f"{taken:.1f} s", f"{times['one process'] / taken:.2f}")
