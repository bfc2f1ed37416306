"""Whether a search gives the same answer again, and what that takes."""

from __future__ import annotations

import platform
from collections.abc import Mapping
from importlib import metadata
from typing import Any, NamedTuple

from matchsway.market.names import Name, Roster
from matchsway.market.nouns import Nouns
from matchsway.solving.engine.allowance import Allowance

_SOLVERS = ("ortools", "highspy", "numpy")  # another version may choose another of two equal answers


def software() -> str:
    solvers = ", ".join(f"{name} {metadata.version(name)}" for name in _SOLVERS)
    return (
        f"matchsway {metadata.version('matchsway')} on {platform.system()} {platform.machine()} ({solvers})"
    )


def holds_in_words(roster: Roster, held: Mapping[Name, Name | None]) -> list[str]:
    places = ((a, "no place" if b is None else roster.called("right", b)) for a, b in held.items())
    return [f"Held: {roster.called('left', a)} at {place}." for a, place in places]


class Repeatability(NamedTuple):
    """Of `allocate` or `revise`."""

    seed: int = 0
    effort: float | None = None
    repeatable: bool = True
    program: str = ""  # if it was not this one

    @classmethod
    def of(cls, allowance: Allowance, seed: int) -> Repeatability:
        return cls(seed, allowance.effort, allowance.repeatable)

    @property
    def caveat(self) -> list[str]:
        if self.repeatable:
            return []
        advice = " A fixed effort, in place of the time limit, gives the same answer every time."
        return ["The search was cut short, so another run may differ." + advice * (self.effort is None)]

    @property
    def aside(self) -> list[str]:
        """For an answer about an allocation that had to be found first."""
        return (
            []
            if self.repeatable
            else ["The search for this allocation was cut short, so another run may differ."]
        )

    def recipe(self, command: str, allocation: str = "It", nouns: Nouns | None = None) -> list[str]:
        """For the account of how an allocation was made, which also has its inputs."""
        limit = "" if self.effort is None else f" and the effort {self.effort:.15g}"
        seed = (nouns or Nouns()).seed(self.seed)
        made = f"{allocation} came from {command}, the {seed}{limit}, in {self.program or software()}."
        if not self.repeatable:
            return [made, "That search was cut short, so another run may differ."]
        needs = "these and the same inputs" if limit else "these, the same inputs and enough time"
        return [made, f"With {needs}, another run gives the same allocation."]

    def to_dict(self) -> dict[str, Any]:
        return {"effort": self.effort, "repeatable": self.repeatable}
