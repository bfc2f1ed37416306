"""The market and the question of a run, made for the first time or again."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from matchsway.formats import read_market
from matchsway.market.market import Market, arrays_of
from matchsway.questions.actions import Action
from matchsway.questions.goals import Goal, as_one_goal
from matchsway.questions.question import as_actions
from matchsway.research.generators import generator
from matchsway.research.own import Own, OwnFault, own_code, seeded
from matchsway.research.questions import draw_actions, draw_goal
from matchsway.research.runs import FILE, PARTS, Run, is_built_in, own_things
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted


class Instance(NamedTuple):
    """The first three arguments of `solve`."""

    market: Market
    goal: Goal
    action: list[Action]

    @property
    def fingerprint(self) -> str:
        """A hash of all three."""
        arrays = arrays_of(self.market)
        parts = [self.goal.to_dict(arrays.roster), *(each.to_dict(arrays.roster) for each in self.action)]
        text = json.dumps([arrays.fingerprint(), [*map(_in_order, parts)]])
        return hashlib.sha256(text.encode()).hexdigest()[:16]


def _in_order(data: Any) -> Any:
    """Agents may have been given as a set, whose order differs between processes."""
    if not isinstance(data, dict):
        return data
    parts = {key: _in_order(value) for key, value in sorted(data.items())}
    lists = {key: value for key, value in parts.items() if isinstance(value, list | tuple)}
    return parts | {key: sorted(map(_in_order, value), key=json.dumps) for key, value in lists.items()}


def instance_of(run: Run) -> Instance:
    """The goal depends on the seed and not on the action, so that actions can be compared in pairs."""
    market, random = _market(run), np.random.default_rng([run.seed, 1])
    goal, action = _made(run.goal, market, run.seed), _made(run.action, market, run.seed)
    if isinstance(goal, str):
        goal = draw_goal(market, goal, random)
    try:
        goal = as_one_goal(goal)
        actions = None if isinstance(action, str) else as_actions(action)
    except InputError as error:
        raise OwnFault(f"a function of the market returned something else: {error}") from None
    return Instance(market, goal, actions or draw_actions(market, goal, action, random))


def _market(run: Run) -> Market:
    made = _made(run.generator, run.size, run.seed)
    if isinstance(made, str) and made.startswith(FILE):
        return read_market(made.removeprefix(FILE))
    if isinstance(made, str):
        return generator(made)(run.size, seed=run.seed)
    if not isinstance(made, Market):
        raise OwnFault(f"{quoted(str(run.generator))} returned {quoted(made)}, and not a Market")
    return made


def _made(name: str, given: int | Market, seed: int) -> Any:
    """What one's own thing is, or returns. Anything built in is still a name."""
    if not isinstance(name, Own):
        return name
    if not callable(name.thing):
        return name.thing
    with own_code(name):
        return seeded(name.thing, name, is_generator=isinstance(given, int))(given, seed)


def ask_again(row: Mapping[str, Any], runs: Iterable[Run] = ()) -> Instance:
    """The market, the goal and the actions of a row, so that `solve(*ask_again(row))` repeats its run.

    A row holds no code. If it was made with your own function or `Market`, pass the `runs` of its sweep.
    It is an error if they now give another market or question than the row's fingerprint says.
    """
    own = own_things(runs)
    try:
        names: dict[str, Any] = {part: own.get((part, row[part]), row[part]) for part in PARTS}
        run = Run(**names, size=int(row["size"]), seed=int(row["seed"]))
    except (LookupError, TypeError):
        raise InputError(f"expected a row of an experiment, not {quoted(row)}") from None
    for part, name in names.items():
        if not isinstance(name, Own) and not is_built_in(part, name):
            raise InputError(f"the {part} {quoted(name)} is your own, so pass the runs of its sweep too")
    try:
        instance = instance_of(run)
    except OwnFault as fault:
        raise InputError(str(fault)) from fault.__cause__
    if isinstance(saved := row.get("fingerprint"), str) and saved != instance.fingerprint:
        raise InputError(
            f"{described(run)} now gives another market or question than its row was made with: a function "
            "or a file has changed, or a function draws on something other than its seed"
        )
    return instance


def described(run: Run) -> str:
    return f"{run.goal} by {run.action} on {run.generator}, size {run.size}, seed {run.seed}"
