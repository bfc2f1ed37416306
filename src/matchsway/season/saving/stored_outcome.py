"""What the files were read as, in saved work: the market, with all that results and pages say of it."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from msgspec.structs import asdict

from matchsway.formats.reading import Repeated, Role
from matchsway.formats.schema import stored as schemas
from matchsway.formats.schema.schema import PEOPLE, Holder, Schema
from matchsway.market.market import Market, arrays_of, market_of, origin_of, with_rules
from matchsway.market.messages import as_data, from_data
from matchsway.market.names import Roster
from matchsway.market.origin import Origin
from matchsway.market.priorities import Priorities, Priority
from matchsway.market.rankings import Numbered
from matchsway.market.ratings import Ratings
from matchsway.market.records import Records, ShortNames
from matchsway.market.rules.rule_set import RULES
from matchsway.season.files.sources import FilesAsRead
from matchsway.season.saving import shapes
from matchsway.support.integers import Ints

_TEXTS: WeakKeyDictionary[FilesAsRead, bytes] = WeakKeyDictionary()


def outcome_as_json(outcome: FilesAsRead) -> bytes:
    """Every step is saved, but this changes only with the files."""
    if outcome not in _TEXTS:
        _TEXTS[outcome] = json.dumps(_as_data(outcome), default=np.ndarray.tolist).encode()
    return _TEXTS[outcome]


def _by_name(stated: Mapping[str, Any]) -> dict[str, Any]:
    """Mappings become lists of pairs, since a name may be a number."""
    return {key: [*value.items()] if isinstance(value, Mapping) else value for key, value in stated.items()}


def _market(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """In the shape of `shapes.Market`."""
    rules = {key: value for key, value in arguments.items() if key in RULES}
    return {
        **_by_name({key: value for key, value in arguments.items() if key not in rules}),
        "rules_by_name": _by_name({key: x for key, x in rules.items() if isinstance(x, Mapping)}),
        "rules_listed": {key: x for key, x in rules.items() if not isinstance(x, Mapping)},
    }


def _as_data(outcome: FilesAsRead) -> dict[str, Any]:
    """In the shape of `shapes.Outcome`."""
    market, origin = outcome.market, origin_of(outcome.market)
    records = {side: _by_name(each._asdict()) for side, each in origin.records.items()}
    return {
        "market": _market(market.to_dict()),
        **_by_name({"drawn_as": arrays_of(market).roster.drawn_as, "named": origin.named}),
        "notices": as_data(origin.notices),
        "inputs": as_data(origin.inputs),
        "unreturned": origin.unreturned,
        "priorities": origin.priorities,
        "ratings": origin.ratings,
        "records": records,
        "unapplied": _market(origin.unapplied) if origin.unapplied else None,
        "set_by_hand": origin.set_by_hand,
        "summary": as_data(outcome.summary),
        "unapplied_rules": outcome.unapplied_rules,
        "roles": as_data(outcome.roles),
        "repeated": outcome.repeated,
        "skipped": outcome.skipped,
        "by_column": origin.by_column,
    }


def outcome_of(saved: shapes.SavedOutcome, schema: Schema) -> FilesAsRead:
    """Its shape is right. A `ValueError` says that one part does not fit another."""
    arrays = arrays_of(
        Market(**{"left": {}, "right": {}, **_arguments(saved.market)}, nouns=schema.given_nouns)
    )
    records = {side: _records(each) for side, each in saved.records.items()}
    in_parts = "left" in records and len(records["left"].names) > 1
    roster = replace(
        arrays.roster,
        drawn_as=dict(saved.drawn_as),
        short_names=ShortNames(records["left"]) if in_parts else {},
    )
    if unapplied := _arguments(saved.unapplied) if saved.unapplied else None:
        with_rules(arrays, unapplied, "order", 0)
    origin = Origin(
        notices=_messages(saved.notices),
        inputs=_messages(saved.inputs),
        unreturned=_below(len(roster.everyone), saved.unreturned),
        priorities=_priorities(saved, roster),
        named=dict(saved.named),
        records=records,
        unapplied=unapplied,
        set_by_hand=saved.set_by_hand,
        schema=schemas.to_data(schema),
        ratings=_ratings(saved),
        by_column=tuple(saved.by_column),
    )
    if any(taken_for not in PEOPLE for *_, taken_for in saved.repeated):
        raise ValueError("what some rows were taken for")
    return FilesAsRead(
        market_of(arrays._replace(roster=roster), origin),
        _messages(saved.summary),
        saved.unapplied_rules,
        [_role(*each) for each in saved.roles],
        [
            Repeated(key, tuple(names), tuple(rows), taken_for)
            for key, names, rows, taken_for in saved.repeated
        ],
        saved.skipped,
    )


def _arguments(saved: shapes.SavedMarket) -> dict[str, Any]:
    if unknown := {*saved.rules_by_name, *saved.rules_listed} - RULES.keys():
        raise ValueError(f"the rule {min(unknown)!r}, which this version does not know")
    mappings: dict[str, Any] = {
        "left": saved.left,
        "right": saved.right,
        "capacities": saved.capacities,
        **saved.rules_by_name,
    }
    return {**{key: dict(pairs) for key, pairs in mappings.items() if pairs}, **saved.rules_listed}


def _messages(data: list[Any]) -> tuple[str, ...]:
    return tuple(each if isinstance(each, str) else str(each) for each in from_data(data))


def _below(limit: int, data: Any) -> Ints:
    numbers = np.array(data, dtype=np.int64)
    if numbers.size and not 0 <= numbers.min() <= numbers.max() < limit:
        raise ValueError("a number in its market")
    return numbers


def _role(source: Any, kind: Any, key: Any, header: Any, holder: Holder | None, said: Any) -> Role:
    source, kind, key, header, said = _messages([source, kind, key, header, said])
    return Role(str(source), str(kind), str(key), str(header), holder, said)


def _records(saved: shapes.SavedRecords) -> Records:
    if len(saved.column) != len(saved.code):
        raise ValueError("the cells of its own columns")
    _below(len(saved.start) - 1, [row for _, row in saved.rows])
    _below(len(saved.headers), [*saved.identities, *saved.limits, *saved.names])
    parts: dict[str, Any] = {
        "rows": dict(saved.rows),
        "own_names": dict(saved.own_names),
        "start": _below(len(saved.code) + 1, saved.start),
        "column": _below(len(saved.headers), saved.column),
        "code": _below(len(saved.texts), saved.code),
    }
    return Records(**asdict(saved) | parts)


def _priorities(saved: shapes.SavedOutcome, roster: Roster) -> Priorities | None:
    if saved.priorities is None:
        return None
    columns, own_lists, as_read = saved.priorities
    found = [
        Priority(header, high, np.array(x, dtype=np.int64), written) for header, high, x, written in columns
    ]
    lengths = {len(x) for each in found for x in (each.standing, each.written)}
    if len(lengths) != 1 or len(as_read) != len(roster.everyone):
        raise ValueError("its priorities")
    # A market that was read may have lost people since, or gained some who are numbered NONE.
    _below(lengths.pop() + 1, np.add(as_read[: roster.n_left], 1))
    lists = own_lists and Numbered(*np.array(own_lists, dtype=np.int64))
    return Priorities(found, lists, np.array(as_read, dtype=np.int64))


def _ratings(saved: shapes.SavedOutcome) -> Ratings | None:
    if saved.ratings is None:
        return None
    scale, left, right, given = saved.ratings
    owner, partner, level = np.array(given, dtype=np.int64)
    entries = _below(len(left), owner), _below(len(right), partner), _below(len(scale), level)
    return Ratings(scale, left, right, Numbered(*entries))
