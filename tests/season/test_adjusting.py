"""Moves, pins, limits, copies and the searches."""

import pytest
from crowded import banded, indifferent
from seasons import PLAIN, RULED, chosen, rows_of

import matchsway as ms


@pytest.mark.parametrize("hold", ["move", "pin"])
@pytest.mark.parametrize(("projects", "published"), [(PLAIN, True), (RULED, False), (RULED, True)])
def test_release_takes_back_what_the_hold_did(hold, projects, published):
    season = chosen(projects, "ranks", published)
    outsider = next(a for a in season.market.left if season.matching.get(a) not in ("Bridges", "Coral"))
    held = getattr(season, hold)(outsider, "Bridges").season
    assert held.matching != season.matching
    released = held.release(outsider).season
    assert (released.to_dict() | {"log": None}) == (season.to_dict() | {"log": None})


@pytest.mark.parametrize("minimum", [0, 2])
def test_before_any_method_too(minimum):
    season = ms.Season(banded(45, 1, minimum))
    for a in list(season.market.left)[:4]:
        for place in (
            season.market.left[a][-1],
            next(b for b in season.matching.values() if b not in season.market.left[a]),
        ):
            assert season.pin(a, place).season.release(a).season.matching == season.matching


def test_a_rule_broken_by_hand_costs_nobody_else_their_place():
    market = ms.Market(
        {"Ana": ["x"], "Bo": ["y", "x"], "Cy": ["z"]}, {"x": ["Ana", "Bo"], "y": ["Bo"], "z": ["Cy"]}
    )
    season = ms.Season(market).move("Bo", "x").season.publish().season
    assert season.withdraw("Cy").season.matching == {"Ana": "x", "Bo": "x"}


def test_a_place_that_was_not_listed_opens_for_one_person_while_they_hold_it():
    market = ms.Market({a: ["x"] for a in ("Ana", "Bo", "Cy")}, {"x": ["Ana", "Bo", "Cy"], "y": []}, {"y": 2})
    season = ms.Season(market).move("Cy", "y").season
    overview, row = season.overview, rows_of(season)["Cy"]
    assert (overview.matching, overview.ranks, overview.objections) == ({"Ana": "x", "Cy": "y"}, {1: 1}, [])
    assert (row["Choice number"], row["Reason"]) == (
        "",
        "You have y, which you did not list. The organiser decided this.",
    )
    step = season.publish().season.release("Cy")
    assert (step.season.matching, step.season.market.left["Cy"]) == ({"Ana": "x"}, ("x",))
    assert str(step.changes[0]) == "Cy loses y: the organiser no longer holds them at y."
    assert step.season.explain("Cy").verdict.endswith("given y, but the organiser then took that back.")


def test_a_pin_that_no_allocation_allows_is_refused_in_the_files_own_terms():
    with pytest.raises(ms.InputError, match="Engines needs 2, and you have put 1 there") as refusal:
        chosen(RULED, "ranks").pin("Ann Lee", "Engines")
    assert "must run" not in str(refusal.value)


def test_rules_that_cannot_be_kept_change_nothing_and_say_why():
    market = indifferent({"Ana": ["x"], "Bo": ["x"]}, {"x": 2}, minimums={"x": 2}, must_run=["x"])
    with pytest.raises(ms.InputError, match=r"(?s)Nothing was changed.*x must run"):
        chosen(market=market, method="ranks").withdraw("Ana")


def test_a_minimum_can_be_set_where_the_files_had_none():
    season = chosen().set_minimums({"Drones": 3}).season.set_capacities({"Drones": 3}).season
    assert (season.market.minimums, season.overview.breaches) == ({"Drones": 3}, [])
    assert season.update(chosen().market).season.market.minimums == {"Drones": 3}


def test_the_results_do_not_pass_off_a_changed_limit_as_the_present_one():
    season = chosen(RULED)
    assert "Allocation: Minimum" in rows_of(season)["Ann Lee"]
    assert "Allocation: Minimum (in the file)" in rows_of(season.set_minimums({"Coral": 1}).season)["Ann Lee"]


def test_a_number_that_is_as_it_was_is_no_step():
    step = (season := chosen()).set_capacities({"coral": 2})
    assert (step.has_effect, step.season.log, step.sentences) == (
        False,
        season.log,
        ["No number was changed."],
    )


