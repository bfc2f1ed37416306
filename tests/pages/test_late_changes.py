"""Files that are dropped in late, in another shape than expected."""

import csv
import io

import openpyxl
import pytest
from pressing import downloaded, press
from seasons import FORM, PLAIN, RULED

import matchsway as ms
from matchsway.pages.workbench import views
from matchsway.pages.workbench.actions import act
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.season.files.dropped import File

BRIDGES = 7


def chosen(projects=PLAIN, method="tie-rule", published=False, files=None):
    (desk := Desk()).drop(files or [File("form.csv", FORM.encode()), File("projects.csv", projects.encode())])
    if projects == RULED:
        press(desk, "rules", apply="yes")
    press(desk, "compare", seed=1)
    press(desk, "choose", method=method)
    if published:
        press(desk, "publish")
    return desk


def drop(desk, **texts):
    press(desk, "upload", [File(f"{name}.csv", text.encode()) for name, text in texts.items()], adding="yes")


@pytest.mark.parametrize(
    "newer", [FORM + "Hal Ng,hal@x.example,Engines,\n", PLAIN.replace("Bridges,2", "Bridges,3")]
)
def test_a_newer_table_replaces_one_sheet_of_a_workbook(newer):
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, text in (("Responses", FORM), ("Projects", PLAIN)):
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(content)
    desk = chosen(published=True, files=[File("book.xlsx", content.getvalue())])
    placed = len(desk.work.allocation)
    drop(desk, export=newer)
    assert (desk.pending, len(desk.work.allocation), desk.work.market.capacities["Coral"]) == (
        None,
        placed + 1,
        2,
    )


def test_the_workbook_speaks_as_the_pages_do():
    book = openpyxl.load_workbook(io.BytesIO(downloaded(chosen(), "results.xlsx")))
    text = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert ("draw number 1" in text, "seed" in text) == (True, False)


@pytest.mark.parametrize(("answer", "people"), [(0, 8), (1, 1)])
def test_a_file_of_latecomers_withdraws_nobody_unasked(answer, people):
    desk = chosen(published=True)
    drop(desk, late=f"{FORM.splitlines()[0]}\nHal Orr,hal@x.example,Engines,\n")
    assert len(desk.work.market.left) == 7
    press(desk, "answer", answer=answer)
    assert len(desk.work.market.left) == people
    assert any("had a place" in note for note in desk.latest.notes) == (people == 1)


def test_a_retitled_project_keeps_its_people():
    desk = chosen(published=True)
    before = dict(desk.work.allocation)
    drop(desk, projects=PLAIN.replace("Coral", "Coral reefs"))
    for _ in range(2):  # what the lists mean, and whether it is the same project
        press(desk, "answer", answer=0)
    assert desk.work.allocation == {a: b.replace("Coral", "Coral reefs") for a, b in before.items()}


def test_a_namesake_in_a_newer_file_is_asked_about_and_told():
    rows = FORM.splitlines()
    form = "".join(f"{'Student number' if i == 0 else 100 + i},{row}\n" for i, row in enumerate(rows))
    desk = chosen(
        published=True, files=[File("form.csv", form.encode()), File("projects.csv", PLAIN.encode())]
    )
    drop(desk, form=form.replace("105,Eve Po,eve@", "377,Eve Po,po@"))
    assert "is it the same person" in desk.pending.attempt.questions[0].doubt
    press(desk, "answer", answer=1)
    assert (desk.pending, "Eve Po" in desk.work.to_tell) == (None, True)


def test_the_pages_say_what_the_result_breaks_of_rules_that_were_left_out():
    (desk := Desk()).drop([File("form.csv", FORM.encode()), File("projects.csv", RULED.encode())])
    press(desk, "rules", apply="no")
    press(desk, "compare", seed=1)
    press(desk, "choose", method="ranks")
    press(desk, "add", name="Hal Orr", choice1="Coral")
    press(desk, "withdraw", name="Fay Oz")
    for name in ("allocation", "publish"):
        assert "that the files state: Dr Ash" in views.page(desk, name, {})


def results_of(desk, kind="csv"):
    return File(f"results.{kind}", downloaded(desk, f"results.{kind}"))


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_results_file_becomes_the_published_allocation(kind):
    earlier = chosen(method="fairest", published=True)
    files = [File("form.csv", FORM.encode()), File("projects.csv", PLAIN.encode())]
    with pytest.raises(ms.InputError, match="is a results file"):
        Desk().drop([*files, results_of(earlier, kind)])
    (desk := Desk()).drop(files)
    press(desk, "upload", [results_of(earlier, kind)], adding="yes")
    assert (desk.work.allocation, desk.work.told) == (earlier.work.allocation, earlier.work.told)
    assert (desk.latest.changes, desk.work.to_tell) == ([], [])
    assert results_of(desk).data.count(b"\n") == 8


