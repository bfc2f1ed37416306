"""How long a fixed effort takes on markets that it does not settle, and whether it repeats its answer."""

import os
from unittest import mock

import matchsway as ms
from benchmarks.instances import department, wpi_years
from benchmarks.measure import header, row
from matchsway.support.machine import THREADS_VARIABLE

EFFORT = 10


def main() -> None:
    markets = {
        **{f"WPI {year}": market for year, market in list(wpi_years().items())[::2]},
        "1,000, in 3 classes, no rules": department(1000, 0, 3).without_rules(),
        "300, in 3 classes, minimum 3": department(300, 3, 3),
        "1,000, no opinions, minimum 8": department(1000, 8),
    }
    header("Market", "Status", "Placed", "Seconds / effort", "With one thread", "The same answer")
    for name, market in markets.items():
        found = ms.allocate(market, effort=EFFORT)
        with mock.patch.dict(os.environ, {THREADS_VARIABLE: "1"}):
            again = ms.allocate(market, effort=EFFORT)
        ratios = (f"{each.seconds / EFFORT:.1f}" for each in (found, again))
        row(
            name,
            found.status,
            f"{len(found.matching):,}",
            *ratios,
            "yes" if found.matching == again.matching else "no",
        )
