"""`allocate` and Seats under rules, and what each of their methods is for."""

import time

import numpy as np

import matchsway as ms
from benchmarks.instances import department, form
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


def school(pupils: int, classes: int) -> ms.Market:
    """Groups of 18 in three years, with every rule on people. Staff rank the pupils in so many `classes`."""
    left = form(pupils, 18, 0).to_dict()["left"]
    people, places = list(left), sorted({b for mine in left.values() for b in mine})
    teams = [people[i : i + 2] for i in range(0, pupils - 1, 8)]
    for a, b in teams:
        left[b] = left[a][::-1]
    level = dict(zip(people, np.random.default_rng(0).integers(classes, size=pupils).tolist(), strict=True))
    right = {
        b: [[a for a in people if level[a] == k and b in left[a]] for k in range(classes)] for b in places
    }
    quotas = [{"name": i, "members": people[i : i + 24], "most": 3} for i in range(0, pupils, 24)]
    quotas.append(
        {"name": "the youngest", "members": people[: 8 * (pupils // 24)], "at": places[::5], "most": 0}
    )
    apart = [people[i + 2 : i + 4] for i in range(0, pupils - 3, 40)]
    right = {b: [tie for tie in ties if tie] for b, ties in right.items()}
    return ms.Market(left, right, dict.fromkeys(places, 18), quotas=quotas, together=teams, apart=apart)


def schools() -> None:
    header("Pupils", "Opinions", "`allocate`", "`lottery`")
    for pupils, classes in ((300, 1), (2000, 1), (6000, 1), (300, 3), (2000, 3)):
        market, started = school(pupils, classes), time.perf_counter()
        placed = len(ms.lottery(market).matching)
        drawn = f"{placed:,} placed in {time.perf_counter() - started:.2f} s"
        row(f"{pupils:,}", OPINIONS[classes], _allocated(market), drawn)


def main() -> None:
    allocating()
    print()
    schools()
    print()
    seats()
