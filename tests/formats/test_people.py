"""Nobody vanishes and nobody is invented, and whatever is refused can be read by following the refusal."""

import json
import random
import re
import shlex

import pytest
from samples import as_csv

import matchsway as ms

OPTIONS = ["Kiln", "Loom", "Mill, old and new", "Forge"]
SEATS = dict.fromkeys(OPTIONS, 3)
FIRST, LAST = ["Ines", "Joss", "Kemi", "Lars", "Mina", "Noor"], ["Ott", "Ray", "Sun", "Teal", "Umar", "Voss"]


def invented_table(rng):
    """Rows, and the lists of the people who are meant."""
    names = rng.sample([(first, last) for first in FIRST for last in LAST], rng.randint(6, 14))
    has = {feature: rng.random() < 0.5 for feature in ("time", "class", "email", "parts", "again", "comment")}
    if has["email"] and rng.random() < 0.5:
        names.append(names[0])  # a namesake
    people = [(*name, f"u{i}@uni.example", f"7{rng.choice('AB')}") for i, name in enumerate(names)]
    answers = [(person, rng.sample(OPTIONS, rng.randint(2, 3))) for person in people]
    if has["again"]:
        first, *rest = people[1]
        spelling = f"{first} M." if has["email"] and rng.random() < 0.5 else first
        answers.append(((spelling, *rest), rng.sample(OPTIONS, 3)))
    layout, filler = rng.choice(["choices", "table", "grid"]), rng.choice(["", "99", "Not interested", "-1"])

    def row(time, group, email, first, last, cells):
        name = [first, last] if has["parts"] else [f"{first} {last}"]
        return [time] * has["time"] + [group] * has["class"] + [email] * has["email"] + name + cells

    asked = {"choices": [f"Choice {k}" for k in (1, 2, 3)], "table": OPTIONS}.get(layout)
    asked = asked or [f"Your ranking [{option}]" for option in OPTIONS]
    rows = [
        row(
            "Timestamp",
            "Class",
            "Email",
            *(["First name", "Last name"], ["Full", "name"])[not has["parts"]],
            asked,
        )
    ]
    if layout == "choices" and rng.random() < 0.4:
        rows.append(row("When", "Your class", "Your email", "Your", "name", ["Best", "Next", "Last"]))
    for minute, ((first, last, email, group), mine) in enumerate(answers):
        ranks = [mine.index(option) + 1 if option in mine else filler for option in OPTIONS]
        rows.append(
            row(
                f"2026-03-01 10:{minute:02}",
                group,
                email,
                first,
                last,
                mine if layout == "choices" else ranks,
            )
        )
    if has["comment"]:
        rows.insert(4, ["# withdrew", *rows[3][1:]])
    return rows, sorted(map(tuple, {person[2]: mine for person, mine in answers}.values()))


def readings(path, options):
    """Every market that some answers to the questions lead to."""
    try:
        yield ms.read_market(path, capacities=SEATS, **options)
    except ms.InputError as error:
        questions = error.questions
        assert questions, str(error)  # noqa: PT017
        for answer in questions[0].answers:
            assert answer.added_to(options) != options
            yield from readings(path, answer.added_to(options))


def test_the_market_has_exactly_the_people_meant_or_a_question_is_asked(write):
    asked = 0
    for seed in range(250):
        rows, meant = invented_table(random.Random(seed))
        found = [sorted(market.left.values()) for market in readings(write("form.csv", as_csv(rows)), {})]
        assert meant in found, (seed, rows)
        asked += len(found) > 1
    assert asked < 25


