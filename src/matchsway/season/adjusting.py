"""Moving and pinning people, and setting limits. All but a move give a draft."""

from __future__ import annotations

from dataclasses import replace

from matchsway.market.amending import cannot_run, loads
from matchsway.market.market import arrays_of
from matchsway.market.matching import as_choice
from matchsway.market.names import Name
from matchsway.season.amendments import OwnLimits, limits_of
from matchsway.season.differing import limit_in_words, number_in_words
from matchsway.season.proposals import Proposal
from matchsway.season.settling import anchored, noting_displaced
from matchsway.season.work import Work
from matchsway.stability.breaches import breaches
from matchsway.stability.occupancy import Occupancy
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, listing


def _to(work: Work, person: Name, place: Name | None) -> str:
    called = work.roster.called
    return f"{called('left', person)} to {'no place' if place is None else called('right', place)}"


def _fitting(work: Work) -> Work:
    capacities = limits_of(work.market).capacities if work.pins else {}
    for holder, pinned in loads(work.market, work.pins).items():
        if pinned > capacities.get(holder, 0):
            raise InputError(
                f"{work.roster.called(*holder)} would have {counted(capacities[holder], 'place')} and "
                f"{pinned:,} pinned to it; release someone or add a place, or make a move, which may overfill"
            )
    return work


def move(work: Work, person: Name, place: Name | None) -> Proposal:
    """A pin stays beneath the move, since giving it up would match everyone again."""
    draft = work.holding(work.pins, {**work.moves, person: place})
    others = (
        work.allocation
        if draft.intake is work.intake
        else {a: b for a, b in work.allocation.items() if a != person}
    )
    moved = noting_displaced(work, draft.with_allocation(draft.with_moves(others))).following(work.places)
    moved = moved if draft.intake is work.intake else anchored(moved)
    return Proposal(f"Moved {_to(work, person, place)}", moved, about=person)


def pin(work: Work, person: Name, place: Name | None) -> Proposal:
    draft = _fitting(work.pinned(person, place))
    if draft.market.has_rules:
        arrays = arrays_of(draft.market)
        for breach in breaches(Occupancy(arrays, as_choice(arrays, draft.pins)), "most"):
            if breach.name == place:
                raise InputError(f"with this pin, {breach.sentence}; make a move, which may break a rule")
    return Proposal(f"Pinned {_to(work, person, place)}", draft, about=person)


def release(work: Work, person: Name) -> Proposal:
    """Its draft starts from the places that there were before the hold."""
    who = work.roster.called("left", person)
    if person not in work.held:
        raise InputError(f"{who} is neither pinned nor moved")
    places = {**work.allocation, **work.displaced.get(person, {})}
    draft = replace(work.released(person), allocation={a: b for a, b in places.items() if b is not None})
    return Proposal(f"Released {who}", draft, about=person)


def set_limits(work: Work, wanted: OwnLimits) -> Proposal:
    now = limits_of(work.market)
    changed = OwnLimits(
        *({x: n for x, n in new.items() if n != old.get(x, 0)} for new, old in zip(wanted, now, strict=True))
    )
    settings = [
        f"{limit_in_words(work, holder, is_minimum)} to {number_in_words(n)}"
        for is_minimum, limits in zip((False, True), changed, strict=True)
        for holder, n in limits.items()
    ]
    if not settings:
        return Proposal("No number was changed", None)
    draft = _fitting(work.limited(changed))
    lifted = [work.roster.called("right", b) for b in work.market.must_run if b not in draft.market.must_run]
    notes = [f"With no places, {listing(lifted)} need no longer run."] if lifted else []
    if (short := cannot_run(arrays_of(draft.market))) != cannot_run(arrays_of(work.market)):
        notes += [f"Notice: {notice}." for notice in short]
    return Proposal(f"Set {listing(settings, 12)}", draft, notes=notes)


def make_room(work: Work, place: Name) -> Proposal:
    """The new places are for those who were moved there. Unless they are pinned, others would take them."""
    called, seats = work.roster.called("right", place), loads(work.market, work.allocation)["right", place]
    if seats <= work.market.capacities[place]:
        raise InputError(f"{called} is not overfilled")
    moved = [a for a, b in work.moves.items() if b == place]
    for person in moved:
        work = work.pinned(person, place)
    pinned = f", and pinned {listing([work.roster.called('left', a) for a in moved])} there" if moved else ""
    draft = _fitting(work.limited(OwnLimits({("right", place): seats})))
    return Proposal(f"Set the places of {called} to {seats:,}{pinned}", draft)
