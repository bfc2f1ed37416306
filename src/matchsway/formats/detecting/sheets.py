"""Which sheet of a workbook is which. One that could change the result is used, or asked about."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import permutations
from typing import Literal

from matchsway.formats.asking import ReadingAnswer, unsettled
from matchsway.formats.containers.sources import Book
from matchsway.formats.containers.table import Table
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import number
from matchsway.formats.words.vocabulary import CAPACITY, SUPERVISOR, role, says
from matchsway.market.names import SIDES, Side
from matchsway.support.errors import InputError
from matchsway.support.wording import listing

Fit = Callable[[Table, Table, Reading], float]  # of two tables as the left and the right side; 2 is perfect
_MOST_TRIED = 6  # sheets


def of_one_side(book: Book, side: Side, reading: Reading) -> Reading:
    """For a workbook that is one of two sources."""
    names = book.with_data
    fitting = [name for name in names if len(names) == 1 or role(name) == side]
    if not (chosen := reading.schema.part(side).sheets or (fitting[0] if len(fitting) == 1 else None)):
        answers = [ReadingAnswer.for_side(name, side, sheets=name) for name in names]
        if len(alike := book.alike(reading, names)) > 1:
            answers.insert(
                0, ReadingAnswer.for_side(f"All of {listing(alike)}", side, sheets="+".join(alike))
            )
        raise unsettled("which-sheets", book.source, answers, sheets=[*book.sheets])
    return _passing_over(
        [name for name in names if name not in book.parts(chosen)], reading.deciding(side, sheets=chosen)
    )


def _passing_over(sheets: Sequence[str], reading: Reading) -> Reading:
    return Reading(
        replace(reading.schema, unused_sheets=(*reading.schema.unused_sheets, *sheets)), reading.log
    )


def of_both_sides(book: Book, fit: Fit, reading: Reading) -> Reading:
    names = book.with_data
    seats = [name for name in names if says(CAPACITY, name) and len(names) > 2]
    rest = [name for name in names if name not in seats[:1]]
    stated = [name for side in SIDES if (name := reading.schema.part(side).sheets)]
    named = [[name for name in rest if role(name) == side] for side in SIDES]
    if len(set(stated)) == 2:
        left, right = stated
    elif [len(some) for some in named] == [1, 1]:
        left, right = (some[0] for some in named)
    elif len(rest) == 2:
        left, right = rest[::-1] if says(CAPACITY, rest[0]) > says(CAPACITY, rest[1]) else rest
    else:
        left, right = _by_content(book, rest, fit, reading)
    others = [name for name in names if name not in (*book.parts(left), *book.parts(right))]
    if stated:
        reading = _passing_over([name for name in others if name not in seats[:1]], reading)
    else:
        _check_for_more_people(book, left, right, [name for name in others if name in rest], reading)
    reading = reading.deciding("left", sheets=left).deciding("right", sheets=right)
    return reading.deciding("places", sheets=next((name for name in seats if name in others), None))


def _choosing(left: str, right: str) -> ReadingAnswer:
    return ReadingAnswer(f"{left} chooses among {right}", {"sheets": f"{left},{right}"})


def _joining(lefts: list[str], right: str) -> ReadingAnswer:
    return ReadingAnswer(
        f"{listing(lefts)} all choose among {right}", {"sheets": f"{'+'.join(lefts)},{right}"}
    )


def _check_for_more_people(book: Book, left: str, right: str, others: list[str], reading: Reading) -> None:
    """A sheet with the left side's header, and with rows that it lacks, may hold late entries."""
    if len(alike := book.alike(reading, [left, *others[:_MOST_TRIED]]) if others else []) < 2:
        return
    rows = {name: {tuple(row) for row in book.sheet(name, reading.trial()).top_rows[1:]} for name in alike}
    if more := [name for name in alike[1:] if not rows[name] <= rows[left]]:
        only = ReadingAnswer(f"Only {left} counts", {"sheets": f"{left},{right}"})
        # The other side's opinions look just the same, if its table has the people as rows too.
        same_people = [x for x in more if {row[0] for row in rows[x]} == {row[0] for row in rows[left]}]
        answers = [_choosing(left, name) for name in same_people] + [_joining([left, *more], right), only]
        raise unsettled("more-rows", book.source, answers, more=more, sheet=left)


def _by_content(book: Book, names: list[str], fit: Fit, reading: Reading) -> tuple[str, str]:
    pairs = list(permutations(names[:_MOST_TRIED], 2))
    fits = dict[tuple[str, str], float]()
    for left, right in pairs:
        with suppress(InputError):
            trial = reading.trial()
            fits[left, right] = fit(book.sheet(left, trial), book.sheet(right, trial), trial)
    best = [pair for pair in fits if fits[pair] == max(fits.values()) > 1.5]
    # Of two sheets that fit either way round, the first is the left side unless a name says otherwise.
    best = [(a, b) for a, b in best if role(a) != "right" or role(b) == "right"] or best
    if len({frozenset(pair) for pair in best}) == 1 and len(names) <= _MOST_TRIED:
        return best[0]
    # Projects and their supervisors name each other too, but they are not the two sides.
    staff = [name for name in names if says(SUPERVISOR, name)]
    if staff and len(plain := [pair for pair in best if not set(pair) & set(staff)]) == 1:
        return plain[0]
    answers = [_choosing(a, b) for a, b in (best or pairs)[:6]]
    for right in dict.fromkeys(b for _, b in best):
        if len(alike := book.alike(reading, [a for a, b in best if b == right])) > 1:
            answers.insert(0, _joining(alike, right))
    raise unsettled("which-sheets", book.source, answers, sheets=[*book.sheets])


def with_further_capacities(book: Book, agents: Sequence[str], reading: Reading) -> Reading:
    """For a right side that has no capacities yet: another sheet may have them."""
    schema, known = reading.schema, Directory(agents)
    taken = {part for x in (schema.left, schema.right) for part in book.parts(x.sheets or "")}
    for name in (name for name in book.with_data if name not in taken):
        found = _numbers_beside(book, name, known, reading)
        if found == "headed":
            reading.note("capacities-from-sheet", book.source, sheet=name)
            unused = tuple(sheet for sheet in schema.unused_sheets if sheet != name)
            return Reading(replace(schema, unused_sheets=unused), reading.log).deciding("places", sheets=name)
        if found == "bare" and schema.default_capacity is None:
            answer = ReadingAnswer("They are not; each has one place", {"default_capacity": 1})
            reading.ask("sheet-of-numbers", book.source_of(name), [answer])
    return reading


def _numbers_beside(
    book: Book, name: str, known: Directory, reading: Reading
) -> Literal["headed", "bare"] | None:
    """Whether a sheet has numbers beside right agents, and whether a heading calls them capacities."""
    try:
        rows = book.sheet(name, reading.trial()).top_rows
    except InputError:
        return None
    about = [row for row in rows if any(text in known for text in row)]
    numbered = [row for row in about if any(number(x) is not None and x not in known for x in row)]
    if 2 * len(numbered) <= len(about):
        return None
    if any(says(CAPACITY, text) for row in rows[: rows.index(about[0])] for text in row):
        return "headed"
    return "bare" if len(about) <= len(known.exact) + 1 else None
