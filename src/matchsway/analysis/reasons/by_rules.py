"""Why a rule kept someone from a choice. Each sentence follows the name of the choice."""

from __future__ import annotations

from matchsway.analysis.reasons.waiting_lists import WaitingLists
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.stability.occupancy import Why
from matchsway.support.integers import NONE
from matchsway.support.wording import counted, only

BY_A_PROMISE = "could take you only by taking a promised place from someone else."


def closed(got: WhoGotWhat, b: int) -> str:
    seats, least = got.occupancy.seats[b], got.occupancy.minimum[b]
    return (
        f"cannot run: it needs {least:,} and has only {counted(seats, 'place')}." if seats else "is closed."
    )


def not_running(got: WhoGotWhat, waiting: WaitingLists, b: int) -> str:
    least, could, keen = got.occupancy.minimum[b], got.lists.lengths[b], waiting.length(b)
    if could < least:
        return f"does not run: it needs {least:,}, and {only(could)} could come."
    if keen < least:
        are = "is" if keen < 2 else "are"
        return f"does not run: it needs {least:,}, and {only(keen)} {are} waiting for it."
    return f"does not run: it needs {least:,}, and was not among the groups that were chosen to run."


def supervisor_full(got: WhoGotWhat, supervisor: int) -> str:
    who, most = got.roster.label(supervisor), got.occupancy.seats[supervisor]
    takes = f"takes at most {most:,} and is full" if most else "takes nobody"
    return f"has room, but its supervisor, {who}, {takes}."


def needed(got: WhoGotWhat, pair: int) -> str:
    it, a = got.occupancy, got.lists.partner[got.lists.mirror[pair]]
    place = it.place[a]
    holder = it.over[place] if it.can_spare[place] else place
    assert holder != NONE
    least, who = it.minimum[holder], got.roster.label(holder)
    if holder != place:
        needs = f"{who} must have at least {least:,} and would then have too few"
    elif least > 1:
        needs = f"{who} needs {least:,} to run and would then have too few"
    else:
        needs = f"{who} must run and would then have nobody"
    if it.claims.answers[got.wish_number(pair)] != Why.NEEDED:
        return f"{BY_A_PROMISE} Besides, {needs}."
    b = got.lists.partner[pair]
    is_free = it.has_room[b] and (it.has_room[it.over[b]] or it.over[b] == it.over[place])
    return f"could take you{'' if is_free else ' in the place of someone ranked lower'}, but {needs}."
