"""Published timetables, revised for today's market."""

from __future__ import annotations

import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from matchsway.analysis.place_tables import WithChanges
from matchsway.analysis.revision.causes import Change, Effect, totals_of
from matchsway.analysis.revision.comparing import todays_names
from matchsway.analysis.revision.proofs import Disturbance
from matchsway.analysis.revision.telling import totals_in_words
from matchsway.analysis.timetables.changes import changes_between, in_words
from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.analysis.timetables.outcome import Timetabled, common_fields
from matchsway.analysis.timetables.overview import offered_in
from matchsway.analysis.timetables.results import TimetableResults
from matchsway.formats.companions.assignments import WrittenAssignment
from matchsway.market.groups import Groups
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Assignment, as_assignment
from matchsway.market.names import Name
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch
from matchsway.solving.timetables.revising import least_disturbing, revising
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE
from matchsway.support.wording import counted, listing, quoted

_SPENT = 0.95  # of the time limit; the rest is for verifying and reporting
_WHAT = "the published allocation"


class PublishedTimetables(NamedTuple):
    """In today's names."""

    assignment: Assignment
    people: Collection[Name]  # who were told, if only that they had no place
    notices: Sequence[str] = ()


def published_for(market: Market, given: Any, renamed: Any, gone: Any) -> PublishedTimetables:
    written, periods = as_assignment(given, _WHAT), {str(t): t for x in market.periods.values() for t in x}
    for a, b, t in written:
        if (t is None) == bool(periods):
            fault = (
                "in no period, but the market has periods"
                if periods
                else f"in {quoted(t)}, but the market has no periods"
            )
            raise InputError(f"{_WHAT} gives {quoted(a)} {quoted(b)} {fault}")
    told = given.people if isinstance(given, WrittenAssignment) else ()
    people = list(dict.fromkeys([*told, *(a for a, _, _ in written)]))
    left, right, notices = todays_names(market, people, [b for _, b, _ in written], renamed, gone)
    if unknown := [t for t in dict.fromkeys(t for _, _, t in written) if periods and str(t) not in periods]:
        notices.append(f"no period today, and so taken to be cancelled: {listing([*map(quoted, unknown)])}")
    assignment = list(dict.fromkeys((left[a], right[b], periods.get(str(t), t)) for a, b, t in written))
    return PublishedTimetables(assignment, [left[a] for a in people], notices)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TimetableRevision(Timetabled, WithChanges):
    title = "Revision"

    published: PublishedTimetables
    promised: bool
    levels: tuple[Disturbance, ...]  # "broken", "lost", and "placed" for each number of places

    @property
    def proven(self) -> bool:
        return all(level.proven for level in self.levels)

    @property
    def promises(self) -> Assignment | None:
        return self.published.assignment if self.promised else None

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        """Of everyone who is still in the market and has not what was published. The losses come first."""
        return (
            ()
            if self.found is None
            else tuple(changes_between(self.published.assignment, self.overview, self.kept))
        )

    @property
    def totals(self) -> dict[Effect, int]:
        return totals_of(self.changes)

    @property
    def held_off(self) -> list[tuple[Name, Name]]:
        return [] if self.found is None else self.overview.held_off

    @property
    def to_tell(self) -> list[Name]:
        """Those whose timetable has changed, and those who have had none."""
        told = set(self.published.people)
        return list(
            dict.fromkeys([*(x.left for x in self.changes), *(a for a in self.market.left if a not in told)])
        )

    @property
    def differences(self) -> list[str]:
        """Sentences on what is otherwise today."""
        market, roster, told = self.market, arrays_of(self.market).roster, set(self.published.people)
        groups, theirs = Groups.of(market), [x for x in self.published.assignment if x[0] in market.left]
        offered = offered_in(market)
        bookings = zip(theirs, groups.bookings_of(theirs).tolist(), strict=True)
        closed = {
            each[1:]: each
            for each, booking in bookings
            if each[1:] not in offered or (booking != NONE and not groups.limits.most[groups.group[booking]])
        }
        parts = {
            "No longer taking part": [
                roster.called("left", a) for a in self.published.people if a not in market.left
            ],
            "With no published place until now": [
                roster.called("left", a) for a in market.left if a not in told
            ],
            "Cancelled": [in_words([each], roster) for each in closed.values()],
        }
        return [f"{what}: {listing(names, 8)}." for what, names in parts.items() if names]

    @property
    def proofs(self) -> list[str]:
        broken, lost, *placed = self.levels if self.promised else (None, *self.levels)
        assert lost is not None
        found, rival = [], "revision that keeps as many promises" if broken else "revision"
        if broken:
            least = (
                "No revision breaks fewer."
                if broken.proven
                else f"Any revision breaks at least {broken.bound:,}."
            )
            promises = counted(broken.value, "promise is", "promises are")
            found.append(f"{promises} broken. {least}" if broken.value else "No promise is broken.")
        which = "published " * self.promised
        places = counted(lost.value, f"{which}place is", f"{which}places are")
        if not lost.value:
            found.append(f"No {which}place is given up or lost.")
        elif lost.proven:
            found.append(f"{places} given up or lost, and no {rival} changes fewer.")
        else:
            found.append(f"{places} given up or lost; any {rival} changes at least {lost.bound:,}.")
        if not all(level and level.proven for level in placed):
            found.append("Whether a revision that disturbs as little gives out more places is not settled.")
        elif self.overview.short:
            found.append("None that disturbs as little gives more people one place, then two, and so on.")
        return [" ".join([*found, *["This is proven."] * self.proven])]

    @property
    def method(self) -> list[str]:
        return self.proofs

    @property
    def sentences(self) -> list[str]:
        return [*self.differences, *[totals_in_words(self.totals)] * (self.found is not None), *self.outcome]

    @property
    def how_to_repeat(self) -> Sequence[str]:
        return self.run.recipe(f"revise {'with' if self.promised else 'without'} promises")

    def results(self) -> TimetableResults:
        return replace(super().results(), changes=self.changes, to_tell=self.to_tell)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            **{key: getattr(self, key) for key in ("promised", "totals", "held_off", "to_tell")},
            "levels": [{**level._asdict(), "proven": level.proven} for level in self.levels],
            "changes": [change._asdict() for change in self.changes],
        }


def revision_for(
    market: Market,
    published: PublishedTimetables,
    promised: bool,
    holds: TimetableHolds,
    allowance: Allowance,
    seed: int,
    watch: Watch | None,
) -> TimetableRevision:
    started, (task, kept) = (
        time.monotonic(),
        revising(holds.task(market, seed), published.assignment, promised),
    )
    groups = task.groups
    found = least_disturbing(task, kept, allowance.part(_SPENT), seed, watch)
    levels = [
        Disturbance(x.kind, *(groups.n_left - n if x.kind == "placed" else n for n in numbers))
        for x, *numbers in zip(task.levels, found.losses, found.least, strict=True)
    ]
    return TimetableRevision(
        **common_fields(market, task, found.held, found.impossible, allowance, seed, started),
        notes=tuple(published.notices),
        published=published,
        promised=promised,
        levels=() if found.held is None else tuple(levels),
    )
