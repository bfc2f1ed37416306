"""Which headers speak of several places each: of how many one takes, of periods, or of choices for one."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from matchsway.formats.rules.categories import DATE
from matchsway.formats.rules.headers import NO, are_counts
from matchsway.formats.words.marks import is_tick
from matchsway.formats.words.numbers import is_blank, number, without_unit
from matchsway.formats.words.periods import (
    CLOCK,
    DAY,
    NTH,
    ORDINALS,
    PERIOD,
    SLOT,
    means_all,
    phrases_in,
    pieces_of,
    span_of,
    spelling_key,
    without_phrases,
)
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import (
    CAPACITY,
    CHOICE,
    FALLBACK,
    FAVOURITE,
    any_word,
    says,
    says_only,
    spaced,
)
from matchsway.market.names import Side
from matchsway.market.rules.periods import MOST_PERIODS

_Key = TypeVar("_Key")
_OFFERED = any_word(
    """offered available held runs? running on in at of the which s name id angeboten im am propos[eé]e?s?
    aangeboden op is it no nr number"""
)
_WHEN = any_word("when times? dates? wann uhrzeit datum quand horaires? wanneer tijd")
_DATE = any_word("dates? datum")
_HOW_MANY = any_word(
    r"number no nr num n count how\smany how\soften max maximum at\smost anzahl maximale? nombre nb aantal"
)
_RUNS = any_word(
    r"""runs repeats repetitions times\s(?:offered|run|held) how\soften durchf[uü]hrungen wiederholungen
    r[eé]p[eé]titions herhalingen"""
)
_TIMES = any_word("times veranstaltungen fois keer de")
_TAKEN = any_word(
    """courses workshops activities electives modules clubs seminars classes subjects sessions projects
    places programs programmes kurse projekte ags cours ateliers activit[eé]s vakken cursussen activiteiten
    papers reviews submissions proposals applications shifts"""
)
_WANTED = any_word(
    """of to take takes wanted needed required requested do would you like want attend der an de d
    gew[uü]nschter? souhait[eé]e?s gewenste?"""
)
_WISH = (
    r"(?:choices?|pref(?:erence)?s?|options?|picks?|wish|rank|priority|wahl|wunsch|keuze|choix|v(?:oe|œ)u)"
)
_NUMBERS = [  # of a choice, the surest first
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"\b{_WISH} ?#?(\d\d?)(?!\w|[:.]\d)",
        rf"\b({NTH}) ?(?:(?!{PERIOD.pattern})\w+ )?{_WISH}\b",
        rf"\b({NTH})(?!\w| ?{PERIOD.pattern})",
    )
]
_LAST_NUMBER = re.compile(r"(?<![\d:])(\d\d?)\W*$")
_LONGEST_NAME, _RESERVE = 30, 99


class RecognisedHeader(NamedTuple):
    role: str
    period: str = ""  # if the whole column is about one
    sure: bool = True  # otherwise its numbers may count periods, and not name them


@lru_cache(maxsize=1 << 12)
def role_by_header(header: str, side: Side) -> RecognisedHeader | None:
    if side == "left":
        return RecognisedHeader("takes") if _says_takes(header) else None
    if _says_runs(header):
        return RecognisedHeader("runs")
    if phrases := phrases_in(header):
        return (
            RecognisedHeader("period", " ".join(phrases))
            if says_only(without_phrases(header), _OFFERED, CAPACITY)
            else None
        )
    says_when = says(PERIOD, header) or says(_WHEN, header) or says(_OFFERED, header)
    return (
        RecognisedHeader("period")
        if says_when and says_only(re.sub(r"\(.*\)", "", header), PERIOD, _WHEN, _OFFERED)
        else None
    )


def timetable_roles(
    columns: Mapping[_Key, tuple[str, Sequence[str]]], side: Side
) -> dict[_Key, RecognisedHeader]:
    """Each of the `columns` is its header and some of its cells. Both must fit."""
    found, ticked, naming = (
        dict[_Key, RecognisedHeader](),
        dict[_Key, RecognisedHeader](),
        dict[_Key, RecognisedHeader](),
    )
    for key, (header, sample) in columns.items():
        if (guess := role_by_header(header, side)) is None:
            continue
        cells = [text for text in sample if not is_blank(text)]
        if guess.period and are_offers(cells):
            ticked[key] = guess
        elif guess.role != "period" and _are_few(cells):
            found[key] = guess
        elif guess == RecognisedHeader("period") and _names_periods(header, cells):
            naming[key] = guess._replace(sure=not (header[-1] in "sS" and all(map(str.isdecimal, cells))))
    if len(ticked) > 1:
        return found | ticked
    days = [key for key in naming if says(DAY, columns[key][0]) and not says(SLOT, columns[key][0])]
    # A time of day beside a slot only says when that is.
    others = sorted(
        (key for key in naming if key not in days), key=lambda key: not says(SLOT, columns[key][0])
    )
    if others and says(SLOT, columns[others[0]][0]):  # a date beside a slot says on which day that is
        days = days or [key for key in columns if _tells_apart(*columns[key], columns[others[0]][1])]
    return found | {key: naming.get(key, RecognisedHeader("period")) for key in (*days[:1], *others[:1])}


def _tells_apart(header: str, dates: Sequence[str], slots: Sequence[str]) -> bool:
    """Whether it is a column of dates, by which one slot is on several days."""
    if not (says(_DATE, header) and says_only(header, _DATE, _OFFERED)) or any(":" in x for x in dates):
        return False
    return len({*zip(dates, slots, strict=False)}) > len({*slots})


def are_offers(cells: Sequence[str]) -> bool:
    """Whether each says if a place is offered, or with how many places."""
    return all(is_blank(x) or is_tick(x) or folded(x) in NO or without_unit(x).isdecimal() for x in cells)


def _are_few(cells: Sequence[str]) -> bool:
    return are_counts(cells) and 2 * sum((number(x) or 0) <= MOST_PERIODS for x in cells) > len(cells)


def _says_takes(header: str) -> bool:
    counts = says(_HOW_MANY, header) or says(_WANTED, header)
    is_plain = says_only(header, _HOW_MANY, _TAKEN, _WANTED)
    return folded(header) == "takes" or (counts and says(_TAKEN, header) and is_plain)


def _says_runs(header: str) -> bool:
    if not says_only(header, _RUNS, _HOW_MANY, _TIMES, PERIOD, _OFFERED):
        return False
    if re.search(r"(?i)\bslots\b", header):  # those are places
        return False
    plural = re.search(r"(?i)(s|en|e|x|keer)\b", " ".join(PERIOD.findall(spaced(header))))
    return says(_RUNS, header) or (says(_HOW_MANY, header) and bool(plural or says(_TIMES, header)))


def _names_periods(header: str, cells: Sequence[str]) -> bool:
    if says(CAPACITY, header) and are_counts(cells):
        return False
    pieces = [piece for text in cells for piece in pieces_of(text[:2000])]
    if not says(PERIOD, header):
        timely = sum(bool(phrases_in(x)) or means_all(x) for x in pieces)
        # Unlike the dates on which rows were sent, those of periods come again and again.
        are_days = all(DATE.fullmatch(x) and ":" not in x for x in pieces) and 2 * len({*pieces}) <= len(
            pieces
        )
        if 2 * timely <= len(pieces) and not are_days:
            return False
    is_varied = len(set(map(spelling_key, pieces))) > 1 or any(span_of(x, []) for x in pieces)
    return is_varied and len(set(pieces)) <= MOST_PERIODS and max(map(len, pieces)) <= _LONGEST_NAME


class ChoiceHeader(NamedTuple):
    """Of a column of choices."""

    rest: str  # without the choice's number
    number: int | None

    @classmethod
    def of(cls, header: str) -> ChoiceHeader:
        """
        >>> headers = "Session 2 - choice 1", "Mo Zweitwunsch", "Session 2", "A_3"
        >>> [ChoiceHeader.of(x).number for x in headers]
        [1, 2, None, 3]
        """
        text = spaced(header)
        found = next(filter(None, (pattern.search(text) for pattern in _NUMBERS)), None)
        if not found and (found := _LAST_NUMBER.search(text)):
            found = found if phrases_in(text[: found.start()]) == phrases_in(text) else None
        if found:
            return cls(f"{text[: found.start()]} {text[found.end() :]}", _value(found[1]))
        place = _RESERVE if says(FALLBACK, text) else 1 if says(FAVOURITE, text) else None
        return cls(FAVOURITE.sub("", FALLBACK.sub("", text)), place)


def _value(nth: str) -> int:
    if digits := re.match(r"\d+", nth):
        return int(digits[0])
    return next(place for place, words in enumerate(ORDINALS, 1) if re.match(words, nth, re.IGNORECASE))


def periods_named(headers: Mapping[_Key, str]) -> dict[_Key, str]:
    """The period that each of these headers of choices names, if they name several.

    >>> periods_named({1: "Friday morning [First choice]", 2: "Friday afternoon (1:30)", 3: "Reserve"})
    {1: 'morning', 2: 'afternoon'}
    """
    said = {
        key: x
        for key, text in headers.items()
        if phrases_in(text) and (x := phrases_in(ChoiceHeader.of(text).rest))
    }
    untimed = {key: [x for x in phrases if not CLOCK.fullmatch(x)] for key, phrases in said.items()}
    if all(untimed.values()) and len({*map(tuple, untimed.values())}) >= len({*map(tuple, said.values())}):
        said = untimed
    return _what_differs(said)


def series_named(headers: Mapping[_Key, str]) -> dict[_Key, str]:
    """The same for series that each count from 1, whatever they are called.

    >>> series_named({1: "Red club 1", 2: "Red club 2", 3: "Blue club 1"})
    {1: 'Red', 2: 'Red', 3: 'Blue'}
    """
    headings = {key: x for key, text in headers.items() if (x := ChoiceHeader.of(text)).number is not None}
    found = _what_differs({key: re.findall(r"\w+", CHOICE.sub("", x.rest)) for key, x in headings.items()})
    firsts = {name for key, name in found.items() if headings[key].number == 1}
    return found if firsts == set(found.values()) else {}


def _what_differs(words: Mapping[_Key, Sequence[str]]) -> dict[_Key, str]:
    shared = set.intersection(*({*map(folded, own)} for own in words.values())) if words else set()
    names, spelt = dict[_Key, str](), dict[str, str]()
    for key, own in words.items():
        name = " ".join(dict.fromkeys(word for word in own if folded(word) not in shared))
        names[key] = spelt.setdefault(spelling_key(name), name)
    return names if len(spelt) > 1 and "" not in spelt else {}
