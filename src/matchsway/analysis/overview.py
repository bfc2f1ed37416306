"""An allocation at a glance: who is placed and how well, who is not, how full each place is, who objects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from matchsway.analysis.lots import Lots, Why
from matchsway.market.changes import changes
from matchsway.market.market import Market, origin_of
from matchsway.market.matching import Matching, as_choice
from matchsway.market.names import Name
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import counted, listing

_ANSWERS = {  # for one choice, and for several
    Why.FULL: ("is full with higher-ranked {}", "are full with higher-ranked {}"),
    Why.TIED: ("was lost on a tie", "were lost on a tie"),
    Why.CLOSED: ("has no places", "have no places"),
    Why.FREE: ("has a free place (an objection)", "have a free place (objections)"),
    Why.OUTRANKS: ("took someone ranked lower (an objection)", "took someone ranked lower (objections)"),
}


class Unplaced(NamedTuple):
    left: Name
    choices: int  # how many are acceptable
    reason: str


class Fill(NamedTuple):
    right: Name
    capacity: int
    placed: int
    first_choice: int  # of how many it is a first or joint first choice
    acceptable: int  # how many it could take
    turned_away: int  # how many strictly prefer it to what they have


class Overview:
    """Of any allocation, by default the left-optimal stable matching. It may overfill a right agent.

    >>> Overview(Market({"a": ["x"], "b": ["x"]}, {"x": ["b", "a"], "y": []})).sentences[1]
    '1 left agent has no place, while 1 place stands empty in 1 right agent.'
    """

    def __init__(self, market: Market, matching: Mapping[Any, Any] | None = None) -> None:
        self.market, self.lots = market, Lots(market, matching)
        self.matching = Matching.of(self.lots.arrays, self.lots.choice)

    @cached_property
    def choices(self) -> dict[Name, int]:
        """Each placed left agent's choice number. Tied partners share one."""
        return dict(zip(self.matching, self.lots.numbers[self.lots.choice != NONE].tolist(), strict=True))

    @cached_property
    def ranks(self) -> dict[int, int]:
        """How many left agents have their 1st choice, their 2nd, and so on."""
        return dict(sorted(Counter(self.lots.numbers[self.lots.choice != NONE].tolist()).items()))

    @cached_property
    def objections(self) -> list[tuple[Name, Name]]:
        """The pairs in which both strictly gain, which no tie-break can end."""
        return self.lots.arrays.named_pairs(self.lots.objections)

    @cached_property
    def unplaced(self) -> list[Unplaced]:
        lots, names = self.lots, self.lots.roster.everyone
        agents, in_vain = (
            np.flatnonzero(lots.choice == NONE),
            set(origin_of(self.market).unreturned[0].tolist()),
        )
        return [
            Unplaced(names[a], sum(answers), self._reason(answers, a in in_vain))
            for a, answers in zip(agents.tolist(), self._answers[agents].tolist(), strict=True)
        ]

    @cached_property
    def _answers(self) -> Ints:
        """Per left agent: how many of its better choices give each answer."""
        lots, n_left = self.lots, self.lots.lists.n_left
        keys = lots.lists.owner(lots.wishes).astype(np.int64) * len(Why) + lots.why(lots.wishes)
        return np.bincount(keys, minlength=n_left * len(Why)).reshape(n_left, len(Why))

    def _reason(self, answers: list[int], listed_in_vain: bool) -> str:
        nouns = self.lots.roster.nouns
        parts = [
            f"{n:,} {_ANSWERS[why][n > 1]}".format(nouns.left.many)
            for why, n in zip(Why, answers, strict=True)
            if n
        ]
        return listing(parts) or (
            f"no {nouns.right} that they listed accepts them" if listed_in_vain else "no acceptable choice"
        )

    @cached_property
    def fill(self) -> list[Fill]:
        lots, lists = self.lots, self.lots.lists
        firsts = np.flatnonzero(lots.arrays.pair_choice_numbers() == 1)
        demand = [
            np.bincount(lists.partner[pairs], minlength=lists.n_agents) for pairs in (firsts, lots.wishes)
        ]
        columns = (
            x[lists.n_left :].tolist() for x in (lists.seats, lots.load, demand[0], lists.lengths, demand[1])
        )
        return list(map(Fill, lots.roster.names["right"], *columns))

    @property
    def overfills(self) -> list[Fill]:
        return [fill for fill in self.fill if fill.placed > fill.capacity]

    def changes_from(self, matching: Mapping[Any, Any], besides: Iterable[Name] = ()) -> list[str]:
        """Who has lost, then who has gained, and then who has only moved since that allocation."""
        arrays, after = self.lots.arrays, self.lots.choice
        before = as_choice(arrays, matching, overfill=True)
        left_out = [arrays.roster.number("left", name, "besides") for name in besides]
        before[left_out] = after[left_out]
        return list(changes(arrays, before, after, losses_first=True))

    @property
    def first_choices(self) -> str:
        which = "a first or joint first" if self.market.tie_break else "their first"
        return f"{self.ranks.get(1, 0):,} with {which} choice"

    @property
    def vacancies(self) -> list[str]:
        """Sentences on empty places, if some left agents have none."""
        nouns, unplaced = self.lots.roster.nouns, self.lots.choice == NONE
        if not (number := int(unplaced.sum())):
            return []
        without = f"{nouns.left.counted(number)} {'has' if number == 1 else 'have'} no place"
        empty = [fill.capacity - fill.placed for fill in self.fill if fill.placed < fill.capacity]
        if not empty:
            return [f"{without}, and no place is empty."]
        could = np.count_nonzero(self._answers[unplaced, Why.FREE])
        return [
            f"{without}, while {counted(sum(empty), 'place stands', 'places stand')} empty in "
            f"{nouns.right.counted(len(empty))}.",
            f"{could:,} of the unplaced could take an empty place."
            if could
            else "None of the unplaced can take an empty place: one of the two does not accept the other.",
        ]

    @property
    def complaints(self) -> list[str]:
        """Sentences on objections and overfills."""
        objections, over = len(self.lots.objections), len(self.overfills)
        number = counted(objections, "objection") if objections else "no objections"
        overfilled = (
            f"{self.lots.roster.nouns.right.counted(over)} {'is' if over == 1 else 'are'} overfilled."
        )
        return [f"There {'is' if objections == 1 else 'are'} {number}.", *([overfilled] if over else [])]

    @property
    def sentences(self) -> list[str]:
        placed, everyone = (
            sum(self.ranks.values()),
            self.lots.roster.nouns.left.counted(len(self.market.left)),
        )
        opening = (
            f"{placed:,} of {everyone} {'has' if placed == 1 else 'have'} a place, {self.first_choices}."
        )
        return [opening, *self.vacancies, *self.complaints]

    def to_dict(self) -> dict[str, Any]:
        return {
            "matching": dict(self.matching),
            "ranks": self.ranks,
            "objections": self.objections,
            "unplaced": [row._asdict() for row in self.unplaced],
            "fill": [row._asdict() for row in self.fill],
        }

    def __repr__(self) -> str:
        return f"<Overview: {' '.join(self.sentences)}>"
