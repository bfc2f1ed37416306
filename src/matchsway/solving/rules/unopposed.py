"""That nobody objects, as clauses. `stability.occupancy` defines an objection, and this follows it.

For each pair there is a clause for each way in, and each lists the `excuses` that would bar that way.

A move also leaves a place. Unless that has the same supervisor, it shares no limit with the rest of the move,
and so one excuse for not leaving it serves all the left agent's wishes.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from matchsway.market.ties import tie_stops
from matchsway.solving.cpsat.formula import FALSE, TRUE
from matchsway.solving.rules.excuses import Excuses
from matchsway.solving.rules.model import AllocationModel
from matchsway.stability.precedence import Precedence
from matchsway.support.integers import NONE


class Unopposed:
    def __init__(self, allocated: AllocationModel) -> None:
        self.market, self.formula, self.held = allocated.market, allocated.formula, allocated.held
        arrays, lists, pairs = self.market.question.arrays, self.market.lists, slice(len(self.held))
        self.stop, self.over = tie_stops(lists, arrays.ties).tolist(), arrays.supervisors.over.tolist()
        places = np.full(lists.n_left, NONE) if allocated.promised is None else allocated.promised
        self.excuses = Excuses(
            allocated, Precedence.of(arrays), lists.partner[pairs] == places[lists.owner(pairs)]
        )

    def require(self) -> None:
        for a in range(self.market.lists.n_left):
            self._content(a)

    def _content(self, a: int) -> None:
        """That this left agent has no way in to any right agent that it prefers."""
        market, held, excuses = self.market, self.held, self.excuses
        entries = range(market.start[a], market.start[a + 1])
        options = [pair for pair in entries if held[pair] != FALSE]
        needed = cache(lambda x: [excuses.both(held[x], excuse) for excuse in excuses.barring(NONE, x, NONE)])
        for pair in (pair for pair in entries if not excuses.fixed[pair]):
            as_good = [held[x] for x in options if x < self.stop[pair]]
            if TRUE in as_good:
                return
            no_wish = [*as_good, *(~condition for condition in market.acceptable(pair))]
            supervisor, worse = self.over[market.partner[pair]], options[len(as_good) :]
            within = [x for x in worse if supervisor != NONE and self.over[market.partner[x]] == supervisor]
            stays = [excuse for x in worse for excuse in ([held[x]] if x in within else needed(x))]
            for puts_out, is_there in excuses.ways(pair):
                self.formula.clause(*no_wish, *stays, ~is_there, *excuses.barring(pair, NONE, puts_out))
                for x in within:
                    self.formula.clause(*no_wish, ~held[x], ~is_there, *excuses.barring(pair, x, puts_out))
