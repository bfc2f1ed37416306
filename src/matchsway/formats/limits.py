"""Sizes past which input is refused, so that a mistaken or hostile file cannot exhaust the machine."""

from __future__ import annotations

from matchsway.formats.asking import fault

FILE_BYTES = 500_000_000
UNPACKED_BYTES = 1_000_000_000
NESTING = 32
PAIRS = 25_000_000  # list entries on one side
CELLS = 50_000_000  # of a sheet's used area; values in a YAML file once its aliases are expanded


def within(amount: int, limit: int, where: object, what: str) -> None:
    if amount > limit:
        raise fault("over-limit", str(where), limit=limit, what=what)
