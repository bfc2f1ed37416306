"""The allocation with no objection that disturbs a published one the least. See `revising`."""

from __future__ import annotations

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.tickets import ticket_order
from matchsway.market.ties import BY_ORDER
from matchsway.questions.goals.levels import Levels
from matchsway.questions.question import Question
from matchsway.questions.setting import Tally
from matchsway.questions.verify import verify_allocation
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.level_search import LevelSearch, LevelsFound
from matchsway.solving.engine.progress import Watch
from matchsway.solving.engine.schedule import Stage, stages_for
from matchsway.solving.flows.contenders import contenders
from matchsway.solving.flows.network import Flow, flow_seconds
from matchsway.solving.revising.disturbance import (
    BROKEN,
    MOVED,
    UNPLACED,
    Published,
    Steps,
    disturbance,
    with_promises,
)
from matchsway.solving.revising.finishing import handed_over, losses_by_priority, passed_over, waiting_at
from matchsway.solving.revising.narrowing import Narrowed, crowded_out
from matchsway.solving.revising.plain_ways import plain_ways
from matchsway.solving.rules.settling import work_to_check
from matchsway.stability.occupancy import Occupancy
from matchsway.support.integers import NONE, Ints

_SHARES = {BROKEN: 0.4, MOVED: 0.7, UNPLACED: 0.8}  # of what is left, at most
_TRYING = 0.4  # the same, for `_try_moving_few`
_MOVES_TO_A_PROMISE = 8  # there, one broken promise costs as much as so many moves
# The work for choosing among equals. It is fixed, since a proven answer must not depend on the time limit.
_FINISHING, _HANDING_OVER = 1.0, 1.0


class _RevisionSearch(LevelSearch):
    levels: Steps

    def stages(self, question: Question) -> list[Stage]:
        return stages_for(question, *["revising groups"] * (not self.arrays.limits.suits_flows), "revising")

    def is_as_good(self, choice: Ints) -> bool:
        """At the levels that are claimed. Once the time is up, nothing is looked at."""
        claimed = slice(UNPLACED + 1)
        if not self.allowance.affords(work_to_check(self.arrays)):
            return False
        same = self.levels.losses(choice)[claimed] == self.losses[claimed]
        return same and Occupancy(self.arrays, choice).stable

    def add(self, measure: str, tally: Tally, watch: Watch | None) -> None:
        """One more level, after all the others."""
        assert self.choice is not None
        self.levels.steps.append((measure, tally))
        self.losses = self.levels.losses(self.choice)
        self.search_level(len(self.levels) - 1, 1, watch)

    def drop_last(self, choice: Ints) -> None:
        """The level that was added last, going back to the `choice` before it."""
        self.levels.steps.pop()
        self.proved.pop(len(self.levels), None)
        self.choice, self.losses = choice, self.levels.losses(choice)


def least_disturbing(
    market: Arrays,
    published: Published,
    promised: bool,
    allowance: Allowance,
    seed: int,
    watch: Watch | None = None,
) -> LevelsFound:
    """Its losses are `BROKEN`, `MOVED` and `UNPLACED`."""
    if market.tie_break == BY_ORDER:
        return _least_disturbing(market, published, promised, allowance, seed, watch)
    # Otherwise the order of the agents is to decide nothing, not even which of two equals a solver finds.
    number = ticket_order(market.roster, seed)
    drawn, order = market.renumbered(number), np.argsort(number[: market.lists.n_left])
    shift = drawn.lists.start[: len(order)] - market.lists.start[order]  # of each list

    def shifted(choice: Ints, by: Ints) -> Ints:
        return np.where(choice == NONE, NONE, choice + by).astype(np.int32)

    inward = Published(published.had_place[order], shifted(published.pair[order], shift))
    found = _least_disturbing(drawn, inward, promised, allowance, seed, watch)
    if found.choice is None:
        return found
    choice = shifted(found.choice, -shift)[number[: len(order)]]
    verify_allocation(with_promises(market, published, promised), choice)
    return found._replace(choice=choice)


