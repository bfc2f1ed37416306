"""What the actions that permute a list share. Each gives an agent its entries in their new order."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from matchsway.market.names import opposite
from matchsway.questions.actions.action import Action, Terms, subject
from matchsway.questions.edits import Called, Edit
from matchsway.questions.plan import ActionEdits, Replay, require
from matchsway.questions.setting import Latitude, Setting
from matchsway.support.compiling.jit import kernel
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import listing


@dataclass(frozen=True)
class Ordering(Action):
    stage = 1

    def widen(self, latitude: Latitude, terms: Terms, setting: Setting) -> None:
        latitude.movable |= terms.editable

    def replay(self, change: ActionEdits, replay: Replay) -> Ints | None:
        units = np.empty(len(change.subjects), dtype=np.int64)
        require(len(change.values) == len(units), "give an agent no list")
        for i, (agent, order) in enumerate(change.values.items()):
            entries = replay.lists.entries(agent)
            ranks = (order - entries.start).astype(np.int32)
            require(len(ranks) == len(entries) and _is_permutation(ranks), "change who is on a list")
            units[i] = self.rearrange(agent, ranks, replay)
            replay.orders[agent] = order
        return units

    def rearrange(self, agent: int, ranks: Ints, replay: Replay) -> int:
        """How often the price is paid. `ranks` are places in the unedited list."""
        replay.untied.append(agent)
        return 1

    @staticmethod
    def sentence(called: Called, edit: Edit) -> str:
        return f"{subject(called, edit)} {moves(called, edit)}"

    def named(self, change: ActionEdits, replay: Replay) -> Iterator[dict[str, Any]]:
        names, partner = replay.setting.roster.everyone, replay.lists.partner
        for fields, (agent, order) in zip(super().named(change, replay), change.values.items(), strict=True):
            new, old = (tuple(names[x] for x in partner[o].tolist()) for o in (order, replay.order(agent)))
            yield {**fields, "preferences": new, "previous": old}

    def numbered(self, edits: Sequence[Edit], setting: Setting) -> ActionEdits:
        agents, orders = super().numbered(edits, setting).subjects, {}
        for agent, edit in zip(agents.tolist(), edits, strict=True):
            entry = {
                setting.roster.everyone[setting.lists.partner[e]]: e for e in setting.lists.entries(agent)
            }
            orders[agent] = np.array(
                [entry.get(str(x), NONE) for x in edit.preferences or ()], dtype=np.int32
            )
        return ActionEdits(agents, orders)


@kernel
def _is_permutation(ranks: Ints) -> bool:
    seen = np.zeros(len(ranks), dtype=np.bool_)
    for rank in ranks:
        if rank < 0 or rank >= len(ranks) or seen[rank]:
            return False
        seen[rank] = True
    return True


def moves(called: Called, edit: Edit) -> str:
    """Such as "moves Ana above Bo"."""
    assert edit.side in ("left", "right")
    old, new = (
        [called(opposite(edit.side), x) for x in names or ()] for names in (edit.previous, edit.preferences)
    )
    return (
        f"moves {listing(_moves(old, new), most=3)}"
        if old and old != new
        else f"ranks {listing(new)}, in that order"
    )


def _moves(old: Sequence[str], new: Sequence[str]) -> list[str]:
    """The fewest moves of single names that turn `old` into `new`.

    >>> _moves("abcd", "dabc"), _moves("abcd", "bcda"), _moves("ab", "ba")
    (['d above a'], ['a below d'], ['b above a'])
    """
    rank = {name: i for i, name in enumerate(old)}
    ranks = [rank[name] for name in new]
    still = _longest_rising(ranks)
    moves = []
    for i, name in enumerate(new):
        at = bisect_left(still, i)
        if at == len(still) or ranks[still[at]] > ranks[i]:
            moves.append(f"{name} below {new[i - 1]}")
        elif still[at] != i:
            moves.append(f"{name} above {new[i + 1]}")
    return moves


def _longest_rising(values: Sequence[int]) -> list[int]:
    """The positions of a longest increasing subsequence."""
    ends: list[int] = []
    before: list[int] = []
    for i, value in enumerate(values):
        length = bisect_left(ends, value, key=values.__getitem__)
        before.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [i]
    positions = ends[-1:]
    while positions and before[positions[-1]] >= 0:
        positions.append(before[positions[-1]])
    return positions[::-1]
