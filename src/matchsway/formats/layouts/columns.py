"""A table with a role for each column, as the schema gives them. All layouts of tables read from this."""

from __future__ import annotations

from collections.abc import Collection, Container, Mapping, Sequence
from copy import copy
from functools import cached_property, partial
from typing import Self

import numpy as np

from matchsway.formats.asking import fault
from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.table import SAMPLE, Table, cell
from matchsway.formats.layouts.draft import Beside, Draft, Entries, Fact, Head, Looks, Mention, Used
from matchsway.formats.layouts.preparing import ROW_NUMBER, first_row_of_lists, header_row
from matchsway.formats.layouts.rows import of_agents
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Holder
from matchsway.formats.words.spelling import folded
from matchsway.market.names import Side
from matchsway.support.integers import Ints


class Columns:
    """Of the table below the `top` rows of titles. If it has a header, `first` is 1, and otherwise 0."""

    def __init__(self, whole: Table, top: int, first: int, holder: Holder | None, reading: Reading) -> None:
        self.whole, self.top, self.first, self.holder = whole, top, first, holder
        self.typed = self.table = table = whole.below(top)  # without any name that was joined from its parts
        self.header = table.row(0) if first and len(table) else []
        self.part = part = reading.schema.part(holder or "left")
        self.time = self.find(part.time) if part.time else None
        self._settle(self._roles(reading) if part.columns or reading.schema.columns else {})

    @classmethod
    def by_schema(cls, table: Table, holder: Holder, reading: Reading) -> Self:
        part = reading.schema.part(holder)
        if table.headed is not None:
            return cls(table, 0, int(table.headed), holder, reading)
        if part.header == "none":
            return cls(table, first_row_of_lists(table, part), 0, holder, reading)
        return cls(table, header_row(table, part), 1, holder, reading)

    def _roles(self, reading: Reading) -> dict[int, str]:
        every = range(self.typed.width)
        found = {c: x for c in every if (x := reading.standing(self.key(c), self.holder, self.label(c)))}
        return {c: found[c][0] for c in sorted(found, key=lambda c: found[c][1])}

    def _settle(self, roles: Mapping[int, str]) -> None:
        self.roles, self.table = dict(roles), self.typed
        if ROW_NUMBER in self.typed.added:
            self.roles = {c: role for c, role in roles.items() if role != "name"} | {
                self.whole.width - 1: "name"
            }
        # In long rows each row has one choice, so several columns with that role are the parts of its name.
        for role in ("name", "choice")[: 1 + (self.part.layout == "long")]:
            if len(parts := self.given(role)) > 1:
                self.table = self.table.with_column(parts[0], self.typed.joined(parts))

    def giving(self, roles: Mapping[int, str]) -> Self:
        """With these roles, in this order, after the others."""
        other = copy(self)
        other._settle({c: role for c, role in self.roles.items() if c not in roles} | dict(roles))
        return other

    def key(self, column: int) -> str:
        return self.typed.keys[column] if self.first else str(self.typed.column_number(column))

    def find(self, key: str) -> int | None:
        return next((c for c in range(self.typed.width) if folded(self.key(c)) == folded(key)), None)

    def label(self, column: int) -> str:
        return cell(self.header, column) or str(self.table.column_number(column))

    def title(self, column: int) -> str:
        return cell(self.header, column) or f"Column {self.table.column_number(column)}"

    def given(self, *roles: str) -> list[int]:
        """The columns that have one of these roles, in the order in which they were given."""
        return [c for c, role in self.roles.items() if role in roles]

    def needed(self, *roles: str) -> list[int]:
        """As `given`, if there are any."""
        if found := self.given(*roles):
            return found
        if keys := self.part.named(*roles):
            raise fault("column-missing", self.table.source, keys=keys, role=roles[0])
        raise fault("role-missing", self.table.source, role=roles[0])

    @property
    def name(self) -> int:
        """The column of the agents' names."""
        return (self.given("name") or self.given("id") or self.needed("name"))[0]

    @property
    def trial(self) -> Self:
        """Enough of it to try a way of reading on."""
        part = copy(self)
        vars(part).pop("body", None)
        part.table, part.typed = self.table.trial, self.typed.trial
        part.header = self.header[: part.table.width]
        part.roles = {c: role for c, role in self.roles.items() if c < part.table.width or role == "name"}
        return part

    def with_column(self, column: int, texts: Sequence[str]) -> Self:
        other = copy(self)
        other.table = self.table.with_column(column, texts)
        return other

    def distinct(self, column: int) -> list[str]:
        cells = self.table.coded_column(column).at(slice(self.first, None))
        return cells.at(cells.code > 0).compact().texts

    @cached_property
    def body(self) -> Ints:
        """The rows below the header, without its repeats."""
        return np.flatnonzero(~self.typed.like_first_row()) if self.first else np.arange(len(self.table))

    def agent_rows(self, name: int, known: Container[str], reading: Reading) -> Ints:
        return of_agents(self.table, self.body, name, known, reading)

    def mentions(self, rows: Ints, column: int, table: Table | None = None) -> list[Mention]:
        table = self.table if table is None else table
        texts = table.coded_column(column).at(rows).listed()
        return list(zip(texts, *(part.tolist() for part in table.spots(rows, column)), strict=True))

    def in_row(self, row: int, columns: Collection[int]) -> list[Mention]:
        texts = self.table.row(row)
        spots = self.table.spots(np.full(len(columns), row), np.array([*columns], int))
        return list(zip((cell(texts, c) for c in columns), *(part.tolist() for part in spots), strict=True))

    def heads(self, rows: Ints, name: int) -> list[Head]:
        times = self.times(rows).listed() if self.timed else [""] * len(rows)
        return list(map(Head, self.mentions(rows, name), times))

    def times(self, rows: Ints) -> Coded:
        """When they were sent, if it is `timed`."""
        return self.table.coded_column(self.time or 0).at(rows)

    @property
    def timed(self) -> bool:
        return self.time is not None

    def draft(self, layout: str, heads: list[Head], entries: Entries | None = None) -> Draft:
        table, entries = self.table, Entries.of([]) if entries is None else entries
        return Draft(
            table.source,
            layout,
            heads,
            entries,
            integers=table.integers,
            shown=table.shown,
            added=table.added,
        )

    def account(
        self,
        draft: Draft,
        used: Mapping[int, str],
        rows: Ints,
        whose: Mapping[Side, int],
    ) -> None:
        """Put every title and column on the draft. `whose` are the columns of names in these `rows`."""
        table, used = self.table, {**dict.fromkeys(self.given("name")[1:], "name"), **used}
        if len(rows) == len(draft.heads) and len(whose) == 1 and not draft.across:
            draft.typed = [*map(self.title, range(table.width))], self.typed.only(rows)
        elif self.first and not draft.across:
            draft.naming = [self._naming(c, rows, whose) for c in sorted(used) if used[c] == "name"]
        draft.titles += map(self.whole.line, range(self.top))
        draft.used += [Used(self.key(c), self.label(c), used[c]) for c in sorted(used)]
        hints: dict[int | None, Looks] = dict.fromkeys(range(min(whose.values())), "leading")
        hints[self.time] = "time"
        if table.side_column is not None:
            hints[table.side_column] = "side"
        cells = np.flatnonzero(~np.isin(table.across, list(used)) & np.isin(table.down, rows))
        cells = cells[np.argsort(table.across[cells], kind="stable")]
        start = np.searchsorted(table.across[cells], np.arange(table.width + 1))
        for c in range(table.width):
            if c not in used and (start[c] < start[c + 1] or cell(self.header, c)):
                mine = cells[start[c] : start[c + 1]][:SAMPLE]
                sides = [side for side in whose if len(whose) == 1 or self._is_constant(mine, whose[side])]
                facts = partial(self._facts, rows, whose, c)
                sample, headed = table.cells.at(mine).listed(), bool(cell(self.header, c))
                draft.beside.append(
                    Beside(
                        self.key(c),
                        self.label(c),
                        table.place(0, c),
                        sample,
                        tuple(sides),
                        facts,
                        hints.get(c, ""),
                        headed,
                        any(abs(c - name) == 1 for name in whose.values()),
                    )
                )

    def _naming(self, column: int, rows: Ints, whose: Mapping[Side, int]) -> Beside:
        """A column of names as it was typed, before any other was joined to it."""
        side, name = next(iter(whose.items()))

        def facts(_: Side) -> list[Fact]:
            names = self.table.coded_column(name).code[rows]
            firsts = rows[np.sort(np.unique(names, return_index=True)[1])]
            return list(
                zip(self.mentions(firsts, name), self.mentions(firsts, column, self.typed), strict=True)
            )

        return Beside(
            self.key(column),
            self.label(column),
            self.table.place(0, column),
            [],
            (side,),
            facts,
            headed=bool(cell(self.header, column)),
        )

    def _is_constant(self, cells: Ints, name: int) -> bool:
        """Whether these cells have one value for each agent."""
        agents = self.table.coded_column(name).code[self.table.down[cells]].tolist()
        return len(set(zip(agents, self.table.cells.code[cells].tolist(), strict=True))) == len(set(agents))

    def _facts(self, rows: Ints, whose: Mapping[Side, int], column: int, side: Side) -> list[Fact]:
        if side not in whose:
            return []
        if len(whose) > 1:  # an agent has many rows, and need not repeat itself
            names, values = (
                self.table.coded_column(c).code[rows].astype(np.int64) for c in (whose[side], column)
            )
            firsts = np.sort(np.unique(names << 32 | values, return_index=True)[1])
            rows = rows[firsts[(values[firsts] > 0) & (names[firsts] > 0)]]
        return list(zip(self.mentions(rows, whose[side]), self.mentions(rows, column), strict=True))
