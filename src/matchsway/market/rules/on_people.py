"""The base of the rules that count only some people. Each item is a set of them, limited at each place."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.names import Name, Roster, Side
from matchsway.market.rules.rule import NO_LIMIT, Gate, Limit, LimitRows, Rule, names_in
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Flags, Ints, spans
from matchsway.support.wording import listing, quoted

Respelling = Callable[[Side, Any], Name | None]  # today's name, or None for one who is gone
_MOST_NAMED = 6


class Links(NamedTuple):
    """Agents, each with the item that names it. The items rise."""

    item: Ints
    agent: Ints

    @classmethod
    def of(cls, sets: Sequence[Sequence[int]]) -> Links:
        agents = np.array([x for each in sets for x in each], dtype=np.int64)
        return cls(np.repeat(np.arange(len(sets)), list(map(len, sets))), agents)

    def at(self, links: Flags) -> Links:
        return Links(self.item[links], self.agent[links])

    def renumbered(self, number: Ints) -> Links:
        return Links(self.item, number[self.agent]).at(number[self.agent] != NONE)

    def agents(self, item: int) -> list[int]:
        first, stop = np.searchsorted(self.item, [item, item + 1])
        found: list[int] = self.agent[first:stop].tolist()
        return found

    @property
    def keys(self) -> Ints:
        return _key(self.item, self.agent)


class Shifts(NamedTuple):
    """Where an item asks something else at one place. Several for one limit add up."""

    item: Ints
    place: Ints
    least: Ints
    most: Ints
    running: Ints  # 1 if the gate is open whoever else comes

    def plus(self, *more: Ints) -> Shifts:
        return Shifts(*(np.concatenate(x).astype(np.int64) for x in zip(self, more, strict=True)))


@dataclass(frozen=True, eq=False)
class OnPeople(Rule):
    gate: ClassVar[Gate] = Gate.GROUP
    one: ClassVar[str]  # an item, at the start of a sentence
    wish: ClassVar[str]  # for one that is a list of names, it completes "These must ..."
    file_format = 3
    outlives_removals = False

    members: Links
    places: Links
    everywhere: Flags  # per item: it holds at every place, and has none among the `places`
    shifts: Shifts = Shifts(*[np.empty(0, dtype=np.int64)] * 5)  # noqa: RUF009  (it is a tuple)

    @classmethod
    def at_every_place(cls, sets: Sequence[Sequence[int]], least: Iterable[int], most: int) -> Self:
        fewest, n = np.array(list(least), dtype=np.int64), len(sets)
        return cls(fewest, np.full(n, most), Links.of(sets), Links.of([]), np.ones(n, dtype=np.bool_))

    @classmethod
    def sets_in(cls, stated: Any, roster: Roster) -> list[list[int]]:
        """From lists of names. One of fewer than two asks nothing."""
        if isinstance(stated, str | bytes) or not isinstance(stated, Sequence):
            raise InputError(f"{cls.key} must be a list of lists of names, not {quoted(stated)}")
        sets = (numbers_of("left", names, roster, f"each entry of {cls.key}") for names in stated)
        return [each for each in sets if len(each) > 1]

    def stated(self, roster: Roster) -> list[Any]:
        sets = (self.members.agents(item) for item in self._asking.tolist())
        return [[roster.everyone[a] for a in each] for each in sets if len(each) > 1]

    @property
    def _asking(self) -> Ints:
        return np.flatnonzero((self.least > 0) | (self.most < NO_LIMIT))

    @classmethod
    def respelt(cls, stated: Any, today: Respelling) -> list[Any]:
        """What was `stated`, in today's names."""
        if not isinstance(stated, list | tuple):
            return list(cls.sets_in(stated, Roster((), ())))  # which says what is wrong
        return [present("left", names, today, f"each entry of {cls.key}") for names in stated]

    def _in_scope(self, item: Ints, place: Ints) -> Flags:
        flags: Flags = self.everywhere[item] | np.isin(_key(item, place), self.places.keys)
        return flags

    def _waiting_on(self, places: Ints) -> tuple[Ints, Ints]:
        """Each item whose least binds at one of these places, if it has anybody; and that place."""
        items = np.flatnonzero(self.least) if self.gate == Gate.GROUP else np.arange(0)
        item, place = np.repeat(items, len(places)), np.tile(places, len(items))
        return item[self._in_scope(item, place)], place[self._in_scope(item, place)]

    def rows(self, lists: Lists) -> LimitRows:
        """Only those that can bind, so that their number follows that of the pairs."""
        (item, people), shifts = self.members, self.shifts
        pairs, item = (
            spans(lists.start[people], lists.start[people + 1]),
            np.repeat(item, lists.lengths[people]),
        )
        counted = self._in_scope(item, lists.partner[pairs])
        pairs, theirs = pairs[counted], _key(item[counted], lists.partner[pairs[counted]])
        shifted, wanted = _key(shifts.item, shifts.place), np.unique(lists.partner[: lists.n_pairs])
        keys = np.unique(np.concatenate([theirs, shifted, _key(*self._waiting_on(wanted))]))
        item, place, row = keys >> 32, keys & 0xFFFFFFFF, np.searchsorted(keys, theirs)

        def shift(by: Ints) -> Ints:
            return np.bincount(np.searchsorted(keys, shifted), by, len(keys)).astype(np.int64)

        least = np.maximum(self.least[item] + shift(shifts.least), 0)
        most = np.where(self.most[item] == NO_LIMIT, NO_LIMIT, self.most[item] + shift(shifts.most))
        gate, size = (
            np.where(shift(shifts.running) > 0, Gate.ALWAYS, self.gate),
            np.bincount(row, None, len(keys)),
        )
        binding = np.flatnonzero((most < size) | (least > (gate == Gate.ITSELF)))
        # The order in which the items were stated is to decide nothing, not even for a solver.
        binding = binding[
            np.lexsort((size[binding], np.bincount(row, pairs, len(keys))[binding], place[binding]))
        ]
        number = np.full(len(keys), NONE)
        number[binding] = np.arange(len(binding))
        kept = number[row] != NONE
        columns = (x[binding] for x in (item, place, least, most, gate))
        return LimitRows._make([*columns, (number[row[kept]], pairs[kept])])

    def renumbered(self, number: Ints) -> Self:
        shifts = self.shifts._replace(place=number[self.shifts.place])
        return replace(
            self,
            members=self.members.renumbered(number),
            places=self.places.renumbered(number),
            shifts=Shifts(*(x[shifts.place != NONE] for x in shifts)),
        )

    def waived(self, absent: Flags) -> Self:
        assert not absent.any()  # see `outlives_removals`
        return self

    def beside(self, held: Flags, place: Ints, taken: Ints) -> Self:
        item, people = self.members.at(held[self.members.agent] & (place[self.members.agent] != NONE))
        counted = self._in_scope(item, place[people])
        one = np.ones_like(item[counted])
        shifts = self.shifts.plus(item[counted], place[people[counted]], -one, -one, one)
        item, running = self._waiting_on(np.unique(place[held & (place != NONE)]))
        shifts = shifts.plus(item, running, 0 * item, 0 * item, np.ones_like(item))
        return replace(self, members=self.members.at(~held[self.members.agent]), shifts=shifts)

    def tolerating(self, broken: Sequence[Limit], held: Flags) -> Self:
        """With these limits eased to their loads. The organiser has set the places of the `held`."""
        item, place, least, most, load, _ = np.array(broken, dtype=np.int64).reshape(-1, len(Limit._fields)).T
        eased = np.minimum(load - least, 0), np.maximum(load - most, 0)
        return replace(self, shifts=self.shifts.plus(item, place, *eased, 0 * item))

    def fault(self, limit: Limit) -> Hashable:
        return self.key, limit.item, limit.holder

    def subject(self, roster: Roster, item: int) -> dict[str, Any]:
        return {"members": [roster.everyone[a] for a in self.members.agents(item)]}

    def who(self, roster: Roster, item: int) -> str:
        return listing([*map(roster.label, self.members.agents(item))], _MOST_NAMED)


def _key(item: Ints, agent: Ints) -> Ints:
    return item.astype(np.int64) << 32 | agent


def numbers_of(side: Side, names: object, roster: Roster, where: str) -> list[int]:
    """Each once."""
    return list(dict.fromkeys(roster.number(side, name, where) for name in names_in(names, where)))


def present(side: Side, names: object, today: Respelling, where: str) -> list[Name]:
    found = (today(side, name) for name in names_in(names, where))
    return [name for name in found if name is not None]
