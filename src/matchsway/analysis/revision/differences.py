"""A published allocation beside today's market: who has left, who is new, and what has closed or shrunk."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from matchsway.market.market import Market, arrays_of
from matchsway.market.names import Name, Party, Side
from matchsway.solving.revising.disturbance import Published
from matchsway.stability import blocking
from matchsway.support.integers import NONE
from matchsway.support.wording import counted, listing

_MOST_NAMED = 20  # in one sentence
_MOST_TOLD = 5  # of those that have a sentence each


class Shrunk(NamedTuple):
    right: Name  # or a supervisor
    capacity: int
    published: int  # of those who are still in the market


class Differences:
    def __init__(
        self,
        market: Market,
        places: Mapping[Name, Name | None],
        notices: Sequence[str] = (),
        held: Sequence[Name] = (),
    ) -> None:
        """The published `places` are in today's names. The organiser had set those of the `held`."""
        self.held = held
        self.arrays, self.places, self.notices = arrays_of(market), places, list(notices)
        self.names_everyone = None in places.values()  # otherwise it may leave out those with no place

    @cached_property
    def published(self) -> Published:
        roster = self.arrays.roster
        places, numbers = [self.places.get(a) for a in roster.names["left"]], roster.numbers["right"]
        had_place = np.array([b is not None for b in places], dtype=np.bool_)
        return Published.of(
            self.arrays,
            had_place,
            np.array([NONE if b is None else numbers.get(b, NONE) for b in places], dtype=np.int64),
        )

    @property
    def withdrawn(self) -> list[Name]:
        return [a for a in self.places if a not in self.arrays.roster.numbers["left"]]

    @property
    def new(self) -> list[Name]:
        """Those whom the published allocation does not name."""
        return [a for a in self.arrays.roster.names["left"] if a not in self.places]

    def capacity(self, right: Name | None) -> int:
        number = None if right is None else self.arrays.roster.numbers["right"].get(right)
        return 0 if number is None else int(self.arrays.lists.seats[number])

    @property
    def closed(self) -> list[Name]:
        return [b for b in dict.fromkeys(self.places.values()) if b is not None and not self.capacity(b)]

    @property
    def shrunk(self) -> list[Shrunk]:
        """Those that have fewer places than people who were published there."""
        present = self.arrays.roster.numbers["left"]
        loads = Counter(b for a, b in self.places.items() if b is not None and a in present)
        return [Shrunk(b, self.capacity(b), load) for b, load in loads.items() if 0 < self.capacity(b) < load]

    @property
    def overloaded(self) -> list[Shrunk]:
        """The supervisors who take fewer than were published at their open places."""
        roster, lists, *_ = arrays = self.arrays
        if not roster.supervisors:
            return []
        loads, seats = arrays.supervisors.totals(blocking.loads(lists, self.published.pair)), arrays.seats
        return [
            Shrunk(name, int(seats[holder]), int(loads[holder]))
            for holder, name in enumerate(roster.supervisors, lists.n_agents)
            if loads[holder] > seats[holder]
        ]

    @property
    def unlisted(self) -> list[Name]:
        """Those whose published place is open, but who and it do not both accept each other."""
        lost, names = self.published, self.arrays.roster.names["left"]
        agents = np.flatnonzero(lost.had_place & (lost.pair == NONE)).tolist()
        return [names[a] for a in agents if self.capacity(self.places[names[a]])]

    def _kinds(self) -> list[tuple[Side, list[Name], str, str]]:
        """Each with what is said of one, and of several."""
        new = (
            ("is new", "are new")
            if self.names_everyone
            else ("is new or had no place", "are new or had no place")
        )
        unlisted = (
            "was given a place that is not among their choices now",
            "were given places that are not among their choices now",
        )
        return [
            ("left", self.withdrawn, "has left", "have left"),
            ("left", self.new, *new),
            ("right", self.closed, "has closed", "have closed"),
            ("left", self.unlisted, *unlisted),
        ]

    def _too_full(self) -> list[tuple[Party, Name, str]]:
        found: list[tuple[Party, Name, str]] = [
            ("right", name, f"has {counted(capacity, 'place')} for the {load:,} who were given one")
            for name, capacity, load in self.shrunk
        ]
        return found + [
            ("supervisor", name, f"takes at most {capacity:,}, and had been given {load:,}")
            for name, capacity, load in self.overloaded
        ]

    @property
    def sentences(self) -> list[str]:
        roster, found, too_full = self.arrays.roster, [], self._too_full()
        for side, names, one, many in self._kinds():
            if names:
                who = listing([roster.called(side, name) for name in names], _MOST_NAMED)
                found.append(
                    f"{roster.noun(side).counted(len(names))} {one if len(names) == 1 else many}: {who}."
                )
        found += [f"{roster.called(party, name)} {what}." for party, name, what in too_full[:_MOST_TOLD]]
        if len(too_full) > _MOST_TOLD:
            found.append(f"{len(too_full) - _MOST_TOLD:,} more have too few places.")
        return found or [
            "Nobody has left or come, and nothing that was given out has closed or is over its capacity."
        ]

    @property
    def rows(self) -> list[list[str]]:
        """All of it, as a name and what differs. The sentences name only the first few."""
        rows = [[str(name), one] for _, names, one, _ in self._kinds() for name in names]
        return rows + [[str(name), what] for _, name, what in self._too_full()]

    def to_dict(self) -> dict[str, Any]:
        plain = {key: getattr(self, key) for key in ("withdrawn", "new", "closed", "unlisted")}
        overloaded = [
            {"supervisor": name, "capacity": most, "published": n} for name, most, n in self.overloaded
        ]
        return {**plain, "shrunk": [each._asdict() for each in self.shrunk], "overloaded": overloaded}
