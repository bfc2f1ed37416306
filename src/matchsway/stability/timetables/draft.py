"""A draft: in each round everyone picks the best place that is left, and the next round goes backwards.

A team picks once, by its sum of choice numbers. A pick is of a place. It goes into the period in which that
has the most room, and the picker's own earlier places change periods if that makes it fit. Nobody else's do.

Only upper limits can be kept while picking. So the emptiest groups that come out too small are closed, and
the draft is held again. Other lower limits, and objections, are left to the caller.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np

from matchsway.market.groups import Groups
from matchsway.stability.timetables.bundles import Bundle, bundles_of
from matchsway.support.integers import Flags, Ints

_CLOSED_AT_ONCE = 0.2  # of the groups that fall short, so that a large market needs few drafts
Pick = Sequence[Bundle]  # one place, in those of its periods that are liked the same


def drafted(
    groups: Groups, turn: Ints, possible: Flags, fixed: Flags, kept: Flags | None = None, evenly: bool = False
) -> Ints:
    """The bookings that are held. Each party has the `turn` of the person who stands for it.

    The `fixed` ones are booked first, and then those to be `kept` as far as they fit. People who pick
    `evenly` have no wishes, and take the place with the most room.
    """
    numbers, is_fixed, limits = groups.number.tolist(), fixed.tolist(), groups.limits
    parties = bundles_of(groups, possible | fixed)

    def liking(bundle: Bundle) -> int:
        return sum(numbers[booking] for booking in bundle.bookings)

    lists = {
        party: [
            [*pick] for _, pick in groupby(sorted(parties[party], key=liking), lambda x: (liking(x), x.place))
        ]
        for party in sorted(parties, key=turn.__getitem__)
    }
    pinned = [x for own in parties.values() for x in own if any(is_fixed[each] for each in x.bookings)]
    first = [] if kept is None else [x for party in lists for x in parties[party] if kept[x.bookings].all()]
    closed = set[int]()
    while True:
        held = np.union1d(_Picking(groups, closed, evenly).held(lists, pinned, first), np.flatnonzero(fixed))
        load = limits.load(held)
        rows = np.flatnonzero(limits.short(load) & (limits.gate == limits.holder) & (limits.holder >= 0))
        rows = rows[~np.isin(limits.holder[rows], groups.group[fixed])]
        if not len(rows):
            return held
        emptiest = limits.holder[rows[np.argsort(load[rows] / limits.least[rows], kind="stable")]]
        closed.update(emptiest[: 1 + int(_CLOSED_AT_ONCE * len(rows))].tolist())


class _Picking:
    def __init__(self, groups: Groups, closed: set[int], evenly: bool) -> None:
        self._closed, self._evenly, self._has_periods = closed, evenly, groups.has_periods
        self._most, self._takes, self._runs, self._rationed = (
            x.tolist() for x in (groups.limits.most, groups.takes, groups.runs, groups.rationed)
        )
        self._load, self._running = [0] * len(self._most), Counter[int]()
        self._seats_in = Counter[int]()  # per period, of the groups that have anybody
        # Per person: what they have, each with the other periods that would do as well.
        self._own: list[list[tuple[Bundle, Pick]]] = [[] for _ in self._takes]

    def held(
        self, lists: Mapping[int, Sequence[Pick]], pinned: Sequence[Bundle], kept: Sequence[Bundle]
    ) -> Ints:
        for bundle in pinned:
            self._book(bundle, ())
        for bundle in kept:
            if self._may_pick(bundle) and self._has_room(bundle) and not self._at_once(bundle):
                self._book(bundle, ())
        parties = list(lists)
        for number in range(min(max(self._takes, default=0), max(map(len, lists.values()), default=0))):
            for party in parties[:: -1 if number % 2 else 1]:
                if len(self._own[party]) <= number:  # a pin counts as a pick
                    picks = sorted(lists[party], key=self._least_crowding) if self._evenly else lists[party]
                    any(self._may_pick(pick[0]) and self._fit(pick, set()) for pick in picks)
        return np.array(
            [x for own in self._own for bundle, _ in own for x in bundle.bookings], dtype=np.int64
        )

    def _may_pick(self, bundle: Bundle) -> bool:
        return all(
            len(self._own[a]) < self._takes[a] and all(each.place != bundle.place for each, _ in self._own[a])
            for a in bundle.people
        )

    def _fit(self, pick: Pick, taken: set[int]) -> bool:
        """Books it, in a period that is not `taken` by a pick that is waiting for this one to move."""
        open_ = sorted((x for x in pick if x.period not in taken and self._has_room(x)), key=self._crowding)
        for bundle in open_:
            if not self._at_once(bundle):
                self._book(bundle, pick)
                return True
        for bundle in open_:
            (other, its_pick), *more = self._at_once(bundle)
            if bundle.period in taken or any(x is not other for x, _ in more) or not its_pick:
                continue
            taken.add(bundle.period)
            self._unbook(other)
            self._book(bundle, pick)
            if self._fit(its_pick, taken):
                return True
            self._unbook(bundle)
            self._book(other, its_pick)
        return False

    def _at_once(self, bundle: Bundle) -> list[tuple[Bundle, Pick]]:
        own = (each for a in bundle.people for each in self._own[a]) if self._has_periods else ()
        return [each for each in own if each[0].period == bundle.period]

    def _has_room(self, bundle: Bundle) -> bool:
        may_run = self._load[bundle.group] or self._running[bundle.place] < self._runs[bundle.place]
        fits = all(self._load[row] + count <= self._most[row] for row, count in bundle.counts.items())
        return bool(may_run) and fits and bundle.group not in self._closed

    def _crowding(self, bundle: Bundle) -> tuple[int, ...]:
        """A place that runs only so often opens a group when it must, in the period with the fewest seats."""
        load = self._load[bundle.group]
        return (
            not load and self._rationed[bundle.place],
            load - self._most[bundle.group],
            self._seats_in[bundle.period],
        )

    def _least_crowding(self, pick: Pick) -> tuple[int, ...]:
        return min(map(self._crowding, pick))

    def _book(self, bundle: Bundle, pick: Pick) -> None:
        self._count(bundle, 1)
        for a in bundle.people:
            self._own[a].append((bundle, pick))

    def _unbook(self, bundle: Bundle) -> None:
        self._count(bundle, -1)
        for a in bundle.people:
            self._own[a] = [each for each in self._own[a] if each[0] is not bundle]

    def _count(self, bundle: Bundle, sign: int) -> None:
        was_empty = not self._load[bundle.group]
        for row, count in bundle.counts.items():
            self._load[row] += sign * count
        if was_empty or not self._load[bundle.group]:
            self._running[bundle.place] += sign
            self._seats_in[bundle.period] += sign * self._most[bundle.group]
