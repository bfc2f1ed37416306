"""How many threads and how much memory this process may use."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from matchsway.errors import InputError

THREADS_VARIABLE = "MATCHSWAY_THREADS"


def threads() -> int:
    if setting := os.environ.get(THREADS_VARIABLE):
        if not setting.isdecimal() or not int(setting):
            raise InputError(f"{THREADS_VARIABLE} must be a whole number, 1 or more, not {setting!r}")
        return int(setting)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)


def free_memory() -> int:
    """In bytes, within any limit on the process or its container."""
    import psutil

    free: int = psutil.virtual_memory().available
    process = psutil.Process()
    used = process.memory_info()
    if hasattr(process, "rlimit") and (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
        free = min(free, limit - used.vms)
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):
            free = min(free, int(Path("/sys/fs/cgroup", name).read_text()) - used.rss)
    return max(free, 0)
