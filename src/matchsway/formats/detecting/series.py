"""Which columns or keys are an agent's choices: those whose header, or place in a series, says so."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

from matchsway.formats.words.vocabulary import (
    ADMITTED,
    CHOICE,
    FALLBACK,
    FAVOURITE,
    LABEL,
    PAST,
    REMARK,
    RULE,
    VETO,
    ordinal,
    other_ordinal,
    says,
)

_COUNTERS = (
    r"\d{1,6}|(?<![^\W_])(?:[a-z]|[ivx]{2,4}|one|two|three|four|five|six|seven|eight|nine|ten)(?![^\W_])"
)
_MOST_CHOICES = 999
_FIRST = {"0", "1", "a", "i", "one"}


class SeriesColumn(NamedTuple):
    header: str
    filled: int
    hits: int  # cells with a known name

    @property
    def mostly_names(self) -> bool:
        return 2 * self.hits >= self.filled > 0

    @property
    def may_hold_names(self) -> bool:
        """A few cells under no header may be misspelt names. They have to be read, and so reported."""
        return bool(self.hits) or (not self.header and self.filled <= 2)


class Series(NamedTuple):
    columns: list[int]  # best first
    whole: bool = False  # it starts at the first choice and has no gap, so what stands before it is none
    sure: bool = True  # otherwise these only hold known names
    guessed: bool = False  # the headers are alike, but their order is the file's
    periods: Mapping[int, str] = {}  # where each column is for one


def choices_among(columns: Mapping[int, SeriesColumn], told: Sequence[int], after: int) -> Series:
    """`told` are those that the user named as choices. Unless headed so, none is up to the column `after`."""
    found = _found({c: column for c, column in columns.items() if c not in told}, after)
    if not told:
        return found
    # Beside the user's own, only a numbered series is beyond doubt.
    others = [c for c in found.columns if ordinal(columns[c].header) is not None or not columns[c].header]
    others = others if any(columns[c].hits for c in others) else []
    chosen = others if found.sure else []
    for c in told if chosen else ():
        chosen.insert(sum(other < c for other in chosen), c)
    as_told = iter(told)  # among themselves they keep the order that was stated
    return Series([next(as_told) if c in told else c for c in chosen] or list(told))


def _found(columns: Mapping[int, SeriesColumn], after: int) -> Series:
    """By the strongest evidence that there is: numbers in the headers, the word "choice", or the cells."""
    numbered = {c: place for c, column in columns.items() if (place := ordinal(column.header)) is not None}
    # One number in every header, such as a year, is not theirs.
    is_shared = (
        len(numbered) > 1 and len(set(numbered.values())) == 1 and min(numbered.values()) > _MOST_CHOICES
    )
    if numbered and not is_shared:
        return _numbered(columns, numbered)
    worded = [c for c, column in columns.items() if column.hits and says(CHOICE, column.header)]
    if worded:
        series = _worded(columns, [c for c in worded if not is_other(columns[c].header)] or worded)
    else:
        series = _by_cells({c: column for c, column in columns.items() if c > after})
    places = {c: place for c in series.columns if (place := other_ordinal(columns[c].header))}
    in_order = iter(sorted(places, key=places.__getitem__))
    return series._replace(columns=[next(in_order) if c in places else c for c in series.columns])


def _numbered(columns: Mapping[int, SeriesColumn], numbered: dict[int, int]) -> Series:
    # "Reason for 1st choice" is numbered too, but stands beside a column that has the names.
    if len(set(numbered.values())) < len(numbered):
        plain = {place for c, place in numbered.items() if not is_other(columns[c].header)}
        numbered = {c: k for c, k in numbered.items() if k not in plain or not is_other(columns[c].header)}
    places_with_names = {numbered[c] for c in numbered if columns[c].hits}
    chosen = [c for c in numbered if columns[c].hits or numbered[c] not in places_with_names]
    chosen.sort(key=numbered.__getitem__)
    places = [numbered[c] for c in chosen]
    if len(set(places)) < len(places):
        return Series([c for c in chosen if columns[c].hits], sure=False)
    filled = _with_gaps_filled(columns, chosen, numbered)
    whole = places[0] <= 1 and places[-1] - places[0] == len(filled) - 1
    return Series(filled + _overflow(columns, filled[-1]), whole, guessed=filled != chosen)


def _with_gaps_filled(
    columns: Mapping[int, SeriesColumn], chosen: list[int], numbered: dict[int, int]
) -> list[int]:
    """Where a number is skipped, and just so many choices stand there, their ordinals are misspelt."""
    filled = chosen[:1]
    for before, after in pairwise(chosen):
        lacking = numbered[after] - numbered[before] - 1
        between = (c for c in range(before + 1, after) if lacking and c in columns and c not in numbered)
        found = [c for c in between if columns[c].mostly_names and says(CHOICE, columns[c].header)]
        filled += [*found * (len(found) == lacking), after]
    return filled


def _overflow(columns: Mapping[int, SeriesColumn], last: int) -> list[int]:
    """Choices that were written on past the last header."""
    beyond = [c for c in columns if c > last]
    if any(columns[c].header for c in beyond):
        return []
    return [c for c in beyond if columns[c].hits or (columns[c].filled and c == last + 1)]


def _worded(columns: Mapping[int, SeriesColumn], worded: Sequence[int]) -> Series:
    """One header, such as "Preferences", may stand for all the columns without one that follow it."""
    under = {
        c: column for c, column in columns.items() if c in worded or (c > min(worded) and not column.header)
    }
    chosen = _from_first_with_names(under)
    if all(columns[c].header for c in chosen):
        chosen.sort(key=lambda c: _preference(columns[c].header))
    # Headers that are the same but for a letter, such as Choice A and Choice B, leave no doubt.
    stems = {re.sub(_COUNTERS, "#", _bare(columns[c].header)) for c in chosen if columns[c].header}
    return Series(chosen, whole=len(worded) == 1, guessed=len(stems) > 1)


def _from_first_with_names(columns: Mapping[int, SeriesColumn]) -> list[int]:
    first = next((c for c, column in columns.items() if column.mostly_names), None)
    return [] if first is None else [c for c in columns if c >= first and columns[c].may_hold_names]


def _by_cells(columns: Mapping[int, SeriesColumn]) -> Series:
    """No header speaks of choices. Columns of names are choices if they have none, or headers of one kind."""
    chosen = _from_first_with_names(columns)
    headed = [c for c in chosen if columns[c].header]
    plain = [c for c in headed if not is_other(columns[c].header)]
    if not headed:
        return Series(_last_run(columns, chosen))
    if not plain and len(headed) == len(chosen):
        return Series([])
    if not (series := _counted(columns)):
        headers = [columns[c].header for c in plain]
        if len(plain) != 1 and not are_alike(headers) and sorted(map(_preference, headers)) != [-1, 1]:
            return Series(chosen, sure=False)
        series = Series(sorted(plain, key=lambda c: _preference(columns[c].header)), guessed=len(plain) > 1)
    unheaded = [c for c in chosen if c > max(series.columns) and not columns[c].header]
    return series._replace(columns=series.columns + unheaded)


def _preference(header: str) -> int:
    """Of choices that have no numbers: the favourite first, and a reserve last."""
    return says(FALLBACK, header) - says(FAVOURITE, header)


def _last_run(columns: Mapping[int, SeriesColumn], chosen: list[int]) -> list[int]:
    """With no header, names that other text parts from a run of choices may be something else.

    They are left to be asked about, unless every choice is followed by a remark.
    """
    others = [c for c, column in columns.items() if column.filled and c not in chosen]
    runs = (
        [list(run) for _, run in groupby(chosen, lambda c: sum(other < c for other in others))]
        if others
        else []
    )
    return chosen if all(len(run) == 1 for run in runs) else max(reversed(runs), key=len)


def _counted(columns: Mapping[int, SeriesColumn]) -> Series | None:
    """Headers that differ only in a number or a letter, such as Topic A and Topic B."""
    stems: dict[str, list[int]] = {}
    for c, column in columns.items():
        if column.header and not is_other(column.header):
            stems.setdefault(re.sub(_COUNTERS, "#", _bare(column.header)), []).append(c)
    for group in stems.values():
        if len(group) > 1 and any(columns[c].mostly_names for c in group):
            counter = {c: ["", *re.findall(_COUNTERS, _bare(columns[c].header))][-1] for c in group}
            if len({*counter.values()}) < len({columns[c].header for c in group}):
                return Series(group, sure=False)  # several series, such as one for each period
            if all(text.isdigit() for text in counter.values()):
                group.sort(key=lambda c: int(counter[c]))
            return Series(group, whole=counter[group[0]] in _FIRST)
    return None


def _bare(header: str) -> str:
    """Without a remark at its end, as in "Wunsch 3 (optional)"."""
    return re.sub(r"(?<=\w)\s*(\([^()]*[^\W\d]{2}[^()]*\)|\*)$", "", header.lower()[:300])


def is_other(header: str) -> bool:
    return any(says(words, header) for words in (VETO, PAST, RULE, REMARK, ADMITTED))


def are_alike(headers: list[str]) -> bool:
    """As in Erstwunsch and Zweitwunsch, or Premier choix and Second choix."""
    backwards = zip(*(header.lower()[::-1] for header in headers), strict=False)
    ending = "".join(same[0] for same in takewhile(lambda letters: len(set(letters)) == 1, backwards))[::-1]
    words = set.intersection(*(set(header.lower().split()) for header in headers)) if headers else set()
    return any(len(text.strip()) > 3 and not says(LABEL, text) for text in (ending, *words))
