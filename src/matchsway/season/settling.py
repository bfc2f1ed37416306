"""How the allocation follows a step.

Before it is published, an allocation that deferred acceptance gives is matched again under the same
tie-break, which is quick, and keeps a lottery a lottery. That is safe only where the tie-break survives the
step: tickets do, but a draw by position or the order of rows does not survive a change of people.

Everywhere else the step goes through `revise`, which moves the fewest. Once the allocation is published, it
starts from the places that people were told, and treats them as promises.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from matchsway.analysis.allocation import allocate
from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.revision.proofs import proofs_in_words
from matchsway.analysis.revision.revision import Revision, revise_watched
from matchsway.market.market import arrays_of
from matchsway.market.matching import Matching, as_choice
from matchsway.market.names import Name
from matchsway.season.amendments import limits_of
from matchsway.season.tolerance import excused, loads, tolerating
from matchsway.season.work import Work
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.search import Watch
from matchsway.solving.revising.disturbance import BROKEN, disturbance
from matchsway.stability.keeping import Kept
from matchsway.stability.queries import stable_matching
from matchsway.stability.supervised import has_left_optimal
from matchsway.support.errors import InputError
from matchsway.support.wording import counted

WHILE_WAITING = 4.0  # the effort of a revision that the next page waits for
_FIRST_LOOK = 0.5
_NOT_PROVEN = "The search ended without a proof, so there may be a way that disturbs fewer people."


class Settled(NamedTuple):
    work: Work
    proofs: tuple[str, ...] = ()  # of a revision
    doubts: tuple[str, ...] = ()  # if that is not proven


def settled(
    before: Work, draft: Work, allowance: Allowance | None = None, watch: Watch | None = None
) -> Settled:
    if not draft.begun:
        return Settled(first_look(draft))
    if draft.told is not None and draft.is_as_told:  # a revision would end any objection that was published
        allocation = {a: b for a, b in draft.told.items() if b is not None}
        return Settled(
            replace(draft, allocation=allocation), ("Everything is as it was when people were told.",)
        )
    by_tickets = draft.favoured is None and draft.sources.ties == "tickets"
    survives = draft.intake is before.intake or by_tickets or draft.market.tie_break is None
    if draft.by_proposals and survives and not draft.published:
        with suppress(InputError):  # newer files may have rules, or too few places for the pins
            return Settled(_noting_displaced(before, proposed(draft)))
    found = _revised(before, draft, allowance or Allowance(work=WHILE_WAITING), watch)
    return found._replace(work=_noting_displaced(before, found.work))


def _noting_displaced(before: Work, work: Work) -> Work:
    """So that releasing a new hold can put back those whom it moved."""
    earlier = before.held.items()
    if not (holds := [a for a, b in work.held.items() if (a, b) not in earlier and a in before.market.left]):
        return work
    old, new = dict(before.allocation.items()), dict(work.allocation.items())
    places = {a: old.get(a) for a in work.roster.names["left"] if old.get(a) != new.get(a)}
    return replace(
        work, displaced={**work.displaced, **{a: {**places, **work.displaced.get(a, {})} for a in holds}}
    )


def taken_back(work: Work, left: Name) -> Work:
    """A draft without this person's hold, which starts from the places that there were before it."""
    places = {**work.allocation, **work.displaced.get(left, {})}
    return replace(work.released(left), allocation={a: b for a, b in places.items() if b is not None})


def first_look(draft: Work) -> Work:
    """Under minimums it is whatever is found at once, which may be nothing."""
    if has_left_optimal(arrays_of(draft.market)):
        return proposed(draft)
    found = allocate(draft.market, seed=draft.sources.seed, effort=_FIRST_LOOK)
    return replace(draft, allocation=found.matching or {}, by_proposals=False)


def proposed(draft: Work) -> Work:
    """By deferred acceptance around the pins."""
    matching = stable_matching(draft.market, keep=draft.pins)
    return replace(draft, allocation=with_moves(draft, matching), by_proposals=True)


def with_moves(work: Work, matching: Mapping[Name, Name]) -> Matching:
    """The moves come last, and displace nobody."""
    arrays = arrays_of(work.market)
    choice = as_choice(arrays, matching, overfill=True)
    moved = [arrays.roster.number("left", name, "the moves") for name in work.moves]
    choice[moved] = as_choice(arrays, work.moves, overfill=True)[moved]
    return Matching.of(arrays, choice)


def moved(work: Work, left: Name, right: Name | None) -> Work:
    """A pin stays beneath the move, since giving it up would match everyone again."""
    draft = work.holding(work.pins, {**work.moves, left: right})
    others = {a: b for a, b in work.allocation.items() if a != left}
    draft = _noting_displaced(work, replace(draft, allocation=with_moves(draft, others)))
    return draft if draft.intake is work.intake else anchored(draft)


def anchored(work: Work) -> Work:
    """With a tie-break under which its allocation stands, so that the next step moves few."""
    if gives_it(work):
        return replace(work, by_proposals=True)
    if work.published or work.market.has_rules or work.market.tie_break is None:
        return replace(work, by_proposals=False)
    work = replace(work, favoured=work.allocation)
    return replace(work, by_proposals=gives_it(work))


def gives_it(work: Work) -> bool:
    """Whether deferred acceptance gives its allocation."""
    with suppress(InputError):
        return not work.published and proposed(work).allocation == work.allocation
    return False


def _revised(before: Work, draft: Work, allowance: Allowance, watch: Watch | None) -> Settled:
    start = draft.allocation if (promises := draft.promises) is None else promises
    market = tolerating(before, draft, start)
    kept = Kept(market, draft.held) if draft.held else None
    rest = kept.rest if kept else market
    differences = Differences(rest, {a: start.get(a) for a in rest.left})
    found = revise_watched(rest, differences, draft.published, allowance, draft.sources.seed, watch)
    if found.matching is None:
        reasons = _why_not_with_holds(draft) if kept else found.outcome
        raise InputError("\n".join(["Nothing was changed.", *reasons]))
    matching = kept.joined(found.matching) if kept else found.matching
    revised = draft.revised or (draft.published and dict(matching) != dict(draft.allocation))
    memory = draft.memory._replace(excused=excused(before, draft) if draft.published else ())
    work = anchored(replace(draft, allocation=dict(matching), revised=revised, memory=memory))
    besides = ["Those whom you pinned or moved were left as they are."] if kept else []
    proofs = (*_proofs(found, before, work), *found.about_waiting, *besides, *found.run.aside)
    return Settled(work, proofs, () if found.status == "optimal" else (_NOT_PROVEN,))


def _proofs(found: Revision, before: Work, work: Work) -> list[str]:
    """The search saw only what the organiser's own choices leave over, and those may break promises too."""
    if work.told is None:
        return found.proofs
    got, told = work.overview.got, Differences(work.market, work.told)
    broken = disturbance(got.arrays, told.published, True).losses(got.choice)[BROKEN]
    if broken == found.levels[0].value and not work.memory.adopted:
        closures = not set(told.closed).isdisjoint(change.before for change in work.untold)
        since = ["Against what people were last told:"] if before.untold else []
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
    advice = "Release someone, or change a limit under Places. Move does not ask that the rules be kept."
    return [
        "No allocation was found that keeps the rules around the places that you set by hand.",
        *short,
        advice,
    ]
