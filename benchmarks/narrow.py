"""Methods, and parts of methods, that are for few questions: each is left out on those that it is for."""

import random
from collections.abc import Iterator
from contextlib import AbstractContextManager
from unittest import mock

import numpy as np

import matchsway as ms
from benchmarks.anytime import in_short
from benchmarks.instances import Question, city, dear_wish, fixed_pairs, wpi_years
from benchmarks.measure import header, row
from benchmarks.methods import leaving_out
from matchsway.research import uniform
from matchsway.solving.bounds import first_bounds
from matchsway.solving.sieve import descent

SECONDS, SEEDS = 5, range(3)


def _parting(market: ms.Market, draw: random.Random) -> ms.Exclude:
    """Of five pairs of every stable matching, the one that looks dearest."""
    goals = [ms.Exclude([pair]) for pair in draw.sample(fixed_pairs(market), 5)]
    costs = [ms.solve(market, goal, ms.Delete(), method="direct").cost or 0 for goal in goals]
    return goals[int(np.argmax(costs))]


def trials() -> Iterator[tuple[str, AbstractContextManager[object], str, list[Question]]]:
    draw, campuses = random.Random(0), list(wpi_years().values())
    for n in (300, 1000):
        questions = [(uniform(n, seed=seed), ms.Unique(), ms.Swap()) for seed in SEEDS]
        yield "`successors`", leaving_out("successors"), f"`Unique()` by Swap, n = {n:,}", questions
    for name, markets in (("WPI", campuses), ("towns", [city(6_000, 600, seed) for seed in SEEDS])):
        questions = [(market, ms.Include([dear_wish(market, draw)]), ms.Reorder()) for market in markets]
        without = mock.patch.object(first_bounds, "crowding_bound", return_value=0)
        yield "crowding", without, f"Include by Reorder, {name}", questions
    for action in (ms.Delete(), ms.Reorder()):
        questions = [(market, _parting(market, draw), action) for market in campuses]
        without = mock.patch.object(descent, "closable", return_value=np.zeros(0, np.int64))
        yield "the sieve's closing", without, f"Exclude by {action.kind.title()}, WPI", questions


def answers(questions: list[Question]) -> str:
    results = [ms.solve(*question, time_limit=SECONDS) for question in questions]
    return f"{', '.join(map(in_short, results))} in {sum(result.seconds for result in results):.1f} s"


def main() -> None:
    header("Left out", "Questions", "With it", "Without it")
    for name, without, label, questions in trials():
        if questions:
            usual = answers(questions)
            with without:
                row(name, label, usual, answers(questions))
