"""Picks the methods for a question, runs them against the clock, and returns the verified result."""

from __future__ import annotations

import math
from collections.abc import Callable
from numbers import Real

from matchsway.actions import Action
from matchsway.errors import InputError
from matchsway.goals import Goal
from matchsway.market import Market, checked_market
from matchsway.methods import choose
from matchsway.names import whole_number
from matchsway.question import pose
from matchsway.result import Result, conclude
from matchsway.runner import Runner
from matchsway.search import IMPOSSIBLE, Search
from matchsway.wording import quoted


def solve(
    market: Market,
    goal: Goal,
    action: Action,
    budget: int | None = None,
    time_limit: float | None = 60,
    method: str = "auto",
    seed: int = 0,
) -> Result:
    """The cheapest edits of one kind (`action`) after which the `goal` holds.

    Edits that cost more than `budget` do not count as answers. After `time_limit` seconds (None: no
    limit) the result has the best answer so far and the bound proven so far.

    >>> import matchsway as ms
    >>> market = ms.Market({"ana": ["x"], "bo": ["x"]}, {"x": ["bo", "ana"]})
    >>> result = ms.solve(market, ms.Stable({"ana": "x"}), ms.Swap())
    >>> result.status, result.cost, str(result.edits[0])
    ('optimal', 1, 'x moves ana above bo')
    """
    return solve_watched(market, goal, action, budget, time_limit, method, seed, None)


def solve_watched(
    market: Market,
    goal: Goal,
    action: Action,
    budget: int | None,
    time_limit: float | None,
    method: str,
    seed: int,
    watch: Callable[[Search], None] | None,
) -> Result:
    """As `solve`. With a `watch`, it is called ten times a second and Ctrl-C ends the search early."""
    budget = None if budget is None else whole_number(budget, "the budget", 0, None)
    seconds, seed = checked_time_limit(time_limit), whole_number(seed, "the seed", 0, None)
    question = pose(checked_market(market), goal, action)
    search = Search(question, budget, seconds, seed)
    methods = choose(question, method)
    if question.obstacle:
        search.method = methods[0].name
        search.prove(IMPOSSIBLE)
        search.notes.append(question.obstacle)
    else:
        Runner(search, methods).run(watch)
    return conclude(market, search)


def checked_time_limit(time_limit: object) -> float:
    if time_limit is None:
        return math.inf
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not float(time_limit) >= 0:
        raise InputError(f"the time limit must be a number of seconds, 0 or more, not {quoted(time_limit)}")
    return float(time_limit)
