"""Runs CP-SAT on a formula and reports its answers and bounds to the search as they come."""

from __future__ import annotations

import math
import time
import typing
from collections.abc import Callable, Sequence

from ortools.sat.python import cp_model

from matchsway.solving.cpsat.formula import Formula, Literal, Value
from matchsway.solving.engine.progress import Progress
from matchsway.support.errors import InternalError

Nearby = typing.Literal["no", "too", "only"]

_RESTART_SHARE, _RESTART_SECONDS = 0.1, 5
_HINT_UNITS = 1
# The solver counts "deterministic time". One unit of it is more work in some kinds of search than in others.
_WORK_PER_UNIT = {"cores": 0.9, "linear": 1.8, "nearby": 2.5}
_LARGE = 100_000  # constraints, at which a unit takes twice as long


def minimise(
    search: Progress,
    formula: Formula,
    cost: Sequence[tuple[Literal, int]],
    ceiling: int,
    offer: Callable[[Value], None],
    prove: Callable[[int], None],
    threads: int,
    linear: bool = False,
    nearby: Nearby = "no",
) -> bool:
    """Whether the solver finished.

    A `linear` model has a strong relaxation, which a better plan from elsewhere helps to prune. So the
    solver returns if there is one while it has little work to lose, and the caller starts it again.
    A search `nearby`, around the best solution, tries to prove nothing. It takes one thread.
    """
    # The formula may pay for edits that its plan does not make, so the known bound is no constraint.
    offset = formula.minimise(cost, 0, min(ceiling, formula.largest(cost)))
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    (_tune_linear if linear else _tune)(parameters, threads)
    if nearby == "only":
        _tune_nearby(parameters)
    elif nearby == "too" and threads > 1:
        parameters.num_full_subsolvers = threads - 1
        parameters.cp_model_presolve = True  # which makes each neighbourhood small
    if formula.model.proto.solution_hint.vars:
        _complete_hint(search, formula)
    kind = "nearby" if nearby == "only" else "linear" if linear else "cores"
    unit = _WORK_PER_UNIT[kind] * (1 + len(formula.model.proto.constraints) / _LARGE)
    parameters.max_deterministic_time = max(search.work_left, 0) / unit
    parameters.random_seed = search.seed % 2**31
    parameters.max_time_in_seconds = search.remaining
    parameters.absolute_gap_limit = 0  # the gap is taken in floats, where large costs look equal
    parameters.catch_sigint_signal = False

    failures: list[BaseException] = []

    def guarded(step: Callable[[], None]) -> None:
        """An exception must not cross the solver's own threads."""
        try:
            step()
        except BaseException as failure:
            failures.append(failure)
        if failures or search.settled or not search.remaining or search.work_left <= 0:
            solver.stop_search()

    def improve(bound: float) -> None:
        if abs(bound) < 2**53:  # beyond that a float may have been rounded up
            prove(min(math.ceil(bound - 1e-6) + offset, ceiling + 1))

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            values = list(self.response_proto.solution)
            search.spend(search.work_to_verify)
            guarded(lambda: offer(lambda x: bool(values[x]) if x >= 0 else not values[~x]))

    solver.best_bound_callback = lambda bound: guarded(lambda: improve(bound))
    method, early = search.method, search.remaining * _RESTART_SHARE
    until = time.monotonic() + min(early, _RESTART_SECONDS)

    def overtaken() -> None:
        if linear and search.found_by != method and time.monotonic() < until:
            solver.stop_search()

    with search.interruptible(solver.stop_search, overtaken):
        status = solver.solve(formula.model, Listener())
    finished = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    work = solver.response_proto.deterministic_time * unit
    used_up = not finished and not search.settled and math.isfinite(search.work_left)
    search.spend(max(work, search.work_left) if used_up else work)
    if failures:
        raise failures[0]
    if status == cp_model.MODEL_INVALID:
        raise InternalError(f"CP-SAT rejected the model: {formula.model.validate()}")
    if status == cp_model.INFEASIBLE:
        prove(ceiling + 1)
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        prove(solver.response_proto.inner_objective_lower_bound + offset)
    return finished


def _complete_hint(search: Progress, formula: Formula) -> None:
    """The solver searches around a hint only if it has a value for every variable."""
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value = solver.parameters.stop_after_first_solution = True
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, search.remaining
    solver.parameters.max_deterministic_time = _HINT_UNITS
    solver.parameters.catch_sigint_signal = False
    with search.interruptible(solver.stop_search, lambda: None):
        status = solver.solve(formula.model)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        values = list(solver.response_proto.solution)
        formula.model.clear_hints()
        hint = formula.model.proto.solution_hint
        hint.vars.extend(range(len(values)))
        hint.values.extend(values)


def _tune_nearby(parameters: cp_model.SatParameters) -> None:
    """Only the searches around a solution, taking turns in one thread, which makes them repeatable."""
    parameters.num_workers, parameters.interleave_search, parameters.interleave_batch_size = 1, True, 1
    parameters.subsolvers.append("max_lp")  # the one way to have no search of the whole model
    parameters.ignore_subsolvers.append("max_lp")
    parameters.cp_model_presolve, parameters.lns_initial_deterministic_limit = True, 0.02


def _tune_linear(parameters: cp_model.SatParameters, threads: int) -> None:
    parameters.num_workers = threads
    parameters.cp_model_probing_level = parameters.symmetry_level = 0
    parameters.linearization_level = 2
    parameters.add_lp_constraints_lazily = False
    parameters.root_lp_iterations = 100_000
    if threads > 1:
        chosen = ["max_lp", "pseudo_costs", "reduced_costs", "lb_tree_search"][:threads]
        parameters.subsolvers.extend(chosen)
        parameters.num_full_subsolvers = len(chosen)


def _tune(parameters: cp_model.SatParameters, threads: int) -> None:
    """The linear relaxation of stability is weak once edits are allowed, so bounds come from cores.

    Presolve rewrites the objective in a way that blunts them, and `Formula` has folded constants already.
    """
    parameters.num_workers = threads
    parameters.cp_model_presolve = False
    parameters.cp_model_probing_level = parameters.symmetry_level = 0
    if threads == 1:
        parameters.optimize_with_core = True
        parameters.linearization_level = 0
    else:
        chosen = ["core", "quick_restart_no_lp", "max_lp", "no_lp"][:threads]
        parameters.subsolvers.extend(chosen)
        parameters.num_full_subsolvers = len(chosen)
