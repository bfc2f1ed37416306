"""A season in which people have timetables."""

import csv
import random
from contextlib import suppress

import pytest
from timetabled import activity_day, random_day

import matchsway as ms
from matchsway.season.figures import Figures

PEOPLE, PLACES = ["Ana", "Bo", "Cy", "Di"], ["Art", "Band", "Chess", "Dance"]


def school(seats=2, lists=None, **rules):
    left = dict.fromkeys(PEOPLE, PLACES[:3]) | (lists or {})
    right = {b: [[a for a in left if b in left[a]]] for b in PLACES}
    rules = {"periods": ["Mon", "Tue"]} | rules
    return ms.Market(left, right, dict.fromkeys(PLACES, seats), **rules)


def chosen(market=None):
    return ms.Season(market or school(), seed=1).choose("ranks").season


def own(season, person):
    return {period: place for a, place, period in season.assignment if a == person}


def test_it_has_an_assignment_and_no_matching():
    season = chosen()
    assert set(season.assignment) == set(ms.allocate(school(), seed=1).assignment)
    assert set(season.choose("lottery").season.assignment) == set(ms.lottery(school(), seed=1).assignment)
    assert list(season.compare().to_dict()["methods"]) == ["lottery", "ranks", "first", "fairest", "even"]
    assert season.to_dict()["matching"] is None
    with pytest.raises(ms.InputError, match="use the assignment"):
        _ = season.matching


def test_a_move_changes_one_timetable_and_stays_through_later_steps():
    season = chosen()
    mover = next(a for a in PEOPLE if own(season, a)["Mon"] != "Art")
    step = season.move(mover, "Art", period="mon")
    assert [change.left for change in step.changes] == [mover]
    assert own(step.season, mover) == {"Mon": "Art"}  # they had it on Tuesday too
    assert [x.sentence for x in step.season.overview.breaches] == [
        "Art has 3 people, and may take only 2 (in Mon)"
    ]
    later = step.season.add("Ed", ["Dance"]).season
    assert sum(x[1:] == ("Art", "Mon") for x in later.assignment) == 3
    assert not later.release(mover).season.overview.breaches
    roomy = later.make_room("Art").season
    assert (roomy.market.capacities["Art"], roomy.overview.breaches, roomy.pins) == (
        3,
        [],
        {mover: [("Art", "Mon")]},
    )


def test_a_pin_makes_room_and_outlasts_another_method():
    season = chosen().pin("Ana", "Dance", period="Tue").season
    assert "The organiser decided on Dance in Tue." in season.explain("Ana").sentences
    for method in ("lottery", "even"):
        after = season.choose(method).season
        assert (own(after, "Ana")["Tue"], after.how("Ana"), after.overview.breaches) == ("Dance", "hand", [])
    assert "Dance" not in season.release("Ana").season.market.left["Ana"]


def test_a_period_can_be_kept_free():
    season = chosen().pin("Ana", None, period="Mon").season.choose("first").season
    assert list(own(season, "Ana")) == ["Tue"]
    assert "The organiser decided that you have no place in Mon." in season.explain("Ana").sentences
    assert not own(season.pin("Ana", None).season, "Ana")


def test_without_periods_a_pin_takes_the_stead_of_the_worst_or_of_the_one_named():
    season = chosen(school(4, periods=None, takes=2))
    assert {b for a, b, _ in season.pin("Ana", "Chess").season.assignment if a == "Ana"} == {"Art", "Chess"}
    moved = season.move("Ana", "Chess", instead_of="Art").season
    assert {b for a, b, _ in moved.assignment if a == "Ana"} == {"Band", "Chess"}


