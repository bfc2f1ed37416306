"""A question as each agent sees it: what its own edits cost, and what the goal bars it from."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists
from matchsway.questions.actions import Action, Delete, Forbid, Reorder, Swap
from matchsway.questions.question import Question
from matchsway.questions.setting import EXCLUDING, INCLUDING
from matchsway.support.integers import NONE, Ints

FRONT, PARTNER, BEHIND = ROLES = range(3)  # that an agent can give an entry of its list
AS_LISTED, REORDERED, DELETED = MANNERS = range(3)  # in which it can choose; the first allows swaps

_ROOM = 2**58  # for all costs together, so that sums of whole numbers cannot overflow


class Tariff(NamedTuple):
    """In `grains`, of which every cost is a multiple. An edit that is not allowed has the price 0."""

    grain: int
    most: int  # that any one price, toll or share counts for; to count less keeps a bound true
    swap: Ints  # per agent
    fee: Ints  # per agent and manner
    forbid: Ints  # per pair
    unpriced: int  # a pair whose agents need not agree, or NONE


def tariff_of(question: Question, refused: int) -> Tariff:
    """For `refused`, see `barred_by_goal`."""
    lists = question.lists
    allowed = {type(action): price * editable for action, editable, price in question.terms}
    grain = max(int(np.gcd.reduce(np.concatenate(list(allowed.values())))), 1)
    most = _ROOM // (len(lists.partner) + lists.n_agents + 1)

    def prices(action: type[Action], subjects: int) -> Ints:
        return np.minimum(allowed.get(action, np.zeros(subjects, np.int64)) // grain, most)

    fee = np.zeros((lists.n_agents, len(MANNERS)), np.int64)
    fee[:, REORDERED], fee[:, DELETED] = prices(Reorder, lists.n_agents), prices(Delete, lists.n_agents)
    unpriced = NONE if refused == NONE else min(refused, int(lists.mirror[refused]))
    return Tariff(grain, most, prices(Swap, lists.n_agents), fee, prices(Forbid, lists.n_pairs), unpriced)


def dearest_plan(question: Question) -> int:
    """What it costs to make every edit that is allowed, and to turn every list round."""
    lengths, total = question.lists.lengths.astype(object), 0
    for action, editable, price in question.terms:
        times = lengths * (lengths - 1) // 2 if isinstance(action, Swap) else 1
        total += int((price.astype(object) * editable * times).sum())
    return total


class Fact(NamedTuple):
    """Something that is true of some choices and false of the rest, and so splits a case in two."""

    kind: str  # "matched" of a pair, "behind" of an entry; "reordered", "deleted" or "single" of an agent
    subject: int


class Barred(NamedTuple):
    """One bit for each role that an entry may not be given, and each manner that an agent may not have."""

    roles: Ints
    manners: Ints

    def given(self, lists: Lists, facts: dict[Fact, bool]) -> Barred:
        roles, manners = self.roles.copy(), self.manners.copy()
        for (kind, subject), holds in facts.items():
            if kind == "matched":
                roles[[subject, lists.mirror[subject]]] |= _barring(PARTNER, holds)
            elif kind == "behind":
                roles[subject] |= _barring(BEHIND, holds)
            elif kind == "single":  # which is only ever said to be true
                roles[lists.entries(subject)] |= _barring(PARTNER, False)
            else:
                manners[subject] |= _barring(REORDERED if kind == "reordered" else DELETED, holds)
        return Barred(roles, manners)


def _barring(option: int, required: bool) -> int:
    return 0b111 ^ (1 << option) if required else 1 << option


def barred_by_goal(question: Question, refused: int) -> Barred:
    """A goal about every stable matching asks for no less than the same goal about some stable matching.

    It also asks that an agent of a pair to include stays single if it turns that pair down, with all that it
    likes less. To ask that instead, give its entry as `refused`. The agent then chooses as if it had the
    pair, while the other must do without.

    The pairs of a target matching are not required, since a deletion can end one. Its agents can take nobody
    else, so only a deleted one can put such a pair behind.
    """
    lists = question.lists
    roles = np.zeros(len(lists.partner), np.int8)
    entries = np.concatenate([question.pairs, lists.mirror[question.pairs]])
    if question.aim in (*INCLUDING, *EXCLUDING):
        roles[entries] = _barring(PARTNER, question.aim in INCLUDING)
    else:
        roles[:] = _barring(PARTNER, False)
        roles[entries] = 0
    if refused != NONE:
        roles[lists.mirror[refused]] = _barring(PARTNER, False)
    return Barred(roles, np.zeros(lists.n_agents, np.int8))
