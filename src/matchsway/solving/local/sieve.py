"""Rules out ever dearer plans, case by case, until one is found (see `tree`)."""

from __future__ import annotations

from collections.abc import Generator, Iterator

from matchsway.questions.actions import Add, Delete
from matchsway.solving.local import tree as trees
from matchsway.solving.local.case import Case
from matchsway.solving.local.cases import exceptions, split
from matchsway.solving.local.extremes import Extremes, extremes_of
from matchsway.solving.local.setup import plan_of
from matchsway.solving.pace import paced
from matchsway.solving.search import IMPOSSIBLE, Search

_PATIENCE = 3000  # steps per entry, after which the sieve gives up; sets of agents are few enough to finish


def steps(search: Search, copy: int) -> Iterator[None]:
    question, extremes = search.question, extremes_of(search.question)
    cases = search.shared(split)
    bounds = [bound for bound, _ in cases]
    limit = min(exceptions(question, case) for _, case in cases)
    patience = IMPOSSIBLE if question.by(Add, Delete) else _PATIENCE * len(question.lists.partner)
    while True:
        search.prove(min(limit, *bounds))
        allowance = search.bound
        if search.settled or allowance >= limit:
            return
        for i, (_, case) in enumerate(cases):
            if bounds[i] <= allowance:
                bounds[i], tried = yield from _explore(search, case, extremes, allowance, patience)
                patience -= tried
                search.check()
        if min(bounds) <= allowance:
            return


def _explore(
    search: Search, case: Case, extremes: Extremes, allowance: int, patience: int
) -> Generator[None, None, tuple[int, int]]:
    """Offers a plan within the allowance if it finds one. Returns the case's bound, and the steps taken."""
    question, chunks = search.question, paced()
    live, edits, tree = trees.plant(question, case)
    while tree.counts[trees.TRIED] < patience:
        status = trees.descend.compiled(question.lists, live, edits, extremes, tree, allowance, next(chunks))
        if status == trees.FOUND:  # of several pairs to exclude, the case knows one
            search.consider(plan_of(question, live.order, live.marks, edits.amount))
            break
        if status == trees.EXHAUSTED:
            return int(tree.counts[trees.FOLLOWING]), int(tree.counts[trees.TRIED])
        yield
    return 0, int(tree.counts[trees.TRIED])
