"""What makes one allocation better than another: a few losses, of which an earlier one always counts more.

Every level but the sum of choice numbers counts those who have no place, or one below some choice number.
Counting them so, and not choice by choice, means that nobody's loss ever falls by going down their list.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, cast, get_args

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.questions.goals.goal import Goal, stable_witness
from matchsway.questions.goals.objective import Objective
from matchsway.questions.plan import Edited
from matchsway.questions.setting import Aim, Setting, Tally
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.wording import nth, quoted

Best = Literal["ranks", "first", "fairest", "even"]
# The objectives whose every level is a sum over people.
SUMS: tuple[Best, ...] = ("ranks", "first", "fairest")


def checked_objective(objective: object) -> Best:
    if objective not in get_args(Best):
        raise InputError(
            f"the objective must be 'ranks', 'first' or 'fairest' (or 'even'), not {quoted(objective)}"
        )
    return cast(Best, objective)


class Level(NamedTuple):
    kind: Literal["placed"] | Best
    choice: int | None = None  # that it is about, for the kinds "first" and "fairest"

    @property
    def measure(self) -> str:
        names = {"placed": "number placed", "ranks": "sum of choice numbers", "even": "worst choice number"}
        return names.get(self.kind) or f"number of {nth(self.choice or 0)} choices"


class Ladder:
    """Losses of which an earlier one always counts more."""

    def __len__(self) -> int:
        raise NotImplementedError

    def tally(self, i: int, tolerance: int = 0) -> Tally:
        raise NotImplementedError

    def measure(self, i: int) -> str:
        """What `value` counts."""
        raise NotImplementedError

    def losses(self, choice: Ints) -> list[int]:
        """Of a matching. The better of two has the lesser list."""
        return [self.tally(i).loss(choice) for i in range(len(self))]

    def held(self, losses: Sequence[int]) -> tuple[Tally, ...]:
        """What keeps the first levels to these losses."""
        return tuple(self.tally(i, loss) for i, loss in enumerate(losses))

    def floor(self, i: int, losses: Sequence[int]) -> int:
        """The least that a level could lose beside the `losses` of those before it, whatever the lists."""
        return 0

    def value(self, i: int, loss: int, losses: Sequence[int]) -> int:
        """A loss as users see it, beside the `losses` of the levels before."""
        return loss


class Levels(Ladder):
    """Of one objective on one market."""

    def __init__(self, arrays: Arrays, objective: str) -> None:
        assert checked_objective(objective) in SUMS
        self.n_left, self.objective = arrays.lists.n_left, objective
        self.numbers = arrays.pair_choice_numbers()
        self.no_place = int(self.numbers.max(initial=0)) + 1  # counts as the choice number after the last
        choices = np.flatnonzero(np.bincount(self.numbers)).tolist()
        later = {  # the count of one choice follows from the others
            "ranks": [Level("ranks")],
            "first": [Level("first", choice) for choice in choices[:-1]],
            "fairest": [Level("fairest", choice) for choice in choices[:0:-1]],
        }
        self._levels = [Level("placed"), *later[objective]]

    def __len__(self) -> int:
        return len(self._levels)

    def __getitem__(self, i: int) -> Level:
        return self._levels[i]

    def measure(self, i: int) -> str:
        return self[i].measure

    def held(self, losses: Sequence[int]) -> tuple[Tally, ...]:
        # By "fairest", a level with no more loss than the next one holds whenever that does.
        middle = range(1, len(losses) - 1) if self.objective == "fairest" else ()
        implied = {i for i in middle if losses[i] == losses[i + 1]}
        return tuple(self.tally(i, loss) for i, loss in enumerate(losses) if i not in implied)

    def table(self, i: int) -> Ints:
        """What a left agent loses at this level, by its choice number. Nobody has the number 0."""
        (kind, choice), numbers = self[i], np.arange(self.no_place + 1)
        if kind == "ranks":
            return numbers
        worst_free = self.no_place - 1 if choice is None else choice - (kind == "fairest")
        return (numbers > worst_free).astype(np.int64)

    def tally(self, i: int, tolerance: int = 0) -> Tally:
        table = self.table(i).astype(np.int32)
        return Tally(table[self.numbers], np.full(self.n_left, table[-1]), tolerance)

    def losses(self, choice: Ints) -> list[int]:
        profile = np.bincount(self.numbers[choice[choice != NONE]], minlength=self.no_place + 1)
        profile[-1] = np.count_nonzero(choice == NONE)
        return [int(self.table(i) @ profile) for i in range(len(self))]

    def floor(self, i: int, losses: Sequence[int]) -> int:
        if not i:
            return 0
        if self[i].kind == "ranks":
            return self.n_left + losses[0] * (self.no_place - 1)
        return losses[i - 1] if self[i].kind == "fairest" else losses[0]

    def value(self, i: int, loss: int, losses: Sequence[int]) -> int:
        kind = self[i].kind
        if kind == "ranks":
            return loss - losses[0] * self.no_place
        if kind == "fairest":
            return loss - losses[i - 1]
        return (losses[i - 1] if i > 1 else self.n_left) - loss


@dataclass(frozen=True, eq=False)
class AtLevel(Goal):
    """Lose the least at one level, by free ties, and no more than the `earlier` losses at those before it."""

    kind = Objective.kind

    levels: Ladder
    earlier: Sequence[int]

    def setting(self, arrays: Arrays, absent: Flags, overfill: bool) -> Setting:
        levels, losses, nothing = self.levels, self.earlier, np.empty(0, dtype=np.int32)
        aim = Aim.BEST_RANKS if losses else Aim.MOST_PLACED
        return Setting(
            *arrays, absent, aim, nothing, nothing, levels.tally(len(losses)), 0, levels.held(losses)
        )

    @property
    def measure(self) -> str:
        return self.levels.measure(len(self.earlier))

    def value(self, setting: Setting, score: int) -> int:
        return max(self.levels.value(len(self.earlier), score, self.earlier), 0)

    def matching_if_met(self, setting: Setting, edited: Edited, witness: Ints | None) -> Ints | None:
        # Without rules, no stable matching loses less at any level than the left-optimal one.
        choice = stable_witness(edited, witness) if edited.ruled else optimal_choice(edited.lists)
        if choice is None or any(tally.loss(edited.back(choice)) > tally.tolerance for tally in setting.held):
            return None
        return choice
