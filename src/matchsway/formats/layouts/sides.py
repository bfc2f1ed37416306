"""Finds each side in the sources where the schema says it is, and drafts it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from matchsway.formats.asking import fault
from matchsway.formats.containers.delimited import read_table
from matchsway.formats.containers.sources import Book, Data, Document, Documents, Lines, Votes
from matchsway.formats.containers.table import Table, cell
from matchsway.formats.layouts import (
    both_sides,
    choices,
    colon_text,
    glasgow,
    listed,
    long_rows,
    mappings,
    matrix,
    names_only,
    preflib,
)
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Draft, UnreadSide
from matchsway.formats.layouts.preparing import prepared
from matchsway.formats.layouts.records import as_table
from matchsway.formats.layouts.reshaping import HEADER_WITHIN
from matchsway.formats.layouts.seats import CapacityTable, seats_in
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import HOLDERS, TABLE_LAYOUTS, Holder
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import CAPACITY, is_guidance, is_summary
from matchsway.market.names import SIDES, Side

Source = Table | Data | Lines | Votes  # a document, or one sheet of it
_CONTAINERS = {"keys": Data, "colons": Lines, "glasgow": Lines, "preflib": Votes}


class Drafts(NamedTuple):
    left: Draft
    right: Draft
    capacities: list[CapacityTable]  # that stand apart; a later one overrides an earlier

    @property
    def sides(self) -> dict[Side, Draft]:
        return {"left": self.left, "right": self.right}

    @property
    def all(self) -> list[tuple[Holder, Draft]]:
        return [("left", self.left), ("right", self.right), *((x.holder, x.draft) for x in self.capacities)]


def drafted(documents: Documents, reading: Reading) -> Drafts:
    layout = reading.schema.right.layout
    whole = source_of(documents.left, "left", reading)
    seats = capacity_sources(documents, reading)
    if layout == "glasgow" and isinstance(whole, Lines):
        left, right = glasgow.read(whole, reading)
    elif layout == "both" and isinstance(whole, Table):
        left, right = both_sides.read(prepared(whole, "left", reading), reading)
    elif layout == "capacities" and seats:
        found = {
            holder: seats_in(source, holder, Directory([]), reading.trial())
            for holder, source in seats.items()
        }
        first = next(iter(found.values()))
        theirs = names_only.without_source(first.source.source, [x.name for x in first.rows], False)
        left, right = _read([lists_in(whole, "left", reading), theirs], reading)
    else:
        left, right = _read(_both_lists(documents, whole, reading), reading)
    if isinstance(whole, Data) and reading.schema.left.key:
        mappings.add_rest(whole, left, right, reading)
    if layout == "listed" and not isinstance(whole, Votes) and not left.named_once:
        listed.note_misspellings(left, reading)
    _account_for_sheets(documents, reading)
    known = (
        Directory([head.name[0] for head in right.heads] or left.all_entries.names.texts) if seats else None
    )
    return Drafts(left, right, [seats_in(x, holder, known, reading) for holder, x in seats.items() if known])


def known_among(agents: Iterable[str], reading: Reading) -> Directory:
    """The user may have vouched for names that are listed, and have no row."""
    return Directory((*agents, *reading.schema.cancelled, *reading.schema.spellings))


def _read(both: Sequence[UnreadSide], reading: Reading) -> tuple[Draft, Draft]:
    left, right = both
    return left.read(known_among(right.agents, reading), reading), right.read(
        known_among(left.agents, reading), reading
    )


def _both_lists(documents: Documents, whole: Source, reading: Reading) -> Sequence[UnreadSide]:
    left, right = reading.schema.left, reading.schema.right
    if right.layout == "listed":
        return lists_in(whole, "left", reading), names_only.without_source(
            whole.source, listed_in(whole, reading), True
        )
    if documents.right is not None or (right.sheets and right.sheets != left.sheets):
        other = source_of(documents.right or documents.left, "right", reading)
        return lists_in(whole, "left", reading), lists_in(other, "right", reading)
    if isinstance(whole, Table) and left.side_column:
        tables = zip(SIDES, split_by_side(prepared(whole, "left", reading), reading), strict=True)
        return [table_lists(table, side, reading) for side, table in tables]
    if isinstance(whole, Lines) and right.layout == "colons":
        sides = zip(SIDES, colon_text.two_sides(whole, reading), strict=True)
        return [colon_text.lists(whole.source, lines, side) for side, lines in sides]
    if isinstance(whole, Data) and right.key:
        return [mappings.lists(whole, side, reading) for side in SIDES]
    raise fault("file-missing", whole.source)


def source_of(document: Document, holder: Holder, reading: Reading) -> Source:
    """A workbook's only sheet is the one meant, whatever it was called before."""
    part = reading.schema.part(holder)
    if isinstance(document, Book):
        reading.heed("sheets")
        is_there = part.sheets and set(document.parts(part.sheets)) <= set(document.sheets)
        only = (
            document.with_data[0] if len(document.with_data) == 1 and part.layout and not is_there else None
        )
        document = document.sheet(only or part.sheets or "", reading)
    if isinstance(document, Lines) and part.layout in TABLE_LAYOUTS:  # it only began like Glasgow text
        return read_table(document.text, document.source, reading)
    if (
        part.layout
        and part.layout not in TABLE_LAYOUTS
        and not isinstance(document, _CONTAINERS.get(part.layout, Table))
    ):
        raise fault("other-layout", document.source, layout=part.layout)
    return document


