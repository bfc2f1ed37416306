"""Both sides in one JSON or YAML object or dictionary: which key is which."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice
from typing import Any, NamedTuple

from matchsway.formats.containers.sources import Data
from matchsway.formats.containers.table import SAMPLE
from matchsway.formats.layouts.draft import Beside, Draft, Fact, OneSide, Readings
from matchsway.formats.layouts.keyed_lists import is_scalar, leaves, one_side
from matchsway.formats.reading import Reading
from matchsway.formats.rules.sources import WITH_RULES
from matchsway.formats.words.numbers import number
from matchsway.formats.words.vocabulary import CAPACITY, CHOICE, RULE, role, says
from matchsway.market.names import SIDES, Side, opposite
from matchsway.support.errors import InputError
from matchsway.support.wording import listing, quoted, suggestion

FORMAT = 1
_OWN_KEYS = ("format", "integer_names")


class Parts(NamedTuple):
    left: Readings
    right: Readings | None  # None if it has only capacities
    capacities: Data | None
    rest: dict[Any, Any]


def parts(document: Data, seated: bool, reading: Reading) -> Parts:
    """`seated` says that capacities come from elsewhere."""
    source, data = document.source, document.value
    if not isinstance(data, Mapping):
        raise OneSide(f"{source}: expected an object with the keys left and right")
    if data.get("format", FORMAT) not in (FORMAT, WITH_RULES, str(FORMAT)):
        raise InputError(f"{source}: format {quoted(data['format'])} needs a newer matchsway")
    free = [
        key
        for key in data
        if key not in _OWN_KEYS and data[key] is not None and not reading.told(str(key), None)
    ]
    seats = [key for key in free if says(CAPACITY, str(key)) and not says(RULE, str(key))]
    keys = _side_keys({key: data[key] for key in free if key not in seats}, source, reading)
    if len(seats) > 1 or "left" not in keys or not ("right" in keys or seats or seated):
        found = listing([*map(quoted, data)]) or "none"
        raise OneSide(
            f"{source}: expected the keys left and right, each mapping names to lists; found {found}"
        )
    rest = {key: value for key, value in data.items() if key not in (*keys.values(), *seats, *_OWN_KEYS)}
    for key in rest.keys() & free:
        if hint := suggestion(key, ["capacities"], 0.7):
            raise InputError(f"{source}: unknown key {quoted(key)}{hint}")
    roles = {**{key: f"the {side} side" for side, key in keys.items()}, **dict.fromkeys(seats, "capacity")}
    for key in (key for key in data if key not in rest):
        reading.assign(source, "key", str(key), None, roles.get(key, "the file's format"))
    sides = {side: _side(document, key, side, reading) for side, key in keys.items()}
    own = Data(f"{source}, {seats[0]}", data[seats[0]], document.kind) if seats else None
    return Parts(sides["left"], sides.get("right"), own, rest)


def _side(document: Data, key: Any, side: Side, reading: Reading) -> Readings:
    declared = document.value.get("integer_names")
    integers = declared.get(side) if isinstance(declared, Mapping) else ()
    return one_side(document._replace(value=document.value[key]), side, reading, integers)


def _side_keys(data: Mapping[Any, Any], source: str, reading: Reading) -> dict[Side, Any]:
    mappings = [key for key, value in data.items() if isinstance(value, Mapping)]
    listing_keys = [key for key, value in data.items() if _holds_lists(value)]
    keys: dict[Side, Any] = {}
    for side in SIDES:
        named = [[key for key in some if role(str(key)) == side] for some in (listing_keys, mappings)]
        if single := [found[0] for found in named if len(found) == 1]:
            keys[side] = single[0]
    others = [key for key in listing_keys if key not in keys.values()]
    if len(keys) == 1 == len(others):
        keys[opposite(next(iter(keys)))] = others[0]
    elif not keys and len(others) == 2 and not any(_is_record(data[key]) for key in others):
        seated = [_has_capacities(data[key]) for key in others]
        keys = dict(zip(SIDES, others[::-1] if seated[0] > seated[1] else others, strict=True))
        if seated[0] == seated[1]:
            reading.note(f"{source}: the key {quoted(others[0])} comes first, so it is the left side")
    return keys


def _agents(value: Any) -> list[Any]:
    return list(islice(value.values() if isinstance(value, Mapping) else value, SAMPLE))


def _holds_lists(value: object) -> bool:
    if isinstance(value, list):
        return bool(value) and all(isinstance(agent, Mapping) for agent in _agents(value))
    return isinstance(value, Mapping) and any(
        not is_scalar(mine) or (isinstance(mine, str) and ">" in mine) for mine in _agents(value)
    )


def _is_record(value: Any) -> bool:
    return isinstance(value, Mapping) and any(says(CHOICE, str(key)) for key in islice(value, SAMPLE))


def _has_capacities(value: object) -> bool:
    return any(
        says(CAPACITY, str(key)) for agent in _agents(value) if isinstance(agent, Mapping) for key in agent
    )


def add_rest(rest: Mapping[Any, Any], source: str, left: Draft, right: Draft) -> None:
    """Put each further key beside the side of whose agents it speaks."""
    names = [[head.name[0] for head in draft.heads] for draft in (left, right)]
    for key, value in rest.items():
        if (
            isinstance(value, list)
            and len(value) in map(len, names)
            and all(number(str(x)) is not None for x in value)
        ):
            value = dict(zip(names[len(value) == len(names[1])], value, strict=True))
        said = (
            {str(name): "\n".join(leaves(x)) for name, x in value.items()}
            if isinstance(value, Mapping)
            else {}
        )
        # Where the sides share names, the side that has no others is the one meant.
        fits = [(len(said.keys() & set(mine)), -len(mine)) for mine in names]
        side = int(fits[1] >= fits[0] and fits[1][0] > 0)
        facts: list[Fact] = [((name, 0, 0), (text, 0, 0)) for name, text in said.items()]
        sample = list(islice(leaves(list(value.values()) if said else value), SAMPLE))
        sides = (SIDES[side],) if fits[side][0] else ()
        where = f"{source}, key {quoted(key)}"
        (left, right)[side].beside.append(
            Beside(str(key), where, sample, sides, dict.fromkeys(SIDES, facts).__getitem__)
        )
