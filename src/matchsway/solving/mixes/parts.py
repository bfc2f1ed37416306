"""Each action of a mix on its own, so that a mix is never worse than its parts."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from matchsway.questions.actions.action import Terms
from matchsway.questions.plan import ActionEdits, Plan, WrongPlan
from matchsway.questions.question import Question
from matchsway.questions.setting import EXCLUDING
from matchsway.questions.verify import replayed
from matchsway.solving.cpsat.whole_model import can_build
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.engine.subsearch import Subsearch
from matchsway.stability.blocking import loads, restricted

_SHARE = 0.6  # of the time, if the model of the whole mix can use the rest


class OneAction(Subsearch):
    def __init__(self, whole: Search, terms: Terms, opening: Plan) -> None:
        """`opening` has the edits of the other actions that the part takes as made."""
        question, self._opening = whole.question, opening
        replay, paid, _ = replayed(question, opening)
        other = replace(question, terms=tuple(x for x in question.terms if x is not terms)).cheapest_edit
        if (replay.seats != question.lists.seats).any():
            valid_to = 0  # other plans may make room in other ways
        elif other is None or other > whole.allowance:
            valid_to = IMPOSSIBLE
        else:
            valid_to = question.required[0] + other if question.spend is None else 0
        alone = _alone(replace(question, lists=question.lists.with_seats(replay.seats)), terms)
        super().__init__(whole, alone, paid, valid_to)

    def lifted(self, plan: Plan) -> Plan:
        return Plan({**self._opening.changes, **plan.changes}, plan.witness)


def _alone(question: Question, terms: Terms) -> Question:
    """Candidates that the action cannot add stay on the lists, since a swap must still pay to pass them.

    They have no seats, on either side. So no method may take it for granted that a left agent has one.
    """
    if terms.action.absentees(question.roster) or not question.absent.any():
        return replace(question, terms=(terms,))
    present, lists, pairs = question.present, question.lists, question.pairs
    return replace(
        question,
        lists=lists.with_seats(lists.seats * present),
        absent=np.zeros_like(present),
        pairs=pairs[present[lists.owner(pairs)] & present[lists.partner[pairs]]],
        terms=(terms if terms.action.on_pairs else terms._replace(editable=terms.editable & present),),
    )


def parts(search: Search) -> Iterator[OneAction]:
    """Made one at a time, so that each looks only for plans better than those before."""
    question = search.question
    for terms in question.terms:
        changes = {kind: x for kind, x in question.required[1].changes.items() if kind != terms.action.kind}
        if not terms.action.resizes and (room := _room(question, terms)):
            changes |= room
        try:
            part = OneAction(search, terms, Plan(changes))
        except WrongPlan:  # that room is beyond the limits
            continue
        yield part


def _room(question: Question, part: Terms) -> dict[str, ActionEdits]:
    """The seats that the goal's own pairs need, whoever the part adds: its methods rely on their fitting."""
    lists, present = question.lists, question.present.copy()
    present[part.action.absentees(question.roster)] = True
    if question.aim in EXCLUDING:
        return {}
    load = loads(lists, restricted(lists, question.target, present))
    needed = {x: int(load[x]) for x in np.flatnonzero(load > lists.seats).tolist()}
    return {
        terms.action.kind: ActionEdits.of(needed)
        for terms in question.terms
        if terms.action.resizes and needed
    }


def run(search: Search) -> Iterator[None]:
    """Every part's quick plans come first, so that no part's search looks for dearer ones."""
    for part in parts(search):
        part.quickly()
        yield
    seconds = min(search.turn_remaining, search.remaining * (_SHARE if can_build(search) else 1))
    until = time.monotonic() + seconds
    for done, part in enumerate(parts(search)):
        part.thoroughly((until - time.monotonic()) / (len(search.question.terms) - done))
        yield
