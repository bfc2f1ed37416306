"""Why someone no longer has the place that was published. Nobody else is named, so it can be passed on."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.names import Name, Party, Roster
from matchsway.market.rules.limits import Moves
from matchsway.support.integers import NONE
from matchsway.support.wording import counted

Kind = Literal[
    "closed",
    "unlisted",
    "not running",
    "shrunk",
    "supervisor over",
    "needed",
    "taken",
    "supervisor taken",
    "whole",
    "released",
    "rule",
]
_WORDS: dict[Kind, tuple[str, str]] = {  # as a cause today; and for the loser, who may read it much later
    "closed": ("{place} has closed", "it was then closed"),
    "unlisted": ("{place} is not among their choices now", "it was then no longer among your choices"),
    "not running": (
        "{place} no longer runs, as it needs {limit:,}",
        "it then ceased to run, as it needed {limit:,}",
    ),
    "shrunk": (
        "{place} has {places} for the {given:,} who were given one",
        "it then had {places} for the {given:,} who were given one",
    ),
    "supervisor over": (
        "{holder} takes at most {limit:,}, and had been given {given:,}",
        "{holder} could then take at most {limit:,}, and had been given {given:,}",
    ),
    "needed": ("{holder} would otherwise have too few", "{holder} would have had too few without you"),
    "taken": ("the place at {place} went to someone else", "the place went to someone else"),
    "supervisor taken": (
        "{holder} takes at most {limit:,}, and that place went to someone else",
        "{holder} could then take at most {limit:,}, and that place went to someone else",
    ),
    "released": ("the organiser no longer holds them at {place}", "the organiser then took that back"),
    "rule": (
        "a rule on who may be in a group keeps them from {place}",
        "a rule on who may be in a group then kept you from it",
    ),
    "whole": ("the change was part of the revision as a whole", "the allocation was then revised as a whole"),
}
_WHOEVER_COMES = ("closed", "unlisted", "not running", "needed", "released", "rule")


class LostPlace(NamedTuple):
    kind: Kind
    place: Name
    holder: tuple[Party, Name] | None = None  # whose rule it was, if not that of the place
    limit: int = 0
    given: int = 0

    @property
    def gave_way(self) -> bool:
        """Otherwise the place would have been lost even if nobody else wanted it."""
        return self.kind not in _WHOEVER_COMES

    def in_words(self, roster: Roster, to_the_loser: bool = False) -> str:
        return _WORDS[self.kind][to_the_loser].format(
            place=roster.called("right", self.place),
            holder=self.holder and roster.called(*self.holder),
            places=counted(self.limit, "place"),
            limit=self.limit,
            given=self.given,
        )

    def for_the_loser(self, roster: Roster) -> str:
        return f"You had been given {roster.called('right', self.place)}, but {self.in_words(roster, True)}."


def has_lost(got: WhoGotWhat, left: Name, before: Name | None) -> bool:
    """Whether this left agent has neither that place nor a better one."""
    if before is None:
        return False
    a = got.roster.numbers["left"][left]
    old, new = got.lists.entry(a, got.roster.numbers["right"].get(before, NONE)), got.choice[a]
    return NONE in (old, new) or bool(new != old and got.first[new] >= got.first[old])


class Losses:
    def __init__(self, differences: Differences, got: WhoGotWhat) -> None:
        self._differences, self._got, self._published = differences, got, differences.published.pair

    @cached_property
    def _given(self) -> Counter[int]:
        """Per holder: how many of those who are still here were given a place there that is still open."""
        it, numbers, found = self._got.occupancy, self._got.roster.numbers, Counter[int]()
        present = numbers["left"]
        for right, count in Counter([b for a, b in self._differences.places.items() if a in present]).items():
            if right in numbers["right"] and it.seats[b := numbers["right"][right]]:
                found.update({b: count, int(it.over[b]): count})
        return found

    def _kept_out_by_a_rule(self, a: int) -> bool:
        """Whether going back would break a limit on who is in a group."""
        it = self._got.occupancy
        back = Moves(self._published[[a]], it.choice[[a]], np.array([NONE]))
        return it.limits.counts_people and not it.limits.counts_all[it.limits.barring(it.counts, back)].all()

    def of(self, left: Name) -> LostPlace:
        """For one who has neither the published place nor a better one."""
        roster, it, right = self._got.roster, self._got.occupancy, self._differences.places[left]
        assert right is not None
        if not self._differences.capacity(right):
            return LostPlace("closed", right)
        a, b = roster.numbers["left"][left], roster.numbers["right"][right]
        if self._published[a] == NONE:
            return LostPlace("unlisted", right)
        if it.limits.barred[self._published[a]] != NONE:
            return LostPlace("rule", right)
        if not it.load[b] and it.minimum[b] > 1:
            return LostPlace("not running", right, None, int(it.minimum[b]))

        def by(kind: Kind, holder: int) -> LostPlace:
            named = roster.party(holder), roster.holders[holder]
            return LostPlace(kind, right, named, int(it.seats[holder]), self._given[holder])

        now, supervisor = int(it.place[a]), int(it.over[b])
        stays = supervisor == it.over[now]  # with the same supervisor, whose limits then explain nothing
        by_a_rule = self._kept_out_by_a_rule(a)
        if self._given[b] > it.seats[b] and not (by_a_rule and it.has_room[b]):
            return by("shrunk", b)
        if not stays and self._given[supervisor] > it.seats[supervisor]:
            return by("supervisor over", supervisor)
        for holder in (now, NONE if stays else int(it.over[now])):
            if not it.can_spare[holder]:
                return by("needed", holder)
        if by_a_rule:
            return LostPlace("rule", right)
        if not it.has_room[b]:
            return LostPlace("taken", right)
        if not stays and not it.has_room[supervisor]:
            return by("supervisor taken", supervisor)
        return LostPlace("whole", right)
