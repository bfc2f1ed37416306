"""What an objective would have lost by granting a wish. Only the prices of a flow prove that."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.names import Name
from matchsway.market.ties import BY_ORDER
from matchsway.questions.goals.levels import SUMS, Levels
from matchsway.solving.flows.contenders import any_opinion, contenders
from matchsway.solving.flows.network import Flow
from matchsway.support.integers import NONE

Cost = Literal["unplaced", "replaced", "others", "firsts", "high", "low", "equal", "drawn"]
Costs = Mapping[Name, Mapping[Name, Cost]]  # by person, and by the choice that they did not get

AIMS = {  # each completes "does better at ..."
    "ranks": "keeping the sum of the choice numbers low",
    "first": "giving first choices, then second choices, and so on",
    "fairest": "avoiding the worst choices",
    "even": "keeping the largest sum of one person's choice numbers low, and then the sum of all",
}
_AIMS_FOR_LETTERS = {
    "ranks": "to give them high choices",
    "first": "to give as many as possible their first choice",
    "fairest": "to leave as few as possible with a low choice",
    "even": "to give the worst off as high a choice as possible",
}
_WOULD_HAVE: dict[Cost, str] = {
    "unplaced": "would have left one more {one} with no place",
    "replaced": "would have left another {one} with no place",
    "others": "would have cost others more than you gained",
    "firsts": "would have meant fewer {many} with their first choice, or with any place",
    "high": "would have meant fewer {many} with a high choice, or with any place",
    "low": "would have meant more {many} with a low choice, or with no place",
    "equal": "would have been as good overall, but at another {one}'s expense",
    "drawn": "would have been as good overall, but at another {one}'s expense, so a draw decided",
}
_QUICK_PAIRS = 20_000  # beyond this, trying each objective would hold up an answer


def method_in_words(objective: str) -> str:
    return f"It was computed to place the most, and then with the aim of {AIMS[objective]}."


def aim_in_words(got: WhoGotWhat, objective: str | None) -> str:
    """For a letter. It claims only the aim, since the search may have proven nothing."""
    aim = _AIMS_FOR_LETTERS[objective or "ranks"]
    return f"We aimed to place as many {got.nouns.left.many} as possible, and then {aim}."


def cost_in_words(got: WhoGotWhat, cost: Cost, choices: Sequence[str]) -> str:
    """For a letter. It is the same cost for each of these `choices`."""
    either = " or ".join([", ".join(choices[:-1]), choices[-1]] if choices[1:] else choices)
    return f"Giving you {either} {_WOULD_HAVE[cost].format(**got.nouns.left._asdict())}."


def costs_of(got: WhoGotWhat, objective: str, seed: int, by_the_seed: bool = False) -> Costs:
    """`by_the_seed` says that the allocation is known to be the best, and the one that this seed chooses."""
    if objective not in SUMS:
        return {}
    levels = Levels(got.arrays, objective)
    proof = _proof(got, levels, seed, by_the_seed)
    return {} if proof is None else _costs(got, levels, *proof)


def costs_if_best(got: WhoGotWhat, seed: int) -> tuple[str, Costs] | None:
    """For an allocation that no tie rule explains: an objective by which it is proven best, and its costs."""
    # Whoever asked for a lottery must hear of departures from it.
    if got.arrays.tie_break != BY_ORDER or got.follows_tie_break or got.lists.n_pairs > _QUICK_PAIRS:
        return None
    ladders = (Levels(got.arrays, objective) for objective in SUMS)
    proven = [(levels, *proof) for levels in ladders if (proof := _proof(got, levels, seed, False))]
    if not proven:
        return None
    levels, flow, seed_chose = max(proven, key=lambda each: each[2])
    return levels.objective, _costs(got, levels, flow, seed_chose)


def _proof(got: WhoGotWhat, levels: Levels, seed: int, by_the_seed: bool) -> tuple[Flow, bool] | None:
    """The flow that proves it best, and whether the seed chooses it. It needs a flow to be exact."""
    if not got.occupancy.limits.suits_proposals or any_opinion(got.arrays) or not got.occupancy.stable:
        return None
    flow = Flow(got.arrays, contenders(got.arrays), seed)
    if list(flow.optimise(levels, got.choice if by_the_seed else None)) != levels.losses(got.choice):
        return None
    seed_chose, flow.choice = np.array_equal(flow.choice, got.choice), got.choice
    return flow, seed_chose


def _costs(got: WhoGotWhat, levels: Levels, flow: Flow, seed_chose: bool) -> Costs:
    """With a pair, more is lost at the level of its price, or at one before that."""

    def cost(level: int, has_place: bool) -> Cost:
        if level == NONE:
            return "drawn" if seed_chose else "equal"
        kind, choice = levels[level]
        if kind == "placed":  # one pair can displace only one
            return "unplaced"
        if not has_place:  # as many are placed as can be
            return "replaced"
        if kind == "first":
            return "firsts" if choice == 1 else "high"
        return "others" if kind == "ranks" else "low"

    wishes = got.open_wishes[got.lists.seats[got.lists.partner[got.open_wishes]] > 0]
    prices, placed = flow.prices()[0][wishes], got.choice[got.lists.owner(wishes)] != NONE
    found: dict[Name, dict[Name, Cost]] = {}
    for (a, b), level, has_place in zip(
        got.arrays.named_pairs(wishes), prices.tolist(), placed.tolist(), strict=True
    ):
        found.setdefault(a, {})[b] = cost(level, has_place)
    return found
