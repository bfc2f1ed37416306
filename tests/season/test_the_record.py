"""Each place knows how it came about. Reasons, causes, the log and the report say so."""

import io
import random

import openpyxl
import pytest
from crowded import indifferent
from pages import text_of
from seasons import chosen, letters, read, rows_of

import matchsway as ms


def department(**options):
    rng, places = random.Random(0), [f"p{j}" for j in range(30)]
    left = {f"s{i}": list(dict.fromkeys(rng.choices(places, range(1, 31), k=9)))[:3] for i in range(80)}
    return indifferent(left, dict.fromkeys(places, 3), **options)


@pytest.mark.parametrize("minimums", [None, {"p0": 2}])
@pytest.mark.parametrize("method", ["lottery", "ranks", "fairest"])
def test_a_step_changes_only_the_reasons_of_the_places_that_it_touches(method, minimums):
    season = chosen(market=department(minimums=minimums), method=method)
    before, wishes = letters(season), season.market.left
    mover = next(a for a, b in season.matching.items() if b == wishes[a][1] != wishes[a][-1])
    published, wanted = season.publish().season, wishes[mover][0]
    lowest = min((f"Late {i}" for i in range(300)), key=lambda a: ms.ticket(1, a))
    assert letters(published) == before
    for step in (
        season.move(mover, wishes[mover][-1]),
        season.pin(mover, season.matching[mover]),
        season.set_capacities({wanted: 4}),
        published.add(lowest, [wanted]),
    ):
        moved = {change.left for change in step.changes} - {mover}
        touched = {
            season.matching[mover],
            step.season.matching[mover],
            *(b for a in moved for b in wishes[a]),
        }
        touched |= {wanted} if step.about is None else set()
        others = [a for a in (wishes if step.about else season.matching) if touched.isdisjoint(wishes[a])]
        after = letters(step.season)
        assert [a for a in others if after[a] != before[a]] == []
        assert sum("is full" in before[a] for a in others) > 3
    assert "Places had already been promised before your choices could count." in after[lowest]
    assert f"you are 1st for {wanted}." in after[lowest]
    assert not any(words in after[lowest] for words in ("ticket", "tie-break", "aimed"))


def test_a_pin_where_someone_is_leaves_the_grade_that_was_needed():
    form = "Name,Grade,First choice\nAnn,70,Bridges\nBob,64,Bridges\nCy,50,Bridges\n"
    season = chosen(market=read(form, columns={"Grade": "high-first"}))
    before = season.explain("Cy").sentences[1]
    assert before.endswith(
        "Places go by Grade, highest first, and yours is 50. The last place there went at 64."
    )
    for name in ("Ann", "Bob"):
        pinned = season.pin(name, "Bridges").season
        assert pinned.explain("Cy").sentences[1] == f"{before} The organiser has since fixed 1 place there."


def test_new_choices_had_no_part_in_the_draw():
    left = {"Ana": ["x"], "Bo": ["y"]}
    season = chosen(market=indifferent(left, {"x": 1, "y": 1}), published=True)
    for name, wishes in (("Ana", ["y", "x"]), ("Bo", ["x", "y"])):
        after = season.update(indifferent(left | {name: wishes}, {"x": 1, "y": 1})).season
        assert after.explain(name).sentences[1].endswith("promised before your choices could count.")


def test_whoever_lost_a_place_still_reads_why_after_being_told():
    left = {"Ana": ["Dams", "Bees"], "Bo": ["Bees"], "Cy": ["Moss"], "Di": ["Moss"], "Ed": ["Moss"]}
    season = ms.Season(indifferent(left, {"Dams": 1, "Bees": 1, "Moss": 1})).break_ties("order").season
    season = season.publish().season.cancel("Dams").season.withdraw("Cy").season
    lost, before = "You had been given Dams, but it was then closed.", letters(season)
    assert (lost in before["Ana"], "1 place there was given out later" in before["Ed"]) == (True, True)
    season = season.tell().season
    assert letters(season) == before
    season = season.withdraw("Ed", "Bo").season.tell().season
    assert season.explain("Ana").verdict == f"You have Bees, your 2nd choice. {lost}"
    assert letters(season.set_capacities({"Dams": 1}).season)["Ana"] == "You have Dams, your 1st choice."


@pytest.fixture(scope="module")
def late():
    left = {"Ana": ["Dams"], "Bo": ["Dams", "Bees"], "Cy": ["Bees"], "Di": ["Moss"], "Ed": ["Owls"]}
    season = (
        ms.Season(indifferent(left, {"Dams": 1, "Bees": 1, "Moss": 1, "Owls": 2})).break_ties("order").season
    )
    season = season.publish().season.withdraw("Ana", reason="left the course").season
    return season.pin("Di", "Owls", reason="no stairs").season


def sheet(season, name):
    return list(openpyxl.load_workbook(io.BytesIO(season.results().content("xlsx")))[name].values)[1:]


def test_the_workbook_has_the_cause_of_each_change(late):
    assert {row[0]: row[-1] for row in sheet(late, "Changes")} == {
        "Bo": "Ana withdrew from Dams",
        "Cy": "Bo moved out of Bees",
        "Di": "the organiser decided this",
    }
    assert {a: row["Placed by"] for a, row in rows_of(late).items()} == {
        "Bo": "a later vacancy",
        "Cy": "a later vacancy",
        "Di": "the organiser's hand",
        "Ed": "the order of the rows",
    }


def test_the_log_says_who_what_and_why_and_who_was_told(late):
    rows = [tuple(cell for cell in row[1:] if cell) for row in sheet(late.tell().season, "Log")]
    assert ("Withdrew Ana", "Bo", "Bees", "Dams", "Ana withdrew from Dams") in rows
    assert [row[1] for row in rows if row[0] == "Pinned Di to Owls"] == ["no stairs", "Di"]
    assert [row[2] for row in rows if row[1:2] == ("Told",)] == ["Bo", "Cy", "Di"]
    assert late.log[2].told == ("Ana", "Bo", "Cy", "Di", "Ed")


def test_the_report_has_the_method_the_date_and_each_step(late, tmp_path):
    ms.write_report(tmp_path / "report.html", late.cancel("Bees").season, time_limit=5)
    text, day = text_of((tmp_path / "report.html").read_text(encoding="utf-8")), late.log[0].time[:4]
    for words in (
        f"Prepared on {day}",
        "The method is “The order of the rows”.",
        f"The results were published on {day}",
        "Places given: 1 by the order of the rows, 1 by a later vacancy and 1 by the organiser's hand.",
        "Cy 1 Bees has no places",
        "left the course",
        "Bo moves up from Bees to Dams: Ana withdrew from Dams.",
    ):
        assert words in text


def test_results_that_are_not_published_are_marked_as_a_draft():
    for season in (chosen(), chosen(published=True)):
        marks = rows_of(season)["Ann Lee"].get("Draft", ""), str(sheet(season, "How it was made"))
        assert ["DRAFT" in text for text in marks] == [season.told is None] * 2
