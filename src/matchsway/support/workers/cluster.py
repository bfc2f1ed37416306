"""Workers on a Dask cluster. They may join and leave at any time."""

from __future__ import annotations

import logging
import pickle
import time
from collections.abc import Callable
from concurrent import futures
from contextlib import suppress
from typing import Any

import matchsway
from matchsway.support.errors import InputError
from matchsway.support.notices import notify
from matchsway.support.workers.tasks import Parcel, WorkerLost

_CONNECTING = 10  # seconds, as are the rest
_SILENCE = 15  # from the scheduler, after which it counts as lost
_BETWEEN_COUNTS = 0.5
_NOTICE_AFTER, _GIVE_UP_AFTER = 1, 600  # without any worker; a batch queue may be slow to start them


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('a cluster needs Dask: in the checkout, run pip install ".[cluster]"') from None
        try:
            self._client = Client(address, timeout=_CONNECTING, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        self._address, self._executor = address, self._client.get_executor(pure=False)
        self._size, self._counted = 0, -float("inf")
        self._empty_since: float | None = None
        self._told = False

    @property
    def size(self) -> int:
        """The threads of the workers that are there now."""
        if time.monotonic() > self._counted + _BETWEEN_COUNTS:
            if self._client.status != "running":
                raise self._lost()
            try:
                self._size = sum(self._client.nthreads(callback_timeout=_SILENCE).values())
            except (OSError, RuntimeError, futures.CancelledError):
                raise self._lost() from None
            self._counted = time.monotonic()
        return self._size

    def submit(self, parcel: Parcel) -> futures.Future[bytes]:
        try:
            future: futures.Future[bytes] = self._executor.submit(_entry(), parcel, matchsway.__version__)
        except Exception:
            if self._client.status != "running":
                raise self._lost() from None
            raise
        return future

    def outcome(self, future: futures.Future[bytes]) -> Any:
        from distributed import KilledWorker

        if future.cancelled() or (future.exception() and self._client.status != "running"):
            raise self._lost()
        if isinstance(error := future.exception(), KilledWorker):
            return WorkerLost("each Dask worker that tried the task died, perhaps for lack of memory")
        if error:
            raise InputError(
                f"a Dask worker of {self._address} cannot run matchsway {matchsway.__version__} "
                f"({type(error).__name__}: {error}); install it on every machine"
            )
        return pickle.loads(future.result())

    def watch(self) -> None:
        """Called while tasks are waiting, so that they do not wait in silence or for ever."""
        if self.size:
            self._empty_since, self._told = None, False
            return
        self._empty_since = self._empty_since or time.monotonic()
        waited, problem = time.monotonic() - self._empty_since, f"the Dask scheduler at {self._address}"
        if waited >= _NOTICE_AFTER and not self._told:
            notify(f"{problem} has no workers; waiting for one")
            self._told = True
        if waited >= _GIVE_UP_AFTER:
            raise InputError(f"{problem} has had no workers for {_GIVE_UP_AFTER // 60} minutes")

    def close(self) -> None:
        log = logging.getLogger("distributed.client")  # it prints a traceback if it was reconnecting
        was_disabled, log.disabled = log.disabled, True
        with suppress(OSError):
            self._client.close(timeout=2)
        log.disabled = was_disabled

    def _lost(self) -> InputError:
        return InputError(f"lost the Dask scheduler at {self._address}")


def _entry() -> Callable[[Parcel, str], bytes]:
    """A nested function travels as code. One sent by name would kill a worker that cannot import it."""

    def enter(parcel: Parcel, version: str) -> bytes:
        import os

        from matchsway import __version__
        from matchsway.support import machine

        if __version__ != version:
            raise ImportError(f"it has version {__version__}")
        from matchsway.support.workers.tasks import perform

        os.environ.setdefault(machine.THREADS_VARIABLE, "1")  # Dask gives each task one thread
        machine.threads()  # a bad setting there is no fault of the task
        return perform(parcel)

    return enter
