"""The allocation that `revise` starts from. It may name people and places that are no longer there."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from matchsway.formats.asking import fault
from matchsway.formats.companions import assignments
from matchsway.formats.companions.matchings import directories, named_pairs, written_pairs
from matchsway.formats.companions.results_file import ResultsFile
from matchsway.formats.containers.sources import Data, Document, open_source
from matchsway.formats.reading import Reading
from matchsway.formats.words.vocabulary import WITHDRAWN, says_only
from matchsway.market.market import Market
from matchsway.market.names import Name


class PublishedPlaces(dict[Name, Name | None]):
    """The names are as written. A results file also has everyone's own columns, which say who they are."""

    results: ResultsFile | None = None


def read_published(path: Any, market: Market, *, encoding: str | None = None) -> Any:
    """An allocation for `revise`, which may name agents who are no longer in the market.

    It is any file that `read_matching` takes, the results file included. Whoever has no place maps to None.
    Where people have timetables it is an assignment, from a results file or from three columns.
    """
    reading = Reading.of(encoding=encoding)
    read = assignments.written_in if market.has_timetables else published_in
    return read(open_source(path, "the published allocation", reading), market, reading)


def published_in(document: Document, market: Market, reading: Reading) -> PublishedPlaces:
    known = left, right = directories(market)
    records, results = written_pairs(document, known, reading)
    pairs, where = named_pairs(records, known, reading, lambda known, text, where: text)
    for name, place in pairs.items():
        if place is not None and place not in right and _is_withdrawal(str(place)):
            if name in left:
                raise fault("withdrawn-but-there", where[name], name=name, place=place)
            pairs[name] = None
    published = PublishedPlaces({**dict.fromkeys(_unmatched(document)), **pairs})
    published.results = results
    return published


def _is_withdrawal(text: str) -> bool:
    return any(map(str.isalpha, text)) and says_only(text, WITHDRAWN)


def _unmatched(document: Document) -> list[Name]:
    """As `--json` lists them."""
    listed = (
        document.value.get("unmatched")
        if isinstance(document, Data) and isinstance(document.value, Mapping)
        else None
    )
    return [str(name) for name in listed] if isinstance(listed, list) else []
