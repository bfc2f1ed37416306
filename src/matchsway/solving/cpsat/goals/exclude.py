"""Some stable matching has none of the pairs; or no stable matching has any.

A pair is in no stable matching exactly when one stable matching without it shows why: neither agent
wants the other there, or the one who does is already at the best that its side can get.
"""

from __future__ import annotations

from matchsway.questions.setting import Aim
from matchsway.solving.cpsat.edited import EditedMarket
from matchsway.solving.cpsat.formula import FALSE
from matchsway.solving.cpsat.matchings import MatchingModel
from matchsway.solving.cpsat.rotations import require_worst_for


def encode(market: EditedMarket) -> MatchingModel | None:
    if market.question.aim == Aim.EXCLUDE:
        return MatchingModel.meeting_the_goal(market)
    pairs = market.question.pairs.tolist()
    barred = dict.fromkeys(pairs, FALSE)
    for pair in pairs:
        matching = MatchingModel.free(market, barred)
        matching.require_stable(alone=False)
        for entry, left in ((pair, True), (market.mirror[pair], False)):
            wanted = market.formula.all_of(matching.wants[entry], *market.acceptable(pair))
            require_worst_for(matching, not left, when=wanted)
    return None
