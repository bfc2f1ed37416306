"""Listing stable matchings, and whole audits."""

import time
from collections import Counter
from itertools import product

import matchsway as ms
from benchmarks.instances import uniform_tables, wpi_years
from benchmarks.measure import best_seconds, header, row
from matchsway.research import school_choice


def main() -> None:
    tables = uniform_tables(1000)
    market, build = ms.Market.from_arrays(*tables), best_seconds(lambda: ms.Market.from_arrays(*tables), 9)
    header(
        f"Listing the {ms.count_stable_matchings(market):,} stable matchings, n = 1,000",
        "× building the market",
    )
    row("as they come", f"{best_seconds(lambda: list(ms.stable_matchings(market))) / build:.1f}")
    row(
        "reading every pair of each",
        f"{best_seconds(lambda: [len(m) for m in ms.stable_matchings(market)]) / build:.1f}",
    )
    print()
    header("Audit, 60 s allowed", "By", "Time", "Wishes", "Left out")
    markets = [
        *((f"WPI {year}", market) for year, market in wpi_years().items()),
        ("city", school_choice(30_000)),
    ]
    for (name, market), by in product(markets, ("delete", "seats")):
        started = time.perf_counter()
        found = ms.audit(market, by=by)
        statuses = Counter(wish.status for wish in found.exposure)
        wishes = ", ".join(f"{n:,} {status}" for status, n in statuses.most_common())
        row(name, by.title(), f"{time.perf_counter() - started:.0f} s", wishes, found.left_out)
