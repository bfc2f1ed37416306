"""Which columns of a small table are which: matchings, capacities and prices."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

from matchsway.formats.asking import ReadingAnswer, fault, unsettled
from matchsway.formats.containers.sources import Data, Document
from matchsway.formats.containers.table import Table, cell
from matchsway.formats.detecting.candidates import Decision
from matchsway.formats.detecting.glance import Glance
from matchsway.formats.layouts.records import Record, as_table, from_data, split_at_spaces
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Holder
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import number, without_unit
from matchsway.formats.words.vocabulary import ALLOCATED, CAPACITY, LABEL, RULE, role, says, says_only
from matchsway.support.wording import suggestion


class Field(NamedTuple):
    """What one column holds: names out of `known`, or else numbers."""

    title: str
    words: re.Pattern[str] | None = None
    known: Container[str] | None = None
    spellings: Sequence[str] = ()

    def holds(self, text: str) -> bool:
        return number(without_unit(text)) is not None if self.known is None else text in self.known

    def heads(self, text: str) -> int:
        """How well a header fits. Beside the choices, "Allocation" says more than "Project" does."""
        if self.words is not None:
            return says(self.words, text)
        if self.title == "right" and says(ALLOCATED, text) and says_only(text, ALLOCATED, LABEL):
            return 2
        return role(text) == self.title


def read_records(
    document: Document, key: re.Pattern[str], fields: Sequence[Field], reading: Reading
) -> list[Record]:
    """Of a file that has no schema. `key` finds the records in a larger object or workbook."""
    if isinstance(document, Data):
        return from_data(document, key, len(fields))
    table = as_table(document, key, reading)
    table = split_at_spaces(table, reading) if _is_spaced(table, fields) else table
    body, columns = _found(table, fields, None, Reading())
    table.report_titles(body.top, reading)
    rows = body.agent_rows(columns[0], fields[0].known or (), reading).tolist() if columns else []
    cells = [body.table.column(c) for c in columns]
    return [
        [(texts[r], body.table.place(r, c)) for c, texts in zip(columns, cells, strict=True)] for r in rows
    ]


def of_capacities(table: Table, names: Sequence[str], holder: Holder, reading: Reading) -> Decision:
    """`names` are the right agents that are known so far."""
    fields = [Field("right", None, Directory(names), names), Field("capacity", CAPACITY)]
    if spaced := _is_spaced(table, fields):
        table = split_at_spaces(table, reading.trial())
    body, columns = _found(table, fields, holder, reading)
    roles = {c: role for c, role in zip(columns, ("name", "capacity"), strict=False) if c < table.width}
    decision = body.giving(roles).decision("names")
    return decision._replace(part=replace(decision.part, spaced=spaced, time=None))


def _is_spaced(table: Table, fields: Sequence[Field]) -> bool:
    return table.width < 2 and not any(map(fields[0].holds, table.column(0)))


def _found(
    table: Table, fields: Sequence[Field], holder: Holder | None, reading: Reading
) -> tuple[Glance, tuple[int, ...]]:
    """The table with its header, and the column of each field. There are none if it has no rows."""
    titles = [field.title for field in fields]
    periods = set(reading.schema.part(holder).named("period") if holder else ())  # those are headers
    rows = (r for r in range(len(table)) if _is_data(row := table.row(r), fields) and periods.isdisjoint(row))
    first = next(rows, len(table))
    first = first if table.headed is None else int(table.headed)
    if first == len(table) and (first > 1 or table.width < len(fields)):
        raise fault("no-known-name", table.place(first - 1), titles=titles)
    headed = first > 0 and (table.width == 1 or sum(map(bool, table.row(first - 1))) > 1)
    body = Glance(table, min(first - headed, len(table) - 1), int(headed), holder, reading)
    columns = _columns(body, fields) if first < len(table) else ()
    if fields[0].spellings and not (columns and any(body.table.column(columns[0], body.first))):
        raise fault("no-entries", table.source, titles=titles, title=titles[0])
    return body, columns


def _is_data(row: Sequence[str], fields: Sequence[Field]) -> bool:
    """A misspelt first row must be reported, not skipped as a header."""
    named = [field for field in fields if field.known is not None]
    if any(field.holds(text) for field in named for text in row if text):
        return True
    if sum(map(bool, row)) < 2 or any(says(LABEL, text) and not re.search(r"\d", text) for text in row):
        return False
    return any(
        text.isdigit() or suggestion(text, field.spellings, 0.75) for field in named for text in row[:4]
    )


def _as_told(body: Glance, column: int, role: str) -> int:
    if column in body.roles:
        return 1 if body.roles[column] == role else -1
    return -(role == "capacity" and says(RULE, cell(body.header, column)))


def _columns(body: Glance, fields: Sequence[Field]) -> tuple[int, ...]:
    table, header = body.table, body.header
    cells = [[text for text in table.sample(c, body.first) if text] for c in range(min(table.width, 12))]
    cells += [[]] * (len(fields) - len(cells))
    fit = [[sum(map(field.holds, column)) / max(len(column), 1) for column in cells] for field in fields]

    def merit(columns: tuple[int, ...]) -> tuple[float, ...]:
        headed = sum(field.heads(cell(header, c)) for field, c in zip(fields, columns, strict=True))
        shares = [fit[i][c] for i, c in enumerate(columns)]
        # A few wrong cells are errors to report, not a reason to read other columns.
        return (
            sum(_as_told(body, c, role) for c, role in zip(columns, ("name", "capacity"), strict=False)),
            sum(share > 0.5 for share in shares),
            headed,
            sum(bool(cell(header, c)) for c in columns),
            list(columns) == sorted(columns),
            sum(shares),
        )

    ranked = sorted(permutations(range(len(cells)), len(fields)), key=merit, reverse=True)
    best, runner_up = ranked[:2]
    differ = [cells[c] for c in best] != [cells[c] for c in runner_up]
    if differ and merit(best) == merit(runner_up) and merit(best)[1] == len(fields):
        if fields[-1].title != "capacity":
            raise fault("put-a-header", table.source, titles=[field.title for field in fields])
        k = int(best[1] != runner_up[1])
        labels = [body.label(columns[k]) for columns in ranked[:2]]
        answers = [ReadingAnswer.role(("name", "capacity")[k], label, label=label) for label in labels]
        raise unsettled("several-columns-fit", table.source, answers)
    return best
