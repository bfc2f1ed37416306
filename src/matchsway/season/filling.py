"""Putting people wherever there is room: those who sent no choices, or anyone who is left over.

They come last, so they take nobody's wish. Before the results are out, each step first takes them out of
those places, and then finds room again; where it can, the same. Afterwards their places are promises like any
other. A pair that they did not list is on the lists only while it is given or promised, and has no choice
number.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np

from matchsway.analysis.allocation import allocate
from matchsway.analysis.overview import Overview
from matchsway.market.amending import Holder, Pair, with_newcomers
from matchsway.market.arrays import Arrays
from matchsway.market.lists import rearranged
from matchsway.market.market import Market, arrays_of, market_of
from matchsway.market.matching import as_choice
from matchsway.market.names import Name
from matchsway.market.rules.by_holder import ByHolder
from matchsway.market.rules.rule import Gate, Rule
from matchsway.market.ties import BY_ORDER, Ties
from matchsway.season.amendments import WHO, Filling
from matchsway.season.proposals import Proposal, naming
from matchsway.season.timetables import filling as timetables
from matchsway.season.work import Work
from matchsway.stability.keeping import Kept, tolerant
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE

_EFFORT = 4.0


def emptied(work: Work) -> Work:
    """A draft, in which nobody has a place only because there was room. A pin or a move there stays."""
    if work.has_timetables:
        return timetables.emptied(work)
    gone = {pair for pair in work.intake.filled if pair not in work.held.items()}
    if not gone:
        return work
    intake = replace(work.intake, filled=tuple(pair for pair in work.intake.filled if pair not in gone))
    allocation = {a: b for a, b in work.allocation.items() if (a, b) not in gone}
    later = {a: x for a, x in work.provenance.later.items() if x.how != "room" or a in allocation}
    return replace(
        work, intake=intake, allocation=allocation, provenance=work.provenance._replace(later=later)
    )


def fill(work: Work, filling: Filling | None) -> Proposal:
    """Its work is yet to be `filled`."""
    if filling == work.intake.filling:
        raise InputError(f"room is already found for {WHO[filling]}" if filling else "nobody is put anywhere")
    draft = work if work.published else emptied(work)
    draft = replace(draft, intake=replace(draft.intake, filling=filling))
    title = (
        f"Put {WHO[filling]} wherever there is room"
        if filling
        else "Stopped putting people wherever there is room"
    )
    notes = ["Those who have such a place keep it, since the results are out."] * (
        work.published and not filling
    )
    return Proposal(title, draft, notes=notes, asks_first=work.published)


def filled(proposal: Proposal, earlier: Work) -> Proposal:
    """For a proposal whose allocation is settled. It comes last in every step."""
    work = proposal.work
    if work is None or not work.intake.filling or proposal.kind in ("start", "undo") or proposal.told:
        return proposal
    if work.has_timetables:
        return timetables.filled(proposal, earlier)
    listed = dict(zip(work.roster.left, work.overview.got.listed.tolist(), strict=True))
    unplaced = (a for a, place in work.places.items() if place is None and a not in work.held)
    if not (people := [a for a in unplaced if work.intake.filling == "anyone" or not listed[a]]):
        return proposal
    had = {**earlier.allocation, **{a: b for a, b in (work.told or {}).items() if b is not None}}
    # Whoever had a place comes first, or someone new could take it from them for no gain.
    work = _with_room_for(work, [a for a in people if a in had], had)
    work = _with_room_for(work, [a for a in people if a not in work.allocation], had)
    without: Iterable[Holder] = (("left", a) for a in people if a not in work.allocation)
    return proposal._replace(
        work=work, notes=[*proposal.notes, *naming("No room was found for", work.market, without)]
    )


def _with_room_for(work: Work, people: Collection[Name], had: Mapping[Name, Name]) -> Work:
    closed = set[Name | None]()
    while people:
        after = _having(work, places := _room_for(work, people, had, closed))
        if not (disturbed := _disturbed(work.overview, after.overview) & set(places.values())):
            return after
        closed |= disturbed
    return work


def _disturbed(before: Overview, after: Overview) -> set[Name | None]:
    """The places at which a new objection starts or ends: a group may now run, or can now spare someone."""
    return {x for a, b in set(after.objections) - set(before.objections) for x in (b, after.matching.get(a))}


def _having(work: Work, places: Mapping[Name, Name]) -> Work:
    if not places:
        return work
    used = {*work.allocation.items(), *(work.told or {}).items()}
    pairs = [pair for pair in work.intake.filled if pair in used or pair[0] in work.intake.withdrawn]
    pairs += [pair for pair in places.items() if pair not in pairs]
    intake = replace(work.intake, filled=tuple(pairs))
    return replace(work, intake=intake, allocation={**work.allocation, **places}).following(
        work.places, "room"
    )


def _room_for(
    work: Work, people: Collection[Name], had: Mapping[Name, Name], closed: Collection[Name | None]
) -> dict[Name, Name]:
    """As many as can be placed, with everyone else held. Each likes best what they `had`."""
    market, sources = work.market, work.sources
    places = [x.right for x in work.overview.fill if x.placed < x.capacity and x.right not in closed]
    if not places:
        return {}
    own = {a: set(market.left[a]) for a in people}
    pairs: list[Pair] = [(a, b) for a in people for b in places if b not in own[a]]
    arrays = arrays_of(with_newcomers(market, {}, pairs, sources.ties, sources.seed))
    choice = as_choice(arrays, work.allocation, overfill=True)
    held = np.array([a not in own for a in arrays.roster.left], dtype=np.bool_)
    load = arrays.limits.load(choice[choice != NONE])[: arrays.limits.n_holders]
    eased = market_of(tolerant(arrays, choice, held).with_seats(np.maximum(arrays.seats, load)))
    rest = Kept(eased, {a: b for a, b in work.places.items() if a not in own}).rest
    found = allocate(_with_only(rest, set(places), had), seed=sources.seed, effort=_EFFORT)
    return dict(found.matching or {})


def _with_only(rest: Market, places: Collection[Name], had: Mapping[Name, Name]) -> Market:
    """With just these places, no opinions, and no limit that the others have left short."""
    roster, lists, _, rules = arrays = arrays_of(rest)
    named = arrays.named_pairs(np.arange(lists.n_pairs))
    kept = np.flatnonzero([b in places for _, b in named])
    is_new = np.array([had.get(named[x][0]) != named[x][1] for x in kept.tolist()], dtype=np.int64)
    order = np.lexsort((is_new, lists.owner(kept)))
    lists = rearranged(lists, np.concatenate([kept[order], np.sort(lists.mirror[kept])]))[0]
    ties = Ties.of(lists, np.concatenate([is_new[order], 0 * kept]), BY_ORDER)
    if rules is not None:
        rules = rules.having([rules.supervisors.without_opinions()]).each(_without_duties)
    return market_of(Arrays(roster, lists, ties, rules if rules and rules.kinds else None))


def _without_duties(rule: Rule) -> Rule:
    """A minimum that is broken already must not keep everyone from being placed."""
    if isinstance(rule, ByHolder):
        return replace(rule, least=np.where(rule.gate == Gate.ALWAYS, 0, rule.least))
    return rule
