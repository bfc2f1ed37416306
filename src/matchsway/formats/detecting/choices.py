"""Tables in which each row lists its agent's choices: which row is the header, and which columns count."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np

from matchsway.formats.asking import roles
from matchsway.formats.containers.table import SAMPLE, Table, cell
from matchsway.formats.detecting.candidates import Candidate, Decision
from matchsway.formats.detecting.glance import Glance, find_header
from matchsway.formats.detecting.names import first_and_last
from matchsway.formats.detecting.series import Series, SeriesColumn, choices_among
from matchsway.formats.detecting.timetables import choices_by_period
from matchsway.formats.layouts.choices import by_period, entries_in
from matchsway.formats.layouts.draft import Entries
from matchsway.formats.layouts.preparing import is_line_of_numbers
from matchsway.formats.layouts.ranking_text import has_a_name, split_ranking
from matchsway.formats.layouts.reshaping import is_header
from matchsway.formats.reading import Reading
from matchsway.formats.rules.timetable_headers import periods_named
from matchsway.formats.schema.schema import IN_DOUBT, LIST_ROLES
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.vocabulary import (
    CHOICE,
    LABEL,
    NAME_PART,
    SOMEONE_ELSE,
    TICK_ALL,
    is_lasting,
    only_says_capacity,
    ordinal,
    says,
)
from matchsway.market.names import Side
from matchsway.support.integers import Ints, stable_order

_COINCIDENCES = 12  # pairs that different rankings would have in one order by chance 1 time in 4,000
_MOST_SPELT_OUT = 20  # choices with no header; the schema lets a longer list run on


def candidates(table: Table, side: Side, reading: Reading) -> Iterator[Candidate]:
    if table.headed is not None:
        yield from _with_names(Glance(table, 0, int(table.headed), side, reading), None, reading)
        return
    top = table.lone_cells
    if is_line_of_numbers(table, top):
        top, labelled = top + 1, None
    else:
        labelled = find_header(table, partial(is_header, side=side, reading=reading))
    if labelled is not None:
        headed = Glance(table, labelled, 1, side, reading)
        yield from _with_names(headed, None, reading)
        if headed.roles or any(only_says_capacity(headed.header[c]) for c in headed.seats):
            return
    # Agents with names such as "Option 1" can make a row of data look like a header.
    headed, bare = (Glance(table, top, first, side, reading) for first in (1, 0))
    for candidate in _with_names(headed, bare, reading):
        if labelled is None:
            yield candidate
        elif candidate.upright:
            yield candidate._replace(evidence=-1)


def lists_down(table: Table, side: Side, reading: Reading) -> Iterator[Candidate]:
    body = table.below(table.lone_cells)
    names, leading = body.row(0), body.sample(0, 1)
    if says(LABEL, names[0]) and all(map(str.isdecimal, leading)) and leading[:1] not in (["0"], ["1"]):
        return  # those are people's numbers, and count no choices
    if reading.schema.wants_several and periods_named(dict(enumerate(names))):
        return
    if len(set(names)) == len(names) == body.width > 1 and all(ordinal(text) is None for text in names[1:3]):
        found = candidates(body.turned(), side, reading.deciding(side, turned=True))
        yield from (candidate for candidate in found if candidate.column in ("1", names[0]))


def _with_names(headed: Glance, bare: Glance | None, reading: Reading) -> Iterator[Candidate]:
    """`bare` is the table with its first row as data, where no word in it shows it to be a header."""
    lone = [headed.whole.line(r)[0] for r in range(headed.top)] if bare else []
    keyed = not bare and any(ordinal(text) is not None for text in headed.header[:SAMPLE])
    possible = dict((bare or headed).names())
    most = max(map(len, possible.values()), default=0)

    def is_last_resort(c: int) -> bool:
        """A first name alone, a parent's name, a choice, or a class that several people share."""
        header = cell(headed.header, c)
        is_shared = is_lasting(header) and len(possible[c]) < most
        is_anothers = says(NAME_PART, header) and says(SOMEONE_ELSE, header) and headed.holder == "left"
        return header.lower().startswith("first") or is_anothers or ordinal(header) is not None or is_shared

    better = [] if bare or headed.given("name") else [c for c in possible if not is_last_resort(c)]
    for name in better or possible:
        header = "" if bare else cell(headed.header, name)
        if ordinal(header) is None or name in headed.roles:
            way = headed, bare, name
            yield Candidate(
                "choices",
                possible[name] + lone,
                partial(_tried, *way, reading),
                partial(_decided, *way),
                evidence=int(keyed),
                upright=keyed or not name,
                label=header,
                column=header or str(name + 1),
            )


def _tried(headed: Glance, bare: Glance | None, name: int, reading: Reading, known: Directory) -> Entries:
    columns, trial = (bare if bare and _lists_agents(headed, name, known) else headed).trial, reading.trial()
    rows = columns.agent_rows(name, known, trial)
    series = _series(columns, rows, name, known, trial)
    reading.log.glimpses_of_several |= trial.log.glimpses_of_several
    entries = entries_in(columns, rows, series.columns, known, trial)
    if series.periods or any(by_period(columns, series.columns, trial)):  # a place may then come again
        return entries._replace(owner=np.arange(len(entries.owner)))
    return entries


