"""The pages that differ where people have timetables: the people, one person, the grid and one place."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from matchsway.analysis.timetables.details import class_column, classes, rooms
from matchsway.analysis.timetables.results import cells_of
from matchsway.market.rules.rule import NO_LIMIT
from matchsway.pages import charts
from matchsway.pages.tables import PageTable, Row
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.pages.workbench.views.paging import Query, Values, found
from matchsway.pages.workbench.views.people import contact
from matchsway.season.timetables.account import holds_in_words, reasons_of
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.wording import nth

SHOWN = {"all": "Everyone", "unplaced": "Not full", "adjusted": "Pinned or moved"}


class Booking(NamedTuple):
    """One cell of a timetable."""

    place: int
    choice: str
    mark: str


class Group(NamedTuple):
    """One cell of the grid."""

    number: int
    period: int
    load: int
    most: int | None
    state: str


def _headers(work: Work) -> list[str]:
    overview = work.timetables
    if overview.groups.has_periods:
        return [str(period) for period in overview.groups.periods]
    return [f"Place {k}" for k in range(1, max(map(len, overview.own), default=0) + 1)] or ["Place"]


def _timetable(work: Work) -> Callable[[int], list[Booking | None]]:
    overview, width = work.timetables, len(_headers(work))
    groups, marks = (
        overview.groups,
        {hold[:3]: "moved" if hold.is_move else "pinned" for hold in work.state.holds},
    )

    def booking(x: int) -> Booking:
        choice = nth(int(groups.number[x])) if groups.listed[x] else "not listed"
        return Booking(int(groups.place[x]), choice, marks.get(groups.named(np.array([x]))[0], ""))

    return lambda a: [None if x is None else booking(x) for x in cells_of(overview, a, width)]


def _group(work: Work, group: int) -> Group:
    groups, load = work.timetables.groups, int(work.timetables.timetables.load[group])
    most, least, place = (
        int(groups.limits.most[group]),
        int(groups.limits.minimum[group]),
        groups.place_of[group],
    )
    states = {
        f"{load - most:,} over": load > most,
        "cancelled": not most,
        "not held": not load and work.timetables.timetables.running[place] >= groups.runs[place],
        "does not run": not load and least > 1,
        "too few": load < least and load > 0,
        "full": load == most,
    }
    state = next((words for words, holds in states.items() if holds), "")
    return Group(group, int(groups.period_of[group]), load, None if most == NO_LIMIT else most, state)


def _groups_at(work: Work, place: int) -> list[Group | None]:
    """For each period."""
    groups, name = work.timetables.groups, work.roster.everyone[place]
    by_period = {int(groups.period_of[x]): x for x in groups.groups_at(place)}
    by_period = {t: x for t, x in by_period.items() if (name, groups.periods[t]) in work.timetables.offered}
    return [_group(work, by_period[t]) if t in by_period else None for t in range(len(groups.periods))]


def allocation(desk: Desk, query: Query) -> Values:
    work, roster = desk.work, desk.roster
    overview, known_by = work.timetables, contact(work)
    class_of = classes(work.market, column := class_column(work.market))
    wanted = {"unplaced": set(overview.short), "adjusted": {hold.person for hold in work.state.holds}}
    shown = wanted.get(query.get("show", ""), work.market.left)
    rows = [Row(cells=[name], agent=a) for a, name in enumerate(roster.left) if name in shown]

    def also(row: Row) -> list[str]:
        name, places = roster.everyone[row.agent], overview.groups.place[overview.own[row.agent]].tolist()
        return [class_of[name], *known_by(name), *(str(roster.everyone[b]) for b in places)]

    return {
        "rows": found(PageTable("people", [], rows), query.get("q", ""), [roster.nouns.left], also).rows,
        "headers": _headers(work),
        "timetable": _timetable(work),
        "column": column,
        "class_of": class_of,
        "shown": SHOWN,
        "bars": charts.histogram(work.overview),
    }


def unplaced(desk: Desk, query: Query) -> Values:
    work, reasons = desk.work, reasons_of(desk.work)
    people = [work.roster.numbers["left"][a] for a in work.timetables.short]
    return {"people": people, "why": lambda a: reasons.of(a).sentences}


def person(desk: Desk, query: Query) -> Values:
    work, roster = desk.work, desk.roster
    a, groups = Form(dict(query), []).agent("id", "left", roster), work.timetables.groups
    name, own = roster.everyone[a], np.flatnonzero((groups.person == a) & groups.listed)
    has = set(groups.place[work.timetables.own[a]].tolist())
    numbers = {int(groups.place[x]): int(groups.number[x]) for x in own[np.argsort(-groups.number[own])]}
    letter = reasons_of(work).of(a)
    missed = {each.right for each in letter.missed}
    choices = [
        {"agent": b, "choice": nth(n), "has": b in has, "missed": roster.everyone[b] in missed}
        | {"groups": _groups_at(work, b)}
        for b, n in sorted(numbers.items(), key=lambda each: each[::-1])
    ]
    return {
        "agent": a,
        "name": roster.label(a),
        "about": [
            *filter(None, [classes(work.market, class_column(work.market))[name]]),
            *contact(work)(name),
        ],
        "answer": letter,
        "headers": _headers(work),
        "cells": _timetable(work)(a),
        "choices": choices,
        "others": [(b, _groups_at(work, b)) for b in roster.numbers["right"].values() if b not in numbers],
        "holds": [words for whose, words in holds_in_words(work) if whose == name],
    }


def places(desk: Desk, query: Query) -> Values:
    work, roster = desk.work, desk.roster
    rows = [Row(cells=[name], agent=b) for name, b in roster.numbers["right"].items()]
    return {
        "rows": found(PageTable("places", [], rows), query.get("q", ""), [roster.nouns.right]).rows,
        "groups_at": lambda place: _groups_at(work, place),
        "supervisors": [(x, _supervising(work, x)) for x in roster.supervisor_numbers.values()],
    }


def _supervising(work: Work, holder: int) -> Group:
    groups = work.timetables.groups
    row = holder - len(work.roster.everyone) + groups.lists.n_agents
    load, most = int(work.timetables.timetables.load[row]), int(groups.limits.most[row])
    state = f"{load - most:,} over" if load > most else "full" * (load == most)
    return Group(holder, 0, load, None if most == NO_LIMIT else most, state)


def place(desk: Desk, query: Query) -> Values:
    work, roster, overview = desk.work, desk.roster, desk.work.timetables
    b, groups = Form(dict(query), []).number("id", f"the {roster.nouns.right}"), overview.groups
    if not roster.n_left <= b < len(roster.holders):
        raise InputError(f"there is no such {roster.nouns.right}")
    name, is_place = roster.holders[b], b < len(roster.everyone)

    def people(group: Group) -> list[tuple[int, str]]:
        held = overview.held[groups.group[overview.held] == group.number].tolist()
        rows = [(int(groups.person[x]), nth(int(groups.number[x])) if groups.listed[x] else "") for x in held]
        return sorted(rows, key=lambda row: str(roster.everyone[row[0]]).casefold())

    limits = work.timetables.groups.arrays.limits
    return {
        "number": b,
        "name": roster.label(b),
        "is_place": is_place,
        "rooms": {t: room for (place, t), room in rooms(work.market).items() if is_place and place == name},
        "groups": [*filter(None, _groups_at(work, b))] if is_place else [_supervising(work, b)],
        "people": people,
        "class_of": classes(work.market, class_column(work.market)),
        "most": "" if limits.most[b] == NO_LIMIT else int(limits.most[b]),
        "least": int(limits.minimum[b]),
        "closed": [groups.periods.index(t) for place, t in work.intake.closed if is_place and place == name],
    }


PAGES: dict[str, Callable[[Desk, Query], Values]] = {
    view.__name__: view for view in (allocation, unplaced, person, places, place)
}
