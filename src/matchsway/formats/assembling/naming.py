"""What each row is called, where the column that was taken for the names does not tell the people apart."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from matchsway.formats.asking import Answer
from matchsway.formats.layouts.draft import Beside, Draft
from matchsway.formats.reading import Reading
from matchsway.formats.words.identities import is_identity, is_name_part
from matchsway.formats.words.numbers import is_blank
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import IDENTITY, NAME_PART, only_says_label, says
from matchsway.market.names import Side
from matchsway.support.wording import listing, quoted

Groups = dict[str, list[int]]  # each agent's lists, by their numbers in the draft


def repeated_in(groups: Groups) -> list[list[int]]:
    return [members for members in groups.values() if len(members) > 1]


class Rows:
    """The lists of a draft, with what the other columns say beside each."""

    def __init__(self, draft: Draft, side: Side, reading: Reading) -> None:
        self.draft, self.side, self.reading = draft, side, reading
        self.names = [head.name[0] for head in draft.heads]
        self.timed = any(head.time for head in draft.heads[:20])
        self.name_headers = [header for header, role in draft.used if role == "name"]
        self._values: dict[int, list[str]] = {}

    def values(self, column: Beside) -> list[str]:
        """Per list. A placeholder is blank."""
        if id(column) not in self._values:
            said = {name: text for name, (text, _, _) in column.facts(self.side) if not is_blank(text)}
            self._values[id(column)] = [said.get(head.name, "") for head in self.draft.heads]
        return self._values[id(column)]

    def differ(self, column: Beside, rows: Sequence[int]) -> bool:
        values = self.values(column)
        return len({folded(values[row]) for row in rows} - {""}) > 1

    @property
    def free(self) -> list[Beside]:
        """The columns that have no role yet."""
        return [
            c
            for c in self.draft.beside
            if self.side in c.sides and not self.reading.told(c.header, self.side)
        ]

    @cached_property
    def identities(self) -> list[Beside]:
        own = self.draft.typed is not None
        return [c for c in self.draft.beside if own and is_identity(c, self.side, self.reading)]

    def as_names(self, *columns: Beside) -> Answer:
        headers = [*self.name_headers, *(column.header for column in columns)]
        label = f"They are different people; call them by {listing(headers)}"
        return Answer.role("name", *(f"{self.side}:{header}" for header in headers), label=label)

    def as_one_person(self) -> Answer:
        return Answer.for_side("One person answered again; the latest counts", self.side, repeats="latest")

    def as_different_people(self) -> Answer:
        return Answer.for_side("Every row is a different person", self.side, repeats="apart")

    def rename(self, columns: Sequence[Beside], with_own: bool) -> None:
        """The parts are joined in the order of their columns."""
        draft, own = self.draft, self.draft.heads[0].name[2]
        parts = [(column.facts(self.side)[0][1][2], self.values(column)) for column in columns]
        if with_own:
            parts.append((own, self.names))
        parts.sort(key=lambda part: part[0])
        self.names = [" ".join(filter(None, row)) for row in zip(*(texts for _, texts in parts), strict=True)]
        headers = [column.header for column in columns]
        old = self.name_headers
        self.name_headers = old + headers if with_own else headers
        draft.beside = [c for c in draft.beside if c.header not in headers]
        draft.used = [
            (header, "not used" if header in old and not with_own else x) for header, x in draft.used
        ]
        draft.used += [(header, "name") for header in headers]
        self.reading.note(
            f"{draft.source}: {listing([*map(quoted, old)])} does not tell the rows apart, so the names were "
            f"taken from {listing([*map(quoted, self.name_headers)])}"
        )


def complete_names(rows: Rows) -> None:
    """For a side that nobody lists, whose column of names was therefore a guess."""
    counts = Counter(map(folded, filter(None, rows.names)))
    groups = dict[str, list[int]]()
    if (
        len(counts) == counts.total()
        or rows.draft.typed is None
        or (rows.draft.one_wish_a_row and not rows.free)
    ):
        return
    for row, name in enumerate(rows.names):
        if counts[folded(name)] > 1:
            groups.setdefault(folded(name), []).append(row)
    header = rows.name_headers[0]
    is_name = says(NAME_PART, header) or header.lower() == "name"

    def telling(columns: Sequence[Beside]) -> list[Beside]:
        return [c for c in columns if any(rows.differ(c, group) for group in groups.values())]

    parts = [column for column in rows.free if is_name_part(column)]
    if says(IDENTITY, header):
        return
    if telling(parts) and (is_name or not only_says_label(header)):
        rows.rename(parts, with_own=is_name)
    elif not (is_name or only_says_label(header)) and 4 * len(counts) <= 3 * counts.total():
        labelled = [
            column for column in rows.free if only_says_label(column.header) and column not in rows.identities
        ]
        for column in telling([*labelled, *rows.identities])[:1]:
            rows.rename([column], with_own=False)
