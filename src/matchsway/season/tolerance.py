"""A rule that the organiser has broken by hand stays broken, but gets no worse.

Say they moved a fourth student to Dams, which has three places, and then someone withdraws from Bees. A
revision under the stated rules would put one of the four out of Dams, who has nothing to do with either step.
So the revision is told that Dams has four places. If one of the four withdraws, it has three again.
Once the results are out, it stays excused until the next telling, in case that one is taken back.
"""

from __future__ import annotations

import numpy as np

from matchsway.analysis.reasons.provenance import Places
from matchsway.market.amending import loads, with_minimums
from matchsway.market.market import Market, arrays_of, market_of, origin_of
from matchsway.market.matching import as_choice
from matchsway.market.rules.must_run import MustRun
from matchsway.market.rules.rule import Limit, Rule
from matchsway.season.amendments import limits_of
from matchsway.season.promises import Excused
from matchsway.season.work import Work
from matchsway.stability.keeping import tolerant


def excused(before: Work, draft: Work) -> tuple[Excused, ...]:
    """A limit that this step has changed is meant as it stands."""
    broken = (
        Excused(party, name, rule, limit) for party, name, rule, _, limit, _ in before.overview.breaches
    )
    capacities, minimums = limits_of(draft.market)
    stated = {"capacity": capacities, "minimum": minimums}
    return tuple(
        each
        for each in dict.fromkeys([*draft.memory.excused, *broken])
        if (each.party, each.name) in capacities
        and (each.rule not in stated or stated[each.rule].get((each.party, each.name)) == each.limit)
    )


def _tolerating_on_people(before: Work, draft: Work, start: Places) -> Market:
    market = draft.tie_broken
    if not market.has_rules or not (arrays := arrays_of(market)).limits.counts_people:
        return market
    roster, known, held = arrays.roster, excused(before, draft), draft.held
    places = {a: b for a, b in {**start, **held}.items() if b is not None and draft.intake.accepts(a, b)}

    def is_excused(rule: Rule, limit: Limit) -> bool:
        number = limit.most if limit.bound == "most" else limit.least
        return Excused("right", roster.holders[limit.holder], rule.code, number) in known

    flags = np.array([a in held for a in roster.left], dtype=np.bool_)
    return market_of(
        tolerant(arrays, as_choice(arrays, places, overfill=True), flags, is_excused), origin_of(market)
    )


def tolerating(before: Work, draft: Work, start: Places) -> Market:
    """The draft's market, with each limit that is put up with set to what there is at the `start`."""
    market, limits = _tolerating_on_people(before, draft, start), limits_of(draft.market)
    capacities = {x: n for x, n in loads(market, draft.held).items() if n > limits.capacities[x]}
    released = not draft.moves and not before.moves.keys().isdisjoint(market.left)
    if released:  # the last move is, and with it all that moves had broken
        return market.with_capacities(capacities)
    staying = {a: b for a, b in start.items() if a in market.left}
    load = loads(market, {**staying, **draft.held})
    moved_to = loads(market, draft.moves)
    minimums, optional = {}, []
    for party, name, rule, limit in excused(before, draft):
        holder = party, name
        if rule == "capacity":
            if moved_to[holder] or not before.moves:  # otherwise the move that overfilled it is released
                capacities[holder] = max(limit, load[holder])
                if 0 < load[holder] < limits.minimums.get(holder, 0):  # it is too small as well
                    minimums[holder] = load[holder]
        elif rule == "minimum":
            minimums[holder] = min(limit, load[holder])
        elif rule == MustRun.code:
            optional.append(name)
    return with_minimums(market.with_capacities(capacities), minimums, optional)
