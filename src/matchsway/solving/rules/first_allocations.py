"""Quick allocations that keep the rules and have no objection. None is promised: there may be none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.questions.plan import Plan
from matchsway.questions.setting import Aim, Tally
from matchsway.solving.engine.allowance import Affords, Allowance
from matchsway.solving.engine.search import Search
from matchsway.solving.flows.contenders import contenders
from matchsway.solving.flows.network import Flow, NoFlow, flow_seconds
from matchsway.solving.rules.settling import settled
from matchsway.stability.occupancy import Occupancy
from matchsway.stability.supervised import NoCommonOrder, common_order, queues_of, supervised_choice
from matchsway.stability.turns import choice_by_turns
from matchsway.support.integers import Flags, Ints

_CLOSED_AT_ONCE = 0.2  # of the groups that fall short, so that a large market needs few rounds


def run(search: Search) -> None:
    """Whether the goal holds with no edit."""
    question = search.question
    if question.aim == Aim.STABLE:
        search.consider(Plan())
        return
    tallies = [*question.held, *([question.tally] if question.tally else ())]
    allowance = Allowance(search.remaining / 2)

    def affords(work: float) -> bool:
        search.check()
        return allowance.affords(work)

    for choice in first_allocations(question.arrays, tallies, search.seed, affords):
        search.consider(Plan({}, choice))
        search.check()


def first_allocations(
    arrays: Arrays, tallies: Sequence[Tally], seed: int, affords: Affords
) -> Iterator[Ints]:
    """`tallies` are the losses to keep low, one after another."""
    if (
        choice := settled(arrays, by_proposals(arrays, supervisors_turns(arrays)), lambda _: True)
    ) is not None:
        yield choice
    guide = _by_flows(arrays, tallies, seed, affords) if tallies and not arrays.limits.weighs_people else None
    if guide is not None and (choice := settled(arrays, guide, affords)) is not None:
        yield choice


def _to_close(occupancy: Occupancy) -> Ints:
    """The emptiest of the groups that fall short and need not run."""
    short = occupancy.short[occupancy.may_be_empty[occupancy.short]]
    emptiest = short[np.argsort(occupancy.load[short] / occupancy.minimum[short], kind="stable")]
    return emptiest[: 1 + int(_CLOSED_AT_ONCE * len(short))]


def supervisors_turns(arrays: Arrays) -> Ints:
    """As `common_order`. Where there is none, any order gives a start, which `settled` may mend."""
    try:
        return common_order(arrays)
    except NoCommonOrder:
        lists = arrays.lists
        return lists.mirror[: lists.n_pairs] - lists.start[lists.partner[: lists.n_pairs]]


def by_proposals(arrays: Arrays, turn: Ints) -> Ints:
    """Match, close the emptiest that fall short, and match again. Nobody can object to a closed group."""
    queues, seats = queues_of(arrays, turn), arrays.lists.seats.copy()
    while True:
        if arrays.limits.weighs_people:
            choice = choice_by_turns(arrays, turn, seats)
        else:
            choice = supervised_choice(arrays.limits, seats, queues)
        if not len(closing := _to_close(Occupancy(arrays, choice))):
            return choice
        seats[closing] = 0


def best_flow(
    arrays: Arrays,
    tallies: Sequence[Tally],
    seed: int,
    running: Flags | None = None,
    closed: Flags | None = None,
) -> Ints | None:
    """With the fate of some groups decided. If only the `running` ones are given, all the others are closed.

    Right agents with no minimum stay as they are.
    """
    pairs = contenders(arrays)
    if running is not None:
        groups = arrays.limits.minimum[: len(running)] > 1
        closed, running = groups & ~running if closed is None else closed, groups & running
        pairs = pairs[~closed[arrays.lists.partner[pairs]]]
    with suppress(NoFlow):
        flow = Flow(arrays, pairs, seed, running)
        flow.lose_least(*tallies)
        return flow.choice
    return None


def _by_flows(arrays: Arrays, tallies: Sequence[Tally], seed: int, affords: Affords) -> Ints | None:
    """As `by_proposals`, with a flow. The fullest groups that fall short are made to run."""
    running, closed = np.zeros((2, arrays.lists.n_agents), dtype=np.bool_)
    hopeful = np.empty(0, dtype=np.int64)
    while affords(flow_seconds(arrays.lists.n_pairs)):
        choice = best_flow(arrays, tallies, seed, running, closed)
        if choice is None:
            if not len(hopeful):
                return None
            running[hopeful], closed[hopeful], hopeful = False, True, hopeful[:0]
            continue
        occupancy = Occupancy(arrays, choice)
        if not len(closing := _to_close(occupancy)):
            return choice
        short = np.setdiff1d(occupancy.short, closing)
        hopeful = short[occupancy.load[short] + 1 == occupancy.minimum[short]][: len(closing)]
        closed[closing] = running[hopeful] = True
    return None
