"""Reads a market from whatever holds it: detection gives a schema, and reading goes by that alone."""

from __future__ import annotations

import inspect
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from matchsway.formats.asking import fault, has_code, refusal, reworded
from matchsway.formats.assembling.assemble import Assembly
from matchsway.formats.assembling.summary import rules_in_words, several_in_words, summary
from matchsway.formats.containers.decoding import decode, read_bytes
from matchsway.formats.containers.sources import Data, Documents, open_source
from matchsway.formats.containers.structured import parse_json
from matchsway.formats.containers.table import Table
from matchsway.formats.detecting import diagnosis
from matchsway.formats.detecting.detect import detect
from matchsway.formats.detecting.remedies import with_remedies, with_several
from matchsway.formats.layouts.mappings import DRAWN_FOR
from matchsway.formats.layouts.ordering import put_in_order
from matchsway.formats.layouts.sides import Drafts, drafted
from matchsway.formats.reading import Log, Reading
from matchsway.formats.rules.sources import apart
from matchsway.formats.schema import stored
from matchsway.formats.schema.schema import OPTIONS, Schema
from matchsway.formats.schema.settling import check_all_was_heeded, check_nothing_is_missing, settled
from matchsway.formats.words.vocabulary import OFFERS, SUPERVISOR, says
from matchsway.market.market import Market, TieBreak, arrays_of, market_of, origin_of, redrawn
from matchsway.market.names import SIDES
from matchsway.support.errors import InputError


class Understood(NamedTuple):
    market: Market  # with its ties in the order of appearance
    schema: Schema
    sources: tuple[str, str]
    layouts: tuple[str, str]
    summary: Sequence[str]  # of a layout that was guessed


def read_market(
    path: Any,
    right_path: Any = None,
    capacities: Any = None,
    *,
    supervisors: Any = None,
    schema: Any = None,
    ties: TieBreak = "order",
    seed: int = 0,
    **options: Any,
) -> Market:
    """A market from one source with both sides, or from one for each side. A right side that has
    no lists may be given by its `capacities` alone, or by a `default_capacity` for whatever is listed.

    A source is a path, a binary file, a dictionary or a data frame, or a list of tables that are to be
    joined. Repairs are counted in `notices`, or with `strict` are errors. The other options settle what the
    content leaves open, and an error's `questions` say which are needed. They are those of the command
    line; see docs/input.md. With a `schema`, or the path of one, nothing is guessed.

    Columns that state rules are applied with `rules`, with a `quota`, or with a source of `supervisors`.

    >>> hospitals = {1: {"capacity": 2, "preferences": [2, 1]}}
    >>> read_market({"residents": {1: [1], 2: [1]}, "hospitals": hospitals}).capacities
    {1: 2}
    """
    stated, known = Schema().stating(**options), None if schema is None else read_schema(schema)
    return redrawn(understand((path, right_path, capacities, supervisors), stated, known).market, ties, seed)


def _with_options(signature: inspect.Signature) -> inspect.Signature:
    *named, _ = signature.parameters.values()
    defaults = ((name, None if x.per_side else getattr(Schema(), name)) for name, x in OPTIONS.items())
    options = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=x) for name, x in defaults]
    return signature.replace(parameters=[*named, *options])


read_market.__signature__ = _with_options(inspect.signature(read_market))  # type: ignore[attr-defined]


def read_schema(given: Any) -> Schema:
    if isinstance(given, Mapping):
        return stored.from_data(given, "the schema")
    if not isinstance(given, str | os.PathLike):
        raise fault("schema-is-no-source", given=given)
    reading, source = Reading.of(), str(given)
    data = parse_json(decode(read_bytes(given), source, reading), source, reading)
    if reading.log.repairs:  # a schema is taken as it stands, or not at all
        raise refusal([repair.problem for repair in reading.log.repairs.values()])
    return stored.from_data(data, source)


