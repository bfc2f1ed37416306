"""What every action provides. The defaults are those of an action on single agents."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from numbers import Integral
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from matchsway.market.names import Agent, Roster, Side
from matchsway.market.rules.rule_set import RuleSet
from matchsway.questions.actions.options import ActionOption, restored, saved
from matchsway.questions.edits import Called, Edit
from matchsway.questions.plan import ActionEdits, Replay
from matchsway.questions.setting import Latitude, Setting
from matchsway.support.checks import whole_number
from matchsway.support.frozen import FrozenMapping, agent_tuple
from matchsway.support.integers import Flags, Ints
from matchsway.support.wording import counted, quoted


class Terms(NamedTuple):
    """An action in numbers. A subject is an agent, or for an action on pairs a pair."""

    action: Action
    editable: Flags  # per subject
    price: Ints  # per subject

    @property
    def cheapest(self) -> int | None:
        """None if no edit is allowed."""
        return int(self.price[self.editable].min()) if self.editable.any() else None


@dataclass(frozen=True)
class Action:
    """`protect` lists agents that no edit may touch. `price` is paid for whatever `prices` leaves out."""

    kind: ClassVar[str]
    noun: ClassVar[str]  # for one unit of cost
    idle: ClassVar[str] = "the market has nobody"  # why it has nothing to edit, if nobody is protected
    options: ClassVar[tuple[ActionOption, ...]] = ()
    on_pairs: ClassVar[bool] = False
    side: ClassVar[Side | None] = None  # of the agents that it edits, if only one
    resizes: ClassVar[bool] = False  # it changes capacities
    least_price: ClassVar[int] = 1
    stage: ClassVar[int] = 2  # in a mix, earlier stages are applied first

    _: KW_ONLY
    protect: Iterable[Agent] = ()
    prices: Mapping[Any, int] | None = None
    price: int = 1

    def __post_init__(self) -> None:
        protect = () if self.protect is None else agent_tuple(self.protect, "protect")
        prices = FrozenMapping({} if self.prices is None else self.prices, "prices must be a mapping")
        for key, price in prices.items():
            whole_number(price, f"the price of {quoted(key)}", self.least_price)
        object.__setattr__(self, "protect", protect)
        object.__setattr__(self, "prices", prices)
        object.__setattr__(
            self, "price", whole_number(self.price, f"the price of {self.kind}", self.least_price)
        )

    def works_under(self, rules: RuleSet) -> bool:
        """Whether it can be used on a market with rules."""
        return False

    # What it may touch

    def find(self, roster: Roster, agent: object, where: str) -> int:
        """A name that both sides have means the side that this action edits, if it edits only one."""
        if self.side and isinstance(agent, str | Integral) and agent in roster.numbers[self.side]:
            return roster.number(self.side, agent, where)
        return roster.find_holder(agent, where)

    def absentees(self, roster: Roster) -> list[int]:
        """The agents who start outside the market."""
        return []

    def terms(self, setting: Setting) -> Terms:
        price = np.full(len(setting.arrays.seats), self.price, np.int64)
        eligible = self.eligible(setting)
        for key, value in (self.prices or {}).items():
            price[self.find(setting.roster, key, "prices")] = value
        subjects = slice(len(eligible))  # the supervisors, who come last, are subjects of Seats alone
        return Terms(self, self.unprotected(setting)[subjects] & eligible, price[subjects])

    def unprotected(self, setting: Setting) -> Flags:
        """Per holder."""
        flags = np.ones(len(setting.arrays.seats), dtype=np.bool_)
        flags[[self.find(setting.roster, agent, "protect") for agent in self.protect]] = False
        return flags

    def eligible(self, setting: Setting) -> Flags:
        """The agents that it could edit if none were protected."""
        return np.ones(setting.lists.n_agents, dtype=np.bool_)

    def required(self, setting: Setting) -> Ints:
        """The subjects that every plan edits."""
        return np.empty(0, dtype=np.int32)

    def widen(self, latitude: Latitude, terms: Terms, setting: Setting) -> None:
        raise NotImplementedError

    # What it does

    def replay(self, change: ActionEdits, replay: Replay) -> Ints | None:
        """Make the edits, and return how often each pays its price (None: once)."""
        raise NotImplementedError

    def lessened(self, change: ActionEdits, subject: int, replay: Replay) -> Iterator[ActionEdits]:
        """The change with less done to one subject, the least first. `replay` is the market just before."""
        rest = {x: value for x, value in change.values.items() if x != subject}
        yield ActionEdits(change.subjects[change.subjects != subject], rest)

    # How it is told

    @classmethod
    def amount(cls, number: int) -> str:
        return counted(number, cls.noun)

    @staticmethod
    def sentence(called: Called, edit: Edit) -> str:
        raise NotImplementedError

    @staticmethod
    def advice(called: Called, edits: Sequence[Edit]) -> str | None:
        """All the edits as one short instruction, where an organiser could carry them out."""
        return None

    def proviso(self, terms: Terms) -> str | None:
        """What stands for "under this tie-break" in a claim, if the action can change the tie-break."""
        return None

    def named(self, change: ActionEdits, replay: Replay) -> Iterator[dict[str, Any]]:
        """The fields of each `Edit`. `replay` is the market just before this change."""
        roster = replay.setting.roster
        for agent in change.subjects.tolist():
            yield {"side": roster.party(agent), "agent": roster.holders[agent]}

    def numbered(self, edits: Sequence[Edit], setting: Setting) -> ActionEdits:
        """The reverse of `named`, for a roster whose names are text."""
        agents = [setting.roster.find_holder((edit.side, str(edit.agent)), "an edit") for edit in edits]
        return ActionEdits.of(np.array(agents, dtype=np.int32))

    def to_dict(self, roster: Roster) -> dict[str, Any]:
        def full_name(agent: object) -> list[Any]:
            x = self.find(roster, agent, self.kind)
            return [roster.party(x), roster.holders[x]]

        return {"kind": self.kind, **{f.name: saved(getattr(self, f.name), full_name) for f in fields(self)}}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        return cls(**{key: restored(value) for key, value in data.items() if key != "kind"})


@dataclass(frozen=True, kw_only=True)
class Sparing(Action):
    """An action that would make Include or Exclude trivial if it could edit the goal's own agents."""

    idle = "nobody is present but the goal's own agents, who are spared"
    options = (
        ActionOption("edit_goal_agents", "switch", "--edit-goal-agents", "do not spare the goal's agents"),
    )
    edit_goal_agents: bool = False

    def eligible(self, setting: Setting) -> Flags:
        flags = super().eligible(setting)
        flags[setting.named] = bool(self.edit_goal_agents)
        return flags


def subject(called: Called, edit: Edit) -> str:
    """The agent of an edit, for its sentence."""
    assert edit.side is not None
    assert edit.agent is not None
    return called(edit.side, edit.agent)
