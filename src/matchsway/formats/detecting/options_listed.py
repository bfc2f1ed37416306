"""A right side that has no source of its own, so that its agents are whatever the left side's table lists."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from matchsway.formats.asking import Answer
from matchsway.formats.containers.table import SAMPLE, Table, cell
from matchsway.formats.layouts.choices import is_header
from matchsway.formats.layouts.columns import Columns, find_header
from matchsway.formats.layouts.draft import Candidate, Draft, Entries, Head, Readings
from matchsway.formats.layouts.grids import questions_in
from matchsway.formats.layouts.names_only import LAYOUT
from matchsway.formats.reading import LIST_ROLES, Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.marks import MOST_WORDS, is_value
from matchsway.formats.words.numbers import is_blank, number
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import (
    CHOICE,
    IDENTITY,
    RANK,
    SCORE,
    SUPERVISOR,
    is_summary,
    is_unrelated,
    ordinal,
    role,
    says,
)
from matchsway.support.wording import quoted, suggestion

_MOST_COMPARED = 2000  # names, in the search for a misspelt one


def named(source: str, *possible: Sequence[str]) -> Readings:
    """Each of the `possible` sets of names is likelier than the next."""
    return Readings(
        [
            Candidate(
                "names", list(names), partial(_read, source, names), 10 * (len(possible) - i), ranks=False
            )
            for i, names in enumerate(possible)
            if names
        ],
        failure=f"{source}: found no choices",
    )


def _read(source: str, names: Sequence[str], known: Directory, reading: Reading, trial: bool) -> Draft:
    heads = [Head((name, 0, 0)) for name in names]
    return Draft(
        source, LAYOUT, heads, Entries.of([]), literal=True, ranks=False, guessed=False, unsourced=True
    )


def in_table(table: Table, reading: Reading) -> Readings:
    top = find_header(table, partial(is_header, side="left", reading=reading))
    first = table.headed is not False and (top is not None or table.headed or _may_be_header(table))
    columns = Columns(
        table, table.lone_cells if top is None else top, "left", reading, int(first), agents_in_header=True
    )
    possible: Iterable[list[str]] = _Options(columns, reading)
    if reading.option("rows", "left") == "right":
        possible = _of_rows(columns)
    return named(table.source, *(_spelled_once(names, reading) for names in possible))


def _of_rows(columns: Columns) -> Iterator[list[str]]:
    """Where the rows are the options. A column of numbers is somebody's answers, if any other has names."""
    found = dict(columns.names())
    worded = [c for c, names in found.items() if 2 * sum(number(text) is None for text in names) > len(names)]
    for column in worded or list(found)[:1]:
        yield columns.table.coded_column(column).at(columns.agent_rows(column, (), Reading())).listed()


def drop_other_grids(left: Draft, right: Draft) -> None:
    """Which of a form's grids holds the lists is known only once it has been read."""
    if left.layout.startswith("form grid"):
        grids = questions_in([header for header, _ in left.used]).values()
        asked = {folded(option) for options in grids for option in options.values()}
        asked.update(map(folded, left.entries.names.compact().texts))
        right.heads = [head for head in right.heads if folded(head.name[0]) in asked]


def check_which_way_round(left: Draft, reading: Reading) -> None:
    """With no other file to tell, a table's rows are the people. Its corner may put that in doubt."""
    corner = left.corner.partition("\\")[0].partition("/")[0]
    if role(corner) == "right" and not says(SUPERVISOR, corner) and not reading.option("rows", "left"):
        answers = [
            Answer.for_side(
                "Each row is an option, and each column one person's answers", "left", rows="right"
            ),
            Answer.for_side("Each row is one person's answers", "left", rows="left"),
        ]
        reading.ask(left.source, f"the rows are headed {quoted(corner)}; are they what is chosen?", answers)


def _may_be_header(table: Table) -> bool:
    """In a row of choices, something is also the choice of someone below."""
    header, *rest = table.below(table.lone_cells).top_rows
    if not header[0] or (says(IDENTITY, header[0]) and "@" not in header[0]):
        return True  # numbered options may stand above the same numbers as ranks
    return not {*header[1:]} & {text for row in rest for text in row[1:] if text}


