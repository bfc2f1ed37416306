"""The target, or with none any matching, is stable and exposes no rotation on either side."""

from __future__ import annotations

from matchsway.questions.setting import Aim
from matchsway.solving.cpsat.edited import EditedMarket
from matchsway.solving.cpsat.matchings import MatchingModel
from matchsway.solving.cpsat.rotations import require_worst_for


def encode(market: EditedMarket) -> None:
    targeted = market.question.aim == Aim.UNIQUE
    matching = MatchingModel.target(market) if targeted else MatchingModel.free(market, {})
    matching.require_stable(alone=False)
    if market.part.root is not None:
        for entry in market.lists.entries(market.part.root):
            market.formula.clause(~matching.wants[market.mirror[entry]])
    for left in (True, False):
        require_worst_for(matching, left)
