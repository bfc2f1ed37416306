"""What is held, how each place came about, and the results file. See `season.account`."""

from __future__ import annotations

from collections.abc import Iterator

from matchsway.analysis.reasons.provenance import How
from matchsway.analysis.timetables.reasons import Reasons
from matchsway.market.groups import group_called
from matchsway.market.matching import Given
from matchsway.market.names import Name, Roster
from matchsway.season.timetables.state import Hold
from matchsway.season.work import Work
from matchsway.support.wording import isolated


def hold_in_words(hold: Hold, roster: Roster) -> str:
    """Completes "pinned to ..."."""
    _, place, period, _ = hold
    if place is not None:
        return group_called(roster, place, period)
    return "no place" + f" in {isolated(period)}" * (period is not None)


def holds_in_words(work: Work) -> Iterator[tuple[Name, str]]:
    """Each completes "... is"."""
    for hold in work.state.holds:
        yield (
            hold.person,
            f"{'moved by hand' if hold.is_move else 'pinned'} to {hold_in_words(hold, work.roster)}",
        )


def reasons_of(work: Work) -> Reasons:
    held, filled = set(work.state.held()), set(work.intake.filled)

    def how(given: Given) -> How | None:
        return "hand" if given in held else "room" if given[:2] in filled else None

    return Reasons(work.timetables, how, work.state.free)


def ways_by_person(work: Work) -> dict[Name, How | None]:
    """How each whole timetable came about: by the latest thing that had a part in it."""
    state, filled = work.state, set(work.intake.filled)
    found: dict[Name, How | None] = dict.fromkeys(work.roster.left, work.provenance.usual)
    found |= {a: "vacancy" for a, _, _ in set(state.assignment) ^ set(state.chosen)}
    found |= {a: "room" for a, b, _ in state.assignment if (a, b) in filled}
    found |= {hold.person: "hand" for hold in state.holds}
    return {a: found[a] for a in work.roster.left}
