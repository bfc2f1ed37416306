"""What whoever asks for the plain stable matching should know about its ties."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import rearranged, relocate
from matchsway.market.tickets import ticket_places
from matchsway.market.ties import BY_ORDER, by_tickets
from matchsway.questions.goals.levels import Levels
from matchsway.solving.allocate import quick_allocation
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.stability.supervised import NoCommonOrder, left_optimal
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import counted

_QUICK_PAIRS = 1_000_000  # beyond this, trying another tie-break is not quick


def about_ties(arrays: Arrays, seed: int, also_placed: int = 0) -> Iterator[str]:
    """Each claim is shown by a matching that was found. `also_placed` are held outside this market."""
    if arrays.ties is None or arrays.lists.n_pairs > _QUICK_PAIRS:
        return
    choice, levels = _left_optimal(arrays), Levels(arrays, "ranks")
    if arrays.tie_break == BY_ORDER:
        yield from _about_order(arrays, choice, seed)
    other = quick_allocation(arrays, levels, seed)
    now, best = (levels.losses(each) for each in (choice, choice if other is None else other))
    if best[0] < now[0]:
        placed, more = (levels.n_left - losses[0] + also_placed for losses in (now, best))
        yield f"another tie-break places {more:,}, not {placed:,}; see matchsway allocate"
    elif best < now:
        steps = counted(now[1] - best[1], "step")
        yield f"another tie-break gives better choices, by {steps} in all; see matchsway allocate"


def _left_optimal(arrays: Arrays) -> Ints:
    return optimal_choice(arrays.lists) if arrays.rules is None else left_optimal(arrays)


def _in_other_orders(arrays: Arrays, seed: int) -> Iterator[Ints]:
    """The left-optimal matching with the ties the other way round, and in the order of tickets."""
    roster, lists, ties, rules = arrays
    assert ties is not None
    places, backwards = ticket_places(roster, seed), np.arange(lists.n_agents)[::-1]
    # A supervisor needs one order for all its right agents.
    turned = backwards[lists.partner] if rules else np.arange(len(lists.partner))[::-1]
    for draw, tickets in ((backwards, turned), (places, places[lists.partner])):
        source = by_tickets(ties.first, tickets)
        drawn = rules and rules.drawn(draw[: lists.n_left], BY_ORDER)
        with suppress(NoCommonOrder):
            yield relocate(_left_optimal(Arrays(roster, rearranged(lists, source)[0], ties, drawn)), source)


def _about_order(arrays: Arrays, choice: Ints, seed: int) -> Iterator[str]:
    roster, lost, worse = arrays.roster, 0, 0
    for other in _in_other_orders(arrays, seed):
        lost = max(lost, int(np.count_nonzero((choice != NONE) & (other == NONE))))
        worse = max(
            worse, int(np.count_nonzero(arrays.choice_numbers(other) > arrays.choice_numbers(choice)))
        )
    if worse:
        what, then = ("a place", "lose theirs") if lost else ("which choice", "do worse")
        who = roster.nouns.left.counted(lost or worse)
        yield (
            f"the order of rows or columns decided who gets {what}: in another order {who} would {then}; "
            "--ties tickets draws a lottery instead"
        )
