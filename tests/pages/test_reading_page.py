"""The page of files fills in the schema, and newer exports are read by it."""

import html
import re

import pytest
from browsing import JARGON
from pressing import downloaded, press

import matchsway as ms
from matchsway.market.tickets import ticket_of
from matchsway.pages.workbench import menus, views
from matchsway.pages.workbench.desk import Desk
from matchsway.season.files.dropped import File

HEADER = "Timestamp,First name,Last name,Email,1st choice,2nd choice"
NAMES = ["Ida Ott", "Bo Ray", "Cy Fox", "Di Lam", "Ed Poe", "Flo Kim"]
PLACES = "Project,Places\nKiln,2\nLoom,2\nRobotics 1,1\nRobotics 2,1\n"


def row(name, wishes="Kiln,Loom", day=1, address=None):
    return f"2026-03-{day:02} 10:00,{name.replace(' ', ',')},{address or name[:2].lower()}@x.example,{wishes}"


def form(*rows, header=HEADER):
    return "\n".join([header, *rows]) + "\n"


FORM = form(*map(row, NAMES))


def files(**texts):
    return [File(f"{name}.csv", text.encode()) for name, text in texts.items()]


def started(**texts):
    (desk := Desk()).drop(files(**{"form": FORM, "places": PLACES} | texts))
    return desk


def drawn(**texts):
    press(desk := started(**texts), "ties", rule="tickets", seed=7)
    return desk


def drop(desk, **texts):
    press(desk, "upload", files(**texts), adding="yes")


def page(desk):
    text = html.unescape(re.sub("<[^>]*>", " ", views.page(desk, "files", {})))
    assert not JARGON.search(text)
    return " ".join(text.split())


def answer(desk, label):
    page(desk)
    press(desk, "answer", answer=[x.label for x in desk.attempt.questions[0].answers].index(label))


def read_again(desk, **changes):
    """With every field as the page shows it, but for these. Each goes by its label."""
    text, fields = views.page(desk, "files", {}), {}
    text = text[text.index('class="reading edited"') :]
    for name, label, options in re.findall(
        r'<select name="(\w+)" aria-label="([^"]*)">(.*?)</select>', text, re.S
    ):
        fields[html.unescape(label)] = name, "".join(re.findall(r'value="([^"]*)" selected', options))
    for name, value, label in re.findall(
        r'<input name="(\w+)" value="([^"]*)"[^>]*? aria-label="([^"]*)"', text
    ):
        fields[html.unescape(label)] = name, value
    values = {name: html.unescape(value) for name, value in fields.values()}
    for words, value in changes.items():
        (label,) = (x for x in fields if re.search(words.replace("_", ".*"), x))
        values[fields[label][0]] = value
    press(desk, "read", **values)


def test_the_answer_about_a_blank_submission_removes_nobody_else():
    desk = started(form=form(row("Ida Ott"), row("Bo Ray"), row("Ida Ott", ",", 2)))
    answer(desk, "The earlier answer counts")
    drop(desk, form=form(row("Ida Ott"), row("Bo Ray"), row("Cy Fox"), row("Ida Ott", ",", 2)))
    assert (desk.pending, dict(desk.work.market.left)) == (None, dict.fromkeys(NAMES[:3], ("Kiln", "Loom")))


def test_rows_to_skip_stay_the_same_rows():
    read_again(desk := started(), skip_people="3")
    drop(desk, form=form(row("Gus Orr"), *map(row, NAMES)))
    read_again(desk)
    assert list(desk.work.market.left) == ["Gus Orr", "Ida Ott", *NAMES[2:]]


def test_each_pair_of_namesakes_is_named_and_decided_alone():
    rows = [f"2026-03-{day:02} 10:00,{name},Kiln" for day, name in enumerate([*NAMES, *NAMES[:2]], 1)]
    desk = started(form=form(*rows, header="Timestamp,Name,1st choice"))
    assert "the rows of 'Ida Ott' and 'Bo Ray' are repeats" in page(desk)
    read_again(desk, rows_of_Bo="apart")
    assert list(desk.work.market.left) == [*NAMES, "Bo Ray (2)"]
    read_again(desk, rows_of_Bo="")
    assert list(desk.work.market.left) == NAMES


def test_the_full_name_is_found():
    assert "Ida Ott" in views.page(started(), "allocation", {"q": "ida ott"}).partition("<tbody>")[2]


def test_each_unknown_entry_is_picked_or_ignored_and_can_be_changed_later():
    desk = started(
        form=form(
            row("Ida Ott", "Robotics,Kilm"), row("Bo Ray", "No preference,Loom"), row("Cy Fox", "Clay,Loom")
        )
    )
    answer(desk, "Read Robotics as Robotics 2")
    answer(desk, "Read Kilm as Kiln")
    answer(desk, "Ignore No preference in the lists")
    assert "Or it stands for" in page(desk)
    press(desk, "answer", answer="meant", meant="Kiln")
    assert list(desk.work.market.left.values()) == [("Robotics 2", "Kiln"), ("Loom",), ("Kiln", "Loom")]
    read_again(desk, What_Robotics="Robotics 1", What_Kilm=menus.IGNORED, What_preference="Kiln")
    assert list(desk.work.market.left.values()) == [("Robotics 1",), ("Kiln", "Loom"), ("Kiln", "Loom")]
    read_again(desk, What_Clay="")
    assert "is named 'Clay'" in page(desk)


