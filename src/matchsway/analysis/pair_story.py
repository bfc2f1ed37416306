"""The sentences about one pair. They speak of the lists as given, and say so where a tie-break decides."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import permutations, product
from typing import Literal

import numpy as np

from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.lists import Lists, rearranged
from matchsway.stability.deferred_acceptance import extremes
from matchsway.stability.rotations import chain
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import counted, listing, proviso

Together = Literal["all", "some", "none"]

_HOW_MANY = {"all": "every", "some": "some", "none": "no"}
_TRIAL_ENTRIES = 200_000  # how much rematching it is worth to try every order of the two agents' ties


def _together(lists: Lists, pair: int) -> Together:
    if all(pair in choice for choice in extremes(lists)):
        return "all"
    return "some" if pair in chain(lists).stable_pairs else "none"


class Story:
    def __init__(self, got: WhoGotWhat, pair: int) -> None:
        """`got` is of the left-optimal matching."""
        roster, lists, *_ = got.arrays
        self.lists, self.pair, self.label, self.rule = lists, pair, roster.label, got.arrays.tie_break
        self.first, self.stop, self._place = got.first, got.stop, got.place
        self.a, self.b = int(lists.partner[lists.mirror[pair]]), int(lists.partner[pair])
        self.left, self.right, self.proviso = (
            self.label(self.a),
            self.label(self.b),
            proviso(self.rule),
        )
        self.together = _together(lists, pair)
        best, worst = (
            np.where(choice == NONE, lists.start[1 : lists.n_left + 1], choice) for choice in extremes(lists)
        )
        self.best, self.worst = int(best[self.a]), int(worst[self.a])
        self._held = got.taken(self.b)
        self._indifferent = lists.lengths[self.b] > 1 and not got.opinionated[self.b]
        self.holders, self.ahead = lists.partner[self._held], got.ahead(pair)

    def verdict(self) -> str:
        both = f"{self.left} and {self.right} are together in"
        if self.together == "some":
            return f"{both} some stable matchings{self.proviso}, but not in all."
        return f"{both} {_HOW_MANY[self.together]} stable matching{self.proviso}."

    def _names(self, agents: Sequence[int] | Ints, most: int = 8) -> str:
        return listing([self.label(x) for x in agents], most)

    def _outcome(self, entry: int) -> str:
        if entry == self.lists.start[self.a + 1]:
            return "no place"
        return f"{self.label(self.lists.partner[entry])} ({self._place(entry)} choice)"

    def _higher(self, entries: Ints) -> str:
        """How those who come before these entries in their lists are ranked."""
        return "higher" if (self.first[entries] == entries).all() else "at least as high"

    def reasons(self) -> Iterator[str]:
        lists, pair, left, right = self.lists, self.pair, self.left, self.right
        choice = f"{right} is {left}'s {self._place(pair)} choice of {lists.lengths[self.a]:,}."
        if not lists.seats[self.b]:
            yield f"{choice} {right} has no places."
        elif self._indifferent:
            places, rivals = counted(lists.seats[self.b], "place"), lists.lengths[self.b]
            yield f"{choice} {right} has {places}, and no preference among the {rivals:,} who could take one."
        else:
            yield (
                f"{choice} {right} has {counted(lists.seats[self.b], 'place')} and ranks {left} "
                f"{self._place(lists.mirror[pair])} of {lists.lengths[self.b]:,}."
            )
        best, worst = self._outcome(self.best), self._outcome(self.worst)
        if self.best == self.worst:
            if self.together != "all":
                yield f"In every stable matching{self.proviso} {left} gets {best}."
        elif self.first[self.best] == self.first[self.worst]:
            yield f"Every stable matching{self.proviso} gives {left} {best} or its equal, such as {worst}."
        else:
            yield f"At best{self.proviso} {left} gets {best}, at worst {worst}."
        if lists.seats[self.b]:
            yield from self._competition()
            yield from self._conclusion()

    def _competition(self) -> Iterator[str]:
        left, right, partner = self.left, self.right, self.lists.partner
        side = f"{left}'s side{self.proviso}"
        if self.pair < self.best:
            higher = self._held < self.first[self.lists.mirror[self.pair]]
            above, level = partner[self._held[higher]], partner[self._held[~higher]]
            parts = [f"Even in the matching best for {side}, {right} is full."]
            if len(above):
                parts.append(f"It ranks {self._names(above)} above {left}.")
            if len(level):
                parts.append(f"It ranks {self._names(level)} the same as {left}, who lost the tie.")
            yield " ".join(parts)
        elif len(self.holders):
            yield f"In the matching best for {side}, {right} takes {self._names(self.holders)}."
        if len(self.ahead):
            yield f"Also ahead of {left} and wanting a place at {right}: {self._names(self.ahead)}."

    def _conclusion(self) -> Iterator[str]:
        lists, pair, left, right = self.lists, self.pair, self.left, self.right
        if self.together == "none" and pair > self.worst:
            above = "above" if self.first[pair] > self.worst else "at least as high as"
            yield f"So{self.proviso} {left} always has a place that {left} ranks {above} {right}."
        elif self.together == "none" and pair > self.best and self.worst >= self.stop[pair]:
            higher = self._higher(lists.mirror[[pair]])
            yield f"Whenever {left} would rather have {right}, {right} is full with those it ranks {higher}."
        elif self.together == "all":
            better = np.arange(lists.start[self.a], self.first[pair])
            closed = lists.seats[lists.partner[better]] == 0
            for entries, why in (
                (better[~closed], f"others rank {self._higher(lists.mirror[better[~closed]])}"),
                (better[closed], "there are no places"),
            ):
                if len(entries):
                    yield f"{left} would rather have {self._names(lists.partner[entries], 5)}, where {why}."
            yield f"Too few of those whom {right} ranks above {left} want a place there to push {left} out."

    def tie_break(self) -> tuple[bool, list[str]]:
        """Whether another order of the two agents' own ties was found to change the verdict."""
        if self.rule is None:
            return False, []
        rule, both = f"Ties are broken by {self.rule}.", f"{self.left} and {self.right}"
        ties = [
            range(first, self.stop[first])
            for agent in (self.a, self.b)
            for first in self.lists.entries(agent)
            if self.first[first] == first < self.stop[first] - 1
        ]
        if not ties:
            return False, [f"{rule} Neither of the two has a tie, but other agents' tie-breaks may matter."]
        orders = math.prod(math.factorial(min(len(tie), 10)) for tie in ties[:20])
        complete = orders * (len(self.first) + 500) <= _TRIAL_ENTRIES
        for way, order in self._trials(ties, complete):
            source = np.arange(len(self.first), dtype=np.int32)
            source[np.concatenate(ties)] = np.concatenate(order)
            edited, moved = rearranged(self.lists, source)
            if (instead := _together(edited, moved[self.pair])) != self.together:
                return True, [
                    f"{rule} That decided this: had {both} broken their ties {way}, they would be "
                    f"together in {_HOW_MANY[instead]} stable matching."
                ]
        if complete:
            return False, [f"{rule} No order of their own ties changes this, though other agents' may."]
        return False, [
            f"{rule} Putting each other first or last among equals does not change this, though other "
            "tie-breaks may."
        ]

    def _trials(self, ties: list[range], complete: bool) -> Iterator[tuple[str, Sequence[Sequence[int]]]]:
        own = (self.pair, self.lists.mirror[self.pair])
        yield "in each other's favour", [sorted(tie, key=lambda entry: entry not in own) for tie in ties]
        yield "against each other", [sorted(tie, key=lambda entry: entry in own) for tie in ties]
        yield "the other way", [tie[::-1] for tie in ties]
        if complete:
            yield from (("in another order", order) for order in product(*map(permutations, ties)))
