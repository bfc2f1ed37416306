"""Any run of steps: nobody moves unless the page says so, and saved work opens as it was."""

import json
import random

from departments import random_department
from hypothesis import settings
from pressing import downloaded, press
from ruled import random_ruled

import matchsway as ms
from matchsway.market.amending import without_people
from matchsway.pages.workbench import views
from matchsway.pages.workbench.desk import Desk
from matchsway.season.files.dropped import File


def as_file(market):
    given = market.to_dict()
    return [File("market.json", json.dumps({"format": 1 + market.has_rules, **given}).encode())]


def opened(market):
    desk = Desk()
    desk.drop(as_file(market))
    return desk


def any_step(desk, rng, market):
    roster = desk.work.roster
    a, b = rng.randrange(roster.n_left), rng.randrange(roster.n_left, len(roster.everyone))
    holder, wishes = rng.randrange(roster.n_left, len(roster.holders)), roster.names["right"]
    pair = {"left": a, "right": rng.choice([b, b, ""]), "anywhere": "yes"}
    fewer = without_people(market, rng.sample(list(market.left), rng.randint(0, 1)))
    return rng.choice(
        [
            *[(action, pair) for action in ("move", "pin", "release")],
            ("limits", {f"most{holder}": rng.randint(0, 3), f"least{holder}": rng.choice([0, 0, 2])}),
            ("fit", {"right": b}),
            ("withdraw", {"left": a}),
            ("readmit", {"withdrawn": 0}),
            ("add", {"name": f"late{rng.randrange(99)}", "choice1": wishes[0], "choice2": wishes[-1]}),
            ("cancel", {"right": b}),
            ("upload", {"files": as_file(fewer), "adding": "yes"}),
            ("ties", {"rule": rng.choice(["order", "tickets", "lottery"]), "seed": 1}),
            ("copy", {"name": rng.randrange(9)}),
            ("restore", {"copy": 0}),
            ("everyone", {}),
            ("ties_for", {"left": a, "right": b}),
            ("budget", {"seats": 1}),
            ("seats_for", {"left": a, "right": b}),
            ("publish", {}),
            ("undo", {}),
        ]
    )


def test_any_run_of_steps():
    tried, taken = set(), set()
    for seed in range(settings().max_examples * 4):
        a_run_of_steps(random.Random(seed), tried, taken)
    assert taken == tried  # a step may be refused, but none always is


def a_run_of_steps(rng, tried, taken):
    market = (random_ruled(rng) if rng.random() < 0.6 else random_department(rng)).market()
    desk = Desk()
    desk.drop(as_file(market))
    if desk.pending:  # nobody lists anything
        return
    press(desk, "compare")
    if methods := [each.method for each in desk.comparison.candidates if each.work]:
        press(desk, "choose", method=rng.choice(methods))
    for _ in range(8):
        if not desk.work.market.left:
            break
        before, (action, fields) = desk.work, any_step(desk, rng, market)
        tried.add(action)
        try:
            press(desk, action, **fields)
        except ms.InputError:
            assert desk.work is before
        work, desk.pending = desk.work, None
        if work is before:
            continue
        taken.add(action)
        differing = {a for a in work.market.left if work.allocation.get(a) != before.allocation.get(a)}
        assert {change.left for change in desk.latest.changes} == differing
        assert all(work.allocation.get(a) == b for a, b in work.held.items())
        clean = work.method and not any(x.season.work.held for x in desk.history) and action != "undo"
        if clean and not work.copies:
            assert (work.overview.objections, work.overview.breaches) == ([], [])
        (other := Desk()).open(File("work.json", content := downloaded(desk, "work.json")))
        assert (other.season.to_dict(), other.season.market) == (desk.season.to_dict(), work.market)
        assert downloaded(other, "work.json") == content
    for name in views.PAGES:
        for number in (0, len(desk.work.roster.holders) - 1):
            assert "</main>" in views.page(desk, name, {"id": str(number)})
    assert downloaded(desk, "results.xlsx").startswith(b"PK")


def test_publishing_hides_no_objection():
    desk = opened(ms.Market({"Ana": ["x"], "Bo": ["x"]}, {"x": ["Ana", "Bo"]}))
    press(desk, "pin", left=1, right=2)
    press(desk, "publish")
    assert "1 objection is held off only by a promise" in views.page(desk, "allocation", {})


def test_a_name_spelt_otherwise_is_a_question():
    def market(name):
        return ms.Market({name: ["x", "y"], "Bo": ["x", "y"]}, {"x": [name, "Bo"], "y": [name, "Bo"]})

    desk = opened(market("Katherine Lowe"))
    press(desk, "pin", left=0, right=3)
    press(desk, "publish")
    press(desk, "upload", as_file(market("Catherine Lowe")), adding="yes")
    assert "are they the same?" in views.page(desk, "files", {})
    press(desk, "answer", answer=0)
    assert (desk.work.pins, desk.work.to_tell, desk.latest.changes) == ({"Catherine Lowe": "y"}, [], [])


def test_a_newer_file_drops_no_rule_and_no_row_in_silence():
    form = b"Timestamp,Student,1st choice\n2026-10-01 09:00,Ana,Dams\n2026-10-02 09:00,Bo,Dams\n"
    (desk := Desk()).drop(
        [File("form.csv", form), File("projects.csv", b"Project,Places,Minimum\nDams,2,2\n")]
    )
    press(desk, "rules", apply="yes")
    press(desk, "publish")
    newer = [
        File("form.csv", form + b"2026-10-03 09:00,Ana,Dams\n"),
        File("projects.csv", b"Project,Places\nDams,2\n"),
    ]
    press(desk, "upload", newer, adding="yes")
    assert "no column 'Minimum'" in desk.pending.attempt.questions[0].doubt
    press(desk, "answer", answer=0)
    assert "No minimum or supervisor's limit applies now." in desk.latest.notes
    assert any(note.startswith("Notice: 1 × ") for note in desk.latest.notes)
