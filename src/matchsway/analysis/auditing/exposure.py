"""What it would cost each left agent to get each choice that they strictly prefer to their partner."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from matchsway.analysis.auditing.wish_prices import Ledger, Price, effects, price_of
from matchsway.analysis.shared_clock import Enquiry
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import as_choice
from matchsway.market.names import SIDES, Name, Side
from matchsway.questions.actions import Action
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.solving.solve import run_methods, run_without_search
from matchsway.solving.sweeps import asking, can_sweep, sweep
from matchsway.support.estimates import seconds_for
from matchsway.support.integers import Ints, spans
from matchsway.support.workers import Workers

_BATCH, _SWEPT = 100, 1000  # wishes in one task
_SEARCHING = 1 / 8  # of the time limit, for the answers left open; some of them would take any amount
_SHORTEST_SEARCH = 0.25  # seconds; less is spent on setting up


class Wish(NamedTuple):
    left: Name
    right: Name
    choice: int  # its choice number: tied partners share one
    status: str = "unknown"
    cost: int | None = None
    lower_bound: int | None = 0
    touched: tuple[tuple[Side, Name], ...] = ()  # others whom the change found leaves worse off, or edits

    @property
    def settled(self) -> bool:
        return self.status in ("optimal", "infeasible")


class _PricingJob(NamedTuple):
    market: Market
    actions: list[Action]
    before: Ints
    seed: int
    pairs: Ints
    seconds: float
    budget: int | None = None


def price_wishes(
    enquiry: Enquiry, matching: Mapping[Name, Name], action: Action, workers: Workers
) -> tuple[list[Wish], int]:
    """The wishes, cheapest first, and how many there was no time to look at.

    What a sweep does not settle gets the polynomial methods, first choices first. Then the open ones are
    searched, the cheapest first.
    """
    market, actions = enquiry.market_for(action), enquiry.mix(action)
    lists, before = arrays_of(market).lists, as_choice(arrays_of(market), matching)
    pairs, choices = _wishes(enquiry.market, market, matching)
    ledger = Ledger(lists.n_pairs)
    names = _Names(market, dict(zip(pairs.tolist(), choices.tolist(), strict=True)))

    def task(pairs: Ints, seconds: float, budget: int | None = None) -> _PricingJob:
        return _PricingJob(market, actions, before, enquiry.seed, pairs, seconds, budget)

    def run(
        work: Callable[[_PricingJob], list[Price]], tasks: Iterator[_PricingJob], label: str, total: int
    ) -> None:
        done = 0
        in_time = takewhile(lambda _: enquiry.remaining, tasks)
        for _, prices in workers.results(work, ((each,) for each in in_time)):
            fresh = [price.pair for price in prices if price.pair not in ledger]
            ledger.enter(prices)
            enquiry.keep_back(seconds_for(partial(names.wishes, ledger), fresh))
            done += len(prices)
            enquiry.progress(f"{label}: {done:,} of {total:,}")

    def batches(pairs: Ints, size: int) -> Iterator[_PricingJob]:
        return (task(pairs[i : i + size], enquiry.remaining) for i in range(0, len(pairs), size))

    def searches(left_open: list[Price]) -> Iterator[_PricingJob]:
        until = time.monotonic() + min(enquiry.remaining, _SEARCHING * enquiry.time_limit)
        for i, price in enumerate(left_open):
            remaining, price = until - time.monotonic(), ledger.best(price.pair)
            if remaining > 0 and not price.settled:
                seconds = min(
                    max(remaining * workers.size / (len(left_open) - i), _SHORTEST_SEARCH), remaining
                )
                yield task(np.array([price.pair]), seconds, price.cost)

    if can_sweep(actions):
        run(_swept, batches(pairs[np.argsort(lists.mirror[pairs])], _SWEPT), "pricing wishes", len(pairs))
    rest = pairs[[pair not in ledger for pair in pairs.tolist()]]
    run(_priced_quickly, batches(rest, _BATCH), "pricing wishes one by one", len(rest))
    left_open = sorted((price for price in ledger if not price.settled), key=lambda price: price.bound)
    run(_searched, searches(left_open), "improving open answers", len(left_open))
    wishes = names.wishes(ledger, [pair for pair in pairs.tolist() if pair in ledger])
    wishes.sort(key=lambda wish: (wish.cost is None, wish.status == "infeasible", wish.cost or 0))
    return wishes, len(pairs) - len(wishes)


def _wishes(present: Market, market: Market, matching: Mapping[Name, Name]) -> tuple[Ints, Ints]:
    """As pairs of the `market`, which may have candidates too, and their choice numbers, the lowest first."""
    arrays = arrays_of(present)
    first = arrays.lists.start[: arrays.lists.n_left]
    pairs = spans(first, first + arrays.choice_numbers(as_choice(arrays, matching)) - 1)
    pairs = pairs[np.argsort(arrays.pair_choice_numbers()[pairs], kind="stable")]
    choices = arrays.pair_choice_numbers()[pairs]
    if present is not market:
        roster, lists, *_ = arrays_of(market)
        here = np.array(
            [name in arrays.roster.numbers[side] for side in SIDES for name in roster.names[side]]
        )
        every = slice(lists.n_pairs)  # those between present agents keep their order
        pairs = np.flatnonzero(here[lists.owner(every)] & here[lists.partner[every]])[pairs]
    return pairs, choices


class _Names:
    """Turns prices into wishes. `choices` has each pair's choice number."""

    def __init__(self, market: Market, choices: Mapping[int, int]) -> None:
        roster, self._lists, *_ = arrays_of(market)
        self._agents = [(side, name) for side, names in roster.names.items() for name in names]
        self._choices = choices

    def wishes(self, ledger: Ledger, pairs: Sequence[int]) -> list[Wish]:
        return [self._wish(ledger.best(pair)) for pair in pairs]

    def _wish(self, price: Price) -> Wish:
        (pair, cost, bound, touched, _), lists, agents = price, self._lists, self._agents
        a, b = int(lists.partner[lists.mirror[pair]]), int(lists.partner[pair])
        wish = Wish(agents[a][1], agents[b][1], self._choices[pair], "unknown", cost, bound)
        if bound >= IMPOSSIBLE:
            return wish._replace(status="infeasible", lower_bound=None)
        if cost is None:
            return wish
        # The wish's own two agents are part of every such change, so they say nothing.
        others = dict.fromkeys(touched[(touched != a) & (touched != b)].tolist())
        status = "optimal" if cost == bound else "feasible"
        return wish._replace(status=status, touched=tuple(map(agents.__getitem__, others)))


