"""Add: bring in a candidate."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from matchsway.market.names import Agent, Roster
from matchsway.questions.actions.action import Action, Terms, subject
from matchsway.questions.actions.options import ActionOption
from matchsway.questions.edits import Called, Edit
from matchsway.questions.plan import ActionEdits, Replay
from matchsway.questions.setting import Latitude, Setting
from matchsway.support.frozen import agent_tuple
from matchsway.support.integers import Flags, Ints


@dataclass(frozen=True)
class Add(Action):
    """Bring in one of the `candidates`, who are part of the market but start absent."""

    kind, noun = "add", "addition"
    idle = "there are no candidates"
    options = (ActionOption("candidates", "agents", "--candidates", "who starts absent", required=True),)
    candidates: Iterable[Agent]

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "candidates", agent_tuple(self.candidates, "Add"))

    def absentees(self, roster: Roster) -> list[int]:
        return [roster.find(agent, "candidates") for agent in self.candidates]

    def eligible(self, setting: Setting) -> Flags:
        return setting.absent

    def required(self, setting: Setting) -> Ints:
        return setting.needed_candidates

    def widen(self, latitude: Latitude, terms: Terms, setting: Setting) -> None:
        latitude.removable |= ~setting.present  # by not being added

    def replay(self, change: ActionEdits, replay: Replay) -> None:
        replay.present[change.subjects] = True

    @staticmethod
    def sentence(called: Called, edit: Edit) -> str:
        return f"{subject(called, edit)} joins the market"
