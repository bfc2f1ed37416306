"""The base of the rules that say what a timetable is. They make no limits: `market.groups` reads them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, ClassVar, Self

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.names import Roster, Side
from matchsway.market.rules.on_people import Respelling
from matchsway.market.rules.rule import NO_LIMIT, LimitRows, Rule, Term
from matchsway.support.checks import whole_number
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.wording import quoted


class OfTimetables(Rule):
    side: ClassVar[Side]  # whose names it maps, if it is stated as a mapping
    file_format = 3
    outlives_removals = False

    @classmethod
    def respelt(cls, stated: Any, today: Respelling) -> Any:
        """What was `stated`, in today's names."""
        if not isinstance(stated, Mapping):
            return stated
        named = ((today(cls.side, name), value) for name, value in stated.items())
        return {name: value for name, value in named if name is not None}

    def rows(self, lists: Lists) -> LimitRows:
        return LimitRows._make([*[np.arange(0)] * 5, None])

    def waived(self, absent: Flags) -> Self:
        assert not absent.any()  # see `outlives_removals`
        return self

    def terms(self) -> Iterator[Term]:
        """None, unless an organiser could do without it."""
        return iter(())

    def with_just(self, terms: Iterable[Term]) -> Self:
        return self


def number_for_each(stated: Any, roster: Roster, side: Side, key: str) -> Ints:
    """Per agent, from one number for a whole side, or from a mapping. Whoever has none has `NO_LIMIT`."""
    numbers = np.full(len(roster.everyone), NO_LIMIT)
    if not isinstance(stated, Mapping):
        numbers[[*roster.numbers[side].values()]] = whole_number(stated, key, 1, NO_LIMIT - 1)
        return numbers
    for name, number in stated.items():
        numbers[roster.number(side, name, key)] = whole_number(
            number, f"{key} for {quoted(name)}", 0, NO_LIMIT - 1
        )
    return numbers


def moved(per_agent: Ints, number: Ints) -> Ints:
    """With each agent given this `number`. One that is NONE is gone."""
    own = number[: len(per_agent)]
    return per_agent[np.argsort(own)[np.count_nonzero(own == NONE) :]]
