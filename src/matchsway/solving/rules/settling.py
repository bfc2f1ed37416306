"""Takes the objections out of an allocation by granting them.

Granting one keeps the rules, by the definition of an objection. Where nobody ranks the left agents it moves
someone up and nobody down, so it ends. Elsewhere it can go round in circles, and is then given up.
"""

from __future__ import annotations

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.solving.engine.allowance import Affords
from matchsway.stability.occupancy import Occupancy
from matchsway.support.integers import NONE, Ints

_PATIENCE = 60  # rounds in which the number of objections reaches no new low
_WORK_TO_CHECK, _WORK_PER_PAIR = 3e-4, 1e-7


def work_to_check(arrays: Arrays) -> float:
    """To find the objections to one allocation."""
    return _WORK_TO_CHECK + _WORK_PER_PAIR * arrays.lists.n_pairs


def settled(arrays: Arrays, choice: Ints, affords: Affords) -> Ints | None:
    """None if it does not keep the rules, or if no end is reached."""
    occupancy, fewest, idle = Occupancy(arrays, choice), np.inf, 0
    if not occupancy.keeps_rules:
        return None
    while number := len(occupancy.objections):
        fewest, idle = min(fewest, number), 0 if number < fewest else idle + 1
        if idle > _PATIENCE or not affords(work_to_check(arrays)):
            return None
        occupancy = Occupancy(arrays, _after_one_round(occupancy))
    return occupancy.choice


def _after_one_round(occupancy: Occupancy) -> Ints:
    """Grants objections that cannot disturb each other: no two touch one supervisor or right agent."""
    lists, raised = occupancy.lists, occupancy.claims.granted
    raised = raised.at(
        np.unique(lists.owner(occupancy.wishes[raised.wish]), return_index=True)[1]
    )  # the best
    pairs = occupancy.wishes[raised.wish]
    agents, wanted = lists.owner(pairs), lists.partner[pairs]
    # Those who stand highest where they want to go come first. They are the least likely to be put out again.
    turn = np.argsort(np.argsort(lists.mirror[pairs] - lists.start[wanted], kind="stable"))
    unit = np.where(occupancy.over == NONE, np.arange(len(occupancy.over)), occupancy.over)
    entered = unit[wanted]
    left = np.where(occupancy.place[agents] == NONE, entered, unit[occupancy.place[agents]])
    earliest = np.full(len(unit), len(turn))
    np.minimum.at(earliest, np.concatenate([entered, left]), np.tile(turn, 2))
    granted = (earliest[entered] == turn) & (earliest[left] == turn)
    choice, displaced = occupancy.choice.copy(), raised.puts_out[granted]
    choice[lists.owner(displaced[displaced != NONE])] = NONE
    choice[agents[granted]] = pairs[granted]
    return choice
