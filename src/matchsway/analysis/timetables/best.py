"""The best timetables, as `allocate` returns them."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

from matchsway.analysis.reasons.cost_to_others import AIMS
from matchsway.analysis.standing import Standing
from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.analysis.timetables.outcome import Timetabled, common_fields
from matchsway.market.market import Market, arrays_of
from matchsway.questions.goals.levels import Best
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch
from matchsway.solving.timetables.levels import by_objective, placing
from matchsway.solving.timetables.search import FoundTimetables, best_timetables
from matchsway.solving.timetables.task import Task
from matchsway.support.wording import counted, nth

_SPENT = 0.97  # of the time limit; the rest is for verifying and reporting
_GIVES_MORE = "gives more people one place, then more people two, and so on"
_TOLD = 3  # levels that are not proven; `levels` has them all


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TimetableAllocation(Timetabled):
    title = "Allocation"

    objective: Best
    levels: tuple[Standing, ...]
    bound: int | None  # the most who could have a place; None if there is no allocation

    @property
    def proven(self) -> bool:
        return all(level.proven for level in self.levels)

    @property
    def proofs(self) -> list[str]:
        if self.proven:
            return [
                f"No allocation that keeps the rules without objections {_GIVES_MORE}, and none that gives "
                f"as many does better at {AIMS[self.objective]}. This is proven."
            ]
        first = next(i for i, level in enumerate(self.levels) if not level.proven)
        placing_is_proven = self.levels[first].kind != "placed"
        found = [f"No allocation that keeps the rules without objections {_GIVES_MORE}. This is proven."]
        left_open = [(i, level) for i, level in enumerate(self.levels) if not level.proven][:_TOLD]
        return found * placing_is_proven + [_left_open(level, i > 0) for i, level in left_open]

    @property
    def method(self) -> list[str]:
        draw = arrays_of(self.market).roster.nouns.seed(self.seed)
        return [
            *self.proofs,
            f"Where allocations are equally good, the {draw} chooses, not the order of the rows.",
        ]

    @property
    def warning(self) -> str:
        people = arrays_of(self.market).roster.nouns.left.many
        return (
            f"Announce this method before you collect the lists. {people[:1].upper()}{people[1:]} can "
            "sometimes gain under it by listing fewer or other choices than they really want."
        )

    @property
    def how_to_repeat(self) -> Sequence[str]:
        return self.run.recipe(f"allocate with the objective {self.objective}")

    def to_dict(self) -> dict[str, Any]:
        levels = [{**level._asdict(), "proven": level.proven} for level in self.levels]
        return super().to_dict() | {
            "objective": self.objective,
            "bound": self.bound,
            "levels": levels,
            "warning": self.warning,
        }


def _left_open(level: Standing, after_others: bool) -> str:
    measure = {
        "placed": f"number with at least {counted(level.choice or 0, 'place')}",
        "ranks": "sum of choice numbers",
        "even": "largest sum of one person's choice numbers",
    }.get(level.kind) or f"number of {nth(level.choice or 0)} choices"
    limit = "at most" if level.kind in ("placed", "first") else "at least"
    given = "with all that counts more as it is, " * after_others
    return f"The {measure}, {level.value:,}, is not proven best: {given}it is {limit} {level.bound:,}."


def best_for(
    market: Market,
    objective: Best,
    holds: TimetableHolds,
    allowance: Allowance,
    seed: int,
    watch: Watch | None,
) -> TimetableAllocation:
    started, groups = time.monotonic(), (task := holds.task(market, seed)).groups
    task = replace(task, levels=[*placing(groups), *by_objective(groups, objective)])
    found = best_timetables(task, allowance.part(_SPENT), seed, watch)
    return TimetableAllocation(
        **common_fields(market, task, found.held, found.impossible, allowance, seed, started),
        objective=objective,
        levels=tuple(_standings(task, found)),
        bound=None if found.impossible else groups.n_left - found.least[0],
    )


def _standings(task: Task, found: FoundTimetables) -> Iterator[Standing]:
    """A level of "first" or "fairest" loses all the places from some choice on. Users see one choice's."""
    if found.held is None:
        return
    groups, earlier, given = task.groups, None, int(task.groups.listed[found.held].sum())
    for level, loss, least in zip(task.levels, found.losses, found.least, strict=True):
        if level.kind == "placed":
            value, bound = groups.n_left - loss, groups.n_left - least
        elif level.kind == "first":
            whole = given if earlier is None else earlier
            value, bound, earlier = whole - loss, whole - least, loss
        elif level.kind == "fairest":
            value, bound, earlier = loss - (earlier or 0), max(least - (earlier or 0), 0), loss
        else:  # no choice number is less than 1
            value, bound = loss, max(least, given if level.kind == "ranks" else min(given, 1))
        yield Standing(cast(Best, level.kind), level.number, value, bound)
