"""The work as one file, with its sources and their market. Whatever a release has saved must open later."""

from __future__ import annotations

import base64
import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any, get_args

from matchsway.analysis.reasons.cost_to_others import AIMS
from matchsway.analysis.reasons.losses import WORDS, Loss
from matchsway.analysis.repeatability import Run, software
from matchsway.formats import limits
from matchsway.formats.containers.decoding import decode
from matchsway.formats.reading import Reading
from matchsway.formats.schema import stored as schemas
from matchsway.formats.schema.schema import Schema
from matchsway.market.amending import Holder
from matchsway.market.market import TieBreak, arrays_of
from matchsway.market.matching import as_choice
from matchsway.market.names import Name, as_name
from matchsway.season.amendments import Intake, Latecomer, Limits
from matchsway.season.files.dropped import HOLDS, File
from matchsway.season.files.sources import Attempt, Outcome, Sources
from matchsway.season.promises import Excused, Memory
from matchsway.season.saving.earlier_work import read_again, unlisted
from matchsway.season.saving.stored_outcome import outcome_as_json, outcome_of
from matchsway.season.settling import gives_it
from matchsway.season.work import BY_TIE_RULE, METHODS, Entry, Search, Work
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

_KEY, _FORMAT = "workbench", 3
_SINCE_FORMAT_1: dict[str, Any] = {
    **dict.fromkeys(
        ("supervisors", "minimums", "withdrawn", "late", "opened", "displaced", "log", "copies"), ()
    ),
    "told": None,
    "revised": False,
}


def saved(work: Work) -> bytes:
    outcomes = list(dict.fromkeys(x.intake.read.outcome for x in (work, *work.copies.values())))
    content = {
        **_read_as_data(work, outcomes),
        **_as_data(work),
        "told": _pairs(work.told),
        "memory": _memory_as_data(work.memory),
        "log": [entry._asdict() for entry in work.log],
        "copies": [
            {"name": name, **_read_as_data(copy, outcomes, work.sources), **_as_data(copy)}
            for name, copy in work.copies.items()
        ],
    }
    texts = json.dumps(content).encode(), b", ".join(outcome_as_json(x) for x in outcomes if x)
    data = b'{"format": %d, "%s": %s, "outcomes": [%s]}' % (_FORMAT, _KEY.encode(), *texts)
    limits.within(len(data), limits.FILE_BYTES, "the saved work", "bytes, so it could not be opened again")
    return data


def _pairs(mapping: Mapping[Name, Any] | None) -> list[tuple[Name, Any]] | None:
    """Mappings are lists of pairs, since a name may be a number."""
    return None if mapping is None else list(mapping.items())


def _read_as_data(
    work: Work, outcomes: list[Outcome | None], besides: Sources | None = None
) -> dict[str, Any]:
    """A copy leaves out its files if they are the work's own."""
    sources = work.sources
    data = {
        "schema": schemas.to_data(work.intake.read.schema),
        "stated": schemas.to_data(sources.stated),
        "ties": sources.ties,
        "seed": sources.seed,
        "drawn_as": _pairs(sources.drawn_as),
        "outcome": outcomes.index(work.intake.read.outcome),
    }
    if besides and besides.files == sources.files:
        return data
    files = [
        {"name": name, "holds": holds, "base64": base64.b64encode(content).decode()}
        for name, content, holds in sources.files
    ]
    return {"files": files, **data}


def _as_data(work: Work) -> dict[str, Any]:
    intake, (capacities, minimums) = work.intake, work.limits
    return {
        "favoured": _pairs(work.favoured),
        "capacities": [(name, n) for (party, name), n in capacities.items() if party == "right"],
        "supervisors": [(name, n) for (party, name), n in capacities.items() if party == "supervisor"],
        "minimums": [(*holder, n) for holder, n in minimums.items()],
        "withdrawn": intake.withdrawn,
        "late": [{"name": name, **each._asdict()} for name, each in intake.late.items()],
        "opened": intake.opened,
        "pins": _pairs(work.pins),
        "moves": _pairs(work.moves),
        "displaced": [(a, _pairs(places)) for a, places in work.displaced.items()],
        "allocation": _pairs(work.overview.matching),
        "method": work.method,
        "revised": work.revised,
        **({"search": _search_as_data(work.search)} if work.search else {}),
    }


