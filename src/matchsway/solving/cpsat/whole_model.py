"""Builds the model of a question, or of a part of its plans, if there is the time and the memory for it."""

from __future__ import annotations

from importlib import import_module

import numpy as np

from matchsway.questions.question import Question
from matchsway.questions.setting import OPEN_ENDED, TALLIED, Aim
from matchsway.solving.cpsat.edited import EditedMarket, PlanSubset, encoding_of
from matchsway.solving.cpsat.encoding import true_ones
from matchsway.solving.cpsat.formula import Formula, Value
from matchsway.solving.cpsat.matchings import MatchingModel
from matchsway.solving.cpsat.solver import minimise
from matchsway.solving.engine.catalogue import PAPER_ACTIONS
from matchsway.solving.engine.search import Search, countable
from matchsway.support import machine
from matchsway.support.integers import Ints

BYTES_PER_CONSTRAINT = 1000  # in the model and in one thread's solver
_SECONDS_PER_CONSTRAINT = 1e-5  # to build and load it, before any search
_TO_A_BOUND = 8  # times as long, before it can add to what the sieve has proved
_CONSTRAINTS_PER_PAIR = {
    Aim.STABLE: 1,
    Aim.INCLUDE: 6,
    Aim.EXCLUDE: 6,
    Aim.UNIQUE: 20,
    Aim.UNSTABLE: 10,
} | dict.fromkeys(TALLIED, 7)


def run(search: Search) -> None:
    solve_part(search, PlanSubset())


def can_build(search: Search) -> bool:
    allowance = np.full(search.question.lists.n_agents, search.allowance)
    return room_for(search, estimated_size(search.question, allowance))[1] is None


def room_for(search: Search, size: int) -> tuple[int, str | None]:
    """How many threads the memory allows, and why a model of so many constraints should not be built."""
    threads = min(search.threads, machine.free_memory() // (BYTES_PER_CONSTRAINT * size))
    sieved = (
        search.best is not None and search.question.aim in OPEN_ENDED and search.question.by(*PAPER_ACTIONS)
    )
    if threads < 1:
        search.left_undone()
    elif search.affords(size * _SECONDS_PER_CONSTRAINT * (_TO_A_BOUND if sieved else 1), grace=1):
        return threads, None
    why = "would not fit in memory" if threads < 1 else "needs more time"
    return threads, f"the exact model (about {size:,} constraints) {why}, so it was not built"


def solve_part(search: Search, part: PlanSubset) -> bool:
    """Whether the solver finished."""
    question, ceiling = search.question, search.ceiling
    allowance = np.full(question.lists.n_agents, search.allowance)
    if part.committed is not None:
        allowance += part.committed - part.committed.sum()
    threads, refusal = room_for(search, estimated_size(question, allowance))
    if refusal:
        if part.root is None:
            search.notes.append(refusal)
        return False
    market = EditedMarket(Formula(search.check), question, allowance, part)
    matching = goal_encoded(market)
    countable(sum(price for _, price in market.cost))

    def offer(value: Value) -> None:
        witness = None if matching is None else question.lists.choice(true_ones(matching.held, value))
        search.offer(market.plan(value, witness))

    def prove(bound: int) -> None:
        search.prove(min(bound, part.elsewhere, search.ceiling + 1))

    objective = market.cost if market.objective is None else market.objective
    return minimise(search, market.formula, objective, ceiling, offer, prove, threads, part.linear)


def goal_encoded(market: EditedMarket) -> MatchingModel | None:
    """Returns the matching, if the answer must show one."""
    encoding = import_module(f"{__package__}.goals.{market.question.goal.kind}")
    matching: MatchingModel | None = encoding.encode(market)
    return matching


def estimated_size(question: Question, allowance: Ints) -> int:
    extra = sum(encoding_of(terms).extra_size(question, terms, allowance) for terms in question.terms)
    matchings = {Aim.INCLUDE_EVERY: 2, Aim.EXCLUDE_EVERY: len(question.pairs)}.get(question.aim, 1)
    return 1 + matchings * (_CONSTRAINTS_PER_PAIR.get(question.aim, 40) * question.lists.n_pairs + extra)