def test_the_order_of_choices_and_of_priorities_can_be_set():
    desk = started(form="Name,Option A,Option B,Merit,Credits\nIda,Kiln,Loom,1,9\nBo,Loom,Kiln,5,2\n")
    answer(desk, "A priority, highest first")
    answer(desk, "A priority, highest first")
    assert (desk.work.market.left["Ida"], desk.work.market.right["Kiln"]) == (("Kiln", "Loom"), ("Bo", "Ida"))
    read_again(desk, Order_Option_A="3", Order_Merit="2", Order_Credits="1")
    read_again(desk)
    assert (desk.work.market.left["Ida"], desk.work.market.right["Kiln"]) == (("Loom", "Kiln"), ("Ida", "Bo"))


@pytest.mark.parametrize("together", [False, True])
def test_one_export_for_each_class_is_joined(together):
    a, b, c = (form(*map(row, NAMES[i : i + 2])) for i in (0, 2, 4))
    if together:
        desk = started(form=a, second=b)
    else:
        drop(desk := started(form=a), second=b)
        answer(desk, "They are further rows; keep everyone")
    drop(desk, third=c)
    drop(desk, download=b + row("Gus Orr"))
    assert (desk.pending, sorted(desk.work.market.left)) == (None, sorted([*NAMES, "Gus Orr"]))
    assert "Role of column 'Email'" in html.unescape(views.page(desk, "files", {}))


def test_a_newer_export_is_read_without_a_column_that_was_ignored():
    desk = started(
        form=form(*(f"{row(name)},{i}.5" for i, name in enumerate(NAMES)), header=f"{HEADER},Height")
    )
    answer(desk, "Nothing that counts")
    drop(desk, form=FORM + row("Gus Orr"))
    read_again(desk)
    assert (desk.pending, len(desk.work.market.left)) == (None, 7)


def test_a_new_column_is_the_only_question():
    drop(desk := drawn(), form=form(*(f"{row(name)},7A" for name in NAMES), header=f"{HEADER},Class"))
    assert "A question" in page(desk)
    answer(desk, "Nothing that counts")
    assert b"7A" in downloaded(desk, "results.csv")


def test_a_file_in_another_layout_is_said_to_have_been_read_anew():
    drop(desk := drawn(), form="Name,Kiln,Loom\n" + "".join(f"{name},1,2\n" for name in NAMES))
    assert "worked out anew" in " ".join(desk.latest.notes)


def test_a_ticket_outlives_another_spelling_and_saving():
    desk = drawn()
    before = dict(desk.work.allocation)
    drop(desk, form=FORM.replace("Ida,Ott", "Ida,Otte"))
    desk.open(File("work.json", downloaded(desk, "work.json")))
    assert ticket_of(desk.work.roster, 7, "Ida Otte") == ms.ticket(7, "Ida Ott")
    assert desk.work.allocation == {a.replace("Ott", "Otte"): b for a, b in before.items()}
    assert b"Ticket drawn for" in downloaded(desk, "results.csv")


@pytest.mark.parametrize(
    ("name", "is_asked"),
    [("Ida,Otte", False), ("Idaline,Ott", False), ("Max,Ott", True), ("Ida,Smith", True)],
)
def test_revise_and_the_workbench_agree_about_a_known_address_with_another_name(name, is_asked, write):
    press(desk := drawn(), "publish")
    results, newer = write("results.csv", downloaded(desk, "results.csv")), FORM.replace("Ida,Ott", name)
    drop(desk, form=newer)
    market = ms.read_market(write("form.csv", newer), write("places.csv", PLACES))
    try:
        doubts = [] if ms.revise(market, ms.read_published(results, market)) else None
    except ms.InputError as error:
        doubts = [question.doubt for question in error.questions]
    assert doubts == [question.doubt for question in desk.attempt.questions]
    assert bool(doubts) == is_asked


@pytest.mark.parametrize(
    ("data", "words"),
    [(PLACES.encode(), "Add the file of the choices"), (b"%PDF-1.7\n\x81\x8d", "this is a PDF file")],
)
def test_a_file_that_holds_no_choices_is_called_what_it_is(data, words):
    (desk := Desk()).drop([File("upload", data)])
    assert (words in page(desk), desk.attempt.questions) == (True, ())


def test_a_minimum_that_is_set_above_the_places_has_a_notice():
    press(desk := started(places="Project,Places,Minimum\nKiln,3,1\nLoom,3,2\n"), "rules", apply="yes")
    press(desk, "limits", least6=4)
    assert "unable to take anyone: 'Kiln'" in " ".join(desk.latest.notes)


def test_a_family_is_spoken_of_without_flags():
    desk = started(form=FORM + row("Max Ott", address="id"))
    assert "read as two people, as in a family: 'Ida Ott' and 'Max Ott'" in page(desk)
