"""Bookings as the methods see them that go step by step: a team's in one group are one."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from matchsway.market.groups import Groups
from matchsway.support.integers import NONE, Flags


class Bundle(NamedTuple):
    bookings: list[int]
    people: list[int]
    place: int
    period: int
    group: int
    counts: dict[int, int]  # by the rows of the limits


def bundles_of(groups: Groups, possible: Flags) -> dict[int, list[Bundle]]:
    """By *party*: a person, or for a team its member who is first in the alphabet. Each party's are in the
    order of its list. A team has only those for which all its bookings are `possible`."""
    limits, names = groups.limits, groups.roster.everyone
    bookings = np.flatnonzero(possible & (limits.barred == NONE))
    rows = np.where(*limits.touched(bookings)[::-1], NONE).tolist()
    columns = bookings, groups.person, groups.place, groups.period, groups.group, limits.bundle
    found, teams = dict[int, list[Bundle]](), dict[int, list[Bundle]]()
    for (booking, a, b, t, group, team), line in zip(
        np.column_stack([columns[0], *(x[bookings] for x in columns[1:])]).tolist(), rows, strict=True
    ):
        bundle = Bundle([booking], [a], b, t, group, {row: 1 for row in line if row != NONE})
        (found.setdefault(a, []) if team == NONE else teams.setdefault(team, [])).append(bundle)
    for team, members in teams.items():
        if len(members) >= limits.least[team]:
            members.sort(key=lambda each: str(names[each.people[0]]))
            joint = members[0]._replace(
                bookings=[each.bookings[0] for each in members],
                people=[each.people[0] for each in members],
                counts=Counter(row for each in members for row in each.counts),
            )
            found.setdefault(joint.people[0], []).append(joint)
    return {party: sorted(found[party], key=lambda each: each.bookings) for party in sorted(found)}
