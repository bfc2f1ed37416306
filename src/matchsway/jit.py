"""Kernels: loops that run as plain Python on small input and through Numba on large input.

Importing Numba and compiling take far longer than a small market does, so a kernel is compiled
only once the arrays passed to it add up to a size at which that pays.
"""

from __future__ import annotations

import types
from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")

WORTH_COMPILING = 400_000  # array elements; about a tenth of a second of plain Python


def _elements(values: tuple[Any, ...]) -> int:
    return sum(
        _elements(value) if isinstance(value, tuple) else value.size
        for value in values
        if isinstance(value, tuple | np.ndarray)
    )


class kernel(Generic[P, R]):
    """Decorates a function in Numba's subset of Python. It may call other kernels."""

    def __init__(self, function: Callable[P, R]) -> None:
        self._function = function
        self._work = 0
        update_wrapper(self, function)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        if self._work < WORTH_COMPILING:
            self._work += _elements(args)
        run = self._function if self._work < WORTH_COMPILING else self.compiled
        return run(*args, **kwargs)

    @cached_property
    def compiled(self) -> Callable[P, R]:
        """The compiled form, for callers whose work is not bounded by the size of their input."""
        import numba

        plain = self._function
        scope = dict(plain.__globals__)
        for name in plain.__code__.co_names:
            if isinstance(scope.get(name), kernel):
                scope[name] = scope[name].compiled
        function = types.FunctionType(plain.__code__, scope, plain.__name__)
        compiled: Callable[P, R]
        try:
            compiled = numba.njit(cache=True, nogil=True)(function)
        except RuntimeError:  # no writable folder for the cache
            compiled = numba.njit(nogil=True)(function)
        return compiled
