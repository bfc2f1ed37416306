"""Long tables are shown a page at a time, and searched."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import urlencode

from matchsway.formats.words.spelling import plain_words
from matchsway.market.nouns import Noun
from matchsway.pages.tables import PageTable, Row
from matchsway.season.finding import without_noun

Query = Mapping[str, str]
Values = dict[str, Any]  # for a template


class Page(NamedTuple):
    rows: Sequence[Any]
    first: int
    total: int
    previous: str  # addresses, or blank
    following: str


def paged(query: Query, key: str, rows: Sequence[Any], size: int) -> Page:
    wanted = query.get(key, "")
    last = max(len(rows) - 1, 0) // size
    number = min(int(wanted) if wanted.isascii() and wanted.isdecimal() and len(wanted) < 10 else 0, last)
    previous, following = (
        f"?{urlencode({**query, key: n})}#{key}" if 0 <= n <= last else "" for n in (number - 1, number + 1)
    )
    return Page(rows[number * size : (number + 1) * size], number * size + 1, len(rows), previous, following)


def found(
    table: PageTable, text: str, nouns: Sequence[Noun], also: Callable[[Row], Sequence[str]] = lambda row: ()
) -> PageTable:
    """The rows with each word of this text in a name, or in what else is known. Exact names come first.

    The first columns name agents with these `nouns`. Sentences call one "Student 12", so that finds 12.
    """
    if not (text := " ".join(text.split()).casefold()):
        return table
    bare = [without_noun(text, noun) for noun in nouns]
    words = plain_words(text)

    def closeness(row: Row) -> tuple[int, int] | None:
        names = [str(cell).casefold() for cell in row.cells[: len(nouns)]]
        for column, name in enumerate(names):
            if name in (text, bare[column]):
                return 0, column
        known = (" ".join(plain_words(each)) for each in (*names, *also(row)))
        return (1, 0) if any(all(word in each for word in words) for each in known) else None

    near = [(key, row) for row in table.rows if (key := closeness(row))]
    return table._replace(rows=[row for _, row in sorted(near, key=lambda each: each[0])])
