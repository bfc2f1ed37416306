"""Standard sources as they come. The files are invented, in the shapes of each one's docs or source."""

import io
import zipfile

import pytest
import xlsxwriter
from samples import as_csv, save_workbook

import matchsway as ms

SEATS = {"Kiln": 1, "Loom - large": 2, "Mill": 1}
LISTS = {"Ida Ott": ("Loom - large", "Kiln"), "Bo Ray": ("Kiln", "Mill", "Loom - large")}


def qualtrics():
    codes = [
        "StartDate",
        "Status",
        "Progress",
        "Duration (in seconds)",
        "Finished",
        "ResponseId",
        "RecipientLastName",
    ]
    words = ["Start Date", "Response Type", *codes[2:5], "Response ID", "Recipient Last Name"]
    return [
        [*codes, "LocationLatitude", "Q1", "Q2_1", "Q2_2", "Q2_4"],
        [*words, "Location Latitude", "Your name", *(f"Rank these - best first - {b}" for b in SEATS)],
        [f'{{"ImportId":"x{i}"}}' for i in range(12)],
        ["2026-02-01 09:00:00", "Survey Preview", 100, 5, "True", "R_0", "", 51.5, "test", 1, 2, 3],
        ["2026-02-01 10:00:00", "IP Address", 100, 71, "True", "R_1", "", 51.7, "Ida Ott", 2, 1, -99],
        ["2026-02-01 11:00:00", "IP Address", 80, 43, "False", "R_2", "", 50.1, "Bo Ray", 1, 3, 2],
    ]


def test_qualtrics(write, tmp_path):
    rows = qualtrics()
    for source in (
        write("q.csv", as_csv(rows)),
        write("q.tsv", as_csv(rows, "\t").encode("utf-16")),
        save_workbook(tmp_path / "q.xlsx", {"Sheet0": rows[:2] + rows[3:]}),
    ):
        for market in (ms.read_market(source, capacities=SEATS), ms.read_market(source, default_capacity=1)):
            assert dict(market.left) == LISTS
            assert all(words in " ".join(market.notices) for words in ("1 × a preview", "1 × an unfinished"))


@pytest.mark.parametrize("endings", [(" - Text", " - Allocation"), ("- Text", "- Verteilung")])
def test_moodle_fair_allocation(endings, write):
    rows = [
        ["ID", "First name", "Last name", *(b + ending for b in SEATS for ending in ("", *endings))],
        ["", "", "", *["7A;7B"] * 3],
        [31, "Ida", "Ott", 2, "2. Choice", "No", 3, "1. Choice", "Yes", 0, "Deny", "No"],
        [17, "Bo", "Ray", 3, "1. Choice", "No", 1, "3. Choice", "No", 2, "2. Choice", "No"],
        [52, "Bo", "Sun", "", "Unrated", "No", "", "Unrated", "No", "", "Unrated", "No"],
    ]
    source = write("m.csv", as_csv(rows))
    for market in (ms.read_market(source, capacities=SEATS), ms.read_market(source, default_capacity=1)):
        assert dict(market.left) == LISTS | {"Bo Sun": ()}


@pytest.mark.parametrize("address", ["anonymous", "{}@uni.example"])
def test_microsoft_forms(address, tmp_path):
    rows = [["ID", "Start time", "Completion time", "Email", "Name", "Your name", "Rank the\xa0workshops"]]
    for i, (name, mine) in enumerate([("Bo Ray", ["Mill"]), *LISTS.items()], 3):
        signed_in = [address.format(name[:2]), "" if address == "anonymous" else name]
        rows.append([i, f"7/2/26 11:0{i}:22", f"7/2/26 11:0{i}:59", *signed_in, name, ";".join(mine) + ";"])
    book = save_workbook(
        tmp_path / "f.xlsx", {"Read me": [["Answers are on the next sheet."]], "Sheet1": rows}
    )
    assert dict(ms.read_market(book, capacities=SEATS).left) == LISTS


def test_google_forms(write):
    rows = [
        ["Timestamp", "Username", "Name", *(f"Your ranking [{b}]" for b in SEATS), "Anything else?"],
        [
            "2026/09/25 10:51:51 PM UTC+3",
            "ida@uni.example",
            "Ida Ott",
            "Choice 2",
            "Choice 1",
            "Not interested",
            "no",
        ],
        ["2026/09/25 9:51:51 PM UTC+3", "ida@uni.example", "Ida", "Choice 1", "", "", ""],
        ["2026/09/26 8:00:00 AM UTC+3", "bo@uni.example", "Bo Ray", "Choice 1", "Choice 3", "Choice 2", ""],
    ]
    assert dict(ms.read_market(write("g.csv", as_csv(rows)), capacities=SEATS).left) == LISTS


NAMED = "".join(f"# ALTERNATIVE NAME {i}: {b}\n" for i, b in enumerate(SEATS, 1))
VOTES = {
    "votes.toi": f"# DATA TYPE: toi\n# NUMBER VOTERS: 3\n{NAMED}2: 2,{{1,3}}\n1: 3\n",
    "votes.txt": f"# DATA TYPE: toi\n{NAMED}2: 2, {{1, 3}}\n1: 3\n",
    "old.toi": "3\n1,Kiln\n2,Loom - large\n3,Mill\n3,3,2\n2,2,{1,3}\n1,3\n",
}


