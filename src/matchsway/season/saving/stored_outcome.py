"""What the files were read as, in saved work: the market, with all that results and pages say of it."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from matchsway.formats.reading import Repeated, Role
from matchsway.formats.schema import stored as schemas
from matchsway.formats.schema.schema import HOLDERS, PEOPLE, Schema
from matchsway.market.market import Market, arrays_of, market_of, origin_of, with_rules
from matchsway.market.messages import as_data, from_data
from matchsway.market.names import SIDES, Name, as_name
from matchsway.market.origin import Origin
from matchsway.market.priorities import Priorities, Priority
from matchsway.market.rankings import Numbered
from matchsway.market.records import Records, ShortNames
from matchsway.season.files.sources import Outcome
from matchsway.support.integers import Ints

_TEXTS: WeakKeyDictionary[Outcome, bytes] = WeakKeyDictionary()


def outcome_as_json(outcome: Outcome) -> bytes:
    """Every step is saved, but this changes only with the files."""
    if outcome not in _TEXTS:
        _TEXTS[outcome] = json.dumps(_as_data(outcome), default=np.ndarray.tolist).encode()
    return _TEXTS[outcome]


def _by_name(stated: Mapping[str, Any]) -> dict[str, Any]:
    """Mappings become lists of pairs, since a name may be a number."""
    return {key: [*value.items()] if isinstance(value, Mapping) else value for key, value in stated.items()}


def _as_data(outcome: Outcome) -> dict[str, Any]:
    market, origin = outcome.market, origin_of(outcome.market)
    records = {side: _by_name(each._asdict()) for side, each in origin.records.items()}
    return {
        "market": _by_name(market.to_dict()),
        **_by_name({"drawn_as": arrays_of(market).roster.drawn_as, "named": origin.named}),
        "notices": as_data(origin.notices),
        "inputs": as_data(origin.inputs),
        "unreturned": origin.unreturned,
        "priorities": origin.priorities,
        "records": records,
        "unapplied": origin.unapplied and _by_name(origin.unapplied),
        "set_by_hand": origin.set_by_hand,
        "summary": as_data(outcome.summary),
        "unapplied_rules": outcome.unapplied_rules,
        "roles": as_data(outcome.roles),
        "repeated": outcome.repeated,
        "skipped": outcome.skipped,
    }


def outcome_of(data: Any, schema: Schema) -> Outcome:
    """Raises what Python does if the data are not as they were saved."""
    arrays = arrays_of(Market(**_arguments(data["market"]), nouns=schema.given_nouns))
    records = {side: _records(data["records"][side]) for side in SIDES}
    roster = replace(
        arrays.roster,
        drawn_as={_name(name): str(text) for name, text in data["drawn_as"]},
        short_names=ShortNames(records["left"]) if records["left"].names[1:] else {},
    )
    if unapplied := data["unapplied"] and _arguments(data["unapplied"]):
        with_rules(arrays, unapplied, "order", 0)
    origin = Origin(
        notices=_messages(data["notices"]),
        inputs=_messages(data["inputs"]),
        unreturned=_numbers(data["unreturned"], len(roster.everyone)).reshape(2, -1),
        priorities=data["priorities"]
        and _priorities(data["priorities"], roster.n_left, len(roster.everyone)),
        named={_name(name): int(count) for name, count in data["named"]},
        records=records,
        unapplied=unapplied or None,
        set_by_hand={str(label): int(places) for label, places in data["set_by_hand"].items()},
        schema=schemas.to_data(schema),
    )
    return Outcome(
        market_of(arrays._replace(roster=roster), origin),
        _messages(data["summary"]),
        bool(data["unapplied_rules"]),
        [_role(*each) for each in from_data(data["roles"])],
        [_repeated(*each) for each in data["repeated"]],
        {str(side): [*map(int, rows)] for side, rows in data["skipped"].items()},
    )


def _name(value: Any) -> Name:
    return as_name(value, "the saved work")


def _arguments(data: Any) -> dict[str, Any]:
    return {key: value if key == "must_run" else dict(value) for key, value in data.items()}


def _messages(data: Any) -> tuple[str, ...]:
    return tuple(each if isinstance(each, str) else str(each) for each in from_data(list(data)))


def _numbers(data: Any, below: int, least: int = 0) -> Ints:
    numbers = np.array(data, dtype=np.int64)
    if numbers.size and not least <= numbers.min() <= numbers.max() < below:
        raise ValueError("a number in its market")
    return numbers


def _role(source: Any, kind: Any, key: Any, header: Any, holder: Any, said: Any) -> Role:
    if holder not in (None, *HOLDERS):
        raise ValueError("whose column it is")
    return Role(str(source), str(kind), str(key), str(header), holder, said if isinstance(said, str) else "")


def _repeated(key: Any, names: Any, rows: Any, taken_for: Any) -> Repeated:
    if taken_for not in PEOPLE:
        raise ValueError("what some rows were taken for")
    return Repeated(str(key), tuple(map(str, names)), tuple(map(int, rows)), taken_for)


def _records(data: Any) -> Records:
    headers, texts = [*map(str, data["headers"])], [*map(str, data["texts"])]
    start, rows = _numbers(data["start"], len(data["code"]) + 1), {_name(a): int(r) for a, r in data["rows"]}
    _numbers([*rows.values()], len(start) - 1)
    if len(data["column"]) != len(data["code"]):
        raise ValueError("the cells of its own columns")
    some: list[Sequence[int]] = [
        _numbers(data[x], len(headers)).tolist() for x in ("identities", "limits", "names")
    ]
    cells = _numbers(data["column"], len(headers)), _numbers(data["code"], len(texts))
    own_names = {_name(label): str(name) for label, name in data["own_names"]}
    return Records(headers, rows, start, *cells, texts, some[0], some[1], some[2], own_names)


def _priorities(data: Any, n_left: int, n_agents: int) -> Priorities:
    columns, own_lists, as_read = data
    found = [
        Priority(str(header), bool(high_first), np.array(standing, dtype=np.int64), [*map(str, written)])
        for header, high_first, standing, written in columns
    ]
    lengths = {len(x) for each in found for x in (each.standing, each.written)}
    if lengths != {n_left} or len(as_read) != n_agents:
        raise ValueError("its priorities")
    lists = own_lists and Numbered(*np.array(own_lists, dtype=np.int64))
    return Priorities(found, lists, _numbers(as_read, n_agents))
