"""Exit code 1 means "no", so nothing else may cause it."""

import os
import subprocess
import sys

import pytest


class Panic(BaseException):
    pass


@pytest.mark.parametrize(
    ("error", "code", "words"),
    [
        (KeyError("x"), 70, "internal error: KeyError"),
        (Panic(), 70, "internal error: Panic"),
        (MemoryError(), 3, "out of memory"),
        (OSError(5, "Input/output error"), 2, "Input/output error"),
    ],
)
def test_a_crash_is_not_an_answer(command, monkeypatch, error, code, words):
    def run(_):
        raise error

    monkeypatch.setattr("matchsway.cli.methods.run", run)
    found, _, err = command("methods")
    assert found == code
    assert words in err


def shell(line, **options):
    return subprocess.run(["sh", "-c", f'"$0" -m matchsway {line}', sys.executable], text=True, **options)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("match m.txt >/dev/full", 2, "cannot write to standard output"),
        ("match m.txt >&-", 2, "cannot write to standard output"),
        ("--version >/dev/full", 2, "cannot write to standard output"),
        ("match m.txt >/dev/full 2>&1", 2, ""),
        ("match absent.txt 2>/dev/full", 2, ""),
        ("match m.txt 2>/dev/full", 0, ""),
        ("match m.txt 2>&-", 0, ""),
    ],
)
def test_a_full_or_closed_stream(write, tmp_path, line, code, words):
    write("m.txt", "a: X\n\nx: a\n")  # with a notice
    ran = shell(line, cwd=tmp_path, capture_output=True)
    assert ran.returncode == code
    assert words in ran.stderr
    assert "Traceback" not in ran.stderr
    assert "notice" not in ran.stdout


def test_a_closed_pipe_is_quiet_and_loses_no_file(write, tmp_path):
    write("m.txt", "a: x\n\nx: a\n")
    reader, writer = os.pipe()
    os.close(reader)
    options = {"stdout": writer, "stderr": subprocess.PIPE, "env": {**os.environ, "PYTHONUNBUFFERED": "1"}}
    ran = shell("match m.txt --write-matching out.csv", cwd=tmp_path, **options)
    os.close(writer)
    assert (ran.returncode, ran.stderr) == (141, "")
    assert (tmp_path / "out.csv").exists()


@pytest.mark.parametrize("module", ["numpy", "matchsway.pages.audit", "matchsway.cli.allocate", "ortools"])
def test_ctrl_c_during_an_import_prints_nothing(write, module):
    program = f"""
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
class Pressing:
    def find_spec(self, name, *_):
        try:
            name == {module!r} and signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt as interrupt:  # as a compiled module does
            raise ImportError("initialization failed") from interrupt
sys.meta_path.insert(0, Pressing())
from matchsway.cli import main
main()
"""
    market = write("m.json", '{"left": {"a": ["x"], "b": ["x"]}, "right": {"x": [["a", "b"]]}}')
    ran = subprocess.run([sys.executable, "-c", program, "allocate", market], capture_output=True, text=True)
    assert (ran.returncode, ran.stdout, ran.stderr) == (130, "", "")
