"""From a path to text, JSON or rows of cells."""

from __future__ import annotations

import csv
import io
import json
import os
import re
from pathlib import Path
from typing import Any, TypeAlias

from matchsway.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]


def read_text(path: PathLike) -> str:
    try:
        return Path(path).read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path}: not UTF-8 text") from None


def is_json(text: str) -> bool:
    return text.lstrip().startswith("{")


def parse_json(text: str, path: PathLike) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}, column {error.colno}: {error.msg}") from None


def parse_rows(text: str) -> list[tuple[int, list[str]]]:
    """The rows that are not empty, each with its number."""
    rows = enumerate(csv.reader(io.StringIO(text)), 1)
    return [(number, [plain(cell) for cell in row]) for number, row in rows if any(map(str.strip, row))]


def plain(cell: object) -> str:
    return re.sub(r"^(\d+)\.0+$", r"\1", str(cell).strip())
