"""The runs of an experiment, taken together over their seeds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from statistics import fmean
from typing import Any

from matchsway.research.rows import Row, as_table

_BY_AGENT = ("reorder", "delete", "add")  # their cost is a number of agents


def grouped(rows: Iterable[Row], *keys: str) -> dict[tuple[Any, ...], list[Row]]:
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(row[key] for key in keys), []).append(row)
    return groups


def summarise(rows: Iterable[Row]) -> list[Row]:
    """One line for each goal, action, generator and size, with the number of runs of each status.

    `mean_cost`, and `mean_share` of the agents, are of the proven optima alone, which tend to be the easier
    runs. If every run has an answer, the mean optimum of them all is from `mean_low` to `mean_high`.
    """
    keys, summary = ("goal", "action", "generator", "size"), []
    for values, group in grouped(rows, *keys).items():
        proven = [row for row in group if row["status"] == "optimal"]
        per_agent = bool(proven) and values[1] in _BY_AGENT and all(row["agents"] for row in proven)
        is_answered = all(row["cost"] is not None for row in group)
        summary.append(
            {
                **dict(zip(keys, values, strict=True)),
                "statuses": dict(Counter(row["status"] for row in group)),
                "mean_cost": fmean(row["cost"] for row in proven) if proven else None,
                "mean_share": fmean(row["cost"] / row["agents"] for row in proven) if per_agent else None,
                "mean_low": fmean(row["lower_bound"] for row in group) if is_answered else None,
                "mean_high": fmean(row["cost"] for row in group) if is_answered else None,
            }
        )
    return as_table(summary)
