"""All that differs between Linux, macOS and Windows. Each function looks for a feature, not for a name."""

from __future__ import annotations

import errno
import os
import subprocess
import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import IO, Any

_FAR = 2**30  # Windows locks bytes and bars others from reading them, so the one locked is past the data
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)  # seconds; a virus scanner holds a new file for a moment


def take_lock(file: IO[bytes]) -> bool:
    """False if another process has it. Closing the file frees it, as does the end of the process.

    Some network file systems have no locks. There everyone gets it.
    """
    try:
        _lock(file.fileno())
    except OSError as error:
        return error.errno not in (errno.EAGAIN, errno.EACCES)
    return True


def _lock(descriptor: int) -> None:
    try:
        fcntl = import_module("fcntl")
    except ImportError:
        msvcrt, position = import_module("msvcrt"), os.lseek(descriptor, 0, os.SEEK_CUR)
        os.lseek(descriptor, _FAR, os.SEEK_SET)
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        finally:
            os.lseek(descriptor, position, os.SEEK_SET)
    else:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _files_can_be_held() -> bool:
    """On Windows, a file that another program has open usually cannot be written or replaced."""
    return hasattr(os, "O_NOINHERIT")


def _patiently(attempt: Callable[[], object]) -> None:
    for pause in _PAUSES if _files_can_be_held() else ():
        try:
            attempt()
            return
        except PermissionError:
            time.sleep(pause)
    attempt()


def replace_file(draft: Path, target: Path) -> None:
    _patiently(lambda: draft.replace(target))


def is_held(path: Path) -> bool:
    """Whether another program keeps this writable file from being replaced, and not just for a moment."""
    try:
        if _files_can_be_held():
            _patiently(lambda: os.close(os.open(path, os.O_RDWR)))
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def outliving() -> dict[str, Any]:
    """Options of `Popen` for a process that neither Ctrl-C nor the closing of the terminal reaches."""
    flags = (getattr(subprocess, name, 0) for name in ("CREATE_NEW_PROCESS_GROUP", "CREATE_NO_WINDOW"))
    return {"start_new_session": True, "creationflags": sum(flags)}  # each system ignores the other's


def start_python(program: str) -> subprocess.Popen[bytes]:
    """With this process's modules, pipes to and from it, and out of the reach of Ctrl-C."""
    if getattr(sys, "frozen", False):
        raise OSError("the executable is not Python")
    return subprocess.Popen(
        [sys.executable, "-P", "-c", program],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        **outliving(),
    )


def around_forks(**hooks: Callable[[], object]) -> None:
    """As `os.register_at_fork`, where there are forks."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(**hooks)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
