"""A researcher's own markets and functions: how they are named in a row, called, and sent to a worker."""

from __future__ import annotations

import inspect
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from typing import Any

from matchsway.support.errors import InputError
from matchsway.support.wording import quoted
from matchsway.support.workers.tasks import packed_whole


class Own(str):
    """The name of a user's own market, function, goal or action, which it holds as its `thing`.

    It is a `str`, so that a `Run` compares equal to the one that is read back from its row.
    """

    _packed: bytes

    @cached_property
    def thing(self) -> Any:
        """On a worker it is unpacked by the run, so that a missing module fails that and not the worker."""
        with own_code(self):
            return pickle.loads(self._packed)

    def __reduce__(self) -> tuple[Any, ...]:
        if "_packed" not in vars(self):
            self._packed = packed_whole(self.thing, quoted(str(self)))
        return Own, (str(self),), {"_packed": self._packed}


def named(name: str, thing: object) -> Own:
    """A generator, a market, a goal or an action for `sweep`, with the name that its rows are to have."""
    if not isinstance(name, str) or not name:
        raise InputError(f"a name must be text, not {quoted(name)}")
    own = Own(name)
    own.thing = thing
    return own


class OwnFault(Exception):
    """One's own function went wrong. Its runs get no row, so they are made again once it is mended."""


@contextmanager
def own_code(name: str) -> Iterator[None]:
    """An `InputError` says that this market has no such question, and is saved as any failed run is."""
    try:
        yield
    except (InputError, OwnFault, MemoryError):
        raise
    except Exception as error:
        raise OwnFault(f"{quoted(str(name))} raised {type(error).__name__}: {error}") from error


def name_of(function: Callable[..., object]) -> str:
    """
    >>> name_of(partial(sorted, reverse=True)), name_of(lambda market: None)
    ('sorted:reverse=True', 'lambda')
    """
    if isinstance(function, partial):
        settings = [*map(str, function.args), *(f"{key}={x}" for key, x in function.keywords.items())]
        return f"{name_of(function.func)}:{','.join(settings)}".rstrip(":")
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>")


def seeded(function: Callable[..., Any], name: str, is_generator: bool) -> Callable[[Any, int], Any]:
    """As a function of a size or a market, and a seed. Only a generator must have a place for the seed."""
    signature = inspect.signature(function)

    def takes(*arguments: object, **keywords: object) -> bool:
        with suppress(TypeError):
            return bool(signature.bind(*arguments, **keywords))
        return False

    if takes(None, seed=0):
        return lambda given, seed: function(given, seed=seed)
    if takes(None) and not is_generator:
        return lambda given, seed: function(given)
    if takes(None, 0):
        return function
    wanted = "the size and the seed" if is_generator else "the market, and may take the seed"
    raise InputError(f"{quoted(str(name))} must take {wanted}; it takes {signature}")
