"""How someone compares with the last who won a place, where the right side ranks people."""

from __future__ import annotations

from functools import cache

from matchsway.analysis.reasons.accounts import Account
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.priorities import Priorities
from matchsway.support.integers import spans
from matchsway.support.wording import isolated, listing


class Comparisons:
    """Columns such as a grade are cited where they are what decided. Otherwise there is only a ranking."""

    def __init__(self, got: WhoGotWhat, priorities: Priorities | None) -> None:
        self._got, self._priorities = got, priorities
        self._own_tiers = cache(priorities.own_tiers) if priorities else None
        self._goes_by_columns = cache(self._supervisor_goes_by_columns)

    def at_a_place(self, account: Account, pair: int, last: int) -> None:
        got, priorities = self._got, self._priorities
        b, entries = int(got.lists.partner[pair]), got.lists.mirror[[pair, last]]
        a, winner = got.lists.partner[entries].tolist()
        if priorities and self._own_tiers and priorities.decide(self._own_tiers(b), a, winner):
            shared = [] if priorities.own_lists is None else ["the same standing in its own ranking"]
            self._by_columns(account, a, winner, shared)
        elif got.opinionated[b]:
            is_level = got.first[entries[0]] == got.first[entries[1]]
            how = "you level with the last who won a place" if is_level else "all who won a place above you"
            account.say(f"It ranks {how}.")

    def at_a_supervisor(self, account: Account, pair: int, last: int) -> None:
        lists, it = self._got.lists, self._got.occupancy
        supervisor = int(it.over[lists.partner[pair]])
        if not it.supervisors.ranked[supervisor - lists.n_agents]:
            return
        if self._goes_by_columns(supervisor):
            a, winner = lists.partner[lists.mirror[[pair, last]]].tolist()
            self._by_columns(account, a, winner, [])
        else:
            how = "above" if it.standings[last] < it.standings[pair] else "at least as high as"
            account.say_once(
                f"{self._got.roster.label(supervisor)} ranks all who won those places {how} you."
            )

    def _supervisor_goes_by_columns(self, supervisor: int) -> bool:
        lists, it = self._got.lists, self._got.occupancy
        offers = it.supervisors.offers(supervisor)
        pairs = lists.mirror[spans(lists.start[offers], lists.start[offers + 1])]
        return self._priorities is not None and self._priorities.give(lists.owner(pairs), it.standings[pairs])

    def _by_columns(self, account: Account, a: int, winner: int, shared: list[str]) -> None:
        """`shared` is what the two have in common before any column counts."""
        assert self._priorities is not None
        columns, _, as_read = self._priorities
        for header, high_first, standing, written in columns:
            mine, theirs = (isolated(written[x]) for x in as_read[[a, winner]])
            if standing[as_read[a]] != standing[as_read[winner]]:
                places = f"Among those with {listing(shared)}, places" if shared else "Places"
                order = f"{isolated(header)}, {'highest' if high_first else 'lowest'} first"
                account.say_once(
                    f"{places} go by {order}, and {f'yours is {mine}' if mine else 'you have none'}."
                )
                return account.say(f"The last place there went at {theirs}.")
            shared.append(f"{isolated(header)} {mine}" if mine else f"no {isolated(header)}")
        account.say(f"The last place there went to someone with {listing(shared)}, like you.")
