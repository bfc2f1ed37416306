"""How the timetables follow a step: as few places as possible change. See `season.settling`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from matchsway.analysis.reasons.provenance import Provenance
from matchsway.analysis.timetables.best import best_for
from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.analysis.timetables.revision import PublishedTimetables, revision_for
from matchsway.market.market import Market
from matchsway.season.monitor import Monitor
from matchsway.season.proposals import NOT_PROVEN, Proposal
from matchsway.season.timetables.filling import emptied
from matchsway.season.timetables.state import TimetableState
from matchsway.season.work import Work
from matchsway.solving.engine.allowance import Allowance
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, isolated, listing

_FIRST_LOOK, _QUICK_EFFORT, _PUBLISHED_EFFORT = 2.0, 15.0, 30.0


def first_look(draft: Work) -> Work:
    """Whatever is found at once, which may be nothing."""
    found = best_for(
        draft.market, "ranks", TimetableHolds(), Allowance(work=_FIRST_LOOK), draft.sources.seed, None
    )
    state = TimetableState(found.assignment or [], chosen=found.assignment or [])
    return replace(draft, state=state, provenance=Provenance("objective"))


def holds_of(draft: Work, before: Work) -> TimetableHolds:
    """A limit that this step has changed is meant as it stands. Only one broken `before` is excused."""
    state = draft.state
    has_moves = any(hold.is_move for hold in state.holds) and before.has_timetables
    excused = before.timetables.broken_limits if has_moves else ()
    return TimetableHolds(state.held(False), state.free, state.held(True), excused, state.assignment)


def _about_uneven_periods(before: Market, now: TimetableOverview) -> Iterator[str]:
    """A new capacity does not say how many places each period has, if some have numbers of their own."""
    for place, capacity in now.market.capacities.items():
        if before.capacities.get(place, capacity) != capacity:
            groups = [x for x in now.fill if x.right == place]
            if any(x.capacity != capacity for x in groups):
                each = [f"{counted(x.capacity, 'place')} in {isolated(x.period)}" for x in groups]
                yield f"{now.roster.called('right', place)} has {listing(each, len(each))}."


def settled(before: Work, proposal: Proposal, monitor: Monitor) -> Proposal:
    draft = proposal.work
    assert draft is not None
    draft = draft if draft.published else emptied(draft)
    proposal = proposal._replace(asks_first=proposal.asks_first or before.published)
    if not draft.begun and not before.begun:
        return proposal._replace(work=first_look(draft))
    start = PublishedTimetables(
        draft.state.promises if draft.published else draft.state.assignment, list(draft.market.left)
    )
    allowance = monitor.allowance(_PUBLISHED_EFFORT if draft.published else _QUICK_EFFORT)
    holds, monitor.topic = holds_of(draft, before), "looking for the fewest moves"
    found = revision_for(
        draft.market, start, draft.published, holds, allowance, draft.sources.seed, monitor.watch
    )
    if found.assignment is None:
        advice = ["Release someone, or change a limit. A move does not ask that the rules be kept."]
        raise InputError(
            "\n".join(["Nothing was changed.", *found.outcome, *advice * bool(draft.state.holds)])
        )
    since = ["Against what people were last told:"] * bool(before.to_tell and draft.state.adopted is None)
    held = ["What you pinned or moved was left as it is."] * bool(draft.state.holds)
    proposal = proposal._replace(
        work=draft.with_state(assignment=found.assignment),
        proofs=[*since, *found.proofs, *held, *found.run.aside],
        notes=[*proposal.notes, *_about_uneven_periods(before.market, found.overview)],
    )
    return (
        proposal if found.proven else proposal._replace(notes=[*proposal.notes, NOT_PROVEN], asks_first=True)
    )
