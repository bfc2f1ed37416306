"""What `allocate`, `lottery` and `revise` have in common where people have timetables."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from matchsway.analysis.place_tables import WithOverview
from matchsway.analysis.reasons.provenance import How
from matchsway.analysis.repeatability import Repeatability
from matchsway.analysis.rule_clashes import NOT_FOUND, Impasse, status_of
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.analysis.timetables.reasons import OwnTimetable, Reasons
from matchsway.analysis.timetables.results import TimetableResults
from matchsway.market.market import Market
from matchsway.market.matching import Assignment, Given, as_matching, timetables_as_dict
from matchsway.market.names import Name
from matchsway.solving.engine.allowance import Allowance
from matchsway.solving.engine.result import FORMAT, Status
from matchsway.solving.timetables.search import any_timetables
from matchsway.solving.timetables.task import Task
from matchsway.support.errors import InputError
from matchsway.support.integers import Ints
from matchsway.support.wording import counted

_WORK_TO_BLAME = 5.0  # for telling whether it is the held places that leave no allocation


def _why_none(task: Task, allowance: Allowance, seed: int) -> Impasse | None:
    """For timetables that are proven impossible. None if that is due to what is held."""
    groups = task.groups
    if (task.fixed | groups.withheld).any() and any_timetables(
        groups.arrays, Allowance(work=_WORK_TO_BLAME), seed
    ) is not False:
        return None
    return Impasse(groups.arrays, allowance.left, seed)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Timetabled(WithOverview):
    title: ClassVar[str]

    market: Market
    found: Assignment | None  # None if there is none, or none was found in time
    kept: Assignment = field(default_factory=list)  # every claim is about the rest, given around these
    impossible: bool = False
    impasse: Impasse | None = None
    run: Repeatability = field(default_factory=Repeatability)
    seconds: float = 0.0
    notes: tuple[str, ...] = ()

    @property
    def assignment(self) -> Assignment | None:
        """Each place that is given, as (person, place, period). Without periods, the period is None."""
        return None if self.found is None else self.overview.assignment

    @property
    def matching(self) -> Mapping[Name, Name] | None:
        """An error, unless nobody takes more than one place."""
        return as_matching(self.assignment, self.market.takes)

    @property
    def seed(self) -> int:
        return self.run.seed

    @property
    def repeatable(self) -> bool:
        return self.run.repeatable

    @property
    def proven(self) -> bool:
        return False

    @property
    def status(self) -> Status:
        return "infeasible" if self.impossible else status_of(self.found is not None, self.proven, None)

    @property
    def promises(self) -> Assignment | None:
        return None

    @cached_property
    def overview(self) -> TimetableOverview:
        if self.found is None:
            raise InputError(f"there is no allocation to speak of. {' '.join(self.sentences)}")
        return TimetableOverview(self.market, self.found, self.promises)

    @property
    def method(self) -> list[str]:
        """How it was made, and what is proven of it."""
        raise NotImplementedError

    @property
    def outcome(self) -> list[str]:
        held = f"{counted(len(self.kept), 'place')} held"
        if self.impasse is not None:
            return self.impasse.sentences
        if self.found is None:
            none = "No allocation keeps the rules, with no objection, around what is held. This is proven."
            return [none if self.impossible else NOT_FOUND]
        around = [f"With {held}, what follows is about the rest."] * bool(self.kept)
        return [*self.overview.sentences, *around, *self.method, *self.run.caveat]

    @property
    def sentences(self) -> list[str]:
        return self.outcome

    @cached_property
    def _reasons(self) -> Reasons:
        by_hand: dict[Given, How] = dict.fromkeys(self.kept, "hand")
        return Reasons(self.overview, by_hand.get)

    def explain(self, left: Name) -> OwnTimetable:
        """What one person got, and why not more. It names nobody else."""
        return self._reasons.of(self.overview.roster.number("left", left, "explain"))

    def results(self) -> TimetableResults:
        """For `write_results`."""
        return TimetableResults(self.overview, self._reasons, self.method, repeat=self.how_to_repeat)

    @property
    def how_to_repeat(self) -> Sequence[str]:
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return {
            "format": FORMAT,
            **{key: getattr(self, key) for key in ("status", "seed", "sentences", "kept")},
            **self.run.to_dict(),
            "notes": list(self.notes),
            "seconds": round(self.seconds, 3),
            **(timetables_as_dict(None, {}) if self.found is None else self.overview.to_dict()),
            **({"clash": self.impasse.to_dict()} if self.impasse else {}),
        }

    def __repr__(self) -> str:
        return f"<{self.title}: {' '.join(self.sentences)}>"


def common_fields(
    market: Market,
    task: Task,
    held: Ints | None,
    impossible: bool,
    allowance: Allowance,
    seed: int,
    started: float,
) -> dict[str, Any]:
    """Of any `Timetabled`, from a search that has just ended."""
    return {
        "market": market,
        "found": None if held is None else task.groups.named(held),
        "kept": task.groups.named(np.flatnonzero(task.fixed)),
        "impossible": impossible,
        "impasse": _why_none(task, allowance, seed) if impossible else None,
        "run": Repeatability.of(allowance, seed),
        "seconds": time.monotonic() - started,
    }
