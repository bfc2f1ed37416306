"""When each method runs, and for how long.

A question gets the turns of `OPENING`, and then those of the first row of `SEARCHES` that covers it. A turn
is skipped if its method does not apply, and all ends once the best plan meets the bound.

The levels of `allocate` and `revise` go through `stages` instead, which give the same plan on every run.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from matchsway.questions.actions import Add, Delete, Forbid, Reorder, Seats, Swap, Tiebreak
from matchsway.questions.question import Question
from matchsway.questions.setting import EXCLUDING, INCLUDING, OPEN_ENDED, Aim
from matchsway.solving.engine.catalogue import (
    ANY_MIX,
    ANYTHING,
    METHODS,
    PRICED,
    RETIRED,
    SEVERAL_GOALS,
    UNDER_RULES,
    Method,
    Scope,
)
from matchsway.support.errors import InputError
from matchsway.support.wording import listing, quoted, suggestion

# In pairs. Below the first, `cp-sat` is done before compiled code has loaded; below the second, before
# a smaller model has paid for itself.
_MEDIUM, _LARGE = 300, 2000


class Turn(NamedTuple):
    method: Method
    share: float = 1.0  # of the time that is left, after which the next turn begins
    longest: float = math.inf  # seconds, whatever its share
    beside: bool = False  # it goes on in a thread of its own while the later turns run
    from_pairs: int = 0  # it is skipped on a smaller market


def _turn(name: str, share: float = 1.0, longest: float = math.inf, from_pairs: int = 0) -> Turn:
    return Turn(METHODS[name], share, longest, False, from_pairs)


def _beside(name: str) -> Turn:
    return Turn(METHODS[name], beside=True, from_pairs=_MEDIUM)


OPENING = (
    *(Turn(method) for method in METHODS.values() if method.exact and method.polynomial),
    *map(
        _turn,
        ("two-approx", "first-look", "flow", "assignment", "least-cutoffs", "ample-seats", "tie-crowding"),
    ),
    *map(_turn, ("favoured", "successors", "extreme-cuts")),
    _turn("augmenting", 0.3),
    _turn("direct", 0.2),
)
_CP_SAT = _turn("cp-sat")  # it passes its time on if its model would be too large

SEARCHES: Sequence[tuple[Scope, Sequence[Turn]]] = (
    (
        SEVERAL_GOALS,
        [
            _turn("each-goal", 0.4, from_pairs=_MEDIUM),
            _turn("cutoff-model"),
            _CP_SAT,
            _turn("each-goal", from_pairs=_MEDIUM),
        ],
    ),
    *(
        (
            Scope([*INCLUDING, *EXCLUDING], actions),
            [
                _beside("annealing"),
                _turn("sieve", 0.1, longest=head_start, from_pairs=_MEDIUM),
                _turn("prices", from_pairs=_MEDIUM),
                _turn("sieve", 0.25, longest=10, from_pairs=_MEDIUM),
                _CP_SAT,
                _turn("sieve", from_pairs=_MEDIUM),
            ],
        )
        # Where one edit does much, the gaps are small enough for the sieve, and prices are weaker.
        for actions, head_start in (([Swap, Forbid], 1), ([Reorder, Delete], 3))
    ),
    (
        Scope(OPEN_ENDED, [Delete, Add]),
        [
            _beside("annealing"),
            _turn("sieve", 0.7, from_pairs=_MEDIUM),
            _CP_SAT,
            _turn("sieve", from_pairs=_MEDIUM),
        ],
    ),
    (
        Scope([Aim.UNIQUE_ANY], [Swap, Reorder, Forbid]),
        [
            _beside("annealing"),
            _turn("sieve", 0.25, longest=10, from_pairs=_MEDIUM),
            _CP_SAT,
            _turn("sieve", from_pairs=_MEDIUM),
        ],
    ),
    (Scope([Aim.UNIQUE], [Swap]), [_beside("annealing"), _turn("by-root", 0.7), _CP_SAT]),
    (
        Scope([Aim.STABLE, Aim.UNIQUE], [Delete, Add, Reorder]),
        [_beside("obstacle-tree"), _turn("greedy", 0.4), _turn("growing-model", from_pairs=_LARGE), _CP_SAT],
    ),
    (
        Scope(list(Aim), [Seats]),
        [_beside("cutoff-walk"), _turn("cutoff-tree", 0.3), _turn("cutoff-model"), _CP_SAT],
    ),
    (
        Scope([Aim.PLACED, Aim.MOST_PLACED], [Tiebreak]),
        [_beside("tie-flow"), _turn("tie-walk", 0.3, from_pairs=_MEDIUM), _CP_SAT],
    ),
    (Scope(list(Aim), [Tiebreak]), [_beside("tie-walk"), _CP_SAT]),
    (
        PRICED._replace(actions=[]),
        [
            _turn("part-searches", 0.3, from_pairs=_MEDIUM),
            _turn("prices", from_pairs=_MEDIUM),
            _turn("part-searches", from_pairs=_MEDIUM),
            _CP_SAT,
        ],
    ),
    (
        ANY_MIX,
        [
            _turn("tie-walk", 0.4, from_pairs=_MEDIUM),
            _turn("tie-searches", from_pairs=_MEDIUM),
            _turn("part-searches", from_pairs=_MEDIUM),
            _CP_SAT,
        ],
    ),
    (ANYTHING, [_CP_SAT]),
    (UNDER_RULES, [_turn("rules-first"), _turn("rules-relaxed"), _turn("rules-model")]),
)


class Stage(NamedTuple):
    turns: Sequence[Turn]  # side by side, each for its share of the work
    work: float = math.inf
    repeats: bool = False  # with ever more work, until the question is settled


STAGES: dict[str, Sequence[Stage]] = {
    "bounding": [Stage([_turn("assignment")])],
    "ties": [
        Stage([_CP_SAT], 0.3),
        Stage([_turn("cp-sat", 0.6), _turn("tie-flow"), _turn("tie-walk", 0.4)], 0.6, repeats=True),
    ],
    "ties, later": [
        Stage([_CP_SAT], 0.3),
        Stage([_CP_SAT, _turn("tie-walk")], 0.6, repeats=True),
    ],
    "rules": [Stage([_turn("rules-relaxed")]), Stage([_turn("rules-model")])],
    "rules and opinions": [
        Stage([_turn("rules-relaxed"), _turn("rules-model", 0.4), _turn("rules-nearby", 0.6)], 2),
        Stage([_turn("rules-model"), _turn("rules-nearby"), _turn("rules-relaxed", 0.3)], 2, repeats=True),
    ],
    # Which groups run decides how many promises are broken, and CP-SAT is slow to see that for many people.
    "revising groups": [Stage([_turn("rules-relaxed")], 3)],
    # `rules-model` settles most levels alone. On a large market it can fail to improve on its first plan,
    # so `rules-nearby` then looks for better ones. `rules-relaxed` ignores objections, which are what
    # makes people move, so without groups its bounds are too weak to be of use.
    "revising": [
        Stage([_turn("rules-model")], 1),
        Stage([_turn("rules-model"), _turn("rules-nearby")], 4, repeats=True),
    ],
}


def stages_for(question: Question, *kinds: str) -> list[Stage]:
    stages = (stage for kind in kinds for stage in STAGES[kind])
    return [stage._replace(turns=_applying(stage.turns, question)) for stage in stages]


def automatic() -> list[str]:
    """The methods that have a turn somewhere. The others run only when named."""
    rows = [OPENING, *(turns for _, turns in SEARCHES), *(x.turns for each in STAGES.values() for x in each)]
    scheduled = {turn.method.name for turns in rows for turn in turns}
    return [name for name in METHODS if name in scheduled]


def turns_for(question: Question, name: str = "auto") -> list[Turn]:
    if name != "auto":
        method = _named(question, name)
        return [Turn(method, beside=method.random)]
    searches = next(turns for scope, turns in SEARCHES if scope.has(question))
    return _applying([*OPENING, *searches], question)


def _applying(turns: Sequence[Turn], question: Question) -> list[Turn]:
    large_enough = (turn for turn in turns if question.lists.n_pairs >= turn.from_pairs)
    return [turn for turn in large_enough if turn.method.applies(question)]


def _named(question: Question, name: str) -> Method:
    if not isinstance(name, str) or name not in (*METHODS, *RETIRED):
        raise InputError(f"no method is named {quoted(name)}{suggestion(name, METHODS) or '; try auto'}")
    method = METHODS[RETIRED.get(name, name)]
    if method.applies(question):
        return method
    if unmet := next((scope.unmet(question) for scope in method.scopes if scope.covers(question)), None):
        raise InputError(f"method {name} does not apply: it needs {listing(unmet, 9)}")
    if question.rules is not None and not any(scope.ruled for scope in method.scopes):
        raise InputError(f"method {name} cannot take account of {question.rules.kinds}; try auto")
    if question.rules is None and all(scope.ruled for scope in method.scopes):
        raise InputError(f"method {name} does not apply: it needs a market with rules")
    kinds = [f"{aim} by {by.kind}" for scope in method.scopes for aim in scope.aims for by in scope.actions]
    asked = f"{question.aim} by {question.kinds}"
    raise InputError(f"method {name} does not apply to {asked}: it answers {listing(kinds, 9) or 'mixes'}")
