"""The few numbers by which allocations are compared."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from matchsway.analysis.overview import Overview
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.support.wording import counted, listing, nth


class Figures(NamedTuple):
    placed: int
    first: int
    worst: int  # the choice number; 0 if nobody has one
    at_worst: int
    average: float
    # Of timetables only.
    places: int | None = None  # given in all
    full: int | None = None
    largest_sum: int | None = None  # of one person's choice numbers

    @classmethod
    def of(cls, overview: Overview | TimetableOverview) -> Figures:
        ranks, worst = overview.ranks, max(overview.ranks, default=0)
        average = fmean(ranks, ranks.values()) if ranks else 0
        figures = cls(overview.placed, ranks.get(1, 0), worst, ranks.get(worst, 0), average)
        if isinstance(overview, TimetableOverview):
            full = overview.groups.n_left - len(overview.short)
            return figures._replace(places=len(overview.held), full=full, largest_sum=overview.largest_sum)
        return figures

    def to_dict(self) -> dict[str, float]:
        return {key: value for key, value in self._asdict().items() if value is not None}

    def price(self, rivals: Sequence[Figures]) -> str:
        """What it gives up, against the best of these at each thing."""
        costs, places = [], self.places or 0
        if (most := max(rival.placed for rival in rivals)) > self.placed:
            costs.append(f"{most - self.placed:,} fewer placed")
        if (most := max(rival.places or 0 for rival in rivals)) > places:
            costs.append(f"{counted(most - places, 'place')} fewer in all")
        if (most := max(rival.full or 0 for rival in rivals)) > (self.full or 0):
            costs.append(counted(most - (self.full or 0), "fewer full timetable"))
        if (most := max(rival.first for rival in rivals)) > self.first:
            costs.append(counted(most - self.first, "fewer first choice"))
        # Leaving people out is no way to have fewer bad choices.
        as_full = [x for x in rivals if x.placed >= self.placed and (x.places or 0) >= places]
        worst, at_worst = min((x.worst, x.at_worst) for x in as_full)
        if (worst, at_worst) < (self.worst, self.at_worst):
            costs.append(
                f"{self.at_worst - at_worst * (worst == self.worst):,} more at their {nth(self.worst)} choice"
            )
        if more := (self.largest_sum or 0) - min(x.largest_sum or 0 for x in as_full):
            costs.append(f"{counted(more, 'step')} more down the list for the worst off")
        return listing(costs)
