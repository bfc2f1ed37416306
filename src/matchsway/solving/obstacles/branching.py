"""Depth-first search in which each agent named by an obstacle is first taken and then barred."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists
from matchsway.questions.question import Question
from matchsway.solving.engine.pace import EXHAUSTED, FOUND, PAUSED
from matchsway.solving.engine.search import IMPOSSIBLE
from matchsway.solving.incremental.edits import ADD, KINDS, REORDER
from matchsway.solving.obstacles.board import CLEAR, HOPELESS, Board, Queue
from matchsway.solving.obstacles.presence import obstacle as presence_obstacle
from matchsway.solving.obstacles.reordering import obstacle as reordering_obstacle
from matchsway.stability.blocking import blocking, cutoffs, loads
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import Flags, Ints
from matchsway.support.records import Record, Rows

_QUEUED = 1 << 14


class BranchingCounters(Record):
    cost: int  # of the agents taken
    depth: int
    least_pruned_cost: int  # the next allowance at which the tree would be larger


class AgentBranch(Record):
    agent: int  # taken at first, and then barred
    first: int  # the stretch of the queue with the other remedies for its obstacle
    stop: int


class ObstacleTree(NamedTuple):
    action: int
    board: Board
    price: Ints
    undecided: Flags
    trail: Rows
    now: BranchingCounters


def plant(question: Question, taken: Ints) -> ObstacleTree:
    lists, target, action = question.lists, question.target, KINDS[type(question.only.action)]
    pairs, undecided = question.pairs, question.editable.copy()
    if action == REORDER:
        pairs = blocking(lists, target)
        undecided &= (loads(lists, target) == lists.seats) & (lists.seats > 0)
    flags = np.zeros_like(undecided)
    flags[taken], undecided[taken] = True, False
    cutoff = cutoffs(lists, target).astype(np.int64)
    link, mark = np.zeros((2, len(flags)), dtype=np.int64)
    held, queued = lists.held(target), np.zeros(_QUEUED, dtype=np.int64)
    board = Board(pairs, held, question.absent, flags, flags.copy(), cutoff, link, mark, queued, Queue.new())
    now = BranchingCounters.new(cost=question.price[taken].sum(), least_pruned_cost=IMPOSSIBLE)
    return ObstacleTree(action, board, question.price, undecided, AgentBranch.rows(len(flags)), now)


@lean_kernel
def descend(lists: Lists, tree: ObstacleTree, allowance: int, nodes: int) -> int:
    board, now, trail = tree.board, tree.now, tree.trail
    for _ in range(nodes):
        agent, first, too_dear = _next_agent(lists, tree, allowance - now.cost)
        if agent == CLEAR:
            return FOUND
        if agent != HOPELESS:
            board.taken[agent], tree.undecided[agent] = True, False
            branch = trail[now.depth]
            branch.agent, branch.first, branch.stop = agent, first, board.queue.length
            now.depth += 1
            now.cost += tree.price[agent]
            continue
        now.least_pruned_cost = min(now.least_pruned_cost, now.cost + too_dear)
        while now.depth > 0 and not board.taken[trail[now.depth - 1].agent]:
            now.depth -= 1
            tree.undecided[trail[now.depth].agent] = True
        if now.depth == 0:
            return EXHAUSTED
        board.taken[trail[now.depth - 1].agent] = False
        now.cost -= tree.price[trail[now.depth - 1].agent]
    return PAUSED


@lean_kernel
def _next_agent(lists: Lists, tree: ObstacleTree, room: int) -> tuple[int, int, int]:
    """Whom to branch on, where its alternatives start in the queue, and the least room that would add any."""
    board, depth, cheapest, too_dear = tree.board, tree.now.depth, IMPOSSIBLE, IMPOSSIBLE
    for x in range(len(tree.price)):
        board.open[x] = tree.undecided[x] and tree.price[x] <= room
        if board.open[x]:
            cheapest = min(cheapest, tree.price[x])
        elif tree.undecided[x]:
            too_dear = min(too_dear, tree.price[x])
    last = tree.trail[max(depth - 1, 0)]
    first = board.queue.length = last.stop if depth else 0
    if (
        depth > 0 and not board.taken[last.agent] and last.stop > last.first
    ):  # the same obstacle is still there
        first = last.first
        while first < last.stop and not board.open[board.queued[first]]:
            first += 1
        return board.queued[first] if first < last.stop else HOPELESS, first, too_dear
    if tree.action != REORDER:
        return presence_obstacle(lists, board, tree.action == ADD, cheapest == IMPOSSIBLE), first, too_dear
    most = room // cheapest
    if (
        most < len(tree.price) and cheapest != IMPOSSIBLE
    ):  # a way in may be passed over for needing more agents
        too_dear = min(too_dear, (most + 1) * cheapest)
    return reordering_obstacle(lists, board, min(most, len(tree.price))), first, too_dear
