"""A person's name, and so their ticket, depends on nobody else; and answers about them follow them."""

import csv
import hashlib
import io
from itertools import combinations

import pytest

import matchsway as ms

SEATS = {"Kiln": 1, "Loom": 9}
PEOPLE = [
    ("Ida", "Ott", "a"),
    ("Ida", "Ray", "b"),
    ("Bo", "Ott", "c"),
    ("Ida", "Ott", "d"),
    ("Cy", "Fox", "e"),
]


def read(text, **options):
    return ms.read_market(io.BytesIO(text.encode()), capacities=SEATS, **options)


def form(people, header="First name,Last name,Email"):
    rows = (f"{first},{last},{letter}@x.example,Kiln,Loom\n" for first, last, letter in people)
    return f"{header},1st choice,2nd choice\n{''.join(rows)}"


def results(market, tmp_path):
    ms.write_results(path := tmp_path / "results.csv", ms.stable_matching(market), market)
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_no_ticket_depends_on_who_else_takes_part(tmp_path):
    for some in (x for size in (2, 3, 5) for x in combinations(PEOPLE, size)):
        for row in results(read(form(some), ties="tickets", seed=7), tmp_path):
            name = f"{row['First name']} {row['Last name']}"
            assert row["Ticket"] == hashlib.sha256(f"7:{name}".encode()).hexdigest()
            assert row.get("Ticket drawn for", row["Listed as"]) == name


def test_namesakes_are_drawn_alike_whatever_their_order_and_are_told_so(tmp_path):
    twins = PEOPLE[0], PEOPLE[3]
    winners = set()
    for seed in range(8):
        one, other = (read(form(x), ties="tickets", seed=seed) for x in (twins, twins[::-1]))
        assert one.right["Kiln"] == other.right["Kiln"]
        winners.add(one.right["Kiln"][0])
    assert len(winners) == 2
    assert sum("a namesake with the same ticket" in row["Reason"] for row in results(one, tmp_path)) == 1


def test_a_saved_market_draws_the_same_tickets(tmp_path):
    ms.write_market(path := tmp_path / "market.json", read(form(PEOPLE)))
    for seed in range(5):
        drawn = {"ties": "tickets", "seed": seed}
        assert ms.read_market(path, **drawn).right["Kiln"] == read(form(PEOPLE), **drawn).right["Kiln"]


@pytest.mark.parametrize(
    "written", ["Zoe\u0308 Ott", "Zoë\u00a0Ott", "Zoë  Ott", "Zoë O\u00adtt", "Zoë\u200b Ott"]
)
def test_a_ticket_is_that_of_the_name_as_anyone_would_type_it(written):
    assert ms.ticket(7, written) == hashlib.sha256("7:Zoë Ott".encode()).hexdigest()


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (
            "Email,First name,Last name,Kiln,Loom\na@x.org,Ida,Ott,1,2\nb@x.org,Bo,Ray,2,1",
            ["Ida Ott", "Bo Ray"],
        ),
        (
            "Name,Vorname,1. Wunsch,2. Wunsch\nOtt,Ida,Kiln,Loom\nRay,Bo,Loom,Kiln\nFox,Cy,Kiln,",
            ["Ott Ida", "Ray Bo", "Fox Cy"],
        ),
        ("Name,First name,1st choice\nIda Ott,Ida,Kiln\nBo Ray,Bo,Loom", ["Ida Ott", "Bo Ray"]),
        ("Full name,First name,Last name,1st choice\nIda M Ott,Ida,Ott,Kiln", ["Ida M Ott"]),
        ("First name,Parent's last name,1st choice\nIda,Ott,Kiln\nBo,Ray,Loom", ["Ida", "Bo"]),
        (
            "First name,Last name,Project,Rank\nIda,Ott,Kiln,1\nIda,Ott,Loom,2\nIda,Ray,Kiln,1",
            ["Ida Ott", "Ida Ray"],
        ),
        ('[{"first_name": "Ida", "last_name": "Ott", "choices": ["Kiln"]}]', ["Ida Ott"]),
    ],
)
def test_a_name_in_parts_is_all_of_them(text, names):
    assert list(read(text).left) == names


def test_a_shorter_name_works_wherever_it_is_one_persons(command, write):
    market = read(form(PEOPLE))
    assert market.left["Bo"] == market.left["c@x.example"] == market.left["Bo Ott"]
    assert ms.stable_matching(market, keep={"Fox": "Kiln"})["Cy"] == "Kiln"
    assert ms.read_matching({"Bo": "Kiln"}, market) == {"Bo Ott": "Kiln"}
    assert ms.solve(market, ms.Include([("Bo", "Loom")]), ms.Swap()).cost == 0
    assert ms.revise(market, {"Bo": "Kiln", "Cy": "Loom"}).matching["Bo Ott"] == "Kiln"
    files = write("form.csv", form(PEOPLE)), "--default-capacity", 9
    to, verdict, *_ = command("explain", files[0], "Cy", *files[1:])[1].splitlines()
    assert (to, "you have Kiln" in verdict) == ("To Cy Fox:", True)
    with pytest.raises(ms.InputError, match="named 'Ida'"):
        ms.read_matching({"Ida": "Kiln"}, market)


