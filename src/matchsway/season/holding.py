"""A move or a pin by the names that a caller gave, whether people take one place or several."""

from __future__ import annotations

from matchsway.market.names import Name
from matchsway.season import adjusting
from matchsway.season.finding import person_in, place_in
from matchsway.season.proposals import Proposal
from matchsway.season.timetables import adjusting as timetables
from matchsway.season.work import Work
from matchsway.support.errors import InputError


def hold(
    work: Work, person: Name, place: Name | None, period: Name | None, instead_of: Name | None, is_move: bool
) -> Proposal:
    a, (b, other) = (
        person_in(work, person),
        (None if x is None else place_in(work, x) for x in (place, instead_of)),
    )
    if work.has_timetables:
        return timetables.hold(work, a, b, period, other, is_move)
    if (period, other) != (None, None):
        raise InputError("everyone takes one place, so there is no period, and no other to give up")
    return (adjusting.move if is_move else adjusting.pin)(work, a, b)
