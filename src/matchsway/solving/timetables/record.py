"""The best assignment so far, and what is proven of each level."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.solving.timetables.task import Task
from matchsway.support.integers import Ints


class Bound(NamedTuple):
    """Whatever loses at most so much at the first levels loses at least so much at the next."""

    earlier: Sequence[int]
    least: int


def floors(task: Task) -> list[Bound]:
    return [Bound([IMPOSSIBLE] * i, x.floor(task.groups, task.bookable)) for i, x in enumerate(task.levels)]


def least_after(earlier: Sequence[int], bounds: Sequence[Bound]) -> int:
    """At the level that follows these losses."""
    fitting = (
        x for x in bounds if len(x.earlier) == len(earlier) and all(map(int.__le__, earlier, x.earlier))
    )
    return max((x.least for x in fitting), default=0)


class BestSoFar:
    def __init__(self, task: Task, answer_from: Callable[[Ints], Ints | None]) -> None:
        self.task, self._answer_from = task, answer_from
        self.held: Ints | None = None
        self.losses, self.bounds = [IMPOSSIBLE] * len(task.levels), floors(task)

    def consider(self, guess: Ints) -> bool:
        """Whether it is the best so far, as it is or once it has been made an answer."""
        if (held := self._answer_from(guess)) is None or (losses := self.task.losses(held)) >= self.losses:
            return False
        self.held, self.losses = held, losses
        return True

    def least(self, i: int) -> int:
        """Among the assignments that are as good as the best at the levels before."""
        return least_after(self.losses[:i], self.bounds)

    @property
    def impossible(self) -> bool:
        return self.least(0) >= IMPOSSIBLE

    @property
    def settled(self) -> bool:
        return self.impossible or all(loss <= self.least(i) for i, loss in enumerate(self.losses))
