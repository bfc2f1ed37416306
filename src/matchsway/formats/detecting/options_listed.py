"""With no source for the right side, nothing checks a guess at the left side's layout. So the options are
looked for under each layout in turn, the surest first. `fallback_doubts` asks where a guess has a rival."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from matchsway.formats.asking import ReadingAnswer, unsettled
from matchsway.formats.containers.table import SAMPLE, Table, cell
from matchsway.formats.detecting import tables
from matchsway.formats.detecting.candidates import Candidate, Readings, as_it_is, no_lists
from matchsway.formats.detecting.glance import Glance, find_header
from matchsway.formats.detecting.names import first_and_last
from matchsway.formats.detecting.series import is_other
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.grids import questions_in
from matchsway.formats.layouts.listed import in_cells, separator_of, spelled_once
from matchsway.formats.layouts.reshaping import is_header
from matchsway.formats.reading import Reading
from matchsway.formats.rules.timetable_headers import periods_named
from matchsway.formats.schema.schema import LIST_ROLES
from matchsway.formats.words.marks import MOST_WORDS, is_value
from matchsway.formats.words.numbers import is_blank, number
from matchsway.formats.words.vocabulary import (
    CHOICE,
    IDENTITY,
    RANK,
    REMARK,
    SCORE,
    is_summary,
    is_unrelated,
    ordinal,
    role,
    says,
)
from matchsway.market.messages import Message


def named(source: str, possible: Sequence[Sequence[str]], reading: Reading) -> Readings:
    """Each of the `possible` sets of names is likelier than the next."""
    decided = as_it_is(replace(reading.schema.right, layout="listed"))
    found = [
        Candidate("names", names, no_lists, decided, evidence=10 * (len(possible) - i), ranks=False)
        for i, names in enumerate(possible)
        if names
    ]
    return Readings(source, found, failure=Message("no-choices", source))


def in_table(table: Table, reading: Reading) -> tuple[Readings, Readings]:
    """The ways to read the left side, and the options that each would have."""
    top = find_header(table, partial(is_header, side="left", reading=reading))
    first = table.headed is not False and (top is not None or table.headed or _may_be_header(table))
    columns = Glance(
        table, table.lone_cells if top is None else top, int(first), "left", reading, agents_in_header=True
    )
    possible = _of_rows(columns) if columns.part.rows == "right" else _Options(columns, reading)
    left = tables.readings(table, "left", reading)
    part = columns.part
    if not (first or part.layout or part.numbers or part.rows):  # any first row would fit as options
        _check_numbers_are_names(columns.table)
        left = left._replace(usual=[candidate for candidate in left.usual if candidate.layout != "table"])
    return left, named(
        table.source, [spelled_once(Counter(names), reading.trial()) for names in possible], reading
    )


def _check_numbers_are_names(table: Table) -> None:
    """Nobody gives one choice twice, but scores do come again."""
    rows = [[*filter(None, row[1:])] for row in table.top_rows]
    if all(number(text) is not None for row in rows for text in row) and any(
        len(set(x)) < len(x) for x in rows
    ):
        answers = [
            ReadingAnswer.for_side(
                "Each column is an option, with a number for it", "left", header="none", layout="table"
            ),
            ReadingAnswer.for_side(
                "They are the options' numbers, best first", "left", header="none", layout="choices"
            ),
        ]
        raise unsettled("scores-or-choices", table.source, answers)


def _of_rows(columns: Glance) -> Iterator[Iterable[str]]:
    """Where the rows are the options. A column of numbers is somebody's answers, if any other has names."""
    found = dict(columns.names())
    worded = [c for c, names in found.items() if 2 * sum(number(text) is None for text in names) > len(names)]
    return (in_cells(columns, [column], False) for column in worded or list(found)[:1])


def _may_be_header(table: Table) -> bool:
    """In a row of choices, something is also the choice of someone below."""
    header, *rest = table.below(table.lone_cells).top_rows
    if not header[0] or (says(IDENTITY, header[0]) and "@" not in header[0]):
        return True  # numbered options may stand above the same numbers as ranks
    return not {*header[1:]} & {text for row in rest for text in row[1:] if text}


