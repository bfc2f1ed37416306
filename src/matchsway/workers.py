"""Runs independent tasks in this process, in local processes, or on a Dask cluster."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import ExitStack
from itertools import islice
from typing import Any, TypeVar

from matchsway import machine
from matchsway.errors import InputError
from matchsway.names import whole_number

R = TypeVar("R")
Task = tuple[Any, ...]


class Workers:
    """A context manager. Tasks are drawn only as workers come free, so they can depend on the clock."""

    def __init__(self, jobs: int = 1, cluster: str | None = None) -> None:
        self._jobs, self._cluster = whole_number(jobs, "jobs", 1, 1024), cluster
        if cluster and jobs > 1:
            raise InputError("give either jobs or a cluster, not both")
        self._client: Any = None
        self._pool: futures.Executor | None = None
        self._stack = ExitStack()

    def __enter__(self) -> Workers:
        if self._cluster:
            self._client = self._stack.enter_context(_connect(self._cluster))
            self._pool = self._client.get_executor(pure=False)
        elif self._jobs > 1:
            self._pool = self._local_pool(self._jobs)
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def _local_pool(self, jobs: int) -> futures.Executor:
        import multiprocessing

        threads = max(1, machine.threads() // self._jobs)
        pool = futures.ProcessPoolExecutor(
            jobs, multiprocessing.get_context("spawn"), _start_worker, (threads,)
        )
        self._stack.callback(_end, pool)
        return pool

    @property
    def size(self) -> int:
        return self._jobs if self._client is None else max(1, sum(self._client.nthreads().values()))

    def results(self, function: Callable[..., R], tasks: Iterable[Task]) -> Iterator[tuple[Task, R]]:
        """Each task with what `function(*task)` returned, as they finish."""
        for task, outcome in self.outcomes(function, tasks):
            if isinstance(outcome, Exception):
                raise outcome
            yield task, outcome

    def outcomes(
        self, function: Callable[..., R], tasks: Iterable[Task], backlog: int = 1
    ) -> Iterator[tuple[Task, R | Exception]]:
        """As `results`, but a task that fails gives its exception, and the others go on.

        On a cluster, `backlog` tasks a worker are sent ahead, to hide the time that messages take.
        """
        in_flight = self.size * (1 if self._client is None else backlog)
        waiting = iter(tasks)
        running: dict[futures.Future[R], Task] = {}
        while self._pool is not None:
            for task in islice(waiting, in_flight - len(running)):
                running[self._submit(function, task)] = task
            if not running:
                return
            done, _ = futures.wait(running, return_when=futures.FIRST_COMPLETED)
            if self._client is not None and (
                self._client.status != "running" or any(f.cancelled() for f in done)
            ):
                raise InputError(f"lost the Dask scheduler at {self._cluster}")
            if any(isinstance(future.exception(), futures.BrokenExecutor) for future in done):
                # One dead process takes the whole pool along. Alone, only the task to blame fails again.
                yield from ((task, self._alone(function, task)) for task in running.values())
                self._pool, running = self._local_pool(self._jobs), {}
                continue
            yield from ((running.pop(future), _outcome(future.result)) for future in done)
        for task in waiting:
            yield task, _outcome(function, *task)

    def _submit(self, function: Callable[..., R], task: Task) -> futures.Future[R]:
        assert self._pool is not None
        if self._client is not None:
            return self._pool.submit(_on_cluster, function, _Sealed(task))
        try:
            return self._pool.submit(function, *task)
        except futures.BrokenExecutor as error:
            failed: futures.Future[R] = futures.Future()
            failed.set_exception(error)
            return failed

    def _alone(self, function: Callable[..., R], task: Task) -> R | Exception:
        with self._local_pool(1) as pool:
            return _outcome(pool.submit(function, *task).result)


class _Sealed:
    """Keeps Dask from searching a task's arguments for keys of its own."""

    def __init__(self, task: Task) -> None:
        self.task = task


def _outcome(function: Callable[..., R], *arguments: Any) -> R | Exception:
    try:
        return function(*arguments)
    except Exception as error:
        return error


def _start_worker(threads: int) -> None:
    import multiprocessing

    os.environ[machine.THREADS_VARIABLE] = str(threads)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means

    def follow_parent() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


def _end(pool: futures.ProcessPoolExecutor) -> None:
    """Without waiting for tasks whose results nobody will read."""
    processes = list((pool._processes or {}).values())
    pool.shutdown(wait=False, cancel_futures=True)
    for process in processes:
        process.terminate()


def _on_cluster(function: Callable[..., R], sealed: _Sealed) -> R:
    os.environ.setdefault(machine.THREADS_VARIABLE, "1")  # Dask gives each task one thread
    return function(*sealed.task)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('a cluster needs Dask: in the checkout, run pip install ".[cluster]"') from None
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
