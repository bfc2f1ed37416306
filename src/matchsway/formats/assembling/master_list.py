"""A master list: one order of a side's agents, by which the other side ranks them or breaks its ties."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from matchsway.formats.asking import fault
from matchsway.formats.containers.coded import Coded
from matchsway.formats.layouts.ordering import check_separators, numbers_in
from matchsway.formats.words.moments import conventions, likeliest, moment
from matchsway.market.rankings import Numbered
from matchsway.support.integers import Ints


def standings(cells: Coded, place: Callable[[np.intp], str]) -> Ints:
    """Per cell: the rank of its number or time, from the lowest. Equal values have equal ranks."""
    numbers = numbers_in(cells)
    if not np.isnan(numbers).any():
        check_separators(cells, place)
        return _ranks(numbers)
    texts = cells.listed()
    possible = likeliest(texts, conventions(texts))
    readings = [cells.each(partial(moment, convention=each), object) for each in possible]
    if not all(readings[0]):
        failing = [not time for time in readings[0]]
        wrong = np.argmax(failing if sum(failing) < np.isnan(numbers).sum() else np.isnan(numbers))
        raise fault("master-list-of-words", place(wrong), text=cells.text(wrong))
    ranks = list(map(_ranks, readings))
    if any((order != ranks[0]).any() for order in ranks):
        raise fault("day-or-month", place(np.intp(0)))
    return ranks[0]


def _ranks(values: NDArray[np.generic]) -> Ints:
    return np.unique(values, return_inverse=True)[1]


def by_standing(entries: Numbered, standings: Sequence[Ints]) -> Numbered:
    """With the ties broken. Each of the `standings` is per entry, the lowest first. The first counts most."""
    keys = [entries.owner, entries.tier, *standings]
    order = np.lexsort(keys[::-1])
    opens = np.logical_or.reduce([np.diff(key[order], prepend=0) != 0 for key in keys])
    return entries.at(order)._replace(tier=np.cumsum(opens))
