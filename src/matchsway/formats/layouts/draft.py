"""One side's lists as they were written: names are still text, and each knows its place in the file."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from matchsway.formats.containers.coded import Coded
from matchsway.formats.containers.table import Table, place
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.market.names import Side
from matchsway.support.integers import Flags, Ints
from matchsway.support.wording import quoted

Mention: TypeAlias = tuple[str, int, int]  # text, row, column; 0 where the source has none
Fact: TypeAlias = tuple[Mention, Mention]  # an agent, and something said of it


# What the layout can tell, and detection adds to. "leading" is before the names, and "early" before a
# series that lacks no choice.
Looks: TypeAlias = Literal["", "capacity", "time", "side", "leading", "early"]


class Used(NamedTuple):
    """A column or key that the layout reads."""

    key: str
    header: str
    said: str  # what it holds, in words


class Head(NamedTuple):
    """Whose list it is."""

    name: Mention
    time: str = ""


class Beside(NamedTuple):
    """A column or key that the layout itself has no use for."""

    key: str  # what the schema calls it
    header: str  # or the column's number
    where: str
    sample: list[str]  # of its filled cells
    sides: tuple[Side, ...]  # of whose agents it could speak, the likelier first
    facts: Callable[[Side], list[Fact]]
    looks: Looks = ""
    headed: bool = True
    by_the_names: bool = False  # it stands next to them
    in_grid: bool = False  # its key is the question of a form's grid


class Entries(NamedTuple):
    """The entries of all lists of a side. Each list's are together, best first."""

    names: Coded
    owner: Ints  # the number of the list
    tier: Ints  # rises along a list, except within a tie
    row: Ints
    column: Ints

    @classmethod
    def of(cls, lists: Sequence[Sequence[Any]], rows: Sequence[int] = ()) -> Entries:
        """From lists of names, in which an inner list is a tie."""
        items = list(chain.from_iterable(lists))
        owner = np.repeat(np.arange(len(lists), dtype=np.int32), list(map(len, lists)))
        tier = np.arange(len(items), dtype=np.int32)
        if list in set(map(type, items)):
            ties = [item if type(item) is list else [item] for item in items]
            items, tier = list(chain.from_iterable(ties)), np.repeat(tier, list(map(len, ties)))
        nowhere = np.zeros(len(items), dtype=np.int32)
        return cls(
            Coded.of(items), owner[tier], tier, np.array(rows)[owner[tier]] if rows else nowhere, nowhere
        )

    def at(self, entries: Ints | Flags) -> Entries:
        return Entries(self.names.at(entries), *(array[entries] for array in self._numbers))

    @property
    def _numbers(self) -> tuple[Ints, ...]:
        return self.owner, self.tier, self.row, self.column

    def joined(self, other: Entries) -> Entries:
        """With the entries of other lists that were coded together with these."""
        names = Coded(self.names.texts, np.concatenate([self.names.code, other.names.code]))
        both = Entries(names, *map(np.concatenate, zip(self._numbers, other._numbers, strict=True)))
        return both.at(np.argsort(both.owner, kind="stable"))

    def mention(self, entry: int | np.integer[Any]) -> Mention:
        return self.names.text(entry), int(self.row[entry]), int(self.column[entry])


class Valued(NamedTuple):
    """Entries in any order, each with the cell that says where it belongs."""

    entries: Entries
    cells: Coded
    where: Callable[[int, int], str]  # of the cell, given its entry's row and column; of the source for 0, 0
    hint: str = ""  # the text above the cells

    def place(self, entry: int | np.intp) -> str:
        return self.where(*self.entries.mention(entry)[1:])

    def at(self, entries: Flags) -> Valued:
        return self._replace(entries=self.entries.at(entries), cells=self.cells.at(entries))


@dataclass
class Draft:
    source: str
    layout: str  # in words
    heads: list[Head]
    entries: Entries
    unit: str = "row"
    valued: Valued | None = None  # further entries, which ranks or scores are yet to put in order
    # If the lists were made from ratings: those, the best first. An entry's is its tier, modulo their number.
    scale: Sequence[str] = ()
    literal: bool = False  # keys of a mapping: no two are the same agent, and 1.0 is not 1
    integers: set[str] = field(default_factory=set)  # names that stay integers
    maybe: list[Mention] = field(default_factory=list)  # titles, or agents with an empty list
    titles: list[Mention] = field(default_factory=list)
    seats: list[Fact] = field(default_factory=list)  # capacities that the layout has a place for
    used: list[Used] = field(default_factory=list)
    beside: list[Beside] = field(default_factory=list)
    part: str = "column"  # or "key"
    ranks: bool = True  # otherwise the source only names its agents, who are indifferent
    names_in_header: bool = False
    corner: str = ""  # of a table with one side's agents down it and the other's across
    across: bool = False  # this side's
    joined: list[tuple[Mention, str]] = field(default_factory=list)  # spellings taken to be one agent
    typed: tuple[list[str], Table] | None = None  # where each list has one row: the headers, and those rows
    naming: list[Beside] = field(default_factory=list)  # otherwise: the columns of its own names
    shown: Mapping[tuple[int, int], str] = field(default_factory=dict)  # as in `Table`
    one_wish_a_row: bool = False  # so the rows of one name may be one list
    added: frozenset[str] = frozenset()  # as in `Table`
    named_once: bool = False  # all entries for one partner go back to one cell, as in a table's header
    guessed: bool = True  # its layout, or what its numbers mean, was told from the content
    # Where choices are for periods: the key and the period of each such column, by its number in the source.
    periods: Mapping[int, tuple[str, str]] = field(default_factory=dict)
    numeric: Flags | None = None  # per text of the entries: it was given as an integer

    @property
    def all_entries(self) -> Entries:
        """With any that are not in order yet."""
        if self.valued is None:
            return self.entries
        return self.entries.joined(self.valued.entries) if len(self.entries.owner) else self.valued.entries

    def place(self, mention: Mention, owner: str | None = None) -> str:
        if mention[1]:
            return place(self.source, mention[1], mention[2], self.unit)
        return f"{self.source}, the list of {quoted(mention[0] if owner is None else owner)}"

    def entry_place(self, entry: int | np.integer[Any]) -> str:
        return self.place(self.entries.mention(entry), self.heads[self.entries.owner[entry]].name[0])


class UnreadSide(NamedTuple):
    """A side in its source. Its lists are read once the other side's agents are known."""

    agents: Sequence[str]
    read: Callable[[Directory, Reading], Draft]
