"""The periods in which each place is offered. Nobody has two places in one period."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from matchsway.market.names import Name, Roster, as_name
from matchsway.market.rules.of_timetables import OfTimetables
from matchsway.market.rules.rule import NO_LIMIT, names_in
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import counted, isolated, listing, quoted, suggestion

MOST_PERIODS = 60
_WEEKS = (
    "mon tue wed thu fri sat sun",
    "monday tuesday wednesday thursday friday saturday sunday",
    "- tues - thurs",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
)
_TIMES = (
    "am early morning vormittag matin ochtend",
    "midday noon lunch mittag",
    "pm afternoon nachmittag après middag",
    "evening late abend soir avond",
)
_DAYS = {word: day for week in _WEEKS for day, word in enumerate(week.split())}
_PARTS_OF_DAY = {word: part for part, words in enumerate(_TIMES) for word in words.split()}


@dataclass(frozen=True, eq=False)
class Periods(OfTimetables):
    """Its items are the groups, by place and then by period. The `most` is any capacity of a group's own."""

    key = code = kind = "periods"
    side = "right"

    names: Sequence[Name]  # in the order of the day
    place: Ints
    period: Ints

    def __bool__(self) -> bool:
        return True

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        if not isinstance(stated, Mapping):
            stated = dict.fromkeys(roster.right, _offer(stated, "periods"))
        offers = {
            roster.number("right", name, cls.key): _offer(given, f"the periods of {quoted(name)}")
            for name, given in stated.items()
        }
        numbers = {str(t): t for offer in offers.values() for t in offer if isinstance(t, int)}
        offers = {b: {numbers.get(str(t), t): n for t, n in offer.items()} for b, offer in offers.items()}
        names = in_order([list(offer) for offer in offers.values()])
        if not names or len(names) > MOST_PERIODS:
            raise InputError(f"there must be from 1 to {MOST_PERIODS} periods, not {len(names):,}")
        always = dict.fromkeys(names)
        groups = [
            (b, t, NO_LIMIT if (most := offer[name]) is None else most)
            for b in roster.numbers["right"].values()
            for t, name in enumerate(names)
            if name in (offer := offers.get(b, always))
        ]
        place, period, most = np.array(groups, dtype=np.int64).reshape(-1, 3).T
        return cls(np.zeros_like(most), most, names, place, period)

    def stated(self, roster: Roster) -> dict[Name, Any]:
        offers: dict[Name, dict[Name, int | None]] = {name: {} for name in roster.right}
        for b, t, most in zip(self.place.tolist(), self.period.tolist(), self.most.tolist(), strict=True):
            offers[roster.everyone[b]][self.names[t]] = None if most == NO_LIMIT else most
        return {name: x if set(x.values()) - {None} else list(x) for name, x in offers.items()}

    def renumbered(self, number: Ints) -> Self:
        place = number[self.place]
        items = np.lexsort((self.period, place))[np.count_nonzero(place == NONE) :]
        return replace(
            self,
            least=self.least[items],
            most=self.most[items],
            place=place[items],
            period=self.period[items],
        )

    def reseated(self, gained: Ints) -> Self:
        """A period with a number of its own gains as many as its place. A closed one stays closed.

        It loses none, since no group has more than its place's capacity anyway.
        """
        own = (self.most > 0) & (self.most < NO_LIMIT)
        return replace(self, most=self.most + own * np.maximum(gained[self.place], 0))

    def number(self, name: object, where: str) -> int:
        texts = [*map(str, self.names)]
        if (text := str(as_name(name, where))) not in texts:
            hint = suggestion(text, self.names) or f"; they are {listing(self.names, 10)}"
            raise InputError(f"{where}: no period is named {quoted(name)}{hint}")
        return texts.index(text)

    def summary(self, roster: Roster) -> list[str]:
        names = listing([*map(isolated, self.names)], 6)
        return [f"{counted(len(self.names), 'period')} ({names}), with at most one place in each"]


def _offer(given: Any, where: str) -> dict[Name, int | None]:
    """A list of periods, or a mapping of each to its number of places."""
    if isinstance(given, Mapping):
        return {
            as_name(name, where): None if n is None else whole_number(n, f"{where}: the places", 0)
            for name, n in given.items()
        }
    names = [as_name(name, where) for name in names_in(given, where)]
    return dict.fromkeys(sorted(names, key=str) if isinstance(given, Set) else names)


def in_order(offers: Sequence[Sequence[Name]]) -> list[Name]:
    """All the periods: as the lists have them, and otherwise as their days and numbers say.

    >>> in_order([["Tue"], ["Mon PM"], ["Mon AM"]]), in_order([["art"], ["sport", "art"]])
    (['Mon AM', 'Mon PM', 'Tue'], ['sport', 'art'])
    """
    before: dict[Name, set[Name]] = {}
    for offer in dict.fromkeys(map(tuple, offers)):
        for i, name in enumerate(offer):
            before.setdefault(name, set()).update(offer[:i])
    waiting, found = sorted(before, key=_moment), list[Name]()
    while waiting:  # lists that contradict each other decide nothing
        found.append(next((name for name in waiting if before[name].issubset(found)), waiting[0]))
        waiting.remove(found[-1])
    return found


def _moment(name: Name) -> tuple[list[int], list[int], list[int], str]:
    words = re.findall(r"[^\W\d_]+|\d{1,9}", str(name).casefold())
    days, parts = ([known[word] for word in words if word in known] for known in (_DAYS, _PARTS_OF_DAY))
    return days, parts[:1], [int(word) for word in words if word.isdecimal()], str(name)
