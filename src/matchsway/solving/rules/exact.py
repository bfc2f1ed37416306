"""The whole question under rules, for CP-SAT."""

from __future__ import annotations

import numpy as np

from matchsway.solving.cpsat.edited import EditedMarket, PlanSubset
from matchsway.solving.cpsat.encoding import true_ones
from matchsway.solving.cpsat.formula import Formula, Value
from matchsway.solving.cpsat.solver import Nearby, minimise
from matchsway.solving.cpsat.whole_model import room_for
from matchsway.solving.engine.search import Search, countable
from matchsway.solving.flows.contenders import contenders
from matchsway.solving.rules import first_allocations
from matchsway.solving.rules.model import AllocationModel
from matchsway.solving.rules.unopposed import Unopposed

CONSTRAINTS_PER_PAIR = 15


def allocated_in(formula: Formula, search: Search) -> AllocationModel:
    question, possible = search.question, None
    market = EditedMarket(
        formula, question, np.full(len(question.arrays.seats), search.allowance), PlanSubset()
    )
    countable(sum(price for _, price in market.cost))
    if not market.cost:  # edits would change who contends
        possible = np.isin(np.arange(question.lists.n_pairs), contenders(question.arrays))
    return AllocationModel(market, possible)


def nearby(search: Search) -> None:
    if search.best is None and not search.in_lane:  # it was named, so no other method has left it a start
        first_allocations.run(search)
    if search.best is not None:
        run(search, "only")


def run(search: Search, nearby: Nearby = "too") -> None:
    question, best = search.question, search.best
    threads, refusal = room_for(search, 1 + CONSTRAINTS_PER_PAIR * question.lists.n_pairs)
    if refusal:
        search.notes.append(refusal)
        return
    # The best so far is let in, so that the solver can start from it and search around it.
    ceiling = search.ceiling + (best is not None and question.spend is not None)
    allocated = allocated_in(Formula(search.check), search)
    Unopposed(allocated).require()
    if best is not None and question.spend is not None:
        allocated.formula.hint(zip(allocated.held, question.lists.held(best.choice).tolist(), strict=False))

    def offer(value: Value) -> None:
        search.offer(allocated.market.plan(value, question.lists.choice(true_ones(allocated.held, value))))

    def prove(bound: int) -> None:
        search.prove(min(bound, search.ceiling + 1))

    # A few edits or moves are bounded best by cores, and everyone's choices by the linear relaxation.
    linear = question.spend is not None and allocated.promised is None
    minimise(search, allocated.formula, allocated.objective, ceiling, offer, prove, threads, linear, nearby)
