"""Why a tie went against someone in an allocation that was chosen to be the best, and not by a rule."""

from __future__ import annotations

from functools import cached_property
from typing import get_args

import numpy as np

from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.ties import BY_ORDER, CHOSEN
from matchsway.questions.goals.levels import Best, Levels
from matchsway.solving.flows.contenders import any_opinion, contenders
from matchsway.solving.flows.network import Flow
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import counted, nth

AIMS = {  # each completes "does better at ..."
    "ranks": "keeping the sum of the choice numbers low",
    "first": "giving first choices, then second choices, and so on",
    "fairest": "avoiding the worst choices",
}
_QUICK_PAIRS = 20_000  # beyond this, trying each objective would hold up an answer


def method_in_words(objective: str) -> str:
    return f"It was computed to place the most, and then with the aim of {AIMS[objective]}."


class AmongEquals(str):
    """A sentence on how equals were chosen, which a letter need not repeat for each choice."""

    def __new__(cls, how: str) -> AmongEquals:
        return super().__new__(cls, f"Among equals, {how}")


class Optimised:
    def __init__(self, got: WhoGotWhat, objective: str, seed: int, by_the_seed: bool = False) -> None:
        """`by_the_seed` says that it is known to be the best, and the one that this seed chooses."""
        self._got, self._levels, self._seed = got, Levels(got.arrays, objective), seed
        self._seed_chose = by_the_seed

    @classmethod
    def recognised(cls, got: WhoGotWhat, seed: int) -> Optimised | None:
        """For an allocation that no tie-break rule explains, if it is proven best by some objective."""
        rule = got.arrays.tie_break
        drawn = rule not in (BY_ORDER, CHOSEN)  # whoever asked for a lottery must hear of departures from it
        by_order = rule == BY_ORDER and got.follows_tie_break
        if drawn or by_order or got.lists.n_pairs > _QUICK_PAIRS:
            return None
        proven = [each for each in (cls(got, objective, seed) for objective in get_args(Best)) if each._flow]
        return max(proven, key=lambda each: each._seed_chose, default=None)

    @cached_property
    def _flow(self) -> Flow | None:
        """None unless a flow proves the allocation best. Its prices would ignore opinions and minimums."""
        got, rules = self._got, self._got.arrays.rules
        minimums = rules is not None and rules.has_minimums
        if minimums or any_opinion(got.arrays) or not got.occupancy.stable:
            return None
        flow = Flow(got.arrays, contenders(got.arrays), self._seed)
        if list(flow.optimise(self._levels, got.choice if self._seed_chose else None)) != self._levels.losses(
            got.choice
        ):
            return None
        self._seed_chose, flow.choice = np.array_equal(flow.choice, got.choice), got.choice
        return flow

    @cached_property
    def _prices(self) -> tuple[Ints, Ints] | None:
        return None if self._flow is None else self._flow.prices()

    def why_not(self, pair: int) -> str:
        """For a pair that its left agent strictly prefers, and whose right agent is full of its equals."""
        got = self._got
        if self._prices is None:
            aim = AIMS[self._levels.objective]
            return AmongEquals(f"places were chosen with the aim of placing the most, and then of {aim}.")
        name = got.roster.label(got.lists.partner[got.lists.mirror[pair]])
        level, more = (int(x[pair]) for x in self._prices)
        if level != NONE:
            return f"Giving it to {name} would {self._cost(pair, level, more)}."
        chose = f" A draw ({got.nouns.seed(self._seed)}) chose this one." if self._seed_chose else ""
        return f"Another allocation, just as good overall, gives it to {name} at another's expense.{chose}"

    def _cost(self, pair: int, level: int, more: int) -> str:
        """With the pair, at least so much `more` is lost at this level, or more at one before it."""
        got, (kind, choice), noun = self._got, self._levels[level], self._got.nouns.left
        a = got.lists.partner[got.lists.mirror[pair]]
        if kind == "placed":  # one pair can displace only one
            return f"leave one more {noun} without any place"
        if choice is None and got.choice[a] == NONE:
            return f"leave another {noun} without a place, and add at least {more:,} to the sum of choices"
        if choice is None:
            gain = int(got.numbers[a]) - got.number(pair)
            return (
                f"be {counted(gain, 'choice')} better, but others would move down at least {gain + more:,} "
                "choices in all, or fewer would have a place"
            )
        earlier = "better" if kind == "first" else "worse"
        or_else = "or place fewer" if level == 1 else f"or place fewer, or do worse on the {earlier} choices"
        if kind == "first":
            return f"mean at least {counted(more, f'fewer {nth(choice)} choice')} in all, {or_else}"
        return f"put at least {more:,} more at their {nth(choice)} choice or worse, {or_else}"