def capacity_sources(documents: Documents, reading: Reading) -> dict[Holder, Table | Data]:
    found: dict[Holder, Table | Data] = {}
    whole, seats, own = documents.left, documents.capacities, reading.schema.places
    if isinstance(whole, Book) and own.sheets:
        found["places"] = whole.sheet(own.sheets, reading)
    elif isinstance(whole, Data) and own.key:
        found["places"] = mappings.member(whole, "places", reading)
    if seats is not None:
        found["capacities"] = seats if isinstance(seats, Data) else as_table(seats, CAPACITY, reading)
    if isinstance(table := found.get("capacities"), Table) and reading.schema.right.layout == "capacities":
        unsplit = reading.deciding("capacities", spaced=False)  # which is left to `seats_in`
        found["capacities"] = prepared(table, "capacities", unsplit)
    return found


def lists_in(source: Source, side: Side, reading: Reading) -> UnreadSide:
    part = reading.schema.part(side)
    if isinstance(source, Table):
        return table_lists(prepared(source, side, reading), side, reading)
    if part.layout in TABLE_LAYOUTS:
        raise fault("other-layout", source.source, layout=part.layout)
    if isinstance(source, Data):
        return mappings.lists(source, side, reading)
    if isinstance(source, Votes):
        return preflib.lists(source, part.by_number)
    return colon_text.lists(source.source, colon_text.parse_lines(source, reading), side)


def columns_of(table: Table, side: Side, reading: Reading) -> Columns:
    part = reading.schema.part(side)
    if part.layout == "table" and part.header == "none":
        return matrix.with_numbers_for_header(table, side, reading)
    return Columns.by_schema(table, side, reading)


def table_lists(table: Table, side: Side, reading: Reading) -> UnreadSide:
    part = reading.schema.part(side)
    if part.turned:
        return choices.lists_down(table, side, reading)
    if part.layout in ("table", "grid"):
        return matrix.lists(columns_of(table, side, reading), reading)
    layouts = {"choices": choices.lists, "long": long_rows.lists, "names": names_only.lists}
    if part.layout not in layouts:
        raise fault("layout-missing", table.source, side=side)
    return layouts[part.layout](columns_of(table, side, reading))


def listed_in(source: Source, reading: Reading) -> list[str]:
    """All whom the left side lists."""
    trial, part = reading.trial(), reading.schema.left
    if isinstance(source, Votes):
        return preflib.alternatives(source, part.by_number)
    if isinstance(source, Table):
        table = prepared(source, "left", trial)
        return listed.in_table(
            columns_of(table.below(table.lone_cells).turned() if part.turned else table, "left", trial),
            reading,
        )
    names = lists_in(source, "left", trial).read(Directory([]), trial).all_entries.names.in_order().texts
    return [name for name in names if not reading.is_unranked(name)]


def mark(text: str) -> str:
    """What a cell says in a column of sides."""
    return folded(text).strip(".:")


def split_by_side(table: Table, reading: Reading) -> list[Table]:
    """Each side's rows under the header. The titles and totals go with the left side."""
    left, right = reading.schema.left, reading.schema.right
    key, top = left.side_column or "", table.top_rows[:HEADER_WITHIN]
    headed = (row.index(key) for row in top if key in row and not key.isdecimal())
    if (c := next(headed, int(key) - table.column_number(0) if key.isdecimal() else None)) is None:
        raise fault("column-missing", table.source, keys=[key], role="sides")
    marks = np.array(list(map(mark, table.column(c))), dtype=object)
    marked = np.flatnonzero((marks == left.marked) | (marks == right.marked))
    if not len(marked):
        raise fault("column-missing", table.source, keys=[key], role="sides")
    first = int(marked[0])
    others = [r for r in range(first, len(table)) if marks[r] not in (left.marked, right.marked, mark(key))]
    for r in (r for r in others if r < len(table) - 1 or not is_summary(cell(table.row(r), c))):
        raise fault(
            "third-side", table.place(r, c), text=cell(table.row(r), c), marks=[left.marked, right.marked]
        )
    header = (
        [first - 1] if first and right.header != "none" and sum(map(bool, table.row(first - 1))) > 1 else []
    )
    rows = (
        [*range(first), *np.flatnonzero(marks == left.marked), *others],
        [*header, *np.flatnonzero(marks == right.marked)],
    )
    return [replace(table.only(np.array(some, dtype=np.int64)), side_column=c) for some in rows]


def _account_for_sheets(documents: Documents, reading: Reading) -> None:
    """A sheet that the schema does not name is logged as unused."""
    parts: Mapping[Holder, str | None] = {holder: reading.schema.part(holder).sheets for holder in HOLDERS}
    for book in (x for x in (documents.left, documents.right) if isinstance(x, Book) and len(x.sheets) > 1):
        used = {part for name in parts.values() if name for part in book.parts(name)}
        for name in (name for name in book.sheets if name not in used):
            reading.assign(book.source, "sheet", "", None, "not used", name)
            if name not in reading.schema.unused_sheets and not is_guidance(name) and len(book.with_data) > 1:
                reading.repair("further-sheet", book.source_of(name))
