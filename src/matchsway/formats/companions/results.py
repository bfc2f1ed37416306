"""Results that were saved with `--json`, and replaying them against their market."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, get_args

from matchsway.formats.containers.sources import Data, open_source
from matchsway.formats.reading import Reading
from matchsway.market.arrays import Arrays
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Matching, as_choice
from matchsway.market.names import SIDES, Name
from matchsway.questions.actions import ACTIONS
from matchsway.questions.edits import KEYS, Edit
from matchsway.questions.goals import GOALS
from matchsway.questions.goals.objective import OBJECTIVES
from matchsway.questions.plan import Plan, WrongPlan
from matchsway.questions.question import Question, pose
from matchsway.questions.verify import Outcome, attempt
from matchsway.solving.engine.result import FORMAT, Result, Status
from matchsway.support.errors import InputError
from matchsway.support.wording import isolated, listing, quoted

_TYPES: dict[str, Any] = {
    **dict.fromkeys(("status", "method", "bound_method", "goal", "action"), str),
    **dict.fromkeys(("cost", "lower_bound", "budget"), int | None),
    "seconds": int | float,
    "notes": list,
    "edits": list,
    "matching": dict | None,
}
_FOR_REPLAY = {
    "question": "its question (the goal's pairs or matching, and the actions' prices and protected agents)",
    "fingerprint": "the fingerprint of its market",
}


class Refuted(InputError):
    """A saved result is not borne out by the market."""


@dataclass(frozen=True, eq=False, repr=False)
class SavedResult(Result):
    """Until it is replayed, it has what the file says and no `market`."""

    _data: Mapping[str, Any] = field(default_factory=dict)

    @cached_property
    def edits(self) -> tuple[Edit, ...]:
        return tuple(self._outcome.edits() if self._outcome else map(_edit, self._data["edits"]))

    @cached_property
    def matching(self) -> Mapping[Name, Name] | None:
        if self._outcome is None:
            return None if self._data["matching"] is None else dict(self._data["matching"])
        return Matching.of(self._outcome.question.arrays, self._outcome.choice)

    def to_dict(self) -> dict[str, Any]:
        return dict(self._data)

    @property
    def missing(self) -> list[str]:
        """What it would need in order to be replayed. Early releases did not save these."""
        return [what for key, what in _FOR_REPLAY.items() if self._data.get(key) is None]

    def replayed(self, market: Market) -> SavedResult:
        """Checks the edits, the cost and the goal. Only solving again can check the lower bound."""
        (arrays := arrays_of(market)).refuse_timetables("the replay of a saved result")
        if self.missing:
            raise Refuted(f"it does not record {listing(self.missing)}; solve again and save that result")
        if self._data["fingerprint"] != arrays.fingerprint():
            raise Refuted("it was found for another market: the names, lists, tie-break or capacities differ")
        with _parsing("its question"):
            question = _question(self._data["question"], arrays)
        self._check_claims(question)
        if self.cost is None:
            return replace(self, _question=question)
        try:
            outcome = self._replay(question)
        except (WrongPlan, InputError) as fault:
            raise Refuted(str(fault)) from None
        named = replace(question, roster=arrays.roster)
        return replace(self, _question=question, _outcome=replace(outcome, question=named))

    def _check_claims(self, question: Question) -> None:
        cost, bound, answered = self.cost, self.lower_bound or 0, self.status in ("optimal", "feasible")
        faults = {
            "its goal or action is not that of its question": (self.goal, self.action)
            != (question.aim, question.kinds),
            f"its status, {self.status}, does not go with its cost, edits and matching": (
                answered != (cost is not None)
                or answered != (self.matching is not None)
                or (self.edits and not answered)
            ),
            "its lower bound is above its cost": cost is not None and bound > cost,
            "it is called optimal, but its lower bound is not its cost": self.status == "optimal"
            and bound != cost,
            "its cost is over its budget": cost is not None
            and self.budget is not None
            and cost > self.budget,
        }
        for fault in filter(faults.get, faults):
            raise Refuted(fault)

    def _replay(self, question: Question) -> Outcome:
        actions, changes = {terms.action.kind: terms.action for terms in question.terms}, {}
        for kind in dict.fromkeys(edit.action for edit in self.edits):
            if kind not in actions:
                raise Refuted(f"it has a {kind} edit, which its question does not allow")
            changes[kind] = actions[kind].numbered([e for e in self.edits if e.action == kind], question)
        shown = as_choice(
            question.arrays, {a: str(b) for a, b in (self.matching or {}).items()}, overfill=True
        )
        outcome = attempt(question, Plan(changes, shown))
        if outcome is None:
            raise Refuted(f"its edits and its matching do not {question.goal.sentence(question)}")
        if outcome.cost != self.cost:
            raise Refuted(f"the edits cost {outcome.cost:,}, not {self.cost:,}")
        for kind, costs in outcome.costs.items():
            for edit, cost in zip((e for e in self.edits if e.action == kind), costs.tolist(), strict=True):
                if edit.cost != cost:
                    raise Refuted(f'the edit "{edit}" costs {cost:,}, not {edit.cost:,}')
        if question.spend is not None:
            value = question.goal.value(question, outcome.score)
            if value != self._data.get("value") or (
                self.status == "optimal" and value != self._data.get("bound")
            ):
                raise Refuted(f"its value or status does not go with its edits, which give {value:,}")
        if (shown != outcome.choice).any():
            raise Refuted("its matching is not the one that the edits lead to")
        return outcome


def read_result(path: Any, market: Market | None = None) -> SavedResult:
    """A result saved by `solve --json` or `improve --json`, or the dictionary from `Result.to_dict()`.

    With its `market` it is replayed, and an `InputError` says what is wrong if it does not hold. A result
    that was saved without its question is opened as it is; its `missing` says what it lacks.
    """
    document = open_source(path, "the result", Reading())
    data = document.value if isinstance(document, Data) else None
    if not isinstance(data, Mapping) or "status" not in data:
        raise InputError(f"{document.source}: not a result; save one with matchsway solve ... --json")
    if data.get("format") != FORMAT:
        raise InputError(f"{document.source}: format {quoted(data.get('format'))} needs a newer matchsway")
    saved = data
    if "objective" in data:  # from improve: its budget is in its question, and it has no bound on the cost
        data = {**data, "goal": OBJECTIVES.get(str(data["objective"])), "lower_bound": data.get("cost")}
    for key, kind in _TYPES.items():
        if not isinstance(data.get(key, ...), kind) or data["status"] not in get_args(Status):
            raise InputError(f"{document.source}: {key} is missing or not valid")
    plain = {key: data[key] for key in _TYPES if key not in ("edits", "matching", "notes")}
    result = SavedResult(
        **plain,
        notes=tuple(data["notes"]),
        reason=data.get("reason"),
        _question=None,
        _outcome=None,
        _data=saved,
    )
    with _parsing(f"{document.source}: an edit"):
        _ = result.edits
    return result if market is None or result.missing else result.replayed(market)


@contextmanager
def _parsing(what: str) -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{what} is not as matchsway writes it ({error})") from None


def _edit(data: Mapping[str, Any]) -> Edit:
    action = ACTIONS[data["action"]]
    needed = SIDES if action.on_pairs else ("side", "agent")
    if not isinstance(data["cost"], int) or not all(isinstance(data[key], str | int) for key in needed):
        raise ValueError(quoted(data))
    values: dict[str, Any] = {
        key: tuple(x) if isinstance(x, list) else x for key, x in data.items() if key in KEYS
    }
    return Edit(**values, _sentence=partial(action.sentence, lambda side, name: isolated(name)))


def _question(data: Mapping[str, Any], arrays: Arrays) -> Question:
    """Posed with names as text, since a file of the market may have 7 where the result has "7"."""
    left, right = ([str(name) for name in arrays.roster.names[side]] for side in SIDES)
    in_text = replace(
        arrays.roster, left=left, right=right, supervisors=list(map(str, arrays.roster.supervisors))
    )
    actions = [ACTIONS[action["kind"]].from_dict(action) for action in data["actions"]]
    return pose(arrays._replace(roster=in_text), GOALS[data["goal"]["kind"]].from_dict(data["goal"]), actions)
