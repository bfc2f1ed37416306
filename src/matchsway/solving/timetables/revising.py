"""The timetables that disturb published ones the least."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from matchsway.market.matching import Assignment
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch
from matchsway.solving.timetables.levels import BookingCosts, Broken, Loss, by_objective, placing
from matchsway.solving.timetables.record import Bound
from matchsway.solving.timetables.search import FoundTimetables, best_timetables, polished
from matchsway.solving.timetables.task import Task
from matchsway.stability.timetables.draft import drafted
from matchsway.support.integers import NONE, Flags

_FINISHING = 4.0  # the work for choosing among equals. It is fixed, so that the time limit decides nothing


def revising(task: Task, published: Assignment, promised: bool) -> tuple[Task, Flags]:
    """Also the published bookings that could be kept. Those of people who have left do not count."""
    groups = task.groups
    left, right = groups.roster.numbers.values()
    published = [each for each in dict.fromkeys(published) if each[0] in left]
    bookings = groups.bookings_of(published)
    bookings = bookings[bookings != NONE]
    owed = groups.flags(bookings) & groups.has_seats[groups.group]
    had = [left[a] * len(groups.first_group) + right[b] for a, b, _ in published if b in right]
    new = ~np.isin(groups.person.astype(np.int64) * len(groups.first_group) + groups.place, had)
    levels: list[Loss] = [Broken("broken", None, np.flatnonzero(owed), new)] if promised else []
    levels += [BookingCosts("lost", None, -1 * groups.flags(bookings), len(published)), *placing(groups)]
    # A place that was published stays possible, even if it was given without being asked for.
    possible = task.possible | (owed & (groups.limits.barred == NONE) & ~groups.withheld)
    return replace(
        task, levels=levels, possible=possible, promised=owed & promised, granting_helps=False
    ), owed


def least_disturbing(
    task: Task, kept: Flags, allowance: Allowance, seed: int, watch: Watch | None
) -> FoundTimetables:
    """Among equals it looks for good choices, of which nothing is claimed."""
    start = drafted(task.groups, np.arange(task.groups.n_left), task.bookable, task.fixed, kept)
    found = best_timetables(task, allowance, seed, watch, [start])
    if found.held is None or np.array_equal(found.held, np.flatnonzero(kept)):
        return found
    longer = replace(task, levels=[*task.levels, *by_objective(task.groups, "ranks")])
    # As if each level were proven, so that only the last is searched.
    taken = [Bound(found.losses[:i], loss) for i, loss in enumerate(found.losses)]
    finished = polished(longer, found.held, taken, allowance.part(work=_FINISHING), seed, watch)
    return found._replace(held=finished) if task.losses(finished) == found.losses else found
