"""Reads a market from whatever holds it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from matchsway.formats.assembling.assemble import Assembly
from matchsway.formats.assembling.summary import rules_in_words, summary
from matchsway.formats.containers.sources import Book, Data, Document, Lines, Votes, open_source
from matchsway.formats.containers.table import Table
from matchsway.formats.detecting import diagnosis
from matchsway.formats.detecting.remedies import with_remedies
from matchsway.formats.detecting.sides import drafts_of
from matchsway.formats.layouts.records import as_table
from matchsway.formats.reading import PerSide, Reading
from matchsway.formats.rules.sources import apart
from matchsway.formats.words.vocabulary import CAPACITY, OFFERS, SUPERVISOR, says
from matchsway.market.market import Market, TieBreak
from matchsway.market.names import SIDES
from matchsway.market.nouns import Words
from matchsway.support.errors import InputError


class Understood(NamedTuple):
    market: Market
    sources: tuple[str, str]
    layouts: tuple[str, str]
    summary: Sequence[str]  # of a layout that was guessed


def read_market(
    path: Any,
    right_path: Any = None,
    capacities: Any = None,
    *,
    ties: TieBreak = "order",
    seed: int = 0,
    strict: bool = False,
    accept_zero: bool = False,
    encoding: str | None = None,
    numbers: PerSide = None,
    layout: PerSide = None,
    rows: PerSide = None,
    name_column: PerSide = None,
    sheets: PerSide = None,
    capacity_column: bool | None = None,
    columns: Mapping[str, str] | None = None,
    unlisted: PerSide = None,
    nouns: Words = None,
    header: PerSide = None,
    skip_rows: PerSide = None,
    repeats: PerSide = None,
    unranked: Sequence[str] = (),
    ticks: Sequence[str] = (),
    cancelled: Sequence[str] = (),
    spellings: Mapping[str, str] | None = None,
    default_capacity: int | None = None,
    rules: bool = False,
    supervisors: Any = None,
) -> Market:
    """A market from one source with both sides, or from one for each side. A right side that has
    no lists may be given by its `capacities` alone, or by a `default_capacity` for whatever is listed.

    A source is a path, a binary file, a dictionary or a data frame. Repairs are counted in `notices`, or
    with `strict` are errors. The other options settle what the content leaves open, and an error's
    `questions` say which are needed. They are those of the command line; see docs/input.md.

    Columns of minimums and supervisors are applied with `rules`, or with a source of `supervisors`.

    >>> hospitals = {1: {"capacity": 2, "preferences": [2, 1]}}
    >>> read_market({"residents": {1: [1], 2: [1]}, "hospitals": hospitals}).capacities
    {1: 2}
    """
    reading = Reading(
        strict=strict,
        encoding=encoding,
        accept_zero=accept_zero,
        numbers=numbers,
        layout=layout,
        rows=rows,
        name_column=name_column,
        sheets=sheets,
        capacity_column=capacity_column,
        columns=columns,
        unlisted=unlisted,
        nouns=nouns,
        header=header,
        skip_rows=skip_rows,
        repeats=repeats,
        unranked=unranked,
        ticks=ticks,
        cancelled=cancelled,
        spellings=spellings,
        default_capacity=default_capacity,
        rules=rules,
    )
    return understand(path, right_path, capacities, reading, ties, seed, supervisors).market


def understand(
    path: Any,
    right_path: Any,
    capacities: Any,
    reading: Reading,
    ties: TieBreak,
    seed: int,
    supervisors: Any = None,
) -> Understood:
    staff = None if supervisors is None else open_source(supervisors, "the supervisors", reading)
    reading.rules = reading.rules or staff is not None
    if right_path is None:
        first, second = open_source(path, "the market", reading), None
    else:
        first = open_source(path, "the left side", reading, sides=1)
        second = open_source(right_path, "the right side", reading, sides=1)
    seats = None if capacities is None else open_source(capacities, "the capacities", reading)
    try:
        return market_in(first, second, seats, reading, ties, seed, staff)
    except InputError as error:
        if isinstance(second, Table) and staff is None and _is_of_supervisors(first, second, seats, reading):
            raise InputError(
                f"{second.source}: this names supervisors and what they offer, so it is not the right side's "
                "file; pass it with --supervisors"
            ) from None
        tables = {side: x for side, x in zip(SIDES, (first, second), strict=True) if isinstance(x, Table)}

        def attempt(other: Reading) -> str:
            return " ".join(market_in(first, second, seats, other, supervisors=staff).summary)

        raise with_remedies(error, tables, second is None and seats is None, reading, attempt) from None


def _is_of_supervisors(left: Document, table: Table, seats: Document | None, reading: Reading) -> bool:
    """Whether the files can be read if the table is taken for that."""
    name, *others = table.below(table.lone_cells).top_rows[0]
    if not says(SUPERVISOR, name) or not any(says(OFFERS, header) for header in others):
        return False
    options: dict[str, Any] = {**reading.options, "rules": True, "default_capacity": 1}
    try:
        market_in(left, None, seats, Reading(**options), supervisors=table)
    except InputError:
        return False
    return True


def market_in(
    first: Document,
    second: Document | None,
    seats: Document | None,
    reading: Reading,
    ties: TieBreak = "order",
    seed: int = 0,
    supervisors: Document | None = None,
) -> Understood:
    if second is None:
        first, rules = apart(first, supervisors, 2, reading)
    else:
        second, rules = apart(second, supervisors, 1, reading)
    if isinstance(seats, Book | Lines | Votes):
        seats = as_table(seats, CAPACITY, reading)
    try:
        left, right, capacities = drafts_of(first, second, seats, reading)
        # An edit can empty a market, so the JSON that this package writes may be empty.
        saved = second is None and isinstance(first, Data) and "format" in first.value
        market = Assembly(left, right, capacities, rules, reading).market(ties, seed, saved)
    except InputError:
        if isinstance(second, Table) and (trouble := diagnosis.repeated_questions(second)):
            raise InputError(trouble) from None
        raise
    lines = [*summary(market, left)] if left.guessed or right.guessed else []
    lines += [rules_in_words(market)] if market.has_rules and not saved else []
    return Understood(market, (left.source, right.source), (left.layout, right.layout), lines)
