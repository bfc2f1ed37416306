"""The goals and the actions that a sweep has by name, drawn for one market."""

from __future__ import annotations

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Matching
from matchsway.market.names import Agent
from matchsway.questions.actions import ACTIONS, Action, Add
from matchsway.questions.actions.mixes import parsed_mix
from matchsway.questions.goals import Exclude, Goal, Include, Placed, Stable, Unique, Unstable
from matchsway.questions.setting import SINGLE, SOLVING
from matchsway.research.construction import one_of
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Ints

GOALS = (*(str(aim) for aim in SOLVING if aim in SINGLE), "unique-optimal")


def draw_goal(market: Market, name: str, random: np.random.Generator) -> Goal:
    arrays = arrays_of(market)
    lists = arrays.lists
    if "clude" in one_of(name, "a goal", *GOALS):
        including, today = name.startswith("include"), optimal_choice(lists)
        pool = (
            np.flatnonzero(lists.seats[lists.partner[: lists.n_pairs]]) if including else today[today != NONE]
        )
        if not len(pool):
            raise InputError("this market has no pair to ask about")
        pairs = arrays.named_pairs(random.choice(pool, 1))
        return (Include if including else Exclude)(pairs, every=name.endswith("every"))
    if name == "placed":
        return Placed()
    if name == "unique-any":
        return Unique()
    choice = _random_matching(lists, random) if name in ("stable", "unique") else optimal_choice(lists)
    make = Stable if name == "stable" else Unstable if name == "unstable" else Unique
    return make(Matching.of(arrays, choice))


def draw_actions(market: Market, goal: Goal, mix: str, random: np.random.Generator) -> list[Action]:
    """Add gets a quarter of the agents as its candidates, but none that the goal names."""
    if Add.kind not in dict(parsed_mix(mix, "an action")):
        return actions_of(mix, [])
    roster, lists, *_ = arrays = arrays_of(market)
    spared = goal.setting(arrays, np.zeros(lists.n_agents, dtype=np.bool_), True).named
    # For a target matching, candidates on both sides would nearly always all have to be added.
    pool = np.setdiff1d(np.arange(0 if len(spared) else lists.n_left, lists.n_agents), spared)
    absent = random.permutation(pool)[: lists.n_agents // 4].tolist()
    return actions_of(mix, [(roster.side(x), roster.everyone[x]) for x in absent])


def actions_of(mix: str, candidates: list[Agent]) -> list[Action]:
    return [
        Add(candidates, price=price) if kind == Add.kind else ACTIONS[kind](price=price)
        for kind, price in parsed_mix(mix, "an action")
    ]


def _random_matching(lists: Lists, random: np.random.Generator) -> Ints:
    """Left agents in random order take a random free seat: uniform if the lists are complete."""
    choice, room = np.full(lists.n_left, NONE, dtype=np.int32), lists.seats.copy()
    for a in random.permutation(lists.n_left):
        if len(free := np.flatnonzero(room[lists.partner[lists.start[a] : lists.start[a + 1]]])):
            choice[a] = lists.start[a] + random.choice(free)
            room[lists.partner[choice[a]]] -= 1
    return choice
