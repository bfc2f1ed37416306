"""Follows people whose names come from the order of the rows: "Ida (2)", or "Row 7".

When a row above theirs is deleted, such a name passes to someone else. Only their own columns say who is who.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from matchsway.formats.layouts.preparing import ROW_NUMBER
from matchsway.market.market import Market, origin_of
from matchsway.market.names import Name

Rows = Mapping[Name, Mapping[str, str]]  # each person's own cells, by header

_NUMBER = re.compile(r" \(\d+\)$|(?<=^Row) \d+$")
_MOST_COMPARED = 250_000  # pairs of rows that are not exactly the same


class Renumbering(NamedTuple):
    renamed: dict[Name, Name]  # earlier names, each with today's
    replaced: list[Name]  # those who are gone, though their name has passed to another


def family_of(name: Name) -> str:
    """
    >>> [family_of(name) for name in ("Ida (2)", "Ida", "Row 7")]
    ['Ida', 'Ida', 'Row']
    """
    return _NUMBER.sub("", str(name))


def numbered_among(*groups: Sequence[Name]) -> set[str]:
    """The families in which someone has a number."""
    return {family for names in groups for name in names if (family := family_of(name)) != str(name)}


def own_rows(market: Market, families: set[str]) -> Rows:
    if not families or (records := origin_of(market).records.get("left")) is None:
        return {}
    names = (name for name in market.left if family_of(name) in families)
    return {name: dict(zip(records.headers, records.of(name), strict=True)) for name in names}


def renumbering(earlier: Rows, now: Rows) -> Renumbering:
    """Rows that are the same come first, and then those that agree in most cells."""
    headers = [
        h for h in next(iter(now.values()), ()) if h != ROW_NUMBER and h in next(iter(earlier.values()), ())
    ]
    before, today = (
        {a: (family_of(a), *(row[h] for h in headers)) for a, row in x.items()} for x in (earlier, now)
    )
    found: dict[Name, Name] = {a: a for a, row in before.items() if today.get(a) == row}
    free = defaultdict[tuple[str, ...], list[Name]](list)
    for b in (b for b in today if b not in found):
        free[today[b]].append(b)
    for a in (a for a in before if a not in found and free[before[a]]):
        found[a] = free[before[a]].pop(0)
    old, new = [a for a in before if a not in found], [b for names in free.values() for b in names]
    if len(old) * len(new) <= _MOST_COMPARED:
        found |= _most_alike({a: before[a] for a in old}, {b: today[b] for b in new})
    taken = set(found.values())
    return Renumbering(
        {a: b for a, b in found.items() if a != b}, [a for a in before if a not in found and a in taken]
    )


def _most_alike(old: Mapping[Name, tuple[str, ...]], new: Mapping[Name, tuple[str, ...]]) -> dict[Name, Name]:
    """Each row starts with its family. More than half of the rest must agree."""
    agreeing = {
        (a, b): sum(map(str.__eq__, one[1:], other[1:]))
        for (a, one), (b, other) in product(old.items(), new.items())
        if one[0] == other[0]
    }
    found: dict[Name, Name] = {}
    taken = set[Name]()
    for a, b in sorted(agreeing, key=lambda pair: (-agreeing[pair], pair[0] != pair[1])):
        if 2 * agreeing[a, b] > len(old[a]) - 1 and a not in found and b not in taken:
            found[a] = b
            taken.add(b)
    return found
