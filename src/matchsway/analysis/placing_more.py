"""What would place more than one allocation: other tie-breaks, then added seats. And what a lottery decides.

Every figure starts from that allocation. Its ties are broken in its favour, so that it is stable. Where that
cannot make it so, or its places are promised, everyone who has a place is held and only the rest are matched.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from matchsway.analysis.odds import Odds, lottery_of, odds
from matchsway.analysis.shared_clock import Enquiry
from matchsway.market.amending import Holder
from matchsway.market.market import Market, arrays_of, market_of
from matchsway.market.matching import as_choice
from matchsway.market.names import Agent, Name
from matchsway.market.ties import CHOSEN
from matchsway.questions.actions import Action, Seats, Tiebreak
from matchsway.questions.edits import Edit
from matchsway.questions.goals import Objective, Placed
from matchsway.solving.engine.result import Improvement, Result
from matchsway.solving.improve import curve, improve_watched
from matchsway.stability.blocking import is_stable
from matchsway.stability.keeping import Kept, tolerant
from matchsway.stability.occupancy import Occupancy
from matchsway.stability.queries import stable_matching
from matchsway.support.wording import counted

Places = Mapping[Name, Name | None]

NOBODY_MOVED = ", moving nobody who has a place"
AROUND_HOLDS = ", around the places that were set by hand"
_POINTS = 6  # of the curve, at most


class SeatsBought(NamedTuple):
    """What a number of added seats buys."""

    seats: int
    placed: int
    bound: int  # no use of that many places more
    edits: tuple[Edit, ...] = ()


@dataclass(frozen=True)
class Prospects:
    market: Market
    placed: int  # by the allocation
    placeable: int  # those who have a place or an acceptable partner, unless they are held without one
    around: str = ""  # words for who is held, if anyone is
    held: int = 0  # of those placed; the searches below do not count them
    odds: Odds | None = None  # if there are ties
    as_it_is: SeatsBought | None = None  # the rest, if anyone more could be placed
    ties: Improvement | None = None
    everyone: Result | None = None  # by seats
    everyone_after_ties: Result | None = None
    curve: tuple[Improvement, ...] = ()

    @property
    def steps(self) -> list[SeatsBought]:
        """The curve, from no added seat to a place for everyone."""
        steps = [self.as_it_is or SeatsBought(0, self.placed, self.placed)]
        steps += [
            SeatsBought(x.budget, x.value + self.held, (x.bound or 0) + self.held, x.edits)
            for x in self.curve
            if x.value is not None and x.value + self.held >= steps[0].placed
        ]
        if self.everyone is not None and self.everyone.cost:
            steps.append(SeatsBought(self.everyone.cost, self.placeable, self.placeable, self.everyone.edits))
        return steps

    @property
    def by_ties(self) -> int:
        """The most that a tie-break was found to place."""
        return max(self.steps[0].placed, self.held + ((self.ties and self.ties.value) or 0))

    @property
    def gains(self) -> list[str]:
        """One sentence for each way that was found to place more."""
        by_seats = self.everyone is not None and bool(self.everyone.cost)
        return (
            self.about_room
            + self.about_ties[: self.by_ties > self.steps[0].placed]
            + self.about_seats[:by_seats]
        )

    @property
    def about_room(self) -> list[str]:
        if (most := self.steps[0].placed) == self.placed:
            return []
        return [
            f"With no added place, {most:,} can be placed{self.around}, which is {most - self.placed:,} more."
        ]

    @property
    def about_ties(self) -> list[str]:
        if self.ties is None:
            return [] if self.market.tie_break else ["No list has a tie, so no tie-break can place more."]
        most, how = (
            self.by_ties,
            f"no added place{self.around}" if self.around else "no objection and no added place",
        )
        gain = f"Another tie-break places {most:,}, which is {most - self.placed:,} more"
        found = [f"{gain}, with {how}."] if most > self.steps[0].placed else []
        return [*found, limit_of_ties(most, (self.ties.bound or 0) + self.held, self.around)]

    @property
    def about_seats(self) -> list[str]:
        aim, found = f"place all {self.placeable:,}" if self.around else None, []
        if self.everyone is not None:
            found.append(seats_in_words(self.everyone, self.everyone.proviso + self.around, aim))
        if self.everyone_after_ties is not None:
            condition = f" under that other tie-break{self.around}"
            found.append(seats_in_words(self.everyone_after_ties, condition, aim))
        return found


def seats_added(edits: Iterable[Edit]) -> dict[Holder, int]:
    """By right agent or supervisor, the most first."""
    gains = {
        (edit.side, edit.agent): (edit.capacity or 0) - (edit.previous_capacity or 0)
        for edit in edits
        if edit.side and edit.agent is not None
    }
    return dict(sorted(gains.items(), key=lambda item: -item[1]))


def limit_of_ties(placed: int, bound: int, around: str = "") -> str:
    if placed == bound:
        return f"No tie-break places more{around}. This is proven."
    return f"No tie-break places more than {bound:,}{around}; whether one beats {placed:,} is not settled."


def seats_in_words(result: Result, condition: str, aim: str | None = None) -> str:
    """For a result by Seats alone. The `aim` is its own, unless one is given."""
    aim = (aim or f"{result.wish_in_words} with no objection") + condition
    if result.status == "infeasible":
        return f"No added places can {aim}{f': {result.reason}' if result.reason else ''}. This is proven."
    if result.cost is None:
        least = (
            f"; it takes at least {counted(result.lower_bound, 'more place')}" if result.lower_bound else ""
        )
        return f"No way was found in time to {aim}{least}."
    if result.cost == 0:
        return f"No added place is needed to {aim}."
    proof = (
        "This is the proven minimum."
        if result.status == "optimal"
        else f"That is not proven the fewest: it takes at least {result.lower_bound:,}."
    )
    return f"{counted(result.cost, 'more place')} would {aim}. {proof}"


def _favouring(market: Market, matching: Mapping[Name, Name]) -> Market:
    arrays = arrays_of(market)
    choice = as_choice(arrays, matching, overfill=True)
    if market.has_rules or is_stable(arrays.lists, choice):  # under rules, ties are free throughout
        return market
    return market_of(arrays.with_partners_first(choice, CHOSEN))


def _start(market: Market, matching: Mapping[Name, Name], held: Places) -> tuple[Market, Places]:
    """The market that is left to match, and who is held."""
    arrays = arrays_of(market)
    it = Occupancy(arrays, choice := as_choice(arrays, matching, overfill=True))
    if not it.keeps_rules:  # whoever is there in excess stays
        eased = tolerant(arrays, choice, np.array([a in held for a in market.left], dtype=np.bool_))
        market = market_of(eased.with_seats(np.maximum(arrays.seats, it.load[:-1])))
    rest = Kept(market, held).rest if held else market
    others = {a: b for a, b in matching.items() if a not in held}
    if not others or Occupancy(arrays_of(rest), as_choice(arrays_of(rest), others)).stable:
        return _favouring(rest, others) if others else rest, held
    return Kept(market, held := {**matching, **held}).rest, held


def prospects(
    enquiry: Enquiry,
    matching: Mapping[Name, Name],
    held: Places | None = None,
    cancelled: Iterable[Agent] = (),
) -> Prospects:
    """Those who are `held` stay as they are. The `cancelled` right agents get no seats."""
    seats, seed, watch = Seats(protect=list(cancelled)), enquiry.seed, enquiry.watch
    whole, (market, held) = enquiry.market, _start(enquiry.market, matching, held or {})
    theirs = sum(b is not None for b in held.values())
    around = NOBODY_MOVED if theirs == len(matching) else AROUND_HOLDS
    placeable = theirs + int(np.count_nonzero(arrays_of(market).lists.lengths[: len(market.left)]))
    found = Prospects(whole, len(matching), placeable, around if held else "", theirs)
    if whole.tie_break and not whole.has_rules:
        enquiry.progress("drawing lotteries")
        found = replace(
            found, odds=odds(whole, seed=seed, ties=lottery_of(whole), time_limit=enquiry.remaining / 8)
        )
    if len(matching) == placeable:
        return found

    def ask(market: Market, share: float, label: str) -> Result:
        result = enquiry.ask(market, Placed(), [seats], share * enquiry.remaining, label)
        return replace(result, reason=None) if held else result  # it counts only the places left

    def most(action: Action, share: float, label: str) -> Improvement:
        enquiry.progress(label)
        return improve_watched(
            market, action, Objective("placed", 0), share * enquiry.remaining, seed, "auto", watch
        )

    if market.has_rules:
        best = most(seats, 1 / 4, "the most that can be placed")
        placed, bound = (max(theirs + (x or 0), len(matching)) for x in (best.value, best.bound))
    else:
        placed = bound = theirs + len(stable_matching(market))
    everyone = ask(market, 1 / 4, "places for everyone")
    enquiry.progress("what fewer places buy")
    budgets = _budgets(everyone.cost or placeable - placed)
    points = curve(market, seats, "placed", budgets, enquiry.remaining / 3, seed, "auto", watch)
    found = replace(found, as_it_is=SeatsBought(0, placed, bound), everyone=everyone, curve=tuple(points))
    if not market.tie_break or market.has_rules:
        return found
    found = replace(found, ties=(ties := most(Tiebreak(price=0), 0.8, "trying other tie-breaks")))
    if placed < found.by_ties < placeable:
        after = ask(_favouring(market, ties.matching or {}), 1, "places for the rest")
        return replace(found, everyone_after_ties=after)
    return found


def _budgets(most: int) -> list[int]:
    """Round numbers below `most`, at equal steps.

    >>> _budgets(194), _budgets(4), _budgets(1)
    ([50, 100, 150], [1, 2, 3], [])
    """
    steps = (digit * 10**power for power in range(12) for digit in (1, 2, 3, 5))
    step = next(step for step in steps if most <= step * _POINTS)
    return list(range(step, most - step // 3, step))  # none so near the end that their labels collide
