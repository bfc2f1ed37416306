"""The draft and the objectives, carried out around the pins."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from matchsway.analysis.reasons.provenance import Provenance, Recipe
from matchsway.analysis.timetables.best import TimetableAllocation, best_for
from matchsway.analysis.timetables.draft import TimetableLottery, draft_for
from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.market.market import arrays_of
from matchsway.questions.goals.levels import checked_objective
from matchsway.season.monitor import Monitor
from matchsway.season.timetables.filling import emptied
from matchsway.season.work import LOTTERY, Work
from matchsway.support.errors import InputError


class CarriedOut(NamedTuple):
    work: Work | None
    proofs: list[str]  # or why there is no work
    proven: bool


def with_moves_pinned(work: Work) -> tuple[Work, TimetableHolds]:
    """For a search that gives out the places anew, under the rules as they are stated."""
    pinned = work.with_state(holds=tuple(hold._replace(is_move=False) for hold in work.state.holds))
    holds = TimetableHolds(pinned.state.held(), pinned.state.free)
    try:
        holds.task(work.market, 0)
    except InputError as error:
        raise InputError(f"{error}; first release someone whom you moved, or change that limit") from None
    return pinned, holds


def carried_out(draft: Work, method: str, effort: float, monitor: Monitor) -> CarriedOut:
    (draft, holds), seed = with_moves_pinned(emptied(draft)), draft.sources.seed
    market, provenance = draft.market, Provenance("draw", LOTTERY)
    found: TimetableLottery | TimetableAllocation
    if method == LOTTERY:
        found = draft_for(market, holds, seed)
    else:
        objective = checked_objective(method)
        found = best_for(market, objective, holds, monitor.allowance(effort), seed, monitor.watch)
        recipe = Recipe(method, found.run, {}, arrays_of(market).fingerprint())
        provenance = Provenance("objective", method, recipe=recipe)
    if (assignment := found.assignment) is None:
        return CarriedOut(None, found.sentences, False)
    proofs = found.about_mending if isinstance(found, TimetableLottery) else [*found.proofs, *found.run.aside]
    work = replace(draft.with_state(assignment=assignment, chosen=assignment), provenance=provenance)
    return CarriedOut(work, proofs, found.proven)