@pytest.fixture
def read(write):
    return lambda text, **options: ms.read_market(write("form.csv", text), capacities=SEATS, **options)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Class,Surname,Choice 1\n7A,Ott,Kiln\n7A,Ray,Loom\n7B,Sun,Kiln", ["Ott", "Ray", "Sun"]),
        ("Vorname,Nachname,Choice 1\nIda,Ott,Kiln\nIda,Ray,Loom", ["Ida Ott", "Ida Ray"]),
        ("Last name,First name,Choice 1\nOtt,Ida,Kiln\nRay,Ida,Loom", ["Ott Ida", "Ray Ida"]),
        ("Name,Email,Choice 1\nIda,a@x.org,Kiln\nIda,b@x.org,Loom", ["Ida (a@x.org)", "Ida (b@x.org)"]),
        ("Name,Student number,Choice 1\nIda Ott,07,Kiln\nBo,03,Kiln\nOtt Ida M,07,Loom", ["Ott Ida M", "Bo"]),
        ("Name,Email,Choice 1\nIda Ott,a@x.org,Kiln\nBo Ott,a@x.org,Loom", ["Ida Ott", "Bo Ott"]),
        (
            "Name,Parent email,Choice 1\nAnna Ott,a@x.org,Kiln\nHanna Ott,a@x.org,Loom",
            ["Anna Ott", "Hanna Ott"],
        ),
        ("ID,Start time,Name,Choice 1\n1,3/1/26 9:00,Ida,Kiln\n4,3/2/26 9:00,Ida,Loom", ["Ida"]),
        ("Name,Choice 1\n#12,Kiln\n#13,Loom\nJean Total,Kiln\nBo,Loom", ["#12", "#13", "Jean Total", "Bo"]),
    ],
)
def test_who_the_people_are(text, names, read):
    assert list(read(text).left) == names


def test_namesakes_keep_their_own_grades_and_columns(read, tmp_path):
    text = "Name,Email,Mark,Choice 1\nIda,a@x.org,50,Kiln\nIda,b@x.org,70,Kiln\nIda,a@x.org,90,Kiln"
    assert read(text, columns={"Mark": "high-first"}).right["Kiln"] == ("Ida (a@x.org)", "Ida (b@x.org)")


def test_the_other_side_may_list_whole_names(write):
    left = write("l.csv", "First name,Surname,Choice 1\nIda,Ott,Kiln\nIda,Ray,Kiln")
    market = ms.read_market(left, write("r.csv", "Workshop,Ranking\nKiln,Ida Ray > Ida Ott"))
    assert market.right["Kiln"] == ("Ida Ray", "Ida Ott")


def test_groups_of_one_topic_add_up(write):
    left = write("l.csv", "Name,Choice 1\nIda,Kiln\nBo,Loom")
    places = write("r.csv", "Workshop,Group,Capacity\nKiln,a,2\nKiln,b,3\nLoom,a,1")
    for market in (ms.read_market(left, places), ms.read_market(left, capacities=places)):
        assert market.capacities == {"Kiln": 5, "Loom": 1}
    assert ms.read_market(left, capacities=places, repeats="latest").capacities["Kiln"] == 3


TWO = {"Ida": ("Loom", "Kiln"), "Bo": ("Kiln",)}


