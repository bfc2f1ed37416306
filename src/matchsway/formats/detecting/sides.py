"""Finds the two sides in the sources, and drafts each."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from matchsway.formats.containers.delimited import read_table
from matchsway.formats.containers.sources import Book, Data, Document, Lines, Votes
from matchsway.formats.containers.table import Table
from matchsway.formats.detecting import diagnosis, mappings, options_listed, sheets, side_column, tables
from matchsway.formats.detecting.recognise import Recognition
from matchsway.formats.layouts import (
    both_sides,
    colon_text,
    glasgow,
    keyed_lists,
    names_only,
    preflib,
)
from matchsway.formats.layouts.draft import Draft, OneSide, Readings
from matchsway.formats.layouts.preparing import as_stated
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.market.names import SIDES, Side
from matchsway.support.errors import InputError

Part = Table | Data | Lines | Votes


class Drafts(NamedTuple):
    left: Draft
    right: Draft
    capacities: list[Document]  # that stand apart; a later one overrides an earlier


def drafts_of(
    first: Document, second: Document | None, seats: Table | Data | None, reading: Reading
) -> Drafts:
    given: list[Document] = [] if seats is None else [seats]
    if second is not None:
        left, right = _one_side(first, "left", reading), _one_side(second, "right", reading)
        return Drafts(*_recognition(left, right, _seated(seats), reading).drafts(), given)
    if isinstance(first, Book) and len(first.with_data) > 1 and not _is_left_alone(seats, reading):
        return _from_book(first, seats, reading)
    whole = _one_side(first, "left", reading)
    try:
        found = _from_one(whole, seats, reading)
        return found._replace(capacities=[*found.capacities, *given])
    except OneSide:
        if seats is None and reading.default_capacity is None and not isinstance(whole, Votes):
            raise
    return _from_left(whole, seats, reading)


def _is_left_alone(seats: Table | Data | None, reading: Reading) -> bool:
    """Whether the user has named one sheet only, and given the right side otherwise."""
    named = {reading.option("sheets", side) for side in SIDES} - {None}
    return len(named) == 1 and (seats is not None or reading.default_capacity is not None)


def _from_left(left: Part, seats: Table | Data | None, reading: Reading) -> Drafts:
    """The right side has no lists."""
    readings = _readings(left, "left", reading)
    if seats is not None and reading.default_capacity is None:
        seats = as_stated(seats, "right", reading) if isinstance(seats, Table) else seats
        return Drafts(*Recognition(readings, names_only.in_capacities(seats), [], reading).drafts(), [seats])
    mine, theirs = Recognition(readings, _listed(left, readings, reading), _seated(seats), reading).drafts()
    if isinstance(left, Table):
        options_listed.drop_other_grids(mine, theirs)
    if seats is None:
        options_listed.check_which_way_round(mine, reading)
    if not isinstance(left, Votes) and not mine.named_once:
        options_listed.note_misspellings(mine, reading)
    return Drafts(mine, theirs, [] if seats is None else [seats])


def _listed(left: Part, readings: Readings, reading: Reading) -> Readings:
    if isinstance(left, Table):
        return options_listed.in_table(left, reading)
    if isinstance(left, Votes):
        return options_listed.named(left.source, preflib.alternatives(left))
    names = readings.usual[0].read(Directory([]), reading.trial(), False).entries.names
    return options_listed.named(left.source, names.in_order().texts)


def _recognition(left: Part, right: Part, seated: list[str], reading: Reading) -> Recognition:
    recognition = Recognition(
        _readings(left, "left", reading), _readings(right, "right", reading), seated, reading
    )
    grids = [part for part in (left, right) if isinstance(part, Table) and part.headed is None]
    if not (reading.name_column or reading.layout or reading.columns):
        if len(grids) == 2 and all(map(diagnosis.is_bare_ranking, grids)):
            raise InputError(diagnosis.nameless(grids[0]))
        suspect = diagnosis.is_all_numbers if recognition.fit < 1.5 else diagnosis.has_fractions_for_names
        for table in filter(suspect, grids):
            raise InputError(diagnosis.nameless(table))
    return recognition


def _seated(seats: Document | None) -> list[str]:
    if isinstance(seats, Data):
        return list(map(str, seats.value)) if isinstance(seats.value, Mapping) else []
    if not isinstance(seats, Table):
        return []
    # A number is a name only if the capacities must be the other column.
    return [
        text
        for row in seats.top_rows
        for c, text in enumerate(row)
        if not text[:1].isdigit() or (c, seats.width) == (0, 2)
    ]


def _from_book(book: Book, seats: Table | Data | None, reading: Reading) -> Drafts:
    def recognition(left: Table, right: Table, seated: list[str], reading: Reading) -> Recognition:
        return _recognition(
            as_stated(left, "left", reading), as_stated(right, "right", reading), seated, reading
        )

    used = sheets.of_both_sides(book, lambda a, b, trial: recognition(a, b, [], trial).fit, reading)
    own = [book.sheet(used.capacities, reading)] if used.capacities else []
    seated = [name for source in (seats, *own) for name in _seated(source)]
    left, right = recognition(
        book.sheet(used.left, reading), book.sheet(used.right, reading), seated, reading
    ).drafts()
    own += [book.sheet(name, reading) for name in sheets.further_capacities(book, used, right, reading)]
    return Drafts(left, right, [*own, *([] if seats is None else [seats])])


def _from_one(document: Part, seats: Table | Data | None, reading: Reading) -> Drafts:
    seated = _seated(seats)
    if isinstance(document, Votes):
        raise OneSide(f"{document.source}: a PrefLib file holds one side")
    if isinstance(document, Table):
        return Drafts(*_from_table(document, seated, reading), [])
    if isinstance(document, Lines):
        if glasgow.recognise(document):
            return Drafts(*glasgow.read(document, reading), [])
        return Drafts(*Recognition(*colon_text.two_sides(document, reading), seated, reading).drafts(), [])
    left, right, own, rest = mappings.parts(document, seats is not None, reading)
    if right is None:
        places = own or seats
        assert places is not None
        right = names_only.in_capacities(places)
    drafts = Recognition(left, right, seated, reading).drafts()
    mappings.add_rest(rest, document.source, *drafts)
    return Drafts(*drafts, [own] if own else [])


def _from_table(table: Table, seated: list[str], reading: Reading) -> tuple[Draft, Draft]:
    if (top := both_sides.header_row(table)) is not None:
        return both_sides.read(table, top, reading)
    for *parts, notice in side_column.splits(table, reading):
        left, right = (tables.readings(part, side, reading) for part, side in zip(parts, SIDES, strict=True))
        if left.usual and right.usual:
            recognition = Recognition(left, right, seated, reading)
            if _are_two_sides(recognition, parts, seated, reading) if notice else recognition.fit > 1:
                if notice:
                    reading.note(notice)
                return recognition.drafts()
    if trouble := diagnosis.broken_glasgow(table):
        raise InputError(trouble)
    raise OneSide(
        f"{table.source}: a table holds one side; give the other side's file after it or --capacities, or "
        "say how many places every option has"
    )


def _are_two_sides(recognition: Recognition, parts: list[Table], seated: list[str], reading: Reading) -> bool:
    """For rows that no word tells apart. Any column with two values, such as a class, splits a table."""
    left, right = recognition.chosen
    if recognition.fit <= 1.8 or not all(
        c.ranks and (c.upright or c.layout == "choices") for c in (left, right)
    ):
        return False
    sides = zip((left, right), parts, strict=True)
    if any(side.layout != "long" and 2 * len(side.agents) < len(part) for side, part in sides):
        return False  # its "names" are a few scores that come again and again
    if seated:
        return 2 * len(set(right.agents) & set(seated)) > len(right.agents) and left.layout == right.layout
    return reading.default_capacity is None


def _one_side(document: Document, side: Side, reading: Reading) -> Part:
    if isinstance(document, Book):
        document = document.sheet(sheets.of_one_side(document, side, reading), reading)
    return as_stated(document, side, reading) if isinstance(document, Table) else document


def _readings(document: Part, side: Side, reading: Reading) -> Readings:
    if isinstance(document, Data):
        return keyed_lists.one_side(document, side, reading)
    if isinstance(document, Votes):
        return preflib.one_side(document)
    if isinstance(document, Lines) and ":" in document.text:
        return colon_text.one_side(document.source, colon_text.parse_lines(document, reading), side)
    if isinstance(document, Lines):  # numbers that only began like Glasgow text
        document = as_stated(read_table(document.text, document.source, reading), side, reading)
    return tables.readings(document, side, reading)
