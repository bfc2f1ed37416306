"""The columns, such as a grade, by which the right side ranks the left or breaks its own ties."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from matchsway.market.rankings import Numbered
from matchsway.support.integers import NONE, Flags, Ints


class Priority(NamedTuple):
    """Per left agent, numbered as they were read."""

    header: str
    high_first: bool
    standing: Ints  # the best is the lowest
    written: Sequence[str]  # empty for no value


class Priorities(NamedTuple):
    columns: Sequence[Priority]  # the first counts most
    own_lists: Numbered | None  # of the right side, before the columns broke their ties
    as_read: Ints  # per agent: its number within its side when it was read, or NONE if it came later

    def without(self, gone: Flags) -> Priorities:
        return self._replace(as_read=self.as_read[~gone])

    def own_tiers(self, right: int) -> dict[int, int]:
        """Where a right agent itself put each left agent, by their numbers as read."""
        if self.own_lists is None:
            return {}
        owner, partner, tier = self.own_lists
        mine = slice(*np.searchsorted(owner, [self.as_read[right], self.as_read[right] + 1]))
        return dict(zip(partner[mine].tolist(), tier[mine].tolist(), strict=True))

    def decide(self, own_tiers: Mapping[int, int], one: int, other: int) -> bool:
        """Whether a right agent leaves these two to the columns, having no view of its own between them."""
        if NONE in (both := self.as_read[[one, other]].tolist()):
            return False
        return self.own_lists is None or len({own_tiers[a] for a in both if a in own_tiers}) == 1

    def give(self, agents: Ints, standings: Ints) -> bool:
        """Whether the columns put these left agents in just this order, ties included."""
        if NONE in (read := self.as_read[agents]):
            return False
        merits = np.column_stack([column.standing[read] for column in self.columns])
        by_columns = np.unique(merits, axis=0, return_inverse=True)[1]
        return np.array_equal(by_columns.ravel(), np.unique(standings, return_inverse=True)[1])
