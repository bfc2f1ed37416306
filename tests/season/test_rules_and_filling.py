"""A season under rules about who may be in a group, and with people put wherever there is room."""

import io
import random
from collections import Counter
from contextlib import suppress

import pytest
from every_rule import ADDING, ONE_PLACE, with_rules
from ruled import KEPT

import matchsway as ms
from matchsway.market.rules.rule_set import ON_PEOPLE
from matchsway.season.files.dropped import File

PUPILS = b"""Name,Email,Class,Year,Together with,Choice 1,Choice 2
Ana Li,ana@example.org,7A,7,Bo Sen,Chess,Drama
Bo Sen,bo@example.org,7A,7,Ana Li,Chess,Drama
Cy Ott,cy@example.org,9B,9,,Welding,Chess
Di Roy,di@example.org,9B,9,,Welding,
Ed Fox,ed@example.org,9B,9,,Welding,
"""
WORKSHOPS = b"Workshop,Places,Years\nWelding,2,9\nChess,3,\nDrama,3,\nForge,4,9\n"


def market_of(pupils=PUPILS, **options):
    return ms.read_market(io.BytesIO(pupils), io.BytesIO(WORKSHOPS), rules=True, **options)


@pytest.fixture
def season():
    return ms.Season(market_of(), seed=1).choose("ranks").season


def reopened(season, tmp_path):
    season.save(tmp_path / "work.json")
    return ms.Season.open(tmp_path / "work.json")


def test_a_latecomer_comes_under_the_rules_of_their_columns(season, tmp_path):
    assert {"Year"} <= set(season.details_asked)
    for year, place in (("7", "Drama"), ("9", "Forge"), ("", "Drama")):
        step = reopened(season, tmp_path).add("Flo", ["Forge", "Drama"], details={"Year": year})
        assert step.season.matching["Flo"] == place
        assert any("Year is not given for Flo" in note for note in step.notes) == (not year)


def test_rules_are_added_kept_and_dropped(season, tmp_path):
    step = season.add_rules(apart=[["cy ott", "ana@example.org"]])
    assert step.title == "Added the rule that Cy Ott and Ana Li must be kept apart"
    season = step.season.limit_each("class", most=1).season.limit_each("Class", most=2).season
    season = reopened(season.admit_only("Chess", "Class", "9B").season, tmp_path).update(market_of()).season
    assert season.added_rules[1:] == [
        "each workshop takes at most 2 of each Class",
        "Chess is open only to Class 9B",
    ]
    assert (season.matching["Ana Li"], season.overview.breaches) == ("Drama", [])
    away = season.withdraw("Cy Ott").season
    assert (away.market.apart, away.take_back("Cy Ott").season.market.apart) == ([], [["Cy Ott", "Ana Li"]])
    assert season.drop_rule(3).season.matching["Ana Li"] == "Drama"  # a team does not object
    assert season.drop_rule(3).season.drop_rule(1).season.choose("ranks").season.matching["Ana Li"] == "Chess"


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda x: x.add_rules(apart=[["Ana Li"]]), "at least two different people"),
        (lambda x: x.add_rules(appart=[["Ana Li", "Cy Ott"]]), "did you mean 'apart'"),
        (lambda x: x.limit_each("House", most=1), "no column 'House'"),
        (lambda x: x.limit_each("Class", most=1, least=2), "more than the most"),
        (lambda x: x.drop_rule(1), "no added rule number 1"),
        (lambda x: x.pin("Ana Li", "Forge"), "to whom it is not open; make a move"),
        (
            lambda x: x.add_rules(together=[["Cy Ott", "Ed Fox"]]).season.pin("Cy Ott", "Chess"),
            "Ed Fox must be together",
        ),
        (lambda x: x.add_rules(together=[["Ana Li", "Ed Fox"]]), "have no choice in common"),
        (lambda x: x.add_rules(apart=[["Ana Li", "Bo Sen"]]), "the other rules let them share none"),
        (lambda x: x.stop_filling(), "nobody is put anywhere"),
    ],
)
def test_a_step_that_cannot_be_taken(season, step, message):
    with pytest.raises(ms.InputError, match=message):
        step(season)


def test_a_pin_takes_the_team_along_and_a_move_parts_it_until_released(season):
    assert season.pin("Ana Li", "Drama").season.matching["Bo Sen"] == "Drama"
    moved = season.move("Ana Li", "Forge").season
    assert sorted(breach.rule for breach in moved.overview.breaches) == ["quota", "together"]
    later = moved.publish().season.withdraw("Ed Fox").season
    assert (later.matching["Ana Li"], later.matching["Bo Sen"]) == ("Forge", "Chess")
    assert later.release("Ana Li").season.overview.breaches == []


