"""One action simulated by another, for Include on one-to-one markets (Section se:relManip).

Each takes a market, the pairs to include and a budget. Its construction decodes a result to the agents
("left", name), or for Forbid the pairs, that the simulated action edits. The lists are left short, so
the new agents cannot mix with those who end up single.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from matchsway.market.market import Market, arrays_of
from matchsway.market.names import Agent, Name, Side
from matchsway.questions.actions import Add, Swap
from matchsway.questions.goals import Include
from matchsway.research.construction import Blueprint, Construction, ranks_above
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError


class _Renumbered(Blueprint):
    """A market as a blueprint. Agents are renamed by number, so that new names cannot collide."""

    def __init__(self, market: Market, pairs: Iterable[Any], budget: int) -> None:
        super().__init__()
        self._roster, lists, *_ = arrays_of(market)
        if not lists.one_to_one:
            raise InputError("the simulations need capacities of 1")
        self.budget = whole_number(budget, "the budget", 0)
        self.tags = [f"{'mw'[x >= lists.n_left]}{x}" for x in range(lists.n_agents)]
        for x, tag in enumerate(self.tags):
            self.side_of(tag)[tag] = [self.tags[y] for y in lists.partner[lists.entries(x)]]
        ends = [
            (self._roster.number("left", a, "the goal"), self._roster.number("right", b, "the goal"))
            for a, b in Include(pairs).pairs
        ]
        self.goal = Include([(self.tags[a], self.tags[b]) for a, b in ends])
        self.others = [tag for x, tag in enumerate(self.tags) if not any(x in pair for pair in ends)]

    def side_of(self, tag: str) -> dict[str, list[str]]:
        return self.men if tag[0] == "m" else self.women

    def tagged(self, agents: Iterable[Agent]) -> list[str]:
        return list(dict.fromkeys(self.tags[self._roster.find(agent, "agents")] for agent in agents))

    def original(self, tag: str) -> tuple[Side, Name]:
        return self._roster.side(int(tag[1:])), self._roster.everyone[int(tag[1:])]

    def by_swap(self, switches: dict[str, tuple[int, Any]]) -> Construction:
        """Only entries k and k + 1 of each switch can be swapped, and doing so stands for its meaning."""
        pairs = {x: (self.men | self.women)[x][k : k + 2] for x, (k, _) in switches.items()}
        self.pad(self.budget, {x: {k: 1} for x, (k, _) in switches.items()})
        return Construction(
            self.market(complete=False),
            self.goal,
            Swap(),
            self.budget,
            lambda result: [
                switches[x][1] for x, pair in pairs.items() if ranks_above(result, x, *pair[::-1])
            ],
        )


def hold_back(plan: Blueprint, agent: str) -> str:
    """Keep an agent out of the market until the first two entries of the returned agent are swapped."""
    binder, spare = f"binder of {agent}", f"spare of {agent}"
    (plan.men if agent in plan.men else plan.women)[spare] = [binder]
    plan.bind(agent, binder, spare)
    return binder


def delete_by_add(market: Market, pairs: Iterable[Any], budget: int) -> Construction:
    """Adding an agent's mutual first choice takes it out of the market."""
    plan = _Renumbered(market, pairs, budget)
    binders = {f"binder of {tag}": tag for tag in plan.others}
    for binder, tag in binders.items():
        plan.bind(tag, binder)
    return Construction(
        plan.market(complete=False),
        plan.goal,
        Add(binders),
        plan.budget,
        lambda result: [plan.original(binders[str(edit.agent)]) for edit in result.edits],
    )


def restricted_by_swap(
    market: Market, pairs: Iterable[Any], agents: Iterable[Agent], budget: int
) -> Construction:
    """Only the `agents` may swap, and only their first two entries (Lemma lem:swapr)."""
    plan = _Renumbered(market, pairs, budget)
    return plan.by_swap(
        {tag: (0, plan.original(tag)) for tag in plan.tagged(agents) if len(plan.side_of(tag)[tag]) > 1}
    )


def add_by_swap(
    market: Market, pairs: Iterable[Any], candidates: Iterable[Agent], budget: int
) -> Construction:
    """One swap turns the first choice that holds a candidate away (Lemma cor:const-ex-swapr)."""
    plan = _Renumbered(market, pairs, budget)
    return plan.by_swap({hold_back(plan, tag): (0, plan.original(tag)) for tag in plan.tagged(candidates)})


def forbid_by_swap(market: Market, pairs: Iterable[Any], budget: int) -> Construction:
    """Each pair runs through a cycle of six agents, which one swap closes in on itself."""
    plan, switches = _Renumbered(market, pairs, budget), {}
    for m, w in [(m, w) for m, ranking in plan.men.items() for w in ranking if (m, w) not in plan.goal.pairs]:
        m_in, m_top, m_low, w_in, w_top, w_low = (
            f"{x}{part} of {m} {w}" for x in "mw" for part in ("'", " top", " low")
        )
        plan.men[m][plan.men[m].index(w)], plan.women[w][plan.women[w].index(m)] = w_in, m_in
        plan.men.update({m_in: [w_low, w, w_top], m_top: [w_top, w_in], m_low: [w_in, w_low]})
        plan.women.update({w_in: [m_top, m, m_low], w_top: [m_in, m_top], w_low: [m_low, m_in]})
        switches[m_in] = 1, (plan.original(m)[1], plan.original(w)[1])
    return plan.by_swap(switches)


def reorder_by_swap(market: Market, pairs: Iterable[Any], budget: int) -> Construction:
    """Each agent has a twin whose list is free to change, and pays a toll to let the twin take its place."""
    plan = _Renumbered(market, pairs, budget)
    twin = {tag: f"{tag} twin" for tag in plan.others}
    for tag in plan.tags:
        lists = plan.side_of(tag)
        lists[tag] = [x for other in lists[tag] for x in (other, twin.get(other)) if x]
        if tag in twin:
            lists[twin[tag]] = list(lists[tag])
    # A twin needs only to raise its partner. The toll is the least at which no savings buy another twin.
    climb = max((len(plan.side_of(tag)[tag]) - 1 for tag in twin), default=0)
    toll = plan.budget * max(climb, 0) + 1
    tolls: dict[str, dict[int, int]] = {}
    for tag in twin:
        plan.bind(twin[tag], f"binder of {tag}", tag)
        plan.side_of(tag)[tag].insert(0, f"binder of {tag}")
        tolls |= {f"binder of {tag}": {0: toll}, twin[tag]: dict.fromkeys(range(1, climb + 1), 1)}
    swaps = plan.budget * (toll + max(climb, 0))
    plan.pad(swaps, tolls)
    return Construction(
        plan.market(complete=False),
        plan.goal,
        Swap(),
        swaps,
        lambda result: [
            plan.original(tag) for tag in twin if ranks_above(result, f"binder of {tag}", tag, twin[tag])
        ],
    )
