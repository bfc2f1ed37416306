"""Small files of two or three columns, in any container: matchings, capacities and prices."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from matchsway.formats.asking import fault
from matchsway.formats.containers.delimited import read_table
from matchsway.formats.containers.frames import as_text
from matchsway.formats.containers.sources import Book, Data, Lines, Votes
from matchsway.formats.containers.table import Table
from matchsway.formats.layouts.keyed_lists import name_text
from matchsway.formats.reading import Reading
from matchsway.formats.words.vocabulary import says

Record = list[tuple[str, str]]  # per field: the text and its place


def as_table(document: Lines | Votes | Book | Table, words: re.Pattern[str], reading: Reading) -> Table:
    if isinstance(document, Votes):
        raise fault("only-rankings", document.source)
    if isinstance(document, Book):
        names = [name for name in document.with_data if len(document.with_data) == 1 or says(words, name)]
        if len(names) != 1:
            raise fault("which-sheet-alone", document.source, sheets=[*document.sheets])
        return document.sheet(names[0], reading)
    if isinstance(document, Lines):
        text = re.sub(
            r"(?m)^#.*|(?<=\S) *: +", lambda found: "" if found[0][0] == "#" else "\t", document.text
        )
        return read_table(text, document.source, reading, "\t;,: ")
    return document


def split_at_spaces(table: Table, reading: Reading) -> Table:
    """For lines such as "Dams 2" or "Dams: 2"."""
    return read_table("\n".join(table.column(0)), table.source, reading, ": ")


def from_data(document: Data, key: re.Pattern[str], width: int) -> list[Record]:
    source, data = document.source, document.value
    if isinstance(data, Mapping):
        inner = [
            name
            for name, value in data.items()
            if key.fullmatch(str(name)) and (isinstance(value, Mapping) or "format" in data)
        ]
        data = data[inner[0]] if inner else data
    rows: list[Sequence[object]] = []
    if isinstance(data, Mapping):
        for name, value in data.items():
            head = list(name) if isinstance(name, tuple) else [name]
            rows += (
                [[*head, *item] for item in value.items()] if isinstance(value, Mapping) else [[*head, value]]
            )
    elif isinstance(data, list):
        rows = [list(row.values()) if isinstance(row, Mapping) else row for row in data]
    if not isinstance(data, Mapping | list) or not all(
        isinstance(row, list) and len(row) == width for row in rows
    ):
        raise fault("no-records", source, width=width)
    records = []
    for row in rows:
        where = f"{source}, at {name_text(row[0], source)!r}"
        records.append(
            [
                ("" if x is None else as_text(x) if isinstance(x, float) else name_text(x, where), where)
                for x in row
            ]
        )
    return records
