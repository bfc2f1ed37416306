"""Makes the runs of a sweep and saves a row for each, so that it can be killed and resumed."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import matchsway
from matchsway.formats.companions.certificates import certify, is_covered
from matchsway.formats.containers.decoding import PathLike
from matchsway.formats.writing.saving import writing
from matchsway.market.market import arrays_of
from matchsway.research.instances import described, instance_of
from matchsway.research.own import Own, OwnFault
from matchsway.research.rows import FORMAT, Row, appending, as_table
from matchsway.research.runs import Run, own_things
from matchsway.solving.solve import solve
from matchsway.support import machine
from matchsway.support.errors import InputError
from matchsway.support.notices import notify
from matchsway.support.wording import counted
from matchsway.support.workers import WorkerLost, Workers

_NOT_THE_RUNS_FAULT = (WorkerLost, MemoryError, OSError, ImportError, OwnFault)


def run_experiment(
    runs: Iterable[Run],
    path: PathLike,
    *,
    jobs: int = 1,
    cluster: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    keep_edits: bool = False,
    keep_certificates: bool = False,
) -> list[Row]:
    """Make the runs that the file at `path` lacks, append a row for each, and return the rows of all.

    Only this process writes the file, so the `jobs` or the Dask `cluster` need no shared disk.
    A run that the machine or your own function let down gets no row, so that the next call makes it. Once
    the other runs are saved, an `InputError` says so.

    With `keep_edits`, a row has its whole `result`, as `read_result` takes it. With `keep_certificates`, a
    proof of its bound is saved in a folder beside the file, and the row has the path as its `certificate`.
    """
    machine.threads()  # a bad setting would fail every run
    unmade: list[tuple[Run, Exception]] = []
    own_things(runs := list(runs))  # two sweeps may have been joined
    wanted = list(dict.fromkeys(runs))
    with Workers(jobs, cluster) as workers, appending(path) as (saved, append):
        rows = {Run(*(row[key] for key in Run._fields)): row for row in saved}
        _check_unchanged(wanted, rows, path)
        missing = [run for run in wanted if run not in rows]
        done, report = len(wanted) - len(missing), progress or (lambda done, total: None)
        report(done, len(wanted))
        perform = partial(_perform, keep_edits, keep_certificates)
        # Each field is an argument of its own, so that a worker unpacks a market only once.
        for task, outcome in workers.outcomes(perform, map(tuple, missing), backlog=8):
            run = Run(*task)
            if isinstance(outcome, _NOT_THE_RUNS_FAULT):
                unmade.append((run, outcome))
                continue
            found = {"error": _in_words(outcome)} if isinstance(outcome, Exception) else outcome
            rows[run] = _row(run, found, Path(path))
            append(rows[run])
            done += 1
            report(done, len(wanted))
    if unmade:
        run, error = unmade[0]
        raise InputError(
            f"{counted(len(unmade), 'run')} could not be made (first: {described(run)}: {_in_words(error)}); "
            f"any others are saved in {path}, so run the experiment again to retry"
        ) from error
    made = [rows[run] for run in wanted]
    _tell_what_is_not_kept(made, keep_edits, keep_certificates)
    return as_table(made)


def _in_words(error: Exception) -> str:
    return str(error) if isinstance(error, OwnFault) else f"{type(error).__name__}: {error}"


def _check_unchanged(wanted: list[Run], rows: Mapping[Run, Row], path: PathLike) -> None:
    """One's own function or file may have been edited since. One seed of each kind of run is tried."""
    made = (run for run in wanted if run in rows and any(isinstance(part, Own) for part in run))
    for run in {run._replace(seed=0): run for run in made}.values():
        try:
            fingerprint = instance_of(run).fingerprint
        except OwnFault as fault:
            raise InputError(f"cannot resume {path}: {fault}") from fault
        except InputError:  # then its row has none either, if nothing has changed
            fingerprint = None
        if fingerprint != rows[run].get("fingerprint"):
            raise InputError(
                f"cannot resume {path}: {described(run)} now gives another market or question than it did; "
                "give what has changed a new name, or use another file"
            )


def _perform(keep_edits: bool, keep_certificate: bool, *fields: Any) -> dict[str, Any]:
    run = Run(*fields)
    instance = instance_of(run)
    found: dict[str, Any] = {"fingerprint": instance.fingerprint}
    try:
        result = solve(*instance, time_limit=run.time_limit, method=run.asked, seed=run.seed)
    except _NOT_THE_RUNS_FAULT:
        raise
    except Exception as error:
        return found | {"error": _in_words(error)}
    found |= {key: getattr(result, key) for key in ("status", "cost", "lower_bound", "method")}
    found |= {"agents": arrays_of(instance.market).lists.n_agents, "seconds": round(result.seconds, 4)}
    if keep_edits:
        found["result"] = json.loads(json.dumps(result.to_dict()))  # as it will be when it is read again
    if keep_certificate:
        found["certificate"] = certify(result, run.time_limit) if is_covered(result) else None
    return found


def _row(run: Run, found: dict[str, Any], path: Path) -> Row:
    """A certificate can have megabytes, so it gets a file of its own, before a row points to it."""
    asked = json.loads(json.dumps(run._asdict()))  # turns each `Own` name into plain text
    if certificate := found.get("certificate"):
        name = hashlib.sha256(json.dumps(asked).encode()).hexdigest()[:16]
        file = path.parent / f"{path.name}.certificates" / f"{name}.json"
        with writing(file.parent):
            file.parent.mkdir(exist_ok=True)
        certificate.save(file)
        found = found | {"certificate": f"{file.parent.name}/{file.name}", "certified": certificate.bound}
    empty = dict.fromkeys(("agents", "cost", "lower_bound", "seconds", "method", "error"))
    return {"format": FORMAT, **asked, "status": "failed", **empty, **found, "version": matchsway.__version__}


def _tell_what_is_not_kept(rows: list[Row], keep_edits: bool, keep_certificates: bool) -> None:
    answered = [row for row in rows if row["status"] != "failed"]
    for is_asked, key, what in (
        (keep_edits, "result", "edits"),
        (keep_certificates, "certificate", "a proof"),
    ):
        if is_asked and (older := sum(key not in row for row in answered)):
            made = counted(older, "row was", "rows were")
            notify(f"{made} made earlier without {what}; to get {what} for every run, use a new file")
    if keep_certificates and (uncovered := sum(row.get("certificate", ...) is None for row in answered)):
        notify(f"{counted(uncovered, 'run asks', 'runs ask')} a question for which there is no certificate")
