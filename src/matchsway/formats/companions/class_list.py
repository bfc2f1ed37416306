"""A class list: a row for each person, with their name and perhaps other columns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from matchsway.formats.asking import fault
from matchsway.formats.containers.sources import Data, Document
from matchsway.formats.containers.table import cell
from matchsway.formats.layouts.records import as_table
from matchsway.formats.reading import Reading
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import (
    IDENTITY,
    LABEL,
    NAME_PART,
    SURNAME,
    is_summary,
    only_says_label,
    says,
)

_TITLE_ROWS = 10  # that may stand above the header


class Listed(NamedTuple):
    name: str
    cells: dict[str, str]  # by the headers of the form


def class_list(
    document: Document, headers: Sequence[str], naming: Sequence[str], reading: Reading
) -> list[Listed]:
    """The form has these `headers`, and makes its names of the `naming` ones."""
    if isinstance(document, Data):
        raise fault("class-list-no-table", document.source)
    table, known = as_table(document, LABEL, reading), {folded(header): header for header in headers}
    rows = [(r, table.row(r)) for r in range(len(table))]

    def is_heading(text: str) -> bool:
        return folded(text) in known or only_says_label(text)

    top = next(
        (i for i, (_, row) in enumerate(rows[:_TITLE_ROWS]) if any(map(is_heading, filter(None, row)))), None
    )
    header = [] if top is None else list(rows[top][1])
    if top is None and table.width > 1:
        raise fault("class-list-no-header", table.source)
    for r, _ in rows[: top or 0]:
        reading.skip("total-or-comment", table.source, table.spot(r))
    parts = _name_columns(header, naming) if header else [0]
    if not parts:
        raise fault("class-list-no-header", table.source)
    columns = {c: known[folded(text)] for c, text in enumerate(header) if text and folded(text) in known}
    if unused := [text for c, text in enumerate(header) if text and c not in (*columns, *parts)]:
        reading.note("class-list-unused", table.source, headers=unused)
    found = []
    for r, row in rows[0 if top is None else top + 1 :]:
        name = " ".join(filter(None, (cell(row, c) for c in parts)))
        if not name or is_summary(name) or [*map(folded, row)] == [*map(folded, header)]:
            reading.skip("total-or-comment", table.source, table.spot(r))
        else:
            found.append(Listed(name, {x: cell(row, c) for c, x in columns.items() if cell(row, c)}))
    if not found:
        raise fault("class-list-empty", table.source)
    return found


def _name_columns(header: Sequence[str], naming: Sequence[str]) -> list[int]:
    own = [folded(text) for text in header]
    if naming and all(folded(text) in own for text in naming):
        return [own.index(folded(text)) for text in naming]
    parts = [c for c, text in enumerate(header) if says(NAME_PART, text)]
    labels = [c for c, text in enumerate(header) if only_says_label(text) and not says(IDENTITY, text)]
    parts.sort(key=lambda c: says(SURNAME, header[c]))
    return parts if len(parts) > 1 else labels[:1]
