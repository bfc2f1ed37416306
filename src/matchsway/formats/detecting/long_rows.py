"""Tables with one row a pair: which columns say who, whom, and how much."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, product

from matchsway.formats.asking import ReadingAnswer
from matchsway.formats.containers.table import SAMPLE, Table, cell
from matchsway.formats.detecting.candidates import Candidate, Decision
from matchsway.formats.detecting.glance import Glance, find_header
from matchsway.formats.layouts.draft import Entries
from matchsway.formats.layouts.long_rows import gather, rows_of_pairs
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.marks import is_on_a_scale
from matchsway.formats.words.numbers import is_blank, looks_ranked, number
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import CHOICE, LABEL, RANK, SCORE, ordinal, role, says
from matchsway.market.names import Side, opposite

CERTAIN = 2  # the evidence of a header and repeats together


def _heads_values(text: str, side: Side, reading: Reading) -> bool:
    if (told := reading.told(text, side)) is not None:
        return told == "ranking"
    return ordinal(text) is None and "[" not in text and any(says(x, text) for x in (RANK, SCORE, CHOICE))


def candidates(table: Table, side: Side, reading: Reading) -> Iterator[Candidate]:
    heads_values = partial(_heads_values, side=side, reading=reading)
    top = find_header(table, lambda row: sum(map(bool, row)) > 2 and any(map(heads_values, row)))
    keyed = top is not None  # a header says which column has the values
    headed = Glance(table, table.lone_cells if top is None else top, 1, side, reading)
    if not _may_be_long(headed, keyed):
        return
    for value in _value_columns(headed, keyed, side, reading):
        has_header = keyed or number(cell(headed.header, value)) is None
        if table.headed is not None:
            has_header = table.headed
        columns = headed if has_header else Glance(table, headed.top, 0, side, reading)
        for owner, other, names, repeats in _name_columns(columns, value):
            if keyed or repeats >= CERTAIN:
                label = cell(columns.header, owner)
                yield Candidate(
                    "long",
                    names,
                    partial(_tried, columns, (owner, other, value), reading),
                    partial(_decided, columns, (owner, other, value), side),
                    evidence=(repeats or -1) if keyed else 1,
                    upright=owner < other,
                    label=label,
                    column=label or str(owner + 1),
                    ranked=_counts_up(columns, owner, value),
                    question=columns.label(value),
                )


def _may_be_long(columns: Glance, keyed: bool) -> bool:
    """Without a telling header it must have just three columns. Numbered headers are choice columns."""
    header, width = columns.header, columns.table.width
    if not keyed:
        return 3 in (width, width - len(columns.aside - {*columns.seats}))
    numbered = {"1", "2"} <= set(header) or any(ordinal(text) is not None for text in header)
    return not numbered or bool(columns.given("ranking"))


def _value_columns(columns: Glance, keyed: bool, side: Side, reading: Reading) -> list[int]:
    """Those of numbers, narrowed by each kind of evidence in turn."""
    table, header = columns.table, partial(cell, columns.header)
    lowest = int(any(number(text) is not None for text in columns.header))  # else it may be a table's corner
    found = [
        c for c in range(lowest, min(table.width, 20)) if _holds_values(table.sample(c, 1), keyed, reading)
    ]
    found = [c for c in found if c in columns.given("ranking")] or [
        c for c in found if c not in columns.roles
    ]
    found = [c for c in found if _heads_values(header(c), side, reading)] if keyed else found[-1:]
    found = [c for c in found if role(header(c)) != opposite(side)] or found
    return [c for c in found if says(RANK, header(c)) or says(SCORE, header(c))] or found


def _counts_up(columns: Glance, owner: int, value: int) -> bool:
    """Whether each owner's values are 1, 2, 3. A large table is not looked at."""
    lines: dict[str, list[str]] = {}
    table, first = columns.table, columns.first
    if len(table) <= 20 * SAMPLE:
        for name, amount in zip(table.column(owner, first), table.column(value, first), strict=True):
            lines.setdefault(name, []).append(amount)
    return looks_ranked(lines.values())


