"""Kernels: loops that run as plain Python on small input and through Numba on large input.

Importing Numba and compiling take far longer than a small market does, so a kernel is compiled
only once the arrays passed to it add up to a size at which that pays.
"""

from __future__ import annotations

import types
import zlib
from collections.abc import Callable
from functools import cache, cached_property, update_wrapper
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")

WORTH_COMPILING = 400_000  # array elements; about a tenth of a second of plain Python
_compilations = 0


def _elements(values: tuple[Any, ...]) -> int:
    return sum(
        _elements(value) if isinstance(value, tuple) else value.size
        for value in values
        if isinstance(value, tuple | np.ndarray)
    )


class kernel(Generic[P, R]):
    """Decorates a function in Numba's subset of Python. It may call other kernels."""

    _allocates = True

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
        return self._compile(False)

    @cached_property
    def _as_callee(self) -> Callable[P, R]:
        return self._compile(True)

    @cached_property
    def _callees(self) -> dict[str, kernel[Any, Any]]:
        named = {name: self._function.__globals__.get(name) for name in self._function.__code__.co_names}
        return {name: value for name, value in named.items() if isinstance(value, kernel)}

    @cached_property
    def _sources(self) -> set[str]:
        return {self._function.__code__.co_filename}.union(*(k._sources for k in self._callees.values()))

    def _compile(self, as_callee: bool) -> Callable[P, R]:
        import numba

        _count_compilations()
        plain = self._function
        scope = plain.__globals__ | {name: callee._as_callee for name, callee in self._callees.items()}
        function = types.FunctionType(plain.__code__, scope, plain.__name__)
        if len(self._sources) > 1:  # Numba's cache watches only the caller's own file
            text = b"".join(Path(name).read_bytes() for name in sorted(self._sources))
            function.__qualname__ += f"_{zlib.crc32(text):x}"
        options = {
            "nogil": True,
            "_nrt": self._allocates,
            "no_cfunc_wrapper": True,
            "no_cpython_wrapper": as_callee,
        }
        compiled: Callable[P, R]
        try:
            compiled = numba.njit(cache=not as_callee, **options)(function)
        except RuntimeError:  # no writable folder for the cache
            compiled = numba.njit(**options)(function)
        return _widening(compiled) if as_callee else compiled


def compiling() -> bool:
    """Whether a kernel is being compiled at this moment, in any thread."""
    return _compilations > 0


@cache
def _count_compilations() -> None:
    from numba.core import event

    class Counter(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            global _compilations
            _compilations += 1

        def on_end(self, _: object) -> None:
            global _compilations
            _compilations -= 1

    event.register("numba:compile", Counter())


def _widening(dispatcher: Any) -> Any:
    """Numba compiles a callee anew for each constant and integer width that it is given. Pass int64."""
    from numba import types

    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kwargs: resolve(
        tuple(types.int64 if isinstance(arg, types.Integer) else types.unliteral(arg) for arg in args), kwargs
    )
    return dispatcher


class lean_kernel(kernel[P, R]):
    """A kernel that creates no arrays. Calls between these skip reference counting, which is most of
    the cost of passing a tuple of arrays."""

    _allocates = False
