"""A question as a file that OR-Tools can solve."""

from __future__ import annotations

import json

from matchsway.formats.containers.decoding import PathLike
from matchsway.formats.writing.saving import check_destination, save
from matchsway.market.market import Market, arrays_of
from matchsway.questions.goals import Goals
from matchsway.questions.question import Actions
from matchsway.support.checks import whole_number

_HEAD = """\
# proto-file: ortools/sat/cp_model.proto
# proto-message: operations_research.sat.CpModelProto
# The optimum is the cost of the cheapest edits. With no solution, the question is infeasible.
"""


def write_model(
    path: PathLike, market: Market, goal: Goals, action: Actions, budget: int | None = None
) -> None:
    """Save the question of `solve` as a CP-SAT model, in OR-Tools' text format. Its optimum is the cost.

    The variables of the edits are named after their action and their agent or pair. Where the goal leaves
    the matching to be found, those of its pairs have names such as "matched: Ana, Dams".
    """
    from matchsway.solving.stated_model import stated_model

    check_destination(path)
    budget = None if budget is None else whole_number(budget, "the budget", 0, None)
    model = stated_model(market, goal, action, budget)
    facts = {"question": model.question, "budget": budget, "fingerprint": arrays_of(market).fingerprint()}
    comments = "".join(f"# {key}: {json.dumps(value)}\n" for key, value in facts.items())
    save(path, f"{_HEAD}{comments}{model.proto}")
