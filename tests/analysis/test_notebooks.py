"""Every result shows as a table, in which names stay text, and gives its rows as a data frame."""

import pickle
import sys

import pandas as pd
import pytest

import matchsway as ms

ODD = "<b>$x$"
LISTS = {ODD: [7, 8], "Bo": [7, 8], "Cy": [7]}, {7: [[ODD, "Bo", "Cy"]], 8: ["Bo", ODD]}
MARKET = ms.Market(*LISTS)
DAY = ms.Market(*LISTS, periods={7: ["am"], 8: ["pm"]})
CROSSED = ms.Market({ODD: ["x", "y"], "b": ["y", "x"]}, {"x": ["b", ODD], "y": [ODD, "b"]})


def published(market):
    return ms.Season(market, seed=1).choose("lottery").season.publish().season


def of_any_market(market):
    return {
        "allocate": lambda: ms.allocate(market),
        "lottery": lambda: ms.lottery(market),
        "revise": lambda: ms.revise(market, ms.allocate(market).assignment),
        "overview": lambda: ms.allocate(market).overview,
        "seats": lambda: ms.solve(market, ms.Placed(), ms.Seats()),
        "placement": lambda: ms.allocate(market).explain(ODD if market is DAY else "Bo"),
        "season": lambda: published(market),
        "step": lambda: published(market).set_capacities({7: 0}),
        "comparison": lambda: ms.Season(market).compare(),
    }


RESULTS = {
    **of_any_market(MARKET),
    **{f"{name}, timetables": make for name, make in of_any_market(DAY).items()},
    "improve": lambda: ms.improve(MARKET, ms.Seats(), 2),
    "matching": lambda: ms.stable_matching(MARKET),
    "odds": lambda: ms.odds(MARKET, 20),
    "audit": lambda: ms.audit(MARKET),
    "explanation": lambda: ms.explain(MARKET, "Cy", 7),
    "saved": lambda: ms.read_result(ms.solve(MARKET, ms.Include([(ODD, 8)]), ms.Swap()).to_dict()),
    "blocking pairs": lambda: ms.blocking_pairs(MARKET, {}),
    "stable pairs": lambda: ms.stable_pairs(MARKET),
    "rotations": lambda: ms.rotations(CROSSED),
    "rule costs": lambda: ms.rule_costs(ms.Market(*LISTS, {7: 2}, apart=[[ODD, "Cy"]])),
}


def rows(result):
    return [
        tuple(None if x is pd.NA else x for x in row) for row in result.to_frame().itertuples(index=False)
    ]


@pytest.mark.parametrize("name", RESULTS)
def test_it_shows_as_a_table_and_has_a_frame(name):
    result = RESULTS[name]()
    shown, frame = result._repr_html_(), result.to_frame()
    assert (shown.startswith("<table"), "<b>" in shown) == (True, False)
    assert len(frame) > 0
    assert shown.split("<table")[-1].count("<tr>") == 1 + len(frame)


def test_the_rows_are_those_of_the_result():
    assert rows(ms.Overview(MARKET)) == [(ODD, 7, None, 1), ("Bo", 8, None, 2), ("Cy", None, None, None)]
    assert ms.Overview(MARKET).to_frame()["right"].dtype == "Int64"
    found = ms.allocate(DAY)
    assert {row[:3] for row in rows(found) if row[1]} == set(found.assignment)
    assert {row[0] for row in rows(found)} == set(DAY.left)
    revised = ms.revise(MARKET.with_capacities({8: 0}), ms.stable_matching(MARKET))
    assert {row[0]: row[-1] for row in rows(revised) if row[-1]} == {
        x.left: x.effect for x in revised.changes
    }
    season = published(MARKET)
    assert {row[0]: row[-1] for row in rows(season)} == {a: season.how(a) for a in MARKET.left}
    chances = ms.odds(MARKET, 50).to_frame().groupby("left")["chance"].sum()
    assert list(chances) == pytest.approx([1, 1, 1])
    result = ms.solve(MARKET, ms.Placed(), ms.Seats())
    assert result.to_frame()["cost"].sum() == result.cost == 2


def test_a_result_with_no_answer_shows_why():
    clash = ms.allocate(ms.Market(*LISTS, {7: 5}, minimums={7: 4}, must_run=[7]))
    assert ("cannot all be kept" in clash._repr_html_(), rows(clash)) == (True, [])
    assert "infeasible" in ms.solve(MARKET, ms.Placed(), ms.Swap())._repr_html_()
    certificate = ms.certify(ms.solve(MARKET, ms.Include([("Cy", 7)]), ms.Swap()))
    assert "<th>bound</th><td>2</td>" in certificate._repr_html_()


def test_a_long_table_is_cut_and_says_so():
    matching = ms.stable_matching(ms.Market.from_arrays([[i] for i in range(50)], [[i] for i in range(50)]))
    assert ("and 30 more rows" in matching._repr_html_(), len(matching.to_frame())) == (True, 50)


def test_a_list_is_still_a_list():
    pairs = ms.stable_pairs(MARKET)
    copy = pickle.loads(pickle.dumps(pairs))
    assert (copy, repr(pairs), rows(copy)) == ([*pairs], repr([*pairs]), [*pairs])


def test_only_the_frame_needs_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    assert "Bo" in ms.allocate(MARKET)._repr_html_()
    with pytest.raises(ms.InputError, match="pip install pandas"):
        ms.allocate(MARKET).to_frame()
