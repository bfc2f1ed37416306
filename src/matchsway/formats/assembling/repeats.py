"""The doubts about rows with one name, before all but the latest are dropped."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from matchsway.formats.asking import Answer
from matchsway.formats.assembling.latest import latest
from matchsway.formats.assembling.namesakes import identities_of
from matchsway.formats.assembling.naming import Groups, Rows, repeated_in
from matchsway.formats.layouts.draft import Beside
from matchsway.formats.words.identities import is_attribute, is_identity, is_name_part
from matchsway.formats.words.vocabulary import is_lasting
from matchsway.support.wording import counted, listing, quoted


def check_repeats(rows: Rows, groups: Groups, vouched_for: bool) -> None:
    """Those that no address or number confirms. The other side's lists may have `vouched_for` the names."""

    def confirmed(members: list[int]) -> bool:
        return bool(set.intersection(*(identities_of(rows, [row]) for row in members)))

    doubtful = [members for members in repeated_in(groups) if not confirmed(members)]
    lost, draft = sum(map(len, doubtful)) - len(doubtful), rows.draft
    most_would_go = 2 * lost > len(draft.heads)
    if vouched_for and (rows.timed or not most_would_go):
        return
    differing = [c for c in rows.free if c.looks != "time" and any(rows.differ(c, some) for some in doubtful)]
    if vouched_for and not differing:  # one export pasted in several times
        return
    telling = [column for column in differing if is_attribute(column, rows.timed)]
    if not telling and not (lost > 1 and lost * (3 if rows.timed else 4) > len(draft.heads)):
        if doubtful and not rows.timed:
            rows.reading.note(
                f"{draft.source}: only the name says that the rows of "
                f"{listing([quoted(rows.names[some[0]]) for some in doubtful])} are repeats; for different "
                f"people, pass {rows.as_different_people().flags}"
            )
        return
    first = next(some for some in doubtful if not telling or rows.differ(telling[0], some))
    short = [c for c in differing if all(len(text.split()) < 5 for text in c.sample)]
    telling = sorted(telling or short, key=lambda column: -len(set(rows.values(column))))[:3]
    headers = listing([*map(quoted, rows.name_headers)])
    differ = f", and such rows differ in {listing([quoted(c.header) for c in telling])}" if telling else ""
    rows.reading.ask(
        draft.place(draft.heads[first[1]].name),
        f"{quoted(rows.names[first[1]])} stands under {headers} again{differ}; "
        f"{counted(lost, 'row')} of {len(draft.heads):,} would be dropped as repeated submissions",
        _about_repeats(rows, telling, most_would_go),
    )


def _about_repeats(rows: Rows, telling: list[Beside], most_would_go: bool) -> Iterator[Answer]:
    """The likeliest first. `telling` are the columns in which rows with one name differ."""
    side = rows.side
    for column in reversed(telling):
        if len({*rows.values(column)} - {""}) == len(rows.draft.heads) and not is_lasting(column.header):
            yield Answer.role("name", f"{side}:{column.header}", label=f"The names are under {column.header}")
    yield from map(rows.as_names, telling)
    if most_would_go:
        yield Answer.for_side("The rows have no names", side, name_column="none")
    yield rows.as_one_person()
    yield rows.as_different_people()


def check_long_rows(rows: Rows) -> None:
    """There an agent has many rows, so namesakes would become one list."""
    draft, side, reading = rows.draft, rows.side, rows.reading
    if draft.part != "column" or draft.across:
        return
    for column in (column for column in draft.beside if not column.sides):  # it varies within a list
        doubt = f"one name has several values of {quoted(column.header)}"
        if is_identity(column, side, reading, one_row_each=False):
            reading.ask(column.where, doubt, [rows.as_names(column), rows.as_one_person()])
        elif (is_name_part(column) or is_lasting(column.header)) and not reading.told(column.header, side):
            same = Answer.role("ignore", column.header, label="They are one person all the same")
            reading.ask(column.where, doubt, [rows.as_names(column), same])


def check_empty_repeats(rows: Rows, groups: Groups) -> None:
    """A form that is opened again and left blank would take the place of a full answer."""
    draft = rows.draft
    lengths = np.bincount(draft.entries.owner, minlength=len(draft.heads))
    lasts = [latest(members, draft) for members in repeated_in(groups) if lengths[members].any()]
    if empty := [row for row in lasts if not lengths[row] and draft.heads[row].name[1]]:
        numbers = " ".join(str(draft.heads[row].name[1]) for row in empty)
        skipped = " ".join(filter(None, [rows.reading.option("skip_rows", rows.side), numbers])).removeprefix(
            "none "
        )
        who = listing([quoted(rows.names[row]) for row in empty])
        rows.reading.ask(
            draft.place(draft.heads[empty[0]].name),
            f"the latest answer of {who} has no choices, but an earlier one has",
            [
                Answer.for_side("The earlier answer counts", rows.side, skip_rows=skipped),
                rows.as_one_person(),
            ],
        )
