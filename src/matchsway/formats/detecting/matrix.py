"""Rank tables, score tables and form grids: which columns hold the values, and which way round."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.table import SAMPLE, Table, cell
from matchsway.formats.detecting.candidates import Candidate, Decision
from matchsway.formats.detecting.glance import Glance, find_header
from matchsway.formats.detecting.series import is_other
from matchsway.formats.detecting.table_doubts import check_header, check_one_scale, is_bare_corner
from matchsway.formats.layouts.draft import Entries
from matchsway.formats.layouts.grids import question_key, questions_in, ranking_questions
from matchsway.formats.layouts.matrix import (
    by_position,
    check_width,
    rows_in,
    seat_rows,
    under_numbers,
    values_in,
    without_totals,
)
from matchsway.formats.reading import Reading
from matchsway.formats.rules.timetable_headers import periods_named
from matchsway.formats.schema.schema import IN_DOUBT
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.marks import MOST_WORDS, is_value
from matchsway.formats.words.numbers import is_blank, looks_ranked, number
from matchsway.market.names import Side, opposite

_LOOKED_AT = 20_000  # cells that a guess about the numbers is based on


def candidates(table: Table, side: Side, reading: Reading) -> Iterator[Candidate]:
    part = reading.schema.part(side)
    if table.headed is False:
        if part.layout == "table" or part.numbers:
            columns = Glance(under_numbers(table), 0, 1, side, reading, agents_in_header=True)
            yield from (
                x
                for x in _both_ways(columns, dict(enumerate(columns.header)), None, side, reading)
                if x.upright
            )
        return
    if (top := find_header(table, lambda row: bool(questions_in(row)))) is not None:
        columns = Glance(table, top, 1, side, reading, agents_in_header=True)
        for question, options in _possible_questions(columns, side, reading).items():
            yield from _both_ways(columns, options, question, side, reading)
    width = min(table.width, SAMPLE)
    top = (
        0 if table.headed else find_header(table, lambda row: 2 * sum(map(bool, row)) >= width + (width > 3))
    )
    if top is not None:
        columns = Glance(table, top, 1, side, reading, agents_in_header=True)
        if part.layout or not columns.given("choice"):  # a column of choices is no option's
            yield from _both_ways(columns, dict(enumerate(columns.header)), None, side, reading)


def _possible_questions(columns: Glance, side: Side, reading: Reading) -> dict[str, dict[int, str]]:
    """Several that the user calls rankings are the branches of one form."""
    if told := ranking_questions(columns.header, side, reading) or _of_periods(columns, side, reading):
        return {next(iter(told)): {c: option for options in told.values() for c, option in options.items()}}
    questions = questions_in(columns.header).items()
    return dict([(text, options) for text, options in questions if not reading.told(text, side)][:10])


def _periods(columns: Glance, side: Side, reading: Reading) -> dict[str, str]:
    """The period of each question, in a form that has a grid for each."""
    questions = (x for x in questions_in(columns.header) if reading.told(x, side) in (None, "ranking"))
    return periods_named({text: text for text in questions if not is_other(text)}) if side == "left" else {}


def _of_periods(columns: Glance, side: Side, reading: Reading) -> dict[str, dict[int, str]]:
    periods = _periods(columns, side, reading) if reading.schema.wants_several else {}
    return {text: questions_in(columns.header)[text] for text in periods}


class _Matrix(NamedTuple):
    """One way to see a table as ranks or scores."""

    columns: Glance
    name: int  # the column of the rows' names
    header: Mapping[int, str]  # the name above each column that may hold values
    texts: set[int]  # the columns that seem to hold none
    question: str | None  # of a grid
    side: Side
    upright: bool = True  # the rows are the lists


def _both_ways(
    columns: Glance, options: Mapping[int, str], question: str | None, side: Side, reading: Reading
) -> Iterator[Candidate]:
    """For each column that may hold names: with the rows as the lists, and with the columns."""
    texts, worded = _text_columns(columns.table, options, reading)
    is_grid, last = question is not None, len(columns.header) - 1
    for name, names in columns.names(options if is_grid else ()):
        if not _may_hold_names(columns, name, texts, is_grid):
            continue
        first = 0 if is_grid or name == last else name + 1
        header = {
            c: text
            for c, text in options.items()
            if text and c >= first and c != name and c not in columns.aside
        }
        numeric = {c: text for c, text in header.items() if c not in texts}
        if not numeric:
            continue
        corner = cell(columns.header, name)
        matrix = _Matrix(columns, name, header, texts, question, side)
        by_row, by_column = _lines(columns.table, name, numeric)
        bracketed = is_grid and "[" in columns.header[min(header)]
        upright = Candidate(
            "grid" if is_grid else "table",
            names,
            partial(_tried, matrix, reading),
            partial(_decided, matrix),
            evidence=-1 if worded and not bracketed else bracketed or is_bare_corner(corner),
            label=corner,
            column=corner or str(name + 1),
            ranked=looks_ranked(by_row),
            question=question or "",
        )
        yield upright
        if not is_grid and not worded:
            across = matrix._replace(upright=False)
            yield upright._replace(
                agents=list(numeric.values()),
                tried=partial(_tried, across, reading),
                decided=partial(_decided, across),
                upright=False,
                ranked=looks_ranked(by_column),
            )


def _may_hold_names(columns: Glance, name: int, texts: set[int], is_grid: bool) -> bool:
    """Any but the first column needs a sign that it is not just one more column of values."""
    if not name or name in columns.roles:
        return True
    if not is_grid and not {name, name - 1} & {*texts, *columns.aside, *columns.roles}:
        return False
    return name in texts or not cell(columns.header, name).isdecimal()


def _lines(
    table: Table, name: int, numeric: Collection[int]
) -> tuple[Iterator[list[str]], Iterator[list[str]]]:
    """The values of the first rows, and those of the first columns."""
    rows = np.flatnonzero(~seat_rows(table, name))[1:]
    first_rows = rows[: min(SAMPLE, 1 + _LOOKED_AT // len(numeric))]
    first_columns = list(numeric)[: min(20, 1 + _LOOKED_AT // len(table))]
    return (
        ([text for c, text in enumerate(table.row(r)) if c in numeric] for r in first_rows),
        (table.coded_column(c).at(rows).listed() for c in first_columns),
    )


def _text_columns(table: Table, options: Mapping[int, str], reading: Reading) -> tuple[set[int], bool]:
    """Those that hold no ranks or scores; and whether the others hold a scale of words, and no numbers."""
    cells = slice(table.start[1], table.start[min(len(table), SAMPLE, 6 + _LOOKED_AT // table.width)])
    across, texts = table.across[cells], table.cells.at(cells)
    balance = texts.each(lambda text: 0 if is_blank(text) else -1 if is_value(text, reading) else 1, int)
    columns = set(np.flatnonzero(np.bincount(across, balance) > 0).tolist())
    # The few words of a scale come up again and again, in one column after another.
    words = {c: set(texts.code[across == c].tolist()) for c in sorted(columns & set(options))[:SAMPLE]}
    seen = Counter(code for mine in words.values() for code in mine)
    scale = {code for code, times in seen.items() if times > 1}
    worded = {c for c, mine in words.items() if len(mine) <= MOST_WORDS and not scale.isdisjoint(mine)}
    worded = worded if len({code for c in worded for code in words[c]}) <= MOST_WORDS else set()
    return columns - worded, bool(worded)


def _options(matrix: _Matrix, width: int, known: Directory, reading: Reading) -> dict[int, str]:
    """The columns of values, each with the name above it."""
    # A column of text is a comment, unless it is headed by an agent: then its cells are mistakes.
    options = {
        c: text
        for c, text in matrix.header.items()
        if c < width and (c not in matrix.texts or (matrix.upright and text in known))
    }
    seated = reading.schema.capacity_column and matrix.side == "right" and matrix.upright
    if seated and options.get(matrix.name + 1, "") not in known:
        options.pop(matrix.name + 1, None)
    return options


def _tried(matrix: _Matrix, reading: Reading, known: Directory) -> Entries:
    """A cell that could be no value counts against this reading, as an unknown name would."""
    columns, trial = matrix.columns.trial, reading.trial()
    rows, _ = rows_in(columns, matrix.name, known, trial)
    options = _options(matrix, columns.table.width, known, trial)
    if not columns.table.row_numbers[0]:
        is_cut = len(options) >= SAMPLE - 1
        options = dict(zip(options, known.exact, strict=False)) if is_cut else by_position(options, known, "")
    without_totals(options, known)
    # A cell beyond the header suggests lists of uneven length, so it fails the trial of this layout. If the
    # user has said that it is a table, the trial passes, and reading then names that cell.
    if not (columns.part.rows or columns.part.layout):
        check_width(columns, rows)
    entries, values, *_ = values_in(columns, matrix.name, rows, options, matrix.upright)
    words = {text for text in values.compact().texts if not is_blank(text) and number(text) is None}
    named = {x for x in words if x in known}
    odd = {x for x in words if not is_value(x, reading)}
    is_scale = matrix.upright and len(odd) <= MOST_WORDS and not named
    wrong = values.each((set() if is_scale else named | odd).__contains__)
    texts, code = entries.names
    unknown = Coded([*texts, ""], np.where(wrong, len(texts), code))
    return entries._replace(names=unknown).at(~values.each(is_blank))


def _decided(matrix: _Matrix, known: Directory, reading: Reading) -> Decision:
    columns, name, side = matrix.columns, matrix.name, matrix.side
    options, is_listed = (
        _options(matrix, columns.table.width, known, reading),
        reading.schema.right.layout == "listed",
    )
    grids = (
        ranking_questions(columns.header, side, reading)
        or _of_periods(columns, side, reading)
        or {matrix.question or "": questions_in(columns.header).get(matrix.question or "", {})}
    )
    among = (
        range(len(columns.header))
        if matrix.question is None
        else [c for some in grids.values() for c in some]
    )
    roles = dict.fromkeys((c for c in among if c not in options and c != columns.time), IN_DOUBT)
    roles[name] = "name"
    if matrix.question is None and matrix.upright and is_listed and columns.table.row_numbers[0]:
        roles |= {c: "ranking" for c, text in options.items() if text in known}
    decided = columns.giving({c: role for c, role in roles.items() if c not in columns.roles})
    if matrix.question is not None:
        periods = {question_key(text): period for text, period in _periods(columns, side, reading).items()}
        if not reading.schema.wants_several:
            reading.log.signs_of_several |= dict.fromkeys(periods, columns.table.source)
        decision = decided.decision("grid", periods=periods if reading.schema.wants_several else {})
        return decision._replace(part=decision.part.giving({question_key(x): "ranking" for x in grids}))
    without_totals(options, known)
    if matrix.upright and is_listed and not columns.part.layout:
        check_one_scale(columns.table, {c: text for c, text in options.items() if text in known})
    if columns.table.headed is None:
        check_header(columns, name, options, side, reading)
    return decided.decision("table", rows=side if matrix.upright else opposite(side))
