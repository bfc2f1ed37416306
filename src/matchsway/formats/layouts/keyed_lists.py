"""One side as names with their lists, in JSON, YAML or a dictionary. A list may stand in a record."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from functools import partial
from itertools import chain, islice
from numbers import Integral, Real
from typing import Any

import numpy as np

from matchsway.formats import limits
from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.frames import as_text
from matchsway.formats.containers.sources import Data
from matchsway.formats.containers.table import SAMPLE
from matchsway.formats.detecting.series import Column, choices_among
from matchsway.formats.layouts.draft import Beside, Candidate, Draft, Entries, Fact, Head, Readings
from matchsway.formats.layouts.ordering import Valued, ordered
from matchsway.formats.layouts.ranking_text import split_ranking
from matchsway.formats.reading import LIST_ROLES, Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import number
from matchsway.formats.words.vocabulary import CAPACITY, CHOICE, LABEL, says
from matchsway.market.names import Side
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

_TRIAL = 20  # lists


def one_side(document: Data, side: Side, reading: Reading, integers: Any = ()) -> Readings:
    agents, name_key = _by_name(document, side, reading)
    entries = sum(len(mine) for mine in agents.values() if isinstance(mine, list))
    limits.within(entries, limits.PAIRS, document.source, "list entries on one side")
    names = [name_text(key, document.source) for key in agents]
    given = [*agents, *(integers if isinstance(integers, list) else ())]
    whole = {str(name) for name in given if isinstance(name, Integral) and not isinstance(name, bool)}
    read = partial(_read, document._replace(value=agents), name_key, side, whole)
    return Readings([Candidate(document.kind, names, read)])


def _by_name(document: Data, side: Side, reading: Reading) -> tuple[Mapping[Any, Any], str | None]:
    """The agents, and the key of their names if they come as a list of records."""
    source, agents = document.source, document.value
    if isinstance(agents, Mapping):
        return agents, None
    if isinstance(agents, list) and agents and all(isinstance(agent, Mapping) for agent in agents):
        keys = [
            key
            for key in agents[0]
            if all(is_scalar(agent.get(key)) and agent.get(key) is not None for agent in agents)
        ]
        named = [key for key in keys if reading.told(str(key), side) == "name"]
        for key in (
            named or [key for key in keys if says(LABEL, str(key)) and not reading.told(str(key), side)]
        )[:1]:
            result = {agent[key]: {k: v for k, v in agent.items() if k != key} for agent in agents}
            if len(result) < len(agents):
                raise InputError(f"{source}: two records have the same {quoted(key)}")
            return result, str(key)
    raise InputError(f"{source}: expected names, each with its list")


def name_text(value: object, where: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Integral | float) or value != value:
        raise InputError(f"{where}: a name must be text or a number, not {quoted(value)}")
    return str(value)


def is_scalar(value: object) -> bool:
    return isinstance(value, str) or not isinstance(value, Iterable)


def leaves(value: Any) -> Iterator[str]:
    """The texts in a value. Of a mapping these are its keys."""
    if is_scalar(value):
        yield from filter(None, [as_text(value)])
    else:
        for item in value:
            yield from leaves(item)


def _read(
    document: Data,
    name_key: str | None,
    side: Side,
    integers: set[str],
    known: Directory,
    reading: Reading,
    trial: bool,
) -> Draft:
    draft = Draft(
        document.source, document.kind, [], Entries.of([]), literal=True, integers=integers, part="key"
    )
    draft.guessed = False
    agents = dict(islice(document.value.items(), _TRIAL if trial else None))
    records = _records(agents, side, known, name_key is not None)
    keys = _list_keys(draft, records, side, known, reading, trial)
    draft.used += [(name_key, "name")] if name_key else []
    draft.ranks = bool(keys) or len(records) < len(agents) or not agents
    lists: list[list[Any]] = []
    cells: dict[int, list[str]] = {}  # the ranks or scores of the lists that have them
    for name, ranking in agents.items():
        draft.heads.append(Head((str(name), 0, 0)))
        where = draft.place(draft.heads[-1].name)
        if name in records:
            parts = [records[name].get(key) for key in keys]
            ranking = (
                parts[0]
                if len(parts) == 1
                else [item for part in parts for item in _items(_listed(part), known, where, reading)]
            )
        if isinstance(ranking, Mapping):
            cells[len(lists)] = [_cell(value, where) for value in ranking.values()]
        lists.append(_items(ranking, known, where, reading))
    entries = Entries.of(lists)
    if cells and not trial:
        mine = np.isin(entries.owner, list(cells))
        valued = Valued(entries.at(mine), Coded.of(chain(*cells.values())), lambda *_: document.source)
        hint = " ".join(key for key in map(str, keys) if key != "preferences")
        entries = entries.at(~mine).joined(ordered(valued, hint, side, reading)[1])
    draft.numeric = entries.names.each(lambda name: not isinstance(name, str))
    draft.entries = entries._replace(names=Coded(list(map(str, entries.names.texts)), entries.names.code))
    return draft


def _records(
    agents: Mapping[Any, Any], side: Side, known: Directory, every: bool
) -> dict[Any, Mapping[Any, Any]]:
    """The agents that have a record. Other mappings give a rank or a score to each name."""

    def is_amount(value: object) -> bool:
        return isinstance(value, Real) or (
            isinstance(value, str) and value.isdecimal() and value not in known
        )

    if side == "right" and agents and all(map(is_amount, agents.values())):
        return {name: {"capacity": value} for name, value in agents.items()}
    mappings = {name: value for name, value in agents.items() if isinstance(value, Mapping)}
    keys = [str(key) for value in islice(mappings.values(), _TRIAL) for key in islice(value, SAMPLE)]
    every |= any(says(CAPACITY, key) or says(CHOICE, key) for key in keys) and not any(
        key in known for key in keys
    )
    return {
        name: value
        for name, value in mappings.items()
        if every or "preferences" in value or not all(map(is_scalar, islice(value.values(), SAMPLE)))
    }


def _list_keys(
    draft: Draft,
    records: Mapping[Any, Mapping[Any, Any]],
    side: Side,
    known: Directory,
    reading: Reading,
    trial: bool,
) -> list[Any]:
    """The keys that hold the lists, best first. The others go on the draft."""
    keys = list(dict.fromkeys(key for record in records.values() for key in record))
    told = [reading.told(str(key), side) for key in keys]
    values = [list(islice((x[key] for x in records.values() if key in x), _TRIAL)) for key in keys]
    columns = {
        c: _as_column(str(key), values[c], known)
        for c, key in enumerate(keys)
        if told[c] in LIST_ROLES or (not told[c] and _may_hold_names(str(key), values[c]))
    }
    given = sorted((c for c in columns if told[c]), key=lambda c: reading.turn(str(keys[c]), side))
    series = choices_among(columns, given or [c for c in columns if keys[c] == "preferences"], -1)
    chosen = series.columns if series.sure or trial else []
    for c, key in enumerate(keys):
        if c in chosen:
            draft.used.append((str(key), "ranking" if len(chosen) == 1 else f"choice {chosen.index(c) + 1}"))
        else:
            seats = says(CAPACITY, str(key)) and c not in columns
            where = f"{draft.source}, key {quoted(key)}"
            facts = partial(_facts, records, key, side)
            sample = [text for value in values[c] for text in _first_texts(value)]
            draft.beside.append(Beside(str(key), where, sample, (side,), facts, "capacity" if seats else ""))
    return [keys[c] for c in chosen]


def _first_texts(value: object) -> list[str]:
    return list(islice(leaves(value), _TRIAL))


def _may_hold_names(key: str, values: list[Any]) -> bool:
    """One number in each record is an amount, unless the key calls it a choice."""
    if not all(map(is_scalar, values)):
        return True
    amounts = all(number(text) is not None for value in values for text in leaves(value))
    return not says(CAPACITY, key) and (not amounts or says(CHOICE, key))


def _as_column(key: str, values: list[Any], known: Directory) -> Column:
    filled = [texts for value in values if (texts := _first_texts(value))]
    if says(CHOICE, key) and not all(map(is_scalar, values)):  # it holds the lists, even if no name is known
        return Column(key, max(len(filled), 1), len(values))
    firsts = (split_ranking(texts[0], known)[:1] if len(texts) == 1 else [texts] for texts in filled)
    return Column(key, len(filled), sum(any(name in known for name in chain(*ties)) for ties in firsts))


def _facts(records: Mapping[Any, Mapping[Any, Any]], key: object, mine: Side, side: Side) -> list[Fact]:
    return [
        ((str(name), 0, 0), ("\n".join(leaves(record[key])), 0, 0))
        for name, record in records.items()
        if side == mine and key in record
    ]


def _listed(value: object) -> object:
    return [value] if isinstance(value, Real) else value


def _items(ranking: object, known: Directory, where: str, reading: Reading) -> list[Any]:
    """Names as text or integers, and ties as lists of them."""
    if isinstance(ranking, Mapping):
        return [name_text(name, where) for name in ranking]
    if isinstance(ranking, str):
        return split_ranking(ranking, known)
    if ranking is None:
        return []
    if not isinstance(ranking, Iterable) or isinstance(ranking, Set):
        raise InputError(f"{where}: expected a list of names, best first, not {quoted(ranking)}")
    items = list(ranking)
    if set(map(type, items)) <= {str, int}:
        return items
    ties = [item if isinstance(item, list | tuple) else [item] for item in items]
    names = [
        [
            name if type(name) is str else _name(name, where)
            for name in tie
            if name is not None and name == name
        ]
        for tie in ties
    ]
    if padding := sum(map(len, ties)) - sum(map(len, names)):
        reading.repair("a placeholder such as n/a", "read as blank", where, padding)
    return names


def _name(value: object, where: str) -> str | int:
    text = name_text(value, where)
    return int(value) if isinstance(value, Integral) else text


def _cell(value: object, where: str) -> str:
    if not is_scalar(value):
        raise InputError(f"{where}: expected a rank or a score for each name")
    return as_text(value)
