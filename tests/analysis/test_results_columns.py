"""The results file has every column back out, as text, with a reason that names nobody else."""

import csv

import openpyxl
import pytest

import matchsway as ms

FORM = """Timestamp,Email,Student number,Name,Reason,1st choice,2nd choice
2026-03-01 09:00,old@uni.example,00417,Ana Ott,first try,Bees,
2026-03-01 10:00,ana@uni.example,00417,Ana Ott,=1+1,Dams,Bees
2026-03-01 11:00,bo@uni.example,00932,Bo Ray,"a, b",Dams,
2026-03-01 12:00,cy@uni.example,01180,Cy Sun,,Dams,
"""
PLACES = "Title,Room,Last year,Capacity\nDams,012,,1\nBees,C4,Bo Ray,1\nOwls,D1,,1\n"


@pytest.fixture
def files(write):
    return write("form.csv", FORM), write("projects.csv", PLACES)


def table(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return {row["Listed as"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize(
    "words", [["allocate"], ["match"], ["match", "--ties", "tickets"], ["match", "--free-ties"]]
)
def test_a_row_for_each_person(words, command, files, tmp_path):
    out, kept = tmp_path / "out.csv", tmp_path / "m.json"
    assert command(words[0], *files, *words[1:], "--write-results", out, "-o", kept)[0] == 0
    market = ms.read_market(*files)
    rows, matching = table(out), ms.read_matching(kept, market)
    assert {a: row["Allocation"] for a, row in rows.items() if row["Allocation"]} == matching
    assert ms.read_matching(out, market) == matching
    ana = rows["Ana Ott"]
    assert (ana["Email"], ana["Student number"], ana["Reason (2)"]) == ("ana@uni.example", "00417", "'=1+1")
    assert (ana["Allocation: Room"], ana["Choice number"]) in [("012", "1"), ("C4", "2")]
    assert ("Ticket" in ana) == ("tickets" in words)
    for name, row in rows.items():
        assert row["Reason"].startswith(f"You have {row['Allocation'] or 'no place'}")
        assert [other for other in rows if other in " ".join(row.values())] == [name]


def test_the_workbook(files, tmp_path):
    market = ms.read_market(*files)
    found = ms.allocate(market)
    ms.write_results(tmp_path / "out.xlsx", found)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == ["Results", "By place", "Unplaced", "How it was made"]
    assert [(cell.value, cell.data_type) for cell in book["Results"][2][2:5:2]] == [
        ("00417", "s"),
        ("=1+1", "s"),
    ]
    places = list(book["By place"].values)
    assert places[2:] == [
        ("Bees", "C4", 1, 1, "Ana Ott", "ana@uni.example", "00417", 2),
        ("Owls", "D1", 1, 0, *[None] * 4),
    ]
    assert book["Unplaced"].max_row == 2
    assert any("This is proven" in text for _, text in book["How it was made"].values)
    assert ms.read_matching(tmp_path / "out.xlsx", market) == found.matching


def test_a_place_that_was_held_is_not_put_down_to_the_method(command, files, write, tmp_path):
    command(
        "allocate", *files, "--keep", write("k.csv", "Ana Ott,Dams"), "--write-results", tmp_path / "out.csv"
    )
    rows = table(tmp_path / "out.csv")
    assert rows["Ana Ott"]["Reason"].endswith("The organiser decided this.")
    assert "draw" not in rows["Bo Ray"]["Reason"]
    assert "The organiser gave out 1 place there" in rows["Bo Ray"]["Reason"]


@pytest.mark.parametrize(
    "source",
    [
        "Student,Email,Project,Rank\nAna,a@x.org,Dams,1\nAna,a@x.org,Bees,2\nBo,b@x.org,Dams,1\nBo,b@x.org,Bees,2",
        '{"Ana": {"Email": "a@x.org", "choices": ["Dams", "Bees"]}, "Bo": {"choices": ["Dams"]}}',
    ],
)
def test_other_layouts_keep_their_columns_too(source, write, tmp_path):
    market = ms.read_market(write("form", source), capacities=write("p.csv", PLACES))
    ms.write_results(tmp_path / "out.csv", {"Ana": "Bees", "Bo": "Dams"}, market)
    ana = table(tmp_path / "out.csv")["Ana"]
    assert (ana["Email"], ana["Allocation: Room"]) == ("a@x.org", "C4")


def test_what_is_refused(command, files, tmp_path):
    assert "must end in .csv or .xlsx" in command("match", *files, "--write-results", tmp_path / "a.pdf")[2]
    assert "also uses that file" in command("allocate", *files, "--write-results", files[0])[2]
    with pytest.raises(ms.InputError, match="needs the market"):
        ms.write_results(tmp_path / "a.csv", {})


def test_a_reason_calls_nobody_an_agent(tmp_path):
    market = ms.Market({"Ana": ["x", "y"], "Bo": ["x"]}, {"x": [["Ana", "Bo"]], "y": ["Ana"]})
    ms.write_results(tmp_path / "results.csv", ms.allocate(market))
    assert "would have left one more person with no place" in (tmp_path / "results.csv").read_text()
