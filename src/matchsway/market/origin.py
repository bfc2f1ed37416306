"""Where a market came from, and what was left out on the way."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from matchsway.support.integers import Ints


class Origin(NamedTuple):
    notices: tuple[str, ...] = ()
    inputs: tuple[str, ...] = ()  # each source and how it was read, and any capacity set since
    unreturned: Ints = np.empty((2, 0), dtype=np.int32)  # left agents, over those they list in vain

    def listed_in_vain(self, agent: int) -> list[int]:
        """The right agents that this left agent lists, and that do not accept it."""
        others: list[int] = self.unreturned[1, self.unreturned[0] == agent].tolist()
        return others
