"""Periods as people write them: in a cell such as "Mon, Tue" or "1-3", and inside a header."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations

from matchsway.formats.words.admissions import EVERYONE, compact
from matchsway.formats.words.spelling import folded, whole
from matchsway.formats.words.vocabulary import any_word, spaced

EVERY_PERIOD = "all"
_WEEK = [
    days.split()
    for days in (
        "mon monday mondays montag lundi maandag mo lun ma",
        "tue tuesday tuesdays tues dienstag mardi dinsdag di mar tu",
        "wed wednesday wednesdays weds mittwoch mercredi woensdag mi mer wo we",
        "thu thursday thursdays thur thurs donnerstag jeudi donderdag do jeu th",
        "fri friday fridays freitag vendredi vrijdag fr ven vr",
        "sat saturday saturdays samstag samedi zaterdag sa sam za",
        "sun sunday sundays sonntag dimanche zondag so dim zo",
    )
]
_DAY_OF = {word: day for day, words in enumerate(_WEEK) for word in words}
_DAYS = [word for words in _WEEK for word in words if word == words[0] or len(word) > 3]  # safe in a sentence
_MORNING, _AFTERNOON = "morning vormittag matin ochtend", "afternoon nachmittag apr[eè]s.midi middag"
_TIMES = f"""{_MORNING} {_AFTERNOON} midday noon lunchtime evening mittag abend midi soir avond (?-i:AM|PM)
    autumn fall winter spring summer"""
_SLOTS = r"""periods? sessions? (?:time\W?)?slots? (?:time\W?)?blocks? rounds? rotations? terms? semesters?
    trimesters? zeit(?:slots?|fenster|raum|schiene)? bl[oö]cke? runden? schienen? durchg[aä]nge? termine?
    halbjahr phasen? p[eé]riode[ns]? cr[eé]neaux? s[eé]ances? plages? blok(?:ken)? rondes? sessies?
    tijd(?:slot|vak)(?:en|ken)? dagde(?:el|len)"""
_DATES = "(?:week)?days? weeks? (?:wochen)?tage? wochen? jours? semaines? dag(?:en)?"
SLOT, DAY = any_word(_SLOTS), any_word(_DATES)
PERIOD = any_word(f"{_SLOTS} {_DATES}")
ORDINALS = [  # how each begins, in the languages of `PERIOD`
    "first|erst|eerste|premi[eè]re?",
    "second|zweit|tweede|deuxi[eè]me",
    "third|dritt|derde|troisi[eè]me",
    "fourth|viert|vierde|quatri[eè]me",
    "fifth|f[uü]nft|vijfde|cinqui[eè]me",
    "sixth|sechst|zesde|sixi[eè]me",
]
NTH = rf"(?:\d{{1,2}}(?:st|nd|rd|th|\.|er|[eè]re|[eè]me|ste|de|e)|(?:{'|'.join(ORDINALS)})(?:e[rs]?)?)"
_COUNTED = r"\s?\#?(?:\d{1,2}[a-z]?|(?<=\s)(?:(?-i:[A-H]|[IV]{1,3})|one|two|three|four|five|six))"
CLOCK = re.compile(r"\d\d?[:h]\d\d(?: ?[ap]m)?(?: ?[-–] ?\d\d?[:h]\d\d(?: ?[ap]m)?)?|\d\d? ?[ap]m", re.I)
_PHRASE = re.compile(
    rf"(?<![^\W_])(?:{CLOCK.pattern}|{PERIOD.pattern}{_COUNTED}|{NTH} ?{PERIOD.pattern}|(?-i:[TPS])\d\d?"
    rf"|{'|'.join([*_DAYS, *_TIMES.split()])})(?![^\W_])",
    re.IGNORECASE,
)
_SEPARATORS = re.compile(r"[,;|&+\n]|(?<!\d)/|/(?!\d)| (?:and|or|und|oder|et|ou|en) ", re.IGNORECASE)
_RANGE = re.compile(r"(.+?) ?(?:[-–—]| to | bis | à | t/m | tot ) ?(.+)", re.IGNORECASE)
_NUMBERED = re.compile(r"([^\W\d]*\.? ?)(\d{1,2})")
_ALL = any_word("all any every each both whole daily alle beide jede[rn]? ganztags tous toutes les elke")
_HOURS = re.compile(r"(\d\d?)[:.h](\d\d)(?: ?[ap]m)? ?[-–] ?(\d\d?)[:.h](\d\d)(?: ?[ap]m)?", re.IGNORECASE)
_LONGEST_RANGE = 60
_DAWN = 7  # an earlier hour is taken to be after noon


def phrases_in(text: str) -> list[str]:
    """
    >>> phrases_in("Which club on Monday (Session 2)?"), phrases_in("First name")
    (['Monday', 'Session 2'], [])
    """
    return [found[0] for found in _PHRASE.finditer(spaced(text))]


def without_phrases(text: str) -> str:
    return _PHRASE.sub(" ", spaced(text))


def means_all(text: str) -> bool:
    """
    >>> [means_all(text) for text in ("All", "every session", "all day", "Day")]
    [True, True, True, False]
    """
    return folded(text) in EVERYONE or (
        bool(_ALL.match(text)) and not PERIOD.sub("", _ALL.sub("", text)).strip()
    )


def spelling_key(period: str) -> str:
    """
    >>> spelling_key("Monday  AM") == spelling_key("mon am"), spelling_key("T 1") == spelling_key("t1")
    (True, True)
    """
    words = folded(period).split()
    return "".join(_WEEK[_DAY_OF[x]][0] if (x := word.rstrip(".")) in _DAY_OF else word for word in words)


def period_like(text: str, periods: Sequence[str]) -> str | None:
    """The only one that another file could mean by this.

    >>> period_like("Session 2", ["T1", "T2"]), period_like("Morning", ["AM", "PM"]), period_like("3", ["1"])
    ('T2', 'AM', None)
    """
    for key in (spelling_key, _bare, _gist):
        if len(found := [period for period in periods if key(period) == key(text) != ""]) == 1:
            return found[0]
    return None


def _bare(period: str) -> str:
    for words, short in ((_MORNING, "am"), (_AFTERNOON, "pm")):
        period = any_word(words).sub(short, period)
    return spelling_key(
        re.sub(r"(?i)\b[tps](?=\d)|(?<=\d)(st|nd|rd|th)\b|[^\w\s]", " ", PERIOD.sub(" ", period))
    )


def _gist(period: str) -> str:
    """Without a remark, as in "Morning (9:00)"."""
    return _bare(" ".join(phrase for phrase in phrases_in(period) if not CLOCK.fullmatch(phrase)))


def pieces_of(text: str) -> list[str]:
    """
    >>> pieces_of("Session 1, 2 and 4"), pieces_of("T1 T2"), pieces_of("Mon/Wed"), pieces_of("Mon 1")
    (['Session 1', 'Session 2', 'Session 4'], ['T1', 'T2'], ['Mon', 'Wed'], ['Mon 1'])
    """
    found: list[str] = []
    for piece in filter(None, (" ".join(x.split()) for x in _SEPARATORS.split(whole(text)))):
        words = piece.split("/") if re.fullmatch(r"\d(/\d)+", piece) else piece.split()
        stems = {x[1].lower() if (x := _NUMBERED.fullmatch(word)) else None for word in words}
        are_alike = (len(stems) == 1 and None not in stems) or all(folded(x) in _DAY_OF for x in words)
        before = _NUMBERED.fullmatch(found[-1]) if found and piece.isdecimal() else None
        found += [before[1] + piece] if before else words if are_alike else [piece]
    return found


def span_of(piece: str, others: Sequence[str]) -> list[str] | None:
    """The periods of a range. The `others` are those that stand alone somewhere, in their order.

    >>> span_of("T1-3", []), span_of("Mon-Wed", []), span_of("early to late", ["early", "mid", "late"])
    (['T1', 'T2', 'T3'], ['Mon', 'Tue', 'Wed'], ['early', 'mid', 'late'])
    """
    if not (ends := _RANGE.fullmatch(piece)):
        return None
    first, last = ends.groups()
    low, high = map(_NUMBERED.fullmatch, (first, last))
    if low and high and compact(high[1]) in ("", compact(low[1])):
        numbers = range(int(low[2]), int(high[2]) + 1)
        return [f"{low[1]}{n}" for n in numbers] if 1 < len(numbers) <= _LONGEST_RANGE else None
    if folded(first) in _DAY_OF and folded(last) in _DAY_OF:
        days = range(_DAY_OF[folded(first)], _DAY_OF[folded(last)] + 1)
        return [first, *(_WEEK[day][0].title() for day in days[1:-1]), last] if days[1:] else None
    keys = list(map(spelling_key, others))
    if spelling_key(first) in keys and spelling_key(last) in keys:
        return list(others[keys.index(spelling_key(first)) : keys.index(spelling_key(last)) + 1]) or None
    return None


def overlapping(periods: Sequence[str]) -> list[tuple[str, str]]:
    """Those whose names give times of one day that overlap.

    >>> overlapping(["Mon 9:00-10:00", "Mon 10:00-1:15", "Tue 9:00-11:00", "Mon 12:30-13:30"])
    [('Mon 10:00-1:15', 'Mon 12:30-13:30')]
    """
    spans = {}
    for period in periods:
        if found := _HOURS.search(period):
            start, stop = (_minute(int(found[i]), int(found[i + 1])) for i in (1, 3))
            spans[period] = spelling_key(_HOURS.sub(" ", period)), start, stop
    return [
        (one, other)
        for (one, (day, start, stop)), (other, (its_day, its_start, its_stop)) in combinations(
            spans.items(), 2
        )
        if day == its_day and max(start, its_start) < min(stop, its_stop)
    ]


def _minute(hour: int, minute: int) -> int:
    return 60 * (hour + 12 * (hour < _DAWN)) + minute


def is_range(piece: str) -> bool:
    return bool(_RANGE.fullmatch(piece))
