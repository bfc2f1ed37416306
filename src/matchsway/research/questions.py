"""Random goals for a market."""

from __future__ import annotations

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Matching
from matchsway.questions.actions import ACTIONS, Action, Add
from matchsway.questions.goals import Exclude, Goal, Include, Placed, Stable, Unique, Unstable
from matchsway.questions.setting import SINGLE, SOLVING
from matchsway.stability.deferred_acceptance import optimal_choice
from matchsway.support.errors import InputError
from matchsway.support.integers import NONE, Ints

GOALS = (*(str(aim) for aim in SOLVING if aim in SINGLE), "unique-optimal")


def draw_question(market: Market, goal: str, action: str, seed: int) -> tuple[Goal, Action]:
    """The goal depends on the seed and not on the action, so that actions can be compared in pairs."""
    lists = arrays_of(market).lists
    roster = arrays_of(market).roster
    random = np.random.default_rng([seed, 1])
    made: Goal
    spared = np.empty(0, dtype=np.int32)
    if "clude" in goal:
        including, today = goal.startswith("include"), optimal_choice(lists)
        pool = (
            np.flatnonzero(lists.seats[lists.partner[: lists.n_pairs]]) if including else today[today != NONE]
        )
        if not len(pool):
            raise InputError("this market has no pair to ask about")
        pair = random.choice(pool, 1)
        made = (Include if including else Exclude)(
            arrays_of(market).named_pairs(pair), every=goal.endswith("every")
        )
        spared = np.concatenate([lists.owner(pair), lists.partner[pair]])
    elif goal == "placed":
        made = Placed()
    elif goal == "unique-any":
        made = Unique()
    else:
        choice = _random_matching(lists, random) if goal in ("stable", "unique") else optimal_choice(lists)
        make = Stable if goal == "stable" else Unstable if goal == "unstable" else Unique
        made = make(Matching.of(arrays_of(market), choice))
    if ACTIONS[action] is not Add:
        return made, ACTIONS[action]()
    # For a target matching, candidates on both sides would nearly always all have to be added.
    pool = np.setdiff1d(np.arange(0 if len(spared) else lists.n_left, lists.n_agents), spared)
    absent = random.permutation(pool)[: lists.n_agents // 4].tolist()
    return made, Add([(roster.side(x), roster.everyone[x]) for x in absent])


def _random_matching(lists: Lists, random: np.random.Generator) -> Ints:
    """Left agents in random order take a random free seat: uniform if the lists are complete."""
    choice, room = np.full(lists.n_left, NONE, dtype=np.int32), lists.seats.copy()
    for a in random.permutation(lists.n_left):
        if len(free := np.flatnonzero(room[lists.partner[lists.start[a] : lists.start[a + 1]]])):
            choice[a] = lists.start[a] + random.choice(free)
            room[lists.partner[choice[a]]] -= 1
    return choice
