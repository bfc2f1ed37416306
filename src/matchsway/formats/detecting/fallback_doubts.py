"""With no source for the right side: signs that the layout which was taken is not the only one that fits."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, pairwise

from matchsway.formats.asking import ReadingAnswer, unsettled
from matchsway.formats.containers.table import SAMPLE, cell
from matchsway.formats.detecting.candidates import Decision
from matchsway.formats.detecting.options_listed import whole_lists, without_digits
from matchsway.formats.detecting.series import are_alike
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.listed import in_cells
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import IN_DOUBT, LIST_ROLES
from matchsway.formats.words.numbers import is_blank, looks_ranked, number
from matchsway.formats.words.vocabulary import (
    CHOICE,
    SCORE,
    SUPERVISOR,
    is_lasting,
    ordinal,
    role,
    says,
)


def check(decision: Decision, reading: Reading) -> None:
    """Asks where the layout that was taken is only one of several that the table fits."""
    columns, part, stated = decision.columns, decision.part, reading.schema.left
    is_named = stated.name_column or reading.schema.states_a_name
    if columns and part.header == "none" and not is_named:
        _check_for_names(columns, reading)
    if (
        columns is None
        or stated.layout
        or stated.rows
        or any(x in LIST_ROLES for x in reading.schema.columns.values())
    ):
        return
    if part.layout == "table":
        _check_which_way_round(cell(columns.header, columns.name), columns.table.source, reading)
        if not stated.numbers:
            _check_table(columns, reading)
    elif part.layout == "choices":
        _check_for_a_table(columns)
        if len(chosen := columns.given(*LIST_ROLES)) == 1:
            _check_lone_column(columns, chosen[0], reading)


def _check_for_names(columns: Columns, reading: Reading) -> None:
    """With no header, numbers that are like the rest of their rows, and in no order, may be no names."""
    rows = columns.typed.top_rows
    leading, rest = [number(row[0]) for row in rows], {number(text) for row in rows for text in row[1:]}
    if None in leading or all(a < b for a, b in pairwise(filter(None, leading))):
        return
    if 2 * sum(value in rest for value in leading) > len(leading):
        answers = [
            ReadingAnswer.for_side(
                "The rows have no names, so number them", "left", name_column="none", header="none"
            ),
            ReadingAnswer.for_side("They are the people's numbers", "left", name_column="1"),
        ]
        reading.ask("names-or-answers", columns.table.place(0, 0), answers)


def _check_which_way_round(corner: str, source: str, reading: Reading) -> None:
    """A table's rows are the people. Its corner may put that in doubt."""
    corner = corner.partition("\\")[0].partition("/")[0]
    if role(corner) == "right" and not says(SUPERVISOR, corner):
        reading.ask("rows-may-be-options", source, _ways_round(), corner=corner)


def _ways_round(**more: str) -> list[ReadingAnswer]:
    return [
        ReadingAnswer.for_side(
            "Each row is an option, and each column one person's answers", "left", rows="right", **more
        ),
        ReadingAnswer.for_side("Each row is one person's answers", "left", rows="left", **more),
    ]


def _check_for_a_table(columns: Columns) -> None:
    """Asks if many columns have numbers, and the few taken for choices have no header that says so.

    A legend beside a table keeps it from being read as one, and may then be taken for the choices.
    """
    headed = [c for c, text in enumerate(columns.header[:SAMPLE]) if text and c != columns.name]
    cells = {c: [*filter(None, columns.typed.sample(c, 1))] for c in headed}
    numeric = [c for c in headed if cells[c] and all(number(text) is not None for text in cells[c])]
    chosen = columns.given(*LIST_ROLES)
    is_weak = all(c not in headed or (c in numeric and not _heads_choices(columns.label(c))) for c in chosen)
    if is_weak and len(numeric) >= max(3, 3 * len(chosen)):
        answers = [
            *_ways_round(layout="table")[::-1],
            ReadingAnswer.for_side("Each row lists choices", "left", layout="choices"),
        ]
        headers = list(map(columns.label, numeric))
        raise unsettled("may-be-a-table", columns.table.source, answers, headers=headers)


def _heads_choices(header: str) -> bool:
    return says(CHOICE, header) or ordinal(header) is not None or role(header) == "right"


def _check_table(columns: Columns, reading: Reading) -> None:
    """Numbers that are no rankings may be no scores either."""
    options, source = columns.given("ranking")[:SAMPLE], columns.table.source
    rows = [
        [text for c in options if not is_blank(text := cell(row, c))] for row in columns.typed.top_rows[1:]
    ]
    if looks_ranked(rows):
        return
    headers = list(map(columns.label, options))
    as_table = ReadingAnswer.for_side("The headers are the options", "left", layout="table")
    is_series = _count_from_one(headers) or (len(headers) > 1 and are_alike(headers))
    are_names = all(len(set(row)) == len(row) and all(map(str.isdecimal, row)) for row in rows)
    if is_series and are_names and len({*chain(*rows)}) > len(headers) and not says(SCORE, headers[0]):
        answers = [ReadingAnswer.role("choice", *headers, label="They are choices, best first"), as_table]
        reading.ask("options-or-choices", source, answers, headers=headers)
    for c in whole_lists(columns, columns.given(IN_DOUBT))[:1] if headers else ():
        answers = [
            ReadingAnswer.role("ranking", columns.label(c), label=f"{columns.label(c)} holds the lists"),
            as_table,
        ]
        reading.ask("lists-or-table", source, answers, header=columns.label(c), headers=headers)


def _count_from_one(headers: Sequence[str]) -> bool:
    return bool(headers) and all(
        text == f"{without_digits(headers[0])}{place}" for place, text in enumerate(headers, 1)
    )


def _check_lone_column(columns: Columns, column: int, reading: Reading) -> None:
    """The last column is taken only because there is nothing else, unless something speaks for it."""
    header, counts = cell(columns.header, column), in_cells(columns, [column])
    if not _heads_choices(header) and (is_lasting(header) or max(counts.values(), default=2) < 2):
        answers = [
            ReadingAnswer.role("ranking", f"left:{columns.label(column)}", label="Yes, these are the choices")
        ]
        reading.ask("only-column-left", columns.table.place(0, column), answers, names=[*counts])
