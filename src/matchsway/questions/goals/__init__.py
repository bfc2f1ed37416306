"""What should be true of the market after the edits, a file each."""

from matchsway.questions.goals.exclude import Exclude
from matchsway.questions.goals.goal import Goal
from matchsway.questions.goals.include import Include
from matchsway.questions.goals.objective import Objective
from matchsway.questions.goals.placed import Placed
from matchsway.questions.goals.several import Goals, Several, as_one_goal
from matchsway.questions.goals.stable import Stable
from matchsway.questions.goals.unique import Unique
from matchsway.questions.goals.unstable import Unstable

__all__ = [
    "GOALS",
    "Exclude",
    "Goal",
    "Goals",
    "Include",
    "Objective",
    "Placed",
    "Several",
    "Stable",
    "Unique",
    "Unstable",
    "as_one_goal",
]

GOALS: dict[str, type[Goal]] = {
    goal.kind: goal for goal in (Include, Exclude, Stable, Unique, Unstable, Placed, Several, Objective)
}
