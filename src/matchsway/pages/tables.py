"""The tables that the report, the workbench and the downloads share, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from matchsway.analysis.overview import Overview
from matchsway.market.names import Name
from matchsway.stability.occupancy import Why
from matchsway.support.integers import NONE
from matchsway.support.wording import isolated, listing

NO_PLACE, NOT_LISTED = "no place", "not listed"
_AGREES: dict[int, str] = {
    Why.FREE: "it has a free place",
    Why.OUTRANKS_ELSEWHERE: "it has room, and its supervisor took someone ranked lower",
}


class Row(NamedTuple):
    cells: Sequence[object]  # a name is always a string
    agent: int = NONE  # whom it is about


class PageTable(NamedTuple):
    id: str
    headers: Sequence[str]
    rows: Sequence[Row]

    @classmethod
    def of(cls, id: str, headers: Sequence[str], cells: Iterable[Sequence[object]]) -> PageTable:
        return cls(id, headers, [Row(row) for row in cells])


def lot(overview: Overview, left: Name) -> str:
    return str(overview.matching.get(left, NO_PLACE))


def allocation(overview: Overview, unplaced: str = NO_PLACE) -> PageTable:
    got = overview.got
    (left, right), names = got.roster.nouns, got.roster.everyone
    partners = np.where(got.choice == NONE, NONE, np.append(got.lists.partner, NONE)[got.choice]).tolist()
    rows = [
        Row((str(names[a]), unplaced, "") if b == NONE else (str(names[a]), str(names[b]), number), a)
        for a, (b, number) in enumerate(zip(partners, got.numbers.tolist(), strict=True))
    ]
    for a in np.flatnonzero((got.choice != NONE) & ~got.chosen).tolist():
        rows[a] = Row((*rows[a].cells[:2], NOT_LISTED), a)
    return PageTable("allocation", [left.title, right.title, "Choice"], rows)


def unplaced(overview: Overview) -> PageTable:
    roster = overview.got.roster
    rows = [Row((str(name), *rest), roster.numbers["left"][name]) for name, *rest in overview.unplaced]
    return PageTable("unplaced", [roster.nouns.left.title, "Choices", "Why"], rows)


def fill(overview: Overview) -> PageTable:
    roster = overview.got.roster
    rows = [
        Row((str(name), capacity, placed, _state(capacity, placed), turned_away, first, acceptable), b)
        for b, (name, capacity, placed, first, acceptable, turned_away) in enumerate(
            overview.fill, roster.n_left
        )
    ]
    headers = ["Places", "Placed", "State", "Turned away", "First choice", "Acceptable"]
    return PageTable("fill", [roster.nouns.right.title, *headers], rows)


def _state(capacity: int, placed: int) -> str:
    if placed == capacity:
        return "full" if capacity else "closed"
    return f"{capacity - placed:,} empty" if placed < capacity else f"{placed - capacity:,} over"


def objections(overview: Overview) -> PageTable:
    got = overview.got
    (left, right), lists, pairs = got.roster.nouns, got.lists, got.objections
    lasts = lists.partner[got.last[lists.partner[pairs]]].tolist()
    reasons = (
        _AGREES.get(why) or f"it took {got.roster.label(last)}, ranked lower"
        for why, last in zip(got.why(pairs).tolist(), lasts, strict=True)
    )
    rows = [
        Row((str(a), lot(overview, a), str(b), reason), agent)
        for (a, b), reason, agent in zip(
            overview.objections, reasons, lists.owner(pairs).tolist(), strict=True
        )
    ]
    return PageTable("objections", [left.title, "Has", "Would rather have", f"Why that {right} agrees"], rows)


def supervisors(overview: Overview) -> PageTable:
    roster = overview.got.roster
    rows = [
        Row((str(load.supervisor), load.in_words, listing([*map(isolated, load.offers)], 12)), holder)
        for holder, load in enumerate(overview.loads, len(roster.everyone))
    ]
    return PageTable("supervisors", ["Supervisor", "Load", roster.nouns.right.many.capitalize()], rows)


def not_running(overview: Overview) -> PageTable:
    roster = overview.got.roster
    rows = [
        Row((str(idle.right), idle.in_words), roster.numbers["right"][idle.right]) for idle in overview.idle
    ]
    return PageTable("not-running", [roster.nouns.right.title, "Why"], rows)
