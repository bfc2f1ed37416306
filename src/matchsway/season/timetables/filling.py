"""Filling the gaps in timetables wherever there is room, after everyone's wishes. See `season.filling`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.market.amending import with_newcomers
from matchsway.market.groups import Groups
from matchsway.market.names import Name
from matchsway.season.proposals import Proposal, naming
from matchsway.season.work import Work
from matchsway.stability.timetables.draft import drafted


def emptied(work: Work) -> Work:
    """A draft, in which nobody has a place only because there was room. A pin or a move there stays."""
    if not (gone := set(work.intake.filled) - {(a, b) for a, b, _ in work.state.held()}):
        return work
    intake = replace(work.intake, filled=tuple(pair for pair in work.intake.filled if pair not in gone))
    return replace(work, intake=intake).with_state(
        assignment=[x for x in work.state.assignment if x[:2] not in gone]
    )


def filled(proposal: Proposal, earlier: Work) -> Proposal:
    work = proposal.work
    assert work is not None
    overview, numbers = work.timetables, work.roster.numbers["left"]
    people = [
        a for a in overview.short if work.intake.filling == "anyone" or not overview.groups.wanted[numbers[a]]
    ]
    people = [a for a in people if (a, None) not in work.state.free]
    if not people:
        return proposal
    work = _with_room_for(work, people, earlier)
    still = [("left", a) for a in work.timetables.short if a in people]
    notes = naming("Not enough room was found for", work.market, still)  # type: ignore[arg-type]
    return proposal._replace(work=work, notes=[*proposal.notes, *notes])


def _with_room_for(work: Work, people: list[Name], earlier: Work) -> Work:
    """By a draft among them, of the emptiest groups that run or may. What they had `earlier` comes first."""
    market, state, sources = work.market, work.state, work.sources
    roomy = sorted(work.timetables.fill, key=lambda x: x.placed - x.capacity)
    places = list(dict.fromkeys(x.right for x in roomy if x.placed < x.capacity))
    pairs = [(a, b) for a in people for b in places if b not in market.left[a]]
    larger = with_newcomers(market, {}, [*pairs], sources.ties, sources.seed)
    groups = TimetableHolds(free=state.free).task(larger, sources.seed).groups
    held, had = (groups.bookings_of(x) for x in (state.assignment, earlier.state.assignment))
    groups = groups.tolerating(held, held, work.timetables.broken_limits)
    new = _bookings_of_pairs(groups, {*pairs, *(x for x in work.intake.filled if x[0] in people)})
    # A group that does not run would have to reach its lower limits, which one newcomer cannot promise.
    limits, load = groups.limits, groups.limits.load(held)
    is_shut = np.isin(groups.group, limits.gate[limits.least > load]) | ~groups.is_open[groups.group]
    possible = new & ~is_shut & ~groups.withheld
    found = drafted(
        groups,
        np.arange(groups.n_left),
        possible,
        groups.flags(held),
        groups.flags(had[had >= 0]) & possible,
        evenly=True,
    )
    assignment = groups.named(found)
    used = {(a, b) for a, b, _ in (*assignment, *state.told)}
    kept = [pair for pair in work.intake.filled if pair in used or pair[0] in work.intake.withdrawn]
    intake = replace(work.intake, filled=(*kept, *(pair for pair in pairs if pair in used)))
    return replace(work, intake=intake).with_state(assignment=assignment)


def _bookings_of_pairs(groups: Groups, pairs: set[tuple[Name, Name]]) -> np.ndarray:
    entry, ends = groups.arrays.lists.entry, groups.roster.ends
    return np.isin(groups.pair, [entry(*ends(pair, "a pair")) for pair in pairs])
