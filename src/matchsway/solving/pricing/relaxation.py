"""The diagrams of one question, drawn as deep as the prices turn out to need."""

from __future__ import annotations

import math

import numpy as np

from matchsway.questions.question import Question
from matchsway.solving.pricing.diagram import Diagram, draw, size_of
from matchsway.solving.pricing.exact import NO_WAY, Prices, no_prices, trimmed, worth
from matchsway.solving.pricing.smoothed import Chances
from matchsway.solving.pricing.tariff import Barred, Fact, barred_by_goal, tariff_of
from matchsway.support import machine
from matchsway.support.integers import NONE

_FIRST_DEPTH = 4
_UNCOUNTED = 0.2  # entries; an agent that puts more behind at its depth, on average, gets twice the depth
_BYTES_PER_NODE = 200  # in all copies of a diagram, with as much again left for the prices of a tree
_MOST_NODES = 2**27


class Relaxation:
    """Costs are in grains. Nothing is drawn until it is needed, so a caller can first ask if it `fits`.

    It grows only as far as the memory allows, and up to the nodes that the caller says are `affordable`.
    """

    def __init__(self, question: Question, refused: int = NONE) -> None:
        self.question, self.lists, self.tariff = question, question.lists, tariff_of(question, refused)
        self.depth = np.full(self.lists.n_agents, _FIRST_DEPTH, np.int64)
        self.memory, self.affordable = machine.free_memory(), math.inf
        self._barred = barred_by_goal(question, refused)
        self._whole: Diagram | None = None

    @property
    def size(self) -> int:
        """In nodes, at most."""
        return size_of(self.lists, self.tariff, self.depth)

    def fits(self, size: int) -> bool:
        return size <= min(self.memory // _BYTES_PER_NODE, self.affordable, _MOST_NODES)

    def barred(self, facts: dict[Fact, bool]) -> Barred:
        return self._barred.given(self.lists, facts)

    def narrowed(self, barred: Barred, prices: Prices, ceiling: int | None) -> Diagram | None:
        """The choices that are not barred, and that the prices leave open to a plan of up to the `ceiling`.

        None if there is no such plan.
        """
        lists, tariff = self.lists, self.tariff
        if self._whole is None:
            drawn = draw(lists, tariff, self.depth)
            self._whole = trimmed(lists, tariff, drawn, self._barred, no_prices(lists), NO_WAY)
        least = worth(lists, tariff, self._whole, barred, prices)
        slack = NO_WAY if ceiling is None else ceiling * prices.unit - least
        if least == NO_WAY or slack < 0:
            return None
        return trimmed(lists, tariff, self._whole, barred, prices, slack)

    def deepen(self, chances: Chances) -> bool:
        """For the agents that gain by the count stopping short. Whether there were any."""
        shallow = (chances.uncounted > _UNCOUNTED) & (self.depth <= self.lists.lengths)
        depth = np.where(shallow, 2 * self.depth, self.depth)
        if not shallow.any() or not self.fits(size_of(self.lists, self.tariff, depth)):
            return False
        self.depth, self._whole = depth, None
        return True
