"""The pages of the workbench. Long tables are shown a page at a time."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import urlencode

from matchsway.analysis.explain import explain
from matchsway.market.market import origin_of
from matchsway.pages import charts, tables
from matchsway.pages.tables import Row, Table
from matchsway.pages.templating import render
from matchsway.pages.workbench import menus
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.pages.workbench.sources import HOLDS
from matchsway.pages.workbench.work import Work
from matchsway.support.errors import InputError

Query = Mapping[str, str]
SHOWN = {"all": "everyone", "unplaced": "those with no place", "adjusted": "those pinned or moved"}


class Page(NamedTuple):
    rows: Sequence[Any]
    first: int
    total: int
    previous: str  # addresses, or blank
    following: str


def paged(query: Query, key: str, rows: Sequence[Any], size: int) -> Page:
    wanted = query.get(key, "")
    last = max(len(rows) - 1, 0) // size
    number = min(int(wanted) if wanted.isascii() and wanted.isdecimal() and len(wanted) < 10 else 0, last)
    previous, following = (
        f"?{urlencode({**query, key: n})}#{key}" if 0 <= n <= last else "" for n in (number - 1, number + 1)
    )
    return Page(rows[number * size : (number + 1) * size], number * size + 1, len(rows), previous, following)


def _found(table: Table, text: str, columns: int) -> Table:
    """The rows with this text in a name. Those that are named just so come first."""
    if not (text := text.strip().casefold()):
        return table
    rows = [row for row in table.rows if any(text in str(cell).casefold() for cell in row.cells[:columns])]
    rows.sort(key=lambda row: [str(cell).casefold() != text for cell in row.cells[:columns]])
    return table._replace(rows=rows)


def _allocation(work: Work, query: Query) -> dict[str, Any]:
    table, numbers = tables.allocation(work.overview), work.roster.numbers["left"]
    marks = {
        numbers[a]: mark for mark, places in (("pinned", work.pins), ("moved", work.moves)) for a in places
    }
    wanted: dict[str, Callable[[Row], bool]] = {
        "unplaced": lambda row: not row.cells[-1],
        "adjusted": lambda row: row.agent in marks,
    }
    table = table._replace(rows=list(filter(wanted.get(query.get("show", "")), table.rows)))
    return {
        "table": _found(table, query.get("q", ""), 2),
        "marks": marks,
        "shown": SHOWN,
        "bars": charts.histogram(work.overview),
    }


def _places(work: Work, query: Query) -> dict[str, Any]:
    return {"table": _found(tables.fill(work.overview), query.get("q", ""), 1)}


def _person(work: Work, query: Query) -> dict[str, Any]:
    lots, roster = work.overview.lots, work.roster
    a = Form(dict(query), []).agent("id", "left", roster)
    name, entries = roster.everyone[a], lots.lists.entries(a)
    partners = lots.lists.partner[entries].tolist()
    choices = [
        {
            "agent": b,
            "name": roster.label(b),
            "place": lots.place(entry),
            "fill": f"{lots.load[b]:,} of {lots.lists.seats[b]:,} filled",
            "has": entry == lots.choice[a],
            "better": lots.wished[entry],
        }
        for entry, b in zip(entries, partners, strict=True)
    ]
    return {
        "agent": a,
        "name": roster.label(a),
        "answer": explain(work.market, name, matching=work.overview.matching),
        "choices": choices,
        "mark": "was moved by hand" if name in work.moves else "is pinned" if name in work.pins else "",
    }


def _files(desk: Desk) -> dict[str, Any]:
    shown = desk.pending or (desk.latest and desk.work)
    market = None if desk.pending or not desk.latest else desk.work.as_read
    return {
        "sources": desk.sources,
        "columns": list(enumerate(menus.columns(shown.roles if shown else [], desk.sources.options))),
        "origin": market and origin_of(market),
        "market": market,
        "holds": HOLDS,
        "menus": menus,
    }


_OF_WORK: dict[str, Callable[[Work, Query], dict[str, Any]]] = {
    "allocation": _allocation,
    "places": _places,
    "person": _person,
    "download": lambda work, query: {},
}
PAGES = ("files", *_OF_WORK)


def page(desk: Desk, name: str, query: Query) -> str:
    """A page that cannot be shown gives way to one that can."""
    error, work = desk.errors.get(name, ""), desk.latest and desk.latest.work
    values: dict[str, Any] = {}
    if work is None or name == "files":
        name, values = "files", _files(desk)
    else:
        try:
            values = _OF_WORK[name](work, query)
        except InputError as fault:
            name, values, error = "allocation", _allocation(work, {}), error or str(fault)
    return render(
        f"workbench/{name}.html",
        page=name,
        desk=desk,
        work=work,
        nouns=work and work.roster.nouns,
        objections=work and tables.objections(work.overview),
        error=error,
        query=query,
        paged=lambda key, rows, size: paged(query, key, rows, size),
        **values,
    )
