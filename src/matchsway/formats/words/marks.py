"""Words in the cells of a table or a grid: ticks, refusals and scales such as "keen, willing, no"."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from matchsway.formats.asking import ReadingAnswer
from matchsway.formats.reading import Reading
from matchsway.formats.words.numbers import is_blank, number
from matchsway.formats.words.spelling import folded
from matchsway.market.messages import Message

MOST_WORDS = 7  # of a scale; more different texts are remarks
_YES = frozenset(
    {
        *"xy*✓✔☑☒✅●•",
        "✔\ufe0f",
        "yes",
        "true",
        "ok",
        "checked",
        "selected",
        "ticked",
        "accept",
        "ja",
        "oui",
        "sí",
        "sim",
    }
)
_MAYBE = frozenset({"maybe", "(ok)", "(yes)", "if need be", "if necessary"})
_REFUSAL = re.compile(
    r"n|no|false|nein|non|nee|não|deny|never|unrated|unranked|unchecked|unacceptable|exclude|☐|❌|no interest"
    r"|disapproved?|no (answer|response)|no,? thank(s| you)|no way|(definitely|absolutely|certainly) not"
    r"|conflict|unavailable|busy|cannot|can't|impossible"
    r"|not (interested|ranked|rated|selected|wanted|chosen|acceptable|available|applicable|possible)"
    r"|(i )?(do not|don't|would not) want( this| it)?( one)?"
)
_WARMTH = (  # only to put the likeliest answer first
    r"\b(very|strongly|extremely|love|top|high(ly)?|definitely|prefer\w*)\b",
    r"^(?!.*\b(somewhat|slightly|neutral|maybe|little|medium|low|not?|dis\w+|un\w+)\b)",
    r"^(?!.*\b(low|not?|dis\w+|un\w+)\b)",  # a word that fails this one may refuse
)
_DEGREE = re.compile(
    r"(?i)((very|somewhat|slightly|quite|not) )?(high|medium|low|keen|willing|interested|neutral|preferred)"
)


class Marks:
    """Reads the words among the given `texts`, which are those of the cells that hold ranks or scores."""

    def __init__(self, texts: Collection[str], reading: Reading) -> None:
        told = {folded(word): len(reading.schema.ticks) - i for i, word in enumerate(reading.schema.ticks)}
        unranked = set(map(folded, reading.schema.unranked))
        self.scores = {text: told[folded(text)] for text in texts if told and folded(text) in told}
        self.unranked = {text for text in texts if unranked and folded(text) in unranked}
        if self.scores:
            reading.heed("ticks")
        if self.unranked:
            reading.heed("unranked")
        rest = [
            text for text in texts if not (text in self.scores or text in self.unranked or is_blank(text))
        ]
        words = [text for text in rest if number(text) is None]
        self.has_numbers = len(words) < len(rest)
        self.refusals = {text for text in words if is_refusal(text)}
        self.unknown = [text for text in words if text not in self.refusals]
        # Beside ranks, an x more often crosses out than ticks.
        if not (self.scores or self.has_numbers) and all(map(_is_tick, self.unknown)):
            self.scores, self.unknown = {text: 1 + (folded(text) in _YES) for text in self.unknown}, []

    def answers(self) -> Iterator[ReadingAnswer]:
        """For the `unknown` words."""
        words = list({folded(text): text for text in self.unknown}.values())
        if self.has_numbers or self.scores:
            yield ReadingAnswer(Message("answer-not-ranked", words=words), {"unranked": words})
            return
        words.sort(key=lambda word: [not re.search(pattern, word.lower()) for pattern in _WARMTH])
        cold = sum(not re.search(_WARMTH[-1], word.lower()) for word in words)
        # Any number of the words that sound cold may refuse, and the last may whatever it sounds like.
        cuts = [n for n in range(len(words), len(words) - max(cold, 1) - 1, -1) if n]
        orders = [(words[:n], words[n:]) for n in cuts] + [(words[::-1], [])] * (len(words) > 1)
        for ticks, others in orders:
            refused = [*others, *sorted(self.refusals)]
            label = (
                "Best first: " + ", ".join(ticks) + "".join(f"; {word} is not acceptable" for word in refused)
            )
            yield ReadingAnswer(label, {"ticks": ticks} | ({"unranked": refused} if refused else {}))


def is_tick(text: str) -> bool:
    return folded(text) in _YES


def is_refusal(text: str) -> bool:
    return bool(_REFUSAL.fullmatch(folded(text)))


def _is_tick(text: str) -> bool:
    return folded(text) in _YES or folded(text) in _MAYBE


def is_value(text: str, reading: Reading) -> bool:
    """Whether a cell could be a rank or a score, or stand for one."""
    if number(text) is not None:
        return True
    word = folded(text)
    told = map(folded, (*reading.schema.ticks, *reading.schema.unranked))
    return word in _YES or word in _MAYBE or bool(_REFUSAL.fullmatch(word)) or word in told


def is_on_a_scale(text: str, reading: Reading) -> bool:
    """Such as "High" or "Very keen", or a word that the user has given a meaning."""
    return bool(_DEGREE.fullmatch(text)) or folded(text) in map(
        folded, (*reading.schema.ticks, *reading.schema.unranked)
    )
