"""Carries the work over to files that were read anew, and says all that could not be carried."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from matchsway.analysis.reasons.provenance import Places, Provenance
from matchsway.analysis.revision.respelling import WHERE
from matchsway.formats.asking import ReadingAnswer, unsettled
from matchsway.market.amending import Holder, Pair
from matchsway.market.market import Market, arrays_of, origin_of
from matchsway.market.names import Name
from matchsway.market.rules.rule import NO_LIMIT
from matchsway.market.rules.rule_set import ON_PEOPLE
from matchsway.market.tickets import drawn_as
from matchsway.season.amendments import AddedRule, Intake, OwnLimits, limits_of
from matchsway.season.files.differences import Spellings, differences, who_differs
from matchsway.season.files.sources import Attempt, Sources
from matchsway.season.files.waiting import FURTHER_ROWS
from matchsway.season.proposals import MOST_NAMED, Proposal, naming
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.wording import listing, quoted


def carried(work: Work, read: Attempt, names: Mapping[str, Any], title: str) -> Proposal:
    """Its work is a draft. `names` has the answers so far on who is `renamed` and who is `gone`."""
    today = Intake(read).as_read
    spelt = Spellings(work, today, names.get("renamed", {}), names.get("gone", ()))
    if work.begun or _has_other_rows(work.sources, read.sources):
        _check_most_are_there(work, today, spelt, names.get("gone", ()))
    intake = _intake(work.intake, _with_tickets_kept(work, read, spelt), spelt)
    limits, about_limits = _limits(work, today, spelt)
    respelt = replace(
        work,
        allocation=spelt.of(work.allocation),
        favoured=work.favoured and spelt.of(work.favoured),
        told=None if work.told is None else spelt.of(work.told),
        pins=spelt.of(work.pins),
        moves=spelt.of(work.moves),
        limits=limits,
        provenance=work.provenance.respelt(spelt.holder),
        memory=work.memory.respelt(spelt.holder),
        state=work.state.respelt(spelt.holder),
        displaced={spelt.left(a): spelt.of(places) for a, places in work.displaced.items()},
    )
    others = who_differs(work.intake.as_read, today, spelt)
    draft = _with_new_choices(respelt, spelt.of(work.places), others.choices).with_intake(intake)
    dropped = [a for a in respelt.pins if a not in draft.pins] + [
        a for a in respelt.moves if a not in draft.moves
    ]
    dropped += [hold.person for hold in respelt.state.holds if hold not in draft.state.holds]
    what = "No longer pinned or moved, since the place is no longer among their choices"
    lost = naming(what, today, (("left", a) for a in dropped if a in draft.market.left))
    notes = [*differences(work.intake, intake, spelt, others), *about_limits, *lost]
    placed = {*respelt.allocation, *(a for a, _, _ in respelt.state.assignment)}
    if freed := sum(a not in draft.market.left for a in placed) if work.begun else 0:
        notes.append(f"{freed:,} of those who are no longer in the files had a place.")
    kept = ", and kept your adjustments" if (draft.held or draft.state.holds) and not lost else ""
    return Proposal(
        title + kept,
        draft,
        notes=notes,
        before=spelt.of(work.places),
        timetables_before=respelt.state.assignment,
    )


def _with_new_choices(work: Work, places: Places, people: Sequence[Name]) -> Work:
    """Their new lists had no part in what has been decided so far."""

    def noted(provenance: Provenance, places: Places) -> Provenance:
        theirs = {a: places[a] for a in people if a in places}
        return provenance.with_new_choices(theirs, work.memory.tellings)

    memory = work.memory._replace(provenance=noted(work.memory.provenance, work.promises or {}))
    return replace(work, provenance=noted(work.provenance, places), memory=memory)


def _has_other_rows(old: Sources, new: Sources) -> bool:
    """Whether a file of the choices has given way to another export of the same form."""
    gone, come = (
        [x for x in a.files if x.holds == "left" and x.data not in [y.data for y in b.files]]
        for a, b in ((old, new), (new, old))
    )
    return any(x.sample().continues(y.sample()) for x in come for y in gone)


def _with_tickets_kept(work: Work, read: Attempt, spelt: Spellings) -> Attempt:
    """A ticket that has been drawn stays its holder's, however their name is spelt from now on."""
    if work.sources.ties != "tickets" or read.outcome is None:
        return read
    old, new = work.roster, arrays_of(read.outcome.market).roster
    kept = {spelt.left(a): drawn_as(old, a) for a in (*old.left, *work.intake.withdrawn)}
    kept |= {spelt.right(b): drawn_as(old, b) for b in old.right}
    here = {*new.everyone, *work.intake.late}
    return read.with_sources(
        drawn_as={x: text for x, text in kept.items() if x in here and text != drawn_as(new, x)}
    )


