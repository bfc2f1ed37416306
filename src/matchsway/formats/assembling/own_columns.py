"""Gathers each agent's own columns from the drafts."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from matchsway.formats.assembling.people import People
from matchsway.formats.containers.coded import Coded
from matchsway.formats.layouts.draft import Beside, Draft, Fact
from matchsway.formats.layouts.ranking_text import split_ranking
from matchsway.formats.reading import Reading
from matchsway.formats.rules.headers import recognised
from matchsway.formats.schema.schema import IDENTITY_ROLES
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.identities import is_identity
from matchsway.formats.words.numbers import number
from matchsway.market.names import Name, Side
from matchsway.market.records import Records
from matchsway.support.integers import starts


def records_of(
    side: Side,
    draft: Draft,
    others: Sequence[Draft],
    people: People,
    known: dict[Side, Directory],
    reading: Reading,
) -> Records:
    """A right agent's go out to everyone placed there, so they leave out whatever names a left agent."""

    def role(column: Beside) -> str | None:
        return reading.told(column.key, None if side == "right" else side, column.header)

    def is_contact(column: Beside) -> bool:
        """An address that is to decide nothing is still how the person is reached."""
        is_ignored = role(column) == "ignore" and is_identity(column, draft.typed is not None)
        return side == "left" and (role(column) in IDENTITY_ROLES or is_ignored)

    identities = [column.header for column in draft.beside if is_contact(column)]
    names = [x.header for x in draft.used if x.said == "name"]
    if side == "left" and draft.typed is not None and not people.added_up:
        headers, table = draft.typed
        rows = {name: row for name, row in people.lists.items() if 0 <= row < len(table)}
        found = [headers.index(header) for header in identities if header in headers]
        texts, code = table.cells_as_shown()
        parts = [headers.index(header) for header in names if header in headers]
        return Records(
            headers, rows, table.start, table.across, code, texts, found, (), parts, people.own_names
        )
    columns = [_as_shown(c, draft) for c in _own(draft, side)]
    # A lone remark in long rows has one value for each side's agent. It is its writer's, and nobody else's.
    columns += [
        _as_shown(c, each) for each in others for c in each.beside if c.sample and c.sides[:1] == (side,)
    ]
    if side == "right":  # the market has the capacities, which may have been changed since
        columns = [c for c in columns if role(c) != "capacity" and not _names_someone(c, known["left"])]
    by_period = side == "right" and any(role(column) == "period" for column in columns)
    cells = (
        _by_period(columns, people, known[side])
        if by_period
        else _cells(columns, side, people, known[side], bool(draft.naming))
    )
    records = _gathered(columns, cells, identities)
    parts = [c for c, column in enumerate(columns) if side == "left" and column.header in names]
    return records._replace(names=parts, own_names=people.own_names)


def _own(draft: Draft, side: Side) -> list[Beside]:
    """A left agent's long rows have its name, and may each have a remark."""
    naming = draft.naming if side == "left" else []
    return naming + [c for c in draft.beside if c.sample and (side in c.sides or (naming and not c.sides))]


def _as_shown(column: Beside, draft: Draft) -> Beside:
    def facts(side: Side) -> list[Fact]:
        return [(name, (draft.shown.get((r, c), text), r, c)) for name, (text, r, c) in column.facts(side)]

    return column._replace(facts=facts) if draft.shown else column


def _cells(
    columns: Sequence[Beside], side: Side, people: People, known: Directory, said_once: bool
) -> dict[Name, dict[int, str]]:
    """Each agent's text in each column. Where its rows differ, all are kept.

    `said_once` is for long rows, where an e-mail address, say, may stand only in a person's first row. It is
    kept even if a later submission has replaced that row.
    """
    cells: dict[Name, dict[int, str]] = {}
    for i, column in enumerate(columns):
        facts = column.facts(side)
        counting = [fact for fact in facts if fact[0] not in people.earlier]
        if said_once:
            named = {mention[0] for mention, _ in counting}
            counting += [fact for fact in facts if fact[0][0] not in named]
        for mention, (text, _, _) in counting:
            name = people.counting[mention] if mention in people.counting else known.get(mention[0])
            if text and name is not None:
                mine = cells.setdefault(name, {})
                mine[i] = text if mine.get(i, text) == text else f"{mine[i]}; {text}"
    return cells


def _by_period(columns: Sequence[Beside], people: People, known: Directory) -> dict[Name, dict[int, str]]:
    """Where a place's rows differ, a column has a text for each, in the order of its periods' cell."""
    rows: dict[Name, dict[int, list[str]]] = {}
    for i, column in enumerate(columns):
        for mention, (text, _, _) in (
            fact for fact in column.facts("right") if fact[0] not in people.earlier
        ):
            if (name := people.counting.get(mention, known.get(mention[0]))) is not None:
                rows.setdefault(name, {}).setdefault(i, []).append(text)
    return {
        name: {
            i: "; ".join(text or "-" for text in texts) if len(filled) > 1 else min(filled)
            for i, texts in own.items()
            if (filled := set(texts) - {""})
        }
        for name, own in rows.items()
    }


def _gathered(columns: Sequence[Beside], cells: dict[Name, dict[int, str]], identities: list[str]) -> Records:
    texts, code = Coded.of(text for mine in cells.values() for text in mine.values())
    across = np.array([i for mine in cells.values() for i in mine], dtype=np.int32)
    headers = [column.header if column.headed else f"Column {column.header}" for column in columns]
    found = [i for i, column in enumerate(columns) if column.header in identities]
    rows = {name: row for row, name in enumerate(cells)}
    ruling = [id(column) for column, role in recognised(columns) if role != "supervisor"]
    limits = [i for i, column in enumerate(columns) if id(column) in ruling]
    return Records(headers, rows, starts(list(map(len, cells.values()))), across, code, texts, found, limits)


def _names_someone(column: Beside, known: Directory) -> bool:
    cells = (text for text in column.sample if number(text) is None)
    return any(name in known for text in cells for tie in split_ranking(text[:2000], known) for name in tie)
