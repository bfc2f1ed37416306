"""How the time for everyone's reasons, and for the results file, grows with the number of students."""

from functools import partial

import matchsway as ms
from benchmarks.instances import form
from benchmarks.measure import best_seconds, header, row
from matchsway.analysis.results_file import seconds_to_write

FEW, MANY = 5_000, 50_000
SHAPES = {  # the seats of a project, for so many students
    "projects of 5": lambda students: 5,
    "50 projects": lambda students: 3 * students // 100,
}


def _seconds(market: ms.Market) -> dict[str, float]:
    """Each from an allocation of its own, which has worked nothing out yet."""

    def reasons(found: ms.Allocation) -> None:
        for name in market.left:
            found.explain(name)

    tasks = {
        "reasons": reasons,
        "csv": lambda found: found.results().content("csv"),
        "xlsx": lambda found: found.results().content("xlsx"),
    }
    return {name: best_seconds(partial(task, ms.allocate(market)), runs=1) for name, task in tasks.items()}


def main() -> None:
    header("Market", "Work", f"{MANY:,} students", f"× {FEW:,} students", "× the time kept for it")
    for shape, size in SHAPES.items():
        few, many = (_seconds(market := form(n, size(n))) for n in (FEW, MANY))
        for work, seconds in many.items():
            kept = "" if work == "reasons" else f"{seconds / seconds_to_write(market, work):.1f}"
            row(shape, work, f"{seconds:.1f} s", f"{seconds / few[work]:.1f}", kept)
