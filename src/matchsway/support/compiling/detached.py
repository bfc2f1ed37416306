"""Calls a function in a process that outlives this one, unless another process is at the same job."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

_FITS_A_PIPE = 4096  # bytes


class Taken(Exception):
    """Another process holds the job's lock."""


class Job:
    """`function(*arguments)`, under way. The system frees the lock however the process ends."""

    def __init__(self, lock: Path | None, function: Callable[..., bytes | None], *arguments: Any) -> None:
        self.result = b""  # stays empty if the process fails or cannot be started
        self.done = threading.Event()
        with ExitStack() as stack:
            held = _claim(lock, stack)
            try:
                process = _spawn(held, (held, function, arguments), stack)
                threading.Thread(target=self._collect, args=(process,), daemon=True).start()
            except Exception:
                self.done.set()

    def _collect(self, process: subprocess.Popen[bytes]) -> None:
        with process:
            assert process.stdout is not None
            with suppress(Exception):  # a result cut short does not unpickle
                self.result = pickle.loads(process.stdout.read())
            self.done.set()


def _claim(lock: Path | None, stack: ExitStack) -> list[int]:
    """The locked descriptor, if any. Where there are no locks, work may be done twice."""
    if lock is None or sys.platform == "win32":
        return []
    import fcntl

    try:
        descriptor = stack.enter_context(lock.open("ab")).fileno()
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise Taken from None
    except OSError:
        return []
    return [descriptor]


def _spawn(held: list[int], request: object, stack: ExitStack) -> subprocess.Popen[bytes]:
    if getattr(sys, "frozen", False):
        raise OSError("the executable is not Python")
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=_holding(pickle.dumps(request), stack),
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        pass_fds=held,
        start_new_session=True,
    )


def _holding(data: bytes, stack: ExitStack) -> int:
    """A descriptor to read the data from. It may hold people's records, so it never goes to a disk.

    Where it can be, it is complete before the other process starts, so that this one is free to exit.
    """
    if len(data) > _FITS_A_PIPE and sys.platform == "linux":
        file = stack.enter_context(open(os.memfd_create("request"), "w+b"))  # noqa: SIM115
        file.write(data)
        file.seek(0)
        return file.fileno()
    source, sink = os.pipe()
    stack.callback(os.close, source)

    def fill() -> None:
        with suppress(OSError), open(sink, "wb") as pipe:
            pipe.write(data)

    if len(data) <= _FITS_A_PIPE:
        fill()
    else:
        threading.Thread(target=fill, daemon=True).start()
    return source


def serve() -> None:
    """The other process's side."""
    with open(os.dup(1), "wb") as output:
        os.dup2(2, 1)  # Numba's debugging switches print
        held, function, arguments = pickle.load(sys.stdin.buffer)
        result = function(*arguments)
        for descriptor in held:
            os.close(descriptor)
        pickle.dump(result or b"", output)
