"""Markets in which one side has no lists, or short ones."""

import random
import tracemalloc

import pytest
from samples import LAYOUTS, LEFT, RIGHT, as_csv, save_workbook, tables, with_column

import matchsway as ms

SEATS = {"Dams": 2, "Bees": 1, "Tides": 3}
PLACES = [["Project", "Places"], *SEATS.items()]
APPLICANTS = {b: [a for a in LEFT if b in LEFT[a]] for b in RIGHT}
INDIFFERENT = ms.Market(LEFT, {b: [mine] for b, mine in APPLICANTS.items()}, SEATS)
CHOICES = tables("choices")[0]


@pytest.mark.parametrize("layout", [name for name in LAYOUTS if name != "choices, other columns"])
def test_right_agents_with_only_capacities_are_indifferent(layout, write):
    left, places = write("l.csv", as_csv(tables(layout)[0])), write("r.csv", as_csv(PLACES))
    for market in (
        ms.read_market(left, places),
        ms.read_market(left, None, places),
        ms.read_market(left, None, SEATS),
    ):
        assert sorted(market.left.items()) == sorted(INDIFFERENT.left.items())
        assert all([set(tie) for tie in market.ranking(("right", b))] == [set(APPLICANTS[b])] for b in RIGHT)
        assert market.capacities == SEATS
        assert "indifferent" in market.notices[0]


def test_other_containers_of_a_side_without_lists(tmp_path, write):
    assert ms.read_market({"students": LEFT, "capacities": SEATS}) == INDIFFERENT
    assert (
        ms.read_market({"students": LEFT, "projects": {b: {"seats": n} for b, n in SEATS.items()}})
        == INDIFFERENT
    )
    assert ms.read_market(LEFT, SEATS) == INDIFFERENT
    assert (
        ms.read_market(save_workbook(tmp_path / "m.xlsx", {"Places": PLACES, "Form": CHOICES})) == INDIFFERENT
    )
    text = "".join(f"{a}: {' > '.join(mine)}\n" for a, mine in LEFT.items())
    assert ms.read_market(write("l.txt", text), None, SEATS) == INDIFFERENT


def test_lists_that_fit_no_name_do_not_pass_for_indifference(write):
    right = [
        ["Project", "Places", "Eins", "Zwei"],
        ["Dams", 2, "s1", "s2"],
        ["Bees", 1, "s2", "s1"],
        ["Tides", 1, "s1"],
    ]
    with pytest.raises(ms.InputError, match="right side ranks nobody"):
        ms.read_market(write("l.csv", as_csv(CHOICES)), write("r.csv", as_csv(right)))


def test_numbers_beside_the_applicants_may_be_a_master_list(write):
    left = write("l.csv", as_csv(with_column(CHOICES, "Grade", [61, "74,5", 80, 61], 1)))
    with pytest.raises(ms.InputError, match="--columns Grade=high-first or --columns Grade=low-first"):
        ms.read_market(left, None, SEATS)
    assert ms.read_market(left, None, SEATS, columns={"Grade": "ignore"}) == INDIFFERENT
    best, worst = (
        ms.read_market(left, None, SEATS, columns={"Grade": f"{end}-first"}) for end in ("high", "low")
    )
    assert best.ranking(("right", "Tides")) == [["Ravi"], ["Ida"], ["Noé", "Mei"]]
    assert worst.ranking(("right", "Tides")) == [["Noé", "Mei"], ["Ida"], ["Ravi"]]


@pytest.mark.parametrize(
    ("times", "outcome"),
    [
        (["2026-03-02 09:00", "2026-03-01 10:00", "", "2026-03-01 09:00"], ("Mei", "Ida", "Noé", "Ravi")),
        (
            ["3/4/2026 9:00", "13/3/2026 9:00", "2/4/2026 9:00", "1/5/2026 9:00"],
            ("Ida", "Ravi", "Noé", "Mei"),
        ),
        (["3/4/2026 9:00", "4/3/2026 9:00", "2/4/2026 9:00", "1/5/2026 9:00"], "put the day first"),
        (["1", "2", "B+", "4"], "row 4, column 6: a master list needs numbers or dates, not 'B\\+'"),
    ],
)
def test_the_time_of_submission_as_a_master_list(times, outcome, write):
    left = write("l.csv", as_csv(with_column(CHOICES, "Sent", times)))
    if isinstance(outcome, str):
        with pytest.raises(ms.InputError, match=outcome):
            ms.read_market(left, None, SEATS, columns={"Sent": "low-first"})
    else:
        assert ms.read_market(left, None, SEATS, columns={"Sent": "low-first"}).right["Tides"] == outcome


@pytest.mark.parametrize("seed", range(40))
def test_completed_lists_agree_with_the_definition(seed):
    """Vetoes, then the unlisted tied at the end, then two master lists within each tie."""
    rng = random.Random(seed)
    names = {"left": list("abcde"), "right": list("wxyz")}
    other = {"left": "right", "right": "left"}
    opened = {side: rng.random() < 0.5 for side in names}
    tiers, vetoes, merit = {}, {}, {}
    for side, mine in names.items():
        for x in mine:
            theirs = names[other[side]]
            tiers[x] = {y: rng.randint(1, 2) for y in theirs if rng.random() < 0.6 or {x, y} == {"a", "w"}}
            vetoes[x] = [y for y in theirs if rng.random() < 0.1 and {x, y} != {"a", "w"}]
            merit[x] = rng.randint(1, 2), rng.randint(1, 2)
    data = {
        side: {
            x: {"preferences": tiers[x], "no": vetoes[x], "m": merit[x][0], "k": merit[x][1]} for x in mine
        }
        for side, mine in names.items()
    }
    market = ms.read_market(
        data,
        numbers="ranks",
        unlisted=tuple("last" if opened[side] else None for side in names),
        columns={"no": "veto", "k": "low-first", "m": "high-first"},
    )

    def accepts(side, x, y):
        return y not in vetoes[x] and (y in tiers[x] or opened[side])

    for side, mine in names.items():
        for x in mine:
            keys = {
                y: (tiers[x].get(y, 9), merit[y][1], -merit[y][0])
                for y in names[other[side]]
                if accepts(side, x, y) and accepts(other[side], y, x)
            }
            expected = [[y for y in keys if keys[y] == key] for key in sorted(set(keys.values()))]
            assert market.ranking((side, x)) == expected


def test_memory_follows_the_pairs_that_both_accept():
    left = {f"p{i}": [f"s{i}", f"s{(i + 1) % 3000}"] for i in range(3000)}
    tracemalloc.start()
    market = ms.read_market(left, {f"s{i}": [f"p{i}"] for i in range(3000)}, unlisted=",last")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert market.right["s1"] == ("p1", "p0")
    assert peak < 3000 * 3000


@pytest.mark.parametrize(
    ("left", "right", "message"),
    [
        ("Ana,Bo,Cy,Note\nx,x,x,ok\ny,y,y,ok", "Project,Places\nx,1\ny,1", "no project is named 'ok'"),
        ("Ana,x\nBo,y", "Project,Places,Ranking\nx,1,\ny,1,", "right side ranks nobody"),
        ("Name,1st\nAna,x\nBo,y", "Project,Places\n,1\n,1", "r.csv: found no names"),
    ],
)
def test_a_side_without_lists_does_not_make_any_reading_fit(left, right, message, write):
    with pytest.raises(ms.InputError, match=message):
        ms.read_market(write("l.csv", left), write("r.csv", right))
