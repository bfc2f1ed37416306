"""Questions about a market as it stands, by name."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, Literal, NamedTuple, get_args, overload

from matchsway.market.arrays import Arrays
from matchsway.market.groups import Groups
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Assignment, Matching, as_choice
from matchsway.market.names import SIDES, Name
from matchsway.stability import lattice
from matchsway.stability.blocking import blocking, tied_blocking
from matchsway.stability.breaches import Breach, breaches
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.stability.indifference import indifferent_choice
from matchsway.stability.keeping import Kept
from matchsway.stability.occupancy import Occupancy
from matchsway.stability.rotations import chain
from matchsway.stability.supervised import left_optimal
from matchsway.stability.timetables.breaches import breaches_of
from matchsway.stability.timetables.timetables import Timetables
from matchsway.stability.weighted import fairest
from matchsway.support.checks import seconds, whole_number
from matchsway.support.errors import InputError
from matchsway.support.integers import Ints
from matchsway.support.notebooks import TabularList
from matchsway.support.wording import counted, quoted

Stability = Literal["weak", "strong", "super"]
Optimal = Literal["left", "right", "egalitarian", "regret"]


@overload
def stable_matching(
    market: Market,
    optimal: Optimal = "left",
    stability: None = None,
    *,
    keep: Mapping[Any, Any] | None = None,
) -> Matching: ...
@overload
def stable_matching(
    market: Market, optimal: Optimal = "left", *, stability: Stability, keep: Mapping[Any, Any] | None = None
) -> Matching | None: ...
def stable_matching(
    market: Market,
    optimal: Optimal = "left",
    stability: Stability | None = None,
    *,
    keep: Mapping[Any, Any] | None = None,
) -> Matching | None:
    """A stable matching, as left name -> right name.

    It is the best for the `optimal` side, by deferred acceptance in linear time. "egalitarian" has the least
    sum of both sides' choice numbers, and "regret" the least largest one. With `stability` "strong" or
    "super" (see `blocking_pairs`) it does not depend on the tie-break, and is None if there is none.

    The pairs to `keep` are held (with None, a left agent is held without a place), and the rest is stable
    in the seats that they leave. If some stable matching has them, the best for a side is one of those.

    With supervisors it is the left-optimal one. With minimums there need be none: see `allocate`.

    >>> market = Market({"a": ["x", "y"], "b": ["y", "x"]}, {"x": ["b", "a"], "y": ["a", "b"]})
    >>> stable_matching(market), stable_matching(market, optimal="right")
    ({'a': 'x', 'b': 'y'}, {'a': 'y', 'b': 'x'})
    """
    if optimal not in get_args(Optimal):
        raise InputError(
            f"optimal must be 'left' or 'right', 'egalitarian' or 'regret', not {quoted(optimal)}"
        )
    _check(market, stability)
    arrays_of(market).refuse_timetables("a stable matching by deferred acceptance")
    if optimal != "left":
        arrays_of(market).refuse_rules(f"optimal={optimal!r}")
    if keep is not None:
        kept = Kept(market, keep)
        if (
            not market.has_rules
            and optimal in SIDES
            and (stability in (None, "weak") or not market.tie_break)
        ):
            return kept.optimal(optimal == "left")
        rest = stable_matching(kept.rest, optimal, stability=stability or "weak")
        return None if rest is None else kept.joined(rest)
    _, lists, ties, rules = arrays = arrays_of(market)
    if rules is not None:
        return Matching.of(arrays, left_optimal(arrays))
    if stability is None or stability == "weak" or ties is None:  # with no ties, all kinds are one
        if optimal in SIDES:
            return Matching.of(arrays, optimal_choice(lists, optimal == "left"))
        return Matching.of(arrays, fairest(lists, ties, optimal == "regret"))
    if optimal not in SIDES or (optimal == "right" and stability == "strong" and (lists.seats > 1).any()):
        where = " with capacities above 1" if optimal in SIDES else ""
        raise InputError(f"optimal={optimal!r} is not offered for {stability} stability{where}; use 'left'")
    choice = indifferent_choice(lists, ties, stability, optimal == "left")
    return None if choice is None else Matching.of(arrays, choice)


def _check(market: Market, stability: object) -> None:
    if stability not in (None, *get_args(Stability)):
        raise InputError(f"stability must be 'weak', 'strong', 'super' or None, not {quoted(stability)}")
    if stability in ("strong", "super"):
        arrays_of(market).refuse_rules(f"{stability} stability")


def _unruled(market: Market, what: str) -> Arrays:
    """Under rules, the stable matchings need not form a lattice."""
    arrays_of(market).refuse_rules(what)
    return arrays_of(market)


def blocking_pairs(
    market: Market, matching: Mapping[Any, Any] | Assignment, stability: Stability | None = None
) -> list[tuple[Name, Name]]:
    """The (left, right) pairs that block a matching. An empty list: it is stable.

    By default both gain in the order left by the market's tie-break. With `stability`, ties count:
    "weak" if both strictly gain (an *objection*), "strong" if one gains and the other does not lose,
    "super" if neither loses.

    Under rules they are always the objections, and a matching that breaks a rule is an error. Where
    people have timetables, give an assignment.

    >>> market = Market({"a": ["x"], "b": ["x"]}, {"x": [["a", "b"]]})
    >>> blocking_pairs(market, {"b": "x"}), blocking_pairs(market, {"b": "x"}, stability="weak")
    ([('a', 'x')], [])
    """
    _check(market, stability)
    return TabularList(arrays_of(market).named_pairs(_blocking(market, matching, stability)), SIDES)


def _blocking(market: Market, matching: Mapping[Any, Any] | Assignment, stability: Stability | None) -> Ints:
    _, lists, ties, rules = arrays = arrays_of(market)
    if arrays.has_timetables:
        groups = Groups.of(market)
        timetables = Timetables(groups, groups.booked(matching))
        _require_none("assignment", breaches_of(timetables))
        return timetables.objections
    choice = as_choice(arrays, matching)
    if rules is not None:
        _require_none("matching", breaches(occupancy := Occupancy(arrays, choice)))
        return occupancy.objections
    return blocking(lists, choice) if stability is None else tied_blocking(lists, ties, choice, stability)


def _require_none(what: str, found: list[Breach]) -> None:
    if broken := [breach.sentence for breach in found]:
        raise InputError(f"the {what} breaks {counted(len(broken), 'rule')}: {'; '.join(broken[:5])}")


def stable_pairs(market: Market) -> list[tuple[Name, Name]]:
    """The pairs that some stable matching has. Linear in the number of acceptable pairs."""
    arrays = _unruled(market, "stable_pairs")
    return TabularList(arrays.named_pairs(chain(arrays.lists).stable_pairs), SIDES)


def stable_matchings(market: Market) -> Iterator[Mapping[Name, Name]]:
    """Every stable matching, one at a time, the left-optimal one first.

    O(n) a matching after a set-up that is linear in the number of pairs (Gusfield's method).

    >>> list(stable_matchings(Market({"a": ["x", "y"], "b": ["y", "x"]}, {"x": ["b", "a"], "y": ["a", "b"]})))
    [{'a': 'x', 'b': 'y'}, {'a': 'y', 'b': 'x'}]
    """
    roster, lists, *_ = _unruled(market, "a list of the stable matchings")
    return (Matching(roster, partners) for partners in lattice.partner_arrays(lists))


class Count(int):
    """An integer that knows whether it is `exact` or a lower bound, and says so when printed."""

    exact: bool

    def __new__(cls, value: int, exact: bool = True) -> Count:
        count = super().__new__(cls, value)
        count.exact = exact
        return count

    def in_words(self) -> str:
        return ("" if self.exact else "at least ") + counted(int(self), "stable matching")

    def __repr__(self) -> str:
        return ("" if self.exact else "at least ") + super().__repr__()


def count_stable_matchings(market: Market, limit: int | None = None, time_limit: float | None = 10) -> Count:
    """The number of stable matchings. Counting is #P-hard, so it stops after `time_limit` seconds, or
    after visiting `limit` matchings one by one; the result then has `exact` false and prints "at least".
    """
    most = math.inf if limit is None else whole_number(limit, "the limit", 1, None)
    lists = _unruled(market, "a count of the stable matchings").lists
    allowed = seconds(time_limit)
    return Count(*lattice.count(lists, lattice.order(lists), most, allowed))


class Rotation(NamedTuple):
    """A cyclic exchange from one stable matching to another, down each mover's tie-broken list."""

    moves: tuple[tuple[Name, Name, Name], ...]  # who, from whom, to whom
    after: tuple[int, ...]  # it can be applied once the rotations at these indexes have been


def rotations(market: Market) -> list[Rotation]:
    """All rotations, in an order that leads from the left-optimal to the right-optimal matching."""
    arrays = _unruled(market, "rotations")
    return TabularList(named_rotations(arrays, lattice.order(arrays.lists)), Rotation._fields)


def named_rotations(arrays: Arrays, poset: lattice.RotationOrder) -> list[Rotation]:
    (_, firsts, leaves, joins), start, later = poset
    ends = zip(arrays.named_pairs(leaves), arrays.named_pairs(joins), strict=True)
    moves = [(a, old, new) for (a, old), (_, new) in ends]
    after: list[list[int]] = [[] for _ in start[1:]]
    for r, (first, stop) in enumerate(pairwise(start.tolist())):
        for s in later[first:stop].tolist():
            after[s].append(r)
    spans = pairwise(firsts.tolist())
    return [
        Rotation(tuple(moves[first:stop]), tuple(mine))
        for (first, stop), mine in zip(spans, after, strict=True)
    ]
