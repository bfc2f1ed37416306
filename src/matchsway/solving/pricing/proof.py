"""Grows a tree whose bound rests on its prices alone, and writes it down as `matchsway.checker` reads it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from matchsway.questions.question import Question
from matchsway.solving.engine.catalogue import METHODS
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.runner import Runner
from matchsway.solving.engine.schedule import Turn
from matchsway.solving.engine.search import Search
from matchsway.solving.pricing.relaxation import Relaxation
from matchsway.solving.pricing.tariff import Fact, dearest_plan
from matchsway.solving.pricing.tree import Branch, PriceTree

_SECONDS_TO_CHECK = 2e-6  # one node of one case, in plain Python
_MOST_PRICES, _MOST_NODES = 10**7, 2 * 10**8  # in all cases together; the checker refuses much more


class _Proving(Search):
    """With a budget just below the bound that is to be proven."""

    tree: PriceTree | None = None


def proof_of(question: Question, bound: int, seconds: float, watch: Watch | None) -> tuple[Any, list[str]]:
    """Of this `bound`, or of as much as there is time for, checking included. Then the search's notes."""
    search = _Proving(question, bound - 1, seconds, 0)
    if bound > 0:
        method = METHODS["prices"]._replace(entry="pricing.proof:grow")
        Runner(search, [Turn(method)], dispensable=False).run(watch)
    if search.tree is None:
        return {"depth": {"left": {}, "right": {}}, "steps": [None]}, search.notes
    return _written(search.tree), search.notes


def grow(search: Search) -> Iterator[None]:
    relaxation = Relaxation(search.question)
    relaxation.affordable = search.remaining / _SECONDS_TO_CHECK
    if not relaxation.fits(relaxation.size):
        search.notes.append("the market is too large for the memory or for the time")
        return
    grain, impossible = relaxation.tariff.grain, search.ceiling >= dearest_plan(search.question)
    tree = PriceTree(relaxation, lambda: search.ceiling // grain, checkable=True, impossible=impossible)
    if isinstance(search, _Proving):  # and not a rehearsal
        search.tree = tree
    for _ in tree.grow():
        search.prove(min(tree.bound * grain, search.ceiling + 1))
        cases = tree.n_leaves
        if cases * relaxation.size > _MOST_NODES or cases * relaxation.lists.n_pairs > _MOST_PRICES:
            search.notes.append("a longer proof would be too large for the checker")
            return
        relaxation.affordable = min(search.remaining / _SECONDS_TO_CHECK, _MOST_NODES) / cases
        if relaxation.size > relaxation.affordable:
            return
        yield


def _written(tree: PriceTree) -> dict[str, Any]:
    relaxation, bound = tree.relaxation, tree.bound
    question, grain, steps, waiting = relaxation.question, relaxation.tariff.grain, [], [tree.root]
    while waiting:
        branch = waiting.pop()
        if branch.split is None or branch.bound >= bound:  # a split that has not raised the bound is left out
            steps.append(_case(branch, grain))
        else:
            fact, yes, no = branch.split
            steps.append({"split": _in_names(question, fact)})
            waiting += [no, yes]
    depth: dict[str, dict[str, int]] = {"left": {}, "right": {}}
    for x in ((relaxation.tariff.swap > 0) & (question.lists.seats > 1)).nonzero()[0].tolist():
        depth[question.roster.side(x)][str(question.roster.everyone[x])] = int(relaxation.depth[x])
    return {"depth": depth, "steps": steps}


def _case(branch: Branch, grain: int) -> dict[str, Any] | None:
    if not branch.bound:
        return None
    unit, tolls, shares = branch.prices
    return {
        "unit": unit,
        "tolls": [toll * grain for toll in tolls.tolist()],
        "shares": [share * grain for share in shares.tolist()],
    }


def _in_names(question: Question, fact: Fact) -> list[str]:
    roster, lists, (kind, subject) = question.roster, question.lists, fact
    if kind in ("reordered", "deleted"):
        return [kind, roster.side(subject), str(roster.everyone[subject])]
    owner, other = int(lists.partner[lists.mirror[subject]]), int(lists.partner[subject])
    names = [str(roster.everyone[x]) for x in (owner, other)]
    return [kind, *names] if kind == "matched" else [kind, roster.side(owner), *names]
