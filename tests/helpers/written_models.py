"""Solves a file of `write_model` as someone without matchsway would."""

from ortools.sat.python import cp_model

import matchsway as ms


def solved(path):
    """The optimum or None, and the names of the variables that are not 0."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    assert model.proto.parse_text_format(path.read_text(encoding="utf-8"))
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    if status == cp_model.INFEASIBLE:
        return None, []
    values = zip(model.proto.variables, solver.response_proto.solution, strict=True)
    return round(solver.objective_value), [variable.name for variable, x in values if x and variable.name]


def written_optimum(folder, *question):
    ms.write_model(folder / "model.txt", *question)
    return solved(folder / "model.txt")[0]