def _search_as_data(search: Search) -> dict[str, Any]:
    run = search.run._replace(program=search.run.program or software())
    return {**search._asdict(), "run": run._asdict(), "held": _pairs(search.held)}


def _memory_as_data(memory: Memory) -> dict[str, Any]:
    return {key: _pairs(x) if isinstance(x, Mapping) else x for key, x in memory._asdict().items()}


def is_saved(file: File) -> bool:
    head = file.data[:200].replace(b"\0", b"")
    return b"{" in head[:20] and f'"{_KEY}"'.encode() in head


def opened(file: File) -> Work:
    text = decode(file.data, file.name, Reading())
    try:
        data = json.loads(text)
        if data["format"] not in (1, 2, _FORMAT):
            raise InputError(f"format {quoted(data['format'])} needs a newer matchsway")
        content = data[_KEY]
        if data["format"] == 1:
            content = {
                **_SINCE_FORMAT_1,
                **content,
                "method": "ranks" if content["favoured"] else BY_TIE_RULE,
            }
        return _season(
            content, _Kept(data["outcomes"]).attempt if data["format"] == _FORMAT else _Earlier().attempt
        )
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise InputError(f"{file.name}: not work as the workbench saves it ({cause})") from None


class _Kept:
    """The markets in today's format, each built once however many copies share it."""

    def __init__(self, outcomes: Any) -> None:
        self._data, self._built = outcomes, dict[int, Outcome]()

    def attempt(self, data: Any) -> Attempt:
        schema, stated = (schemas.from_data(data[key], f"its {key}") for key in ("schema", "stated"))
        if (number := whole_number(data["outcome"], "its outcome", 0)) not in self._built:
            self._built[number] = outcome_of(self._data[number], schema)
        drawn_as = {_name(name): str(text) for name, text in data["drawn_as"]}
        return Attempt(
            replace(_sources(data), stated=stated, schema=schema, drawn_as=drawn_as), self._built[number]
        )


class _Earlier:
    """The markets of the earlier formats. A copy of the same files is read as the work itself was."""

    def __init__(self) -> None:
        self._read: list[tuple[Sources, Attempt]] = []

    def attempt(self, data: Any) -> Attempt:
        sources = _sources(data).stating(**data["options"])
        for attempt in (attempt for earlier, attempt in self._read if earlier == sources):
            return attempt
        late = {_name(each["name"]) for each in data["late"]}
        placed = {
            a: b
            for key in ("pins", "moves", "allocation")
            for a, b in _places(data[key]).items()
            if a not in late
        }
        opened = set(map(tuple, data["opened"]))
        pairs = [(a, b) for a, b in placed.items() if b is not None and (a, b) not in opened]
        people = {*placed, *map(_name, data["withdrawn"])} - late
        self._read.append((sources, attempt := read_again(sources, people, pairs, late)))
        # Today's reader may take another of someone's answers for the latest. They keep their place, pinned.
        kept = unlisted(attempt.market, pairs) if attempt.market else []
        data["opened"], data["pins"] = [*data["opened"], *kept], [*(dict(data["pins"]) | dict(kept)).items()]
        return attempt


