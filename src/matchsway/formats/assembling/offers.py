"""The periods in which each place is offered, and its places in each.

A row says so in one cell, in several that make one period (a day and a slot), or with a tick or a number of
places under each period. A place may have a row for each period. Such rows never add up.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from matchsway.formats.asking import fault
from matchsway.formats.assembling.accounts import Stated
from matchsway.formats.assembling.capacities import by_agent
from matchsway.formats.layouts.seats import Seat
from matchsway.formats.reading import Reading
from matchsway.formats.rules.categories import DATE
from matchsway.formats.rules.headers import NO
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.marks import is_tick
from matchsway.formats.words.numbers import count, is_blank, without_unit
from matchsway.formats.words.periods import (
    is_range,
    means_all,
    overlapping,
    period_like,
    pieces_of,
    span_of,
    spelling_key,
)
from matchsway.formats.words.spelling import ALIKE, folded
from matchsway.formats.words.vocabulary import CAPACITY, says
from matchsway.market.names import Name
from matchsway.market.rules.periods import in_order
from matchsway.support.wording import closest

Offer = dict[str, int | None]  # each period, with any number of places of its own


class Cell(NamedTuple):
    agent: Name
    row: str  # where the agent's name stands
    text: str
    where: str


class OfferedPeriods:
    def __init__(self, columns: Sequence[tuple[Stated, list[Cell]]], reading: Reading) -> None:
        """The `columns` are those with the role of periods."""
        self._reading = reading
        self.of: dict[Name, Offer] = {}
        self._rows: dict[str, list[str]] = {}  # the periods of each
        if len(sources := {id(stated.draft): stated.draft.source for stated, _ in columns}) > 1:
            raise fault("periods-in-two-files", sources=[*sources.values()])
        ticked = [(stated, cells) for stated, cells in columns if _is_for_one(stated, cells)]
        if ticked and len(ticked) < len(columns):
            other = next(stated for stated, cells in columns if not _is_for_one(stated, cells))
            raise fault("periods-both-ways", other.draft.source, one=ticked[0][0].header, other=other.header)
        for cell, offer in _ticked(ticked) if ticked else self._named(columns):
            self._enter(cell, offer)
        self.names = [str(name) for name in in_order([list(offer) for offer in self.of.values()])]
        if columns and not self.names:
            raise fault("no-period-named", columns[0][0].draft.source, header=columns[0][0].header)
        for first, second in overlapping(self.names):
            reading.note("periods-overlap", columns[0][0].draft.source, one=first, other=second)
        if len(self._rows) > len(self.of):  # a place has a row for each period
            _note_names_alike(self.of, columns[0][0].draft.source, reading)
        if idle := [agent for agent, offer in self.of.items() if not offer]:
            reading.note("offered-in-no-period", columns[0][0].draft.source, names=idle)

    def _enter(self, cell: Cell, offer: Offer) -> None:
        stated, own = self._reading.schema.periods, self.of.setdefault(cell.agent, {})
        for text, places in offer.items():
            if (period := period_like(text, stated) if stated else text) is None:
                raise fault("period-unknown", cell.where, name=text, periods=stated)
            if period in own:
                raise fault("offered-twice", cell.row, name=cell.agent, period=period)
            own[period] = places
            self._rows.setdefault(cell.row, []).append(period)

    def _named(self, columns: Sequence[tuple[Stated, list[Cell]]]) -> Iterable[tuple[Cell, Offer]]:
        given = self._reading.schema.periods if len(columns) == 1 else ()
        parts = [_periods_in(cells, stated.header, given, self._reading) for stated, cells in columns]
        rows: dict[str, list[tuple[Cell, list[str]]]] = {}
        for (_, cells), periods in zip(columns, parts, strict=True):
            for cell, own in zip(cells, periods, strict=True):
                rows.setdefault(cell.row, []).append((cell, own))
        for row in rows.values():
            yield row[0][0], dict.fromkeys(map(" ".join, product(*(own for _, own in row))))

    def largest(self, seats: Sequence[Seat], known: Directory) -> list[Seat]:
        """Of the rows that have periods, each agent's largest. Each period keeps its row's number."""
        if not any(seat.at_name in self._rows for seat in seats):
            return list(seats)
        others, rows = list[Seat](), dict[Name, list[tuple[int, Seat]]]()
        for seat in seats:
            if (agent := known.get(seat.name)) not in self.of or agent is None:
                others.append(seat)
                continue
            trial = self._reading.trial()
            places = by_agent([seat], known, trial, add=False, counted=True).get(agent)
            for period in self._rows.get(seat.at_name, ()):
                if (own := self.of[agent][period]) is None:
                    self.of[agent][period] = places
                elif places is not None and own > places:
                    raise fault("period-above-capacity", seat.where, name=agent, period=period, places=own)
            rows.setdefault(agent, []).append((-1 if places is None else places, seat))
        for agent, own_rows in rows.items():
            most, seat = max(own_rows, key=lambda row: row[0])
            others += [seat] if most >= 0 or not any(self.of[agent].values()) else []
            for blank in (x for places, x in own_rows if places < 0 <= most):
                self._reading.repair("capacity-from-other-row", blank.where)
        return others

    @property
    def places(self) -> dict[Name, int]:
        """Of those whose periods have numbers: the largest."""
        numbers = {name: [n for n in offer.values() if n is not None] for name, offer in self.of.items()}
        return {name: max(own) for name, own in numbers.items() if own}


def _is_for_one(stated: Stated, cells: Sequence[Cell]) -> bool:
    """No period is called Yes."""
    return bool(stated.period) or any(is_tick(cell.text) for cell in cells if not is_blank(cell.text))


def _ticked(columns: Sequence[tuple[Stated, list[Cell]]]) -> Iterable[tuple[Cell, Offer]]:
    rows: dict[str, tuple[Cell, Offer]] = {}
    amounts = [without_unit(cell.text) for _, cells in columns for cell in cells]
    are_places = any(says(CAPACITY, stated.header) for stated, _ in columns) or any(
        text.isdecimal() and text not in ("0", "1") for text in amounts
    )
    for stated, cells in columns:
        for cell in cells:
            offer, text = rows.setdefault(cell.row, (cell, {}))[1], folded(without_unit(cell.text))
            if is_blank(text) or text in NO:
                continue
            if not (is_tick(text) or text[0].isdecimal()):
                raise fault("offer-unclear", cell.where, name=cell.agent, text=cell.text)
            places = None if is_tick(text) else count(text, cell.where, "the places", 0)
            offer[stated.period or stated.header] = places if are_places else None
    return rows.values()


def _periods_in(
    cells: Sequence[Cell], header: str, given: Sequence[str], reading: Reading
) -> list[list[str]]:
    """Those of each cell of one column, each in one spelling."""
    written = [[] if is_blank(x.text) or means_all(x.text) else pieces_of(x.text) for x in cells]
    _check_for_dates(cells, written)
    alone = [str(x) for x in in_order([[x for x in pieces if not is_range(x)] for pieces in written])]
    spans = _spans({x for pieces in written for x in pieces}, alone)
    usual: dict[str, str] = {}
    for piece, _ in Counter(x for pieces in written for x in pieces if x not in spans).most_common():
        usual.setdefault(spelling_key(piece), piece)
    found = []
    for cell, pieces in zip(cells, written, strict=True):
        for piece in pieces:
            if piece in spans:
                reading.note("range-of-periods", text=piece, periods=spans[piece])
            elif usual[spelling_key(piece)] != piece:
                reading.repair("period-in-another-form", cell.where)
        spelt = (usual.setdefault(spelling_key(x), x) for piece in pieces for x in spans.get(piece, [piece]))
        found.append(list(dict.fromkeys(spelt)))
    _note_misspellings(found, header, reading)
    every = list(given) or [str(name) for name in in_order(found)]
    for cell, own in zip(cells, found, strict=True):
        if not cell.text:
            reading.repair("period-blank", cell.where, about=[str(cell.agent)], header=header)
        own += every if not cell.text or means_all(cell.text) else []
    return found


def _spans(pieces: set[str], alone: Sequence[str]) -> dict[str, list[str]]:
    """Periods count from 1. Where none does, and no number stands alone, 9-10 is a time of day."""
    spans = {piece: span for piece in sorted(pieces) if (span := span_of(piece, alone))}
    counts = any(map(str.isdecimal, alone)) or any(span[0] == "1" for span in spans.values())
    are_hours = not counts or any(span[0].isdecimal() and int(span[0]) > 7 for span in spans.values())
    is_named = any(map(str.isdecimal, alone)) or not are_hours
    return {piece: span for piece, span in spans.items() if is_named or not span[0].isdecimal()}


def _check_for_dates(cells: Sequence[Cell], written: Sequence[Sequence[str]]) -> None:
    """Among numbered periods, a date or a decimal is what a spreadsheet has made of 1-3 or of 1,2."""
    if any(piece.isdecimal() for pieces in written for piece in pieces):
        for cell in (x for x in cells if DATE.fullmatch(x.text) or re.fullmatch(r"\d\.[1-9]", x.text)):
            raise fault("periods-became-date", cell.where, text=cell.text)


def _note_names_alike(offers: Mapping[Name, Offer], source: str, reading: Reading) -> None:
    """A slip in one of a place's rows makes a place of its own, which nobody would miss."""
    by_initial: dict[str, list[Name]] = {}  # which keeps the comparisons few
    for name in (name for name in offers if not re.search(r"\d", str(name))):
        earlier = by_initial.setdefault(folded(str(name))[:1], [])
        if other := closest(name, (x for x in earlier if offers[x].keys().isdisjoint(offers[name])), ALIKE):
            reading.note("rows-named-alike", source, one=other, other=name)
        earlier.append(name)


def _note_misspellings(offers: Sequence[Sequence[str]], header: str, reading: Reading) -> None:
    times = Counter(period for offer in offers for period in offer)
    common = [period for period, n in times.items() if n > 1]
    for period in (x for x, n in times.items() if n == 1 and len(x) > 3 and not re.search(r"\d", x)):
        if meant := closest(period, common, ALIKE):
            reading.note("period-named-once", header=header, name=period, meant=meant)
