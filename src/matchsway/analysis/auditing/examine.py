"""How stable, how forced and how exposed a whole allocation is."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from matchsway.analysis.allocation import allocate_watched
from matchsway.analysis.auditing.exposure import price_wishes
from matchsway.analysis.auditing.findings import Findings
from matchsway.analysis.overview import Overview
from matchsway.analysis.shared_clock import Enquiry
from matchsway.market.market import arrays_of
from matchsway.market.matching import Matching, as_choice
from matchsway.market.names import Name
from matchsway.questions.actions import Seats, Swap
from matchsway.questions.goals import Stable, Unique, Unstable
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.result import reconciled
from matchsway.stability import lattice, queries
from matchsway.stability.supervised import has_left_optimal
from matchsway.support.workers import Workers


def examine(enquiry: Enquiry, matching: Mapping[Any, Any] | None, by: str, workers: Workers) -> Findings:
    market, action = enquiry.market, enquiry.action(by)
    arrays = arrays_of(market)
    if market.has_rules:
        return _under_rules(enquiry, matching, by)
    matching = (
        queries.stable_matching(market)
        if matching is None
        else Matching.of(arrays, as_choice(arrays, matching))
    )
    with workers:
        to_stable = enquiry.each_action(Stable(matching), 0.3, "distance to stability")
        to_unstable = enquiry.each_action(Unstable(matching), 0.3, "distance to instability", [Swap()])[
            "swap"
        ]
        enquiry.progress("counting stable matchings")
        poset = lattice.order(arrays.lists)
        count = queries.Count(*lattice.count(arrays.lists, poset, math.inf, min(0.1 * enquiry.remaining, 10)))
        partners: dict[Name, list[Name]] = {}
        for a, b in arrays.named_pairs(poset.rotations.stable_pairs):
            partners.setdefault(a, []).append(b)
        to_unique = enquiry.each_action(Unique(matching), 0.15, "distance to being the only one")
        for kind in to_unique:
            to_stable[kind], to_unique[kind] = reconciled(to_stable[kind], to_unique[kind])
        exposure, left_out = price_wishes(enquiry, matching, action, workers)
    return Findings(
        market=market,
        matching=matching,
        blocking_pairs=queries.blocking_pairs(market, matching),
        to_stable=to_stable,
        stable_matchings=count,
        varying={a: mine for a, mine in partners.items() if len(mine) > 1},
        rotations=queries.named_rotations(arrays, poset),
        to_unique=to_unique,
        to_unstable=to_unstable,
        tipping_pairs=queries.blocking_pairs(to_unstable.market, matching)
        if to_unstable.market and to_unstable.cost
        else [],
        by=by,
        exposure=exposure,
        left_out=left_out,
        seed=enquiry.seed,
        exposure_proviso=enquiry.proviso(action),
    )


def _under_rules(enquiry: Enquiry, matching: Mapping[Any, Any] | None, by: str) -> Findings:
    market, caveat = enquiry.market, list[str]()
    if matching is None and not has_left_optimal(arrays_of(market)):
        allowance = Allowance(enquiry.remaining / 2)
        found = allocate_watched(market, "ranks", None, allowance, enquiry.seed, enquiry.watch)
        matching, caveat = found.overview.matching, found.run.aside
    overview = Overview(market, matching)
    actions = [
        Seats(),
        *([] if overview.overfills else enquiry.actions),
    ]  # only seats take an overfilled target
    to_stable = enquiry.each_action(Stable(overview.matching), 1, "distance to stability", actions)
    return Findings(
        market, overview.matching, overview.objections, to_stable, by=by, seed=enquiry.seed, caveat=caveat
    )