def _swept(task: _PricingJob) -> list[Price]:
    arrays = arrays_of(task.market)
    deadline = time.monotonic() + task.seconds
    prices = []
    for pair, change in sweep(arrays, task.actions[0], task.pairs):
        if change is None:
            prices.append(Price(pair, None, IMPOSSIBLE))
        else:
            touched, met = effects(arrays, task.before, change.choice, change.agents)
            prices.append(Price(pair, change.cost, change.cost, touched, met))
        if time.monotonic() > deadline:
            break
    return prices


def _priced_quickly(task: _PricingJob) -> list[Price]:
    return list(_one_by_one(task, run_without_search))


def _searched(task: _PricingJob) -> list[Price]:
    return list(_one_by_one(task, run_methods))


def _one_by_one(task: _PricingJob, run: Callable[[Search], None]) -> Iterator[Price]:
    deadline = time.monotonic() + task.seconds
    for pair in task.pairs.tolist():
        if (allowed := deadline - time.monotonic()) <= 0:
            return
        budget = None if task.budget is None else task.budget - 1
        search = Search(asking(arrays_of(task.market), pair, task.actions), budget, allowed, task.seed)
        run(search)
        with search.lock:
            best, bound = search.best, search.bound
        yield price_of(pair, best, bound if task.budget is None else min(bound, task.budget), task.before)
