"""One level of an objective, as users receive it."""

from __future__ import annotations

from typing import Literal, NamedTuple

from matchsway.questions.goals.levels import Best


class Standing(NamedTuple):
    """Its bound holds among the allocations that equal this one at the levels before it."""

    kind: Literal["placed"] | Best
    choice: int | None  # whose number the level counts. Of those placed in timetables: with so many places
    value: int
    bound: int

    @property
    def proven(self) -> bool:
        return self.value == self.bound
