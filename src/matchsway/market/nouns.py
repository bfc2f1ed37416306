"""What the agents of each side are called in sentences: "student", say, in place of "left agent"."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from matchsway.support.errors import InputError
from matchsway.support.wording import counted, inert, quoted

Words: TypeAlias = str | Sequence[str | None] | None  # "LEFT,RIGHT", or the two apart

_LONGEST = 40
_IRREGULAR = {"man": "men", "woman": "women", "person": "people", "child": "children"}


class Noun(NamedTuple):
    one: str
    many: str
    given: bool = True

    @classmethod
    def of(cls, text: str) -> Noun:
        """
        >>> [Noun.of(text).many for text in ("family", "class", "day", "young person", "alumna/alumnae")]
        ['families', 'classes', 'days', 'young people', 'alumnae']
        """
        one, slash, many = (" ".join(part.split()) for part in text.partition("/"))
        if not one or (slash and not many) or len(text) > 2 * _LONGEST or inert(text) != text:
            raise InputError(f"nouns: {quoted(text)} is no noun; write one such as student or alumna/alumnae")
        stem, _, last = one.rpartition(" ")
        plural = _IRREGULAR.get(last) or re.sub(
            "(?<=[^aeiou])ys$", "ies", last + ("es" if re.search("([sxz]|[cs]h)$", last) else "s")
        )
        return cls(one, many or f"{stem} {plural}".strip())

    @property
    def title(self) -> str:
        return self.one[:1].upper() + self.one[1:]

    @property
    def text(self) -> str:
        """From which `of` makes it again."""
        return self.one if Noun.of(self.one).many == self.many else f"{self.one}/{self.many}"

    def counted(self, number: int) -> str:
        return counted(number, self.one, self.many)

    def __str__(self) -> str:
        return self.one


_LEFT, _RIGHT = (Noun(f"{side} agent", f"{side} agents", False) for side in ("left", "right"))


@dataclass(frozen=True)
class Nouns:
    """The words in which sentences speak to their reader. It iterates over the two sides' nouns."""

    left: Noun = _LEFT
    right: Noun = _RIGHT
    on_page: bool = False  # the reader is an organiser, who knows no flags and no jargon
    settings: Mapping[str, str] = field(default_factory=dict, hash=False)  # the page's words for options

    def __iter__(self) -> Iterator[Noun]:
        return iter((self.left, self.right))

    def replaced(self, words: Words | Nouns) -> Nouns:
        """A side whose word is blank keeps its noun."""
        if words is None or isinstance(words, Nouns):
            return words or self
        parts = words.split(",") if isinstance(words, str) else words
        if not (isinstance(parts, Sequence) and len(parts) == 2):
            raise InputError(f"nouns takes one for each side, such as student,project, not {quoted(words)}")
        left, right = (
            word if isinstance(word, Noun) else Noun.of(str(word)) if str(word or "").strip() else noun
            for word, noun in zip(parts, self, strict=True)
        )
        if left.one.casefold() == right.one.casefold():
            raise InputError(f"nouns: both sides would be called {quoted(left.one)}")
        return replace(self, left=left, right=right)

    @cached_property
    def everyday(self) -> Nouns:
        """With plain words for any that the files did not give, for those who would not know "left agent"."""
        taken = {noun.one.casefold() for noun in self}
        left, right = (
            noun if noun.given else Noun.of(next(word for word in words if word not in taken))
            for noun, words in zip(self, (("person", "applicant"), ("option", "choice")), strict=True)
        )
        return replace(self, left=left, right=right)

    def seed(self, number: int) -> str:
        return f"{'draw number' if self.on_page else 'seed'} {number}"
