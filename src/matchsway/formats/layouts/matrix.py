"""Rank tables, score tables and form grids: one side in the rows, the other in the header."""

from __future__ import annotations

from collections.abc import Container, Mapping
from functools import partial

import numpy as np

from matchsway.formats.asking import ReadingAnswer, fault, unsettled
from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.table import SAMPLE, Table, cell, place
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Draft, Entries, Head, UnreadSide, Used, Valued
from matchsway.formats.layouts.grids import question_key, questions_in, ranking_questions
from matchsway.formats.layouts.ordering import pending
from matchsway.formats.layouts.preparing import ROW_NUMBER
from matchsway.formats.layouts.reshaping import HEADER_WITHIN
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import LIST_ROLES, Holder, side_of
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.vocabulary import is_summary, only_says_capacity
from matchsway.market.names import opposite
from matchsway.support.integers import NONE, Flags, Ints


def with_numbers_for_header(table: Table, holder: Holder, reading: Reading) -> Columns:
    """For a table that has none. Its columns are the other side's agents in order."""
    return Columns(under_numbers(table), 0, 1, holder, reading)


def under_numbers(table: Table) -> Table:
    header = [str(table.column_number(c)) for c in range(table.width)]
    return table.under([*header[:-1], ROW_NUMBER] if ROW_NUMBER in table.added else header)


def is_upright(columns: Columns) -> bool:
    """Whether the rows are the lists."""
    return columns.part.layout == "grid" or columns.part.rows in (None, columns.holder)


def value_columns(columns: Columns, reading: Reading) -> dict[int, str]:
    """Each with the agent whom its header names."""
    if columns.part.layout == "grid":
        questions = ranking_questions(columns.header, columns.holder, reading).values()
        headers = {c: option for options in questions for c, option in options.items()}
    else:
        headers = dict(enumerate(columns.header))
    others = {columns.name, columns.time, columns.whole.side_column}
    free = (c for c in headers if c not in others and columns.roles.get(c, "ranking") in LIST_ROLES)
    return {c: headers[c] for c in free if headers[c]}


def lists(columns: Columns, reading: Reading) -> UnreadSide:
    agents = (
        columns.distinct(columns.name) if is_upright(columns) else [*value_columns(columns, reading).values()]
    )
    return UnreadSide(agents, partial(_read, columns))


def seat_rows(table: Table, name: int) -> Flags:
    """Per row: it is labelled as the capacities. Such a row is near the top or the bottom."""
    rows, labelled = np.arange(1, len(table)), np.zeros(len(table), dtype=np.bool_)
    rows = rows[(rows < HEADER_WITHIN) | (rows > len(table) - HEADER_WITHIN) | (len(table) < SAMPLE)]
    labelled[rows] = table.coded_column(name).at(rows).each(only_says_capacity)
    return labelled


def rows_in(columns: Columns, name: int, known: Directory, reading: Reading) -> tuple[Ints, list[int]]:
    """Those of agents, and any one of capacities."""
    labelled = np.flatnonzero(seat_rows(columns.table, name)).tolist()
    seats = [r for r in labelled if cell(columns.table.row(r), name) not in known][:1]
    return np.setdiff1d(columns.agent_rows(name, known, reading), seats), seats


def without_totals(options: dict[int, str], known: Directory) -> list[int]:
    """Takes the columns of totals out of the `options`, and returns them."""
    totals = []
    while options and is_summary(options[last := max(options)]) and options[last] not in known:
        totals.append(last)
        del options[last]
    return totals


