"""Every column, key and line has a role, and none that could change the matching goes in silence."""

import json
import random
import re
import shlex

import pytest
from samples import LAYOUTS, LEFT, MARKET, RIGHT, as_csv, tables, with_column

import matchsway as ms

SEATS = {"Dams": 2, "Bees": 1, "Tides": 3}
SEATED = ms.Market(LEFT, RIGHT, SEATS)
CHOICES, ONE_CELL = tables("choices", "one cell")
HEADED = [
    name
    for name in LAYOUTS
    if "no header" not in name and "other side" not in name and "in columns" not in name
]


@pytest.fixture
def read(write):
    def read(left, right, seats=None, **options):
        paths = [
            None if rows is None else write(name, as_csv(rows))
            for name, rows in (("l.csv", left), ("r.csv", right), ("c.csv", seats))
        ]
        return ms.read_market(*paths, **options)

    return read


def with_seats(layout, header="Places"):
    rows = tables(layout)[1]
    names = [next(cell for cell in row if cell in SEATS) for row in rows[1:]]
    return with_column(rows, header, [SEATS[name] for name in names])


UNRELATED = [
    lambda rng: rng.choice(["", "thanks", "see Dams", "n/a"]),
    lambda rng: rng.randint(0, 4),
    lambda rng: rng.randint(1000, 9999),
    lambda rng: round(rng.uniform(1, 4), 2),
    lambda rng: rng.choice(list(LEFT)),
    lambda rng: rng.choice(list(RIGHT)),
    lambda rng: f"2026-03-{rng.randint(10, 28)} 10:00",
]


@pytest.mark.parametrize("layout", HEADED)
def test_a_renamed_header_or_a_further_column_never_changes_the_market_in_silence(layout, read):
    rng, sides = random.Random(layout), [tables(layout)[0], with_seats(layout)]
    plain = read(*sides)
    assert plain == SEATED
    variants = []
    for side, rows in enumerate(sides):
        for column in range(len(rows[0])):
            variants.append((side, [[*rows[0][:column], "Zork", *rows[0][column + 1 :]], *rows[1:]]))
        for value in UNRELATED:
            variants.append(
                (
                    side,
                    with_column(rows, "Zork", [value(rng) for _ in rows[1:]], rng.randint(0, len(rows[0]))),
                )
            )
    unchanged = 0
    for side, rows in variants:
        try:
            market = read(*(rows if i == side else sides[i] for i in (0, 1)))
        except ms.InputError:
            continue
        unchanged += market == plain
        assert market == plain or set(market.notices) - set(plain.notices), rows
    assert unchanged


@pytest.mark.parametrize("layout", ["choices", "one cell", "long ranks", "ranks", "scores", "grid"])
def test_a_question_shows_the_option_that_settles_it(layout, command, write):
    paths = (
        write("l.csv", as_csv(tables(layout)[0])),
        write("r.csv", as_csv(with_seats(layout, "Cupos (total)"))),
    )
    code, _, error = command("match", *paths)
    assert code == 2
    option = shlex.split(re.search(r"--columns '[^']*'", error)[0].replace("ignore", "capacity"))
    code, out, _ = command("match", *paths, *option, "--json")
    assert (code, json.loads(out)["matching"]) == (0, dict(ms.stable_matching(SEATED)))


def test_numbers_are_no_question_once_the_capacities_are_known(read):
    market = read(CHOICES, with_seats("one cell", "Zork"), [*SEATS.items()])
    assert market == SEATED
    assert "'Zork' were not used" in market.notices[0]
    assert read(CHOICES, with_seats("one cell", "Zork"), capacity_column=True) == SEATED
    assert read(CHOICES, with_seats("one cell", "Room")) == MARKET
    with pytest.raises(ms.InputError, match="--columns 'Room size=capacity'"):
        read(CHOICES, with_seats("one cell", "Room size"))


