"""Markets from JSON, colon text or two score tables."""

from __future__ import annotations

import re
from itertools import groupby
from typing import Any

from matchsway.errors import InputError
from matchsway.formats.pairs import read_capacities
from matchsway.formats.text import PathLike, is_json, parse_json, parse_rows, read_text
from matchsway.market import Market, TieBreak


def read_market(
    path: PathLike,
    right_path: PathLike | None = None,
    capacities: PathLike | None = None,
    *,
    ties: TieBreak = "order",
    seed: int = 0,
    accept_zero: bool = False,
) -> Market:
    """A market from one file with both sides, or from a score table for each side."""
    seats = None
    if right_path is not None:
        mine, theirs = _scores(path), _scores(right_path)
        if theirs.keys() == mine.keys():
            theirs = {b: {a: theirs[a][b] for a in theirs} for b in next(iter(theirs.values()))}
        left, right = ({a: _ranked(row, accept_zero) for a, row in side.items()} for side in (mine, theirs))
    elif is_json(text := read_text(path)):
        data = parse_json(text, path)
        left, right, seats = data.get("left"), data.get("right"), data.get("capacities")
        left, right = _as_text(left), _as_text(right)
    else:
        left, right = _colon_text(text, path)
    if capacities is not None:
        seats = read_capacities(capacities, right)
    try:
        return Market(left, right, seats, ties=ties, seed=seed)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _as_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _as_text(item) for name, item in value.items()}
    return [_as_text(item) for item in value] if isinstance(value, list) else str(value)


def _colon_text(text: str, path: PathLike) -> list[dict[str, Any]]:
    blocks = re.split(r"\n\s*\n", text.strip())
    if len(blocks) != 2:
        raise InputError(f"{path}: expected the two sides with an empty line between them")
    lines = [[line.partition(":") for line in block.splitlines()] for block in blocks]
    return [
        {name.strip(): [b.strip() for b in re.split("[>,]", rest) if b.strip()] for name, _, rest in side}
        for side in lines
    ]


def _scores(path: PathLike) -> dict[str, dict[str, float]]:
    rows = parse_rows(read_text(path))
    table = {}
    for number, row in rows[1:]:
        try:
            table[row[0]] = {b: float(cell or "nan") for b, cell in zip(rows[0][1][1:], row[1:], strict=True)}
        except ValueError:
            raise InputError(f"{path}, row {number}: expected one score for each column") from None
    return table


def _ranked(scores: dict[str, float], accept_zero: bool) -> list[list[str]]:
    acceptable = [b for b, score in scores.items() if score > 0 or (accept_zero and score == 0)]
    return [list(tie) for _, tie in groupby(sorted(acceptable, key=lambda b: -scores[b]), scores.get)]