@pytest.mark.parametrize(
    ("step", "words"),
    [
        (lambda x: x.pin("Ana", "Art"), "Art is offered in Mon and Tue; say which period"),
        (lambda x: x.pin("Ana", "Art", period="Sun"), "Sun"),
        (lambda x: x.move("Ana", "Art", period="Mon", instead_of="Dance"), "Ana does not have Dance"),
        (lambda x: x.set_capacities({"Dance": 0}).season.pin("Ana", "Dance", period="Mon"), "make a move"),
        (lambda x: x.release("Ana"), "neither pinned nor moved"),
        (lambda x: x.reopen("Art", "Mon"), "has not been cancelled"),
        (lambda x: x.break_ties("order"), "cannot take account of periods"),
        (lambda x: x.add_places(3), "cannot take account of periods"),
        (lambda x: x.tie_break_for("Ana", "Art"), "cannot take account of periods"),
        (lambda x: x.publish().season.update(school(periods=None)), "cannot change between one place each"),
    ],
)
def test_a_step_that_cannot_be_taken_says_why(step, words):
    with pytest.raises(ms.InputError, match=words):
        step(chosen())


def test_one_place_each_has_no_periods():
    with pytest.raises(ms.InputError, match="everyone takes one place"):
        chosen(school(periods=None)).pin("Ana", "Art", period="Mon")


def test_a_cancellation_on_the_morning_moves_only_those_who_were_there():
    season = chosen().publish().season
    there = sorted(a for a, b, t in season.assignment if (b, t) == ("Art", "Mon"))
    step = season.cancel("Art", period="Mon")
    assert step.season.to_tell == there
    assert [own(step.season, a)["Mon"] for a in there] == ["Chess", "Chess"]
    assert all(str(x).endswith("to Chess in Mon: Art in Mon is cancelled.") for x in step.changes)
    assert "2 published places are given up or lost, and no revision" in " ".join(step.proofs)
    assert step.season.reopen("Art", "Mon").season.to_tell == []
    assert step.season.tell().season.told[there[0]][0] == ("Chess", "Mon")


def test_the_fewest_seats_fill_the_timetables_before_and_after_publishing():
    season = chosen(school(1))
    assert len(season.assignment) == 6
    for start in (season, season.publish().season):
        step = start.place_everyone()
        assert step.findings[0].startswith("1 more place would give everyone a full timetable")
        assert (len(step.season.assignment), step.season.overview.breaches) == (8, [])
    assert set(season.assignment) <= set(step.season.assignment)


def test_the_fewest_seats_give_one_wish():
    season = chosen(school(1)).publish().season
    asker = next(a for a in PEOPLE if "Art" not in own(season, a).values())
    step = season.places_for(asker, "Art")
    assert (
        step.findings[0]
        == f"1 more place would give Art to {asker}, moving nobody else. This is the proven minimum."
    )
    assert "Art" in own(step.season, asker).values()


def test_those_with_no_choices_are_put_where_there_is_room():
    season = chosen().add_class_list([*PEOPLE, "Ed"]).season
    assert season.explain("Ed").sentences == ("You have no place.", "We have no choices of yours.")
    filled = season.fill().season
    assert sorted(own(filled, "Ed").values()) == ["Chess", "Dance"]
    assert set(season.assignment) <= set(filled.assignment)
    assert filled.how("Ed") == "room"
    assert own(filled.withdraw("Ana").season, "Ed") == own(filled, "Ed")
    assert not own(filled.stop_filling().season, "Ed")


def test_newer_files_can_turn_it_into_timetables_and_back():
    one = chosen(school(periods=None)).pin("Ana", "Chess").season
    step = one.update(school())
    assert (len(step.season.assignment), step.season.pins, step.season.method) == (8, {}, None)
    assert "no place, pin or move is kept" in " ".join(step.sentences)
    assert len(step.season.update(school(periods=None)).season.matching) == 4


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_results_file_can_be_gone_on_from(tmp_path, ending):
    season = chosen().pin("Ana", "Dance", period="Tue").season.publish().season
    ms.write_results(path := tmp_path / f"results.{ending}", season)
    again = ms.Season(school(), seed=9).adopt(path).season
    assert (set(again.assignment), again.to_tell, again.told) == (set(season.assignment), [], season.told)


def test_the_results_say_whom_to_tell_again(tmp_path):
    season = chosen().publish().season.cancel("Art", period="Tue").season
    ms.write_results(path := tmp_path / "results.csv", season)
    with path.open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["Listed as"] for row in rows if row["Tell again"] == "yes"] == season.to_tell != []
    assert all(
        {t: row[f"Allocation: {t}"] for t in ("Mon", "Tue")} == own(season, row["Listed as"]) for row in rows
    )


