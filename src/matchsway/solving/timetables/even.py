"""The objective `even` where everyone takes one place: the best worst choice, and then the least sum."""

from __future__ import annotations

from matchsway.market.arrays import Arrays
from matchsway.market.groups import Groups
from matchsway.market.matching import Matching, as_choice
from matchsway.market.tickets import ticket_order
from matchsway.questions.goals.levels import Levels
from matchsway.questions.verify import verify_allocation
from matchsway.solving.allocate import best_allocation
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.level_search import LevelsFound
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.solving.timetables.levels import by_objective, placing
from matchsway.solving.timetables.record import Bound
from matchsway.solving.timetables.search import best_timetables
from matchsway.solving.timetables.task import Task
from matchsway.support.integers import NONE

_SHARES = {"fairest": 0.4, "ranks": 0.4}  # of what is left


def most_even(arrays: Arrays, allowance: Allowance, seed: int, watch: Watch | None) -> LevelsFound:
    """Its losses are the number unplaced, the worst choice number, and the sum of those of the placed.

    The methods for one place each are much the stronger where places rank people. So it starts from what they
    find and prove for "fairest", which has the same worst choice, and for "ranks", whose sum is no more.
    """
    drawn = arrays.renumbered(ticket_order(arrays.roster, seed)).with_tickets(seed)
    guesses, bounds = [], []
    for objective, share in _SHARES.items():
        levels = Levels(drawn, objective)
        found = best_allocation(drawn, levels, allowance.part(share), seed, watch)
        unplaced, *later = found.losses
        bounds.append(Bound([], found.bounds[0]))
        if found.choice is not None:
            guesses.append(found.choice[found.choice != NONE])
        if found.choice is None or unplaced != found.bounds[0]:
            continue
        if objective == "ranks":
            bounds.append(Bound([unplaced, IMPOSSIBLE], levels.value(1, found.bounds[1], found.losses)))
        elif (worst := next((i for i, x in enumerate(later, 1) if x > unplaced), 0)) and found.bounds[
            worst
        ] > unplaced:
            bounds.append(Bound([unplaced], levels[worst].choice or 0))
    groups = Groups(drawn)
    task = Task.of(groups, [*placing(groups), *by_objective(groups, "even")])
    best = best_timetables(task, allowance, seed, watch, guesses, bounds)
    choice = None
    if best.held is not None:  # with one group for each place, a booking is a pair
        verify_allocation(
            arrays, choice := as_choice(arrays, Matching.of(drawn, drawn.lists.choice(best.held)))
        )
    return LevelsFound(choice, best.losses, best.least, arrays.tie_break is not None, ())
