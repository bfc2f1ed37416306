"""Changes that come in another shape than expected: other spellings, other files, and steps taken back."""

import csv
import io

import openpyxl
import pytest
from pressing import downloaded, press

import matchsway as ms
from matchsway.pages.workbench import views
from matchsway.pages.workbench.actions import act
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.season.files.dropped import File
from matchsway.season.own_columns import details_asked
from matchsway.season.saving.stored import opened

FORM = """Name,Email,First choice,Second choice
Ann Lee,ann@x.example,Bridges,Coral
Bob Ray,bob@x.example,Bridges,Coral
Cat Fox,cat@x.example,Bridges,Drones
Dan Wu,dan@x.example,Coral,Bridges
Eve Po,eve@x.example,Coral,Drones
Fay Oz,fay@x.example,Drones,Bridges
Gus Ito,gus@x.example,Bridges,
"""
PLAIN = "Project,Places\nBridges,2\nCoral,2\nDrones,2\nEngines,2\n"
RULED = (
    "Project,Places,Supervisor,Supervisor limit,Minimum\n"
    "Bridges,3,Dr Ash,4,2\nCoral,3,Dr Ash,4,2\nDrones,3,Dr Birch,4,2\nEngines,2,Dr Birch,4,2\n"
)
BRIDGES, CORAL, ENGINES, ASH = 7, 8, 10, 11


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


@pytest.mark.parametrize("published", [False, True])
@pytest.mark.parametrize(
    ("old", "new"), [("Eve Po,", "Eve Po-Smith,"), ("Cat Fox,", "Cat Foxx,"), ("Gus Ito,", "Ito,")]
)
def test_the_same_address_is_the_same_person_and_nobody_moves(old, new, published):
    desk = chosen(published=published)
    before = {new[:-1] if a == old[:-1] else a: b for a, b in desk.work.allocation.items()}
    drop(desk, form=FORM.replace(old, new))
    assert (desk.pending, dict(desk.work.allocation), desk.work.to_tell) == (None, before, [])


def test_a_namesake_takes_nothing_from_the_first():
    desk = chosen(published=True)
    place = desk.work.allocation["Eve Po"]
    drop(desk, form=FORM + "Eve Po,eve2@x.example,Engines,\n")
    assert desk.work.allocation["Eve Po (eve@x.example)"] == place
    assert desk.work.to_tell == ["Eve Po (eve2@x.example)"]


def test_a_withdrawal_outlives_another_spelling():
    press(desk := chosen(), "withdraw", name="Dan Wu")
    drop(desk, form=FORM.replace("Dan Wu", "Daniel Wu"))
    assert desk.work.intake.withdrawn == ("Daniel Wu",)


def test_a_cancellation_and_a_limit_outlive_another_spelling():
    press(desk := chosen(RULED, "ranks"), "cancel", name="Engines")
    press(desk, "limits", **{f"most{ASH}": 5})
    drop(desk, projects=RULED.replace("Engines", "ENGINES").replace("Dr Ash", "Dr. Ash"))
    press(desk, "answer", answer=0)
    assert desk.work.limits.capacities == {("right", "ENGINES"): 0, ("supervisor", "Dr. Ash"): 5}
    drop(desk, projects=RULED.replace("Engines", "ENGINES").replace("Dr Ash", "Prof Yew"))
    notes = " ".join(desk.latest.notes)
    assert "With another supervisor now: Bridges and Coral." in notes
    assert "your own limit or cancellation is gone: Dr. Ash." in notes


@pytest.mark.parametrize("hold", ["move", "pin"])
@pytest.mark.parametrize(("projects", "published"), [(PLAIN, True), (RULED, False), (RULED, True)])
def test_release_takes_back_what_the_hold_did(hold, projects, published):
    desk = chosen(projects, "ranks", published)
    before = dict(desk.work.allocation)
    outsider = next(
        i for i, a in enumerate(desk.work.market.left) if before.get(a) not in ("Bridges", "Coral")
    )
    press(desk, hold, left=outsider, right=BRIDGES, anywhere="yes")
    assert dict(desk.work.allocation) != before
    press(desk, "release", left=outsider)
    assert (dict(desk.work.allocation), desk.work.to_tell) == (before, [])


def test_going_back_to_a_copy_keeps_who_takes_part():
    press(desk := chosen(published=True), "copy", name="A")
    press(desk, "add", name="Zed Q", choice1="Engines")
    press(desk, "withdraw", name="Dan Wu")
    press(desk, "restore", copy=0)
    assert (desk.work.allocation["Zed Q"], "Dan Wu" in desk.work.market.left) == ("Engines", False)


def test_a_latecomer_can_withdraw_and_be_taken_back():
    press(desk := chosen(), "add", name="Zed Q", choice1="Engines", detail0="zed@x.example")
    press(desk, "withdraw", name="Zed Q")
    assert "Zed Q" not in desk.work.market.left
    press(desk, "readmit", withdrawn=0)
    assert b'"zed@x.example","Engines"' in downloaded(desk, "results.csv")


def test_undo_says_whom_it_no_longer_counts_as_told():
    press(desk := chosen(published=True), "add", name="Zed Q", choice1="Engines")
    press(desk, "publish")
    press(desk, "undo")
    assert desk.latest.notes[0].endswith("they may know another place: Zed Q.")
    press(desk, "undo")
    assert desk.latest.notes == ["No longer taking part: Zed Q."]


def test_no_search_reopens_what_was_cancelled():
    press(desk := chosen(), "cancel", name="Drones")
    press(desk, "everyone")
    assert (desk.work.market.capacities["Drones"], len(desk.work.allocation)) == (0, 7)


