"""What each left agent got in one allocation, and why not more. Ties count as ties.

The allocation may be any: it need not be stable, and it may overfill a right agent.
"""

from __future__ import annotations

from collections.abc import Mapping
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import as_choice
from matchsway.market.ties import tie_starts, tie_stops
from matchsway.stability.blocking import loads
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.support.integers import NONE, Flags, Ints, spans
from matchsway.support.wording import nth


class Why(IntEnum):
    """A right agent's answer to someone who would rather have it. The last two are objections."""

    FULL = 0  # of those it ranks higher
    TIED = 1  # full, and its last is ranked the same
    CLOSED = 2  # it has no places
    FREE = 3  # it has a free place
    OUTRANKS = 4  # it took someone ranked lower


class Lots:
    def __init__(self, market: Market, matching: Mapping[Any, Any] | None) -> None:
        self.arrays = self.roster, self.lists, ties = arrays_of(market)
        lists = self.lists
        self.choice = (
            optimal_choice(lists) if matching is None else as_choice(self.arrays, matching, overfill=True)
        )
        self.first, self.load = tie_starts(lists, ties), loads(lists, self.choice)
        self.numbers = self.arrays.choice_numbers(self.choice)
        pairs = self.choice[self.choice != NONE]
        self.last = np.full(lists.n_agents, NONE)  # per right agent: the entry of its worst partner
        np.maximum.at(self.last, lists.partner[pairs], lists.mirror[pairs])
        starts = lists.start[: lists.n_left]
        self.wishes = spans(starts, starts + self.numbers - 1)  # the pairs strictly preferred, in order

    @cached_property
    def stop(self) -> Ints:
        return tie_stops(self.lists, self.arrays.ties)

    @cached_property
    def wished(self) -> Flags:
        """Per pair."""
        flags = np.zeros(self.lists.n_pairs, dtype=np.bool_)
        flags[self.wishes] = True
        return flags

    @cached_property
    def objections(self) -> Ints:
        return self.wishes[self.why(self.wishes) >= Why.FREE]

    def why(self, pairs: Ints) -> Ints:
        right, seats = self.lists.partner[pairs], self.lists.seats
        mine, lasts = self.first[self.lists.mirror[pairs]], self.first[self.last[right]]
        return np.select(
            [self.load[right] < seats[right], self.load[right] == 0, mine < lasts, mine == lasts],
            [Why.FREE, Why.CLOSED, Why.OUTRANKS, Why.TIED],
            Why.FULL,
        )

    def taken(self, right: int) -> Ints:
        """The entries of a right agent's partners."""
        entries = np.array(self.lists.entries(right), dtype=np.int32)
        return np.compress(self.choice[self.lists.partner[entries]] == self.lists.mirror[entries], entries)

    def ahead(self, pair: int) -> Ints:
        """Those who would rather have the pair's right agent, and whom it ranks above the left one."""
        lists = self.lists
        entries = np.arange(lists.start[lists.partner[pair]], self.first[lists.mirror[pair]])
        return lists.partner[entries[self.wished[lists.mirror[entries]]]]

    def number(self, entry: int) -> int:
        return int(self.first[entry] - self.lists.start[self.lists.partner[self.lists.mirror[entry]]] + 1)

    def place(self, entry: int) -> str:
        """Such as "joint 4th", in its owner's list."""
        return nth(self.number(entry), joint=self.stop[entry] - self.first[entry] > 1)
