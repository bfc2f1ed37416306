"""Matchings by name, and the checks that a caller's matching fits its market."""

from __future__ import annotations

from collections.abc import Callable, ItemsView, Iterator, Mapping, ValuesView
from functools import cached_property
from typing import Any

import numpy as np

from matchsway.errors import InputError
from matchsway.lists import NONE, Ints, relocate
from matchsway.market import Market
from matchsway.names import Name, Roster
from matchsway.wording import counted, listing, quoted


class Matching(Mapping[Name, Name]):
    """A read-only mapping from each matched left agent to its partner."""

    def __init__(self, roster: Roster, partners: Ints) -> None:
        self._roster, self._partners = roster, partners

    @classmethod
    def of(cls, market: Market, choice: Ints) -> Matching:
        return cls(market._roster, relocate(choice, market._lists.partner))

    @cached_property
    def _pairs(self) -> dict[Name, Name]:
        names = self._roster.everyone
        return {names[a]: names[b] for a, b in enumerate(self._partners.tolist()) if b != NONE}

    def __getitem__(self, name: Name) -> Name:
        return self._pairs[name]

    def __iter__(self) -> Iterator[Name]:
        return iter(self._pairs)

    def __len__(self) -> int:
        return len(self._pairs)

    def items(self) -> ItemsView[Name, Name]:
        return self._pairs.items()

    def values(self) -> ValuesView[Name]:
        return self._pairs.values()

    def __hash__(self) -> int:
        return hash(frozenset(self._pairs.items()))

    def __repr__(self) -> str:
        return repr(self._pairs)


def as_choice(
    market: Market, matching: Mapping[Any, Any], place: Callable[[Any], str] = lambda _: "the matching"
) -> Ints:
    """The choice array of a caller's matching. `place` says where a left agent's pair was written."""
    if not isinstance(matching, Mapping):
        raise InputError(f"a matching must map left names to right names, not be {quoted(matching)}")
    lists, roster = market._lists, market._roster
    choice = np.full(lists.n_left, NONE, dtype=np.int32)
    room = lists.seats.tolist()
    for left, right in matching.items():
        where = place(left)
        a = roster.number("left", left, where)
        if right is None:
            continue
        b = roster.number("right", right, where)
        if choice[a] != NONE:
            raise InputError(f"{where}: {quoted(roster.everyone[a])} is matched twice")
        choice[a] = lists.entry(a, b)
        if choice[a] == NONE:
            raise InputError(
                f"{where}: {quoted(left)} and {quoted(right)} are not an acceptable pair "
                "(each must list the other)"
            )
        room[b] -= 1
        if room[b] < 0:
            given = [name for name, partner in matching.items() if partner == right]
            raise InputError(
                f"{where}: {quoted(right)} has capacity {lists.seats[b]} "
                f"but is given {counted(len(given), 'partner')} ({listing(given)})"
            )
    return choice


def named_pairs(market: Market, pairs: Ints) -> list[tuple[Name, Name]]:
    lists, names = market._lists, market._roster.everyone
    ends = zip(lists.owner(pairs).tolist(), lists.partner[pairs].tolist(), strict=True)
    return [(names[a], names[b]) for a, b in ends]
