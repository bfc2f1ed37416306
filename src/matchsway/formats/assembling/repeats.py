"""The doubts about rows with one name, before all but the latest are dropped."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from matchsway.formats.asking import ReadingAnswer
from matchsway.formats.assembling.rows import Groups, Rows, repeated_in
from matchsway.formats.layouts.draft import Beside
from matchsway.formats.schema.schema import IDENTITY_ROLES
from matchsway.formats.words.identities import is_attribute, is_name_part
from matchsway.formats.words.numbers import number
from matchsway.formats.words.vocabulary import is_lasting
from matchsway.market.messages import Message


def add_up(rows: Rows, groups: Groups) -> bool:
    """Whether the table has one row for each wish, or for each group in which a topic runs."""
    draft, repeated = rows.draft, repeated_in(groups)
    if not repeated or rows.timed:
        return False
    varying = [column for column in rows.telling if any(rows.differ(column, some) for some in repeated)]
    if not draft.ranks and rows.side == "right":
        return bool(varying)
    together = all(b == a + 1 for members in repeated for a, b in pairwise(members))
    many = 4 * len(groups) <= 3 * len(draft.heads)
    if not draft.one_wish_a_row or not (together or many) or any(c in rows.identities for c in varying):
        return False
    if numeric := [c for c in varying if all(number(text) is not None for text in c.sample)]:
        answers = [ReadingAnswer.role("ranking", c.header, label=f"By {c.header}") for c in numeric]
        answers.append(
            ReadingAnswer.role("ignore", *(c.header for c in numeric), label="In the order of the rows")
        )
        rows.reading.ask("what-orders-rows", draft.source, answers, side=rows.side)
    return bool(numeric) or not varying


def check_repeats(rows: Rows, groups: Groups, vouched_for: bool) -> None:
    """Those that no address or number confirms. The other side's lists may have `vouched_for` the names."""

    def confirmed(members: list[int]) -> bool:
        return bool(set.intersection(*(set(rows.identities_of([row])) for row in members)))

    doubtful = [members for members in repeated_in(groups) if not confirmed(members)]
    lost, draft = sum(map(len, doubtful)) - len(doubtful), rows.draft
    most_would_go = 2 * lost > len(draft.heads)
    if not doubtful or (vouched_for and (rows.timed or not most_would_go)):
        return
    differing = [column for column in rows.telling if any(rows.differ(column, some) for some in doubtful)]
    if vouched_for and not differing:  # one export pasted in several times
        return
    telling = [column for column in differing if is_attribute(column, rows.timed)]
    if not telling and not (lost > 1 and lost * (3 if rows.timed else 4) > len(draft.heads)):
        names = [rows.names[some[0]] for some in doubtful]
        flags = ReadingAnswer("", {"people": {names[0]: "apart"}}).flags
        rows.reading.note(
            "repeats-by-name",
            draft.source,
            names=names,
            blanket=rows.as_different_people().flags,
            flags=flags,
        )
        return
    first = next(some for some in doubtful if not telling or rows.differ(telling[0], some))
    short = [c for c in differing if all(len(text.split()) < 5 for text in c.sample)]
    telling = sorted(telling or short, key=lambda column: -len(set(rows.values(column))))[:3]
    differ = Message("such-rows-differ", headers=[c.header for c in telling]) if telling else ""
    rows.reading.ask(
        "repeats-or-namesakes",
        rows.place(first[1]),
        _about_repeats(rows, telling, most_would_go),
        name=rows.names[first[1]],
        headers=rows.name_headers,
        differ=differ,
        lost=lost,
        rows=len(draft.heads),
    )


def _about_repeats(rows: Rows, telling: list[Beside], most_would_go: bool) -> Iterator[ReadingAnswer]:
    """The likeliest first. `telling` are the columns in which rows with one name differ."""
    side = rows.side
    for column in reversed(telling):
        if len({*rows.values(column)} - {""}) == len(rows.draft.heads) and not is_lasting(column.header):
            yield ReadingAnswer.role(
                "name", f"{side}:{column.header}", label=f"The names are under {column.header}"
            )
    yield from map(rows.as_names, telling)
    if most_would_go:
        yield ReadingAnswer.for_side("The rows have no names", side, name_column="none")
    yield rows.as_one_person()
    yield rows.as_different_people()


def check_long_rows(rows: Rows) -> None:
    """There an agent has many rows, so namesakes would become one list."""
    if rows.draft.part != "column" or rows.draft.across:
        return
    for column in (column for column in rows.draft.beside if not column.sides):  # it varies within a list
        role, is_fact = rows.role(column), is_name_part(column.header) or is_lasting(column.header)
        if role in IDENTITY_ROLES or (role == "unused" and is_fact and column.sample):
            same = ReadingAnswer.role("ignore", column.header, label="They are one person all the same")
            answers = [rows.as_names(column), same if role == "unused" else rows.as_one_person()]
            rows.reading.ask("several-values", column.where, answers, header=column.header)


def check_empty_repeats(rows: Rows, groups: Groups) -> None:
    """A form that is opened again and left blank would take the place of a full answer."""
    full = {label: some for label, some in groups.items() if some[1:] and any(rows.lengths[x] for x in some)}
    if empty := {label: some for label, some in full.items() if not rows.lengths[rows.latest(some)]}:
        keys = [rows.key(label, members) for label, members in empty.items()]
        answers = [
            ReadingAnswer("The earlier answer counts", {"people": dict.fromkeys(keys, "earlier")}),
            ReadingAnswer(
                "The latest counts, so they have no choices", {"people": dict.fromkeys(keys, "latest")}
            ),
        ]
        where = rows.place(rows.latest(next(iter(empty.values()))))
        rows.reading.ask("latest-is-empty", where, answers, names=[*empty])
