"""Questions about a market as it stands, by name."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from matchsway.errors import InputError
from matchsway.market import Market, checked_market
from matchsway.matching import Matching, as_choice, named_pairs
from matchsway.names import SIDES, Name, Side
from matchsway.stability.blocking import blocking
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.wording import quoted


def stable_matching(market: Market, optimal: Side = "left") -> Mapping[Name, Name]:
    """The stable matching that the `optimal` side likes best, as left name -> right name.

    Deferred acceptance (Gale and Shapley), linear in the number of acceptable pairs.

    >>> market = Market({"a": ["x", "y"], "b": ["y", "x"]}, {"x": ["b", "a"], "y": ["a", "b"]})
    >>> stable_matching(market), stable_matching(market, optimal="right")
    ({'a': 'x', 'b': 'y'}, {'a': 'y', 'b': 'x'})
    """
    if optimal not in SIDES:
        raise InputError(f"optimal must be 'left' or 'right', not {quoted(optimal)}")
    return Matching.of(market, optimal_choice(checked_market(market)._lists, optimal == "left"))


def blocking_pairs(market: Market, matching: Mapping[Any, Any]) -> list[tuple[Name, Name]]:
    """The (left, right) pairs that would both rather be together. None: the matching is stable.

    >>> blocking_pairs(Market({"a": ["x"], "b": ["x"]}, {"x": ["a", "b"]}), {"b": "x"})
    [('a', 'x')]
    """
    return named_pairs(market, blocking(checked_market(market)._lists, as_choice(market, matching)))
