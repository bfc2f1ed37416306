"""Bounds each case of a goal by a model of only the moves that help one side (see `model`).

Conflicts alone credit an edit of a large agent with all its seats. This asks where those seats could lead.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from matchsway.questions.actions import Reorder
from matchsway.solving.cpsat.formula import Formula, Value
from matchsway.solving.cpsat.solver import minimise
from matchsway.solving.local.cases import Cases, split
from matchsway.solving.one_way.model import Model
from matchsway.solving.one_way.standing import Standing, standing
from matchsway.solving.search import Search, countable

_SECONDS_PER_PAIR = 5e-5  # to build the model
_MANY = 20  # conflicts; from here on the linear relaxation does better than cores


def steps(search: Search, copy: int) -> Iterator[None]:
    question, cases = search.question, search.shared(split)
    for i, case in enumerate(cases.each):
        sides = {left: standing(question, case, left) for left in (True, False)}
        models = [(start, False) for start in sorted(sides.values(), key=lambda start: -start.need)]
        for start, coarse in [(sides[True], True)] * question.by(Reorder) + models:
            affordable = start.open.sum() * _SECONDS_PER_PAIR < search.remaining
            if start.need and affordable and cases.bounds[i] < min(search.ceiling + 1, cases.limit):
                _bound(search, cases, i, start, coarse)
            yield
        if cases.bounds[i] <= search.bound:  # the other cases could not raise the bound
            return


def _bound(search: Search, cases: Cases, i: int, start: Standing, coarse: bool) -> None:
    model = Model(Formula(search.check), search.question, start, coarse)
    countable(sum(price for _, price in model.cost))

    def lead(value: Value) -> None:
        search.lead = search.question.plan(model.orders(value))

    prove, linear = partial(cases.prove, search, i), start.need >= _MANY and not coarse
    minimise(
        search,
        model.formula,
        model.cost,
        search.ceiling,
        None,
        prove,
        search.threads,
        linear,
        lead if coarse else None,
    )
