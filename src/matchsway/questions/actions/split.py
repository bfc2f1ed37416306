"""Split: move one agent to a second market."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from matchsway.questions.actions.action import Sparing, Terms, subject
from matchsway.questions.edits import Called, Edit
from matchsway.questions.plan import ActionEdits, Replay
from matchsway.questions.setting import Latitude, Setting


@dataclass(frozen=True)
class Split(Sparing):
    """Move one agent to a second market. Pairs across the two markets become unacceptable.

    A pair of a target matching is never parted. Agents named by Include or Exclude are spared unless
    `edit_goal_agents`.
    """

    kind, noun = "split", "move"

    def widen(self, latitude: Latitude, terms: Terms, setting: Setting) -> None:
        lists, pairs = setting.lists, slice(setting.lists.n_pairs)
        latitude.cuttable |= terms.editable[lists.owner(pairs)] | terms.editable[lists.partner[pairs]]

    def replay(self, change: ActionEdits, replay: Replay) -> None:
        lists, pairs = replay.lists, slice(replay.lists.n_pairs)
        moved = np.zeros(lists.n_agents, dtype=np.bool_)
        moved[change.subjects] = True
        replay.cut.append(np.flatnonzero(moved[lists.owner(pairs)] != moved[lists.partner[pairs]]))

    @staticmethod
    def sentence(called: Called, edit: Edit) -> str:
        return f"{subject(called, edit)} moves to a second market"
