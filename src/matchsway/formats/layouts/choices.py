"""One row an agent, with its choices in columns or all in one cell."""

from __future__ import annotations

from functools import partial

import numpy as np

from matchsway.formats.containers.table import Table, cell
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Draft, Entries, Head, UnreadSide
from matchsway.formats.layouts.ranking_text import split_rankings
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import LIST_ROLES, Holder, side_of
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import is_blank
from matchsway.formats.words.vocabulary import ordinal
from matchsway.support.integers import NONE, Ints, spans, starts


def lists(columns: Columns) -> UnreadSide:
    lone = [] if columns.first else [columns.whole.line(r)[0] for r in range(columns.top)]
    return UnreadSide(columns.distinct(columns.name) + lone, partial(_read, columns))


def lists_down(table: Table, holder: Holder, reading: Reading) -> UnreadSide:
    """One column an agent: its name on top, and its list downwards."""
    turned = lists(Columns.by_schema(table.below(table.lone_cells).turned(), holder, reading))

    def read(known: Directory, reading: Reading) -> Draft:
        draft = turned.read(known, reading)
        draft.layout, draft.part = "lists down columns", "row"
        draft.heads, draft.maybe = draft.heads + list(map(Head, draft.maybe)), []
        draft.titles += map(table.line, range(table.lone_cells))
        return draft

    return turned._replace(read=read)


def choice_columns(columns: Columns) -> list[int]:
    """Best first. A list may run on past the last of them, into columns with no header and no role."""
    chosen = (
        columns.given(*LIST_ROLES) if not columns.part.named(*LIST_ROLES) else columns.needed(*LIST_ROLES)
    )
    beyond = range(max(chosen, default=columns.table.width) + 1, columns.table.width)
    return chosen + [
        c for c in beyond if c not in columns.roles and c != columns.time and not cell(columns.header, c)
    ]


def by_period(columns: Columns, choices: list[int], reading: Reading) -> dict[str, list[int]]:
    """These columns, by the period that they are for. That is blank for one list."""
    if columns.holder != "left" or not reading.schema.wants_several:
        return {"": choices}
    series: dict[str, list[int]] = {}
    for c in choices:
        series.setdefault(reading.period_of(columns.key(c), "left", columns.label(c)), []).append(c)
    return series


def _read(columns: Columns, known: Directory, reading: Reading) -> Draft:
    name, choices = columns.name, choice_columns(columns)
    rows = columns.agent_rows(name, known, reading)
    entries = entries_in(columns, rows, choices, known, reading)
    layout = "ranking in one cell" if len(choices) == 1 else "choice columns"
    draft = columns.draft(layout, columns.heads(rows, name), entries)
    single = len(choices) == 1 and not np.diff(entries.tier)[np.diff(entries.owner) == 0].any()
    draft.one_wish_a_row = single and not columns.timed and ordinal(columns.label(choices[0])) is None
    used = {c: "ranking" if len(choices) == 1 else f"choice {k}" for k, c in enumerate(choices, 1)}
    if any(series := by_period(columns, choices, reading)):
        number = columns.table.column_number
        draft.periods = {number(c): (columns.key(c), period) for period, some in series.items() for c in some}
        used |= {c: f"choice {k} for {x}" for x, some in series.items() if x for k, c in enumerate(some, 1)}
    columns.account(draft, {name: "name", **used}, rows, {side_of(columns.holder or "left"): name})
    if not columns.first:
        draft.maybe, draft.titles = draft.titles, []
    return draft


def _with_gaps(down: Ints, across: Ints, series: list[list[int]], width: int) -> Ints:
    """The rows in which a choice follows a blank one of the same series."""
    position, which = np.zeros((2, width), dtype=np.int32)
    for i, some in enumerate(series):
        position[some], which[some] = np.arange(len(some)), i
    lists = down * len(series) + which[across] if series[1:] else down
    return np.unique(down[position[across] >= np.bincount(lists)[lists]])


def entries_in(
    columns: Columns, rows: Ints, choices: list[int], known: Directory, reading: Reading
) -> Entries:
    table = columns.table
    position = np.full(table.width, NONE)
    position[choices] = np.arange(len(choices))
    cells = np.flatnonzero(np.isin(table.down, rows) & (position[table.across] != NONE))
    if choices != sorted(choices):
        cells = cells[np.lexsort((position[table.across[cells]], table.down[cells]))]
    down, across, texts = table.down[cells], table.across[cells], table.cells.at(cells).compact()
    series = list(by_period(columns, choices, reading).values())
    if len(gaps := _with_gaps(down, across, series, table.width)):
        reading.repair("gap", table.place(gaps[0]), len(gaps))
    blank = texts.each(lambda text: is_blank(text) and text not in known)
    if blank.any():
        reading.repair("placeholder", table.place(down[blank][0], across[blank][0]), int(blank.sum()))
    if reading.schema.unranked:
        blank |= texts.each(reading.is_unranked)
    pieces = split_rankings(texts.texts, known)  # a list for each different text
    start = starts(np.bincount(pieces.owner, minlength=len(texts.texts)))
    first, lengths = start[texts.code], np.diff(start)[texts.code] * ~blank
    found = pieces.at(spans(first, first + lengths))
    of = np.repeat(np.arange(len(cells)), lengths)
    # Several names in one of several columns share that place.
    ordered = texts.each(lambda text: len(choices) == 1 or ">" in text)
    if series[1:]:
        ordered |= np.isin(across, [some[0] for some in series if len(some) == 1])
    ordered &= ~np.isin(across, columns.given("ticked"))
    opens = (np.diff(of, prepend=NONE) != 0) | (ordered[of] & (np.diff(found.tier, prepend=NONE) != 0))
    return Entries(
        found.names, np.searchsorted(rows, down)[of], np.cumsum(opens), *table.spots(down[of], across[of])
    )
