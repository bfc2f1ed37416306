"""The lottery where people have timetables: a draft by tickets. See `stability.timetables.draft`.

A draft can fall short of a lower limit, and takes no notice of how places rank people. Objections are then
granted; if that does not do, as few places as possible are changed. The result says so.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.analysis.timetables.outcome import Timetabled, common_fields
from matchsway.analysis.timetables.results import TimetableResults
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Assignment
from matchsway.market.names import Name
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.timetables.revising import least_disturbing, revising
from matchsway.stability.breaches import Breach, some_broken
from matchsway.stability.timetables.breaches import breaches_of
from matchsway.stability.timetables.draft import drafted
from matchsway.stability.timetables.timetables import Timetables

_MENDING = 20  # the effort; it is fixed, so that a seed always places the same people


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TimetableLottery(Timetabled):
    title = "Lottery"

    drawn: Assignment  # what the draft alone gave
    unkept: Sequence[Breach]  # the rules that it could not keep

    @cached_property
    def moved(self) -> list[Name]:
        """Those who do not have just what the draft gave them."""
        changed = {a for a, _, _ in set(self.drawn) ^ set(self.drawn if self.found is None else self.found)}
        return [a for a in self.market.left if a in changed]

    @property
    def method(self) -> list[str]:
        return about_the_draft(self.market, self.seed) + self.about_mending

    @property
    def about_mending(self) -> list[str]:
        if not self.moved:
            return []
        fault = f"break {some_broken(self.unkept)}" if self.unkept else "leave objections"
        people = arrays_of(self.market).roster.nouns.left.counted(len(self.moved))
        return [f"The draft alone would {fault}. So the places of {people} were changed."]

    @property
    def warning(self) -> str:
        people = arrays_of(self.market).roster.nouns.everyday.left.many
        return f"In a draft, {people} can sometimes gain by putting a popular choice higher than they would."

    @property
    def how_to_repeat(self) -> Sequence[str]:
        return [f"It came from lottery and the seed {self.seed}."]

    def results(self) -> TimetableResults:
        return replace(super().results(), seed=self.seed)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"moved": self.moved, "warning": self.warning}


def about_the_draft(market: Market, seed: int) -> list[str]:
    nouns = arrays_of(market).roster.nouns
    found = [
        f"It is a draft by the tickets of {nouns.seed(seed)}: in each round everyone picks their "
        "best choice that is left, and each round reverses the order of the one before."
    ]
    if market.periods:
        found.append("A pick goes into a period in which it fits, and may shift one's own earlier picks.")
    if market.together:
        found.append(
            "A team picks once in each round, with the ticket of its member who is first in the alphabet."
        )
    if any(least > 1 for least in market.minimums.values()):
        found.append("Groups that come out too small are closed, and the same tickets are used again.")
    return found


def draft_for(market: Market, holds: TimetableHolds, seed: int) -> TimetableLottery:
    started, task, allowance = time.monotonic(), holds.task(market, seed), Allowance(work=_MENDING)
    groups = task.groups
    drawn = drafted(groups, np.arange(groups.n_left), task.bookable, task.fixed)
    held, impossible = task.answer_from(drawn, lambda _: True), False
    if held is None:
        mended = least_disturbing(*revising(task, groups.named(drawn), False), allowance, seed, None)
        held, impossible = mended.held, mended.impossible
    return TimetableLottery(
        **common_fields(market, task, held, impossible, allowance, seed, started),
        drawn=groups.named(drawn),
        unkept=breaches_of(Timetables(groups, drawn)),
    )
