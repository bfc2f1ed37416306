"""Several goals, to be met by one and the same stable matching."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.names import Roster
from matchsway.questions.goals.exclude import Exclude
from matchsway.questions.goals.goal import Goal
from matchsway.questions.goals.include import Include
from matchsway.questions.goals.placed import Placed
from matchsway.questions.plan import Edited
from matchsway.questions.setting import Aim, Latitude, Setting
from matchsway.support.errors import InputError
from matchsway.support.integers import Flags, Ints
from matchsway.support.wording import quoted

Goals = Goal | Sequence[Goal]
_COMBINABLE: dict[str, type[Goal]] = {goal.kind: goal for goal in (Include, Exclude, Placed)}


@dataclass(frozen=True)
class Several(Goal):
    """At most one Include and one Exclude, and any number of Placed. See `as_one_goal`."""

    kind = "several"

    goals: tuple[Goal, ...]

    def setting(self, arrays: Arrays, absent: Flags, overfill: bool) -> Setting:
        each = tuple(goal.setting(arrays, absent, overfill) for goal in self.goals)
        pairs, named = np.concatenate([x.pairs for x in each]), np.concatenate([x.named for x in each])
        held = tuple(x.tally for x in each if x.tally is not None)
        return Setting(*arrays, absent, Aim.SEVERAL, pairs, named, held=held, of_each_goal=each)

    def one_by_one(self, setting: Setting) -> Iterator[tuple[Goal, Setting]]:
        return zip(self.goals, setting.of_each_goal, strict=True)

    def obstacle(self, setting: Setting, latitude: Callable[[], Latitude]) -> str | None:
        label = setting.roster.label
        if len(both := np.intersect1d(setting.included, setting.excluded)):
            a, b = int(setting.lists.owner(both)[0]), int(setting.lists.partner[both[0]])
            return f"the pair of {label(a)} and {label(b)} is both included and excluded"
        obstacles = (goal.obstacle(own, latitude) for goal, own in self.one_by_one(setting))
        return next(filter(None, obstacles), None)

    def matching_if_met(self, setting: Setting, edited: Edited, witness: Ints | None) -> Ints | None:
        shown = None
        for goal, own in self.one_by_one(setting):  # each judges the one witness, and shows it
            if (shown := goal.matching_if_met(own, edited, witness)) is None:
                break
        return shown

    def sentence(self, setting: Setting) -> str:
        return f"{self.wish(setting)}, in one stable matching"

    def wish(self, setting: Setting) -> str:
        return at_once([goal.wish(own) for goal, own in self.one_by_one(setting)])

    def to_dict(self, roster: Roster) -> dict[str, Any]:
        return {"kind": self.kind, "goals": [goal.to_dict(roster) for goal in self.goals]}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        return cls(_merged([_COMBINABLE[goal["kind"]].from_dict(goal) for goal in data["goals"]]))


def at_once(wishes: Sequence[str]) -> str:
    """A wish may have an "and" of its own, so a comma parts them too.

    >>> at_once(["match Ana with Dams", "place Bo and Cy"])
    'match Ana with Dams, and place Bo and Cy'
    """
    *first, last = wishes
    return ", ".join([*first, f"and {last}"]) if first else last


def as_one_goal(given: object) -> Goal:
    """What a caller gave as the goal. A list of only Includes, or only Excludes, is one of those, and
    so keeps their methods and their certificates."""
    goals: list[Any] = list(given) if isinstance(given, list | tuple) else [given]
    for goal in goals or [given]:
        if not isinstance(goal, Goal):
            raise InputError(
                f"expected a goal such as Include(pairs) or Stable(matching), not {quoted(goal)}"
            )
    merged = _merged(goals) if len(goals) > 1 else goals
    one: Goal = merged[0] if len(merged) == 1 else Several(tuple(merged))
    return one


def _merged(goals: Sequence[Goal]) -> tuple[Goal, ...]:
    for goal in goals:
        if goal.kind not in _COMBINABLE:
            raise InputError(f"include, exclude and placed can be asked together, but not {goal.kind}")
        if isinstance(goal, Include | Exclude) and goal.every:
            raise InputError(
                "goals that are asked together are met by one stable matching, so none of them can be "
                "about every stable matching"
            )
    about_pairs = [
        kind(pairs)
        for kind in (Include, Exclude)
        if (pairs := [pair for goal in goals if isinstance(goal, kind) for pair in goal.pairs])
    ]
    return (*about_pairs, *(goal for goal in goals if isinstance(goal, Placed)))
