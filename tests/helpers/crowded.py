"""Markets with many equally good allocations, too large for exhaustive search."""

import random

import matchsway as ms


def banded(students, seed, minimum=0, ties="order"):
    """Three choices each. Every project ranks in two bands, and has three places."""
    rng, projects = random.Random(seed), [f"p{j}" for j in range(students // 3)]
    weights = range(1, len(projects) + 1)
    left = {f"s{i}": list(dict.fromkeys(rng.choices(projects, weights, k=9)))[:3] for i in range(students)}
    right = {b: [[], []] for b in projects}
    for a, mine in left.items():
        for b in mine:
            right[b][rng.randrange(2)].append(a)
    right = {b: [band for band in bands if band] for b, bands in right.items()}
    minimums = dict.fromkeys(projects, minimum) if minimum else None
    return ms.Market(left, right, dict.fromkeys(projects, 3), minimums=minimums, ties=ties)


def indifferent(left, seats, **options):
    """Nobody ranks the students."""
    right = {b: [[]] for b in seats}
    for a, mine in left.items():
        for b in mine:
            right[b][0].append(a)
    return ms.Market(left, {b: ties if ties[0] else [] for b, ties in right.items()}, seats, **options)
