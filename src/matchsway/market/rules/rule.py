"""What every kind of rule provides."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, ClassVar, Literal, NamedTuple, Self

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.names import Roster
from matchsway.support.checks import LARGEST_NUMBER
from matchsway.support.errors import InputError
from matchsway.support.integers import Flags, Ints
from matchsway.support.wording import listing, quoted, suggestion

NO_LIMIT = LARGEST_NUMBER
Bound = Literal["most", "least"]


class Gate(IntEnum):
    """When the `least` of a limit binds."""

    ALWAYS = 0
    GROUP = 1  # if its place has anybody
    ITSELF = 2  # if it counts anybody


class LimitRows(NamedTuple):
    """The limits of one rule."""

    item: Ints
    holder: Ints
    least: Ints
    most: Ints
    gate: Ints
    counted: tuple[Ints, Ints] | None = None  # rows, and a pair that each counts; None for all at the holder


class Limit(NamedTuple):
    """One of them, beside an allocation."""

    item: int
    holder: int
    least: int
    most: int
    load: int
    size: int  # how many pairs it counts

    @property
    def bound(self) -> Bound:
        """Of one that is broken: the side on which it is."""
        return "most" if self.load > self.most else "least"


class Term(NamedTuple):
    """One number of a rule: the least that a clash can name, and an organiser can change."""

    rule: Rule
    item: int
    bound: Bound
    value: int


@dataclass(frozen=True, eq=False)
class Rule:
    """All that a market has of one kind. Its *items* are what was stated: each supervisor, say."""

    key: ClassVar[str]  # its argument of `Market`, and its key in JSON
    kind: ClassVar[str]  # for a message, in the plural
    code: ClassVar[str]  # of one of its limits, for JSON
    file_format: ClassVar[int] = 2  # the first that can hold it. An earlier release then refuses the file
    outlives_removals: ClassVar[bool] = True  # questions by Delete and Forbid can be asked under it
    holds_in_each_period: ClassVar[bool] = True  # otherwise it counts all the groups of a place together

    least: Ints  # per item
    most: Ints

    def __bool__(self) -> bool:
        """Whether it asks for anything."""
        return bool(self.least.any() or (self.most < NO_LIMIT).any())

    @property
    def kinds(self) -> list[str]:
        return [self.kind]

    # Saving.

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        """From the argument of `Market`, which is checked."""
        raise NotImplementedError

    def stated(self, roster: Roster) -> Any:
        """What `read` takes back."""
        raise NotImplementedError

    # Checking and encoding.

    def rows(self, lists: Lists) -> LimitRows:
        raise NotImplementedError

    # Following the market as it changes.

    def renumbered(self, number: Ints) -> Self:
        """With each holder given this `number`. One that is NONE is gone."""
        raise NotImplementedError

    def reseated(self, gained: Ints) -> Self:
        """Once each agent has `gained` so many seats."""
        return self

    def waived(self, absent: Flags) -> Self:
        """Asking nothing of these agents, who keep their numbers."""
        raise NotImplementedError

    def beside(self, held: Flags, place: Ints, taken: Ints) -> Self:
        """What it asks of the rest, once the `held` left agents are to have their `place`, or NONE.

        They have `taken` so many places of each holder.
        """
        raise NotImplementedError

    # Joining a clash.

    def terms(self) -> Iterator[Term]:
        for item, (least, most) in enumerate(zip(self.least.tolist(), self.most.tolist(), strict=True)):
            if most < NO_LIMIT:
                yield Term(self, item, "most", most)
            if least:
                yield Term(self, item, "least", least)

    def with_just(self, terms: Iterable[Term]) -> Self:
        """With all its other terms lifted. Of two for one number, the later counts."""
        numbers = {"least": np.zeros_like(self.least), "most": np.full_like(self.most, NO_LIMIT)}
        for term in terms:
            if term.rule.key == self.key:
                numbers[term.bound][term.item] = term.value
        return replace(self, least=numbers["least"], most=numbers["most"])

    def easier(self, term: Term) -> Iterator[int]:
        """Values that ask less: by one step at a time, and then by ever larger ones."""
        for step in (*range(1, 17), *(2**power for power in range(5, 21))):
            yield (value := term.value + step if term.bound == "most" else max(term.value - step, 0))
            if not value:
                return

    def code_of(self, bound: Bound) -> str:
        return self.code

    def subject(self, roster: Roster, item: int) -> dict[str, Any]:
        """Whose term it is, for JSON."""
        raise NotImplementedError

    # Explaining. None of these ends with a full stop.

    def topic(self, item: int) -> str:
        """What an organiser would weigh as one thing. It opens "... costs 4 first choices"."""
        return f"keeping the {self.kind}"

    def fault(self, limit: Limit) -> Hashable:
        """The same for those broken limits that are told as one."""
        return limit.holder

    def summary(self, roster: Roster) -> list[str]:
        """Such as "a minimum of 3 for 12 projects"."""
        raise NotImplementedError

    def demand(self, roster: Roster, term: Term) -> str:
        """Such as "Dams needs 3 to run"."""
        raise NotImplementedError

    def eased(self, roster: Roster, term: Term) -> str:
        """Completes "There is an allocation if ..."."""
        raise NotImplementedError

    def breach(self, roster: Roster, limit: Limit) -> str:
        """For the organiser, of a limit that is broken."""
        raise NotImplementedError

    def refusal(self, roster: Roster, limit: Limit) -> str:
        """To someone who cannot join. It follows the name of the choice, and names no other person."""
        raise NotImplementedError

    def need(self, roster: Roster, limit: Limit) -> str:
        """To someone who cannot leave. It completes "It could take you, but ..."."""
        raise NotImplementedError


def names_in(given: object, where: str) -> list[Any]:
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{where} must be a list of names, not {quoted(given)}")
    return list(given)


def check_keys(stated: Mapping[Any, Any], who: str, known: Collection[str], needed: Collection[str]) -> None:
    for key in stated.keys() - set(known):
        hint = suggestion(key, known) or f"; the keys are {listing([*known])}"
        raise InputError(f"{who} has the unknown key {quoted(key)}{hint}")
    for key in needed:
        if key not in stated:
            raise InputError(f"{who} has no {key}")


def span(numbers: Ints) -> str:
    """
    >>> span(np.array([3, 3])), span(np.array([4, 2, 3]))
    ('3', '2 to 4')
    """
    return " to ".join(f"{n:,}" for n in sorted({int(numbers.min()), int(numbers.max())}))
