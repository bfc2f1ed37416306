"""What each automatic method is for: the same questions again, with one method left out at a time.

A question is asked again only without the methods that found a better plan or raised the bound in it, since
leaving out any other could only free time. It is also asked again with all of them, which shows the noise.
Each run is told on standard error.
"""

import math
import statistics
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import NamedTuple
from unittest import mock

import matchsway as ms
from benchmarks.measure import header, row
from benchmarks.suite import Asked, questions
from matchsway.market.market import arrays_of
from matchsway.questions.goals import Objective
from matchsway.questions.question import pose
from matchsway.solving.engine import schedule
from matchsway.solving.engine.search import Search

SECONDS, SEEDS = 3, (0, 1, 2)
NOISE = "(none)"


class Run(NamedTuple):
    proven: bool
    found: float  # a cost, or a loss; lower is better
    bound: float
    seconds: float


@contextmanager
def noting(helpers: set[str]) -> Iterator[None]:
    """Collects the methods that move the plan or the bound of any search, a sub-question's too."""

    def noted(name: str) -> object:
        report = getattr(Search, name)

        def watched(search: Search, news: object) -> None:
            before = search.best, search.bound
            report(search, news)
            if (search.best, search.bound) != before:
                helpers.add(search.method)

        return watched

    with mock.patch.multiple(Search, accept=noted("accept"), prove=noted("prove")):
        yield


def leaving_out(method: str) -> AbstractContextManager[object]:
    def others(turns: Iterable[schedule.Turn]) -> list[schedule.Turn]:
        return [turn for turn in turns if turn.method.name != method]

    searches = [(scope, others(turns)) for scope, turns in schedule.SEARCHES]
    stages = {
        kind: [stage._replace(turns=others(stage.turns)) for stage in each]
        for kind, each in schedule.STAGES.items()
    }
    return mock.patch.multiple(schedule, OPENING=others(schedule.OPENING), SEARCHES=searches, STAGES=stages)


def ask(asked: Asked, without: str, seconds: float) -> Run:
    _, market, goal, actions = asked
    with leaving_out(without):
        if isinstance(goal, Objective):
            best = ms.improve(market, actions, goal.budget, goal.name, seconds)
            found, bound = (
                len(market.left) - x if goal.name == "placed" else x for x in (best.value, best.bound)
            )
            run = Run(best.status == "optimal", found, bound, best.seconds)
        else:
            result = ms.solve(market, goal, actions, time_limit=seconds)
            found, bound = (math.inf if x is None else x for x in (result.cost, result.lower_bound))
            run = Run(result.status in ("optimal", "infeasible"), found, bound, result.seconds)
    print(
        f"{asked.label} | without {without} | {run.found}/{run.bound} in {run.seconds:.2f} s", file=sys.stderr
    )
    return run


def _change(pairs: Iterable[tuple[float, float]]) -> str:
    """The geometric mean of after / before. Adding 1 to each lets a 0 count."""
    ratios = [(after + 1) / (before + 1) for before, after in pairs if max(before, after) < math.inf]
    return f"{statistics.geometric_mean(ratios) - 1:+.0%}" if ratios else "–"


def show(covered: Counter[str], reruns: dict[str, list[tuple[Run, Run]]]) -> None:
    header(
        "Left out",
        "Covers",
        "Helps in",
        "Proofs lost",
        "Proofs won",
        "Answers lost",
        "Cost",
        "Bound",
        "Time to prove",
    )
    for name, number in covered.items():
        pairs = reruns[name]
        both = [(full.seconds, less.seconds) for full, less in pairs if full.proven and less.proven]
        row(
            name if name == NOISE else f"`{name}`",
            number,
            len(pairs),
            sum(full.proven > less.proven for full, less in pairs),
            sum(full.proven < less.proven for full, less in pairs),
            sum(full.found < less.found == math.inf for full, less in pairs),
            _change((full.found, less.found) for full, less in pairs),
            _change((full.bound, less.bound) for full, less in pairs),
            f"× {sum(less for _, less in both) / sum(full for full, _ in both):.1f}" if both else "–",
        )


def main(seeds: Iterable[int] = SEEDS, seconds: float = SECONDS) -> None:
    plain = [name for name in schedule.automatic() if not name.startswith("rules-")]  # part `rules` has those
    covered = Counter(dict.fromkeys([NOISE, *plain], 0))
    reruns: dict[str, list[tuple[Run, Run]]] = defaultdict(list)
    for asked in (asked for seed in seeds for asked in questions(seed)):
        helpers = {NOISE}
        with noting(helpers):
            full = ask(asked, NOISE, seconds)
        scheduled = schedule.turns_for(pose(arrays_of(asked.market), asked.goal, asked.actions))
        helpers &= set(covered)
        covered.update(helpers | {turn.method.name for turn in scheduled})
        for name in sorted(helpers):
            reruns[name].append((full, ask(asked, name, seconds)))
    show(covered, reruns)
