"""How many places each person could have if nobody else wanted any."""

from __future__ import annotations

import numpy as np

from matchsway.market.groups import Groups
from matchsway.support.integers import Flags, Ints


def attainable(groups: Groups, possible: Flags) -> Ints:
    """Per person. With periods it is a largest matching of their places to those."""
    options: list[dict[int, list[int]]] = [{} for _ in range(groups.n_left)]
    for a, b, t in np.column_stack([groups.person, groups.place, groups.period])[possible].tolist():
        options[a].setdefault(b, []).append(t)
    most = [_most_at_different_times([*own.values()]) if groups.has_periods else len(own) for own in options]
    return np.minimum(np.array(most, dtype=np.int64), groups.takes)


def _most_at_different_times(places: list[list[int]]) -> int:
    """
    >>> _most_at_different_times([[0, 1], [0], [0]])
    2
    """
    day: dict[int, list[int]] = {}

    def fits(periods: list[int], taken: set[int]) -> bool:
        for period in periods:
            if period not in taken:
                taken.add(period)
                if period not in day or fits(day[period], taken):
                    day[period] = periods
                    return True
        return False

    return sum(fits(periods, set()) for periods in places)
