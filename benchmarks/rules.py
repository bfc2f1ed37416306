"""`allocate` and Seats under supervisors' limits and minimums, and what each of their methods is for."""

import matchsway as ms
from benchmarks.instances import department
from benchmarks.measure import header, row
from benchmarks.methods import leaving_out

SECONDS = 30
OPINIONS = {1: "none", 3: "3 classes", 0: "strict"}


def _allocated(market: ms.Market) -> str:
    found = ms.allocate(market, time_limit=SECONDS)
    if found.status == "optimal":
        return f"proven in {found.seconds:.1f} s"
    if found.matching is None:
        return found.status
    placed, ranks = found.levels
    level, name = (ranks, "rank sum") if placed.proven else (placed, "placed")
    return f"{name} {level.value:,}, bound {level.bound:,}"


def allocating() -> None:
    without = ("rules-relaxed", "rules-model", "rules-nearby")
    header("Students", "Minimum", "Opinions", "`allocate`", *(f"without `{name}`" for name in without))
    for students, minimum, classes in ((300, 3, 1), (1000, 3, 1), (1000, 8, 1), (300, 3, 3)):
        market, cells = department(students, minimum, classes), []
        for name in ("", *without):
            with leaving_out(name):
                cells.append(_allocated(market))
        row(f"{students:,}", minimum, OPINIONS[classes], *cells)


def _tightened(market: ms.Market) -> ms.Market:
    """So that some have no place."""
    return market.with_capacities({name: 3 * x["capacity"] // 4 for name, x in market.supervisors.items()})


def _seats(market: ms.Market, goal: ms.Placed | ms.Include) -> str:
    result = ms.solve(market, goal, ms.Seats(), time_limit=SECONDS)
    if result.status == "optimal":
        return f"{result.cost}, proven in {result.seconds:.1f} s"
    return result.status if result.cost is None else f"**{result.cost}/{result.lower_bound}**"


def seats() -> None:
    header("300 students: opinions", "Minimum", "Seats to place everyone", "Seats for one first choice")
    for classes in OPINIONS:
        for minimum in (0, 3):
            market = _tightened(department(300, minimum, classes))
            today = ms.allocate(market, time_limit=3).matching
            wish = next((a, mine[0]) for a, mine in market.left.items() if a not in today)
            row(OPINIONS[classes], minimum, _seats(market, ms.Placed()), _seats(market, ms.Include([wish])))


def main() -> None:
    allocating()
    print()
    seats()
