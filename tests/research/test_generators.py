import json
from collections import Counter
from itertools import combinations, permutations

import pytest

import matchsway as ms
from matchsway import research
from matchsway.research.generators import GENERATORS, generator


@pytest.mark.parametrize("name", GENERATORS)
def test_a_seed_fixes_the_market(name, command, tmp_path):
    make = generator(name)
    assert make(16, seed=1) == make(16, seed=1)
    assert (make(16, seed=1) == make(16, seed=2)) == (name == "xor")
    assert command("generate", name, 16, "--seed", 1, "-o", tmp_path / "m.json")[0] == 0
    assert ms.read_market(tmp_path / "m.json") == make(16, seed=1)
    assert len(json.loads(command("generate", name, 16)[1])["left"]) == 16


@pytest.mark.parametrize("phi", [0, 0.5, 1])
def test_mallows_follows_its_law(phi):
    markets = (research.mallows(50, right=3, phi=phi, seed=seed) for seed in range(400))
    counts = Counter(ranking for market in markets for ranking in market.left.values())
    weights = {
        order: phi ** sum(x > y for x, y in combinations(order, 2)) for order in permutations(range(3))
    }
    for order, weight in weights.items():
        assert counts[order] / 20_000 == pytest.approx(weight / sum(weights.values()), abs=0.012)


def test_each_model_has_its_known_shape():
    assert ms.count_stable_matchings(research.xor(8)) == 268
    assert ms.count_stable_matchings(research.euclidean(60, dimensions=3)) == 1
    assert set(research.master_list(9, noise=0).right.values()) == {tuple(range(9))}
    city = research.school_choice(600, right=50, choices=3, places=1.5)
    assert (max(map(len, city.left.values())), sum(city.capacities.values()), city.notices) == (3, 900, ())


@pytest.mark.parametrize(
    ("spec", "size", "message"),
    [
        ("malows", 4, "did you mean 'mallows'"),
        ("mallows:psi=1", 4, "it has phi, right, length"),
        ("mallows:phi=2", 4, "from 0 to 1"),
        ("xor", 6, "power of two"),
        ("uniform", 10**6, "more than the limit"),
    ],
)
def test_bad_settings(spec, size, message, command):
    code, _, err = command("generate", spec, size)
    assert code == 2
    assert message in err


@pytest.mark.parametrize("name", GENERATORS)
def test_short_lists_and_ties_keep_the_order_that_was_drawn(name):
    whole, market = generator(name)(16, seed=1), generator(f"{name}:length=2,ties=0.5")(16, seed=1)
    assert dict(market.left) == {a: ranking[:2] for a, ranking in whole.left.items()}
    assert dict(market.right) == {
        b: tuple(a for a in ranking if b in market.left[a]) for b, ranking in whole.right.items()
    }
    assert (market.capacities, market.tie_break) == (whole.capacities, "order of appearance")


@pytest.mark.parametrize(("left", "right"), [(0, 1), (0.3, None), (0.6, 0)])
def test_ties_come_with_their_chance(left, right):
    market = research.uniform(100, ties=left, right_ties=right)
    for side, chance in (("left", left), ("right", left if right is None else right)):
        tied = sum(100 - len(market.ranking((side, x))) for x in range(100))
        assert tied / 9900 == pytest.approx(chance, abs=0.02)


@pytest.mark.parametrize("spec", ["uniform:ties=2", "uniform:length=0", "xor:right_ties=-1"])
def test_bad_lengths_and_chances(spec):
    with pytest.raises(ms.InputError, match="must be a"):
        generator(spec)(4)
