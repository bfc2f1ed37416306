"""The pictures of the report, as plain data for its templates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import chain, count, pairwise, takewhile
from typing import NamedTuple

from matchsway.analysis.auditing.exposure import Wish
from matchsway.analysis.auditing.findings import Findings
from matchsway.analysis.overview import Overview
from matchsway.analysis.placing_more import SeatsBought
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.market.market import arrays_of
from matchsway.market.names import Name
from matchsway.pages.tables import NO_PLACE, NOT_LISTED
from matchsway.stability.queries import Rotation
from matchsway.support.wording import listing, nth

_ROWS, _COLUMNS, _DRAWN = 30, 8, 60


def histogram(overview: Overview | TimetableOverview, reach: int = 0) -> list[tuple[str, int]]:
    """The first choices one by one, and the later ones in ever wider bands, at least up to `reach`."""
    ranks, bars = overview.ranks, []
    edges = chain(range(5), (digit * 10**power for power in count() for digit in (5, 10, 20)))
    for before, last in takewhile(lambda band: band[0] < max([reach, *ranks]), pairwise(edges)):
        label = nth(last) if last == before + 1 else f"{nth(before + 1)}–{nth(last)}"
        bars.append((label, sum(number for rank, number in ranks.items() if before < rank <= last)))
    given, wanted = overview.placed, len(overview.market.left)
    if isinstance(overview, TimetableOverview):
        given, wanted = len(overview.held), int(overview.groups.full.sum())
    if unlisted := given - sum(ranks.values()):
        bars.append((NOT_LISTED, unlisted))
    return [*bars, (NO_PLACE, wanted - given)]


class HeatMap(NamedTuple):
    columns: list[str]
    rows: list[tuple[object, list[tuple[str, int, str]]]]  # per cell: text, shade from 0 to 4, tooltip


def cost_text(wish: Wish) -> str:
    if wish.cost is None:
        return "never" if wish.status == "infeasible" else f"≥ {wish.lower_bound:,}"
    return f"{wish.cost:,}" if wish.settled else f"≤ {wish.cost:,}"


def heat_map(audit: Findings) -> HeatMap | None:
    """Wish by wish, if that fits on a page and the costs differ."""
    wishes, called = audit.exposure, arrays_of(audit.market).roster.called
    agents = list(dict.fromkeys(wish.left for wish in wishes))
    depth = max((wish.choice for wish in wishes), default=0)
    if len(agents) > _ROWS or depth > _COLUMNS or len({wish.cost for wish in wishes}) < 2:
        return None
    groups: dict[tuple[Name, int], list[Wish]] = {}  # tied choices share a cell
    for wish in wishes:
        groups.setdefault((wish.left, wish.choice), []).append(wish)

    def cell(group: list[Wish]) -> tuple[str, int, str]:
        cost = group[0].cost
        partners = listing([called("right", wish.right) for wish in group], len(group))
        return (
            ", ".join(map(cost_text, group)),
            0 if cost is None else 4 - min(3, max(cost - 1, 0).bit_length()),
            f"{called('left', group[0].left)} with {partners}",
        )

    choices = range(1, depth + 1)
    return HeatMap(
        [f"{nth(k)} choice" for k in choices],
        [
            (called("left", a), [cell(groups[a, k]) if (a, k) in groups else ("", 0, "") for k in choices])
            for a in agents
        ],
    )


class Curve(NamedTuple):
    points: list[tuple[int, int, int, int]]  # x, y, the seats added, and the number placed
    limits: list[tuple[int, int, int]]  # x, and from y up to the y of the proven limit


def seat_curve(steps: Sequence[SeatsBought]) -> Curve | None:
    """In a box of 440 by 200. Two points make no curve."""
    if len(steps) < 3 or (rise := max(step.bound for step in steps) - steps[0].placed) == 0:
        return None

    def y(placed: int) -> int:
        return 160 - round(135 * (placed - steps[0].placed) / rise)

    xs = [30 + round(380 * step.seats / steps[-1].seats) for step in steps]
    return Curve(
        [(x, y(step.placed), step.seats, step.placed) for x, step in zip(xs, steps, strict=True)],
        [
            (x, y(step.placed), y(step.bound))
            for x, step in zip(xs, steps, strict=True)
            if step.bound > step.placed
        ],
    )


class RotationChart(NamedTuple):
    width: int
    height: int
    nodes: list[tuple[int, int]]
    arcs: list[tuple[tuple[int, int], tuple[int, int], int]]  # from, to, and how far it bends


def rotation_diagram(rotations: Sequence[Rotation]) -> RotationChart | None:
    """The Hasse diagram from top to bottom, if there is an order to show and it is small enough to read."""
    if len(rotations) > _DRAWN or not any(rotation.after for rotation in rotations):
        return None
    levels: list[int] = []
    above: list[set[int]] = []
    for rotation in rotations:
        levels.append(max((levels[r] + 1 for r in rotation.after), default=0))
        above.append(set(rotation.after).union(*(above[r] for r in rotation.after)))
    sizes, placed = Counter(levels), Counter[int]()
    width, nodes = 56 * max(sizes.values()) + 112, []
    for level in levels:
        nodes.append((width // 2 + 56 * placed[level] - 28 * (sizes[level] - 1), 22 + 52 * level))
        placed[level] += 1
    arcs = [
        (nodes[r], nodes[s], min(30 * (levels[s] - levels[r] - 1), 90))
        for s, rotation in enumerate(rotations)
        for r in rotation.after
        if not any(r in above[other] for other in rotation.after)
    ]
    return RotationChart(width, 52 * max(levels) + 44, nodes, arcs)
