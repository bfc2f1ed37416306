"""`serve --work FILE` loses no step."""

import json
import signal
import threading
from contextlib import suppress
from http.client import HTTPException

import pytest
from served import serving

pytestmark = pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="it kills the server")
AMARA, ESME, BRIDGES, CORAL = 0, 4, 8, 9


@pytest.fixture
def words(root, tmp_path):
    return root / "examples/students.csv", root / "examples/supervisors.csv", "--work", tmp_path / "work.json"


def test_it_goes_on_after_each_crash(words):
    steps = [
        ("pin", {"left": ESME, "right": CORAL, "reason": "A promise"}),
        ("copy", {"name": "Plan A"}),
        ("publish", {}),
        ("move", {"left": AMARA}),
    ]
    saved = None
    for action, fields in [*steps, ("dismiss", {})]:
        with serving(*words, ending=signal.SIGKILL) as server:
            assert saved in (None, server.get("work.json"))
            assert "Not saved" not in server.do(action, **fields)
            saved, to_tell = server.get("work.json"), server.text("publish")
    log = json.loads(saved)["workbench"]["log"]
    assert [entry["reason"] for entry in log] == ["", "A promise", "", "", ""]
    assert "Tell 1 student again" in to_tell


def test_a_crash_in_the_middle_of_steps_loses_none_that_was_shown(words):
    shown, enough = [], threading.Event()

    def work(server):
        with suppress(OSError, HTTPException, TypeError):
            for seats in range(2, 10_000):
                server.do("capacity", right=BRIDGES, seats=seats + 1)
                shown.append(seats + 1)
                if len(shown) == 15:
                    enough.set()
        enough.set()

    with serving(*words, ending=signal.SIGKILL) as server:
        (worker := threading.Thread(target=work, args=[server])).start()
        enough.wait()
    worker.join()
    with serving(*words) as server:
        ((_, seats),) = json.loads(server.get("work.json"))["workbench"]["capacities"]
    assert len(shown) >= 15
    assert seats - shown[-1] in (0, 1)


def test_an_undo_is_saved_and_other_work_is_set_aside(words, tmp_path):
    with serving(*words) as server:
        server.do("pin", left=ESME, right=CORAL)
        pinned = server.get("work.json")
        server.do("move", left=AMARA)
        server.do("undo")
        assert words[-1].read_bytes() == pinned
        page = server.upload({"other.txt": b"a: x\n\nx: a\n"})
    (aside,) = tmp_path.glob("work-*.json")
    assert (aside.read_bytes(), aside.name in page) == (pinned, True)


def test_a_step_that_cannot_be_saved_is_not_taken(words):
    with serving(*words) as server:
        before = server.allocation()
        words[-1].write_text("changed by another")
        assert "something else has changed work.json" in server.do("move", left=AMARA)
        assert (server.allocation(), words[-1].read_text()) == (before, "changed by another")


def test_no_other_file_is_overwritten(command, write):
    precious = write("students.csv", "Student,1st choice\nAna,Dams\n")
    code, out, err = command("serve", "--work", precious, "--no-browser")
    assert (code, out, "will not be overwritten" in err) == (2, "", True)


@pytest.mark.parametrize("first", [True, False], ids=["the first files", "a newer file"])
def test_files_that_await_an_answer_outlast_a_crash(root, tmp_path, first):
    files = {name: (root / "examples" / name).read_bytes() for name in ("supervisors.csv", "students.csv")}
    newer = (
        {"supervisors.csv": files["supervisors.csv"].replace(b"Places", b"Openings")}
        if first
        else {name: content.replace(b"Amara", b"Amarra") for name, content in files.items()}
    )
    question = "'Openings' has numbers" if first else "'Amarra' is new"
    with serving("--work", tmp_path / "work.json", ending=signal.SIGKILL) as server:
        if not first:
            server.upload(files)
            server.do("pin", left=AMARA, right=CORAL)
        assert question in server.upload(files | newer, adding="yes")
    with serving("--work", tmp_path / "work.json") as server:
        assert question in server.text("")
        server.do("answer", "files", answer=0)
        assert server.allocation()["Amara" if first else "Amarra"] == ("Drones" if first else "Coral")
    assert "waiting" not in json.loads((tmp_path / "work.json").read_text())
