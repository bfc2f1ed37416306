"""A school's day with years, classes and friends, in Chromium against the real server."""

import pytest
from browsing import DESKTOP, PHONE, organising


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_rules_are_asked_about_added_and_weighed(width, browser, root):
    folder = root / "examples/school"
    with organising(browser, width) as user:
        page = user.page
        user.drop({name: (folder / name).read_text() for name in ("pupils.csv", "workshops.csv")})
        user.sees("#question", "4 workshops not open to everyone; 12 teams of 2 kept together")
        page.get_by_label("Not with in pupils.csv").uncheck()
        user.picture("rules-1-question")
        user.press("Yes, apply the rules")
        user.sees("#understood", "are not returned")
        assert "kept apart" not in page.inner_text("#understood")
        user.press("Yes, compare the methods")
        user.sees("#ranks", "Proven the best")
        user.press("Choose Best on average")
        assert user.figures == [120, 0, 0]

        user.go("Rules")
        user.fill("At most, in one group", "4")
        user.press("Add the rule", within="#quota")
        user.sees("#job", "Added the rule that each workshop takes at most 4 of each Class")
        user.press("Apply")
        page.get_by_label("These must").select_option("apart")
        user.fill("One name on each line", "Ada Arden\nAda Nobody")
        user.press("Add the rule", within="#set")
        user.sees("[role=alert]", "Ada Nobody")
        assert page.get_by_label("One name on each line").input_value() == "Ada Arden\nAda Nobody"
        user.press("What do they cost?")
        user.sees("#job", "Keeping teams together costs")
        user.picture("rules-2-rules")

        user.go(f"No place ({120 - user.figures[0]})")
        page.get_by_label("A class list").set_input_files(folder / "class-7a.csv")
        user.press("Add those who are missing")
        user.sees("main", "Added Uma Gale and Vik Hale, with no choices")
        placed = user.figures[0]
        user.press("Put those with no choices where there is room")
        user.sees("#anywhere", "Those with no choices are put wherever there is room.")
        user.picture("rules-3-filled")
        user.sees("main", "No room was found for")  # the quota leaves just one place for 7A
        assert user.figures == [placed + 1, 0, 0]
