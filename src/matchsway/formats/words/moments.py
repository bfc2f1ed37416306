"""Dates and times as forms write them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import pairwise, product
from typing import NamedTuple

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_DATE = re.compile(r"(\d+)[-/.] ?(\d+)[-/.] ?(\d+)")
_WORDED_DATE = re.compile(
    rf"(?:[a-z]+,? )?(?:(\d{{1,2}})[- ]({_MONTH})[- ]|({_MONTH}) (\d{{1,2}}),? )(\d{{4}})\b", re.IGNORECASE
)
_STAMP = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}(?:\b|T\d)|\d{4}\. \d{1,2}\. \d{1,2}\b")
_CLOCK = re.compile(r"(\D*)(\d+)[:.](\d+)(?:[:.](\d+))?(?:\.\d+)?(\D*)")
_SERIAL = re.compile(r"[3-6]\d{4}[.,]\d+")  # as a spreadsheet counts the days
_NO_HALF = re.compile(r"\b[A-Z]{3,4}\b|\b[TZ]\b|[\W_]")  # time zones, and all that is no letter
_MORNING = frozenset({"a", "am", "öö", "午前", "上午", "오전", "πμ", "ص", "vorm", "fm", "sa", "ap", "dop"})
_AFTERNOON = frozenset({"p", "pm", "ös", "午後", "下午", "오후", "μμ", "م", "nachm", "em", "ch", "ip", "odp"})


class Convention(NamedTuple):
    """What a column of times does not say of itself."""

    order: tuple[int, int, int]  # where the year, month and day stand
    halves: tuple[str, ...] = ()  # its words for morning and afternoon, in a language that we do not know


def is_stamp(text: str, headed: bool) -> bool:
    """`headed` says that its column's header speaks of a time.

    >>> [is_stamp(x, False) for x in ("2026-03-01T10:00", "1 Mar 2026 10:00", "46082.41", "May Lee")]
    [True, True, False, False]
    """
    return bool(_STAMP.match(text) or _WORDED_DATE.match(text) or (headed and _SERIAL.fullmatch(text)))


def _clock(text: str) -> tuple[int, int, int, str]:
    """From what follows the date: the hour, minute and second, and any word beside them."""
    if not (found := _CLOCK.match(text)):
        return 0, 0, 0, ""
    words = (_NO_HALF.sub("", word).lower() for word in (found[5], found[1]))
    return int(found[2]), int(found[3]), int(found[4] or 0), next(filter(None, words), "")


def _date(text: str) -> re.Match[str] | None:
    return _DATE.match(text) or _WORDED_DATE.match(text)


def moment(text: str, convention: Convention) -> datetime | None:
    """
    >>> print(moment("2026/3/2 下午 2:15", Convention((0, 1, 2))))
    2026-03-02 14:15:00
    """
    if _SERIAL.fullmatch(text := text[:60]):
        return datetime(1899, 12, 30) + timedelta(float(text.replace(",", ".")))
    if not (found := _date(text)):
        return None
    if found.re is _WORDED_DATE:
        month = _MONTHS.index((found[2] or found[3])[:3].lower()) + 1
        year, day = int(found[5]), int(found[1] or found[4])
    elif (convention.order[0] == 0) == (len(found[1]) == 4):
        year, month, day = (int(found[i + 1]) for i in convention.order)
    else:
        return None
    hour, minute, second, half = _clock(text[found.end() :])
    if half in _MORNING or half in _AFTERNOON or half in convention.halves:
        hour = hour % 12 + 12 * (half in _AFTERNOON or half in convention.halves[1:])
    with suppress(ValueError, OverflowError):
        return datetime(year, month, day, hour, minute, second)
    return None


def conventions(texts: Sequence[str]) -> list[Convention]:
    """All that these could follow. Two words beside a clock that never passes 12 are the day's halves."""
    clocks = [_clock(text[found.end() : 60]) for text in texts if (found := _date(text[:60]))]
    words = sorted({half for *_, half in clocks} - _MORNING - _AFTERNOON - {""})
    is_halved = len(words) == 2 and all(hour <= 12 for hour, *_ in clocks)
    halves = [tuple(words), tuple(words[::-1])] if is_halved else [()]
    return [Convention(*each) for each in product([(0, 1, 2), (2, 0, 1), (2, 1, 0)], halves)]


def likeliest(
    texts: Sequence[str], possible: Sequence[Convention], newest_first: bool = False
) -> list[Convention]:
    """Those that make dates of most of a column, and of these any under which it is in the order of time.

    Forms add rows in that order, or the reverse, which settles 3/4 against 4/3.
    """
    read = {each: [time for text in texts if (time := moment(text, each))] for each in possible}
    most = [each for each in possible if len(read[each]) == max(map(len, read.values()))]
    rising = [each for each in most if all(a <= b for a, b in pairwise(read[each]))]
    falling = [each for each in most if all(a >= b for a, b in pairwise(read[each]))]
    return (falling or rising if newest_first else rising or falling) or most
