"""The most places that one person gets. Nobody has a place twice."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from matchsway.market.names import Name, Roster
from matchsway.market.rules.of_timetables import OfTimetables, moved, number_for_each
from matchsway.market.rules.rule import NO_LIMIT, span
from matchsway.support.integers import Ints


@dataclass(frozen=True, eq=False)
class Takes(OfTimetables):
    """Its items are the agents."""

    key = code = "takes"
    kind, side = "several places each", "left"

    everyone: int | None  # if one number was stated, so that it goes for a latecomer too

    def __bool__(self) -> bool:
        return True

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        most = number_for_each(stated, roster, cls.side, cls.key)
        return cls(np.zeros_like(most), most, None if isinstance(stated, Mapping) else int(stated))

    def stated(self, roster: Roster) -> int | dict[Name, int]:
        named = np.flatnonzero(self.most < NO_LIMIT).tolist()
        return self.everyone or {roster.everyone[a]: int(self.most[a]) for a in named}

    def renumbered(self, number: Ints) -> Self:
        return replace(self, least=moved(self.least, number), most=moved(self.most, number))

    def of_each(self, n_left: int, usual: int) -> Ints:
        return np.where(self.most == NO_LIMIT, usual, self.most)[:n_left]

    def summary(self, roster: Roster) -> list[str]:
        people, numbers = roster.nouns.everyday.left, self.most[self.most < NO_LIMIT]
        if not len(numbers):
            return []
        whom = (
            f"each {people}" if len(numbers) == roster.n_left else f"each of {people.counted(len(numbers))}"
        )
        return [f"{span(numbers)} {'place' if numbers.max() == 1 else 'places'} for {whom}"]
