"""What the lottery decides: each left agent's chances, over many draws."""

from __future__ import annotations

import math
import statistics
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from matchsway.analysis.lottery import by_tie_rule
from matchsway.market.arrays import Arrays
from matchsway.market.lists import rearranged
from matchsway.market.market import Market, TieBreak, arrays_of, redrawn
from matchsway.market.matching import as_choice
from matchsway.market.names import Name
from matchsway.market.ties import LOTTERIES, draw_of, drawn, tie_starts
from matchsway.solving.engine.result import FORMAT
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.support import confidence
from matchsway.support.checks import seconds, whole_number
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Ints
from matchsway.support.notebooks import Tabular, Tabulation
from matchsway.support.wording import quoted

_Z = 1.96  # for 95%


@dataclass(frozen=True, repr=False)
class Odds(Tabular):
    """Of the left-optimal stable matching, or under rules of what `lottery` gives."""

    draws: int
    ties: str
    chances: Mapping[Name, Mapping[Name, float]]  # of each partner that some draw gave, best first
    unplaced: Mapping[Name, float]  # the chance of no place
    placed: Mapping[int, int]  # in how many draws each number was placed

    def chance(self, left: Name, right: Name) -> float:
        return self.chances[left].get(right, 0.0)

    def interval(self, chance: float) -> tuple[float, float]:
        """Around an estimated chance. At least 95 in 100 such intervals hold the true one."""
        return confidence.interval(round(chance * self.draws), self.draws)

    @property
    def points(self) -> float:
        """With 95% confidence, any one estimate is within so many percentage points of its true chance."""
        return math.ceil(1000 * confidence.margin(self.draws)) / 10

    @property
    def mean(self) -> float:
        return statistics.fmean(self.placed, self.placed.values())

    @property
    def deviation(self) -> float:
        """The standard deviation of the number placed."""
        return statistics.stdev(Counter(self.placed).elements()) if self.draws > 1 else 0.0

    @property
    def mean_error(self) -> float:
        """Half the width of the mean's interval, by the normal approximation: too small for few draws."""
        return _Z * self.deviation / math.sqrt(self.draws)

    def in_words(self, chance: float) -> str:
        low, high = self.interval(chance)
        return f"{chance:.1%} ({math.floor(1000 * low) / 10}% to {math.ceil(1000 * high) / 10}%)"

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway odds --json` prints."""
        plain = {key: getattr(self, key) for key in (*vars(self), "mean", "mean_error", "deviation")}
        intervals = {a: {b: self.interval(p) for b, p in mine.items()} for a, mine in self.chances.items()}
        return {"format": FORMAT, **plain, "intervals": intervals}

    def _facts(self) -> list[tuple[str, object]]:
        return [("draws", self.draws), ("mean placed", self.mean), ("standard deviation", self.deviation)]

    def _table(self) -> Tabulation:
        """The chance of no place is a row too."""
        outcomes = [
            (a, b, chance)
            for a, mine in self.chances.items()
            for b, chance in (*mine.items(), (None, self.unplaced.get(a, 0)))
            if chance
        ]
        rows = ((a, b, chance, *self.interval(chance)) for a, b, chance in outcomes)
        return Tabulation(("left", "right", "chance", "low", "high"), rows, len(outcomes))

    def __repr__(self) -> str:
        return f"<Odds: {self.draws:,} draws place {min(self.placed):,} to {max(self.placed):,}>"


def lottery_of(market: Market) -> str:
    """The kind that broke the market's ties, or else the usual one."""
    return "lottery-each" if (draw_of(market.tie_break) or ("",))[0] == "lottery-each" else "lottery"


def odds(
    market: Market, draws: int = 1000, seed: int = 0, ties: str = "lottery", time_limit: float | None = None
) -> Odds:
    """Each left agent's chance of each partner if ties are broken at random, and the number placed.

    `ties` is "lottery" for one draw a side, or "lottery-each" for one for each list. After `time_limit`
    seconds it stops with the draws made so far. Under rules, each draw is carried out as by `lottery`.

    >>> odds(Market({"a": ["x"], "b": ["x"]}, {"x": [["a", "b"]]}), draws=10).placed
    {1: 10}
    """
    ties = "lottery" if ties == "tickets" else ties  # over many seeds, tickets are one draw a side
    if ties not in LOTTERIES:
        raise InputError(f"ties must be 'lottery' or 'lottery-each', not {quoted(ties)}")
    arrays, draws = arrays_of(market), whole_number(draws, "draws", 1)
    deadline, lists = time.monotonic() + seconds(time_limit), arrays.lists
    random = np.random.default_rng(whole_number(seed, "the seed", 0, None))
    outcomes = (
        _under_rules(market, ties, random) if market.has_rules else _without_rules(arrays, ties, random)
    )
    wins = np.zeros(lists.n_pairs, dtype=np.int64)
    placed = Counter[int]()
    weight = 1 if market.tie_break else draws
    while not placed or (placed.total() < draws and time.monotonic() < deadline):
        wins[pairs := next(outcomes)] += weight
        placed[len(pairs)] += weight
    draws, won = placed.total(), np.flatnonzero(wins)
    chances: dict[Name, dict[Name, float]] = {name: {} for name in market.left}
    for (a, b), number in zip(arrays.named_pairs(won), wins[won].tolist(), strict=True):
        chances[a][b] = number / draws
    misses = draws - np.bincount(lists.owner(won), wins[won], lists.n_left)
    unplaced = dict(zip(market.left, (misses / draws).tolist(), strict=True))
    return Odds(draws, ties, chances, unplaced, dict(sorted(placed.items())))


def _without_rules(arrays: Arrays, ties: str, random: np.random.Generator) -> Iterator[Ints]:
    """The pairs that each draw gives."""
    lists, first = arrays.lists, tie_starts(arrays.lists, arrays.ties)
    while True:
        source = drawn(lists.n_left, lists.n_agents, lists.partner, first, ties, random)
        choice = optimal_choice(rearranged(lists, source)[0])
        yield source[choice[choice != NONE]]


def _under_rules(market: Market, ties: str, random: np.random.Generator) -> Iterator[Ints]:
    """The same, by the steps of `lottery`."""
    while True:
        seed = int(random.integers(1 << 62))
        found = by_tie_rule(redrawn(market, cast(TieBreak, ties), seed), {}, seed)
        choice = as_choice(arrays_of(market), found.overview.matching)
        yield choice[choice != NONE]
