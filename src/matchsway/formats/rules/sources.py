"""Takes the rules out of a source that holds the market too: the keys of an object, or a workbook's sheet."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from matchsway.formats.containers.sources import Book, Data, Document, Documents
from matchsway.formats.reading import Reading
from matchsway.market.names import SIDES
from matchsway.market.rules.minimums import Minimums
from matchsway.market.rules.of_timetables import OfTimetables
from matchsway.market.rules.on_people import OnPeople
from matchsway.market.rules.rule_set import OF_TIMETABLES, RULES

WITH_RULES = sorted({rule.file_format for rule in RULES.values()})  # the formats of markets with rules


class RuleSources(NamedTuple):
    keys: Data | None = None
    supervisors: Document | None = None


def apart(documents: Documents, reading: Reading) -> tuple[Documents, RuleSources]:
    """The sources without their rules, and those."""
    whole, sheet = documents.right or documents.left, reading.schema.supervisors.sheets
    keys, supervisors = None, documents.supervisors
    if isinstance(whole, Data) and isinstance(whole.value, Mapping):
        has_sides = set(SIDES) <= set(whole.value)
        named = _of_rules(whole.value, reading) if has_sides else []
        named += _of_timetables(whole.value, reading) if has_sides or documents.right is None else []
        if named or (has_sides and whole.value.get("format") in WITH_RULES):
            whole, keys = _without(named, whole, reading)
    elif isinstance(whole, Book) and sheet and reading.schema.wants_rules:
        supervisors = supervisors or whole.sheet(sheet, reading)
        whole = whole._replace(sheets={name: read for name, read in whole.sheets.items() if name != sheet})
    elif isinstance(whole, Book) and sheet:
        reading.log.unapplied_rules = True
        reading.note("sheet-of-rules", whole.source, sheet=sheet)
    rest = documents._replace(left=whole) if documents.right is None else documents._replace(right=whole)
    return rest, RuleSources(keys, supervisors)


def _free(keys: Iterable[str], data: Mapping[str, Any], reading: Reading) -> list[str]:
    return [
        x for x in keys if x in data and not reading.stated(x, None) and reading.told(x, None) != "ignore"
    ]


def _of_rules(data: Mapping[str, Any], reading: Reading) -> list[str]:
    keys = _free((key for key in RULES if key not in OF_TIMETABLES), data, reading)
    if data.get("format") not in WITH_RULES:  # another program's file
        keys = [key for key in keys if _fits(key, data[key])]
        # What could be any program's key is a rule like any column: applied when asked for.
        if all(key == Minimums.key or _are_lists(data[key]) for key in keys):
            keys = [key for key in keys if key != Minimums.key and reading.schema.wants_rules]
    return keys


def _of_timetables(data: Mapping[str, Any], reading: Reading) -> list[str]:
    is_ours = data.get("format") == OfTimetables.file_format
    return _free(OF_TIMETABLES, data, reading) if is_ours or reading.schema.wants_several else []


def _without(keys: list[str], whole: Data, reading: Reading) -> tuple[Data, Data]:
    data = whole.value
    for key in keys:
        reading.assign(whole.source, "key", "", None, "a rule", key)
    rest = {key: value for key, value in data.items() if key not in keys}
    own = {key: value for key, value in data.items() if key in (*keys, "integer_names")}
    return whole._replace(value=rest), whole._replace(value=own)


def _are_lists(value: object) -> bool:
    return isinstance(value, list | tuple) and bool(value) and all(isinstance(x, list | tuple) for x in value)


def _fits(key: str, value: object) -> bool:
    """Quotas, for one, are capacities unless they have members."""
    if not issubclass(RULES[key], OnPeople) or _are_lists(value):
        return True
    return isinstance(value, list | tuple) and any(isinstance(x, Mapping) and "members" in x for x in value)
