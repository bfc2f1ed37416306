"""Capacities, from columns beside the lists and from sources of their own."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from matchsway.formats.asking import Answer, unsettled
from matchsway.formats.containers.sources import Data, Document
from matchsway.formats.layouts.draft import Draft, Entries
from matchsway.formats.layouts.records import Field, read_records
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import count, is_blank, without_unit
from matchsway.formats.words.spelling import folded, whole
from matchsway.formats.words.vocabulary import CAPACITY
from matchsway.market.names import Name
from matchsway.support.wording import quoted, suggestion


class Seat(NamedTuple):
    """A name and a capacity as written, and the place of each."""

    name: str
    amount: str
    at_name: str
    where: str


class CapacityFile:
    def __init__(self, document: Document, names: Sequence[str], reading: Reading) -> None:
        """`names` are the right agents that are known so far."""
        self.document, self.reading = document, reading
        self.draft = Draft(document.source, "capacities", [], Entries.of([]))
        fields = [Field("right", None, Directory(names), names), Field("capacity", CAPACITY)]
        records = read_records(document, CAPACITY, fields, reading, self.draft)
        self.seats = [Seat(name, amount, at_name, where) for (name, at_name), (amount, where) in records]

    @property
    def adds_up(self) -> bool:
        """Whether the rows of one name are its groups, as another column shows by telling them apart."""
        if stated := self.reading.option("repeats", "right"):
            return stated == "add"
        for column in (column for column in self.draft.beside if column.looks != "time"):
            said = [(folded(name[0]), value[0]) for name, value in column.facts("right")]
            if len(set(said)) > len({name for name, _ in said}):
                return True
        return False

    def newcomers(self, known: Directory, listed: Directory) -> list[Name]:
        """The right agents that only this source has. One that may be another's name, misspelt, is left
        to be reported, and so are all if none is known."""
        given = Directory(seat.name for seat in self.seats)
        if known.exact and not any(seat.name in known for seat in self.seats):
            return []
        lacking: dict[str, list[str]] = {}
        for text in known.exact:
            if text not in given:
                lacking.setdefault(_digits(text), []).append(text)
        new = {
            whole(seat.name): seat.at_name
            for seat in self.seats
            if seat.name
            and seat.name not in known
            and not suggestion(seat.name, lacking.get(_digits(seat.name), [])[:50], 0.75)
        }
        if unlisted := [name for name in new if name not in listed]:
            self.reading.note(
                f"{len(unlisted):,} × a capacity for a right agent whom nobody listed "
                f"(first: {new[unlisted[0]]}, {quoted(unlisted[0])})"
            )
        value = self.document.value if isinstance(self.document, Data) else ()
        integers = {str(name): name for name in value if type(name) is int} if isinstance(value, dict) else {}
        return [integers.get(name, name) for name in new]

    def over(self, places: dict[Name, int], known: Directory) -> dict[Name, int]:
        """These capacities, and the earlier `places` of the agents that have none here."""
        given = by_agent(self.seats, known, self.reading, self.adds_up, counted=False)
        is_missed = not isinstance(self.document, Data) and self.reading.default_capacity is None
        for name in known.exact.values():
            if name in given and places.get(name, given[name]) != given[name]:
                problem = "a capacity that differs from the market's own", "the file's kept"
            elif name not in given and name not in places and is_missed:
                problem = "a missing capacity", "read as 1"
            else:
                continue
            self.reading.repair(*problem, f"{self.document.source}, for {quoted(name)}")
        return {**places, **given}


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def by_agent(
    seats: Iterable[Seat], known: Directory, reading: Reading, add: bool, counted: bool
) -> dict[Name, int]:
    """With `add`, an agent's rows add up. `counted` says that repeated names have had their notice."""
    result: dict[Name, int] = {}
    for text, amount, at_name, where in seats:
        name = known.find(text, partial(str, at_name), reading)
        if is_blank(amount):
            if reading.default_capacity is None:
                reading.repair("a blank capacity", "read as 1", where)
            continue
        if (bare := without_unit(amount)) != amount:
            reading.repair("a capacity with a word beside it", "read as the number", where)
        value = count(bare, where, "the capacity", 0)
        if name in result and not add and result[name] != value and not reading.option("repeats", "right"):
            answers = [
                Answer.for_side("They add up", "right", repeats="add"),
                Answer.for_side("The last row counts", "right", repeats="latest"),
            ]
            raise unsettled(where, f"{quoted(name)} has two capacities, {result[name]} and {value}", answers)
        if name in result and not counted:
            remedy = "its places added" if add else "the last kept (see --repeats)"
            reading.repair("a further row with the same name", remedy, at_name)
        result[name] = value + result.get(name, 0) * add
    return result
