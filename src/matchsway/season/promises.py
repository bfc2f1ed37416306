"""What is remembered between two tellings, so that the order of late changes decides nothing.

A promise is the place that someone was last told. Every revision starts from those places, and not from the
revision before it, of which nobody has heard.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from matchsway.analysis.reasons.losses import Loss
from matchsway.market.names import Name, Party

Places = Mapping[Name, Name | None]
_NONE: Places = MappingProxyType({})


class Excused(NamedTuple):
    """A rule that the organiser has broken by hand. See `tolerance`."""

    party: Party
    name: Name
    rule: str
    limit: int


class Memory(NamedTuple):
    as_told: str = ""  # a fingerprint of the market and the holds at the last telling
    # Since then.
    adopted: Places = _NONE  # places that the organiser chose instead of those told; they stand in for them
    absent_pins: Places = _NONE  # of those who have left, in case they are taken back
    absent_moves: Places = _NONE
    excused: tuple[Excused, ...] = ()
    # From before it, for the reasons.
    told_before: Places | None = None
    losses: Mapping[Name, Sequence[Loss]] = {}

    def respelt(self, today: Callable[[Party, Name], Name]) -> Memory:
        def places(old: Places) -> dict[Name, Any]:
            return {today("left", a): None if b is None else today("right", b) for a, b in old.items()}

        def loss(old: Loss) -> Loss:
            holder = old.holder and (old.holder[0], today(*old.holder))
            return old._replace(place=today("right", old.place), holder=holder)

        return Memory(
            self.as_told,
            places(self.adopted),
            places(self.absent_pins),
            places(self.absent_moves),
            tuple(each._replace(name=today(each.party, each.name)) for each in self.excused),
            None if self.told_before is None else places(self.told_before),
            {today("left", a): [*map(loss, mine)] for a, mine in self.losses.items()},
        )
