"""Cells as numbers."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from matchsway.formats.asking import fault
from matchsway.formats.words.vocabulary import BLANKS, ordinal
from matchsway.support.checks import whole_number

GROUPED = re.compile(r"-?[1-9]\d{0,2}([., '\xa0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d+))?")
_WITH_UNIT = re.compile(
    r"(?:(?:up to|at most|max(?:imum)?\.?) *)?(\d+)(?: +[^\W\d]+(?:\(s\)|\.)?)?", re.IGNORECASE
)


def is_blank(text: str) -> bool:
    return not text or text.lower() in BLANKS


@lru_cache(maxsize=1 << 14)
def number(text: str) -> float | None:
    """
    >>> number("0,65"), number("1.234,5"), number("80%"), number("2nd choice"), number("many")
    (0.65, 1234.5, 80.0, 2.0, None)
    """
    plain = text.replace("\u2212", "-").removesuffix("%").strip()
    grouped = GROUPED.fullmatch(plain)
    if grouped and (grouped[2] or grouped[1] not in ".," or plain.count(grouped[1]) > 1):
        plain = plain.replace(grouped[1], "")
    try:
        value = float(plain.replace(",", "."))
    except ValueError:
        place = ordinal(text)
        return None if place is None else float(place)
    return value if math.isfinite(value) and "_" not in text else None


def without_unit(text: str) -> str:
    """
    >>> [without_unit(text) for text in ("2 students", "up to 3", "2 or 3", "at least 2", "2nd")]
    ['2', '3', '2 or 3', 'at least 2', '2nd']
    """
    found = _WITH_UNIT.fullmatch(text)
    return found[1] if found else text


def limits_in(text: str) -> tuple[str, str] | None:
    """
    >>> [limits_in(text) for text in ("2-4", "2 to 10 students", "4-2", "4")]
    [('2', '4'), ('2', '10'), None, None]
    """
    found = re.fullmatch(r"(\d{1,6}) *(?:-|–|to|bis) *(\d{1,6})(?: +[^\W\d]+)?", text)
    return (found[1], found[2]) if found and int(found[1]) <= int(found[2]) else None


def count(text: str, where: str, what: str, least: int) -> int:
    if (grouped := GROUPED.fullmatch(text)) and grouped[1] in ".," and not grouped[2]:
        raise fault("count-unclear", where, text=text, what=what)
    value = number(text) if ordinal(text) is None else None
    return whole_number(text if value is None else value, f"{where}: {what}", least)


def is_ranking(values: Iterable[float]) -> bool:
    """1, 2, 3 in any order; after a tie the count goes on as in 1, 1, 3."""
    ordered = sorted(values)
    return all(value == i + 1 or (i and value == ordered[i - 1]) for i, value in enumerate(ordered))


def looks_ranked(lines: Iterable[Sequence[str]]) -> bool:
    has_preference = False
    for line in lines:
        if not is_ranking(values := [number(text) or 0 for text in line if not is_blank(text)]):
            return False
        has_preference = has_preference or len(set(values)) > 1
    return has_preference
