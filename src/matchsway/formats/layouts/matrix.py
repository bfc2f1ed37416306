"""Rank tables, score tables and form grids: one side in the rows, the other in the header."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.table import SAMPLE, Table, cell, place
from matchsway.formats.detecting.table_doubts import (
    check_header,
    check_one_scale,
    check_width,
    is_bare_corner,
)
from matchsway.formats.layouts.columns import HEADER_WITHIN, Columns, find_header
from matchsway.formats.layouts.draft import Candidate, Draft, Entries, Head
from matchsway.formats.layouts.grids import other_questions, questions_in, ranking_questions
from matchsway.formats.layouts.ordering import Valued, ordered
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.marks import MOST_WORDS, is_value
from matchsway.formats.words.numbers import is_blank, looks_ranked, number
from matchsway.formats.words.vocabulary import RANK, SCORE, is_summary, only_says_capacity, says
from matchsway.market.names import Side, opposite
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.wording import counted

_LOOKED_AT = 20_000  # cells that a guess about the numbers is based on


def candidates(table: Table, side: Side, reading: Reading) -> Iterator[Candidate]:
    if table.headed is False:
        yield from _without_header(table, side, reading)
        return
    if (top := find_header(table, lambda row: bool(questions_in(row)))) is not None:
        columns = Columns(table, top, side, reading, agents_in_header=True)
        for question, options in ranking_questions(columns.header, side, reading).items():
            yield from _both_ways(columns, options, "grid", question, side, reading)
    width = min(table.width, SAMPLE)
    top = (
        0 if table.headed else find_header(table, lambda row: 2 * sum(map(bool, row)) >= width + (width > 3))
    )
    if top is not None:
        columns = Columns(table, top, side, reading, agents_in_header=True)
        yield from _both_ways(columns, dict(enumerate(columns.header)), "table", "", side, reading)


def _without_header(table: Table, side: Side, reading: Reading) -> Iterator[Candidate]:
    if reading.option("layout", side) == "table" or reading.option("numbers", side):
        numbered = table.under([str(table.column_number(c)) for c in range(table.width)])
        columns = Columns(numbered, 0, side, reading, agents_in_header=True)
        ways = _both_ways(columns, dict(enumerate(columns.header)), "table", "", side, reading)
        yield from (candidate for candidate in ways if candidate.upright)


class _Matrix(NamedTuple):
    """One way to see a table as ranks or scores."""

    columns: Columns
    name: int  # the column of the rows' names
    header: Mapping[int, str]  # the name above each column that may hold values
    texts: set[int]  # the columns that seem to hold none
    layout: str  # "table" or "grid"
    hint: str  # the words that may say what the numbers are
    side: Side
    upright: bool = True  # the rows are the lists


def _both_ways(
    columns: Columns, options: Mapping[int, str], layout: str, question: str, side: Side, reading: Reading
) -> Iterator[Candidate]:
    """For each column that may hold names: with the rows as the lists, and with the columns."""
    texts, worded = _text_columns(columns.table, options, reading)
    is_grid, last = layout == "grid", len(columns.header) - 1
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
        matrix = _Matrix(columns, name, header, texts, layout, _hint(columns, question or corner), side)
        by_row, by_column = _lines(columns.table, name, numeric)
        bracketed = is_grid and "[" in columns.header[min(header)]
        upright = Candidate(
            layout,
            names,
            partial(_read, matrix),
            evidence=-1 if worded and not bracketed else bracketed or is_bare_corner(corner),
            label=corner,
            column=corner or str(name + 1),
            ranked=looks_ranked(by_row),
            question=question,
        )
        yield upright
        if not is_grid and not worded:
            read = partial(_read, matrix._replace(upright=False))
            agents = list(numeric.values())
            yield upright._replace(agents=agents, read=read, upright=False, ranked=looks_ranked(by_column))


def _may_hold_names(columns: Columns, name: int, texts: set[int], is_grid: bool) -> bool:
    """Any but the first column needs a sign that it is not just one more column of values."""
    if not name or name in columns.told:
        return True
    if not is_grid and not {name, name - 1} & {*texts, *columns.aside, *columns.told}:
        return False
    return name in texts or not cell(columns.header, name).isdecimal()


def _hint(columns: Columns, words: str) -> str:
    """A title or a file name that speaks of scores is too loose to decide, but enough to make us ask."""
    whole = columns.whole
    around = [os.path.basename(whole.source), *chain.from_iterable(whole.top_rows[: columns.top])]
    if not says(RANK, words) and not says(SCORE, words) and any(says(SCORE, text) for text in around):
        return "rank or score"
    return words


def _lines(
    table: Table, name: int, numeric: Collection[int]
) -> tuple[Iterator[list[str]], Iterator[list[str]]]:
    """The values of the first rows, and those of the first columns."""
    rows = np.flatnonzero(~_seat_rows(table, name))[1:]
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


def _seat_rows(table: Table, name: int) -> Flags:
    """Per row: it is labelled as the capacities. Such a row is near the top or the bottom."""
    rows, labelled = np.arange(1, len(table)), np.zeros(len(table), dtype=np.bool_)
    rows = rows[(rows < HEADER_WITHIN) | (rows > len(table) - HEADER_WITHIN) | (len(table) < SAMPLE)]
    labelled[rows] = table.coded_column(name).at(rows).each(only_says_capacity)
    return labelled


def _read(matrix: _Matrix, known: Directory, reading: Reading, trial: bool) -> Draft:
    matrix = matrix._replace(columns=matrix.columns.sampled(trial))
    columns, name, side, upright = matrix.columns, matrix.name, matrix.side, matrix.upright
    table = columns.table
    labelled = np.flatnonzero(_seat_rows(table, name)).tolist()
    seat_rows = [r for r in labelled if cell(table.row(r), name) not in known][:1]
    rows = np.setdiff1d(columns.agent_rows(name, known, reading), seat_rows)
    options = _options(matrix, known, reading, trial)
    used = {name: "name"}
    while options and is_summary(options[last := max(options)]) and options[last] not in known:
        reading.repair("a row or column of totals", "skipped", table.place(0, last))
        used[last] = "totals, skipped"
        del options[last]

    # A cell beyond the header suggests lists of uneven length, so it fails the trial of this layout. If the
    # user has said that it is a table, the trial passes, and the real reading then names that cell.
    if not (trial and (reading.option("rows", side) or reading.option("layout", side))):
        check_width(columns, rows)
    valued = _values(matrix, rows, options)
    in_header = [
        (text, *spot[1:]) for text, spot in zip(options.values(), columns.in_row(0, options), strict=True)
    ]
    heads = columns.heads(rows, name) if upright else list(map(Head, in_header))
    if trial:
        return columns.draft(_described(matrix, "ranks"), heads, _for_trial(valued, upright, known, reading))
    unlisted = reading.default_capacity is not None and side == "left" and matrix.layout == "table"
    if upright and unlisted and not reading.option("layout", side):
        check_one_scale(table, options)
    kind, entries = ordered(valued, matrix.hint, side, reading)
    draft = columns.draft(_described(matrix, kind), heads, entries)
    draft.names_in_header, draft.across = upright and matrix.layout == "table", not upright
    draft.named_once = True
    if matrix.layout == "table" and table.headed is None:
        check_header(columns, name, options, side, reading)
    for r in seat_rows:
        draft.seats += zip(in_header, columns.in_row(r, options), strict=True)
        reading.assign(table.source, table.place(r).removeprefix(f"{table.source}, "), "", side, "capacity")
    used |= dict.fromkeys(options, f"{kind} given to this agent" if upright else f"this agent's {kind}")
    columns.account(draft, used, rows, {side if upright else opposite(side): name})
    if matrix.layout == "grid":
        other_questions(draft, columns, matrix.hint, side, reading)
    return draft


def _options(matrix: _Matrix, known: Directory, reading: Reading, trial: bool) -> dict[int, str]:
    """The columns of values, each with the name above it."""
    table, after_names = matrix.columns.table, matrix.name + 1
    # A column of text is a comment, unless it is headed by an agent: then its cells are mistakes.
    options = {
        c: text
        for c, text in matrix.header.items()
        if c < table.width and (c not in matrix.texts or (matrix.upright and text in known))
    }
    if not table.row_numbers[0]:
        options = _by_position(options, known, table.source, trial)
    seated = reading.capacity_column and matrix.side == "right" and matrix.upright
    if seated and options.get(after_names, "") not in known:
        options.pop(after_names, None)
    return options


def _values(matrix: _Matrix, rows: Ints, options: Mapping[int, str]) -> Valued:
    """An entry for each filled cell in these rows and columns."""
    table = matrix.columns.table
    line, option = np.full(len(table), NONE), np.full(table.width, NONE)
    line[rows], option[list(options)] = np.arange(len(rows)), np.arange(len(options))
    cells = np.flatnonzero((line[table.down] != NONE) & (option[table.across] != NONE))
    down, across = table.down[cells], table.across[cells]
    if matrix.upright:
        listed, owner = Coded.of(options.values()).at(option[across]), line[down]
    else:
        listed, owner = table.coded_column(matrix.name).at(down), option[across]
    entries = Entries(listed, owner, cells, *table.spots(down, across))
    return Valued(entries, table.cells.at(cells), partial(place, table.source))


def _for_trial(valued: Valued, upright: bool, known: Directory, reading: Reading) -> Entries:
    """A cell that could be no value counts against this reading, as an unknown name would."""
    entries, values, _ = valued
    words = {text for text in values.compact().texts if not is_blank(text) and number(text) is None}
    named = {x for x in words if x in known}
    odd = {x for x in words if not is_value(x, reading)}
    is_scale = upright and len(odd) <= MOST_WORDS and not named
    wrong = values.each((set() if is_scale else named | odd).__contains__)
    texts, code = entries.names
    unknown = Coded([*texts, ""], np.where(wrong, len(texts), code))
    return entries._replace(names=unknown).at(~values.each(is_blank))


def _described(matrix: _Matrix, kind: str) -> str:
    if matrix.layout == "grid":
        return f"form grid of {kind}"
    return f"{kind.removesuffix('s')} table, lists in {'rows' if matrix.upright else 'columns'}"


def _by_position(options: Mapping[int, str], known: Directory, source: str, trial: bool) -> dict[int, str]:
    """Without a header, the columns are the other side's agents in their own order."""
    if len(options) != len(known.exact) and not (trial and len(options) >= SAMPLE - 1):
        raise InputError(
            f"{source}: with no header, the {counted(len(options), 'column')} of numbers must be the other "
            f"side's agents in order, but it has {len(known.exact):,}"
        )
    return dict(zip(options, known.exact, strict=False))
