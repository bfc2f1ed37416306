"""The cheapest edits that make a given matching stable, for the actions where that is polynomial."""

from __future__ import annotations

from matchsway.lists import Ints
from matchsway.methods import stable_forbid, stable_reorder, stable_swap
from matchsway.question import Plan
from matchsway.search import Search

REPAIRS = {"forbid": stable_forbid.repair, "reorder": stable_reorder.repair, "swap": stable_swap.repair}


def repair(search: Search, choice: Ints) -> tuple[int, Plan] | None:
    """The cost and the plan, or None if no edits will do."""
    return REPAIRS[search.question.action](search, choice)


def run(search: Search) -> None:
    search.settle(repair(search, search.question.target))
