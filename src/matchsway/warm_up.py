"""Compiles the kernels that typical questions need: `python -m matchsway.warm_up`."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import matchsway as ms
from matchsway.market.groups import Groups
from matchsway.research import uniform
from matchsway.solving.timetables.patterns import Patterns
from matchsway.support import machine
from matchsway.support.compiling import jit


def main() -> None:
    jit.WORTH_COMPILING = 0  # a small market then takes the paths of a large one
    market = uniform(12, seed=1)
    matching = ms.stable_matching(market)
    shifted = {agent: matching[(agent + 1) % 12] for agent in range(12)}
    tied = ms.Market({"a": [["x", "y"]], "b": ["x"]}, {"x": ["a", "b"], "y": ["a"]})
    questions = (  # the slowest to compile come first
        (market, ms.Include([(0, market.left[0][-1])]), ms.Delete(), "sieve"),
        (market, ms.Include([(0, matching[0])]), ms.Swap(), "annealing"),
        (market, ms.Include([(0, market.left[0][-1])]), ms.Swap(), "prices"),
        (market, ms.Placed(top=1), ms.Seats(), "cutoff-walk"),
        (tied, ms.Placed(), ms.Tiebreak(), "tie-walk"),
        (market, ms.Unique(shifted), ms.Reorder(), "obstacle-tree"),
        (tied, ms.Placed(), ms.Tiebreak(), "tie-flow"),
        (uniform(18, seed=1), ms.Unique(), ms.Forbid(), "auto"),
        (market, ms.Placed(top=1), ms.Seats(), "cutoff-tree"),
        (market, ms.Placed(top=1), ms.Seats(), "cutoff-model"),
        (market, ms.Stable(shifted), ms.Swap(), "min-cut"),
        (market, ms.Unique(shifted), ms.Forbid(), "arborescence"),
    )
    solve = partial(ms.solve, budget=100, time_limit=None)
    with ThreadPoolExecutor(min(machine.threads(), 4)) as pool:  # each thread waits for a process
        answers = [pool.submit(solve, *question[:3], method=question[3]) for question in questions]
    for answer in answers:
        answer.result()
    ms.audit(ms.Market({"a": ["x"], "b": ["x"]}, {"x": ["b", "a"]}), by="seats", time_limit=None)
    ms.stable_matching(
        ms.Market({"a": ["x"]}, {"x": ["a"]}, supervisors={"s": {"offers": ["x"], "capacity": 1}})
    )
    ms.count_stable_matchings(market)
    ms.allocate(ms.Market({"a": [["x", "y"]], "b": ["x"]}, {"x": ["a", "b"], "y": ["a"]}), time_limit=None)
    groups = Groups.of(ms.Market({"a": ["x"]}, {"x": ["a"]}, periods=[1, 2], runs=1))
    Patterns(groups, groups.listed, ~groups.listed, groups.runs, 0).annealed(1)


if __name__ == "__main__":
    main()
