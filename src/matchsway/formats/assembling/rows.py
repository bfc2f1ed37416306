"""The lists of one side before it is settled whose they are, with what the other columns say beside each."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from matchsway.formats.asking import ReadingAnswer
from matchsway.formats.layouts.draft import Beside, Draft
from matchsway.formats.reading import Reading, Repeated
from matchsway.formats.schema.schema import IDENTITY_ROLES, MASTER_ROLES
from matchsway.formats.words.moments import Convention, conventions, likeliest, moment
from matchsway.formats.words.numbers import is_blank
from matchsway.formats.words.spelling import folded
from matchsway.market.names import Side
from matchsway.market.people import key_of
from matchsway.support.wording import listing

Groups = dict[str, list[int]]  # each agent's lists, by their numbers in the draft


def repeated_in(groups: Groups) -> list[list[int]]:
    return [members for members in groups.values() if len(members) > 1]


class Rows:
    def __init__(self, draft: Draft, side: Side, reading: Reading) -> None:
        self.draft, self.side, self.reading = draft, side, reading
        self.names = [head.name[0] for head in draft.heads]
        self.timed = any(head.time for head in draft.heads[:20])
        self.name_headers = [used.header for used in draft.used if used.said == "name"]
        self.own_names: dict[str, str] = {}  # by label, where the two differ
        self._answers = {folded(key): (key, how) for key, how in reading.schema.people.items()}
        self._values: dict[int, list[str]] = {}

    @cached_property
    def are_periods(self) -> bool:
        """Whether a place's rows are its periods, whatever else they say."""
        is_wanted = self.side == "right" and self.reading.schema.wants_several
        return is_wanted and any(self.role(column) == "period" for column in self.draft.beside)

    def role(self, column: Beside) -> str | None:
        return self.reading.told(column.key, self.side, column.header)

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
    def telling(self) -> list[Beside]:
        """The columns that may say whether two rows are one person."""
        spoken_for = ("ignore", "id", "veto", "capacity", *MASTER_ROLES)
        own = (column for column in self.draft.beside if self.side in column.sides and column.looks != "time")
        return [column for column in own if self.role(column) not in spoken_for]

    @cached_property
    def identities(self) -> list[Beside]:
        return [
            x for x in self.draft.beside if self.draft.typed is not None and self.role(x) in IDENTITY_ROLES
        ]

    def identities_of(self, members: Sequence[int]) -> dict[tuple[int, str], str]:
        """By the number of the column and the folded text: the text as it was typed."""
        said = ((i, self.values(column)[row]) for i, column in enumerate(self.identities) for row in members)
        return {(i, folded(text)): text for i, text in said if text and text.lower() != "anonymous"}

    def key(self, label: str, members: Sequence[int]) -> str:
        return key_of(self.own_names.get(label, label), [*self.identities_of(members).values()])

    def answer_for(self, *keys: str) -> str | None:
        """What the user has said of the rows with the first of these keys, names or addresses."""
        for key, how in (
            self._answers[x] for x in map(folded, keys if self._answers else ()) if x in self._answers
        ):
            self.reading.heed("people", key)
            return how
        return None

    def log(self, key: str, members: Sequence[int], taken_for: str) -> None:
        names, rows = zip(*((self.names[row], self.draft.heads[row].name[1]) for row in members), strict=True)
        self.reading.log.repeated.append(Repeated(key, tuple(dict.fromkeys(names)), rows, taken_for))

    def place(self, row: int) -> str:
        return self.draft.place(self.draft.heads[row].name)

    @cached_property
    def lengths(self) -> list[int]:
        lengths: list[int] = np.bincount(self.draft.entries.owner, minlength=len(self.draft.heads)).tolist()
        return lengths

    def latest(self, submissions: list[int]) -> int:
        """By the time column if there is one, and otherwise the last row."""
        times = [self.draft.heads[row].time for row in submissions]

        def by(possible: Sequence[Convention]) -> set[int]:
            readings = ([moment(text, each) for text in times] for each in possible)
            return {max(zip(read, submissions, strict=True))[1] for read in readings if all(read)}

        winners = by(self._conventions) if any(times) else set()
        if len(winners) > 1:
            winners = by(self._likeliest) or winners
        if len(winners) > 1:
            rows = [self.draft.heads[row].name[1] for row in submissions]
            answers = [
                self._only(row, rows) for row in (self.draft.heads[x].name[1] for x in sorted(winners)[::-1])
            ]
            self.reading.ask(
                "which-is-latest",
                self.place(submissions[-1]),
                answers,
                name=self.names[submissions[-1]],
                times=times,
            )
        return max(winners, default=submissions[0 if self._is_newest_first else -1])

    def _only(self, row: int, rows: Sequence[int]) -> ReadingAnswer:
        before = (self.reading.schema.part(self.side).skip_rows or "").removeprefix("none")
        skipped = " ".join([before, *(str(other) for other in rows if other != row)]).strip()
        return ReadingAnswer.for_side(f"That of row {row}", self.side, skip_rows=skipped)

    @property
    def _is_newest_first(self) -> bool:
        return self.reading.schema.part(self.side).export == "surveymonkey"

    @cached_property
    def _conventions(self) -> list[Convention]:
        heads = self.draft.heads
        return conventions([head.time for head in heads[:: 1 + len(heads) // 500]])

    @cached_property
    def _likeliest(self) -> list[Convention]:
        return likeliest([head.time for head in self.draft.heads], self._conventions, self._is_newest_first)

    def as_names(self, *columns: Beside) -> ReadingAnswer:
        headers = [*self.name_headers, *(column.header for column in columns)]
        label = f"They are different people; call them by {listing(headers)}"
        return ReadingAnswer.role("name", *(f"{self.side}:{header}" for header in headers), label=label)

    def as_one_person(self) -> ReadingAnswer:
        return ReadingAnswer.for_side(
            "One person answered again; the latest counts", self.side, repeats="latest"
        )

    def as_different_people(self) -> ReadingAnswer:
        return ReadingAnswer.for_side("Every row is a different person", self.side, repeats="apart")
