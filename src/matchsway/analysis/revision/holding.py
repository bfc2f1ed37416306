"""The places that a revision holds: those that its caller keeps, and those that the published file marks."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple, cast

from matchsway.analysis.reasons.provenance import Places
from matchsway.analysis.revision.differences import Differences
from matchsway.market.amending import loads, with_newcomers
from matchsway.market.market import Market, TieBreak, arrays_of
from matchsway.market.names import Name
from matchsway.market.ties import draw_of
from matchsway.stability.keeping import named_pairs


class Holds(NamedTuple):
    market: Market  # in which each held pair is acceptable
    kept: Places
    marked: Places  # in the published file
    lapsed: list[Name]  # marked too, but today's files have no room for that


def holds_in(market: Market, differences: Differences, keep: Mapping[Any, Any] | None) -> Holds:
    kept = named_pairs(market, keep or {})
    marked = {a: differences.places[a] for a in differences.held if a in market.left and a not in kept}
    closed = {a for a, b in marked.items() if b is not None and not differences.capacity(b)}
    arrays = arrays_of(market)
    load = loads(market, {a: b for a, b in {**marked, **kept}.items() if a not in closed})
    overfilled = {x for x, number in load.items() if number > arrays.seats[arrays.roster.holder(x, "keep")]}
    crowded = {  # the places that are overfilled, or whose supervisor is
        b
        for party, name in overfilled
        for b in (market.supervisors[name]["offers"] if party == "supervisor" else [name])
    }
    lapsed = [a for a, b in marked.items() if a in closed or b in crowded]
    marked = {a: b for a, b in marked.items() if a not in lapsed}
    unlisted = [(a, b) for a, b in marked.items() if b is not None and b not in market.left[a]]
    kind, seed = draw_of(market.tie_break) or ("order", 0)
    return Holds(with_newcomers(market, {}, unlisted, cast(TieBreak, kind), seed), kept, marked, lapsed)
