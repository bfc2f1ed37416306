"""A page to print and hang up: everyone's timetable by class, and then each group's list."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from matchsway.analysis.timetables.details import class_column, classes, rooms
from matchsway.analysis.timetables.results import TimetableResults
from matchsway.formats.containers.decoding import PathLike
from matchsway.formats.writing.saving import check_destination, save
from matchsway.support.errors import InputError


class PrintedSheet(NamedTuple):
    """One class, or one group."""

    title: str
    rows: list[list[tuple[str, str]]]  # each cell has a text, and a smaller one below it


def _naturally(text: str) -> list[Any]:
    """
    >>> sorted(["10A", "7b", "7A"], key=_naturally)
    ['7A', '7b', '10A']
    """
    return [int(x) if i % 2 else x for i, x in enumerate(re.split(r"(\d{1,9})", text.casefold()))]


def timetables_page(results: TimetableResults, by: str | None = None) -> str:
    from matchsway.pages.templating import render  # it loads Jinja

    overview, groups, names = results.overview, results.overview.groups, results.overview.roster.everyone
    by = by or class_column(overview.market)
    class_of, room = classes(overview.market, by), rooms(overview.market)
    people = sorted(
        range(groups.n_left), key=lambda a: [_naturally(x) for x in (class_of[names[a]], str(names[a]))]
    )

    def place_and_room(booking: int) -> tuple[str, str]:
        place = names[groups.place[booking]]
        return str(place), room.get((place, groups.periods[groups.period[booking]]), "")

    by_class, by_group = dict[str, PrintedSheet](), dict[int, PrintedSheet]()
    for a in people:
        own, cells = class_of[names[a]], results.cells(a)
        title = f"{by} {own}" if own else f"No {by}" if by else "Timetables"
        row = [(str(names[a]), ""), *(("", "") if x is None else place_and_room(x) for x in cells)]
        by_class.setdefault(own.casefold(), PrintedSheet(title, [])).rows.append(row)
        for x in (x for x in cells if x is not None):
            group, where = int(groups.group[x]), place_and_room(x)[1]
            title = groups.label(group) + f" ({where})" * bool(where)
            by_group.setdefault(group, PrintedSheet(title, [])).rows.append([(str(names[a]), own)])
    width = len(results.cells(0)) if groups.n_left else 0
    return render(
        "timetables.html",
        draft=results.is_draft,
        headers=["Name", *(groups.periods if groups.has_periods else range(1, width + 1))],
        classes=list(by_class.values()),
        groups=[by_group[group] for group in sorted(by_group)],
    )


def timetables_of(outcome: Any) -> TimetableResults:
    results = outcome.results() if hasattr(outcome, "results") else None
    if not isinstance(results, TimetableResults):
        raise InputError(
            "timetables are printed where people take several places, or places have periods; "
            "for one place each, use write_results"
        )
    return results


def write_timetables(path: PathLike, outcome: Any, *, by: str | None = None) -> None:
    """Save a page of HTML to print: the timetables, with a sheet for each class, then each group's list.

    The `outcome` is a `Season`, or what `allocate`, `lottery` or `revise` returned, where people take several
    places or places have periods. `by` names the people's column of classes, if it is not the obvious one.
    """
    results = timetables_of(outcome)
    check_destination(path)
    save(path, timetables_page(results, by).encode(errors="backslashreplace"))
