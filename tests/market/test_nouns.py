import json

import pytest

import matchsway as ms

LEFT, RIGHT = "Name,1st choice\nAna,Dams\nBo,Dams\n", "Name,Ranking\nDams,Ana > Bo\n"
TABLE = "StudentID \\ CentreID,7,8\n1,1,2\n2,2,1\n3,1,2\n", "StudentID \\ CentreID,7,8\n1,1,3\n2,2,1\n3,3,2\n"


@pytest.mark.parametrize(
    ("files", "nouns"),
    [
        ({"a.csv": LEFT, "b.csv": RIGHT}, ("left agent", "right agent")),
        (
            {"a.csv": LEFT.replace("Name", "Pupil name"), "b.csv": RIGHT.replace("Name", "Schools")},
            ("pupil", "school"),
        ),
        ({"students.csv": LEFT, "supervisors.csv": RIGHT.replace("Name", "Project")}, ("student", "project")),
        ({"project choices.csv": LEFT, "b.csv": RIGHT}, ("left agent", "right agent")),
        ({"a.csv": LEFT.replace("1st", "Course 1st"), "b.csv": RIGHT}, ("left agent", "course")),
        (
            {"a.csv": LEFT.replace("Name", "Firm"), "b.csv": RIGHT.replace("Name", "Firm")},
            ("left agent", "right agent"),
        ),
        ({"a.csv": TABLE[0], "b.csv": TABLE[1]}, ("student", "centre")),
        ({"m.json": '{"men": {"a": ["x"]}, "women": {"x": ["a"]}}'}, ("man", "woman")),
    ],
)
def test_headers_keys_and_file_names_give_nouns(files, nouns, write):
    assert ms.read_market(*(write(*file) for file in files.items())).nouns == nouns


def test_given_nouns_reach_sentences_and_pages_but_not_keys(command, write, tmp_path):
    files = write("a.csv", TABLE[0]), write("b.csv", TABLE[1]), "--nouns", "family,"
    out = command("audit", *files, "--html", tmp_path / "report.html")[1] + command("explain", *files, 3)[1]
    page = (tmp_path / "report.html").read_text()
    assert "1st for Centre 7 and Centre 8" in out
    assert "2 of 3 families have a place" in page
    assert " agent" not in out + page
    assert json.loads(command("explain", *files, 3, "--json")[1])["left"] == "3"


def test_nouns_outlive_edits_and_do_not_make_another_market():
    lists = {1: [1], 2: [1]}, {1: [1, 2]}
    market = ms.Market(*lists, nouns=("pupil", "class"))
    result = ms.solve(market, ms.Include([(2, 1)]), ms.Delete())
    assert (str(*result.edits), result.market.nouns) == ("Pupil 1 leaves the market", ("pupil", "class"))
    assert market == ms.Market(*lists)


@pytest.mark.parametrize("nouns", ["student", "a,b,c", "team,Team", "a/,b", "\x1b[2J,b", 3])
def test_bad_nouns(nouns):
    with pytest.raises(ms.InputError, match="nouns"):
        ms.Market({}, {}, nouns=nouns)
