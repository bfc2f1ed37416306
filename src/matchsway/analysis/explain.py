"""Why two agents are or are not together, and what would change that."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from matchsway.analysis.enquiry import Enquiry, Progress, as_dicts
from matchsway.goals import Exclude, Include
from matchsway.lists import NONE, Lists, rearranged
from matchsway.market import Market
from matchsway.names import Agent, Name
from matchsway.result import FORMAT, Result
from matchsway.stability.deferred_acceptance import extremes
from matchsway.stability.rotations import stable_pair_entries
from matchsway.wording import counted, listing, nth

Together = Literal["all", "some", "none"]


@dataclass(frozen=True)
class Explanation:
    left: Name
    right: Name
    together: Together  # in how many of the stable matchings
    sentences: tuple[str, ...]  # the verdict, then the reasons
    holders: tuple[Name, ...] = ()  # of the right agent's places in the left-optimal matching
    ahead: tuple[Name, ...] = ()  # others who want a place there, have none, and rank above the left agent
    tie_break_decided: bool = False  # breaking the two agents' own ties the other way changes `together`
    to_join: dict[str, Result] = field(default_factory=dict)  # per action; from "some" this is to "all"
    to_part: dict[str, Result] = field(default_factory=dict)  # per action; from "some" this is to "none"

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway explain --json` prints."""
        plain = {key: list(value) if isinstance(value, tuple) else value for key, value in vars(self).items()}
        return {
            "format": FORMAT,
            **plain,
            "to_join": as_dicts(self.to_join),
            "to_part": as_dicts(self.to_part),
        }


def explain(
    market: Market,
    left: Name,
    right: Name,
    *,
    candidates: Iterable[Agent] = (),
    time_limit: float | None = 60,
    seed: int = 0,
    progress: Progress | None = None,
) -> Explanation:
    """Whether and why the pair is in the stable matchings, and the cheapest change under each action.

    `time_limit` covers all of it. Add is tried if there are `candidates`, who count as absent throughout.

    >>> print(explain(Market({"a": ["x"], "b": ["x"]}, {"x": ["b", "a"]}), "a", "x").sentences[0])
    a and x are together in no stable matching.
    """
    enquiry = Enquiry(market, candidates, time_limit, seed, progress)
    market, lists, roster = enquiry.market, enquiry.market._lists, enquiry.market._roster
    a, b = roster.number("left", left, "explain"), roster.number("right", right, "explain")
    left, right, pair = roster.everyone[a], roster.everyone[b], lists.entry(a, b)
    never = f"{left} and {right} are together in no stable matching."
    if pair == NONE:
        return Explanation(
            left, right, "none", (never, "They do not both list each other, and no edit changes that.")
        )
    story = _Story(market, pair)
    together = story.together
    verdict = {"none": never, "all": never.replace(" no stable", " every stable")}.get(
        together, f"{left} and {right} are together in some stable matchings, but not in all."
    )
    decided, about_ties = story.tie_break()
    to_join, to_part, every = {}, {}, together == "some"
    if together != "all":
        to_join = enquiry.each_action(Include([(left, right)], every), 0.5 if every else 1, "joining them")
    if together != "none":
        to_part = enquiry.each_action(Exclude([(left, right)], every), 1, "parting them")
    sentences = (verdict, *story.reasons(), *about_ties)
    return Explanation(
        left, right, together, sentences, story.holders, story.ahead, decided, to_join, to_part
    )


def _together(lists: Lists, pair: int) -> Together:
    if all(pair in choice for choice in extremes(lists)):
        return "all"
    return "some" if pair in stable_pair_entries(lists) else "none"


