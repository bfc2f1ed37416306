"""Calls HiGHS so that it can be stopped.

It asks whether to stop only between its steps, and its first linear programme is one step, which on a large
model takes minutes. So a large model is solved in a process of its own, which can be ended.
"""

from __future__ import annotations

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import IO, Any, Literal, NamedTuple

import numpy as np

from matchsway.support.platforms import start_python

_LARGE = 50_000  # weights; the first step on a smaller model takes about a second at most
_POLL = 0.05  # seconds


class LinearModel(NamedTuple):
    """To be minimised. Row i has the `columns` and `weights` from `starts[i]` up to the next start."""

    costs: Sequence[float]
    lowest: Sequence[float]
    highest: Sequence[float]
    whole: Sequence[bool]
    ranges: Sequence[tuple[float, float]]
    starts: Sequence[int]
    columns: Sequence[int]
    weights: Sequence[float]
    options: Mapping[str, Any]


class Report(NamedTuple):
    """A step has the bound so far. The same model gives the same reports, in the same order."""

    kind: Literal["step", "solution", "infeasible"]
    value: Any = None


Hear = Callable[[Report], None]


def solve(model: LinearModel, hear: Hear, go_on: Callable[[], bool]) -> None:
    """Nothing more is heard once `go_on` has said no."""
    process = None
    if len(model.weights) > _LARGE:
        with suppress(OSError):
            process = start_python(f"from {__name__} import serve; serve()")
    if process is None:
        _solve_here(model, hear, go_on)
    else:
        _solve_in(process, model, hear, go_on)


def _solve_here(model: LinearModel, hear: Hear, go_on: Callable[[], bool]) -> None:
    import highspy

    solver, failures = _solver(model), list[BaseException]()

    def report(*news: Any) -> None:
        """An exception must not cross the solver."""
        try:
            if not failures and go_on():
                hear(Report(*news))
        except BaseException as failure:
            failures.append(failure)

    def step(event: Any) -> None:
        report("step", event.data_out.mip_dual_bound)
        event.interrupt(bool(failures) or not go_on())

    solver.cbMipImprovingSolution += lambda event: report("solution", np.array(event.data_out.mip_solution))
    solver.cbMipInterrupt += step
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        report("infeasible")
    elif solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        report("solution", np.array(solver.getSolution().col_value))  # presolve's has had no callback
        report("step", solver.getInfo().mip_dual_bound)
    if failures:
        raise failures[0]


def _solver(model: LinearModel) -> Any:
    import highspy

    lp, kinds = highspy.HighsLp(), highspy.HighsVarType
    lp.num_col_, lp.num_row_ = len(model.costs), len(model.ranges)
    lp.col_cost_ = np.array(model.costs, dtype=np.float64)
    lp.col_lower_, lp.col_upper_ = model.lowest, model.highest
    lp.row_lower_, lp.row_upper_ = np.reshape(model.ranges, (-1, 2)).T.tolist()
    matrix = lp.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_, matrix.index_, matrix.value_ = model.starts, model.columns, model.weights
    lp.integrality_ = [kinds.kInteger if whole else kinds.kContinuous for whole in model.whole]
    solver = highspy.Highs()
    for option, value in {"output_flag": False, **model.options}.items():
        solver.setOptionValue(option, value)
    solver.passModel(lp)
    return solver


def _solve_in(
    process: subprocess.Popen[bytes], model: LinearModel, hear: Hear, go_on: Callable[[], bool]
) -> None:
    reports: queue.SimpleQueue[Report | BaseException | None] = queue.SimpleQueue()

    def converse() -> None:
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            _send(model, process.stdin)
            while True:
                reports.put(pickle.load(process.stdout))
        except (OSError, EOFError, pickle.UnpicklingError):
            reports.put(ChildProcessError("the process in which HiGHS ran has ended early"))

    (thread := threading.Thread(target=converse, daemon=True)).start()
    try:
        while go_on():
            try:
                report = reports.get(timeout=_POLL)
            except queue.Empty:
                continue
            if isinstance(report, BaseException):
                raise report
            if report is None:
                return
            hear(report)
    finally:
        process.kill()
        thread.join()
        with suppress(OSError), process:  # closes the pipes, of which one may have broken
            pass


def _send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def serve() -> None:
    """The other process's side. It ends with the one that started it, however that ends."""

    def end_with_parent() -> None:
        os.read(0, 1)
        os._exit(0)

    model = pickle.load(sys.stdin.buffer)
    threading.Thread(target=end_with_parent, daemon=True).start()
    with open(os.dup(1), "wb") as output:
        os.dup2(2, 1)  # nothing that the solver prints may get among the reports
        try:
            _solve_here(model, lambda report: _send(report, output), lambda: True)
        except MemoryError:
            _send(MemoryError(), output)
        _send(None, output)
