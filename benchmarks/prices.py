"""The bound by prices on dear questions: what it proves, its certificates, and two ways to find the prices.

Set MATCHSWAY_WPI to the folder of the WPI data to include it.
"""

import json
import math
import random
import time
from collections.abc import Iterator
from itertools import chain

import numpy as np
from scipy.optimize import Bounds, minimize

import matchsway as ms
from benchmarks.anytime import in_short
from benchmarks.instances import Question, city, dear_wish, uniform_question, wpi_years
from benchmarks.measure import best_seconds, header, row
from matchsway import checker
from matchsway.market.market import arrays_of
from matchsway.questions.question import pose
from matchsway.solving.pricing.ascent import TILT, TOLL, Ascent
from matchsway.solving.pricing.exact import no_prices, worth
from matchsway.solving.pricing.relaxation import Relaxation
from matchsway.solving.pricing.smoothed import choose, scratch_for
from matchsway.solving.pricing.tariff import FRONT, PARTNER
from matchsway.solving.pricing.tree import PriceTree

SECONDS = 20
NEAR = 0.98  # of a bound that both optimisers reach
STEPS, COOLING = (20, 60), 0.5  # of SciPy's optimiser at each heat; the better number of steps counts

Progress = list[tuple[float, float]]  # seconds, and the bound by then


def questions() -> Iterator[tuple[str, Question]]:
    draw = random.Random(0)
    campuses = [(f"WPI {year}", market) for year, market in wpi_years().items()]
    for name, market in (*campuses, ("town", city(6_000, 600))):
        yield f"{name}: Include by Swap", (market, ms.Include([dear_wish(market, draw)]), ms.Swap())
    for name, market in campuses[:1]:
        yield f"{name}: Include by Reorder", (market, ms.Include([dear_wish(market, draw)]), ms.Reorder())
    for n, seed in ((70, 0), (70, 1), (100, 0), (100, 1)):
        yield f"n = {n}: Include by Swap", uniform_question("include", "swap", n, seed)


def certificates() -> None:
    header("Question", "Conflicts", "Answer", "Seconds", "Certified", "Cases", "MB", "Seconds to check")
    for name, question in questions():
        result = ms.solve(*question, time_limit=SECONDS)
        certificate = ms.certify(result, time_limit=SECONDS)
        content = certificate.to_dict()
        row(
            name,
            ms.solve(*question, method="first-look").lower_bound,
            in_short(result),
            f"{result.seconds:.1f}",
            certificate.bound,
            certificate.cases,
            f"{len(json.dumps(content, separators=(',', ':'))) / 1e6:.1f}",
            f"{best_seconds(lambda content=content: checker.check(content), runs=1):.1f}",
        )


def by_momentum(relaxation: Relaxation) -> Progress:
    """Ours, until it would split."""
    tree, started, progress = PriceTree(relaxation, lambda: 10**9, checkable=True), time.perf_counter(), []
    for ascent in tree.grow():
        progress.append((time.perf_counter() - started, tree.root.value))
        if ascent is not None:
            break
    return progress


def by_scipy(relaxation: Relaxation, steps: int) -> Progress:
    """L-BFGS-B on the same smoothed bound, from the same heat."""
    lists, tariff, barred = relaxation.lists, relaxation.tariff, relaxation.barred({})
    diagram = relaxation.narrowed(barred, no_prices(lists), None)
    ascent = Ascent(lists, tariff, diagram, no_prices(lists), PriceTree(relaxation, lambda: 10**9).root.heat)
    scratch, charges, roles = scratch_for(lists, diagram), ascent.position.charges, ascent.chances.roles
    mine, theirs = slice(lists.n_pairs), lists.mirror[: lists.n_pairs]

    def downhill(flat: np.ndarray) -> tuple[float, np.ndarray]:
        toll, tilt = flat[TOLL::2], flat[TILT::2]
        charges[mine, FRONT] = charges[theirs, FRONT] = toll
        charges[mine, PARTNER], charges[theirs, PARTNER] = toll / 2 + tilt, toll / 2 - tilt
        height = choose.compiled(lists, tariff, diagram, charges, ascent.heat, ascent.chances, scratch)
        left, right = roles[mine], roles[theirs]
        paid = left[:, FRONT] + right[:, FRONT] + (left[:, PARTNER] + right[:, PARTNER]) / 2
        return toll.sum() - height, np.column_stack([1 - paid, right[:, PARTNER] - left[:, PARTNER]]).ravel()

    limits = Bounds(np.tile([0, -np.inf], lists.n_pairs), np.inf)  # no question here forbids pairs
    flat, progress, spent = np.zeros(2 * lists.n_pairs), [], 0.0
    while spent < SECONDS and ascent.heat > 1e-5:
        started = time.perf_counter()
        flat = minimize(
            downhill, flat, jac=True, method="L-BFGS-B", bounds=limits, options={"maxiter": steps}
        ).x
        spent += time.perf_counter() - started
        ascent.position.prices[:] = flat.reshape(-1, 2)
        prices = ascent.rounded()
        progress.append((spent, worth(lists, tariff, diagram, barred, prices) / prices.unit))
        ascent.heat *= COOLING
    return progress


def seconds_to(progress: Progress, bound: float) -> float:
    return next((seconds for seconds, value in progress if value >= bound), math.inf)


def optimisers() -> None:
    header("Question", "Our bound", "SciPy's", f"Our seconds to {NEAR:.0%} of the lower", "SciPy's, × that")
    for name, (market, goal, action) in list(questions())[::2]:
        relaxation = Relaxation(pose(arrays_of(market), goal, action))
        by_momentum(relaxation)  # which finds how deep the diagrams must be
        relaxation.affordable = relaxation.size
        ours, theirs = by_momentum(relaxation), [by_scipy(relaxation, steps) for steps in STEPS]
        bounds = [max(value for _, value in progress) for progress in (ours, chain(*theirs))]
        seconds = seconds_to(ours, NEAR * min(bounds))
        slower = min(seconds_to(progress, NEAR * min(bounds)) for progress in theirs) / seconds
        row(name, *(f"{bound:.1f}" for bound in bounds), f"{seconds:.2f}", f"{slower:.1f}")


def main() -> None:
    certificates()
    print()
    optimisers()
