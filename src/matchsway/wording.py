"""Small pieces of English shared by messages and reports."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Sequence
from itertools import islice


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """
    >>> counted(1, "swap"), counted(1200, "entry", "entries")
    ('1 swap', '1,200 entries')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Sequence[object], most: int = 5) -> str:
    """
    >>> listing("abc"), listing("abcdefg", most=2)
    ('a, b and c', 'a, b and 5 more')
    """
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join([", ".join(words[:-1]), words[-1]] if len(words) > 1 else words)


def quoted(value: object, most: int = 60) -> str:
    text = repr(value)
    return text if len(text) <= most else f"{text[:most]}…"


def suggestion(name: object, known: Iterable[object], closeness: float = 0.4) -> str:
    """
    >>> suggestion("Optcs", ["Soil", "Optics"])
    "; did you mean 'Optics'?"
    """
    # The caps keep a message quick on a market of any size.
    spelled = {str(other)[:80].casefold(): other for other in islice(known, 200_000)}
    close = difflib.get_close_matches(str(name)[:80].casefold(), spelled, n=1, cutoff=closeness)
    return f"; did you mean {quoted(spelled[close[0]])}?" if close else ""


def edit_count(action: str, number: int) -> str:
    """
    >>> edit_count("forbid", 2)
    '2 forbidden pairs'
    """
    nouns = {"reorder": "reordered list", "forbid": "forbidden pair", "delete": "deletion", "add": "addition"}
    return counted(number, nouns.get(action, action))


def nth(number: int) -> str:
    """
    >>> [nth(number) for number in (1, 2, 11, 23)]
    ['1st', '2nd', '11th', '23rd']
    """
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number:,}{ending}"
