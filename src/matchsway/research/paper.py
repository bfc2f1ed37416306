"""The paper's own experiment, and the problems that it could not run."""

from __future__ import annotations

from matchsway.research.runs import Run, sweep


def paper_runs(seeds: int = 30) -> list[Run]:
    """The paper's experiment (30 to 200 agents), and its hard problems at sizes that can be proven."""
    all_sizes, few = (15, 25, 50, 75, 100), range(min(seeds, 10))
    runs = []
    for goal, actions, sizes, draws in (
        ("include", ["delete"], all_sizes, range(seeds)),
        ("stable", ["reorder", "forbid", "swap"], all_sizes, range(seeds)),
        ("include", ["reorder", "forbid"], (15, 25, 50), few),
        ("include", ["swap"], (10, 15, 25), few),
        ("stable", ["delete"], all_sizes, few),
        ("unique-optimal", ["forbid", "delete"], all_sizes, few),
        ("unique-optimal", ["reorder"], (15, 25, 50), few),
        ("unique-optimal", ["swap"], (10, 15, 25), few),
    ):
        runs += sweep(["uniform"], sizes, [goal], actions, draws, time_limit=20)
    return runs
