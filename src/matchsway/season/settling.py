"""How the allocation follows a step.

Before it is published, an allocation that deferred acceptance gives is matched again under the same
tie-break, which is quick, and keeps a lottery a lottery. That is safe only where the tie-break survives the
step: tickets do, but a draw by position or the order of rows does not survive a change of people.

Everywhere else the step goes through `revise`, which moves the fewest. Once the allocation is published, it
starts from the places that people were told, and treats them as promises.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from matchsway.analysis.allocation import allocate
from matchsway.analysis.reasons.provenance import Places, Provenance
from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.revision.proofs import proofs_in_words
from matchsway.analysis.revision.revision import Revision, revise_watched
from matchsway.market.amending import loads
from matchsway.market.market import arrays_of
from matchsway.season.amendments import limits_of
from matchsway.season.filling import emptied
from matchsway.season.monitor import Monitor
from matchsway.season.proposals import NOT_PROVEN, Proposal
from matchsway.season.timetables import settling as timetables
from matchsway.season.tolerance import excused, tolerating
from matchsway.season.work import Work
from matchsway.solving.revising.disturbance import BROKEN, disturbance
from matchsway.stability.supervised import has_left_optimal
from matchsway.support.errors import InputError
from matchsway.support.wording import counted

QUICK_EFFORT = 4.0  # of a revision before publishing
_PUBLISHED_EFFORT, _FIRST_LOOK = 20.0, 0.5
_AFRESH = "With another number of places each, no place, pin or move is kept."
OF_ANOTHER_KIND = (
    "the results are out, so the season cannot change between one place each and several; start a new one"
)
_BREAKS_PROMISES = "The results are out, and this does not try to keep the published places."


def settled(before: Work, proposal: Proposal, monitor: Monitor, effort: float | None = None) -> Proposal:
    """The proposal's work is a draft. It asks first if the results are out, or if it is not proven."""
    draft, places = proposal.work, before.places if proposal.before is None else proposal.before
    assert draft is not None
    if draft.has_timetables != before.has_timetables:
        return proposal._replace(
            work=first_look(_afresh(draft)),
            notes=[*proposal.notes, *[_AFRESH] * before.begun],
            asks_first=before.begun,
        )
    if draft.has_timetables:
        return timetables.settled(before, proposal, monitor)
    if not draft.published and draft.intake.filled:
        vacated, draft = set(draft.intake.filled), emptied(draft)
        places = {a: None if (a, b) in vacated else b for a, b in places.items()}
    proposal = proposal._replace(asks_first=proposal.asks_first or before.published)
    if not draft.begun and not before.begun:
        return proposal._replace(work=first_look(draft))
    if draft.told is not None and draft.is_as_told:  # a revision would end any objection that was published
        allocation = {a: b for a, b in draft.told.items() if b is not None}
        work = replace(draft, allocation=allocation, provenance=draft.memory.provenance)
        return proposal._replace(work=work, proofs=["Everything is as it was when people were told."])
    by_tickets = draft.favoured is None and draft.sources.ties == "tickets"
    survives = draft.intake is before.intake or by_tickets or draft.market.tie_break is None
    if survives and not draft.published and before.by_proposals:
        with suppress(InputError):  # newer files may have rules, or too few places for the pins
            return proposal._replace(work=noting_displaced(before, _matched_again(draft, places)))
    effort = effort or (_PUBLISHED_EFFORT if before.published else QUICK_EFFORT)
    work, found = _revised(before, draft, places, monitor, effort)
    besides = ["Those whom you pinned or moved were left as they are."] if draft.held else []
    if before.intake.filled and not draft.published:
        besides.append("Those who are put wherever there is room are not counted here: they are placed last.")
    proofs = [*_proofs(found, before, work), *found.about_waiting, *besides, *found.run.aside]
    proposal = proposal._replace(work=noting_displaced(before, work), proofs=proofs)
    if found.status == "optimal":
        return proposal
    return proposal._replace(notes=[*proposal.notes, NOT_PROVEN], asks_first=True)


def _afresh(draft: Work) -> Work:
    """For files that are now read with several places each, or no longer."""
    if draft.published:
        raise InputError(OF_ANOTHER_KIND)
    intake = replace(draft.intake, opened=(), filled=(), closed=())
    return Work(intake, {}, limits=draft.limits, log=draft.log, copies=draft.copies)


def replacing(before: Work, proposal: Proposal) -> Proposal:
    """For a proposal whose allocation is settled already, and does not start from the one `before`."""
    assert proposal.work is not None
    proposal = proposal._replace(work=proposal.work.adopting())
    if not before.published:
        return proposal
    return proposal._replace(notes=[_BREAKS_PROMISES, *proposal.notes], asks_first=True)


