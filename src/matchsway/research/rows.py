"""The file of an experiment: one JSON object a line, only ever appended to."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from matchsway.formats.containers.decoding import PathLike, decode, read_bytes
from matchsway.formats.reading import Reading
from matchsway.formats.writing.saving import check_destination, sync, writing
from matchsway.support.errors import InputError
from matchsway.support.notebooks import TabularList
from matchsway.support.platforms import take_lock

FORMAT = 1
Row = dict[str, Any]

_OPENING = b'{"format": '
_TYPES: dict[str, Any] = {
    **dict.fromkeys(("generator", "goal", "action", "asked", "status"), str),
    **dict.fromkeys(("size", "seed"), int),
    **dict.fromkeys(("agents", "cost", "lower_bound"), int | None),
    **dict.fromkeys(("time_limit", "seconds"), int | float | None),
}


def read_rows(path: PathLike) -> list[Row]:
    """The rows of an experiment. A last line that a kill cut short is left out."""
    text = decode(_whole_lines(read_bytes(path)), str(path), Reading())
    lines = enumerate(text.split("\n"), 1)
    return as_table([_parse(line, f"{path}, line {number}") for number, line in lines if line.strip()])


def as_table(rows: list[Row]) -> list[Row]:
    """The same list, with `to_frame()`. A kept result would swamp the table, and stays out of it."""
    keys = dict.fromkeys(key for row in rows for key in row if key not in ("format", "result"))
    return TabularList(rows, list(keys))


def _whole_lines(data: bytes) -> bytes:
    tail = data[data.rfind(b"\n") + 1 :].rstrip(b"\x00")
    with suppress(ValueError, RecursionError):
        json.loads(tail)
        return data
    torn = _OPENING.startswith(tail[: len(_OPENING)]) and b"\r" not in tail and b"\x00" not in data[:4]
    return data[: data.rfind(b"\n") + 1] if torn else data


def _parse(line: str, where: str) -> Row:
    try:
        row = json.loads(line)
    except (ValueError, RecursionError):
        row = None
    if not isinstance(row, dict) or "format" not in row:
        raise InputError(f"{where}: not a row of an experiment")
    if row["format"] != FORMAT:
        raise InputError(f"{where}: format {row['format']!r} needs a newer matchsway")
    for key, kind in _TYPES.items():
        if key not in row or not isinstance(row[key], kind):
            raise InputError(f"{where}: {key} is missing or not valid")
    return row


@contextmanager
def appending(path: PathLike) -> Iterator[tuple[list[Row], Callable[[Row], None]]]:
    """The rows so far, and a function that puts one more safely on disk."""
    check_destination(path)
    with writing(path):
        file = open(path, "ab", buffering=0)  # noqa: SIM115
    with file:
        if not take_lock(file):
            raise InputError(f"another experiment is writing to {path}")
        rows, kept = read_rows(path), _whole_lines(read_bytes(path))
        if b"\x00" in kept:
            raise InputError(f"{path}: rows can be added only to a UTF-8 file; save it as UTF-8")
        with writing(path):
            file.truncate(len(kept))
            if kept and not kept.endswith(b"\n"):
                file.write(b"\n")

        def append(row: Row) -> None:
            line = json.dumps({"format": FORMAT, **row}).encode() + b"\n"
            with writing(path):
                while line:
                    line = line[file.write(line) :]
                sync(file)

        yield rows, append
