"""The command line. Each command's module has `configure(parser)` and `run(args)`."""

from __future__ import annotations

import argparse
import io
import os
import sys
import threading
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from matchsway import __version__
from matchsway.cli.terminal import BAD_INPUT, BUG, INTERRUPTED, tell
from matchsway.errors import InputError, InternalError
from matchsway.runner import THREAD_NAME

COMMANDS = (
    "match",
    "check",
    "solve",
    "explain",
    "audit",
    "inspect",
    "convert",
    "generate",
    "experiment",
    "methods",
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _parse(words: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="matchsway",
        description="Find the smallest change to a matching market that makes an outcome stable.",
        epilog="Exit codes: 0 yes, 1 no, 2 bad input, 3 time ran out with no answer.",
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
            return command.parse_intermixed_args(words[1:], argparse.Namespace(run=module.run))
    return parser.parse_args(words)


def run(words: Sequence[str]) -> int:
    """Run one command and return its exit code."""
    try:
        args = _parse(words or ["--help"])
        code: int = args.run(args)
    except InputError as error:
        tell(f"error: {error}")
        return BAD_INPUT
    except InternalError as error:
        tell(f"internal error: {error}. This is a bug in matchsway; no result was given.")
        return BUG
    except KeyboardInterrupt:
        return INTERRUPTED
    return code


def main() -> NoReturn:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        code = run(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        os._exit(141)  # as after SIGPIPE; a normal exit would try to flush again
    if any(thread.name == THREAD_NAME for thread in threading.enumerate()):
        os._exit(code)  # a method cut off by the time limit must not keep the user waiting
    sys.exit(code)