def understand(
    sources: Sequence[Any], stated: Schema, known: Schema | None = None, log: Log | None = None
) -> Understood:
    """The `sources` are in the order of `Documents`. What is `stated` counts before a `known` schema."""
    schema = stated if known is None else known.overlaid(stated)
    reading = Reading(replace(schema, rules=True) if sources[3] is not None else schema, log or Log())
    documents = _opened(sources, reading)
    try:
        return market_in(documents, reading, stated, known)
    except InputError as error:
        if known:
            raise error from None
        again = partial(_attempt, documents)
        raise with_several(_explained(error, documents, reading), reading, again) from None


def _opened(sources: Sequence[Any], reading: Reading) -> Documents:
    left, *others = sources
    is_alone, labels = others[0] is None, ("the right side", "the capacities", "the supervisors")
    first = open_source(left, "the market" if is_alone else "the left side", reading, 1 + is_alone)
    return Documents(
        first,
        *(
            None if x is None else open_source(x, label, reading, 1)
            for x, label in zip(others, labels, strict=True)
        ),
    )


def market_in(
    documents: Documents, reading: Reading, stated: Schema | None = None, known: Schema | None = None
) -> Understood:
    """Unless the schema is `known`, it is detected first."""
    drafts = None
    try:
        if known is None:
            reading, drafts = detect(documents, reading)
        return read(documents, reading, drafts, stated or Schema(), known or Schema())
    except InputError as error:
        reading.log.schema = reading.schema
        raise reworded(error, reading.schema.given_nouns) from None


def read(
    documents: Documents, reading: Reading, drafts: Drafts | None, stated: Schema, known: Schema
) -> Understood:
    sides, rules = apart(documents, reading)
    drafts = drafts or drafted(sides, reading)
    for side, draft in drafts.sides.items():
        put_in_order(draft, side, reading)
    assembly = Assembly(drafts, rules, reading)
    lists, rulebook = assembly.listed()
    check_nothing_is_missing(reading)
    check_all_was_heeded(stated, reading, known)
    if reading.log.questions:
        raise refusal(reading.log.questions)
    if (signs := reading.log.signs_of_several) and reading.schema.several is None:
        reading.note("several-not-asked-for", headers=[*signs])
    # An edit can empty a market, so the JSON that this package writes may be empty.
    whole = documents.left.value if documents.right is None and isinstance(documents.left, Data) else {}
    if not (is_saved := "format" in whole and reading.schema.left.key):
        assembly.check_not_empty(lists)
    market, schema = assembly.market(lists, rulebook, _drawn_as(whole) if is_saved else {}), settled(reading)
    market = market_of(
        arrays_of(market),
        origin_of(market)._replace(notices=tuple(reading.log.notices), schema=stored.to_data(schema)),
    )
    left, right, _ = drafts
    lines = [*summary(market, left)] if left.guessed or right.guessed else []
    lines += [rules_in_words(market)] if market.has_rules and not is_saved else []
    lines += several_in_words(assembly.accounts)
    return Understood(market, schema, (left.source, right.source), (left.layout, right.layout), lines)


def _drawn_as(saved: Mapping[str, Any]) -> dict[Any, str]:
    texts = saved.get(DRAWN_FOR) or {}
    if not isinstance(texts, Mapping) or not all(isinstance(text, str) for text in texts.values()):
        raise fault("drawn-for", key=DRAWN_FOR)
    return dict(texts)


def _attempt(documents: Documents, schema: Schema) -> tuple[str, ...]:
    return tuple(market_in(documents, Reading(schema), schema).summary)


def _explained(error: InputError, documents: Documents, reading: Reading) -> InputError:
    """With what is really wrong, or with the options that would read the files."""
    left, right, seats, _ = documents
    if isinstance(right, Table):
        name, *others = right.below(right.lone_cells).top_rows[0]
        if documents.supervisors is None and says(SUPERVISOR, name) and any(says(OFFERS, x) for x in others):
            with suppress(InputError):
                _attempt(
                    Documents(left, None, seats, right),
                    reading.schema.stating(rules=True, default_capacity=1),
                )
                return fault("is-of-supervisors", right.source)
        if trouble := diagnosis.repeated_questions(right):
            return trouble
    if has_code(error, "only-places"):
        return error
    tables = {side: x for side, x in zip(SIDES, (left, right), strict=True) if isinstance(x, Table)}
    return with_remedies(
        error, tables, right is None and seats is None, reading, partial(_attempt, documents)
    )
