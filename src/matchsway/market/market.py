"""The market: who ranks whom, and how many places each right agent has."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import groupby
from typing import Any, Literal, TypeVar, get_args

import numpy as np

from matchsway.market import rankings
from matchsway.market.arrays import Arrays
from matchsway.market.linking import RepeatedEntry, link, link_mutual
from matchsway.market.lists import Lists, rearranged
from matchsway.market.messages import Message, worded
from matchsway.market.names import Agent, Name, Roster, Side, declared
from matchsway.market.nouns import Nouns, Words
from matchsway.market.origin import Origin
from matchsway.market.rules.rule_set import RULES, RuleSet
from matchsway.market.rules.supervisors import Supervisors
from matchsway.market.tickets import ticket_places
from matchsway.market.ties import BY_ORDER, Ties, by_tickets, draw_rule, tie_starts
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.integers import Ints
from matchsway.support.wording import counted, quoted

TieBreak = Literal["order", "tickets", "lottery", "lottery-each"]
V = TypeVar("V")
_EMPTY = (dict, list, tuple)  # any of them states no rule


class Market:
    """An immutable two-sided market. Right agents take partners up to their capacity, and left agents one.

    `left` and `right` map each name to its list, best first; an inner list is a tie. A pair is
    acceptable when each lists the other: other entries are dropped and counted in `notices`.
    Ties are broken by order of appearance, or from `seed`: with `ties="tickets"` by each agent's `ticket`,
    with "lottery" by one draw a side, and with "lottery-each" by one for each list.
    `nouns`, such as "student,project", are for sentences.

    A department's rules: a right agent with one of the `minimums` takes at least so many or nobody, and
    those that `must_run` may not be left empty. Each of the `supervisors` maps "offers" to its right agents
    and "capacity" to the most that they may take in all (None: no limit). It may have a "minimum" too, and
    a "ranking" with which their lists agree.

    Each of the `quotas` has a "name", "members", and a "most" or a "least": so many of them in each group, or
    in those "at" some right agents. Each list in `together` gets one place, or none, and no two of a list in
    `apart` share one. See docs/rules.md.

    A left agent `takes` up to so many places: one number, or one for each. `periods` maps right agents to
    those in which they are offered, and each `runs` in at most so many of them. `wishes` map left agents to
    a list for each period. See docs/timetables.md.

    >>> market = Market({"ana": ["x", "y"], "bo": [["x", "y"]]}, {"x": ["bo", "ana"], "y": ["ana"]})
    >>> market.left["ana"], market.left["bo"], market.capacities["x"]
    (('x', 'y'), ('x',), 1)
    """

    __slots__ = ("_lists", "_origin", "_roster", "_rules", "_ties")
    _lists: Lists
    _roster: Roster
    _ties: Ties | None
    _rules: RuleSet | None
    _origin: Origin

    def __init__(
        self,
        left: Mapping[Any, Any],
        right: Mapping[Any, Any],
        capacities: Mapping[Any, int] | None = None,
        *,
        ties: TieBreak = "order",
        seed: int = 0,
        nouns: Words | Nouns = None,
        supervisors: Mapping[Any, Mapping[str, Any]] | None = None,
        minimums: Mapping[Any, int] | None = None,
        must_run: Iterable[Any] = (),
        quotas: Sequence[Mapping[str, Any]] = (),
        together: Sequence[Iterable[Any]] = (),
        apart: Sequence[Iterable[Any]] = (),
        takes: int | Mapping[Any, int] | None = None,
        periods: Mapping[Any, Iterable[Any]] | Sequence[Any] | None = None,
        runs: int | Mapping[Any, int] | None = None,
        wishes: Mapping[Any, Mapping[Any, Any]] | None = None,
    ) -> None:
        for side, lists in (("left", left), ("right", right)):
            if not isinstance(lists, Mapping):
                kind = type(lists).__name__
                raise InputError(f"the {side} side must map names to lists; for a {kind}, try read_market")
        roster = Roster(declared(left, "left"), declared(right, "right"), Nouns().replaced(nouns))
        written, rule = _ties_broken(rankings.from_names(roster, left, right), roster, ties, seed)
        self._link(roster, written, capacities, rule)
        stated: dict[str, Any] = {"supervisors": supervisors, "minimums": minimums, "must_run": must_run}
        stated |= {"quotas": quotas, "together": together, "apart": apart}
        stated |= {"takes": takes, "periods": periods, "runs": runs, "wishes": wishes}
        self._roster, self._lists, self._ties, self._rules = with_rules(arrays_of(self), stated, ties, seed)

    @classmethod
    def from_arrays(
        cls, left_lists: Any, right_lists: Any, capacities: Mapping[int, int] | Sequence[int] | None = None
    ) -> Market:
        """Row i holds the partners of agent i, best first. Each side is named 0, 1, 2 and so on.

        >>> Market.from_arrays([[1, 0], [0]], [[0, 1], [0]], capacities=[2, 1]).right[0]
        (0, 1)
        """
        n_left, written = rankings.from_numbers(left_lists, right_lists)
        n_right = len(written.start) - 1 - n_left
        if isinstance(capacities, list | tuple | np.ndarray):
            if len(capacities) != n_right:
                raise InputError(f"there are {len(capacities)} capacities for {n_right} right agents")
            capacities = dict(enumerate(capacities))
        market = cls.__new__(cls)
        market._link(Roster(range(n_left), range(n_right)), written, capacities, BY_ORDER)
        return market

    def _link(self, roster: Roster, written: rankings.Rankings, capacities: object, rule: str) -> None:
        single = np.ones(len(written.start) - 1, dtype=np.int32)
        seats = single if capacities is None else _seats(roster, single, capacities)
        try:
            self._lists, kept = link(roster.n_left, written.start, written.partner, seats)
        except RepeatedEntry as repeat:
            owner, other = (quoted(roster.everyone[agent]) for agent in (repeat.agent, repeat.other))
            raise InputError(f"the list of {owner} names {other} twice") from None
        self._roster, self._rules = roster, None
        tier = written.tier if written.tier is None or kept is None else written.tier[kept]
        self._ties = None if tier is None else Ties.of(self._lists, tier, rule)
        self._origin = Origin()
        if kept is not None:
            entry = int(np.argmin(kept))
            owner = quoted(roster.everyone[int(np.searchsorted(written.start, entry, side="right")) - 1])
            other = quoted(roster.everyone[written.partner[entry]])
            dropped = counted(int((~kept).sum()), "one-sided entry", "one-sided entries")
            notice = Message("one-sided-entries", dropped=dropped, owner=owner, other=other)
            entries = np.flatnonzero(~kept[: written.start[roster.n_left]])
            owners = np.searchsorted(written.start, entries, side="right") - 1
            self._origin = Origin((notice,), (), np.array([owners, written.partner[entries]], np.int32))

    @property
    def left(self) -> Mapping[Name, tuple[Name, ...]]:
        """Each left agent's acceptable partners, best first, with ties broken."""
        return _ByName(self._roster, "left", self._strict)

    @property
    def right(self) -> Mapping[Name, tuple[Name, ...]]:
        """Each right agent's acceptable partners, best first, with ties broken."""
        return _ByName(self._roster, "right", self._strict)

    @property
    def capacities(self) -> Mapping[Name, int]:
        return _ByName(self._roster, "right", lambda agent: int(self._lists.seats[agent]))

    @property
    def supervisors(self) -> dict[Name, dict[str, Any]]:
        return dict(self._stated("supervisors"))

    @property
    def minimums(self) -> dict[Name, int]:
        return dict(self._stated("minimums"))

    @property
    def must_run(self) -> list[Name]:
        return list(self._stated("must_run"))

    @property
    def quotas(self) -> list[dict[str, Any]]:
        return list(self._stated("quotas"))

    @property
    def together(self) -> list[list[Name]]:
        """Teams that were stated with someone in common are one here."""
        return list(self._stated("together"))

    @property
    def apart(self) -> list[list[Name]]:
        return list(self._stated("apart"))

    @property
    def takes(self) -> dict[Name, int]:
        """The most places for each left agent."""
        stated, usual = self._stated("takes") or {}, len({t for x in self.periods.values() for t in x}) or 1
        return {a: stated if isinstance(stated, int) else stated.get(a, usual) for a in self._roster.left}

    @property
    def periods(self) -> dict[Name, list[Name]]:
        """Those in which each right agent is offered. Empty if the market has none."""
        return {b: list(offer) for b, offer in dict(self._stated("periods")).items()}

    @property
    def runs(self) -> dict[Name, int]:
        return dict(self._stated("runs"))

    @property
    def has_timetables(self) -> bool:
        """Whether anyone takes several places, or places have periods. Results then have an `assignment`."""
        return arrays_of(self).has_timetables

    @property
    def has_rules(self) -> bool:
        return self._rules is not None

    def _stated(self, key: str) -> Any:
        return next((rule.stated(self._roster) for rule in self._rules or () if rule.key == key), ())

    def without_rules(self) -> Market:
        roster = replace(self._roster, supervisors=())
        return market_of(Arrays(roster, self._lists, self._ties), self._origin)

    @property
    def notices(self) -> tuple[str, ...]:
        """What was dropped or repaired on the way in. Each is text that also has its `code` and `values`."""
        return tuple(worded(notice, self._roster.nouns) for notice in self._origin.notices)

    @property
    def schema(self) -> Any:
        """How its files were read, as JSON that `read_market` takes back. None if it came from none."""
        return deepcopy(self._origin.schema)

    @property
    def nouns(self) -> tuple[str, str]:
        """What sentences call one agent of each side."""
        return self._roster.nouns.left.one, self._roster.nouns.right.one

    @property
    def tie_break(self) -> str | None:
        """The rule that broke the ties, in words. None if there are none."""
        return arrays_of(self).tie_break

    def ranking(self, agent: Agent) -> list[list[Name]]:
        """An agent's list as groups of tied partners, each group in its tie-break order."""
        return self._groups(self._roster.find(agent, "ranking"))

    def with_capacities(self, capacities: Mapping[Any, int]) -> Market:
        """The same market, except for the capacities of these right agents or supervisors."""
        roster, before = self._roster, arrays_of(self).seats
        seats = _seats(roster, before, capacities)
        changed = np.flatnonzero(seats != before).tolist()
        changes = (
            f"the capacity of {roster.label(x)} was changed from {before[x]:,} to {seats[x]:,}"
            for x in changed
        )
        origin = self._origin._replace(
            inputs=(*self._origin.inputs, *changes),
            set_by_hand={**self._origin.set_by_hand, **{roster.label(x): int(seats[x]) for x in changed}},
        )
        if (seats != before)[len(roster.everyone) :].any():
            origin = origin.with_other_limits()
        return market_of(arrays_of(self).with_seats(seats), origin)

    def to_dict(self) -> dict[str, Any]:
        """The arguments that build this market again, with its ties and rules."""
        sides: dict[str, Any] = {
            side: {
                name: [group if len(group) > 1 else group[0] for group in self._groups(agent)]
                for name, agent in numbers.items()
            }
            for side, numbers in self._roster.numbers.items()
        }
        return {**sides, "capacities": dict(self.capacities), **rules_of(self)}

    def _strict(self, agent: int) -> tuple[Name, ...]:
        start, names = self._lists.start, self._roster.everyone
        return tuple(names[other] for other in self._lists.partner[start[agent] : start[agent + 1]].tolist())

    def _groups(self, agent: int) -> list[list[Name]]:
        names = self._strict(agent)
        if self._ties is None:
            return [[name] for name in names]
        tiers = self._ties.first[self._lists.start[agent] : self._lists.start[agent + 1]].tolist()
        return [[names[i] for i in group] for _, group in groupby(range(len(names)), tiers.__getitem__)]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Market) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self._lists.n_left, self._lists.n_agents, self._lists.n_pairs))

    def __repr__(self) -> str:
        pairs = counted(self._lists.n_pairs, "acceptable pair")
        rules = "" if self._rules is None else f", with {self._rules.kinds}"
        return f"<Market of {len(self.left):,} left and {len(self.right):,} right agents, {pairs}{rules}>"


