"""The allocation, those who have no place, and one person."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from matchsway.analysis.reasons.placement import IN_DETAIL, letter
from matchsway.market.market import origin_of
from matchsway.market.names import Name
from matchsway.pages import charts, tables
from matchsway.pages.tables import Row
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.pages.workbench.views.paging import Query, Values, found
from matchsway.season import account
from matchsway.season.work import Work
from matchsway.support.integers import NONE

SHOWN = {"all": "Everyone", "unplaced": "With no place", "adjusted": "Pinned or moved"}


def contact(work: Work) -> Callable[[Name], list[str]]:
    """A person's addresses and numbers."""
    if (records := origin_of(work.market).records.get("left")) is None or not records.identities:
        return lambda name: []
    return lambda name: [text for c in records.identities if (text := records.of(name)[c])]


def allocation(desk: Desk, query: Query) -> Values:
    work = desk.work
    table = tables.allocation(work.overview)
    roster = work.roster
    known_by = contact(work)
    held = (("pinned", work.pins), ("moved", work.moves))
    marks = {roster.numbers["left"][a]: mark for mark, places in held for a in places}
    wanted: dict[str, Callable[[Row], bool]] = {
        "unplaced": lambda row: not row.cells[-1],
        "adjusted": lambda row: row.agent in marks,
    }
    table = table._replace(rows=list(filter(wanted.get(query.get("show", "")), table.rows)))
    return {
        "table": found(
            table, query.get("q", ""), [*roster.nouns], lambda row: known_by(roster.everyone[row.agent])
        ),
        "marks": marks,
        "shown": SHOWN,
        "bars": charts.histogram(work.overview),
    }


def unplaced(desk: Desk, query: Query) -> Values:
    work = desk.work
    numbers = np.flatnonzero(work.overview.got.choice == NONE).tolist()

    def why(a: int) -> Sequence[str]:
        return letter(work.reasons, a)[1:]

    return {"people": numbers, "why": why}


def person(desk: Desk, query: Query) -> Values:
    work = desk.work
    got, roster = work.overview.got, work.roster
    a = Form(dict(query), []).agent("id", "left", roster)
    name, entries = roster.everyone[a], [x for x in got.lists.entries(a) if x not in got.opened]
    partners = got.lists.partner[entries].tolist()
    choices = [
        {
            "agent": b,
            "name": roster.label(b),
            "place": got.place(entry),
            "fill": f"{got.load[b]:,} of {got.lists.seats[b]:,} filled",
            "has": entry == got.choice[a],
            "better": got.wished[entry],
        }
        for entry, b in zip(entries, partners, strict=True)
    ]
    listed = set(partners)
    return {
        "agent": a,
        "name": roster.label(a),
        "contact": contact(work)(name),
        "answer": desk.season.explain(name),
        "how": account.ways(work)[work.provenance.how(name)],
        "in_detail": IN_DETAIL,
        "choices": choices,
        "place": int(got.occupancy.place[a]),
        "unlisted": [(b, roster.label(b)) for b in got.lists.side(left=False) if b not in listed],
        "mark": "was moved by hand" if name in work.moves else "is pinned" if name in work.pins else "",
    }
