"""Why one left agent did not get one better choice. Nobody else is named, so it can be passed on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from matchsway.analysis.reasons.by_rules import RuleReasons
from matchsway.analysis.reasons.cost_to_others import AmongEquals, Optimised
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.names import Name
from matchsway.market.origin import Origin
from matchsway.market.tickets import ticket_of, ticket_seed
from matchsway.market.ties import BY_ORDER, CHOSEN
from matchsway.stability.occupancy import Why
from matchsway.support.integers import NONE, Ints, spans, starts
from matchsway.support.wording import counted, isolated, listing, nth

_TICKET_DIGITS = 6  # that are shown, if so many tell the two apart
_WITH_THE_RULES = AmongEquals("the allocation was chosen as a whole.")
_REVISED = AmongEquals("the aim was to keep the published places and to move as few as possible.")
_WITHOUT_TICKETS: dict[str | None, str] = {
    BY_ORDER: AmongEquals("those who were written first won."),
    CHOSEN: AmongEquals("the organiser chose the allocation as a whole."),
}


class Refusal(NamedTuple):
    right: Name
    choice: int  # its choice number
    reason: str  # the name of a `Why`, in lower case
    ahead: int  # others who would rather have it too, and whom it ranks higher
    sentence: str


class Revised(NamedTuple):
    """What the reasons for a revision need to know of it."""

    published: Ints  # each left agent's pair, or NONE
    lost: Mapping[
        Name, Sequence[str]
    ]  # each follows the name of one who lost a place, and has nothing better
    by_the_rule: bool  # the tie-break alone would give this allocation too


class Refusals:
    """Of one allocation. With `free_ties`, or if it was `optimised` or `revised`, no tie-break is cited."""

    def __init__(
        self,
        got: WhoGotWhat,
        origin: Origin,
        free_ties: bool = False,
        optimised: Optimised | None = None,
        held: Sequence[int] = (),
        revised: Revised | None = None,
        first_rule: str | None = None,
    ) -> None:
        """`first_rule` is the tie rule that first made an allocation which has since been amended."""
        self._first_rule = first_rule
        self._go_by_columns: dict[int, bool] = {}  # per supervisor
        self._own_tiers: dict[int, dict[int, int]] = {}  # per right agent
        self.got, self.origin, self.optimised = got, origin, optimised
        self._rules = RuleReasons(got)
        self.held, self.revised = (
            frozenset(held),
            revised,
        )  # `held` are the left agents whose places the organiser set
        # Under rules ties are free, so the tie-break is cited only where it made the allocation.
        followed = got.arrays.rules is None or got.follows_tie_break
        departs = revised is not None and not revised.by_the_rule
        self.cites_rule = not free_ties and optimised is None and followed and not departs
        self._no_rule = _REVISED if departs else _WITH_THE_RULES if got.arrays.rules else None

    def of(self, pair: int) -> Refusal:
        """For a pair that its left agent strictly prefers."""
        return self.told(pair, set())[0]

    def told(self, pair: int, said: set[str]) -> tuple[Refusal, str]:
        """Also its sentence without how equals were chosen, if that is among those `said`. It joins them."""
        got, roster, lists = self.got, self.got.roster, self.got.lists
        entry = int(lists.mirror[pair])
        b = int(lists.partner[pair])
        why = Why(got.occupancy.answers[got.wish_number(pair)])
        a, taken = int(lists.partner[entry]), got.taken(b)
        name, ahead = roster.label(a), got.wishing(lists.start[b], got.first[entry])
        competed = a not in self.held  # no tie went against someone whose place the organiser set
        tie = ""
        if why == Why.SUPERVISOR_FULL:
            text, tied = self._rules.supervisor_full(pair, self._supervisors_columns)
            tie = self._supervisors_tie(pair) if tied and competed else ""
        elif why not in (Why.FULL, Why.TIED, Why.FREE, Why.OUTRANKS):
            text = self._rules.of(pair, why)
        elif why == Why.FREE:
            text = f"has {counted(lists.seats[b] - len(taken), 'free place')}. This is an objection."
        elif why == Why.OUTRANKS:
            lower = got.nouns.left.counted(len(taken) - int(taken.searchsorted(got.stop[entry])))
            text = f"took {lower} whom it ranks below {name}. This is an objection."
        else:
            full = "overfilled" if len(taken) > lists.seats[b] else "full"
            if given := int(self._given_out[b]):
                standing = f"The organiser gave out {counted(given, 'place')} there."
            else:
                standing, tie = self._standing(entry), self._tie(pair) if why == Why.TIED and competed else ""
            text = f"is {full}: {self._demand(b)}. {standing}".rstrip()
        opening, others = f"{roster.label(b)} ({got.as_choice(pair)}) {text}", ""
        if ahead and why not in (Why.CLOSED, Why.NOT_RUNNING, Why.NEEDED):
            others = f"{counted(ahead, 'other')} ahead of {name} there would rather have it too."
        sentence = brief = " ".join(filter(None, [opening, tie, others]))
        if isinstance(tie, AmongEquals) and tie in said:
            brief = f"{opening} {others}".rstrip()
        said.add(tie)
        return Refusal(roster.everyone[b], got.number(pair), why.name.lower(), ahead, sentence), brief

    @cached_property
    def _given_out(self) -> Ints:
        """Per right agent: the places that the organiser set."""
        places = self.got.occupancy.place[sorted(self.held)]
        return np.bincount(places[places != NONE], minlength=self.got.lists.n_agents)

    @cached_property
    def _asked(self) -> Ints:
        """Per right agent: how many listed it, whether or not it accepts them."""
        lists = self.got.lists
        in_vain, unasked = (
            np.bincount(x, minlength=lists.n_agents)
            for x in (self.origin.unreturned[1], lists.partner[self.got.opened])
        )
        asked: Ints = lists.lengths + in_vain - unasked
        return asked

    @cached_property
    def in_vain(self) -> dict[int, list[int]]:
        """Per left agent: the right agents that it lists, and that do not accept it."""
        found: dict[int, list[int]] = {}
        for a, b in self.origin.unreturned.T.tolist():
            found.setdefault(a, []).append(b)
        return found

    @cached_property
    def _rivals_before(self) -> Ints:
        """Per entry of a right agent: how many earlier entries are of people who competed for it, in vain."""
        lists, wishes = self.got.lists, self.got.wishes
        entries = np.zeros(len(lists.partner), dtype=np.int64)
        entries[lists.mirror[wishes[~np.isin(lists.owner(wishes), list(self.held))]]] = 1
        return starts(entries)

    def _passed_over(self, entry: int) -> bool:
        """Whether an equal who comes before this partner by the tie rule did not get the place."""
        return bool(self._rivals_before[entry] > self._rivals_before[self.got.first[entry]])

    @cached_property
    def _newcomers(self) -> tuple[Ints, Ints]:
        """Per right agent of a revision: how many are new there, and the entry of the last of them."""
        assert self.revised is not None
        lists, choice = self.got.lists, self.got.choice
        new, last = (
            choice[(choice != NONE) & (choice != self.revised.published)],
            np.full(lists.n_agents, NONE),
        )
        np.maximum.at(last, lists.partner[new], lists.mirror[new])
        return np.bincount(lists.partner[new], minlength=lists.n_agents), last

    def _demand(self, b: int) -> str:
        lists = self.got.lists
        places = counted(lists.seats[b], "place")
        if self.origin.named:  # so not all of those asked
            return f"its {places} {'was' if lists.seats[b] == 1 else 'were'} open to {lists.lengths[b]:,}"
        return f"{self._asked[b]:,} asked for its {places}"

    def _standing(self, entry: int) -> str:
        """How the left agent compares with the last whom a full right agent took, if that one ranks."""
        got, lists, priorities = self.got, self.got.lists, self.origin.priorities
        a, b = int(lists.partner[entry]), int(lists.partner[lists.mirror[entry]])
        last, taken = int(got.last[b]), got.taken(b)
        if priorities and b not in self._own_tiers:
            self._own_tiers[b] = priorities.own_tiers(b)
        if priorities and priorities.decide(self._own_tiers[b], a, int(lists.partner[last])):
            shared = [] if priorities.own_lists is None else ["the same place in its own list"]
            return self._by_columns(a, int(lists.partner[last]), "its", shared)
        if not got.opinionated[b]:
            return ""
        ranks = f"In its list {got.roster.label(a)} is {got.place(entry)}"
        if got.first[last] == got.first[entry]:
            equals = got.nouns.left.counted(len(taken) - int(taken.searchsorted(got.first[entry])))
            return f"{ranks}, level with {equals} whom it took."
        if len(taken) == 1:
            return f"{ranks}; the one whom it took is {got.place(last)}."
        return f"{ranks}; the {len(taken):,} whom it took are {nth(got.number(last))} or higher."

    def _supervisors_columns(self, supervisor: int, a: int, last: int) -> str | None:
        """The same for a full supervisor, if its ranking is just what columns such as a grade make it."""
        if supervisor not in self._go_by_columns:
            lists, it = self.got.lists, self.got.occupancy
            offers = it.rules.offers(supervisor)
            pairs = lists.mirror[spans(lists.start[offers], lists.start[offers + 1])]
            priorities = self.origin.priorities
            explained = priorities is not None and priorities.give(lists.owner(pairs), it.standings[pairs])
            self._go_by_columns[supervisor] = explained
        whose = f"{self.got.roster.label(supervisor)}'s"
        return self._by_columns(a, last, whose, []) if self._go_by_columns[supervisor] else None

    def _by_columns(self, a: int, last: int, whose: str, shared: list[str]) -> str:
        """`shared` is what the two have in common before any column counts."""
        assert self.origin.priorities is not None
        columns, _, as_read = self.origin.priorities
        name = self.got.roster.label(a)
        for header, high_first, standing, written in columns:
            mine, theirs = (isolated(written[x]) for x in as_read[[a, last]])
            if standing[as_read[a]] != standing[as_read[last]]:
                opening = "Its" if whose == "its" else whose
                among = (
                    f"Among those with {listing(shared)}, {whose} places" if shared else f"{opening} places"
                )
                has = f"{name}'s is {mine}" if mine else f"{name} has none"
                rule = f"{among} go by {isolated(header)}, {'highest' if high_first else 'lowest'} first."
                return f"{rule} The last place went at {theirs}, and {has}."
            shared.append(f"{isolated(header)} {mine}" if mine else f"no {isolated(header)}")
        return f"The last place went to someone with {listing(shared)}, like {name}."

    def _tie(self, pair: int) -> str:
        """What decided between the left agent and those of the same rank who were taken."""
        if self.optimised is not None:
            return self.optimised.why_not(pair)
        got, lists = self.got, self.got.lists
        entry, last = lists.mirror[pair], got.last[lists.partner[pair]]
        name = got.roster.label(lists.partner[entry])
        if not self.cites_rule and self.revised is not None:
            return self._after_revising(pair, self.revised)
        if not self.cites_rule:
            return self._no_rule or f"The tie-break put {name} behind."
        if last > entry:
            return f"The tie-break would give {name} the place, but this allocation departs from it."
        if self._passed_over(last):
            return f"The tie-break put {name} behind all who got a place there."
        return self._by_rule(lists.partner[entry], lists.partner[last])

    def _after_revising(self, pair: int, revised: Revised) -> str:
        """The tie-break is cited for the places that were given out anew, if it explains them all."""
        got, lists = self.got, self.got.lists
        entry, b = lists.mirror[pair], int(lists.partner[pair])
        a, (number, last) = int(lists.partner[entry]), (int(x[b]) for x in self._newcomers)
        if last < got.first[entry]:
            return AmongEquals("the places went to people who had already been given one there.")
        if revised.published[a] == pair or self._passed_over(last) or got.arrays.tie_break == CHOSEN:
            return _REVISED
        anew = counted(number, "place was", "places were")
        return f"{anew} given out anew. {self._by_rule(a, lists.partner[last])}"

    def _supervisors_tie(self, pair: int) -> str:
        """The same, for those whom a full supervisor took at its other right agents."""
        got, lists = self.got, self.got.lists
        if self.optimised is not None:
            return self.optimised.why_not(pair)
        if not self.cites_rule:
            return self._no_rule or ""
        worst = self._rules.last_taken(int(got.occupancy.over[lists.partner[pair]]))
        (a, last), draw = lists.partner[lists.mirror[[pair, worst]]], got.occupancy.rules.draw
        # Otherwise a ranking's own order, or the lists of the supervisor's right agents, had a say.
        return self._by_rule(a, last) if draw[last] < draw[a] else ""

    def _by_rule(self, a: int, last: int) -> str:
        """Why the tie-break put a left agent behind the last of its equals who was taken."""
        got, rule = self.got, self.got.arrays.tie_break
        name, seed = got.roster.label(a), ticket_seed(rule)
        if rule == CHOSEN and self._first_rule:
            return AmongEquals(f"places first went by {self._first_rule}, and that allocation was amended.")
        if seed is None:
            return _WITHOUT_TICKETS.get(rule, AmongEquals(f"{rule} put {name} behind."))
        needed, mine = (ticket_of(got.roster, seed, got.roster.everyone[x]) for x in (last, a))
        if needed == mine:
            return AmongEquals(
                "the lowest tickets won. The last that did is that of a namesake, and so the same as "
                f"{name}'s; a second draw, by their names as listed, put {name} behind."
            )
        shared = next(i for i in range(len(mine)) if needed[i] != mine[i])
        needed, mine = (each[: max(shared + 1, _TICKET_DIGITS)] for each in (needed, mine))
        return AmongEquals(
            f"the lowest tickets won. The last that did begins {needed}, and {name}'s begins {mine}."
        )
