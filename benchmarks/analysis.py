"""Listing stable matchings, and whole audits."""

import time
from collections import Counter

import matchsway as ms
from benchmarks.anytime import wpi
from benchmarks.instances import uniform_tables
from benchmarks.measure import best_seconds, header, row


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
    header("Audit by Delete, 60 s allowed", "Time", "Wishes", "Left out")
    for name, market in [*wpi(), ("uniform 200", ms.Market.from_arrays(*uniform_tables(200)))]:
        started = time.perf_counter()
        found = ms.audit(market)
        statuses = ", ".join(
            f"{n:,} {status}" for status, n in Counter(wish.status for wish in found.exposure).items()
        )
        row(name, f"{time.perf_counter() - started:.0f} s", statuses, found.left_out)