class _Options:
    """The names that a table would list under each layout, the likeliest layout first."""

    def __init__(self, columns: Glance, reading: Reading) -> None:
        self.columns, self.reading, self.table = columns, reading, columns.table
        taken = {*columns.aside, *columns.given("name"), *first_and_last(columns)[1:]}
        self.free = [c for c in range(self.table.width) if c not in taken]
        leading = next((c for c in range(self.table.width) if c not in columns.aside), 0)
        self.name = leading if columns.evident_name is None else columns.evident_name
        self.samples = {
            c: [text for text in self.table.sample(c, columns.first) if not is_blank(text)]
            for c in self.free[:SAMPLE]
        }
        self.valued = [c for c in self.free if all(is_value(x, reading) for x in self.samples.get(c, ()))]
        self.texts = [c for c in self.samples if c not in self.valued]
        # Beside people's numbers, the first text may still be their names.
        names = self.texts[:1] if self.name in self.valued else [self.name]
        self.other_texts = [c for c in self.texts if c not in names]

    def __iter__(self) -> Iterator[Iterable[str]]:
        columns = self.columns
        if self.reading.schema.wants_several:
            yield self._of_periods()
        if told := columns.given("choice") or columns.given(*LIST_ROLES):
            yield in_cells(columns, told)
        yield self._of_grids()
        numbered = [
            c for c in self.free if ordinal(self._header(c)) is not None and c not in first_and_last(columns)
        ]
        yield in_cells(columns, [c for c in numbered if says(CHOICE, self._header(c))])
        yield in_cells(columns, numbered)
        yield in_cells(columns, [c for c in self.texts if says(CHOICE, self._header(c))])
        yield from self._of_long_rows()
        yield from self._of_table()
        yield in_cells(columns, whole_lists(columns, self.texts)[:1])
        yield in_cells(
            columns, self._sharing_names() or [c for c in self.free if c != self.name][-1:] or self.free[-1:]
        )

    def _header(self, column: int) -> str:
        return cell(self.columns.header, column)

    def _of_periods(self) -> Counter[str]:
        """Where the headers name periods. A period's only column may hold a whole list."""
        series: dict[str, list[int]] = {}
        headers = {c: self._header(c) for c in self.other_texts if not is_other(self._header(c))}
        for c, period in periods_named(headers).items():
            series.setdefault(period, []).append(c)
        return sum((in_cells(self.columns, some) for some in series.values()), Counter())

    def _of_grids(self) -> list[str]:
        grids = questions_in(self.columns.header).values()
        return [option for options in grids for c, option in options.items() if c in self.free]

    def _of_long_rows(self) -> Iterator[Iterable[str]]:
        if any(says(RANK, self._header(c)) or says(SCORE, self._header(c)) for c in self.valued):
            headed = [c for c in self.free if role(self._header(c)) == "right"]
            has_choices = len({*self._sharing_names()} & {*self.texts}) > 1
            if headed or not (has_choices or whole_lists(self.columns, self.texts)):
                yield in_cells(self.columns, headed[:1] or self.other_texts[:1])

    def _of_table(self) -> Iterator[Iterable[str]]:
        """The headers above ranks, scores or a scale. With no header, the options are numbered."""
        stated = self.columns.part.layout == "table"
        values = sorted(self.valued + self._scale(stated))
        # One column headed Room is a remark, but Room 1, Room 2 and so on are the options.
        headers = [self._header(c) for c in values if c != self.name]
        stems = Counter(map(without_digits, headers))
        series = {text for text in headers if text and 2 * stems[without_digits(text)] > len(headers)}
        options = [text for text in headers if text in series or not _is_label(text)]
        if self.columns.first:
            filled = (
                [c for c in values if self._header(c) in options and self.samples.get(c, True)]
                if options[1:]
                else []
            )
            yield (
                options if len(filled) > 1 or (filled and not whole_lists(self.columns, self.texts)) else []
            )
        elif stated or self.columns.part.numbers:
            yield [str(i) for i in range(1, len(options) + 1)]

    def _scale(self, stated: bool) -> list[int]:
        """The columns of a scale of words. Nobody gives one choice twice, but those come again and again."""
        samples = self.samples
        worded = [c for c in self.other_texts if len(set(samples[c])) <= min(MOST_WORDS, len(samples[c]) - 1)]
        rows = self.table.top_rows[self.columns.first :]
        answers = [[cell(row, c) for c in worded if cell(row, c)] for row in rows]
        repeating = 2 * sum(len(set(mine)) < len(mine) for mine in answers) > len(answers)
        return worded if repeating or self.reading.schema.ticks or stated else []

    def _sharing_names(self) -> list[int]:
        """Choice columns under any headers: what one has, another has too."""
        after_names = [c for c in self.samples if c != self.name]
        seen = Counter(text for c in after_names for text in set(self.samples[c]))
        return [c for c in after_names if any(seen[text] > 1 for text in self.samples[c])]


def _is_label(header: str) -> bool:
    return not header or is_summary(header) or is_unrelated(header) or says(IDENTITY, header)


def whole_lists(columns: Columns, among: Iterable[int]) -> list[int]:
    """Those whose cells are lists, in which the same names come again and again."""
    found = []
    for c in (c for c in among if c and not says(REMARK, cell(columns.header, c))):
        cells = Counter(filter(None, columns.typed.sample(c, columns.first)))
        if mark := separator_of(cells):
            names = [name for text in cells.elements() for name in map(str.strip, text.split(mark)) if name]
            is_lone_list = cells.total() == 1 and len(names) > 2  # one row has nothing to repeat
            found += [c] if is_lone_list or 3 * len(set(names)) <= 2 * len(names) else []
    return found


def without_digits(text: str) -> str:
    return re.sub(r"\d\w*", "", text)
