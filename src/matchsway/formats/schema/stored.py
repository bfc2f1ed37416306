"""A schema as JSON, for people to read and edit. What has its usual value is left out."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Mapping
from dataclasses import Field, fields
from typing import Any

from matchsway.formats.exports import EXPORTS
from matchsway.formats.schema.schema import (
    COLUMNS,
    HOLDERS,
    OPTIONS,
    ORDERED_ROLES,
    OTHER_LAYOUTS,
    Part,
    Schema,
    in_turn,
)
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted, suggestion

_VERSION_KEY, _VERSION = "schema", 1


def to_data(schema: Schema) -> dict[str, Any]:
    return {_VERSION_KEY: _VERSION, **_filled(schema)}


def to_text(schema: Schema) -> str:
    return json.dumps(to_data(schema), indent=2, ensure_ascii=False) + "\n"


def _filled(value: Schema | Part) -> dict[str, Any]:
    usual, found = type(value)(), {}
    for name in (each.name for each in fields(value)):
        if (held := getattr(value, name)) != getattr(usual, name):
            if isinstance(held, Part):
                found[name] = _filled(held)
            elif name == "columns":
                found[name] = _numbered(held, value.layout if isinstance(value, Part) else None)
            else:
                found[name] = json.loads(json.dumps(held))
    return found


def _numbered(columns: Mapping[str, str], layout: str | None) -> dict[str, str]:
    """As in "choice 2". The keys of a JSON object have no order, and many tools sort them."""
    found, of_values = dict(columns), "ranking" if layout in ("table", "grid", "long", "both") else None
    for group in ORDERED_ROLES:
        if len(keys := [key for key, role in columns.items() if role in group and role != of_values]) > 1:
            found |= {key: f"{columns[key]} {place}" for place, key in enumerate(keys, 1)}
    return found


def _unnumbered(columns: Any) -> Any:
    """ "choice 2" becomes "choice" again, and second among the choices. Any with no number come last."""
    if not isinstance(columns, Mapping):
        return columns
    placed = {key: x for key, role in columns.items() if (x := re.fullmatch(r"(.+) (\d{1,6})", str(role)))}
    roles = {key: placed[key][1] if key in placed else role for key, role in columns.items()}
    return in_turn(roles, lambda key: int(placed[key][2]) if key in placed else math.inf)


def from_data(data: Any, source: str) -> Schema:
    try:
        if not isinstance(data, Mapping) or _VERSION_KEY not in data:
            raise InputError(f"this is no schema, which is an object with the key {quoted(_VERSION_KEY)}")
        if type(data[_VERSION_KEY]) is not int or data[_VERSION_KEY] < 1:
            raise InputError(
                f"{quoted(_VERSION_KEY)} must be the number {_VERSION}, not {quoted(data[_VERSION_KEY])}"
            )
        if data[_VERSION_KEY] > _VERSION:
            raise InputError(f"version {quoted(data[_VERSION_KEY])} of a schema needs a newer matchsway")
        schema = Schema(
            **_values(Schema, {key: data[key] for key in data if key != _VERSION_KEY}, "the schema")
        )
        _ = schema.given_nouns
        return schema.stating()
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _values(owner: type[Schema | Part], data: Any, what: str) -> dict[str, Any]:
    if not isinstance(data, Mapping):
        raise InputError(f"{what} must be an object, not {quoted(data)}")
    known = {each.name: each for each in fields(owner)}
    for key in data.keys() - known.keys():
        raise InputError(f"{what} has the unknown key {quoted(key)}{suggestion(key, known)}")
    return {key: _checked(known[key], value) for key, value in data.items() if value is not None}


def _checked(field: Field[Any], value: Any) -> Any:
    name = field.name
    if name in HOLDERS:
        return Part(**_values(Part, value, quoted(name)))
    if name == "columns":
        return COLUMNS.checked(_unnumbered(value))
    if name == "unused_sheets":
        return OPTIONS["cancelled"]._replace(name=name).checked(value)
    if name == "periods" and "Mapping" in str(field.type):  # a part's
        return OPTIONS["period_of"]._replace(name=name).checked(value)
    if name == "skipped":
        rows = value.values() if isinstance(value, Mapping) else [None]
        fits = all(isinstance(which, list) and all(type(n) is int for n in which) for which in rows)
    elif "bool" in str(field.type):
        fits = isinstance(value, bool)
    elif name == "export":
        fits = value in tuple(EXPORTS)
    else:
        is_word = name not in OPTIONS or OPTIONS[name].kind == "word"
        fits = not is_word or type(value) is str or (name, type(value)) == ("header", int)
    if not fits:
        raise InputError(f"{quoted(name)} cannot be {quoted(value)}")
    return (
        OPTIONS[name].checked(value)
        if name in OPTIONS and not (name == "layout" and value in OTHER_LAYOUTS)
        else value
    )