@pytest.mark.parametrize(
    ("text", "options", "lists"),
    [
        ("A,B,C,D\nI,da,Loom,Kiln\nB,o,Kiln,", {"columns": {"A": "name", "B": "name"}}, ["I da", "B o"]),
        ("Name,Choice 1\nWho,1st,2nd\nIda,Loom,Kiln\nBo,Kiln", {"header": "2,"}, TWO),
        ("Ida,Loom,Kiln\nBo,Kiln\nsee,above", {"header": "none,", "skip_rows": "3,"}, TWO),
        ("Name,Kiln,Loom\nIda,2,1\nBo,1,3", {"unranked": 3}, TWO),
        ("Name,1st,2nd\nIda,Loom,Kiln\nBo,Kiln,no idea", {"unranked": "No idea"}, TWO),
        ("Name,Kiln,Loom\nIda,fine,keen\nBo,keen,ugh", {"ticks": ["keen", "fine"], "unranked": ["ugh"]}, TWO),
        ("Name,Kiln,Loom\nIda,maybe,✓\nBo,yes,no", {}, TWO),
        ("Student,Course\nIda,Loom\nIda,Kiln\nBo,Kiln", {}, TWO),
        ("Student,Course\nIda,Loom\nBo,Kiln\nIda,Kiln", {"repeats": "add,"}, TWO),
        ("Ida,5,7,0,0\nBo,5,0,0,0", {"header": "none,", "numbers": "scores"}, TWO),
        ("1st,2nd\nLoom,Kiln\nKiln,", {"name_column": "none,"}, ["Row 2", "Row 3"]),
        ("Name,1st,2nd\nIda,Loom,Kiln\nIda,Kiln,", {"repeats": "apart,"}, ["Ida", "Ida (2)"]),
        ("Name,1st,2nd\n# Ida,Loom,Kiln\nBo,Kiln,", {"skip_rows": "none"}, ["# Ida", "Bo"]),
        (
            "Name,A [Kiln],A [Loom],B [Kiln],B [Forge]\nIda,2,1,,\nBo,,,1,",
            {"columns": dict.fromkeys("AB", "ranking")},
            TWO,
        ),
    ],
)
def test_anything_can_be_stated(text, options, lists, read):
    expected = lists if isinstance(lists, dict) else dict(zip(lists, TWO.values(), strict=True))
    assert dict(read(text, **options).left) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Name,1st choice,2nd choice\nIda,Loom,Kiln\nBo,kiln,\nCy,Kiln,",
        "Name,Ranking\nIda,Loom;Kiln;\nBo,Kiln;\nCy,Kiln;",
        "Name,Loom,Kiln\nIda,1,2\nBo,,1\nCy,,1",
        "Name,Rank [Loom],Rank [Kiln]\nIda,1st,2nd\nBo,,1st\nCy,,1st",
        "Student,Project,Rank\nIda,Loom,1\nIda,Kiln,2\nBo,Kiln,1\nCy,Kiln,1",
        "Ida,Loom,Kiln\nBo,Kiln\nCy,Kiln",
        '{"Ida": ["Loom", "Kiln"], "Bo": ["Kiln"], "Cy": ["Kiln"]}',
    ],
)
def test_a_default_capacity_needs_no_second_file(text, write):
    market = ms.read_market(write("form", text), default_capacity=2)
    assert (dict(market.left), market.capacities) == (TWO | {"Cy": ("Kiln",)}, {"Loom": 2, "Kiln": 2})


def test_a_default_capacity_fills_the_gaps_and_a_slip_is_pointed_out(write):
    form = write("form.csv", "Name,1st,2nd\nIda,Weaving,Kiln\nBo,Weaving,Kiln\nCy,Weavign,Kiln")
    market = ms.read_market(form, capacities={"Kiln": 5}, default_capacity=2)
    assert market.capacities == {"Weaving": 2, "Weavign": 2, "Kiln": 5}
    assert any("'weavign' is listed only once" in notice for notice in market.notices)


