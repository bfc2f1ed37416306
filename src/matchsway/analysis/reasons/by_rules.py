"""Why a rule kept someone from a choice. Each sentence follows the name of the choice."""

from __future__ import annotations

from matchsway.analysis.reasons.waiting_lists import WaitingLists
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.stability.occupancy import Why
from matchsway.support.wording import counted, only

BY_A_PROMISE = "could take you only by taking a promised place from someone else."
SHIELDED = "could take you only in the place of someone ranked lower, whom a rule keeps there."


def closed(got: WhoGotWhat, b: int) -> str:
    seats, least = got.occupancy.seats[b], got.occupancy.minimum[b]
    return (
        f"cannot run: it needs {least:,} and has only {counted(seats, 'place')}." if seats else "is closed."
    )


def not_running(got: WhoGotWhat, waiting: WaitingLists, b: int) -> str:
    least, could, keen = got.occupancy.minimum[b], got.could_come[b], waiting.length(b)
    if could < least:
        return f"does not run: it needs {least:,}, and {only(could)} could come."
    if keen < least:
        are = "is" if keen < 2 else "are"
        return f"does not run: it needs {least:,}, and {only(keen)} {are} waiting for it."
    return f"does not run: it needs {least:,}, and was not among the groups that were chosen to run."


def refused(got: WhoGotWhat, row: int) -> str:
    """By this row of the limits."""
    limits = got.occupancy.limits
    return f"{limits.rule_of(row).refusal(got.roster, limits.limit(row, got.occupancy.counts))}."


def needed(got: WhoGotWhat, pair: int) -> str:
    it, wish, b = got.occupancy, got.wish_number(pair), got.lists.partner[pair]
    row, place = int(it.answers.row[wish]), it.place[got.lists.partner[got.lists.mirror[pair]]]
    needs = it.limits.rule_of(row).need(got.roster, it.limits.limit(row, it.counts))
    if it.claims.answers.why[wish] != Why.NEEDED:
        return f"{BY_A_PROMISE} Besides, {needs}."
    is_free = it.has_room[b] and (it.has_room[it.over[b]] or it.over[b] == it.over[place])
    return f"could take you{'' if is_free else ' in the place of someone ranked lower'}, but {needs}."
