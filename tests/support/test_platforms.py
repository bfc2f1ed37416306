"""The branches for Windows and macOS, with mocks, and what pip is asked for there."""

import errno
import os
import subprocess
import tomllib
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

import matchsway as ms
from matchsway.formats.writing.saving import save
from matchsway.support import platforms


@pytest.mark.parametrize(("failure", "taken"), [(None, True), (errno.EACCES, False), (errno.EINVAL, True)])
def test_a_lock_on_windows_is_past_the_data_and_leaves_the_position(failure, taken, monkeypatch, write):
    locked_at = []

    def locking(descriptor, mode, length):
        locked_at.append(os.lseek(descriptor, 0, os.SEEK_CUR))
        if failure:
            raise OSError(failure, "")

    def import_module(name):
        if name != "msvcrt":
            raise ImportError(name)
        return SimpleNamespace(LK_NBLCK=2, locking=locking)

    monkeypatch.setattr(platforms, "import_module", import_module)
    with write("rows", "data").open("rb", buffering=0) as file:
        assert (platforms.take_lock(file), file.read()) == (taken, b"data")
    assert locked_at[0] > 4


def test_a_lock_is_held_until_its_file_closes(write):
    path = write("lock", "")
    with path.open("ab") as second:
        with path.open("ab") as first:
            assert (platforms.take_lock(first), platforms.take_lock(second)) == (True, False)
        assert platforms.take_lock(second)


def test_a_process_on_windows_gets_a_console_and_a_group_of_its_own(monkeypatch):
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(subprocess, "CREATE_NO_WINDOW", 0x8000000, raising=False)
    assert platforms.outliving()["creationflags"] == 0x8000200


def test_without_affinity_or_forks(monkeypatch):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.delattr(os, "register_at_fork", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 6)
    platforms.around_forks(before=lambda: None)
    assert platforms.usable_cores() == 6


def allowed(root, name, versions, **platform):
    lines = tomllib.loads((root / "pyproject.toml").read_text())["project"]["dependencies"]
    wanted = [r for r in map(Requirement, lines) if r.name == name]
    wanted = [r for r in wanted if not r.marker or r.marker.evaluate(platform)]
    return [version for version in versions if all(version in r.specifier for r in wanted)]


def test_only_an_intel_mac_is_held_to_the_last_numba_with_wheels(root):
    versions = ["0.62.1", "0.63.0"]
    assert allowed(root, "numba", versions, sys_platform="darwin", platform_machine="x86_64") == ["0.62.1"]
    assert allowed(root, "numba", versions, sys_platform="darwin", platform_machine="arm64") == versions
    assert allowed(root, "numba", versions, sys_platform="linux", platform_machine="x86_64") == versions


def test_no_calamine_that_refuses_formula_errors_or_fills_merged_cells_is_allowed(root):
    assert allowed(root, "python-calamine", ["0.10.0", "0.11.0", "0.12.0"]) == ["0.12.0"]


@pytest.fixture
def windows(monkeypatch):
    """Returns the pauses that were made."""
    monkeypatch.setattr(os, "O_NOINHERIT", 0x80, raising=False)
    monkeypatch.setattr(platforms.time, "sleep", (pauses := []).append)
    return pauses


def held(monkeypatch, name, path, times):
    """The function of `os` fails so many times for this file, as when another program has it open."""
    real, failures = getattr(os, name), iter(range(times))

    def attempt(*arguments, **options):
        if str(path) in map(str, arguments) and next(failures, None) is not None:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(*arguments, **options)

    monkeypatch.setattr(os, name, attempt)


@pytest.mark.parametrize("name", ["replace", "open"])
def test_on_windows_it_waits_for_a_scanner_to_let_go(windows, monkeypatch, write, name):
    held(monkeypatch, name, path := write("out.csv", "old"), 3)
    save(path, "new")
    assert (path.read_text(), len(windows), len([*path.parent.iterdir()])) == ("new", 3, 1)


@pytest.mark.parametrize("on_windows", [True, False])
def test_a_file_that_stays_held_is_left_as_it_was(windows, monkeypatch, write, on_windows):
    if not on_windows:
        monkeypatch.delattr(os, "O_NOINHERIT")
    held(monkeypatch, "replace", path := write("out.csv", "old"), 99)
    with pytest.raises(ms.InputError, match="cannot write"):
        save(path, "new")
    assert (path.read_text(), bool(windows), len([*path.parent.iterdir()])) == ("old", on_windows, 1)


def test_a_workbook_that_is_open_in_excel_is_found_before_the_search(windows, monkeypatch, write, command):
    held(monkeypatch, "open", path := write("r.xlsx", "old"), 99)
    code, _, err = command("allocate", "never read.csv", "--write-results", path)
    assert (code, "it is open in another program, such as Excel" in err) == (2, True)