def _read(columns: Columns, known: Directory, reading: Reading) -> Draft:
    table, name, side = columns.table, columns.name, side_of(columns.holder or "left")
    upright, is_grid = is_upright(columns), columns.part.layout == "grid"
    reading.heed("rows")
    rows, seats = rows_in(columns, name, known, reading)
    options = value_columns(columns, reading)
    if not table.row_numbers[0]:
        options = by_position(options, known, table.source)
    elif upright and not is_grid and reading.schema.right.layout == "listed":
        # Nothing else says what the options are, so a column is one only if the schema says so.
        options = {c: text for c, text in options.items() if c in columns.roles or is_summary(text)}
    used = {name: "name"}
    for c in without_totals(options, known):
        reading.repair("totals", table.place(0, c))
        used[c] = "totals, skipped"
    check_width(columns, rows)
    spots = columns.in_row(0, options)
    in_header = [(text, *spot[1:]) for text, spot in zip(options.values(), spots, strict=True)]
    layout = "layout-table" if upright else "layout-table-across"
    heads = columns.heads(rows, name) if upright else list(map(Head, in_header))
    draft = columns.draft(pending("layout-grid" if is_grid else layout), heads)
    questions = [*ranking_questions(columns.header, side, reading)] if is_grid else []
    draft.corner = "" if is_grid else cell(columns.header, name)
    draft.valued = values_in(columns, name, rows, options, upright)._replace(
        hint=next(filter(str.strip, questions), cell(columns.header, name))
    )
    draft.names_in_header, draft.across, draft.named_once = upright and not is_grid, not upright, True
    for r in seats:
        draft.seats += zip(in_header, columns.in_row(r, options), strict=True)
        reading.assign(table.source, table.spot(r), "", side, "capacity")
    used |= dict.fromkeys(options, pending("values-given" if upright else "values-of"))
    columns.account(draft, used, rows, {side if upright else opposite(side): name})
    if is_grid:
        draft.used += [
            Used(question_key(question), question.strip() or "[...]", "ranking") for question in questions
        ]
        _by_question(draft, columns)
        draft.periods = _periods(columns, options, reading) if side == "left" else {}
    return draft


def _periods(columns: Columns, options: Container[int], reading: Reading) -> dict[int, tuple[str, str]]:
    """As in `Draft`, for a form that has a grid for each period."""
    grids = {question_key(x): some for x, some in ranking_questions(columns.header, "left", reading).items()}
    periods = {key: reading.period_of(key, "left") for key in grids}
    found = ((c, key) for key, some in grids.items() for c in some if c in options and any(periods.values()))
    return {columns.table.column_number(c): (key, periods[key]) for c, key in found}


def _by_question(draft: Draft, columns: Columns) -> None:
    """A role that is given to another of the form's grids goes for all its columns."""
    questions = questions_in(columns.header).items()
    whose = {
        columns.key(c): text.strip() for text, options in questions for c in options if c not in columns.roles
    }
    for i, column in enumerate(draft.beside):
        if question := whose.get(column.key):
            draft.beside[i] = column._replace(key=question, header=question, sides=(), in_grid=True)


def check_width(columns: Columns, rows: Ints) -> None:
    table = columns.table
    cells = np.flatnonzero(table.across >= len(columns.header))
    cells = cells[np.isin(table.down[cells], rows) & ~np.isin(table.across[cells], columns.given("ignore"))]
    if len(cells):
        down, across = table.down[cells[0]], table.across[cells[0]]
        answer = ReadingAnswer.role("ignore", f"{columns.holder}:{columns.label(across)}")
        raise unsettled("beyond-header", table.place(down, across), [answer])


def values_in(columns: Columns, name: int, rows: Ints, options: Mapping[int, str], upright: bool) -> Valued:
    """An entry for each filled cell in these rows and columns."""
    table = columns.table
    line, option = np.full(len(table), NONE), np.full(table.width, NONE)
    line[rows], option[list(options)] = np.arange(len(rows)), np.arange(len(options))
    cells = np.flatnonzero((line[table.down] != NONE) & (option[table.across] != NONE))
    down, across = table.down[cells], table.across[cells]
    if upright:
        listed, owner = Coded.of(options.values()).at(option[across]), line[down]
    else:
        listed, owner = table.coded_column(name).at(down), option[across]
    entries = Entries(listed, owner, cells, *table.spots(down, across))
    return Valued(entries, table.cells.at(cells), partial(place, table.source))


def by_position(options: Mapping[int, str], known: Directory, source: str) -> dict[int, str]:
    """Without a header, the columns are the other side's agents in their own order."""
    if len(options) != len(known.exact):
        raise fault("columns-by-position", source, columns=len(options), agents=len(known.exact))
    return dict(zip(options, known.exact, strict=False))
