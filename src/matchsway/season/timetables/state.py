"""Everyone's timetable in a season, with what is held and what was told."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from typing import Any, NamedTuple

from matchsway.market.matching import Assignment
from matchsway.market.names import Name, Party


class Hold(NamedTuple):
    """With no place, it keeps a period free; with no period either, the whole timetable."""

    person: Name
    place: Name | None
    period: Name | None
    is_move: bool  # it may break the rules, which a pin may not


class TimetableState(NamedTuple):
    assignment: Assignment = []  # noqa: RUF012  (it is a tuple)
    holds: tuple[Hold, ...] = ()
    chosen: Assignment = []  # noqa: RUF012  # as the method gave it
    told: Assignment = []  # noqa: RUF012  # `Work.told` has who was
    adopted: Assignment | None = None  # chosen since, instead of what was told; revisions then start from it

    def held(self, is_move: bool | None = None) -> Assignment:
        """The places that are pinned, or moved to, or either."""
        return [(a, b, t) for a, b, t, kind in self.holds if b is not None and is_move in (None, kind)]

    @property
    def free(self) -> list[tuple[Name, Name | None]]:
        return [(a, t) for a, b, t, _ in self.holds if b is None]

    @property
    def promises(self) -> Assignment:
        return self.told if self.adopted is None else self.adopted

    def holding_only(self, stays: Callable[[Hold], bool]) -> TimetableState:
        return self._replace(holds=tuple(filter(stays, self.holds)))

    def released(self, people: Collection[Name]) -> TimetableState:
        return self.holding_only(lambda hold: hold.person not in people)

    def respelt(self, today: Callable[[Party, Name], Name]) -> TimetableState:
        def places(old: Assignment) -> Assignment:
            return [(today("left", a), today("right", b), t) for a, b, t in old]

        holds = (
            x._replace(
                person=today("left", x.person), place=x.place if x.place is None else today("right", x.place)
            )
            for x in self.holds
        )
        adopted = None if self.adopted is None else places(self.adopted)
        return TimetableState(
            places(self.assignment), tuple(holds), places(self.chosen), places(self.told), adopted
        )


def groups_by_person(places: Iterable[tuple[Name, Name | None, Name | None]]) -> dict[Name, Any]:
    """Each person's, as a list of (place, period)."""
    found: dict[Name, Any] = {}
    for person, place, period in places:
        found.setdefault(person, []).append((place, period))
    return found
