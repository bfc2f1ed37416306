"""What `solve` and `improve` both hand back: the edits, and where they lead."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from matchsway.market.changes import changes
from matchsway.market.market import Market, market_of
from matchsway.market.matching import Assigning, Matching, places_as_dict
from matchsway.market.names import Name
from matchsway.questions.actions import ACTIONS
from matchsway.questions.edits import KEYS, Edit
from matchsway.questions.question import Question
from matchsway.questions.verify import Outcome
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.stability.supervised import has_left_optimal, left_optimal
from matchsway.support.notebooks import Tabular, Tabulation
from matchsway.support.wording import listing


@dataclass(frozen=True, eq=False, kw_only=True)
class Answer(Assigning, Tabular):
    action: str = field(repr=False)
    seconds: float = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    _question: Question | None = field(repr=False)
    _outcome: Outcome | None = field(repr=False)

    @cached_property
    def edits(self) -> tuple[Edit, ...]:
        """One edit per agent or pair. Built on first use: a large market can have millions."""
        return () if self._outcome is None else tuple(self._outcome.edits())

    @property
    def amounts(self) -> dict[str, int]:
        """How many paid edits each action makes, such as {"swap": 2, "delete": 1}."""
        return {} if self._outcome is None else self._outcome.amounts()

    @cached_property
    def matching(self) -> Mapping[Name, Name] | None:
        """The goal's own matching if it has one, or else a stable matching that meets the goal."""
        if self._outcome is None:
            return None
        return Matching.of(self._outcome.question.arrays, self._outcome.choice)

    @cached_property
    def market(self) -> Market | None:
        """The market after the edits. A list that was edited has no ties left."""
        return None if self._outcome is None else market_of(self._outcome.arrays())

    @property
    def proviso(self) -> str:
        """Such as " under this tie-break"."""
        return "" if self._question is None else self._question.proviso

    @property
    def size(self) -> str:
        """Such as "2 swaps", or "2 swaps and 1 deletion costing 7"."""
        amounts, cost = self.amounts, 0 if self._outcome is None else self._outcome.cost
        words = (
            listing([ACTIONS[kind].amount(number) for kind, number in amounts.items()], 9) or "no paid edit"
        )
        return words if sum(amounts.values()) == cost else f"{words} costing {cost:,}"

    @property
    def changes(self) -> list[str]:
        """Who gains or loses, against the left-optimal matching before the edits.

        Under rules that leave no such matching, there is nothing to compare with.
        """
        if self._outcome is None:
            return []
        question = self._outcome.question
        if question.rules is None:
            today = optimal_choice(question.lists, seats=question.lists.seats * ~question.absent)
        elif has_left_optimal(question.arrays):
            today = left_optimal(question.arrays)
        else:
            return []
        return list(changes(question.arrays, today, self._outcome.choice))

    @property
    def advice(self) -> str | None:
        """Such as "Give Dams 2 more places and Bees 1", where the paid edits can be put so briefly."""
        kinds, question = list(self.amounts), self._question
        if len(kinds) != 1 or question is None:
            return None
        return ACTIONS[kinds[0]].advice(question.roster.called, [edit for edit in self.edits if edit.cost])

    @property
    def achieved(self) -> str | None:
        """Such as "all 928 are placed", for a goal that counts."""
        outcome = self._outcome
        return None if outcome is None else outcome.question.goal.achieved(outcome.question, outcome.choice)

    def _places_as_dict(self) -> dict[str, Any]:
        return places_as_dict(self.matching)

    def _details(self) -> dict[str, Any]:
        return {
            "seconds": round(self.seconds, 3),
            "notes": list(self.notes),
            "edits": [edit.to_dict() for edit in self.edits],
            **self._places_as_dict(),
            "question": self._question and self._question.to_dict(),
            "fingerprint": self._question and self._question.arrays.fingerprint(),
        }

    def _facts(self) -> Iterator[tuple[str, object]]:
        yield from ((f.name.replace("_", " "), getattr(self, f.name)) for f in fields(self) if f.repr)
        yield from (("note", note) for note in self.notes)

    def _table(self) -> Tabulation:
        rows = ([*(getattr(edit, key) for key in KEYS), str(edit)] for edit in self.edits)
        return Tabulation([*KEYS, "sentence"], rows, len(self.edits))
