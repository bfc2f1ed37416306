"""Depth-first search over remedies, within an allowance.

At each node every remedy is first tried alone. One that leaves too many conflicts for the rest of the
allowance does so beside any further edits too, so it is barred below. So is one whose branch is done.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists
from matchsway.questions.question import Question
from matchsway.solving.cases.reach import conflicts_by_side, edits_needed, reach_of
from matchsway.solving.engine.pace import EXHAUSTED, FOUND, PAUSED
from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.solving.incremental.case import Case
from matchsway.solving.incremental.edits import (
    ADD,
    DELETE,
    FORBID,
    REORDER,
    SWAP,
    Edits,
    change,
    draft_move,
    draft_original,
    swap_neighbours,
)
from matchsway.solving.incremental.extremes import ABOUT_EVERY, NOTHING_MORE, UNIQUE, Extremes, shortfall
from matchsway.solving.incremental.live import FORBIDDEN, Live
from matchsway.solving.incremental.opening import counted_edits, open_live
from matchsway.solving.sieve.by_forbid import forbid_for_conflicts, forbid_its_pairs
from matchsway.solving.sieve.by_presence import presence_for_conflicts, presence_for_counterexample
from matchsway.solving.sieve.by_reorder import reorder_for_conflicts
from matchsway.solving.sieve.by_swap import swap_between, swap_for_conflicts, swap_until_blocked
from matchsway.solving.sieve.chains import Chains
from matchsway.solving.sieve.closures import closable, for_closures
from matchsway.solving.sieve.remedies import Node, Remedies, Remedy, bar, blame_counterexample
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import NONE, Ints
from matchsway.support.records import Record, Rows
from matchsway.support.sampling import random_state

_ROWS, _LEVELS = 1 << 20, 1 << 10


class SieveCounters(Record):
    cost: int  # of the edits in force
    depth: int  # NONE before the root is opened, and after it is closed
    loose_seats: int  # of the large agents that are taken as reordered
    least_pruned_cost: int  # a bound for every plan that was cut off
    steps: int


class OpenNode(Record):
    """A node on the way down. All but the last field are rows of its remedies."""

    first: int
    untried: int  # the next to be tried alone
    taken: int  # the one whose branch the search is in
    due: int  # a swap of entries far apart, or NONE. Until they pass, only swaps between them are tried
    at_least: int  # how many of its remedies every plan has


class SieveTree(NamedTuple):
    reach: Rows
    closable: Ints
    remedies: Remedies
    levels: Rows
    now: SieveCounters
    random: Ints


def plant(question: Question, case: Case) -> tuple[Live, Edits, SieveTree]:
    lists = question.lists
    live = open_live(question, case)
    edits = counted_edits(question, case)
    edge, at, end, path = np.empty((4, lists.n_agents), dtype=np.int64)
    barred = np.zeros(len(lists.partner) + lists.n_agents, dtype=np.int16)
    node = Node.new(unit=question.cheapest_edit or 1, conflicts_only=question.aim not in ABOUT_EVERY)
    remedies = Remedies(Remedy.rows(_ROWS), barred, node, edge, at, Chains(end, path))
    now = SieveCounters.new(cost=question.required[0], depth=NONE, least_pruned_cost=IMPOSSIBLE)
    reach, agents = reach_of(question, live, edits), closable(question, live, edits)
    return live, edits, SieveTree(reach, agents, remedies, OpenNode.rows(_LEVELS), now, random_state(0))


@lean_kernel
def descend(
    lists: Lists, live: Live, edits: Edits, extremes: Extremes, tree: SieveTree, allowance: int, steps: int
) -> int:
    """If a plan is FOUND, its edits are left in force."""
    now, remedies, rows = tree.now, tree.remedies, tree.remedies.rows
    if now.depth == NONE and _open_level(lists, live, edits, extremes, tree, allowance, NONE):
        return FOUND
    for _ in range(steps):
        now.steps += 1
        level = tree.levels[now.depth]
        if level.untried < remedies.node.listed:
            level.untried += 1
            if _try_alone(lists, live, edits, extremes, tree, allowance, level.untried - 1):
                return FOUND
            continue
        best, still_open = level.first, 0
        for row in range(level.first, remedies.node.listed):
            best = row if rows[row].bound < rows[best].bound else best
            still_open += rows[row].bound <= allowance
        if still_open < level.at_least:
            _close_level(lists, live, edits, tree)
            if now.depth == NONE:
                return EXHAUSTED
            continue
        level.taken, rows[best].bound = best, IMPOSSIBLE
        far_apart = _distance(live, edits, tree, best) > 1
        if not far_apart:
            _apply(lists, live, edits, tree, best, True)
        if _open_level(lists, live, edits, extremes, tree, allowance, best if far_apart else level.due):
            return FOUND
    return PAUSED


@lean_kernel
def _try_alone(
    lists: Lists, live: Live, edits: Edits, extremes: Extremes, tree: SieveTree, allowance: int, row: int
) -> bool:
    """Bound a remedy, and bar it if that is beyond the allowance. True if it completes a plan."""
    now, remedy = tree.now, tree.remedies.rows[row]
    if _distance(live, edits, tree, row) > 1:  # no single swap makes it
        remedy.bound = allowance
        return False
    _apply(lists, live, edits, tree, row, True)
    bound = _bound(lists, live, edits, extremes, tree, allowance)
    if bound == now.cost <= allowance and _is_plan(lists, live, edits, extremes, tree):
        return True
    remedy.bound = max(bound, _bound_passing(lists, live, edits, tree, tree.levels[now.depth].due, bound))
    _apply(lists, live, edits, tree, row, False)
    if remedy.bound > allowance:
        now.least_pruned_cost = min(now.least_pruned_cost, remedy.bound)
        bar(tree.remedies, row, True)
    return False


@lean_kernel
def _open_level(
    lists: Lists, live: Live, edits: Edits, extremes: Extremes, tree: SieveTree, allowance: int, due: int
) -> bool:
    """List the remedies of a new node. True, with nothing listed, if the edits in force are a plan."""
    now, remedies, node = tree.now, tree.remedies, tree.remedies.node
    bound = _bound(lists, live, edits, extremes, tree, allowance)
    if bound == now.cost <= allowance and _is_plan(lists, live, edits, extremes, tree):
        return True
    now.depth += 1
    level, no_rise = tree.levels[now.depth], IMPOSSIBLE - 1 - allowance
    level.first = level.untried = node.listed
    level.due = due if _distance(live, edits, tree, due) > 0 else NONE
    node.room, node.spare = allowance - now.cost, allowance - bound + node.unit
    node.least_rise, node.at_least = no_rise, 1
    can_branch = now.cost < bound <= allowance and now.depth < _LEVELS - 1
    complete = can_branch and _list_remedies(lists, live, edits, extremes, tree, level.due)
    level.at_least = node.at_least
    for row in range(level.first, min(node.listed, _ROWS)):
        bar(remedies, row, False)
    if not complete or node.listed > _ROWS:
        now.least_pruned_cost, node.listed = min(now.least_pruned_cost, bound), level.first
    elif node.least_rise < no_rise:
        now.least_pruned_cost = min(now.least_pruned_cost, allowance + node.least_rise)
    return False


@lean_kernel
def _list_remedies(
    lists: Lists, live: Live, edits: Edits, extremes: Extremes, tree: SieveTree, due: int
) -> bool:
    """False if they cannot be told."""
    remedies, action, loose_seats = tree.remedies, edits.action, tree.now.loose_seats
    remedies.node.left, remedies.node.right = conflicts_by_side(lists, live)
    if due != NONE:
        upper = remedies.rows[due].subject
        swap_between(lists, live, remedies, upper, upper + remedies.rows[due].gap)
    elif edits_needed(lists, live, edits, tree.reach, loose_seats) == 0:
        _end_counterexample(lists, live, edits, remedies, extremes.best, extremes.free)
        if extremes.goal == UNIQUE:
            _end_counterexample(lists, live, edits, remedies, extremes.worst, extremes.free)
    elif for_closures(lists, live, edits, remedies, tree.closable):
        return True
    elif action == REORDER:
        return reorder_for_conflicts(lists, live, edits, remedies, tree.reach, loose_seats)
    elif action == SWAP:
        swap_for_conflicts(lists, live, edits, remedies, tree.reach)
    elif action == FORBID:
        forbid_for_conflicts(lists, live, edits, remedies, tree.reach)
    else:
        presence_for_conflicts(lists, live, edits, remedies, tree.reach)
    return True


@lean_kernel
def _end_counterexample(
    lists: Lists, live: Live, edits: Edits, remedies: Remedies, matching: Ints, scratch: Ints
) -> None:
    """Never by Reorder, whose bound does not look for one."""
    if edits.action in (DELETE, ADD):
        presence_for_counterexample(lists, edits, remedies)
        return
    blame_counterexample(lists, live, remedies, matching, scratch)
    if edits.action == SWAP:
        swap_until_blocked(lists, live, edits, remedies, FORBIDDEN)
    else:
        forbid_its_pairs(lists, live, edits, remedies)


@lean_kernel
def _close_level(lists: Lists, live: Live, edits: Edits, tree: SieveTree) -> None:
    """Any other plan below this node has a barred remedy, whose bound is counted already."""
    now, remedies, level = tree.now, tree.remedies, tree.levels[tree.now.depth]
    for row in range(level.first, remedies.node.listed):
        bar(remedies, row, False)
    remedies.node.listed = level.first
    now.depth -= 1
    if now.depth != NONE:
        taken = tree.levels[now.depth].taken
        if taken != level.due:
            _apply(lists, live, edits, tree, taken, False)
        bar(remedies, taken, True)


@lean_kernel
def _bound(
    lists: Lists, live: Live, edits: Edits, extremes: Extremes, tree: SieveTree, allowance: int
) -> int:
    """For the plans with the edits in force. It leaves any counterexample in `extremes`."""
    cost, needed = tree.now.cost, edits_needed(lists, live, edits, tree.reach, tree.now.loose_seats)
    if needed == 0 and cost <= allowance and extremes.goal != NOTHING_MORE and edits.action != REORDER:
        needed = int(shortfall(lists, live, extremes, tree.random)[0] > 0)
    return min(cost + needed * tree.remedies.node.unit, IMPOSSIBLE)


@lean_kernel
def _bound_passing(lists: Lists, live: Live, edits: Edits, tree: SieveTree, due: int, bound: int) -> int:
    """With the swaps that are due. For an agent with one seat and no pin, they end one conflict at most."""
    distance = _distance(live, edits, tree, due)
    if distance <= 0:
        return 0
    x, cost = lists.partner[lists.mirror[tree.remedies.rows[due].subject]], tree.now.cost
    if live.seats[x] == lists.seats[x] == 1 and live.total.conflicts > 0:
        cost = max(cost, bound - tree.remedies.node.unit)
    return int(min(cost + distance * edits.price[x], IMPOSSIBLE))


@lean_kernel
def _distance(live: Live, edits: Edits, tree: SieveTree, row: int) -> int:
    """How many places the lower entry of a swap is below the upper."""
    if row == NONE or edits.action != SWAP:
        return 0
    remedy = tree.remedies.rows[row]
    return int(live.place[remedy.subject + remedy.gap] - live.place[remedy.subject])


@lean_kernel
def _is_plan(lists: Lists, live: Live, edits: Edits, extremes: Extremes, tree: SieveTree) -> bool:
    """Given that `_bound` knows of no further edit. By Reorder it leaves two things out."""
    return edits.action != REORDER or (
        tree.now.loose_seats == 0
        and (extremes.goal == NOTHING_MORE or shortfall(lists, live, extremes, tree.random)[0] == 0)
    )


@lean_kernel
def _apply(lists: Lists, live: Live, edits: Edits, tree: SieveTree, row: int, forward: bool) -> None:
    """Make a remedy's edit, or take it back."""
    kind, subject, sign = edits.action, tree.remedies.rows[row].subject, 1 if forward else -1
    if kind == REORDER and subject >= len(lists.partner):  # a large agent, which is taken out
        kind, subject = DELETE, subject - len(lists.partner)
        tree.now.loose_seats += sign * lists.seats[subject]
    position = live.place[subject] if kind in (SWAP, REORDER) else NONE
    subject = subject if position == NONE else lists.partner[lists.mirror[subject]]
    tree.now.cost += sign * edits.price[subject]
    if kind == SWAP:
        swap_neighbours(lists, live, edits, subject, position if forward else position - 1)
        return
    if kind == REORDER and forward:
        draft_move(lists, live, edits, subject, position, lists.start[subject])
    elif kind == REORDER:
        draft_original(lists, edits, subject)
    change(lists, live, edits, kind, subject, int(forward))
