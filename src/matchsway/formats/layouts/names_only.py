"""A side that ranks nobody: its agents, perhaps with capacities. They are indifferent."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Draft, Entries, Head, UnreadSide
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import side_of
from matchsway.formats.words.directory import Directory

_LAYOUT = "names without lists"


def lists(columns: Columns) -> UnreadSide:
    return UnreadSide(columns.distinct(columns.name), partial(_read, columns))


def _read(columns: Columns, known: Directory, reading: Reading) -> Draft:
    rows = columns.agent_rows(columns.name, known, reading)
    draft = columns.draft(_LAYOUT, columns.heads(rows, columns.name))
    draft.ranks = False
    columns.account(draft, {columns.name: "name"}, rows, {side_of(columns.holder or "left"): columns.name})
    if columns.table.width == 1 and not columns.first and columns.part.titles:  # the first may be a title
        draft.maybe.append(draft.heads.pop(0).name)
    return draft


def without_source(source: str, names: Sequence[str], as_heads: bool) -> UnreadSide:
    """A right side that others name: the left side's lists, or else the capacities, which add its agents."""

    def read(known: Directory, reading: Reading) -> Draft:
        heads = [Head((name, 0, 0)) for name in names] if as_heads else []
        return Draft(source, _LAYOUT, heads, Entries.of([]), literal=True, ranks=False, guessed=False)

    return UnreadSide(names, read)
