"""What a step would do to the work, and whom that affects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from matchsway.analysis.reasons.provenance import Places
from matchsway.analysis.revision.causes import Change, changes_since
from matchsway.analysis.timetables.changes import changes_between
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Assignment
from matchsway.market.names import Name, Party
from matchsway.season.work import Work
from matchsway.support.wording import listing

MOST_NAMED = 8  # in one sentence
NOT_PROVEN = "The search ended without a proof, so there may be a way that disturbs fewer people."
_AS_TOLD = "this is what they were last told"
_NOT_THEIR_OWN = "they had been put there only because there was room"

# An "amendment" starts from the allocation, so each of its changes has a cause. A "replacement" does not.
# The "first choice" of a method replaces only a first look, and a "start" has nothing before it.
Kind = Literal["amendment", "replacement", "first choice", "start", "undo"]


class Proposal(NamedTuple):
    title: str
    work: Work | None  # None if there is nothing to apply
    kind: Kind = "amendment"
    about: Name | None = None  # the person whose own change is in the title
    notes: Sequence[str] = ()  # on what else it changes; they go into the log
    findings: Sequence[str] = ()  # the answer of a search
    proofs: Sequence[str] = ()
    asks_first: bool = False  # it should be seen before it is applied
    before: Places | None = (
        None  # everyone's place until now, if not the work's: names may be spelt otherwise
    )
    told: Sequence[Name] = ()  # by this step
    timetables_before: Assignment | None = None  # as `before`


def changes_of(proposal: Proposal, earlier: Work) -> list[Change]:
    work, before = proposal.work, earlier.places if proposal.before is None else proposal.before
    if work is not None and work.has_timetables != earlier.has_timetables:
        return []
    if work is not None and work.has_timetables and proposal.kind != "start":
        had = earlier.state.assignment if proposal.timetables_before is None else proposal.timetables_before
        return changes_between(had, work.timetables, work.state.held())
    if work is None or proposal.kind == "start" or work.places is before:
        return []
    if proposal.kind != "amendment" or not work.begun:
        return changes_since(before, work.overview)
    causes, told = work.causes_since(before, earlier.held), (earlier.told or {}).items()
    # A revision starts from what was told, so a return there needs no other cause.
    known = {a: _AS_TOLD for a in causes.changed if (a, work.places[a]) in told}
    if not work.published:
        known |= {a: _NOT_THEIR_OWN for a, b in earlier.intake.filled if before.get(a) == b}
    return causes.changes(work.provenance, known)


def left_out_by(proposal: Proposal, earlier: Work) -> list[Name]:
    if (work := proposal.work) is None or work.intake is earlier.intake:
        return []
    known = earlier.places if proposal.before is None else proposal.before
    placed = {a for a, _, _ in work.state.assignment}
    return [a for a, place in work.places.items() if place is None and a not in known and a not in placed]


def notes_on(proposal: Proposal, earlier: Work, left_out: Sequence[Name]) -> list[str]:
    """All that is to be said besides the changes of places."""
    if (work := proposal.work) is None or proposal.kind in ("start", "first choice"):
        return list(proposal.notes)
    names = [work.roster.called("left", a) for a in left_out]
    no_place = [f"{listing(names)} {'gets' if len(names) == 1 else 'get'} no place."] if names else []
    return [
        *_new_method(earlier, work),
        *proposal.notes,
        *_groups(earlier, work),
        *no_place,
        *_gaps(earlier, work),
    ]


def _gaps(earlier: Work, work: Work) -> list[str]:
    """Among many changes of timetables, these are the ones that need the organiser."""
    had, has = (Counter(a for a, _, _ in each.state.assignment) for each in (earlier, work))
    fewer = (a for a in work.roster.left if has[a] < had[a]) if work.has_timetables and work.begun else ()
    return naming("Left with fewer places", work.market, (("left", a) for a in fewer))


def _new_method(earlier: Work, work: Work) -> Iterator[str]:
    """Whatever the step. People may have been told the method, so it never changes in silence."""
    old, new = earlier.method_title, work.method_title
    if old and new and old != new:
        yield f"The method changes from “{old}” to “{new}”."
    elif old != new:
        yield f"The method is now “{new}”." if new else f"The method is no longer “{old}”."


def _groups(earlier: Work, work: Work) -> Iterator[str]:
    """Those with a minimum that start or cease to run, which is why several people move at once."""
    market = work.market
    if not work.begun or not (minimums := market.minimums):
        return
    ran, runs = set(earlier.allocation.values()), set(work.allocation.values())
    groups = [b for b, least in minimums.items() if least > 1 and b in earlier.market.right]
    opened = [b for b in groups if b in runs and b not in ran]
    closed = [b for b in groups if b in ran and b not in runs and market.capacities[b]]
    yield from naming("Running now", market, (("right", b) for b in opened))
    yield from naming("No longer running", market, (("right", b) for b in closed))


def naming(what: str, market: Market, holders: Iterable[tuple[Party, Name]]) -> list[str]:
    """One sentence, or none if there is nobody to name."""
    called = [arrays_of(market).roster.called(*holder) for holder in dict.fromkeys(holders)]
    return [f"{what}: {listing(called, MOST_NAMED)}."] if called else []
