"""A page to print and hang up: everyone's timetable by class, and then each group's list."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from matchsway.analysis.timetables.results import TimetableResults, describing
from matchsway.formats.containers.decoding import PathLike
from matchsway.formats.writing.saving import check_destination, save
from matchsway.market.market import Market, origin_of
from matchsway.market.names import Name
from matchsway.support.errors import InputError
from matchsway.support.wording import closest, quoted, suggestion

_CLASS = re.compile(r"class|klas|form|homeroom|tutor|section", re.IGNORECASE)
_ROOM = re.compile(r"room|raum|salle|lokaal|location|venue|where|\bort\b", re.IGNORECASE)


class Sheet(NamedTuple):
    """One class, or one group."""

    title: str
    rows: list[list[tuple[str, str]]]  # each cell has a text, and a smaller one below it


def class_column(market: Market) -> str | None:
    """The header of the people's column that most looks like their class."""
    headers = list(describing(market, "left"))
    return next((header for header in headers if _CLASS.search(header)), headers[0] if headers else None)


def rooms(market: Market) -> dict[Name, str]:
    """Of each place, if a column has them."""
    return next((cells for header, cells in describing(market, "right").items() if _ROOM.search(header)), {})


def classes(market: Market, by: str | None) -> dict[Name, str]:
    records = origin_of(market).records.get("left")
    if by is None:
        return dict.fromkeys(market.left, "")
    headers = records.headers if records else ()
    if records is None or (header := closest(by, headers, 1)) is None:
        raise InputError(f"the people have no column {quoted(by)}{suggestion(by, headers)}")
    return {a: text.strip() for a, text in records.under(header, market.left).items()}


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
    by_class, by_group = dict[str, Sheet](), dict[int, Sheet]()
    for a in people:
        own, cells = class_of[names[a]], results.cells(a)
        places = [None if x is None else names[groups.place[x]] for x in cells]
        title = f"{by} {own}" if own else f"No {by}" if by else "Timetables"
        row = [(str(names[a]), ""), *(("", "") if b is None else (str(b), room.get(b, "")) for b in places)]
        by_class.setdefault(own.casefold(), Sheet(title, [])).rows.append(row)
        for group in (int(groups.group[x]) for x in cells if x is not None):
            where = room.get(names[groups.place_of[group]])
            title = groups.label(group) + f" ({where})" * bool(where)
            by_group.setdefault(group, Sheet(title, [])).rows.append([(str(names[a]), own)])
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
