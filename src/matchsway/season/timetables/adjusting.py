"""Moving and pinning one place of a timetable, and cancelling a place in one period."""

from __future__ import annotations

from dataclasses import replace

from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.market.groups import group_called
from matchsway.market.names import Name
from matchsway.season.amendments import OwnLimits
from matchsway.season.finding import period_in
from matchsway.season.proposals import Proposal, naming
from matchsway.season.timetables.account import hold_in_words
from matchsway.season.timetables.state import Hold
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.wording import isolated, listing


def _period(work: Work, place: Name | None, given: Name | None) -> Name | None:
    """It need not be given for a place that has only one."""
    period, offers = period_in(work, given), work.market.periods
    if place is None or not offers:
        return period
    offered, called = offers[place], work.roster.called("right", place)
    if period is None and len(offered) == 1:
        return offered[0]
    if period not in offered:
        which = listing([*map(isolated, offered)], 12) or "no period"
        raise InputError(f"{called} is offered in {which}" + "; say which period you mean" * bool(offered))
    return period


def _holding(work: Work, hold: Hold, instead_of: Name | None) -> Work:
    """A draft, in which they have that place. They give up what is in its way, or else their worst."""
    a, b, t, _ = hold
    overview, who = work.timetables, work.roster.called("left", a)
    number = work.roster.numbers["left"][a]
    best_first = sorted(overview.own[number], key=overview.groups.number.__getitem__)
    own = [overview.groups.named(overview.held[overview.held == x])[0] for x in best_first]
    if instead_of is not None and all(place != instead_of for _, place, _ in own):
        raise InputError(f"{who} does not have {work.roster.called('right', instead_of)}")
    if b is None and instead_of is not None:
        raise InputError("name the place that they get instead; to free a period, name that")

    takes = int(overview.groups.takes[number])
    if b is not None and not takes:
        raise InputError(f"{who} takes no place; change that in the files")

    def clashes(place: Name | None, period: Name | None) -> bool:
        clears_all = (b, t) == (None, None) or (place, period) == (None, None)
        return clears_all or (place is not None and place == b) or (t is not None and period == t)

    own = [each for each in own if not clashes(*each[1:])]
    if len(own) < takes and any(place == instead_of for _, place, _ in own):  # they would get it back
        assert instead_of is not None
        advice = "; to take it from them, free its period" * (t is not None)
        raise InputError(f"{who} need not give up {work.roster.called('right', instead_of)} for that{advice}")
    own = [each for each in own if each[1] != instead_of]
    state = work.state.holding_only(
        lambda x: x.person != a or not (clashes(x.place, x.period) or x.place == instead_of is not None)
    )
    if b is not None and len(own) >= takes:
        if not (loose := [each for each in own if each not in state.held()]):
            raise InputError(
                f"{who} has no room for one more; say which place it is instead of, or release them"
            )
        own.remove(loose[-1])
    others = [each for each in state.assignment if each[0] != a]
    assignment = [*others, *own, *([] if b is None else [(a, b, t)])]
    draft = replace(work, state=state._replace(assignment=assignment, holds=(*state.holds, hold)))
    return draft.holding(draft.pins, draft.moves)


def hold(
    work: Work, person: Name, place: Name | None, period: Name | None, instead_of: Name | None, is_move: bool
) -> Proposal:
    """A pin gives a draft."""
    held = Hold(person, place, _period(work, place, period), is_move)
    draft = _holding(work, held, instead_of)
    if not is_move:
        try:
            TimetableHolds(draft.state.held(False)).task(draft.market, 0)
        except InputError as error:
            raise InputError(f"{error}; make a move, which may break a rule") from None
    verb, who = "Moved" if is_move else "Pinned", work.roster.called("left", person)
    title = f"{verb} {who} to {hold_in_words(held, work.roster)}"
    return Proposal(title, draft)


def release(work: Work, person: Name) -> Proposal:
    """Its draft starts from what the method gave them, as far as that is still there."""
    who, state = work.roster.called("left", person), work.state
    if all(each.person != person for each in state.holds):
        raise InputError(f"{who} is neither pinned nor moved")
    theirs = [each for each in state.chosen if each[0] == person]
    assignment = [*(each for each in state.assignment if each[0] != person), *theirs]
    return Proposal(f"Released {who}", work.released(person).with_state(assignment=assignment))


def make_room(work: Work, place: Name) -> Proposal:
    """The new places are for those who were moved there. Unless they are pinned, others would take them."""
    called, fill = work.roster.called("right", place), work.timetables.fill
    if (more := max((x.placed - x.capacity for x in fill if x.right == place), default=0)) <= 0:
        raise InputError(f"{called} is not overfilled")
    seats = work.market.capacities[place] + more
    holds = tuple(x._replace(is_move=False) if x.place == place else x for x in work.state.holds)
    moved = [work.roster.called("left", x.person) for x in work.state.holds if x.is_move and x.place == place]
    title = f"Set the places of {called} to {seats:,}" + f", and pinned {listing(moved)} there" * bool(moved)
    return Proposal(title, work.with_state(holds=holds).limited(OwnLimits({("right", place): seats})))


def cancel_in(work: Work, place: Name, given: Name) -> Proposal:
    period = _period(work, place, given)
    assert period is not None
    what, intake = group_called(work.roster, place, period), work.intake
    if not any(x.capacity for x in work.timetables.fill if x[:2] == (place, period)):
        raise InputError(f"{what} has no places already")
    held = [x.person for x in work.state.holds if (x.place, x.period) == (place, period)]
    draft = replace(work, state=work.state.holding_only(lambda x: (x.place, x.period) != (place, period)))
    draft = draft.with_intake(replace(intake, closed=(*intake.closed, (place, period))))
    notes = naming("No longer pinned or moved there", work.market, (("left", a) for a in held))
    return Proposal(f"Cancelled {what}", draft.holding(draft.pins, draft.moves), notes=notes)


def reopen(work: Work, place: Name, given: Name) -> Proposal:
    group, intake = (place, _period(work, place, given)), work.intake
    what = group_called(work.roster, *group)
    if group not in intake.closed:
        raise InputError(f"{what} has not been cancelled for just that period")
    closed = tuple(each for each in intake.closed if each != group)
    return Proposal(f"Reopened {what}", work.with_intake(replace(intake, closed=closed)))