@pytest.mark.parametrize("name", VOTES)
def test_preflib(name, write):
    source, tied = write(name, VOTES[name]), [["Loom - large"], ["Kiln", "Mill"]]
    for market in (ms.read_market(source), ms.read_market(source, capacities=SEATS)):
        assert {a: market.ranking(("left", a)) for a in market.left} == {
            "1": tied,
            "2": tied,
            "3": [["Mill"]],
        }
    assert ms.read_market(source, write("p.csv", "Project,Places\n1,1\n2,1\n3,1")).left["3"] == ("3",)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("VOTERS: 3", "VOTERS: 4", "announces 4 voters"),
        ("1: 3\n", "1: x\n", "line 7"),
        ("2: 2", "99999999: 2", "limit"),
    ],
)
def test_a_broken_preflib_file(old, new, message, write):
    with pytest.raises(ms.InputError, match=message):
        ms.read_market(write("votes.toi", VOTES["votes.toi"].replace(old, new)))


@pytest.mark.parametrize("text", ["", "# ALTERNATIVE NAME 1: Kiln\n", "0: 1,2\n"])
def test_a_preflib_file_with_no_voters(text, write):
    with pytest.raises(ms.InputError, match="has no voters"):
        ms.read_market(write("votes.soi", text), capacities=SEATS)


def test_merged_cells_count_wherever_they_reach_but_a_title_stays_a_title():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate([["Rank", *SEATS], ["Ida", 1, "", 3], ["Bo", 2, 1, ""]], 1):
            sheet.write_row(r, 0, row)
        sheet.merge_range("A1:D1", "Spring", book.add_format())
        sheet.merge_range("B3:C3", 1, book.add_format())
        sheet.merge_range("D3:D4", 3, book.add_format())
    file.seek(0)
    market = ms.read_market(file, capacities=SEATS)
    assert [market.ranking(a) for a in market.left] == [
        [["Kiln", "Loom - large"], ["Mill"]],
        [["Loom - large"], ["Kiln"], ["Mill"]],
    ]


def test_merged_cells_in_an_open_document(tmp_path):
    rows = [["Rank", *SEATS], ["Ida", 7, "", 9], ["Bo", 2, 1, 3]]
    with (
        zipfile.ZipFile(save_workbook(tmp_path / "a.ods", {"A": rows})) as plain,
        zipfile.ZipFile(tmp_path / "b.ods", "w") as merged,
    ):
        for name in plain.namelist():
            spanned = b'table:number-columns-spanned="2" office:value="7"'
            merged.writestr(name, plain.read(name).replace(b'office:value="7"', spanned))
    market = ms.read_market(tmp_path / "b.ods", capacities=SEATS, numbers="ranks")
    assert market.ranking("Ida") == [["Kiln", "Loom - large"], ["Mill"]]


def test_capacities_on_a_further_sheet_are_used_or_asked_about(tmp_path):
    sides = {
        "A": [["Name", "1st"], ["Ida", "Kiln"], ["Bo", "Kiln"]],
        "B": [["Workshop", "1st", "2nd"], ["Kiln", "Bo", "Ida"]],
    }
    book = save_workbook(tmp_path / "a.xlsx", {"Workshops": [["Workshop", "Max"], ["Kiln", 2]], **sides})
    assert ms.read_market(book, sheets="A,B").capacities == {"Kiln": 2}
    book = save_workbook(tmp_path / "b.xlsx", {"Rooms": [["Workshop", "Size"], ["Kiln", 2]], **sides})
    with pytest.raises(ms.InputError, match="sheet Rooms: this sheet has numbers beside workshops"):
        ms.read_market(book, sheets="A,B")


def test_a_misspelt_key_that_leaves_an_agent_without_a_capacity_is_a_question():
    right = {"x": {"capacity": 3, "preferences": ["a"]}, "y": {"capcity": 2, "preferences": ["a"]}}
    data = {"left": {"a": ["x", "y"]}, "right": right}
    with pytest.raises(ms.InputError) as refusal:
        ms.read_market(data)
    assert ms.read_market(data, **refusal.value.questions[0].answers[0].options).capacities == {
        "x": 3,
        "y": 2,
    }


@pytest.mark.parametrize("header", ["Workshop,Capacity\n", ""])
def test_small_capacities_are_not_taken_for_the_names_that_ranks_would_fit(header, write):
    grid = "Name,Rank - Kiln,Rank - Loom,Rank - Mill\nInes,1,2,\nJoss,1,,2\nKemi,1,2,\nLars,,1,2\n"
    places = write("places.csv", f"{header}Kiln,1\nLoom,2\nMill,1\n")
    assert ms.read_market(write("form.csv", grid), capacities=places).left["Joss"] == ("Kiln", "Mill")


@pytest.mark.parametrize("filler", ["", "?"])
def test_surveymonkey(filler, write, tmp_path):
    metadata = ["Respondent ID", "Collector ID", "Start Date", "IP Address", "Email Address"]
    rows = [
        [*metadata, "Your name", "Rank the projects.", "", ""],
        [*[filler] * 5, "Open-Ended Response", *SEATS],
        [1401, 77, "2026-02-01 10:00:00", "192.0.2.1", "ida@x.org", "Ida Ott", 2, 1, ""],
        [1402, 77, "2026-02-01 11:00:00", "192.0.2.2", "bo@x.org", "Bo Ray", 1, 3, 2],
    ]
    for options in ({"capacities": SEATS}, {"default_capacity": 1}):
        for sheet in (rows, [["Choices", "spring"], *rows], [["", *row] for row in rows]):
            assert ms.read_market(write("s.csv", as_csv(sheet)), **options).left == LISTS
