"""The workbench on small files, in Chromium at the width of a phone, against the real server."""

import csv
import io

import openpyxl
import pytest
from browsing import PHONE, organising
from playwright.sync_api import expect


@pytest.fixture
def user(browser):
    with organising(browser, PHONE) as user:
        yield user


def test_moves_pins_wishes_and_the_plain_downloads(user, root):
    files = {name: (root / "examples" / name).read_text() for name in ("supervisors.csv", "students.csv")}
    user.drop(files | {"supervisors.csv": files["supervisors.csv"].replace("Places", "Openings")})
    user.sees("#question", "'Openings' has numbers")
    user.page.get_by_label("Role of column 'Openings'").select_option("capacity")
    user.press("Read again")
    user.sees("#understood", "7 students, and 4 projects with 6 places")
    user.go("See the allocation")
    assert user.figures == [6, 0, 0]

    user.find("esm")
    user.sees("#answer", "Coral (your 2nd choice) is full")
    for place, button, figures in (("Coral (2nd)", "Move", [7, 0, 1]), ("Drones (1st)", "Pin", [6, 1, 0])):
        user.page.get_by_role("combobox", name="Place").select_option(label=place)
        user.press(button)
        if button == "Pin":  # others lose by it
            user.sees("#job", "Greta loses Bridges")
            user.press("Apply")
        assert user.figures == figures
    user.sees("#latest", "Greta loses Bridges")
    user.sees("#objections", "Amara")
    user.picture("objections")
    for _ in range(2):
        user.press("Undo")

    user.press("How many more places for Drones?")
    user.sees("#job", "Drones +1")
    user.press("Apply")
    assert user.figures == [7, 0, 0]

    user.go("Record")
    rows = list(csv.reader(io.StringIO(user.download("As CSV").decode())))
    assert (rows[0], rows[5]) == (["Student", "Project", "Choice"], ["Esme", "Drones", "1"])
    sheet = openpyxl.load_workbook(io.BytesIO(user.download("As an Excel workbook")))["Allocation"]
    assert [list(map(str, row)) for row in sheet.values] == rows
    user.page.get_by_label("Add the appendix").check()
    user.press("Prepare the report")
    user.sees("#job", "The report is ready")
    assert b"Appendix" in user.download("Download the report")
    saved = user.download("Save the work")
    user.press("Undo")
    user.page.get_by_text("Open saved work").press("Enter")
    user.page.get_by_label("Saved work").set_input_files(
        {"name": "w.json", "mimeType": "text/plain", "buffer": saved}
    )
    user.press("Open")
    assert user.figures == [7, 0, 0]


def test_someone_is_found_by_what_the_pages_call_them(user):
    rows = "".join(f"{n},{1 + n % 2},{2 - n % 2}\n" for n in range(1, 130))
    user.drop({"a.csv": "Student,1st choice,2nd choice\n" + rows, "b.csv": "Project,Places\n1,70\n2,70\n"})
    user.find("Student 12")
    expect(user.page.locator("h1")).to_have_text("Student 12")


def test_files_with_no_nouns_get_plain_ones(user):
    user.drop({"lists.txt": "Ana: x > y\nBo: x\n\nx: Ana = Bo\ny: Ana\n"})
    user.sees("#understood", "2 people, and 2 options")
    user.press("Yes, compare the methods")
    user.sees("#first", "2 of 2")
    user.press("Choose Most first choices")
    user.go("Places", "Record")
    assert user.download("As CSV").startswith(b'"Person","Option"')


def test_a_table_of_over_a_thousand_columns_can_be_read_again(user):
    names = [f"P{j}" for j in range(1200)]
    header = ",".join(f"Choice {j + 1}" for j in range(len(names)))
    students = f"Student,{header}\nAna,{','.join(names)}\nBo,{','.join(names[::-1])}\n"
    user.drop({"a.csv": students, "b.csv": "Project,Places\n" + "".join(f"{name},1\n" for name in names)})
    user.page.get_by_label("Role of column 'Choice 1'", exact=True).select_option("ignore")
    user.press("Read again")
    user.sees("#understood", "Ana wants P1, then P2")


def test_numbers_that_were_typed_are_not_lost_in_silence(user, root):
    user.drop({"tied.txt": (root / "examples/tied.txt").read_text()})
    user.go("Adjust", "Places")
    user.page.get_by_label("Places of Coral").press_sequentially("1")
    user.page.get_by_role("link", name="Record").click(no_wait_after=True)
    user.page.wait_for_timeout(300)
    assert (user.warnings, user.page.url.endswith("places")) == (["beforeunload"], True)


def test_a_long_search_shows_its_progress_and_stops(user, command, tmp_path):
    command("generate", "school-choice", 3000, "--output", tmp_path / "town.json")
    user.page.set_input_files("input[type=file]", tmp_path / "town.json")
    user.press("Read them")
    user.go("Adjust", "Places")
    user.press("To place everyone")
    expect(user.page.locator("#progress")).to_contain_text("bound", timeout=30_000)
    user.press("Stop")
    user.sees("#job", "You stopped the search")


def test_a_double_click_takes_one_step(user, root):
    user.drop({name: (root / "examples" / name).read_text() for name in ("supervisors.csv", "students.csv")})
    for left in (0, 1):
        user.server.do("move", left=left)
    user.go("Adjust")
    with user.page.expect_navigation():
        user.page.get_by_role("button", name="Undo").dblclick(delay=150)
    user.sees("#latest", "Undid")
    expect(user.page.get_by_role("alert")).to_have_count(0)
    assert user.server.text("download").count("to no place") == 1


def test_a_changed_menu_is_read_and_enter_in_a_reason_takes_no_step(user, root):
    user.drop(
        {
            "a.csv": (root / "examples/choices.csv").read_text(),
            "b.csv": (root / "examples/topics.csv").read_text(),
        }
    )
    user.page.get_by_label("Role of column '1st choice'", exact=True).select_option("ignore")
    user.press("Yes, compare the methods")
    user.sees("#understood", "Ana wants Bees, then Tides")
    user.press("Yes, compare the methods")
    user.sees("#ranks", "Placed")
    user.fill("Draw number", "5")
    with user.page.expect_navigation():
        user.page.get_by_label("Draw number").press("Enter")
    user.sees("#ranks", "Placed")
    user.press("Choose Lottery")
    user.sees("#latest", "with draw number 5")
    user.find("Ana")
    revision = user.server.revision()
    for field in user.page.get_by_label("Reason").all():
        field.press("Enter")
    user.page.wait_for_timeout(200)
    assert user.server.revision() == revision
    assert "" not in user.page.locator("button:visible").all_inner_texts()
