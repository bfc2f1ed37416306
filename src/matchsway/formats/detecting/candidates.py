"""The ways in which a source could be one side. The other side's names decide between them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from matchsway.formats.containers.sources import Document
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Entries, Looks
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Part
from matchsway.formats.words.directory import Directory
from matchsway.market.messages import Message


class Decision(NamedTuple):
    part: Part  # all that reading the lists needs. The other columns are judged once they have been read
    looks: Mapping[str, Looks] = {}  # of those, by key
    columns: Columns | None = None  # of a table


class Candidate(NamedTuple):
    layout: str
    agents: Sequence[str]
    # Both are given the other side's agents. The first reads a sample of the lists, and tells nothing.
    tried: Callable[[Directory], Entries]
    decided: Callable[[Directory, Reading], Decision]
    source: Document | None = None  # from which the decision reads this side alone
    evidence: int = 0  # from the source itself; below 0, the reading counts only if nearly every name fits
    upright: bool = True  # its rows, or first column, name the agents whose lists these are
    label: str = ""  # the header above them
    column: str = ""  # the header of the column of names, where there is a choice
    ranked: bool = False  # read this way, every list counts 1, 2, 3
    ranks: bool = True  # otherwise the source only names its agents
    question: str = ""  # the header of the values, where there may be several sets of them


class Readings(NamedTuple):
    """The unusual ones are tried only if none of the others fits every name."""

    source: str
    usual: list[Candidate]
    unusual: Callable[[], list[Candidate]] = list
    failure: Message | None = None  # if there is none


def no_lists(known: Directory) -> Entries:
    return Entries.of([])


def as_it_is(part: Part) -> Callable[[Directory, Reading], Decision]:
    """For a candidate that the other side's names do not change."""
    return lambda known, reading: Decision(part)
