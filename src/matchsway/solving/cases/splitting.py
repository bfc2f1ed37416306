"""The ways to split each goal, and the choice of the one with the highest bound."""

from __future__ import annotations

import time
from collections.abc import Iterator

import numpy as np

from matchsway.questions.actions import Add, Delete, Forbid, Reorder, Swap
from matchsway.questions.question import Question
from matchsway.questions.setting import EXCLUDING, Aim
from matchsway.solving.cases.reach import edits_needed, reach_of
from matchsway.solving.cases.rooted import cheapest_roots
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.incremental.case import Case, as_asked
from matchsway.solving.incremental.opening import counted_edits, open_live
from matchsway.support.integers import NONE

_SHARE = 0.15  # of the remaining time, for one way of splitting
_MOST_ROOTS = 2000  # a side; there is a case for every two


class Cases:
    """The cheapest comes first. Methods raise the `bounds`, which hold for plans under the `limit`."""

    def __init__(self, question: Question, bounded: list[tuple[int, Case]]) -> None:
        bounded.sort(key=lambda pair: pair[0])
        self.bounds = [bound for bound, _ in bounded]
        self.each = [case for _, case in bounded]
        self.limit = min(_exceptions(question, case) for case in self.each)

    def prove(self, search: Search, i: int, bound: int) -> None:
        self.bounds[i] = max(bound, self.bounds[i])
        search.prove(min(self.limit, *self.bounds))


def split(search: Search) -> Cases:
    """Of the ways to split the goal, that with the highest bound."""
    question = search.question
    first, *others = _splits(question)
    best = Cases(question, [(_bound(question, case), case) for case in first])
    for cases in others:
        until, bounded = time.monotonic() + _SHARE * search.remaining, []
        for case in cases:
            search.check()
            bounded.append((_bound(question, case), case))
            if bounded[-1][0] < best.bounds[0] or time.monotonic() > until:
                break
        else:
            best = Cases(question, bounded)
    if question.aim == Aim.UNIQUE_ANY and has_roots(question) and 0 < question.lists.n_left <= _MOST_ROOTS:
        kept, others_have = cheapest_roots(search, time.monotonic() + _SHARE * search.remaining)
        rooted = Cases(question, [(_bound(question, case), case) for case in kept])
        if others_have != NONE:
            rooted.limit = min(others_have * (question.cheapest_edit or 1), rooted.limit)
        # A low bound from many cases is not worth more than the sieve can prove from one.
        best = rooted if min(rooted.limit, rooted.bounds[0]) > (question.cheapest_edit or 0) else best
    return best


def _exceptions(question: Question, case: Case) -> int:
    """The least price of an edit that `counted_edits` leaves out, if it could serve the goal."""
    agents = question.goal_agents
    if question.by(Reorder):
        agents = np.union1d(agents, question.lists.owner(np.array(case.pins, dtype=np.int32)))
    elif not (question.by(Delete) and question.aim in EXCLUDING):
        return IMPOSSIBLE
    return int(question.price[agents[question.editable[agents]]].min(initial=IMPOSSIBLE))


def _bound(question: Question, case: Case) -> int:
    live, edits = open_live(question, case), counted_edits(question, case)
    needed = edits_needed.compiled(question.lists, live, edits, reach_of(question, live, edits), 0)
    return min(question.required[0] + needed * (question.cheapest_edit or IMPOSSIBLE), IMPOSSIBLE)


def _splits(question: Question) -> Iterator[list[Case]]:
    """The first is quick to bound. For several pairs to exclude, the cases are those of one of them."""
    lists, asked = question.lists, as_asked(question)
    if asked.outdone:
        pair = asked.outdone[0]
        filled = Case(outdone=(int(lists.mirror[pair]),))
        yield [Case(outdone=(pair,)), filled]
        if not question.by(Add):
            yield [*_placed_elsewhere(question, pair), filled]
        return
    yield [asked]
    if has_roots(question) and question.aim == Aim.INCLUDE_EVERY and len(question.pairs) == 1:
        for entry in asked.pins:
            yield _left_empty(question, entry)


def has_roots(question: Question) -> bool:
    return question.lists.one_to_one and question.lists.balanced and question.by(Swap, Reorder, Forbid)


def _placed_elsewhere(question: Question, pair: int) -> Iterator[Case]:
    """Unless its right agent is filled, the left agent has a partner whom it prefers after the edits."""
    lists, a = question.lists, int(question.lists.partner[question.lists.mirror[pair]])
    for entry in lists.entries(a):
        ahead = entry < pair or (entry > pair and question.by(Swap) and question.editable[a])
        if ahead and lists.seats[lists.partner[entry]]:
            yield Case(pins=(entry, int(lists.mirror[entry])))


def _left_empty(question: Question, entry: int) -> list[Case]:
    """A pair is in every stable matching only if each of its agents stays single when it turns down the other
    and everyone worse. With equal sides, someone on the other side is then single too."""
    others = question.lists.side(entry >= question.lists.n_pairs)
    return [Case(pins=(entry,), roots=(root,), single=True) for root in others]
