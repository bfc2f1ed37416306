"""Which columns state a rule about who may be in a group. Each needs both its header and its cells to fit."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from matchsway.formats.layouts.draft import Beside
from matchsway.formats.rules.companions import names_in_cell
from matchsway.formats.rules.headers import NO, YES, are_counts
from matchsway.formats.words.admissions import EVERYONE, admitted, number_in
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import is_blank, number
from matchsway.formats.words.spelling import folded, plain_words
from matchsway.formats.words.vocabulary import (
    ADMISSION,
    ADMITTED,
    APART,
    CATEGORY,
    EACH,
    FILLER,
    HEADCOUNT,
    HIGHEST,
    LIMIT,
    LOWEST,
    MINIMUM,
    PAST,
    REMARK,
    TEAM,
    WITH,
    says,
    says_only,
)
from matchsway.market.names import Side

_WORD = re.compile(r"[^\W\d_]{3,}")


def _cells(column: Beside) -> list[str]:
    return [text for text in column.sample if not is_blank(text) and folded(text) not in EVERYONE]


def role_beside_people(column: Beside, known: Mapping[Side, Directory]) -> str | None:
    header, cells, people = column.header, _cells(column), known["left"]
    if not cells or says(PAST, header) or says(REMARK, header):
        return None
    names = (names_in_cell(text[:2000], people) for text in cells if number(text) is None)
    naming = sum(any(name in people and name not in known["right"] for name in cell) for cell in names)
    if 3 * naming < len(cells):
        if says(TEAM, header) and says_only(header, TEAM, FILLER):
            words = {folded(text) for text in cells if number(text) is None}
            is_other = words and (words <= YES | NO or all(word in known["right"] for word in words))
            return None if is_other else "team"
        if not says_only(header, WITH, APART, FILLER):
            return None
        # So plain a header is believed even for first names and misspellings, which are then asked about.
        texts = (text for text in cells if number(text) is None and folded(text) not in YES | NO)
        if not naming and not any(people.nearest(text[:100]) for text in texts if text not in known["right"]):
            return None
    if says(APART, header):
        return "apart"
    return "together" if says(WITH, header) or says(TEAM, header) else None


def _stem(word: str) -> str:
    """
    >>> [_stem(word) for word in ("Class", "classes", "Programmes", "program", "Jahrgänge")]
    ['cla', 'cla', 'program', 'program', 'jahrgang']
    """
    return "".join(plain_words(word)).rstrip("sen").replace("mm", "m")


def _stems(header: str) -> set[str]:
    return set(map(_stem, _WORD.findall(header)))


def category_of(column: Beside, of_people: Sequence[Beside]) -> str | None:
    """The one of the people's columns that its header names, or whose values it has."""
    mine = _stems(column.header)
    facts = [x for x in of_people if _cells(x) and not says(REMARK, x.header) and not says(PAST, x.header)]

    def own_words(other: Beside) -> set[str]:
        words = " ".join(CATEGORY.findall(other.header))
        return _stems(words or (other.header if len(other.header.split()) < 3 else ""))

    def has_its_values(other: Beside) -> bool:
        theirs = {folded(text) for text in other.sample if number(text) is None}
        return 2 * sum(not theirs.isdisjoint(admitted(x).values) for x in _cells(column)) > len(
            _cells(column)
        )

    named = [x for x in facts if own_words(x) and own_words(x) <= mine]
    fitting = named if len(named) == 1 else [x for x in named or facts if has_its_values(x)]
    return fitting[0].header if len(fitting) == 1 else None


def role_beside_places(
    column: Beside, of_people: Sequence[Beside], has_seats: bool
) -> tuple[str, str] | None:
    """Its role, and what it goes by. Unless the places have their seats, "Max per class" may be those."""
    header, cells = column.header, _cells(column)
    if not cells or says(REMARK, header) or says(PAST, header):
        return None
    is_limit = has_seats and are_counts(cells) and (says(LIMIT, header) or says(MINIMUM, header))
    quota = "quota-least" if says(MINIMUM, header) else "quota"
    if is_limit and (one := _one_value(header, of_people)):
        return quota, one
    if (category := category_of(column, of_people)) is None:
        return None
    rest = _WORD.sub(lambda word: "" if _stem(word[0]) in _stems(category) else word[0], header)
    if says(EACH, header):
        return (quota, category) if is_limit and says_only(rest, EACH, LIMIT, MINIMUM, HEADCOUNT) else None
    theirs = _cells(next(x for x in of_people if x.header == category))
    numbered = 2 * sum(number_in(text) is not None for text in theirs) > len(theirs)
    for role, words in (("admits-from", LOWEST), ("admits-to", HIGHEST)):
        if says(words, header) and says_only(rest, words, ADMITTED, FILLER):
            return (role, category) if numbered and all(number_in(x) is not None for x in cells) else None
    # A lone number under "Age" or "Grade" could be a lowest one.
    is_list = header.lower().rstrip().endswith("s") or any(number(text) is None for text in cells)
    says_whom = says(ADMITTED, header) or (says_only(rest, ADMISSION, FILLER) and is_list)
    return ("admits", category) if says_whom else None


def _one_value(header: str, of_people: Sequence[Beside]) -> str | None:
    """For a header such as "Max Year 7" or "Min girls"."""
    rest = folded(" ".join(FILLER.sub("", MINIMUM.sub("", LIMIT.sub("", header))).replace(".", " ").split()))
    found = {
        f"{other.header}:{value}"
        for other in of_people
        if says(CATEGORY, other.header)
        for value in _cells(other)
        if rest == folded(f"{other.header} {value}")
        or (number(value) is None and folded(value) in (rest, rest[:-1]))
    }
    return min(found) if len(set(map(folded, found))) == 1 else None
