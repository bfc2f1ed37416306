"""Columns that say who a row is: an address, a number, a part of the name, or a lasting fact."""

from __future__ import annotations

import re
from difflib import SequenceMatcher
from itertools import pairwise

from matchsway.formats.layouts.draft import Beside
from matchsway.formats.words.numbers import is_blank, number
from matchsway.formats.words.spelling import unaccented
from matchsway.formats.words.vocabulary import (
    IDENTITY,
    NAME,
    NAME_PART,
    SOMEONE_ELSE,
    is_childs_name,
    is_lasting,
    says,
)

_ADDRESS = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_BARE_ID = re.compile(r"(id|no|nr|number|#)\.?", re.IGNORECASE)


def is_identity(column: Beside, one_row_each: bool) -> bool:
    """It must be the person's own, so most of its values differ."""
    cells = [text for text in column.sample if not is_blank(text) and text.lower() != "anonymous"]
    addresses = sum(bool(_ADDRESS.fullmatch(text)) for text in cells)
    codes = sum(" " not in text for text in cells) if says(IDENTITY, column.header) else 0
    return (
        not says(SOMEONE_ELSE, column.header)
        and max(addresses, codes) >= 0.8 * len(cells) > 0
        and (2 * len(set(cells)) >= len(cells) or not one_row_each)
        and not set(map(str.lower, cells)) <= {"yes", "no", "true", "false"}
    )


def is_name_part(header: str) -> bool:
    """A bare "Name" may be one too: beside "Vorname" it is the surname."""
    return (says(NAME_PART, header) or header.strip().lower() == "name") and not says(SOMEONE_ELSE, header)


def is_attribute(column: Beside, timed: bool) -> bool:
    """Whether two rows that differ in it are likely to be two people, and not one who changed an answer."""
    cells = column.sample
    if column.looks == "time" or not cells or any(len(text.split()) > 4 for text in cells):
        return False
    if _BARE_ID.fullmatch(column.header):  # a form numbers its responses
        return not (
            timed and all(map(str.isdecimal, cells)) and all(a < b for a, b in pairwise(map(int, cells)))
        )
    is_text = all(number(text) is None for text in cells)
    header = column.header
    names_someone = (says(NAME, header) and not says(SOMEONE_ELSE, header)) or is_childs_name(header)
    return is_lasting(header) or (is_text and (names_someone or (column.by_the_names and not timed)))


def may_be_one_name(one: str, other: str) -> bool:
    """
    >>> [may_be_one_name("Greta Jones", x) for x in ("Jones, G. M.", "Gretta Jones", "Bo Jones")]
    [True, True, False]
    """
    shorter, longer = sorted((re.findall(r"\w+", unaccented(name[:200])) for name in (one, other)), key=len)
    return all(any(_may_be_one_word(word, full) for full in longer) for word in shorter)


def _may_be_one_word(one: str, other: str) -> bool:
    if one.isdecimal() or other.isdecimal():
        return one == other
    initial = one[0] == other[0] and min(len(one), len(other)) == 1
    return initial or SequenceMatcher(None, one, other).ratio() >= 0.8
