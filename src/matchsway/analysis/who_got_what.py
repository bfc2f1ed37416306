"""What each left agent got in one allocation, and why not more. Ties count as ties.

The allocation may be any: it need not be stable, and it may break any rule.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.market import Market, arrays_of, origin_of
from matchsway.market.matching import as_choice
from matchsway.market.names import Name
from matchsway.market.rules.by_holder import ByHolder
from matchsway.market.ties import opinionated, tie_stops
from matchsway.stability.blocking import is_stable
from matchsway.stability.occupancy import Occupancy
from matchsway.stability.queries import stable_matching
from matchsway.stability.supervised import has_left_optimal, left_optimal
from matchsway.support.integers import NONE, Flags, Ints, starts
from matchsway.support.wording import nth

Promises = Mapping[Name, Name | None] | None


class WhoGotWhat:
    def __init__(self, market: Market, matching: Mapping[Any, Any] | None, promises: Promises = None) -> None:
        """Nobody can object to a left agent who has the place that the `promises` give it."""
        self.arrays = self.roster, self.lists, *_ = arrays_of(market)
        lists = self.lists
        self.choice = as_choice(
            self.arrays, stable_matching(market) if matching is None else matching, overfill=True
        )
        self.occupancy = Occupancy(
            self.arrays if promises is None else self._promising(promises), self.choice
        )
        self.first, self.load = self.occupancy.first, self.occupancy.load[: lists.n_agents]
        self.numbers, self.wishes = self.arrays.choice_numbers(self.choice), self.occupancy.wishes
        pairs = self.choice[self.choice != NONE]
        self.last = np.full(lists.n_agents, NONE)  # per right agent: the entry of its worst partner
        np.maximum.at(self.last, lists.partner[pairs], lists.mirror[pairs])
        # The pairs that the organiser added to the lists. They have no choice number.
        ends = (self.roster.ends(pair, "a pair") for pair in origin_of(market).opened)
        self.opened = np.array([lists.entry(a, b) for a, b in ends], dtype=np.int64)
        self.listed = self._listed(origin_of(market).named)  # per left agent: how many choices it made
        self.chosen = (self.choice != NONE) & (self.choice < lists.start[: lists.n_left] + self.listed)
        self.nouns = self.roster.nouns.everyday  # a letter must not call anyone an agent

    def _promising(self, promises: Mapping[Name, Name | None]) -> Arrays:
        numbers: Mapping[Any, int] = self.roster.numbers["right"]
        places = [numbers.get(promises.get(a), NONE) for a in self.roster.names["left"]]
        return self.arrays.promising(np.array(places, dtype=np.int64))

    def _listed(self, named: Mapping[Name, int]) -> Ints:
        """What the reader or the organiser added to a list stands at its end."""
        lists = self.lists
        own = lists.lengths[: lists.n_left] - np.bincount(lists.owner(self.opened), minlength=lists.n_left)
        return np.minimum(own, [named.get(a, lists.n_agents) for a in self.roster.left]) if named else own

    @cached_property
    def named(self) -> Flags:
        """Per pair: it is one of its left agent's own choices."""
        lists, n = self.lists, self.lists.n_left
        return np.arange(lists.n_pairs) < np.repeat(lists.start[:n] + self.listed, lists.lengths[:n])

    @cached_property
    def stop(self) -> Ints:
        return tie_stops(self.lists, self.arrays.ties)

    @cached_property
    def opinionated(self) -> Flags:
        return opinionated(self.lists, self.arrays.ties)

    @cached_property
    def open_wishes(self) -> Ints:
        """Those of the `wishes` that no rule bars for good."""
        return np.compress(self.occupancy.limits.barred[self.wishes] == NONE, self.wishes)

    @cached_property
    def could_come(self) -> Ints:
        """Per right agent: how many list it, are accepted, and are not barred."""
        lists = self.lists
        barred = lists.partner[: lists.n_pairs][self.occupancy.limits.barred != NONE]
        number: Ints = lists.lengths - np.bincount(barred, minlength=lists.n_agents)
        return number

    @cached_property
    def wished(self) -> Flags:
        """Per pair."""
        flags = np.zeros(self.lists.n_pairs, dtype=np.bool_)
        flags[self.wishes] = True
        return flags

    @property
    def objections(self) -> Ints:
        return self.occupancy.objections

    @cached_property
    def follows_tie_break(self) -> bool:
        """Whether it is stable once the ties are broken.

        Under rules: whether it is the left-optimal one, once the groups that do not run are closed.
        """
        if (rules := self.arrays.rules) is None:
            return is_stable(self.lists, self.choice)
        closed = (self.occupancy.minimum[: self.lists.n_agents] > 1) & (self.load == 0)
        running = self.arrays._replace(
            lists=self.lists.with_seats(self.lists.seats * ~closed),
            rules=rules.each(
                lambda rule: replace(rule, least=0 * rule.least) if isinstance(rule, ByHolder) else rule
            ),
        )
        return has_left_optimal(running) and np.array_equal(left_optimal(running), self.choice)

    def wish_number(self, pair: int) -> int:
        """Its place among the `wishes`."""
        a = self.lists.partner[self.lists.mirror[pair]]
        return int(self._first_wishes[a] + pair - self.lists.start[a])

    @cached_property
    def _first_wishes(self) -> Ints:
        return np.searchsorted(self.wishes, self.lists.start[: self.lists.n_left])

    def why(self, pairs: Ints) -> Ints:
        """A `Why` for each of these wishes."""
        return self.occupancy.answers.why[np.searchsorted(self.wishes, pairs.astype(self.wishes.dtype))]

    @cached_property
    def _held(self) -> tuple[Ints, list[int]]:
        """The right agents' entries that are matched, and where each agent's start among them."""
        entries = np.sort(self.lists.mirror[self.choice[self.choice != NONE]])
        return entries, np.searchsorted(entries, self.lists.start).tolist()

    def taken(self, right: int) -> Ints:
        """The entries of a right agent's partners, in order."""
        entries, start = self._held
        return entries[start[right] : start[right + 1]]

    @cached_property
    def _wishes_before(self) -> Ints:
        entries = np.zeros(len(self.lists.partner), dtype=np.int64)
        entries[self.lists.mirror[self.wishes]] = 1
        return starts(entries)

    def wishing(self, first: int, stop: int) -> int:
        """How many of these entries of a right agent's list would rather have it."""
        return int(self._wishes_before[stop] - self._wishes_before[first])

    def ahead(self, pair: int) -> Ints:
        """Those who would rather have the pair's right agent, and whom it ranks above the left one."""
        lists = self.lists
        entries = np.arange(lists.start[lists.partner[pair]], self.first[lists.mirror[pair]])
        return lists.partner[entries[self.wished[lists.mirror[entries]]]]

    def waiting(self, right: int) -> Ints:
        """The pairs of those who would rather have this right agent, in its order with ties broken."""
        pairs = self.lists.mirror[self.lists.entries(right)]
        return np.compress(self.wished[pairs] & (self.occupancy.limits.barred[pairs] == NONE), pairs)

    def objectors(self, pair: int) -> Ints:
        """Those of them who can object."""
        ahead, theirs = self.ahead(pair), self.lists.partner[self.objections] == self.lists.partner[pair]
        return ahead[np.isin(ahead, self.lists.owner(self.objections[theirs]))]

    def number(self, entry: int) -> int:
        return int(self.first[entry] - self.lists.start[self.lists.partner[self.lists.mirror[entry]]] + 1)

    def place(self, entry: int) -> str:
        """Such as "joint 4th", in its owner's list."""
        return nth(self.number(entry), joint=self.stop[entry] - self.first[entry] > 1)
