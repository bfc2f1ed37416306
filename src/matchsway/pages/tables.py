"""The tables that the report, the workbench and the downloads share, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from matchsway.analysis.lots import Why
from matchsway.analysis.overview import Overview
from matchsway.market.names import Name
from matchsway.support.integers import NONE

NO_PLACE = "no place"


class Row(NamedTuple):
    cells: Sequence[object]  # a name is always a string
    agent: int = NONE  # whom it is about


class Table(NamedTuple):
    id: str
    headers: Sequence[str]
    rows: Sequence[Row]

    @classmethod
    def of(cls, id: str, headers: Sequence[str], cells: Iterable[Sequence[object]]) -> Table:
        return cls(id, headers, [Row(row) for row in cells])


def lot(overview: Overview, left: Name) -> str:
    return str(overview.matching.get(left, NO_PLACE))


def allocation(overview: Overview, unplaced: str = NO_PLACE) -> Table:
    lots = overview.lots
    (left, right), names = lots.roster.nouns, lots.roster.everyone
    partners = np.where(lots.choice == NONE, NONE, np.append(lots.lists.partner, NONE)[lots.choice]).tolist()
    rows = [
        Row((str(names[a]), unplaced, "") if b == NONE else (str(names[a]), str(names[b]), number), a)
        for a, (b, number) in enumerate(zip(partners, lots.numbers.tolist(), strict=True))
    ]
    return Table("allocation", [left.title, right.title, "Choice"], rows)


def unplaced(overview: Overview) -> Table:
    roster = overview.lots.roster
    rows = [Row((str(name), *rest), roster.numbers["left"][name]) for name, *rest in overview.unplaced]
    return Table("unplaced", [roster.nouns.left.title, "Choices", "Why"], rows)


def fill(overview: Overview) -> Table:
    roster = overview.lots.roster
    rows = [
        Row((str(name), capacity, placed, _state(capacity - placed), turned_away, first, acceptable), b)
        for b, (name, capacity, placed, first, acceptable, turned_away) in enumerate(
            overview.fill, roster.n_left
        )
    ]
    headers = ["Places", "Placed", "State", "Turned away", "First choice", "Acceptable"]
    return Table("fill", [roster.nouns.right.title, *headers], rows)


def _state(empty: int) -> str:
    return "full" if not empty else f"{empty:,} empty" if empty > 0 else f"{-empty:,} over"


def objections(overview: Overview) -> Table:
    lots = overview.lots
    (left, right), lists, pairs = lots.roster.nouns, lots.lists, lots.objections
    lasts = lists.partner[lots.last[lists.partner[pairs]]].tolist()
    reasons = (
        "it has a free place" if why == Why.FREE else f"it took {lots.roster.label(last)}, ranked lower"
        for why, last in zip(lots.why(pairs).tolist(), lasts, strict=True)
    )
    rows = [
        Row((str(a), lot(overview, a), str(b), reason), agent)
        for (a, b), reason, agent in zip(
            overview.objections, reasons, lists.owner(pairs).tolist(), strict=True
        )
    ]
    return Table("objections", [left.title, "Has", "Would rather have", f"Why that {right} agrees"], rows)
