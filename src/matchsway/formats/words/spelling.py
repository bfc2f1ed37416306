"""The ways in which one name can be typed."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_DECIMAL = re.compile(r"(-?\d+)[.,]0+")
INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_TYPOGRAPHY = str.maketrans("\u2018\u2019\u201c\u201d\u2013\u2014", "''\"\"--", INVISIBLE + "\xad")
_STROKED = str.maketrans("\xf8\u0142\u0111\u0131", "oldi")  # Unicode does not take these apart

ALIKE = 0.85  # of a name and a slip for it, by difflib's ratio


def whole(text: str) -> str:
    """A spreadsheet's 1.0 as 1."""
    found = _DECIMAL.fullmatch(text) if text.endswith("0") else None
    return found[1] if found else text


@lru_cache(maxsize=1 << 15)
def folded(text: str) -> str:
    """
    >>> folded(" Zoe\u0308  LEE") == folded("zo\u00eb lee"), folded("12.0")
    (True, '12')
    """
    if not text.isascii():
        text = unicodedata.normalize(
            "NFKC", unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY)).casefold()
        )
    return whole(" ".join(text.lower().split()))


def unaccented(text: str) -> str:
    """
    >>> unaccented("Zoë")
    'zoe'
    """
    return "".join(c for c in unicodedata.normalize("NFKD", folded(text)) if not unicodedata.combining(c))


def plain_words(text: str) -> list[str]:
    """A name as someone might search for it, in any order.

    >>> plain_words("O\u2019Neill-Wu, Zoë")
    ['oneill', 'wu', 'zoe']
    """
    plain = text.lower() if text.isascii() else unaccented(text).translate(_STROKED)
    return re.split(r"[\s,;-]+", re.sub("['`\u02bc]", "", plain).strip(" ,;-"))
