"""An allocation of the edited market as literals, within its limits."""

from __future__ import annotations

from matchsway.questions.setting import Aim, Tally
from matchsway.solving.cpsat.edited import EditedMarket
from matchsway.solving.cpsat.formula import FALSE, TRUE, Literal, Value
from matchsway.solving.rules.limited import Holders, Limited, Sum
from matchsway.support.integers import NONE, Flags


class AllocationModel(Limited):
    """It keeps the rules and meets the question's goal. `Unopposed` adds that nobody objects."""

    def __init__(self, market: EditedMarket, possible: Flags | None = None) -> None:
        """Only `possible` pairs can be held."""
        question = market.question
        self.market = market
        self.formula = market.formula
        self.lists = market.lists
        assert question.rules is not None
        self.promised, limits = question.rules.promised, question.arrays.limits
        self.held = self._pairs((limits.barred == NONE) & (True if possible is None else possible))
        self.single = [self._single(a) for a in range(self.lists.n_left)]
        super().__init__(
            self.formula, limits, self.held, Holders(market.seats, market.extra_seats, market.present)
        )
        self.objective = self._goal()

    def _pairs(self, possible: Flags) -> list[Literal]:
        market, question, formula = self.market, self.market.question, self.formula
        possible[question.excluded] = False
        if question.aim == Aim.STABLE:
            possible[:] = False
        for a in self.lists.owner(question.included).tolist():
            possible[self.lists.entries(a)] = False
        held = [formula.boolean() if may else FALSE for may in possible.tolist()]
        for pair in question.included.tolist():
            held[pair] = TRUE
        for pair in question.pairs.tolist() if question.aim == Aim.STABLE else ():
            ends = market.partner[pair], market.partner[market.mirror[pair]]  # who may drop out of a target
            held[pair] = formula.all_of(*(market.present[x] for x in ends))
        for pair, literal in enumerate(held):
            for condition in market.acceptable(pair) if literal != FALSE else ():
                formula.clause(~literal, condition)
        return held

    def _single(self, a: int) -> Literal:
        """That this left agent has no place."""
        mine = [
            literal
            for literal in self.held[self.market.start[a] : self.market.start[a + 1]]
            if literal != FALSE
        ]
        if not mine:
            return TRUE
        single = self.formula.boolean()
        self.formula.exactly_one(single, *mine)
        return single

    def loss(self, tally: Tally) -> Sum:
        losses = zip([*self.held, *self.single], [*tally.pair.tolist(), *tally.single.tolist()], strict=True)
        return [(literal, loss) for literal, loss in losses if loss and literal != FALSE]

    def _goal(self) -> Sum:
        """Returns what is to be minimised."""
        question, cost = self.market.question, self.market.cost
        for tally in question.capped:
            self.formula.linear(self.loss(tally), high=tally.tolerance)
        if question.spend is None:
            return cost
        self.formula.linear(cost, high=min(question.spend, self.formula.largest(cost)))
        return self.loss(question.tallied)

    def running(self, value: Value) -> Flags:
        """Per agent."""
        flags = ~self.limits.may_be_empty[: self.lists.n_agents]
        flags[[b for b, runs in self._runs.items() if b < len(flags) and value(runs)]] = True
        return flags
