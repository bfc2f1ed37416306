"""Seeded markets and questions."""

import os
from itertools import groupby
from pathlib import Path
from random import Random

import numpy as np

import matchsway as ms
from matchsway.questions.actions import ACTIONS, Action
from matchsway.questions.goals import Goal
from matchsway.research import hitting_set_to_unique, school_choice

Question = tuple[ms.Market, Goal, Action]


def uniform_tables(n: int, seed: int = 0) -> np.ndarray:
    tables = np.tile(np.arange(n, dtype=np.int32), (2, n, 1))
    return np.random.default_rng(seed).permuted(tables, axis=2, out=tables)


def city(pupils: int, schools: int, seed: int = 0) -> ms.Market:
    return school_choice(pupils, right=schools, places=1.5, seed=seed)


def form(students: int, size: int = 3, seed: int = 0) -> ms.Market:
    """Five choices each, skewed demand, 1.5 seats a student, and projects that have no opinions."""
    random, projects = np.random.default_rng([seed, students]), round(1.5 * students / size)
    demand = random.lognormal(0, 0.8, projects)
    draws = random.choice(projects, (students, 12), p=demand / demand.sum()).tolist()
    left = {f"s{i}": [f"p{j}" for j in dict.fromkeys(mine)][:5] for i, mine in enumerate(draws)}
    right = {f"p{j}": [[]] for j in range(projects)}
    for a, mine in left.items():
        for b in mine:
            right[b][0].append(a)
    return ms.Market(left, right, dict.fromkeys(right, size))


def department(students: int, minimum: int = 0, classes: int = 1, seed: int = 0) -> ms.Market:
    """A `form` whose supervisors have three projects each, and may fill three quarters of their seats.

    They rank the students in so many `classes`: with 1 they have no opinion, and with 0 a strict one.
    """
    size = max(3, minimum + 2)
    lists, random = form(students, size, seed).to_dict(), np.random.default_rng([seed, classes])
    right, names, supervisors = {}, list(lists["right"]), {}
    applicants = {b: [] for b in names}
    for a, mine in lists["left"].items():
        for b in mine:
            applicants[b].append(a)
    for k in range(0, len(names), 3):
        offers = names[k : k + 3]
        theirs = sorted({a for b in offers for a in applicants[b]})
        grades = random.integers(classes, size=len(theirs)) if classes else random.permutation(len(theirs))
        grade = dict(zip(theirs, grades.tolist(), strict=True)).get

        def ranked(people: list[str], grade=grade) -> list[list[str]]:
            return [list(tie) for _, tie in groupby(sorted(people, key=grade), grade)]

        right |= {b: ranked(applicants[b]) for b in offers}
        supervisors[f"t{k // 3}"] = {"offers": offers, "capacity": max(size, 3 * size * len(offers) // 4)}
        if classes != 1:
            supervisors[f"t{k // 3}"]["ranking"] = ranked(theirs)
    minimums = dict.fromkeys(names, minimum) if minimum else None
    return ms.Market(lists["left"], right, lists["capacities"], supervisors=supervisors, minimums=minimums)


def wpi_years() -> dict[str, ms.Market]:
    """From the folder MATCHSWAY_WPI, which holds a folder for each year."""
    files = ("student_preference.csv", "project_preference.csv", "project_capacity.csv")
    folders = sorted(Path(os.environ["MATCHSWAY_WPI"]).glob("IQP*")) if "MATCHSWAY_WPI" in os.environ else []
    return {
        year.name.removeprefix("IQP"): ms.read_market(*(year / name for name in files)) for year in folders
    }


def missed_first_choices(market: ms.Market) -> list[tuple[object, object]]:
    today = ms.stable_matching(market)
    firsts = [(a, mine[0]) for a, mine in market.left.items() if mine and market.capacities[mine[0]]]
    return [(a, b) for a, b in firsts if today.get(a) != b]


def fixed_pairs(market: ms.Market) -> list[tuple[object, object]]:
    """Those of every stable matching."""
    worst = ms.stable_matching(market, "right")
    return [(a, b) for a, b in ms.stable_matching(market).items() if worst[a] == b]


def dear_wish(market: ms.Market, draw: Random, among: int = 5) -> tuple[object, object]:
    """Of some missed first choices, the one with the most conflicts."""

    def conflicts(wish: tuple[object, object]) -> int:
        return ms.solve(market, ms.Include([wish]), ms.Delete(), method="first-look").lower_bound or 0

    return max(draw.sample(missed_first_choices(market), among), key=conflicts)


def uniform_question(goal: str, action: str, n: int, seed: int) -> Question:
    """Include a random pair; make a random matching stable; make the left-optimal one unique."""
    random = np.random.default_rng([seed, n])
    left, right = uniform_tables(n, seed)
    market = ms.Market.from_arrays(left, right)
    if goal == "stable":
        target = dict(enumerate(random.permutation(n).tolist()))
        return (
            market,
            ms.Stable(target),
            ms.Add([("right", b) for b in range(n // 2)]) if action == "add" else ACTIONS[action](),
        )
    if goal == "unique":
        return market, ms.Unique(ms.stable_matching(market)), ACTIONS[action]()
    if action != "add":
        return market, ms.Include([random.integers(n, size=2).tolist()]), ACTIONS[action]()

    def matching_without(absent: set[tuple[str, int]]) -> dict[int, int]:
        lists = [
            {
                x: [y for y in row if (other, y) not in absent]
                for x, row in enumerate(table.tolist())
                if (side, x) not in absent
            }
            for table, side, other in ((left, "left", "right"), (right, "right", "left"))
        ]
        return dict(ms.stable_matching(ms.Market(*lists)))

    # A pair that adding half of the candidates makes stable, so that there is an answer.
    candidates = [(("left", "right")[x // n], x % n) for x in random.permutation(2 * n)[: n // 2].tolist()]
    today, then = matching_without(set(candidates)), matching_without(set(candidates[: n // 4]))
    pairs = [(a, b) for a, b in then.items() if today.get(a, b) != b and ("right", b) not in candidates]
    return market, ms.Include([pairs[random.integers(len(pairs))]]), ms.Add(candidates)


def hitting_set_question(sets: int, seed: int, elements: int = 20) -> Question:
    """The paper's construction for Unique by Add, from random sets of three elements."""
    random = np.random.default_rng(seed)
    family = [random.choice(elements, 3, replace=False).tolist() for _ in range(sets)]
    built = hitting_set_to_unique(family, elements, by="add")
    return built.market, built.goal, built.action
