"""`revise` after withdrawals and a cancellation: how long it takes, and how often it is proven."""

import random
import statistics
from itertools import product

import matchsway as ms
from benchmarks.instances import department, form, wpi_years
from benchmarks.measure import best_seconds, header, row
from benchmarks.methods import leaving_out
from benchmarks.rules import OPINIONS
from matchsway.research import school_choice, uniform


def changed(market: ms.Market, leaving: int, draw: random.Random) -> ms.Market:
    """Without so many left agents, and with one right agent closed."""
    gone, given = set(draw.sample(list(market.left), leaving)), market.to_dict()

    def staying(ranking: list) -> list:
        ties = ([a for a in (tie if isinstance(tie, list) else [tie]) if a not in gone] for tie in ranking)
        return [tie for tie in ties if tie]

    given["left"] = {a: mine for a, mine in given["left"].items() if a not in gone}
    given["right"] = {b: staying(ranking) for b, ranking in given["right"].items()}
    for own in given.get("supervisors", {}).values():
        own.update({"ranking": staying(own["ranking"])} if "ranking" in own else {})
    given["capacities"][draw.choice(list(market.right))] = 0
    return ms.Market(**given)


def promised() -> None:
    markets = [(f"WPI {year}", market, (3, 18), 5) for year, market in wpi_years().items()]
    markets += [
        ("300, minimum 3", department(300, 3), (3,), 5),
        ("30,000, no opinions", form(30_000), (600,), 2),
        ("city", school_choice(30_000), (600,), 2),
    ]
    header("Market", "Withdrawals", "Proven", "Median", "Slowest", "Moved: `revise`", "matching afresh")
    for name, market, sizes, draws in markets:
        afresh = (lambda x: ms.allocate(x).matching) if market.has_rules else ms.stable_matching
        published = afresh(market)
        for leaving in sizes:
            todays = [changed(market, leaving, random.Random(seed)) for seed in range(draws)]
            found, again = [ms.revise(x, published) for x in todays], [afresh(x) for x in todays]
            moved = [
                sum(
                    a in today.left and matching.get(a) != b
                    for today, matching in zip(todays, matchings, strict=True)
                    for a, b in published.items()
                )
                / draws
                for matchings in ([each.matching for each in found], again)
            ]
            seconds = [each.seconds for each in found]
            proven = f"{sum(each.status == 'optimal' for each in found)} of {draws}"
            times = (f"{x:.2f} s" for x in (statistics.median(seconds), max(seconds)))
            row(name, leaving, proven, *times, *(f"{x:,.0f}" for x in moved))


def _levels(today: ms.Market, published: ms.Matching) -> str:
    broken, moved, _ = ms.revise(today, published, effort=20).levels
    return ", ".join(f"{x.value}" if x.proven else f"**{x.value}/{x.bound}**" for x in (broken, moved))


def under_minimums() -> None:
    header("1,000 students: opinions", "Draw", "Broken, moved", "Without `rules-relaxed`")
    for classes, seed in product(OPINIONS, range(2)):
        market, cells = department(1000, 3, classes, seed), []
        published, today = ms.allocate(market, effort=5).matching, changed(market, 20, random.Random(seed))
        for name in ("", "rules-relaxed"):
            with leaving_out(name):
                cells.append(_levels(today, published))
        row(OPINIONS[classes], seed, *cells)


def nearest() -> None:
    header("No promises, strict lists", "Time", "× `egalitarian`")
    for n in (250, 500, 1000):
        market = uniform(n)
        published, today = ms.stable_matching(market, "right"), changed(market, n // 100, random.Random(0))
        ours = best_seconds(lambda x=today, published=published: ms.revise(x, published, promised=False))
        plain = best_seconds(lambda x=today: ms.stable_matching(x, "egalitarian"))
        row(f"n = {n:,}", f"{ours:.3f} s", f"{ours / plain:.1f}")


def main() -> None:
    promised()
    print()
    under_minimums()
    print()
    nearest()
