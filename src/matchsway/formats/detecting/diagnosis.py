"""Forms that are not read, and are named so that the user can mend them."""

from __future__ import annotations

import re
from collections import Counter

from matchsway.formats.asking import fault
from matchsway.formats.containers.table import Table
from matchsway.formats.layouts.reshaping import HEADER_WITHIN
from matchsway.formats.words.numbers import number
from matchsway.formats.words.vocabulary import CAPACITY, CHOICE, role, says
from matchsway.support.errors import InputError


def is_bare_ranking(table: Table) -> bool:
    """Every row, its first cell included, counts 1, 2, 3 in some order, with 0 for what is unranked."""
    rows = table.top_rows
    if table.width < 2 or not all(len(row) == len(rows[0]) and all(map(str.isdecimal, row)) for row in rows):
        return False
    ranks = (sorted(int(text[:9]) for text in row if text.strip("0")) for row in rows)
    return all(row == list(range(1, len(row) + 1)) for row in ranks)


def nameless(table: Table) -> InputError:
    return fault("nameless", table.source)


def repeated_questions(table: Table) -> InputError | None:
    """For the right side's table, if it could not be read."""
    for row in table.top_rows[:HEADER_WITHIN]:
        stems = Counter(" ".join(re.findall(r"[^\W\d_]+", text.lower())) for text in row if "[" not in text)
        repeated = [stem for stem, times in stems.items() if times > 1]
        lists = [stem for stem in repeated if says(CHOICE, stem) or says(CAPACITY, stem)]
        names = [
            stem for stem in repeated if stem not in lists and (role(stem) == "right" or "title" in stem)
        ]
        if lists and names:
            return fault("repeated-questions", table.source, questions=[names[0], lists[0]])
    return None


def broken_glasgow(table: Table) -> InputError | None:
    """For a table that was to hold both sides."""
    words = " ".join(text for row in table.top_rows for text in row).split()
    if table.width == 1 and len(table) > 2 and all(re.fullmatch(r"[\d()]+", word) for word in words):
        return fault("broken-glasgow", table.source)
    return None


def has_fractions_for_names(table: Table) -> bool:
    return is_all_numbers(table) and any((number(row[0]) or 0) % 1 for row in table.top_rows)


def is_all_numbers(table: Table) -> bool:
    return table.width > 1 and all(
        text and number(text) is not None for row in table.top_rows for text in row
    )
