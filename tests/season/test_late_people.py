"""Withdrawals, latecomers and newer markets."""

import pytest
from seasons import FORM, PLAIN, RULED, chosen, read, rows_of

import matchsway as ms
from matchsway.research import school_choice


@pytest.mark.parametrize("published", [False, True])
@pytest.mark.parametrize(
    ("old", "new"), [("Eve Po,", "Eve Po-Smith,"), ("Cat Fox,", "Cat Foxx,"), ("Gus Ito,", "Ito,")]
)
def test_the_same_address_is_the_same_person_and_nobody_moves(old, new, published):
    season = chosen(published=published)
    after = season.update(read(FORM.replace(old, new))).season
    assert after.matching == {new[:-1] if a == old[:-1] else a: b for a, b in season.matching.items()}
    assert (after.to_tell, {after.how(a) for a in after.market.left}) == ([], {"draw"})


def test_a_namesake_takes_nothing_from_the_first():
    season = chosen(published=True)
    after = season.update(read(FORM + "Eve Po,eve2@x.example,Engines,\n")).season
    assert after.matching["Eve Po (eve@x.example)"] == season.matching["Eve Po"]
    assert after.to_tell == ["Eve Po (eve2@x.example)"]


def test_a_name_spelt_otherwise_is_a_question():
    def market(name):
        return ms.Market({name: ["x", "y"], "Bo": ["x", "y"]}, {"x": [name, "Bo"], "y": [name, "Bo"]})

    season = ms.Season(market("Katherine Lowe")).pin("Katherine Lowe", "y").season.publish().season
    with pytest.raises(ms.InputError, match="are they the same") as refusal:
        season.update(market("Catherine Lowe"))
    step = season.update(market("Catherine Lowe"), **refusal.value.questions[0].answers[0].options)
    assert (step.season.pins, step.season.to_tell, step.changes) == ({"Catherine Lowe": "y"}, [], [])


def test_a_withdrawal_is_remembered_whatever_the_files_say():
    season = chosen().withdraw("Dan Wu").season.update(read(FORM.replace("Dan Wu", "Daniel Wu"))).season
    for name in ("Daniel Wu", "dan@x.example"):
        with pytest.raises(ms.InputError, match="Daniel Wu has already withdrawn"):
            season.withdraw(name)
    without = season.update(read(FORM.replace("Dan Wu,dan@x.example,Coral,Bridges\n", ""))).season
    with pytest.raises(ms.InputError, match="not in today's files"):
        without.take_back("Daniel Wu")
    assert without.add("Daniel Wu", ["Engines"]).season.matching["Daniel Wu"] == "Engines"
    step = without.update(read(FORM.replace("Dan Wu", "Daniel Wu")))
    assert (step.notes, step.season.withdrawn) == (
        ["In the files, but still withdrawn: Daniel Wu."],
        ["Daniel Wu"],
    )
    assert "Daniel Wu" in step.season.take_back("Daniel Wu").season.market.left


@pytest.mark.parametrize(
    "typed", ["Zoe O'Neill-Wu", "O\u2019Neill-Wu, Zoë", "zoë oneill wu", "ZOE@x.example"]
)
def test_someone_is_found_however_their_name_is_typed(typed):
    season = chosen(market=read(FORM + "Zoë O\u2019Neill-Wu,zoe@x.example,Engines,\n"))
    assert season.withdraw(typed).season.withdrawn == ["Zoë O\u2019Neill-Wu"]


def test_a_cancellation_and_a_limit_outlive_another_spelling():
    season = chosen(RULED, "ranks").cancel("Engines").season.set_capacities({"Dr Ash": 5}).season
    projects = RULED.replace("Engines", "ENGINES").replace("Dr Ash", "Dr. Ash")
    season = season.update(read(projects=projects), renamed={"Dr Ash": "Dr. Ash"}).season
    assert (season.market.capacities["ENGINES"], season.market.supervisors["Dr. Ash"]["capacity"]) == (0, 5)
    notes = " ".join(season.update(read(projects=projects.replace("Dr. Ash", "Prof Yew"))).notes)
    assert "With another supervisor now: Bridges and Coral." in notes
    assert "your own limit or cancellation is gone: Dr. Ash." in notes


def test_a_newer_file_says_what_each_limit_was_and_is():
    newer = read(projects=RULED.replace("Ash,4", "Ash,5").replace("Engines,2", "Engines,0"))
    said = "With other limits in the files now: Engines (at most 0, not 2) and Dr Ash (at most 5, not 4)."
    assert said in chosen(RULED, "ranks").update(newer).notes