@pytest.mark.parametrize(
    ("step", "arguments", "message"),
    [
        ("choose", ["best"], "must be one of lottery, ranks"),
        ("break_ties", ["coin"], "tie rule"),
        ("move", ["Anne Le", "Coral"], "no person is named 'Anne Le'; did you mean 'Ann Lee'"),
        ("move", [None, "Coral"], "a name must be"),
        ("pin", ["Ann Lee", "Corals"], "did you mean 'Coral'"),
        ("release", ["Ann Lee"], "neither pinned nor moved"),
        ("set_capacities", [{"Coral": -1}], "the capacity of 'Coral'"),
        ("set_capacities", [{"Coral": None}], "the capacity of 'Coral'"),
        ("set_capacities", [{"Coral": 1, "coral": 3}], "given twice"),
        ("set_capacities", [["Coral", 1]], "as a mapping"),
        ("make_room", ["Coral"], "not overfilled"),
        ("take_back", ["Ann Lee"], "has not withdrawn"),
        ("add", ["Zed", "Coral"], "must be a list"),
        ("add", ["Zed", ["Coral", "coral"]], "none twice"),
        ("add", ["ann lee", ["Coral"]], "already a person"),
        ("places_for", ["Ann Lee", "Engines"], "not among the choices"),
        ("add_places", [0], "the number of places"),
        ("restore", ["A"], "no copy named 'A'"),
        ("update", [3], "the path of a file"),
    ],
)
def test_bad_input_is_named(step, arguments, message):
    with pytest.raises(ms.InputError, match=message):
        getattr(chosen(), step)(*arguments)


def test_going_back_says_which_pins_and_limits_go():
    first = chosen().pin("Ann Lee", "Coral").season.keep_copy("A").season
    season = first.release("Ann Lee").season.move("Bob Ray", None).season.set_capacities({"Drones": 5}).season
    for step in (season.restore("A"), season.undo(first)):
        assert step.season.matching == first.matching
        assert step.notes == [
            "No longer held: Bob Ray (moved by hand to no place).",
            "Ann Lee is now pinned to Coral.",
            "Other limits: the places of Drones from 5 to 2.",
        ]
    with pytest.raises(ms.InputError, match="only an earlier state"):
        first.undo(season)


def test_going_back_to_a_copy_keeps_who_takes_part():
    season = chosen(published=True).keep_copy("A").season
    season = season.add("Zed Q", ["Engines"]).season.withdraw("Dan Wu").season.restore("A").season
    assert (season.matching["Zed Q"], "Dan Wu" in season.market.left) == ("Engines", False)


def test_undo_says_whom_it_no_longer_counts_as_told():
    added = (first := chosen(published=True)).add("Zed Q", ["Engines"]).season
    assert added.tell().season.undo(added).notes[0].endswith("they may know another place: Zed Q.")
    assert added.undo(first).notes == ["No longer taking part: Zed Q."]


def test_no_search_reopens_what_was_cancelled():
    season = chosen().cancel("Drones").season.place_everyone().season
    assert (season.market.capacities["Drones"], len(season.matching)) == (0, 7)


def test_places_for_everyone_keep_what_was_published():
    before = chosen(published=True).cancel("Bridges").season.withdraw("Gus Ito").season
    after = before.place_everyone().season
    assert len(before.matching) < len(after.matching) == 6
    assert before.matching.items() <= after.matching.items()


def test_more_places_are_not_needed_if_another_method_will_do(root):
    season = ms.Season(ms.read_market(root / "examples/tied.txt")).break_ties("order").season
    step = season.place_everyone()
    assert step.findings[0].startswith("None are needed")
    assert (len(step.season.matching), step.season.market.capacities) == (4, season.market.capacities)
    assert (season.method, step.season.method) == ("order", "ranks")


def test_the_log_says_whose_wish_was_granted_and_if_it_pins():
    market = ms.Market({"Ana": ["x"], "Bo": ["x"], "Cy": ["x"]}, {"x": [["Ana", "Bo", "Cy"]]})
    season = chosen(market=market, method="ranks")
    last = max(market.left.keys() - season.matching.keys(), key=lambda a: ms.ticket(1, a))
    entry = season.places_for(last, "x", reason="an appeal").season.log[-1]
    assert (entry.title, entry.reason) == (f"Added 2 places (x +2) to give x to {last}", "an appeal")
    ruled = chosen(
        market=indifferent({a: ["x"] for a in market.left}, {"x": 1}, minimums={"x": 1}), method="ranks"
    )
    last = max(market.left.keys() - ruled.matching.keys(), key=lambda a: ms.ticket(1, a))
    after = ruled.places_for(last, "x").season
    assert (after.pins, f"{last} is now pinned to x." in after.log[-1].effect) == ({last: "x"}, True)


def test_a_comparison_is_what_choosing_gives():
    season = ms.Season(banded(24, 2, 2), seed=5)
    comparison = season.compare()
    for candidate in comparison.candidates:
        direct, among = (season.choose(candidate.method, among=x).season for x in (None, comparison))
        assert direct.matching == among.matching == candidate.overview.matching
    with pytest.raises(ms.InputError, match="as they are now"):
        season.withdraw("s0").season.choose("ranks", among=comparison)
