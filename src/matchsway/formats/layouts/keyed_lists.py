"""One side as names with their lists, in JSON, YAML or a dictionary. A list may stand in a record."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from functools import partial
from itertools import chain, islice
from numbers import Integral, Real
from typing import Any

import numpy as np

from matchsway.formats import limits
from matchsway.formats.asking import fault
from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.frames import as_text
from matchsway.formats.containers.sources import Data
from matchsway.formats.containers.table import SAMPLE
from matchsway.formats.layouts.draft import Beside, Draft, Entries, Fact, Head, UnreadSide, Used, Valued
from matchsway.formats.layouts.ranking_text import split_ranking
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import LIST_ROLES
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.vocabulary import CAPACITY, CHOICE, says
from matchsway.market.names import Side
from matchsway.support.wording import quoted

TRIAL = 20  # lists


def lists(document: Data, side: Side, reading: Reading, integers: Any = ()) -> UnreadSide:
    agents, name_keys = by_name(document, side, reading)
    entries = sum(len(mine) for mine in agents.values() if isinstance(mine, list))
    limits.within(entries, limits.PAIRS, document.source, "list entries on one side")
    names = [name_text(key, document.source) for key in agents]
    given = [*agents, *(integers if isinstance(integers, list) else ())]
    whole = {str(name) for name in given if isinstance(name, Integral) and not isinstance(name, bool)}
    return UnreadSide(names, partial(_read, document._replace(value=agents), name_keys, side, whole))


def shared_keys(agents: object) -> list[Any]:
    """Of a list of records: those under which each has one value."""
    if not (isinstance(agents, list) and agents and all(isinstance(agent, Mapping) for agent in agents)):
        return []
    return [key for key in agents[0] if all(is_scalar(x.get(key)) and x.get(key) is not None for x in agents)]


def with_role(keys: Iterable[Any], side: Side, reading: Reading, *roles: str) -> list[Any]:
    """In the order in which they were given it."""
    found = {key: x for key in keys if (x := reading.standing(str(key), side)) and x[0] in roles}
    return sorted(found, key=lambda key: found[key][1])


def by_name(document: Data, side: Side, reading: Reading) -> tuple[Mapping[Any, Any], list[Any]]:
    """The agents, and the keys of their names if they come as a list of records."""
    source, agents = document.source, document.value
    if isinstance(agents, Mapping):
        return agents, []
    if not (keys := with_role(shared_keys(agents), side, reading, "name")):
        raise fault("no-named-lists", source)
    names = (" ".join(str(agent[key]) for key in keys) if keys[1:] else agent[keys[0]] for agent in agents)
    records = ({key: value for key, value in agent.items() if key not in keys} for agent in agents)
    if len(result := dict(zip(names, records, strict=True))) < len(agents):
        raise fault("same-record-name", source, keys=list(map(str, keys)))
    return result, keys


def name_text(value: object, where: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Integral | float) or value != value:
        raise fault("name-is-no-text", where, value=value)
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
    document: Data, name_keys: list[Any], side: Side, integers: set[str], known: Directory, reading: Reading
) -> Draft:
    agents, source = document.value, document.source
    draft = Draft(
        source, document.kind, [], Entries.of([]), literal=True, integers=integers, part="key", guessed=False
    )
    records = records_in(agents, side, known, bool(name_keys))
    samples = sampled(records)
    keys = with_role(samples, side, reading, *LIST_ROLES)
    for key, values in samples.items():
        if key in keys:
            said = "ranking" if len(keys) == 1 else f"choice {keys.index(key) + 1}"
            draft.used.append(Used(str(key), str(key), said))
        else:
            where, sample = f"{source}, key {quoted(key)}", [text for x in values for text in first_texts(x)]
            draft.beside.append(
                Beside(str(key), str(key), where, sample, (side,), partial(_facts, records, key, side))
            )
    draft.used += [Used(str(key), str(key), "name") for key in name_keys]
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
    texts, code = entries.names
    draft.numeric = np.array([not isinstance(name, str) for name in texts], dtype=np.bool_)
    draft.entries = entries = entries._replace(names=Coded(list(map(str, texts)), code))
    if cells:
        mine, hint = (
            np.isin(entries.owner, list(cells)),
            " ".join(x for x in map(str, keys) if x != "preferences"),
        )
        draft.entries = entries.at(~mine)
        draft.valued = Valued(entries.at(mine), Coded.of(chain(*cells.values())), lambda *_: source, hint)
    return draft


def records_in(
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
    keys = [str(key) for value in islice(mappings.values(), TRIAL) for key in islice(value, SAMPLE)]
    every |= any(says(CAPACITY, key) or says(CHOICE, key) for key in keys) and not any(
        key in known for key in keys
    )
    return {
        name: value
        for name, value in mappings.items()
        if every or "preferences" in value or not all(map(is_scalar, islice(value.values(), SAMPLE)))
    }


def sampled(records: Mapping[Any, Mapping[Any, Any]]) -> dict[Any, list[Any]]:
    """Each key of any record, with its first values."""
    keys = dict.fromkeys(key for record in records.values() for key in record)
    return {key: list(islice((x[key] for x in records.values() if key in x), TRIAL)) for key in keys}


def first_texts(value: object) -> list[str]:
    return list(islice(leaves(value), TRIAL))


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
        raise fault("no-list", where, ranking=ranking)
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
        reading.repair("placeholder", where, padding)
    return names


def _name(value: object, where: str) -> str | int:
    text = name_text(value, where)
    return int(value) if isinstance(value, Integral) else text


def _cell(value: object, where: str) -> str:
    if not is_scalar(value):
        raise fault("no-values", where)
    return as_text(value)
