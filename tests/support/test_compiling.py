"""Cold, damaged and unwritable caches. Each script runs in a fresh process, on kernels that compile fast."""

import copy
import os
import pickle
import subprocess
import sys
import time

import pytest

from matchsway.market.market import arrays_of
from matchsway.research import uniform
from matchsway.support.compiling import detached

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork, flock and resource limits")

TINY = """
import os, threading, time
import numpy as np
import matchsway as ms
from matchsway.support.compiling import jit
from matchsway.solving.engine import catalogue

@jit.kernel
def first(x):
    return x + 1

@jit.kernel
def second(x):
    return 2 * x

def run(search):
    search.notes.append(str(second.compiled(first.compiled(20))))

def ask(watch=None):
    from matchsway.solving.solve import solve_watched
    market = ms.Market.from_arrays([[0]] * 20_000, [range(20_000)])  # more than a pipe holds
    return solve_watched(market, ms.Unique(), ms.Swap(), None, None, "tiny", 0, watch)

def compiled_here():
    return sum(sum(k._dispatcher._cache_misses.values()) for k in (first, second))

class Tiny(catalogue.Method):
    def steps(self, search, copy):
        yield run(search)

catalogue.METHODS["tiny"] = Tiny("tiny", "", "", [catalogue.ANYTHING])
"""


AS_ON_WINDOWS = """
import fcntl, os, subprocess, sys, types, matchsway.support.platforms as platforms
def locking(descriptor, mode, length):
    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
msvcrt = types.SimpleNamespace(LK_NBLCK=2, locking=locking)
def import_module(name):
    if name == "fcntl":
        raise ImportError(name)
    return msvcrt
platforms.import_module = import_module
"""


@pytest.fixture
def script(tmp_path):
    (tmp_path / "tiny.py").write_text(TINY)

    def run(code, **variables):
        done = subprocess.run(
            [sys.executable, "-B", "-c", f"from tiny import *\n{code}"],
            cwd=tmp_path,
            env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), **variables},
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run


def eventually(condition):
    for _ in range(2400):
        if condition():
            return True
        time.sleep(0.05)
    return False


@pytest.mark.parametrize("locks", ["fcntl", "msvcrt"])
def test_a_search_cut_short_leaves_all_its_kernels_ready(locks, script, tmp_path):
    if locks == "msvcrt":
        (tmp_path / "sitecustomize.py").write_text(AS_ON_WINDOWS)
    cut_short = """
result = ask(lambda search: search.waited and search.stop())
assert second._dispatcher is None and not first._dispatcher._cache_misses
print(*result.notes, flush=True)
os._exit(0)  # as the command does, without waiting for any thread
"""
    assert "compiling" in script(cut_short, PYTHONPATH=str(tmp_path))
    assert eventually(lambda: len(list(tmp_path.rglob("tiny.*.nbc"))) == 2)
    assert script("print(*ask().notes, compiled_here(), len(jit._jobs))") == "42 0 0"


USER = """
import numpy as np
from parts import STEP, Point, shifted
from matchsway.support.compiling.jit import kernel

@kernel
def total(point):
    return shifted(point.x) + STEP

print(total.compiled(Point(x=100, y=200)))
"""
PARTS = """
from typing import NamedTuple
from matchsway.support.compiling.jit import kernel
STEP = 1

class Point(NamedTuple):
    x: int
    y: int

@kernel
def shifted(x):
    return x + 10
"""


def test_no_machine_code_of_an_earlier_version_runs(script, tmp_path):
    (tmp_path / "user.py").write_text(USER)
    callee, others = PARTS[PARTS.index("@kernel") :], PARTS[: PARTS.index("@kernel")]
    others += "from callee import shifted"
    for change, expected in (
        (("", ""), "111"),
        (("STEP = 1", "STEP = 2"), "112"),
        (("x: int\n    y: int", "y: int\n    x: int"), "111"),
        (("x + 10", "x + 20"), "121"),
    ):
        (tmp_path / "parts.py").write_text(others.replace(*change))
        header = "from matchsway.support.compiling.jit import kernel\n"
        (tmp_path / "callee.py").write_text(header + callee.replace(*change))
        assert script("import user") == expected


