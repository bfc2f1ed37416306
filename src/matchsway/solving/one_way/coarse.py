"""The coarse model alone (see `model`). Where it finishes at all, it does so soon."""

from __future__ import annotations

from collections.abc import Iterator

from matchsway.solving.one_way import bound_cases
from matchsway.solving.search import Search


def steps(search: Search, copy: int) -> Iterator[None]:
    return bound_cases(search, coarse=True)
