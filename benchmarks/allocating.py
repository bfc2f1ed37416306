"""`allocate` where only the students rank, beside a bare flow and SciPy's assignment solver."""

from pathlib import Path

import numpy as np

import matchsway as ms
from benchmarks.instances import form, wpi_years
from benchmarks.measure import best_seconds, header, row
from matchsway.market.market import arrays_of
from matchsway.solving.rules.first_allocations import by_proposals, supervisors_turns

SEASON = Path(__file__).parent.parent / "examples" / "season"


def wishes(market: ms.Market) -> tuple[np.ndarray, ...]:
    """Per pair the student, the project and the choice number; and per project its seats."""
    number = {b: j for j, b in enumerate(market.right)}
    pairs = [(i, number[b], k) for i, mine in enumerate(market.left.values()) for k, b in enumerate(mine, 1)]
    return *np.array(pairs).T, np.array(list(market.capacities.values()))


def by_flow(n: int, student, project, number, seats) -> tuple[int, int]:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    flow, projects, sink = SimpleMinCostFlow(), np.arange(n, n + len(seats)), n + len(seats)
    flow.add_arcs_with_capacity_and_unit_cost(student, n + project, np.ones_like(number), number)
    flow.add_arcs_with_capacity_and_unit_cost(projects, np.full(len(seats), sink), seats, 0 * seats)
    flow.set_nodes_supplies(np.append(np.arange(n), sink), np.append(np.ones(n, int), -n))
    flow.solve_max_flow_with_min_cost()
    return flow.maximum_flow(), flow.optimal_cost()


def by_assignment(n: int, student, project, number, seats) -> tuple[int, int]:
    """The usual script: a column for each seat, and a cost too high to pay where it was not asked for."""
    from scipy.optimize import linear_sum_assignment

    unwanted = 10.0 * n
    costs = np.full((n, len(seats)), unwanted)
    costs[student, project] = number
    costs = np.repeat(costs, seats, axis=1)
    paid = costs[linear_sum_assignment(costs)]
    return int((paid < unwanted).sum()), int(paid[paid < unwanted].sum())


def one_sided() -> None:
    header("Students", "`ranks`", "× a bare flow", "× SciPy's assignment", "`first`", "`fairest`")
    for n in (120, 3_000, 30_000):
        market = form(n)
        given, best = wishes(market), tuple(level.value for level in ms.allocate(market).levels)
        ours, *others = (
            best_seconds(lambda market=market, objective=objective: ms.allocate(market, objective))
            for objective in ("ranks", "first", "fairest")
        )
        ratios = []
        for peer in (by_flow, by_assignment)[: 1 + (n <= 3_000)]:  # the matrix would take 11 GB
            assert peer(n, *given) == best
            ratios.append(f"{ours / best_seconds(lambda peer=peer, n=n, given=given: peer(n, *given)):.2f}")
        row(f"{n:,}", f"{ours:.3f} s", *[*ratios, "too large"][:2], *(f"{each:.3f} s" for each in others))


def with_opinions() -> None:
    header("Market, 30 s", "Objective", "Placed", "Proven limit", "First choices", "Levels proven")
    for year, market in wpi_years().items():
        for objective in ("ranks", "first", "fairest"):
            found = ms.allocate(market, objective)
            proven = f"{sum(level.proven for level in found.levels)} of {len(found.levels)}"
            figures = len(found.matching), found.bound, found.overview.ranks[1]
            row(f"WPI {year}", objective, *(f"{figure:,}" for figure in figures), proven)


def example_season() -> None:
    """As in the guide. The lottery is the workbench's first draw."""
    files = (SEASON / name for name in ("responses.csv", "projects.csv"))
    market = ms.read_market(*files, rules=True, ties="tickets", columns={"Average grade": "ignore"})
    arrays = arrays_of(market)
    drawn = ms.Matching.of(arrays, by_proposals(arrays, supervisors_turns(arrays)))
    seats = ms.solve(market, ms.Placed(), [ms.Seats(), ms.Tiebreak(price=0)]).cost
    header("Students", "Placed by the lottery", "By `allocate`", "More places to place everyone")
    row(len(market.left), len(drawn), len(ms.allocate(market).matching), seats)


def main() -> None:
    one_sided()
    print()
    with_opinions()
    print()
    example_season()