def _least_disturbing(
    market: Arrays, published: Published, promised: bool, allowance: Allowance, seed: int, watch: Watch | None
) -> LevelsFound:
    arrays = with_promises(market, published, promised)
    whole = _RevisionSearch(arrays, disturbance(arrays, published, promised), allowance, seed)
    plainest = None  # the first plain way follows the tie rule throughout, so it needs no finishing
    for choice in plain_ways(arrays, published, promised, allowance.part(1 / 3, least=1).affords):
        plainest = choice if plainest is None else plainest
        whole.consider(choice)
    if not promised and market.ties is None and market.rules is None:
        whole.proved = dict(enumerate(whole.losses))  # all stable matchings place the same agents
        return whole.concluded()
    forced, breakable = crowded_out(arrays, published)
    whole.proved[BROKEN] = forced * promised
    whole.search_level(BROKEN, _SHARES[BROKEN], watch)
    if whole.choice is None:
        return whole.concluded()
    if whole.losses[BROKEN] > whole.bound(BROKEN):
        _try_moving_few(whole, watch)

    narrowed = Narrowed(arrays, published, breakable | (not promised or whole.losses[BROKEN] > forced))
    steps = Steps([(measure, narrowed.tally(tally)) for measure, tally in whole.levels.steps])
    part = _RevisionSearch(narrowed.arrays, steps, allowance, seed)
    kept = narrowed.inward(published.pair)
    part.consider(narrowed.inward(whole.choice))
    part.proved = {BROKEN: whole.proved[BROKEN], MOVED: _must_move(arrays, published)}
    part.search_level(MOVED, _SHARES[MOVED], watch)
    part.proved[UNPLACED] = _must_stay_out(part)
    part.search_level(UNPLACED, _SHARES[UNPLACED], watch)
    whole.proved, whole.notes = dict(part.proved), whole.notes + part.notes
    assert part.choice is not None
    if plainest is None or not np.array_equal(narrowed.outward(part.choice), plainest):
        part.allowance = allowance.part(work=_FINISHING)
        as_if_promised = disturbance(arrays, published, True)  # who gives way matters, promise or not
        if as_if_promised.losses(narrowed.outward(part.choice))[BROKEN]:
            by_priority = losses_by_priority(arrays, published.pair, as_if_promised.tally(BROKEN))
            part.add("priority of those who lose", narrowed.tally(by_priority), watch)
        _finish(part, kept, narrowed.tally(Levels(arrays, "ranks").tally(1)), watch)
        part.allowance = allowance.part(work=_HANDING_OVER)
        part.choice = handed_over(part.arrays, part.choice, kept, part.is_as_good)
    whole.choice = narrowed.outward(part.choice)
    whole.losses = whole.levels.losses(whole.choice)
    return whole.concluded()


def _try_moving_few(whole: _RevisionSearch, watch: Watch | None) -> None:
    """Seeks fewer broken promises by minimising them together with the moves. It proves no bound.

    A relaxation that counts only promises moves people freely. Whoever has moved can be objected to, and
    granting those objections breaks more promises. If moves cost something too, few objections arise.
    """
    assert whole.choice is not None
    broken, moved = whole.levels.tally(BROKEN), whole.levels.tally(MOVED)
    both = Tally(
        _MOVES_TO_A_PROMISE * broken.pair + moved.pair, _MOVES_TO_A_PROMISE * broken.single + moved.single
    )
    steps = Steps([("broken promises and moves together", both)])
    search = _RevisionSearch(whole.arrays, steps, whole.allowance.part(_TRYING), whole.seed)
    search.consider(whole.choice)
    search.search_level(0, 1, watch)
    assert search.choice is not None
    whole.consider(search.choice)


def _must_move(arrays: Arrays, published: Published) -> int:
    """Those whose place has gone, and those for whom theirs has no room."""
    lists, pairs = arrays.lists, published.pair[published.pair != NONE]
    room = np.minimum(np.bincount(lists.partner[pairs], minlength=lists.n_agents), lists.seats)
    return int(published.had_place.sum() - room.sum())


def _must_stay_out(search: _RevisionSearch) -> int:
    """By the largest matching, whoever objects to it and however many it moves."""
    arrays, lists = search.arrays, search.arrays.lists
    listless = int(np.count_nonzero(lists.lengths[: lists.n_left] == 0))
    work = flow_seconds(lists.n_pairs)
    if search.losses[UNPLACED] == listless or work > search.allowance.left / 4:
        return listless
    search.allowance.spend(work)
    flow = Flow(arrays, contenders(arrays), search.seed)
    flow.place_most()
    return int(np.count_nonzero(flow.choice == NONE))


def _finish(search: _RevisionSearch, published: Ints, choices: Tally, watch: Watch | None) -> None:
    """For as long as its allowance lasts. Nothing is claimed of these levels.

    Each waiting list that is passed over becomes a level, and these come before the sum of the `choices`.
    """
    arrays, done, in_order = search.arrays, set[int](), None  # the last choice that passed nobody over
    while search.choice is not None and not np.array_equal(search.choice, published):
        before, places = search.choice, passed_over(arrays, search.choice, published)
        in_order = in_order if places else before
        if not search.allowance.affords(work_to_check(arrays)):
            break
        if done.issuperset(places):
            search.add("sum of choice numbers", choices, watch)
            if done.issuperset(places := passed_over(arrays, search.choice, published)):
                break
            search.drop_last(before)
        done.add(place := next(b for b in places if b not in done))
        search.add("departure from the tie rule", waiting_at(arrays, place), watch)
    if in_order is not None and search.choice is not None and passed_over(arrays, search.choice, published):
        search.choice = in_order
