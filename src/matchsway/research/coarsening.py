"""Short lists and ties, for a market that was drawn with complete and strict lists."""

from __future__ import annotations

from typing import TypedDict

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import rearranged
from matchsway.market.market import Market, arrays_of, market_of
from matchsway.market.ties import BY_ORDER, Ties
from matchsway.support.checks import amount, whole_number


class ListSettings(TypedDict, total=False):
    length: int | None  # a left agent keeps its first so many, and is dropped by the others
    ties: float  # the chance that an entry is tied with the one before it
    right_ties: float | None  # that chance on the right side, if it differs


def coarsened(
    market: Market,
    random: np.random.Generator,
    length: int | None = None,
    ties: float = 0,
    right_ties: float | None = None,
) -> Market:
    """The order that was drawn breaks the ties, so a seed has the same strict lists with them and without."""
    chances = amount(ties, "ties", 1), amount(ties if right_ties is None else right_ties, "right_ties", 1)
    if length is None and not any(chances):
        return market
    roster, lists, *_ = arrays_of(market)
    if length is not None:
        pairs = np.arange(lists.n_pairs)
        kept = pairs[pairs - lists.start[lists.sorted_owner(pairs)] < whole_number(length, "length", 1)]
        lists = rearranged(lists, np.append(kept, np.sort(lists.mirror[kept])))[0]
    opens_a_tie = random.random(len(lists.partner)) >= np.repeat(chances, lists.n_pairs)
    return market_of(Arrays(roster, lists, Ties.of(lists, np.cumsum(opens_a_tie), BY_ORDER)))
