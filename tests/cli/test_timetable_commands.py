"""The commands, on a market in which people have timetables."""

import json

import pytest

from matchsway.cli import COMMANDS

PUPILS = "Name,Class,Choice 1,Choice 2,Choice 3\nAna,7A,Art,Band,Chess\nBo,7B,Art,Band,Chess\n"
PUPILS += "Cy,7B,Band,Art,\nDi,7A,Art,Chess,\n"
PLACES = "Workshop,Periods,Places\nArt,Mon; Tue,1\nBand,Mon; Tue,1\nChess,Mon; Tue,1\n"


@pytest.fixture
def files(write):
    return [write("pupils.csv", PUPILS), write("places.csv", PLACES), "--takes", 2]


def test_allocate_prints_the_grid_and_writes_what_check_and_revise_read(command, files, tmp_path):
    results, given, page = (tmp_path / name for name in ("results.csv", "given.csv", "day.html"))
    saving = ["--write-results", results, "--write-matching", given, "--write-timetables", page]
    code, out, _ = command("allocate", *files, "--objective", "even", *saving)
    assert code == 0
    assert out.startswith("2 of 4 pupils have a full timetable")
    assert "Art    1 of 1  1 of 1" in out
    assert "<h1>Class 7A" in page.read_text(encoding="utf-8")
    for path in (results, given):
        assert command("check", *files, "--matching", path)[:2] == (
            0,
            "Stable: it keeps every rule and has no objections.\n",
        )
    code, out, _ = command("revise", *files, "--published", results, "--set-capacity", "Chess=0")
    assert code == 0
    assert "Cancelled: Chess in " in out
    assert out.count(": Chess is cancelled.") == 2


def test_check_names_what_is_wrong(command, files, write):
    given = write("given.csv", "Ana,Art,Mon\nBo,Art,Mon\n")
    code, out, _ = command("check", *files, "--matching", given)
    assert code == 1
    assert "Art has 2 pupils, and may take only 1 (in Mon)." in out
    assert "Cy could have Band" in out
    assert json.loads(command("check", *files, "--matching", given, "--json")[1])["stable"] is False


@pytest.mark.parametrize("name", ["allocate", "lottery"])
def test_places_can_be_kept(command, files, write, name):
    out = command(name, *files, "--keep", write("keep.csv", "ana,chess,tue\n"), "--json")[1]
    assert ["Ana", "Chess", "Tue"] in json.loads(out)["assignment"]


def test_seats_and_letters(command, files, tmp_path):
    code, out, _ = command(
        "solve", *files, "--placed", "--by", "seats", "--write-matching", path := tmp_path / "m.json"
    )
    assert (code, len(json.loads(path.read_text())["assignment"])) == (0, 8)
    assert "1 more place, in each period." in out
    assert "It takes 1 seat to give all 4 as many places as they take or list" in out
    assert command("explain", *files, "Di")[1].startswith("To Di:\nYou have ")


def test_a_season_on_the_command_line(command, files, tmp_path):
    work, page = tmp_path / "work.json", tmp_path / "day.html"
    steps = [["start", *files], ["choose", "even"], ["pin", "Ana", "Chess", "--period", "Tue"], ["publish"]]
    steps += [
        ["cancel", "Art", "--period", "Mon"],
        ["reopen", "Art", "Mon"],
        ["explain", "Ana"],
        ["timetables", page],
    ]
    assert [command("season", work, *step)[0] for step in steps] == [0] * len(steps)
    status = json.loads(command("season", work, "status", "--json")[1])
    assert (status["pins"], status["to_tell"], status["method"]) == ({"Ana": [["Chess", "Tue"]]}, [], "even")
    assert "DRAFT<" not in page.read_text(encoding="utf-8")


def test_every_other_command_works_or_is_refused_by_name(command, files, write, tmp_path):
    result = write("result.json", command("solve", *files, "--placed", "--by", "seats", "--json")[1])
    refusing = [
        ["match", *files],
        ["match", *files, "--free-ties"],
        ["match", *files, "--count"],
        ["improve", *files, "--by", "seats", "--budget", 1],
        ["verify", *files, result],
        ["audit", *files],
        ["odds", *files],
        ["explain", *files, "Ana", "Art"],
        ["solve", *files, "--placed", "--by", "seats", "--write-certificate", tmp_path / "proof.json"],
    ]
    for words in refusing:
        code, _, error = command(*words)
        assert (code, "several places each" in error.splitlines()[-1]) == (2, True), (words[0], error)
    working = {"allocate", "lottery", "revise", "check", "season", "serve", "inspect", "convert"}
    assert set(COMMANDS) - working - {words[0] for words in refusing} == {"generate", "experiment", "methods"}


def test_a_page_of_timetables_is_refused_for_one_place_each(command, files, tmp_path):
    code, _, error = command("allocate", *files[:2], "--write-timetables", tmp_path / "day.html")
    assert (code, "needs several places each" in error) == (2, True)
