"""The schema as it is handed back, once files have been read by it: whole, and true of newer files too."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from matchsway.formats.asking import ReadingAnswer, fault
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import (
    HOLDERS,
    IDENTITY_ROLES,
    IDLE_ROLES,
    OPTIONS,
    RULE_ROLES,
    Holder,
    Part,
    Schema,
    in_turn,
    prefix_of,
)
from matchsway.formats.words.spelling import folded
from matchsway.market.names import SIDES
from matchsway.support.wording import closest

# Scripts may pass these to every file alike, and the market is right without them.
_MAY_BE_IDLE = (
    "numbers",
    "layout",
    "rows",
    "name_column",
    "sheets",
    "capacity_column",
    "header",
    "skip_rows",
    "unranked",
    "ticks",
)


def check_nothing_is_missing(reading: Reading) -> None:
    """A column that the schema reads must be there. One that did not count may have gone."""
    schema, log = reading.schema, reading.log
    spare = (*IDLE_ROLES, *IDENTITY_ROLES, *(() if schema.wants_rules else RULE_ROLES))
    for holder in HOLDERS:
        seen = {folded(role.key): role.source for role in log.roles if role.holder == holder}
        for key, role in schema.part(holder).columns.items() if seen else ():
            if role not in spare and folded(key) not in seen:
                answer = ReadingAnswer.role("ignore", f"{prefix_of(holder)}:{key}", label="Go on without it")
                reading.ask("column-missing", next(iter(seen.values())), [answer], keys=[key], role=role)


def check_all_was_heeded(stated: Schema, reading: Reading, known: Schema) -> None:
    """Of what the user has `stated`. The `known` schema may have columns that these files lack."""
    heeded = reading.log.heeded
    earlier = {
        folded(f"{x}{key}")
        for holder in HOLDERS
        for key in known.part(holder).columns
        for x in ("", f"{prefix_of(holder)}:")
    }
    for key in (
        key for key in stated.columns if ("columns", folded(key)) not in heeded and folded(key) not in earlier
    ):
        headers = sorted({role.header for role in reading.log.roles if role.key})
        raise fault("no-such-column", key=key, meant=closest(key.partition(":")[2] or key, headers, 0.4))
    for key in (
        x for x in stated.period_of if ("period_of", folded(x)) not in heeded and folded(x) not in earlier
    ):
        raise fault("no-column-for-period", key=key)
    for name in ("spellings", "people"):
        for key in (key for key in getattr(stated, name) if (name, key) not in heeded):
            reading.note("no-effect-on", flag=OPTIONS[name].flag, key=key)
    for option in map(OPTIONS.__getitem__, _MAY_BE_IDLE):
        owners = map(stated.part, SIDES) if option.per_side else [stated]
        if any(getattr(x, option.name) not in (None, ()) for x in owners) and (option.name, "") not in heeded:
            reading.note("no-effect", flag=option.flag, label=option.label)


def settled(reading: Reading) -> Schema:
    """Each role is in its own part, and each skipped row is known by its text."""
    schema, placed = reading.schema, set[str]()
    for holder in HOLDERS:
        part = replace(
            _with_rows_by_text(schema.part(holder), holder, reading), columns=_columns(holder, reading)
        )
        if schema.columns:
            placed |= {folded(f"{x}{key}") for key in part.columns for x in ("", f"{prefix_of(holder)}:")}
        schema = schema.with_part(
            holder, part if part.name_column == "none" else replace(part, name_column=None)
        )
    rest = {
        key: role
        for key, role in schema.columns.items()
        if folded(key) not in placed and ("columns", folded(key)) in reading.log.heeded
    }
    return replace(schema, columns=rest, rules=schema.wants_rules or schema.rules, strict=False)


def for_newer_files(reading: Reading) -> Schema:
    """What the user has stated, without row numbers, and without the roles of columns that have gone."""
    stated = reading.schema
    for side in SIDES:
        holder: Holder = "capacities" if side == "right" and "capacities" in reading.log.skipped else side
        stated = stated.with_part(side, _with_rows_by_text(stated.part(side), holder, reading))
    there = {
        key: role for key, role in stated.columns.items() if ("columns", folded(key)) in reading.log.heeded
    }
    periods = {
        key: x for key, x in stated.period_of.items() if ("period_of", folded(key)) in reading.log.heeded
    }
    return replace(stated, columns=there, period_of=periods)


def _with_rows_by_text(part: Part, holder: Holder, reading: Reading) -> Part:
    if holder not in reading.log.skipped:
        return part
    skipped: dict[str, list[int]] = {}
    for text, which in reading.log.skipped[holder].values():
        skipped.setdefault(text, []).append(which)
    return replace(part, skipped=skipped, skip_rows="none" if part.skip_rows == "none" else None)


def _columns(holder: Holder, reading: Reading) -> Mapping[str, str]:
    """In the order of the file, except where the order has a meaning. Those that it lacks come last."""
    roles = (role for role in reading.log.roles if role.holder == holder and role.key)
    found = {x.key: standing for x in roles if (standing := reading.standing(x.key, holder, x.header))}
    seen = set(map(folded, found))
    absent = {
        key: role for key, role in reading.schema.part(holder).columns.items() if folded(key) not in seen
    }
    return in_turn({key: role for key, (role, _) in found.items()}, lambda key: found[key][1]) | absent
