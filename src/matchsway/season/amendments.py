"""What the organiser has changed in the files' content: who takes part, and the limits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from matchsway.market.amending import Holder, Pair, with_minimums, with_newcomers, without_people
from matchsway.market.market import Market, arrays_of, market_of, origin_of
from matchsway.market.names import Name
from matchsway.season.files.sources import Attempt
from matchsway.support.integers import NONE


class Latecomer(NamedTuple):
    choices: Sequence[Name]
    details: Mapping[str, str]  # by the headers of the form


@dataclass(frozen=True, eq=False)
class Intake:
    """Who takes part. Steps that do not change it share it, and so build its market once."""

    read: Attempt
    withdrawn: tuple[Name, ...] = ()  # they may be missing from today's files, and back in the next
    late: Mapping[Name, Latecomer] = field(default_factory=dict)
    opened: tuple[Pair, ...] = ()  # not on the lists, but given by hand

    @property
    def as_read(self) -> Market:
        if self.read.market is None:
            raise self.read.worded_refusal
        return self.read.market

    @cached_property
    def market(self) -> Market:
        sources = self.read.sources
        lists = {name: each.choices for name, each in self.late.items() if name not in self.withdrawn}
        staying = without_people(self.as_read, [name for name in self.withdrawn if name in self.as_read.left])
        market = with_newcomers(staying, lists, self.opened, sources.ties, sources.seed)
        origin = origin_of(market)
        if self.late and (records := origin.records.get("left")):
            for name, latecomer in self.late.items():
                records = records.with_row(name, latecomer.details)
            return market_of(arrays_of(market), origin._replace(records={**origin.records, "left": records}))
        return market

    def accepts(self, left: Name, right: Name) -> bool:
        roster, lists, *_ = arrays_of(self.market)
        a, b = roster.numbers["left"].get(left), roster.numbers["right"].get(right)
        return a is not None and b is not None and lists.entry(a, b) != NONE

    def without(self, names: Sequence[Name]) -> Intake:
        opened = tuple(pair for pair in self.opened if pair[0] not in names)
        return replace(self, withdrawn=(*self.withdrawn, *names), opened=opened)


class Limits(NamedTuple):
    """Those that differ from the files'. A right agent with no places is cancelled, and need not run."""

    capacities: Mapping[Holder, int] = {}
    minimums: Mapping[Holder, int] = {}

    @property
    def cancelled(self) -> list[Holder]:
        return [holder for holder, n in self.capacities.items() if holder[0] == "right" and not n]

    def applied_to(self, market: Market) -> Market:
        cancelled = [name for _, name in self.cancelled]
        return with_minimums(market.with_capacities(self.capacities), self.minimums, cancelled)

    def updated(self, new: Limits, as_read: Market) -> Limits:
        capacities, minimums = (
            {holder: n for holder, n in {**mine, **theirs}.items() if n != stated.get(holder, 0)}
            for mine, theirs, stated in zip(self, new, limits_of(as_read), strict=True)
        )
        return Limits(capacities, minimums)


def limits_of(market: Market) -> Limits:
    """Of every holder."""
    roster, _, _, rules = arrays = arrays_of(market)
    holders: list[Holder] = [("right", name) for name in roster.names["right"]]
    holders += [("supervisor", name) for name in roster.supervisors]
    least = arrays.limits.minimum[roster.n_left : -1].tolist() if rules else []
    minimums = dict(zip(holders, least, strict=False))
    return Limits(dict(zip(holders, arrays.seats[roster.n_left :].tolist(), strict=True)), minimums)
