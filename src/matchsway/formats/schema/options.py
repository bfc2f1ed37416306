"""What an option is. Each is declared once, as a field in `schema.py`; from that come its keyword, its
flag, its menu on a page and its key in JSON."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import field
from typing import Any, Literal, NamedTuple

from matchsway.formats.words.spelling import folded
from matchsway.market.names import Side
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import listing, quoted, suggestion

# "words" add to those given before, and an "order" replaces them. "pairs" map one text to another.
# A "switch" is a flag that a page can also turn off, so that it is not asked about again.
Kind = Literal["word", "flag", "switch", "yes-no", "count", "words", "order", "pairs"]


class ReadingOption(NamedTuple):
    kind: Kind
    label: str  # on a page
    help: str  # on the command line
    metavar: str = ""
    values: Mapping[str, str] = {}  # the words that it takes, each as a page says it
    pattern: tuple[str, str] = ("", "")  # or else what it must match, and that in words
    usual: bool = False  # otherwise it is seldom needed unless a message asks for it
    name: str = ""
    per_side: bool = False
    least: int = 0  # of a count

    @property
    def flag(self) -> str:
        return f"--{self.name.replace('_', '-')}"

    def checked(self, value: Any) -> Any:
        """As the schema holds it. For an option that is `per_side`, this is one side's value."""
        if self.kind in ("flag", "switch", "yes-no"):
            return bool(value)
        if self.kind == "count":
            return whole_number(value, self.flag, self.least)
        if self.kind == "pairs":
            return self._pairs(value)
        if self.kind != "word":
            return self._words(value)
        if self.values and value not in self.values:
            raise InputError(f"{self.flag} takes one of {listing([*self.values])}, not {quoted(value)}")
        if self.pattern[0] and not re.fullmatch(self.pattern[0], str(value)):
            raise InputError(f"{self.flag} takes {self.pattern[1]}, not {quoted(value)}")
        return str(value)

    def _words(self, given: Any) -> tuple[str, ...]:
        words = [given] if isinstance(given, str | int | float) else given
        if not isinstance(words, Collection) or not all(isinstance(x, str | int | float) for x in words):
            raise InputError(f"{self.name} takes words or numbers, not {quoted(given)}")
        return tuple(str(word).strip() for word in words)

    def _pairs(self, given: Any) -> dict[str, str]:
        if not isinstance(given, Mapping):
            raise InputError(f"{self.name} must map {self.pattern[1]}, not be {quoted(given)}")
        pairs, seen = {str(key): str(value) for key, value in given.items()}, dict[str, str]()
        for key, value in pairs.items() if self.values else ():
            if value not in self.values:
                allowed, hint = listing([*self.values], len(self.values)), suggestion(value, self.values)
                raise InputError(f"{self.flag}: the {self.noun}s are {allowed}, not {quoted(value)}{hint}")
            if seen.setdefault(folded(key), value) != value:
                raise InputError(f"{self.flag} gives {quoted(key)} two {self.noun}s")
        return pairs

    @property
    def noun(self) -> str:
        """For the values of its pairs."""
        return self.metavar.partition("=")[2].lower()

    def of_side(self, value: Any, side: Side) -> str | None:
        """From one value for both sides, from "LEFT,RIGHT", or from a pair."""
        parts = value.split(",") if isinstance(value, str) else value
        parts = parts if isinstance(parts, Sequence) else [parts]
        if len(parts) > 2:
            raise InputError(f"{self.flag} takes one value, or one for each side: LEFT,RIGHT")
        chosen = parts[0 if side == "left" else -1] if parts else None
        return None if chosen is None else str(chosen).strip() or None


def declared(*args: Any, **settings: Any) -> Any:
    """A field of the schema that the user can state. The arguments are those of `ReadingOption`."""
    option = ReadingOption(*args, **settings)
    if option.kind == "pairs":
        return field(default_factory=dict, metadata={"option": option})
    empty = {"flag": False, "words": (), "order": ()}.get(option.kind)
    return field(default=empty, metadata={"option": option})
