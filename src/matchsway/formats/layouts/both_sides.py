"""One table with a `side` column: side, agent, partner, rank, capacity. This is the CSV that is written."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from matchsway.formats.asking import fault
from matchsway.formats.containers.table import Table
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Draft, Entries, Fact
from matchsway.formats.layouts.long_rows import gather
from matchsway.formats.layouts.reshaping import HEADER_WITHIN
from matchsway.formats.reading import Reading
from matchsway.formats.words.vocabulary import role
from matchsway.market.messages import Message
from matchsway.market.names import SIDES, Side, opposite
from matchsway.support.integers import NONE

HEADER = ("side", "agent", "partner", "rank", "capacity")


def header_row(table: Table) -> int | None:
    within = HEADER_WITHIN if table.headed is None else int(table.headed)
    rows = enumerate(table.below(table.lone_cells).top_rows[:within], table.lone_cells)
    return next((r for r, row in rows if set(HEADER[:3]) <= set(map(str.lower, row))), None)


def read(whole: Table, reading: Reading) -> tuple[Draft, Draft]:
    if (top := header_row(whole)) is None:
        raise fault("column-missing", whole.source, keys=HEADER[:3], role="lists")
    columns = Columns(whole, top, 1, None, reading)
    table, rows = columns.table, columns.body
    at = {text.lower(): column for column, text in enumerate(columns.header)}
    values = "score" if "score" in at else "rank"
    if values not in at:
        raise fault("no-rank-column", table.place(0))
    words, partners, amounts = (table.coded_column(at[name]).at(rows) for name in ("side", "partner", values))
    sides = words.each(lambda word: SIDES.index(side) if (side := role(word)) else NONE, int)
    for r in np.flatnonzero(sides == NONE)[:1]:
        where = table.place(rows[r], at["side"])
        raise fault("no-side", where, text=words.text(r))
    for r in np.flatnonzero((partners.code > 0) & (amounts.code == 0))[:1]:
        raise fault(
            "partner-without-value", table.place(rows[r], at[values]), name=partners.text(r), values=values
        )
    drafts = []
    for number, side in enumerate(SIDES):
        mine = rows[sides == number]
        draft, valued = gather(columns, mine, at["agent"], at["partner"], at[values])
        draft.layout, draft.literal, draft.guessed = Message("layout-both"), True, False
        draft.valued, draft.entries = valued._replace(hint=values), Entries.of([])
        used = {
            at[name]: given
            for name, given in (("side", Message("side-column")), ("agent", "name"), ("partner", "choice"))
        }
        columns.account(
            draft,
            {**used, at[values]: f"{values}s"},
            mine,
            {side: at["agent"], opposite(side): at["partner"]},
        )
        draft.beside = [
            column._replace(sides=(side,), facts=partial(_own, column.facts, side)) for column in draft.beside
        ]
        drafts.append(draft)
    drafts[1].titles = []
    return drafts[0], drafts[1]


def _own(facts: Callable[[Side], list[Fact]], mine: Side, side: Side) -> list[Fact]:
    """A row says nothing of the partner."""
    return facts(side) if side == mine else []