def test_other_grades_and_rooms_are_named():
    form, options = (
        "Name,Grade,First choice\nAnn,70,Bridges\nBob,40,Bridges\n",
        {"columns": {"Grade": "high-first"}},
    )
    projects = "Project,Places,Room\nBridges,1,North\nCoral,1,South\n"
    season = ms.Season(read(form, projects, **options)).publish().season
    assert season.update(
        read(form.replace("40", "95"), projects.replace("North", "West"), **options)
    ).notes == [
        "With another Grade now: Bob.",
        "With another Room now, which marks nobody to be told again: Bridges.",
    ]


def test_a_latecomer_can_withdraw_and_be_taken_back():
    season = (
        chosen().add("Zed Q", ["Engines"], details={"Email": "zed@x.example"}).season.withdraw("Zed Q").season
    )
    assert "Zed Q" not in season.market.left
    row = rows_of(season.take_back("Zed Q").season)["Zed Q"]
    assert (row["Email"], row["First choice"], row["Allocation"]) == ("zed@x.example", "Engines", "Engines")
    with pytest.raises(ms.InputError, match="no column 'Emial'; did you mean 'Email'"):
        season.add("Yan", ["Engines"], details={"Emial": "yan@x.example"})


def test_a_latecomer_with_a_known_address_is_pointed_out():
    step = chosen().add("A Lee", ["Engines"], details={"Email": "ann@x.example"})
    assert step.notes[0].endswith("perhaps the same person: Ann Lee.")


def test_a_late_namesake_is_told_apart_by_their_address_and_may_withdraw_by_it():
    with pytest.raises(ms.InputError, match="already a person named 'Eve Po'"):
        chosen().add("Eve Po", ["Engines"], details={"Email": "eve@x.example"})
    season = chosen().add("Eve Po", ["Engines"], details={"Email": "po@x.example"}).season
    assert season.matching["Eve Po (po@x.example)"] == "Engines"
    assert season.withdraw("PO@x.example").season.withdrawn == ["Eve Po (po@x.example)"]


def test_the_plain_name_of_two_namesakes_offers_both():
    with pytest.raises(ms.InputError, match=r"did you mean 'Eve Po \(eve@x.example\)' or 'Eve Po \(po@"):
        chosen(market=read(FORM + "Eve Po,po@x.example,Engines,\n")).withdraw("Eve Po")


def test_a_step_says_which_groups_start_or_cease_to_run():
    season = chosen(RULED, "ranks")
    for name in [a for a, place in season.matching.items() if place == "Drones"]:
        if "Drones" in season.matching.values():
            season = (step := season.withdraw(name)).season
            assert ("No longer running: Drones." in step.notes) == ("Drones" not in season.matching.values())
    assert "Drones" not in season.matching.values()


@pytest.mark.parametrize("rule", ["lottery", "lottery-each", "tickets", "order"])
def test_a_change_of_people_redraws_no_lottery(rule):
    given = school_choice(400, seed=2).to_dict()
    (first, *others), seats = given["left"], given["capacities"]

    def market(people):
        return ms.read_market({a: given["left"][a] for a in people}, capacities=seats)

    step = ms.Season(market(others)).break_ties(rule, seed=4).season.update(market([first, *others]))
    assert len(step.changes) <= 8
    step = step.season.withdraw(others[17])
    assert {change.effect for change in step.changes} <= {"better", "placed"}
    assert rule != "tickets" or step.season.matching == ms.lottery(step.season.market, 4).matching


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_results_file_is_adopted_with_its_pins(kind, tmp_path):
    earlier = chosen(method="fairest").pin("Ann Lee", "Coral").season.publish().season
    ms.write_results(path := tmp_path / f"results.{kind}", earlier)
    season = ms.Season(read()).adopt(path).season
    assert (season.matching, season.told, season.to_tell) == (earlier.matching, earlier.told, [])
    assert {a: season.how(a) for a in season.matching} == dict.fromkeys(season.matching, "promise") | {
        "Ann Lee": "hand"
    }
    step = ms.Season(read(projects=PLAIN.replace("Bridges,2", "Bridges,0"))).adopt(path)
    changed = {a for a, b in earlier.told.items() if step.season.matching.get(a) != b}
    assert changed == set(step.season.to_tell) == {change.left for change in step.changes} != set()