def _decided(headed: Glance, bare: Glance | None, name: int, known: Directory, reading: Reading) -> Decision:
    columns = bare if bare and _lists_agents(headed, name, known) else headed
    table, rows = columns.table, columns.agent_rows(name, known, reading.trial())
    series = _series(columns, rows, name, known, reading)
    choices = series.columns if series.sure else []
    lengths = Counter(series.periods.get(c) for c in choices)
    for c in (c for c in choices if lengths[series.periods.get(c)] == 1):
        if columns.holder == "left" and c not in columns.roles:
            _check_for_ticks(columns, c, rows, known, reading)
    if series.guessed:
        reading.note("taken-as-choices", table.source, headers=list(map(columns.label, choices)))
    unheaded = [c for c in range(table.width) if not cell(columns.header, c) and c not in columns.roles]
    found = dict.fromkeys(set(unheaded) - {*choices, name, columns.time}, IN_DOUBT)
    runs_on = choices == sorted(choices) and set(choices[_MOST_SPELT_OUT:]) <= set(unheaded)
    for c in choices[:_MOST_SPELT_OUT] if runs_on else choices:
        found[c] = columns.roles.get(c, "choice" if len(choices) > 1 else "ranking")
    named = columns if name in columns.roles else columns.giving({name: "name"})
    periods = {columns.key(c): period for c, period in series.periods.items()}
    return named.giving(found).decision(
        "choices", min(choices, default=0) if series.whole else 0, periods=periods
    )


def _series(columns: Glance, rows: Ints, name: int, known: Directory, reading: Reading) -> Series:
    table, taken, is_right = (
        columns.table,
        {name, *columns.aside, *first_and_last(columns)},
        columns.holder == "right",
    )
    if is_right and reading.schema.capacity_column and _capacities_follow(columns, name):
        taken.add(name + 1)
    # The first cells of each column are enough, however far down they are.
    is_full = len(rows) > SAMPLE and (np.diff(table.start)[rows[:SAMPLE]] == table.width).all()
    rows = rows[:SAMPLE] if is_full else rows
    cells = np.flatnonzero(np.isin(table.down, rows) & ~np.isin(table.across, list(taken)))
    if len(rows) > SAMPLE:
        cells = cells[stable_order(table.across[cells])]
        cells = cells[
            np.arange(len(cells)) - np.searchsorted(table.across[cells], table.across[cells]) < SAMPLE
        ]

    filled, hits = (
        np.bincount(table.across[some], minlength=table.width).tolist()
        for some in (cells, cells[table.cells.at(cells).each(partial(has_a_name, known=known))])
    )
    free = {
        c: SeriesColumn(cell(columns.header, c), filled[c], hits[c])
        for c in range(table.width)
        if c not in taken
    }
    after = -1 if name == table.width - 1 == columns.evident_name else name
    series = choices_among(free, told := columns.given(*LIST_ROLES), after)
    is_one_list = series.sure and {c for c, x in free.items() if x.mostly_names} <= set(series.columns)
    if not (is_right or columns.part.turned) and (reading.schema.wants_several or not is_one_list):
        periods = choices_by_period(free, len(rows))
        if not reading.schema.wants_several:
            reading.log.glimpses_of_several |= {columns.label(c): table.source for c in periods}
        elif periods:
            chosen = told if set(periods) <= set(told) else [*periods, *(c for c in told if c not in periods)]
            return Series(chosen, periods=periods)
    return Series([]) if is_right and _may_be_capacities(columns, series) else series


def _capacities_follow(columns: Glance, name: int) -> bool:
    """Whether the capacities that the user has announced are in the column after the names."""
    if columns.seats or columns.given("capacity"):
        return False
    return columns.holds_amounts(name + 1) and ordinal(cell(columns.header, name + 1)) is None


def _check_for_ticks(columns: Glance, column: int, rows: Ints, known: Directory, reading: Reading) -> None:
    header, where = columns.label(column), columns.table.place(0, column)
    if ">" in "".join(columns.table.sample(column, 1)):
        return
    if says(TICK_ALL, header):
        reading.ask("seem-ticked", where, roles(header, ["ticked", "ranking"]), header=header)
    elif columns.timed and _keep_one_order(
        entries_in(columns, rows[:2000], [column], known, reading.trial())
    ):
        reading.ask("keep-one-order", where, roles(header, ["ticked", "ranking"]), header=header)


def _keep_one_order(entries: Entries) -> bool:
    """A form writes ticked boxes in its own order, so no two answers have a pair the other way round."""
    lists: dict[int, list[int]] = {}
    for owner, code in zip(entries.owner[:2000].tolist(), entries.names.code[:2000].tolist(), strict=True):
        lists.setdefault(owner, []).append(code)
    pairs = Counter(pair for mine in set(map(tuple, lists.values())) for pair in combinations(mine, 2))
    return pairs.total() - len(pairs) >= _COINCIDENCES and not any((b, a) in pairs for a, b in pairs)


def _may_be_capacities(columns: Glance, series: Series) -> bool:
    """Where agents are numbered, any one column of small numbers looks like a list of one."""
    if len(series.columns) != 1 or columns.given(*LIST_ROLES):
        return False
    header = cell(columns.header, series.columns[0])
    cells = columns.table.sample(series.columns[0], 1)
    names_agents = says(CHOICE, header) or (says(LABEL, header) and len(header.split()) == 1)
    return bool(header) and not names_agents and all(text.isdecimal() for text in cells if text)


def _lists_agents(columns: Glance, name: int, known: Directory) -> bool:
    """Whether the first row does. An agent whose every choice is misspelt must not pass for a header."""
    cells = [text for c, text in enumerate(columns.table.trial.row(0)) if c != name]
    pieces = [piece for text in cells for group in split_ranking(text, known) for piece in group]
    return any(piece in known for piece in pieces) or any(map(known.resembles, pieces[:5]))
