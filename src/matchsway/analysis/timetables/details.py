"""What the files say of people and places that a list should show, such as a class or a room."""

from __future__ import annotations

import re
from collections.abc import Collection

from matchsway.formats.schema.schema import IDLE_ROLES
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import CATEGORY, says
from matchsway.market.market import Market, origin_of
from matchsway.market.names import Name, Side
from matchsway.support.errors import InputError
from matchsway.support.wording import closest, quoted, suggestion

Group = tuple[Name, Name | None]  # a place and a period
_CLASS = re.compile(r"class|klas|form|homeroom|tutor|section", re.IGNORECASE)
_ROOM = re.compile(r"room|raum|salle|lokaal|location|venue|where|\bort\b", re.IGNORECASE)


def _columns(market: Market, side: Side, roles: Collection[str]) -> dict[str, dict[Name, str]]:
    """By header, each agent's cell in those with one of these roles."""
    if (records := origin_of(market).records.get(side)) is None:
        return {}
    schema, names = market.schema or {}, market.left if side == "left" else market.right
    parts = [
        schema.get(x) or {} for x in (("left",) if side == "left" else ("places", "capacities", "right"))
    ]
    role = {folded(key): x for part in (*parts, schema) for key, x in part.get("columns", {}).items()}
    return {
        header: records.under(header, names)
        for c, header in enumerate(records.headers)
        if header
        and c not in (*records.names, *records.limits)
        and role.get(folded(header), "unused") in roles
    }


def of_people(market: Market) -> dict[str, dict[Name, str]]:
    return {header: x for header, x in _columns(market, "left", IDLE_ROLES).items() if says(CATEGORY, header)}


def of_groups(market: Market) -> dict[str, dict[Group, str]]:
    """A cell that has a text for each period in its place's cell of periods gives each group its own."""
    written, offers = next(iter(_columns(market, "right", ["period"]).values()), {}), market.periods

    def own(place: Name, period: Name | None, text: str) -> str:
        periods, texts = [*map(folded, written.get(place, "").split("; "))], text.split("; ")
        return (
            dict(zip(periods, texts, strict=True)).get(folded(str(period)), text)
            if len(periods) == len(texts)
            else text
        )

    return {
        header: {(b, t): own(b, t, text) for b, text in cells.items() for t in offers.get(b, [None])}
        for header, cells in _columns(market, "right", IDLE_ROLES).items()
    }


def rooms(market: Market) -> dict[Group, str]:
    return next((cells for header, cells in of_groups(market).items() if _ROOM.search(header)), {})


def class_column(market: Market) -> str | None:
    """The header of the people's column that most looks like their class."""
    headers = list(of_people(market))
    return next((header for header in headers if _CLASS.search(header)), headers[0] if headers else None)


def classes(market: Market, by: str | None) -> dict[Name, str]:
    records = origin_of(market).records.get("left")
    if by is None:
        return dict.fromkeys(market.left, "")
    headers = records.headers if records else ()
    if records is None or (header := closest(by, headers, 1)) is None:
        raise InputError(f"the people have no column {quoted(by)}{suggestion(by, headers)}")
    return {a: text.strip() for a, text in records.under(header, market.left).items()}
