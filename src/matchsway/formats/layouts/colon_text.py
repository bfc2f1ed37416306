"""Lines of `name: a > b`. In one file the left side comes first, then an empty line, then the right."""

from __future__ import annotations

import re
from functools import partial
from typing import NamedTuple

import numpy as np

from matchsway.formats.asking import fault
from matchsway.formats.containers.sizes import check_size
from matchsway.formats.containers.sources import Lines
from matchsway.formats.containers.table import place
from matchsway.formats.layouts.draft import Draft, Head, Mention, UnreadSide
from matchsway.formats.layouts.ranking_text import split_ranking, split_rankings
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import LABEL, role
from matchsway.market.names import Side


class ColonLine(NamedTuple):
    number: int
    name: str
    rest: str
    opens: bool  # an empty line or a heading stands above it
    heading: Side | None
    titles: list[Mention]  # above it


def parse_lines(document: Lines, reading: Reading) -> list[ColonLine]:
    lines: list[ColonLine] = []
    opens, heading = False, None
    titles: list[Mention] = []
    for number, text in enumerate(map(str.strip, document.text.split("\n")), 1):
        name, colon, rest = text.partition(": " if ": " in text else ":")
        if text.startswith("#"):
            reading.assign(document.source, f"line {number}", "", None, "comment")
            continue
        is_heading = not rest and LABEL.fullmatch(name.strip("[]=- ")) is not None
        if colon and not is_heading:
            lines.append(ColonLine(number, name.strip(), rest.strip(), opens, heading, titles))
            opens, titles = False, []
            continue
        where = place(document.source, number, unit="line")
        if is_heading:
            heading = role(name)
            reading.assign(document.source, f"line {number}", "", None, "heading")
        elif text and lines and (not opens or re.search("[>,]", text)):
            raise fault("no-colon", where)
        elif text:
            titles.append((text, number, 0))
        opens = True
    for line in lines[-1:]:
        line.titles.extend(titles)
    return lines


def lists(source: str, lines: list[ColonLine], side: Side) -> UnreadSide:
    check_size("\n".join(line.rest for line in lines), source, 1)
    names = [name for line in lines for name in {line.name, _without_capacity(line.name)[0]}]
    return UnreadSide(names, partial(_read, source, lines, side))


def two_sides(document: Lines, reading: Reading) -> tuple[list[ColonLine], list[ColonLine]]:
    lines = parse_lines(document, reading)
    breaks = [i for i, line in enumerate(lines) if i and line.opens]
    headed = [i for i in breaks if lines[i].heading != lines[i - 1].heading]
    if len(headed) == 1:
        breaks = headed
    elif len(breaks) != 1:
        breaks = _first_listed(lines, breaks)
    if not breaks:
        raise fault("no-second-side", document.source)
    sides = lines[: breaks[0]], lines[breaks[0] :]
    return sides[::-1] if lines[-1].heading == "left" and lines[0].heading == "right" else sides


def _first_listed(lines: list[ColonLine], breaks: list[int]) -> list[int]:
    """The second side begins with, or in the block of, the first agent that an earlier line lists."""
    known = Directory(_without_capacity(line.name)[0] for line in lines)
    if len(known.exact) <= 0.6 * len(lines):  # the same names on both sides tell nothing
        return []
    listed: set[str] = set()
    for i, line in enumerate(lines):
        if folded(_without_capacity(line.name)[0]) in listed:
            return [b for b in breaks if b <= i][-1:] or [i]
        listed.update(folded(name) for group in split_ranking(line.rest, known) for name in group)
    return []


def _without_capacity(name: str) -> tuple[str, str | None]:
    found = re.fullmatch(r"(.*\S) ?\((\d+)\)", name[-300:]) if len(name) <= 300 else None
    return (found[1], found[2]) if found else (name, None)


def _read(source: str, lines: list[ColonLine], side: Side, known: Directory, reading: Reading) -> Draft:
    entries = split_rankings([line.rest for line in lines], known)
    entries = entries._replace(row=np.array([line.number for line in lines], int)[entries.owner])
    draft = Draft(source, "colon text", [], entries, unit="line", guessed=False)
    draft.titles = [title for line in lines for title in line.titles]
    for line in lines:
        name, seats = _without_capacity(line.name)
        draft.heads.append(Head((name, line.number, 0)))
        if side == "left" and seats not in (None, "1"):
            raise fault("capacity-on-left", place(source, line.number, unit="line"))
        if side == "right" and seats is not None:
            draft.seats.append((draft.heads[-1].name, (seats, line.number, 0)))
    return draft
