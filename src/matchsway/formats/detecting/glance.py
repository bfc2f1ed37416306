"""A first look at a table's columns: which hold times or capacities, and which could hold the names."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from copy import copy
from dataclasses import replace
from functools import partial

from matchsway.formats.containers.table import SAMPLE, Table, cell
from matchsway.formats.detecting.candidates import Decision
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Looks
from matchsway.formats.layouts.preparing import ROW_NUMBER
from matchsway.formats.layouts.reshaping import HEADER_WITHIN
from matchsway.formats.layouts.rows import is_comment
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import LIST_ROLES, Holder
from matchsway.formats.words.moments import is_stamp
from matchsway.formats.words.numbers import without_unit
from matchsway.formats.words.vocabulary import (
    BIRTH,
    CAPACITY,
    LABEL,
    NO_HEADCOUNT,
    TIME,
    is_summary,
    only_says_capacity,
    says,
)

_AMOUNT = re.compile(r"[\d.,]+|")
_FRACTION = re.compile(r"-?\d*[.,]\d*[1-9]\d*")
_NAME_WITHIN = 12  # columns that are tried as the names


def find_header(table: Table, is_header: Callable[[list[str]], bool]) -> int | None:
    within = HEADER_WITHIN if table.headed is None else int(table.headed)
    rows = enumerate(table.below(table.lone_cells).top_rows[:within], table.lone_cells)
    return next((i for i, row in rows if is_header(row)), None)


class Glance(Columns):
    """Its `roles` are those that the user, or the form, has given so far."""

    def __init__(
        self,
        whole: Table,
        top: int,
        first: int,
        holder: Holder | None,
        reading: Reading,
        agents_in_header: bool = False,
    ) -> None:
        super().__init__(whole, top, first, holder, reading)
        heads_seats = only_says_capacity if agents_in_header else partial(says, CAPACITY)
        last = len(self.header) - 1
        self.seats = [
            c
            for c in sorted({*range(1, min(last, SAMPLE)), *range(max(1, last - _NAME_WITHIN), last + 1)})
            if c not in self.roles
            and heads_seats(self.header[c])
            and not says(NO_HEADCOUNT, self.header[c])
            and self.holds_amounts(c)
        ]
        titles = self.header or self.table.row(0)
        times = (
            c for c in range(min(self.table.width, _NAME_WITHIN + 1)) if self._holds_times(c, cell(titles, c))
        )
        self._times = sorted(times, key=lambda c: -c - 1 if says(TIME, cell(self.header, c)) else c)
        self.time = next(iter(self._times), None)
        # These hold neither names nor lists.
        self.aside = {
            *self.seats,
            *self._times[:1],
            *(c for c, role in self.roles.items() if role not in ("name", *LIST_ROLES)),
            *self.given("name")[1:],
        }
        self.aside |= {whole.side_column} if whole.side_column is not None else set()

    def _holds_times(self, column: int, title: str) -> bool:
        """A first row that is read as data may be a header all the same, in words that we do not know."""
        if self.roles.get(column) in ("ignore", "name", "period", *LIST_ROLES) or says(BIRTH, title):
            return False
        cells = self.table.sample(column, 1 if len(self.table) > 2 else self.first)
        cells = [text for text in cells if not is_comment(text)]
        if cells and (is_summary(cells[-1]) or not cells[-1]):
            cells.pop()
        headed_as_time = says(TIME, title)
        return sum(is_stamp(text, headed_as_time) for text in cells) >= 0.9 * len(cells) > 0

    @property
    def evident_name(self) -> int | None:
        """The column of names, if it is stated, or if it comes last and only it is headed so."""
        if stated := self.given("name"):
            return stated[0]
        if self.part.name_column:
            return self.find(self.part.name_column)
        *others, last = self.header or [""]
        return len(others) if last.lower() == "name" and not any(says(LABEL, x) for x in others[:1]) else None

    def holds_amounts(self, column: int) -> bool:
        cells = [text for text in self.table.sample(column, self.first) if not is_comment(text)]
        return 2 * sum(bool(_AMOUNT.fullmatch(without_unit(text))) for text in cells) >= len(cells) > 0

    def names(self, used: Collection[int] = (), distinct: float = 0.5) -> Iterator[tuple[int, list[str]]]:
        """Each column that could hold the agents' names, of which at least the share `distinct` differ."""
        taken = {*used, *self.aside, *self._times, *self.roles}
        spare = [c for c in range(min(self.table.width, len(taken) + _NAME_WITHIN)) if c not in taken]
        for column in self.given("name")[:1] or spare[:_NAME_WITHIN] or self.given("id")[:1]:
            cells = self.table.sample(column, self.first) if column in spare else []
            sample = [text for text in cells if text]
            if 2 * sum(bool(_FRACTION.fullmatch(text)) for text in sample) > len(sample) and column:
                continue
            too_few = len(set(sample)) < distinct * len(sample) or len(sample) < distinct * len(cells)
            if too_few and column != spare[0]:
                continue
            if names := self.distinct(column):
                yield column, names

    def decision(self, layout: str, early: int = 0, **more: object) -> Decision:
        """With its roles. The first `early` columns stand before a series that lacks no choice."""
        table, part = self.typed, self.part
        numbered = table.width - 1 if ROW_NUMBER in table.added else None  # reading adds it again
        roles = {self.key(c): role for c, role in self.roles.items() if c != numbered}
        part = replace(
            part.giving(roles),
            layout=layout,
            header=str(table.row_numbers[0]) if self.first and table.row_numbers[0] else "none",
            titles=not part.header,
            time=None if self.time is None else self.key(self.time),
            **more,  # type: ignore[arg-type]
        )
        looks: dict[str, Looks] = {self.key(c): "early" for c in range(early)}
        decided = copy(self)
        decided.part = part
        return Decision(part, looks | {self.key(c): "capacity" for c in self.seats}, decided)
