"""The workbench's state, through its forms on the real server."""

import json
import os
import re
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from served import serving

import matchsway as ms
from matchsway.research import school_choice, uniform

AMARA, ESME, DRONES, BRIDGES, CORAL = 0, 4, 7, 8, 9


@pytest.fixture(scope="module")
def running():
    with serving() as server:
        yield server


@pytest.fixture
def examples(root):
    return {name: (root / "examples" / name).read_bytes() for name in ("supervisors.csv", "students.csv")}


@pytest.fixture
def server(running, examples):
    running.upload(examples)
    return running


def allocation(server):
    return dict(json.loads(server.get("work.json"))["workbench"]["allocation"])


def upload(server, market):
    return server.upload({"market.json": json.dumps(market.to_dict()).encode()})


def test_a_move_displaces_nobody_and_a_pin_matches_the_rest_again(server, root):
    market, start = (
        ms.read_market(root / "examples/students.csv", root / "examples/supervisors.csv"),
        allocation(server),
    )
    assert "Coral has 2 students for 1 place" in server.do("move", left=ESME, right=CORAL)
    assert allocation(server) == start | {"Esme": "Coral"}
    page = server.do("pin", left=ESME, right=DRONES)
    assert allocation(server) == ms.stable_matching(market, keep={"Esme": "Drones"})
    assert "This affects 4 students besides: Greta loses Bridges" in page
    assert "Amara Bridges Drones it took Esme, ranked lower" in page
    server.do("release", left=ESME)
    assert allocation(server) == start


def test_room_for_an_overfill_goes_to_those_who_were_moved(server):
    server.do("move", left=AMARA, right=CORAL)
    assert "0 overfilled" in server.do("fit", right=CORAL)
    assert allocation(server)["Amara"] == "Coral"


def test_undo_goes_back_through_every_kind_of_step(server):
    states = [server.get("work.json")]
    for action, fields in [
        ("move", {"left": AMARA}),
        ("pin", {"left": ESME, "right": BRIDGES}),
        ("capacity", {"right": DRONES, "seats": 0}),
        ("ties", {"rule": "lottery", "seed": 5}),
    ]:
        server.do(action, **fields)
        states.append(server.get("work.json"))
    server.upload({"other.txt": b"a: x\n\nx: a\n"})
    assert len(set(states)) == 5
    for state in reversed(states):
        server.do("undo")
        assert server.get("work.json") == state


@pytest.mark.parametrize(
    ("action", "fields", "message"),
    [
        ("move", {"left": 3, "right": BRIDGES}, "not an acceptable pair"),
        ("move", {"left": DRONES}, "no such student"),
        ("move", {"left": 99}, "no such student"),
        ("move", {"left": AMARA, "revision": 0}, "out of date"),
        ("pin", {"left": AMARA, "right": CORAL}, "Coral would have 1 place and 2 pinned"),
        ("capacity", {"right": CORAL, "seats": 0}, "Coral would have 0 places and 1 pinned"),
        ("capacity", {"right": CORAL, "seats": "2.5"}, "must be a whole number"),
        ("capacity", {"right": CORAL, "seats": 10**12}, "at most"),
        ("ties", {"rule": "coin", "seed": 0}, "tie rule"),
        ("apply", {}, "no proposal"),
        ("format", {}, "no action"),
    ],
)
def test_a_refusal_says_why_and_changes_nothing(server, action, fields, message):
    server.do("pin", left=ESME, right=CORAL)
    before = server.get("work.json")
    assert message in server.do(action, **fields)
    assert server.get("work.json") == before


def test_files_that_cannot_be_read_leave_the_work_as_it_was(server, examples):
    server.do("move", left=ESME, right=CORAL)
    before = server.get("work.json")
    page = server.upload({"students.csv": examples["students.csv"].replace(b"coral", b"Carol")}, adding="yes")
    assert "students.csv, row 5, column 3" in page
    assert server.get("work.json") == before
    assert "row 5" in server.text("")
    assert "7 students, and 4 projects" in server.do("discard", "files")


def test_adjustments_outlive_a_corrected_file_if_they_still_fit(server, examples):
    server.do("pin", left=ESME, right=CORAL)
    students = examples["students.csv"]
    page = server.upload(
        {"students.csv": students.replace(b"Amara,Drones,Bridges", b"Amara,Bridges,Drones")}, adding="yes"
    )
    assert ("kept your adjustments" in page, allocation(server)["Esme"]) == (True, "Coral")
    page = server.upload(
        {"students.csv": students.replace(b"Esme,Drones,Coral", b"Esme,Drones,")}, adding="yes"
    )
    assert "No longer pinned or moved, since the place is no longer among their choices: Esme." in page
    assert "kept your adjustments" not in page


def test_the_readers_options_are_menus(running):
    tables = {"a.csv": b",x,y\nAna,1,3\nBo,3,3\n", "b.csv": b",Ana,Bo\nx,1,2\ny,1,2\n"}
    assert "could be ranks" in running.upload(tables)
    running.do("read", "files", numbers_left="scores", nouns_left="guest")
    assert allocation(running) == {"Ana": "y", "Bo": "x"}
    assert "2 guests" in running.text("files")


def test_a_role_that_stops_the_reading_can_be_taken_back(server):
    server.do("move", left=ESME, right=CORAL)
    assert "Discard this attempt" in server.do("read", "files", role4="capacity", role0="veto")
    assert len(re.findall('value="(?:veto|capacity)" selected', server.get("files").decode())) == 2
    assert "See the allocation" in server.do("read", "files")
    assert allocation(server)["Esme"] == "Coral"


