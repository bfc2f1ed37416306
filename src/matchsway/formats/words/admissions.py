"""Whom a place admits, as people write it: "8-9", "Year 10+", "up to 12", or "Physics; Maths"."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from matchsway.formats.words.spelling import folded

EVERYONE = frozenset({"all", "any", "everyone", "anyone", "alle", "tous", "open", "no limit"})
_NUMBER, _WORD = r"(\d{1,6}(?:\.\d{1,6})?)", r"(?:[^\W\d]+\.? ?)?"
_SEPARATORS = re.compile(
    r"[,;/|&\n]| (?:and|or|und) (?!(?:up|above|over|older|higher|below|under|younger|lower)\b)"
)
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th|\.(?!\d))")
_FORMS = [  # each with whether its numbers are the lowest and the highest
    (rf"{_WORD}{_NUMBER} ?(?:-|–|—|to|bis) ?{_WORD}{_NUMBER} ?{_WORD}", True, True),
    (rf"(?:from|ab|at least|min\.?|>=|≥) ?{_WORD}{_NUMBER} ?{_WORD}", True, False),
    (rf"{_WORD}{_NUMBER} ?(?:\+|(?:and|or) (?:up|above|over|older|higher)|upwards)", True, False),
    (rf"(?:up to|bis|at most|max\.?|<=|≤) ?{_WORD}{_NUMBER} ?{_WORD}", False, True),
    (rf"{_WORD}{_NUMBER} ?(?:and|or) (?:below|under|younger|lower)", False, True),
    (rf"(?:(?:years?|y|grades?|ages?|class|klasse|level) ?)?{_NUMBER}(?: only)?", True, True),
]


class Admitted(NamedTuple):
    values: frozenset[str]  # compact
    ranges: list[tuple[float, float]]
    others: list[str]  # the pieces that are no range, as written

    def has(self, value: str) -> bool:
        """Someone with several values, such as two subjects, needs only one of them."""
        if value and not self.values.isdisjoint(map(compact, [value, *re.split("[,;]", value)])):
            return True
        number = number_in(value)
        return number is not None and any(low <= number <= high for low, high in self.ranges)


def compact(value: str) -> str:
    """7a and 7 A are one class."""
    return folded(value).replace(" ", "")


def pieces(text: str) -> list[str]:
    return [piece.strip() for piece in _SEPARATORS.split(text) if piece.strip()]


def number_in(value: str) -> float | None:
    """
    >>> [number_in(text) for text in ("Year 8", "7A", "8/9", "")]
    [8.0, 7.0, None, None]
    """
    found = re.findall(_NUMBER, value)
    return float(found[0]) if len(found) == 1 else None


def admitted(text: str) -> Admitted:
    """
    >>> admitted("7, 9 and up").ranges, admitted("Years 8-9").has("9B"), admitted("7A; 7B").has("7C")
    ([(7.0, 7.0), (9.0, inf)], True, False)
    """
    ranges, others = list[tuple[float, float]](), list[str]()
    for piece in pieces(text):
        for form, from_it, to_it in _FORMS:
            if found := re.fullmatch(form, _ORDINAL.sub("", " ".join(piece.lower().split()))):
                numbers = sorted(map(float, found.groups()))
                ranges.append((numbers[0] if from_it else -math.inf, numbers[-1] if to_it else math.inf))
                break
        else:
            others.append(piece)
    # A value may have a separator in it, as "Art and Design" has.
    wholes = (part for separators in (";\n", ",;\n", "\0") for part in re.split(f"[{separators}]", text))
    return Admitted(frozenset(map(compact, [*others, *wholes])) - {""}, ranges, others)