def test_every_kernel_has_the_same_stamp_in_the_next_process(script):
    stamps = """
import importlib, pkgutil
for found in pkgutil.walk_packages(ms.__path__, "matchsway."):
    for name, value in vars(importlib.import_module(found.name)).items():
        if isinstance(value, jit.kernel):
            print(name, value._stamp)
"""
    first = script(stamps)
    assert "descend" in first
    assert script(stamps).splitlines() == first.splitlines()


def test_a_damaged_cache_is_repaired(script, tmp_path):
    use = "print(second.compiled(first.compiled(20)), compiled_here())"
    assert script(use) == "42 2"
    next(tmp_path.rglob("tiny.first*.nbi")).write_bytes(b"")
    code = next(tmp_path.rglob("tiny.second*.nbc"))
    data = code.read_bytes()
    code.write_bytes(data[:1000] + bytes(1000) + data[2000:])
    assert script(use) == "42 2"
    assert script(use) == "42 0"


def test_with_a_full_disk_the_other_process_hands_its_work_over(script, tmp_path):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))\n"
    assert script(full + "print(ask().notes[0], compiled_here())") == "42 0"
    assert not list(tmp_path.rglob("*.nbc"))


def test_without_another_process_the_search_compiles_for_itself(script):
    assert script("import sys; sys.executable = 'missing'; print(*ask().notes, compiled_here())") == "42 2"


def test_numba_can_be_switched_off(script):
    assert script("print(*ask().notes)", NUMBA_DISABLE_JIT="1") == "42"


def test_small_input_does_not_wait_for_a_kernel(script):
    code = """
from matchsway.support.compiling import kernel_cache
import fcntl
lock = kernel_cache.lock_file(first._function).open("ab")
fcntl.flock(lock, fcntl.LOCK_EX)
with jit.compiling_elsewhere(lambda: 1 / 0):
    print({int(first(np.ones(jit.WORTH_COMPILING // 2))[0]) for _ in range(5)}, len(jit._jobs))
"""
    assert script(code) == "{2} 0"


STRAGGLER = """
import tiny
lock, inside = threading.Lock(), threading.Event()
def run(search):
    with lock:
        inside.set()
        time.sleep({seconds})
tiny.run = run
ask(lambda search: inside.is_set() and search.stop())
"""


def test_a_fork_inherits_no_lock_from_a_stopped_method(script):
    fork = "if not os.fork():\n    print(lock.locked(), flush=True)\n    os._exit(0)\nos.wait()"
    assert script(STRAGGLER.format(seconds=2) + fork) == "False"


def test_a_stopped_method_does_not_keep_the_interpreter_alive(script):
    script(STRAGGLER.format(seconds=1000))


def test_a_job_is_not_started_twice(tmp_path):
    gate, lock = tmp_path / "gate", tmp_path / "lock"
    os.mkfifo(gate)
    job = detached.DetachedJob(lock, gate.read_bytes)
    with gate.open("wb") as opened:  # which waits until the job is reading
        with pytest.raises(detached.Taken):
            detached.DetachedJob(lock, bytes)
        opened.write(b"done")
    assert job.done.wait(120)
    assert job.result == b"done"
    assert detached.DetachedJob(lock, bytes).done.wait(120)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda market: pickle.loads(pickle.dumps(market, 4))])
def test_a_copied_market_has_the_array_types_that_kernels_were_compiled_for(duplicate):
    market = uniform(4, seed=1)
    for fresh, copied in zip(arrays_of(market).lists[1:], duplicate(market)._lists[1:], strict=True):
        assert (copied.tolist(), copied.dtype, copied.flags.writeable) == (fresh.tolist(), fresh.dtype, False)