def test_known_names_are_choices_only_if_the_header_or_a_series_says_so(read):
    vague = [["Name", "Before", "Best", "Fine", "Meh"], *([a, "Bees", *mine] for a, mine in LEFT.items())]
    with pytest.raises(ms.InputError, match="--columns Before=choice Best=choice Fine=choice Meh=choice"):
        read(vague, ONE_CELL)
    roles = {"Before": "ignore", "Best": "choice", "Fine": "choice", "Meh": "choice"}
    assert read(vague, ONE_CELL, columns=roles, strict=True) == MARKET
    backwards = dict(reversed(roles.items()))
    assert read(vague, ONE_CELL, columns=backwards).left["Noé"] == ("Tides", "Bees", "Dams")
    assert read(with_column(CHOICES, "Before", ["Bees"] * 4, 1), ONE_CELL) == MARKET
    after = with_column(CHOICES, "Backup", ["", "Bees", "", ""])
    with pytest.raises(ms.InputError, match="--columns Backup=choice"):
        read(after, ONE_CELL)
    assert read(after, ONE_CELL, columns={"Backup": "choice"}, unlisted=",last").left["Ida"] == (
        "Dams",
        "Tides",
        "Bees",
    )


def test_a_veto_makes_a_pair_unacceptable(read):
    assert read(with_column(CHOICES, "Avoid", ["", "Bees", "", "Dams"]), ONE_CELL, strict=True) == MARKET
    refusing = with_column(CHOICES, "Avoid", ["Dams; Tides", "", "", "Dams"])
    with pytest.raises(ms.InputError, match="--columns Avoid=veto"):
        read(refusing, ONE_CELL)
    market = read(refusing, ONE_CELL, columns={"left:Avoid": "veto"}, unlisted="last")
    assert (market.left["Noé"], market.left["Mei"]) == (("Bees",), ("Tides", "Bees"))


@pytest.mark.parametrize(
    ("left", "right", "header"),
    [
        (CHOICES, with_column(with_seats("one cell"), "Min places", [1, 0, 1], 1), "Min places"),
        (
            CHOICES,
            with_column(with_column(with_seats("one cell"), "Tutor", "AAB"), "Tutor max", [3, 3, 3]),
            "Tutor max",
        ),
        (
            with_column(CHOICES, "Same group as", ["Ida", "Noé", "", ""]),
            with_seats("one cell"),
            "Same group as",
        ),
    ],
)
def test_a_rule_that_is_not_applied_gets_a_notice(left, right, header, read):
    market = read(left, right, strict=True)
    assert market == SEATED
    assert [
        f"{header!r} looks like a rule, which was not applied" in notice for notice in market.notices
    ] == [True]


@pytest.mark.parametrize(
    "line", [["Places 2 1 3"], ["Places", 2, 1, 3], ["2 1 3"], [2, 1, 3], ["Cupos: 2 1 3"]]
)
def test_a_line_of_numbers_is_no_title(line, read):
    right, text = [line, *tables("choices, no header")[1]], " ".join(map(str, line))
    if "Places" in text:
        assert read(CHOICES, right) == SEATED
    else:
        with pytest.raises(ms.InputError, match=f"may be capacities; pass --columns '{text}=capacity'"):
            read(CHOICES, right)
    assert read(CHOICES, right, columns={text: "capacity"}) == SEATED
    assert read(CHOICES, right, columns={text: "ignore"}) == MARKET


@pytest.mark.parametrize(
    ("data", "key"),
    [
        ({"left": LEFT, "right": RIGHT, "cupos": SEATS}, "cupos"),
        ({"left": LEFT, "right": RIGHT, "q": list(SEATS.values())}, "q"),
        ({"left": LEFT, "right": {b: {"preferences": RIGHT[b], "n": SEATS[b]} for b in RIGHT}}, "n"),
    ],
)
def test_an_unknown_key_is_a_question(data, key):
    with pytest.raises(ms.InputError, match=f"--columns {key}=capacity"):
        ms.read_market(data)
    assert ms.read_market(data, columns={key: "capacity"}) == SEATED
    assert ms.read_market({**data, "title": "Spring"}, columns={key: "ignore"}) == MARKET


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"Rankng": "ignore"}}, "no effect on 'Rankng'.*did you mean 'Ranking'"),
        ({"columns": {"left:Ranking": "ranking"}}, "no effect on 'left:Ranking'"),
        ({"columns": {"Ranking": "rankin"}}, "did you mean 'ranking'"),
        ({"columns": {"Choice 1": "capacity"}}, "says nothing of right agents"),
        ({"columns": ["Ranking"]}, "must map headers to roles"),
        ({"capacity_column": True}, "--capacity-column yes has no effect"),
        ({"unlisted": "first"}, "--unlisted takes one of last"),
    ],
)
def test_an_option_without_effect_is_an_error(options, message, read):
    with pytest.raises(ms.InputError, match=message):
        read(CHOICES, ONE_CELL, **options)


