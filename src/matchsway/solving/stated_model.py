"""A whole question as one CP-SAT model, for a solver or a reader outside matchsway.

These are the models of `cp-sat`, `rules-model` and `timetables`, with no plan or bound known to narrow them.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from matchsway.market.market import Market, arrays_of
from matchsway.questions.goals import Goals
from matchsway.questions.question import Actions, pose
from matchsway.solving.cpsat.edited import EditedMarket, PlanSubset
from matchsway.solving.cpsat.formula import TRUE, Formula, Literal
from matchsway.solving.cpsat.whole_model import BYTES_PER_CONSTRAINT, estimated_size, goal_encoded
from matchsway.solving.engine.search import IMPOSSIBLE, countable
from matchsway.solving.rules import exact
from matchsway.solving.rules.model import AllocationModel
from matchsway.solving.rules.unopposed import Unopposed
from matchsway.solving.timetables.model import Booked
from matchsway.solving.timetables.seats import pose_for_timetables
from matchsway.solving.timetables.unopposed import UnopposedTimetables
from matchsway.support import machine
from matchsway.support.errors import InputError


class StatedModel(NamedTuple):
    proto: Any  # OR-Tools' CpModelProto
    question: dict[str, Any]  # as in a saved result


def stated_model(market: Market, goal: Goals, action: Actions, budget: int | None) -> StatedModel:
    """Its optimum is the cost of the cheapest plan. It has no solution if the question is infeasible."""
    formula = Formula(lambda: None)
    ceiling = IMPOSSIBLE - 1 if budget is None else min(budget, IMPOSSIBLE - 1)
    encode = _with_timetables if arrays_of(market).has_timetables else _with_one_place_each
    cost, question = encode(formula, market, goal, action, ceiling)
    dearest = countable(formula.largest(cost))
    formula.model.proto.objective.offset = formula.minimise(cost, 0, min(ceiling, dearest))
    return StatedModel(formula.model.proto, question)


def _with_one_place_each(
    formula: Formula, market: Market, goal: Goals, action: Actions, ceiling: int
) -> tuple[list[tuple[Literal, int]], dict[str, Any]]:
    question = pose(arrays_of(market), goal, action)
    if question.obstacle:  # the encodings take it for granted that there is none
        formula.clause()
        return [], question.to_dict()
    allowance, n_pairs = np.full(len(question.arrays.seats), ceiling), question.lists.n_pairs
    is_ruled = question.rules is not None
    size = exact.CONSTRAINTS_PER_PAIR * n_pairs if is_ruled else estimated_size(question, allowance)
    if size * BYTES_PER_CONSTRAINT > machine.free_memory():
        raise InputError(
            f"the model (about {size:,} constraints) would not fit in memory; a budget may make it smaller"
        )
    edited = EditedMarket(formula, question, allowance, PlanSubset())
    if is_ruled:
        Unopposed(allocated := AllocationModel(edited)).require()
        held = allocated.held
    else:
        held = matching.held if (matching := goal_encoded(edited)) else []
    roster, pairs = question.roster, question.arrays.named_pairs(np.arange(n_pairs))
    for by, literal, subject in edited.edits():
        about = pairs[subject] if by.on_pairs else (roster.party(subject), roster.holders[subject])
        _name(formula, literal, by.kind, about)
    for literal, pair in zip(held, pairs, strict=False):
        _name(formula, literal, "matched", pair)
    return edited.cost, question.to_dict()


def _with_timetables(
    formula: Formula, market: Market, goal: Goals, action: Actions, ceiling: int
) -> tuple[list[tuple[Literal, int]], dict[str, Any]]:
    question = pose_for_timetables(market, goal, action, ceiling)
    task, roster = question.task, question.task.groups.roster
    UnopposedTimetables(booked := Booked(formula, task)).require()
    for holder, variable in enumerate(booked.added):
        _name(formula, variable, "seats", (roster.party(holder), roster.holders[holder]))
    for booking in np.flatnonzero(task.bookable).tolist():
        _name(formula, booked.held[booking], "matched", task.groups.named(np.array([booking]))[0])
    return booked.loss(task.levels[0]), question.to_dict()


def _name(formula: Formula, literal: Literal, what: str, about: Iterable[object]) -> None:
    """Only a variable can be named, not a constant or a negation. Its first name stays."""
    if literal > TRUE and not (variable := formula.model.proto.variables[literal]).name:
        names = ", ".join(str(each) for each in about if each is not None)
        variable.name = f"{what}: {names}".encode(errors="backslashreplace").decode()
