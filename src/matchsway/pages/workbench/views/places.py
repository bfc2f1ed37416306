"""All the places and limits, and the page of one right agent or supervisor."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from matchsway.market.nouns import Noun
from matchsway.market.rules.rule import NO_LIMIT
from matchsway.pages import tables
from matchsway.pages.tables import PageTable, Row
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.pages.workbench.views.paging import Query, Values, found
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE


class HolderView(NamedTuple):
    """A right agent or a supervisor, as the pages show it."""

    number: int
    name: str
    load: int
    most: int | None
    least: int
    waiting: int
    supervisor: int  # or NONE
    state: str


class _Holdings(Sequence[HolderView]):
    """Each is made when its page is shown."""

    def __init__(self, work: Work, numbers: Sequence[int]) -> None:
        self._work, self._numbers = work, numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, at: Any) -> Any:
        return [_holding(self._work, x) for x in self._numbers[at]]


def _offers(work: Work, holder: int) -> list[int]:
    got = work.overview.got
    return [holder] if holder < got.lists.n_agents else got.occupancy.supervisors.offers(holder).tolist()


def _holding(work: Work, x: int) -> HolderView:
    got, is_right = work.overview.got, x < len(work.roster.everyone)
    it = got.occupancy
    load, most, least = int(it.load[x]), int(it.seats[x]), int(it.minimum[x])
    states = {
        f"{load - most:,} over": load > most,
        "closed": not most,
        "does not run": is_right and not load and least > 1,
        "too few": load < least and (load > 0 or not is_right),
        "full": load == most,
        "": most == NO_LIMIT,
    }
    state = next((words for words, holds in states.items() if holds), f"{most - load:,} empty")
    waiting = {a for b in _offers(work, x) for a in got.lists.owner(work.reasons.waiting.pairs(b)).tolist()}
    supervisor = int(it.over[x]) if is_right else NONE
    return HolderView(
        x,
        work.roster.label(x),
        load,
        None if most == NO_LIMIT else most,
        least,
        len(waiting),
        supervisor,
        state,
    )


def places(desk: Desk, query: Query) -> Values:
    work, text = desk.work, query.get("q", "")
    roster = work.roster

    def matching(first: int, names: Sequence[Any], noun: Noun) -> _Holdings:
        table = PageTable("", [], [Row([name], x) for x, name in enumerate(names, first)])
        return _Holdings(work, [row.agent for row in found(table, text, [noun]).rows])

    return {
        "offered": matching(roster.n_left, roster.names["right"], roster.nouns.right),
        "supervisors": matching(len(roster.everyone), roster.supervisors, Noun.of("supervisor")),
    }


def place(desk: Desk, query: Query) -> Values:
    work = desk.work
    roster, got, x = work.roster, work.overview.got, Form(dict(query), []).number("id", "the address")
    if not roster.n_left <= x < len(roster.holders):
        raise InputError(f"there is no such {roster.nouns.right} or supervisor")
    lists, offers, it = got.lists, _offers(work, x), got.occupancy

    def row(pair: int) -> Values:
        a, listed = int(lists.partner[lists.mirror[pair]]), pair not in got.opened
        choice = got.place(pair) if listed else tables.NOT_LISTED
        return {"agent": a, "wants": int(lists.partner[pair]), "choice": choice, "has": int(it.place[a])}

    return {
        "holding": _holding(work, x),
        "is_supervisor": x >= len(roster.everyone),
        "must_run": x < len(roster.everyone) and roster.everyone[x] in work.market.must_run,
        "offers": [_holding(work, b) for b in offers],
        "people": [pair for b in offers for pair in lists.mirror[got.taken(b)].tolist()],
        "waiting": [
            (i, pair) for b in offers for i, pair in enumerate(work.reasons.waiting.pairs(b).tolist(), 1)
        ],
        "row": row,
    }