def _season(data: Any, attempt_of: Callable[[Any], Attempt]) -> Work:
    work, copies = _work(data, attempt_of(data)), {}
    for copy in ({"files": data["files"], **copy} for copy in data["copies"]):
        copies[str(copy["name"])] = _work(copy, attempt_of(copy))
    log = tuple(Entry(*(str(entry[key]) for key in Entry._fields)) for entry in data["log"])
    for entry in log:
        datetime.fromisoformat(entry.time)
    told = None if data["told"] is None else _places(data["told"])
    work = replace(work, told=told, log=log, copies=copies)
    if "memory" in data:
        return replace(work, memory=_memory(data["memory"]))
    # It was saved without one. An allocation that was never revised differs from what was told on purpose.
    return work if work.revised else work.adopting(*(a for a in work.places if a not in work.held))


def _memory(data: Any) -> Memory:
    def loss(kind: Any, place: Any, holder: Any, limit: Any, given: Any) -> Loss:
        if kind not in WORDS:
            raise ValueError("the cause of a loss")
        numbers = whole_number(limit, "a limit", 0, None), whole_number(given, "a number", 0)
        return Loss(kind, _name(place), holder and _holder(*holder), *numbers)

    return Memory(
        str(data["as_told"]),
        _places(data["adopted"]),
        _places(data["absent_pins"]),
        _places(data["absent_moves"]),
        tuple(Excused(*_holder(party, name), str(rule), int(n)) for party, name, rule, n in data["excused"]),
        None if data["told_before"] is None else _places(data["told_before"]),
        {_name(a): [loss(*each) for each in mine] for a, mine in data["losses"]},
    )


def _holder(party: Any, name: Any) -> Holder:
    if party not in ("right", "supervisor"):
        raise ValueError("whose limit it is")
    return party, _name(name)


def _search(data: Any) -> Search:
    if data["objective"] not in AIMS:
        raise ValueError("its objective")
    seed, effort, repeatable, program = (data["run"][key] for key in Run._fields)
    run = Run(int(seed), None if effort is None else float(effort), bool(repeatable), str(program))
    return Search(data["objective"], run, _places(data["held"]), str(data["fingerprint"]))


def _sources(data: Any) -> Sources:
    files = tuple(
        File(str(file["name"]), base64.b64decode(file["base64"], validate=True), file["holds"])
        for file in data["files"]
    )
    if data["ties"] not in get_args(TieBreak) or any(file.holds not in HOLDS for file in files):
        raise ValueError("its tie rule, or what a file holds")
    return Sources(files, Schema(), data["ties"], whole_number(data["seed"], "the seed", 0, None))


def _work(data: Any, read: Attempt) -> Work:
    if data["method"] not in (None, *METHODS):
        raise ValueError("its method")
    late = {
        _name(each["name"]): Latecomer(
            list(map(_name, each["choices"])), {str(key): str(text) for key, text in each["details"].items()}
        )
        for each in data["late"]
    }
    opened = tuple((_name(a), _name(b)) for a, b in data["opened"])
    capacities = [("right", *x) for x in data["capacities"]] + [
        ("supervisor", *x) for x in data["supervisors"]
    ]
    work = Work(
        Intake(read, tuple(map(_name, data["withdrawn"])), late, opened),
        _places(data["allocation"]),
        Limits(_limits(capacities), _limits(data["minimums"])),
        data["method"],
        None if data["favoured"] is None else _places(data["favoured"]),
        pins=_places(data["pins"]),
        moves=_places(data["moves"]),
        displaced={_name(a): _places(places) for a, places in data["displaced"]},
        revised=bool(data["revised"]),
        search=_search(data["search"]) if "search" in data else None,
    )
    for places in (work.pins, work.moves):
        as_choice(arrays_of(work.market), places, overfill=True)
    return replace(work, allocation=work.overview.matching, by_proposals=gives_it(work))


def _name(value: Any) -> Name:
    return as_name(value, "the saved work")


def _places(pairs: Any) -> dict[Name, Any]:
    if len(places := {_name(a): None if b is None else _name(b) for a, b in pairs}) != len(pairs):
        raise ValueError("someone is named twice")
    return places


def _limits(rows: Any) -> dict[Holder, int]:
    return {(party, _name(name)): whole_number(n, "a limit", 0) for party, name, n in rows}
