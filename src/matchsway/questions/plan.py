"""A plan, and the market as its edits are made one action after another."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.lists import Lists, rearranged, relocate
from matchsway.questions.setting import Setting, Tally
from matchsway.stability.blocking import is_stable
from matchsway.stability.occupancy import Occupancy
from matchsway.support.errors import InternalError
from matchsway.support.integers import Flags, Ints


class ActionEdits(NamedTuple):
    """The edits of one action."""

    subjects: Ints  # agents, or for an action on pairs, pairs
    values: Mapping[int, Any]  # what each subject is given, if the action gives anything

    @classmethod
    def of(cls, edits: Ints | Mapping[int, Any]) -> ActionEdits:
        if isinstance(edits, Mapping):
            return cls(np.array(list(edits), dtype=np.int32), edits)
        return cls(edits, {})


@dataclass(frozen=True, eq=False)
class Plan:
    changes: Mapping[str, ActionEdits] = field(default_factory=dict)  # by the action's kind
    witness: Ints | None = None  # the stable matching, for goals that ask for some stable matching


class WrongPlan(InternalError):
    """A plan is not allowed, or does not meet its goal."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise WrongPlan(f"the edits {fault}")


class Edited(NamedTuple):
    """A market after a plan. Whoever is not present has no seats, which saves rebuilding every list."""

    lists: Lists
    present: Flags
    moved: Ints | None  # where each entry went, or NONE if it was cut; None if all are where they were
    source: Ints | None  # where each entry came from
    ruled: Arrays | None = None  # the same market with its ties and rules, if it has rules

    def is_stable(self, choice: Ints) -> bool:
        """Under rules, that is keeping them with no objection."""
        return is_stable(self.lists, choice) if self.ruled is None else Occupancy(self.ruled, choice).stable

    def tally(self, tally: Tally) -> Tally:
        """In the edited market's numbers."""
        return tally._replace(pair=tally.pair[self.back(np.arange(self.lists.n_pairs))])

    def forward(self, entries: Ints) -> Ints:
        return entries if self.moved is None else relocate(entries, self.moved)

    def back(self, entries: Ints) -> Ints:
        return entries if self.source is None else relocate(entries, self.source)


class Replay:
    """Entries and agents keep the numbers of the unedited market throughout."""

    def __init__(self, setting: Setting) -> None:
        self.setting, self.lists = setting, setting.lists
        self.present, self.seats = ~setting.absent, setting.arrays.seats.copy()  # seats are per holder
        self.orders: dict[int, Ints] = {}
        self.untied: list[int] = []  # agents whose new order no longer respects their ties
        self.rule = setting.arrays.tie_break
        self.cut: list[Ints] = []  # pairs

    def order(self, agent: int) -> Ints:
        unedited = np.arange(*self.lists.start[agent : agent + 2], dtype=np.int32)
        return self.orders.get(agent, unedited)

    def edited(self) -> Edited:
        edited, rules, n = self._edited_lists(), self.setting.rules, self.lists.n_agents
        if rules is None:
            return edited
        rules = rules.each(lambda rule: rule.waived(~self.present)).with_seats(
            np.zeros(n, np.int64), self.seats[n:]
        )
        return edited._replace(ruled=self._relisted(edited)._replace(rules=rules))

    def _relisted(self, edited: Edited) -> Arrays:
        return self.setting.arrays.relisted(edited.lists, edited.source, self.untied)

    def _edited_lists(self) -> Edited:
        lists = self.lists.with_seats(self.seats[: self.lists.n_agents] * self.present)
        if not self.orders and not any(map(len, self.cut)):
            return Edited(lists, self.present, None, None)
        source = np.arange(len(lists.partner), dtype=np.int32)
        for agent, order in self.orders.items():
            source[lists.start[agent] : lists.start[agent + 1]] = order
        if self.cut:
            kept = np.ones(len(source), dtype=np.bool_)
            for pairs in self.cut:
                kept[pairs] = kept[lists.mirror[pairs]] = False
            source = source[kept[source] if self.orders else kept]
        lists, moved = rearranged(lists, source)
        return Edited(lists, self.present, moved, source)

    def arrays(self) -> Arrays:
        """The market to hand back, without those who are not present."""
        edited, present = self.edited(), self.present
        arrays = edited.ruled or self._relisted(edited)
        if arrays.ties is not None and self.rule is not None:
            arrays = arrays._replace(ties=arrays.ties._replace(rule=self.rule))
        return arrays if present.all() else arrays.without(~present)
