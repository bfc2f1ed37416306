"""A question about added seats, cut down to the pairs that can still form."""

from __future__ import annotations

import numpy as np

from matchsway.market.lists import rearranged, relocate
from matchsway.questions.plan import Plan
from matchsway.questions.question import Question
from matchsway.questions.setting import Tally
from matchsway.solving.seats.state import CutoffState, SeatTotals
from matchsway.stability.blocking import loads
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.support.integers import NONE, Ints
from matchsway.support.sampling import empty_bag


class Problem:
    """More seats never leave a left agent worse off than in the right-optimal matching of today. A loss that
    only grows down each list is least in the left-optimal matching, so there the lists can be cut higher."""

    def __init__(self, question: Question) -> None:
        self.question, whole = question, question.lists
        tally = question.tally or _pair_tally(question)
        today = optimal_choice(whole, left=question.tally is not None)
        last = np.where(today == NONE, whole.start[1 : whole.n_left + 1], today)
        kept = np.zeros(len(whole.partner), dtype=np.bool_)
        last[whole.seats[: whole.n_left] == 0] = NONE  # an absent candidate is admitted nowhere
        pairs = np.flatnonzero(np.arange(whole.n_pairs) <= np.repeat(last, whole.lengths[: whole.n_left]))
        kept[pairs] = kept[whole.mirror[pairs]] = True
        self.source = np.flatnonzero(kept)
        self.lists, moved = rearranged(whole, self.source)
        self.today = relocate(today, moved)
        self.tally, *self.held = (each._replace(pair=each.pair[pairs]) for each in (tally, *question.held))
        self.most = np.minimum(question.latitude.most_seats, np.maximum(self.lists.lengths, whole.seats))
        self.unit = int(question.price[self.most > whole.seats].min(initial=10**9))  # the cheapest seat

    def state(self) -> CutoffState:
        """At today's cutoffs. The partners of a right agent come before all who wait for it."""
        lists, today = self.lists, self.today
        load = loads(lists, today).astype(np.int64)
        at = lists.start[:-1] + load
        at[: lists.n_left] = np.where(today == NONE, lists.start[1 : lists.n_left + 1], today)
        totals = SeatTotals.new(placed=np.count_nonzero(today != NONE), loss=self.tally.loss(today))
        moved, was_at = np.empty((2, 8 * lists.n_pairs + 16), dtype=np.int32)
        price, most, pair, single = (
            x.astype(np.int64) for x in (self.question.price, self.most, *self.tally[:2])
        )
        pending, enlarged = np.empty_like(at), empty_bag(lists.n_agents)
        return CutoffState(at, load, price, most, pair, single, totals, moved, was_at, pending, enlarged)

    def choice(self, at: Ints) -> Ints:
        lists = self.lists
        return np.where(at[: lists.n_left] < lists.start[1 : lists.n_left + 1], at[: lists.n_left], NONE)

    def plan(self, choice: Ints) -> Plan:
        """The seats that hold a matching with no justified envy. If it leaves a wanted seat free, the
        left-optimal matching under those seats is better for everyone, and is shown instead."""
        question, load = self.question, loads(self.lists, choice)
        if question.tally is not None:
            choice = optimal_choice(self.lists, seats=np.maximum(load, self.lists.seats))
            load = loads(self.lists, choice)
        seats = {x: int(load[x]) for x in np.flatnonzero(load > self.lists.seats).tolist()}
        return question.plan(seats, relocate(choice, self.source))


def _pair_tally(question: Question) -> Tally:
    """Include and Exclude as a loss of 1 for each left agent that is where the goal does not want it."""
    lists = question.lists
    single = np.zeros(lists.n_left, dtype=np.int32)
    single[lists.owner(question.included)] = 1
    pair = np.repeat(single, lists.lengths[: lists.n_left])
    pair[question.included], pair[question.excluded] = 0, 1
    return Tally(pair, single)