def _any_step(rng, season, history):
    market = season.market
    a, b = rng.choice(list(market.left)), rng.choice(list(market.right))
    t = rng.choice(market.periods.get(b) or [None])
    steps = [
        lambda: season.choose(rng.choice(["lottery", "ranks", "even"])),
        lambda: season.move(a, rng.choice([b, b, None]), period=t),
        lambda: season.pin(a, rng.choice([b, b, None]), period=t),
        lambda: season.release(rng.choice([*season.pins, *season.moves, a])),
        lambda: season.set_capacities({b: rng.randint(0, 4)}),
        lambda: season.set_minimums({b: rng.randint(0, 2)}),
        lambda: season.make_room(b),
        lambda: season.add_rules(**{rng.choice(["together", "apart"]): [[a, rng.choice(list(market.left))]]}),
        lambda: season.publish(),
        lambda: season.withdraw(a),
        lambda: season.take_back(rng.choice(season.withdrawn or [a])),
        lambda: season.add(f"late {rng.randrange(99)}", rng.sample(list(market.right), 2)),
        lambda: season.add_class_list([*market.left, f"quiet {rng.randrange(99)}"]),
        lambda: season.fill(left_over=rng.random() < 0.5),
        lambda: season.stop_filling(),
        lambda: season.cancel(b, period=rng.choice([t, None])),
        lambda: season.reopen(b, t),
        lambda: season.place_everyone(),
        lambda: season.places_for(a, b),
        lambda: season.rule_costs(),
        lambda: season.keep_copy(f"copy {rng.randrange(2)}"),
        lambda: season.restore(f"copy {rng.randrange(2)}"),
        lambda: season.update(history[0].market),
        lambda: season.undo(rng.choice(history)),
    ]
    return rng.choice(steps)()


@pytest.mark.parametrize("seed", range(40))
def test_any_steps_say_whose_places_change_and_can_be_saved(seed, tmp_path):
    rng = random.Random(seed)
    day = random_day(rng) if seed % 2 else activity_day(rng, 9, 6, rng.choice([0, 2]), seats=3, takes=2)
    history = [season := ms.Season(day.market(), seed)]
    for _ in range(25):
        step = None
        with suppress(ms.InputError):
            step = _any_step(rng, season, history)
        if step is None:
            continue
        before, season = season, step.season
        history.append(season)
        assert all(step.sentences)
        if season.work.has_timetables != before.work.has_timetables:  # whoever took several has left
            continue
        changed = {
            a for a, _, _ in set(before.assignment) ^ set(season.assignment) if a in season.market.left
        }
        assert {change.left for change in step.changes} == changed
        if not season.work.has_timetables:
            continue
        held = ((a, *group) for holds in (season.pins, season.moves) for a in holds for group in holds[a])
        assert all(each in season.assignment for each in held if each[1] is not None)
        if not season.moves and season.method:
            assert not season.overview.breaches, step.title
        if season.told is not None:
            now = {a: [x[1:] for x in season.assignment if x[0] == a] for a in season.market.left}
            assert season.to_tell == [
                a for a in now if a not in season.told or set(now[a]) != set(season.told[a])
            ]
        season.save(path := tmp_path / "work.json")
        opened = ms.Season.open(path)
        assert opened.to_dict() == season.to_dict()
        assert opened.results().content("csv") == season.results().content("csv")
    assert len(history) > 3


def test_a_lower_capacity_leaves_a_smaller_period_alone_and_each_periods_places_are_said():
    season = chosen(school(4, periods={"Art": {"Mon": 1, "Tue": None}}))
    for capacity, on_monday in ((3, "1 place"), (6, "3 places")):
        step = season.set_capacities({"Art": capacity, "Band": 5})
        assert [x for x in step.sentences if " in Mon and " in x and " has " in x] == [
            f"Art has {on_monday} in Mon and {capacity} places in Tue."
        ]


