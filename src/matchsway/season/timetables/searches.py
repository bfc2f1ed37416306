"""The fewest added seats that give everyone a full timetable, or one person their wish.

What is pinned or moved is held. Once the results are out, so is every place but those of whoever asks.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.market.matching import Assignment
from matchsway.market.names import Name
from matchsway.questions.goals.levels import SUMS
from matchsway.season.amendments import OwnLimits
from matchsway.season.monitor import Monitor
from matchsway.season.proposals import Proposal
from matchsway.season.timetables.filling import emptied
from matchsway.season.timetables.methods import carried_out, with_moves_pinned
from matchsway.season.timetables.settling import settled
from matchsway.season.timetables.state import Hold
from matchsway.season.work import LOTTERY, Work
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.timetables.levels import Added, BookingCosts, Loss, Short
from matchsway.solving.timetables.search import FoundTimetables, best_timetables
from matchsway.solving.timetables.task import Task
from matchsway.stability.timetables.reach import attainable
from matchsway.support.checks import LARGEST_NUMBER
from matchsway.support.errors import InputError
from matchsway.support.integers import Flags
from matchsway.support.wording import counted, listing

_EFFORT = 15.0  # for giving out the places anew


def _around_what_is_held(task: Task) -> Flags:
    """The bookings that are held, and those that clash with none of them."""
    groups, held = task.groups, task.fixed
    clashing = np.isin(groups.pair, groups.pair[held])
    if groups.has_periods:
        clashing |= np.isin(groups.slot, groups.slot[held])
    return held | (task.bookable & ~clashing)


class TimetableSearches:
    def __init__(self, work: Work, monitor: Monitor) -> None:
        self.now, self._monitor = work, monitor

    def _task(self, askers: list[Name]) -> tuple[Work, Task]:
        work, holds = with_moves_pinned(self.now if self.now.published else emptied(self.now))
        if work.published:
            others = [x for x in work.state.assignment if x[0] not in askers]
            holds = TimetableHolds([*holds.pinned, *others], holds.free)
        task = holds.task(work.market, work.sources.seed)
        seats = task.groups.arrays.seats
        most = np.where(seats > 0, LARGEST_NUMBER - seats, 0)  # what is cancelled stays so
        return work, replace(task, levels=[Added("seats", None, np.ones_like(most), most)])

    def _solve(self, task: Task, goal: Loss, aim: str) -> tuple[FoundTimetables, list[str]]:
        monitor, task = (
            self._monitor,
            replace(task, goals=[(goal, 0)], granting_helps=isinstance(goal, Short)),
        )
        found = best_timetables(task, Allowance(monitor.remaining), self.now.sources.seed, monitor.watch)
        (cost,), (least,) = found.losses, found.least
        if self.now.published:
            aim += ", moving nobody else"
        elif self.now.state.holds:
            aim += ", around the places that you set"
        if found.held is None:
            return found, [
                f"No added places can {aim}. This is proven."
                if found.impossible
                else f"No way was found in time to {aim}."
            ]
        if not cost:
            return found, [f"No added place is needed to {aim}."]
        proof = (
            "This is the proven minimum."
            if cost == least
            else f"That is not proven the fewest: it takes at least {least:,}."
        )
        each = ["An added place is there in each period in which it is offered."] * task.groups.has_periods
        return found, [f"{counted(cost, 'more place')} would {aim}. {proof}", *each]

    def everyone(self) -> Proposal:
        work, task = self._task([])
        groups = task.groups
        need = attainable(groups, _around_what_is_held(task))
        short = np.flatnonzero(need < groups.full)
        aim = (
            "give everyone as many places as their choices allow"
            if len(short)
            else "give everyone a full timetable"
        )
        found, sentences = self._solve(task, Short("short", None, need), aim)
        if len(short):
            names = listing(sorted(map(groups.roster.label, short.tolist())))
            around = ", around the places that they hold" * bool(
                np.isin(groups.person[task.fixed], short).any()
            )
            sentences.append(
                f"No added place can fill the timetable of {names} from their own choices{around}."
            )
        if found.held is None or (not found.losses[0] and len(found.held) <= len(work.state.assignment)):
            return Proposal("There is nothing to apply", None, findings=sentences)
        title, draft = self._with_seats(work, task, found)
        given = draft.with_state(assignment=groups.named(found.held))
        if not work.published:  # the search asked nothing of the choices
            method = work.method if work.method not in (None, LOTTERY) else SUMS[0]
            anew = carried_out(draft, str(method), _EFFORT, self._monitor).work
            if anew and len(anew.state.assignment) >= len(found.held):
                return Proposal(title, anew, "replacement", findings=sentences, asks_first=True)
        return Proposal(title, given.adopting(), findings=sentences, asks_first=True)

    def seats_for(self, person: Name, place: Name) -> Proposal:
        team = next((each for each in self.now.market.together if person in each), [person])
        work, task = self._task(team)
        groups, called = task.groups, work.roster.called
        asked = groups.pair == groups.arrays.lists.entry(*groups.roster.ends((person, place), "the wish"))
        aim = f"give {called('right', place)} to {called('left', person)}"
        found, sentences = self._solve(task, BookingCosts("include", None, -1 * asked, 1), aim)
        if found.held is None or (person, place) in {x[:2] for x in work.state.assignment}:
            return Proposal("There is nothing to apply", None, findings=sentences)
        (title, draft), assignment = self._with_seats(work, task, found), groups.named(found.held)
        draft = self._pinning(draft, [x for x in assignment if x[:2] == (person, place)])
        proposal = Proposal(
            f"{title} to {aim}", draft, findings=sentences, asks_first=True, notes=["The place is pinned."]
        )
        with suppress(InputError):  # it moves the fewest, which the search did not try to
            return settled(self.now, proposal, self._monitor)
        return proposal._replace(work=draft.with_state(assignment=assignment).adopting())

    @staticmethod
    def _pinning(work: Work, places: Assignment) -> Work:
        return work.with_state(holds=(*work.state.holds, *(Hold(*each, False) for each in places)))

    @staticmethod
    def _with_seats(work: Work, task: Task, found: FoundTimetables) -> tuple[str, Work]:
        assert task.added is not None
        assert found.held is not None
        roster, seats = task.groups.roster, task.groups.arrays.seats.tolist()
        gains = enumerate(task.added.seats(task.groups, found.held).tolist())
        added = {(roster.party(x), roster.holders[x]): (seats[x] + n, n) for x, n in gains if n}
        where = listing(sorted(f"{roster.called(*holder)} +{n:,}" for holder, (_, n) in added.items()), 50)
        title = f"Added {counted(found.losses[0], 'place')} ({where})" if added else "Made room"
        return title, work.limited(OwnLimits({holder: most for holder, (most, _) in added.items()}))
