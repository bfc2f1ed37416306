"""The best allocation with no objection: place the most, and then lose the least at each further level."""

from __future__ import annotations

from matchsway.market.arrays import Arrays
from matchsway.market.matching import Matching, as_choice
from matchsway.market.tickets import ticket_order
from matchsway.questions.goals.levels import Levels
from matchsway.questions.question import Question
from matchsway.questions.verify import verify_allocation
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.level_search import LevelSearch, LevelsFound
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.schedule import Stage, stages_for
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.flows.contenders import any_opinion, contenders
from matchsway.solving.flows.network import Flow, NoFlow, flow_seconds
from matchsway.solving.rules.first_allocations import first_allocations
from matchsway.solving.ties.favoured import stable_near
from matchsway.solving.ties.tie_walk import offer
from matchsway.stability.blocking import tied_blocking
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.stability.occupancy import Occupancy
from matchsway.stability.supervised import has_left_optimal, left_optimal
from matchsway.support.integers import Ints

_PLACING_SHARE, _LEVEL_SHARE = 0.8, 0.5  # of what is left, at most, while later levels wait
_BOUNDING_SHARE = 0.3  # the same, for the flows that bound the levels after one that is not proven
_GUIDING_LEVELS = 2  # that the first allocations under rules aim at
_GUESSING_SHARE = 0.5  # of what is left, for those
_LEAST_GUESSING, _LEAST_FOR_FLOW = 0.2, 1.0  # seconds, whatever the allowance


def best_allocation(
    arrays: Arrays, levels: Levels, allowance: Allowance, seed: int, watch: Watch | None = None
) -> LevelsFound:
    """With a `watch`, Ctrl-C ends a search and is not raised."""
    if arrays.rules is None or arrays.limits.suits_flows:
        return (_Unruled if arrays.rules is None else _Ruled)(arrays, levels, allowance, seed).best(watch)
    # Which of several equally good allocations a solver finds depends on the order of its variables.
    drawn = arrays.renumbered(ticket_order(arrays.roster, seed)).with_tickets(seed)
    found = _Ruled(drawn, Levels(drawn, levels.objective), allowance, seed).best(watch)
    if found.choice is None:
        return found
    choice = as_choice(arrays, Matching.of(drawn, found.choice))
    verify_allocation(arrays, choice)
    return found._replace(choice=choice)


def quick_allocation(arrays: Arrays, levels: Levels, seed: int) -> Ints | None:
    """What `best_allocation` starts from, with a flow only if that takes a moment."""
    allocator = (_Unruled if arrays.rules is None else _Ruled)(arrays, levels, Allowance(work=0), seed)
    allocator.try_quickly()
    return allocator.choice


class _Allocator(LevelSearch):
    """Starts from a flow, which is the answer if it has no objection and bounds every level otherwise."""

    levels: Levels

    def __init__(self, arrays: Arrays, levels: Levels, allowance: Allowance, seed: int) -> None:
        super().__init__(arrays, levels, allowance, seed)
        self.by_flow = False
        self._flow: Flow | None = None
        self._optimum: list[int] = []  # the first levels' losses in the best matching, objections or not
        self._alone: dict[tuple[int, int], int] = {}  # the least loss of one level, by the number unplaced

    def try_quickly(self) -> None:
        raise NotImplementedError

    def unopposed(self, choice: Ints) -> bool:
        raise NotImplementedError

    def share(self, i: int) -> float:
        return _LEVEL_SHARE if i else _PLACING_SHARE

    def bound(self, i: int) -> int:
        known = [super().bound(i), self._alone.get((i, self.losses[0]), 0)]
        if i < len(self._optimum) and self.losses[:i] == self._optimum[:i]:
            known.append(self._optimum[i])
        return max(known)

    def try_flow(self) -> Ints | None:
        """Returns its matching, unless there is no time for it."""
        pairs = contenders(self.arrays)
        if not self.allowance.affords(flow_seconds(len(pairs)), _LEAST_FOR_FLOW):
            self.notes.append("the flow that finds or bounds the best allocation needs more time")
            return None
        self._flow, paid = Flow(self.arrays, pairs, self.seed), flow_seconds(len(pairs))
        for i, loss in enumerate(self._flow.optimise(self.levels)):
            self._optimum.append(loss)
            self.allowance.spend(self._flow.work - paid)
            paid = self._flow.work
            if i + 1 < len(self.levels) and self.allowance.overdrawn(_LEAST_FOR_FLOW):
                break
        choice = self._flow.choice
        if len(self._optimum) == len(self.levels) and self.unopposed(choice):
            self.choice, self.losses, self.by_flow = choice, self._optimum, True
        return choice

    def best(self, watch: Watch | None) -> LevelsFound:
        self.try_quickly()
        for i in range(len(self.levels)):
            if i == 1 and self.choice is not None:
                self._bound_each_alone(self.choice)
            self.search_level(i, self.share(i), watch)
        return self.concluded(self.by_flow)

    def _bound_each_alone(self, choice: Ints) -> None:
        part, work = self.allowance.part(_BOUNDING_SHARE), flow_seconds(self.arrays.lists.n_pairs)
        for i in range(1, len(self.levels)):
            open_ = self.losses[:i] != self._optimum[:i] and self.losses[i] > self.bound(i)
            if self._flow and open_ and work < part.left:
                part.spend(work)
                self._alone[i, self.losses[0]] = self._flow.least_loss(self.levels.table(i), choice)


