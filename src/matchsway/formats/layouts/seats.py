"""A source that has only the right agents' capacities."""

from __future__ import annotations

from typing import NamedTuple

from matchsway.formats.containers.sources import Data
from matchsway.formats.containers.table import Table
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Draft, Entries
from matchsway.formats.layouts.records import from_data, split_at_spaces
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Holder
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.vocabulary import CAPACITY


class Seat(NamedTuple):
    """A name and a capacity as written, and the place of each."""

    name: str
    amount: str
    at_name: str
    where: str


class CapacityTable(NamedTuple):
    holder: Holder
    source: Table | Data
    rows: list[Seat]
    draft: Draft  # with its titles and its other columns


def seats_in(source: Table | Data, holder: Holder, known: Directory, reading: Reading) -> CapacityTable:
    draft, part = Draft(source.source, "capacities", [], Entries.of([])), reading.schema.part(holder)
    if isinstance(source, Data):
        rows = [
            Seat(name, n, at_name, where) for (name, at_name), (n, where) in from_data(source, CAPACITY, 2)
        ]
        return CapacityTable(holder, source, rows, draft)
    columns = Columns.by_schema(split_at_spaces(source, reading) if part.spaced else source, holder, reading)
    if columns.first == len(columns.table):
        return CapacityTable(holder, source, [], draft)
    table, name = columns.table, columns.name
    amount = columns.needed("capacity")[0] if part.named("capacity") else table.width
    found = columns.agent_rows(name, known, reading)
    columns.account(
        draft,
        {name: "name"} | {amount: "capacity"} if amount < table.width else {name: "name"},
        found,
        {"right": name},
    )
    draft.added, names, amounts = table.added, table.column(name), table.column(amount)
    rows = [Seat(names[r], amounts[r], table.place(r, name), table.place(r, amount)) for r in found.tolist()]
    return CapacityTable(holder, source, rows, draft)
