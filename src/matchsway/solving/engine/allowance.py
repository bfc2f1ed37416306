"""What `allocate` or `revise` may spend: time on the clock, or an *effort*.

*Work* is counted in the seconds that it takes on an ordinary computer, but it is reckoned from sizes and
steps, and never measured. So whatever is decided by work is decided the same way on every run. An effort is
an amount of work. The clock decides nothing but when to give up, and it is noted when it has.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from copy import copy
from typing import Self

from matchsway.support import checks

Affords = Callable[[float], bool]  # spends so much work, or says that there is no time for it


class Allowance:
    def __init__(self, seconds: float = math.inf, work: float = math.inf) -> None:
        self._deadline, self._work = time.monotonic() + seconds, work
        self.effort = None if work == math.inf else float(work)
        self._wholes: list[Allowance] = [self]  # that it is a part of, the first being the largest
        self._cut_short = self._ended = False

    @classmethod
    def of(cls, time_limit: object, effort: object) -> Self:
        """As a caller gave them. An effort takes the place of the time limit."""
        seconds = checks.seconds(time_limit)
        return cls(seconds) if effort is None else cls(work=checks.seconds(effort, "the effort"))

    def part(self, share: float = 1, work: float = math.inf, least: float = 0) -> Self:
        """This `share` of what is left, or the `least`, but no more than this `work`.

        What the part spends, the whole spends.
        """
        part = copy(self)
        part._deadline = time.monotonic() + max(share * self.seconds, least)
        part._work = min(max(share * self.work, least), work)
        part._wholes = [*self._wholes, part]
        return part

    @property
    def seconds(self) -> float:
        """That are left on the clock."""
        return 0.0 if self._wholes[0]._ended else max(self._deadline - time.monotonic(), 0.0)

    @property
    def work(self) -> float:
        """That is left."""
        return max(self._work, 0.0)

    @property
    def left(self) -> float:
        """For work that can only give a bound, and so may go by the clock unnoted."""
        return min(self.seconds, self.work)

    def spend(self, work: float) -> None:
        for allowance in self._wholes:
            allowance._work -= work

    def affords(self, work: float, grace: float = 0) -> bool:
        """Spends this work, if there is still time for it. So much `grace` is there even at the end."""
        if work > max(self.work, grace):
            return False
        if work > max(self.seconds, grace):
            self.cut_short()
            return False
        self.spend(work)
        return True

    def overdrawn(self, grace: float) -> bool:
        """By more than this."""
        if self._work < -grace:
            return True
        if late := time.monotonic() > self._deadline + grace:
            self.cut_short()
        return late

    def cut_short(self) -> None:
        """Notes that something was left undone which another run might do."""
        self._wholes[0]._cut_short = True

    def end(self) -> None:
        """On the user's request."""
        self._wholes[0]._cut_short = self._wholes[0]._ended = True

    @property
    def repeatable(self) -> bool:
        return not self._wholes[0]._cut_short
