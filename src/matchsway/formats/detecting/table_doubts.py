"""Signs that a table of ranks or scores is not what it was taken for."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from matchsway.formats.asking import ReadingAnswer, unsettled
from matchsway.formats.containers.table import SAMPLE, Table, cell
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Draft
from matchsway.formats.reading import Reading
from matchsway.formats.words.numbers import number
from matchsway.formats.words.vocabulary import LABEL, says
from matchsway.market.names import Side, opposite


def is_bare_corner(corner: str) -> bool:
    """Empty, or naming both sides, as only a table's is."""
    return not corner or bool(re.search(r"[\\/]", corner))


def check_header(
    columns: Columns, name: int, options: Mapping[int, str], side: Side, reading: Reading
) -> None:
    """Numbered agents head their columns once each and in order. Other numbers are somebody's values."""
    corner = cell(columns.header, name)
    numbers = [number(text) for text in options.values()]
    if is_bare_corner(corner) or says(LABEL, corner) or None in numbers:
        return
    if all(a < b for a, b in pairwise(filter(None, numbers))):
        return
    row = columns.table.row_numbers[0]
    reading.ask(
        "header-or-values",
        columns.table.place(0),
        [
            ReadingAnswer.for_side("There is no header", side, header="none", layout="table"),
            ReadingAnswer.for_side("It is the header", side, header=row),
        ],
        corner=corner,
        other=opposite(side),
    )


def check_one_scale(table: Table, options: Mapping[int, str]) -> None:
    """Where the header alone names the options, a few columns of grades would be options too."""
    fractions = {}
    for c in list(options)[:SAMPLE]:
        values = [value for text in table.sample(c, 1) if (value := number(text)) is not None]
        fractions[c] = sum(value % 1 != 0 for value in values) / max(len(values), 1)
    odd = [options[c] for c, share in fractions.items() if share > 0.5]
    if odd and 2 * sum(not share for share in fractions.values()) > len(fractions):
        answers = [
            ReadingAnswer.role("ignore", *odd, label="They are no options"),
            ReadingAnswer.for_side("They are options like the others", "left", layout="table"),
        ]
        raise unsettled("unlike-other-columns", table.source, answers, headers=odd)


def check_other_grids(draft: Draft, side: Side, reading: Reading) -> None:
    """Those who left the form's grid blank may have been sent to another."""
    chosen = [used.header for used in draft.used if used.said == "ranking"]
    answered = {draft.heads[i].name for i in np.unique(draft.entries.owner)}
    silent = {head.name for head in draft.heads} - answered
    others = (x for x in draft.beside if silent and x.in_grid and not reading.told(x.key, side))
    branches = [
        *{
            x.key: 0
            for x in others
            if any(name in silent and number(text) is not None for name, (text, _, _) in x.facts(side))
        }
    ]
    if branches:
        answers = [
            ReadingAnswer.role("ranking", *chosen, *branches, label="All of them are rankings"),
            ReadingAnswer.role("ignore", *branches),
        ]
        reading.ask("other-branches", draft.source, answers, others=branches, chosen=chosen)
