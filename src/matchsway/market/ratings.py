"""The scores or words by which the left side rated its choices, so that a reason can speak of those."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.names import Name
from matchsway.market.rankings import Numbered
from matchsway.support.integers import NONE, Ints


class Ratings(NamedTuple):
    """It has its own names, since people come and go."""

    scale: Sequence[str]  # as typed, the best first
    left: Sequence[Name]
    right: Sequence[Name]
    given: Numbered  # each tier is a place on the scale

    def per_pair(self, arrays: Arrays) -> Ints:
        """Its place on the scale, or NONE if it was not rated."""
        roster, lists, *_ = arrays
        left, right = (
            np.array([numbers.get(name, NONE) for name in names], dtype=np.int64)
            for numbers, names in zip(roster.numbers.values(), (self.left, self.right), strict=True)
        )
        rated = Numbered(left[self.given.owner], right[self.given.partner], self.given.tier)
        rated = rated.at((rated.owner != NONE) & (rated.partner != NONE))
        pairs = np.arange(lists.n_pairs)
        listed = Numbered(lists.owner(pairs), lists.partner[pairs], pairs)
        _, there, here = np.intersect1d(
            rated.pairs(), listed.pairs(), assume_unique=True, return_indices=True
        )
        levels = np.full(lists.n_pairs, NONE)
        levels[here] = rated.tier[there]
        return levels
