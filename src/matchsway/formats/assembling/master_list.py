"""A master list: one order of a side's agents, by which the other side ranks them or breaks its ties."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from matchsway.formats.containers.coded import Coded
from matchsway.formats.layouts.ordering import check_separators, numbers_in
from matchsway.formats.words.moments import DATE_ORDERS, moment
from matchsway.market.rankings import Numbered
from matchsway.support.errors import InputError
from matchsway.support.integers import Ints
from matchsway.support.wording import quoted


def standings(cells: Coded, place: Callable[[np.intp], str]) -> Ints:
    """Per cell: the rank of its number or time, from the lowest. Equal values have equal ranks."""
    numbers = numbers_in(cells)
    if not np.isnan(numbers).any():
        check_separators(cells, place)
        return _ranks(numbers)
    readings = [cells.each(lambda text, order=order: moment(text, order), object) for order in DATE_ORDERS]  # type: ignore[misc]
    ranks = [_ranks(times) for times in readings if all(times)]
    if not ranks:
        failing = min(([not time for time in times] for times in readings), key=sum)
        wrong = np.argmax(failing if sum(failing) < np.isnan(numbers).sum() else np.isnan(numbers))
        raise InputError(
            f"{place(wrong)}: a master list needs numbers or dates, not {quoted(cells.text(wrong))}"
        )
    # Forms add rows in the order of time, which settles 3/4 against 4/3.
    ranks = [order for order in ranks if (np.diff(order) >= 0).all()] or ranks
    if any((order != ranks[0]).any() for order in ranks):
        raise InputError(
            f"{place(np.intp(0))}: the order of these dates depends on whether they put the day first; "
            "write them as 2026-03-01"
        )
    return ranks[0]


def _ranks(values: NDArray[np.generic]) -> Ints:
    return np.unique(values, return_inverse=True)[1]


def by_standing(entries: Numbered, standings: Sequence[Ints]) -> Numbered:
    """With the ties broken. Each of the `standings` is per entry, the lowest first. The first counts most."""
    keys = [entries.owner, entries.tier, *standings]
    order = np.lexsort(keys[::-1])
    opens = np.logical_or.reduce([np.diff(key[order], prepend=0) != 0 for key in keys])
    return entries.at(order)._replace(tier=np.cumsum(opens))
