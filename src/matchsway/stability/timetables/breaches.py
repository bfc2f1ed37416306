"""The rules that everyone's timetables break, in words."""

from __future__ import annotations

import numpy as np

from matchsway.market.rules.rule import Limit
from matchsway.market.rules.runs import Runs
from matchsway.stability.breaches import Breach
from matchsway.stability.timetables.timetables import Timetables
from matchsway.support.wording import counted


def breaches_of(timetables: Timetables) -> list[Breach]:
    groups, found = timetables.groups, dict[object, Breach]()
    roster, limits = groups.roster, groups.limits
    for row in sorted(timetables.broken.tolist(), key=limits.holder.__getitem__):
        (rule, limit), group = groups.limit(row, timetables.load), int(limits.holder[row])
        when = groups.when(group).strip() if 0 <= group < len(groups.place_of) else ""
        sentence = rule.breach(roster, limit) + f" ({when})" * bool(when)
        number = limit.most if limit.bound == "most" else limit.least
        at = roster.party(limit.holder), roster.holders[limit.holder]
        breach = Breach(*at, rule.code_of(limit.bound), limit.load, number, sentence)
        found.setdefault((rule.fault(limit), when), breach)
    runs = groups.rules.of_kind(Runs)
    for b in timetables.overrun.tolist() if runs else ():
        limit = Limit(b, b, 0, int(groups.runs[b]), int(timetables.running[b]), 0)
        assert runs is not None
        found[b] = Breach(
            "right", roster.everyone[b], runs.code, limit.load, limit.most, runs.breach(roster, limit)
        )
    for code, people in timetables.overbooked.items():
        for a in np.asarray(people).tolist():
            has, takes = int(timetables.count[a]), int(groups.takes[a])
            fault = {
                "takes": f"{counted(has, 'place')}, and takes only {takes:,}",
                "twice": "the same place in two periods",
                "at-once": "two places in one period",
            }[code]
            found[code, a] = Breach(
                "left", roster.everyone[a], code, has, takes, f"{roster.label(a)} has {fault}"
            )
    return list(found.values())
