"""Saved work opens as it was, from any release."""

import json

import pytest
from seasons import RULED, chosen, letters, read

import matchsway as ms


def reopened(season, folder):
    season.save(folder / "season.json")
    return ms.Season.open(folder / "season.json")


@pytest.mark.parametrize("name", ["work-1.json", "work-2.json", "work-2-untold.json"])
def test_work_that_a_release_saved_opens_whole(root, name, tmp_path):
    season = ms.Season.open(root / "tests/stored" / name)
    again = reopened(season, tmp_path)
    assert (again.to_dict(), letters(again)) == (season.to_dict(), letters(season))
    then, now = (
        json.loads(path.read_text())["workbench"]
        for path in (root / "tests/stored" / name, tmp_path / "season.json")
    )
    for old, new in zip((then, *then.get("copies", ())), (now, *now["copies"]), strict=True):
        kept = old.keys() - {"options", "revised", "copies"}  # the schema and the provenance have those
        assert {key: new[key] for key in kept} == {key: old[key] for key in kept}
    assert season.market.has_rules == ("rules" in then["options"])


def test_how_the_places_of_a_release_came_about(root):
    def hows(name):
        season = ms.Season.open(root / "tests/stored" / name)
        return season.method, {a: season.how(a) for a in season.matching}

    assert hows("work-1.json") == ("ranks", {"Amara": "objective", "Bruno": "objective", "Dmitri": "hand"})
    assert hows("work-2.json") == ("fairest", {"Bo": "hand", "Di": "promise", "Ed": "hand"})
    assert hows("work-2-untold.json") == (None, {"Bo": "vacancy", "Cy": "promise"})
    season = ms.Season.open(root / "tests/stored/work-2.json")
    assert "You had been given Bees" in season.explain("Cy").verdict
    assert season.restore("First").season.how("Bo") == "objective"


def test_any_name_and_seed_can_be_saved(tmp_path):
    left = {1: ["x", 2], "1 ": [2], "half \ud800": [2], "=A1\n": ["x"]}
    market = ms.Market(left, {"x": [[1, "=A1\n"]], 2: [1, "1 ", "half \ud800"]}, nouns="guest,table")
    season = ms.Season(market, seed=10**30).choose("ranks").season.publish().season.add(7, [2]).season
    again = reopened(season, tmp_path)
    assert (again.to_dict(), again.market, again.market.nouns) == (
        season.to_dict(),
        season.market,
        ("guest", "table"),
    )


def test_the_market_of_a_season_can_start_another(tmp_path):
    form = "Name,Grade,First choice\nAnn,70,Bridges\nBob,64,Bridges\nCy,50,Bridges\nDi,40,Coral\n"
    season = chosen(market=read(form, columns={"Grade": "high-first"})).withdraw("Di").season
    other = ms.Season(season.add("Ed", ["Bridges"]).season.market)
    assert letters(reopened(other, tmp_path)) == letters(other)


def places_in(value, path=()):
    """The way to each value in some JSON; in a list, only to the first."""
    yield path
    inner = (
        value.items() if isinstance(value, dict) else enumerate(value[:1]) if isinstance(value, list) else ()
    )
    for key, each in inner:
        yield from places_in(each, (*path, key))


def test_damage_anywhere_is_an_error_that_says_so_or_does_no_harm(tmp_path):
    season = chosen(RULED, "ranks").keep_copy("A").season.publish().season.cancel("Drones").season
    season.move("Ann Lee", None).season.save(path := tmp_path / "season.json")
    text, refused = path.read_text(), 0
    ways = [way for way in places_in(json.loads(text)) if way and "copies" not in way[:2]]
    for way, wrong in zip(ways * 2, ["?", -1, None, [[]], {}] * len(ways), strict=False):
        holder = data = json.loads(text)
        for key in way[:-1]:
            holder = holder[key]
        holder[way[-1]] = wrong
        path.write_text(json.dumps(data))
        try:
            damaged = ms.Season.open(path)
        except ms.InputError as error:
            refused += str(error).startswith("season.json: ")
        else:
            assert letters(damaged)
            assert damaged.results().content("csv")
    assert refused > len(ways)


def test_no_other_file_is_overwritten(write):
    with pytest.raises(ms.InputError, match="will not be overwritten"):
        chosen().save(precious := write("form.csv", "Name,1st choice\nAna,Dams\n"))
    with pytest.raises(ms.InputError, match=r"form\.csv: not work"):
        ms.Season.open(precious)
