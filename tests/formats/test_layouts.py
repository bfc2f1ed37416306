"""Every layout and container gives the same market, and what is ambiguous asks for an option."""

import io
import json
from collections import Counter
from itertools import zip_longest

import pandas as pd
import pytest
from cases import random_lists, randoms
from hypothesis import assume, given, settings
from samples import LAYOUTS, LEFT, MARKET, RIGHT, as_csv, save_workbook, tables

import matchsway as ms
from matchsway.solving.engine import conditions as needs

SEATS = "Project,Places\nDams,2\nBees,1\nTides,0\n"
SEATED = ms.Market(LEFT, RIGHT, {"Dams": 2, "Tides": 0})


@pytest.mark.parametrize("left", LAYOUTS)
def test_each_side_may_have_its_own_layout(left, write):
    for right in LAYOUTS:
        paths = [write(f"{i}.csv", as_csv(rows)) for i, rows in enumerate(tables(left, right))]
        assert ms.read_market(*paths, write("seats.csv", SEATS)) == SEATED, right


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("delimiter", "encoding", "line_end"),
    [(";", "cp1252", "\r\n"), ("\t", "utf-16", "\r\n"), (",", "utf-8-sig", "\r"), (";", "utf-16-be", "\n")],
)
def test_text_containers(layout, delimiter, encoding, line_end, write):
    paths = [
        write(f"{i}.csv", as_csv(rows, delimiter, line_end).encode(encoding))
        for i, rows in enumerate(tables(layout))
    ]
    assert ms.read_market(*paths, write("seats.csv", SEATS)) == SEATED


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
@pytest.mark.parametrize("layout", ["choices", "ranks", "scores", "long ranks", "grid"])
def test_workbooks(layout, suffix, tmp_path):
    left, right = tables(layout)
    seats = [["Project", "Places"], ["Dams", 2], ["Bees", 1], ["Tides", 0]]
    book = save_workbook(
        tmp_path / f"all.{suffix}", {"Capacities": seats, "Projects": right, "Students": left}
    )
    assert ms.read_market(book, strict=True) == SEATED
    apart = [
        save_workbook(tmp_path / f"{i}.{suffix}", {"Sheet1": rows})
        for i, rows in enumerate((left, right, seats))
    ]
    assert ms.read_market(*apart) == SEATED


def test_sheets_without_telling_names(tmp_path):
    left, right = tables("choices")
    assert ms.read_market(save_workbook(tmp_path / "two.xlsx", {"A": left, "B": right})) == MARKET
    book = save_workbook(tmp_path / "three.xlsx", {"B": right, "Read me": [["hello"]], "A": left})
    assert ms.read_market(book, sheets="A,B", strict=True) == MARKET
    book = save_workbook(
        tmp_path / "more.xlsx", {"A": left, "Read me": [["hello"]], "B": right, "C": [["x", 1]]}
    )
    assert ms.read_market(book) == MARKET
    book = save_workbook(tmp_path / "twice.xlsx", {"A": left, "B": right, "Old": left})
    with pytest.raises(ms.InputError, match="--sheets A,B or"):
        ms.read_market(book)


@pytest.mark.parametrize("layout", ["choices", "ranks", "scores", "long ranks", "one cell", "grid"])
@pytest.mark.parametrize("index", [None, 0])
def test_data_frames(layout, index):
    frames = [pd.read_csv(io.StringIO(as_csv(rows)), index_col=index) for rows in tables(layout)]
    copies = [frame.copy() for frame in frames]
    assert ms.read_market(*frames, pd.Series({"Dams": 2, "Bees": 1, "Tides": 0})) == SEATED
    assert all(frame.equals(copy) for frame, copy in zip(frames, copies, strict=True))


TIED = ms.Market(
    {"1": [["1", "2"]], "2": ["2", "1"], "3": ["1"]}, {"1": [["3", "1"], "2"], "2": ["2", "1"]}, {"1": 2}
)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.txt", "3 2\n1 (1 2)\n2 2 1\n3 1\n1 2 (3 1) 2\n2 1 2 1"),
        ("m.txt", "0\n3\n2\n1 (1 2)\n2 (2) (1)\n3 (1)\n1 2 (3 1) (2)\n2 1 (2) (1)\n"),
        ("m.txt", "3 2\n1: (1 2)\n2: 2 1\n3: 1\n1: 2: (3 1) 2\n2: 1: 2 1\n"),
        ("m.txt", "# a comment\n1: 1 = 2\n2: 2 > 1\n3: 1\n\n1 (2): (3, 1), 2\n2: 2, 1\n"),
        ("m.txt", "[projects]\n1 (2): 3 = 1 > 2\n2: 2 1\n[students]\n1: (1 2)\n\n2: 2 > 1\n3: 1\n"),
        (
            "m.yaml",
            "left:\n  1: [[1, 2]]\n  2: &l [2, 1]\n  3: [1]\nright:\n  1: 3 = 1 > 2\n  2: "
            "*l\ncapacities: {1: 2}",
        ),
        ("m", json.dumps(TIED.to_dict())),
        (
            "m.json",
            '{"hospitals": {"1": {"capacity": 2, "preferences": [[3, 1], 2]}, "2": [2, 1]},'
            ' "residents": {"1": [[1, 2]], "2": [2, 1], "3": [1]}}',
        ),
    ],
)
def test_single_files_with_ties_and_the_same_ids_on_both_sides(name, text, write):
    assert ms.read_market(write(name, text)) == TIED


