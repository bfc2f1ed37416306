"""Kernels: loops that run as plain Python on small input and through Numba on large input.

Importing Numba and compiling take far longer than a small market does, so a kernel is compiled
only once the arrays passed to it add up to a size at which that pays.

Compiling cannot be interrupted, so a thread that works against the clock leaves it to a detached
process. That process fills the cache even if nobody is left waiting for it.
"""

from __future__ import annotations

import threading
import time
import types
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, partial, update_wrapper
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, ParamSpec, TypeVar

import numpy as np

from matchsway.support.platforms import around_forks

if TYPE_CHECKING:
    from matchsway.support.compiling.detached import DetachedJob
    from matchsway.support.compiling.kernel_cache import Signature

P = ParamSpec("P")
R = TypeVar("R")

WORTH_COMPILING = 400_000  # array elements; about a tenth of a second of plain Python
_POLL = 0.05  # seconds

_waiting: ContextVar[Callable[[], None] | None] = ContextVar("waiting", default=None)
_eager: ContextVar[bool] = ContextVar("eager", default=False)
_jobs: dict[tuple[object, Signature], DetachedJob] = {}
_in_numba = threading.RLock()  # a fork waits for it, or the child would inherit locks that nobody frees

around_forks(before=_in_numba.acquire, after_in_parent=_in_numba.release, after_in_child=_in_numba.release)
around_forks(after_in_child=_jobs.clear)


class _NotReady(Exception):
    """Another process is compiling the kernel."""


@contextmanager
def compiling_elsewhere(waiting: Callable[[], None]) -> Iterator[None]:
    """While this thread waits for a kernel it keeps calling `waiting`, which may raise to give up."""
    token = _waiting.set(waiting)
    try:
        yield
    finally:
        _waiting.reset(token)


@contextmanager
def eagerly(worthwhile: bool) -> Iterator[None]:
    """For work that will be repeated: its kernels are loaded now, and not in the middle of a later call."""
    token = _eager.set(worthwhile)
    try:
        yield
    finally:
        _eager.reset(token)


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
        self._dispatcher: Any = None
        update_wrapper(self, function)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        if self._work < WORTH_COMPILING:
            self._work += WORTH_COMPILING if _eager.get() else _elements(args)
            if self._work < WORTH_COMPILING:
                return self._function(*args, **kwargs)
        try:
            result: R = (self._dispatcher or self._prepare())(*args, **kwargs)
        except _NotReady:
            if _elements(args) >= WORTH_COMPILING:
                return self.compiled(*args, **kwargs)
            self._work = 0  # small input need not wait
            return self._function(*args, **kwargs)
        return result

    def compiled(self, *args: P.args, **kwargs: P.kwargs) -> R:
        """The compiled form, for callers whose work is not bounded by the size of their input."""
        while True:
            try:
                result: R = (self._dispatcher or self._prepare())(*args, **kwargs)
            except _NotReady:
                pass
            else:
                return result
            if waiting := _waiting.get():
                waiting()
            time.sleep(_POLL)

    def _prepare(self) -> Any:
        with _in_numba:
            import numba

            from matchsway.support.compiling.kernel_cache import KernelCache

            if self._dispatcher is None and numba.config.DISABLE_JIT:
                self._dispatcher = np.errstate(over="ignore")(self._function)
            elif self._dispatcher is None:
                dispatcher = self._translate(as_callee=False)
                dispatcher._cache = KernelCache(
                    dispatcher.py_func, dispatcher.targetctx.codegen(), self._stamp
                )
                dispatcher.compile = partial(self._obtain, dispatcher.compile)
                self._dispatcher = dispatcher
        return self._dispatcher

    def _obtain(self, load_or_compile: Callable[[Signature], Any], signature: Signature) -> Any:
        """Numba calls this on meeting new argument types."""
        with _in_numba:
            if _waiting.get() and not self._dispatcher._cache.has(signature):
                self._order(signature)
            with _one_element_at_a_time():
                return load_or_compile(signature)

    def _order(self, signature: Signature) -> None:
        """Returns once the other process has delivered, or has failed and left the work to this one."""
        from matchsway.support.compiling import detached, kernel_cache

        plain = self._function
        if (self, signature) not in _jobs:
            try:
                _jobs[self, signature] = detached.DetachedJob(
                    kernel_cache.lock_file(plain), _compile, plain.__module__, plain.__name__, signature
                )
            except detached.Taken:
                raise _NotReady from None
        job = _jobs[self, signature]
        if not job.done.is_set():
            raise _NotReady
        if job.result:
            self._dispatcher._cache.code[signature] = job.result

    @cached_property
    def _as_callee(self) -> Any:
        return _widening(self._translate(as_callee=True))

    @cached_property
    def _callees(self) -> dict[str, kernel[Any, Any]]:
        named = {name: self._function.__globals__.get(name) for name in self._function.__code__.co_names}
        return {name: value for name, value in named.items() if isinstance(value, kernel)}

    @cached_property
    def _stamp(self) -> str:
        from matchsway.support.compiling.kernel_cache import stamp

        return stamp(self._function, {name: callee._stamp for name, callee in self._callees.items()})

    def _translate(self, as_callee: bool) -> Any:
        import numba

        plain = self._function
        scope = plain.__globals__ | {name: callee._as_callee for name, callee in self._callees.items()}
        function = types.FunctionType(plain.__code__, scope, plain.__name__)
        return numba.njit(
            nogil=True, _nrt=self._allocates, no_cfunc_wrapper=True, no_cpython_wrapper=as_callee
        )(function)


@contextmanager
def _one_element_at_a_time() -> Iterator[None]:
    """With Numba 0.68, LLVM's loop vectoriser has dropped steps from a loop that counts on a condition, and
    the search around it then proved a wrong bound. Loops that chase indexes gain little from it anyway."""
    from numba import config

    before, config.LOOP_VECTORIZE = config.LOOP_VECTORIZE, 0
    try:
        yield
    finally:
        config.LOOP_VECTORIZE = before


def _compile(module: str, name: str, signature: Signature) -> bytes | None:
    """The detached process's job. The code is also returned, since the cache may not take it."""
    dispatcher = getattr(import_module(module), name)._prepare()
    dispatcher.compile(signature)
    code: bytes | None = dispatcher._cache.code.get(signature)
    return code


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
