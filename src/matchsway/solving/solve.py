"""Picks the methods for a question, runs them against the clock, and returns the verified result."""

from __future__ import annotations

import time
from collections.abc import Callable

from matchsway.market.market import Market, arrays_of
from matchsway.questions.goals import Goal, Goals
from matchsway.questions.question import Actions, pose
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.result import Result, conclude
from matchsway.solving.engine.runner import Runner, run_polynomial
from matchsway.solving.engine.schedule import Turn, turns_for
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.timetables import seats as timetables
from matchsway.support.checks import seconds, whole_number
from matchsway.support.errors import InternalError
from matchsway.support.wording import quoted


def solve(
    market: Market,
    goal: Goals,
    action: Actions,
    budget: int | None = None,
    time_limit: float | None = 60,
    method: str = "auto",
    seed: int = 0,
) -> Result:
    """The cheapest edits after which the `goal` holds. `action` is one kind of edit, or a list to mix.

    The `goal` may be a list of Include, Exclude and Placed, which one stable matching must all meet.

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
    goal: Goals,
    action: Actions,
    budget: int | None,
    time_limit: float | None,
    method: str,
    seed: int,
    watch: Watch | None,
) -> Result:
    """As `solve`. With a `watch`, it is called ten times a second and Ctrl-C ends the search early."""
    budget = None if budget is None else whole_number(budget, "the budget", 0, None)
    allowed, seed = seconds(time_limit), whole_number(seed, "the seed", 0, None)
    if arrays_of(market).has_timetables:
        if method not in ("auto", timetables.METHOD):
            arrays_of(market).refuse_timetables(f"the method {quoted(method)}")
        return timetables.solve_for_timetables(market, goal, action, budget, allowed, seed, watch)
    search = Search(pose(arrays_of(market), goal, action), budget, allowed, seed)
    run_methods(search, method, watch)
    return _concluded(search)


def unanswered(market: Market, goal: Goal, action: Actions) -> Result:
    """For a question that there is no time to start on."""
    search = Search(pose(arrays_of(market), goal, action), None, 0, 0)
    search.method = "no-time"
    return conclude(search)


def run_methods(search: Search, method: str = "auto", watch: Callable[[Search], None] | None = None) -> None:
    turns = turns_for(search.question, method)
    if not _obstructed(search, turns[0]):
        Runner(search, turns, dispensable=method == "auto").run(watch)


def run_without_search(search: Search) -> None:
    """What the polynomial methods alone can say, for callers with thousands of questions."""
    turns = turns_for(search.question)
    if not _obstructed(search, turns[0]):
        run_polynomial(search, turns)


def _concluded(search: Search) -> Result:
    """With no answer and time to spare, "unknown" would blame the clock for a method's failure."""
    result = conclude(search)
    if result.status == "unknown" and search.failures and time.monotonic() < search.deadline:
        method, failure = next(iter(search.failures.items()))
        raise InternalError(f"{method} failed ({failure!r}), and no other method has an answer") from failure
    return result


def _obstructed(search: Search, first: Turn) -> bool:
    if search.question.obstacle:
        search.method = first.method.name
        search.prove(IMPOSSIBLE)
    return search.question.obstacle is not None
