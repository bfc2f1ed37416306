"""In JSON, YAML or a dictionary: which key holds which side, and which keys of a record hold the lists."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import chain, islice
from typing import Any

from matchsway.formats.asking import fault
from matchsway.formats.containers.sources import Data
from matchsway.formats.containers.table import SAMPLE
from matchsway.formats.detecting.candidates import Candidate, Decision, Readings
from matchsway.formats.detecting.series import SeriesColumn, choices_among
from matchsway.formats.layouts import keyed_lists
from matchsway.formats.layouts.draft import Entries, Looks
from matchsway.formats.layouts.keyed_lists import TRIAL, first_texts, is_scalar, leaves
from matchsway.formats.layouts.mappings import FORMAT, OWN_KEYS, member
from matchsway.formats.layouts.ranking_text import split_ranking
from matchsway.formats.reading import Reading
from matchsway.formats.rules.sources import WITH_RULES
from matchsway.formats.schema.schema import LIST_ROLES
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import number
from matchsway.formats.words.vocabulary import CAPACITY, CHOICE, LABEL, NAME_PART, RULE, role, says
from matchsway.market.names import SIDES, Side, opposite
from matchsway.support.wording import closest, listing, quoted


def with_keys(document: Data, seated: bool, reading: Reading) -> Reading:
    """For a source of both sides. `seated` says that capacities come from elsewhere."""
    source, data = document.source, document.value
    if not isinstance(data, Mapping):
        raise fault("no-object", source)
    if data.get("format", FORMAT) not in (FORMAT, *WITH_RULES, str(FORMAT)):
        raise fault("newer-format", source, format=data["format"])
    free = [
        key
        for key in data
        if key not in OWN_KEYS and data[key] is not None and not reading.told(str(key), None)
    ]
    seats = [key for key in free if says(CAPACITY, str(key)) and not says(RULE, str(key))]
    keys = _side_keys({key: data[key] for key in free if key not in seats}, source, reading)
    if len(seats) > 1 or "left" not in keys or not ("right" in keys or seats or seated):
        found = listing([*map(quoted, data)]) or "none"
        raise fault("no-sides", source, found=found)
    for key in (key for key in free if key not in (*keys.values(), *seats)):
        if meant := closest(key, ["capacities"], 0.7):
            raise fault("unknown-key", source, key=key, meant=meant)
    for side, key in keys.items():
        reading = reading.deciding(side, key=str(key))
    return reading.deciding("places", key=str(seats[0])) if seats else reading


def readings(whole: Data, side: Side, reading: Reading) -> Readings:
    document = member(whole, side, reading)
    reading = _with_names(document, side, reading.deciding(side, layout="keys"))
    agents, name_keys = keyed_lists.by_name(document, side, reading)

    def decided(agents: Mapping[Any, Any], known: Directory, is_trial: bool) -> Decision:
        samples = keyed_lists.sampled(keyed_lists.records_in(agents, side, known, bool(name_keys)))
        roles, looks = _list_keys(samples, side, known, reading, is_trial)
        return Decision(reading.schema.part(side).giving(roles), looks)

    def tried(known: Directory) -> Entries:
        first = document.value[:TRIAL] if name_keys else dict(islice(agents.items(), TRIAL))
        trial = reading.trial().by(side, decided(dict(islice(agents.items(), TRIAL)), known, True).part)
        return keyed_lists.lists(document._replace(value=first), side, trial).read(known, trial).all_entries

    names = keyed_lists.lists(document, side, reading).agents
    return Readings(
        whole.source, [Candidate("keys", names, tried, lambda known, _: decided(agents, known, False), whole)]
    )


def _with_names(document: Data, side: Side, reading: Reading) -> Reading:
    keys = [str(key) for key in keyed_lists.shared_keys(document.value)]
    if keyed_lists.with_role(keys, side, reading, "name"):
        return reading
    free = [key for key in keys if not reading.told(key, side)]
    named = [key for key in free if says(LABEL, key)][:1]
    if named and len(parts := [key for key in free if says(NAME_PART, key)]) > 1 and named[0] in parts:
        named = parts
    return reading.by(side, reading.schema.part(side).giving(dict.fromkeys(named, "name")))


def _list_keys(
    samples: Mapping[Any, list[Any]], side: Side, known: Directory, reading: Reading, is_trial: bool
) -> tuple[dict[str, str], dict[str, Looks]]:
    """The roles of the keys that hold the lists, best first; and the keys that look like capacities."""
    keys, values = list(map(str, samples)), list(samples.values())
    told = [reading.told(key, side) for key in keys]
    columns = {
        c: _as_column(key, values[c], known)
        for c, key in enumerate(keys)
        if told[c] in LIST_ROLES or (not told[c] and _may_hold_names(key, values[c]))
    }
    given = list(map(keys.index, keyed_lists.with_role(keys, side, reading, *LIST_ROLES)))
    series = choices_among(columns, given or [c for c in columns if keys[c] == "preferences"], -1)
    chosen = series.columns if series.sure or is_trial else []
    roles = {keys[c]: told[c] or ("choice" if chosen[1:] else "ranking") for c in chosen}
    return roles, {key: "capacity" for c, key in enumerate(keys) if says(CAPACITY, key) and c not in columns}


def _may_hold_names(key: str, values: list[Any]) -> bool:
    """One number in each record is an amount, unless the key calls it a choice."""
    if not all(map(is_scalar, values)):
        return True
    amounts = all(number(text) is not None for value in values for text in leaves(value))
    return not says(CAPACITY, key) and (not amounts or says(CHOICE, key))


def _as_column(key: str, values: list[Any], known: Directory) -> SeriesColumn:
    filled = [texts for value in values if (texts := first_texts(value))]
    if says(CHOICE, key) and not all(map(is_scalar, values)):  # it holds the lists, even if no name is known
        return SeriesColumn(key, max(len(filled), 1), len(values))
    firsts = (split_ranking(texts[0], known)[:1] if len(texts) == 1 else [texts] for texts in filled)
    return SeriesColumn(key, len(filled), sum(any(name in known for name in chain(*ties)) for ties in firsts))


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
            reading.note("first-key-is-left", source, key=str(others[0]))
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
