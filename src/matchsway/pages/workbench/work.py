"""One state of an organiser's work, and the allocation that follows from it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from matchsway.analysis.overview import Overview
from matchsway.formats.reading import Role
from matchsway.market.market import Market, arrays_of, market_of, origin_of
from matchsway.market.matching import Matching, as_choice
from matchsway.market.names import Name, Roster
from matchsway.pages.workbench.sources import Attempt, Sources
from matchsway.stability.queries import stable_matching
from matchsway.support.errors import InputError

SEARCHED = "a search"  # completes "ties are broken by"
Places = Mapping[Name, Name | None]


@dataclass(frozen=True, eq=False)
class Work:
    """The market is matched around the `pins`. The `moves` come last, and displace nobody."""

    sources: Sources
    as_read: Market
    roles: list[Role]
    favoured: Mapping[Name, Name] | None = None  # ties are broken for this matching
    capacities: Mapping[Name, int] = field(default_factory=dict)
    pins: Places = field(default_factory=dict)
    moves: Places = field(default_factory=dict)

    @classmethod
    def of(cls, attempt: Attempt) -> Work:
        if attempt.market is None:
            raise InputError(attempt.error)
        return cls(attempt.sources, attempt.market, attempt.roles)

    @property
    def roster(self) -> Roster:
        return arrays_of(self.as_read).roster

    @cached_property
    def market(self) -> Market:
        market = self.as_read.with_capacities(self.capacities)
        if self.favoured is None:
            return market
        arrays = arrays_of(market)
        choice = as_choice(arrays, self.favoured, overfill=True)
        return market_of(arrays.with_partners_first(choice, SEARCHED), origin_of(market))

    @cached_property
    def overview(self) -> Overview:
        arrays = arrays_of(self.market)
        choice = as_choice(arrays, stable_matching(self.market, keep=self.pins))
        moved = [arrays.roster.number("left", name, "the moves") for name in self.moves]
        choice[moved] = as_choice(arrays, self.moves, overfill=True)[moved]
        return Overview(self.market, Matching.of(arrays, choice))

    def released(self, left: Name) -> Work:
        pins, moves = ({a: b for a, b in places.items() if a != left} for places in (self.pins, self.moves))
        return replace(self, pins=pins, moves=moves)

    def pinned(self, left: Name, right: Name | None) -> Work:
        work = self.released(left)
        return replace(work, pins={**work.pins, left: right})

    def moved(self, left: Name, right: Name | None) -> Work:
        """A pin stays beneath the move, since giving it up would match everyone again."""
        return replace(self, moves={**self.moves, left: right})

    def resized(self, capacities: Mapping[Name, int]) -> Work:
        wanted = {**self.capacities, **capacities}
        return replace(self, capacities={b: n for b, n in wanted.items() if n != self.as_read.capacities[b]})

    def adjusted_as(self, other: Work) -> Work:
        return replace(self, capacities=other.capacities, pins=other.pins, moves=other.moves)

    @property
    def is_adjusted(self) -> bool:
        return bool(self.pins or self.moves or self.capacities or self.favoured)

    @property
    def adjustments(self) -> list[str]:
        """The pins and moves, in words."""
        called = self.roster.called
        return [
            f"{called('left', a)} is {how} {'no place' if b is None else called('right', b)}"
            for how, places in (("pinned to", self.pins), ("moved by hand to", self.moves))
            for a, b in places.items()
        ]
