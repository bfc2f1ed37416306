"""Markets and matchings as files. Nothing is saved until it has been read back and found the same."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from matchsway.formats.companions import assignments
from matchsway.formats.companions.matchings import matching_in
from matchsway.formats.containers.decoding import PathLike
from matchsway.formats.containers.sources import Documents, open_bytes
from matchsway.formats.layouts.both_sides import HEADER
from matchsway.formats.layouts.mappings import DRAWN_FOR, FORMAT
from matchsway.formats.markets import market_in
from matchsway.formats.reading import Reading
from matchsway.formats.writing.saving import save
from matchsway.formats.writing.sheets import csv_text
from matchsway.market.groups import Groups
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Assignment, Matching, as_choice
from matchsway.market.names import SIDES, Name, opposite
from matchsway.market.tickets import draw, drawn_as, ticket_of, ticket_seed
from matchsway.support.errors import InputError

MARKET_FORMATS = {".json": "json", ".csv": "csv", ".txt": "glasgow"}
MATCHING_FORMATS = {".json": "json", ".csv": "csv"}
TICKET_FORMATS = {".csv": "csv"}


def format_of(path: PathLike, formats: Mapping[str, str], default: str = "json") -> str:
    suffix = os.path.splitext(path)[1].lower()
    if suffix and suffix not in formats:
        raise InputError(f"cannot write {path}: the name must end in {' or '.join(formats)}")
    return formats.get(suffix, default)


def write_market(path: PathLike, market: Market, kind: str | None = None) -> None:
    """Save a market as "json", "csv" or "glasgow" text; by default as the ending of `path` says."""
    arrays_of(market)
    if kind not in (None, *MARKET_FORMATS.values()):
        raise InputError(f"kind must be json, csv or glasgow, not {kind!r}")
    kind = kind or format_of(path, MARKET_FORMATS)
    if kind == "json":
        save(path, _market_json(market))
        return
    if (rules := arrays_of(market).rules) is not None:
        raise InputError(f"cannot write {path}: {kind} cannot hold {rules.kinds}; save it as .json")

    def same(data: bytes) -> bool:
        reading = Reading.of(strict=True)
        copy = market_in(Documents(open_bytes(data, f"market.{kind}", reading)), reading).market
        return bool(_in_text(copy.to_dict()) == _in_text(market.to_dict()))

    if kind == "csv":
        _save_checked(path, [_market_csv(market)], same)
    else:
        _save_checked(path, (_glasgow(market, explicit) for explicit in (False, True)), same)


def write_matching(path: PathLike, matching: Mapping[Name, Name] | Assignment, market: Market) -> None:
    """Save a matching of this market as JSON or as two columns of CSV, as the ending of `path` says.

    Where people have timetables it is an assignment, and the CSV has a row for each place that is given.
    """
    arrays = arrays_of(market)
    if arrays.has_timetables:
        return _write_assignment(path, matching, market)
    checked = Matching.of(arrays, as_choice(arrays, matching))

    def same(data: bytes) -> bool:
        reading = Reading.of(strict=True)
        return matching_in(open_bytes(data, "matching.csv", reading), market, reading) == checked

    if format_of(path, MATCHING_FORMATS) == "json":
        return save(path, _json({"format": FORMAT, "matching": dict(checked)}))
    return _save_checked(path, [csv_text([SIDES, *((a, checked.get(a, "")) for a in market.left)])], same)


def _write_assignment(path: PathLike, given: object, market: Market) -> None:
    groups = Groups.of(market)
    assignment, width = groups.named(groups.booked(given)), 2 + groups.has_periods
    placed = {a for a, _, _ in assignment}
    unmatched = [a for a in market.left if a not in placed]

    def same(data: bytes) -> bool:
        reading = Reading.of(strict=True)
        return (
            assignments.assignment_in(open_bytes(data, "assignment.csv", reading), market, reading)
            == assignment
        )

    if format_of(path, MATCHING_FORMATS) == "json":
        save(path, _json({"format": FORMAT, "assignment": assignment, "unmatched": unmatched}))
    else:
        rows = [assignments.HEADER, *assignment, *((a, "", "") for a in unmatched)]
        _save_checked(path, [csv_text([row[:width] for row in rows])], same)


def write_tickets(path: PathLike, market: Market) -> None:
    """Save the tickets that broke a market's ties as CSV, each side in the order of the draw."""
    roster, seed = arrays_of(market).roster, ticket_seed(market.tie_break)
    format_of(path, TICKET_FORMATS)
    if seed is None:
        why = f"ties are broken by {market.tie_break}" if market.tie_break else "no list has a tie"
        raise InputError(f"cannot write {path}: no tickets were drawn, since {why}")
    rows: list[Sequence[object]] = [("side", "name", "seed", "ticket", "position", "drawn for")]
    for side in SIDES:
        for position, agent in enumerate(draw(roster, seed, side), 1):
            name = roster.names[side][agent]
            number, text = ticket_of(roster, seed, name), drawn_as(roster, name)
            rows.append((roster.noun(side).one, str(name), str(seed), number, position, text))
    save(path, csv_text(rows if roster.drawn_as else [row[:-1] for row in rows]))


