"""Matching files."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from matchsway.formats.asking import fault
from matchsway.formats.companions.results_file import PUBLISHED_BEFORE, ResultsFile
from matchsway.formats.containers.sources import Data, Document, open_source
from matchsway.formats.detecting.records import Field, read_records
from matchsway.formats.layouts.records import Record
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import is_blank
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Matching, as_choice
from matchsway.market.names import SIDES, Name

_KEY = re.compile("matching|allocation|assignment|man_sided|resident_sided", re.IGNORECASE)


def read_matching(
    path: Any, market: Market, *, strict: bool = False, encoding: str | None = None, overfill: bool = False
) -> Mapping[Name, Name]:
    """A matching from two columns (left, right) or a JSON object, checked against the market.

    `path` may also be a dictionary or a data frame. With `strict`, anything that needs repair is an error.
    With `overfill` it may pass the capacities, as the target of a question about seats may.
    """
    reading = Reading.of(strict=strict, encoding=encoding)
    return matching_in(open_source(path, "the matching", reading), market, reading, overfill)


def directories(market: Market) -> list[Directory]:
    roster = arrays_of(market).roster
    left, right = (noun.one for noun in roster.nouns)
    return [Directory(roster.left, left, roster.short_names), Directory(roster.right, right)]


def name_fields(known: list[Directory]) -> list[Field]:
    return [Field(side, None, names, list(names.exact)) for side, names in zip(SIDES, known, strict=True)]


def written_pairs(
    document: Document, known: list[Directory], reading: Reading
) -> tuple[list[Record], ResultsFile | None]:
    """Each name with its place in the source; and the results file, if it is one."""
    if results := ResultsFile.found_in(document, reading):
        return results.pairs(), results
    if isinstance(document, Data) and isinstance(document.value, Mapping) and document.value:
        groups = document.value.items()
        if all(isinstance(group, list) for _, group in groups):  # as the `matching` package gives it
            document = document._replace(value=[[a, b] for b, group in groups for a in group])
    return read_records(document, _KEY, name_fields(known), reading), None


class Written(NamedTuple):
    """A matching, and what else its file says."""

    matching: Matching
    blank: list[Name]  # those with a row, but no place
    promises: dict[Name, Name | None] | None  # in the results of a revision: what was published before


def written_in(document: Document, market: Market, reading: Reading, overfill: bool = False) -> Written:
    def find(known: Directory, text: str, where: str) -> Name:
        return known.find(text, partial(str, where), reading)

    arrays, known = arrays_of(market), directories(market)
    arrays.refuse_timetables("a file of a matching")
    records, results = written_pairs(document, known, reading)
    pairs, places = named_pairs(records, known, reading, find)
    promises = None
    if results and PUBLISHED_BEFORE in results.header:
        (left, right), before = known, results.column(PUBLISHED_BEFORE).items()
        promises = {_today(a, left): _today(b, right) if b else None for a, b in before if a}
    matching = Matching.of(arrays, as_choice(arrays, pairs, places.__getitem__, overfill))
    return Written(matching, [a for a, b in pairs.items() if b is None], promises)


def _today(text: str, known: Directory) -> Name:
    """A name that is no longer there stays as it is."""
    return text if (name := known.get(text)) is None else name


def matching_in(document: Document, market: Market, reading: Reading, overfill: bool = False) -> Matching:
    """For a use that knows no promises."""
    written = written_in(document, market, reading, overfill)
    if written.promises is not None:
        reading.note("promises-do-not-count", document.source)
    return written.matching


def named_pairs(
    records: list[Record],
    known: list[Directory],
    reading: Reading,
    find: Callable[[Directory, str, str], Name],
) -> tuple[dict[Name, Name | None], dict[Name, str]]:
    """Each left agent's partner, and where that is written."""
    (left, right), pairs, places = known, dict[Name, Name | None](), dict[Name, str]()
    for (a_text, at_a), (b_text, at_b) in records:
        if not a_text and a_text not in left:
            reading.repair("pair-without-left", at_a)
            continue
        a = find(left, a_text, at_a)
        single = (is_blank(b_text) or b_text.lower() in ("unmatched", "unassigned")) and b_text not in right
        b = None if single else find(right, b_text, at_b)
        if a in pairs:
            if pairs[a] != b:
                raise fault("matched-twice", at_a, name=a, first=pairs[a], other=b)
            reading.repair("repeated-row", at_a)
        pairs[a], places[a] = b, at_b
    return pairs, places
