"""The rules that an allocation breaks, in words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from matchsway.market.names import Name, Party
from matchsway.market.rules.rule import Bound
from matchsway.stability.occupancy import Occupancy
from matchsway.support.wording import counted


class Breach(NamedTuple):
    side: Party
    name: Name  # of the holder at which it is broken
    rule: str  # its `code`
    placed: int
    limit: int
    sentence: str


def some_broken(broken: Sequence[Breach], which: str = "") -> str:
    """Completes "It breaks ..."."""
    more = [f"and {len(broken) - 3:,} more"] if len(broken) > 3 else []
    return f"{counted(len(broken), 'rule')}{which}: {'; '.join([*(x.sentence for x in broken[:3]), *more])}"


def breaches(occupancy: Occupancy, bound: Bound | None = None) -> list[Breach]:
    """By holder. With a `bound`, only those of the limits on that side."""
    limits, roster, found = occupancy.limits, occupancy.arrays.roster, dict[object, Breach]()
    for row in sorted(occupancy.broken.tolist(), key=limits.holder.__getitem__):
        rule, limit = limits.rule_of(row), limits.limit(row, occupancy.counts)
        if bound not in (None, limit.bound):
            continue
        at = roster.party(limit.holder), roster.holders[limit.holder]
        number = limit.most if limit.bound == "most" else limit.least
        if not limit.load and limits.counts_all[row]:
            number = max(number, int(limits.minimum[limit.holder]))
        breach = Breach(*at, rule.code_of(limit.bound), limit.load, number, rule.breach(roster, limit))
        found.setdefault(rule.fault(limit), breach)
    return list(found.values())
