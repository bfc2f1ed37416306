"""A promise is the place that someone was last told, whatever was changed since and in whatever order."""

import random
import re
from itertools import permutations

import pytest
from crowded import banded, indifferent
from pages import Season
from served import serving

import matchsway as ms


@pytest.fixture(scope="module")
def season():
    with serving() as server:
        yield Season(server)


def published(season, market, method=None):
    season.start(market, method).step("publish")
    return season.allocation


def without(market, *gone):
    left = {a: mine for a, mine in market.left.items() if a not in gone}
    right = {b: [[a for a in tie if a in left] for tie in market.ranking(("right", b))] for b in market.right}
    right = {b: [tie for tie in ties if tie] for b, ties in right.items()}
    return ms.Market(left, right, dict(market.capacities), minimums=dict(market.minimums) or None)


@pytest.mark.parametrize(
    ("seed", "minimum", "method"), [(1, 0, "ranks"), (2, 0, "tie-rule"), (3, 2, "ranks")]
)
def test_the_order_of_the_changes_decides_nothing(season, seed, minimum, method):
    rng, market = random.Random(seed), banded(18, seed, minimum)
    told = published(season, market, method)
    work = {"work.json": season.server.get("work.json")}
    one, other = rng.sample(sorted(told), 2)
    closing, shrinking = rng.sample(sorted(set(told.values())), 2)
    changes = [
        lambda: season.step("withdraw", name=one),
        lambda: season.step("cancel", name=closing),
        lambda: season.step("add", name="Late", choice1=told[other], choice2=told[one]),
        lambda: season.set_places(shrinking, 2),
    ]
    outcomes = []
    for order in rng.sample(list(permutations(changes)), 5):
        season.server.upload(work)
        for change in order:
            change()
        outcomes.append((season.allocation, season.to_tell))
    assert outcomes == outcomes[:1] * 5
    assert outcomes[0][1]


@pytest.mark.parametrize(("minimum", "method"), [(0, "ranks"), (0, "tie-rule"), (2, "first")])
def test_a_withdrawal_taken_back_leaves_nobody_to_tell(season, minimum, method):
    market = banded(15, 4, minimum)
    season.start(market, method)
    full = next(b for b in market.right if [*season.allocation.values()].count(b) == 3)
    pinned, moved, *_ = (a for a in market.left if season.allocation.get(a) != full)
    season.put("pin", pinned, next(b for b in market.right if b not in (*market.left[pinned], full)))
    season.put("move", moved, full)
    season.step("publish")
    told = season.allocation
    for name in market.left:
        season.step("withdraw", name=name)
        season.reopen()
        season.step("readmit", withdrawn=0)
        assert (season.allocation, season.to_tell) == (told, set()), name


def test_nor_does_an_export_that_left_someone_out(season):
    told = published(season, market := banded(15, 5), "ranks")
    for name in sorted(told)[:5]:
        season.export(without(market, name))
        assert name not in season.results
        season.export(market)
        assert (season.allocation, season.to_tell) == (told, set())


def test_no_promise_is_said_to_be_kept_while_someone_loses_what_they_were_told(season):
    market = indifferent({"Ana": ["Dams"], "Bo": ["Dams"], "Cy": ["Bees"]}, {"Dams": 1, "Bees": 1})
    assert published(season, market) == {"Ana": "Dams", "Cy": "Bees"}
    preview = season.put("pin", "Bo", "Dams")
    assert ("1 promise is broken" in preview, "No promise is broken" in preview) == (True, False)
    assert "1 promise is broken" in season.step("withdraw", name="Cy")
    assert "No promise is broken" in season.put("release", "Bo", None)
    assert season.allocation == {"Ana": "Dams"}


def test_a_late_change_does_not_undo_a_method_that_was_chosen_after_publishing(season):
    left = {"Ana": ["Dams", "Bees"], "Bo": ["Dams"], "Cy": ["Moss"]}
    assert published(season, indifferent(left, dict.fromkeys(["Dams", "Bees", "Moss"], 1)))["Ana"] == "Dams"
    assert "does not try to keep the published places" in season.choose("ranks")
    season.reopen()
    assert "1 promise is broken" in season.step("withdraw", name="Cy")
    assert (season.allocation, season.to_tell) == ({"Ana": "Bees", "Bo": "Dams"}, {"Ana", "Bo"})


def test_the_report_and_the_workbench_agree_on_a_published_allocation(season):
    told = published(season, banded(24, 6), "ranks")
    season.step("cancel", name=next(iter(told.values())))
    figure = r"(\d+) more places? would place all (\d+)"
    in_report = re.search(figure, report := season.report()).groups()
    assert in_report == re.search(figure, season.propose("everyone")).groups()
    assert "moving nobody who has a place" in report
    assert int(in_report[0]) >= int(in_report[1]) - len(season.allocation) > 0


def test_work_that_a_release_saved_between_two_tellings_keeps_its_promises(season, root):
    season.server.upload({"work.json": (root / "tests/stored/work-2-untold.json").read_bytes()})
    assert (season.allocation, season.to_tell) == ({"Bo": "Dams", "Cy": "Bees"}, {"Bo"})
    assert "Bo loses Dams: this is what they were last told" in season.step("readmit", withdrawn=0)
    assert (season.allocation, season.to_tell) == ({"Ana": "Dams", "Cy": "Bees"}, set())
