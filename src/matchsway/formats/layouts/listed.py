"""The agents of a right side that has no source of its own: whatever the left side's table lists."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from matchsway.formats.layouts.choices import by_period, choice_columns
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Draft
from matchsway.formats.layouts.matrix import is_upright, value_columns
from matchsway.formats.reading import Reading
from matchsway.formats.words.numbers import is_blank, number
from matchsway.formats.words.spelling import folded
from matchsway.support.wording import closest

_MOST_COMPARED = 2000  # names, in the search for a misspelt one
_WITHOUT_SEPARATORS = re.compile(r"(\{[^{},]+\} *)+|\d+( +\d+)+")  # {Dams} {Bees}, or 3 1 2
_SEPARATORS = ("\n", ">", ";", "|", ",")


def in_table(columns: Columns, reading: Reading) -> list[str]:
    layout = columns.part.layout
    if layout in ("choices", "long"):
        chosen = sorted(choice_columns(columns)) if layout == "choices" else columns.needed("choice")[:1]
        series = by_period(columns, chosen, reading).values()
        return spelled_once(
            sum((in_cells(columns, x, layout == "choices") for x in series), Counter()), reading
        )
    if not is_upright(columns):
        return spelled_once(in_cells(columns, [columns.name], False), reading)
    options = value_columns(columns, reading)
    if not columns.table.row_numbers[0]:  # with no header, the options are numbered
        return [str(i) for i in range(1, len(options) + 1)]
    return spelled_once(
        Counter(x for c, x in options.items() if layout == "grid" or c in columns.roles), reading
    )


def separator_of(counts: Mapping[str, int]) -> str | None:
    """That of a column whose cells are whole lists."""
    total = sum(counts.values())
    return next(
        (x for x in _SEPARATORS if 3 * sum(n for text, n in counts.items() if x in text) > total), None
    )


def in_cells(columns: Columns, chosen: Sequence[int], may_be_lists: bool = True) -> Counter[str]:
    """How often each name is in these columns. A single one may hold a whole list in each cell."""
    table, rows = columns.table, columns.agent_rows(0, (), Reading())
    cells = np.flatnonzero(np.isin(table.across, chosen) & np.isin(table.down, rows))
    texts, code = table.cells.at(cells[np.argsort(table.across[cells], kind="stable")]).in_order()
    counts = dict(zip(texts, np.bincount(code).tolist(), strict=True))
    mark = separator_of(counts) if may_be_lists and len(chosen) == 1 else None
    pieces, names = Counter[str](), Counter[str]()
    for text, times in counts.items():
        parts = text.split(mark) if mark else [text]
        if may_be_lists and len(chosen) == 1 and _WITHOUT_SEPARATORS.fullmatch(text):
            parts = re.findall(r"(?<=\{)[^{}]+" if "{" in text else r"\d+", text)
        pieces.update(parts * times)
    for piece, times in pieces.items():
        for name in piece.split(" = "):
            names[name.strip()] += times
    return names


def spelled_once(counts: Counter[str], reading: Reading) -> list[str]:
    """Each in its commonest spelling, in the order in which they first come."""
    usual = {folded(name): name for name, _ in reversed(counts.most_common())}
    misspelt = {folded(text) for text, meant in reading.schema.spellings.items() if folded(meant) in usual}
    keys = (
        key
        for key in dict.fromkeys(map(folded, counts))
        if key not in misspelt or usual[key] in reading.schema.spellings.values()
    )
    return [usual[key] for key in keys if not is_blank(key) and not reading.is_unranked(key)]


def note_misspellings(left: Draft, reading: Reading) -> None:
    """With nothing to check the names against, a slip of the hand would become a place of its own."""
    counts = Counter[str]()
    texts, code = left.entries.names.in_order()
    for text, times in zip(texts, np.bincount(code).tolist(), strict=True):
        counts[folded(reading.schema.spellings.get(text, text))] += times
    common = [name for name, times in counts.items() if times > 1][:_MOST_COMPARED]
    for name in [name for name, times in counts.items() if times == 1 and number(name) is None][:200]:
        alike = [
            other for other in common if _digits(other) == _digits(name) and abs(len(other) - len(name)) < 3
        ]
        if len(name) > 3 and (meant := closest(name, alike, 0.75)):
            reading.note("listed-once", left.source, name=name, meant=meant)


def _digits(text: str) -> str:
    return "".join(filter(str.isdecimal, text))
