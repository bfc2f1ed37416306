"""One row a pair: who, whom, and a rank or a score."""

from __future__ import annotations

from functools import partial
from itertools import compress

import numpy as np

from matchsway.formats.asking import fault
from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.table import cell, place
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Draft, Entries, Head, UnreadSide, Valued
from matchsway.formats.layouts.ordering import pending
from matchsway.formats.layouts.submissions import submissions_apart
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import side_of
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.spelling import folded
from matchsway.market.names import opposite
from matchsway.support.integers import Ints


def lists(columns: Columns) -> UnreadSide:
    return UnreadSide(columns.distinct(columns.name), partial(_read, columns))


def _read(columns: Columns, known: Directory, reading: Reading) -> Draft:
    owner, other, value = columns.name, columns.needed("choice")[0], columns.needed("ranking")[0]
    side, repeats = side_of(columns.holder or "left"), columns.part.repeats
    reading.heed("rows")
    columns, rows = rows_of_pairs(columns, owner, other, known, reading)
    table = columns.table
    partners, amounts = (table.coded_column(c).code[rows] > 0 for c in (other, value))
    if len(blank := rows[partners & ~amounts]):
        reading.repair("no-value", table.place(blank[0], value), len(blank))
    if len(nameless := rows[amounts & ~partners]):
        raise fault("value-without-name", table.place(nameless[0], other))
    draft, valued = gather(columns, rows, owner, other, value)
    if columns.timed and repeats != "add":
        valued = submissions_apart(draft, valued, columns, owner, stated=repeats is not None)
    draft.valued = valued._replace(entries=_with_spellings_joined(draft), hint=cell(columns.header, value))
    draft.entries, draft.layout = Entries.of([]), pending("layout-long")
    used = {owner: "name", **dict.fromkeys(columns.given("choice"), "choice"), value: pending("values")}
    columns.account(draft, used, rows, {side: owner, opposite(side): other})
    return draft


def rows_of_pairs(
    columns: Columns, owner: int, other: int, known: Directory, reading: Reading
) -> tuple[Columns, Ints]:
    first, second = sorted([owner, other])
    columns = _names_filled_down(columns, first, second, columns.part.repeats == "add", reading)
    return columns, columns.agent_rows(first, known, reading)


def _names_filled_down(columns: Columns, first: int, second: int, stated: bool, reading: Reading) -> Columns:
    """If no name is written twice, each stands for the rows below it that have none."""
    names, partners = (columns.table.coded_column(c) for c in (first, second))
    named = np.flatnonzero(names.code)
    blank = np.flatnonzero((names.code == 0) & (partners.code > 0))
    blank = blank[blank > named[columns.first]] if len(named) > columns.first else blank[:0]
    written_once = len(blank) > 1 and len(np.unique(names.code[named])) == len(named)
    if not len(blank) or not (written_once or stated):
        return columns
    reading.repair("name-from-above", columns.table.place(blank[0]), len(blank))
    code = names.code.copy()
    code[blank] = code[named[np.searchsorted(named, blank) - 1]]
    return columns.with_column(first, Coded(names.texts, code).listed())


def gather(columns: Columns, rows: Ints, owner: int, other: int, value: int) -> tuple[Draft, Valued]:
    """The lists in these rows, not yet in order."""
    table = columns.table
    owners = table.coded_column(owner).at(rows).in_order()
    partners = table.coded_column(other).at(rows)
    first_rows = rows[np.unique(owners.code, return_index=True)[1]]
    filled = partners.code > 0
    pairs = rows[filled]
    entries = Entries(partners.at(filled), owners.code[filled], pairs, *table.spots(pairs, other))
    heads = list(map(Head, columns.mentions(first_rows, owner)))

    def where(row: int, _: int) -> str:
        return place(table.source, row, table.column_number(value) if row else 0)

    draft = columns.draft("long rows", heads, entries)
    return draft, Valued(entries, table.coded_column(value).at(pairs), where)


def _with_spellings_joined(draft: Draft) -> Entries:
    """Two spellings are two agents if both rank the same partner; otherwise they are one list."""
    entries = draft.entries
    spellings: dict[tuple[str, str], int] = {}
    keys = ((folded(head.name[0]), head.time) for head in draft.heads)
    usual = np.array([spellings.setdefault(key, i) for i, key in enumerate(keys)], int)
    if len(spellings) == len(usual):
        return entries
    alike = np.bincount(usual, minlength=len(usual))[usual] > 1
    listed: dict[int, set[int]] = {i: set() for i in np.flatnonzero(alike).tolist()}
    mine = alike[entries.owner]
    for i, code in zip(entries.owner[mine].tolist(), entries.names.code[mine].tolist(), strict=True):
        listed[i].add(code)
    for i, partners in listed.items():
        if usual[i] != i and partners.isdisjoint(listed[usual[i]]):
            draft.joined.append((draft.heads[i].name, draft.heads[usual[i]].name[0]))
            listed[usual[i]] |= partners
        else:
            usual[i] = i
    stays = usual == np.arange(len(usual))
    draft.heads = list(compress(draft.heads, stays))
    return entries._replace(owner=(np.cumsum(stays) - 1)[usual][entries.owner])
