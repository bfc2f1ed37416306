"""The runs of a sweep. Each says what it is made of by name, and that is all that its row depends on."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable
from functools import partial
from itertools import product
from pathlib import PurePath
from typing import Any, NamedTuple

from matchsway.formats import read_market
from matchsway.market.market import Market, arrays_of
from matchsway.questions.actions.mixes import parsed_mix, written_mix
from matchsway.questions.goals import as_one_goal
from matchsway.questions.question import as_actions
from matchsway.research.construction import one_of
from matchsway.research.generators import GENERATORS, generator
from matchsway.research.own import Own, name_of, named, seeded
from matchsway.research.questions import GOALS, actions_of
from matchsway.solving.engine.catalogue import METHODS, RETIRED
from matchsway.support.checks import seconds, whole_number
from matchsway.support.errors import InputError
from matchsway.support.notices import notify
from matchsway.support.wording import quoted

FILE = "file:"  # and its path, is the name of a saved market
PARTS = ("generator", "goal", "action")  # the fields of a run that can be one's own
_RENAME = 'give it another with research.named("mine", ...)'


class Run(NamedTuple):
    """Everything that a row depends on. A run that already has a row is not made again."""

    generator: str  # such as "mallows:phi=0.5"
    size: int  # of the left side
    goal: str
    action: str  # such as "swap,delete:3"
    seed: int
    time_limit: float | None = 60.0
    asked: str = "auto"  # the method


def sweep(
    generators: Iterable[Any],
    sizes: Iterable[int],
    goals: Iterable[Any],
    actions: Iterable[Any],
    seeds: Iterable[int],
    *,
    time_limit: float | None = 60,
    method: str = "auto",
) -> list[Run]:
    """Every combination, checked so that a slip in the spelling does not become a thousand failed rows.

    A generator is a name such as "mallows:phi=0.5", a function of the size and the seed, a `Market`, or the
    path of one. A market has its own size. A goal is a name such as "include", and an action is text such
    as "swap,delete:3"; either may also be what `solve` takes, or a function of the market that returns that.
    Such a function gets the run's seed too, if it has a parameter for it.

    Rows call a function by its name. To choose another, wrap it in `named`.

    >>> sweep(["uniform"], [20], ["include"], ["swap, delete:3"], [0])[0][:5]
    ('uniform', 20, 'include', 'swap,delete:3', 0)
    """
    limit, sizes = seconds(time_limit), [whole_number(size, "a size", 1) for size in sizes]
    one_of(method, "the method", "auto", *METHODS, *RETIRED)
    made_by = _names(generators, "generator", _generator)
    combinations = product(
        [(name, size) for name in made_by for size in _sizes(name, sizes)],
        _names(goals, "goal", _goal),
        _names(actions, "action", _action),
        [whole_number(seed, "a seed", 0) for seed in seeds],
    )
    allowed = None if math.isinf(limit) else limit
    runs = [Run(*market, goal, action, seed, allowed, method) for market, goal, action, seed in combinations]
    own_things(runs)
    return runs


def own_things(runs: Iterable[Run]) -> dict[tuple[str, str], Own]:
    """By their field and their name. It is an error if one name stands for two things."""
    distinct = {
        (part, id(x)): x for run in runs for part in PARTS if isinstance(x := getattr(run, part), Own)
    }
    found: dict[tuple[str, str], Own] = {}
    for (part, _), name in distinct.items():
        first = found.setdefault((part, name), name)
        if first.thing is not name.thing and first.thing != name.thing:
            raise InputError(f"a second {part} has the name {quoted(str(name))}; {_RENAME}")
    return found


def is_built_in(field: str, name: str) -> bool:
    """Whether a row that has this name in this field can be asked again with nothing more."""
    if field == "generator":
        return name.startswith(FILE) or name.partition(":")[0] in GENERATORS
    if field == "goal":
        return name in GOALS
    try:
        return bool(parsed_mix(name, field))
    except InputError:
        return False


def _names(given: Iterable[Any], field: str, checked: Callable[[Any], str]) -> list[str]:
    """What the rows will call each."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"the {field}s must be a list, not {quoted(given)}")
    names = []
    for each in given:
        name = checked(each.thing if isinstance(each, Own) else each)
        if isinstance(each, Own):
            name = named(each, name.thing if isinstance(name, Own) else name)
        if isinstance(name, Own) and is_built_in(field, name) and not name.startswith(FILE):
            raise InputError(f"{quoted(str(name))} is the name of a built-in {field}; {_RENAME}")
        names.append(name)
    return names


def _generator(given: Any) -> str:
    if isinstance(given, Market):
        return named(f"market-{arrays_of(given).fingerprint()[:8]}", given)
    if isinstance(given, os.PathLike) or (isinstance(given, str) and _is_file(given)):
        return _saved_market(os.fspath(given).removeprefix(FILE))
    if (given.func if isinstance(given, partial) else given) in GENERATORS.values():
        kind, colon, settings = name_of(given).partition(":")
        given = kind.replace("_", "-") + colon + settings
    if isinstance(given, str):
        generator(given)(2)
        return given
    if not callable(given):
        raise InputError(f"a generator must be a name, a function, a Market or a path, not {quoted(given)}")
    return _function(given, is_generator=True)


def _saved_market(path: str) -> Own:
    try:
        market = read_market(path)
    except InputError as error:
        if not error.questions:
            raise
        hint = "a sweep takes no such options, so first save the market with matchsway convert"
        raise InputError(f"{error} ({hint})") from None
    for notice in market.notices:
        notify(f"{path}: {notice}")
    return named(FILE + PurePath(path).as_posix(), market)


def _is_file(text: str) -> bool:
    return text.startswith(FILE) or (text.partition(":")[0] not in GENERATORS and os.path.isfile(text))


def _sizes(name: str, sizes: list[int]) -> list[int]:
    if isinstance(name, Own) and isinstance(name.thing, Market):
        return [len(name.thing.left)]
    return sizes


def _goal(given: Any) -> str:
    if isinstance(given, str):
        return one_of(given, "a goal", *GOALS)
    if callable(given):
        return _function(given)
    goal = as_one_goal(given)
    return named(type(goal).__name__, goal)


def _action(given: Any) -> str:
    if isinstance(given, str):
        as_actions(actions_of(given, []))
        return written_mix(parsed_mix(given, "an action"))
    if callable(given):
        return _function(given)
    actions = as_actions(given)
    name = written_mix((each.kind, each.price) for each in actions)
    # The name "add" stands for candidates that are drawn, and so never for given ones.
    is_plain = actions == actions_of(name, []) and all(each.kind != "add" for each in actions)
    return name if is_plain else named("+".join(type(each).__name__ for each in actions), actions)


def _function(given: Callable[..., object], is_generator: bool = False) -> Own:
    if isinstance(given, type):
        raise InputError(f"{given.__name__} is a class; give its name, or an instance of it")
    seeded(given, name_of(given), is_generator)
    return named(name_of(given), given)
