"""Two lines on what was understood, in which a misreading is plain to see."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from matchsway.formats.assembling.accounts import Accounts
from matchsway.formats.layouts.draft import Draft
from matchsway.market.market import Market, arrays_of, origin_of, rules_of
from matchsway.market.messages import Message
from matchsway.market.names import Roster
from matchsway.support.wording import counted, isolated, listing

_SHOWN = 5  # groups of tied choices


def summary(market: Market, left: Draft) -> tuple[str, str]:
    roster, lists, *_ = arrays_of(market)
    people, options = roster.nouns.everyday
    idle = int(np.count_nonzero(lists.lengths[: lists.n_left] == 0))
    everyone = people.counted(lists.n_left)
    if idle:
        refused = np.isin(np.flatnonzero(lists.lengths[: lists.n_left] == 0), origin_of(market).unreturned[0])
        everyone += f" ({idle:,} with no choice{' that accepts them' if refused.any() else ''})"
    sizes = Message(
        "sizes",
        rows=_counted_rows(left),
        file=os.path.basename(left.source),
        people=everyone,
        options=options.counted(len(market.right)),
        places=places_in_all(market),
    )
    a = int(np.argmax(lists.lengths[: lists.n_left] > 0))
    wishes = rules_of(market).get("wishes", {}).get(roster.everyone[a]) if left.periods else None
    wants = [f"{_in_turn(roster, ties)} for {isolated(period)}" for period, ties in (wishes or {}).items()]
    whole = "; ".join(wants[:_SHOWN]) or _in_turn(roster, market.ranking(("left", roster.everyone[a])))
    return sizes, f"For example, {roster.label(a)} wants {whole}."


def places_in_all(market: Market) -> int:
    """Over all periods, if there are any."""
    if not market.has_timetables or not (periods := rules_of(market).get("periods")):
        return sum(market.capacities.values())
    total, runs = 0, market.runs
    for name, offer in periods.items():
        most, own = market.capacities[name], offer if isinstance(offer, dict) else dict.fromkeys(offer)
        places = sorted((most if n is None else min(n, most) for n in own.values()), reverse=True)
        total += sum(places[: runs.get(name)])
    return total


def _in_turn(roster: Roster, ties: Sequence[Any]) -> str:
    groups = [[roster.called("right", b) for b in (tie if isinstance(tie, list) else [tie])] for tie in ties]
    words = [tie[0] if len(tie) == 1 else f"{listing(tie, 4)} equally" for tie in groups[:_SHOWN]]
    more = [f"{sum(map(len, groups[_SHOWN:])):,} more"] if len(groups) > _SHOWN else []
    return ", then ".join(words + more)


def several_in_words(accounts: Accounts) -> list[str]:
    """A line on the columns that gave people several places each, if any did."""
    codes = {"takes": "takes-from", "period": "periods-from", "runs": "runs-from"}
    headers = {code: [stated.header for stated in accounts.of(role)] for role, code in codes.items()}
    parts = [Message(code, headers=some) for code, some in headers.items() if some]
    return [Message("several-from", parts=parts)] if parts else []


def _counted_rows(draft: Draft) -> str:
    if draft.across or draft.part == "row":
        return counted(len(draft.heads), "column")
    rows = {head.name[1] for head in draft.heads}.union(np.unique(draft.entries.row).tolist()) - {0}
    return counted(len(rows), draft.unit) if rows else counted(len(draft.heads), "list")


def priorities_in_words(market: Market) -> str:
    """Such as "a higher Grade goes first". It is empty if no column is a priority."""
    if (priorities := origin_of(market).priorities) is None:
        return ""
    first, *later = (
        f"a {'higher' if x.high_first else 'lower'} {isolated(x.header)}" for x in priorities.columns
    )
    among = "" if priorities.own_lists is None else " among those who are ranked the same"
    return f"{first} goes first{among}" + "".join(f", then {each}" for each in later)


def rules_in_words(market: Market) -> str:
    """For a market that has some."""
    roster, *_, rules = arrays_of(market)
    parts = [part for rule in rules or () for part in rule.summary(roster)]
    return f"The rules: {'; '.join(parts) or 'supervisors, with no limits'}."
