"""A first answer for Include and Exclude that needs no search: pin pairs and override their claims."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from matchsway.questions.actions import Delete, Forbid
from matchsway.questions.plan import Plan
from matchsway.questions.question import Question
from matchsway.questions.setting import Aim
from matchsway.solving.engine.search import Search
from matchsway.solving.first_answers.successors import make_unique
from matchsway.solving.polynomial.orders import lowered
from matchsway.solving.polynomial.repair import repair
from matchsway.stability.blocking import loads
from matchsway.stability.conflicts import find_conflicts
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.support.integers import NONE, Ints


def run(search: Search) -> Iterator[None]:
    question = search.question
    plans = _deletions if question.by(Delete) else _overrides
    for pins in _replacements(question) if len(question.excluded) else [question.included]:
        for plan in plans(search, pins):
            search.consider(plan)
            yield


def _overrides(search: Search, pins: Ints) -> Iterator[Plan]:
    question, lists = search.question, search.question.lists
    every = question.aim in (Aim.INCLUDE_EVERY, Aim.EXCLUDE_EVERY)
    pinned = lists.choice(pins)
    load = loads(lists, pinned)
    if every and not question.by(Forbid) and question.editable[load > 0].all():
        held = lists.held(pinned)  # pairs that put each other first are in every stable matching
        lower = {x: ~held[lists.entries(x)] for x in np.flatnonzero(load).tolist()}
        yield question.plan(
            {x: lowered(lists.start[x], low) for x, low in lower.items() if low[: load[x]].any()}
        )
    # Match the rest as if the pinned seats were gone, so that only pairs with a pinned agent can block.
    for left in (True, False):
        rest = optimal_choice(lists, left, seats=lists.seats - load)
        choice = np.where(pinned == NONE, rest, pinned)
        if answer := repair(search, choice):
            yield answer[1]
            if every and answer[0] < search.ceiling and (plan := make_unique(search, choice)):
                yield replace(plan, witness=choice)


def _deletions(search: Search, pins: Ints) -> Iterator[Plan]:
    question, lists = search.question, search.question.lists
    present = np.ones(lists.n_agents, dtype=np.bool_)
    spared = ~question.editable | (loads(lists, lists.choice(pins)) > 0)
    while conflicts := find_conflicts(lists, pins, present):
        if len(conflicts.clashes) or spared[conflicts.agents].any():
            return
        # Deleting a right agent that holds partners can make new conflicts, so look again.
        present[conflicts.agents] = False
        search.check()
    yield question.plan(np.flatnonzero(~present), witness=conflicts.choice)


def _replacements(question: Question) -> Iterator[Ints]:
    """Pins that keep the excluded pairs apart: a better partner for each left agent, or enough better
    ones to fill each right agent. Any pairs to be included are among them."""
    lists = question.lists
    today = optimal_choice(lists)
    at = np.where(today == NONE, lists.start[1 : lists.n_left + 1], today)
    for attempt_number in range(4):
        pins: dict[int, int] = {}
        for pair in question.excluded.tolist():
            a, b = int(lists.partner[lists.mirror[pair]]), int(lists.partner[pair])
            better = np.arange(lists.start[a], pair)
            better = better[lists.seats[lists.partner[better]] > 0]
            if attempt_number and len(better):
                better = better[np.argsort(lists.mirror[better] - lists.start[lists.partner[better]])]
                pins[a] = int(better[min(attempt_number, len(better)) - 1])
            else:  # those who would have to give up the least
                rivals = lists.mirror[lists.start[b] : lists.mirror[pair]]
                rivals = rivals[np.argsort(abs(rivals - at[lists.owner(rivals)]), kind="stable")][
                    : lists.seats[b]
                ]
                pins.update(zip(lists.owner(rivals).tolist(), rivals.tolist(), strict=True))
        pins.update(zip(lists.owner(question.included).tolist(), question.included.tolist(), strict=True))
        chosen = np.array(list(pins.values()), dtype=np.int32)
        if (loads(lists, lists.choice(chosen)) <= lists.seats).all():
            yield chosen
