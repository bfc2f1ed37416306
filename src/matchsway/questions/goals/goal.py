"""What every goal provides."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, ClassVar, Self

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.names import Roster
from matchsway.questions.plan import Edited, WrongPlan
from matchsway.questions.setting import Latitude, Setting
from matchsway.support.integers import Flags, Ints


class Goal:
    kind: ClassVar[str]

    @property
    def measure(self) -> str:
        """What `value` counts."""
        return "cost"

    def value(self, setting: Setting, score: int) -> int:
        """What a search minimises, as users see it."""
        return score

    def setting(self, arrays: Arrays, absent: Flags, overfill: bool) -> Setting:
        """`overfill`: capacities can change, so a target need not fit today's."""
        raise NotImplementedError

    def one_by_one(self, setting: Setting) -> Iterator[tuple[Goal, Setting]]:
        """The single goals that it is made of, each with its own setting."""
        yield self, setting

    def obstacle(self, setting: Setting, latitude: Callable[[], Latitude]) -> str | None:
        """Why no plan can help, if that is plain before any search."""
        return None

    def matching_if_met(self, setting: Setting, edited: Edited, witness: Ints | None) -> Ints | None:
        """The matching to show, in the edited market's numbers. None if the goal does not hold."""
        raise NotImplementedError

    def sentence(self, setting: Setting) -> str:
        """Completes "It takes 2 swaps to ..."."""
        raise NotImplementedError

    def wish(self, setting: Setting) -> str:
        """The sentence without the stable matchings in which the goal is to be met."""
        return self.sentence(setting)

    def achieved(self, setting: Setting, choice: Ints) -> str | None:
        """Completes "Give Dams 2 more places: then ...", where the matching says more than the goal."""
        return None

    def to_dict(self, roster: Roster) -> dict[str, Any]:
        raise NotImplementedError

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """With every name as text."""
        raise NotImplementedError


def overfilled(setting: Setting, load: Ints, seats: Ints) -> str | None:
    """`seats` are the most that each agent could be given."""
    for x in np.flatnonzero(load > seats).tolist():
        if not seats[x]:
            return f"{setting.roster.label(x)} has no places"
        room = "has room for" if seats[x] == setting.lists.seats[x] else "could be given room for only"
        return f"{setting.roster.label(x)} {room} {seats[x]:,}, but the goal gives it {load[x]:,}"
    return None


def stable_witness(edited: Edited, witness: Ints | None) -> Ints | None:
    """The witness in the edited market's numbers, if it is a stable matching there."""
    if witness is None:
        raise WrongPlan("the edits come without a stable matching")
    choice = edited.forward(witness)
    return choice if edited.is_stable(choice) else None
