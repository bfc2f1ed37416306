"""What an organiser changes in a market after the lists are in: who takes part, and the minimums."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from statistics import mode
from typing import Any

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.market import (
    Market,
    TieBreak,
    arrays_of,
    market_of,
    origin_of,
    redrawn,
    rules_of,
    with_rules,
)
from matchsway.market.messages import Message
from matchsway.market.names import Name, Party
from matchsway.market.rules.minimums import Minimums
from matchsway.market.rules.must_run import MustRun
from matchsway.market.rules.periods import Periods
from matchsway.market.rules.rule import Gate
from matchsway.market.rules.rule_set import RuleSet
from matchsway.market.ties import opinionated
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE
from matchsway.support.wording import quoted

Holder = tuple[Party, Name]  # a right agent or a supervisor
Pair = tuple[Name, Name]


def without_people(market: Market, names: Collection[Name]) -> Market:
    if not names:
        return market
    arrays = arrays_of(market)
    gone = np.zeros(arrays.lists.n_agents, dtype=np.bool_)
    gone[[arrays.roster.number("left", name, "the withdrawals") for name in names]] = True
    origin = origin_of(market)
    return market_of(arrays.without(gone), origin.without(gone)._replace(unapplied=origin.unapplied))


def with_newcomers(
    market: Market,
    latecomers: Mapping[Name, Sequence[Name]],
    opened: Collection[Pair],
    ties: TieBreak,
    seed: int,
    takes: Mapping[Name, int] | None = None,
) -> Market:
    """With these further left agents and their lists, and with the `opened` pairs as last choices.

    No right agent has ranked these people. They come last, or level with everyone if nobody is ranked.
    Unless `takes` says otherwise, they take the commonest number of places.

    >>> market = Market({"ana": ["x"]}, {"x": ["ana"], "y": []})
    >>> with_newcomers(market, {"bo": ["y", "x"]}, [("ana", "y")], "order", 0).to_dict()["right"]
    {'x': [['ana', 'bo']], 'y': [['bo', 'ana']]}
    """
    if not latecomers and not opened:
        return market
    given = market.to_dict()
    roster = arrays_of(market).roster
    level = not _ranks_anyone(market)
    for name in latecomers.keys() & given["left"].keys():
        raise InputError(f"there is already a {roster.nouns.left} named {quoted(name)}")
    given["left"] |= {name: [] for name in latecomers}
    if takes or (latecomers and isinstance(given.get("takes"), dict)):
        given["takes"] = {**dict.fromkeys(latecomers, mode(market.takes.values())), **market.takes}
        given["takes"] |= takes or {}
    supervisors = given.get("supervisors", {}).values()
    rankings = {
        b: stated["ranking"] for stated in supervisors if "ranking" in stated for b in stated["offers"]
    }
    for a, b in [*((a, b) for a, mine in latecomers.items() for b in mine), *opened]:
        if a not in latecomers:
            roster.number("left", a, "a place that was not listed")
        roster.number("right", b, f"the choices of {quoted(a)}")
        given["left"][a].append(b)
        _add(rankings.get(b, given["right"][b]), a, level)
        if b in rankings:  # its list must agree with its supervisor's
            listed = {a}.union(*_ties(given["right"][b]))
            ties_there = ([x for x in tie if x in listed] for tie in _ties(rankings[b]))
            given["right"][b] = [tie for tie in ties_there if tie]
    known_as = {"nouns": roster.nouns, "drawn_as": roster.drawn_as, "short_names": roster.short_names}
    larger = redrawn(Market(**given), ties, seed, **known_as)

    origin, late = origin_of(market), len(latecomers)
    if priorities := origin.priorities:
        priorities = priorities._replace(as_read=np.insert(priorities.as_read, [roster.n_left] * late, NONE))
    unreturned = origin.unreturned + np.array([[0], [late]], dtype=np.int32)
    origin = origin._replace(unreturned=unreturned, priorities=priorities, opened=tuple(opened))
    return market_of(arrays_of(larger), origin)


def _ranks_anyone(market: Market) -> bool:
    _, lists, ties, _ = arrays = arrays_of(market)
    return arrays.supervisors.has_opinions or bool(opinionated(lists, ties)[lists.n_left :].any())


def _ties(ranking: list[Any]) -> list[list[Name]]:
    return [tie if isinstance(tie, list) else [tie] for tie in ranking]


def _add(ranking: list[Any], name: Name, level: bool) -> None:
    ties = _ties(ranking)
    if not any(name in tie for tie in ties):
        ranking[:] = [*ties[:-1], [*ties[-1], name]] if level and ties else [*ties, name]


def with_minimums(market: Market, minimums: Mapping[Holder, int], optional: Collection[Name] = ()) -> Market:
    """With other minimums. The `optional` right agents need not run."""
    arrays = roster, lists, _, rules = arrays_of(market)
    if not minimums and (rules is None or not optional):
        return market
    rules, limits = rules or RuleSet.none(lists), arrays.limits
    least = limits.minimum[:-1].copy()
    least[[roster.holder(holder, "the minimums") for holder in minimums]] = list(minimums.values())
    running = set(market.must_run) - set(optional)
    rules = rules.having(
        [
            replace(rules.supervisors, least=least[lists.n_agents :]),
            Minimums.at_least(dict(enumerate(least[: lists.n_agents].tolist())), Gate.GROUP),
            MustRun.read(running, roster),
        ]
    )
    return market_of(
        arrays._replace(rules=rules if rules.kinds else None), origin_of(market).with_other_limits()
    )


def with_groups_closed(market: Market, closed: Collection[Pair], ties: TieBreak, seed: int) -> Market:
    """Each is a place and a period."""
    if not closed:
        return market
    periods = {
        b: x if isinstance(x, dict) else dict.fromkeys(x) for b, x in rules_of(market)[Periods.key].items()
    }
    for place, period in closed:
        periods[place][period] = 0
    return with_rules_restated(market, {Periods.key: periods}, ties, seed)


def cannot_run(arrays: Arrays) -> list[Message]:
    """A notice, if any minimum is above its capacity."""
    above = np.flatnonzero((arrays.limits.minimum[:-1] > arrays.seats) & (arrays.seats > 0)).tolist()
    names = [arrays.roster.holders[x] for x in above]
    return [Message("minimum-above-capacity", names=names)] if names else []


def loads(market: Market, places: Mapping[Name, Name | None]) -> Counter[Holder]:
    """Of the right agents and their supervisors."""
    found = Counter[Holder](("right", b) for b in places.values() if b is not None and b in market.right)
    for name, stated in market.supervisors.items():
        found["supervisor", name] = sum(found["right", b] for b in stated["offers"])
    return found


def with_rules_restated(market: Market, stated: Mapping[str, Any], ties: TieBreak, seed: int) -> Market:
    """With these kinds of rule as they are `stated`, and its others as they were."""
    arrays = arrays_of(market)._replace(rules=None)
    return market_of(with_rules(arrays, {**rules_of(market), **stated}, ties, seed), origin_of(market))
