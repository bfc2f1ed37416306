"""Text cells in rows and columns, cleaned the same way wherever they came from."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

import numpy as np

from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.formulas import unguarded
from matchsway.formats.reading import Reading
from matchsway.formats.words.spelling import INVISIBLE, folded
from matchsway.support.integers import Flags, Ints, spans, starts

SAMPLE = 200  # rows and columns that a guess is based on
_TRIAL_CELLS = 2000
_TRIAL_LETTERS = 500  # of one cell


def spot(row: int, column: int = 0, unit: str = "row") -> str:
    return (
        f"{unit} {row}, column {column}" if row and column else f"{unit} {row}" if row else f"column {column}"
    )


def place(source: str, row: int, column: int = 0, unit: str = "row") -> str:
    return f"{source}, {spot(row, column, unit)}" if row or column else source


@dataclass(frozen=True, eq=False)
class Table:
    """Only the filled cells are held, row by row. No row is empty."""

    source: str
    cells: Coded  # the text of code 0 is empty
    start: Ints  # of each row's cells
    across: Ints  # per cell: its column
    row_numbers: Ints  # in the source
    column_numbers: Ints
    integers: set[str] = field(default_factory=set)  # cells that a caller passed as int
    flipped: bool = False  # the source's columns are the rows here
    side_column: int | None = None  # it picked these rows out of a table of both sides
    headed: bool | None = None  # whether its first row is the header, if that is known
    whole_rows: bool = False  # the user has said that every row counts
    added: frozenset[str] = frozenset()  # the headers of columns that the source itself does not have
    # By row and column in the source: what a workbook shows for a number, such as 007 or 95%. It is only
    # for giving cells back, since another file may have the same name as 7.
    shown: Mapping[tuple[int, int], str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.start) - 1

    @cached_property
    def width(self) -> int:
        return int(self.across.max(initial=-1)) + 1

    @cached_property
    def down(self) -> Ints:
        """Per cell: its row."""
        return np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.start))

    def row(self, row: int) -> list[str]:
        """Up to its last filled cell."""
        cells = slice(self.start[row], self.start[row + 1])
        code = np.zeros(self.across[cells.stop - 1] + 1, dtype=np.int32)
        code[self.across[cells]] = self.cells.code[cells]
        return Coded(self.cells.texts, code).listed()

    @cached_property
    def top_rows(self) -> list[list[str]]:
        """The corner that guesses are based on."""
        corner = self.only(slice(SAMPLE), SAMPLE)
        return [corner.row(r) for r in range(len(corner))]

    def coded_column(self, column: int) -> Coded:
        code = np.zeros(len(self), dtype=np.int32)
        cells = np.flatnonzero(self.across == column)
        code[self.down[cells]] = self.cells.code[cells]
        return Coded(self.cells.texts, code)

    def column(self, column: int, first: int = 0) -> list[str]:
        return self.coded_column(column).at(slice(first, None)).listed()

    def joined(self, columns: Iterable[int]) -> list[str]:
        """Per row: its cells in these columns, as one text."""
        return [" ".join(filter(None, row)) for row in zip(*map(self.column, columns), strict=True)]

    def sample(self, column: int, first: int = 0) -> list[str]:
        """The top of a column."""
        if column < SAMPLE:
            return [cell(row, column) for row in self.top_rows[first:]]
        return self.column(column, first)[:SAMPLE]

    def spots(self, rows: Ints, columns: Ints | int) -> tuple[Ints, Ints]:
        """The rows and columns in the source."""
        both = self.row_numbers[rows], np.broadcast_to(self.column_numbers[columns], len(rows))
        return (both[1], both[0]) if self.flipped else both

    def place(self, row: int, column: int | None = None) -> str:
        return place(self.source, *self._in_source(row, column))

    def spot(self, row: int) -> str:
        return spot(*self._in_source(row, None))

    def _in_source(self, row: int, column: int | None) -> tuple[int, int]:
        both = int(self.row_numbers[row]), 0 if column is None else self.column_number(column)
        return both[::-1] if self.flipped else both

    def report_titles(self, count: int, reading: Reading) -> None:
        """Tells the user that the first `count` rows are skipped as titles."""
        for row in range(count):
            reading.skip("title-row", self.source, self.spot(row))

    def column_number(self, column: int) -> int:
        last = min(column, len(self.column_numbers) - 1)
        return int(self.column_numbers[last]) + column - last

    def only(self, rows: slice | Ints | Flags, width: int | None = None) -> Table:
        """These rows. With `width`, each loses the cells beyond it, except its first."""
        first, stop = self.start[:-1][rows], self.start[1:][rows]
        cells = spans(first, stop if width is None else np.minimum(stop, first + width))
        lengths = stop - first
        if width is not None:
            owner = np.repeat(np.arange(len(first)), np.minimum(lengths, width))
            kept = (self.across[cells] < width) | (cells == first[owner])
            cells, lengths = cells[kept], np.bincount(owner[kept], minlength=len(first))
        return replace(
            self,
            cells=self.cells.at(cells),
            start=starts(lengths),
            across=self.across[cells],
            row_numbers=self.row_numbers[rows],
        )

    @cached_property
    def _below(self) -> dict[int, Table]:
        return {}

    def below(self, row: int) -> Table:
        if row and row not in self._below:
            self._below[row] = self.only(slice(row, None))
        return self._below[row] if row else self

    @cached_property
    def trial(self) -> Table:
        """Enough of the table to try a way of reading it on."""
        part = self.only(slice(min(SAMPLE, 6 + _TRIAL_CELLS // min(self.width, SAMPLE))), SAMPLE)
        if self.width > SAMPLE and len(part.across) < SAMPLE + 2 * len(part):  # the corner is nearly empty
            part = self.only(slice(SAMPLE))
        texts, code = part.cells.compact()
        return replace(part, cells=Coded(["", *map(_beginning, texts)], code + 1))

    def line(self, row: int) -> tuple[str, int, int]:
        """A row as one text, and its row and column in the source."""
        number = int(self.row_numbers[row])
        return " ".join(filter(None, self.row(row))), *((1, number) if self.flipped else (number, 0))

    def turned(self) -> Table:
        """With its columns as rows."""
        order, counts = np.argsort(self.across, kind="stable"), np.bincount(self.across)
        return Table(
            self.source,
            self.cells.at(order),
            starts(counts[counts > 0]),
            self.down[order],
            self.column_numbers[np.flatnonzero(counts)],
            self.row_numbers,
            self.integers,
            not self.flipped,
        )

    @cached_property
    def lone_cells(self) -> int:
        """How many rows at the top have a single cell, as titles do."""
        return int(np.argmax(np.diff(self.start) > 1)) if len(self) and self.headed is None else 0

    def under(self, header: Sequence[str]) -> Table:
        """With a row on top that its source does not have."""
        filled = np.flatnonzero([bool(text) for text in header]).astype(np.int32)
        code = np.append(filled + len(self.cells.texts), self.cells.code)
        return replace(
            self,
            cells=Coded([*self.cells.texts, *header], code),
            start=np.append(0, self.start + len(filled)),
            across=np.append(filled, self.across),
            row_numbers=np.append(0, self.row_numbers),
            headed=True,
        )

    def adding(self, texts: Sequence[str], header: str) -> Table:
        """With a further column, which has a text for each row."""
        return replace(self.with_column(self.width, texts), added=self.added | {header})

    @cached_property
    def keys(self) -> list[str]:
        """What a schema calls each column, if the first row is the header: that, or else its number.

        A header that comes again is counted, as in "Choice (2)".
        """
        header, seen, keys = self.row(0), Counter[str](), []
        for c in range(self.width):
            label = " ".join(cell(header, c).split()) or str(self.column_number(c))
            seen[alike := folded(label)] += 1
            keys.append(label if seen[alike] == 1 else f"{label} ({seen[alike]})")
        return keys

    def with_first_row(self, texts: Sequence[str]) -> Table:
        """With these texts in place of its own."""
        return replace(self.below(1).under(texts), row_numbers=self.row_numbers, headed=self.headed)

    def with_column(self, column: int, texts: Sequence[str]) -> Table:
        """With these texts, one a row, in place of a column or as a further one."""
        new, kept = Coded.of(["", *texts]), self.across != column
        rows = np.flatnonzero(new.code[1:])
        down = np.append(self.down[kept], rows)
        across = np.append(self.across[kept], np.full(len(rows), column))
        code = np.append(self.cells.code[kept], new.code[1:][rows] + len(self.cells.texts))
        order, last = np.lexsort((across, down)), self.column_number(column)
        is_further = column == len(self.column_numbers)
        return replace(
            self,
            cells=Coded([*self.cells.texts, *new.texts], code[order]),
            start=starts(np.bincount(down, minlength=len(self))),
            across=across[order],
            column_numbers=np.append(self.column_numbers, last) if is_further else self.column_numbers,
        )

    def cells_as_shown(self) -> Coded:
        if not self.shown:
            return self.cells
        spots = zip(*(part.tolist() for part in self.spots(self.down, self.across)), strict=True)
        return Coded.of(
            self.shown.get(spot, text) for spot, text in zip(spots, self.cells.listed(), strict=True)
        )

    def like_first_row(self) -> Flags:
        """Per row. Pasting two exports together repeats the header."""
        length = self.start[1]
        same: Flags = (np.diff(self.start) == length) & (
            self.cells.code[self.start[:-1]] == self.cells.code[0]
        )
        cells = self.start[:-1][same, None] + np.arange(length)
        same[same] = (
            (self.cells.code[cells] == self.cells.code[:length])
            & (self.across[cells] == self.across[:length])
        ).all(axis=1)
        return same


def _beginning(text: str) -> str:
    """Of a long ranking, up to the end of a name."""
    return text if len(text) <= _TRIAL_LETTERS else re.sub(r"[>;,|\n][^>;,|\n]*$", "", text[:_TRIAL_LETTERS])


def cell(row: Sequence[str], column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""


def clean(source: str, raw: Iterable[Sequence[str]], reading: Reading, numbers: Ints | None = None) -> Table:
    """`numbers` are those of the rows in the source, if they do not count 1, 2, 3."""
    lengths: list[int] = []

    def rows() -> Iterator[Sequence[str]]:
        yield [""]
        for row in raw:
            lengths.append(len(row))
            yield row

    written = Coded.of(chain.from_iterable(rows()))
    start, cells = starts(lengths), np.flatnonzero(written.code[1:]).astype(np.int32)
    down = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)[cells]
    across, written = cells - start[down], written.at(cells + 1)
    numbers = np.arange(1, len(lengths) + 1) if numbers is None else numbers

    texts = [text.strip().strip(INVISIBLE).strip() for text in written.texts]
    if texts != written.texts:
        spaced = np.flatnonzero(
            np.array([a != b for a, b in zip(texts, written.texts, strict=True)])[written.code]
        )
        where = place(source, numbers[down[spaced[0]]], across[spaced[0]] + 1)
        reading.repair("stray-space", where, len(spaced))
    texts = list(map(unguarded, texts))
    if texts != written.texts:
        merged = Coded.of(texts)
        filled = merged.code[written.code] > 0
        written, down, across = merged.at(written.code[filled]), down[filled], across[filled]

    counts = np.bincount(down)
    if len(empty := np.flatnonzero(counts == 0)):
        reading.repair("empty-row", place(source, numbers[empty[0]]), len(empty))
    margin = int(across.min()) if len(across) else 0
    columns = np.arange(margin, across.max(initial=0) + 1) + 1
    return Table(
        source, written, starts(counts[counts > 0]), across - margin, numbers[np.flatnonzero(counts)], columns
    )
