"""Where a market came from, and what was left out on the way."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from matchsway.market.names import Name, Side
from matchsway.market.priorities import Priorities
from matchsway.market.ratings import Ratings
from matchsway.market.records import Records
from matchsway.support.integers import Flags, Ints


class ByColumn(NamedTuple):
    """A quota or an admission, stated by one of the people's columns. It covers whoever comes later too."""

    role: str  # of a column that states such a rule
    column: str
    text: str  # a number, or whom it admits
    at: Name | None = None  # None for every place that has no number of its own
    value: str | None = None  # the one that a quota is for; None for each


class Origin(NamedTuple):
    notices: tuple[str, ...] = ()
    inputs: tuple[str, ...] = ()  # each source and how it was read, and any capacity set since
    unreturned: Ints = np.empty((2, 0), dtype=np.int32)  # left agents, over those they list in vain
    priorities: Priorities | None = None
    # Where the left agents' lists end with all whom they did not name: how many each did name.
    named: Mapping[Name, int] = {}
    records: Mapping[Side, Records] = {}
    unapplied: Mapping[str, Any] | None = None  # rules in the files that were not asked for, by name
    opened: tuple[tuple[Name, Name], ...] = ()  # pairs that the organiser added to the lists
    set_by_hand: Mapping[str, int] = {}  # the capacities that were given beside the files, by label
    schema: Any = None
    ratings: Ratings | None = None
    by_column: tuple[ByColumn, ...] = ()  # the last of the market's quotas are made from these

    def with_other_limits(self) -> Origin:
        return self._replace(records={side: records.outdated() for side, records in self.records.items()})

    def without(self, gone: Flags) -> Origin:
        """For the market without these agents, in which the rest are numbered anew.

        The unapplied rules are dropped, because they may name a right agent who is gone.
        """
        kept = self.unreturned[:, ~gone[self.unreturned].any(axis=0)]
        priorities = self.priorities and self.priorities.without(gone)
        return self._replace(
            unreturned=(np.cumsum(~gone, dtype=np.int32) - 1)[kept], priorities=priorities, unapplied=None
        )
