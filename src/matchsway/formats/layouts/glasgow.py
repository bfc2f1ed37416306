"""The Glasgow text format: the two counts, then a line for each agent, with ties in parentheses.

A right agent's line may have its capacity after its number. Comments at the end, which only this
package writes and reads, give the agents' names and settle whether there are capacities.
"""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from matchsway.formats import limits
from matchsway.formats.asking import ReadingAnswer, fault, unsettled
from matchsway.formats.containers.sizes import check_size
from matchsway.formats.containers.sources import Lines
from matchsway.formats.containers.table import place
from matchsway.formats.layouts.draft import Draft, Entries, Head, Mention
from matchsway.formats.reading import Reading
from matchsway.market.names import SIDES
from matchsway.support.integers import Ints

_COUNTS = re.compile(r"(?:0\n(\d+)\n(\d+)|(\d+)[ \t]+(\d+))(?:\n|$)", re.ASCII)
_NAME = re.compile(r'^# (left|right) (\d+) is ("(?:[^"\\\n]|\\.)*"|-?\d{1,99})$', re.MULTILINE)


class _AgentLine(NamedTuple):
    number: int
    name: str
    items: Sequence[str | list[str]]  # an inner list is a tie


def _numbered(document: Lines) -> list[tuple[int, str]]:
    lines = enumerate(map(str.strip, document.text.split("\n")), 1)
    return [(number, text) for number, text in lines if text and not text.startswith("#")]


def recognise(document: Lines) -> bool:
    return _COUNTS.match("\n".join(text for _, text in _numbered(document)[:3])) is not None


def read(document: Lines, reading: Reading) -> tuple[Draft, Draft]:
    source, lines = document.source, _numbered(document)
    if (counts := _COUNTS.match("\n".join(text for _, text in lines[:3]))) is None:
        raise fault("broken-glasgow", source)
    where = place(source, lines[0][0], unit="line")
    n_left, n_right = (int(text[:30]) for text in counts.groups() if text)
    limits.within(max(n_left, n_right), limits.PAIRS, where, "agents on a side")
    body = lines[3 if counts[1] else 1 :]
    if len(body) != n_left + n_right:
        raise fault("counts-disagree", where, n_left=n_left, n_right=n_right, lines=len(body))
    for lines in (body[:n_left], body[n_left:]):
        check_size("\n".join(text for _, text in lines), source, 1)
    parsed = [_parse_line(source, number, text) for number, text in body]
    left = _draft(source, parsed[:n_left], False)
    plain = _draft(source, parsed[n_left:], False)
    seated = None
    if all(
        line.items and isinstance(line.items[0], str) and line.items[0].isdecimal()
        for line in parsed[n_left:]
    ):
        seated = _draft(source, parsed[n_left:], True)
    declared = re.search(r"^# capacities: (yes|no)$", document.text, re.MULTILINE)
    wanted = reading.schema.capacity_column
    reading.heed("capacity_column")
    if wanted is None:
        wanted = declared[1] == "yes" if declared else _has_capacities(left, plain, seated, source)
    if wanted and seated is None:
        raise fault("capacity-not-everywhere", source)
    drafts = left, seated if wanted and seated else plain
    for draft in drafts:
        draft.layout = f"Glasgow text {'with' if wanted else 'without'} capacities"
    for number, text in enumerate(map(str.strip, document.text.split("\n")), 1):
        if text.startswith("#") and not _NAME.match(text):
            reading.assign(source, f"line {number}", "", None, "comment")
    _apply_names(document, drafts)
    return drafts


def _parse_line(source: str, number: int, text: str) -> _AgentLine:
    tokens = re.sub("[:,]", " ", text).replace("(", " ( ").replace(")", " ) ").split()
    if not tokens or tokens[0] in "()":
        raise fault("no-agent-number", place(source, number, 1, "line"))
    if "(" not in text and ")" not in text:
        return _AgentLine(number, tokens[0], tokens[1:])
    items: list[str | list[str]] = []
    tie: list[str] | None = None
    for token in tokens[1:]:
        if token == (")" if tie is None else "("):
            raise fault("parenthesis-astray", place(source, number, unit="line"))
        if token == "(":
            items.append(tie := [])
        elif token == ")":
            tie = None
        else:
            (items if tie is None else tie).append(token)
    if tie is not None:
        raise fault("parenthesis-open", place(source, number, unit="line"))
    return _AgentLine(number, tokens[0], items)


def _draft(source: str, lines: list[_AgentLine], seated: bool) -> Draft:
    seen: dict[str, int] = {}
    for line in lines:
        if seen.setdefault(line.name, line.number) != line.number:
            raise fault("second-line", place(source, line.number, unit="line"), name=line.name)
    heads = [Head((line.name, line.number, 1)) for line in lines]
    entries = Entries.of([line.items[seated:] for line in lines], [line.number for line in lines])
    draft = Draft(source, "", heads, entries, "line", literal=True, guessed=False)
    if seated:
        draft.seats = [
            (head.name, (str(line.items[0]), line.number, 0)) for head, line in zip(heads, lines, strict=True)
        ]
    return draft


def _has_capacities(left: Draft, plain: Draft, seated: Draft | None, source: str) -> bool:
    """Only one of the readings can make the two sides list the same pairs."""
    if seated is None or not seated.heads:
        return False
    codes: dict[str, int] = defaultdict(count().__next__)

    def pairs(draft: Draft) -> Ints:
        mine = np.array([codes[head.name[0]] for head in draft.heads], np.int64)[draft.entries.owner]
        theirs = draft.entries.names.each(codes.__getitem__, np.int64)
        return np.sort(mine << 32 | theirs if draft is left else theirs << 32 | mine)

    wanted, listed = np.unique(pairs(left)), pairs(seated)
    if np.array_equal(pairs(plain), wanted):
        return False
    if np.array_equal(np.unique(listed), wanted):
        return True
    # Otherwise a first number that can be no entry of its list settles it.
    names = {head.name[0] for head in left.heads}
    again = np.isin([codes[seats[0]] << 32 | codes[name[0]] for name, seats in seated.seats], listed)
    impossible = again | np.array([seats[0] not in names for _, seats in seated.seats])
    if 2 * impossible.sum() >= len(impossible):
        return True
    answers = [
        ReadingAnswer("Its capacity", {"capacity_column": True}),
        ReadingAnswer("Its first choice", {"capacity_column": False}),
    ]
    raise unsettled("capacity-or-choice", source, answers)


def _apply_names(document: Lines, drafts: tuple[Draft, Draft]) -> None:
    names: list[dict[str, str]] = [{}, {}]
    for side, number, text in _NAME.findall(document.text):
        try:
            name = json.loads(text)
        except ValueError:
            raise fault("name-comment-invalid", document.source, side=side, number=number) from None
        names[SIDES.index(side)][number] = str(name)
        if isinstance(name, int):
            drafts[SIDES.index(side)].integers.add(str(name))

    def renamed(mention: Mention, side: int) -> Mention:
        return names[side].get(mention[0], mention[0]), *mention[1:]

    for side, draft in enumerate(drafts if any(names) else ()):
        draft.heads = [Head(renamed(head.name, side)) for head in draft.heads]
        draft.seats = [(renamed(name, side), seats) for name, seats in draft.seats]
        texts = draft.entries.names.texts
        texts[:] = [names[1 - side].get(text, text) for text in texts]