def test_an_option_that_these_files_do_not_need_is_a_notice(read):
    assert read(CHOICES, ONE_CELL, numbers="ranks").notices == ("--numbers has no effect on these files",)


def test_inspect_lists_every_role(command, write):
    left = [["Spring round"], *with_column(CHOICES, "Email", "abcd"), ["Total", 4, 3]]
    paths = write("l.csv", as_csv(left)), write("r.csv", as_csv(with_seats("one cell", "Zork")))
    _, out, _ = command("inspect", *paths, "--columns", "Zork=capacity", "Email=ignore", "--json")
    assert {(role["source"][-5], role["item"]): role["role"] for role in json.loads(out)["roles"]} == {
        ("l", "line 'Spring round'"): "title, skipped",
        ("l", "row 7"): "a row or column of totals, skipped",
        ("l", "column 'Name'"): "name",
        **{("l", f"column 'Choice {k}'"): f"choice {k}" for k in range(1, 5)},
        ("l", "column 'Email'"): "ignore",
        ("r", "column 'Name'"): "name",
        ("r", "column 'Ranking'"): "ranking",
        ("r", "column 'Zork'"): "capacity",
    }


@pytest.mark.parametrize("layout", LAYOUTS)
def test_all_misspelt_names_are_reported_as_such(layout, write):
    left, right = map(as_csv, tables(layout))
    paths = write("l.csv", left.replace("Bees", "Bess")), write("r.csv", right.replace("Ravi", "Ravvi"))
    with pytest.raises(ms.InputError, match="has 2 faults") as caught:
        ms.read_market(*paths, SEATS)
    assert all(
        re.search(pair, str(caught.value)) for pair in ("'Be[es]s'.*did you mean", "'Ravv?i'.*did you mean")
    )


def test_a_capacity_for_an_agent_whom_nobody_listed(read):
    market = read(CHOICES, ONE_CELL, [["Forge", 4], *SEATS.items()])
    assert market == ms.Market(LEFT, {**RIGHT, "Forge": []}, {**SEATS, "Forge": 4})
    assert "that nobody listed" in market.notices[0]
    with pytest.raises(ms.InputError, match="'Tide'; did you mean 'Tides'"):
        read(CHOICES, ONE_CELL, [["Dams", 2], ["Bees", 1], ["Tide", 3]])


def test_a_suspect_result_says_so(read):
    crowd = {f"p{i}": ["x"] for i in range(9)}
    assert "9 left agents have only 1 place" in ms.read_market(crowd, {"x": list(crowd)}).notices[0]
    assert not ms.read_market(crowd, {"x": list(crowd)}, {"x": 1}).notices
    assert "(7 of 9) were dropped" in ms.read_market(crowd, {"x": ["p0", "p1"]}, {"x": 1}).notices[1]
    (notice,) = read(*tables("scores", "scores in columns")).notices
    assert re.search(
        "either way round.*l.csv as the opinions of 'Noé'.*r.csv as the opinions of 'Dams'", notice
    )
    assert not read(*tables("ranks")).notices


def test_a_capacity_is_no_rule_for_sharing_a_word_with_another_column(read):
    right = with_seats("one cell", "Project capacity")
    for header, values in (("Project supervisor", "AAB"), ("Project", "ABC")):
        assert read(CHOICES, with_column(right, header, values)) == SEATED
    with pytest.raises(ms.InputError, match="the capacity must be a whole number"):
        read(CHOICES, with_column(ONE_CELL, "Places", ["lots", "about 2", 1]))


@pytest.mark.parametrize(
    "headers",
    [
        ["1st choice (not your previous one)", "2nd choice", "3rd choice", "4th choice"],
        ["Top choice for the allocation", "Choice if that is not free", "Further choice", "Final choice"],
    ],
)
def test_a_word_in_passing_does_not_unmake_a_choice(headers, read):
    assert read([["Name", *headers], *CHOICES[1:]], ONE_CELL, strict=True) == MARKET