class _ByName(Mapping[Name, V]):
    """A read-only view of one side that builds each value when it is asked for."""

    def __init__(self, roster: Roster, side: Side, value: Callable[[int], V]) -> None:
        self._roster, self._side, self._value = roster, side, value

    def __getitem__(self, name: Name) -> V:
        return self._value(self._roster.numbers[self._side][self._roster.in_full(self._side, name)])

    def __contains__(self, name: object) -> bool:
        return name in self._roster.numbers[self._side]

    def __iter__(self) -> Iterator[Name]:
        return iter(self._roster.names[self._side])

    def __len__(self) -> int:
        return len(self._roster.names[self._side])

    def __repr__(self) -> str:
        return repr(dict(self))


def _seats(roster: Roster, before: Ints, capacities: object) -> Ints:
    if not isinstance(capacities, Mapping):
        raise InputError(f"capacities must map right agents to numbers, not be {quoted(capacities)}")
    seats = before.copy()
    for name, value in capacities.items():
        agent = roster.holder(name, "capacities")
        seats[agent] = whole_number(value, f"the capacity of {quoted(name)}", 0)
    return seats


def _ties_broken(
    written: rankings.Rankings, roster: Roster, ties: TieBreak, seed: int
) -> tuple[rankings.Rankings, str]:
    if ties not in get_args(TieBreak):
        raise InputError(
            f"ties must be 'order' or 'lottery' (or 'lottery-each' or 'tickets'), not {quoted(ties)}"
        )
    if ties == "order":
        return written, BY_ORDER
    number = whole_number(seed, "the seed", 0, None)
    if ties != "tickets":
        return rankings.by_lottery(written, roster.n_left, ties, number), draw_rule(ties, number)
    if written.tier is not None:
        order = by_tickets(written.tier, ticket_places(roster, number)[written.partner])
        written = written._replace(partner=written.partner[order])
    return written, draw_rule(ties, number)