def test_rows_of_a_results_file_that_cannot_be_kept_are_named(tmp_path):
    path = tmp_path / "edited.csv"
    path.write_text("Ana,Art,Mon\nAna,Band,Tue\nBo,Art,Mon\nBo,Band,Tue\n")
    step = ms.Season(school(1, {"Cy": [], "Di": []}), seed=1).adopt(path)
    said = [x for x in step.sentences if x.startswith("Against that file")]
    kept = [a for a in ("Ana", "Bo") if own(step.season, a) == {"Mon": "Art", "Tue": "Band"}]
    assert {x.split()[3] for x in said} == {"Ana", "Bo"} - set(kept) != set()


def test_a_place_is_given_up_for_another_only_if_it_is_in_the_way():
    season = chosen(school(4, {"Ana": ["Art", "Band", "Chess"]}))
    now = own(season, "Ana")
    with pytest.raises(ms.InputError, match=f"Ana need not give up {now['Tue']} for that"):
        season.move("Ana", "Chess", period="Mon", instead_of=now["Tue"])
    assert (
        own(season.move("Ana", "Chess", period="Mon", instead_of=now["Mon"]).season, "Ana")["Mon"] == "Chess"
    )
    with pytest.raises(ms.InputError, match="Ana takes no place"):
        chosen(school(takes={"Ana": 0})).pin("Ana", "Art", period="Mon")


def test_after_publishing_one_who_cannot_be_helped_does_not_hide_the_seats_for_the_rest():
    lists = {"Ana": ["Art", "Band"], "Bo": ["Chess", "Dance"], "Cy": ["Chess", "Dance"], "Di": []}
    market = school(1, lists, periods={"Band": ["Mon"], "Chess": ["Mon"], "Dance": ["Tue"]})
    season = chosen(market).pin("Ana", "Art", period="Mon").season.publish().season
    step = season.place_everyone()
    assert step.season.overview.short == ["Ana", "Di"]
    assert any(
        "Ana and Di from their own choices, around the places that they hold" in x for x in step.sentences
    )


def test_a_latecomer_takes_the_number_in_their_own_column(tmp_path):
    (tmp_path / "a.csv").write_text("Name,Max papers,Choice 1,Choice 2,Choice 3\nAna,2,P,Q,R\nBo,2,Q,R,P\n")
    (tmp_path / "b.csv").write_text("Paper,Places\nP,3\nQ,3\nR,3\n")
    market = ms.read_market(tmp_path / "a.csv", tmp_path / "b.csv", several=True)
    season = ms.Season(market, seed=1).choose("ranks").season
    for details, takes in (({"Max papers": "3"}, 3), ({"Max papers": "1"}, 1), ({}, 2)):
        later = season.add("Cy", ["P", "Q", "R"], details=details).season
        assert sum(a == "Cy" for a, _, _ in later.assignment) == takes
    with pytest.raises(ms.InputError, match="Max papers"):
        season.add("Cy", ["P"], details={"Max papers": "some"})


def test_the_price_of_a_method_counts_the_full_timetables():
    spread, piled = Figures(3, 3, 2, 1, 1.5, 6, 0, 3), Figures(3, 3, 2, 1, 1.5, 6, 1, 3)
    assert (spread.price([spread, piled]), piled.price([spread, piled])) == ("1 fewer full timetable", "")


def test_a_pupil_is_told_of_a_cancelled_group_and_of_a_period_with_no_choice():
    market = school(
        4,
        {"Ana": ["Art", "Band"], "Bo": ["Art", "Dance"]},
        periods={"Art": ["Mon"], "Dance": ["Mon"], "Band": ["Mon", "Tue"]},
    )
    season = chosen(market).publish().season
    assert "None of your choices is possible in Tue." in season.explain("Bo").sentences
    said = season.cancel("Band", period="Tue").season.explain("Ana").sentences
    assert said[:2] == ("You have Art in Mon (1st choice).", "Band in Tue is cancelled.")
    assert chosen(school(takes={"Ana": 0})).explain("Ana").sentences[1:] == (
        "The number of places that you take is given as 0.",
    )