def test_a_results_file_meets_todays_files_and_says_who_differs():
    earlier = chosen(method="ranks", published=True)
    (desk := Desk()).drop(
        [File("form.csv", FORM.encode()), File("projects.csv", PLAIN.replace("Coral,2", "Coral,0").encode())]
    )
    press(desk, "upload", [results_of(earlier)], adding="yes")
    changed = {a for a, b in earlier.work.places.items() if desk.work.places[a] != b}
    assert changed == set(desk.work.to_tell) == {change.left for change in desk.latest.changes} != set()


def test_a_place_typed_into_the_results_is_kept_and_marked_to_be_told():
    desk = chosen(method="ranks", published=True)
    rows = list(csv.reader(results_of(desk).data.decode("utf-8-sig").splitlines()))
    (left_out,) = (row for row in rows if not row[rows[0].index("Allocation")])
    left_out[rows[0].index("Allocation")] = "Engines"
    csv.writer(text := io.StringIO()).writerows(rows)
    drop(desk, edited=text.getvalue())
    assert (desk.work.moves, desk.work.to_tell) == ({left_out[0]: "Engines"}, [left_out[0]])


PUPILS = "First name,Surname,Class,First choice\nLena,Koch,8a,Bridges\nBo,Ray,8a,Drones\nLena,Koch,7b,Coral\n"


def published_pupils(answer):
    (desk := Desk()).drop([File("form.csv", PUPILS.encode()), File("projects.csv", PLAIN.encode())])
    labels = [each.label for each in desk.pending.attempt.questions[0].answers]
    press(desk, "answer", answer=next(i for i, label in enumerate(labels) if label.startswith(answer)))
    press(desk, "publish")
    return desk


def test_a_numbered_namesake_keeps_their_place_when_the_first_withdraws():
    drop(desk := published_pupils("Every row"), form=PUPILS.replace("Lena,Koch,8a,Bridges\n", ""))
    assert (sorted(desk.work.allocation.values()), desk.work.to_tell) == (["Coral", "Drones"], [])


def test_a_latecomer_is_known_again_by_the_parts_of_their_name():
    desk = published_pupils("They are different")
    typed = {"First name": "Max", "Surname": "Weber", "Class": "7b"}
    details = {f"detail{i}": typed[header] for i, header in enumerate(desk.season.details_asked)}
    press(desk, "add", name="Max Weber", choice1="Engines", **details)
    drop(desk, form=PUPILS + "Max,Weber,7b,Engines\n")
    assert (len(desk.work.market.left), desk.work.intake.late) == (4, {})


def test_a_results_file_of_other_people_is_refused():
    other = results_of(published_pupils("Every row"))
    with pytest.raises(ms.InputError, match="3 of its 3 names are not among the people here"):
        press(desk := chosen(), "upload", [other], adding="yes")
    assert not desk.work.published


def test_all_that_is_not_as_in_a_results_file_is_said():
    lines = results_of(chosen(published=True)).data.decode("utf-8-sig").splitlines()
    edited = [line.replace('"Fay Oz","Drones"', '"Fay Oz","Kites"') for line in lines if "Dan Wu" not in line]
    (desk := Desk()).drop([File("form.csv", FORM.encode()), File("projects.csv", PLAIN.encode())])
    drop(desk, edited="\n".join(edited))
    said = " ".join(desk.latest.notes)
    assert "The file's tickets are not in use here" in said
    assert "closed or not on offer: Kites." in said
    assert "Taking part, but not in the file: Dan Wu." in said
    cause = "Fay Oz moves from Kites to Drones: Kites has closed"
    assert any(change.sentence.startswith(cause) for change in desk.latest.changes)
    drop(desk, edited="\n".join(edited))
    assert f"Unlike in the file, {cause}" in " ".join(desk.latest.notes)


def test_a_preview_counts_the_objections_that_a_pin_would_bring():
    desk = chosen(method="ranks", published=True)
    fay = desk.work.roster.numbers["left"]["Fay Oz"]
    fields = {"do": "pin", "revision": desk.revision, "left": fay, "right": BRIDGES}
    with desk.lock:
        act(desk, Form({key: str(value) for key, value in fields.items()}, []))
    desk.job.thread.join()
    assert "If you apply it: There is 1 objection." in views.page(desk, "allocation", {})
