"""Among revisions that are equally good: take places from those who come last, follow the tie rule,
and then give the best choices."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.ties import tie_starts, tie_stops
from matchsway.questions.setting import Tally
from matchsway.solving.rules.first_allocations import supervisors_turns
from matchsway.stability.occupancy import Occupancy
from matchsway.support.integers import NONE, Ints

_MOST_TRIED = 10  # handovers at one right agent; each is checked against the whole market


def losses_by_priority(arrays: Arrays, published: Ints, broken: Tally) -> Tally:
    """A lost place costs the more, the more of those published at its place or supervisor come later."""
    lists = arrays.lists
    agents = np.flatnonzero(published != NONE)
    pairs = published[agents]
    supervisor = arrays.supervisors.over[lists.partner[pairs]]
    holder = np.where(supervisor == NONE, lists.partner[pairs], supervisor)
    turn = np.where(supervisor == NONE, lists.mirror[pairs], supervisors_turns(arrays)[pairs])
    last_first = np.lexsort((-turn, holder))
    later = np.zeros(lists.n_left, dtype=np.int32)
    later[agents[last_first]] = np.arange(len(agents)) - np.searchsorted(
        holder[last_first], holder[last_first]
    )
    return Tally(broken.pair * later[lists.owner(slice(lists.n_pairs))], broken.single * later)


def passed_over(arrays: Arrays, choice: Ints, published: Ints) -> list[int]:
    """The right agents that took someone new ahead of an equal who wants it and comes first by the rule."""
    lists, first = arrays.lists, tie_starts(arrays.lists, arrays.ties)
    newcomers = choice[(choice != NONE) & (choice != published)]
    last = np.full(len(first), NONE)  # at the first entry of a tie: its last newcomer's
    np.maximum.at(last, first[lists.mirror[newcomers]], lists.mirror[newcomers])
    waiting = lists.mirror[Occupancy(arrays, choice).wishes]
    places: list[int] = np.unique(lists.owner(waiting[waiting < last[first[waiting]]])).tolist()
    return places


def waiting_at(arrays: Arrays, right: int) -> Tally:
    """Whoever is left wanting this right agent loses the more, the earlier they come in its list."""
    lists, stop = arrays.lists, tie_stops(arrays.lists, arrays.ties)
    entries = np.array(lists.entries(right), dtype=np.int32)
    weight = np.zeros(lists.n_left, dtype=np.int32)
    below = np.zeros(lists.n_left, dtype=np.int32)
    weight[lists.partner[entries]] = lists.start[right + 1] - entries
    below[lists.partner[entries]] = stop[lists.mirror[entries]]
    owner = lists.owner(slice(lists.n_pairs))
    return Tally(weight[owner] * (np.arange(lists.n_pairs) >= below[owner]), weight)


def _handovers(arrays: Arrays, starts: Ints, choice: Ints, published: Ints, right: int) -> Iterator[Ints]:
    """A newcomer with no place to go back to gives way to an equal with none, who comes first by the rule."""
    lists, entries = arrays.lists, np.array(arrays.lists.entries(right), dtype=np.int32)
    agents, first = lists.partner[entries], starts[entries]
    new = np.flatnonzero((choice[agents] == lists.mirror[entries]) & (published[agents] == NONE))
    for giver in new[::-1].tolist():
        ahead = np.flatnonzero((choice[agents[:giver]] == NONE) & (first[:giver] == first[giver]))
        for taker in ahead.tolist():
            other = choice.copy()
            other[agents[giver]], other[agents[taker]] = NONE, lists.mirror[entries[taker]]
            yield other


def handed_over(arrays: Arrays, choice: Ints, published: Ints, will_do: Callable[[Ints], bool]) -> Ints:
    """Hands places to equals who come earlier by the tie rule, for as long as the result `will_do`.

    This ends, since each handover gives one right agent someone who is earlier in its list.
    """
    before, starts = None, tie_starts(arrays.lists, arrays.ties)
    while choice is not before:
        before = choice
        for right in passed_over(arrays, choice, published):
            tried = islice(_handovers(arrays, starts, choice, published, right), _MOST_TRIED)
            choice = next(filter(will_do, tried), choice)
    return choice
