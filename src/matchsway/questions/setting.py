"""A market and a goal in numbers: what actions and goals need to know of each other."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import Lists
from matchsway.market.names import Roster
from matchsway.market.rules.rule_set import RuleSet
from matchsway.market.ties import Ties
from matchsway.support.integers import NONE, Flags, Ints


class Aim(StrEnum):
    """The kinds of goal, as the table of methods tells them apart."""

    INCLUDE = "include"
    INCLUDE_EVERY = "include-every"
    EXCLUDE = "exclude"
    EXCLUDE_EVERY = "exclude-every"
    STABLE = "stable"
    UNIQUE = "unique"
    UNIQUE_ANY = "unique-any"
    UNSTABLE = "unstable"
    PLACED = "placed"
    SEVERAL = "several"  # of include, exclude and placed, in one stable matching
    MOST_PLACED = "most-placed"  # these two are the objectives of `improve`
    BEST_RANKS = "best-ranks"

    @property
    def in_words(self) -> str:
        return "several goals at once" if self == Aim.SEVERAL else f"the goal {self}"


INCLUDING = (Aim.INCLUDE, Aim.INCLUDE_EVERY)
EXCLUDING = (Aim.EXCLUDE, Aim.EXCLUDE_EVERY)
OPEN_ENDED = (*INCLUDING, *EXCLUDING, Aim.UNIQUE_ANY)  # they leave the matching to be found
TARGETED = (Aim.STABLE, Aim.UNIQUE, Aim.UNSTABLE)
IMPROVING = (Aim.MOST_PLACED, Aim.BEST_RANKS)
TALLIED = (Aim.PLACED, *IMPROVING)
RULED = (Aim.INCLUDE, Aim.EXCLUDE, Aim.STABLE, Aim.SEVERAL, *TALLIED)  # they can be asked under rules
SOLVING = tuple(aim for aim in Aim if aim not in IMPROVING)
SINGLE = tuple(aim for aim in Aim if aim != Aim.SEVERAL)


class Tally(NamedTuple):
    """What a matching loses. A left agent never loses less by going down its unedited list."""

    pair: Ints  # by its left agent having that pair
    single: Ints  # by a left agent having no place
    tolerance: int = 0  # the most that a goal allows

    def losses(self, choice: Ints) -> Ints:
        losses = self.single.astype(np.int64)
        losses[choice != NONE] = self.pair[choice[choice != NONE]]
        return losses

    def loss(self, choice: Ints) -> int:
        return int(self.losses(choice).sum())


@dataclass(frozen=True, eq=False)
class Setting:
    roster: Roster
    lists: Lists
    ties: Ties | None
    rules: RuleSet | None
    absent: Flags  # at the start
    aim: Aim
    pairs: Ints  # of the goal: those to include or exclude, or those of the target matching
    named: Ints  # the agents of the pairs to include or exclude, acceptable or not
    tally: Tally | None = None
    spend: int | None = None  # if given, the loss is minimised, and this is the most that a plan may cost
    held: tuple[Tally, ...] = ()  # other losses, each of which must stay within its tolerance
    of_each_goal: tuple[Setting, ...] = ()  # if there are several

    def _pairs_of(self, aims: tuple[Aim, Aim]) -> Ints:
        return next((x.pairs for x in (self, *self.of_each_goal) if x.aim in aims), self.pairs[:0])

    @property
    def included(self) -> Ints:
        return self._pairs_of(INCLUDING)

    @property
    def excluded(self) -> Ints:
        return self._pairs_of(EXCLUDING)

    @property
    def capped(self) -> tuple[Tally, ...]:
        """Every loss that the goal keeps within its tolerance."""
        return (*self.held, self.tallied) if self.aim == Aim.PLACED else self.held

    @property
    def tallied(self) -> Tally:
        assert self.tally is not None
        return self.tally

    @property
    def arrays(self) -> Arrays:
        return Arrays(self.roster, self.lists, self.ties, self.rules)

    @cached_property
    def ample_seats(self) -> Ints:
        """Per holder: a seat for every applicant and one to spare, which is as good as any more."""
        lengths = self.lists.lengths
        return (lengths if self.rules is None else self.rules.supervisors.totals(lengths)) + 1

    @cached_property
    def target(self) -> Ints:
        return self.lists.choice(self.pairs)

    @cached_property
    def goal_agents(self) -> Ints:
        return np.union1d(self.lists.owner(self.pairs), self.lists.partner[self.pairs])

    @cached_property
    def needed_candidates(self) -> Ints:
        """Absent agents of pairs that are to be included: every plan adds them."""
        agents = np.union1d(self.lists.owner(self.included), self.lists.partner[self.included])
        return agents[self.absent[agents]]

    @cached_property
    def present(self) -> Flags:
        """Who is in the market once the needed candidates are."""
        present = ~self.absent
        present[self.needed_candidates] = True
        return present


class Latitude:
    """All that the allowed edits could change. It starts as nothing, and each action widens it."""

    def __init__(self, lists: Lists) -> None:
        self.movable = np.zeros(lists.n_agents, dtype=np.bool_)  # its order can change
        self.removable = np.zeros(lists.n_agents, dtype=np.bool_)
        self.cuttable = np.zeros(lists.n_pairs, dtype=np.bool_)  # it can become unacceptable
        self.fewest_seats = self.most_seats = lists.seats
