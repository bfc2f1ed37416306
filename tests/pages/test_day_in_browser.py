"""The example of an activity day, from the files to a cancellation on the morning, in Chromium."""

import csv
import io
import re

import pytest
from browsing import DESKTOP, PHONE, organising
from pypdf import PdfReader

PERIODS = ("Morning", "Midday", "Afternoon")


def _rows(content):
    return {row["Listed as"]: row for row in csv.DictReader(io.StringIO(content.decode("utf-8-sig")))}


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_the_example_day(width, browser):
    with organising(browser, width) as user:
        page = user.page
        user.press("Open the activity day")
        user.sees("#question", "several")
        user.picture("day-1-question")
        with page.expect_navigation():
            page.locator("#question button.main").press("Enter")
        user.press("Yes, apply the rules")
        user.sees("#understood", "3 periods (Morning, Midday and Afternoon)")
        user.press("Yes, compare the methods")
        user.sees("#even", "Proven the best")
        assert page.locator(".methods .card").count() == 5
        user.picture("day-2-choose")
        user.press("Choose Most even")
        assert user.figures == [300, 0, 0]
        user.picture("day-3-timetables")

        user.go("Groups")
        user.sees("#grid", "Escape room")
        assert page.locator("#grid tbody tr").count() == 22
        user.picture("day-4-grid")

        user.go("Timetables")
        user.fill("Search the timetables", "Tilly Abbott")
        user.press("Search")
        user.go("Tilly Abbott")
        user.sees("#letter", "You have")
        options = page.locator("select[name=group] option").all_inner_texts()
        full = next(
            x
            for x in options
            if x.endswith("full)") and x.split(" in ")[0] not in page.inner_text("#timetable")
        )
        page.get_by_label("Give them").select_option(label=full)
        user.press("Move")
        user.sees("#overfills", "and may take only")
        user.press("Undo")
        page.get_by_label("Give them").select_option(label=full)
        user.press("Pin")
        user.sees("#job", f"Pinned Tilly Abbott to {full.split(' (')[0]}")
        user.press("Apply")
        user.sees("#timetable", "pinned")
        assert user.figures[1:] == [0, 0]
        user.picture("day-5-pupil")

        user.go("Publish")
        user.press("Publish")
        before = _rows(user.download("The first sheet as CSV"))
        user.picture("day-6-published")
        user.go("Changes")
        user.fill("Workshop", "Baking", within="#cancel")
        page.get_by_label("When").select_option(label="Midday")
        user.press("Preview the cancellation")
        user.sees("#job", "Baking in Midday is cancelled")
        assert "This is proven" in page.inner_text("#job")
        user.picture("day-7-cancelled")
        user.press("Apply")
        there = [name for name, row in before.items() if row["Allocation: Midday"] == "Baking"]
        user.sees("#tell", there[0])
        user.picture("day-8-tell")
        user.press("I have told them")
        after = _rows(user.download("The first sheet as CSV"))
        differing = [
            a
            for a in after
            if any(after[a][f"Allocation: {t}"] != before[a][f"Allocation: {t}"] for t in PERIODS)
        ]
        assert set(there) <= set(differing)
        assert all(row["Allocation: Midday"] != "Baking" for row in after.values())
        printable = user.download("Timetables to print").decode()

        user.go("Adjust", "Groups", "Baking")
        user.sees("#here", "Reopen it in Midday")
        user.picture("day-9-workshop")
        user.go(f"Not full ({300 - user.figures[0]})")
        user.picture("day-10-not-full")
        user.go("Rules", "Copies", "Record")
        user.sees("#log", "Cancelled Baking in Midday")

    user.page = page = browser.new_page(viewport={"width": width, "height": 760})
    page.set_content(printable)
    assert page.evaluate("document.documentElement.scrollWidth") == width
    user.picture("day-11-printed")
    sheets = ["".join(x.extract_text().split()) for x in PdfReader(io.BytesIO(page.pdf())).pages]
    page.close()
    classes = [found[1] for text in sheets if (found := re.match(r"Class(\d\w)", text))]
    assert classes == sorted({row["Class"] for row in after.values()})
    assert "".join(after["Tilly Abbott"]["Allocation: Morning"].split()) in sheets[0]
