"""What is remembered between two tellings, so that the order of late changes decides nothing.

A promise is the place that someone was last told. Every revision starts from those places, and not from the
revision before it, of which nobody has heard.
"""

from __future__ import annotations

from collections.abc import Callable
from types import MappingProxyType
from typing import Any, NamedTuple

from matchsway.analysis.reasons.provenance import Places, Provenance
from matchsway.market.names import Name, Party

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
    # As it was then.
    tellings: int = 0  # so far
    provenance: Provenance = Provenance(None)  # of the promised places

    def respelt(self, today: Callable[[Party, Name], Name]) -> Memory:
        def places(old: Places) -> dict[Name, Any]:
            return {today("left", a): None if b is None else today("right", b) for a, b in old.items()}

        return self._replace(
            adopted=places(self.adopted),
            absent_pins=places(self.absent_pins),
            absent_moves=places(self.absent_moves),
            excused=tuple(each._replace(name=today(each.party, each.name)) for each in self.excused),
            provenance=self.provenance.respelt(today),
        )