def _check_most_are_there(work: Work, today: Market, spelt: Spellings, gone: Collection[Any]) -> None:
    """A file of only the latecomers would otherwise withdraw everyone else."""
    before, answered = work.intake.as_read.left, set(gone)
    missing = [a for a in before if spelt.left(a) not in today.left and a not in answered]
    if 2 * len(missing) <= len(before):
        return
    answers = [
        ReadingAnswer("They are further rows; keep everyone", {FURTHER_ROWS: True}),
        ReadingAnswer(f"It replaces the earlier file; the {len(missing):,} have left", {"gone": missing}),
    ]
    raise unsettled("most-are-missing", WHERE, answers, missing=len(missing), people=len(before))


def _intake(old: Intake, read: Attempt, spelt: Spellings) -> Intake:
    today = Intake(read).as_read
    late = {
        a: each._replace(choices=[b for b in map(spelt.right, each.choices) if b in today.right])
        for a, each in old.late.items()
        if spelt.left(a) not in today.left
    }
    withdrawn = tuple(map(spelt.left, old.withdrawn))
    offers = today.periods
    closed = tuple((spelt.right(b), t) for b, t in old.closed if t in offers.get(spelt.right(b), ()))
    intake = Intake(read, withdrawn, late, (), tuple(_rules(old, today, spelt)), old.filling, (), closed)

    def unlisted(pairs: Sequence[Pair]) -> tuple[Pair, ...]:
        respelt = ((spelt.left(a), spelt.right(b)) for a, b in pairs)
        there = ((a, b) for a, b in respelt if a in intake.market.left and b in today.right)
        return tuple(pair for pair in there if not intake.accepts(*pair))

    opened, filled = unlisted(old.opened), unlisted(old.filled)
    return replace(intake, opened=opened, filled=filled) if opened or filled else intake


def _rules(old: Intake, today: Market, spelt: Spellings) -> Iterator[AddedRule]:
    """The organiser's own. They still name anyone who is gone, in case a later file has them again."""
    records = origin_of(today).records.get("left")
    for rule in old.added:
        if not rule.by_column:
            yield AddedRule(rule.key, *ON_PEOPLE[rule.key].respelt([rule.stated], spelt.holder))
        elif records and rule.by_column[0].column in records.headers:
            respelt = (x if x.at is None else x._replace(at=spelt.right(x.at)) for x in rule.by_column)
            yield AddedRule(rule.key, [*map(list, respelt)])
        else:
            column = quoted(rule.by_column[0].column)
            raise InputError(f"you have added a rule by {column}, which the newer files lack; drop it first")


def _limits(work: Work, today: Market, spelt: Spellings) -> tuple[OwnLimits, list[str]]:
    """The organiser's own stay, except where the files now state another number than they did."""
    kept, restated, lost = list[dict[Holder, int]](), list[str](), list[Holder]()
    called, kinds = arrays_of(today).roster.called, ("at most", "at least")
    stated_today = limits_of(today)
    limits = zip(kinds, work.limits, limits_of(work.intake.as_read), stated_today, strict=True)
    for kind, own, before, now in limits:
        kept.append({})
        for (party, name), stated in (dict.fromkeys(own, 0) | dict(before)).items():
            holder = party, spelt.holder(party, name)
            if now.get(holder, stated) != stated:
                restated.append(f"{called(*holder)} ({kind} {_number(now[holder])}, not {_number(stated)})")
            elif (party, name) in own and holder in stated_today.capacities:
                kept[-1][holder] = own[party, name]
            elif (party, name) in own:
                lost.append(holder)
    notes = [f"With other limits in the files now: {listing(restated, MOST_NAMED)}."] if restated else []
    notes += naming("No longer in the files, so your own limit or cancellation is gone", today, lost)
    return OwnLimits(*kept), notes + naming(
        "With your own limits, as before", today, (x for mine in kept for x in mine)
    )


def _number(limit: int) -> str:
    return "any number" if limit == NO_LIMIT else f"{limit:,}"
