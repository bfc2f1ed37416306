"""One row an agent, with its choices in columns or all in one cell."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from matchsway.formats.asking import roles
from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.table import SAMPLE, Table, cell
from matchsway.formats.detecting.series import Column, Series, choices_among
from matchsway.formats.layouts.columns import Columns, find_header
from matchsway.formats.layouts.draft import Candidate, Draft, Entries
from matchsway.formats.layouts.ranking_text import split_ranking, split_rankings
from matchsway.formats.reading import LIST_ROLES, Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import is_blank
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import (
    CAPACITY,
    CHOICE,
    LABEL,
    TICK_ALL,
    only_says_capacity,
    ordinal,
    says,
)
from matchsway.market.names import Side
from matchsway.support.integers import NONE, Ints, spans, starts
from matchsway.support.wording import listing, quoted

_COINCIDENCES = 12  # pairs that different rankings would have in one order by chance 1 time in 4,000


def candidates(table: Table, side: Side, reading: Reading) -> Iterator[Candidate]:
    if table.headed is not None:
        yield from _with_names(Columns(table, 0, side, reading, int(table.headed)), None, side)
        return
    top = table.lone_cells
    if _is_line_of_numbers(table, top):
        top, labelled = top + 1, None
    else:
        labelled = find_header(table, partial(is_header, side=side, reading=reading))
    if labelled is not None:
        headed = Columns(table, labelled, side, reading)
        yield from _with_names(headed, None, side)
        if headed.told or any(only_says_capacity(headed.header[c]) for c in headed.seats):
            return
    # Agents with names such as "Option 1" can make a row of data look like a header.
    headed, bare = (Columns(table, top, side, reading, first) for first in (1, 0))
    for candidate in _with_names(headed, bare, side):
        if labelled is None:
            yield candidate
        elif candidate.upright:
            yield candidate._replace(evidence=-1)


def _with_names(headed: Columns, bare: Columns | None, side: Side) -> Iterator[Candidate]:
    lone = [headed.whole.line(r)[0] for r in range(headed.top)] if bare else []
    keyed = not bare and any(ordinal(text) is not None for text in headed.header[:SAMPLE])
    possible = list((bare or headed).names())
    # A first name alone is the last resort.
    better = [(c, names) for c, names in possible if not cell(headed.header, c).lower().startswith("first")]
    better = [(c, names) for c, names in better if ordinal(cell(headed.header, c)) is None]
    for column, names in possible if bare or headed.given("name") else better or possible:
        header = "" if bare else cell(headed.header, column)
        if ordinal(header) is None or column in headed.told:
            read = partial(_read, headed, bare, column, side)
            label = header or str(column + 1)
            yield Candidate("choices", names + lone, read, int(keyed), keyed or not column, header, label)


def is_header(row: Sequence[str], side: Side | None, reading: Reading) -> bool:
    """Names can hold header words too, as in "Project 7", but seldom make a row of nothing else."""
    filled = [text for text in row if text]
    numbered = [text for text in filled if ordinal(text) is not None]
    plain = [text for text in filled if not re.search(r"\d", text)]
    return len(filled) > 1 and (
        any(ordinal(text) in (0, 1) and says(CHOICE, text) for text in numbered)
        or {1, 2} <= set(map(ordinal, numbered))
        or any(says(CHOICE, text) for text in plain)
        or any(all(says(LABEL, word) or says(CAPACITY, word) for word in text.split()) for text in plain)
        or any(reading.told(text, side) for text in filled if not text.isdigit())
    )


def _is_line_of_numbers(table: Table, row: int) -> bool:
    """Such as "Places, 2, 2, 1" above lists of names. Numbers that count the choices are a header."""
    if row + 1 >= len(table):
        return False
    label, *rest = filter(None, table.row(row))
    numbers = [label, *rest] if label.isdecimal() else rest
    counting = any(rest == list(map(str, range(first, first + len(rest)))) for first in (0, 1))
    return (
        len(numbers) > 1
        and all(map(str.isdecimal, numbers))
        and (only_says_capacity(label) or not counting)
        and not any(text[:1].isdecimal() for below in table.top_rows[row + 1 :] for text in below[1:])
    )


class _Cells(NamedTuple):
    """Those that may hold choices."""

    numbers: Ints  # in the table
    texts: Coded
    pieces: Entries  # a list for each different text

    @classmethod
    def of(cls, table: Table, rows: Ints, other_columns: list[int], known: Directory) -> _Cells:
        numbers = np.flatnonzero(np.isin(table.down, rows) & ~np.isin(table.across, other_columns))
        texts = table.cells.at(numbers).compact()
        return cls(numbers, texts, split_rankings(texts.texts, known))

    def with_a_name(self, known: Directory) -> Ints:
        named = np.bincount(
            self.pieces.owner, self.pieces.names.each(known.__contains__), len(self.texts.texts)
        )
        return np.compress(named[self.texts.code] > 0, self.numbers)


def _read(
    headed: Columns,
    bare: Columns | None,
    name: int,
    side: Side,
    known: Directory,
    reading: Reading,
    trial: bool,
) -> Draft:
    """`bare` is the table with its first row as data, where no word in it shows it to be a header."""
    columns = (bare if bare and _lists_agents(headed, name, known) else headed).sampled(trial)
    table, rows = columns.table, columns.agent_rows(name, known, reading)
    cells = _Cells.of(table, rows, [name, *columns.aside], known)
    series = _series(columns, cells, name, side, known, reading)
    choices = series.columns if series.sure or trial else []
    entries = _entries(columns, rows, choices, cells, known, reading)
    layout = "ranking in one cell" if len(choices) == 1 else "choice columns"
    draft = columns.draft(layout, columns.heads(rows, name), entries)
    if trial:
        return draft
    if len(choices) == 1 and side == "left" and (sign := _sign_of_ticks(columns, choices[0], entries)):
        header = columns.label(choices[0])
        doubt = f"the answers under {quoted(header)} {sign}"
        reading.ask(table.place(0, choices[0]), doubt, roles(header, ["ticked", "ranking"]))
    single = len(choices) == 1 and not np.diff(entries.tier)[np.diff(entries.owner) == 0].any()
    draft.one_wish_a_row = single and not columns.timed and ordinal(columns.label(choices[0])) is None
    if series.guessed:
        headers = listing([quoted(columns.label(c)) for c in choices])
        reading.note(f"{table.source}: {headers} were taken as choices, best first (see --columns)")
    used = {c: "ranking" if len(choices) == 1 else f"choice {k}" for k, c in enumerate(choices, 1)}
    early = min(choices, default=0) if series.whole else 0
    columns.account(draft, {name: "name", **used}, rows, {side: name}, early)
    if not columns.first:
        draft.maybe, draft.titles = draft.titles, []
    return draft


def _series(
    columns: Columns, cells: _Cells, name: int, side: Side, known: Directory, reading: Reading
) -> Series:
    table, taken = columns.table, {name, *columns.aside}
    if side == "right" and reading.capacity_column and _capacities_follow(columns, name):
        taken.add(name + 1)
    filled, hits = (
        np.bincount(table.across[some], minlength=table.width).tolist()
        for some in (cells.numbers, cells.with_a_name(known))
    )
    free = {
        c: Column(cell(columns.header, c), filled[c], hits[c]) for c in range(table.width) if c not in taken
    }
    series = choices_among(free, columns.given(*LIST_ROLES), name)
    return Series([]) if side == "right" and _may_be_capacities(columns, series) else series


def _capacities_follow(columns: Columns, name: int) -> bool:
    """Whether the capacities that the user has announced are in the column after the names."""
    if columns.seats or columns.given("capacity"):
        return False
    return columns.holds_amounts(name + 1) and ordinal(cell(columns.header, name + 1)) is None


def _sign_of_ticks(columns: Columns, column: int, entries: Entries) -> str | None:
    if column in columns.told or ">" in "".join(columns.table.sample(column, 1)):
        return None
    if says(TICK_ALL, columns.label(column)):
        return "seem to be ticked boxes, in no order"
    return "all keep one order, as ticked boxes do" if columns.timed and _keep_one_order(entries) else None


def _keep_one_order(entries: Entries) -> bool:
    """A form writes ticked boxes in its own order, so no two answers have a pair the other way round."""
    lists: dict[int, list[int]] = {}
    for owner, code in zip(entries.owner[:2000].tolist(), entries.names.code[:2000].tolist(), strict=True):
        lists.setdefault(owner, []).append(code)
    pairs = Counter(pair for mine in set(map(tuple, lists.values())) for pair in combinations(mine, 2))
    return pairs.total() - len(pairs) >= _COINCIDENCES and not any((b, a) in pairs for a, b in pairs)


def _may_be_capacities(columns: Columns, series: Series) -> bool:
    """Where agents are numbered, any one column of small numbers looks like a list of one."""
    if len(series.columns) != 1 or columns.given(*LIST_ROLES):
        return False
    header = cell(columns.header, series.columns[0])
    cells = columns.table.sample(series.columns[0], 1)
    names_agents = says(CHOICE, header) or (says(LABEL, header) and len(header.split()) == 1)
    return bool(header) and not names_agents and all(text.isdecimal() for text in cells if text)


def _entries(
    columns: Columns, rows: Ints, choices: list[int], found_in: _Cells, known: Directory, reading: Reading
) -> Entries:
    table, (cells, texts, pieces) = columns.table, found_in
    position = np.full(table.width, NONE)
    position[choices] = np.arange(len(choices))
    used = np.flatnonzero(position[table.across[cells]] != NONE)
    used = used[np.lexsort((position[table.across[cells[used]]], table.down[cells[used]]))]
    down, across, texts = table.down[cells[used]], table.across[cells[used]], texts.at(used)
    if len(gaps := np.unique(down[position[across] >= np.bincount(down)[down]])):
        reading.repair("a gap between choices", "closed", table.place(gaps[0]), len(gaps))
    blank = texts.each(lambda text: is_blank(text) and text not in known)
    if blank.any():
        where = table.place(down[blank][0], across[blank][0])
        reading.repair("a placeholder such as n/a", "read as blank", where, int(blank.sum()))
    if unranked := set(map(folded, reading.unranked)):
        stated = texts.each(lambda text: folded(text) in unranked)
        if stated.any():
            reading.record.heeded.add("unranked")
        blank |= stated
    start = starts(np.bincount(pieces.owner, minlength=len(texts.texts)))
    first, lengths = start[texts.code], np.diff(start)[texts.code] * ~blank
    found = pieces.at(spans(first, first + lengths))
    of = np.repeat(np.arange(len(used)), lengths)
    # Several names in one of several columns share that place.
    ordered = texts.each(lambda text: len(choices) == 1 or ">" in text)
    ordered &= ~np.isin(across, columns.given("ticked"))
    opens = (np.diff(of, prepend=NONE) != 0) | (ordered[of] & (np.diff(found.tier, prepend=NONE) != 0))
    return Entries(
        found.names, np.searchsorted(rows, down)[of], np.cumsum(opens), *table.spots(down[of], across[of])
    )


def _lists_agents(columns: Columns, name: int, known: Directory) -> bool:
    """Whether the first row does. An agent whose every choice is misspelt must not pass for a header."""
    cells = [text for c, text in enumerate(columns.table.trial.row(0)) if c != name]
    pieces = [piece for text in cells for group in split_ranking(text, known) for piece in group]
    return any(piece in known for piece in pieces) or any(map(known.resembles, pieces[:5]))
