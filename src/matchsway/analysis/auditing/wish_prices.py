"""The prices of wishes, in numbers. A change that is found for one wish often meets others too."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.changes import worse_off
from matchsway.questions.actions.action import Sparing
from matchsway.questions.verify import Outcome
from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.support.integers import NONE, Ints

_NOBODY = np.empty(0, dtype=np.int32)


class Price(NamedTuple):
    pair: int
    cost: int | None
    bound: int
    touched: Ints = _NOBODY  # the agents whom the change leaves worse off, and those that it edits
    met: Ints = _NOBODY  # the new pairs of its matching, for which it is an answer too

    @property
    def settled(self) -> bool:
        return self.bound >= (IMPOSSIBLE if self.cost is None else self.cost)


def price_of(pair: int, outcome: Outcome | None, bound: int, before: Ints) -> Price:
    if outcome is None:
        return Price(pair, None, bound)
    lists, edited, spared = outcome.question.lists, [_NOBODY], [_NOBODY]
    for action, _, _ in outcome.question.terms:
        if change := outcome.plan.changes.get(action.kind):
            paid = np.sort(change.subjects[outcome.costs[action.kind] > 0])
            edited.append(np.c_[lists.owner(paid), lists.partner[paid]].ravel() if action.on_pairs else paid)
            spared.append(paid if isinstance(action, Sparing) else _NOBODY)
    touched, met = effects(outcome.question.arrays, before, outcome.choice, np.concatenate(edited))
    # Such an action may not edit the agents of the wish that it is to meet.
    barred = np.isin([lists.owner(met), lists.partner[met]], np.concatenate(spared)).any(axis=0)
    return Price(pair, outcome.cost, bound, touched, met[~barred])


def effects(arrays: Arrays, before: Ints, after: Ints, edited: Ints) -> tuple[Ints, Ints]:
    """The agents touched, some maybe twice, and the pairs met."""
    met = after[after != before]
    return np.append(worse_off(arrays, before, after), edited).astype(np.int32), met[met != NONE]


class Ledger:
    """Keeps the best of what is known of each wish."""

    def __init__(self, n_pairs: int) -> None:
        self._bounds: dict[int, int] = {}
        self._changes: list[Price] = []
        self._cost = np.full(n_pairs, IMPOSSIBLE)
        self._change = np.zeros(n_pairs, dtype=np.int32)

    def enter(self, prices: Iterable[Price]) -> None:
        for price in prices:
            self._bounds[price.pair] = max(price.bound, self._bounds.get(price.pair, 0))
            if price.cost is not None:
                cheaper = price.met[self._cost[price.met] > price.cost]
                if price.cost <= self._cost[price.pair]:  # a wish's own change is shown if it is as cheap
                    cheaper = np.append(cheaper, price.pair)
                self._cost[cheaper], self._change[cheaper] = price.cost, len(self._changes)
                self._changes.append(price._replace(met=_NOBODY))

    def best(self, pair: int) -> Price:
        if self._cost[pair] == IMPOSSIBLE:
            return Price(pair, None, self._bounds[pair])
        return self._changes[int(self._change[pair])]._replace(pair=pair, bound=self._bounds[pair])

    def __contains__(self, pair: int) -> bool:
        return pair in self._bounds

    def __iter__(self) -> Iterator[Price]:
        return map(self.best, self._bounds)
