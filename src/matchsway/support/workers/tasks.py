"""How a task travels to another process, and its outcome back."""

from __future__ import annotations

import inspect
import pickle
import site
import sys
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from matchsway.support.errors import InputError

R = TypeVar("R")
Task = tuple[Any, ...]
Parcel = tuple[bytes, ...]  # the function and each argument, pickled


class WorkerLost(InputError):
    """The outcome of a task whose process died each time that it was tried."""


class Packer:
    """An argument that tasks share, such as a market, is pickled once, and rebuilt once on each worker."""

    def __init__(self) -> None:
        self._last: dict[int, tuple[object, bytes]] = {}  # holding the object keeps its id in use

    def pack(self, function: Callable[..., object], task: Task) -> Parcel:
        parts = (function, *task)
        self._last = {id(part): self._last.get(id(part)) or (part, pickle.dumps(part)) for part in parts}
        return tuple(self._last[id(part)][1] for part in parts)


def packed_whole(thing: object, what: str) -> bytes:
    """For a user's function. It travels as code, since a worker has neither their script nor their notebook.

    So does its module, unless that is installed.
    """
    import cloudpickle

    module = inspect.getmodule(getattr(thing, "func", thing))
    file, installed = getattr(module, "__file__", None), [sys.prefix, sys.base_prefix, site.USER_BASE]
    is_local = (
        module is not None
        and file is not None
        and module.__name__.partition(".")[0]
        not in ("matchsway", *cloudpickle.list_registry_pickle_by_value())
        and not any(folder and Path(file).is_relative_to(folder) for folder in installed)
    )
    try:
        if is_local:
            cloudpickle.register_pickle_by_value(module)
        return bytes(cloudpickle.dumps(thing))
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"{what} cannot be sent to a worker: {error}") from None
    finally:
        if is_local:
            cloudpickle.unregister_pickle_by_value(module)


_unpack = lru_cache(maxsize=16)(pickle.loads)


def perform(parcel: Parcel) -> bytes:
    """The pickled outcome. Whatever this raises is the worker's fault and not the task's."""
    function, *task = map(_unpack, parcel)
    outcome = outcome_of(function, tuple(task))
    if isinstance(outcome, Exception):
        try:
            pickle.loads(pickle.dumps(outcome))
        except Exception:
            outcome = RuntimeError(f"{type(outcome).__name__}: {outcome}")
    return pickle.dumps(outcome)


def outcome_of(function: Callable[..., R], task: Task) -> R | Exception:
    try:
        return function(*task)
    except Exception as error:
        return error
