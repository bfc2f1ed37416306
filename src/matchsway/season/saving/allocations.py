"""What formats 2 and 3 share: the allocation, all that the organiser has set, and the log."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from matchsway.analysis.reasons.provenance import Provenance
from matchsway.market.amending import Holder
from matchsway.market.market import arrays_of
from matchsway.market.matching import as_choice
from matchsway.market.names import Name
from matchsway.market.origin import ByColumn
from matchsway.market.rules.rule_set import ON_PEOPLE
from matchsway.season.amendments import BY_COLUMN, Intake, Latecomer, OwnLimits
from matchsway.season.files.dropped import File
from matchsway.season.files.sources import Attempt
from matchsway.season.log import Entry
from matchsway.season.saving import shapes
from matchsway.season.timetables.state import TimetableState
from matchsway.season.work import LOTTERY, Work

_Value = TypeVar("_Value")


def by_name(pairs: Sequence[tuple[Name, _Value]]) -> dict[Name, _Value]:
    if len(found := dict(pairs)) != len(pairs):
        raise ValueError("someone is named twice")
    return found


def files_of(files: Iterable[shapes.SavedFile]) -> tuple[File, ...]:
    return tuple(File(file.name, file.base64, file.holds) for file in files)


def log_of(entries: Iterable[shapes.SavedEntry]) -> tuple[Entry, ...]:
    return tuple(
        Entry(x.time, x.title, x.reason, x.effect, tuple(x.changes), tuple(x.told), x.publishes)
        for x in entries
    )


def method_of(saved: shapes.SavedAllocation) -> str | None:
    return LOTTERY if saved.method == "tie-rule" else saved.method


def fields_of(work: Work) -> dict[str, Any]:
    """Those of a `shapes.Allocation`, but for its sources."""
    intake, (capacities, minimums) = work.intake, work.limits
    return {
        "method": "tie-rule" if work.method == LOTTERY else work.method,
        "allocation": [] if work.has_timetables else [*work.overview.matching.items()],
        "timetables": shapes.SavedTimetables(**work.state._asdict()) if work.has_timetables else None,
        "favoured": None if work.favoured is None else [*work.favoured.items()],
        "capacities": [(name, n) for (party, name), n in capacities.items() if party == "right"],
        "supervisors": [(name, n) for (party, name), n in capacities.items() if party == "supervisor"],
        "minimums": [(*holder, n) for holder, n in minimums.items()],
        "withdrawn": intake.withdrawn,
        "late": [shapes.SavedLatecomer(a, [*x.choices], dict(x.details)) for a, x in intake.late.items()],
        **{key: getattr(intake, key) for key in ("opened", "added", "filling", "filled", "closed")},
        "pins": [*work.pins.items()],
        "moves": [*work.moves.items()],
        "displaced": [(a, [*places.items()]) for a, places in work.displaced.items()],
    }


def work_of(saved: shapes.SavedAllocation, read: Attempt, provenance: Provenance) -> Work:
    """It raises an `InputError` if the places do not fit the market."""
    late = by_name([(each.name, Latecomer(each.choices, each.details)) for each in saved.late])
    for key, stated in saved.added:
        if key not in ON_PEOPLE and (key != BY_COLUMN or not shapes.checked(stated, list[ByColumn])):
            raise ValueError(f"the rule {key!r}, which this version does not know")
    capacities: dict[Holder, int] = {("right", name): n for name, n in saved.capacities}
    capacities |= {("supervisor", name): n for name, n in saved.supervisors}
    work = Work(
        Intake(
            read,
            tuple(saved.withdrawn),
            late,
            tuple(saved.opened),
            tuple(saved.added),
            saved.filling,
            tuple(saved.filled),
            tuple(saved.closed),
        ),
        by_name(saved.allocation),
        provenance,
        OwnLimits(capacities, {(party, name): n for party, name, n in saved.minimums}),
        None if saved.favoured is None else by_name(saved.favoured),
        by_name(saved.pins),
        by_name(saved.moves),
        {a: by_name(places) for a, places in saved.displaced},
    )
    if (each := saved.timetables) is not None or work.has_timetables:
        if each is None or not work.has_timetables:
            raise ValueError("the places do not fit the market")
        state = TimetableState(each.assignment, tuple(each.holds), each.chosen, each.told, each.adopted)
        if not set(state.held()) <= set((work := replace(work, state=state)).timetables.assignment):
            raise ValueError("who is held by hand")
        return work
    for places in (work.pins, work.moves):
        as_choice(arrays_of(work.market), places, overfill=True)
    if provenance.by_hand.keys() != work.held.keys():
        raise ValueError("who is held by hand")
    return work.with_allocation(work.overview.matching)
