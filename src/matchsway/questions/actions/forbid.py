"""Forbid: make one pair unacceptable."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from matchsway.market.names import Roster
from matchsway.market.rules.rule_set import RuleSet
from matchsway.questions.actions.action import Action, Terms
from matchsway.questions.edits import Called, Edit
from matchsway.questions.plan import ActionEdits, Replay
from matchsway.questions.setting import Latitude, Setting
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import quoted


@dataclass(frozen=True)
class Forbid(Action):
    """Make one pair unacceptable, never a pair of the goal. `prices` has (left, right) keys."""

    kind, noun = "forbid", "forbidden pair"
    on_pairs = True
    idle = "no pair outside the goal is acceptable"

    def works_under(self, rules: RuleSet) -> bool:
        return rules.outlive_removals

    def terms(self, setting: Setting) -> Terms:
        lists = setting.lists
        agents = self.unprotected(setting)
        pairs = slice(setting.lists.n_pairs)
        editable = np.ones(lists.n_pairs, dtype=np.bool_)
        if not agents.all():
            editable = agents[lists.owner(pairs)] & agents[lists.partner[pairs]]
        editable[setting.pairs] = False
        price: Ints = np.broadcast_to(np.int64(self.price), lists.n_pairs)  # takes no memory
        price = price.copy() if self.prices else price
        for key, value in (self.prices or {}).items():
            if not isinstance(key, tuple) or len(key) != 2:
                raise InputError(f"prices: Forbid prices a (left, right) pair, not {quoted(key)}")
            if (pair := lists.entry(*setting.roster.ends(key, "prices"))) != NONE:
                price[pair] = value
        return Terms(self, editable, price)

    def widen(self, latitude: Latitude, terms: Terms, setting: Setting) -> None:
        latitude.cuttable |= terms.editable

    def replay(self, change: ActionEdits, replay: Replay) -> None:
        replay.cut.append(change.subjects)

    @staticmethod
    def sentence(called: Called, edit: Edit) -> str:
        assert edit.left is not None
        assert edit.right is not None
        return f"{called('left', edit.left)} and {called('right', edit.right)} may not be matched"

    def named(self, change: ActionEdits, replay: Replay) -> Iterator[dict[str, Any]]:
        return ({"left": a, "right": b} for a, b in replay.setting.arrays.named_pairs(change.subjects))

    def numbered(self, edits: Sequence[Edit], setting: Setting) -> ActionEdits:
        ends = (setting.roster.ends((str(edit.left), str(edit.right)), "an edit") for edit in edits)
        return ActionEdits.of(np.array([setting.lists.entry(a, b) for a, b in ends], dtype=np.int32))

    def to_dict(self, roster: Roster) -> dict[str, Any]:
        prices = [[*roster.named_ends(key), int(price)] for key, price in (self.prices or {}).items()]
        return Action.to_dict(replace(self, prices=None), roster) | {"prices": {"each": prices}}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        prices = {(str(a), str(b)): price for a, b, price in data["prices"]["each"]}
        return replace(super().from_dict({**data, "prices": None}), prices=prices)
