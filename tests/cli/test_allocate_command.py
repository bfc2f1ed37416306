"""`allocate`, and the tickets of `match`, on a form in which only the students rank."""

import json

import pytest

FORM = "Name,1st choice,2nd choice\nAna,Dams,Bees\nBo,Dams,\nCy,Bees,Tides\nDi,Tides,Dams\n"


@pytest.fixture
def files(write):
    return write("s.csv", FORM), write("p.csv", "Project,Places\nDams,1\nBees,1\nTides,2\n")


def test_it_shows_the_choices_beside_a_lottery_and_warns(command, files):
    code, out, _ = command("allocate", *files, "--seed", 1)
    lottery = json.loads(command("match", *files, "--ties", "tickets", "--seed", 1, "--json")[1])
    rows = {line[:16].strip(): line[16:].split() for line in out.splitlines()}
    assert code == 0
    assert out.startswith("4 of 4 ")
    assert rows["no place"] == ["0", str(len(lottery["unmatched"]))]
    assert (rows["1st"][0], rows["2nd"][0], rows["average choice"][0]) == ("2", "2", "1.50")
    assert "the seed (1) chooses, not the order of the rows" in out
    assert "Announce this method before you collect the lists" in out


def test_json_and_the_saved_matching_agree(command, files, tmp_path):
    answer = json.loads(command("allocate", *files, "--json", "-o", tmp_path / "m.csv")[1])
    assert answer["matching"] == {"Ana": "Bees", "Bo": "Dams", "Cy": "Tides", "Di": "Tides"}
    assert (answer["status"], answer["bound"], answer["levels"][1]["value"]) == ("optimal", 4, 6)
    assert command("check", *files, "--matching", tmp_path / "m.csv", "--free-ties")[0] == 0
    told = command("explain", *files, "Ana", "--matching", tmp_path / "m.csv")[1]
    assert "2 asked" not in told
    assert "Giving you Dams would have left one more" in told


def test_keep(command, files, write):
    answer = json.loads(command("allocate", *files, "--keep", write("k.csv", "Ana,Dams\n"), "--json")[1])
    assert (answer["kept"], answer["unmatched"]) == ({"Ana": "Dams"}, ["Bo"])


def test_match_says_that_row_order_decided_and_points_to_allocate(command, files):
    notices = command("match", *files)[2]
    assert "the order of rows or columns decided who gets a place" in notices
    assert "another tie-break places 4, not 3; see matchsway allocate" in notices
    assert "order of rows" not in command("match", *files, "--ties", "tickets")[2]


def test_tickets_are_written_only_for_a_draw_by_tickets(command, files, tmp_path):
    words = "match", *files, "--write-tickets", tmp_path / "t.csv"
    assert command(*words)[0] == 2
    assert command(*words, "--ties", "tickets")[0] == 0
    assert len((tmp_path / "t.csv").read_text().splitlines()) == 1 + 4 + 3
