"""Names of agents, and the way between names and numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any, Literal, TypeAlias

from matchsway.market.nouns import Noun, Nouns
from matchsway.support.errors import InputError
from matchsway.support.wording import isolated, quoted, suggestion

Name: TypeAlias = str | int
Side: TypeAlias = Literal["left", "right"]
Agent: TypeAlias = Name | tuple[str, Name]  # a bare name, or ("left", name)
Party: TypeAlias = Side | Literal["supervisor"]

SIDES: tuple[Side, Side] = ("left", "right")


def opposite(side: Side) -> Side:
    return "right" if side == "left" else "left"


def as_name(value: object, where: str) -> Name:
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    raise InputError(f"{where}: a name must be a string or an integer, not {quoted(value)}")


def declared(names: Iterable[object], side: Side) -> tuple[Name, ...]:
    """One side's names, checked."""
    checked = tuple(as_name(name, f"the {side} side") for name in names)
    texts = {name for name in checked if isinstance(name, str)}
    for name in checked if texts else ():
        if isinstance(name, int) and str(name) in texts:
            raise InputError(f"the {side} side has both {name} and '{name}', which no file can tell apart")
    return checked


@dataclass(eq=False, repr=False)
class Roster:
    """The agents of a market, numbered with the left side first. Any supervisors come after them all."""

    left: Sequence[Name]
    right: Sequence[Name]
    nouns: Nouns = field(default_factory=Nouns)
    supervisors: Sequence[Name] = ()
    # The text that a ticket is drawn for, where that is not the name here: a namesake's has something added.
    drawn_as: Mapping[Name, str] = field(default_factory=dict)
    short_names: Mapping[str, Name] = field(default_factory=dict)  # such as a first name that only one has

    def __post_init__(self) -> None:
        self.names: dict[Side, Sequence[Name]] = {"left": self.left, "right": self.right}
        self.n_left = len(self.left)

    def in_full(self, side: Side, name: Any) -> Any:
        """The name of the agent for whom a short one stands. Any other stays as it is."""
        return name if side == "right" or name in self.numbers[side] else self.short_names.get(name, name)

    @cached_property
    def everyone(self) -> list[Name]:
        return [*self.names["left"], *self.names["right"]]

    @cached_property
    def holders(self) -> list[Name]:
        """Every name that has a number: `everyone`, and then the supervisors."""
        return [*self.everyone, *self.supervisors] if self.supervisors else self.everyone

    @cached_property
    def supervisor_numbers(self) -> dict[Name, int]:
        return {name: number for number, name in enumerate(self.supervisors, len(self.everyone))}

    @cached_property
    def numbers(self) -> dict[Side, dict[Name, int]]:
        return {
            side: {name: number for number, name in enumerate(self.names[side], first)}
            for side, first in zip(SIDES, (0, self.n_left), strict=True)
        }

    def side(self, agent: int) -> Side:
        return "left" if agent < self.n_left else "right"

    def party(self, number: int) -> Party:
        return self.side(number) if number < len(self.everyone) else "supervisor"

    @cached_property
    def shares_names(self) -> bool:
        return not set(map(str, self.names["left"])).isdisjoint(map(str, self.names["right"]))

    def noun(self, side: Side) -> Noun:
        return self.nouns.left if side == "left" else self.nouns.right

    def called(self, side: Party, name: Name) -> str:
        """An agent in a sentence. If the sides have a name in common, every name says its side."""
        if side == "supervisor":
            unclear = str(name).isdecimal() or any(name in numbers for numbers in self.numbers.values())
            return f"Supervisor {isolated(name)}" if unclear else isolated(name)
        if self.noun(side).given and (self.shares_names or str(name).isdecimal()):
            return f"{self.noun(side).title} {isolated(name)}"
        return f"{side}:{isolated(name)}" if self.shares_names else isolated(name)

    def label(self, agent: int) -> str:
        return self.called(self.party(agent), self.holders[agent])

    def quoted(self, agent: int) -> str:
        """An agent in an error message."""
        return self.label(agent) if self.shares_names else quoted(self.holders[agent])

    def number(self, side: Side, name: object, where: str) -> int:
        if isinstance(name, tuple) and len(name) == 2 and name[0] == side:
            name = name[1]
        name = as_name(name, where)
        if name not in self.numbers[opposite(side)]:
            name = self.in_full(side, name)
        if name in self.numbers[side]:
            return self.numbers[side][name]
        if name in self.numbers[opposite(side)]:
            raise InputError(f"{where}: {quoted(name)} is on the {opposite(side)} side, not the {side}")
        hint = suggestion(name, self.names[side])
        raise InputError(f"{where}: no {self.noun(side)} is named {quoted(name)}{hint}")

    def holder(self, name: object, where: str) -> int:
        """A right agent, or else a supervisor: either can have a capacity."""
        if isinstance(name, tuple) and len(name) == 2 and name[0] == "supervisor":
            if (own := as_name(name[1], where)) not in self.supervisor_numbers:
                hint = suggestion(own, self.supervisors)
                raise InputError(f"{where}: no supervisor is named {quoted(own)}{hint}")
            return self.supervisor_numbers[own]
        if name in self.supervisor_numbers and name not in self.numbers["right"]:
            return self.supervisor_numbers[as_name(name, where)]
        return self.number("right", name, where)

    def find_holder(self, agent: object, where: str) -> int:
        """As `find`, but it may be a supervisor too."""
        if isinstance(agent, tuple | list):
            supervises = len(agent) == 2 and agent[0] == "supervisor"
            return self.holder(tuple(agent), where) if supervises else self.find(agent, where)
        name = as_name(agent, where)
        if name in self.supervisor_numbers and not any(name in numbers for numbers in self.numbers.values()):
            return self.supervisor_numbers[name]
        return self.find(name, where)

    def ends(self, pair: Sequence[object], where: str) -> tuple[int, int]:
        return self.number("left", pair[0], where), self.number("right", pair[1], where)

    def named_ends(self, pair: Sequence[object], where: str = "a pair") -> list[Name]:
        """A caller's pair in the market's own names."""
        return [self.everyone[agent] for agent in self.ends(pair, where)]

    def find(self, agent: object, where: str) -> int:
        """The agent meant by a bare name or by ("left", name)."""
        if isinstance(agent, tuple | list) and len(agent) == 2 and agent[0] in SIDES:
            return self.number(agent[0], agent[1], where)
        name = as_name(agent, where)
        found = [self.numbers[side][name] for side in SIDES if name in self.numbers[side]]
        if len(found) == 2:
            raise InputError(
                f"{where}: both sides have an agent {quoted(name)}; "
                f"write ('left', {quoted(name)}) or ('right', {quoted(name)})"
            )
        if not found and self.in_full("left", name) in self.numbers["left"]:
            return self.number("left", name, where)
        if not found:
            raise InputError(f"{where}: no agent is named {quoted(name)}{suggestion(name, self.everyone)}")
        return found[0]
