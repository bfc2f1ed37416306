"""Include: bring pairs together."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from matchsway.questions.goals.goal import overfilled, stable_witness
from matchsway.questions.goals.pairs import PairGoal, has
from matchsway.questions.plan import Edited
from matchsway.questions.setting import INCLUDING, Latitude, Setting
from matchsway.stability.deferred_acceptance import extremes
from matchsway.support.integers import NONE, Ints


class Include(PairGoal):
    """Some stable matching has all the `pairs`; with `every=True`, all stable matchings do."""

    kind, aims, verb = "include", INCLUDING, "match"

    def obstacle(self, setting: Setting, latitude: Callable[[], Latitude]) -> str | None:
        roster, lists = setting.roster, setting.lists
        for a, b in self.ends(roster):
            if lists.entry(a, b) == NONE:
                return f"{roster.quoted(a)} and {roster.quoted(b)} are not an acceptable pair"
        load = np.bincount(setting.named, minlength=lists.n_agents)
        return overfilled(setting, load, latitude().most_seats) if (load > lists.seats).any() else None

    def matching_if_met(self, setting: Setting, edited: Edited, witness: Ints | None) -> Ints | None:
        if 2 * len(setting.pairs) < len(setting.named):
            return None
        # A pair is in every stable matching if it is in both extremes.
        shown = extremes(edited.lists) if self.every else [stable_witness(edited, witness)]
        pairs = edited.forward(setting.pairs)
        return (
            shown[0]
            if all(choice is not None and has(edited.lists, choice, pairs).all() for choice in shown)
            else None
        )
