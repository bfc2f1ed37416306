"""One stable matching has the included pairs, lacks the excluded ones, and keeps each loss small enough."""

from __future__ import annotations

from matchsway.solving.cpsat.edited import EditedMarket
from matchsway.solving.cpsat.matchings import MatchingModel


def encode(market: EditedMarket) -> MatchingModel:
    return MatchingModel.meeting_the_goal(market)
