"""The command line. Each command's module has `configure(parser)` and `run(args)`."""

from __future__ import annotations

import argparse
import os
import signal
import sys
import threading
import traceback
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from typing import NoReturn

from matchsway import __version__
from matchsway.cli.streams import Outlet
from matchsway.cli.terminal import BAD_INPUT, BUG, INTERRUPTED, NO_ANSWER, tell
from matchsway.support.errors import Faults, InputError, InternalError
from matchsway.support.machine import THREAD_NAME

COMMANDS = (
    "serve",
    "season",
    "match",
    "lottery",
    "allocate",
    "revise",
    "check",
    "solve",
    "improve",
    "verify",
    "explain",
    "audit",
    "odds",
    "inspect",
    "convert",
    "generate",
    "experiment",
    "methods",
)
_SETTINGS = ("--set-capacity", "--columns", "--spellings", "--people", "--period-of")
_CLOSED_PIPE = 141  # as after SIGPIPE


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _one_setting_each(words: Sequence[str]) -> list[str]:
    """An option that takes KEY=VALUE may be followed by several, and then by a file or a name.

    >>> _one_setting_each(["--set-capacity", "x=1", "y=2", "Ana"])
    ['--set-capacity', 'x=1', '--set-capacity', 'y=2', 'Ana']
    """
    result: list[str] = []
    for word in words:
        if (
            result[-2:-1]
            and result[-2] in _SETTINGS
            and "=" in word
            and word[0] != "-"
            and not os.path.exists(word)
        ):
            result.append(result[-2])
        result.append(word)
    return result


def _parse(words: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="matchsway",
        description="Find the smallest change to a matching market that makes an outcome stable.",
        epilog="Exit codes: 0 yes, 1 no, 2 bad input or cannot write, 3 out of time or memory, 70 a bug.",
    )
    parser.add_argument("--version", action="version", version=f"matchsway {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name in words[:1] if words[0] in COMMANDS else COMMANDS:
        module = import_module(f"{__name__}.{name}")
        # Without abbreviations, a new option cannot break a script.
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        if words[0] == name:
            module.configure(command)
            # A command with steps of its own cannot take its words in any order.
            parse = command.parse_args if name == "season" else command.parse_intermixed_args
            return parse(_one_setting_each(words[1:]), argparse.Namespace(run=module.run))
    return parser.parse_args(words)


def run(words: Sequence[str]) -> int:
    """Run one command and return its exit code. Python's own for a crash is 1, which here means no."""
    try:
        args = _parse(words or ["--help"])
        code: int = args.run(args)
    except InputError as error:
        first, *rest = error.lines if isinstance(error, Faults) else [str(error)]
        for line in (f"error: {first}", *rest):
            tell(line)
        return BAD_INPUT
    except InternalError as error:
        tell(f"internal error: {error}. This is a bug in matchsway; no result was given.")
        return BUG
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        tell("error: out of memory")
        return NO_ANSWER
    except OSError as error:
        tell(f"error: {error}")
        return BAD_INPUT
    except SystemExit:
        raise
    except BaseException as error:  # a panic in a Rust library is no Exception
        if isinstance(error.__cause__ or error.__context__, KeyboardInterrupt):  # while loading a solver
            return INTERRUPTED
        last = traceback.extract_tb(error.__traceback__)[-1]
        tell(
            f"internal error: {type(error).__name__}: {error} ({last.filename}, line {last.lineno}). "
            "This is a bug in matchsway or a fault in its installation."
        )
        return BUG
    return code


def _load() -> None:
    """Raised in the middle of a library's import, Ctrl-C can come out as any error, or be lost."""
    if (
        signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    ):  # a job in the background ignores it
        return
    signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    with suppress(Exception):  # the command meets it again, and reports it
        import_module("matchsway.public")
    signal.signal(signal.SIGINT, signal.default_int_handler)


def main() -> NoReturn:
    _load()
    output, notices = Outlet(sys.stdout, 1), Outlet(sys.stderr, 2)
    with redirect_stdout(output), redirect_stderr(notices):
        try:
            code = run(sys.argv[1:])
        except SystemExit as stop:  # after --help or --version
            code = BUG if stop.code else 0
        output.flush()
        if isinstance(output.failure, BrokenPipeError):
            code = _CLOSED_PIPE
        elif output.failure:
            tell(f"error: cannot write to standard output: {output.failure.strerror}")
            code = BAD_INPUT
        notices.flush()
    if any(thread.name == THREAD_NAME for thread in threading.enumerate()):
        os._exit(code)  # a method cut off by the time limit must not keep the user waiting
    sys.exit(code)
