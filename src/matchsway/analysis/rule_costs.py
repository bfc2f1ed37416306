"""What each kind of rule costs: the same method is carried out again without it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from matchsway.analysis.allocation import Allocation, allocate_watched
from matchsway.market.market import Market, arrays_of, market_of, origin_of
from matchsway.questions.goals.levels import Best
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.progress import Watch
from matchsway.support.errors import InputError
from matchsway.support.notebooks import TabularList
from matchsway.support.wording import counted, listing

EFFORT = 5.0  # for each allocation


class RuleCost(NamedTuple):
    """Each number is how much better the allocation is without the rule. It can be below 0."""

    rule: str  # such as "keeping teams together"
    placed: int
    first_choices: int
    steps: int  # of the sum of the choice numbers; 0 unless as many are placed
    proven: bool  # both allocations are the best at their aim

    @property
    def sentence(self) -> str:
        figures = {"place": self.placed, "first choice": self.first_choices}
        costs = [counted(number, what) for what, number in figures.items() if number > 0]
        if self.steps > 0:
            costs.append(f"{counted(self.steps, 'step')} down the lists in all")
        gains = [counted(-number, what) for what, number in figures.items() if number < 0]
        words = f"costs {listing(costs) or 'nothing'}" + f", and gains {listing(gains)}" * bool(gains)
        doubt = "" if self.proven else " That compares two results of which one or both are not proven best."
        return f"{self.rule.capitalize()} {words}.{doubt}"

    def __str__(self) -> str:
        return self.sentence


def _lifted(market: Market) -> Iterator[tuple[str, Market]]:
    """Each topic of its rules, and the market without that."""
    arrays = arrays_of(market)
    terms = [term for rule in arrays.rules or () for term in rule.terms()]
    for topic in dict.fromkeys(term.rule.topic(term.item) for term in terms):
        assert arrays.rules is not None
        kept = [term for term in terms if term.rule.topic(term.item) != topic]
        rules = arrays.rules.having(rule.with_just(kept) for rule in arrays.rules)
        yield topic, market_of(arrays._replace(rules=rules if rules.kinds else None), origin_of(market))


def costs_beside(found: Allocation, allowance: Allowance, watch: Watch | None = None) -> list[RuleCost]:
    """Those for which the `allowance` gives an allocation to compare."""
    markets, costs = [] if found.assignment is None else [*_lifted(found.market)], []
    for done, (topic, market) in enumerate(markets):
        part = allowance.part(1 / (len(markets) - done))
        other = allocate_watched(market, found.objective, found.kept or None, part, found.seed, watch)
        if other.assignment is None:
            continue
        own, theirs = found.overview.ranks, other.overview.ranks
        placed = len(other.assignment) - len(found.assignment or ())
        steps = 0 if placed else sum(k * (own.get(k, 0) - theirs.get(k, 0)) for k in {*own, *theirs})
        proven = found.status == other.status == "optimal"
        costs.append(RuleCost(topic, placed, theirs.get(1, 0) - own.get(1, 0), steps, proven))
    return costs


def work_for(market: Market, effort: float = EFFORT) -> float:
    """For `costs_beside`, with this `effort` for each allocation."""
    return effort * len(
        {rule.topic(term.item) for rule in arrays_of(market).rules or () for term in rule.terms()}
    )


def rule_costs(
    market: Market,
    objective: Best = "ranks",
    keep: Mapping[Any, Any] | None = None,
    seed: int = 0,
    *,
    effort: float = EFFORT,
) -> list[RuleCost]:
    """What `allocate` loses by each kind of rule, while all the others are kept.

    Each allocation has this `effort`. It is an error if the market has none; the error says why.

    >>> left = {"Ana": ["x", "y"], "Bo": ["y", "x"]}
    >>> market = Market(left, {b: [["Ana", "Bo"]] for b in "xy"}, {"x": 2, "y": 2}, together=[["Ana", "Bo"]])
    >>> print(*rule_costs(market))
    Keeping teams together costs 1 first choice and 1 step down the lists in all.
    """
    found = allocate_watched(market, objective, keep, Allowance.of(None, effort), seed, None)
    if found.assignment is None:
        raise InputError(f"there is no allocation to compare. {' '.join(found.sentences)}")
    return TabularList(costs_beside(found, Allowance.of(None, work_for(market, effort))), RuleCost._fields)
