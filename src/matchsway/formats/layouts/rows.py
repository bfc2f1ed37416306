"""Which rows below a header are agents. The others are totals, comments or more of the header."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator

import numpy as np

from matchsway.formats.containers.table import Table, cell
from matchsway.formats.reading import Reading
from matchsway.formats.words.numbers import number
from matchsway.formats.words.vocabulary import SUMMARIES, is_summary, only_says_label
from matchsway.support.integers import Ints

_COMMENT = re.compile(r"(#(?!\d|[A-Z/0]+[!?]?$)|//)")  # neither #12 nor #N/A
_FURTHER_HEADERS = 3
_ALSO_NAMES = ("sum", "mean")


def of_agents(table: Table, rows: Ints, name: int, known: Container[str], reading: Reading) -> Ints:
    """Those of `rows` that no evidence shows to be something else. `known` are names of either side."""
    if table.whole_rows or not len(rows):
        return rows
    skipped = {
        row: kind
        for kind, find in (
            ("totals", _totals),
            ("comment", _comments),
            ("further-header", _headers),
        )
        for row in find(table, rows, name, known)
    }
    for row in sorted(skipped):
        reading.skip(skipped[row], table.source, table.spot(row))
    return rows[~np.isin(rows, list(skipped))] if skipped else rows


def _totals(table: Table, rows: Ints, name: int, known: Container[str]) -> Iterator[int]:
    """At the end, any row so labelled that names nobody. Higher up, someone may be called Total."""
    names = table.coded_column(name).at(rows)
    firsts = table.cells.at(table.start[rows])
    end = len(rows)
    for i in np.flatnonzero(names.each(is_summary) | firsts.each(is_summary))[::-1].tolist():
        label = names.text(i) if is_summary(names.text(i)) else firsts.text(i)
        rest = [text for text in table.row(rows[i]) if text and text != label]
        if label in known or any(text in known and number(text) is None for text in rest):
            continue
        above = [text for text in table.row(rows[i - 1]) if _is_number(text)]
        if label.lower() in _ALSO_NAMES and _is_list_of_ranks(rest) and _is_list_of_ranks(above):
            continue
        subtotal = label.lower().rstrip(": ") in SUMMARIES or label.rpartition(" ")[0] == firsts.text(i - 1)
        at_the_end = i == end - 1 and (bool(rest) or table.width == 1 or ":" in label)
        if at_the_end or ((subtotal or "subtotal" in label.lower()) and rest and all(map(_is_number, rest))):
            end -= at_the_end
            yield int(rows[i])


def _is_list_of_ranks(cells: list[str]) -> bool:
    return len(cells) > 2 and set(cells) == {str(rank) for rank in range(1, len(cells) + 1)}


def _is_number(text: str) -> bool:
    return number(text) is not None


def is_comment(text: str) -> bool:
    return bool(_COMMENT.match(text))


def _comments(table: Table, rows: Ints, name: int, known: Container[str]) -> Iterator[int]:
    marked = table.cells.at(table.start[rows]).each(lambda text: is_comment(text) and text not in known)
    if 2 * marked.sum() <= len(rows):
        yield from rows[marked].tolist()


def _headers(table: Table, rows: Ints, name: int, known: Container[str]) -> Iterator[int]:
    for row in rows[: min(_FURTHER_HEADERS, len(rows) - 1)].tolist():
        cells = table.row(row)
        label, filled = cell(cells, name), [text for text in cells if text]
        if not only_says_label(label) or re.search(r"\d", label) or len(filled) < 2:  # Student1 is somebody
            return
        if any(_is_data(text, known) for text in filled):
            return
        yield row


def _is_data(text: str, known: Container[str]) -> bool:
    """A name, a ranking of names, or a number."""
    parts = text, *map(str.strip, re.split(r"[>;,|=\n]", text[:2000]))
    return any(part in known for part in parts if part) or (text[0].isdecimal() and text[-1].isdecimal())
