"""Separate choices for each period, as some forms ask for. Whoever has none goes by their one list."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, Self

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.names import Name, Roster, as_name
from matchsway.market.rankings import numbered_row
from matchsway.market.rules.of_timetables import OfTimetables
from matchsway.market.rules.on_people import Respelling, present
from matchsway.market.rules.periods import Periods
from matchsway.market.rules.rule import names_in
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Ints, starts
from matchsway.support.wording import quoted


@dataclass(frozen=True, eq=False)
class Wishes(OfTimetables):
    key = code = "wishes"
    kind, side = "choices for each period", "left"

    names: Sequence[Name]  # of the periods that it speaks of
    entries: Ints  # a line for each: its person, period, place and choice number

    def __bool__(self) -> bool:
        return bool(len(self.entries))

    @classmethod
    def read(cls, stated: Any, roster: Roster) -> Self:
        names, entries = dict[Name, int](), list[tuple[int, int, int, int]]()
        for name, own in _checked(stated).items():
            a = roster.number("left", name, cls.key)
            for period, ranking in own.items():
                t = names.setdefault(as_name(period, cls.key), len(names))
                places, ties = numbered_row(ranking, roster, "left", name)
                if len(set(places)) < len(places):
                    raise InputError(f"the wishes of {quoted(name)} for {quoted(period)} name a place twice")
                numbers = np.repeat(starts(ties)[:-1] + 1, ties).tolist()
                entries += [(a, t, b, number) for b, number in zip(places, numbers, strict=True)]
        return cls(np.arange(0), np.arange(0), list(names), np.array(entries, dtype=np.int64).reshape(-1, 4))

    @classmethod
    def respelt(cls, stated: Any, today: Respelling) -> Any:
        def ranking(given: Any) -> list[list[Name]]:
            ties = (tie if isinstance(tie, list | tuple) else [tie] for tie in names_in(given, cls.key))
            return [present("right", tie, today, cls.key) for tie in ties]

        own = super().respelt(_checked(stated), today)
        return {a: {t: ranking(given) for t, given in lists.items()} for a, lists in own.items()}

    def check(self, roster: Roster, lists: Lists, periods: Periods) -> None:
        offered = set(zip(periods.place.tolist(), periods.period.tolist(), strict=True))
        pairs = slice(lists.n_pairs)
        acceptable = set(zip(lists.owner(pairs).tolist(), lists.partner[pairs].tolist(), strict=True))
        numbers = [periods.number(name, self.key) for name in self.names]
        for a, t, b, _ in self.entries.tolist():
            if (a, b) not in acceptable or (b, numbers[t]) not in offered:
                why = "it is not offered then" if (a, b) in acceptable else "they are not an acceptable pair"
                wish = f"{roster.quoted(a)} wishes for {roster.quoted(b)} in {quoted(self.names[t])}"
                raise InputError(f"{wish}, but {why}")

    def stated(self, roster: Roster) -> dict[Name, dict[Name, list[Any]]]:
        found: dict[Name, dict[Name, list[Any]]] = {}
        for (a, t, _), tie in groupby(self.entries.tolist(), lambda entry: (entry[0], entry[1], entry[3])):
            places = [roster.everyone[b] for _, _, b, _ in tie]
            ranking = found.setdefault(roster.everyone[a], {}).setdefault(self.names[t], [])
            ranking.append(places if places[1:] else places[0])
        return found

    def renumbered(self, number: Ints) -> Self:
        entries = self.entries.copy()
        entries[:, [0, 2]] = number[entries[:, [0, 2]]]
        return replace(self, entries=entries[(entries != NONE).all(axis=1)])

    def summary(self, roster: Roster) -> list[str]:
        return ["separate choices for each period"]


def _checked(stated: Any) -> Mapping[Any, Mapping[Any, Any]]:
    if not isinstance(stated, Mapping) or not all(isinstance(x, Mapping) for x in stated.values()):
        raise InputError(f"wishes must map each name to a list for each period, not be {quoted(stated)}")
    return stated
