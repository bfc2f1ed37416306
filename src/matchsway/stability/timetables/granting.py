"""Takes the objections out of everyone's timetables by granting them. See `solving.rules.settling`."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from matchsway.market.groups import Groups
from matchsway.stability.timetables.timetables import Timetables, moves_at, precedence_in
from matchsway.support.integers import NONE, Flags, Ints

_PATIENCE = 60  # rounds in which the number of objections reaches no new low
_WORK_TO_CHECK, _WORK_PER_BOOKING = 6e-4, 4e-7


def work_to_check(groups: Groups) -> float:
    return _WORK_TO_CHECK + _WORK_PER_BOOKING * len(groups)


def unopposed(
    groups: Groups, held: Ints, promised: Flags, fixed: Flags, affords: Callable[[float], bool]
) -> Ints | None:
    """None if it does not keep the rules, or if no end is reached."""
    timetables, fewest, idle = Timetables(groups, held, promised, fixed), np.inf, 0
    if not timetables.keeps_rules:
        return None
    while number := len(timetables.objections):
        fewest, idle = min(fewest, number), 0 if number < fewest else idle + 1
        if idle > _PATIENCE or not affords(work_to_check(groups)):
            return None
        timetables = Timetables(groups, _after_one_round(timetables, promised), promised, fixed)
    return timetables.held


def _after_one_round(timetables: Timetables, promised: Flags) -> Ints:
    """Grants objections that cannot disturb each other: no two touch one person, place or supervisor."""
    groups, moves, rank = timetables.groups, timetables.granted, precedence_in(timetables.groups).rank
    # The highest ranked come first, since nobody will put them out again; then whoever disturbs the least.
    keys = (
        np.append(promised, False)[moves.leaves],
        rank[moves.joins],
        timetables.count[groups.person[moves.joins]],
        groups.number[moves.joins],
        -np.append(groups.number, 2**30)[moves.leaves],
        -np.append(rank, 2**30)[moves.puts_out],
    )
    over = groups.rules.supervisors.over
    unit = np.where(over == NONE, np.arange(len(over)), over)[groups.place]
    moves = moves_at(moves, np.lexsort(keys[::-1]))
    touched = np.column_stack([np.append(x, NONE)[column] for column in moves for x in (groups.person, unit)])
    busy, chosen = set[int](), []
    for i, line in enumerate(touched.tolist()):
        if busy.isdisjoint(line):
            busy.update(x for x in line if x != NONE)
            chosen.append(i)
    joins, leaves, puts_out = moves_at(moves, np.array(chosen))
    return np.append(np.setdiff1d(timetables.held, np.append(leaves, puts_out)), joins)
