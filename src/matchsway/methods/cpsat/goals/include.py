"""Some stable matching has the pairs; or every one does, which means that both extremes do."""

from __future__ import annotations

from matchsway.methods.cpsat.edits import Edits
from matchsway.methods.cpsat.formula import TRUE
from matchsway.methods.cpsat.matchings import MatchingModel
from matchsway.methods.cpsat.rotations import require_worst_for
from matchsway.question import Aim


def encode(edits: Edits) -> MatchingModel | None:
    pins = dict.fromkeys(edits.question.pairs.tolist(), TRUE)
    if edits.question.aim == Aim.INCLUDE:
        matching = MatchingModel.free(edits, pins)
        matching.require_stable(alone=True)
        return matching
    for left in (True, False):
        matching = MatchingModel.free(edits, pins)
        matching.require_stable(alone=False)
        require_worst_for(matching, left)
    return None