def test_dictionaries_of_other_packages_keep_their_integer_names():
    men, women = {1: [1, 2], 2: [2, 1]}, {1: [2, 1], 2: [1, 2]}
    assert ms.read_market({"men": men, "women": women}) == ms.Market(men, women)
    assert ms.read_market(men, women, {1: 2}) == ms.Market(men, women, {1: 2})
    assert ms.read_matching({1: [2], 2: [1]}, ms.Market(men, women)) == {1: 2, 2: 1}


def test_yaml_keeps_names_that_look_like_other_things(write):
    market = ms.read_market(write("m.yml", "left:\n  No: [007]\nright:\n  007: [No]\n"))
    assert dict(market.left) == {"No": ("007",)}


def test_capacities_come_from_a_column(write):
    left = write("l.csv", as_csv(tables("choices")[0]))
    rows = [[b, SEATED.capacities[b], *mine] for b, mine in RIGHT.items()]
    assert ms.read_market(left, write("r.csv", as_csv([["Project", "Capacity", *"1234"], *rows]))) == SEATED
    bare = write("bare.csv", as_csv(rows))
    with pytest.raises(ms.InputError, match="--columns right:2=capacity"):
        ms.read_market(left, bare)
    assert ms.read_market(left, bare, capacity_column=True) == SEATED
    with pytest.raises(ms.InputError, match="only the right side has capacities"):
        ms.read_market(
            write("r.csv", as_csv([["Project", "Capacity", "1st", "2nd", "3rd", "4th"], *rows])), left
        )


def test_zero_is_unacceptable_unless_accepted(write):
    paths = write("l.csv", ",x,y\na,0.5,0\nb,,0.5\n"), write("r.csv", ",x,y\na,1.5,2.5\nb,1.5,0.5\n")
    assert dict(ms.read_market(*paths).left) == {"a": ("x",), "b": ("y",)}
    assert dict(ms.read_market(*paths, accept_zero=True).left) == {"a": ("x", "y"), "b": ("y",)}


RIGHT_LISTS = "x,a,b\ny,b,a\nz,a,b\n"


