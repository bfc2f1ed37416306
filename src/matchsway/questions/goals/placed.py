"""Placed: give enough left agents a good enough place."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from matchsway.market.arrays import Arrays
from matchsway.market.names import Agent, Roster
from matchsway.questions.goals.goal import Goal, stable_witness
from matchsway.questions.plan import Edited
from matchsway.questions.setting import Aim, Latitude, Setting, Tally
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.frozen import agent_tuple
from matchsway.support.integers import Flags, Ints
from matchsway.support.wording import counted, listing, nth


@dataclass(frozen=True)
class Placed(Goal):
    """Some stable matching places `at_least` (default: all) of these left `agents` (default: all with an
    acceptable partner). With `top`, only partners with a choice number of at most that count."""

    kind = "placed"

    agents: Iterable[Agent] | None = None
    at_least: int | None = None
    top: int | None = None

    def __post_init__(self) -> None:
        if self.agents is not None:
            object.__setattr__(self, "agents", agent_tuple(self.agents, "Placed"))
            if not self.agents:
                raise InputError("Placed needs at least one agent, or None for everyone")
        for name, least in (("at_least", 0), ("top", 1)):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, whole_number(getattr(self, name), name, least))

    def _counted(self, arrays: Arrays) -> Flags:
        roster, lists, *_ = arrays
        if self.agents is None:
            return lists.lengths[: lists.n_left] > 0
        flags = np.zeros(lists.n_left, dtype=np.bool_)
        flags[[roster.number("left", agent, "Placed") for agent in self.agents]] = True
        return flags

    def setting(self, arrays: Arrays, absent: Flags, overfill: bool) -> Setting:
        lists, agents = arrays.lists, self._counted(arrays)
        total = int(agents.sum())
        if self.at_least is not None and self.at_least > total:
            which = "are named" if self.agents else "have an acceptable partner"
            raise InputError(
                f"at_least is {self.at_least:,}, but only {arrays.roster.nouns.left.counted(total)} {which}"
            )
        too_low = agents[lists.owner(slice(lists.n_pairs))] & (
            arrays.pair_choice_numbers() > (self.top or np.inf)
        )
        spare = 0 if self.at_least is None else total - self.at_least
        tally = Tally(too_low.astype(np.int32), agents.astype(np.int32), spare)
        nothing = np.empty(0, dtype=np.int32)
        return Setting(*arrays, absent, Aim.PLACED, nothing, nothing, tally)

    def obstacle(self, setting: Setting, latitude: Callable[[], Latitude]) -> str | None:
        lists, tally, seats = setting.lists, setting.tallied, latitude().most_seats
        pairs = np.flatnonzero((tally.pair == 0) & (seats[lists.partner[: lists.n_pairs]] > 0))
        pairs = pairs[tally.single[lists.owner(pairs)] > 0]
        hopeless = np.setdiff1d(np.flatnonzero(tally.single), lists.owner(pairs)).tolist()
        if len(hopeless) > tally.tolerance:
            names = listing(list(map(setting.roster.label, hopeless)), 3)
            return f"no acceptable partner of {names} has a place{self._where('and is')}"
        places = int(np.minimum(seats, np.bincount(lists.partner[pairs], minlength=lists.n_agents)).sum())
        if places < tally.single.sum() - tally.tolerance:
            if (seats > lists.seats).any():
                return f"with every seat that may be added, they could fill only {counted(places, 'place')}"
            return (
                f"there {'is' if places == 1 else 'are'} only {counted(places, 'place')} that they could fill"
            )
        return None

    def matching_if_met(self, setting: Setting, edited: Edited, witness: Ints | None) -> Ints | None:
        choice, tally = stable_witness(edited, witness), setting.tallied
        return None if choice is None or tally.loss(edited.back(choice)) > tally.tolerance else choice

    def _where(self, word: str) -> str:
        if self.top is None:
            return ""
        return f" {word} a {nth(self.top)} choice{' or better' if self.top > 1 else ''}"

    def _who(self, setting: Setting, number: int, most: bool) -> str:
        agents = np.flatnonzero(setting.tallied.single).tolist()
        if number == len(agents) and 0 < number <= 3:
            return listing(list(map(setting.roster.label, agents)))
        everyone = self.agents is None and len(agents) == setting.lists.n_left
        kind = "" if everyone else " named" if self.agents else " with an acceptable partner"
        if number == len(agents):
            return f"all {number:,}{kind}"
        return f"{'at least ' if most else ''}{number:,} of {'' if everyone else 'the '}{len(agents):,}{kind}"

    def sentence(self, setting: Setting) -> str:
        return f"{self.wish(setting)} in a stable matching"

    def wish(self, setting: Setting) -> str:
        tally = setting.tallied
        who = self._who(setting, int(tally.single.sum()) - tally.tolerance, True)
        return f"place {who}{self._where('at')}"

    def achieved(self, setting: Setting, choice: Ints) -> str:
        number = int(setting.tallied.single.sum()) - setting.tallied.loss(choice)
        return (
            f"{self._who(setting, number, False)} {'is' if number == 1 else 'are'} placed{self._where('at')}"
        )

    def to_dict(self, roster: Roster) -> dict[str, Any]:
        agents = self.agents and [roster.everyone[roster.number("left", x, "Placed")] for x in self.agents]
        return {"kind": self.kind, "agents": agents, "at_least": self.at_least, "top": self.top}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        return cls(data["agents"] and list(map(str, data["agents"])), data["at_least"], data["top"])
