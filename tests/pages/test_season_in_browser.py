"""An organiser's whole season on the realistic example, in Chromium against the real server."""

import io
import re
from collections import Counter

import openpyxl
import pytest
from browsing import DESKTOP, JARGON, PHONE, organising

FORM, BEES = "Project choices (Responses).csv", "Bees in the city"
LATE = f"2026-10-20 09:00:00,tove.late@uni.example,Tove Late,000123,70,{BEES},Seed banks,Oyster reefs,\n"


def differing(one, other):
    return {name for name in one.keys() | other.keys() if one.get(name) != other.get(name)}


def rows_of(workbook, sheet="Results"):
    headers, *rows = openpyxl.load_workbook(io.BytesIO(workbook))[sheet].values
    return [dict(zip(headers, row, strict=True)) for row in rows]


def said_to_change(user, panel):
    found = re.search(r"This affects (\d+)", user.page.inner_text(panel))
    return int(found[1]) if found else 0


def start_and_check(user, form, projects):
    user.sees("main", "Open the example")
    user.picture("1-start")
    user.drop({"List.csv": projects, FORM: form})
    assert user.page.get_by_label(f"{FORM} holds").input_value() == "left"
    assert user.page.locator("[role=alert]").count() == 0
    user.sees("#question", "'Average grade' has numbers")
    user.sees(".preview >> nth=0", "maya.norcott@uni.example")
    user.picture("2-question")
    user.press("Nothing that counts")
    user.sees("#question", "a limit of 12 to 14 for 10 supervisors")
    user.press("Yes, apply the rules")
    user.sees("#understood", "120 students, and 30 projects with 151 places")
    user.picture("2-understood")


def choose(user):
    user.press("Yes, compare the methods")
    user.sees("#ranks", "119 of 120")
    user.sees("#tie-rule", "94 of 120")  # as the guide says
    for method in ("tie-rule", "ranks", "first", "fairest"):
        user.sees(f"#{method}", re.compile("Placed.*First choices.*Worst choice.*The price", re.DOTALL))
    user.picture("3-choose")
    user.press("Choose Best on average")
    assert user.figures == [119, 0, 0]
    user.picture("4-allocation")


def adjust(user):
    allocation = user.server.allocation
    user.go(re.compile("No place"))
    user.sees("#people", "(your 1st choice)")
    user.press("To place everyone")
    user.sees("#job", "If you apply it: 120 of 120")
    user.picture("4-unplaced")
    user.press("Leave it as it is")
    user.go("Copies")
    user.fill("Name", "As computed")
    user.press("Keep a copy")
    before = allocation()

    user.find("farah.ivers@uni.example")
    user.picture("4-person")
    user.page.get_by_role("combobox", name="Place").select_option(
        label="Seed banks"
    )  # which she did not list
    user.fill("Reason", "Needs a ground-floor room")
    user.press("Pin")
    user.sees("#job", "Kofi Sorley moves down from Seed banks")  # who has the last ticket there
    user.press("Apply")
    assert allocation()["Farah Ivers"] == "Seed banks"
    assert len(differing(before, allocation())) == 1 + said_to_change(user, "#latest")
    user.picture("4-pinned")

    user.go("Places")
    user.fill(f"Places of {BEES}", "7")
    user.fill("Limit of Prof Moss", "15")
    user.press("Save the numbers")
    assert user.page.get_by_label(f"Places of {BEES}").input_value() == "7"
    assert user.page.get_by_label("Limit of Prof Moss").input_value() == "15"
    user.picture("4-places")
    user.go(BEES)
    user.sees("#load", "7 of 7")
    user.sees("#waiting-list", "1st")
    user.picture("4-project")
    user.go("Prof Moss")
    user.sees("#load", "of 15")
    user.picture("4-supervisor")
    user.go("Copies")
    user.sees("#differences", "Farah Ivers")
    user.picture("4-copies")