def test_a_search_holds_the_pins_and_says_what_applying_it_does(server):
    server.do("pin", left=AMARA, right=CORAL)
    page = server.answer("everyone")
    assert "The search left pinned and moved people where they are" in page
    promised = re.search(r"If you apply it: (\d) of 7 .* There (?:is|are) (\w+) objection", page)
    page = server.do("apply")
    assert f"{promised[1]} of 7 placed" in page
    assert f"{promised[2].replace('no', '0')} objection" in page
    assert (len(allocation(server)), allocation(server)["Amara"]) == (7, "Coral")


def test_a_wish_that_a_tie_decides_and_a_budget(running, root):
    running.upload({"tied.txt": (root / "examples/tied.txt").read_bytes()})
    assert "Some tie-break brings them together" in running.answer("ties_for", left=1, right=4)
    running.do("apply")
    assert allocation(running)["Bruno"] == "Drones"
    running.do("undo")
    assert "places 4 under this tie-break, against 3 with none" in running.answer("budget", seats=5)
    assert "Added 1 place" in running.do("apply")


def test_a_search_can_be_stopped_and_a_change_ends_it(running):
    upload(running, school_choice(2000, seed=1))
    assert "Stop" in running.do("everyone")
    assert "You stopped the search" in running.answer("stop")
    running.do("everyone")
    assert "Stop" not in running.do("move", left=0)


def test_long_tables_come_in_pages(running):
    upload(running, uniform(60, seed=0))
    first, last = (
        re.findall(r"person\?id=(\d+)", running.get(f"allocation?people={n}").decode()) for n in (0, 9)
    )
    assert (first, last) == ([*map(str, range(25))], [*map(str, range(50, 60))])
    assert re.findall(r"person\?id=(\d+)", running.get("allocation?q=5").decode())[0] == "5"


def test_a_report_needs_room_for_everyone_and_states_the_adjustments(server):
    server.do("move", left=ESME, right=CORAL)
    assert "overfills Coral" in server.do("report", "download")
    server.do("fit", right=CORAL)
    server.answer("report")
    report = server.get("report.html").decode()
    assert "the capacity of Coral was changed from 1 to 2" in report
    assert "Esme is pinned to Coral" in report
    server.do("undo")
    assert server.request("GET", "report.html").status == 303


def test_saved_work_opens_as_it_was_even_if_the_rules_would_now_give_another(server):
    server.do("ties", rule="lottery-each", seed=3)
    server.do("move", left=AMARA)
    saved = json.loads(server.get("work.json"))
    saved["workbench"]["allocation"].append(["Amara", "Coral"])
    server.upload({"work.json": json.dumps(saved).encode()})
    assert allocation(server) == dict(saved["workbench"]["allocation"])


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("pins", [["Nobody", "Coral"]], "no student is named"),
        ("capacities", [["Nowhere", 1]], "no project is named"),
        ("moves", [["Esme", "Coral"]] * 2, "named twice"),
        ("files", 3, "not work as"),
        ("stated", {"schema": 1, "left": {"numbers": 3}}, "'numbers' cannot be 3"),
        ("outcome", 1, "not work as"),
        ("seed", -1, ">= 0 - at `$.workbench.seed`"),
        ("provenance", {"usual": "luck"}, "at `$.workbench.provenance.usual`"),
    ],
)
def test_damaged_work_is_refused(server, key, value, message):
    before = server.get("work.json")
    saved = json.loads(before)
    saved["workbench"][key] = value
    assert message in server.upload({"work.json": json.dumps(saved).encode()})
    assert server.get("work.json") == before


def test_the_command_line_sets_it_up(root):
    words = "--capacities", root / "examples/places.csv", "--set-capacity", "Coral=2", "--nouns", "pupil,club"
    with serving(root / "examples/projects.txt", *words) as server:
        assert "6 pupils, and 3 clubs" in server.text("files")
        assert len(allocation(server)) == 6
        assert str(root).encode() not in server.get("work.json")


def test_the_command_line_can_ask_for_the_rules(write):
    form = write("form.csv", "Student,1st choice\nAna,Dams\nBo,Bees\nCy,Bees\n")
    projects = write("projects.csv", "Project,Supervisor,Places\nDams,Lee,2\nBees,Lee,2\n")
    staff = write("staff.csv", "Supervisor,Capacity\nLee,1\n")
    with serving(form, projects, "--supervisors", staff, "--set-capacity", "Lee=2") as server:
        assert (len(server.allocation()), "1 of 1 supervisor is full" in server.text()) == (2, True)


def test_ctrl_c_ends_it_quietly_while_a_request_is_stuck(tmp_path):
    stuck = f"""
import pathlib, threading
from matchsway.pages.workbench.desk import Desk
Desk.drop = lambda *_, **__: (pathlib.Path({str(tmp_path / "inside")!r}).touch(), threading.Event().wait())
"""
    (tmp_path / "sitecustomize.py").write_text(stuck)
    with ThreadPoolExecutor() as pool, serving(env=os.environ | {"PYTHONPATH": str(tmp_path)}) as server:
        upload = pool.submit(server.upload, {"a.csv": b"a,b"})
        while not (tmp_path / "inside").exists():
            assert not upload.done()
            time.sleep(0.02)
    assert isinstance(upload.exception(), OSError)