def first_look(draft: Work) -> Work:
    """Under minimums it is whatever is found at once, which may be nothing."""
    if draft.has_timetables:
        return timetables.first_look(draft)
    draft = replace(draft, favoured=None, provenance=Provenance("draw"))
    if has_left_optimal(arrays_of(draft.market)):
        return draft.proposed()
    found = allocate(draft.market, seed=draft.sources.seed, effort=_FIRST_LOOK)
    return replace(draft, allocation=found.matching or {}, provenance=Provenance("objective"))


def _matched_again(draft: Work, before: Places) -> Work:
    work = draft.proposed().following(before)
    if work.provenance.usual != "draw" or work.favoured is not None:
        return work
    # The draw has been made again with everyone in it, so it accounts for all who are not held.
    later = {a: each for a, each in work.provenance.later.items() if a in work.provenance.by_hand}
    return work.noting(provenance=work.provenance._replace(later=later))


def noting_displaced(before: Work, work: Work) -> Work:
    """So that releasing a new hold can put back those whom it moved."""
    earlier = before.held.items()
    if not (holds := [a for a, b in work.held.items() if (a, b) not in earlier and a in before.market.left]):
        return work
    old = before.places
    places = {a: old.get(a) for a, place in work.places.items() if old.get(a) != place}
    return work.noting(
        displaced={**work.displaced, **{a: {**places, **work.displaced.get(a, {})} for a in holds}}
    )


def anchored(work: Work) -> Work:
    """With a tie-break under which its allocation stands, so that the next step moves few."""
    if work.published or work.market.has_rules or work.market.tie_break is None or work.by_proposals:
        return work
    return replace(work, favoured=work.allocation)


def _revised(
    before: Work, draft: Work, places: Places, monitor: Monitor, effort: float
) -> tuple[Work, Revision]:
    promises, monitor.topic = draft.promises, "looking for the fewest moves"
    start = draft.allocation if promises is None else promises
    market = tolerating(before, draft, start)
    differences = Differences(market, {a: start.get(a) for a in market.left})
    allowance, seed = monitor.allowance(effort), draft.sources.seed
    found = revise_watched(market, differences, draft.published, allowance, seed, monitor.watch, draft.held)
    if found.matching is None:
        reasons = _why_not_with_holds(draft) if draft.held else found.outcome
        raise InputError("\n".join(["Nothing was changed.", *reasons]))
    work = replace(draft, allocation=dict(found.matching.items()))
    if promises is None:
        return anchored(work).following(places), found
    memory = draft.memory._replace(excused=excused(before, draft))
    return replace(work, memory=memory, provenance=memory.provenance).following(promises).with_losses(), found


def _proofs(found: Revision, before: Work, work: Work) -> list[str]:
    """The search saw only what the organiser's own choices leave over, and those may break promises too."""
    if work.told is None:
        return found.proofs
    got, told = work.overview.got, Differences(work.market, work.told)
    broken = disturbance(got.arrays, told.published, True).losses(got.choice)[BROKEN]
    by_hand = not set(work.to_tell).isdisjoint(a for a in work.held if work.told.get(a) is not None)
    if not by_hand and not work.memory.adopted:
        closures = not set(told.closed).isdisjoint(work.told.get(a) for a in work.to_tell)
        since = ["Against what people were last told:"] if before.to_tell else []
        return [*since, proofs_in_words(found.levels, len(found.market.left), closures)]
    promises = counted(broken, "promise is", "promises are") if broken else "No promise is"
    proven = ["Around those choices, no revision disturbs less. This is proven."] * (
        found.status == "optimal"
    )
    return [f"{promises} broken, if your own choices since you last told people are counted too.", *proven]


def _why_not_with_holds(draft: Work) -> list[str]:
    """The search saw only what the holds leave over, so its own reasons would not be true of the files."""
    if impasse := allocate(draft.market, effort=_FIRST_LOOK).impasse:
        return impasse.sentences
    minimums, called = limits_of(draft.market).minimums, draft.roster.called
    short = [
        f"{called(*holder)} needs {minimums[holder]:,}, and you have put {held:,} there."
        for holder, held in loads(draft.market, draft.held).items()
        if 0 < held < minimums.get(holder, 0)
    ]
    with suppress(InputError):  # moves may overfill
        if not short and (impasse := allocate(draft.market, keep=draft.held, effort=_FIRST_LOOK).impasse):
            short = impasse.sentences[1:]
    advice = "Release someone, or change a limit. A move does not ask that the rules be kept."
    return [
        "No allocation was found that keeps the rules around the places that you set by hand.",
        *short,
        advice,
    ]
