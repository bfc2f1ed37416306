"""Independent Set to Stable and Unique by Delete (Proposition th:ex-ex-del).

Each vertex is a couple that blocks with its neighbours. Its dummies, too many to delete, make sure
that it can only be deleted whole.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from matchsway.questions.actions import Delete
from matchsway.questions.goals import Stable, Unique
from matchsway.research.construction import Blueprint, Construction, one_of, simple_graph
from matchsway.solving.engine.result import Result
from matchsway.support.checks import whole_number


def independent_set_to_delete(graph: Any, k: int, goal: str = "stable") -> Construction:
    """A `goal`, stable or unique, that can be met within its budget iff k vertices are pairwise not adjacent.

    The budget is two deletions for each of the other vertices.
    """
    vertices, edges = simple_graph(graph)
    n, plan = len(vertices), Blueprint()
    k = whole_number(k, "k", 0, n)
    for lists, x, y in ((plan.men, "m", "w"), (plan.women, "w", "m")):
        for v in range(n):
            neighbours = [f"{y} v{sum(edge) - v}" for edge in edges if v in edge]
            lists[f"{x} v{v}"] = [*neighbours, f"{y} v{v}", *(f"{y} v{v} dummy {i}" for i in range(2 * n))]
            lists.update({f"{x} v{v} dummy {i}": [f"{y} v{v}", f"{y} v{v} dummy {i}"] for i in range(2 * n)})
    make = Stable if one_of(goal, "goal", "stable", "unique") == "stable" else Unique

    def back(result: Result) -> list[Hashable]:
        return [vertex for v, vertex in enumerate(vertices) if f"m v{v}" in (result.matching or ())]

    return Construction(
        plan.market(), make({man: f"w{man[1:]}" for man in plan.men}), Delete(), 2 * (n - k), back
    )
