"""That a stable matching exposes no rotation. The terms are those of `stability.successors`."""

from __future__ import annotations

from matchsway.solving.cpsat.formula import FALSE, TRUE, Literal
from matchsway.solving.cpsat.matchings import MatchingModel


def require_worst_for(matching: MatchingModel, left: bool, when: Literal = TRUE) -> None:
    """No stable matching is worse for this side: depths fall along the successors, so they cannot cycle."""
    market, formula = matching.market, matching.formula
    side = market.lists.side(left)
    depth = {agent: formula.integer(0, len(side)) for agent in side}
    full = {}
    for y in market.lists.side(not left):
        worst = enumerate(matching.standings[y].worst, market.start[y])
        displaced = [(market.partner[entry], literal) for entry, literal in worst if literal != FALSE]
        if len(displaced) == 1:
            depth[y], full[y] = depth[displaced[0][0]], displaced[0][1]
        elif displaced:
            depth[y], full[y] = formula.integer(0, len(side)), TRUE
            for x, literal in displaced:
                formula.linear([(depth[y], 1), (depth[x], -1)], low=0, when=[literal])
    watched = market.part.watched
    for x in side if watched is None else (x for x in side if watched[x]):
        for y, follows in _successor(matching, x):
            if y in full:
                formula.linear([(depth[x], 1), (depth[y], -1)], low=1, when=[follows, full[y], when])


def _successor(matching: MatchingModel, x: int) -> list[tuple[int, Literal]]:
    """Each agent that could be x's first suitor, and the literal that says it is."""
    market, formula = matching.market, matching.formula
    entries = range(market.start[x], market.start[x + 1])
    suitor = [matching.wants[market.mirror[entry]] for entry in entries]
    if market.movable(x):
        # The split keeps one suitor ahead of all the others.
        ahead = [formula.boolean() for _ in entries]
        suitor = [
            formula.all_of(wanted, *market.acceptable(e)) for e, wanted in zip(entries, suitor, strict=True)
        ]
        first = list(map(formula.all_of, ahead, suitor))
        formula.exactly_one(~formula.any_of(*suitor), *first)
        market.orders.split(x, ahead)
    else:
        first, none_yet = [], TRUE
        for entry, wanted in zip(entries, suitor, strict=True):
            if none_yet == FALSE:
                break
            courts = formula.all_of(wanted, *market.acceptable(entry))
            first.append(formula.all_of(none_yet, courts))
            none_yet = formula.all_of(none_yet, ~courts)
    return [
        (market.partner[entry], literal)
        for entry, literal in zip(entries, first, strict=False)
        if literal != FALSE
    ]
