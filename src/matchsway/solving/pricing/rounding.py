"""Plans from the agents' chances. They are guesses: each is verified, and dropped if it misses the goal.

The likeliest edits usually leave only a few conflicts, which a short walk of the `annealing` mends. Where
many matchings are equally good, no edit may be likely. A *lure* then draws the agents to one of them: each
pair gets ever cheaper in proportion to its chance, while the prices go on keeping the agents in agreement.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from matchsway.questions.actions import Delete, Forbid, Reorder, Swap
from matchsway.questions.plan import ActionEdits, Plan
from matchsway.questions.setting import OPEN_ENDED
from matchsway.questions.verify import replayed
from matchsway.solving.annealing.walkers import walk_from
from matchsway.solving.engine.search import Search
from matchsway.solving.first_answers.first_look import witness_as_it_is
from matchsway.solving.polynomial.orders import lowered
from matchsway.solving.polynomial.repair import REPAIRS, repair
from matchsway.solving.pricing.ascent import Ascent
from matchsway.solving.pricing.tariff import DELETED, FRONT, REORDERED
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.support.integers import NONE, Flags, Ints
from matchsway.support.sampling import random_state

_LURE_HEAT, _PULL, _NOISE = 2, 0.03, 0.2  # the first as a share of the ascent's heat, and the others of that
_LURE_ROUNDS = 30
_DECIDED = 0.1  # a chance that is as good as none
_WALK = 2  # steps for each entry


def look_for_plans(search: Search, ascent: Ascent, attempt: int) -> Iterator[None]:
    """Every other attempt is with a lure."""
    if attempt % 2:
        ascent = Ascent(
            ascent.lists, ascent.tariff, ascent.diagram, ascent.rounded(), _LURE_HEAT * ascent.heat
        )
        noise = np.random.default_rng([search.seed, attempt]).random(ascent.lists.n_pairs)
        ascent.position.lure[:] = _NOISE * ascent.heat * noise  # or equal matchings would stay equal
        for _ in range(_LURE_ROUNDS):
            ascent.advance(_PULL)
            yield
            if not n_undecided(ascent):
                break
    guess = offer_likeliest(search, ascent)
    yield
    question = search.question
    if len(question.terms) == 1 and question.aim in OPEN_ENDED:
        steps = _WALK * len(question.lists.partner)
        yield from walk_from(search, guess, steps, random_state(search.seed, attempt))


def n_undecided(ascent: Ascent) -> int:
    """Of the pairs."""
    return int(np.count_nonzero(abs(ascent.matched() - 0.5) < 0.5 - _DECIDED))


def offer_likeliest(search: Search, ascent: Ascent) -> Plan:
    """The likeliest edits, and the cheapest that make the likeliest matching stable. Returns the first."""
    question, guess = search.question, _likeliest_edits(ascent)
    replay, cost, _ = replayed(question, guess)
    edited = replay.edited()
    pairs = edited.forward(question.pairs)
    witness = witness_as_it_is(replace(question, lists=edited.lists, pairs=pairs[pairs != NONE]))
    witness = None if witness is None else edited.back(witness)
    if cost <= search.ceiling:
        search.consider(replace(guess, witness=witness))
    if question.by(*REPAIRS):
        for choice in [question.target] if witness is None else [witness, _likeliest_matching(ascent)]:
            cheapest = repair(search, choice)
            if cheapest is not None and cheapest[0] <= search.ceiling:
                search.consider(cheapest[1])
    return guess


def _likeliest_edits(ascent: Ascent) -> Plan:
    lists, chances, behind = ascent.lists, ascent.chances, ascent.behind() > 0.5
    reordered, deleted = (chances.manners[:, manner] > 0.5 for manner in (REORDERED, DELETED))
    front, pairs = chances.roles[:, FRONT], slice(lists.n_pairs)
    blocking = front[pairs] + front[lists.mirror[pairs]] + ascent.matched() > 1.5

    def orders(agents: Flags) -> dict[int, Ints]:
        lows = ((x, behind[lists.entries(x)]) for x in np.flatnonzero(agents).tolist())
        return {x: lowered(lists.start[x], low) for x, low in lows if (low[:-1] > low[1:]).any()}

    edits: dict[str, Ints | dict[int, Ints]] = {
        Swap.kind: orders((chances.swaps > _DECIDED) & ~reordered & ~deleted),
        Reorder.kind: orders(reordered),
        Forbid.kind: np.flatnonzero(blocking & (ascent.tariff.forbid > 0)),
        Delete.kind: np.flatnonzero(deleted),
    }
    return Plan({kind: ActionEdits.of(mine) for kind, mine in edits.items() if len(mine)})


def _likeliest_matching(ascent: Ascent) -> Ints:
    """The likely pairs that fit, and a stable matching of the seats that they leave."""
    lists, matched = ascent.lists, ascent.matched()
    likely = np.flatnonzero(matched > 2 * _DECIDED)
    likely = likely[np.argsort(-matched[likely], kind="stable")]
    free, choice = lists.seats.copy(), np.full(lists.n_left, NONE, np.int32)
    for pair, a, b in zip(
        likely.tolist(), lists.owner(likely).tolist(), lists.partner[likely].tolist(), strict=True
    ):
        if free[a] and free[b]:
            free[a], free[b], choice[a] = free[a] - 1, free[b] - 1, pair
    return np.where(choice == NONE, optimal_choice(lists, seats=free), choice)
