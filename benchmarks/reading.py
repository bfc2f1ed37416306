"""Reading long rows: ten times the rows should take ten times the time and memory."""

import tempfile
import time
from pathlib import Path

from benchmarks.measure import header, peak_megabytes, row
from matchsway.research import school_choice


def main() -> None:
    header("Rows in each of two files", "Time", "Peak memory")
    for rows in (100_000, 1_000_000):
        market = school_choice(rows // 5, choices=5)
        with tempfile.TemporaryDirectory() as folder:
            paths = [str(Path(folder, name)) for name in ("left.csv", "right.csv")]
            for path, lists, (x, y) in zip(paths, (market.left, market.right), ("ps", "sp"), strict=True):
                lines = (
                    f"{x}{a},{y}{b},{k}\n" if b != "" else f"{x}{a},,\n"
                    for a, mine in lists.items()
                    for k, b in enumerate(mine or [""], 1)
                )
                Path(path).write_text("who,whom,rank\n" + "".join(lines))
            started = time.perf_counter()
            memory = peak_megabytes(f"import matchsway\nmatchsway.read_market(*{paths})")
            row(
                f"{sum(map(len, market.left.values())):,}",
                f"{time.perf_counter() - started:.1f} s",
                f"{memory:.0f} MB",
            )
