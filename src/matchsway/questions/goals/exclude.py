"""Exclude: keep pairs apart."""

from __future__ import annotations

import numpy as np

from matchsway.questions.goals.goal import stable_witness
from matchsway.questions.goals.pairs import PairGoal, has
from matchsway.questions.plan import Edited
from matchsway.questions.setting import EXCLUDING, Setting
from matchsway.stability.rotations import chain
from matchsway.support.integers import Ints


class Exclude(PairGoal):
    """Some stable matching has none of the `pairs`; with `every=True`, no stable matching has any."""

    kind, aims, verb = "exclude", EXCLUDING, "avoid matching"

    def matching_if_met(self, setting: Setting, edited: Edited, witness: Ints | None) -> Ints | None:
        pairs = edited.forward(setting.pairs)
        if self.every:
            rotations = chain(edited.lists)
            return None if np.isin(pairs, rotations.stable_pairs).any() else rotations.first
        choice = stable_witness(edited, witness)
        return None if choice is None or has(edited.lists, choice, pairs).any() else choice