def _name_columns(columns: Glance, value: int) -> Iterator[tuple[int, int, list[str], int]]:
    """Who and whom, the names of the former, and how much the first of the two columns repeats itself.
    Only that sets long rows apart from choice columns."""
    owners = dict(islice(columns.names([value], distinct=0), 5))
    rest = [
        c
        for c in range(min(columns.table.width, 12))
        if c != value and c not in {*columns.aside, *columns.roles}
    ]
    others = columns.given("choice")[: 1 if columns.part.layout == "long" else None] or (
        rest if columns.given("name") else owners
    )
    names = {c: owners.get(c) or columns.distinct(c) for c in {*owners, *others}}
    repeating = {c: _repeats(names[c], _rows_named_by(columns, c)) for c in names}
    for owner, other in product(owners, others):
        if owner != other:
            yield owner, other, names[owner], repeating[min(owner, other)]


def _rows_named_by(columns: Glance, column: int) -> int:
    """A column of names may have each once, to stand for the rows below it."""
    filled = columns.table.coded_column(column).code[columns.first :] > 0
    leads = column == 0 or says(LABEL, cell(columns.header, column))
    return len(filled) if leads and filled[:1].any() else int(filled.sum())


def _repeats(names: list[str], cells: int) -> int:
    many = len(names) <= 0.75 * cells or len(set(map(folded, names))) <= 0.75 * cells
    return CERTAIN if many else int(len(names) < cells)


def _holds_values(cells: Sequence[str], keyed: bool, reading: Reading) -> bool:
    """Numbers, or under a telling header the words of a scale."""
    filled = [text for text in cells if not is_blank(text)]
    if 2 * sum(number(text) is not None for text in filled) > len(filled):
        return True
    return keyed and bool(filled) and all(is_on_a_scale(text, reading) for text in set(filled))


def _tried(columns: Glance, used: tuple[int, int, int], reading: Reading, known: Directory) -> Entries:
    return gather(*rows_of_pairs(columns.trial, *used[:2], known, reading.trial()), *used)[0].entries


def _decided(
    columns: Glance, used: tuple[int, int, int], side: Side, known: Directory, reading: Reading
) -> Decision:
    if not columns.timed and columns.part.repeats is None:
        _check_repeated_pairs(columns, used, side, reading)
    roles = zip(used, ("name", "choice", "ranking"), strict=True)
    return columns.giving({c: role for c, role in roles if c not in columns.roles}).decision("long")


def _check_repeated_pairs(columns: Glance, used: tuple[int, int, int], side: Side, reading: Reading) -> None:
    """Where many pairs come again, a further column may say who is meant, or which option."""
    owner, other, _ = used
    rows = columns.table.top_rows[columns.first :]

    def repeats(*chosen: int) -> int:
        return len(rows) - len({tuple(cell(row, c) for c in chosen) for row in rows})

    if 5 * repeats(owner, other) <= len(rows):
        return
    free = (
        c for c in range(min(columns.table.width, SAMPLE)) if c not in {*used, *columns.aside, *columns.roles}
    )
    for c in (c for c in free if not repeats(owner, other, c) and repeats(c)):
        mine, theirs, further = (f"{side}:{columns.label(x)}" for x in (owner, other, c))
        one_option = ReadingAnswer.role("choice", *(x for _, x in sorted([(other, theirs), (c, further)])))
        answers = [
            ReadingAnswer(
                f"An option is named by {columns.label(other)} and {columns.label(c)} together",
                one_option.added_to(ReadingAnswer.for_side("", side, layout="long").options),
            ),
            ReadingAnswer.role("name", mine, further, label="They are different people"),
            ReadingAnswer.role("ignore", further, label="They are repeats"),
        ]
        reading.ask("pairs-come-again", columns.table.place(0, c), answers, header=columns.label(c))
        return
