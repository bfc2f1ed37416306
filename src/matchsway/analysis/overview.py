"""An allocation at a glance: who is placed and how well, who is not, how full each place is, who objects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from matchsway.analysis.place_tables import PLACE_HEADERS
from matchsway.analysis.rules_in_force import InForce, in_force, remarks
from matchsway.analysis.who_got_what import Promises, WhoGotWhat
from matchsway.market.changes import changes
from matchsway.market.market import Market, arrays_of, origin_of, with_rules
from matchsway.market.matching import Assigning, Matching, as_choice, places_as_dict
from matchsway.market.names import Name
from matchsway.market.rules.rule_set import for_those_present
from matchsway.stability.breaches import Breach, breaches, some_broken
from matchsway.stability.occupancy import Occupancy, Why
from matchsway.support.integers import NONE, Ints
from matchsway.support.notebooks import Tabular, Tabulation
from matchsway.support.wording import counted, listing, only

_MOST_NAMED = 4
_ANSWERS = {  # for one choice, and for several
    Why.FULL: ("is full with higher-ranked {}", "are full with higher-ranked {}"),
    Why.TIED: ("is full with {} of equal priority", "are full with {} of equal priority"),
    Why.CLOSED: ("has no places", "have no places"),
    Why.NOT_RUNNING: ("does not run", "do not run"),
    Why.SUPERVISOR_FULL: ("has a supervisor who is full", "have supervisors who are full"),
    Why.NEEDED: ("would leave a group too small", "would leave a group too small"),
    Why.BARRED: ("is barred by a rule", "are barred by a rule"),
    Why.RULE: ("would break a rule", "would break a rule"),
    Why.SHIELDED: (
        "has someone ranked lower whom a rule keeps there",
        "have people ranked lower whom a rule keeps there",
    ),
    Why.PROMISED: ("is promised to others", "are promised to others"),
    Why.OUTRANKS_ELSEWHERE: (
        "has a supervisor who took someone ranked lower (an objection)",
        "have supervisors who took someone ranked lower (objections)",
    ),
    Why.FREE: ("has a free place (an objection)", "have a free place (objections)"),
    Why.OUTRANKS: ("took someone ranked lower (an objection)", "took someone ranked lower (objections)"),
}


class Unplaced(NamedTuple):
    left: Name
    choices: int  # how many are acceptable
    reason: str


class Fill(NamedTuple):
    right: Name
    capacity: int
    placed: int
    first_choice: int  # of how many it is a first or joint first choice
    acceptable: int  # how many it could take
    turned_away: int  # how many strictly prefer it to what they have


class Load(NamedTuple):
    supervisor: Name
    capacity: int | None
    minimum: int
    placed: int
    offers: tuple[Name, ...]

    @property
    def in_words(self) -> str:
        most = ", no limit" if self.capacity is None else f" of {self.capacity:,}"
        least = f" (at least {self.minimum:,})" if self.minimum else ""
        full = ", full" if self.placed == self.capacity else ""
        return f"{self.placed:,}{most}{least}{full}"


class Idle(NamedTuple):
    """A right agent with a minimum, which has nobody."""

    right: Name
    minimum: int
    acceptable: int  # how many it could take
    turned_away: int  # how many strictly prefer it to what they have

    @property
    def in_words(self) -> str:
        if self.acceptable < self.minimum:
            return f"needs {self.minimum:,}, and {only(self.acceptable)} could come"
        keen = f"{self.turned_away:,} would rather have it"
        return f"needs {self.minimum:,}; of the {self.acceptable:,} who could come, {keen}"


class Overview(Assigning, Tabular):
    """Of any allocation, by default the left-optimal stable matching. It may break any rule.

    >>> Overview(Market({"a": ["x"], "b": ["x"]}, {"x": ["b", "a"], "y": []})).sentences[1]
    '1 left agent has no place, while 1 place stands empty in 1 right agent.'
    """

    def __init__(
        self, market: Market, matching: Mapping[Any, Any] | None = None, promises: Promises = None
    ) -> None:
        arrays_of(market).refuse_timetables("an Overview of a matching")
        self.market, self.got = market, WhoGotWhat(market, matching, promises)
        self.matching = Matching.of(self.got.arrays, self.got.choice)

    @property
    def lots(self) -> WhoGotWhat:
        """The name under which `got` was released."""
        return self.got

    @cached_property
    def choices(self) -> dict[Name, int]:
        """Each placed left agent's choice number. Tied partners share one."""
        names = compress(self.got.roster.names["left"], self.got.chosen.tolist())
        return dict(zip(names, self.got.numbers[self.got.chosen].tolist(), strict=True))

    @property
    def placed(self) -> int:
        return int(np.count_nonzero(self.got.choice != NONE))

    @cached_property
    def ranks(self) -> dict[int, int]:
        """How many left agents have their 1st choice, their 2nd, and so on."""
        return dict(sorted(Counter(self.got.numbers[self.got.chosen].tolist()).items()))

    @cached_property
    def objections(self) -> list[tuple[Name, Name]]:
        """The pairs in which both strictly gain, which no tie-break can end."""
        return self.got.arrays.named_pairs(self.got.objections)

    @cached_property
    def held_off(self) -> list[tuple[Name, Name]]:
        """The pairs that would be objections, but for a promise."""
        return self.got.arrays.named_pairs(self.got.wishes[self.got.occupancy.answers.why == Why.PROMISED])

    @property
    def about_promises(self) -> list[str]:
        objections = counted(len(self.held_off), "objection is", "objections are")
        return [f"{objections} held off only by a promise."] if self.held_off else []

    @cached_property
    def unplaced(self) -> list[Unplaced]:
        got, names = self.got, self.got.roster.everyone
        agents = np.flatnonzero(got.choice == NONE)
        in_vain = set(origin_of(self.market).unreturned[0].tolist())
        return [
            Unplaced(names[a], int(got.lists.lengths[a]), self._reason(a, a in in_vain))
            for a in agents.tolist()
        ]

    @cached_property
    def _answers(self) -> Ints:
        """Per left agent: how many of its better choices give each answer."""
        got, n_left = self.got, self.got.lists.n_left
        keys = got.lists.owner(got.wishes).astype(np.int64) * len(Why) + got.why(got.wishes)
        return np.bincount(keys, minlength=n_left * len(Why)).reshape(n_left, len(Why))

    def _reason(self, a: int, listed_in_vain: bool) -> str:
        """For one who has no place."""
        got, nouns, choices = self.got, self.got.roster.nouns, dict[Why, list[str]]()
        pairs = np.arange(got.lists.start[a], got.lists.start[a + 1])
        for b, why in zip(got.lists.partner[pairs].tolist(), got.why(pairs).tolist(), strict=True):
            choices.setdefault(why, []).append(got.roster.label(b))
        parts = [
            f"{listing(names, _MOST_NAMED)} {_ANSWERS[why][len(names) > 1].format(nouns.left.many)}"
            for why, names in choices.items()
        ]
        return "; ".join(parts) or (
            f"no {nouns.right} that they listed accepts them" if listed_in_vain else "no acceptable choice"
        )

    @cached_property
    def fill(self) -> list[Fill]:
        got, lists = self.got, self.got.lists
        firsts = np.setdiff1d(np.flatnonzero(got.arrays.pair_choice_numbers() == 1), got.opened, True)
        demand = [
            np.bincount(lists.partner[pairs], minlength=lists.n_agents) for pairs in (firsts, got.open_wishes)
        ]
        columns = (
            x[lists.n_left :].tolist() for x in (lists.seats, got.load, demand[0], got.could_come, demand[1])
        )
        return list(map(Fill, got.roster.names["right"], *columns))

    @property
    def overfills(self) -> list[Fill]:
        return [fill for fill in self.fill if fill.placed > fill.capacity]

    @cached_property
    def waiting(self) -> dict[Name, list[Name]]:
        """Per right agent with places: those who would rather have it, by its list and the tie rule."""
        lists, names = self.got.lists, self.got.roster.everyone
        open_ = (b for b in lists.side(left=False) if lists.seats[b])
        return {names[b]: [names[a] for a in lists.owner(self.got.waiting(b)).tolist()] for b in open_}

    @cached_property
    def loads(self) -> list[Load]:
        """Of each supervisor."""
        placed = self.got.occupancy.load[self.got.lists.n_agents : -1].tolist()
        return [
            Load(name, stated["capacity"], stated.get("minimum", 0), load, tuple(stated["offers"]))
            for (name, stated), load in zip(self.market.supervisors.items(), placed, strict=True)
        ]

    @cached_property
    def idle(self) -> list[Idle]:
        """The groups that do not run."""
        minimums = self.market.minimums
        empty = (fill for fill in (self.fill if minimums else ()) if fill.capacity and not fill.placed)
        return [
            Idle(x.right, minimums[x.right], x.acceptable, x.turned_away)
            for x in empty
            if minimums.get(x.right, 0) > 1
        ]

    @cached_property
    def breaches(self) -> list[Breach]:
        return breaches(self.got.occupancy)

    @property
    def about_rules(self) -> list[str]:
        """Sentences on the supervisors, the groups and the teams."""
        if not self.market.has_rules:
            return []
        found = [] if self.breaches else ["Every rule is kept."]
        if self.loads:
            full = sum(load.placed == load.capacity for load in self.loads)
            found.append(
                f"{full:,} of {counted(len(self.loads), 'supervisor')} {'is' if full == 1 else 'are'} full."
            )
        if self.idle:
            roster, one = self.got.roster, len(self.idle) == 1
            names = listing([roster.called("right", idle.right) for idle in self.idle])
            groups = roster.nouns.right.counted(len(self.idle))
            found.append(f"{groups} with a minimum {'does' if one else 'do'} not run: {names}.")
        return [*([" ".join(found)] if found else []), *remarks(self.got)]

    @cached_property
    def rules_in_force(self) -> list[InForce]:
        """Each quota, team and the like, and whether it is kept."""
        it = self.got.occupancy
        broken = ((it.limits.rule_of(row), it.limits.limit(row, it.counts)) for row in it.broken.tolist())
        return in_force(self.got.arrays, broken)

    @cached_property
    def about_unapplied(self) -> list[str]:
        """What it breaks of the rules that were found in the files, and not asked for."""
        if (stated := origin_of(self.market).unapplied) is None or self.market.has_rules:
            return []
        ruled = with_rules(self.got.arrays, for_those_present(stated, self.got.roster), "order", 0)
        broken = [  # overfills are told of anyway
            x
            for x in breaches(Occupancy(ruled, self.got.choice))
            if (x.side, x.rule) != ("right", "capacity")
        ]
        if not broken:
            return ["this result happens to keep the rules that were not applied"]
        return [f"this result breaks {some_broken(broken, ' that the files state')}"]

    def rules_as_dict(self) -> dict[str, Any]:
        """Empty if there are no rules."""
        rows = (
            {"supervisors": self.loads, "not_running": self.idle, "breaches": self.breaches}
            if self.market.has_rules
            else {}
        )
        return {key: [row._asdict() for row in each] for key, each in rows.items()}  # type: ignore[attr-defined]

    def changes_from(self, matching: Mapping[Any, Any], besides: Iterable[Name] = ()) -> list[str]:
        """Who has lost, then who has gained, and then who has only moved since that allocation."""
        arrays, after = self.got.arrays, self.got.choice
        before = as_choice(arrays, matching, overfill=True)
        left_out = [arrays.roster.number("left", name, "besides") for name in besides]
        before[left_out] = after[left_out]
        return list(changes(arrays, before, after, losses_first=True))

    @property
    def first_choices(self) -> str:
        firsts = np.count_nonzero((self.got.arrays.pair_choice_numbers() == 1) & self.got.named)
        joint = firsts > np.count_nonzero(self.got.listed)
        which = "a first or joint first" if joint else "their first"
        # A choice that does not accept someone is not counted, so theirs may be one that they wrote later.
        in_vain = origin_of(self.market).unreturned[0]
        renumbered = (self.got.chosen & (self.got.numbers == 1))[in_vain].any()
        among = " among those that accept them" if renumbered else ""
        return f"{self.ranks.get(1, 0):,} with {which} choice{among}"

    @property
    def vacancies(self) -> list[str]:
        """Sentences on empty places, if some left agents have none."""
        nouns, unplaced = self.got.roster.nouns, self.got.choice == NONE
        if not (number := int(unplaced.sum())):
            return []
        without = f"{nouns.left.counted(number)} {'has' if number == 1 else 'have'} no place"
        empty = [fill.capacity - fill.placed for fill in self.fill if fill.placed < fill.capacity]
        if not empty:
            return [f"{without}, and no place is empty."]
        could = np.count_nonzero(self._answers[unplaced, Why.FREE])
        origin = origin_of(self.market)
        refused = origin.unreturned.size or not origin.inputs or origin.named
        why = "one of the two does not accept the other" if refused else "they did not list it"
        if self.market.has_rules:
            why = f"a rule bars it, or {why}"
        return [
            f"{without}, while {counted(sum(empty), 'place stands', 'places stand')} empty in "
            f"{nouns.right.counted(len(empty))}.",
            f"{could:,} of the unplaced could take an empty place."
            if could
            else f"None of the unplaced can take an empty place: {why}.",
        ]

    @property
    def complaints(self) -> list[str]:
        """Sentences on objections, overfills and broken rules."""
        objections, over = len(self.got.objections), len(self.overfills)
        number = counted(objections, "objection") if objections else "no objections"
        overfilled = f"{self.got.roster.nouns.right.counted(over)} {'is' if over == 1 else 'are'} overfilled."
        found = [f"There {'is' if objections == 1 else 'are'} {number}."]
        if self.market.has_rules and self.breaches:
            return [*found, f"It breaks {some_broken(self.breaches)}."]
        return [*found, overfilled] if over else found

    @property
    def sentences(self) -> list[str]:
        placed = self.placed
        everyone = self.got.roster.nouns.left.counted(len(self.market.left))
        opening = (
            f"{placed:,} of {everyone} {'has' if placed == 1 else 'have'} a place, {self.first_choices}."
        )
        return [opening, *self.vacancies, *self.complaints, *self.about_promises, *self.about_rules]

    def to_dict(self) -> dict[str, Any]:
        return {
            **places_as_dict(self.matching),
            "ranks": self.ranks,
            "objections": self.objections,
            "unplaced": [row._asdict() for row in self.unplaced],
            "fill": [row._asdict() for row in self.fill],
            **self.rules_as_dict(),
        }

    def _table(self) -> Tabulation:
        rows = ((a, self.matching.get(a), None, self.choices.get(a)) for a in self.market.left)
        return Tabulation(PLACE_HEADERS, rows, len(self.market.left))

    def __repr__(self) -> str:
        return f"<Overview: {' '.join(self.sentences)}>"
