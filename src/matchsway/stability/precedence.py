"""Who may put out whom. The check of objections and the exact model both go by this."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.ties import tie_starts
from matchsway.support.integers import Ints


class Precedence(NamedTuple):
    """One pair outranks another if their right agents have the same `judge`, and its `rank` is less."""

    judge: Ints  # per agent: its supervisor if that has a ranking, which its list agrees with; or else itself
    rank: Ints  # per pair

    @classmethod
    def of(cls, arrays: Arrays) -> Precedence:
        lists, supervisors, pairs = arrays.lists, arrays.supervisors, slice(arrays.lists.n_pairs)
        own = cls(np.arange(lists.n_agents), tie_starts(lists, arrays.ties)[lists.mirror[pairs]])
        if not supervisors.ranked.any():
            return own
        ranked = supervisors.ranks_for
        return cls(
            np.where(ranked, supervisors.over, own.judge),
            np.where(ranked[lists.partner[pairs]], supervisors.standings(lists), own.rank),
        )
