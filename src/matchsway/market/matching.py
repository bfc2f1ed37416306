"""Matchings by name, and the checks that a caller's matching fits its market."""

from __future__ import annotations

from collections.abc import Callable, ItemsView, Iterator, Mapping, Set, ValuesView
from functools import cached_property
from typing import Any

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import relocate
from matchsway.market.names import SIDES, Name, Roster, as_name
from matchsway.support.errors import Faults, InputError
from matchsway.support.integers import NONE, Ints
from matchsway.support.notebooks import Tabular, Tabulation
from matchsway.support.wording import counted, listing, quoted

Given = tuple[Name, Name, Name | None]  # a person, a place and a period
Assignment = list[Given]


class Matching(Mapping[Name, Name], Tabular):
    """A read-only mapping from each matched left agent to its partner."""

    def __init__(self, roster: Roster, partners: Ints) -> None:
        self._roster, self._partners = roster, partners

    @classmethod
    def of(cls, arrays: Arrays, choice: Ints) -> Matching:
        return cls(arrays.roster, relocate(choice, arrays.lists.partner))

    @cached_property
    def _pairs(self) -> dict[Name, Name]:
        names = self._roster.everyone
        return {names[a]: names[b] for a, b in enumerate(self._partners.tolist()) if b != NONE}

    def __getitem__(self, name: Name) -> Name:
        return self._pairs[name if name in self._pairs else self._roster.in_full("left", name)]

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

    def _table(self) -> Tabulation:
        return Tabulation(SIDES, self.items(), len(self))


def assignment_of(matching: Mapping[Name, Name] | None) -> Assignment | None:
    return None if matching is None else [(a, b, None) for a, b in matching.items()]


def places_as_dict(matching: Mapping[Name, Name] | None) -> dict[str, Any]:
    """The keys of JSON that say who has what."""
    return {"matching": None if matching is None else dict(matching), "assignment": assignment_of(matching)}


def as_matching(assignment: Assignment | None, takes: Mapping[Name, int]) -> dict[Name, Name] | None:
    if max(takes.values(), default=0) > 1:
        raise InputError("people take several places here, so there is no matching; use the assignment")
    return None if assignment is None else {a: b for a, b, _ in assignment}


def timetables_as_dict(assignment: Assignment | None, takes: Mapping[Name, int]) -> dict[str, Any]:
    """As `places_as_dict`. Where people take several places, the matching is null."""
    has_matching = max(takes.values(), default=0) <= 1
    return {"matching": as_matching(assignment, takes) if has_matching else None, "assignment": assignment}


class Assigning:
    """For a result that has a `matching`."""

    @property
    def assignment(self) -> Assignment | None:
        """Each place that is given, as (person, place, period). Without periods, the period is None."""
        return assignment_of(self.matching)  # type: ignore[attr-defined]


def as_assignment(given: Any, what: str) -> Assignment:
    """A caller's assignment, which may come as a matching.

    >>> as_assignment({"Ana": "Dams", "Bo": None}, "it")
    [('Ana', 'Dams', None)]
    """
    if isinstance(given, Mapping):
        given = [(a, b, None) for a, b in given.items() if b is not None]
    _check_is_assignment(given, what)
    return [(as_name(a, what), as_name(b, what), t if t is None else as_name(t, what)) for a, b, t in given]


def _check_is_assignment(given: Any, what: str) -> None:
    is_assignment = isinstance(given, list | tuple | Set) and all(
        isinstance(place, list | tuple) and len(place) == 3 for place in given
    )
    if not is_assignment:
        raise InputError(
            f"{what} must map left names to right names, not be {quoted(given)}; "
            "an assignment lists (person, place, period)"
        )


def as_mapping(given: Any, what: str) -> Mapping[Any, Any]:
    """A caller's matching, which may come as an assignment.

    >>> as_mapping([("Ana", "Dams", None)], "it")
    {'Ana': 'Dams'}
    """
    if isinstance(given, Mapping):
        return given
    _check_is_assignment(given, what)
    places: dict[Name, Any] = {}
    for person, place, period in given:
        if period is not None:
            raise InputError(f"{what} has the period {quoted(period)}, but the market has no periods")
        if places.setdefault(as_name(person, what), place) != place:
            raise InputError(f"{what} gives {quoted(person)} two places, but each person takes one")
    return places


def _partners(roster: Roster, matching: Mapping[Any, Any]) -> Ints | None:
    """Each left agent's partner. None unless every name is plainly one of the market's."""
    if isinstance(matching, Matching) and matching._roster is roster:
        return matching._partners
    if not {*map(type, matching), *map(type, matching.values())} <= {str, int}:
        return None
    left, right = roster.numbers.values()
    partners = np.full(roster.n_left, NONE, dtype=np.int32)
    try:
        partners[[left[name] for name in matching]] = [right[name] for name in matching.values()]
    except KeyError:
        return None
    return partners


def as_choice(
    arrays: Arrays,
    matching: Mapping[Any, Any] | Assignment,
    place: Callable[[Any], str] = lambda _: "the matching",
    overfill: bool = False,
) -> Ints:
    """The choice array of a caller's matching. `place` says where a left agent's pair was written."""
    arrays.refuse_timetables("a matching")
    matching = as_mapping(matching, "a matching")
    roster, lists, *_ = arrays
    if lists.n_pairs < 100 * lists.n_left and (partners := _partners(roster, matching)) is not None:
        # On short lists, one pass over all pairs is much quicker than a search of each list.
        pairs = np.flatnonzero(
            np.repeat(partners, lists.lengths[: lists.n_left]) == lists.partner[: lists.n_pairs]
        )
        load = np.bincount(lists.partner[pairs], minlength=lists.n_agents)
        if len(pairs) == np.count_nonzero(partners != NONE) and (overfill or (load <= lists.seats).all()):
            return lists.choice(pairs)
    choice = np.full(lists.n_left, NONE, dtype=np.int32)
    given: dict[int, list[object]] = {}
    faults = []
    for left, right in matching.items():
        where = place(left)
        a = roster.number("left", left, where)
        if right is None:
            continue
        b = roster.number("right", right, where)
        if choice[a] != NONE:
            raise InputError(f"{where}: {quoted(roster.everyone[a])} is matched twice")
        choice[a] = lists.entry(a, b)
        given.setdefault(b, []).append(left)
        if choice[a] == NONE:
            faults.append(
                f"{where}: {roster.quoted(a)} and {roster.quoted(b)} are not an acceptable pair "
                "(each must list the other)"
            )
    for b, names in given.items():
        if len(names) > lists.seats[b] and not overfill:
            given_to = listing([roster.label(roster.number("left", name, "")) for name in names])
            faults.append(
                f"{place(names[lists.seats[b]])}: {roster.quoted(b)} has capacity {lists.seats[b]} "
                f"but is given {counted(len(names), 'partner')} ({given_to})"
            )
    if faults:
        raise InputError(faults[0]) if len(faults) == 1 else Faults("the matching", faults)
    return choice
