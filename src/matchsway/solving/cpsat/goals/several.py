"""One stable matching has the included pairs, lacks the excluded ones, and keeps each loss small enough."""

from __future__ import annotations

from matchsway.solving.cpsat.edited import EditedMarket
from matchsway.solving.cpsat.formula import FALSE, TRUE
from matchsway.solving.cpsat.matchings import MatchingModel


def encode(market: EditedMarket) -> MatchingModel:
    question = market.question
    fixed = dict.fromkeys(question.included.tolist(), TRUE) | dict.fromkeys(question.excluded.tolist(), FALSE)
    matching = MatchingModel.free(market, fixed)
    matching.require_stable(alone=True)
    for tally in question.held:
        market.formula.linear(matching.loss(tally), high=tally.tolerance)
    return matching
