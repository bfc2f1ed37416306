"""Certificates: a result's lower bound, with a proof that `matchsway.checker` can check by itself."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

import matchsway.checker as checker  # `from matchsway import` would load the whole public interface first
from matchsway.formats.companions.results import Refuted
from matchsway.formats.containers.decoding import PathLike
from matchsway.formats.writing.saving import save
from matchsway.market.arrays import Arrays
from matchsway.market.names import SIDES
from matchsway.questions.question import Question
from matchsway.questions.setting import Aim
from matchsway.solving.engine.conditions import PRICED_ACTIONS
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.result import Result, question_of
from matchsway.solving.pricing.tariff import dearest_plan
from matchsway.solving.timetables.seats import TimetableResult
from matchsway.support.checks import seconds
from matchsway.support.errors import InputError, InternalError
from matchsway.support.notebooks import facts_as_html
from matchsway.support.wording import quoted

FORMAT = 1
_COVERED = (Aim.INCLUDE, Aim.EXCLUDE, Aim.STABLE)


@dataclass(frozen=True, eq=False)
class Certificate:
    """The checker has found that no plan costs less than `bound`. The result said so of `claimed`.

    An infeasible result claims one more than its budget, or than any plan could cost.
    """

    bound: int
    claimed: int
    notes: tuple[str, ...] = field(repr=False)
    _content: dict[str, Any] = field(repr=False)

    @property
    def complete(self) -> bool:
        """Whether it proves all that the result claims."""
        return self.bound >= self.claimed

    @property
    def cases(self) -> int:
        """Into how many the proof splits the question."""
        return (len(self._content["proof"]["steps"]) + 1) // 2

    def to_dict(self) -> dict[str, Any]:
        return dict(self._content)

    def _repr_html_(self) -> str:
        facts = [(key, getattr(self, key)) for key in ("bound", "claimed", "complete", "cases")]
        return facts_as_html([*facts, *(("note", note) for note in self.notes)])

    def save(self, path: PathLike) -> None:
        save(path, json.dumps(self._content, separators=(",", ":")) + "\n")


def certify(result: Result, time_limit: float | None = 60) -> Certificate:
    """A proof of the result's lower bound, or of as much of it as there is time for.

    It covers Include, Exclude and Stable, by Swap, Reorder, Forbid, Delete or a mix of them.

    >>> import matchsway as ms
    >>> market = ms.Market({"ana": ["x"], "bo": ["x"], "cy": ["x"]}, {"x": ["bo", "cy", "ana"]})
    >>> ms.certify(ms.solve(market, ms.Include([("ana", "x")]), ms.Swap()))
    Certificate(bound=2, claimed=2)
    """
    return certify_watched(result, time_limit, None)


def certify_watched(result: Result, time_limit: float | None, watch: Watch | None) -> Certificate:
    """As `certify`. With a `watch`, Ctrl-C ends the proof where it has got to."""
    from matchsway.solving.pricing.proof import proof_of

    question = _covered_question(result)
    claimed = _claimed(result, question)
    proof, notes = proof_of(question, claimed, seconds(time_limit), watch)
    market = _strict(question.arrays)
    content = {"format": FORMAT, "market": market, "question": question.to_dict(), "proof": proof}
    try:
        bound = checker.check(content)[1]
    except checker.Refused as refusal:
        raise InternalError(f"the checker refuses the certificate: {refusal}") from None
    if result.cost is not None and bound > result.cost:
        raise InternalError(f"the certificate proves {bound}, but a plan costs {result.cost}")
    return Certificate(bound, claimed, tuple(notes), content)


def read_certificate(path: PathLike, result: Result) -> Certificate:
    """Runs the checker on it. It must be about the result's own market and question."""
    question = _covered_question(result)
    try:
        content = checker.load(str(path))
        theirs, bound = checker.check(content)
    except checker.Refused as refusal:
        raise InputError(f"{path}: the checker refuses this certificate: {refusal}") from None
    ours = checker.Question(_strict(question.arrays), question.to_dict())
    if (theirs.lists, theirs.seats) != (ours.lists, ours.seats):
        raise Refuted(
            "the certificate is for another market: the names, lists, tie-break or capacities differ"
        )
    if (theirs.goal, theirs.named, theirs.price) != (ours.goal, ours.named, ours.price):
        raise Refuted("the certificate is for another question: the goal, the edits or their prices differ")
    return Certificate(bound, _claimed(result, question), (), content)


def require_covered(question: Question) -> None:
    if unfit := _not_covered(question):
        raise InputError(
            f"there is no certificate for {unfit[0]}; they cover include, exclude and stable, "
            "by swap, reorder, forbid and delete, on a market without rules"
        )


def is_covered(result: Result) -> bool:
    question = question_of(result)
    return question is not None and not _not_covered(question)


def _not_covered(question: Question) -> list[str]:
    return [
        *([] if question.aim in _COVERED else [question.aim.in_words]),
        *(
            f"edits by {action.kind}"
            for action, _, _ in question.terms
            if not isinstance(action, PRICED_ACTIONS)
        ),
        *([] if question.rules is None else [f"a market with {question.rules.kinds}"]),
    ]


def _covered_question(result: Result) -> Question:
    if isinstance(result, TimetableResult):
        raise InputError("there is no certificate for a market with several places each, or with periods")
    if not isinstance(result, Result):
        raise InputError(f"a certificate is for a result of solve, not {quoted(result)}")
    if (question := question_of(result)) is None:
        raise InputError("a saved result needs its market for that: read_result(path, market)")
    require_covered(question)
    return question


def _claimed(result: Result, question: Question) -> int:
    if result.status != "infeasible":
        return result.lower_bound or 0
    dearest = dearest_plan(question)
    return 1 + (dearest if result.budget is None else min(result.budget, dearest))


def _strict(arrays: Arrays) -> dict[str, Any]:
    """The market as the question sees it: with its ties broken. Names are text."""
    lists, names = arrays.lists, [str(name) for name in arrays.roster.everyone]
    listed = [names[x] for x in lists.partner.tolist()]
    start, seats = lists.start.tolist(), lists.seats.tolist()
    sides: dict[str, Any] = {
        side: {names[x]: listed[start[x] : start[x + 1]] for x in lists.side(side == "left")}
        for side in SIDES
    }
    return {**sides, "capacities": {names[x]: seats[x] for x in lists.side(False)}}
