"""Why one left agent did not get one better choice."""

from __future__ import annotations

from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from matchsway.analysis.reasons import by_rules
from matchsway.analysis.reasons.accounts import Account
from matchsway.analysis.reasons.choices import Choices
from matchsway.analysis.reasons.contests import Contests
from matchsway.analysis.reasons.cost_to_others import cost_in_words
from matchsway.analysis.reasons.provenance import Provenance
from matchsway.analysis.reasons.waiting_lists import WaitingLists
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.names import Name
from matchsway.market.origin import Origin
from matchsway.market.rules.on_people import OnPeople
from matchsway.stability.occupancy import Why
from matchsway.support.wording import counted

_OBJECTION = "You have grounds for an objection."


class Refusal(NamedTuple):
    right: Name
    choice: int  # its choice number
    reason: str  # the name of a `Why`, in lower case
    ahead: int  # others who would rather have it too, and whom it ranks higher
    sentence: str


class Refusals:
    """Of one allocation."""

    def __init__(self, got: WhoGotWhat, origin: Origin, provenance: Provenance) -> None:
        self.got, self.origin, self.provenance = got, origin, provenance
        self._contests = Contests(got, provenance, origin.priorities)
        self._lowest = cache(self._lowest_standing)

    @cached_property
    def choices(self) -> Choices:
        return Choices(self.got, self.origin.ratings)

    @cached_property
    def waiting(self) -> WaitingLists:
        return WaitingLists(self.got, self.provenance)

    def why(self, pair: int) -> Why:
        """For a pair that its left agent strictly prefers, as are the next two."""
        return Why(self.got.occupancy.answers.why[self.got.wish_number(pair)])

    def of(self, pair: int) -> Refusal:
        got, account = self.got, self.account(pair)
        b, entry = int(got.lists.partner[pair]), got.lists.mirror[pair]
        cost = [cost_in_words(got, account.cost, [got.roster.label(b)])] if account.cost else []
        sentence = " ".join([*account.sentences, *account.aims, *cost])
        ahead = got.wishing(got.lists.start[b], got.first[entry])
        return Refusal(got.roster.everyone[b], got.number(pair), self.why(pair).name.lower(), ahead, sentence)

    def account(self, pair: int) -> Account:
        got, it, why = self.got, self.got.occupancy, self.why(pair)
        b = int(got.lists.partner[pair])
        account = Account(
            [f"{got.roster.label(b)} ({self.choices.described(pair)}) {self._state(pair, why)}"]
        )
        supervisor = int(it.over[b])
        if why >= Why.FREE:
            account.say_once(_OBJECTION)
        elif why in (Why.FULL, Why.TIED):
            self._contests.explain(account, pair, b)
        elif why == Why.RULE:
            row, free = it.answers.row[got.wish_number(pair)], int(it.seats[b] - it.load[b])
            if free < max(it.limits.least[row] - it.counts[row], 1):
                account.say(f"It has {counted(free, 'free place')}." if free > 0 else "It is full.")
        elif why == Why.SUPERVISOR_FULL and it.seats[supervisor]:
            if self._lowest(supervisor) > it.standings[pair]:
                who = got.roster.label(supervisor)
                account.say_once(f"Those whom {who} ranks below you are in groups that cannot spare them.")
            else:
                self._contests.explain(account, pair, supervisor)
        return account

    def _state(self, pair: int, why: Why) -> str:
        """What stands in the way today."""
        got, b = self.got, int(self.got.lists.partner[pair])
        match why:
            case Why.FULL | Why.TIED:
                return f"is full: {self.choices.demand(pair)}."
            case Why.CLOSED:
                return by_rules.closed(got, b)
            case Why.NOT_RUNNING:
                return by_rules.not_running(got, self.waiting, b)
            case Why.SUPERVISOR_FULL:
                return by_rules.refused(got, int(got.occupancy.over[b]))
            case Why.NEEDED:
                return by_rules.needed(got, pair)
            case Why.BARRED | Why.RULE:
                return by_rules.refused(got, int(got.occupancy.answers.row[got.wish_number(pair)]))
            case Why.SHIELDED:
                return by_rules.SHIELDED
            case Why.PROMISED:
                return by_rules.BY_A_PROMISE
            case Why.FREE:
                return f"has {counted(got.lists.seats[b] - got.load[b], 'free place')}."
            case Why.OUTRANKS:
                taken = got.taken(b)
                lower = len(taken) - int(taken.searchsorted(got.stop[got.lists.mirror[pair]]))
                return f"took {got.nouns.left.counted(lower)} whom it ranks below you."
            case Why.OUTRANKS_ELSEWHERE:
                who = got.roster.label(got.occupancy.over[b])
                return f"has room, and its supervisor, {who}, took someone ranked below you."

    def _lowest_standing(self, supervisor: int) -> int:
        """Of those whom it has."""
        got, it = self.got, self.got.occupancy
        entries = np.concatenate([got.taken(b) for b in it.supervisors.offers(supervisor).tolist()])
        return int(it.standings[got.lists.mirror[entries]].max())

    @cached_property
    def in_vain(self) -> dict[int, list[int]]:
        """Per left agent: the right agents that it lists, and that do not accept it."""
        found: dict[int, list[int]] = {}
        for a, b in self.origin.unreturned.T.tolist():
            found.setdefault(a, []).append(b)
        return found

    @cached_property
    def with_room(self) -> list[int]:
        """Those that one more could join. The least wanted come first, as they are likely to stay so."""
        lists, it = self.got.lists, self.got.occupancy
        if any(isinstance(rule, OnPeople) for rule in self.got.arrays.rules or ()):
            return []  # it would depend on who asks
        agents = np.arange(lists.n_left, lists.n_agents)
        agents = agents[it.has_room[agents] & it.has_room[it.over[agents]]]
        named = np.bincount(lists.partner[: lists.n_pairs][self.got.named], minlength=lists.n_agents)
        found: list[int] = agents[np.argsort(named[agents] - lists.seats[agents], kind="stable")].tolist()
        return found