PLACES = "Workshop,Places\nKiln,2\nLoom,2"
TICKED = [["Kiln", "Loom", "Forge", "Mill"][i:j] for i in range(3) for j in range(i + 2, 5)]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("Name,1st,2nd\nIda,Loom,Kiln\nBo,Kiln,", None),
        ("Name,Class,1st,2nd\nIda,7A,Loom,Kiln\nIda,7B,Kiln,", PLACES),
        ("Kurs,Kind,1st,2nd\n7A,Ida,Loom,Kiln\n7A,Bo,Kiln,\n7A,Cy,Kiln,", PLACES),
        ("Name,Kiln,Loom\nIda,fine,keen\nBo,keen,fine", PLACES),
        ("Name,Kiln,Loom\nIda,2,1\nBo,1,x", PLACES),
        ("Name,Kiln,Loom\nIda,10,1\nBo,1,10", PLACES),
        ("Rank,Kiln,Loom\nIda,0,1\nBo,1,0", PLACES),
        (
            "Name,Cannot do [Kiln],Cannot do or refuse [Loom]\nIda,x,\nBo,,x".replace(
                "Cannot do [", "Cannot do or refuse ["
            ),
            PLACES,
        ),
        ("Name,1st,2nd\nIda,Loom,Kiln\nBo,Kiln,whatever\nCy,Kiln,Loom", PLACES),
        ("Name,1st,2nd\nWer,Erste,Zweite\nIda,Loom,Kiln\nBo,Kiln,Loom\nCy,Kiln,Loom", PLACES),
        ("Name,1st,2nd\nIda,Loom,Kiln\nBo,Kiln,", "Workshop,Places,Tag 1,Tag 2\nKiln,2,a,b\nLoom,2,c,d"),
        (
            "Name,Email,Course,Rank\nIda,a@x.org,Kiln,1\nIda,b@x.org,Loom,1\nBo,c@x.org,Loom,1\nBo,c@x.org,Kiln,2",
            PLACES,
        ),
        ("Name,A [Kiln],A [Loom],B [Kiln],B [Loom]\nIda,2,1,,\nCy,1,2,,\nBo,,,1,2", PLACES),
        ("Ida,2,2\nBo,1,3", "Project,Places\n1,1\n2,1"),
        ("0.5,0.2\n0.1,0.9", "0.3,0.7\n0.8,0.4"),
        (
            "Time,Name,Choices\n"
            + "".join(
                f"2026-03-01,P{i},{';'.join(x)}\n"
                for i, x in enumerate([*TICKED, ["Kiln", "Forge", "Mill"], ["Kiln", "Loom", "Mill"]])
            ),
            PLACES + "\nForge,2\nMill,2",
        ),
    ],
)
def test_every_option_at_the_end_of_a_refusal_reads_the_files(left, right, command, write):
    files = [write(name, text) for name, text in (("l.csv", left), ("r.csv", right)) if text]

    def follow(words, depth):
        code, out, error = command("match", *files, *words, "--json")
        if code == 0:
            assert depth
            assert json.loads(out)["matching"]
            return
        assert depth < 4, error
        for flags in re.split(r" or (?=--)", re.search(r"[pP]ass (--.*)$", error.strip())[1]):
            follow([*words, *shlex.split(flags)], depth + 1)

    follow([], 0)


def test_two_lines_say_what_was_understood(command, write):
    form = write("form.csv", "Pupil,1st,2nd\nIda,Loom,Kiln = Mill\nBo,Kiln,\nCy,,\nDi,Kiln,\nBo,Loom,")
    lines = command("match", form, "--default-capacity", 2)[2].splitlines()
    assert lines[:2] == [
        "read: 5 rows of form.csv became 4 pupils (1 with no choice), for 3 options with 6 places.",
        "read: For example, Ida wants Loom, then Kiln and Mill equally.",
    ]


def test_a_title_with_a_comma_is_one_name_whether_it_is_known_or_not(read):
    assert read('Name,Ranking\nIda,"Loom, Mill, old and new, Kiln"').left["Ida"] == (
        "Loom",
        OPTIONS[2],
        "Kiln",
    )
    with pytest.raises(ms.InputError, match="named 'Mill, old and gone'"):
        read('Name,1st,2nd\nIda,"Mill, old and gone",Kiln\nBo,Kiln,Loom')


def test_a_choice_column_is_never_the_names(read):
    with pytest.raises(ms.InputError, match="named 'Bees'"):
        read("Student,1st choice,2nd choice\nAna,Bees,Kiln\nBo,Kiln,Loom")


def test_a_repair_is_counted_once_for_each_cell(write):
    left, right = (
        write(name, "Student \\ Project,1,2\n1.0,0.9,0.5\n2.0,0.4,0.7") for name in ("l.csv", "r.csv")
    )
    assert ms.read_market(left, right).notices[0].startswith("4 × a name written like 1.0")


@pytest.mark.parametrize("repeats", ["latest", "apart", "add"])
def test_saying_what_repeats_are_does_not_make_a_family_one_person(repeats, read):
    form = "Surname,First name,1st,2nd\nOtt,Ida,Loom,Kiln\nOtt,Bo,Kiln,Loom\nRay,Cy,Kiln,\n"
    assert list(read(form, repeats=repeats).left) == ["Ott Ida", "Ott Bo", "Ray Cy"]


def test_a_repeat_that_only_the_name_shows_is_named_with_the_way_to_part_it(read):
    market = read("Group,1st,2nd\nG1,Loom,Kiln\nG3,Kiln,Loom\nG3,Loom,Kiln\nG4,Kiln,\n")
    said = " ".join(market.notices)
    assert "the rows of 'G3' are repeats; for different people, pass --repeats apart," in said