class _Story:
    def __init__(self, market: Market, pair: int) -> None:
        self.market, self.lists, self.pair = market, market._lists, pair
        lists, self.names = market._lists, market._roster.everyone
        self.a, self.b = int(lists.partner[lists.mirror[pair]]), int(lists.partner[pair])
        self.together = _together(lists, pair)
        best, worst = (
            np.where(choice == NONE, lists.start[1 : lists.n_left + 1], choice) for choice in extremes(lists)
        )
        self.best, self.worst = int(best[self.a]), int(worst[self.a])
        theirs = np.array(lists.entries(self.b))
        rivals, their_pairs = lists.partner[theirs], lists.mirror[theirs]
        self.holders = tuple(self.names[x] for x in rivals[best[rivals] == their_pairs])
        self.ahead = tuple(
            self.names[x] for x in rivals[(best[rivals] > their_pairs) & (theirs < lists.mirror[pair])]
        )

    def _outcome(self, entry: int) -> str:
        if entry == self.lists.start[self.a + 1]:
            return "no place"
        return f"{self.names[self.lists.partner[entry]]} ({nth(entry - self.lists.start[self.a] + 1)} choice)"

    def reasons(self) -> Iterator[str]:
        lists, pair, left, right = self.lists, self.pair, self.names[self.a], self.names[self.b]
        mine, theirs = pair - lists.start[self.a] + 1, lists.mirror[pair] - lists.start[self.b] + 1
        yield (
            f"{right} is {left}'s {nth(mine)} choice of {lists.lengths[self.a]:,}. {right} has "
            f"{counted(lists.seats[self.b], 'place')} and ranks {left} {nth(theirs)} of "
            f"{lists.lengths[self.b]:,}."
        )
        if self.best != self.worst:
            yield f"At best {left} gets {self._outcome(self.best)}, at worst {self._outcome(self.worst)}."
        elif self.together != "all":
            yield f"In every stable matching {left} gets {self._outcome(self.best)}."
        held = listing(self.holders, 8)
        if pair < self.best and self.holders:
            yield f"Even at best for {left}'s side, {right} is full with those it ranks higher: {held}."
        elif self.holders:
            yield f"In the matching best for {left}'s side, {right} takes {held}."
        if self.ahead:
            yield f"Also ahead of {left} and wanting a place at {right}: {listing(self.ahead, 8)}."
        if self.together == "none" and pair > self.worst:
            yield f"So {left} always has a place that {left} ranks above {right}."
        elif self.together == "none" and pair > self.best:
            yield f"Whenever {left} would rather have {right}, {right} is full with those it ranks higher."
        elif self.together == "all":
            higher = [self.names[y] for y in lists.partner[lists.start[self.a] : pair]]
            if higher:
                yield f"{left} would rather have {listing(higher)}, where others rank higher."
            yield f"Too few of those whom {right} ranks above {left} want a place there to push {left} out."

    def tie_break(self) -> tuple[bool, list[str]]:
        """Tried out, not guessed: put each first (or last) among the other's equals and look again."""
        lists, tier, pair = self.lists, self.market._tier, self.pair
        if tier is None:
            return False, []
        both = f"{self.names[self.a]} and {self.names[self.b]}"
        tied = False
        for favour in {"none": [True], "all": [False], "some": [True, False]}[self.together]:
            source = np.arange(len(tier), dtype=np.int32)
            for agent, entry in ((self.a, pair), (self.b, lists.mirror[pair])):
                equals = [e for e in lists.entries(agent) if tier[e] == tier[entry]]
                source[equals] = sorted(equals, key=lambda e, entry=entry: (e == entry) != favour)  # type: ignore[misc]
                tied |= len(equals) > 1
            edited, moved = rearranged(lists, source)
            if (instead := _together(edited, moved[pair])) != self.together:
                where = {"all": "every", "some": "some", "none": "no"}[instead]
                way = "in each other's favour" if favour else "against each other"
                return True, [
                    f"Only a tie-break decided this: had {both} broken their ties {way}, they would be "
                    f"together in {where} stable matching."
                ]
        if not tied:
            return False, ["Neither has the other in a tie, though other agents' tie-breaks may matter."]
        return False, [
            "Breaking their own ties the other way would not change this, though other agents' "
            "tie-breaks may."
        ]
