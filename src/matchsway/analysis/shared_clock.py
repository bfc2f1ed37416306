"""What `explain` and `audit` share: one clock for many questions, and the actions to try."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from threading import Event
from typing import Any

import numpy as np

from matchsway.market.market import Market, arrays_of, market_of, origin_of
from matchsway.market.names import Agent
from matchsway.questions.actions import ACTIONS, Action, Add, Delete, Forbid, Reorder, Seats, Swap, Tiebreak
from matchsway.questions.goals import Goal, Placed
from matchsway.questions.question import pose
from matchsway.solving.engine.result import Result
from matchsway.solving.engine.search import Search
from matchsway.solving.solve import solve_watched, unanswered
from matchsway.support.checks import seconds
from matchsway.support.errors import InputError
from matchsway.support.wording import listing, quoted

Progress = Callable[[str], None]
_SPENT = 0.96  # of the time limit; the rest is for the last search to stop, and for reporting
_OVERTIME = 0.3  # seconds in which a question still gets its first, quickest method


def stop_if_set(stop: Event, search: Search) -> None:
    if stop.is_set():
        search.stop()


class Enquiry:
    def __init__(
        self,
        market: Market,
        candidates: Iterable[Agent],
        time_limit: float | None,
        seed: int,
        progress: Progress | None,
        free_ties: bool = False,
        stop: Event | None = None,
    ) -> None:
        """Once `stop` is set, it is as if the time had run out."""
        self._stop, self.watch = stop, None if stop is None else partial(stop_if_set, stop)
        self.time_limit = seconds(time_limit)
        self.deadline = time.monotonic() + self.time_limit * _SPENT
        self.seed, self.progress = seed, progress or (lambda text: None)
        self._whole, self._add = market, (add := Add(candidates))
        absent = np.zeros(arrays_of(market).lists.n_agents, dtype=np.bool_)
        absent[add.absentees(arrays_of(market).roster)] = True
        origin = origin_of(market).without(absent)
        self.market = market_of(arrays_of(market).without(absent), origin) if add.candidates else market
        self.free_ties = free_ties
        # Those that are usually quick come first, and leave their time to the rest.
        self.actions = [Forbid(), Reorder(), Delete(), Swap()]
        if add.candidates:
            self.actions.append(add)
        if rules := arrays_of(market).rules:
            if add.candidates:
                arrays_of(market).refuse_rules("adding candidates")
            self.actions = [action for action in self.actions if action.works_under(rules)]

    @property
    def remaining(self) -> float:
        return 0.0 if self._stop and self._stop.is_set() else max(0.0, self.deadline - time.monotonic())

    def keep_back(self, seconds: float) -> None:
        """For work that must follow the searches, such as writing up what they found."""
        self.deadline -= seconds

    def action(self, kind: str) -> Action:
        if kind not in ACTIONS:
            raise InputError(f"by must be one of {listing(list(ACTIONS), 9)}, not {quoted(kind)}")
        if ACTIONS[kind] is not Add:
            return ACTIONS[kind]()
        if not self._add.candidates:
            raise InputError("exposure by add needs candidates")
        return self._add

    def mix(self, action: Action) -> list[Action]:
        """With free ties if the action's own market has any: all of them may involve a candidate."""
        if not (self.free_ties and self.market_for(action).tie_break):
            return [action]
        return [Tiebreak(price=0)] if isinstance(action, Tiebreak) else [action, Tiebreak(price=0)]

    def proviso(self, action: Action) -> str:
        """How a price by this action depends on ties."""
        return pose(arrays_of(self.market_for(action)), Placed(), self.mix(action)).proviso

    def market_for(self, action: Action) -> Market:
        """Only Add sees the candidates."""
        return self._whole if isinstance(action, Add) else self.market

    def ask(self, market: Market, goal: Goal, actions: list[Action], allowed: float, label: str) -> Result:
        self.progress(label)
        if time.monotonic() > self.deadline + _OVERTIME:
            return unanswered(market, goal, actions)
        allowed = min(allowed, self.remaining)
        return solve_watched(market, goal, actions, None, allowed, "auto", self.seed, self.watch)

    def each_action(
        self, goal: Goal, share: float, label: str, actions: Sequence[Action] = ()
    ) -> dict[str, Result]:
        """Spends at most `share` of the time that is left."""
        actions, until, results = actions or self.actions, time.monotonic() + share * self.remaining, {}
        for done, action in enumerate(actions):
            allowed = max(0.0, until - time.monotonic()) / (len(actions) - done)
            results[action.kind] = self.ask(
                self.market_for(action), goal, self.mix(action), allowed, f"{label} by {action.kind}"
            )
        return {
            kind: results[kind] for kind in (Seats.kind, *ACTIONS) if kind in results
        }  # an organiser's first


def price_in_words(result: Result, heading: str | None = None) -> str:
    """`heading` is the proviso that stands above it. A price by Add can need another: only it sees the
    candidates' ties."""
    if heading is not None and result.proviso not in (heading, ""):
        return f"{result.proviso.strip()}, {price_in_words(result)}"
    if result.status == "infeasible":
        return "impossible (proven)" + (f": {result.reason}" if result.reason else "")
    if result.cost is None:
        return f"nothing found in time (at least {result.lower_bound:,})"
    proof = "proven minimum" if result.status == "optimal" else f"best found; at least {result.lower_bound:,}"
    if result.cost == 0:
        return "only another tie-break" if result.edits else "no change needed"
    return f"{result.size} ({proof})"


def as_dicts(results: dict[str, Result]) -> dict[str, Any]:
    return {kind: result.to_dict() for kind, result in results.items()}
