"""A formula of linear constraints alone, solved by HiGHS. Its bounds are computed in floating point."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Sequence

from matchsway.solving.cpsat.formula import FALSE, TRUE, UNBOUNDED, Formula, Literal, Value, collected
from matchsway.solving.engine.progress import Progress
from matchsway.support import highs

_SLACK = 0.01  # far above the solver's tolerances, and far below the 1 by which two costs differ
_LARGEST_WEIGHT = 10_000  # beyond this those tolerances could add up to the slack
_WORK_TO_START, _WORK_PER_STEP = 3e-5, 1.2e-6  # per weight
_OPTIONS: dict[str, object] = {
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1 - 2 * _SLACK,
    # Flows find solutions. These would take half the time, and prove nothing.
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}


class LinearFormula(Formula):
    def __init__(self, check: Callable[[], None]) -> None:
        self._check, self._highest, self._lowest = check, [1], [1]
        self._starts, self._columns, self._weights = [0], list[int](), list[int]()
        self._ranges: list[tuple[float, float]] = []

    def integer(self, low: int, high: int) -> int:
        self._lowest.append(low)
        self._highest.append(high)
        return len(self._highest) - 1

    def clause(self, *literals: Literal) -> None:
        if TRUE not in literals:
            self.linear([(x, 1) for x in literals if x != FALSE], low=1)

    def exactly_one(self, *literals: Literal) -> None:
        self.linear([(x, 1) for x in literals], 1, 1)

    def linear(
        self,
        terms: Iterable[tuple[int, int]],
        low: int = -UNBOUNDED,
        high: int = UNBOUNDED,
        when: Sequence[Literal] = (),
    ) -> None:
        assert not when
        weights, offset = collected(terms)
        self._columns += weights
        self._weights += weights.values()
        self._starts.append(len(self._columns))
        self._ranges.append(
            (
                -math.inf if low == -UNBOUNDED else low - offset,
                math.inf if high == UNBOUNDED else high - offset,
            )
        )
        if not len(self._ranges) % 4096:
            self._check()

    def minimise_for(
        self,
        search: Progress,
        cost: Sequence[tuple[Literal, int]],
        ceiling: int,
        fractional: Iterable[Literal],
        seconds: float,
        offer: Callable[[Value], None],
        work_to_start: float = _WORK_TO_START,
    ) -> None:
        """Proves bounds up to `ceiling` + 1. The `fractional` variables need not be whole."""
        weights, offset = collected(cost)
        if max(map(abs, [*weights.values(), *self._weights]), default=0) > _LARGEST_WEIGHT:
            return
        options = {
            "objective_bound": min(ceiling, self.largest(cost)) + _SLACK,
            "random_seed": search.seed % 2**31,
        }
        model = self._model({**weights, TRUE: offset}, fractional, _OPTIONS | options)
        size, until = len(self._weights), time.monotonic() + seconds
        if search.in_lane and not search.affords(work_to_start * size):
            return

        def hear(report: highs.Report) -> None:
            if report.kind == "infeasible":
                search.prove(min(ceiling, search.ceiling) + 1)
            elif report.kind == "solution":
                whole = (report.value > 0.5).tolist()
                offer(lambda x: bool(whole[x]) if x >= 0 else not whole[~x])
            else:
                search.spend(_WORK_PER_STEP * size)
                if math.isfinite(report.value):
                    search.prove(min(whole_bound(report.value), search.ceiling + 1))

        def go_on() -> bool:
            in_time = search.remaining > 0 and time.monotonic() < until
            return in_time and search.work_left > 0 and not search.settled

        highs.solve(model, hear, go_on)

    def _model(
        self, cost: dict[int, int], fractional: Iterable[Literal], options: dict[str, object]
    ) -> highs.LinearModel:
        variables, in_part = range(len(self._highest)), set(fractional) - {TRUE}
        costs, whole = [cost.get(x, 0) for x in variables], [x not in in_part for x in variables]
        rows = self._ranges, self._starts, self._columns, self._weights
        return highs.LinearModel(costs, self._lowest, self._highest, whole, *rows, options)


def whole_bound(bound: float) -> int:
    """The least whole cost that the solver's bound allows, although it may be a little too high."""
    return math.ceil(bound - _SLACK)
