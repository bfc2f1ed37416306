"""How many threads and how much memory this process may use."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

from matchsway.support.errors import InputError
from matchsway.support.platforms import usable_cores

THREADS_VARIABLE = "MATCHSWAY_THREADS"
THREAD_NAME = "matchsway"  # of those that a command does not wait for when it ends

_PROCESS = Path("/proc/self")
_MEMORY_FILES = (  # a limit, the use that counts against it, and the prefix in memory.stat
    ("memory.max", "memory.current", ""),
    ("memory.high", "memory.current", ""),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
)


def threads(jobs: int = 1) -> int:
    """For each of `jobs` processes."""
    if setting := os.environ.get(THREADS_VARIABLE):
        if not setting.isdecimal() or not int(setting):
            raise InputError(f"{THREADS_VARIABLE} must be a whole number, 1 or more, not {setting!r}")
        return max(1, int(setting) // jobs)
    return max(1, min(min([usable_cores(), *_cpu_quotas()]) // jobs, 8))


def free_memory() -> int:
    """In bytes, within any limit on the process, its container or its batch job."""
    import psutil

    free: int = psutil.virtual_memory().available
    process = psutil.Process()
    used = process.memory_info()
    if hasattr(process, "rlimit") and (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
        free = min(free, limit - used.vms)
    for group in _cgroups("memory"):
        for limit_file, use_file, prefix in _MEMORY_FILES:
            with suppress(OSError, ValueError):  # no such limit, or "max"
                limit = int((group / limit_file).read_text())
                free = min(free, limit - max(used.rss, _held(group, use_file, prefix)))
    return max(free, 0)


def _held(group: Path, use_file: str, prefix: str) -> int:
    """By all the group's processes. Cached files give way when memory is needed, so they do not count."""
    held = 0
    with suppress(OSError, ValueError):
        held = int((group / use_file).read_text())
        counts = dict(line.split() for line in (group / "memory.stat").read_text().splitlines())
        held -= sum(int(counts.get(f"{prefix}{kind}_file", 0)) for kind in ("active", "inactive"))
    return held


@cache
def _cpu_quotas() -> list[int]:
    """In cores, rounded up."""
    quotas = []
    for group in _cgroups("cpu"):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):  # no such limit, or "max"
                quota, period = map(int, " ".join((group / name).read_text() for name in names).split())
                if quota > 0 and period > 0:
                    quotas.append(math.ceil(quota / period))
    return quotas


def _cgroups(controller: str) -> Iterator[Path]:
    """The folders of this process's cgroups, v1 and v2, and of every ancestor: all their limits apply."""
    with suppress(OSError, ValueError):
        paths = {}
        for line in os.fsdecode((_PROCESS / "cgroup").read_bytes()).splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                paths["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
        for line in os.fsdecode((_PROCESS / "mountinfo").read_bytes()).splitlines():
            fields = line.split(" ")
            kind, options = fields[-3], fields[-1].split(",")
            if kind in paths and (kind == "cgroup2" or controller in options):
                # A container mounts only its own part of the tree.
                root, top = (re.sub(r"\\([0-7]{3})", lambda m: chr(int(m[1], 8)), f) for f in fields[3:5])
                own = paths[kind]
                steps = own.relative_to(root).parts if own.is_relative_to(root) else ()
                yield from (Path(top, *steps[:depth]) for depth in range(len(steps) + 1))