CLASS_LIST = b"""Class list,,,
Name,Year,Email,Locker
Li Ana,7,,1
Robert Sen,7,BO@example.org,2
Cy Ott,9,,3
Cy Ott,7,cy2@example.org,4
Di Royy,9,,5
Gus Ito,7,,6
"""


def test_a_class_list_adds_just_those_who_are_missing(season):
    step = season.withdraw("Ed Fox").season.add_class_list(File("list.csv", CLASS_LIST, "nothing"))
    assert set(step.season.market.left) - set(season.market.left) == {
        "Cy Ott (cy2@example.org)",
        "Di Royy",
        "Gus Ito",
    }
    assert all(word in " ".join(step.notes) for word in ("'Locker'", "Di Royy (Di Roy)", "row 1"))
    assert not season.add_class_list(["ana li", "Bo Sen"]).has_effect


def test_those_who_sent_nothing_come_last_and_have_no_choice_number(season, tmp_path):
    listed = File("list.csv", b"Name,Year\nG,7\nH,7\nI,7\nJ,7\n", "nothing")
    step = season.add_class_list(listed).season.fill()
    filled = reopened(step.season, tmp_path)
    theirs = {a: b for a, b in filled.matching.items() if a in "GHIJ"}
    assert (list(theirs.values()), filled.overview.ranks) == (["Drama"] * 3, season.overview.ranks)
    assert any(note.startswith("No room was found for") for note in step.notes)
    a = next(iter(theirs))
    assert filled.how(a) == "room"
    assert filled.explain(a).sentences == (
        "You have Drama, which you did not list.",
        "We had no choice from you, so we put you where there was room.",
    )
    # Until the results are out, a wish comes before them. After that, their places are promised.
    late = "Flo", ["Drama"]
    assert filled.add(*late).season.matching["Flo"] == "Drama"
    assert "Flo" not in filled.publish().season.add(*late).season.matching
    assert filled.stop_filling().season.matching == season.matching


def test_a_namesake_with_another_address_is_added_and_a_rival_who_comes_late_counts():
    form = b"First name,Last name,Email,Not with,Choice 1\n"
    form += b"Sam,Lee,s1@example.org,Zed Young,Chess\nAl,Bo,a@example.org,Sam Lee,Drama\n"
    season = (
        ms.Season(ms.read_market(io.BytesIO(form), default_capacity=3, rules=True)).choose("ranks").season
    )
    listed = b"Surname,Forename,Email\nLee,Sam,s2@example.org\nYoung,Zed,\n"
    step = season.add_class_list(File("list.csv", listed, "nothing"))
    assert list(step.season.market.left)[2:] == ["Sam Lee (s2@example.org)", "Zed Young"]
    assert "Sam Lee names Zed Young under Not with. That is a rule from now on." in step.notes
    assert step.season.fill().season.matching["Zed Young"] == "Drama"
    assert step.season.results().people.rows[-1].count("Zed Young") == 2  # one name column, and ours


def test_someone_left_over_can_get_their_own_choice_if_it_now_runs():
    market = ms.Market({"Bo": ["Drama"], "Cy": []}, {"Drama": ["Bo"]}, {"Drama": 5}, minimums={"Drama": 2})
    season = ms.Season(market).choose("ranks").season.fill(left_over=True).season
    assert (season.matching, season.overview.ranks) == ({"Bo": "Drama", "Cy": "Drama"}, {1: 1})
    step = season.stop_filling()
    assert {change.cause for change in step.changes} == {
        "they had been put there only because there was room"
    }


@pytest.mark.parametrize("seed", range(6))
def test_a_step_elsewhere_takes_no_filled_place_away(seed):
    market = ms.Market(
        {"Ana": ["Art"], "Bo": ["Art"], "X": [], "Y": [], "Z": []}, {"Art": [["Ana", "Bo"]], "Film": []}
    )
    season = ms.Season(market, seed).choose("lottery").season.fill().season
    assert season.withdraw(*(a for a in ("Ana", "Bo") if a not in season.matching)).changes == []


def test_what_an_added_rule_does_not_do_is_said(season):
    assert any("Both hold" in note for note in season.admit_only("Welding", "Year", "7-9").notes)
    step = season.limit_each("Class", most=1)
    assert (step.asks_first, step.notes[0].endswith("so they cannot be placed.")) == (True, True)