def test_a_pin_that_no_allocation_allows_is_refused_in_the_files_own_terms():
    with pytest.raises(ms.InputError, match="Engines needs 2, and you have put 1 there") as refusal:
        press(chosen(RULED, "ranks"), "pin", left=0, right=ENGINES, anywhere="yes")
    assert "must run" not in str(refusal.value)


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


def reasons(desk):
    sheet = openpyxl.load_workbook(io.BytesIO(downloaded(desk, "results.xlsx")))["Results"]
    header, *rows = sheet.values
    return [row[header.index("Reason")] for row in rows]


@pytest.mark.parametrize("name", ["Ann Lee", "Bob Ray", "Cat Fox", "Gus Ito"])
def test_a_respelt_name_does_not_make_a_lottery_the_organisers_choice(name):
    desk = chosen()
    drop(desk, form=FORM.replace(name, f"{name}s"))
    assert not any("organiser" in reason for reason in reasons(desk))


@pytest.mark.parametrize(("answer", "people"), [(0, 8), (1, 1)])
def test_a_file_of_latecomers_withdraws_nobody_unasked(answer, people):
    desk = chosen(published=True)
    drop(desk, late=f"{FORM.splitlines()[0]}\nHal Orr,hal@x.example,Engines,\n")
    assert len(desk.work.market.left) == 7
    press(desk, "answer", answer=answer)
    assert len(desk.work.market.left) == people
    assert any("had a place" in note for note in desk.latest.notes) == (people == 1)


def test_places_for_everyone_keep_what_was_published():
    desk = chosen(published=True)
    press(desk, "cancel", right=BRIDGES)
    press(
        desk,
        "upload",
        [File("form.csv", FORM.replace("Gus Ito,gus@x.example,Bridges,\n", "").encode())],
        adding="yes",
    )
    before = dict(desk.work.allocation)
    assert len(before) < 6
    press(desk, "everyone")
    assert len(desk.work.allocation) == 6
    assert before.items() <= dict(desk.work.allocation).items()


def test_other_grades_and_rooms_are_named():
    form = "Name,Grade,First choice\nAnn,70,Bridges\nBob,40,Bridges\n"
    projects = "Project,Places,Room\nBridges,1,North\nCoral,1,South\n"
    (desk := Desk()).drop([File("form.csv", form.encode()), File("projects.csv", projects.encode())])
    press(desk, "answer", answer=0)
    press(desk, "publish")
    drop(desk, form=form.replace("40", "95"), projects=projects.replace("North", "West"))
    assert list(desk.latest.notes) == [
        "With another Grade now: Bob.",
        "With another Room now, which marks nobody to be told again: Bridges.",
    ]


def test_a_step_says_which_groups_start_or_cease_to_run():
    desk = chosen(RULED, "ranks")
    ran = set(desk.work.allocation.values())
    for left, place in list(desk.work.allocation.items()):
        if place == "Drones" and "Drones" in desk.work.allocation.values():
            press(desk, "withdraw", name=left)
            assert ("No longer running: Drones." in desk.latest.sentences) == (
                "Drones" not in desk.work.allocation.values()
            )
    assert "Drones" in ran - set(desk.work.allocation.values())


def test_a_retitled_project_keeps_its_people():
    desk = chosen(published=True)
    before = dict(desk.work.allocation)
    drop(desk, projects=PLAIN.replace("Coral", "Coral reefs"))
    for _ in range(2):  # what the lists mean, and whether it is the same project
        press(desk, "answer", answer=0)
    assert desk.work.allocation == {a: b.replace("Coral", "Coral reefs") for a, b in before.items()}


def test_a_latecomer_with_a_known_address_is_pointed_out():
    desk = chosen()
    press(desk, "add", name="A Lee", detail0="ann@x.example", choice1="Engines")
    assert desk.latest.notes[0].endswith("perhaps the same person: Ann Lee.")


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


def test_a_late_namesake_is_told_apart_by_their_address_and_may_withdraw_by_it():
    desk = chosen()
    with pytest.raises(ms.InputError, match="already a person named 'Eve Po'"):
        press(desk, "add", name="Eve Po", detail0="eve@x.example", choice1="Engines")
    press(desk, "add", name="Eve Po", detail0="po@x.example", choice1="Engines")
    assert desk.work.allocation["Eve Po (po@x.example)"] == "Engines"
    press(desk, "withdraw", name="PO@x.example")
    assert desk.work.intake.withdrawn == ("Eve Po (po@x.example)",)


def test_the_plain_name_of_two_namesakes_offers_both():
    form = FORM + "Eve Po,po@x.example,Engines,\n"
    desk = chosen(files=[File("form.csv", form.encode()), File("projects.csv", PLAIN.encode())])
    with pytest.raises(ms.InputError, match=r"did you mean 'Eve Po \(eve@x.example\)' or 'Eve Po \(po@"):
        press(desk, "withdraw", name="Eve Po")


def test_a_newer_file_says_what_each_limit_was_and_is():
    drop(
        desk := chosen(RULED, "ranks"),
        projects=RULED.replace("Ash,4", "Ash,5").replace("Engines,2", "Engines,0"),
    )
    said = "With other limits in the files now: Engines (at most 0, not 2) and Dr Ash (at most 5, not 4)."
    assert said in desk.latest.notes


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
    reopened = opened(File("work.json", downloaded(desk, "work.json")))
    assert reopened.allocation == desk.work.allocation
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
    details = {f"detail{i}": typed[header] for i, header in enumerate(details_asked(desk.work.intake))}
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
