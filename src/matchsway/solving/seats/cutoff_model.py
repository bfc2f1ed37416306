"""The choice of cutoffs as a CP-SAT model, with prices and limits.

On its own its linear relaxation is weak: a tenth of a deep cutoff frees whole seats elsewhere, and wastes
none. Stating which cutoffs each one forces, once the freed seats are filled, closes much of that gap.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from matchsway.questions.setting import Tally
from matchsway.solving.cpsat.formula import FALSE, TRUE, Formula, Literal, Value
from matchsway.solving.cpsat.solver import minimise
from matchsway.solving.engine.search import Search, countable
from matchsway.solving.seats.probing import consequences, probe
from matchsway.solving.seats.problem import Problem

Terms = list[tuple[Literal, int]]
_SECONDS_PER_PAIR = 1e-3  # to build the model and get anywhere with its relaxation


def run(search: Search) -> Iterator[None]:
    problem = search.once(Problem)
    while problem.lists.n_pairs * _SECONDS_PER_PAIR < max(search.remaining, 1):
        ceiling = search.ceiling
        if _CutoffModel(search, problem).solve() or search.ceiling == ceiling:
            return
        yield


class _CutoffModel:
    def __init__(self, search: Search, problem: Problem) -> None:
        self.search, self.problem, self.formula = search, problem, Formula(search.check)
        self.lists, self.state, self.ceiling = problem.lists, problem.state(), search.ceiling
        self.limit = self.lists.start[1:].astype(np.int64)
        self.admits: dict[int, Literal] = {}  # per entry of a waiting list
        # Per pair: its left agent gets at least this far up its list, and it gets further.
        self.held: dict[int, tuple[Literal, Literal]] = {}
        self.single: dict[int, Literal] = {}  # per left agent with no place today: it still has none
        self.cost: Terms = []
        self._cutoffs()
        self._choices()
        self._seats()

    def _cutoffs(self) -> None:
        lists, state, formula = self.lists, self.state, self.formula
        seats = min(self.search.allowance // self.problem.unit, lists.n_pairs)
        probe(lists, state, self.limit, 0, seats, np.zeros(lists.n_pairs, dtype=np.int64))
        for b in lists.side(False):
            earlier = TRUE
            for entry in range(state.at[b], self.limit[b]):
                self.admits[entry] = formula.boolean()
                formula.clause(earlier, ~self.admits[entry])
                earlier = self.admits[entry]
        forced = np.empty((8 * lists.n_pairs, 2), dtype=np.int32)
        for cause, effect in forced[: consequences(lists, state, self.limit, forced)].tolist():
            formula.clause(~self.admits[cause], self.admits.get(effect, FALSE))

    def _choices(self) -> None:
        lists, state, mirror = self.lists, self.state, self.lists.mirror.tolist()
        for a, today in enumerate(state.at[: lists.n_left].tolist()):
            better = FALSE
            for pair in range(lists.start[a], today):
                if mirror[pair] in self.admits:
                    self.held[pair] = (self.formula.any_of(better, self.admits[mirror[pair]]), better)
                    better = self.held[pair][0]
            if today < lists.start[a + 1]:
                self.held[today] = TRUE, better
            else:
                self.single[a] = ~better

    def _loss(self, tally: Tally) -> Terms:
        placed = (term for pair in self.held for term in self._held(pair, int(tally.pair[pair])))
        return [*placed, *((literal, int(tally.single[a])) for a, literal in self.single.items())]

    def _held(self, pair: int, weight: int) -> Terms:
        return [(self.held[pair][0], weight), (self.held[pair][1], -weight)]

    def _seats(self) -> None:
        lists, formula = self.lists, self.formula
        for b in lists.side(False):
            if self.state.at[b] == lists.start[b + 1]:
                continue  # nobody waits for it
            pairs = [pair for pair in lists.mirror[lists.entries(b)].tolist() if pair in self.held]
            seats, price = int(lists.seats[b]), int(self.state.price[b])
            most = max(
                min(int(self.problem.most[b]) - seats, len(pairs) - seats, self.search.allowance // price), 0
            )
            added = formula.integer(0, most)
            self.cost.append((added, price))
            load = [(added, -1), *(term for pair in pairs for term in self._held(pair, 1))]
            exhausted = self.admits.get(lists.start[b + 1] - 1, FALSE)
            if exhausted == FALSE:
                formula.linear(load, seats, seats)
                continue
            formula.linear(load, high=seats)
            if self.search.question.tally is None:  # otherwise a free seat does no harm: see `Problem.plan`
                formula.linear(load, low=seats, when=[~exhausted])

    def solve(self) -> bool:
        search, spend, formula = self.search, self.search.question.spend, self.formula
        countable(formula.largest(self.cost))
        for tally in self.problem.held:
            formula.linear(self._loss(tally), high=tally.tolerance)
        loss = self._loss(self.problem.tally)
        if spend is None:
            formula.linear(loss, high=self.problem.tally.tolerance)
        else:
            formula.linear(self.cost, high=spend)

        def offer(value: Value) -> None:
            pairs = [
                pair for pair, (reached, passed) in self.held.items() if value(reached) and not value(passed)
            ]
            search.offer(self.problem.plan(self.lists.choice(np.array(pairs, dtype=np.int32))))

        def prove(bound: int) -> None:
            search.prove(min(bound, search.ceiling + 1))

        objective = self.cost if spend is None else loss
        return minimise(search, formula, objective, self.ceiling, offer, prove, search.threads, linear=True)
