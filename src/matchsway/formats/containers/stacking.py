"""Several sheets, or several files, as one table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from matchsway.formats.asking import fault
from matchsway.formats.containers.table import Table, cell, clean
from matchsway.formats.reading import Reading

Key = tuple[str, int]  # a column's header, and how many before it have the same


def _keys(table: Table) -> list[Key]:
    header = table.row(table.lone_cells) if len(table) else []
    seen, keys = Counter[str](), []
    for text in (cell(header, c) for c in range(table.width)):
        keys.append((text, seen[text]))
        seen[text] += 1
    return keys


def can_stack(one: Table, other: Table) -> bool:
    """One may have further columns, such as for notes."""
    fewer, more = sorted(({key for key in _keys(table) if key[0]} for table in (one, other)), key=len)
    return len(fewer) > 1 and fewer <= more


def stacked(source: str, tables: Mapping[str, Table], reading: Reading, kind: str = "Sheet") -> Table:
    """The rows are numbered through all of them, and a further column says which each is from."""
    first, *_ = tables.values()
    keys = list(dict.fromkeys(key for table in tables.values() for key in _keys(table)))
    rows, shown = [[*(text for text, _ in keys), kind]], dict[tuple[int, int], str]()
    for name, table in tables.items():
        if not can_stack(first, table):
            raise fault("cannot-join", table.source, other=first.source)
        table.report_titles(table.lone_cells, reading)
        columns = [keys.index(key) for key in _keys(table)]
        for r in range(table.lone_cells + 1, len(table)):
            # A sheet's name that is a number would be taken for a rank.
            rows.append([*[""] * len(keys), f"{kind} {name}" if name.isdecimal() else name])
            for c, text in enumerate(table.row(r)):
                rows[-1][columns[c]] = text
                if as_shown := table.shown.get((int(table.row_numbers[r]), table.column_number(c))):
                    shown[len(rows), columns[c] + 1] = as_shown
    return replace(clean(source, rows, reading), shown=shown, added=frozenset({kind}))
