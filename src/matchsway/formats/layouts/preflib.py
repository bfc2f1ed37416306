"""PrefLib's ordinal and categorical files.

A line is a number of voters and the order that they share, with ties in braces.

Since 2022 the lines read `2: 1,{2,3}` below comments that name the alternatives. Before, the file began with
their number, a line `1,name` for each and a line of counts, and its lines read `2,1,{2,3}`.
"""

from __future__ import annotations

import re
from functools import lru_cache, partial
from typing import NamedTuple

from matchsway.formats import limits
from matchsway.formats.asking import fault
from matchsway.formats.containers.sources import Votes
from matchsway.formats.containers.table import place
from matchsway.formats.layouts.draft import Draft, Entries, Head, UnreadSide
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.marks import is_refusal
from matchsway.support.wording import listing, quoted

_ORDER = re.compile(r"(\d{1,9})\s*[:,]((?:[\d\s,]|\{[\d\s,]*\})*+)")


class _Ballot(NamedTuple):
    line: int
    voters: int
    ties: list[list[str]]


def lists(document: Votes, by_number: bool, most: int | None = None) -> UnreadSide:
    """The voters are called 1, 2, 3 down the file. With `most`, so many lines are read, once each."""
    names, orders = _parsed(document)
    orders = orders if most is None else [order._replace(voters=1) for order in orders[:most]]
    voters = [str(i) for i in range(1, sum(order.voters for order in orders) + 1)]
    called = {number: number for number in names} if by_number else names
    return UnreadSide(voters, partial(_read, document, orders, voters, called))


def alternatives(document: Votes, by_number: bool) -> list[str]:
    names = _parsed(document)[0]
    return list(names if by_number else names.values())


@lru_cache(maxsize=1)
def _parsed(document: Votes) -> tuple[dict[str, str], list[_Ballot]]:
    source, text = document
    lines = [
        (i, line) for i, line in enumerate(map(str.strip, text.split("\n")), 1) if line and line[0] != "#"
    ]
    named = re.findall(r"^# ALTERNATIVE NAME (\d+):(.*)", text, re.MULTILINE)
    announced = re.findall(r"^# NUMBER VOTERS: *(\d{1,9})", text, re.MULTILINE)
    if lines and re.fullmatch(r"\d{1,9}", lines[0][1]):
        count = int(lines[0][1])
        named, lines = [line.partition(",")[::2] for _, line in lines[1 : count + 1]], lines[count + 2 :]
    orders = [_order(source, *line) for line in lines]
    limits.within(
        sum(o.voters * max(sum(map(len, o.ties)), 1) for o in orders), limits.PAIRS, source, "list entries"
    )
    voters = sum(order.voters for order in orders)
    if announced and int(announced[0]) != voters:
        raise fault("voters-disagree", source, announced=int(announced[0]), voters=voters)
    if not voters:
        raise fault("no-voters", source)
    names = {number.strip(): name.strip() or number.strip() for number, name in named}
    listed = {number: number for order in orders for tie in order.ties for number in tie}
    return names or listed, orders


def _order(source: str, line: int, text: str) -> _Ballot:
    if not (found := _ORDER.fullmatch(text)):
        raise fault("no-order", place(source, line, unit="line"))
    ties = [re.findall(r"\d+", tie) for tie in re.findall(r"\{[^}]*\}|\d+", found[2])]
    return _Ballot(line, int(found[1]), ties)


def _refusing(document: Votes, reading: Reading) -> set[int]:
    """In a file of categories, each line's braces are those in turn. These ones mean "not acceptable"."""
    categories = [
        name.strip() for name in re.findall(r"^# CATEGORY NAME \d+:(.*)", document.text, re.MULTILINE)
    ]
    if not categories:
        if re.search("^# DATA TYPE: *cat", document.text, re.MULTILINE):
            reading.note("unnamed-categories", document.source)
        return set()
    refused = {k for k, name in enumerate(categories) if reading.is_unranked(name) or is_refusal(name)}
    reading.note(
        "categories",
        document.source,
        accepted=[name for k, name in enumerate(categories) if k not in refused],
        refused=listing([quoted(categories[k]) for k in sorted(refused)], 9) or "none",
    )
    return refused


def _read(
    document: Votes,
    orders: list[_Ballot],
    voters: list[str],
    names: dict[str, str],
    known: Directory,
    reading: Reading,
) -> Draft:
    refused, lists, lines = _refusing(document, reading), list[list[list[str]]](), list[int]()
    for line, times, ties in orders:
        mine = [[names.get(x, x) for x in tie] for k, tie in enumerate(ties) if tie and k not in refused]
        lists += [mine] * times
        lines += [line] * times
    heads = [Head((voter, line, 0)) for voter, line in zip(voters, lines, strict=True)]
    return Draft(
        document.source, "PrefLib orders", heads, Entries.of(lists, lines), unit="line", literal=True
    )