def take_newer_files(user, form):
    """One student out, and then one in. Each time the adjustments stay, and so does nearly everyone."""
    allocation = user.server.allocation
    without = "".join(line for line in form.splitlines(keepends=True) if "Maya Norcott" not in line)
    for text, name in ((without, "Maya Norcott"), (without + LATE, "Tove Late")):
        before = allocation()
        user.go("Changes")
        user.drop({"Project choices (Responses) (1).csv": text})
        user.sees("#latest", name)
        others = differing(before, allocation()) - {"Maya Norcott"}
        assert len(others) == said_to_change(user, "#latest") <= 5
        assert allocation()["Farah Ivers"] == "Seed banks"
    user.picture("4-newer-file")


def publish_and_revise(user):
    allocation = user.server.allocation
    user.go("Publish")
    user.picture("5-publish")
    user.press("Publish")
    results = rows_of(user.download("Download the results workbook"))
    published = allocation()
    assert {row["Full name"]: row["Allocation"] for row in results if row["Allocation"]} == published
    assert not JARGON.search(" ".join(row["Reason"] for row in results))
    farah = next(row for row in results if row["Full name"] == "Farah Ivers")
    assert (farah["Student number"], farah["Choice number"]) == ("018180", None)

    leaver = next(name for name, place in published.items() if place == BEES)
    user.go("Changes")
    user.picture("5-changes")
    user.fill("Student", leaver, "#withdraw")
    user.fill("Reason", "Left the course", "#withdraw")
    user.press("Preview the withdrawal")
    user.sees("#job", f"{leaver} withdrew from {BEES}")
    assert allocation() == published
    user.picture("5-preview")
    user.press("Apply")

    user.go("Changes")
    user.fill("Project", "Coral bleaching", "#cancel")
    user.press("Preview the cancellation")
    user.sees("#job", "Coral bleaching has closed")
    user.press("Apply")
    user.go("Changes")
    for label, text in (("Name", "Uma Later"), ("Email address", "uma@uni.example"), ("1st choice", BEES)):
        user.fill(label, text, "#add")
    before = allocation()
    user.press("Preview the addition")
    user.sees("#job", "No promise is broken")
    user.press("Apply")
    assert differing(before, allocation()) <= {"Uma Later"}

    to_tell = (differing(published, allocation()) - {leaver}) | {"Uma Later"}
    assert set(user.page.locator("#tell td:first-child a").all_inner_texts()) == to_tell
    user.picture("5-tell")
    again = [
        row for row in rows_of(user.download("Download the results workbook")) if row["Tell again"] == "yes"
    ]
    assert {row["Full name"] for row in again} == to_tell
    assert all("@uni.example" in row["Email address"] for row in again)
    assert Counter(allocation().values())["Coral bleaching"] == 0
    user.press("I have told them")
    user.sees("main", "Everyone's result is as you published it")


def account_for_it(user, browser):
    user.go("Record")
    user.sees("#log", "Reason: Left the course")
    user.picture("6-record")
    user.press("Prepare the report")
    user.sees("#job", "The report is ready")
    report = browser.new_page()
    report.set_content(user.download("Download the report").decode())
    report.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert report.locator("#allocation tbody tr").count() == 120
    assert "Needs a ground-floor room" in report.inner_text("#log")
    assert "Appendix" not in report.inner_text("body")
    report.close()

    user.sees("#unsaved", "Not saved")
    assert user.warnings == []  # going from page to page is not leaving
    user.page.evaluate("location.href = 'about:blank'")
    user.page.wait_for_timeout(300)
    assert user.warnings == ["beforeunload"]
    saved, final = user.download("Save the work"), user.server.allocation()
    user.sees("#saved", "Saved")
    user.go("Files")
    user.drop({"other.txt": "a: x\n\nx: a\n"})
    user.drop({"work.json": saved.decode()})
    assert user.server.allocation() == final
    user.go("Record")
    user.sees("#log", "Published the results")


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_a_whole_season(browser, root, width):
    form, projects = (
        (root / "examples/season" / name).read_text() for name in ("responses.csv", "projects.csv")
    )
    with organising(browser, width) as user:
        start_and_check(user, form, projects)
        choose(user)
        adjust(user)
        take_newer_files(user, form)
        publish_and_revise(user)
        account_for_it(user, browser)
