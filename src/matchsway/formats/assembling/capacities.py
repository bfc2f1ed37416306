"""Capacities, from columns beside the lists and from sources of their own."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import partial

from matchsway.formats.asking import ReadingAnswer, unsettled
from matchsway.formats.containers.sources import Data
from matchsway.formats.layouts.seats import CapacityTable, Seat
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import count, is_blank, without_unit
from matchsway.formats.words.spelling import folded, whole
from matchsway.market.names import Name
from matchsway.support.wording import quoted, suggestion


class CapacityFile:
    def __init__(self, seats: CapacityTable, reading: Reading) -> None:
        _, self.document, self.seats, self.draft = seats
        self.reading = reading

    @property
    def adds_up(self) -> bool:
        """Whether the rows of one name are its groups, as another column shows by telling them apart."""
        if stated := self.reading.schema.right.repeats:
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
                "capacity-for-unlisted", times=len(unlisted), first=new[unlisted[0]], name=unlisted[0]
            )
        value = self.document.value if isinstance(self.document, Data) else ()
        integers = {str(name): name for name in value if type(name) is int} if isinstance(value, dict) else {}
        return [integers.get(name, name) for name in new]

    def over(self, places: dict[Name, int], known: Directory, seats: Iterable[Seat]) -> dict[Name, int]:
        """The capacities of these of its rows, and the earlier `places` of the agents that have none."""
        given = by_agent(seats, known, self.reading, self.adds_up, counted=False)
        is_missed = not isinstance(self.document, Data) and self.reading.schema.default_capacity is None
        for name in known.exact.values():
            if name in given and places.get(name, given[name]) != given[name]:
                code = "capacity-differs"
            elif name not in given and name not in places and is_missed:
                code = "capacity-missing"
            else:
                continue
            self.reading.repair(code, f"{self.document.source}, for {quoted(name)}")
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
            if reading.schema.default_capacity is None:
                reading.repair("capacity-blank", where)
            continue
        if (bare := without_unit(amount)) != amount:
            reading.repair("word-beside-number", where, what="capacity")
        value = count(bare, where, "the capacity", 0)
        if name in result and not add and result[name] != value and not reading.schema.right.repeats:
            answers = [
                ReadingAnswer.for_side("They add up", "right", repeats="add"),
                ReadingAnswer.for_side("The last row counts", "right", repeats="latest"),
            ]
            raise unsettled("two-capacities", where, answers, name=name, one=result[name], other=value)
        if name in result and not counted:
            reading.repair("places-added" if add else "last-row-kept", at_name)
        result[name] = value + result.get(name, 0) * add
    return result
