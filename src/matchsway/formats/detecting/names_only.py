"""Whether a table could be a side that ranks nobody, and which column then has the names."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from matchsway.formats.asking import ReadingAnswer, fault, unsettled
from matchsway.formats.containers.sources import Data
from matchsway.formats.containers.table import Table, cell
from matchsway.formats.detecting.candidates import Candidate, Decision, Readings, as_it_is, no_lists
from matchsway.formats.detecting.glance import Glance, find_header
from matchsway.formats.layouts.draft import Draft
from matchsway.formats.layouts.reshaping import is_header
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import LIST_ROLES, Part
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import number, without_unit
from matchsway.formats.words.vocabulary import (
    ADMISSION,
    CAPACITY,
    CHOICE,
    LABEL,
    is_unrelated,
    nouns_in,
    ordinal,
    role,
    says,
)
from matchsway.market.names import Side, opposite

_NAMES_WITHIN = 4  # columns; a later one must say so in its header
_MOST_NUMBERS = {"left": 0, "right": 5}  # columns of them; more may be lists, ranks or scores


def candidates(table: Table, side: Side, reading: Reading) -> Iterator[Candidate]:
    top = find_header(table, partial(is_header, side=side, reading=reading))
    headed = table.headed
    if headed is None:
        headed = top is not None or _stands_out(table.below(table.lone_cells))
    columns = Glance(table, table.lone_cells if top is None else top, int(headed), side, reading)
    free = [c for c in range(min(table.width, 100)) if c not in columns.aside]
    cells = {c: [text for text in columns.table.sample(c, columns.first) if text] for c in free}
    numeric = [c for c in free if cells[c] and all(map(_is_number, cells[c]))]
    stated = columns.part.layout == "names"
    if not stated and _may_hold_lists(columns, cells, numeric, side):
        return
    # With a row for each period, every name comes again.
    for i, (name, names) in enumerate(columns.names(distinct=0 if columns.given("period") else 0.5)):
        if i >= _NAMES_WITHIN and role(columns.label(name)) != side:
            continue
        header = cell(columns.header, name)
        plain = (bool(header) or table.width <= 2) if headed else set(free) <= {name, *numeric}
        if plain or stated or name in columns.roles:
            decided, leads = partial(_decided, columns, name), not free or name == free[0]
            yield Candidate(
                "names", names, no_lists, decided, None, 0, leads, header, columns.label(name), ranks=False
            )


def _may_hold_lists(columns: Glance, cells: Mapping[int, list[str]], numeric: list[int], side: Side) -> bool:
    """Lists whose names all fail to fit must be reported as such, and not pass for a side without lists."""
    header = partial(cell, columns.header)
    if columns.given(*LIST_ROLES) or any(_speaks_of_lists(header(c), cells[c], side) for c in cells):
        return True
    texts = [set(cells[c]) for c in cells if c not in numeric and c not in columns.roles]
    if any(len(one & other) > 1 for one, other in combinations(texts[1:], 2)):
        return True
    amounts = [c for c in numeric if c != min(cells) and not is_unrelated(header(c))]
    return len(amounts) > _MOST_NUMBERS[side]


def doubtful_columns(table: Table, side: Side, reading: Reading) -> list[str]:
    """The headers that keep a table from being read as names alone."""
    top = find_header(table, partial(is_header, side=side, reading=reading))
    columns = Glance(table, table.lone_cells if top is None else top, 1, side, reading)
    cells = {c: [*filter(None, columns.table.sample(c, 1))] for c in range(1, min(table.width, 100))}
    return [
        text
        for c in cells
        if c not in columns.aside and _speaks_of_lists(text := columns.label(c), cells[c], side)
    ]


def _is_number(text: str) -> bool:
    return number(without_unit(text)) is not None


def _stands_out(table: Table) -> bool:
    """Whether the first row is a header, though none of its words is known."""
    first, *rest = table.top_rows
    if table.width == 1:
        return says(LABEL, first[0]) and not re.search(r"\d", first[0])
    return bool(rest) and any(
        _is_number(text) and not _is_number(cell(first, c)) for c, text in enumerate(rest[0])
    )


def _speaks_of_lists(header: str, cells: list[str], side: Side) -> bool:
    """Keywords and addresses have separators too, so those count only under no header, or a fitting one."""
    separated = 2 * sum(bool(re.search("[>;]", text)) for text in cells) > len(cells)
    counted = re.search(r"\[|\b[12]$", header) or ordinal(header) is not None
    is_fitting = (
        not header or header.isdecimal() or (role(header) == opposite(side) and not says(ADMISSION, header))
    )
    is_worded = says(CHOICE, header) and not (cells and all(map(_is_number, cells)))
    return bool(counted) or is_worded or (separated and is_fitting)


def _decided(columns: Glance, name: int, known: Directory, reading: Reading) -> Decision:
    return columns.giving({} if name in columns.roles else {name: "name"}).decision("names")


def in_capacities(seats: Table | Data, part: Part) -> Readings:
    """A right side that has no source but its capacities. Reading those adds its agents."""
    if isinstance(seats, Table):
        cells = [seats.column(c) for c in np.unique(seats.across)[:12].tolist()]
        cells = cells[:1] + [column for column in cells[1:] if not _holds_capacities(column, cells)]
    else:
        rows = seats.value if isinstance(seats.value, Mapping | list) else ()
        cells = [[str(row[0] if isinstance(row, list) and row else row) for row in rows]]

    decided = as_it_is(replace(part, layout="capacities"))
    return Readings(
        seats.source,
        [Candidate("names", x, no_lists, decided, upright=not c, ranks=False) for c, x in enumerate(cells)],
    )


def _holds_capacities(column: list[str], columns: list[list[str]]) -> bool:
    """Taken for names, its ones and twos would fit the ranks in any form."""
    alone = len(columns) == 2 and not any(map(_is_number, columns[0]))
    return all(map(_is_number, filter(None, column[1:]))) and (alone or says(CAPACITY, column[0]))


def check_first_line(draft: Draft, other: Draft, side: Side, reading: Reading) -> None:
    """In a bare list, a first line that nobody lists is a title. That matters if anyone may get it."""
    if draft.ranks or not reading.schema.part(opposite(side)).unlisted:
        return
    for text, row, _ in (
        x for x in draft.maybe if x[0] not in Directory(other.entries.names.compact().texts)
    ):
        if not nouns_in(text):
            answers = [
                ReadingAnswer.for_side("It is a title", side, header=row),
                ReadingAnswer.for_side("It is one of them", side, header="none"),
            ]
            reading.ask("title-or-name", draft.place((text, row, 0)), answers, text=text, side=side)


def check_for_places(table: Table, reading: Reading) -> None:
    """A table that was given for the choices may have capacities, and nothing that speaks of lists."""
    top = find_header(table, partial(is_header, side="left", reading=reading))
    if top is None or reading.schema.columns or reading.schema.left.layout:
        return
    columns = Glance(table, top, 1, "left", reading, agents_in_header=role(table.row(top)[0]) != "right")
    if not columns.seats or role(columns.label(0)) == "left" or doubtful_columns(table, "left", reading):
        return
    others = (c for c in range(1, min(table.width, 100)) if c not in columns.aside)
    if sum(columns.holds_amounts(c) for c in others) < 2:
        raise fault("only-places", table.source)
    headers = list(map(columns.label, columns.seats))
    answer = ReadingAnswer.role(
        "ignore", *headers, label="These are the choices, and that column does not count"
    )
    raise unsettled("places-or-table", table.source, [answer], headers=headers)
