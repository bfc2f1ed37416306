"""A question of every kind that some method is meant for, drawn from a seed."""

import random
from collections.abc import Iterator
from typing import NamedTuple

import matchsway as ms
from benchmarks.anytime import adjusted
from benchmarks.instances import dear_wish, fixed_pairs, hitting_set_question, uniform_question, wpi_years
from benchmarks.ties import coarse
from matchsway.questions.actions import ACTIONS, Action
from matchsway.questions.goals import Goal, Objective
from matchsway.research import school_choice, uniform


class Asked(NamedTuple):
    label: str
    market: ms.Market
    goal: Goal
    actions: list[Action]


def _actions(words: str) -> list[Action]:
    """Such as "swap+delete:3". "free" is free ties."""
    parts = (word.replace("free", "tiebreak:0").partition(":") for word in words.split("+"))
    return [ACTIONS[kind](price=int(price or 1)) for kind, _, price in parts]


def _goals(market: ms.Market, draw: random.Random) -> dict[str, Goal]:
    today = ms.stable_matching(market)
    wish = dear_wish(market, draw, among=3)  # an easy one tells the methods apart less
    fixed = draw.choice([(a, b) for a, b in fixed_pairs(market) if market.left[a][0] != b])
    target, everyone = adjusted(market, draw), len(market.left)
    return {
        "include": ms.Include([wish]),
        "include-every": ms.Include([wish], every=True),
        "exclude": ms.Exclude([fixed]),
        "exclude-every": ms.Exclude([fixed], every=True),
        "stable": ms.Stable(target),
        "unique": ms.Unique(target),
        "unique-any": ms.Unique(),
        "unstable": ms.Unstable(today),
        "place-all": ms.Placed(),
        "place-20-more": ms.Placed(at_least=min(len(today) + 20, everyone)),
        "first-choices": ms.Placed(top=1),
        "most-placed-for-0": Objective("placed", 0),
        "most-placed-for-20": Objective("placed", 20),
        "ranks-for-0": Objective("ranks", 0),
        "ranks-for-10": Objective("ranks", 10),
    }


_CAMPUS = {
    "include": "swap reorder forbid seats free tiebreak swap+free delete+free swap+delete:3",
    "exclude": "swap reorder forbid delete seats forbid+free",
    "stable": "swap reorder forbid delete seats tiebreak swap+free delete+free delete+reorder:5",
    "unique": "swap delete",
    "place-all": "seats seats+free",
    "place-20-more": "seats swap tiebreak seats+forbid",
    "first-choices": "swap",
    "most-placed-for-0": "free",
    "most-placed-for-20": "seats forbid",
    "ranks-for-0": "free",
    "ranks-for-10": "seats",
}
_TOWN = {
    "include": "reorder delete free delete+free",
    "include-every": "forbid",
    "place-all": "seats",
    "most-placed-for-0": "free",
    "most-placed-for-20": "seats",
}
_VILLAGE = {"include": "free forbid+free", "place-all": "seats", "ranks-for-10": "seats"}
_MARRIAGE = {
    "include": "swap forbid reorder delete forbid+reorder:2",
    "include-every": "swap delete",
    "exclude-every": "forbid",
    "unique": "swap reorder forbid delete",
    "unique-any": "swap reorder delete",
    "unstable": "swap",
}
_RANDOM_GOALS = (
    ("include", "add", 400),
    ("stable", "delete", 500),
    ("stable", "add", 500),
    ("unique", "delete", 1500),
    ("unique", "reorder", 500),
    ("unique", "swap", 30),
)


def questions(seed: int) -> Iterator[Asked]:
    years = list(wpi_years().values()) or [coarse(school_choice(1000, right=50, seed=seed), 5)]
    markets = (
        ("campus", years[seed % len(years)], _CAMPUS),
        ("town", coarse(school_choice(6_000, right=600, places=1.5, seed=seed), 3), _TOWN),
        ("village", coarse(school_choice(400, right=20, places=1, seed=seed), 10), _VILLAGE),
        ("uniform 100", uniform(100, seed=seed), _MARRIAGE),
    )
    for name, market, cells in markets:
        goals = _goals(market, random.Random(seed))
        for goal, mixes in cells.items():
            for mix in mixes.split():
                yield Asked(f"{name}: {goal} by {mix}", market, goals[goal], _actions(mix))
    for goal, kind, n in _RANDOM_GOALS:
        market, wanted, action = uniform_question(goal, kind, n, seed)
        yield Asked(f"uniform {n}: {goal} by {kind}", market, wanted, [action])
    market, wanted, action = hitting_set_question(100, seed)
    yield Asked("hitting set: unique by add", market, wanted, [action])
