"""Who has what, as the rows that every kind of allocation gives to a notebook or a data frame."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from matchsway.market.names import Name
from matchsway.support.notebooks import Tabular, Tabulation, tabulated

PLACE_HEADERS = ("left", "right", "period", "choice")


def with_column(table: Tabulation, header: str, of_person: Callable[[Name], object]) -> Tabulation:
    rows: Any = table.rows
    return Tabulation([*table.headers, header], ([*row, of_person(row[0])] for row in rows), table.total)


class WithOverview(Tabular):
    """For a result that has an `overview`, unless it has no `assignment`."""

    def _table(self: Any) -> Tabulation:
        table: Tabulation = (
            tabulated(PLACE_HEADERS, []) if self.assignment is None else self.overview._table()
        )
        return table


class WithChanges(WithOverview):
    """For a revision. Each row says what became of its person, if anything did."""

    def _table(self: Any) -> Tabulation:
        effects = {} if self.assignment is None else {each.left: each.effect for each in self.changes}
        return with_column(WithOverview._table(self), "effect", effects.get)
