"""Printing. Names come from users, so nothing in them may act on the terminal."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Sequence
from itertools import islice

from matchsway.support import wording

YES, NO, BAD_INPUT, NO_ANSWER, BUG, INTERRUPTED = 0, 1, 2, 3, 70, 130
SHOWN = 20


def inert(text: object) -> str:
    """Few terminals know the marks that isolate a name, so those are left out."""
    return wording.inert_sentence(text, "{}")


def say(line: str = "") -> None:
    print(inert(line))


def verdict(line: str) -> None:
    styled = (
        sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM", "dumb") != "dumb"
    )
    print(f"\x1b[1m{inert(line)}\x1b[0m" if styled else inert(line))


def tell(line: str) -> None:
    """Notices and errors stay out of standard output."""
    print(inert(line), file=sys.stderr)


def section(title: str, items: Iterable[object], total: int, most: int = SHOWN) -> None:
    if not total:
        return
    say()
    say(title)
    for item in islice(items, most):
        say(f"  {item}")
    if total > most:
        say(f"  ... and {total - most:,} more (--json has them all)")


def columns(rows: Sequence[Sequence[object]]) -> list[str]:
    cells = [[inert(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def show_json(data: object) -> None:
    print(json.dumps(data))
