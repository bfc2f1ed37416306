"""The annealing loop. Conflicts are allowed at a penalty, which rises while they last and falls when
they are gone, so the walk keeps crossing the border of the plans that work."""

from __future__ import annotations

from typing import NamedTuple

from matchsway.market.lists import Lists
from matchsway.solving.annealing.moves import propose
from matchsway.solving.incremental.edits import HAND_OVER, Edits, change
from matchsway.solving.incremental.extremes import NOTHING_MORE, Extremes, shortfall
from matchsway.solving.incremental.live import Live
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import NONE, Ints
from matchsway.support.records import Record
from matchsway.support.sampling import luck

_PACE = 1e-3  # by which the penalty changes at each step


class WalkCounters(Record):
    steps: int
    cost: int  # of the edits in force
    shortfall: float  # 0 if they meet the goal
    blamed: int  # an entry that has to do with the shortfall, or NONE
    penalty: float  # what a unit of shortfall counts for, beside the cost
    best_cost: int  # of this walk's cheapest plan
    worth_paying: int  # given the plans of all methods


class EditWalk(NamedTuple):
    now: WalkCounters
    random: Ints
    order: Ints  # these three are copies from the cheapest plan that worked
    marks: Ints
    amount: Ints


@lean_kernel
def anneal(
    lists: Lists, live: Live, edits: Edits, extremes: Extremes, walk: EditWalk, steps: int, heat: float
) -> None:
    """`heat` is the temperature as a share of the penalty."""
    now, random = walk.now, walk.random
    if now.steps == 0:
        now.shortfall, now.blamed = _fault(lists, live, extremes, random)
    now.steps += steps
    for _ in range(steps):
        if now.shortfall == 0 and now.cost < now.best_cost:
            now.best_cost = now.cost
            _remember(live, edits, walk)
        penalty = now.penalty * (1 + _PACE if now.shortfall else 1 - _PACE)
        now.penalty = min(max(penalty, 0.3), 2.0 * now.worth_paying + 1)
        kind, subject, amount = propose(lists, live, edits, now.blamed, random)
        if subject == NONE or (kind != HAND_OVER and edits.price[subject] == 0):
            continue
        before = 0 if kind == HAND_OVER else int(edits.amount[subject])
        extra = 0 if kind == HAND_OVER else (amount - before) * edits.price[subject]
        tolerated = now.shortfall + heat * luck(random) - extra / now.penalty
        if tolerated < 0 or (extra > 0 and now.cost + extra > 1.5 * now.worth_paying):
            continue
        change(lists, live, edits, kind, subject, amount)
        fault, blamed = _fault(lists, live, extremes, random)
        if fault <= tolerated:
            now.shortfall, now.blamed = fault, blamed
            now.cost += extra
        else:
            change(lists, live, edits, kind, subject, before)


@lean_kernel
def _fault(lists: Lists, live: Live, extremes: Extremes, random: Ints) -> tuple[float, int]:
    if extremes.goal == NOTHING_MORE:
        return float(live.total.conflicts), NONE
    if live.total.conflicts:
        return live.total.conflicts + 1.0, NONE
    return shortfall(lists, live, extremes, random)


@lean_kernel
def _remember(live: Live, edits: Edits, walk: EditWalk) -> None:
    for entry in range(len(live.order)):
        walk.order[entry], walk.marks[entry] = live.order[entry], live.marks[entry]
    for subject in range(len(edits.amount)):
        walk.amount[subject] = edits.amount[subject]
