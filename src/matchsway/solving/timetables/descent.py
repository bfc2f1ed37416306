"""Gives the levels to a solver one after another, each with those before it held where they are."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile

import numpy as np

from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Progress, Stopped
from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.solving.timetables.record import BestSoFar, Bound, floors, least_after
from matchsway.solving.timetables.task import Task
from matchsway.stability.timetables.granting import work_to_check

_LEVEL_SHARE = 0.6  # of what is left, at most, while later levels wait
_RELAXED_SHARE = 0.3  # of a level's, where objections may raise the loss above the relaxation's
_WORK_TO_BUILD, _WORK_PER_BOOKING, _WORK_PER_WEIGHT = 2e-3, 3e-5, 1e-5


class LevelRun(Progress):
    """One solver at one level. What it proves holds for the assignments that its task allows."""

    def __init__(self, descent: Descent, earlier: Sequence[int], allowance: Allowance) -> None:
        super().__init__(allowance.seconds, descent.seed)
        self._descent, self._allowance, self.earlier = descent, allowance, [*earlier]
        self.in_lane, self.work_left = True, allowance.work
        self.bound = least_after(earlier, descent.bounds)

    @property
    def remaining(self) -> float:
        return min(super().remaining, self._allowance.seconds)

    @property
    def ceiling(self) -> int:
        losses, i = self._descent.record.losses, len(self.earlier)
        return losses[i] - 1 if all(map(int.__le__, losses[:i], self.earlier)) else IMPOSSIBLE - 1

    @property
    def standing(self) -> str:
        found = "none yet" if self.ceiling + 1 >= IMPOSSIBLE else f"{self.ceiling + 1:,}"
        return f"best {self._descent.task.levels[len(self.earlier)].measure} {found}, bound {self.bound:,}"

    @property
    def work_to_verify(self) -> float:
        return work_to_check(self._descent.task.groups)

    def prove(self, bound: int) -> None:
        self.bound = max(self.bound, bound)


class Lookout:
    """Knows which solver is at work, for whoever shows the progress or wants it stopped."""

    run: LevelRun | None = None


class Descent:
    def __init__(self, task: Task, record: BestSoFar, seed: int, lookout: Lookout) -> None:
        """A `task` other than the record's own is a part of that, and its bounds are kept here."""
        self.task, self.record, self.seed, self._lookout = task, record, seed, lookout
        self.bounds = record.bounds if task is record.task else [*record.bounds, *floors(task)]

    def run(self, allowance: Allowance, with_objections: bool = False) -> None:
        record, levels = self.record, self.task.levels
        hopes = self._hopes()
        if hopes and hopes < record.losses[: len(hopes)]:
            hopes += [IMPOSSIBLE] * (levels[len(hopes)].kind == "even")  # see `_bisect`
            self._solve(hopes, allowance.part(_RELAXED_SHARE if with_objections else _LEVEL_SHARE), False)
        for i in range(len(levels)):
            if i and record.held is None:
                return
            part = allowance.part(1 if i == len(levels) - 1 or record.held is None else _LEVEL_SHARE)
            if levels[i].kind == "even":
                self._bisect(i, part, with_objections)
            else:
                self._by_both(record.losses[:i], part, with_objections)

    def _by_both(self, earlier: Sequence[int], allowance: Allowance, with_objections: bool) -> None:
        self._solve(earlier, allowance.part(_RELAXED_SHARE if with_objections else 1), False)
        if with_objections:
            self._solve(earlier, allowance, True)

    def _bisect(self, i: int, allowance: Allowance, with_objections: bool) -> None:
        """A largest sum gives a solver no lead. As a limit, with the next level to minimise, it is easy."""
        record, low = self.record, 0
        while (low := max(low, least_after(record.losses[:i], self.bounds))) < record.losses[i]:
            earlier, most = record.losses[:i], (low + record.losses[i] - 1) // 2
            self._by_both([*earlier, most], allowance.part(_LEVEL_SHARE), with_objections)
            if least_after([*earlier, most], self.bounds) >= IMPOSSIBLE:
                self.bounds.append(Bound(earlier, most + 1))
            if record.losses[: i + 1] > [*earlier, most]:
                low = most + 1

    def _hopes(self) -> list[int]:
        """The bounds on placing people can mostly be met all at once, which saves a search for each."""
        hopes: list[int] = []
        for _ in takewhile(lambda level: level.kind == "placed", self.task.levels[:-1]):
            hopes.append(least_after(hopes, self.bounds))
        return hopes if IMPOSSIBLE not in hopes else []

    def _solve(self, earlier: Sequence[int], allowance: Allowance, with_objections: bool) -> None:
        self._lookout.run = run = LevelRun(self, earlier, allowance)
        if run.settled or not allowance.affords(self._work_to_build):
            return
        run.work_left = allowance.work
        with suppress(Stopped):
            self._minimise(run, with_objections)
        allowance.spend(run.worked)
        self.bounds.append(Bound(run.earlier, run.bound))
        if not run.settled and not run.remaining:
            allowance.cut_short()

    @property
    def _work_to_build(self) -> float:
        return _WORK_TO_BUILD + _WORK_PER_BOOKING * int(np.count_nonzero(self.task.bookable))

    def _minimise(self, run: LevelRun, with_objections: bool) -> None:
        # These load the solvers, which a flow does not need.
        from matchsway.solving.cpsat.formula import Formula, Value
        from matchsway.solving.cpsat.solver import minimise
        from matchsway.solving.rules.highs import LinearFormula
        from matchsway.solving.timetables.model import Booked
        from matchsway.solving.timetables.unopposed import UnopposedTimetables

        task, record, ceiling = self.task, self.record, run.ceiling
        formula = (Formula if with_objections else LinearFormula)(run.check)
        model = Booked(formula, task)
        for level, most in zip(task.levels, run.earlier, strict=False):
            formula.linear(model.loss(level), high=most)
        cost = model.loss(task.levels[len(run.earlier)])

        def offer(value: Value) -> None:
            run.spend(run.work_to_verify)
            record.consider(model.solution(value))

        if isinstance(formula, LinearFormula):
            return formula.minimise_for(run, cost, ceiling, (), run.remaining, offer, _WORK_PER_WEIGHT)
        UnopposedTimetables(model).require()
        # A few seats are bounded best by cores, and all else by the linear relaxation.
        linear = task.levels[len(run.earlier)].kind != "seats"
        if record.held is not None and linear:
            formula.hint(zip(model.held, task.groups.flags(record.held).tolist(), strict=True))
            ceiling = min(ceiling + 1, IMPOSSIBLE - 1)  # the best so far is let in, to search around it
        minimise(run, formula, cost, ceiling, offer, lambda x: run.prove(min(x, run.ceiling + 1)), 1, linear)
        return None
