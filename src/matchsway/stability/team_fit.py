"""The teams that no place could take, even if it had nobody else."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.messages import Message
from matchsway.market.names import Name
from matchsway.market.rules.teams import Teams
from matchsway.support.integers import NONE


def unfit_teams(arrays: Arrays) -> dict[tuple[Name, ...], Message]:
    """Each by its members, with the reason."""
    named = (([arrays.roster.everyone[a] for a in members], code) for members, code in _unfit(arrays))
    return {tuple(team): Message(code, names=team, n=len(team)) for team, code in named}


def _unfit(arrays: Arrays) -> Iterator[tuple[list[int], str]]:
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