class _Options:
    """The names that a table would list under each layout, the likeliest layout first."""

    def __init__(self, columns: Columns, reading: Reading) -> None:
        self.columns, self.reading, self.table = columns, reading, columns.table
        self.free = [
            c for c in range(self.table.width) if c not in columns.aside and columns.told.get(c) != "name"
        ]
        self.samples = {
            c: [text for text in self.table.sample(c, columns.first) if not is_blank(text)]
            for c in self.free[:SAMPLE]
        }
        self.valued = [c for c in self.free if all(is_value(x, reading) for x in self.samples.get(c, ()))]
        self.texts = [c for c in self.samples if c not in self.valued]

    def __iter__(self) -> Iterator[list[str]]:
        columns = self.columns
        if told := columns.given("choice") or columns.given(*LIST_ROLES):
            yield _cells(columns, told)
        yield self._of_grids()
        numbered = [c for c in self.free if ordinal(self._header(c)) is not None]
        yield _cells(columns, [c for c in numbered if says(CHOICE, self._header(c))])
        yield _cells(columns, numbered)
        yield _cells(columns, [c for c in self.texts if says(CHOICE, self._header(c))])
        yield from self._of_long_rows()
        yield from self._of_table()
        yield _cells(columns, self._sharing_names() or self.free[-1:])

    def _header(self, column: int) -> str:
        return cell(self.columns.header, column)

    def _of_grids(self) -> list[str]:
        grids = questions_in(self.columns.header).values()
        return [option for options in grids for c, option in options.items() if c in self.free]

    def _of_long_rows(self) -> Iterator[list[str]]:
        if any(says(RANK, self._header(c)) or says(SCORE, self._header(c)) for c in self.valued):
            headed = [c for c in self.free if role(self._header(c)) == "right"]
            yield _cells(self.columns, headed[:1] or self.texts[1:2])

    def _of_table(self) -> Iterator[list[str]]:
        """The headers above ranks, scores or a scale. With no header, the options are numbered."""
        stated = self.reading.option("layout", "left") == "table"
        values = sorted(self.valued + self._scale(stated))
        # One column headed Room is a remark, but Room 1, Room 2 and so on are the options.
        headers = [self._header(c) for c in values if c]
        stems = Counter(map(_without_digits, headers))
        series = {text for text in headers if text and 2 * stems[_without_digits(text)] > len(headers)}
        options = [text for text in headers if text in series or not _is_label(text)]
        if self.columns.first:
            yield options if len(options) > 1 else []
        elif stated or self.reading.option("numbers", "left"):
            yield [str(i) for i in range(1, len(options) + 1)]

    def _scale(self, stated: bool) -> list[int]:
        """The columns of a scale of words. Nobody gives one choice twice, but those come again and again."""
        samples = self.samples
        worded = [c for c in self.texts[1:] if len(set(samples[c])) <= min(MOST_WORDS, len(samples[c]) - 1)]
        rows = self.table.top_rows[self.columns.first :]
        answers = [[cell(row, c) for c in worded if cell(row, c)] for row in rows]
        repeating = 2 * sum(len(set(mine)) < len(mine) for mine in answers) > len(answers)
        return worded if repeating or self.reading.ticks or stated else []

    def _sharing_names(self) -> list[int]:
        """Choice columns under any headers: what one has, another has too."""
        after_names = self.free[1:SAMPLE]
        seen = Counter(text for c in after_names for text in set(self.samples[c]))
        return [c for c in after_names if any(seen[text] > 1 for text in self.samples[c])]


def _is_label(header: str) -> bool:
    return not header or is_summary(header) or is_unrelated(header) or says(IDENTITY, header)


def _cells(columns: Columns, chosen: Sequence[int]) -> list[str]:
    """What these columns hold. A single one may hold a whole list in each cell."""
    table, rows = columns.table, columns.agent_rows(0, (), Reading())
    texts = [text for c in chosen for text in table.coded_column(c).at(rows).listed() if text]
    marks = ["\n", ">", ";", "|", ","] if len(chosen) == 1 else []
    mark = next((mark for mark in marks if 3 * sum(mark in text for text in texts) > len(texts)), None)
    parts = texts if mark is None else [part for text in texts for part in text.split(mark)]
    return [name.strip() for part in parts for name in (part.split(" = ") if " = " in part else [part])]


def _spelled_once(names: list[str], reading: Reading) -> list[str]:
    """Each in its commonest spelling, in the order in which they first come."""
    counts, unranked = Counter(names), set(map(folded, reading.unranked))
    usual = {folded(name): name for name, _ in reversed(counts.most_common())}
    return [
        usual[key] for key in dict.fromkeys(map(folded, counts)) if not is_blank(key) and key not in unranked
    ]


def note_misspellings(left: Draft, reading: Reading) -> None:
    """With nothing to check the names against, a slip of the hand would become a place of its own."""
    counts = Counter(map(folded, left.entries.names.listed()))
    common = [name for name, times in counts.items() if times > 1][:_MOST_COMPARED]
    for name in [name for name, times in counts.items() if times == 1 and number(name) is None][:200]:
        alike = [
            other for other in common if _digits(other) == _digits(name) and abs(len(other) - len(name)) < 3
        ]
        if len(name) > 3 and (hint := suggestion(name, alike, 0.75)):
            reading.note(
                f"{left.source}: {quoted(name)} is listed only once, and was taken as it stands{hint}"
            )


def _digits(text: str) -> str:
    return "".join(filter(str.isdecimal, text))


def _without_digits(text: str) -> str:
    return re.sub(r"\d\w*", "", text)