def _save_checked(path: PathLike, texts: Iterable[str], same: Callable[[bytes], bool]) -> None:
    for text in texts:
        with suppress(InputError, UnicodeError):
            if same(text.encode()):
                save(path, text)
                return
    raise InputError(
        f"cannot write {path}: it would not read back the same, because of a name that is blank, has spaces "
        "at its ends or looks like a header, or because nobody is acceptable; save it as .json"
    )


def _in_text(value: Any) -> Any:
    if isinstance(value, dict):
        return [(str(key), _in_text(item)) for key, item in value.items()]
    return [_in_text(item) for item in value] if isinstance(value, list) else str(value)


def _json(data: Mapping[str, Any]) -> str:
    """One agent a line."""

    def block(value: Any) -> str:
        if not isinstance(value, dict) or not value:
            return json.dumps(value)
        lines = (
            f"  {json.dumps(str(k), ensure_ascii=False)}: {json.dumps(v, ensure_ascii=False)}"
            for k, v in value.items()
        )
        return "{\n" + ",\n".join(lines) + "\n }"

    return "{\n" + ",\n".join(f" {json.dumps(key)}: {block(value)}" for key, value in data.items()) + "\n}\n"


def _market_json(market: Market) -> str:
    formats = (rule.file_format for rule in arrays_of(market).rules or ())
    data = {"format": max(formats, default=FORMAT), **market.to_dict()}
    if drawn := {
        a: text
        for a, text in arrays_of(market).roster.drawn_as.items()
        if a in market.left or a in market.right
    }:
        data[DRAWN_FOR] = drawn
    parties = [party for party in (*SIDES, "supervisors") if party in data]
    integers = {party: [name for name in data[party] if isinstance(name, int)] for party in parties}
    return _json(
        data | ({"integer_names": integers} if any(integers.values()) else {})
    )  # JSON's keys are text


def _market_csv(market: Market) -> str:
    rows: list[Sequence[object]] = [HEADER]
    for side in SIDES:
        for name in arrays_of(market).roster.names[side]:
            seats = market.capacities[name] if side == "right" else ""
            entries = [
                (other, rank) for rank, tie in enumerate(market.ranking((side, name)), 1) for other in tie
            ]
            rows += [
                (side, name, *entry, "" if i else seats) for i, entry in enumerate(entries or [("", "")])
            ]
    return csv_text(rows)


def _glasgow(market: Market, explicit: bool) -> str:
    names = arrays_of(market).roster.names
    ids = {side: {name: str(i) for i, name in enumerate(names[side], 1)} for side in SIDES}
    seated = any(seats != 1 for seats in market.capacities.values())
    lines = [f"{len(names['left'])} {len(names['right'])}"]
    for side in SIDES:
        for name, number in ids[side].items():
            ties = [
                " ".join(ids[opposite(side)][other] for other in tie) for tie in market.ranking((side, name))
            ]
            seats = [str(market.capacities[name])] if seated and side == "right" else []
            lines.append(" ".join([number, *seats, *(f"({tie})" if " " in tie else tie for tie in ties)]))
    if explicit:
        lines.append(f"# capacities: {'yes' if seated else 'no'}")
    for side in SIDES:
        lines += [f"# {side} {i} is {json.dumps(name)}" for name, i in ids[side].items() if str(name) != i]
    return "\n".join(lines) + "\n"
