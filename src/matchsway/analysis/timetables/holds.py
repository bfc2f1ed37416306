"""What the organiser has set by hand, and every search leaves as it is."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from matchsway.market.groups import Groups
from matchsway.market.market import Market, arrays_of, origin_of
from matchsway.market.matching import Assignment
from matchsway.market.names import Name
from matchsway.market.tickets import ticket_order
from matchsway.solving.timetables.task import Task
from matchsway.stability.timetables.breaches import breaches_of
from matchsway.stability.timetables.timetables import Timetables
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE


class TimetableHolds(NamedTuple):
    pinned: Any = ()  # an assignment, which must not pass any upper limit by itself
    free: Sequence[tuple[Name, Name | None]] = ()  # people who have no place in a period; with None, in any
    # Places that were given whatever the rules say. What they break stays broken, but gets no worse.
    moved: Assignment = []  # noqa: RUF012  (it is a tuple)
    excused: Collection[Hashable] = ()  # such limits, each by its `Groups.signature`
    start: Assignment = []  # noqa: RUF012  # that breaks them

    def task(self, market: Market, seed: int) -> Task:
        """With no levels yet. It is numbered by tickets, so that the order of the rows decides nothing."""
        arrays = arrays_of(market)
        drawn = arrays.renumbered(ticket_order(arrays.roster, seed)).with_tickets(seed)
        groups = Groups(drawn, origin_of(market).opened)
        pinned, moved = groups.booked(self.pinned or (), "the places to keep"), groups.booked(self.moved)
        over = (x for x in breaches_of(Timetables(groups, pinned)) if x.placed > x.limit or x.side == "left")
        if breach := next(over, None):
            raise InputError(f"with the places that are held, {breach.sentence}")
        if self.excused:
            start = groups.bookings_of(self.start)
            groups = groups.tolerating(start[start != NONE], moved, self.excused)
        for person, period in self.free:
            then = True if period is None else groups.period == groups.periods.index(period)
            groups = groups.withholding((groups.person == groups.roster.numbers["left"][person]) & then)
        return Task.of(groups, [], groups.flags(np.append(pinned, moved)))
