"""Every goal by four actions: how many questions are proven in 5 s, and how far off the rest are.

Set MATCHSWAY_WPI to the folder of the WPI data to include it.
"""

import random
from collections.abc import Iterator

import matchsway as ms
from benchmarks.instances import city, fixed_pairs, missed_first_choices, uniform_tables, wpi_years
from benchmarks.measure import header, row
from matchsway.questions.goals import Goal

SECONDS, SEEDS = 5, (0, 1, 2)
ACTIONS = (ms.Swap(), ms.Reorder(), ms.Forbid(), ms.Delete())


def markets(seed: int) -> Iterator[tuple[str, ms.Market]]:
    if years := list(wpi_years().values()):
        yield "WPI", years[seed % len(years)]
    yield "town", city(6_000, 600, seed)
    yield "uniform 100", ms.Market.from_arrays(*uniform_tables(100, seed))


def adjusted(market: ms.Market, draw: random.Random, exchanges: int = 3) -> dict[object, object]:
    matching = dict(ms.stable_matching(market))
    placed = list(matching)
    while exchanges:
        a, c = draw.sample(placed, 2)
        b, d = matching[a], matching[c]
        if b != d and d in market.left[a] and b in market.left[c]:
            matching[a], matching[c], exchanges = d, b, exchanges - 1
    return matching


def goals(market: ms.Market, seed: int) -> dict[str, list[Goal]]:
    """A missed first choice; a pair of every stable matching; today's matching after some exchanges."""
    draw = random.Random(seed)
    wishes, fixed = draw.sample(missed_first_choices(market), 2), draw.sample(fixed_pairs(market), 2)
    targets = [adjusted(market, draw) for _ in range(2)]
    return {
        "Include": [ms.Include([pair]) for pair in wishes],
        "Include, every": [ms.Include([pair], every=True) for pair in wishes],
        "Exclude": [ms.Exclude([pair]) for pair in fixed],
        "Exclude, every": [ms.Exclude([pair], every=True) for pair in fixed],
        "Stable": list(map(ms.Stable, targets)),
        "Unique": list(map(ms.Unique, targets)),
        "Unique, any": [ms.Unique()],
    }


def in_short(result: ms.Result) -> str:
    if result.cost is None:
        return "none" if result.status == "infeasible" else "?"
    return f"{result.cost}" if result.status == "optimal" else f"**{result.cost}/{result.lower_bound}**"


def answers(seed: int) -> Iterator[tuple[str, str, list[list[ms.Result]]]]:
    for name, market in markets(seed):
        for label, group in goals(market, seed).items():
            yield (
                name,
                label,
                [[ms.solve(market, x, by, time_limit=SECONDS) for x in group] for by in ACTIONS],
            )


def main() -> None:
    """The first draw in full, and then the totals of each."""
    draws = [list(answers(seed)) for seed in SEEDS]
    header("Market", "Goal", *(action.kind.title() for action in ACTIONS))
    for name, label, table in draws[0]:
        row(name, label, *(", ".join(map(in_short, cell)) for cell in table))
    print()
    header("Draw", "Questions", "Proven", "Over twice their bound", "Longest call")
    for seed, rows in zip(SEEDS, draws, strict=True):
        results = [result for _, _, table in rows for cell in table for result in cell]
        left_open = [result for result in results if result.status in ("feasible", "unknown")]
        wide = sum(result.cost is None or result.cost > 2 * result.lower_bound for result in left_open)
        proven, longest = 1 - len(left_open) / len(results), max(result.seconds for result in results)
        row(seed, len(results), f"{proven:.0%}", f"{wide / len(results):.0%}", f"{longest:.1f} s")
