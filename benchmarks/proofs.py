"""Hard problems: how many markets are proven in 20 s, by matchsway and by the plain model."""

import multiprocessing

import matchsway as ms
from benchmarks.instances import Question, hitting_set_question, uniform_question
from benchmarks.measure import header, row
from benchmarks.plain_model import plain_optimum
from matchsway.market.market import arrays_of
from matchsway.questions.question import pose

SECONDS, SEEDS = 20, range(3)
SIZES = {  # a size within the plain model's reach, to check it, and the size measured
    ("include", "swap"): (6, 100),
    ("include", "reorder"): (12, 300),
    ("include", "forbid"): (12, 150),
    ("include", "add"): (24, 800),
    ("stable", "delete"): (20, 1500),
    ("unique", "delete"): (12, 1500),
    ("unique", "reorder"): (6, 1000),
    ("unique", "swap"): (6, 100),
    ("unique", "add"): (5, 100),
}


def draw(goal: str, action: str, n: int, seed: int) -> Question:
    return (
        hitting_set_question(n, seed)
        if (goal, action) == ("unique", "add")
        else uniform_question(goal, action, n, seed)
    )


def plain(question: Question) -> int | None:
    """In a process of its own, so that the limit covers building the model."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(
                plain_optimum, (pose(arrays_of(question[0]), *question[1:]), SECONDS)
            ).get(SECONDS + 1)
        except multiprocessing.TimeoutError:
            return None


def main() -> None:
    header("Problem", "n", "Plain model proves the first", "matchsway proves", "Its costs", "Its seconds")
    for (goal, action), (small, n) in SIZES.items():
        check = draw(goal, action, small, 0)
        assert plain(check) == ms.solve(*check).cost
        questions = [draw(goal, action, n, seed) for seed in SEEDS]
        results = [ms.solve(*question, time_limit=SECONDS) for question in questions]
        row(
            f"{goal.title()} by {action.title()}",
            n,
            "no" if plain(questions[0]) is None else "yes",
            f"{sum(result.status == 'optimal' for result in results)} of {len(SEEDS)}",
            ", ".join(
                str(r.cost) if r.status == "optimal" else f"{r.lower_bound} to {r.cost}" for r in results
            ),
            ", ".join(f"{result.seconds:.1f}" for result in results),
        )
