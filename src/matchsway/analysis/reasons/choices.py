"""A choice in the terms in which its owner made it, and how many others wanted it as much."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.ratings import Ratings
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import counted, isolated


class Choices:
    def __init__(self, got: WhoGotWhat, ratings: Ratings | None) -> None:
        self._got, self._scale = got, ratings.scale if ratings else ()
        self._rating = ratings.per_pair(got.arrays) if ratings else None

    def _rated(self, pair: int) -> str | None:
        if self._rating is None or self._rating[pair] == NONE:
            return None
        text = self._scale[self._rating[pair]]
        return isolated(text) if text[-1:].isdecimal() else f"“{isolated(text)}”"

    def described(self, pair: int) -> str:
        """Such as "your 2nd choice". It follows the name of the right agent."""
        if not self._got.named[pair]:
            return "which you did not list"
        rated = self._rated(pair)
        return f"your {self._got.place(pair)} choice" if rated is None else f"which you rated {rated}"

    def demand(self, pair: int) -> str:
        """Those who listed it low down are counted apart, and only if the first choices do not fill it."""
        got, b = self._got, int(self._got.lists.partner[pair])
        seats, people = int(got.lists.seats[b]), got.nouns.left
        has = f"it has {counted(seats, 'place')}"
        if self._rating is not None and (rated := self._rated(pair)):
            top, level = b * len(self._scale), int(self._rating[pair])
            first, stop = np.searchsorted(self._ratings_by_place, [top, top + level + 1]).tolist()
            return f"{has}, and {people.counted(stop - first)} rated it {rated}{' or higher' * (level > 0)}"
        firsts, joint, listed = (int(x[b]) for x in self._listings)
        if not listed:
            return has
        if not firsts:
            return f"{has}, and is a later choice of {people.counted(listed)}"
        first_of = (
            f"is {'a first or joint first' if joint else 'the first'} choice of {people.counted(firsts)}"
        )
        if firsts > seats or listed == firsts:
            return f"{has}, and {first_of}"
        return f"{has}, and {first_of} and a later choice of {listed - firsts:,} more"

    @cached_property
    def _listings(self) -> list[Ints]:
        """Per right agent: how many have it first, how many have it joint first, and how many named it."""
        got, lists = self._got, self._got.lists
        pairs = np.arange(lists.n_pairs)
        firsts = got.named & (got.arrays.pair_choice_numbers() == 1)
        joint = firsts & (got.stop[pairs] - got.first[pairs] > 1)
        return [
            np.bincount(lists.partner[pairs[x]], minlength=lists.n_agents) for x in (firsts, joint, got.named)
        ]

    @cached_property
    def _ratings_by_place(self) -> Ints:
        assert self._rating is not None
        pairs = np.flatnonzero(self._rating != NONE)
        return np.sort(
            self._got.lists.partner[pairs].astype(np.int64) * len(self._scale) + self._rating[pairs]
        )
