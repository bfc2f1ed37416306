"""Calls a function in a process that outlives this one, unless another process is at the same job."""

from __future__ import annotations

import os
import pickle
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from matchsway.support.platforms import start_python, take_lock

# It reads its request before any slow import, so that this process can hand it over and be free to exit.
# The request may hold people's records, so it goes through a pipe and never to a disk.
_PROGRAM = f"import sys; request = sys.stdin.buffer.read(); from {__name__} import serve; serve(request)"
_POLL = 0.1  # seconds


class Taken(Exception):
    """Another process holds the job's lock."""


class DetachedJob:
    """`function(*arguments)`, under way. The system frees the lock however the process ends."""

    def __init__(self, lock: Path | None, function: Callable[..., bytes | None], *arguments: Any) -> None:
        self.result = b""  # stays empty if the process fails or cannot be started
        self.done = threading.Event()
        with ExitStack() as stack:
            if not _claimed(lock, stack):
                raise Taken
        try:
            process = _spawn(pickle.dumps((lock, pickle.dumps((function, arguments)))))
            threading.Thread(target=self._collect, args=(process,), daemon=True).start()
        except Exception:
            self.done.set()

    def _collect(self, process: subprocess.Popen[bytes]) -> None:
        with process:
            assert process.stdout is not None
            with suppress(Exception):  # a result cut short does not unpickle
                self.result = pickle.loads(process.stdout.read())
            self.done.set()


def _claimed(lock: Path | None, stack: ExitStack) -> bool:
    """Until the stack closes. Where no lock file can be made, work may be done twice."""
    try:
        return lock is None or take_lock(stack.enter_context(lock.open("ab")))
    except OSError:
        return True


def _spawn(request: bytes) -> subprocess.Popen[bytes]:
    process = start_python(_PROGRAM)
    assert process.stdin is not None
    with suppress(OSError), process.stdin:  # if it has died, its result is empty
        process.stdin.write(request)
    return process


def serve(request: bytes) -> None:
    """The other process's side. Windows cannot hand a lock on, so it takes the lock for itself."""
    lock, job = pickle.loads(request)
    with open(os.dup(1), "wb") as output:
        os.dup2(2, 1)  # Numba's debugging switches print
        while True:
            with ExitStack() as stack:
                if _claimed(lock, stack):
                    function, arguments = pickle.loads(job)
                    result = function(*arguments)
                    break
            time.sleep(_POLL)  # another process started the same job at the same moment
        pickle.dump(result or b"", output)
