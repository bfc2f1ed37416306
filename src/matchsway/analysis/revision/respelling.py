"""Today's spelling of earlier names. One that is missing, beside a new one like it, is a question."""

from __future__ import annotations

import difflib
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from matchsway.formats.asking import ReadingAnswer, ReadingQuestion, refusal
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.spelling import ALIKE, folded
from matchsway.market.messages import Message
from matchsway.market.names import Name
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

WHERE = "the published allocation"
_MOST_COMPARED = 2_000_000  # pairs of names
_MOST_OFFERED = 3


class Respelling:
    """An earlier name that is `renamed` has another today. One that is `gone` is not a misspelling."""

    def __init__(self, renamed: Mapping[Any, Any], gone: Collection[Any], typed: bool = False) -> None:
        """If the earlier names were `typed` again in each row, one may be a slip for another of them."""
        self.typed = typed
        self.renamed = {str(old): str(new) for old, new in renamed.items()}
        self.gone = set(map(str, gone))
        self.notices: list[str] = []

    def of(
        self,
        earlier: Iterable[Name],
        today: Sequence[Name],
        noun: str,
        titles: bool = False,
        suspected: Mapping[Name, Sequence[Name]] | None = None,
        strangers: Collection[Name] = (),
    ) -> dict[Name, Name]:
        """Each earlier name as it is today, or unchanged if it is not there.

        `titles` are the names of places. Other evidence may have `suspected` what a name is today,
        or that those who now bear some names are `strangers`.
        """
        known, times = Directory(today, noun), Counter(earlier)
        written = set(map(str, times))
        # Where rows were typed, "dams" and "Dams" are one place. But "ida" and "Ida" are still two people.
        found = {name: self._today(name, known, () if titles and self.typed else written) for name in times}
        doubted = [name for name in strangers if name in found and str(name) not in self.renamed]
        taken, present = set(found.values()), set(today)
        missing = [name for name in found.values() if name not in present and str(name) not in self.gone]
        alike = _Likenesses([name for name in today if name not in taken], len(missing), titles)
        given = [name for name in today if name in taken] if titles and self.typed else []
        questions = [_question_of_namesake(name) for name in doubted if str(name) not in self.gone]
        for name in missing:
            others = [*(suspected or {}).get(name, ()), *alike.to(name)]
            if others := list(dict.fromkeys(others))[:_MOST_OFFERED]:
                questions.append(_question(name, others, "missing-beside-new"))
            elif times[name] == 1 and (others := _slips(name, given)):
                questions.append(_question(name, others, "missing-beside-known"))
        if questions:
            raise refusal(questions, subject=WHERE)
        return found | {name: f"{name} (earlier)" for name in doubted}

    def _today(self, name: Name, known: Directory, written: Collection[str]) -> Name:
        text = self.renamed.get(str(name), str(name))
        now = known.get(text)
        if now is None and str(name) in self.renamed:
            raise InputError(f"{quoted(name)} cannot be renamed: {known.unknown(text)}")
        if now is None and text.isdecimal():  # a spreadsheet drops leading zeros
            now = known.get(text.lstrip("0") or "0")
        if now is None or (str(now) != text and (str(now) in written or text in self.gone)):
            return name  # it is missing, or one of two names that differ only in case
        if str(now) != str(name):
            self.notices.append(f"the published {quoted(name)} was taken to be {quoted(now)}")
        return now


def _question(name: Name, alike: Sequence[Name], code: str) -> ReadingQuestion:
    labels = ["They are the same"] if len(alike) == 1 else [f"It is {other}" for other in alike]
    answers = [ReadingAnswer(label, {"renamed": {name: x}}) for label, x in zip(labels, alike, strict=True)]
    return ReadingQuestion(
        WHERE,
        Message(code, name=name, other=alike[0]),
        [*answers, ReadingAnswer("They are different", {"gone": [name]})],
    )


def _question_of_namesake(name: Name) -> ReadingQuestion:
    answers = [
        ReadingAnswer("The same person", {"renamed": {name: name}}),
        ReadingAnswer("Another person", {"gone": [name]}),
    ]
    return ReadingQuestion(WHERE, Message("same-person", name=name), answers)


class _Likenesses:
    """Finds the new names that are like a missing one. Other digits make another name: s12 is not s13."""

    def __init__(self, new: Sequence[Name], n_missing: int, titles: bool) -> None:
        self._allowed, self._titles = _MOST_COMPARED // max(n_missing, 1), titles
        self._by_digits = dict[str, dict[str, Name]]()
        self._by_word = dict[str, list[Name]]()
        for name in new if n_missing else ():
            self._by_digits.setdefault(_digits(name), {})[_key(name)] = name
            for word in set(_words(name)):
                self._by_word.setdefault(word, []).append(name)

    def to(self, name: Name) -> list[Name]:
        rivals, key = self._by_digits.get(_digits(name), {}), _key(name)
        near = [other for other in rivals if other[:1] == key[:1] or other[-1:] == key[-1:]][: self._allowed]
        misspelt = [rivals[other] for other in difflib.get_close_matches(key, near, 1, ALIKE)]
        most = min(self._allowed, 50)
        sharing = [other for word in _words(name) for other in self._by_word.get(word, [])[:most]]
        return misspelt + [other for other in sharing if self._grew(name, other) or self._grew(other, name)]

    def _grew(self, short: Name, long: Name) -> bool:
        """Many people share one word of their names, but few places."""
        enough = self._titles or len(_words(short)) > 1
        return enough and is_longer_form(short, long)


def _slips(name: Name, given: Sequence[Name]) -> list[Name]:
    """Places come in series, so Project A is no slip for Project B, nor Dams I for Dams II."""
    rivals = {_key(other): other for other in given if _counters(other) == _counters(name)}
    return [rivals[key] for key in difflib.get_close_matches(_key(name), rivals, 1, ALIKE)]


def is_longer_form(short: Name, long: Name) -> bool:
    """With a further word, or a word written out.

    >>> [is_longer_form("Dan Wu", x) for x in ("Daniel Wu", "Dan Wu-Lee", "Ada Wu")]
    [True, True, False]
    """
    words, more = _words(short), _words(long)
    begun = all(any(x == word or (len(word) > 2 and x.startswith(word)) for x in more) for word in words)
    return begun and _digits(short) in ("", _digits(long))


def _digits(name: Name) -> str:
    return re.sub(r"\D", "", str(name))


def _counters(name: Name) -> list[str]:
    return [_digits(name), *(word for word in _words(name) if re.fullmatch(r"\w|[ivx]+", word))]


def _words(name: Name) -> list[str]:
    return re.findall(r"\w+", folded(str(name))[:80])


def _key(name: Name) -> str:
    """The order of a name's words does not count."""
    return " ".join(sorted(_words(name)))
