"""Delete: remove one agent."""

from __future__ import annotations

from dataclasses import dataclass

from matchsway.market.rules.rule_set import RuleSet
from matchsway.questions.actions.action import Sparing, Terms, subject
from matchsway.questions.edits import Called, Edit
from matchsway.questions.plan import ActionEdits, Replay
from matchsway.questions.setting import Latitude, Setting
from matchsway.support.integers import Flags


@dataclass(frozen=True)
class Delete(Sparing):
    """Remove one agent. Agents named by Include or Exclude are spared unless `edit_goal_agents`."""

    kind, noun = "delete", "deletion"

    def works_under(self, rules: RuleSet) -> bool:
        return rules.outlive_removals

    def eligible(self, setting: Setting) -> Flags:
        return super().eligible(setting) & ~setting.absent

    def widen(self, latitude: Latitude, terms: Terms, setting: Setting) -> None:
        latitude.removable |= terms.editable

    def replay(self, change: ActionEdits, replay: Replay) -> None:
        replay.present[change.subjects] = False

    @staticmethod
    def sentence(called: Called, edit: Edit) -> str:
        return f"{subject(called, edit)} leaves the market"
