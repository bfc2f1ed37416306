"""A matching of the edited market, as literals, and what each agent thinks of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from matchsway.questions.setting import Tally
from matchsway.solving.cpsat.edited import EditedMarket
from matchsway.solving.cpsat.formula import FALSE, TRUE, Literal


class ListLiterals(NamedTuple):
    """Per entry of one list, in the edited order."""

    wants: list[Literal]  # not a partner, and better than the worst one or than a free seat
    worst: list[Literal]  # the worst partner of an agent with no free seat


class MatchingModel:
    def __init__(self, market: EditedMarket, held: list[Literal]) -> None:
        """`held` has one literal per pair."""
        self.market, self.formula, self.held = market, market.formula, held

    @classmethod
    def target(cls, market: EditedMarket) -> MatchingModel:
        """The goal's matching, restricted to the agents present."""
        held = [FALSE] * market.lists.n_pairs
        for pair in market.question.pairs.tolist():
            ends = market.partner[pair], market.partner[market.mirror[pair]]
            held[pair] = market.formula.all_of(*(market.present[agent] for agent in ends))
            for condition in market.acceptable(pair):
                market.formula.clause(~held[pair], condition)
        return cls(market, held)

    @classmethod
    def free(cls, market: EditedMarket, fixed: Mapping[int, Literal]) -> MatchingModel:
        """Any matching in which the `fixed` pairs are held (TRUE) or not (FALSE)."""
        partner = market.partner
        mirror = market.mirror
        room = [market.seat_range(x)[-1] for x in range(market.lists.n_agents)]
        for pair in (pair for pair, literal in fixed.items() if literal == TRUE):
            room[partner[pair]] -= 1
            room[partner[mirror[pair]]] -= 1
        held = []
        for pair in range(market.lists.n_pairs):
            conditions = market.acceptable(pair)
            possible = room[partner[pair]] and room[partner[mirror[pair]]] and FALSE not in conditions
            held.append(fixed[pair] if pair in fixed else market.formula.boolean() if possible else FALSE)
            for condition in conditions:
                market.formula.clause(~held[pair], condition)
        return cls(market, held)

    @classmethod
    def meeting_the_goal(cls, market: EditedMarket) -> MatchingModel:
        """A stable one with the pairs to include, without those to exclude, and with small enough losses."""
        question = market.question
        included, excluded = question.included.tolist(), question.excluded.tolist()
        matching = cls.free(market, dict.fromkeys(included, TRUE) | dict.fromkeys(excluded, FALSE))
        matching.require_stable(alone=True)
        for tally in question.capped:
            market.formula.linear(matching.loss(tally), high=tally.tolerance)
        return matching

    def held_by(self, agent: int) -> list[Literal]:
        first, stop = self.market.start[agent : agent + 2]
        if agent < self.market.lists.n_left:
            return self.held[first:stop]
        return [self.held[pair] for pair in self.market.mirror[first:stop]]

    @cached_property
    def standings(self) -> list[ListLiterals]:
        return [self._standing(agent) for agent in range(self.market.lists.n_agents)]

    @cached_property
    def wants(self) -> list[Literal]:
        """Per entry."""
        return [literal for standing in self.standings for literal in standing.wants]

    def require_stable(self, alone: bool) -> None:
        """`alone`: the goal asks nothing else of the lists, so the action may use its shortcut."""
        market = self.market
        content: list[tuple[Literal, ...]] = []
        for agent in range(market.lists.n_agents):
            if not alone:
                content += [(~literal,) for literal in self.standings[agent].wants]
                continue
            held = self.held_by(agent)
            above = self._above(agent, held)
            if self._movable(agent):
                content += market.orders.content(agent, held, above)
            else:
                content += [(~literal,) for literal in above[1:]]
        for pair in range(market.lists.n_pairs):
            gone = (~condition for condition in market.acceptable(pair))
            self.formula.clause(*content[pair], *content[market.mirror[pair]], *gone)

    def _movable(self, agent: int) -> bool:
        length = self.market.start[agent + 1] - self.market.start[agent]
        seats = self.market.seat_range(agent)
        return seats[-1] > 0 and seats[0] < length and self.market.movable(agent)

    def _above(self, agent: int, held: Sequence[Literal]) -> list[Literal]:
        """above[k]: the first k entries, in the original order, leave a seat free. Enforces the capacity."""
        formula, extra = self.formula, self.market.extra_seats[agent]
        fewest, possible = self.market.seat_range(agent)[0], [x for x in held if x != FALSE]
        above, seen = [TRUE if fewest else formula.boolean() if extra else FALSE], 0
        for literal in held:
            seen += literal != FALSE
            if literal == FALSE or seen < fewest:
                above.append(above[-1])
            elif not extra and seen == fewest and fewest in (1, len(possible)):
                above.append(~formula.all_of(*possible[:fewest]))
            else:
                above.append(formula.boolean())
                if not extra and fewest == 1:
                    formula.exactly_one(~above[-2], literal, above[-1])
                else:
                    formula.clause(above[-2], ~above[-1])
                    formula.clause(above[-2], ~literal)
                    formula.clause(~above[-2], above[-1], literal)
        if extra or 1 < fewest < len(possible):
            taken = [*((x, 1) for x in possible), *((x, -step) for x, step in extra)]
            formula.linear([*taken, (above[-1], 1)], high=self.market.seats[agent])
            formula.linear(taken, low=self.market.seats[agent], when=[~above[-1]])
        return above

    def loss(self, tally: Tally) -> list[tuple[Literal, int]]:
        """Each left agent pays for every level of its list that it falls to."""
        market, terms = self.market, []
        pair, single = tally.pair.tolist(), tally.single.tolist()
        for a, lost in enumerate(single):
            level, not_yet = 0, TRUE
            for loss, entries in groupby(market.lists.entries(a), pair.__getitem__):
                if loss < lost:
                    terms.append((not_yet, loss - level))
                    level, not_yet = loss, self.formula.all_of(not_yet, *(~self.held[e] for e in entries))
            terms.append((not_yet, lost - level))
        return terms

    def _standing(self, agent: int) -> ListLiterals:
        formula, held = self.formula, self.held_by(agent)
        single = self.market.seat_range(agent) == range(1, 2)
        above = self._above(agent, held)
        full = ~above[-1]
        if not self._movable(agent) or full == FALSE:
            higher = above[1:]
            worst = (
                held
                if single
                else [
                    FALSE if mine == FALSE else formula.all_of(above[k], ~above[k + 1])
                    for k, mine in enumerate(held)
                ]
            )
        else:
            worst = held
            if not single:
                worst = [FALSE if mine == FALSE else formula.boolean() for mine in held]
                formula.exactly_one(~full, ~above[0], *worst)
            higher = [FALSE if last == TRUE else formula.boolean() for last in worst]
            for mine, last, better in zip(held, worst, higher, strict=True):
                formula.clause(~last, ~better)
                formula.clause(full, better)
                if not single:
                    formula.clause(above[0], ~better)
                    formula.clause(~last, mine)
                    formula.clause(~mine, last, better)
            self.market.orders.split(agent, higher)
            self.market.orders.split(agent, list(map(formula.any_of, higher, worst)))
        if single:
            return ListLiterals(higher, worst)
        return ListLiterals([formula.all_of(x, ~mine) for x, mine in zip(higher, held, strict=True)], worst)
