"""The report on an allocation, in the order of what an organiser must decide."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np

import matchsway
from matchsway.analysis.auditing.findings import Findings
from matchsway.analysis.odds import Odds
from matchsway.analysis.overview import Overview
from matchsway.analysis.placing_more import Prospects, seats_added
from matchsway.market.market import inputs_of
from matchsway.market.messages import worded
from matchsway.market.names import SIDES, Name
from matchsway.market.ties import CHOSEN, draw_of
from matchsway.pages import charts, tables
from matchsway.pages.tables import PageTable, lot
from matchsway.pages.templating import render, templates
from matchsway.questions.actions import ACTIONS
from matchsway.stability.blocking import blocking
from matchsway.support.estimates import seconds_for
from matchsway.support.wording import isolated, listing, proviso

_ROWS = 20_000  # of one table; a browser gets slow beyond that. The allocation is always whole.
_WIDER = 2  # how many times as long a row of another table takes as one of the allocation


class History(NamedTuple):
    """What only a season knows of its allocation."""

    method: Sequence[str]
    placed_by: Mapping[Name, str]
    log: PageTable


def report(
    overview: Overview,
    ahead: Prospects,
    seed: int,
    inputs: Sequence[str] = (),
    audit: Findings | None = None,
    history: History | None = None,
) -> str:
    """`inputs` say where the allocation came from. With an `audit`, its distances are an appendix."""
    market = overview.market
    style, script = render("page.css"), render("report.js")
    shown = [
        tables.unplaced(overview),
        _most_telling_first(overview),
        tables.supervisors(overview),
        tables.not_running(overview),
        tables.objections(overview),
        _departures(overview),
        _steps(overview, ahead),
        _at_risk(overview, ahead.odds),
        _allocation(overview, history),
        *(_for_researchers(audit) if audit else ()),
        *([history.log] if history else ()),
    ]
    return render(
        "report.html",
        audit=audit,
        method=history.method if history else (),
        today=date.today(),
        overview=overview,
        market=market,
        ahead=ahead,
        chosen=CHOSEN,
        tie_rule=worded(market.tie_break, replace(overview.got.nouns, on_page=True)),
        by_lottery=draw_of(market.tie_break) is not None,
        nouns=overview.got.roster.nouns,
        proviso=proviso(None if market.has_rules else market.tie_break),
        inputs=[*inputs_of(market), *inputs],
        notices=[*market.notices, *overview.about_unapplied],
        seed=seed,
        version=matchsway.__version__,
        style=style,
        script=script,
        policy=f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}",
        tables={table.id: table for table in shown},
        most_rows=_ROWS,
        bars=charts.histogram(overview),
        curve=charts.seat_curve(ahead.steps),
        **(_appendix(audit) if audit else {}),
    )


def _appendix(audit: Findings) -> dict[str, object]:
    called = audit.overview.got.roster.called
    return {
        "unit": f"{ACTIONS[audit.by].noun}s",
        "heat": charts.heat_map(audit),
        "diagram": charts.rotation_diagram(audit.rotations),
        "tipping": [f"{called('left', a)} with {called('right', b)}" for a, b in audit.tipping_pairs],
    }


def seconds_to_write(overview: Overview) -> float:
    """About how long the report on this allocation takes, once the searches are over."""
    table, got = tables.allocation(overview), overview.got
    grid = templates().get_template("parts.html").module.grid  # type: ignore[attr-defined]
    per_row = seconds_for(partial(grid, table), table.rows) / max(len(table.rows), 1)
    # The unplaced, their odds and those touched; fill; objections; wishes.
    lengths = [len(table.rows)] * 2 + [len(overview.fill), len(got.objections), len(got.wishes)]
    return per_row * (len(table.rows) + _WIDER * sum(min(length, _ROWS) for length in lengths))


def _digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _allocation(overview: Overview, history: History | None) -> PageTable:
    table, names = tables.allocation(overview), overview.got.roster.everyone
    if history is None:
        return table
    rows = [
        row._replace(cells=(*row.cells, history.placed_by.get(names[row.agent], ""))) for row in table.rows
    ]
    return PageTable(table.id, [*table.headers, "Placed by"], rows)


def _most_telling_first(overview: Overview) -> PageTable:
    """The emptiest, and then the most wanted."""
    table = tables.fill(overview)
    keys = [(fill.placed - fill.capacity, -fill.turned_away) for fill in overview.fill]
    return table._replace(
        rows=[row for _, row in sorted(zip(keys, table.rows, strict=True), key=lambda x: x[0])]
    )


def _steps(overview: Overview, ahead: Prospects) -> PageTable:
    called = overview.got.roster.called
    rows = (
        (
            seats,
            f"{placed:,}" if placed == bound else f"{placed:,} (at most {bound:,})",
            listing([f"{called(*x)} +{n:,}" for x, n in seats_added(edits).items()], 20) or "nowhere",
        )
        for seats, placed, bound, edits in ahead.steps[1:]
    )
    return PageTable.of("seats", ["Added places, at most", "Placed", "Where"], rows)


def _at_risk(overview: Overview, odds: Odds | None) -> PageTable:
    """Those whom some draws placed and others did not."""
    risks = sorted(odds.unplaced.items(), key=lambda item: -item[1]) if odds else ()
    rows = ((str(a), lot(overview, a), f"{1 - risk:.1%}") for a, risk in risks if 0 < risk < 1)
    return PageTable.of(
        "odds", [overview.got.roster.nouns.left.title, "Has", "Placed in this share of draws"], rows
    )


def _departures(overview: Overview) -> PageTable:
    """The pairs that block only by the tie-break. Under rules there is none to depart from."""
    got = overview.got
    pairs = np.setdiff1d(blocking(got.lists, got.choice), got.objections)
    named = [] if overview.market.has_rules else got.arrays.named_pairs(pairs)
    rows = ((str(a), lot(overview, a), str(b)) for a, b in named)
    return PageTable.of("tied", [got.roster.nouns.left.title, "Has", "Would have by the tie-break"], rows)


def _for_researchers(audit: Findings) -> Iterator[PageTable]:
    roster, who = audit.overview.got.roster, audit.nouns.left.title
    left, right = (partial(roster.called, side) for side in SIDES)
    varying = ((str(a), listing([*map(isolated, mine)], 10)) for a, mine in audit.varying.items())
    yield PageTable.of("varying", [who, f"Possible {audit.nouns.right.many}, best first"], varying)
    rotations = (
        (
            i,
            listing([f"{left(a)} from {right(old)} to {right(new)}" for a, old, new in moves], 6),
            listing([r + 1 for r in after], 10),
        )
        for i, (moves, after) in enumerate(audit.rotations, 1)
    )
    yield PageTable.of("rotations", ["Exchange", "Moves", "Comes after"], rotations)
    wishes = (
        (
            str(wish.left),
            str(wish.right),
            wish.choice,
            charts.cost_text(wish),
            listing([roster.called(*agent) for agent in wish.touched[:4]] + [""] * len(wish.touched[4:]), 4),
        )
        for wish in audit.exposure
    )
    yield PageTable.of("exposure", [who, "Wants", "Choice", "Cost", "Others affected"], wishes)
    touched = ((roster.noun(side).one, str(name), number) for side, name, number in audit.most_touched)
    yield PageTable.of("touched", ["Side", "Name", "Changes"], touched)
