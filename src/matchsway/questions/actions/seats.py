"""Seats: give a right agent a seat more, or a seat fewer."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from matchsway.market.rules.rule_set import RuleSet
from matchsway.questions.actions.action import Action, Terms, subject
from matchsway.questions.actions.options import ActionOption
from matchsway.questions.edits import Called, Edit
from matchsway.questions.plan import ActionEdits, Replay, require
from matchsway.questions.setting import Latitude, Setting
from matchsway.support.checks import LARGEST_NUMBER, whole_number
from matchsway.support.frozen import FrozenMapping
from matchsway.support.integers import Flags, Ints
from matchsway.support.wording import counted, listing, quoted

Limit: TypeAlias = int | Mapping[Any, int | None] | None


@dataclass(frozen=True)
class Seats(Action):
    """Give a right agent or a supervisor one seat more or fewer. An agent's price is paid for each seat.

    `add` and `remove` are the most that each may gain and lose: a number, None for no limit, or a
    mapping, in which an agent that is left out has the limit 0.
    """

    kind, noun, side, resizes = "seats", "seat", "right", True
    idle = "no seat may be added or removed"
    options = (
        ActionOption("add", "number", "--add-seats", "the most that each may gain (default: no limit)"),
        ActionOption("remove", "number", "--remove-seats", "the most that each may lose (default 0)"),
    )
    add: Limit = None
    remove: Limit = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("add", "remove"):
            limit: Any = getattr(self, name)
            if isinstance(limit, Mapping):
                limits = {
                    key: _checked(x, f"the seats to {name} at {quoted(key)}") for key, x in limit.items()
                }
                object.__setattr__(self, name, FrozenMapping(limits, name))
            else:
                object.__setattr__(self, name, _checked(limit, f"the seats to {name}"))

    def works_under(self, rules: RuleSet) -> bool:
        return True

    def _limits(self, limit: Limit, setting: Setting) -> Ints:
        limits = np.zeros(len(setting.arrays.seats), dtype=np.int32)  # two of the largest numbers fit
        if not isinstance(limit, Mapping):
            limits[setting.lists.n_left :] = LARGEST_NUMBER if limit is None else limit
            return limits
        for name, most in limit.items():
            limits[setting.roster.holder(name, "the seat limits")] = LARGEST_NUMBER if most is None else most
        return limits

    def span(self, setting: Setting) -> tuple[Ints, Ints]:
        """The fewest and the most seats that each holder could be given, protected or not."""
        seats = setting.arrays.seats
        fewest = seats - self._limits(self.remove, setting)
        most = seats + self._limits(self.add, setting)
        return np.maximum(fewest, 0), np.minimum(most, LARGEST_NUMBER)

    def eligible(self, setting: Setting) -> Flags:
        return np.not_equal(*self.span(setting))

    def widen(self, latitude: Latitude, terms: Terms, setting: Setting) -> None:
        seats = setting.arrays.seats
        latitude.fewest_seats, latitude.most_seats = (
            np.where(terms.editable, x, seats)[: setting.lists.n_agents] for x in self.span(setting)
        )

    def replay(self, change: ActionEdits, replay: Replay) -> Ints:
        agents, (fewest, most) = change.subjects, self.span(replay.setting)
        wanted = list(change.values.values())
        require(len(wanted) == len(agents), "give an agent no capacity")
        require(all(fewest[x] <= n <= most[x] for x, n in change.values.items()), "pass a limit on seats")
        units: Ints = np.abs(np.array(wanted, dtype=np.int64) - replay.seats[agents])
        replay.seats[agents] = wanted
        return units

    def lessened(self, change: ActionEdits, subject: int, replay: Replay) -> Iterator[ActionEdits]:
        yield from super().lessened(change, subject, replay)
        step = change.values[subject] - int(replay.seats[subject])
        if abs(step) > 1:
            yield ActionEdits.of({**change.values, subject: change.values[subject] - (1 if step > 0 else -1)})

    @staticmethod
    def sentence(called: Called, edit: Edit) -> str:
        assert edit.capacity is not None
        if edit.previous_capacity is None:
            return f"{subject(called, edit)} has {counted(edit.capacity, 'place')}"
        return f"{subject(called, edit)} gets {_step(edit, True)}, {edit.capacity:,} in all"

    @staticmethod
    def advice(called: Called, edits: Sequence[Edit]) -> str | None:
        def gain(edit: Edit) -> int:
            return (edit.capacity or 0) - (edit.previous_capacity or 0)

        if len(edits) > 5:
            return None
        first, *rest = sorted(edits, key=gain, reverse=True)
        one_way = (gain(first) > 0) == (min(map(gain, edits)) > 0)
        others = [f"{subject(called, x)} {f'{abs(gain(x)):,}' if one_way else _step(x, False)}" for x in rest]
        return f"Give {listing([f'{subject(called, first)} {_step(first, True)}', *others])}"

    def named(self, change: ActionEdits, replay: Replay) -> Iterator[dict[str, Any]]:
        for fields, (agent, seats) in zip(super().named(change, replay), change.values.items(), strict=True):
            yield {**fields, "capacity": int(seats), "previous_capacity": int(replay.seats[agent])}

    def numbered(self, edits: Sequence[Edit], setting: Setting) -> ActionEdits:
        agents = super().numbered(edits, setting).subjects
        capacities = (whole_number(edit.capacity, "the capacity of an edit", 0) for edit in edits)
        return ActionEdits(agents, dict(zip(agents.tolist(), capacities, strict=True)))


def _checked(limit: object, what: str) -> int | None:
    return None if limit is None else whole_number(limit, what, 0)


def _step(edit: Edit, with_noun: bool) -> str:
    step = (edit.capacity or 0) - (edit.previous_capacity or 0)
    noun = "" if not with_noun else " place" if abs(step) == 1 else " places"
    return f"{abs(step):,} {'more' if step > 0 else 'fewer'}{noun}"
