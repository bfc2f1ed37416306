"""Files of two columns: matchings, capacities and prices."""

from __future__ import annotations

from collections.abc import Container, Mapping
from typing import Any

from matchsway.errors import InputError
from matchsway.formats.text import PathLike, is_json, parse_json, parse_rows, read_text
from matchsway.market import Market
from matchsway.matching import Matching, as_choice
from matchsway.names import Name, whole_number


def _rows(path: PathLike, key: str, known: Container[Name]) -> list[tuple[str, list[Any]]]:
    text = read_text(path)
    if is_json(text):
        data = parse_json(text, path)
        data = data[key] if isinstance(data.get(key), dict) else data
        return [(str(path), [a, None if b is None else str(b)]) for a, b in data.items()]
    rows = [(f"{path}, row {number}", [*row, ""]) for number, row in parse_rows(text)]
    if rows and not any(cell in known or cell.isdigit() for cell in rows[0][1]):
        del rows[0]
    return rows


def read_matching(path: PathLike, market: Market) -> Mapping[Name, Name]:
    """A matching from two columns (left, right) or a JSON object, checked against the market."""
    pairs, places = {}, {}
    for place, (left, right, *_) in _rows(path, "matching", market._roster.everyone):
        if left in pairs:
            raise InputError(f"{place}: {left!r} is matched twice")
        pairs[left], places[left] = right or None, place
    return Matching.of(market, as_choice(market, pairs, places.__getitem__))


def read_capacities(path: PathLike, known: Container[Name]) -> dict[Name, int]:
    return {
        name: whole_number(int(value) if value.isdecimal() else value, f"{place}: the capacity", 0)
        for place, (name, value, *_) in _rows(path, "capacities", known)
    }


def read_prices(path: PathLike, market: Market, per_pair: bool) -> dict[Any, int]:
    prices = {}
    for place, row in _rows(path, "prices", market._roster.everyone):
        key, value = (tuple(row[:2]), row[2]) if per_pair else row[:2]
        prices[key] = whole_number(int(value) if value.isdecimal() else value, f"{place}: the price", 1)
    return prices
