"""Which of several files holds what, where nobody has said: the choices, the places or the supervisors."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from matchsway.formats.containers.stacking import can_stack
from matchsway.formats.containers.table import Table
from matchsway.formats.detecting import tables
from matchsway.formats.detecting.candidates import Readings
from matchsway.formats.detecting.glance import Glance
from matchsway.formats.detecting.recognise import Recognition
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Holder
from matchsway.formats.words.numbers import number
from matchsway.formats.words.vocabulary import CAPACITY, SUPERVISOR, ordinal, role, says
from matchsway.market.names import SIDES
from matchsway.support.errors import InputError

_SIGNS = {"left": 1, "right": -1, None: 0}


class Sample:
    """The top of a file's first table. Of a file that has none, such as JSON, only the name is known."""

    def __init__(self, name: str, table: Table | None) -> None:
        self.name, self.table = name, table
        self.columns = table and Glance(table, table.lone_cells, 1, None, Reading())
        self.header = self.columns.header if self.columns else []
        self.rows = self.columns.table.top_rows[1:] if self.columns else []
        self._listed: dict[Sample, bool] = {}

    @cached_property
    def _readings(self) -> list[Readings]:
        return [tables.of_source(self.table, side, Reading()) for side in SIDES] if self.table else []

    def lists(self, other: Sample) -> bool:
        """Whether, as the choices, it names those whom the other has rows for."""
        if other not in self._listed:
            self._listed[other] = False
            with suppress(InputError):
                if self.table and other.table:
                    self._listed[other] = (
                        Recognition(self._readings[0], other._readings[1], [], Reading()).share > 0.5
                    )
        return self._listed[other]

    def shares_rows(self, other: Sample) -> float:
        """The share of its rows that the other has too."""
        theirs = set(map(tuple, other.rows))
        return sum(tuple(row) in theirs for row in self.rows) / max(len(self.rows), 1)

    def is_like(self, other: Sample) -> bool:
        """Whether they could be two exports of one form."""
        if 3 * len(set(self.header) & set(other.header)) <= 2 * len(set(self.header)):
            return False
        # The two sides may be tables of numbers with one header. A copy then has the same rows.
        is_table = len(self.header) > 3 and all(
            number(x) is not None for row in self.rows for x in row[1:] if x
        )
        same_names = {row[0] for row in self.rows} & {row[0] for row in other.rows}
        return not (is_table and same_names) or self.shares_rows(other) > 0.5

    @property
    def _has_only_places(self) -> bool:
        is_narrow = all(len(row) <= 2 and number(row[-1]) is not None for row in self.rows)
        return is_narrow and (bool(self.columns and self.columns.seats) or says(CAPACITY, self.name))

    def choosing(self, others: Sequence[Sample]) -> tuple[int, int, int]:
        """The greatest is the file of the choices. Its name counts only where its content is silent."""
        is_form = (
            bool(self.columns and self.columns.timed) or sum(ordinal(x) is not None for x in self.header) > 1
        )
        has_places = bool(self.columns and self.columns.seats) or self._has_only_places
        content = is_form + 2 * any(map(self.lists, others)) + 2 * _SIGNS[role("".join(self.header[:1]))]
        return content - 4 * has_places, _SIGNS[role(self.name)], len(self.rows)

    def continues(self, left: Sample) -> bool:
        """Whether it has further rows of the choices, such as those of another class."""
        is_alike = bool(self.table and left.table and can_stack(self.table, left.table)) and self.is_like(
            left
        )
        return is_alike and not (left.lists(self) and self.lists(left))

    def part_beside(self, left: Sample, others: Sequence[Sample]) -> Holder:
        is_staff = says(SUPERVISOR, "".join(self.header[:1])) or says(SUPERVISOR, self.name)
        if is_staff and any(map(left.lists, others)) and not _lists_first_column(left, self):
            return "supervisors"
        return "capacities" if self._has_only_places else "right"


def _lists_first_column(left: Sample, other: Sample) -> bool:
    """A supervisors' file may name what is chosen too, among their offers."""
    cells = {text for row in (left.header, *left.rows) for text in row}
    return left.lists(other) and any(row[0] in text for row in other.rows[:20] for text in cells if row[0])


def holders_of(samples: Sequence[Sample]) -> list[Holder | None]:
    """Only the choices can be in several files. A file for which no part is left has None."""

    def others(one: Sample) -> list[Sample]:
        return [other for other in samples if other is not one]

    left = max(samples, key=lambda one: one.choosing(others(one)))
    parts: dict[Sample, Holder | None] = {x: "left" for x in samples if x is left or x.continues(left)}
    for one in sorted(
        (x for x in samples if x not in parts), key=lambda one: not _lists_first_column(left, one)
    ):
        wanted: tuple[Holder, ...] = one.part_beside(left, others(one)), "right", "capacities"
        parts[one] = next((part for part in wanted if part not in parts.values()), None)
    return [parts[one] for one in samples]
