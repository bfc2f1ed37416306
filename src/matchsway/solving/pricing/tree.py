"""Raises the bound of the weakest case: by better prices while they can do it, and then by splitting it.

A case is cooled only until another is weaker, so the lowest bound rises as early as it can. Its two parts
start from its prices, which prove at least as much for them.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from matchsway.solving.pricing.ascent import Ascent, RoundCounters
from matchsway.solving.pricing.branching import in_doubt
from matchsway.solving.pricing.exact import NO_WAY, Prices, no_prices, worth
from matchsway.solving.pricing.relaxation import Relaxation
from matchsway.solving.pricing.tariff import Fact

# Heats, for prices of 1 and single seats; see `PriceTree._heat`. Below the third, the estimate is believed.
_FIRST_HEAT, _SPLIT_HEAT, _CLEAR_HEAT, _LAST_HEAT = 0.2, 0.1, 0.03, 0.001
_COOLING = 0.7  # after a round
_CLIMBING = 0.1  # of the blur; a round that gains more is repeated at the same heat
_LEAST_GAIN = 1e-3  # grains
_WORTH_COOLING = 0.7  # grains; if no more than this is to be had, it is quicker to split
_WORTH_FINISHING = 0.02  # the same, if it would close the case


@dataclass(eq=False)
class Branch:
    """A case: the choices of which its `facts` are true. Costs are in grains."""

    facts: dict[Fact, bool]
    prices: Prices  # the best so far
    bound: int
    heat: float
    value: float = -math.inf  # that the prices prove, before it is rounded up
    estimate: float = 0
    split: tuple[Fact, Branch, Branch] | None = None  # the parts in which a fact is true, and false

    def __lt__(self, other: Branch) -> bool:
        return (self.bound, self.estimate) < (other.bound, other.estimate)


class PriceTree:
    def __init__(
        self,
        relaxation: Relaxation,
        ceiling: Callable[[], int],
        checkable: bool = False,
        impossible: bool = False,
    ) -> None:
        """The `ceiling` is the highest cost of interest. It may fall while the tree grows.

        A `checkable` tree keeps its splits and rules no choice out, so each bound rests on prices alone.
        One that is to show a goal `impossible`, whatever is paid, starts with far longer steps.
        """
        self.relaxation, self._checkable = relaxation, checkable
        self._ceiling: Callable[[], int] = lambda: min(ceiling(), NO_WAY - 1)
        lists, tariff = relaxation.lists, relaxation.tariff
        dearest_edit = max(int(prices.max(initial=0)) for prices in (tariff.swap, tariff.fee, tariff.forbid))
        # Prices that prove a goal impossible must outweigh all edits together.
        self._price = max(min(tariff.most if impossible else dearest_edit, ceiling()), 1)
        seats = np.minimum(lists.seats, lists.lengths)[lists.n_left :]
        self._seats = max(seats.sum() / max(len(seats), 1), 1)  # of an average right agent
        self.root = Branch({}, no_prices(lists), 0, self._heat(_FIRST_HEAT, self._price))
        self._leaves = [self.root]  # a heap, but for the first while it is being worked on

    def start_from(self, cases: Iterable[tuple[Fact, int]]) -> None:
        """Facts of which every plan meets one, each with a bound that is known already."""
        self._leaves = sorted(replace(self.root, facts={fact: True}, bound=bound) for fact, bound in cases)

    @property
    def bound(self) -> int:
        """On any plan's cost."""
        return min(min(self._leaves[:3]).bound, self._ceiling() + 1)

    @property
    def n_leaves(self) -> int:
        return len(self._leaves)

    @property
    def full(self) -> bool:
        """Of prices, which every leaf and every split may have."""
        return 4 * self.n_leaves * self.root.prices.toll.nbytes > self.relaxation.memory // 2

    def grow(self) -> Iterator[Ascent | None]:
        """Pauses after each round. Before a split it shows the ascent, in which a plan might be found."""
        while (branch := self._leaves[0]).bound <= self._ceiling():
            ascent = yield from self._improve(branch)
            ceiling = self._ceiling()
            yield ascent
            if ascent is None or self._ceiling() < ceiling:
                heapq.heapreplace(self._leaves, branch)
            elif not self.full and (fact := in_doubt(self.relaxation.question, ascent)) is not None:
                self._split(branch, fact)
            elif branch.bound > self.bound:  # nothing more can be done for it, but another is weaker
                heapq.heapreplace(self._leaves, branch)
            else:
                return

    def _split(self, branch: Branch, fact: Fact) -> None:
        heat = self._heat(_SPLIT_HEAT, self._price)
        yes, no = (replace(branch, facts=branch.facts | {fact: holds}, heat=heat) for holds in (True, False))
        if self._checkable:
            branch.split = fact, yes, no
        heapq.heapreplace(self._leaves, yes)
        heapq.heappush(self._leaves, no)

    def _improve(self, branch: Branch) -> Generator[None, None, Ascent | None]:
        """Until the case is no longer the weakest, or until it needs splitting, which returns the ascent."""
        relaxation, lists, tariff = self.relaxation, self.relaxation.lists, self.relaxation.tariff
        barred = relaxation.barred(branch.facts)
        next_weakest = min((other.bound for other in self._leaves[1:3]), default=NO_WAY)
        ascent, before = None, -math.inf
        while diagram := relaxation.narrowed(
            barred, branch.prices, None if self._checkable else self._ceiling()
        ):
            ascent = ascent or Ascent(lists, tariff, diagram, branch.prices, branch.heat)
            ascent.redraw(diagram)
            gap = self._ceiling() - branch.bound
            while self._checkable or 2 * (self._ceiling() - branch.bound) >= gap:  # or else narrow again
                progress, prices = ascent.advance(), ascent.rounded()
                parts = worth(lists, tariff, diagram, barred, prices)
                value, bound = parts / prices.unit, -(-parts // prices.unit)
                if value > branch.value or bound > branch.bound:
                    branch.prices, branch.value, branch.bound = prices, value, max(bound, branch.bound)
                branch.estimate = progress.estimate
                yield None
                if branch.bound > self._ceiling():
                    return None
                if branch.bound > next_weakest and branch.estimate < self._ceiling():
                    return None
                if relaxation.deepen(ascent.chances):
                    break
                heat = self._next_heat(branch, progress, value - before)
                if heat is None:
                    return ascent
                ascent.heat, branch.heat, before = heat, heat, value
        branch.bound = NO_WAY
        return None

    def _next_heat(self, branch: Branch, progress: RoundCounters, rise: float) -> float | None:
        """None if it is not worth going on. `rise` is that of the true bound, and at first infinite."""
        gain = min(progress.gain, rise)  # the smoothed bound also rises when prices swing back
        if gain > max(progress.blur, _LEAST_GAIN) and rise < math.inf:  # the prices have far to go
            return min(branch.heat / _COOLING, float(self.relaxation.tariff.most))
        if gain > max(_CLIMBING * progress.blur, _LEAST_GAIN):
            return branch.heat
        enough = _WORTH_FINISHING if branch.bound == self._ceiling() else _WORTH_COOLING
        clear = branch.heat < self._heat(_CLEAR_HEAT, price=1)
        if branch.heat < self._heat(_LAST_HEAT, price=1) or (
            clear and branch.estimate < branch.bound + enough
        ):
            return None
        return branch.heat * _COOLING

    def _heat(self, plain: float, price: int) -> float:
        """Tolls grow with the price of an edit, and are smaller where one edit reaches many seats."""
        return plain * price / math.sqrt(self._seats)
