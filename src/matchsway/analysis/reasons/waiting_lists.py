"""Who waits for each place, by its own ranking and then by the tie rule."""

from __future__ import annotations

import numpy as np

from matchsway.analysis.reasons.provenance import Provenance
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.names import Name
from matchsway.support.integers import NONE, Ints, starts


class WaitingLists:
    """Everyone waits for what they would rather have. But being put somewhere by hand adds nobody to a list:
    the organiser meant them to be there, and it would push back those who were waiting."""

    def __init__(self, got: WhoGotWhat, provenance: Provenance) -> None:
        self._got, lists, numbers = got, got.lists, got.roster.numbers
        self._waits = np.zeros(len(lists.partner), dtype=np.bool_)  # per entry of a right agent
        self._waits[lists.mirror[got.open_wishes]] = True
        for name, beneath in provenance.by_hand.items():
            a = numbers["left"][name]
            had = NONE if beneath is None else lists.entry(a, numbers["right"].get(beneath, NONE))
            if had != NONE:
                self._waits[lists.mirror[got.first[had] : lists.start[a + 1]]] = False
        self._before = starts(self._waits)

    def pairs(self, right: int) -> Ints:
        lists = self._got.lists
        entries = slice(lists.start[right], lists.start[right + 1])
        return np.compress(self._waits[entries], lists.mirror[entries])

    def length(self, right: int) -> int:
        start = self._got.lists.start
        return int(self._before[start[right + 1]] - self._before[start[right]])

    def position(self, pair: int, level_with_equals: bool = False) -> tuple[int, bool]:
        """From 1, and whether others share it."""
        got = self._got
        entry, top = got.lists.mirror[pair], got.lists.start[got.lists.partner[pair]]
        first, stop = (got.first[entry], got.stop[entry]) if level_with_equals else (entry, entry + 1)
        ahead, equals = self._before[first] - self._before[top], self._before[stop] - self._before[first]
        return int(ahead) + 1, bool(equals > 1)

    def by_name(self) -> dict[Name, list[Name]]:
        """Of each right agent that has places."""
        lists, names = self._got.lists, self._got.roster.everyone
        open_ = (b for b in lists.side(left=False) if lists.seats[b])
        return {names[b]: [names[a] for a in lists.owner(self.pairs(b)).tolist()] for b in open_}
