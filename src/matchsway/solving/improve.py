"""The best that a budget can do."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace

from matchsway.market.market import Market, arrays_of
from matchsway.questions.goals import Objective, Placed
from matchsway.questions.plan import Plan
from matchsway.questions.question import Actions, Question, pose
from matchsway.questions.setting import Aim
from matchsway.questions.verify import Outcome, verify
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.result import Improvement, Status
from matchsway.solving.engine.runner import INTERRUPTED, Runner
from matchsway.solving.engine.schedule import turns_for
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.engine.trimming import trimmed
from matchsway.support.checks import seconds, whole_number

_TRIMMING_SHARE = 0.15  # of the time limit, at most
_UNEDITED_SHARE = 0.3  # the same, for the best allocation under rules with no edits
_SECONDS_PER_ENTRY = 1e-7  # to replay a plan and match again
_OVERTIME = 1.0  # seconds
_UNTRIMMED = "there was no time to check that every edit is needed"
_NO_TIME = "time ran out before the largest budgets, which keep the answer of a smaller one"


def improve(
    market: Market,
    action: Actions,
    budget: int,
    objective: str = "placed",
    time_limit: float | None = 60,
    seed: int = 0,
    method: str = "auto",
) -> Improvement:
    """The edits, costing at most `budget`, whose best stable matching is best by the `objective`.

    "placed" is the number of left agents placed, and "ranks" the sum of their choice numbers. There is
    always an answer, unless the market's rules leave none, and it has no paid edit that gains nothing.

    >>> import matchsway as ms
    >>> market = ms.Market({"ana": ["x"], "bo": ["x"]}, {"x": ["bo", "ana"]})
    >>> best = ms.improve(market, ms.Seats(), budget=5)
    >>> best.status, best.value, best.cost, str(best.edits[0])
    ('optimal', 2, 1, 'x gets 1 more place, 2 in all')
    """
    return improve_watched(market, action, Objective(objective, budget), time_limit, seed, method, None)


def improve_watched(
    market: Market,
    action: Actions,
    goal: Objective,
    time_limit: float | None,
    seed: int,
    method: str,
    watch: Watch | None,
    start: Improvement | None = None,
    overtime: float = _OVERTIME,
) -> Improvement:
    """As `improve`, with the `watch` of `solve_watched`. `start` is another answer within the budget.

    Taking out useless edits may go on for `overtime` seconds past the limit.
    """
    allowed, question = seconds(time_limit), pose(arrays_of(market), goal, action)
    seed = whole_number(seed, "the seed", 0, None)
    found = _Budgeted(question, goal, allowed, seed, method, watch)
    return found.freely(start, overtime) if question.rules is None else found.under_rules(start)


class _Budgeted:
    def __init__(
        self, question: Question, goal: Objective, allowed: float, seed: int, method: str, watch: Watch | None
    ) -> None:
        self.question, self.goal, self.seed, self.method, self.watch = question, goal, seed, method, watch
        self.turns, self.started = turns_for(question, method), time.monotonic()
        self.deadline, self.notes = self.started + allowed, list[str]()

    @property
    def remaining(self) -> float:
        return 0.0 if INTERRUPTED in self.notes else max(self.deadline - time.monotonic(), 0.0)

    def _searched(self, question: Question, seconds: float, known: Mapping[str, Plan | None]) -> Search:
        """It starts from the `known` plans, which are named by how they were found."""
        search = Search(question, None, seconds, self.seed)
        for search.method, plan in known.items():
            if plan is not None:
                search.offer(plan)
        Runner(search, self.turns, dispensable=self.method == "auto").run(self.watch)
        self.notes += search.notes
        return search

    def freely(self, start: Improvement | None, overtime: float) -> Improvement:
        question, unedited = self.question, verify(self.question, Plan())
        replays = 2 * min(self.goal.budget, question.lists.n_agents) * len(question.lists.partner)
        reserve = min(_TRIMMING_SHARE * self.remaining, replays * _SECONDS_PER_ENTRY)
        known = {"no-edit": Plan()} | ({} if start is None else {start.method: start.plan})
        search = self._searched(question, self.remaining - reserve, known)
        best, finished = trimmed(search.best or unedited, self.deadline + overtime)
        if start is not None and best.plan is start.plan:
            finished = finished or _UNTRIMMED not in start.notes
        return self._improvement(search, best, unedited, finished)

    def under_rules(self, start: Improvement | None) -> Improvement:
        """Even with no edits the best allocation takes a search, and so does dropping useless edits."""
        question = self.question
        if start is not None:
            unedited = start._unedited
        else:
            share = _UNEDITED_SHARE if question.spend and question.cheapest_edit else 1
            plain = self._searched(replace(question, spend=0), share * self.remaining, {})
            if share == 1:
                return self._improvement(plain, plain.best, plain.best, True)
            unedited = plain.best
        known = {"no-edit": None if unedited is None else unedited.plan} | (
            {start.method: start.plan} if start and start._outcome else {}
        )
        search = self._searched(question, (1 - _TRIMMING_SHARE) * self.remaining, known)
        best, finished = search.best, True
        if best is not None and best.cost:
            as_good = question.tallied._replace(tolerance=best.score)
            cheapest = replace(question, goal=Placed(), aim=Aim.PLACED, spend=None, tally=as_good)
            thrift = self._searched(cheapest, self.remaining, {search.found_by: best.plan})
            best, finished = verify(question, (thrift.best or best).plan), thrift.settled
        return self._improvement(search, best, unedited, finished)

    def _improvement(
        self, search: Search, best: Outcome | None, unedited: Outcome | None, trimmed: bool
    ) -> Improvement:
        def value(score: int) -> int:
            return self.goal.value(self.question, score)

        unanswered: Status = "infeasible" if search.settled else "unknown"
        return Improvement(
            status=unanswered if best is None else "optimal" if best.score == search.bound else "feasible",
            value=None if best is None else value(best.score),
            bound=None if search.bound >= IMPOSSIBLE else value(search.bound),
            cost=None if best is None else best.cost,
            before=None if unedited is None else value(unedited.score),
            objective=self.goal.name,
            budget=self.goal.budget,
            method=search.found_by or search.proved_by,
            bound_method=search.proved_by or search.found_by,
            action=self.question.kinds,
            seconds=time.monotonic() - self.started,
            notes=tuple(dict.fromkeys(self.notes if trimmed else [*self.notes, _UNTRIMMED])),
            _question=self.question,
            _outcome=best,
            _unedited=unedited,
        )


def curve(
    market: Market,
    action: Actions,
    objective: str,
    budgets: Sequence[int],
    time_limit: float | None,
    seed: int,
    method: str,
    watch: Watch | None,
) -> list[Improvement]:
    """The best for each of some rising budgets. Each search starts from the answer before it."""
    deadline, found = time.monotonic() + seconds(time_limit), list[Improvement]()
    for done, budget in enumerate(budgets):
        share = max(deadline - time.monotonic(), 0) / (len(budgets) - done)
        goal, start = Objective(objective, budget), found[-1] if found else None
        if start is not None and time.monotonic() > deadline + _OVERTIME / 2:
            found.append(_carried_over(start, goal))
            continue
        overtime = _OVERTIME / len(budgets)
        found.append(improve_watched(market, action, goal, share, seed, method, watch, start, overtime))
        if INTERRUPTED in found[-1].notes:
            break
    return found


def _carried_over(earlier: Improvement, goal: Objective) -> Improvement:
    """The answer for a smaller budget, as the answer for one that there is no time to start on."""
    assert earlier._question is not None
    question, outcome = replace(earlier._question, goal=goal, spend=goal.spend), earlier._outcome
    return replace(
        earlier,
        status="unknown" if outcome is None else "feasible" if outcome.score else "optimal",
        bound=goal.value(question, 0),
        bound_method="no-time",
        budget=goal.budget,
        seconds=0.0,
        notes=(*(note for note in earlier.notes if note == _UNTRIMMED), _NO_TIME),
        _question=question,
        _outcome=outcome and replace(outcome, question=question),
    )
