"""Deferred acceptance from either side, in time linear in the number of pairs."""

from __future__ import annotations

import numpy as np

from matchsway.market.lists import Lists
from matchsway.support.compiling.jit import kernel
from matchsway.support.integers import NONE, Flags, Ints


def optimal_choice(
    lists: Lists, left: bool = True, limit: Ints | None = None, seats: Ints | None = None
) -> Ints:
    """The stable matching that one side likes best.

    `limit` ends each agent's list early and `seats` replaces the capacities, so that callers can
    match a reduced market without building it.
    """
    return Proposals(lists if seats is None else lists.with_seats(seats), limit, left).choice


class Proposals:
    """Deferred acceptance, run to its end."""

    def __init__(self, lists: Lists, limit: Ints | None, left: bool = True) -> None:
        limit = np.array(lists.start[1:] if limit is None else limit, dtype=np.int32)
        self._lists, self._cutoff = lists, np.where(lists.seats > 0, limit, lists.start[:-1])
        self.choice = np.full(lists.n_left, NONE, dtype=np.int32)
        held, proposers = np.zeros(len(lists.partner), dtype=np.bool_), lists.side(left)
        self._state = self._cutoff, lists.seats.copy(), lists.start.copy(), held, self.choice
        propose(lists, proposers.start, proposers.stop, *self._state)

    def lengthen(self, agents: Ints) -> None:
        """Give these left agents, who propose, their whole lists, and carry on."""
        self._cutoff[agents] = self._lists.start[agents + 1]
        for x in agents[self.choice[agents] == NONE].tolist():
            propose(self._lists, x, x + 1, *self._state)


def extremes(lists: Lists, seats: Ints | None = None) -> tuple[Ints, Ints]:
    """The left-optimal and right-optimal matchings. They are equal iff there is one stable matching."""
    return optimal_choice(lists, True, seats=seats), optimal_choice(lists, False, seats=seats)


@kernel
def propose(
    lists: Lists, first: int, stop: int, cutoff: Ints, free: Ints, tried: Ints, held: Flags, choice: Ints
) -> None:
    """A proposer stops at its cutoff. A receiver takes offers above its cutoff: its worst, once full."""
    partner, mirror = lists.partner, lists.mirror
    for newcomer in range(first, stop):
        for _ in range(min(free[newcomer], cutoff[newcomer] - tried[newcomer])):
            x = newcomer
            while x != NONE and tried[x] < cutoff[x]:
                entry = tried[x]
                tried[x] += 1
                y, offer = partner[entry], mirror[entry]
                if offer >= cutoff[y]:
                    continue
                held[offer] = True
                if x < y:
                    choice[x] = entry
                else:
                    choice[y] = offer
                if free[y] > 0:
                    free[y] -= 1
                    x = NONE
                else:
                    held[cutoff[y]] = False
                    x = partner[cutoff[y]]
                    if x < y:
                        choice[x] = NONE
                if lists.seats[y] == 1:
                    cutoff[y] = offer
                elif free[y] == 0:
                    cutoff[y] -= 1
                    while not held[cutoff[y]]:
                        cutoff[y] -= 1
