"""Which columns of a supervisors' table are which, and which sheet of a workbook it is."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from matchsway.formats.asking import ReadingAnswer, fault, unsettled
from matchsway.formats.containers.sources import Book, Documents
from matchsway.formats.containers.table import Table, cell
from matchsway.formats.detecting.glance import Glance
from matchsway.formats.layouts.ranking_text import split_ranking
from matchsway.formats.reading import Reading
from matchsway.formats.rules.headers import are_counts, limit_named
from matchsway.formats.rules.rulebook import supervisor_key
from matchsway.formats.rules.supervisors_file import MEANINGS
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import is_blank
from matchsway.formats.words.vocabulary import (
    CHOICE,
    LABEL,
    OFFERS,
    SUPERVISOR,
    is_unrelated,
    ordinal,
    role,
    says,
)
from matchsway.market.names import Side

_PREFIX = "supervisors:"  # before a header in --columns, where another file has that header too


def with_sheet(documents: Documents, reading: Reading) -> Reading:
    book, stated = (
        documents.right or documents.left,
        (reading.schema.left.sheets, reading.schema.right.sheets),
    )
    if not isinstance(book, Book) or len(book.with_data) <= (1 if documents.right else 2):
        return reading
    named = [name for name in book.with_data if says(SUPERVISOR, name) and name not in stated]
    return reading.deciding("supervisors", sheets=named[0]) if len(named) == 1 else reading


def with_columns(
    table: Table, known: Mapping[Side, Directory], named: Collection[str], reading: Reading
) -> Reading:
    """`named` are the supervisors who stand beside the right agents."""
    top = table.lone_cells
    headed = _is_header(table.row(top)) if table.headed is None else table.headed
    columns = Glance(table, top, int(headed), "supervisors", reading)
    roles = _PossibleSupervisors(columns, known, set(map(supervisor_key, named))).roles()
    return reading.by("supervisors", columns.giving(roles).decision("names").part).deciding(
        "supervisors", time=None
    )


def _is_header(row: list[str]) -> bool:
    words = (text for text in row if not re.search(r"\d", text))
    named = any(says(SUPERVISOR, text) or says(LABEL, text) or limit_named(text) for text in words)
    return (named and not are_counts([cell(row, 1)])) or not any(are_counts([text]) for text in row)


class _PossibleSupervisors:
    def __init__(self, columns: Glance, known: Mapping[Side, Directory], named: set[str]) -> None:
        self.columns, self.table, self.header, self.known, self.named = (
            columns,
            columns.table,
            columns.header,
            known,
            named,
        )

    def roles(self) -> dict[int, str]:
        """Each column's: as the user has told, else by its header, else by its cells."""
        table, told = self.table, self.columns.roles
        cells = {
            c: [x for x in table.sample(c, self.columns.first) if not is_blank(x)] for c in range(table.width)
        }
        found = {c: told.get(c) or self._by_header(cell(self.header, c), cells[c]) for c in cells}
        roles = {c: each for c, each in found.items() if each}
        free = {c: texts for c, texts in cells.items() if c not in roles and texts}
        meant = set(map(MEANINGS.get, roles.values()))
        if "name" not in meant and free:
            name = max(free, key=lambda c: self._merit_as_names(c, free[c]))
            roles[name] = "name"
            del free[name]
        roles |= self._capacity_among(free, wanted="capacity" not in meant)
        roles |= {c: self._by_cells(texts) for c, texts in free.items() if c not in roles}
        self._check({c: MEANINGS.get(each) for c, each in roles.items()})
        return dict(sorted(roles.items()))

    def _names_in(self, cells: list[str], side: Side) -> bool:
        known = self.known[side]
        names = ((name for tie in split_ranking(text[:2000], known) for name in tie) for text in cells)
        return 2 * sum(any(name in known for name in some) for some in names) > len(cells)

    def _by_header(self, header: str, cells: list[str]) -> str | None:
        if limit := limit_named(header):
            return limit
        if says(CHOICE, header) or header.isdecimal() or ordinal(header) is not None:
            return "ranking"
        if (
            says(OFFERS, header)
            and not says(SUPERVISOR, header)
            and not re.search("(?i)number|count|no\\b", header)
        ):
            return "ticked"
        return "ranking" if role(header) == "left" and self._names_in(cells, "left") else None

    def _merit_as_names(self, c: int, cells: list[str]) -> tuple[bool, ...]:
        is_known = not self.named.isdisjoint(map(supervisor_key, cells))
        return is_known, not are_counts(cells), says(SUPERVISOR, cell(self.header, c))

    def _capacity_among(self, free: Mapping[int, list[str]], wanted: bool) -> dict[int, str]:
        """A lone column of counts is the capacity. Any other might be a limit too, so it is asked about."""
        numbers = [c for c in free if are_counts(free[c]) and not is_unrelated(cell(self.header, c))]
        if len(numbers) > wanted:
            possible = "supervisor-capacity", "supervisor-minimum", "ignore"
            answers = [
                ReadingAnswer.role(each, _PREFIX + self.columns.label(numbers[0])) for each in possible
            ]
            raise unsettled("may-be-a-limit", self.table.place(0, numbers[0]), answers)
        return dict.fromkeys(numbers, "capacity")

    def _by_cells(self, cells: list[str]) -> str:
        if self._names_in(cells, "right"):
            return "ticked"
        return "ranking" if self._names_in(cells, "left") else "unused"

    def _check(self, meanings: Mapping[int, str | None]) -> None:
        for what in ("name", "capacity", "minimum"):
            if len(mine := [_PREFIX + self.columns.label(c) for c in meanings if meanings[c] == what]) > 1:
                answers = [
                    ReadingAnswer.role("ignore", *(x for x in mine if x != one), label=one) for one in mine
                ]
                raise unsettled("several-columns-have", self.table.source, answers, what=what)
        if "name" not in meanings.values() or set(meanings.values()) <= {"name", None}:
            raise fault("no-supervisors", self.table.source)
