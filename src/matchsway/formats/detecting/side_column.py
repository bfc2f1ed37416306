"""One form that served both sides, with a column that tells them apart."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.table import Table, cell
from matchsway.formats.layouts.choices import is_header
from matchsway.formats.layouts.columns import Columns, find_header
from matchsway.formats.reading import Reading
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import CHOICE, is_summary, ordinal, role, says

_WITHIN = 12  # columns that are tried


def splits(table: Table, reading: Reading) -> Iterator[tuple[Table, Table, str]]:
    """The left and the right side's rows by each column that has two values, and a notice if one is due."""
    labelled = find_header(table, partial(is_header, side=None, reading=reading))
    for c in range(min(table.width, _WITHIN)):
        # A row that says "student" looks like a header, unless the next rows say so too.
        is_data = labelled is not None and table.column(c).count(cell(table.row(labelled), c)) > 2
        top = None if is_data else labelled
        columns = Columns(table, table.lone_cells if top is None else top, None, reading)
        body = columns.table
        cells = body.coded_column(c).compact()
        groups = Coded.of(folded(text).strip(".:") for text in cells.texts).at(cells.code)
        first = int(top is not None or (groups.code == groups.code[0]).sum() == 1)
        rows = columns.body if first else np.arange(len(body))
        rows = rows[: len(rows) - is_summary(cells.text(-1))]
        words = groups.at(rows).in_order()
        if len(words.texts) != 2 or "" in words.texts or c in columns.told or _is_choice(columns.label(c)):
            continue
        roles = [role(word) for word in words.texts]
        seats = [body.coded_column(s).code[rows] > 0 for s in columns.seats + columns.given("capacity")]
        with_seats = [any(filled[words.code == k].any() for filled in seats) for k in (0, 1)]
        told_apart = roles[0] != roles[1] or with_seats[0] != with_seats[1]
        left = (
            int(roles[0] == "right" or roles[1] == "left")
            if roles[0] != roles[1]
            else int(with_seats[0] > with_seats[1])
        )
        parts = [
            np.concatenate(
                [
                    np.arange(columns.top * (k != left), columns.top + first),
                    columns.top + rows[words.code == k],
                ]
            )
            for k in (left, 1 - left)
        ]
        parts[0] = np.append(parts[0], np.arange(columns.top + rows[-1] + 1, len(table)))  # the totals
        one, other = (replace(table.only(part), side_column=c) for part in parts)
        notice = (
            f"{table.source}: the rows marked {words.texts[left]!r} come first, so they are the left side"
        )
        yield one, other, "" if told_apart else notice


def _is_choice(header: str) -> bool:
    return ordinal(header) is not None or says(CHOICE, header)
