"""What the files said of each agent beside its list, kept as typed so that it can go out with the results."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from matchsway.market.names import Name
from matchsway.support.integers import NONE, Ints


class Records(NamedTuple):
    """Only the filled cells are held, row by row."""

    headers: Sequence[str]
    rows: Mapping[Name, int]
    start: Ints  # of each row's cells
    column: Ints
    code: Ints  # of the cell's text
    texts: Sequence[str]
    identities: Sequence[int] = ()  # the columns of addresses and numbers
    limits: Sequence[int] = ()  # the columns of minimums and of supervisors' limits
    names: Sequence[int] = ()  # the columns that the names are made of
    own_names: Mapping[Name, str] = {}  # of those whose label is something else

    def of(self, name: Name) -> list[str]:
        """A text for each header."""
        row = [""] * len(self.headers)
        if name in self.rows:
            cells = slice(self.start[self.rows[name]], self.start[self.rows[name] + 1])
            for column, code in zip(self.column[cells].tolist(), self.code[cells].tolist(), strict=True):
                row[column] = self.texts[code]
        return row

    def under(self, header: str, names: Iterable[Name]) -> dict[Name, str]:
        """Each one's text in one column."""
        cells = np.flatnonzero(self.column == self.headers.index(header))
        rows = np.searchsorted(self.start, cells, side="right") - 1
        texts = dict(
            zip(rows.tolist(), (self.texts[code] for code in self.code[cells].tolist()), strict=True)
        )
        return {name: texts.get(self.rows.get(name, NONE), "") for name in names}

    def with_row(self, name: Name, cells: Mapping[str, str]) -> Records:
        """For one more agent. The `cells` are by header."""
        filled = {c: cells[header] for c, header in enumerate(self.headers) if cells.get(header)}
        own = " ".join(filled[c] for c in self.names if c in filled)
        return self._replace(
            rows={**self.rows, name: len(self.start) - 1},
            start=np.append(self.start, self.start[-1] + len(filled)),
            column=np.append(self.column, np.array(list(filled), dtype=np.int32)),
            code=np.append(self.code, len(self.texts) + np.arange(len(filled))),
            texts=[*self.texts, *filled.values()],
            own_names={**self.own_names, name: own} if own and own != name else self.own_names,
        )

    def outdated(self) -> Records:
        """Once a limit has been changed, its column says only what the file said."""
        headers = [
            f"{text} (in the file)" if c in self.limits else text for c, text in enumerate(self.headers)
        ]
        return self._replace(headers=headers, limits=())


class ShortNames(Mapping[str, Name]):
    """Where a name is in several columns: each part, address or number that only one person has."""

    def __init__(self, records: Records) -> None:
        self._records = records

    @cached_property
    def _owners(self) -> dict[str, Name]:
        records, owners = self._records, dict[str, set[Name]]()
        for name in records.rows if len(records.names) > 1 else ():
            cells = records.of(name)
            for c in (*records.names, *records.identities):
                owners.setdefault(cells[c], set()).add(name)
        return {text: names.pop() for text, names in owners.items() if text and len(names) == 1}

    def __getitem__(self, text: str) -> Name:
        return self._owners[text]

    def __iter__(self) -> Iterator[str]:
        return iter(self._owners)

    def __len__(self) -> int:
        return len(self._owners)
