"""Minimises several losses in turn, each as a question of its own that holds the ones before it."""

from __future__ import annotations

from typing import NamedTuple

from matchsway.market.arrays import Arrays
from matchsway.questions.actions import Tiebreak
from matchsway.questions.goals.levels import AtLevel, Ladder
from matchsway.questions.plan import Plan
from matchsway.questions.question import Question, pose
from matchsway.questions.verify import verify_allocation
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.schedule import Stage
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.engine.stages import Stages
from matchsway.support.errors import Contradiction
from matchsway.support.integers import Ints

_SETTING_UP = 0.02  # the work before a level's search starts


class LevelsFound(NamedTuple):
    choice: Ints | None
    losses: list[int]  # per level
    bounds: list[int]  # each holds among the allocations that equal this one at the levels before it
    seed_chose: bool  # among equals, and the order of the agents did not
    notes: tuple[str, ...]

    @property
    def impossible(self) -> bool:
        return self.bounds[0] >= IMPOSSIBLE


class LevelSearch:
    def __init__(self, arrays: Arrays, levels: Ladder, allowance: Allowance, seed: int) -> None:
        self.arrays, self.levels, self.seed, self.allowance = arrays, levels, seed, allowance
        self.choice: Ints | None = None
        self.losses, self.notes = [IMPOSSIBLE] * len(levels), list[str]()
        self.proved: dict[int, int] = {}  # a bound for each level, which holds beside today's earlier losses

    def consider(self, choice: Ints) -> None:
        """It has no objection."""
        if (losses := self.levels.losses(choice)) < self.losses:
            self.choice, self.losses = choice, losses

    def bound(self, i: int) -> int:
        return max(0 if self.choice is None else self.levels.floor(i, self.losses), self.proved.get(i, 0))

    def question(self, i: int) -> Question:
        return pose(self.arrays, AtLevel(self.levels, self.losses[:i]), Tiebreak(price=0))

    def stages(self, question: Question) -> list[Stage]:
        raise NotImplementedError

    def start(self, search: Search, choice: Ints) -> None:
        """Hand the best so far to a level's search."""
        search.offer(Plan({}, choice))

    def search_level(self, i: int, share: float, watch: Watch | None) -> None:
        """For this `share` of what is left."""
        if self.losses[i] <= self.bound(i) or (i and self.choice is None):
            return
        if not self.allowance.affords(_SETTING_UP):
            return
        part = self.allowance.part(1 if i == len(self.levels) - 1 or self.choice is None else share)
        search = Search(self.question(i), None, part.seconds, self.seed)
        search.method = "first answer"
        if self.choice is not None:
            self.start(search, self.choice)
        if all(self.losses[j] == self.bound(j) for j in range(i)):  # or it might better them, and the bound
            search.prove(self.bound(i))
        Stages(search, self.stages(search.question), part).run(watch)
        with search.lock:  # a method that was cut off may still be running
            best, self.proved[i] = search.best, max(search.bound, self.proved.get(i, 0))
        self.notes += search.notes
        if best is not None:
            self.consider(best.choice)

    def concluded(self, seed_chose: bool = False) -> LevelsFound:
        bounds = [self.bound(i) for i in range(len(self.levels))]
        if self.choice is not None:
            verify_allocation(self.arrays, self.choice)
            if self.losses != self.levels.losses(self.choice) or any(map(int.__gt__, bounds, self.losses)):
                raise Contradiction(f"the bounds {bounds} are above the verified losses {self.losses}")
        notes = () if bounds == self.losses else tuple(dict.fromkeys(self.notes))
        return LevelsFound(self.choice, self.losses, bounds, seed_chose, notes)
