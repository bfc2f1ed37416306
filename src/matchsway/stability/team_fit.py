"""The teams that no place could take, even if it had nobody else."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.rules.teams import Teams
from matchsway.support.integers import NONE

# Each is the code of a message.
Unfit = Literal["team-too-large", "team-no-common-choice", "team-too-large-for-choices", "team-against-rules"]


def unfit_teams(arrays: Arrays) -> Iterator[tuple[list[int], Unfit]]:
    lists, limits = arrays.lists, arrays.limits
    for teams in (rule for rule in arrays.rules or () if isinstance(rule, Teams)):
        for item in np.flatnonzero(teams.least).tolist():
            members = teams.members.agents(item)
            entries = [
                dict(zip(lists.partner[x].tolist(), x, strict=True)) for x in map(lists.entries, members)
            ]
            common = set(entries[0]).intersection(*entries)
            roomy = (np.array([own[b] for own in entries]) for b in common if lists.seats[b] >= len(members))
            counted = [np.where(*limits.touched(pairs)[::-1], NONE) for pairs in roomy]
            loads = (np.unique(rows[rows != NONE], return_counts=True) for rows in counted)
            if any((load <= limits.most[rows]).all() for rows, load in loads):
                continue
            if len(members) > lists.seats[lists.n_left :].max(initial=0):
                yield members, "team-too-large"
            elif counted:
                yield members, "team-against-rules"
            else:
                yield members, "team-too-large-for-choices" if common else "team-no-common-choice"
