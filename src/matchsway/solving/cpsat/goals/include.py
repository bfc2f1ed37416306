"""Some stable matching has the pairs; or every one does, which means that both extremes do."""

from __future__ import annotations

from matchsway.questions.setting import Aim
from matchsway.solving.cpsat.edited import EditedMarket
from matchsway.solving.cpsat.formula import TRUE
from matchsway.solving.cpsat.matchings import MatchingModel
from matchsway.solving.cpsat.rotations import require_worst_for


def encode(market: EditedMarket) -> MatchingModel | None:
    if market.question.aim == Aim.INCLUDE:
        return MatchingModel.meeting_the_goal(market)
    pins = dict.fromkeys(market.question.pairs.tolist(), TRUE)
    for left in (True, False):
        matching = MatchingModel.free(market, pins)
        matching.require_stable(alone=False)
        require_worst_for(matching, left)
    return None
