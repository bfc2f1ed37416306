"""Finds the two sides in the sources, and the layout of each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from matchsway.formats.asking import fault, has_code
from matchsway.formats.containers.delimited import read_table
from matchsway.formats.containers.sources import Book, Data, Document, Documents, Lines, Votes
from matchsway.formats.containers.table import Table
from matchsway.formats.detecting import (
    diagnosis,
    fallback_doubts,
    mappings,
    names_only,
    options_listed,
    records,
    sheets,
    side_column,
    tables,
    texts,
)
from matchsway.formats.detecting.candidates import Readings
from matchsway.formats.detecting.recognise import Recognition
from matchsway.formats.layouts import both_sides, colon_text, glasgow
from matchsway.formats.layouts.draft import Looks
from matchsway.formats.layouts.sides import (
    Source,
    capacity_sources,
    known_among,
    listed_in,
    source_of,
    split_by_side,
)
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Holder
from matchsway.formats.words.numbers import number, without_unit
from matchsway.market.names import SIDES, Side
from matchsway.support.errors import InputError

_ONE_SIDE = ("one-side-only", "no-object", "no-sides", "no-second-side")  # of a source that was to hold both


class Layouts(NamedTuple):
    reading: Reading  # whose schema says how to read the lists and the capacities
    looks: Mapping[Holder, Mapping[str, Looks]] = {}
    right: Sequence[str] = ()  # the right agents, as far as they are known yet


def layouts_of(documents: Documents, reading: Reading) -> Layouts:
    found = _sides(documents, reading)
    reading, looks = found.reading, dict(found.looks)
    if isinstance(book := documents.left, Book) and documents.right is None and reading.schema.right.sheets:
        right = reading.schema.right
        if not (
            reading.schema.places.sheets or right.named("capacity") or "capacity" in looks["right"].values()
        ):
            reading = sheets.with_further_capacities(book, found.right, reading)
    for holder, source in capacity_sources(documents, reading.trial()).items():
        if isinstance(source, Table):
            part, looks[holder], _ = records.of_capacities(source, found.right, holder, reading)
            reading = reading.by(holder, part)
    return Layouts(reading, looks)


def _sides(documents: Documents, reading: Reading) -> Layouts:
    first, second = documents.left, documents.right
    seats = capacity_sources(documents, reading.trial()).get("capacities")
    if second is not None:
        left, reading = _one_side(first, "left", reading)
        right, reading = _one_side(second, "right", reading)
        return _decided(_recognition(left, right, _seated(seats), reading), reading)
    if isinstance(first, Book) and len(first.with_data) > 1 and not _is_left_alone(seats, reading):
        return _from_book(first, seats, reading)
    whole, reading = _one_side(first, "left", reading)
    try:
        return _from_one(whole, seats, reading)
    except InputError as error:
        may_stand_alone = (
            seats is not None or reading.schema.default_capacity is not None or isinstance(whole, Votes)
        )
        if not (may_stand_alone and has_code(error, *_ONE_SIDE)):
            raise
    if seats is not None and reading.schema.default_capacity is None:
        return _beside_capacities(_readings(whole, "left", reading), seats, reading)
    return _left_alone(whole, seats, reading)


def _decided(recognition: Recognition, reading: Reading) -> Layouts:
    left, right = recognition.decisions
    reading = reading.by("left", left.part).by("right", right.part)
    return Layouts(reading, {"left": left.looks, "right": right.looks}, recognition.chosen[1].agents)


def _is_left_alone(seats: Table | Data | None, reading: Reading) -> bool:
    """Whether the user has named one sheet only, and given the right side otherwise."""
    named = {reading.schema.part(side).sheets for side in SIDES} - {None}
    return len(named) == 1 and (seats is not None or reading.schema.default_capacity is not None)


def _beside_capacities(left: Readings, seats: Table | Data, reading: Reading) -> Layouts:
    """The right side has no source but its capacities."""
    if isinstance(seats, Table):
        reading = Reading(reading.schema.with_capacities_as_right(), reading.log)
        seats, reading = tables.looked_at(seats, "capacities", reading)
    part = replace(reading.schema.right, sheets=None)
    recognition = Recognition(left, names_only.in_capacities(seats, part), [], reading)
    mine, theirs = recognition.chosen
    found = _decided(recognition, reading)
    if isinstance(seats, Data):
        return found
    # The column of names has its header in it. A name has a number beside it, or else someone lists it.
    listed = mine.tried(known_among(theirs.agents, reading)).names.compact().texts
    is_row = (
        any(number(without_unit(x)) is not None for x in row if x != name)
        for name, row in zip(theirs.agents, seats.top_rows, strict=False)
    )
    first = next((r for r, has_number in enumerate(is_row) if has_number), len(theirs.agents))
    return found._replace(right=[*filter(None, theirs.agents[first:]), *listed])


def _left_alone(source: Source, seats: Table | Data | None, reading: Reading) -> Layouts:
    """The right agents are whatever the left side lists."""
    reading = reading.deciding("right", layout="listed", sheets=None)
    if isinstance(source, Table):
        table, reading = [
            tables.looked_at(source, "left", reading),
            *tables.reshapings(source, "left", reading),
        ][-1]
        left, right = options_listed.in_table(table, reading)
    else:
        left = _readings(source, "left", reading)
        first = reading.by("left", left.usual[0].decided(known_among([], reading), reading.trial()).part)
        right = options_listed.named(source.source, [listed_in(source, first)], reading)
    recognition = Recognition(left, right, _seated(seats), reading)
    if seats is None:
        fallback_doubts.check(recognition.decisions[0], reading)
    return _decided(recognition, reading)


def _recognition(left: Source, right: Source, seated: list[str], reading: Reading) -> Recognition:
    recognition = Recognition(
        _readings(left, "left", reading), _readings(right, "right", reading), seated, reading
    )
    parts = reading.schema.left, reading.schema.right
    if not (reading.schema.columns or any(part.name_column or part.layout for part in parts)):
        grids = [
            x
            for x, part in zip((left, right), parts, strict=True)
            if isinstance(x, Table) and not part.header
        ]
        if len(grids) == 2 and all(map(diagnosis.is_bare_ranking, grids)):
            raise diagnosis.nameless(grids[0])
        suspect = diagnosis.is_all_numbers if recognition.fit < 1.5 else diagnosis.has_fractions_for_names
        for table in filter(suspect, grids):
            raise diagnosis.nameless(table)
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


def _from_book(book: Book, seats: Table | Data | None, reading: Reading) -> Layouts:
    reading = sheets.of_both_sides(book, lambda a, b, trial: _recognition(a, b, [], trial).fit, reading)
    own = capacity_sources(Documents(book), reading.trial()).values()
    seated = [name for source in (seats, *own) for name in _seated(source)]
    left, right = (source_of(book, side, reading.trial()) for side in SIDES)
    return _decided(_recognition(left, right, seated, reading), reading)


def _from_one(source: Source, seats: Table | Data | None, reading: Reading) -> Layouts:
    if isinstance(source, Table):
        return _from_table(source, _seated(seats), reading)
    if isinstance(source, Votes):
        raise fault("one-side-only", source.source)
    if isinstance(source, Lines) and glasgow.recognise(source):
        return Layouts(reading.deciding("left", layout="glasgow").deciding("right", layout="glasgow"))
    if isinstance(source, Lines):
        sides = zip(SIDES, colon_text.two_sides(source, reading.trial()), strict=True)
        left, right = (texts.of_lines(source, lines, side, reading) for side, lines in sides)
    else:
        reading = mappings.with_keys(source, seats is not None, reading)
        left = mappings.readings(source, "left", reading)
        if reading.schema.right.key is None:
            own = capacity_sources(Documents(source, capacities=seats), reading.trial())
            return _beside_capacities(left, next(iter(own.values())), reading)
        right = mappings.readings(source, "right", reading)
    return _decided(Recognition(left, right, _seated(seats), reading), reading)


def _from_table(raw: Table, seated: list[str], reading: Reading) -> Layouts:
    table, reading = tables.looked_at(raw, "left", reading)
    if both_sides.header_row(table) is not None:
        return Layouts(reading.deciding("left", layout="both").deciding("right", layout="both"))
    for split, is_told_apart in side_column.splits(table, reading):
        parts = split_by_side(table, split)
        left, right = (tables.readings(part, side, split) for part, side in zip(parts, SIDES, strict=True))
        if left.usual and right.usual:
            recognition = Recognition(left, right, seated, split)
            if recognition.fit > 1 if is_told_apart else _are_two_sides(recognition, parts, seated, split):
                if not is_told_apart:
                    reading.note("first-rows-are-left", table.source, mark=split.schema.left.marked)
                return _decided(recognition, split)
    names_only.check_for_places(table, reading)
    raise diagnosis.broken_glasgow(table) or fault("one-side-only", table.source)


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
    return reading.schema.default_capacity is None


def _one_side(document: Document, side: Side, reading: Reading) -> tuple[Source, Reading]:
    if isinstance(document, Book):
        reading = sheets.of_one_side(document, side, reading)
        return document.sheet(reading.schema.part(side).sheets or "", reading.trial()), reading
    return document, reading


def _readings(source: Source, side: Side, reading: Reading) -> Readings:
    if isinstance(source, Data):
        return mappings.readings(source, side, reading)
    if isinstance(source, Votes):
        return texts.of_votes(source, side, reading)
    if isinstance(source, Lines) and ":" in source.text:
        return texts.of_lines(source, colon_text.parse_lines(source, reading.trial()), side, reading)
    if isinstance(source, Lines):  # numbers that only began like Glasgow text
        source = read_table(source.text, source.source, reading.trial())
    return tables.of_source(source, side, reading)
