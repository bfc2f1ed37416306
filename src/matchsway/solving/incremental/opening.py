"""A case of a question as a live market with no edits made, apart from the candidates that it needs."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from matchsway.questions.actions import Add, Delete, Forbid, Reorder
from matchsway.questions.plan import Plan
from matchsway.questions.question import Question
from matchsway.questions.verify import replayed
from matchsway.solving.incremental.case import Case
from matchsway.solving.incremental.edits import KINDS, Edits, change
from matchsway.solving.incremental.live import CLAIM, DEAD, EITHER, HELD, PIN, Live, LiveTotals, open_market
from matchsway.support.integers import NONE, Ints
from matchsway.support.sampling import empty_bag

_NO_WORTH = np.zeros(0, dtype=np.int64)


def open_live(question: Question, case: Case, worth: Ints = _NO_WORTH) -> Live:
    lists, marks = question.lists, np.zeros(len(question.lists.partner), dtype=np.int8)
    pins = np.array(case.pins, dtype=np.int32)
    outdone = np.array(case.outdone, dtype=np.int32)
    seats = lists.seats - np.bincount(lists.owner(pins), minlength=lists.n_agents)
    for root in case.roots:
        mine = np.array(lists.entries(root), dtype=np.int32)
        marks[mine] |= DEAD * case.single
        marks[lists.mirror[mine]] |= DEAD * case.single | CLAIM * (seats[lists.partner[mine]] > 0)
    for entries, mark in ((pins, PIN), (outdone, CLAIM)):
        marks[entries] |= DEAD | mark
        marks[lists.mirror[entries]] |= DEAD
    for entries in (outdone, lists.mirror[outdone]):
        marks[entries] |= EITHER * case.either
    live = Live(
        order=np.arange(len(marks), dtype=np.int32),
        place=np.arange(len(marks), dtype=np.int32),
        marks=marks,
        absent=~question.present,
        seats=seats,
        free=seats.copy(),
        cutoff=lists.start[:-1].astype(np.int64),
        claim=np.full_like(seats, NONE),
        conflicts=np.zeros_like(seats),
        in_conflict=empty_bag(lists.n_agents),
        worth=worth,
        total=LiveTotals.new(),
    )
    open_market.compiled(lists, live)
    return live


def open_edits(question: Question, case: Case) -> Edits:
    lists, pins = question.lists, np.array(case.pins, dtype=np.int32)
    price = question.price * question.editable
    amount = np.zeros_like(price)
    if question.by(Delete, Add):
        amount[question.needed_candidates], price[lists.owner(pins)] = 1, 0
    elif question.by(Forbid):
        price[pins[pins < lists.n_pairs]] = 0
    draft = np.empty(lists.lengths.max(initial=0), dtype=np.int32)
    return Edits(KINDS[type(question.only.action)], price, amount, empty_bag(len(price)), draft)


def counted_edits(question: Question, case: Case) -> Edits:
    """Without those that would undo the case's own terms, which conflicts do not account for."""
    edits = open_edits(question, case)
    if question.by(Reorder, Delete):
        pinned = question.lists.owner(np.array(case.pins, dtype=np.int32))
        edits.price[question.goal_agents] = edits.price[pinned] = 0
    return edits


def make_edits(question: Question, plan: Plan, live: Live, edits: Edits) -> int:
    """Returns their cost."""
    _, total, costs = replayed(question, plan)
    for kind, (subjects, orders) in plan.changes.items():
        for x, cost in zip(subjects.tolist(), costs[kind].tolist(), strict=True):
            if x in orders:
                edits.draft[: len(orders[x])] = orders[x]
            if not edits.amount[x]:
                change.compiled(question.lists, live, edits, edits.action, x, cost // int(question.price[x]))
    return total


def plan_of(question: Question, order: Ints, marks: Ints, amount: Ints) -> Plan:
    """The edits in force in a live market, with its matching as the witness."""
    lists, subjects = question.lists, np.flatnonzero(amount)
    edits: Ints | Mapping[int, Ints] = subjects
    if not question.by(Forbid, Delete, Add):
        orders = {x: order[lists.entries(x)] for x in subjects.tolist()}
        edits = {x: mine for x, mine in orders.items() if (np.diff(mine) < 0).any()}
    return question.plan(edits, witness=lists.choice(np.flatnonzero(marks[: lists.n_pairs] & (HELD | PIN))))