def test_a_move_into_a_cancelled_group_blocks_no_later_step():
    market = ms.Market({a: ["Art"] for a in "ABC"}, {"Art": [[*"ABC"]]}, {"Art": 3}, minimums={"Art": 2})
    season = ms.Season(market).choose("ranks").season.cancel("Art").season.move("A", "Art").season
    assert season.withdraw("C").season.matching == {"A": "Art"}


def test_filling_changes_nobody_elses_place_and_gives_nobody_an_objection():
    rng, placed = random.Random(1), 0
    for _ in range(60):
        school = with_rules(rng, [key for key in ONE_PLACE if rng.random() < 0.4])
        if not school.unopposed:
            continue
        before = ms.Season(school.market()).choose("ranks").season.add_class_list(["late"]).season
        after = before.fill(left_over=True).season
        assert before.matching.items() <= after.matching.items()
        assert (after.overview.objections, after.overview.breaches) == ([], [])
        own = [
            a for a, b in after.matching.items() if a not in before.matching and b in before.market.left[a]
        ]
        gained = Counter(after.overview.choices[a] for a in own)
        assert Counter(after.overview.ranks) == Counter(before.overview.ranks) + gained
        placed += len(after.matching) - len(before.matching)
        for method in ("lottery", "first"):
            plain, filled = (x.choose(method).season for x in (before, after))
            assert plain.matching.items() <= filled.matching.items()
    assert placed > 30


def any_step(rng, season, school):
    person, place = rng.choice(list(season.market.left)), rng.choice(list(season.market.right))
    key = rng.choice(list(ON_PEOPLE))
    steps = {
        "choose": lambda: season.choose(rng.choice(["lottery", "ranks"])),
        "pin": lambda: season.pin(person, place),
        "move": lambda: season.move(person, rng.choice([place, None])),
        "release": lambda: season.release(rng.choice([*season.pins, *season.moves, person])),
        "withdraw": lambda: season.withdraw(person),
        "take_back": lambda: season.take_back(rng.choice([*season.withdrawn, person])),
        "add": lambda: season.add(f"late {len(season.log)}", [place]),
        "list": lambda: season.add_class_list([f"silent {len(season.log)}"]),
        "seats": lambda: season.set_capacities({place: rng.randint(0, 3)}),
        "rule": lambda: season.add_rules(**{key: ADDING[key](rng, school).on_people[key]}),
        "drop": lambda: season.drop_rule(1),
        "fill": lambda: season.fill(left_over=rng.random() < 0.5),
        "stop": season.stop_filling,
        "publish": season.publish,
        "update": lambda: season.update(school.market()),
        "everyone": lambda: season.place_everyone(time_limit=5),
        "copy": lambda: season.restore("copy") if season.copies else season.keep_copy("copy"),
    }
    return (kind := rng.choice(list(steps))), steps[kind]


@pytest.mark.parametrize("seed", range(24))
def test_any_season_keeps_its_rules_and_says_every_change(seed, tmp_path):
    rng, taken = random.Random(seed), Counter()
    keys = {rng.choice(list(ON_PEOPLE)), *rng.sample(list(ONE_PLACE), 2)} - {"must_run"}
    while not (school := with_rules(rng, [key for key in ONE_PLACE if key in keys])).unopposed:
        pass
    season = ms.Season(school.market(), seed).choose("lottery").season
    for _ in range(16):
        kind, take = any_step(rng, season, school)
        step = None
        with suppress(ms.InputError):
            step = take()
        if step is None:
            continue
        before, season = season, step.season
        taken[kind] += 1
        changed = {a for a in season.market.left if before.matching.get(a) != season.matching.get(a)}
        assert {change.left for change in step.changes} == changed
        if not taken["move"] and not taken["pin"]:
            matching = dict(season.matching)
            assert all(KEPT[key](x, matching) for key in ON_PEOPLE for x in getattr(season.market, key))
            assert (season.overview.objections, season.overview.breaches) == ([], [])
        again = reopened(season, tmp_path)
        assert (again.market, again.matching) == (season.market, season.matching)
        assert [again.explain(a).sentences for a in again.market.left] == [
            season.explain(a).sentences for a in season.market.left
        ]
    ms.write_results(tmp_path / "results.xlsx", season)
    if not season.overview.overfills:
        ms.write_report(tmp_path / "report.html", season, time_limit=3)