@pytest.mark.parametrize(
    ("left", "right", "message", "option", "first_list"),
    [
        (",x,y,z\na,3,3,1\nb,2,3,2", RIGHT_LISTS, "--numbers ranks or", {"numbers": "scores"}, "xyz"),
        (",x,y,z\na,3,3,1\nb,2,3,2", RIGHT_LISTS, "--numbers ranks or", {"numbers": "ranks"}, "zxy"),
        (",x,y,z\na,2,1,0\nb,0,1,2", RIGHT_LISTS, "--numbers ranks or", {"numbers": "scores"}, "xy"),
        (",x,y,z\na,4,1,2\nb,1,3,2", RIGHT_LISTS, "--numbers ranks or", {"numbers": "ranks"}, "yzx"),
        ("Points given\n,x,y,z\na,1,2,3\nb,3,2,1", RIGHT_LISTS, "--numbers", {"numbers": "scores"}, "zyx"),
        ("rank,x,y,z\na,.2,.9,.4\nb,.1,.2,.3", RIGHT_LISTS, "--numbers", {"numbers": "scores"}, "yzx"),
        ("rank,x,y,z\na,2,1,0\nb,0,1,2", RIGHT_LISTS, "--accept-zero", {"accept_zero": True}, "zyx"),
        (
            "id,1,2,3\n1,2,3,1\n2,1,2,3",
            "1,1,2\n2,2,1\n3,1,2",
            "--layout table, or",
            {"layout": "table,"},
            "312",
        ),
        ("id,1,2,3\n1,2,3,1\n2,1,2,3", "1,1,2\n2,2,1\n3,1,2", "--layout", {"layout": "choices"}, "231"),
        (",1,2\n1,.5,.7\n2,.2,.1", ",1,2\n1,.5,.7\n2,.3,.8", "--rows ,left or", {"rows": "left"}, "21"),
        (
            "ID,Number,1st,2nd\n1,2,x,y\n2,1,y,x",
            "x,1,2\ny,2,1",
            "--name-column",
            {"name_column": "ID,"},
            "xy",
        ),
        ("2 2\n1 1 2\n2 1\n1 1 2\n2 1 2", None, "--capacity-column yes", {"capacity_column": False}, "12"),
        ("Иван,x\n".encode("cp1251"), "x,Иван", "--encoding cp1250 or", {"encoding": "cp1251"}, "x"),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(left, right, message, option, first_list, write):
    paths = [write("l.csv", left), write("r.csv", right)] if right else [write("m.txt", left)]
    with pytest.raises(ms.InputError, match=message):
        ms.read_market(*paths)
    assert next(iter(ms.read_market(*paths, **option).left.values())) == tuple(first_list)


def test_a_header_that_says_score_outweighs_the_look_of_ranks(write):
    market = ms.read_market(write("l.csv", "Points,x,y,z\na,1,2,3\nb,3,2,1"), write("r.csv", RIGHT_LISTS))
    assert market.left["a"] == ("z", "y", "x")


def test_a_column_of_marks_does_not_turn_choices_into_long_rows(write):
    left = write("l.csv", "Name,1st choice,2nd choice,Score\na,x,y,71\nb,x,z,64")
    assert ms.read_market(left, write("r.csv", RIGHT_LISTS)).left["a"] == ("x", "y")


# With nothing to go by, the first column of the first file is taken to hold the left side.
@pytest.mark.parametrize(
    "layout", [name for name in LAYOUTS if not name.endswith(("in columns", "side first"))]
)
def test_numbered_agents_are_read_rightly_or_refused(layout, tmp_path_factory):
    """Numbers as names, the same on both sides, look like ranks, scores and each other."""
    outcomes = Counter()
    settings(max_examples=settings().max_examples // 2)(
        given(rng=randoms)(lambda rng: outcomes.update([read_numbered(layout, rng, tmp_path_factory)]))
    )()
    assert outcomes["read"]


def read_numbered(layout, rng, tmp_path_factory):
    lists, _ = random_lists(rng, [needs.COMPLETE] * rng.randint(0, 1))
    assume(all(lists.values()) and len(lists) > 5 and max(map(len, lists.values())) < 5)
    left, right = (
        {str(int(x[1]) + 1): [str(int(y[1]) + 1) for y in lists[x]] for x in lists if x[0] == side}
        for side in "lr"
    )
    paths = [tmp_path_factory.getbasetemp() / f"numbered{i}.csv" for i in (0, 1)]
    for path, mine, others in zip(paths, (left, right), (right, left), strict=True):
        path.write_text(as_csv(LAYOUTS[layout](mine, list(others))))
    try:
        outcome = ms.read_market(*paths)
    except ms.InputError as error:
        outcome = str(error)
    assert outcome == ms.Market(left, right) or "pass --" in str(outcome)
    if isinstance(outcome, str) and layout == "scores":  # which are never plain, so it has to be told
        outcome = ms.read_market(*paths, numbers="scores", rows="left,right")
        assert outcome == ms.Market(left, right)
    return "refused" if isinstance(outcome, str) else "read"


@pytest.mark.parametrize("layout", [name for name in LAYOUTS if name != "long, no header"])
def test_agents_whose_names_are_header_words(layout, write):
    name = {"Noé": "Max", "Ida": "Man", "Dams": "Max Planck", "Bees": "Option 1", "Tides": "Student Union"}
    left, right = (
        {name.get(x, x): [name.get(y, y) for y in mine] for x, mine in side.items()} for side in (LEFT, RIGHT)
    )
    paths = (
        write("l.csv", as_csv(LAYOUTS[layout](left, list(right)))),
        write("r.csv", as_csv(LAYOUTS["ranks"](right, list(left)))),
    )
    assert ms.read_market(*paths, dict.fromkeys(right, 1), strict=True) == ms.Market(left, right)


def test_headers_that_all_files_share_are_not_agents(write):
    left, right = tables("long ranks")
    left[0], right[0] = ["student", "project", "rank"], ["project", "student", "rank"]
    assert (
        ms.read_market(write("l.csv", as_csv(left)), write("r.csv", as_csv(right)), write("c.csv", SEATS))
        == SEATED
    )


def test_capacities_beside_a_table(write):
    left, right = tables("ranks")
    in_a_row = write("l.csv", as_csv([*left, ["Places", 2, 1, 0]])), write("r.csv", as_csv(right))
    assert ms.read_market(*in_a_row) == SEATED
    right = [[*row, seats] for row, seats in zip(right, ["Max students", 2, 1, 0], strict=True)]
    assert ms.read_market(write("l.csv", as_csv(left)), write("r.csv", as_csv(right))) == SEATED


def down(lists):
    return list(zip_longest(*([a, *mine] for a, mine in lists.items()), fillvalue=""))


def test_lists_down_columns(write):
    right = [
        ["", *RIGHT],
        ["Places", 2, 1, 0],
        *([f"#{k}", *row] for k, row in enumerate(down(RIGHT)[1:], 1)),
    ]
    assert (
        ms.read_market(write("l.csv", as_csv([["Wishes"], *down(LEFT)])), write("r.csv", as_csv(right)))
        == SEATED
    )
    with pytest.raises(ms.InputError, match=r"l\.csv, row 2, column 3: no right agent is named 'Bess'"):
        ms.read_market(
            write("l.csv", as_csv(down({**LEFT, "Ravi": ["Bess"]}))), write("r.csv", as_csv(right))
        )


@pytest.mark.parametrize("layout", ["choices, no header", "long ranks"])
def test_spaces_between_cells(layout, write):
    paths = [write(f"{i}.txt", as_csv(rows, " ")) for i, rows in enumerate(tables(layout))]
    assert ms.read_market(*paths, write("seats.csv", SEATS)) == SEATED


@pytest.mark.parametrize("words", [("mentee", "mentor"), ("B", "A")])
def test_one_form_for_both_sides(words, write):
    rows = [[b, words[1], SEATED.capacities[b], *mine] for b, mine in RIGHT.items()]
    rows += [[a, words[0], "", *mine] for a, mine in LEFT.items()]
    header = ["Name", "I am a", "Places", "1st", "2nd", "3rd", "4th"]
    assert ms.read_market(write("m.csv", as_csv([header, *rows])), strict=True) == SEATED


@pytest.mark.parametrize(
    "data",
    [
        {
            "left": {a: [*mine, None] for a, mine in LEFT.items()},
            "right": RIGHT,
            "quotas": dict(SEATED.capacities),
        },
        {
            "tutors": {b: {"seats": SEATED.capacities[b], "order": mine} for b, mine in RIGHT.items()},
            "class": {
                a: {"mail": "a@b.c", "wishes": {b: k for k, b in enumerate(mine, 1)}}
                for a, mine in LEFT.items()
            },
        },
        {
            "students": [
                {"name": a, **{f"choice{k}": b for k, b in enumerate(mine, 1)}} for a, mine in LEFT.items()
            ],
            "labs": [
                {"id": b, "ranking": mine, "capacity": SEATED.capacities[b]} for b, mine in RIGHT.items()
            ],
        },
    ],
)
def test_json_as_others_write_it(data, write):
    assert ms.read_market(write("m.json", json.dumps(data))) == SEATED


def test_yaml_merge_keys(write):
    text = """
left: {a: [x, y], "<<": [y]}
right:
  x: &usual {capacity: 2, preferences: [a]}
  y: {preferences: ["<<", a], <<: [*usual, {capacity: 5}]}
"""
    expected = ms.Market({"a": ["x", "y"], "<<": ["y"]}, {"x": ["a"], "y": ["<<", "a"]}, {"x": 2, "y": 2})
    assert ms.read_market(write("m.yaml", text), strict=True) == expected


@pytest.mark.parametrize("layout", ["choices", "long ranks", "ranks"])
def test_totals_and_units_in_any_layout(layout, write):
    left, right = tables(layout)
    left.append(["Total", "", 9])
    seats = write("seats.csv", "Project,Places\nDams,2 students\nBees,up to 1\nTides,0\nTotal,3")
    assert ms.read_market(write("l.csv", as_csv(left)), write("r.csv", as_csv(right)), seats) == SEATED


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["2,1\n1,2\n", "1,2\n2,1\n"], "no header and no names"),
        (["0.5,0.2\n0.3,0.9\n", "0.1,0.2\n0.3,0.1\n"], "no header and no names"),
        (["2\n2 1\n1 2\n1 2\n2 1\n"], "Glasgow text.*two counts"),
        (["2 2\n1 2\n1 2\n1 2\n2 1\n"], "Glasgow text.*its own number"),
        (
            ["a,x,y\nb,z,y\n", "Project,Ranking,Project (2),Ranking\nx,a,y,a;b\nz,b\n"],
            "repeats its questions",
        ),
    ],
)
def test_a_form_that_is_not_read_is_named(texts, message, write):
    with pytest.raises(ms.InputError, match=message):
        ms.read_market(*(write(f"{i}.txt", text) for i, text in enumerate(texts)))


def test_a_wide_table_whose_corner_is_empty(write):
    left = {f"p{i}": ["x", "y"] if i > 250 else [] for i in range(300)}
    right = {b: [a for a in left if left[a]] for b in "xy"}
    paths = [
        write(f"{i}.csv", as_csv(LAYOUTS["ranks"](mine, list(others))))
        for i, (mine, others) in enumerate([(dict(reversed(left.items())), right), (right, left)])
    ]
    assert ms.read_market(*paths) == ms.Market(left, right)
