"""Why a rule kept someone from a choice. Each sentence follows the choice's name, and names nobody else."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.stability.occupancy import Why
from matchsway.support.integers import NONE
from matchsway.support.wording import counted, only


class RuleReasons:
    def __init__(self, got: WhoGotWhat) -> None:
        self.got, self.occupancy, self.label = got, got.occupancy, got.roster.label
        self.last_taken = cache(self._last_taken)

    def closed(self, b: int) -> str:
        seats, least = self.occupancy.seats[b], self.occupancy.minimum[b]
        if not seats:
            return "is closed: it has no places."
        return f"cannot run: it needs {least:,} and has only {counted(seats, 'place')}."

    def not_running(self, b: int) -> str:
        got, least = self.got, self.occupancy.minimum[b]
        could = got.lists.lengths[b]
        if could < least:
            return f"did not run: it needs {least:,} and {only(could)} could come."
        keen = got.wishing(got.lists.start[b], got.lists.start[b + 1])
        if keen < least:
            return (
                f"did not run: it needs {least:,}, and only {keen:,} would rather have it than what they got."
            )
        return f"did not run: it needs {least:,}, and was not among the groups that were chosen to run."

    def _last_taken(self, supervisor: int) -> int:
        """The pair that it holds and ranks lowest; of several, the last by the tie rule."""
        it, lists = self.occupancy, self.got.lists
        pairs = lists.mirror[
            np.concatenate([self.got.taken(b) for b in it.rules.offers(supervisor).tolist()])
        ]
        return int(pairs[np.lexsort((it.rules.draw[lists.owner(pairs)], it.standings[pairs]))[-1]])

    def supervisor_full(
        self, pair: int, by_columns: Callable[[int, int, int], str | None]
    ) -> tuple[str, bool]:
        """Also whether only a tie kept the left agent out.

        `by_columns` is given the supervisor, the left agent and the last who was taken, and may compare them.
        """
        lists, b = self.got.lists, self.got.lists.partner[pair]
        supervisor, name = self.occupancy.over[b], self.label(lists.partner[lists.mirror[pair]])
        who, most = self.label(supervisor), self.occupancy.seats[supervisor]
        if not most:
            return f"has room, but its supervisor, {who}, takes nobody.", False
        full = f"has room, but its supervisor is full: {who} takes at most {most:,}."
        if not self.occupancy.rules.ranked[supervisor - lists.n_agents]:
            return full, True
        standings, worst = self.occupancy.standings, self.last_taken(int(supervisor))
        last, mine = standings[worst], standings[pair]
        if last > mine:
            return f"{full} Those whom {who} ranks below {name} are in groups that cannot spare them.", False
        a, last_taken = lists.owner(np.array([pair, worst])).tolist()
        how = "above" if last < mine else "at least as high as"
        by_ranking = f"{who} ranks all who got those places {how} {name}."
        return f"{full} {by_columns(int(supervisor), a, last_taken) or by_ranking}", bool(last == mine)

    def needed(self, pair: int) -> str:
        it, a = self.occupancy, self.got.lists.partner[self.got.lists.mirror[pair]]
        name, place = self.label(a), it.place[a]
        holder = it.over[place] if it.can_spare[place] else place
        assert holder != NONE
        least, who = it.minimum[holder], self.label(holder)
        if holder != place:
            needs = f"{who} must have at least {least:,} and would then have too few"
        elif least > 1:
            needs = f"{who} needs {least:,} to run and would then have too few"
        else:
            needs = f"{who} must run and would then have nobody"
        if it.claims.answers[self.got.wish_number(pair)] != Why.NEEDED:
            return f"could take {name} only by taking a published place from someone else. Besides, {needs}."
        b = self.got.lists.partner[pair]
        is_free = it.has_room[b] and (it.has_room[it.over[b]] or it.over[b] == it.over[place])
        return f"could take {name}{'' if is_free else ' in the place of someone ranked lower'}, but {needs}."

    def of(self, pair: int, why: Why) -> str:
        """For the answers that need nothing said of ties."""
        lists = self.got.lists
        b, name = int(lists.partner[pair]), self.label(lists.partner[lists.mirror[pair]])
        if why == Why.PROMISED:
            return f"could take {name} only by taking a published place from someone else."
        if why == Why.OUTRANKS_ELSEWHERE:
            who = self.label(self.occupancy.over[b])
            return f"has room, and its supervisor, {who}, took someone ranked lower. This is an objection."
        if why == Why.NEEDED:
            return self.needed(pair)
        return self.not_running(b) if why == Why.NOT_RUNNING else self.closed(b)
