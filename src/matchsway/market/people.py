"""Who the left agents are, beyond the name that they have in the market.

A person's *name* is their own, whoever else is in the file. Their *label* is what the market calls them: the
name, with something added if a namesake needs it. Their *key* is the name with their address or number. It
stays the same from one export to the next, so that is what answers about them are kept under.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from matchsway.market.market import Market, origin_of
from matchsway.market.names import Name


class Person(NamedTuple):
    label: Name
    name: str  # blank for someone who is known only by the number of their row
    identities: Sequence[str] = ()  # addresses and numbers
    columns: Mapping[str, str] = {}  # their own, by header

    @property
    def key(self) -> str:
        return key_of(self.name or str(self.label), self.identities)


def key_of(name: str, identities: Sequence[str]) -> str:
    return f"{name} ({identities[0]})" if identities else name


def people_in(market: Market) -> list[Person]:
    """With any who have withdrawn from it, if its records still have them."""
    if (records := origin_of(market).records.get("left")) is None:
        return [Person(label, str(label)) for label in market.left]
    found = []
    for label in dict.fromkeys([*market.left, *records.rows]):
        cells = records.of(label)
        identities = [cells[c] for c in records.identities if cells[c] and cells[c].lower() != "anonymous"]
        columns = dict(zip(records.headers, cells, strict=True))
        found.append(Person(label, records.own_names.get(label, str(label)), identities, columns))
    return found