def from_entries(roster: Roster, left: rankings.Numbered, right: rankings.Numbered, seats: Ints) -> Arrays:
    """From two sides that list the same pairs, each once."""
    start, partner, tier = rankings.from_sides(roster.n_left, len(seats), left, right)
    lists = link_mutual(roster.n_left, start, partner, seats)
    return Arrays(roster, lists, None if tier is None else Ties.of(lists, tier, BY_ORDER))


def redrawn(market: Market, ties: TieBreak, seed: int, **changes: Any) -> Market:
    """With another tie rule. Only tickets are independent of the order in which the ties now stand.

    The `changes` are to its roster, such as whom tickets are drawn for.
    """
    roster, lists, tied, _ = arrays = arrays_of(market)
    roster = replace(roster, **changes)
    if ties == "order" and arrays.tie_break in (None, BY_ORDER):
        return market_of(arrays._replace(roster=roster), market._origin)
    written = rankings.Rankings(lists.start, lists.partner, tied and tie_starts(lists, tied))
    (start, partner, tier), rule = _ties_broken(written, roster, ties, seed)
    if tier is not None:
        lists = link_mutual(roster.n_left, start, partner, lists.seats)
    arrays = Arrays(roster, lists, None if tier is None else Ties.of(lists, tier, rule), arrays.rules)
    return market_of(_rules_drawn(arrays, ties, seed), market._origin)


