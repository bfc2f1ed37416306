"""What the goals about given pairs share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import Lists
from matchsway.market.names import Roster
from matchsway.questions.goals.goal import Goal
from matchsway.questions.setting import Aim, Setting
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.wording import listing, quoted


@dataclass(frozen=True, init=False)
class PairGoal(Goal):
    aims: ClassVar[tuple[Aim, Aim]]  # in some stable matching, and in every one
    verb: ClassVar[str]

    pairs: tuple[tuple[Any, Any], ...]
    every: bool

    def __init__(self, pairs: Iterable[Any] | Mapping[Any, Any], every: bool = False) -> None:
        given = pairs.items() if isinstance(pairs, Mapping) else pairs
        rows = list(given) if isinstance(given, Iterable) else [given]
        for row in rows:
            if isinstance(row, str) or not hasattr(row, "__len__") or len(row) != 2:
                raise InputError(
                    f"{type(self).__name__} takes a list of (left, right) pairs; {quoted(row)} is not a pair"
                )
        if not rows:
            raise InputError(f"{type(self).__name__} needs at least one pair")
        object.__setattr__(self, "pairs", tuple(tuple(row) for row in rows))
        object.__setattr__(self, "every", bool(every))

    def ends(self, roster: Roster) -> list[tuple[int, int]]:
        return list(dict.fromkeys(roster.ends(pair, "the goal") for pair in self.pairs))

    def setting(self, arrays: Arrays, absent: Flags, overfill: bool) -> Setting:
        ends = self.ends(arrays.roster)
        pairs = np.array([arrays.lists.entry(a, b) for a, b in ends], dtype=np.int32)
        return Setting(*arrays, absent, self.aims[self.every], pairs[pairs != NONE], np.ravel(ends))

    def sentence(self, setting: Setting) -> str:
        return f"{self.wish(setting)} in {'every' if self.every else 'a'} stable matching"

    def wish(self, setting: Setting) -> str:
        label = setting.roster.label
        pairs = listing([f"{label(a)} with {label(b)}" for a, b in self.ends(setting.roster)], most=3)
        return f"{self.verb} {pairs}"

    def to_dict(self, roster: Roster) -> dict[str, Any]:
        return {"kind": self.kind, "pairs": list(map(roster.named_ends, self.pairs)), "every": self.every}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        return cls([(str(a), str(b)) for a, b in data["pairs"]], data["every"])


def has(lists: Lists, choice: Ints, pairs: Ints) -> Flags:
    """A pair that the edits have cut is NONE, and in no matching."""
    held: Flags = pairs != NONE
    held[held] = choice[lists.owner(pairs[held])] == pairs[held]
    return held