class _Unruled(_Allocator):
    def try_quickly(self) -> None:
        self.consider(optimal_choice(self.arrays.lists))
        if self.arrays.ties is None:  # the left-optimal matching is then the best for everyone
            self._optimum = self.losses
            return
        flow = self.try_flow()
        if not self.by_flow:
            question = self.question(0)
            for guide in [None] if flow is None else [None, flow]:
                self.consider(stable_near(question, guide))

    def unopposed(self, choice: Ints) -> bool:
        return not len(tied_blocking(self.arrays.lists, self.arrays.ties, choice, "weak"))

    def start(self, search: Search, choice: Ints) -> None:
        offer(search, choice)

    def stages(self, question: Question) -> list[Stage]:
        """After a flow, no other quick bound has anything to add."""
        searches = "ties, later" if question.held else "ties"
        return stages_for(question, *([] if self._flow else ["bounding"]), searches)

    def search_level(self, i: int, share: float, watch: Watch | None) -> None:
        """A search that proves nothing can leave people who would all gain by swapping places."""
        super().search_level(i, share, watch)
        while i == len(self.levels) - 1 and not self.by_flow and self.arrays.ties is not None:
            before = self.choice
            self.consider(stable_near(self.question(0), before))
            if self.choice is before:
                return


class _Ruled(_Allocator):
    def try_quickly(self) -> None:
        if self.arrays.tie_break is None and has_left_optimal(self.arrays):  # the best for everyone
            self.consider(left_optimal(self.arrays))
            self._optimum = self.losses
            return
        try:
            self.try_flow()
        except NoFlow:
            self.proved[0] = IMPOSSIBLE
            return
        if not self.by_flow:
            tallies = [self.levels.tally(i) for i in range(min(len(self.levels), _GUIDING_LEVELS))]
            part = self.allowance.part(_GUESSING_SHARE, least=_LEAST_GUESSING)
            for choice in first_allocations(self.arrays, tallies, self.seed, part.affords):
                self.consider(choice)

    def unopposed(self, choice: Ints) -> bool:
        return Occupancy(self.arrays, choice).stable

    def stages(self, question: Question) -> list[Stage]:
        return stages_for(question, "rules and opinions" if any_opinion(self.arrays) else "rules")

    def share(self, i: int) -> float:
        """Without opinions a level is usually proven, and then hands on the rest of its time."""
        return super().share(i) if any_opinion(self.arrays) else _PLACING_SHARE

    def concluded(self, seed_chose: bool = False) -> LevelsFound:
        found = super().concluded(seed_chose)
        exact = self.arrays.tie_break and found.bounds == found.losses and not any_opinion(self.arrays)
        return found._replace(seed_chose=True) if exact else found