def with_rules(arrays: Arrays, stated: Mapping[str, Any], ties: TieBreak, seed: int) -> Arrays:
    """`stated` has the rules as `Market` takes them. `ties` and `seed` are those that broke the ties."""
    given = {key: x for key, x in stated.items() if x is not None and not (isinstance(x, _EMPTY) and not x)}
    if not given:
        return arrays
    roster, lists = arrays.roster, arrays.lists
    roster = replace(roster, supervisors=Supervisors.names(given.get(Supervisors.key, {})))
    rules = RuleSet.none(lists).having(RULES[key].read(value, roster) for key, value in given.items())
    rules = rules.checked(roster, lists)
    return _rules_drawn(Arrays(roster, lists, arrays.ties, rules), ties, seed) if rules.kinds else arrays


def _rules_drawn(arrays: Arrays, ties: TieBreak, seed: int) -> Arrays:
    """With the ties of its rules broken as those of its lists have been."""
    roster, lists, tied, rules = arrays
    if rules is None:
        return arrays
    if ties == "order":
        rules = replace(rules, draw=np.arange(lists.n_left), tie_rule=BY_ORDER)
    elif ties == "tickets":
        rules = rules.drawn(ticket_places(roster, seed)[: lists.n_left], draw_rule(ties, seed))
    else:  # as `drawn` begins, so that a supervisor and its right agents have one lottery
        rules = rules.drawn(np.random.default_rng(seed).permutation(lists.n_left), draw_rule(ties, seed))
    if rules.supervisors.ranked.any():
        lists = rearranged(lists, rules.supervisors.in_their_order(roster, lists, tied))[0]
    return Arrays(roster, lists, tied, rules)


def arrays_of(market: object) -> Arrays:
    """The one way into a market's arrays. It also checks that a caller has passed a market."""
    if not isinstance(market, Market):
        raise InputError(f"expected a Market, not {quoted(market)}")
    return Arrays(market._roster, market._lists, market._ties, market._rules)


def rules_of(market: Market) -> dict[str, Any]:
    """As `Market` takes them."""
    return {} if market._rules is None else market._rules.stated(market._roster)


def origin_of(market: Market) -> Origin:
    return market._origin


def inputs_of(market: Market) -> list[str]:
    return [worded(line, market._roster.nouns) for line in market._origin.inputs]


def market_of(arrays: Arrays, origin: Origin | None = None) -> Market:
    market = Market.__new__(Market)
    market._roster, market._lists, market._ties, market._rules = arrays
    market._origin = origin or Origin()
    return market