TIMED = "Timestamp,Name,1st choice\n" + "".join(
    f"2026-03-0{day} 10:00,{name},{wish}\n"
    for day, (name, wish) in enumerate(
        [
            ("Ida", "Kiln"),
            ("Bo", "Kiln"),
            ("Cy", "Kiln"),
            ("Di", "Kiln"),
            ("Ed", "Kiln"),
            ("Ida", "Loom"),
            ("Bo", "Loom"),
        ],
        1,
    )
)


def test_everyone_who_is_merged_is_named_and_each_can_be_decided_alone():
    assert "the latest kept: 'Ida' and 'Bo'" in read(TIMED).notices[0]
    market = read(TIMED, people={"bo": "apart"})
    assert [(a, *mine) for a, mine in market.left.items() if a[:2] in ("Id", "Bo")] == [
        ("Ida", "Loom"),
        ("Bo", "Kiln"),
        ("Bo (2)", "Loom"),
    ]


def test_an_address_can_be_said_to_be_one_persons_or_two():
    family = "Name,Email,1st choice\nIda Ott,a@x.org,Kiln\nBo Ott,a@x.org,Loom\n"
    family += "Cy Fox,c@x.org,Kiln\nCy Foxx,c@x.org,Loom\n"
    assert list(read(family).left) == ["Ida Ott", "Bo Ott", "Cy Foxx"]
    assert list(read(family, people={"a@x.org": "latest", "c@x.org": "apart"}).left) == [
        "Bo Ott",
        "Cy Fox",
        "Cy Foxx",
    ]


def test_the_answer_about_a_blank_submission_follows_the_person():
    first = "Name,Email,1st choice\nIda,a@x.org,Kiln\nBo,b@x.org,Kiln\nIda,a@x.org,\n"
    with pytest.raises(ms.InputError) as caught:
        read(first)
    schema = read(first, **caught.value.questions[0].answers[0].options).schema
    newer = "Name,Email,1st choice\nBo,b@x.org,Kiln\nIda,a@x.org,Kiln\nIda,z@x.org,Loom\nIda,a@x.org,\n"
    assert dict(read(newer, schema=schema).left) == {
        "Bo": ("Kiln",),
        "Ida (a@x.org)": ("Kiln",),
        "Ida (z@x.org)": ("Loom",),
    }


@pytest.mark.parametrize(
    "times",
    [
        ("2026/03/02 10:05:00 ÖÖ GMT+3", "2026/03/02 2:15:30 ÖS GMT+3"),
        ("2026/3/2 上午 10:05:00", "2026/3/2 下午 2:15:30"),
        ("2026. 3. 2 오전 10:05:00", "2026. 3. 2 오후 2:15:30"),
        ("2026/03/02 10:05:00 a. m. CET", "2026/03/02 2:15:30 p. m. CET"),
        ("2026/03/02 12:05:00 AM", "2026/03/02 1:15:30 AM"),
        ("02.03.2026 9:05 Uhr", "02.03.2026 12:15 Uhr"),
        ("27 Feb 2026 10:05", "2 Mar 2026 9:15"),
        ("46082.41", "46083.2"),
        ("02/27/2026 10:05", "03/02/2026 09:15"),
    ],
)
def test_the_later_answer_counts_in_whichever_row_it_is(times):
    rows = [f"{times[0]},Ida,Kiln", f"{times[1]},Ida,Loom"]
    for order in (rows, rows[::-1]):
        assert read("\n".join(["Timestamp,Name,1st choice", *order])).left["Ida"] == ("Loom",)


def test_the_rest_of_the_column_says_how_its_times_are_written():
    newest_first = ["03/02/2026 14:00,Ida,Loom", "02/27/2026 11:00,Bo,Kiln", "02/11/2026 10:00,Ida,Kiln"]
    unknown_words = [
        "2026/3/2 10:05 ku,Ida,Kiln",
        "2026/3/2 1:05 zo,Bo,Kiln",
        "2026/3/2 2:15 zo,Ida,Loom",
        "2026/3/3 8:00 ku,Cy,Kiln",
    ]
    for rows in (newest_first, unknown_words):
        assert read("\n".join(["Timestamp,Name,1st choice", *rows])).left["Ida"] == ("Loom",)


def test_where_nothing_says_which_is_the_latest_it_is_asked():
    text = "Timestamp,Name,1st choice\n03/04/2026 9:00,Ida,Kiln\n01/01/2026 9:00,Bo,Kiln\n"
    text += "04/03/2026 9:00,Ida,Loom\n"
    with pytest.raises(ms.InputError, match="which answer of 'Ida' is the latest") as caught:
        read(text)
    assert {read(text, **x.options).left["Ida"] for x in caught.value.questions[0].answers} == {
        ("Kiln",),
        ("Loom",),
    }
