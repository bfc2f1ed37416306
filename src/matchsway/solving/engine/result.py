"""What `solve` and `improve` return."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from matchsway.questions.plan import Plan
from matchsway.questions.question import Question
from matchsway.questions.reasons import reason
from matchsway.questions.verify import Outcome, attempt
from matchsway.solving.engine.answer import Answer
from matchsway.solving.engine.search import Search

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
FORMAT = 1


@dataclass(frozen=True, eq=False)
class Result(Answer):
    """A verified answer, or the reason why there is none.

    optimal: proven cheapest. feasible: nothing costs less than `lower_bound`. infeasible: proven
    impossible (within the budget). unknown: nothing was found in time; `lower_bound` still holds.
    """

    status: Status
    cost: int | None
    lower_bound: int | None
    method: str  # found the answer; with no answer, proved the bound
    bound_method: str = field(repr=False)
    goal: str = field(repr=False)
    budget: int | None = field(repr=False)
    reason: str | None = field(default=None, repr=False)  # why it is infeasible, if that can be said briefly

    @property
    def aim_in_words(self) -> str:
        """Completes "It takes 2 swaps to ..."."""
        question = self._question
        return self.goal if question is None else question.goal.sentence(question) + self.proviso

    @property
    def wish_in_words(self) -> str:
        """The aim without the stable matchings in which it is to be met."""
        return self.goal if self._question is None else self._question.goal.wish(self._question)

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway solve --json` prints."""
        return {
            "format": FORMAT,
            "status": self.status,
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "method": self.method,
            "bound_method": self.bound_method,
            "goal": self.goal,
            "action": self.action,
            "budget": self.budget,
            "reason": self.reason,
            **self._details(),
        }


@dataclass(frozen=True, eq=False)
class Improvement(Answer):
    """The best that was found for a budget. No edits within the budget do better than `bound`.

    Only under rules can there be no answer. The status is then "infeasible" or "unknown", with no value.
    """

    status: Status
    value: int | None
    bound: int | None
    cost: int | None
    before: int | None = field(repr=False)  # the value with no edits; under rules, the best that was found
    objective: str = field(repr=False)
    budget: int = field(repr=False)
    method: str = field(repr=False)
    bound_method: str = field(repr=False)
    _unedited: Outcome | None = field(default=None, repr=False, kw_only=True)

    @property
    def plan(self) -> Plan:
        return Plan() if self._outcome is None else self._outcome.plan

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway improve --json` prints for one budget."""
        keys = (each.name for each in fields(self) if not each.kw_only)
        return {
            "format": FORMAT,
            **{key: getattr(self, key) for key in keys},
            "action": self.action,
            **self._details(),
        }


def question_of(result: Result) -> Question | None:
    """None for a saved result that has not been replayed."""
    return result._question


def conclude(search: Search) -> Result:
    with search.lock:  # a method that was cut off may still be running
        best, bound, settled = search.best, search.bound, search.settled
        found_by, proved_by = search.found_by, search.proved_by
    method = found_by or proved_by or search.method
    unanswered: Status = "infeasible" if settled else "unknown"
    why = (reason(search.question) or search.reason) if best is None and settled else None
    return Result(
        status=unanswered if best is None else "optimal" if settled else "feasible",
        cost=None if best is None else best.cost,
        lower_bound=None if best is None and settled else bound,
        method=method,
        bound_method=proved_by or method,
        goal=search.question.aim.value,
        action=search.question.kinds,
        budget=search.budget,
        seconds=search.elapsed,
        notes=tuple(dict.fromkeys(filter(None, [why, *search.notes]))),
        reason=why,
        _question=search.question,
        _outcome=best,
    )


def reconciled(weaker: Result, stronger: Result) -> tuple[Result, Result]:
    """For two goals with the same actions, where the second implies the first. Each takes the other's plan
    if that meets it and is cheaper, and the weaker one's bound holds for the stronger."""
    if weaker.status == "infeasible" != stronger.status:
        return weaker, replace(
            stronger, status="infeasible", lower_bound=None, bound_method=weaker.bound_method
        )
    if stronger.lower_bound is not None and (weaker.lower_bound or 0) > stronger.lower_bound:
        stronger = replace(stronger, lower_bound=weaker.lower_bound, bound_method=weaker.bound_method)
    return _helped(weaker, stronger), _helped(stronger, weaker)


def _helped(result: Result, other: Result) -> Result:
    cheaper = other.cost is not None and (result.cost is None or other.cost < result.cost)
    question, known = result._question, other._outcome
    if cheaper and question and known and (outcome := attempt(question, known.plan)):
        result = replace(result, cost=outcome.cost, method=other.method, _outcome=outcome)
    if result.cost is None:
        return result
    return replace(result, status="optimal" if result.cost == result.lower_bound else "feasible")
